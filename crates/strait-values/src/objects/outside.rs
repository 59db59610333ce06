//! Places that the platform or a framework clears.

use strait_db::Db;
use strait_models::{
    CURRENT_TARGET, EVENT_METHODS, Model, REF_CURRENT, REF_VALUE, Unmounting, event_of_handler, is_event, unmounting_at,
};
use strait_ops::{Body, FuncId, HeldBy, Key, Op, Temp, Term, Variable, unit_ops, writers_in};

use crate::callees::{Known, Resolver, links};
use crate::fault::{Gap, GapKind, GuardKind, Trigger};
use crate::findings::Outsider;
use crate::path::{Root, Step};

/// Who outside the project clears a gap's place, if anyone does and nothing keeps the use from that.
pub(super) fn outsider(db: &dyn Db, function: FuncId, gap: &Gap) -> Option<Outsider> {
    let [Step::Name(name)] = gap.path.steps[..] else { return None };
    let is_after_wait =
        matches!(gap.kind, GapKind::Suspension | GapKind::Callback(Trigger::Later | Trigger::Cancellable));
    match gap.path.root {
        Root::Parameter(0) if name == CURRENT_TARGET && is_after_wait && takes_event(db, function) => {
            Some(Outsider::Dispatch)
        }
        Root::Variable(variable, _) if name == REF_CURRENT && !gap.retests.any => {
            let leans = gap.guard.is_some_and(|it| it.kind == GuardKind::Test)
                || gap.usage.trust.is_asserted && gap.kind == GapKind::Suspension;
            let is_attached = unit_ops(db, variable.owner.unit(db)).tables.attached.contains(&variable);
            let fits = match gap.kind {
                GapKind::Callback(Trigger::Cleanup) => is_attached,
                GapKind::Callback(Trigger::Later) => leans && is_attached && is_timer(db, function, gap),
                GapKind::Suspension => leans && (is_attached || is_only_handed_out(db, variable)),
                _ => false,
            };
            (fits && Resolver::new(db).term(&Term::Variable(variable)) == Known::Ref).then_some(Outsider::Unmount)
        }
        Root::Variable(variable, _) if name == REF_VALUE && !gap.retests.any && is_template_ref(db, variable) => {
            let callback = gap.usage.witness.inner.map(|(task, _)| task.function(db));
            let is_gone = match gap.kind {
                GapKind::Callback(Trigger::Listener(_)) => unmounting(db, callback?) == Some(Unmounting::After),
                _ => is_after_wait && unmounting(db, function).is_some(),
            };
            is_gone.then_some(Outsider::Unmount)
        }
        _ => None,
    }
}

fn is_template_ref(db: &dyn Db, variable: Variable) -> bool {
    let component = &strait_hir::unit(db, variable.owner.unit(db)).links.component;
    variable.ordinal == 0 && component.as_ref().is_some_and(|it| it.element_refs.contains(&variable.name))
}

/// When a function runs, if it is the callback of a hook at its component's end.
fn unmounting(db: &dyn Db, function: FuncId) -> Option<Unmounting> {
    let HeldBy::Call(hook) = &links(db, function).as_ref()?.body.held_by else { return None };
    let Known::Library { module, name, .. } = Resolver::new(db).term(hook) else { return None };
    unmounting_at(module, name)
}

/// An effect runs later too, but only while its component is there.
fn is_timer(db: &dyn Db, function: FuncId, gap: &Gap) -> bool {
    links(db, function)
        .as_ref()
        .is_some_and(|it| it.target(gap.at) != Some(crate::callees::Target::Model(Model::RunsEffect)))
}

fn takes_event(db: &dyn Db, function: FuncId) -> bool {
    let Some(links) = links(db, function) else { return false };
    let declared = links.body.parameters.first().map(|it| Resolver::new(db).term(&it.declared));
    let is_event_method =
        |op: &Op| matches!(op, Op::Load { key: Key::Name(name), .. } if EVENT_METHODS.contains(&name.as_str()));
    links.context == Some(Model::Listens)
        || matches!(links.body.held_by, HeldBy::Attribute(name) if event_of_handler(&name).is_some())
        || matches!(declared, Some(Known::Foreign { module, class }) if is_event(module, class))
        || links.body.ops.iter().any(is_event_method)
}

/// Whether nothing in sight can fill a ref, which its hook returns: then it is for an element.
fn is_only_handed_out(db: &dyn Db, variable: Variable) -> bool {
    let body_of = |function| links(db, function).as_ref().map(|links| &*links.body);
    let is_it = |body: &Body, temp: Temp| matches!(body.ops[temp.index()], Op::Read(slot) if body.locals[slot.index()].variable == variable);
    let is_written = |&(function, at): &(FuncId, Temp)| {
        body_of(function)
            .is_some_and(|body| matches!(body.ops[at.index()], Op::Store { object, .. } if is_it(body, object)))
    };
    let is_argument = |body: &Body| {
        body.ops.iter().any(|op| matches!(op, Op::Call(call) if call.arguments.iter().any(|&it| is_it(body, it))))
    };
    !body_of(variable.owner).is_some_and(is_argument)
        && !writers_in(db, variable.owner.file(db), REF_CURRENT.into()).iter().any(is_written)
}
