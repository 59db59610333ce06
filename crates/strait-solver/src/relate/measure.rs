//! Measuring how a generic type varies with each of its parameters.
//!
//! As in tsc, the type is instantiated with *markers*, of which one extends the other, and the instances are compared.
//! `Box<Narrow>` fits `Box<Wide>` and not the other way round, so `Box` is covariant.
//!
//! Types that mention each other are a *group*, and are measured together. tsc measures whichever it meets first and
//! takes that one to fit in the others, so its result depends on the order of a program's code. What fails while all
//! the others are taken to fit fails in any order. What fails only in a later round is doubtful.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashSet;

use super::Relater;
use crate::solver::Types;
use crate::*;

/// A group whose variances still change after this many rounds keeps those of the last.
const MAX_ROUNDS: usize = 8;

const MEMBERS_SAMPLED: usize = 4;

const MARKERS: [Type; 3] = [Type::NARROW_MARKER, Type::WIDE_MARKER, Type::OTHER_MARKER];

#[derive(Default)]
pub(crate) struct Measurement {
    /// The types of the group, each with its variances so far. One that has none is taken to fit.
    group: RefCell<Vec<(Type, Type)>>,
    /// What the parameter that is being measured has met, if one is.
    met: Cell<Option<Met>>,
    /// The entries of `group` that it has used, each with its position.
    used: RefCell<Vec<(usize, Type)>>,
}

/// A parameter's variance, which holds while the entries of the group that it used stay as they were.
struct Measured {
    variance: Variance,
    used: Vec<(usize, Type)>,
}

#[derive(Clone, Copy, Default)]
struct Met {
    caveat: Caveat,
    /// A member whose type is inferred was passed over, since working it out may need this very answer.
    skipped_member: bool,
}

impl Measurement {
    pub(super) fn so_far(&self, generic: Type) -> Option<Type> {
        let group = self.group.borrow();
        let at = group.iter().position(|entry| entry.0 == generic)?;
        let mut used = self.used.borrow_mut();
        if used.iter().all(|entry| entry.0 != at) {
            used.push((at, group[at].1));
        }
        Some(group[at].1)
    }
}

impl Solver<'_> {
    /// The `Kind::Variance` of one parameter of a type that is in no group. Needs a [measuring](State::measuring) state.
    pub fn measure_alone(&self, VarianceQuestion { generic, position, extent }: VarianceQuestion) -> Type {
        self.state.measurement.group.replace(vec![(generic, Type::ABSENT)]);
        let param = self.arguments_of(generic).get(position as usize).copied();
        let measure =
            |param| self.within_budget(|| self.measure_param(generic, param, extent)).unwrap_or(Variance::REFUSED);
        param.map_or(Type::ABSENT, |param| self.intern(Kind::Variance(measure(param))))
    }

    /// The same for all of a group, as a list with a list for each type.
    pub fn measure_group(&self, group: &[Type]) -> Type {
        self.within_budget(|| self.measure_in_rounds(group)).unwrap_or_else(|| {
            let refused = self.intern(Kind::Variance(Variance::REFUSED));
            let of_params = |&generic: &Type| self.list(&vec![refused; self.arguments_of(generic).len()]).0;
            self.list(&group.iter().map(of_params).collect::<Types>()).0
        })
    }

    fn measure_in_rounds(&self, group: &[Type]) -> Type {
        let Measurement { group: table, used, .. } = &self.state.measurement;
        table.replace(group.iter().map(|&generic| (generic, Type::ABSENT)).collect());
        let measure = |generic: Type, param: Type| {
            used.take();
            Measured { variance: self.measure_param(generic, param, Extent::Whole), used: used.take() }
        };
        let of_params = |&generic: &Type| self.arguments_of(generic).iter().map(|&it| measure(generic, it)).collect();
        let mut measured: Vec<Vec<Measured>> = group.iter().map(of_params).collect();
        let listed = |all: &[Measured]| {
            self.list(&Types::from_iter(all.iter().map(|it| self.intern(Kind::Variance(it.variance))))).0
        };
        let mut known: Types = measured.iter().map(|all| listed(all)).collect();
        table.borrow_mut().iter_mut().zip(&known).for_each(|(entry, &first)| entry.1 = first);
        for _ in (1..MAX_ROUNDS).take_while(|_| group.len() > 1) {
            let before = known.clone();
            for (at, &generic) in group.iter().enumerate() {
                table.borrow_mut()[at].1 = Type::ABSENT;
                for (earlier, param) in measured[at].iter_mut().zip(self.arguments_of(generic)) {
                    if earlier.used.iter().any(|&(other, variances)| table.borrow()[other].1 != variances) {
                        let later = measure(generic, param);
                        *earlier = Measured { variance: earlier.variance.revised_by(later.variance), ..later };
                    }
                }
                known[at] = listed(&measured[at]);
                table.borrow_mut()[at].1 = known[at];
            }
            if known == before {
                break;
            }
        }
        self.list(&known).0
    }

    fn declared_variance(&self, param: Type) -> Option<Variance> {
        let declared = self.param_flags(param) & (ParamFlags::IN | ParamFlags::OUT);
        (!declared.is_empty()).then(|| Variance {
            covariant: (declared == ParamFlags::OUT).into(),
            contravariant: (declared == ParamFlags::IN).into(),
            independent: Verdict::No,
            caveat: Caveat::None,
        })
    }

    fn measure_param(&self, generic: Type, param: Type, extent: Extent) -> Variance {
        if let Some(declared) = self.declared_variance(param) {
            return declared;
        }
        let met = &self.state.measurement.met;
        met.set(Some(Met::default()));
        self.state.own.forget_relations();
        let [narrow, wide, other] = MARKERS.map(|marker| self.instantiate(generic, self.mapper(&[param], &[marker])));
        let fits = |source, target| match self.relater(Relation::Assignable).marked_instances(source, target) {
            Verdict::Undecided => Verdict::Yes,
            verdict => verdict,
        };
        let covariant = fits(narrow, wide);
        if extent == Extent::Direction && !covariant.is_against() {
            return Variance { covariant, ..Variance::UNMEASURABLE };
        }
        let contravariant = fits(wide, narrow);
        let independent = covariant.min(contravariant).and(|| fits(other, wide));
        let Met { caveat, skipped_member } = met.take().unwrap_or_default();
        if independent == Verdict::Yes && skipped_member {
            let caveat = caveat.max(Caveat::Unreliable);
            return Variance { covariant, contravariant: Verdict::No, independent: Verdict::No, caveat };
        }
        Variance { covariant, contravariant, independent, caveat }
    }

    /// A list of the generic types whose variances those of `generic` may rest on.
    pub fn generics_mentioned(&self, generic: Type) -> Type {
        if self.arguments_of(generic).iter().all(|&param| self.declared_variance(param).is_some()) {
            return Type::EMPTY_LIST;
        }
        let (mut left, mut seen, mut found) = (self.written_parts(generic), FxHashSet::default(), Types::new());
        while let Some(ty) = left.pop() {
            let is_inferred =
                matches!(self.kind(ty), Kind::Lazy(Lazy::Declared(decl, _)) if decl.typing != Typing::Written);
            // A lazy type may mention parameters that it has not captured.
            if is_inferred || !ty.has(Marks::PARAMS) && !ty.is(Tags::LAZY) || !seen.insert(ty) {
                continue;
            }
            found.extend(self.alias_of(ty).and_then(|alias| self.generic_of(alias)));
            match self.generic_of(ty) {
                Some(other) => found.push(other),
                None => left.extend(self.written_parts(ty)),
            }
            self.kind(ty).for_each_part(|part| left.push(part));
        }
        found.retain(|other| *other != generic);
        self.store.sort(&mut found);
        found.dedup();
        self.list(&found).0
    }

    /// What is written in the declaration that a type comes from, in terms of its own parameters.
    fn written_parts(&self, ty: Type) -> Vec<Type> {
        let (decl, aspects): (_, &[Aspect]) = match *self.kind(ty) {
            Kind::Reference { decl, .. } => (decl, &[Aspect::Members, Aspect::Bases]),
            Kind::Anonymous { decl, .. } => (decl, &[Aspect::Members]),
            Kind::Mapped { decl, .. } | Kind::Conditional { decl, .. } => (decl, &[Aspect::Parts]),
            Kind::Alias { decl, .. } | Kind::Lazy(Lazy::Declared(decl, _)) => (decl, &[Aspect::Type]),
            _ => return Vec::new(),
        };
        let mut parts = Vec::new();
        for &aspect in aspects {
            match self.resolve(decl, aspect) {
                part if part.is(Tags::PART) || aspect == Aspect::Members => {
                    self.kind(part).for_each_part(|inner| parts.push(inner))
                }
                part => parts.push(part),
            }
        }
        parts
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

    /// Two instances of a large mapped type are measured by what they have under any key, and not by each member.
    /// If that does not fit, the members still may, so only one that does not settles it.
    pub(super) fn measured_by_template(self, source: Type, target: Type) -> Option<Verdict> {
        self.state.measurement.met.get()?;
        let table = Some(self.outline(target)).filter(|&table| table != target)?;
        let part = *self.conjuncts(&source).iter().find(|&&part| self.outline(part) == table)?;
        let (own, other) = (self.mapped_view(part)?, self.mapped_view(target)?);
        let verdict = self.whole().related(self.value_for(&own, own.param), self.value_for(&other, other.param));
        if !verdict.is_against() {
            return Some(verdict);
        }
        let by_samples = Verdict::all(self.members(table).properties.iter().take(MEMBERS_SAMPLED), |listed| {
            let pair = self.own_property(source, listed.key).zip(self.own_property(target, listed.key));
            pair.map_or(Verdict::Undecided, |(given, wanted)| self.property_related(&given, &wanted))
        });
        Some(by_samples.min(Verdict::Doubtful))
    }

    /// Notes a caveat for the parameter that is being measured, if `about` mentions it.
    pub(super) fn note_caveat(&self, caveat: Caveat, about: Type) {
        let met = &self.state.measurement.met;
        if met.get().is_some_and(|met| met.caveat < caveat) && self.mentions_marker(about) {
            met.update(|met| met.map(|met| Met { caveat, ..met }));
        }
    }

    /// Whether a type mentions the parameter that is being measured, if one is.
    pub(super) fn is_marked(&self, ty: Type) -> bool {
        self.state.measurement.met.get().is_some() && self.mentions_marker(ty)
    }

    fn mentions_marker(&self, ty: Type) -> bool {
        self.params_in(ty).iter().any(|param| MARKERS.contains(param))
    }

    /// Whether the type of a member, still to be instantiated by `mapper`, is passed over.
    pub(super) fn is_unmeasured(&self, ty: Type, mapper: Mapper) -> bool {
        let met = &self.state.measurement.met;
        let Some(Met { skipped_member, .. }) = met.get() else { return false };
        let Kind::Lazy(Lazy::Declared(decl, captures)) = *self.kind(ty) else { return false };
        if decl.typing == Typing::Written {
            return false;
        }
        let may_hold_marker = || {
            let named = self.resolve(decl, Aspect::NamedParams).present();
            named.is_none_or(|named| self.mentions_marker(self.instantiate(self.instantiate(named, captures), mapper)))
        };
        if !skipped_member && may_hold_marker() {
            met.update(|met| met.map(|met| Met { skipped_member: true, ..met }));
        }
        true
    }
}
