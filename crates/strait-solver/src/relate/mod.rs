//! Relations between types. Each is asked of a source and a target, and may be undecided.
//!
//! Recursive types are related by assuming a pair while it is being compared: `interface A { next: A }` is assignable
//! to `interface B { next: B }` because nothing contradicts it.

mod composite;
mod excess;
mod generic;
mod identity;
mod measure;
mod object;
mod signature;
mod variance;
mod verdict;

use std::cell::{Cell, RefCell};

pub(crate) use measure::Measurement;
pub use variance::{Caveat, Extent, Variance, VarianceQuestion};
pub use verdict::Verdict;

use crate::memo::topic;
use crate::*;

/// What a pair counts as in the depth of a question, since each looks through all that are open.
const PAIR_LEVELS: u16 = 10;
/// How often one question may compare a pair. The budget counts a pair once, but a failed assumption brings it back.
const MAX_COMPARISONS: u32 = 1_000_000;
/// What a pair counts as in the budget, for the time that it takes.
const PAIR_SIZE: usize = 8;
/// A pair of types that both come back this often, each time larger, is taken to hold.
const EXPANSIONS_TO_ASSUME: usize = 3;
/// The same for a conditional type on one side, whose branches lead to ever larger instances of it.
const UNFOLDINGS_TO_ASSUME: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Assignable,
    /// The two may have a value in common, as `===` and casts require.
    Comparable,
    Subtype,
    /// Tells apart more types that are subtypes of each other, so that a union keeps the more informative.
    StrictSubtype,
    /// Assignable whatever the type parameters are, even outside their constraints.
    Unconstrained,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Recurrence {
    None,
    Unchanged,
    Expanding,
}

/// What is asked of a pair.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Relation(Relation, Partial),
    Identity { depth: u8 },
}

type PairKey = (Type, Type, Comparison);

#[derive(Default)]
pub(crate) struct RelationStack {
    /// The pairs under comparison.
    open: RefCell<Vec<PairKey>>,
    /// Pairs that hold if those in `open` do, each with the outermost one that it rests on.
    provisional: RefCell<Vec<(PairKey, usize)>>,
    /// The outermost open pair that the current comparison has assumed.
    assumed_from: Cell<Option<usize>>,
    comparisons: Cell<u32>,
}

impl RelationStack {
    pub(crate) fn swap(&self, other: &RelationStack) {
        self.open.swap(&other.open);
        self.provisional.swap(&other.provisional);
        self.assumed_from.swap(&other.assumed_from);
        self.comparisons.swap(&other.comparisons);
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Relater<'s, 'a> {
    solver: &'s Solver<'a>,
    relation: Relation,
    /// Which side, if any, is one member of an intersection, and so is not all that the value has or must have.
    partial: Partial,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Partial {
    Neither,
    Source,
    Target,
}

impl<'a> std::ops::Deref for Relater<'_, 'a> {
    type Target = Solver<'a>;

    fn deref(&self) -> &Solver<'a> {
        self.solver
    }
}

impl<'a> Solver<'a> {
    pub fn relate(&self, source: Type, target: Type, relation: Relation) -> Verdict {
        if source == target {
            return Verdict::Yes;
        }
        let stack = &self.state.relations;
        if stack.open.borrow().is_empty() {
            stack.comparisons.set(0);
        }
        self.within_budget(|| self.relater(relation).related(source, target)).unwrap_or(Verdict::Undecided)
    }

    pub(crate) fn relater(&self, relation: Relation) -> Relater<'_, 'a> {
        Relater { solver: self, relation, partial: Partial::Neither }
    }

    /// Whether nothing speaks against it. An error needs more: a verdict of `No`.
    pub fn is_assignable(&self, source: Type, target: Type) -> bool {
        !self.relate(source, target, Relation::Assignable).is_against()
    }

    pub fn is_subtype(&self, source: Type, target: Type) -> bool {
        self.relate(source, target, Relation::Subtype) == Verdict::Yes
    }

    /// Whether the two have a value in common.
    pub fn overlap(&self, left: Type, right: Type) -> Verdict {
        self.relate(left, right, Relation::Comparable).or(|| self.relate(right, left, Relation::Comparable))
    }

    pub fn may_overlap(&self, left: Type, right: Type) -> bool {
        self.overlap(left, right) != Verdict::No
    }

    /// How the declaration that `ty` comes from comes back in `stack`, if it does at least `times` and never smaller.
    pub(crate) fn recurrence(&self, ty: Type, stack: impl Iterator<Item = Type>, times: usize) -> Recurrence {
        if ty.is(Tags::INTERSECTION) {
            let stack: Vec<Type> = stack.collect();
            let each =
                self.constituents(ty).iter().map(|&member| self.recurrence(member, stack.iter().copied(), times));
            return each.max().unwrap_or(Recurrence::None);
        }
        let root = self.recursion_root(ty);
        let has_same_root =
            |other| self.recursion_root(other) == root && self.mapped_root(other) == self.mapped_root(ty);
        let (mut count, mut last_depth, mut previous, mut has_changed) = (0, 0, None, false);
        // A side that stands still while the other is taken apart has not come back.
        for other in stack.filter(|&other| previous.replace(other) != Some(other)) {
            if let Some(&same) = self.conjuncts(&other).iter().find(|&&member| has_same_root(member)) {
                let depth = self.store.depth(same);
                count += usize::from(depth >= last_depth);
                (last_depth, has_changed) = (depth, has_changed || same != ty);
            }
        }
        match count >= times {
            true if has_changed => Recurrence::Expanding,
            true => Recurrence::Unchanged,
            false => Recurrence::None,
        }
    }

    /// The root of what a mapped type maps: `Readonly<A>` inside `Readonly<B>` has not come back.
    /// Must not ask the checker, since the stack of open pairs is being read.
    fn mapped_root(&self, ty: Type) -> Option<Decl> {
        let operand = |&outer: &Type| {
            let Kind::Mapped { mapper, .. } = *self.kind(outer) else { return None };
            self.captured(mapper).map(|pair| pair.1).find(|&arg| arg.is(Tags::OBJECT) && self.as_shape(arg).is_none())
        };
        self.recursion_root(std::iter::successors(operand(&ty), operand).last()?).ok()
    }

    fn recursion_root(&self, ty: Type) -> Result<Decl, Type> {
        match self.kind(ty) {
            Kind::Reference { decl, .. } | Kind::Anonymous { decl, .. } | Kind::Param { decl, .. } => Ok(*decl),
            Kind::Mapped { decl, .. } | Kind::Conditional { decl, .. } => Ok(*decl),
            Kind::Indexed { object, .. } => self.recursion_root(*object),
            Kind::Array { .. } | Kind::Tuple { .. } => self.globals.array.ok_or(ty),
            _ => Err(ty),
        }
    }
}

impl Relater<'_, '_> {
    fn is_lenient(&self) -> bool {
        !matches!(self.relation, Relation::Subtype | Relation::StrictSubtype)
    }

    fn is_comparing(&self) -> bool {
        self.relation == Relation::Comparable
    }

    fn within(self, partial: Partial) -> Self {
        Relater { partial, ..self }
    }

    fn whole(self) -> Self {
        self.within(Partial::Neither)
    }

    fn normalized(&self, ty: Type, access: Access) -> Type {
        if ty.is(Tags::PRIMITIVE) {
            return self.regular(ty);
        }
        let next = match self.kind(ty) {
            Kind::Union { .. } => self.reduced(self.regular(ty)),
            Kind::Intersection { .. } => self.reduced(ty),
            Kind::NoInfer(inner) => *inner,
            Kind::Indexed { .. } if access == Access::Write => self.simplified_for_write(ty),
            Kind::Indexed { .. } => self.simplified(ty),
            Kind::Conditional { .. } => self.trivial_conditional(ty),
            Kind::EvolvingArray(_) => self.finish_evolving(ty),
            _ => ty,
        };
        if next == ty { ty } else { self.nested(|| self.normalized(next, access)).unwrap_or(next) }
    }

    pub(crate) fn related(self, source: Type, target: Type) -> Verdict {
        // Simplifying would take an indexed type apart in one way as a source, and in another as a target.
        let is_listed = || {
            target.is(Tags::INDEXED) && self.conjuncts(&source).contains(&target)
                || source.is(Tags::INDEXED) && self.has_variant(target, source)
        };
        // `any` fits an intersection before that is found to be empty.
        let is_any_to_composite = source.is(Tags::ANY) && target.is(Tags::COMPOSITE) && self.is_lenient();
        if source == target || is_any_to_composite || is_listed() {
            return Verdict::Yes;
        }
        let (source, mut target) = (self.normalized(source, Access::Read), self.normalized(target, Access::Write));
        if let Some(verdict) = self.plainly_related(source, target) {
            return verdict;
        }
        if target.is(Tags::UNION) {
            if self.is_subset(source, target) {
                return Verdict::Yes;
            }
            // Most unions are one type and `undefined`.
            if source.is(Tags::OBJECT | (Tags::PRIMITIVE - Tags::NULLISH - Tags::VOID))
                && let [only, Type::NULL | Type::UNDEFINED] | [only, Type::NULL, Type::UNDEFINED] =
                    *self.constituents(target)
            {
                target = self.normalized(only, Access::Write);
                if let Some(verdict) = self.plainly_related(source, target) {
                    return verdict;
                }
            }
        }
        let is_simple = |ty: Type| !ty.is_never() && (Tags::PRIMITIVE - Tags::PATTERN).contains(self.variant_tags(ty));
        let verdict = if is_simple(source) && is_simple(target) {
            self.composite(source, target)
        } else {
            self.memoized(source, target)
        };
        let rests_on_unresolved = source.has(Marks::UNRESOLVED) || target.has(Marks::UNRESOLVED);
        // A primitive is no object, whatever is unresolved inside that.
        if verdict.is_against()
            && rests_on_unresolved
            && !source.is(Tags::PRIMITIVE)
            && !target.is(Tags::PRIMITIVE | Tags::NEVER)
            && self.has_unresolved_keys(source, target)
        {
            return Verdict::Undecided;
        }
        verdict
    }

    fn has_unresolved_keys(&self, source: Type, target: Type) -> bool {
        [source, target].into_iter().any(|ty| {
            ty.has(Marks::UNRESOLVED)
                && matches!(self.kind(ty), Kind::Mapped { .. } | Kind::Conditional { .. } | Kind::Indexed { .. })
        })
    }

    /// The cases that need no look inside either type.
    fn plainly_related(&self, source: Type, target: Type) -> Option<Verdict> {
        if source == target || source.is_never() || source == Type::WILDCARD || target.is(Tags::ANY) {
            return Some(Verdict::Yes);
        }
        if target.is(Tags::UNKNOWN) {
            return Some((self.relation != Relation::StrictSubtype || !source.is(Tags::ANY)).into());
        }
        if source.is_unresolved() || target.is_unresolved() {
            return Some(Verdict::Undecided);
        }
        if source.is(Tags::ANY) {
            return Some((self.is_lenient() && !target.is_never()).into());
        }
        if self.primitive_related(source, target)
            || self.is_comparing()
                && !target.is_never()
                && (source.is(Tags::UNKNOWN) || self.primitive_related(target, source))
        {
            return Some(Verdict::Yes);
        }
        if source.is(Tags::UNKNOWN) && target.is(Tags::UNION) && self.options.strict_null_checks {
            let is_everything =
                [Type::EMPTY_OBJECT, Type::NULL, Type::UNDEFINED].iter().all(|&part| self.has_variant(target, part));
            if is_everything || !self.mentions(target, Tags::INDEXED | Tags::CONDITIONAL) {
                return Some((is_everything && self.is_lenient()).into());
            }
        }
        let has_structure = |ty: Type| ty.is(Tags::STRUCTURED | Tags::INSTANTIABLE);
        let is_object_to_primitive = source.is(Tags::OBJECT) && target.is(Tags::PRIMITIVE | Tags::NEVER);
        (is_object_to_primitive || !has_structure(source) && !has_structure(target)).then_some(Verdict::No)
    }

    fn primitive_related(&self, source: Type, target: Type) -> bool {
        let same_value = || self.value(source).is_some() && self.value(source) == self.value(target);
        if source.is(Tags::NULLISH) && !self.options.strict_null_checks {
            return !target.is(Tags::COMPOSITE | Tags::NEVER);
        }
        match target {
            Type::STRING => source.is(Tags::STRING_LIKE),
            Type::NUMBER => source.is(Tags::NUMBER_LIKE),
            Type::BIGINT => source.is(Tags::BIGINT_LIKE),
            Type::SYMBOL => source.is(Tags::SYMBOL_LIKE),
            Type::VOID => source == Type::UNDEFINED,
            Type::NON_PRIMITIVE => {
                source.is(Tags::OBJECT) && !(self.relation == Relation::StrictSubtype && source == Type::EMPTY_OBJECT)
            }
            _ if target.is(Tags::STRING_LITERAL | Tags::NUMBER_LITERAL) => source.is(Tags::ENUM) && same_value(),
            _ if target.is(Tags::ENUM) && source.is(Tags::ENUM) => {
                // Two copies of one package declare the same enum twice.
                let name = |ty| self.enum_owner(ty).map(|owner| self.name(owner));
                self.enum_owner(source) != self.enum_owner(target)
                    && name(source) == name(target)
                    && self.value(source) == self.value(target)
            }
            _ if target.is(Tags::NUMBER_ENUM) && self.is_lenient() => {
                source == Type::NUMBER
                    || source.is(Tags::NUMBER_LITERAL) && (self.value(target).is_none() || same_value())
            }
            _ => false,
        }
    }

    fn memoized(self, source: Type, target: Type) -> Verdict {
        let key = (source, target, Comparison::Relation(self.relation, self.partial));
        if let Some(known) = self.recall(topic::Related, &key) {
            return known;
        }
        let stack = &self.state.relations;
        let attempt = self.state.attempt();
        let assume = |from: usize| {
            self.state.note_assumption();
            stack.assumed_from.set(Some(stack.assumed_from.get().map_or(from, |earlier| earlier.min(from))));
            Verdict::Yes
        };
        let depth = {
            let open = stack.open.borrow();
            let provisional = || stack.provisional.borrow().iter().find(|entry| entry.0 == key).map(|entry| entry.1);
            if let Some(from) = open.iter().position(|pair| *pair == key).or_else(provisional) {
                return assume(from);
            }
            let recurs =
                |ty, side: fn(&PairKey) -> Type, times| self.recurrence(ty, open.iter().map(side).chain([ty]), times);
            // Types that only repeat themselves come to a pair that is open, and need no guess.
            let both_recur = || match recurs(source, |pair| pair.0, EXPANSIONS_TO_ASSUME) {
                Recurrence::None => false,
                Recurrence::Unchanged => recurs(target, |pair| pair.1, EXPANSIONS_TO_ASSUME) == Recurrence::Expanding,
                Recurrence::Expanding => recurs(target, |pair| pair.1, EXPANSIONS_TO_ASSUME) != Recurrence::None,
            };
            let unfolds =
                |ty: Type, side| ty.is(Tags::CONDITIONAL) && recurs(ty, side, UNFOLDINGS_TO_ASSUME) != Recurrence::None;
            if open.len() >= EXPANSIONS_TO_ASSUME
                && (both_recur() || unfolds(source, |pair| pair.0) || unfolds(target, |pair| pair.1))
            {
                self.state.rely_on(Standing::Local);
                return assume(0);
            }
            open.len()
        };
        stack.comparisons.set(stack.comparisons.get().saturating_add(1));
        if stack.comparisons.get() > MAX_COMPARISONS {
            self.state.rely_on(Standing::Local);
            return Verdict::Undecided;
        }
        self.state.budget.charge(source.rank().rotate_left(32) ^ target.rank(), PAIR_SIZE);
        let outer_assumption = stack.assumed_from.take();
        let first_provisional = stack.provisional.borrow().len();
        stack.open.borrow_mut().push(key);
        let verdict = self
            .descending(PAIR_LEVELS, || with_stack(|| self.structured(source, target)))
            .unwrap_or(Verdict::Undecided)
            .doubted_if(|| attempt.standing() == Standing::Cut || self.is_estimated(source, target));
        stack.open.borrow_mut().pop();

        let rests_on =
            stack.assumed_from.replace(outer_assumption).filter(|&from| from < depth && !verdict.is_against());
        let mut provisional = stack.provisional.borrow_mut();
        match rests_on {
            Some(from) if verdict == Verdict::Yes => {
                provisional[first_provisional..].iter_mut().for_each(|entry| entry.1 = entry.1.min(from));
                provisional.push((key, from));
                assume(from)
            }
            _ => {
                if rests_on.is_none() {
                    attempt.discharge();
                }
                for (inner, _) in provisional.drain(first_provisional..).filter(|_| !verdict.is_against()) {
                    self.retain(topic::Related, inner, verdict, &attempt);
                }
                self.retain(topic::Related, key, verdict, &attempt)
            }
        }
    }

    /// Whether the source is known only by an estimate of its branches, which tsc makes in its own way.
    fn is_estimated(&self, source: Type, target: Type) -> bool {
        let is_deferred = |ty: Type| ty.is(Tags::CONDITIONAL);
        let is_indexed =
            matches!(*self.kind(source), Kind::Indexed { object, index } if is_deferred(object) || is_deferred(index));
        (is_deferred(source) || is_indexed) && !self.mentions(target, Tags::CONDITIONAL)
    }

    fn structured(self, source: Type, target: Type) -> Verdict {
        if self.partial != Partial::Target
            && (self.has_excess_property(source, target) || self.shares_nothing_with_weak(source, target))
        {
            return Verdict::No;
        }
        let mut verdict = Verdict::No;
        if source.is(Tags::COMPOSITE) || target.is(Tags::COMPOSITE) {
            verdict = self.composite(source, target);
            let may_go_on = source.is(Tags::INSTANTIABLE)
                || source.is(Tags::OBJECT) && target.is(Tags::UNION)
                || source.is(Tags::INTERSECTION) && target.is(Tags::OBJECT | Tags::UNION | Tags::INSTANTIABLE);
            if verdict == Verdict::Yes || !may_go_on {
                return verdict.or(|| self.by_combined_constraint(source, target));
            }
        }
        verdict
            .or(|| self.against_generic(source, target))
            .or(|| {
                if source.is(Tags::INSTANTIABLE) {
                    self.of_generic(source, target)
                } else {
                    self.objects(source, target)
                }
            })
            .or(|| self.by_combined_constraint(source, target))
    }
}
