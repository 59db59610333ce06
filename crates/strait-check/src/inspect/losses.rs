//! The notes of a diagnostic: where a narrowing was made, and where it was lost.

use strait_flow::{Assignment, Container, Domain, Entry, FlowId, FlowKind, Path};
use strait_hir::{Anchor, Expr, ExprId};
use strait_solver::Type;

use super::explain::History;
use crate::checker::Checker;
use crate::effects::{Place, Threat};
use crate::infer::Read;
use crate::narrow::Subject;
use crate::report::Note;

impl Checker<'_> {
    fn note(&self, anchor: Anchor, text: &str) -> Note {
        Note { unit: self.id, anchor, text: text.into() }
    }

    /// Where the type of a read was last narrowed.
    pub(crate) fn notes_on_narrowing(&self, expr: ExprId) -> Vec<Note> {
        let Some(Read { subject, at, .. }) = self.read_of(expr) else { return Vec::new() };
        let history = History { checker: self, subject };
        let narrowing = history.last_narrowing(at).filter(|_| history.model(at).ty != subject.declared);
        narrowing
            .and_then(|node| {
                Some(self.note(
                    self.anchor_of_flow(node)?,
                    &format!("narrowed to `{}` here", self.solver().display(history.model(node).ty)),
                ))
            })
            .into_iter()
            .collect()
    }

    /// Why a read is wider than a test before it had made it.
    pub(crate) fn notes_on_lost_narrowing(&self, expr: ExprId) -> Vec<Note> {
        let Some(at) = self
            .flow_at(expr)
            .filter(|_| matches!(self.unit[expr], Expr::Ident(_) | Expr::Property { .. } | Expr::Element { .. }))
        else {
            return Vec::new();
        };
        let by_effects =
            || self.is_deep().then(|| self.lost_to_effects(expr).or_else(|| self.lost_to_getter(expr, at))).flatten();
        by_effects().or_else(|| self.lost_at_write(expr)).or_else(|| self.lost_at_closure(expr, at)).unwrap_or_default()
    }

    fn note_on_guard(&self, guard: FlowId) -> Option<Note> {
        let text =
            if matches!(self.graph().kind(guard), FlowKind::Assign(_)) { "assigned here" } else { "checked here" };
        Some(self.note(self.anchor_of_flow(guard)?, text))
    }

    /// The guard, the call or suspension after it, and the write behind that.
    fn lost_to_effects(&self, expr: ExprId) -> Option<Vec<Note>> {
        let Read { subject, at, .. } = self.read_of(expr)?;
        let (history, exposure) = (History { checker: self, subject }, self.exposures.get(subject.exposure?));
        history.origins(at).into_iter().rev().filter(|&node| history.is_widened_at(node)).find_map(|node| {
            let before = self.graph().dominator(node);
            let mut threats = self.threats(&exposure, node);
            threats.retain(|threat| history.domain().widening(threat, history.model(before).ty).is_some());
            // A write in sight says the most. The rest of the order only keeps the choice the same in every run.
            let is_unseen = |threat: &Threat| threat.write.place == Place::Anything;
            let (store, held) = (self.solver().store, |threat: &Threat| threat.write.holder.ty().unwrap_or(Type::ANY));
            let threat = threats.iter().min_by(|one, other| {
                (is_unseen(one).cmp(&is_unseen(other)))
                    .then_with(|| store.compare(other.write.value, one.write.value))
                    .then_with(|| store.compare(held(one), held(other)))
            })?;
            let mut notes = vec![self.note_on_guard(history.last_narrowing(before)?)?];
            notes.extend(self.notes_on_threat(node, threat)?);
            Some(notes)
        })
    }

    fn notes_on_threat(&self, node: FlowId, threat: &Threat) -> Option<Vec<Note>> {
        let write = self.place_of_threat(threat).filter(|&write| write != (self.id, node));
        let is_unseen = threat.write.place == Place::Anything;
        let text = match (self.graph().kind(node), write) {
            (FlowKind::Suspend(_), _) => "but other code may run while this waits",
            (FlowKind::Call { .. }, None) if is_unseen => {
                "but this call is handed the object, and its body is not in sight"
            }
            (FlowKind::Call { .. }, None) => "but this call changes the object",
            (FlowKind::Assign(_), None) => "but this may write to the same object",
            _ => "but this call may undo it",
        };
        let behind = write.and_then(|(unit, write)| {
            let text = if is_unseen {
                "it hands the object on here, to code that is not in sight"
            } else {
                "by the write here"
            };
            Some(Note { unit, anchor: self.in_unit(unit, |checker| checker.anchor_of_flow(write))?, text: text.into() })
        });
        Some(std::iter::once(self.note(self.anchor_of_flow(node)?, text)).chain(behind).collect())
    }

    fn lost_to_getter(&self, expr: ExprId, at: FlowId) -> Option<Vec<Note>> {
        let Expr::Property { name, .. } = self.unit[expr] else { return None };
        let (declared, property) = self.declared_property(expr, name)?;
        let history = History { checker: self, subject: Subject::assigned(self.graph().paths.of(expr)?, declared) };
        let guard = history
            .last_narrowing(at)
            .filter(|_| property.is_some_and(|property| self.has_effectful_getter(&property)))?;
        let &(unit, anchor) = self.definitions(expr.into()).first()?;
        let text = "but this getter has effects, so a second read may give something else; copy it to a const".into();
        Some(vec![self.note_on_guard(guard)?, Note { unit, anchor, text }])
    }

    fn lost_at_write(&self, expr: ExprId) -> Option<Vec<Note>> {
        let (solver, Read { subject, at, .. }) = (self.solver(), self.read_of(expr)?);
        let history = History { checker: self, subject };
        let current = history.model(at).ty;
        history.origins(at).into_iter().rev().filter(|&node| history.resets(node)).find_map(|write| {
            let before = self.graph().dominator(write);
            let guard = history.last_narrowing(before).filter(|_| {
                !solver.is_assignable(current, history.model(before).ty)
                    && !solver.is_assignable(history.model(write).ty, history.model(before).ty)
            })?;
            Some(vec![
                self.note_on_guard(guard)?,
                self.note(self.anchor_of_flow(write)?, "but the write here undid it"),
            ])
        })
    }

    pub(super) fn lost_at_closure(&self, expr: ExprId, at: FlowId) -> Option<Vec<Note>> {
        let graph = self.graph();
        let (path, declared) = (graph.paths.of(expr)?, self.declared_type(expr)?);
        let own = self.read_of(expr).map(|read| History { checker: self, subject: read.subject });
        let is_fresh_start = |&node: &FlowId| {
            matches!(graph.kind(node), FlowKind::Start { .. })
                && own.as_ref().is_none_or(|own| matches!(own.domain().entry(node), Entry::Known(_)))
        };
        let start = own
            .as_ref()
            .map_or_else(|| Some(graph.start(at)), |own| own.origins(at).into_iter().find(is_fresh_start))?;
        let FlowKind::Start { container: Container::Function(closure), outer: Some(outer) } = *graph.kind(start) else {
            return None;
        };
        let outside = History { checker: self, subject: Subject::assigned(path, declared) };
        let guard = outside.last_narrowing(outer).filter(|_| outside.model(outer).ty != declared)?;
        let write = self
            .reassignments(path)
            .next_back()
            .filter(|_| self.is_closure(closure) && !matches!(graph.paths.get(path), Path::Member(..)));
        let why = match write {
            Some(write) => self.note(
                Anchor::Whole(write.into()),
                "not kept inside this callback, because the variable is assigned here; copy it to a const",
            ),
            None if self.is_closure(closure) => self.note(
                Anchor::Name(closure.into()),
                "not kept inside this callback, because it may change before the call; copy it to a const",
            ),
            None => self.note(
                Anchor::Name(closure.into()),
                "not kept inside this function, because it can be called from anywhere; use an arrow function",
            ),
        };
        Some(vec![self.note(self.anchor_of_flow(guard)?, "checked here"), why])
    }

    /// The branch by which a read is reached with nothing assigned.
    pub(crate) fn notes_on_unassigned(&self, expr: ExprId) -> Vec<Note> {
        let Some(Read { subject, at, .. }) = self.read_of(expr) else { return Vec::new() };
        let (graph, history) = (self.graph(), History { checker: self, subject });
        let skipping = history
            .origins(at)
            .into_iter()
            .rev()
            .filter(|&node| history.model(node).assignment == Assignment::Maybe)
            .find_map(|join| {
                let route = graph
                    .predecessors(join)
                    .into_iter()
                    .find(|&route| history.model(route).assignment == Assignment::Unassigned)?;
                let on_route = std::iter::successors(Some(route), |&node| Some(graph.dominator(node)))
                    .take_while(|&node| node > graph.dominator(join));
                let branch = on_route
                    .filter(|&node| matches!(graph.kind(node), FlowKind::Condition { .. } | FlowKind::Case { .. }))
                    .last();
                branch.and_then(|branch| self.anchor_of_flow(branch)).or_else(|| self.anchor_of_meeting(join))
            });
        let declaration = || {
            self.definitions(expr.into()).first().map(|&(unit, anchor)| Note {
                unit,
                anchor,
                text: "declared here with no value".into(),
            })
        };
        skipping
            .map(|anchor| self.note(anchor, "this path skips the assignment"))
            .or_else(declaration)
            .into_iter()
            .collect()
    }
}
