//! How a read got its type, found by following its model back through the flow.
//!
//! Nothing is recorded for this while types are worked out: the models are asked for again when someone wants to know.

use std::collections::BTreeSet;

use strait_flow::{Assignment, Container, Domain, Entry, FlowId, FlowKind, Path, Target, Test};
use strait_hir::{Anchor, Expr, ExprId, Node, UnitId};
use strait_solver::Type;

use crate::checker::Checker;
use crate::infer::Read;
use crate::narrow::{Model, Narrowing, Scope, Subject};
use crate::report::Note;

/// How many nodes an explanation looks at, nearest first.
const MOST_NODES: usize = 200;

/// One thing that happened to a read's type. Steps come in the order in which they run.
pub struct Step {
    pub kind: StepKind,
    pub unit: UnitId,
    pub anchor: Anchor,
    /// The type after the step.
    pub ty: Type,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    Declaration,
    Guard,
    Write,
    Join,
    Loop,
    Closure,
    Call,
}

/// The models of one subject, for walking back through.
struct History<'c, 'db> {
    checker: &'c Checker<'db>,
    subject: Subject,
}

impl<'db> History<'_, 'db> {
    fn domain(&self) -> Narrowing<'_, 'db> {
        Narrowing { checker: self.checker, subject: &self.subject }
    }

    fn model(&self, node: FlowId) -> Model {
        self.checker.model_at(&self.subject, node)
    }

    fn nearest(&self, node: FlowId) -> FlowId {
        self.checker.flow.nearest(self.checker.graph(), &self.domain(), &self.checker.track(&self.subject), node)
    }

    fn sources(&self, node: FlowId) -> Vec<FlowId> {
        self.checker.flow.sources(self.checker.graph(), &self.domain(), &self.checker.track(&self.subject), node)
    }

    /// Whether a node sets the model whatever it was before.
    fn resets(&self, node: FlowId) -> bool {
        let needs_before = std::cell::Cell::new(false);
        let is_step = matches!(
            self.checker.graph().kind(node),
            FlowKind::Assign(_) | FlowKind::Call { .. } | FlowKind::Suspend(_)
        );
        is_step && {
            self.domain().transfer(node, &|| {
                needs_before.set(true);
                self.model(self.checker.graph().dominator(node))
            });
            !needs_before.get()
        }
    }

    /// The nodes that the model at `node` comes from, in order.
    fn origins(&self, node: FlowId) -> BTreeSet<FlowId> {
        let mut pending = std::collections::VecDeque::from([self.nearest(node)]);
        let mut found = BTreeSet::new();
        while let Some(node) = pending.pop_front().filter(|_| found.len() < MOST_NODES) {
            if found.insert(node) && !self.resets(node) {
                pending.extend(self.sources(node));
            }
        }
        found
    }

    fn changes_type(&self, node: FlowId) -> bool {
        self.sources(node).iter().any(|&source| self.model(source).ty != self.model(node).ty)
    }

    /// The last guard or write at or above `node` that narrowed the subject.
    fn last_narrowing(&self, node: FlowId) -> Option<FlowId> {
        let narrows = |&node: &FlowId| {
            self.checker.anchor_of_flow(node).is_some()
                && self.model(node).ty != self.subject.declared
                && self.changes_type(node)
        };
        self.origins(node).into_iter().rev().filter(|&origin| origin <= node).find(narrows)
    }
}

impl Checker<'_> {
    pub(crate) fn anchor_of_flow(&self, node: FlowId) -> Option<Anchor> {
        Some(match *self.graph().kind(node) {
            FlowKind::Assign(Target::Expr(target)) => Anchor::Whole(
                self.parent(target).filter(|parent| matches!(parent, Node::Expr(_))).unwrap_or(target.into()),
            ),
            FlowKind::Assign(Target::Pat(pat)) | FlowKind::Declare(pat) => Anchor::Whole(pat.into()),
            FlowKind::Condition { expr, .. }
            | FlowKind::Call { expr, .. }
            | FlowKind::Enumerate(expr)
            | FlowKind::Suspend(expr) => Anchor::Whole(expr.into()),
            FlowKind::Case { switch, first, end } if first < end => Anchor::Case(switch, first),
            FlowKind::Case { switch, .. } => Anchor::Name(switch.into()),
            _ => return None,
        })
    }

    /// The statement or expression whose branches meet at a join, or that a loop is.
    fn anchor_of_meeting(&self, node: FlowId) -> Option<Anchor> {
        let graph = self.graph();
        let first_inside = graph.ids().skip(
            u32::from(
                if matches!(graph.kind(node), FlowKind::Loop { .. }) { node } else { graph.dominator(node) }.into_raw(),
            ) as usize
                + 1,
        );
        let (Anchor::Whole(inner) | Anchor::Name(inner)) = first_inside
            .filter_map(|inside| self.anchor_of_flow(inside))
            .map(|anchor| if let Anchor::Case(switch, _) = anchor { Anchor::Name(switch.into()) } else { anchor })
            .next()?
        else {
            return None;
        };
        let branches = |node: &Node| match node {
            Node::Stmt(stmt) => !matches!(
                self.unit[*stmt].kind,
                strait_hir::StmtKind::Expr(_) | strait_hir::StmtKind::Block(_) | strait_hir::StmtKind::Variables(_)
            ),
            _ => false,
        };
        Some(Anchor::Name(std::iter::once(inner).chain(self.ancestors(inner)).find(branches).unwrap_or(inner)))
    }

    pub(super) fn explain(&self, expr: ExprId) -> Vec<Step> {
        let Some(declared) = self.declared_type(expr).map(|declared| self.finish_auto(declared)) else {
            return Vec::new();
        };
        let (unit, anchor) =
            self.definitions(expr.into()).first().copied().unwrap_or((self.id, Anchor::Whole(expr.into())));
        let mut steps =
            vec![Step { kind: StepKind::Declaration, unit, anchor, ty: declared, text: "declared here".into() }];
        if let Some(Read { subject, at, .. }) = self.read_of(expr) {
            let history = History { checker: self, subject };
            steps.extend(history.origins(at).into_iter().filter_map(|node| self.step(&history, node)));
        }
        let closure = self.flow_at(expr).and_then(|at| self.lost_at_closure(expr, at));
        steps.splice(
            1..1,
            closure.into_iter().flatten().map(|note| Step {
                kind: StepKind::Closure,
                unit: note.unit,
                anchor: note.anchor,
                ty: declared,
                text: note.text,
            }),
        );
        steps
    }

    fn step(&self, history: &History, node: FlowId) -> Option<Step> {
        let (kind, text) = match *self.graph().kind(node) {
            FlowKind::Assign(Target::Pat(_)) => (StepKind::Write, "initialised here".into()),
            FlowKind::Assign(Target::Expr(target)) if self.is_subject(&history.subject, target) => {
                (StepKind::Write, "assigned here".into())
            }
            FlowKind::Assign(_) if history.resets(node) => (StepKind::Write, "this write undoes what was known".into()),
            _ if !history.changes_type(node) => return None,
            FlowKind::Condition { test, .. } => {
                let text = match test {
                    Test::Truthy => "this test passed",
                    Test::Falsy => "this test failed",
                    Test::Nullish => "this was null or undefined",
                    Test::NonNullish => "this was neither null nor undefined",
                };
                (StepKind::Guard, text.into())
            }
            FlowKind::Case { first, end, .. } => (
                StepKind::Guard,
                if first < end { "this case was entered" } else { "no case of this `switch` matched" }.into(),
            ),
            FlowKind::Enumerate(_) => (StepKind::Guard, "this loop was entered".into()),
            FlowKind::Call { .. } | FlowKind::Suspend(_) if history.resets(node) => {
                (StepKind::Call, "code that runs here may change it".into())
            }
            FlowKind::Call { .. } => (StepKind::Call, "this call returned".into()),
            FlowKind::Assign(_) => (StepKind::Write, "an element is added here".into()),
            FlowKind::Join { .. } => (StepKind::Join, format!("{} paths join after this", history.sources(node).len())),
            FlowKind::Loop { .. } => (StepKind::Loop, "this loop may have gone round already".into()),
            _ => return None,
        };
        let anchor = self.anchor_of_flow(node).or_else(|| self.anchor_of_meeting(node))?;
        Some(Step { kind, unit: self.id, anchor, ty: self.finish_auto(history.model(node).ty), text })
    }

    pub(super) fn promotions(&self, expr: ExprId) -> Vec<Type> {
        let Some(Read { subject, at, .. }) = self.read_of(expr) else { return Vec::new() };
        let history = History { checker: self, subject };
        let above = |&node: &FlowId| match self.graph().kind(node) {
            FlowKind::Start { .. } => history.sources(node).first().copied(),
            _ => (!history.resets(node)).then(|| history.nearest(self.graph().dominator(node))),
        };
        let mut chain: Vec<Type> = Vec::new();
        for ty in
            std::iter::successors(Some(history.nearest(at)), above).map(|node| self.finish_auto(history.model(node).ty))
        {
            let is_wider = chain.last().is_none_or(|&last| last != ty && self.solver().is_assignable(last, ty));
            chain.extend((is_wider && ty != subject.declared && ty != subject.initial).then_some(ty));
        }
        chain.reverse();
        chain
    }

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
        self.lost_at_write(expr).or_else(|| self.lost_at_closure(expr, at)).unwrap_or_default()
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
            let checked =
                if matches!(self.graph().kind(guard), FlowKind::Assign(_)) { "assigned here" } else { "checked here" };
            let mut notes = vec![self.note(self.anchor_of_flow(guard)?, checked)];
            notes.push(self.note(self.anchor_of_flow(write)?, "but the write here undid it"));
            Some(notes)
        })
    }

    fn lost_at_closure(&self, expr: ExprId, at: FlowId) -> Option<Vec<Note>> {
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
        let outside = History {
            checker: self,
            subject: Subject { path, declared, initial: declared, starts_assigned: true, scope: Scope::OwnFunction },
        };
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
