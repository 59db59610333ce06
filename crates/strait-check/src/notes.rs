//! The notes of a diagnostic: where a narrowing was made, and where it was lost.

use strait_flow::{Assignment, Container, Demotion, FlowId, FlowKind, Target};
use strait_hir::{Anchor, Expr, ExprId};
use strait_infer::{Interference, TypedBody, Visibility, flow_graph};
use strait_solver::Type;

use crate::Note;
use crate::explain::Trace;
use crate::places::anchor_of_flow;

fn trace_of<'b, 'db>(body: &'b TypedBody<'db>, read: ExprId) -> Option<Trace<'b, 'db>> {
    Some(Trace { body, history: body.history(read)? })
}

/// Where the type of a read was last narrowed.
pub(crate) fn on_narrowing(body: &TypedBody, read: ExprId) -> Vec<Note> {
    let note = || {
        let trace = trace_of(body, read)?;
        let history = &trace.history;
        let node = trace.last_narrowing(history.at).filter(|_| history.model(history.at).ty != history.declared())?;
        trace.note(node, &format!("narrowed to `{}` here", body.solver().display(history.model(node).ty)))
    };
    note().into_iter().collect()
}

/// Why a read is wider than a test before it had made it.
pub(crate) fn on_lost_narrowing(body: &TypedBody, read: ExprId) -> Vec<Note> {
    if !matches!(body.unit()[read], Expr::Ident(_) | Expr::Property { .. } | Expr::Element { .. }) {
        return Vec::new();
    }
    let by_demotion = trace_of(body, read).and_then(|trace| trace.lost_to_effects().or_else(|| trace.lost_at_write()));
    by_demotion.or_else(|| lost_to_getter(body, read)).or_else(|| lost_at_closure(body, read)).unwrap_or_default()
}

/// The branch by which a read is reached with nothing assigned.
pub(crate) fn on_unassigned(body: &TypedBody, read: ExprId) -> Vec<Note> {
    let Some(trace) = trace_of(body, read) else { return Vec::new() };
    let skipping = trace.skipping_branch().map(|anchor| (body.id(), anchor, "this path skips the assignment"));
    let declaration = || body.definitions(read.into()).first().map(|it| (it.0, it.1, "declared here with no value"));
    let note = skipping.or_else(declaration).map(|(unit, anchor, text)| Note { unit, anchor, text: text.into() });
    note.into_iter().collect()
}

fn lost_to_getter(body: &TypedBody, read: ExprId) -> Option<Vec<Note>> {
    let trace = Trace { body, history: body.plain_history(read).filter(|_| !body.is_steady(read))? };
    let guard = trace.last_narrowing(trace.history.at)?;
    let &(unit, anchor) = body.definitions(read.into()).first()?;
    let text = "but this getter has effects, so a second read may give something else; copy it to a const".into();
    Some(vec![trace.note_on_guard(guard)?, Note { unit, anchor, text }])
}

pub(crate) fn lost_at_closure(body: &TypedBody, read: ExprId) -> Option<Vec<Note>> {
    let (graph, outside) = (body.graph(), Trace { body, history: body.plain_history(read)? });
    let at = outside.history.at;
    let start = match trace_of(body, read) {
        Some(own) => own.origins(at).into_iter().find(|&node| own.history.begins_afresh(node))?,
        None => graph.start(at),
    };
    let FlowKind::Start { container: Container::Function(closure), outer: Some(outer) } = *graph.kind(start) else {
        return None;
    };
    let is_narrowed = outside.history.model(outer).ty != outside.history.declared();
    let guard = outside.last_narrowing(outer).filter(|_| is_narrowed)?;
    let (anchor, text) = match outside.history.model(start).write_capture.map(|write| graph.kind(write)) {
        Some(&FlowKind::Assign(Target::Expr(write))) => (
            Anchor::Whole(write.into()),
            "not kept inside this callback, because the variable is assigned here; copy it to a const",
        ),
        _ if body.is_closure(closure) => (
            Anchor::Name(closure.into()),
            "not kept inside this callback, because it may change before the call; copy it to a const",
        ),
        _ => (
            Anchor::Name(closure.into()),
            "not kept inside this function, because it can be called from anywhere; use an arrow function",
        ),
    };
    Some(vec![outside.note(guard, "checked here")?, Note { unit: body.id(), anchor, text: text.into() }])
}

impl Trace<'_, '_> {
    fn note(&self, node: FlowId, text: &str) -> Option<Note> {
        Some(Note { unit: self.body.id(), anchor: self.anchor(node)?, text: text.into() })
    }

    fn note_on_guard(&self, guard: FlowId) -> Option<Note> {
        let is_write = matches!(self.body.graph().kind(guard), FlowKind::Assign(_));
        self.note(guard, if is_write { "assigned here" } else { "checked here" })
    }

    /// The guards that a node may have undone, each with the type that the path had: the one just before the node,
    /// and then the one before each loop that leads from it back to the read.
    fn guards_before(&self, node: FlowId) -> impl Iterator<Item = (FlowId, Type)> {
        let graph = self.body.graph();
        let heads = graph.loops_around(node).filter(move |&head| head <= self.history.at && self.history.at < node);
        let places = std::iter::once(node).chain(heads).map(|place| graph.dominator(place));
        places.filter_map(|before| Some((self.last_narrowing(before)?, self.history.model(before).ty)))
    }

    fn lost_at_write(&self) -> Option<Vec<Note>> {
        let (solver, history) = (self.body.solver(), &self.history);
        let mut writes = self.demotions().filter(|it| matches!(it, Demotion::Write(_))).map(Demotion::node);
        writes.find_map(|write| {
            let breaks = |node, narrowed| !solver.is_assignable(history.model(node).ty, narrowed);
            let (guard, _) = self.guards_before(write).find(|it| breaks(history.at, it.1) && breaks(write, it.1))?;
            let text = if write > history.at {
                "but the write here undid it, in an earlier round of the loop"
            } else {
                "but the write here undid it"
            };
            Some(vec![self.note_on_guard(guard)?, self.note(write, text)?])
        })
    }

    /// The guard, the call or suspension after it, and the write behind that.
    fn lost_to_effects(&self) -> Option<Vec<Note>> {
        let mut nodes = self.demotions().filter(|it| matches!(it, Demotion::Effect(_))).map(Demotion::node);
        nodes.find_map(|node| {
            let undone = |(guard, narrowed)| Some((guard, self.history.interference(node, narrowed)?));
            let (guard, interference) = self.guards_before(node).find_map(undone)?;
            Some([self.note_on_guard(guard)?].into_iter().chain(self.notes_on(node, interference)?).collect())
        })
    }

    fn notes_on(&self, node: FlowId, Interference { write, visibility }: Interference) -> Option<Vec<Note>> {
        let text = match (self.body.graph().kind(node), write, visibility) {
            (FlowKind::Suspend(_), ..) => "but other code may run while this waits",
            (FlowKind::Call { .. }, None, Visibility::Unseen) => {
                "but this call is handed the object, and its body is not in sight"
            }
            (FlowKind::Call { .. }, None, Visibility::InSight) => "but this call changes the object",
            (FlowKind::Assign(_), None, _) => "but this may write to the same object",
            _ => "but this call may undo it",
        };
        let behind = write.and_then(|(unit, write)| {
            let text = match visibility {
                Visibility::Unseen => "it hands the object on here, to code that is not in sight",
                Visibility::InSight => "by the write here",
            };
            let db = self.body.db();
            let anchor = anchor_of_flow(strait_hir::unit(db, unit), flow_graph(db, unit), write)?;
            Some(Note { unit, anchor, text: text.into() })
        });
        Some([self.note(node, text)?].into_iter().chain(behind).collect())
    }

    fn skipping_branch(&self) -> Option<Anchor> {
        let (graph, history) = (self.body.graph(), &self.history);
        let is = |node, state| history.model(node).assignment == state;
        self.origins(history.at).into_iter().rev().filter(|&node| is(node, Assignment::Maybe)).find_map(|join| {
            let route = graph.predecessors(join).into_iter().find(|&route| is(route, Assignment::Unassigned))?;
            let on_route = std::iter::successors(Some(route), |&node| Some(graph.dominator(node)))
                .take_while(|&node| node > graph.dominator(join));
            let is_branch =
                |&node: &FlowId| matches!(graph.kind(node), FlowKind::Condition { .. } | FlowKind::Case { .. });
            on_route.filter(is_branch).last().and_then(|branch| self.anchor(branch)).or_else(|| self.meeting(join))
        })
    }
}
