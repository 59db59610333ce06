//! Relating two instances of one generic type by their arguments, and measuring how each parameter varies.

use super::Relater;
use crate::solver::{Operation, Types};
use crate::*;

bitflags::bitflags! {
    /// Neither direction is invariance.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Variance: u8 {
        const COVARIANT = 1;
        const CONTRAVARIANT = 1 << 1;
        const INDEPENDENT = 1 << 2;
        /// Arguments that do not fit do not prove that the instances do not.
        const UNRELIABLE = 1 << 3;
        /// Nor do arguments that fit prove that they do.
        const UNMEASURABLE = 1 << 4;
        /// Set while measuring: members whose types are inferred are passed over, as they may need this very answer.
        const MEASURING = 1 << 5;
        const SKIPPED_MEMBER = 1 << 6;

        const BIVARIANT = Self::COVARIANT.bits() | Self::CONTRAVARIANT.bits();
        const CAVEATS = Self::UNRELIABLE.bits() | Self::UNMEASURABLE.bits();
    }
}

impl Solver<'_> {
    /// A list with the bits of a `Variance` for each parameter of a generic reference, or of an alias's body.
    /// Needs a state of its own.
    pub fn measure_variances(&self, generic: Type) -> Type {
        let params = self.arguments_of(generic);
        let caveats = &self.state.relations.caveats;
        let measure = |&param: &Type| {
            let declared = self.param_flags(param) & (ParamFlags::IN | ParamFlags::OUT);
            if !declared.is_empty() {
                let mut variance = Variance::empty();
                variance.set(Variance::COVARIANT, declared == ParamFlags::OUT);
                variance.set(Variance::CONTRAVARIANT, declared == ParamFlags::IN);
                return variance;
            }
            caveats.set(Variance::MEASURING);
            self.state.forget_relations();
            let [narrow, wide, other] = [Type::NARROW_MARKER, Type::WIDE_MARKER, Type::OTHER_MARKER]
                .map(|marker| self.instantiate(generic, self.mapper(&[param], &[marker])));
            let fits =
                |source, target| self.relater(Relation::Assignable).marked_instances(source, target) != Verdict::No;
            let mut variance = Variance::empty();
            variance.set(Variance::COVARIANT, fits(narrow, wide));
            variance.set(Variance::CONTRAVARIANT, fits(wide, narrow));
            if variance == Variance::BIVARIANT && fits(other, wide) {
                let was_skipped = caveats.get().contains(Variance::SKIPPED_MEMBER);
                variance = if was_skipped { Variance::COVARIANT | Variance::UNRELIABLE } else { Variance::INDEPENDENT };
            }
            variance | (caveats.take() & Variance::CAVEATS)
        };
        self.list(&params.iter().map(|param| self.number(f64::from(measure(param).bits()))).collect::<Types>()).0
    }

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
    fn generic_of(&self, ty: Type) -> Option<Type> {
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

    /// `None` for a type that has none to measure, and empty while they are being measured.
    pub(crate) fn variances(&self, ty: Type) -> Option<smallvec::SmallVec<[Variance; 8]>> {
        let generic = self.generic_of(ty)?;
        let list = self.derive(Operation::Variances, generic, Type::ABSENT, || self.host.variances(generic));
        let decode = |&bits: &Type| Variance::from_bits_truncate(self.number_value(bits).unwrap_or(0.0) as u8);
        Some(self.items(List(list)).iter().map(decode).collect())
    }
}

impl Relater<'_, '_> {
    fn marked_instances(self, source: Type, target: Type) -> Verdict {
        if let Kind::Alias { decl, .. } = *self.kind(target) {
            let [source, target] = [source, target].map(|alias| self.apply_alias(decl, &self.arguments_of(alias)));
            self.related(source, target)
        } else if self.is_generic_mapped(target) {
            self.both_mapped(source, target)
        } else {
            self.members_related(source, target, &[])
        }
    }

    pub(super) fn note_caveat(&self, caveat: Variance, about: Type) {
        let caveats = &self.state.relations.caveats;
        if !caveats.get().contains(Variance::MEASURING) || caveats.get().contains(caveat) {
            return;
        }
        self.instantiate_with(about, &|param| {
            if matches!(param, Type::NARROW_MARKER | Type::WIDE_MARKER | Type::OTHER_MARKER) {
                caveats.set(caveats.get() | caveat);
            }
            None
        });
    }

    pub(super) fn is_unmeasured(&self, property: &Property) -> bool {
        self.is_unmeasured_type(property.ty)
    }

    pub(super) fn is_unmeasured_type(&self, ty: Type) -> bool {
        let caveats = &self.state.relations.caveats;
        let is_skipped = caveats.get().contains(Variance::MEASURING)
            && matches!(self.kind(ty), Kind::Lazy(Lazy::Declared(decl, _)) if decl.typing != Typing::Written);
        if is_skipped {
            caveats.set(caveats.get() | Variance::SKIPPED_MEMBER);
        }
        is_skipped
    }

    /// Relates an instance to one of its own class or interface, or of one that it extends.
    /// `None` where only their members can tell.
    pub(super) fn by_type_args(self, source: Type, target: Type) -> Option<Verdict> {
        let decl = self.instance_decl(target)?;
        let base = self.as_instance_of(source, decl)?;
        // What overrides a member need not be a strict subtype of it.
        if self.relation == Relation::StrictSubtype && base != source && self.may_override_loosely(source, base) {
            return None;
        }
        if base == target {
            return Some(Verdict::Yes);
        }
        if let (Some(own), Some(other)) = (self.array_element(base), self.array_element(target)) {
            return Some(self.whole().related(own, other)).filter(|&verdict| verdict != Verdict::No);
        }
        let (verdict, is_reliable) = self.arguments_related(base, target)?;
        (verdict != Verdict::No || is_reliable && base == source).then_some(verdict)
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

    /// `None` where only their members can tell.
    pub(super) fn by_same_alias(self, source: Type, target: Type) -> Option<Verdict> {
        match (self.kind(source), self.kind(target)) {
            (Kind::Anonymous { decl: own, .. }, Kind::Anonymous { decl: other, .. })
            | (Kind::Mapped { decl: own, .. }, Kind::Mapped { decl: other, .. })
                if own == other =>
            {
                let (verdict, is_reliable) = self.arguments_related(source, target)?;
                // The members get a second say where a wrong variance would cause an error.
                let is_final = is_reliable
                    && !self.is_lenient()
                    && self.label(source).is_none()
                    && self.label(target).is_none()
                    && matches!(self.kind(source), Kind::Anonymous { .. });
                (verdict != Verdict::No || is_final).then_some(verdict)
            }
            _ => None,
        }
    }

    /// Relates two conditional types that go by one alias, unless it is the alias that is being measured.
    pub(super) fn by_alias_arguments(self, source: Type, target: Type) -> Verdict {
        let (Some(own), Some(other)) = (self.alias_of(source), self.alias_of(target)) else { return Verdict::No };
        if !self.same_generic(own, other) || self.variances(other).is_none_or(|variances| variances.is_empty()) {
            return Verdict::No;
        }
        self.arguments_related(own, other).map_or(Verdict::No, |result| result.0)
    }

    /// An instance for `any` is meant to fit every other. Its members may disagree where a conditional or mapped type
    /// takes `any` apart, and whether that counts depends on how exactly the variances were measured.
    pub(super) fn by_any_arguments(self, source: Type, target: Type) -> Verdict {
        let differ_by_any = |source, target| differ_only_by_any(&self.arguments_of(source), &self.arguments_of(target));
        let by_labels = || {
            self.label(source)
                .zip(self.label(target))
                .is_some_and(|(own, other)| self.same_generic(own, other) && differ_by_any(own, other))
        };
        let is_doubtful =
            self.is_lenient() && (self.same_generic(source, target) && differ_by_any(source, target) || by_labels());
        if is_doubtful { Verdict::Undecided } else { Verdict::No }
    }

    /// The verdict, and whether a `No` is final.
    fn arguments_related(self, source: Type, target: Type) -> Option<(Verdict, bool)> {
        let (given, wanted) = (self.arguments_of(source), self.arguments_of(target));
        // `any` fits either way round, so no variance has to be measured.
        let is_any_for_never = given.iter().zip(&wanted).any(|(own, other)| own.is_never() != other.is_never());
        if self.is_lenient() && differ_only_by_any(&given, &wanted) && !is_any_for_never {
            return Some((Verdict::Yes, true));
        }
        let variances = self.variances(target)?;
        let this = self.whole();
        let verdict = Verdict::all(variances.iter().zip(given.iter().zip(&wanted)), |(&variance, (&own, &other))| {
            if variance.intersects(Variance::CAVEATS) {
                self.note_caveat(variance & Variance::CAVEATS, own);
            }
            match variance - Variance::UNRELIABLE {
                kind if kind.contains(Variance::UNMEASURABLE) => self.is_identical(own, other).into(),
                Variance::INDEPENDENT => Verdict::Yes,
                Variance::COVARIANT => this.related(own, other),
                Variance::CONTRAVARIANT => this.related(other, own),
                Variance::BIVARIANT => this.related(own, other).or(|| this.related(other, own)),
                _ => this.related(own, other).and(|| this.related(other, own)),
            }
        });
        // Whatever returns `void` may return something, which no variance tells.
        let is_exempt = |(variance, other): (&Variance, &Type)| {
            variance.intersects(Variance::CAVEATS) || *variance == Variance::COVARIANT && *other == Type::VOID
        };
        Some((verdict, !variances.iter().zip(&wanted).any(is_exempt)))
    }
}

fn differ_only_by_any(given: &[Type], wanted: &[Type]) -> bool {
    given.iter().zip(wanted).all(|(own, other)| own == other || own.is(Tags::ANY) || other.is(Tags::ANY))
}
