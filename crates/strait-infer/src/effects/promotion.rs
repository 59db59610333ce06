//! Promotion on assignment, under the deep profile.
//!
//! After `if (!(node instanceof Branch)) node = new Branch()`, `node` is a `Branch` on both routes, because it was
//! tested against that type. A variable that was never tested keeps its declared type, which is what its author meant.

use strait_flow::{FlowId, FlowKind, JoinTypes, MOST_TESTED};
use strait_solver::{Relation, Tags, Type, Verdict};

use crate::checker::{Inference, Model, Narrowing, Syntax};

/// Adds the types that a guard shows an interest in, if a later write may come to use them.
pub(super) fn after_test(narrowing: &Narrowing, test: FlowId, model: Model) -> Model {
    let (checker, subject) = (narrowing.view(), narrowing.subject);
    let is_written_later = checker.graph().writes(subject.path).last().is_some_and(|&write| write > test);
    if !is_written_later || !has_subtypes(narrowing, subject.declared) {
        return model;
    }
    // A comparison with a literal shows no interest in a type.
    let is_of_interest = |ty: &Type| *ty != subject.declared && !ty.is(Tags::LITERAL | Tags::NEVER | Tags::UNRESOLVED);
    let outcomes = checker.outcomes_of_test(subject, test).into_iter().filter(is_of_interest);
    Model { tested: outcomes.fold(model.tested, |all, ty| narrowing.chains().push(all, ty)), ..model }
}

/// The model at the narrowest tested type that holds the value.
pub(super) fn after_write(narrowing: &Narrowing, write: FlowId, model: Model, before: &dyn Fn() -> Model) -> Model {
    let (checker, subject) = (narrowing.view(), narrowing.subject);
    let (solver, graph) = (checker.solver(), checker.graph());
    let FlowKind::Assign(target) = *graph.kind(write) else { return model };
    let was_tested = graph.tests(subject.path).first().is_some_and(|&test| test < write);
    if !was_tested || !has_subtypes(narrowing, subject.declared) {
        return model;
    }
    let model = Model { tested: before().tested, ..model };
    let holds = |source, target| solver.relate(source, target, Relation::Assignable) == Verdict::Yes;
    let usable = if has_subtypes(narrowing, model.ty) { MOST_TESTED } else { 0 };
    let mut best = model.ty;
    for tested in narrowing.chains().latest_first(model.tested).take(usable) {
        let value = solver.stale(checker.assigned_type(target));
        let is_narrower = holds(tested, best) && !holds(best, tested);
        if is_narrower && !value.is(Tags::TOP | Tags::NEVER) && holds(value, tested) {
            best = checker.refining(solver.narrow_by_assignment(tested, value));
        }
    }
    model.promoted(best, narrowing)
}

fn has_subtypes(narrowing: &Narrowing, ty: Type) -> bool {
    let is_automatic = ty == Type::AUTO || narrowing.view().solver().evolving_element(ty).is_some();
    is_automatic || narrowing.view().solver().mentions(ty, Tags::OBJECT | Tags::UNKNOWN | Tags::NON_PRIMITIVE)
}
