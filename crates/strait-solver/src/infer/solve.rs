//! From the candidates for a parameter to its type.

use super::{Inference, Priority, Slot};
use crate::solver::Types;
use crate::*;

impl Inference {
    pub(super) fn solve(&self, solver: &Solver, at: usize) -> Type {
        if let Some(solution) = self.slots.borrow()[at].solution {
            return solution;
        }
        let slot = self.slots.borrow()[at].clone();
        let (preferred, second) = match self.signature {
            Some(signature) => self.choose(solver, &slot, at, signature),
            None if !slot.covariant.is_empty() => (Some(solver.union_of_supertypes(&slot.covariant)), None),
            None => ((!slot.contravariant.is_empty()).then(|| solver.intersection(&slot.contravariant)), None),
        };
        // Stored before the constraint is instantiated, which may mention this very parameter.
        let mut solution = preferred.unwrap_or(self.fallback.get());
        self.slots.borrow_mut()[at].solution = Some(solution);
        if let Some(constraint) = solver.constraint(slot.param) {
            let constraint = self.instantiate(solver, solver.instantiate(constraint, self.outer));
            let fits = |ty: &Type| solver.is_assignable(*ty, constraint) && solver.suits_as_this(*ty, constraint);
            let fitting_part = || {
                let expected = preferred.filter(|_| slot.priority == Priority::RESULT)?;
                let part = Some(solver.filter(expected, |variant| fits(&variant))).filter(|part| !part.is_never())?;
                Some(if solver.options.infers_fitting_part { part } else { Type::unresolved(Reason::Undecided) })
            };
            solution =
                preferred.filter(fits).or_else(fitting_part).or_else(|| second.filter(fits)).unwrap_or(constraint);
            self.slots.borrow_mut()[at].solution = Some(solution);
        }
        solution
    }

    /// The preferred solution, and one to try if that breaks the constraint.
    fn choose(&self, solver: &Solver, slot: &Slot, at: usize, signature: Signature) -> (Option<Type>, Option<Type>) {
        let covariant = (!slot.covariant.is_empty()).then(|| solver.covariant_solution(slot, signature));
        let contravariant = (!slot.contravariant.is_empty()).then(|| solver.contravariant_solution(slot));
        match (covariant, contravariant) {
            (Some(wide), Some(narrow)) if self.suits_all(solver, slot, wide) => (Some(wide), Some(narrow)),
            (wide, Some(narrow)) => (Some(narrow), wide),
            (Some(wide), None) => (Some(wide), None),
            (None, None) if self.fallback.get() == Type::PENDING => (Some(Type::PENDING), None),
            // An unresolved part of the signature may have been the one to mention it.
            (None, None)
                if let Some(unresolved) = self.unresolved.get().or_else(|| solver.unresolved_part(signature)) =>
            {
                (Some(unresolved), None)
            }
            (None, None) => {
                let earlier_only = |param| {
                    self.position(param).map(|other| if other < at { self.solve(solver, other) } else { Type::UNKNOWN })
                };
                (solver.default_of(slot.param).map(|default| solver.instantiate_with(default, &earlier_only)), None)
            }
        }
    }

    /// Whether the covariant solution can be used although there are contravariant candidates too.
    fn suits_all(&self, solver: &Solver, slot: &Slot, solution: Type) -> bool {
        let slots = self.slots.borrow().clone();
        let mut bounded = slots
            .iter()
            .filter(|other| other.param == slot.param || solver.constraint(other.param) == Some(slot.param));
        !solution.is(Tags::NEVER | Tags::ANY)
            && slot.contravariant.iter().any(|&other| solver.is_assignable(solution, other))
            && bounded.all(|other| other.covariant.iter().all(|&candidate| solver.is_assignable(candidate, solution)))
    }
}

impl Solver<'_> {
    /// In a constraint, `this` is the type argument. So each member of a union has to link up with that very union.
    fn suits_as_this(&self, argument: Type, constraint: Type) -> bool {
        if !argument.is(Tags::UNION)
            || !self.mentions(argument, Tags::OPEN)
            || !matches!(self.kind(constraint), Kind::Reference { .. })
        {
            return true;
        }
        self.is_assignable(argument, self.intern(Kind::Shape(self.members_as(constraint, argument))))
    }

    fn unresolved_part(&self, signature: Signature) -> Option<Type> {
        let data = self.signature_data(signature);
        let written =
            data.params.iter().map(|param| param.ty).chain([data.returns]).find(|ty| ty.has(Marks::UNRESOLVED))?;
        Some(if written.is_unresolved() { written } else { Type::unresolved(Reason::MissingMember) })
    }

    fn covariant_solution(&self, slot: &Slot, signature: Signature) -> Type {
        let (literals, mut candidates): (Types, Types) = slot
            .covariant
            .iter()
            .copied()
            .partition(|ty| slot.covariant.len() > 1 && ty.is(Tags::OBJECT) && ty.has(Marks::LITERAL_OBJECT));
        if !literals.is_empty() {
            candidates.push(self.union_of_supertypes(&literals));
        }
        let constraint = self.constraint(slot.param).map(|constraint| {
            if constraint.is(Tags::CONDITIONAL) { self.either_branch(constraint) } else { constraint }
        });
        let keeps_literals = constraint
            .is_some_and(|constraint| self.mentions(constraint, Tags::PRIMITIVE | Tags::KEYOF))
            || self.is_const_variable(slot.param);
        let is_in_result = || {
            let result =
                self.predicate(signature).map_or_else(|| Some(self.return_type(signature)), |predicate| predicate.ty);
            result.is_some_and(|result| self.stands_alone_in(result, slot.param))
        };
        if keeps_literals {
            candidates.iter_mut().for_each(|candidate| *candidate = self.regular(*candidate));
        } else if slot.is_top_level
            && candidates.iter().any(|candidate| candidate.has(Marks::FRESH))
            && (slot.is_fixed || !is_in_result())
        {
            candidates.iter_mut().for_each(|candidate| *candidate = self.widen_literal(*candidate));
        }
        let is_combining = slot.priority.intersects(Priority::COMBINING);
        self.widen(if is_combining {
            self.union_of_supertypes(&candidates)
        } else {
            self.common_supertype(&candidates, slot)
        })
    }

    fn contravariant_solution(&self, slot: &Slot) -> Type {
        if slot.priority.intersects(Priority::COMBINING) {
            return self.intersection(&slot.contravariant);
        }
        let candidates = || slot.contravariant.iter().copied();
        let narrower = |best, next| if self.is_subtype(next, best) { next } else { best };
        let best = candidates().reduce(narrower).unwrap_or(Type::UNKNOWN);
        if !best.is(Tags::INSTANTIABLE) || candidates().all(|other| self.is_subtype(best, other)) {
            return best;
        }
        // Rivals from the members of a union come in no particular order, so the first may not be the one meant.
        candidates().find(|&wide| candidates().all(|other| self.is_assignable(other, wide))).unwrap_or(best)
    }

    /// The first candidate that no later one is a supertype of, with `null` and `undefined` if any has them.
    fn common_supertype(&self, candidates: &[Type], slot: &Slot) -> Type {
        if let [only] = candidates {
            return *only;
        }
        if let Some(&unresolved) = candidates.iter().find(|candidate| candidate.is_unresolved()) {
            return unresolved;
        }
        let strip = |&ty: &Type| if self.options.strict_null_checks { self.without(ty, Tags::NULLISH) } else { ty };
        let present: Types = candidates.iter().map(strip).filter(|ty| !ty.is_never()).collect();
        let base = present.first().map(|&first| self.base_of_literal(first));
        let are_literals_of_one_sort =
            present.iter().all(|&ty| self.base_of_literal(ty) != ty && Some(self.base_of_literal(ty)) == base);
        let widest = |relation| {
            present
                .iter()
                .copied()
                .reduce(|best, next| if self.relate(best, next, relation) == Verdict::Yes { next } else { best })
        };
        let covers_all =
            |&best: &Type| present.iter().all(|&ty| self.relate(ty, best, Relation::StrictSubtype) == Verdict::Yes);
        // Of candidates that do not fit each other, only `void` may still do, since any result can be dropped.
        let void =
            || (present.contains(&Type::VOID) && !present.iter().any(|ty| ty.is(Tags::TOP))).then_some(Type::VOID);
        let best = if are_literals_of_one_sort {
            Some(self.union(&present))
        } else {
            widest(Relation::StrictSubtype).filter(covers_all).or_else(void).or_else(|| {
                // The members of a union come in no particular order, so the first is not always the one that was meant.
                let takes_all = |&best: &Type| present.iter().all(|&ty| self.is_assignable(ty, best));
                widest(Relation::Subtype)
                    .into_iter()
                    .chain(present.iter().copied().filter(|_| slot.is_unordered))
                    .find(takes_all)
                    // tsc makes a union of array and object literals, and we do not tell the first from other arrays.
                    .or_else(|| {
                        let may_be_literal =
                            |&ty: &Type| self.is_array_or_tuple(ty) || self.every(ty, |it| self.is_object_literal(it));
                        present.iter().all(may_be_literal).then(|| self.union_of_supertypes(&present))
                    })
                    .or_else(|| widest(Relation::Subtype))
            })
        };
        self.union_of(
            best.into_iter().chain(candidates.iter().map(|&ty| self.filter(ty, |variant| variant.is(Tags::NULLISH)))),
        )
    }

    /// Whether `param` is `ty` itself, or a member or a branch of it.
    pub(super) fn stands_alone_in(&self, ty: Type, param: Type) -> bool {
        fn search(solver: &Solver, ty: Type, param: Type, fuel: u32) -> bool {
            ty == param
                || ty.is(Tags::COMPOSITE)
                    && solver.constituents(ty).iter().any(|&member| search(solver, member, param, fuel))
                || fuel > 0
                    && solver.conditional_view(ty).is_some_and(|view| {
                        let [then, otherwise] = solver.branches(&view);
                        // Where it has passed the test, the parameter is more than itself.
                        let is_tested = solver.what_test_proves(&view).is_some_and(|proof| proof.0 == param);
                        !is_tested && search(solver, then, param, fuel - 1)
                            || search(solver, otherwise, param, fuel - 1)
                    })
        }
        search(self, ty, param, 3)
    }
}
