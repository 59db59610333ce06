//! Relating two instances of one generic type by their arguments.

use super::Relater;
use crate::memo::topic;
use crate::solver::{Operation, Types};
use crate::*;

/// Which relation between two arguments for a parameter makes their instances fit. Equivalence always does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variance {
    pub covariant: Verdict,
    pub contravariant: Verdict,
    pub independent: Verdict,
    pub caveat: Caveat,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Caveat {
    #[default]
    None,
    /// Arguments that do not fit do not prove that the instances do not.
    Unreliable,
    /// Nor do arguments that fit prove that they do.
    Unmeasurable,
    /// Measuring it went past the budget, and so does any question that needs it.
    Refused,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VarianceQuestion {
    /// With its parameters as its arguments.
    pub generic: Type,
    pub position: u32,
    pub extent: Extent,
}

/// How much of a variance has to be measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extent {
    /// Whether it is contravariant, which is all that inference asks. For most, one comparison of three tells.
    Direction,
    Whole,
}

impl Variance {
    pub(super) const UNMEASURABLE: Variance = Variance {
        covariant: Verdict::No,
        contravariant: Verdict::No,
        independent: Verdict::No,
        caveat: Caveat::Unmeasurable,
    };

    pub(super) const REFUSED: Variance = Variance { caveat: Caveat::Refused, ..Variance::UNMEASURABLE };

    fn is_contravariant(self) -> bool {
        self.covariant.is_against() && !self.contravariant.is_against()
    }

    /// What is left once a later round of its group has been measured.
    pub(super) fn revised_by(self, later: Variance) -> Variance {
        let revise = |earlier: Verdict, later: Verdict| earlier.min(later.doubted_if(|| true));
        Variance {
            covariant: revise(self.covariant, later.covariant),
            contravariant: revise(self.contravariant, later.contravariant),
            independent: revise(self.independent, later.independent),
            caveat: self.caveat.max(later.caveat),
        }
    }
}

/// Those of a generic type's parameters. Measuring is costly, so each is asked for only when it matters.
#[derive(Clone, Copy)]
pub(crate) enum Variances {
    Of(Type),
    /// The list that a type of the group that is being measured has for now.
    SoFar(Type),
}

/// What the arguments of two instances tell.
enum Arguments {
    Final(Verdict),
    /// They do not fit, but the members may. If those do not either, this is the verdict.
    Inconclusive(Verdict),
}

impl<'a> Solver<'a> {
    /// The arguments of a reference, or those that another declared type has captured.
    pub(crate) fn arguments_of(&self, ty: Type) -> Types {
        match self.kind(ty) {
            Kind::Anonymous { mapper, .. } | Kind::Mapped { mapper, .. } | Kind::Conditional { mapper, .. } => {
                self.captured(*mapper).map(|pair| self.force(pair.1)).collect()
            }
            Kind::Alias { args, .. } => self.items(*args).iter().map(|&arg| self.force(arg)).collect(),
            _ => self.type_args(ty),
        }
    }

    /// The declared type that `ty` instantiates, if its variances are worth measuring.
    pub(super) fn generic_of(&self, ty: Type) -> Option<Type> {
        let identity = |decl: Decl, mapper: Mapper| {
            self.resolve(decl, Aspect::Alias).present()?;
            Some(self.mapper_of(self.captured(mapper).map(|pair| (pair.0, pair.0))))
        };
        Some(self.intern(match *self.kind(ty) {
            Kind::Reference { decl, .. } => Kind::Reference {
                decl,
                args: self.list(self.resolve_list(decl, Aspect::TypeParams).split_last()?.1),
                label: None,
            },
            Kind::Anonymous { decl, mapper } => Kind::Anonymous { decl, mapper: identity(decl, mapper)? },
            Kind::Mapped { decl, mapper } => Kind::Mapped { decl, mapper: identity(decl, mapper)? },
            Kind::Alias { decl, .. } => Kind::Alias { decl, args: List(self.resolve(decl, Aspect::TypeParams)) },
            _ => return None,
        }))
    }

    /// `None` for a type that has none to measure.
    pub(crate) fn variances(&self, ty: Type) -> Option<Variances> {
        let generic = self.generic_of(ty)?;
        Some(self.state.measurement.so_far(generic).map_or(Variances::Of(generic), Variances::SoFar))
    }

    pub(crate) fn is_contravariant_at(&self, variances: Variances, position: usize) -> bool {
        self.variance_at(variances, position, Extent::Direction).is_some_and(Variance::is_contravariant)
    }

    /// `None` for a type that is taken to fit while it is measured.
    fn variance_at(&self, variances: Variances, position: usize, extent: Extent) -> Option<Variance> {
        let read = |ty| if let Kind::Variance(variance) = *self.kind(ty) { Some(variance) } else { None };
        match variances {
            Variances::SoFar(list) => read(*self.items(List(list)).get(position)?),
            Variances::Of(generic) => {
                let question = VarianceQuestion { generic, position: position as u32, extent };
                let measured = self.remembered(topic::Variance, question, || read(self.ask_variance(question)));
                if measured.is_some_and(|it| it.caveat == Caveat::Refused) {
                    self.state.budget.spend(crate::budget::Spent::ALL);
                }
                measured.or(Some(Variance::UNMEASURABLE))
            }
        }
    }
}

impl Relater<'_, '_> {
    /// Relates two object types by their arguments if they have a declaration in common, and by `members` otherwise.
    pub(super) fn by_arguments_or(self, source: Type, target: Type, members: impl FnOnce() -> Verdict) -> Verdict {
        match self.by_type_args(source, target).or_else(|| self.by_same_alias(source, target)) {
            Some(Arguments::Final(verdict)) => verdict,
            // A fluent interface leads to other instances of itself by each of its methods, and so on without end.
            Some(Arguments::Inconclusive(at_worst)) => {
                match self.generic_of(target).filter(|_| self.instance_decl(target).is_some()) {
                    Some(generic) => {
                        self.guarded(Operation::SecondLook, generic, members).map_or(at_worst, |it| it.max(at_worst))
                    }
                    None => self.once_for_each_table(source, target, members).max(at_worst),
                }
            }
            None => self.once_for_each_table(source, target, members),
        }
    }

    /// A builder whose methods are mapped from a large table leads to itself in the same way. Inside one comparison
    /// of two of its instances by their members, another is undecided.
    fn once_for_each_table(self, source: Type, target: Type, members: impl FnOnce() -> Verdict) -> Verdict {
        let is_instance =
            |&part: &Type| matches!(self.kind(part), Kind::Mapped { .. }) && self.same_generic(part, target);
        match self.conjuncts(&source).iter().any(is_instance).then(|| self.outline(target)) {
            Some(table) if table != target => {
                self.guarded(Operation::SecondLook, table, members).unwrap_or(Verdict::Undecided)
            }
            _ => members(),
        }
    }

    /// Relates an instance to one of its own class or interface, or of one that it extends.
    fn by_type_args(self, source: Type, target: Type) -> Option<Arguments> {
        let decl = self.instance_decl(target)?;
        let source = self.apparent(source);
        let base = self.as_instance_of(source, decl)?;
        // What overrides a member need not be a strict subtype of it.
        if self.relation == Relation::StrictSubtype && base != source && self.may_override_loosely(source, base) {
            return None;
        }
        if base == target {
            return Some(Arguments::Final(Verdict::Yes));
        }
        if let (Some(own), Some(other)) = (self.array_element(base), self.array_element(target)) {
            return Some(self.whole().related(own, other))
                .filter(|verdict| !verdict.is_against())
                .map(Arguments::Final);
        }
        Some(match self.arguments_related(base, target)? {
            Arguments::Final(verdict) if verdict.is_against() && base != source => Arguments::Inconclusive(verdict),
            told => told,
        })
    }

    /// The standard library's types are large, and differ from their bases only by making a property read-only.
    fn may_override_loosely(&self, source: Type, base: Type) -> bool {
        let Kind::Reference { decl, .. } = *self.kind(source) else { return false };
        let is_readonly = |property: &Property| property.flags.contains(PropertyFlags::READONLY);
        let freezes = |own: &Property| {
            is_readonly(own) && self.own_property(base, own.key).is_some_and(|inherited| !is_readonly(&inherited))
        };
        !self.decl_flags(decl).contains(DeclFlags::STANDARD_LIBRARY)
            || self.as_shape(self.resolve(decl, Aspect::Members)).is_some_and(|own| own.properties.iter().any(freezes))
    }

    fn by_same_alias(self, source: Type, target: Type) -> Option<Arguments> {
        if !matches!(self.kind(target), Kind::Anonymous { .. } | Kind::Mapped { .. })
            || !self.same_generic(source, target)
        {
            return None;
        }
        // The members get a second say where a wrong variance would cause an error.
        let may_be_final = !self.is_lenient()
            && self.label(source).is_none()
            && self.label(target).is_none()
            && matches!(self.kind(source), Kind::Anonymous { .. });
        Some(match self.arguments_related(source, target)? {
            Arguments::Final(verdict) if verdict.is_against() && !may_be_final => Arguments::Inconclusive(verdict),
            told => told,
        })
    }

    /// Relates two types that go by one alias, unless it is an alias that is being measured.
    pub(super) fn by_alias_arguments(self, source: Type, target: Type) -> Verdict {
        let (Some(own), Some(other)) = (self.alias_of(source), self.alias_of(target)) else { return Verdict::No };
        let is_measured = || self.generic_of(other).and_then(|alias| self.state.measurement.so_far(alias)).is_some();
        if !self.same_generic(own, other) || is_measured() {
            return Verdict::No;
        }
        match self.arguments_related(own, other) {
            Some(Arguments::Final(verdict) | Arguments::Inconclusive(verdict)) => verdict,
            None => Verdict::No,
        }
    }

    fn arguments_related(self, source: Type, target: Type) -> Option<Arguments> {
        let (given, wanted) = (self.arguments_of(source), self.arguments_of(target));
        let pairs = || given.iter().copied().zip(wanted.iter().copied());
        // `any` fits either way round, so no variance has to be measured.
        let is_any_for = |own: Type, other: Type| own.is(Tags::ANY) && !other.is_never();
        if self.is_lenient()
            && pairs().all(|(own, other)| own == other || is_any_for(own, other) || is_any_for(other, own))
        {
            return Some(Arguments::Final(Verdict::Yes));
        }
        let variances = self.variances(target)?;
        let measured =
            |(at, pair): (usize, (Type, Type))| Some((self.variance_at(variances, at, Extent::Whole)?, pair));
        // Equal arguments fit, whatever the variance is.
        let matters = |&(_, (own, other)): &(usize, (Type, Type))| own != other || self.is_marked(own);
        let differing = || pairs().enumerate().filter(matters).filter_map(measured);
        let verdict = Verdict::all(differing(), |(variance, (own, other))| {
            self.note_caveat(variance.caveat, own);
            self.whole().argument_related(variance, own, other)
        });
        // Whatever returns `void` may return something, which no variance tells.
        let is_exempt = |(variance, (_, other)): (Variance, (Type, Type))| {
            variance.caveat != Caveat::None || variance.covariant == Verdict::Yes && other == Type::VOID
        };
        // Going on to the members of a type of the group would be measuring it again, inside itself.
        let is_in_group = matches!(variances, Variances::SoFar(_));
        // An alias has no members to go on to.
        let is_final = !verdict.is_against() || is_in_group || matches!(self.kind(target), Kind::Alias { .. });
        if is_final || !pairs().enumerate().filter_map(measured).any(is_exempt) {
            return Some(Arguments::Final(verdict));
        }
        // tsc may have found either direction good for a parameter that the markers could not follow.
        let fits_either_way = |(variance, (own, other)): (Variance, (Type, Type))| {
            let loosest =
                Variance { covariant: Verdict::Yes, contravariant: Verdict::Yes, caveat: Caveat::None, ..variance };
            self.whole().argument_related(if variance.caveat == Caveat::None { variance } else { loosest }, own, other)
        };
        // A mapped type is small, and its members tell what its arguments mean.
        let is_unreliable = || {
            self.is_lenient()
                && matches!(self.kind(target), Kind::Reference { .. } | Kind::Anonymous { .. })
                && !Verdict::all(differing(), fits_either_way).is_against()
        };
        Some(Arguments::Inconclusive(verdict.doubted_if(is_unreliable)))
    }

    fn argument_related(self, variance: Variance, own: Type, other: Type) -> Verdict {
        if variance.caveat == Caveat::Unmeasurable {
            return self.is_identical(own, other).into();
        }
        let forward = std::cell::LazyCell::new(|| self.related(own, other));
        let backward = std::cell::LazyCell::new(|| self.related(other, own));
        let given = |way: Verdict, fits: &dyn Fn() -> Verdict| if way == Verdict::No { way } else { way.min(fits()) };
        variance
            .independent
            .or(|| given(variance.covariant, &|| *forward))
            .or(|| given(variance.contravariant, &|| *backward))
            .or(|| match variance.covariant.max(variance.contravariant) {
                Verdict::Yes => Verdict::No,
                _ => forward.and(|| *backward),
            })
    }
}
