//! Matching the type of an argument against the type of a parameter, to find candidates.

use rustc_hash::FxHashMap;

use super::{Inference, Priority};
use crate::relate::Recurrence;
use crate::solver::Types;
use crate::*;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Direction {
    Covariant,
    Contravariant,
}

pub(super) struct Collector<'s, 'a> {
    pub solver: &'s Solver<'a>,
    pub inference: &'s Inference,
    pub priority: Priority,
    pub direction: Direction,
    /// Inside a method's signature, where direction does not count.
    pub is_bivariant: bool,
    is_among_variants: bool,
    /// The whole of the parameter's type.
    root: Type,
    /// The best priority of any candidate met so far. `None` once a recursive type has cut the search short.
    best_met: Option<Priority>,
    visited: FxHashMap<(Type, Type, Direction), Option<Priority>>,
    open: Vec<(Type, Type)>,
}

impl Inference {
    /// Finds candidates for the parameters in `target`, given that `source` is to be assigned to it.
    pub fn collect(&self, solver: &Solver, source: Type, target: Type, priority: Priority) {
        self.collect_in(solver, source, target, priority, Direction::Covariant);
    }

    /// The same, for a `source` that is the type of a parameter.
    pub fn collect_contravariant(&self, solver: &Solver, source: Type, target: Type) {
        self.collect_in(solver, source, target, Priority::empty(), Direction::Contravariant);
    }

    fn collect_in(&self, solver: &Solver, source: Type, target: Type, priority: Priority, direction: Direction) {
        if target.has(Marks::PARAMS) {
            let (visited, open, best_met) = (FxHashMap::default(), Vec::new(), Some(Priority::NONE_YET));
            let mut collector = Collector {
                solver,
                inference: self,
                priority,
                direction,
                is_bivariant: false,
                is_among_variants: false,
                root: target,
                best_met,
                visited,
                open,
            };
            if solver.within_budget(|| collector.infer(source, target)).is_none() {
                self.give_up();
            }
        }
    }
}

impl Collector<'_, '_> {
    pub fn infer(&mut self, source: Type, target: Type) {
        if target.is_unresolved() {
            self.inference.unresolved.set(Some(target));
        } else if target.has(Marks::PARAMS) && !target.is(Tags::NO_INFER) {
            let solver = self.solver;
            solver.nested(|| self.infer_parts(source, target));
        }
    }

    pub fn infer_with(&mut self, source: Type, target: Type, priority: Priority) {
        let outer = self.priority;
        self.priority |= priority;
        self.infer(source, target);
        self.priority = outer;
    }

    pub fn infer_flipped(&mut self, source: Type, target: Type) {
        let outer = self.direction;
        self.direction = if outer == Direction::Covariant { Direction::Contravariant } else { Direction::Covariant };
        self.infer(source, target);
        self.direction = outer;
    }

    /// Runs `work`, which goes through the variants of a source.
    fn among_variants(&mut self, variants: &[Type], work: impl FnOnce(&mut Self)) {
        let outer = self.is_among_variants;
        self.is_among_variants |= variants.len() > 1;
        work(self);
        self.is_among_variants = outer;
    }

    fn infer_parts(&mut self, source: Type, target: Type) {
        let solver = self.solver;
        if source.is_unresolved() || source == Type::WILDCARD {
            return self.spread_over(source, target);
        }
        if let Some((own, other)) = solver.common_alias(source, target) {
            return self.infer_from_arguments(own, other);
        }
        if source == target && source.is(Tags::COMPOSITE) {
            return solver.constituents(source).iter().for_each(|&member| self.infer(member, member));
        }
        let Some((source, target)) = self.cancel_common_members(source, target) else { return };
        if let Some(at) = self.inference.position(target) {
            return self.add_candidate(at, source);
        }
        let simpler = solver.simplified(target);
        if simpler != target {
            self.infer(source, simpler);
        } else if let Kind::Indexed { object, index } = *solver.kind(target)
            && object.is(Tags::COMPOSITE)
        {
            // `(A & B)[K]` is not `A[K] & B[K]` while `K` is generic, but each of those may be what is inferred.
            let parts: Types = solver
                .constituents(object)
                .iter()
                .map(|&part| solver.simplified(solver.indexed(part, index)))
                .collect();
            self.infer(source, if object.is(Tags::UNION) { solver.union(&parts) } else { solver.intersection(&parts) });
        }
        match (solver.kind(source), solver.kind(target)) {
            (Kind::NoInfer(inner), _) => self.infer(*inner, target),
            (Kind::Keyof(own), Kind::Keyof(other)) => self.infer_flipped(*own, *other),
            (_, Kind::Keyof(operand)) if solver.is_finite(source) && !source.is_never() || source == Type::STRING => {
                let outer = self.priority;
                self.priority |= Priority::LITERAL_KEYOF;
                self.infer_flipped(solver.object_with_keys(source), *operand);
                self.priority = outer;
            }
            (Kind::Indexed { object, index }, Kind::Indexed { object: other, index: other_index }) => {
                self.infer(*object, *other);
                self.infer(*index, *other_index);
            }
            (Kind::StringMapping(casing, own), Kind::StringMapping(same, other)) if casing == same => {
                self.infer(*own, *other)
            }
            (_, Kind::Conditional { .. }) => self.once(source, target, Self::infer_to_conditional),
            (_, Kind::Union { members, .. }) => self.infer_to_union(source, members),
            (_, Kind::Intersection { members, .. }) => self.infer_to_intersection(source, members),
            (Kind::Union { members, .. }, _) => {
                self.among_variants(members, |this| members.iter().for_each(|&member| this.infer(member, target)))
            }
            (_, Kind::Template { texts, types }) => self.infer_to_template(source, texts, types),
            _ if target.is(Tags::OBJECT) => {
                let mut source = solver.reduced(source);
                let is_generic_mapped = solver.is_generic_mapped(target);
                if is_generic_mapped && source.is(Tags::PARAM) && solver.homomorphic_source(target).is_none() {
                    // The keys of its constraint count for less than any that are given outright.
                    self.infer_to_mapped(solver.apparent(source), target, solver.mapped_keys(target));
                    return;
                }
                if !(self.priority.contains(Priority::STRICT) && source.is(Tags::INTERSECTION | Tags::INSTANTIABLE))
                    && !(is_generic_mapped && (source.is(Tags::PARAM) || solver.is_generic_mapped(source)))
                {
                    source = solver.apparent(source);
                }
                if source.is(Tags::UNION) {
                    self.infer(source, target);
                } else if source.is(Tags::OBJECT | Tags::INTERSECTION) || is_generic_mapped && source.is(Tags::PARAM) {
                    self.once(source, target, Self::infer_from_object);
                }
            }
            _ => {}
        }
    }

    /// Makes a source with no structure to match a candidate for every parameter in the target.
    fn spread_over(&mut self, source: Type, target: Type) {
        for param in self.solver.params_in(target).into_iter().chain(target.is(Tags::INDEXED).then_some(target)) {
            if let Some(at) = self.inference.position(param) {
                self.add_candidate(at, source);
            }
        }
    }

    /// Matches up what two unions or two intersections have in common, and gives the rest.
    fn cancel_common_members(&mut self, source: Type, target: Type) -> Option<(Type, Type)> {
        let solver = self.solver;
        if target.is(Tags::UNION) && !source.is_never() {
            let (mut given, mut wanted): (Types, Types) =
                (solver.variants(&source).into(), solver.constituents(target).into());
            self.cancel(&mut given, &mut wanted, |own, other| {
                solver.regular(own) == other
                    || other.is(Tags::STRING | Tags::NUMBER)
                        && own.is(Tags::LITERAL)
                        && solver.primitive_of(own) == other
                    || !own.is(Tags::UNIT) && solver.is_identical(own, other)
            });
            self.among_variants(solver.variants(&source), |this| {
                this.cancel(&mut given, &mut wanted, |own, other| {
                    solver.same_generic(own, other) || solver.common_alias(own, other).is_some()
                })
            });
            let target = solver.union(&wanted);
            if given.is_empty() {
                self.infer_with(source, target, Priority::SPECULATIVE_TUPLE);
                return None;
            }
            return (!wanted.is_empty()).then(|| (solver.filter(source, |variant| given.contains(&variant)), target));
        }
        if target.is(Tags::INTERSECTION)
            && !source.is(Tags::UNION)
            && solver
                .constituents(target)
                .iter()
                .any(|&member| !member.is(Tags::OBJECT) || solver.is_generic_mapped(member))
        {
            let (mut given, mut wanted): (Types, Types) =
                (solver.conjuncts(&source).into(), solver.constituents(target).into());
            self.cancel(&mut given, &mut wanted, |own, other| solver.is_identical(own, other));
            let source =
                if given.len() == solver.conjuncts(&source).len() { source } else { solver.intersection(&given) };
            return (!given.is_empty() && !wanted.is_empty()).then(|| (source, solver.intersection(&wanted)));
        }
        Some((source, target))
    }

    fn cancel(&mut self, given: &mut Types, wanted: &mut Types, matches: impl Fn(Type, Type) -> bool) {
        let pairs: Vec<(Type, Type)> = wanted
            .iter()
            .flat_map(|&other| given.iter().map(move |&own| (own, other)))
            .filter(|&(own, other)| matches(own, other))
            .collect();
        pairs.iter().for_each(|&(own, other)| self.infer(own, other));
        given.retain(|own| pairs.iter().all(|pair| pair.0 != *own));
        wanted.retain(|other| pairs.iter().all(|pair| pair.1 != *other));
    }

    fn add_candidate(&mut self, at: usize, source: Type) {
        // An object type that is written in place is an answer, whatever is still open inside it.
        let is_written = |variant: Type| {
            matches!(self.solver.kind(variant), Kind::Anonymous { .. }) && self.solver.alias_of(variant).is_none()
        };
        if source.has(Marks::PLACEHOLDER)
            && !(self.priority.contains(Priority::RESULT) && self.solver.every(source, is_written))
        {
            return;
        }
        self.best_met = self.best_met.map(|best| best.min(self.priority));
        let param = self.inference.slots.borrow()[at].param;
        let is_nested = !self.priority.contains(Priority::RESULT) && !self.solver.stands_alone_in(self.root, param);
        let mut slots = self.inference.slots.borrow_mut();
        let slot = &mut slots[at];
        if slot.is_fixed {
            return;
        }
        if self.priority < slot.priority {
            *slot =
                super::Slot { priority: self.priority, implied_length: slot.implied_length, ..super::Slot::new(param) };
        }
        let is_contravariant = self.direction == Direction::Contravariant && !self.is_bivariant;
        let candidates = if is_contravariant { &mut slot.contravariant } else { &mut slot.covariant };
        if self.priority == slot.priority && !candidates.contains(&source) {
            candidates.push(source);
        }
        slot.is_top_level &= !is_nested;
        slot.is_unordered |= self.is_among_variants && self.priority == slot.priority;
        drop(slots);
        self.inference.forget_solutions();
    }

    /// Runs `step` unless this pair has been seen, or both types keep growing.
    fn once(&mut self, source: Type, target: Type, step: fn(&mut Self, Type, Type)) {
        // Two instances of one generic type say something new when they are met the other way round.
        let key = (
            source,
            target,
            if self.solver.same_generic(source, target) { self.direction } else { Direction::Covariant },
        );
        self.solver.state.budget.charge(source.rank() ^ target.rank().rotate_left(32), 2);
        if let Some(&met) = self.visited.get(&key) {
            self.best_met = self.best_met.min(met);
            return;
        }
        self.visited.insert(key, None);
        let outer = self.best_met.replace(Priority::NONE_YET);
        let expands = |ty, side: fn(&(Type, Type)) -> Type| {
            self.solver.recurrence(ty, self.open.iter().map(side).chain([ty]), 2) != Recurrence::None
        };
        let source_stands_still = self.open.last().is_some_and(|pair| pair.0 == source);
        if !self.open.is_empty()
            && (source_stands_still || expands(source, |pair| pair.0))
            && expands(target, |pair| pair.1)
        {
            self.best_met = None;
        } else {
            self.open.push((source, target));
            step(self, source, target);
            self.open.pop();
        }
        self.visited.insert(key, self.best_met);
        self.best_met = self.best_met.min(outer);
    }

    /// A parameter that stands alone in a union takes what no other member of it matches.
    fn infer_to_union(&mut self, source: Type, members: &[Type]) {
        let solver = self.solver;
        let given: Types =
            if source.is_never() { smallvec::smallvec![source] } else { solver.variants(&source).into() };
        let (bare, structured): (Types, Types) =
            members.iter().copied().partition(|&member| self.inference.position(member).is_some());
        let mut unmatched = given.clone();
        let mut is_complete = true;
        self.among_variants(&given, |this| {
            for &member in structured.iter().filter(|member| member.has(Marks::PARAMS)) {
                for &variant in &given {
                    let outer = this.best_met.replace(Priority::NONE_YET);
                    this.infer(variant, member);
                    if this.best_met == Some(this.priority) {
                        unmatched.retain(|other| *other != variant);
                    }
                    is_complete &= this.best_met.is_some();
                    this.best_met = this.best_met.min(outer);
                }
            }
        });
        match *bare {
            [only] if is_complete && !unmatched.is_empty() => self.infer(
                if source.is_never() { source } else { solver.filter(source, |variant| unmatched.contains(&variant)) },
                only,
            ),
            [] if let Some(param) = self.common_param(members) => {
                self.infer_with(source, param, Priority::BESIDE_OTHERS)
            }
            _ => bare.iter().for_each(|&param| self.infer_with(source, param, Priority::BESIDE_OTHERS)),
        }
    }

    /// The `T` of `T & A | T & B`, which is what `T & (A | B)` has become.
    fn common_param(&self, members: &[Type]) -> Option<Type> {
        let param_in = |member: &Type| {
            self.solver.constituents(*member).iter().copied().find(|&part| self.inference.position(part).is_some())
        };
        let first = param_in(members.first()?)?;
        members.iter().all(|member| param_in(member) == Some(first)).then_some(first)
    }

    fn infer_to_intersection(&mut self, source: Type, members: &[Type]) {
        let (bare, structured): (Types, Types) =
            members.iter().copied().partition(|&member| self.inference.position(member).is_some());
        structured.iter().for_each(|&member| self.infer(source, member));
        if let [only] = *bare {
            self.infer_with(source, only, Priority::BESIDE_OTHERS);
        }
    }

    fn infer_to_conditional(&mut self, source: Type, target: Type) {
        let solver = self.solver;
        let Some(wanted) = solver.conditional_view(target) else { return };
        let Some(given) = solver.conditional_view(source) else {
            let outer = self.priority;
            if self.direction == Direction::Contravariant {
                self.priority |= Priority::CONTRAVARIANT_CONDITIONAL;
            }
            let [then, otherwise] = solver.branches_to_infer_to(&wanted);
            let is_tested = solver.what_test_proves(&wanted).is_some_and(|proof| proof.0 == then);
            let is_bare = |branch| self.inference.position(branch).is_some();
            let mut branches = [(then, is_bare(then) && !is_tested), (otherwise, is_bare(otherwise))];
            branches.sort_by_key(|branch| branch.1);
            for (branch, is_bare) in branches {
                self.infer_with(source, branch, if is_bare { Priority::BESIDE_OTHERS } else { Priority::empty() });
            }
            self.priority = outer;
            return;
        };
        if given.decl == wanted.decl {
            return self.infer_from_arguments(source, target);
        }
        let parts = |view| {
            let ((check, extends), [then, otherwise]) = (solver.conditional_test(view), solver.branches(view));
            [check, extends, then, otherwise]
        };
        parts(&given).into_iter().zip(parts(&wanted)).for_each(|(own, other)| self.infer(own, other));
    }

    /// For two instances of one declaration.
    pub fn infer_from_arguments(&mut self, source: Type, target: Type) {
        let solver = self.solver;
        let variances = std::cell::LazyCell::new(|| solver.variances(target));
        let pairs = solver.arguments_of(source).into_iter().zip(solver.arguments_of(target)).enumerate();
        for (at, (own, other)) in pairs {
            // Measuring variances is costly, and says nothing of an argument with nothing to infer.
            if !other.has(Marks::PARAMS) || other.is(Tags::PARAM) && self.inference.position(other).is_none() {
                continue;
            }
            match variances.is_some_and(|variances| solver.is_contravariant_at(variances, at)) {
                true => self.infer_flipped(own, other),
                false => self.infer(own, other),
            }
        }
    }

    fn infer_to_template(&mut self, source: Type, texts: &[Name], holes: &[Type]) {
        let solver = self.solver;
        let nothing =
            || texts.iter().all(|text| text.is_empty()).then(|| smallvec::smallvec![Type::NEVER; holes.len()]);
        let Some(pieces) = solver.split_by_template(source, texts).or_else(nothing) else { return };
        for (piece, &hole) in pieces.into_iter().zip(holes) {
            let constraint = self
                .inference
                .position(hole)
                .and_then(|_| solver.base_constraint(hole))
                .filter(|&base| !solver.mentions(base, Tags::STRING));
            let spelled = solver
                .string_value(piece)
                .zip(constraint)
                .and_then(|(text, constraint)| solver.literal_spelled(text, constraint));
            self.infer(spelled.unwrap_or(piece), hole);
        }
    }
}

impl Solver<'_> {
    /// The `Kind::Alias` of each type, if they go by the same alias.
    fn common_alias(&self, left: Type, right: Type) -> Option<(Type, Type)> {
        self.label(left).or(self.label(right))?;
        let (own, other) = (self.alias_of(left)?, self.alias_of(right)?);
        self.same_generic(own, other).then_some((own, other))
    }

    /// Whether two object types, or two aliases, are instances of one declaration.
    pub(crate) fn same_generic(&self, left: Type, right: Type) -> bool {
        match (self.kind(left), self.kind(right)) {
            (Kind::Array { readonly: own, .. }, Kind::Array { readonly: other, .. }) => own == other,
            (Kind::Reference { decl: own, .. }, Kind::Reference { decl: other, .. })
            | (Kind::Anonymous { decl: own, .. }, Kind::Anonymous { decl: other, .. })
            | (Kind::Mapped { decl: own, .. }, Kind::Mapped { decl: other, .. })
            | (Kind::Alias { decl: own, .. }, Kind::Alias { decl: other, .. })
            | (Kind::Conditional { decl: own, .. }, Kind::Conditional { decl: other, .. }) => own == other,
            _ => false,
        }
    }

    fn object_with_keys(&self, keys: Type) -> Type {
        let properties = self
            .variants(&keys)
            .iter()
            .filter_map(|&key| self.key_of(key))
            .map(|key| Property::new(key, Type::ANY, PropertyFlags::empty()));
        let indexes =
            (keys == Type::STRING).then_some(IndexSignature { key: keys, value: Type::EMPTY_OBJECT, readonly: false });
        self.shape(Shape { indexes: indexes.into_iter().collect(), ..Shape::of(Origin::Closed, properties.collect()) })
    }
}
