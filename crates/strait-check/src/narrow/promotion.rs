//! Promotion on assignment, under the deep profile.
//!
//! After `if (!(node instanceof Branch)) node = new Branch()`, `node` is a `Branch` on both routes, because it was
//! tested against that type. A variable that was never tested keeps its declared type, which is what its author meant.

use strait_flow::{FlowId, FlowKind, Test};
use strait_hir::{DeclaratorKind, Pat, PatId};
use strait_solver::{Relation, Tags, Type, Verdict};

use super::{Model, Subject};
use crate::checker::Checker;

/// How many of the tests before an assignment give types of interest.
const MAX_TESTS: usize = 32;

impl Checker<'_> {
    /// The model after a write, at the narrowest type of interest that holds the value.
    pub(super) fn promoted(&self, subject: &Subject, write: FlowId, model: Model) -> Model {
        let (solver, graph) = (self.solver(), self.graph());
        let FlowKind::Assign(target) = *graph.kind(write) else { return model };
        let has_subtypes = solver.mentions(model.ty, Tags::OBJECT | Tags::UNKNOWN | Tags::NON_PRIMITIVE);
        if !self.is_deep()
            || !has_subtypes
            || subject.declared.is(Tags::ANY)
            || self.written_path(target) != Some(subject.path)
        {
            return model;
        }
        let tests = graph.tests(subject.path);
        let earlier = tests[..tests.partition_point(|&test| test < write)].iter().rev().take(MAX_TESTS);
        let holds = |source, target| solver.relate(source, target, Relation::Assignable) == Verdict::Yes;
        let mut best = model.ty;
        for interest in earlier.filter_map(|&test| self.tested_type(subject, test)) {
            let value = solver.stale(self.assigned_type(target));
            let is_narrower = holds(interest, best) && !holds(best, interest);
            if is_narrower && !value.is(Tags::TOP | Tags::NEVER) && holds(value, interest) {
                best = self.refining(solver.narrow_by_assignment(interest, value));
            }
        }
        model.with_type(best)
    }

    /// What a test makes of the declared type. A comparison with a literal shows no interest in a type.
    fn tested_type(&self, subject: &Subject, test: FlowId) -> Option<Type> {
        let ty = match *self.graph().kind(test) {
            FlowKind::Condition { expr, test: test @ (Test::Truthy | Test::Falsy) } => {
                self.narrow_by_test(subject, subject.declared, expr, test == Test::Truthy)
            }
            FlowKind::Case { switch, first, end } => {
                self.narrow_by_case(subject, subject.declared, switch, first as usize..end as usize)
            }
            FlowKind::Call { expr, .. } => self.narrow_by_assertion(subject, subject.declared, expr),
            _ => return None,
        };
        (ty != subject.declared && !ty.is(Tags::LITERAL | Tags::NEVER | Tags::UNRESOLVED)).then_some(ty)
    }

    /// Notes that a type is narrower than tsc would have it.
    pub(crate) fn refining<T>(&self, value: T) -> T {
        self.has_refined.set(true);
        value
    }

    /// A variable that takes its type from its initialiser still has to take all that tsc lets be assigned to it.
    pub(crate) fn with_room_for_writes(&self, pat: PatId, ty: Type) -> Type {
        let (true, &Pat::Name { binding, .. }) = (self.has_refined.get(), &self.unit[pat]) else { return ty };
        let is_inferred = self.declarator_of(pat).is_some_and(|id| {
            self.unit[id].ty.is_none() && matches!(self.unit[id].kind, DeclaratorKind::Let | DeclaratorKind::Var)
        });
        if !is_inferred || ty == Type::AUTO || !self.is_reassigned(binding) {
            return ty;
        }
        let trusted = self.trusting().pat_type(pat);
        if trusted == ty { ty } else { self.solver().union_of_supertypes(&[ty, trusted]) }
    }
}
