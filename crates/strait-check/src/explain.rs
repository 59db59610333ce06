//! How a read got its type, found by following its model back through the flow.

use std::collections::{BTreeSet, VecDeque};

use strait_flow::{Demotion, FlowId, FlowKind, Target, Test};
use strait_hir::{Anchor, ExprId, UnitId};
use strait_infer::{History, TypedBody};
use strait_solver::Type;

use crate::notes;
use crate::places::{anchor_of_flow, anchor_of_meeting};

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

/// Empty for an expression that reads no variable or property.
pub fn explain(body: &TypedBody, read: ExprId) -> Vec<Step> {
    let Some(declared) = body.declared_type(read) else { return Vec::new() };
    let step = |kind, (unit, anchor), text| Step { kind, unit, anchor, ty: declared, text };
    let home = body.definitions(read.into()).first().copied().unwrap_or((body.id(), Anchor::Whole(read.into())));
    let mut steps = vec![step(StepKind::Declaration, home, "declared here".into())];
    let closure = notes::lost_at_closure(body, read).into_iter().flatten();
    steps.extend(closure.map(|note| step(StepKind::Closure, (note.unit, note.anchor), note.text)));
    steps.extend(body.history(read).map(|history| Trace { body, history }.steps()).into_iter().flatten());
    steps
}

/// The way back from one read.
pub(crate) struct Trace<'b, 'db> {
    pub body: &'b TypedBody<'db>,
    pub history: History<'b, 'db>,
}

impl Trace<'_, '_> {
    /// The nodes that the model at `node` comes from, in order.
    pub(crate) fn origins(&self, node: FlowId) -> BTreeSet<FlowId> {
        let mut pending = VecDeque::from([self.history.nearest(node)]);
        let mut found = BTreeSet::new();
        while let Some(node) = pending.pop_front().filter(|_| found.len() < MOST_NODES) {
            if found.insert(node) && !self.history.resets(node) {
                pending.extend(self.history.sources(node));
            }
        }
        found
    }

    /// The demotions on the routes to the read, the latest first, and then the one that a loop has carried round.
    pub(crate) fn demotions(&self) -> impl Iterator<Item = Demotion> {
        let own = |node| self.history.model(node).demotion.filter(|demotion| demotion.node() == node);
        let on_routes = self.origins(self.history.at).into_iter().rev().filter_map(own);
        on_routes.chain(self.history.model(self.history.at).demotion)
    }

    /// The last guard or write at or above `node` that narrowed the path.
    pub(crate) fn last_narrowing(&self, node: FlowId) -> Option<FlowId> {
        let narrows = |&node: &FlowId| {
            self.anchor(node).is_some()
                && self.history.model(node).ty != self.history.declared()
                && self.changes_type(node)
                && !self.is_widened_at(node)
        };
        self.origins(node).into_iter().rev().filter(|&origin| origin <= node).find(narrows)
    }

    pub(crate) fn anchor(&self, node: FlowId) -> Option<Anchor> {
        anchor_of_flow(self.body.unit(), self.body.graph(), node)
    }

    pub(crate) fn meeting(&self, node: FlowId) -> Option<Anchor> {
        anchor_of_meeting(self.body.unit(), self.body.graph(), node)
    }

    fn changes_type(&self, node: FlowId) -> bool {
        let history = &self.history;
        history.sources(node).iter().any(|&source| history.model(source).ty != history.model(node).ty)
    }

    fn is_widened_at(&self, node: FlowId) -> bool {
        self.history.model(node).demotion == Some(Demotion::Effect(node))
    }

    /// A loop is followed by what demoted the path in an earlier round, which then is not listed again.
    fn steps(&self) -> Vec<Step> {
        let (mut steps, mut told) = (Vec::new(), Vec::new());
        for node in self.origins(self.history.at) {
            let Some((kind, text)) = self.describe(node).filter(|_| !told.contains(&node)) else { continue };
            steps.extend(self.step(node, kind, text));
            let cause = self.history.model(node).demotion.filter(|cause| kind == StepKind::Loop && cause.node() > node);
            if let Some(cause) = cause.filter(|cause| cause.node() > self.history.at && !told.contains(&cause.node())) {
                let (kind, text) = match (cause, self.body.graph().kind(cause.node())) {
                    (Demotion::Write(_), _) => (StepKind::Write, "this write may have run in an earlier round"),
                    (_, FlowKind::Assign(_)) => (StepKind::Write, "this may have written to it in an earlier round"),
                    _ => (StepKind::Call, "code that runs here may have changed it in an earlier round"),
                };
                steps.extend(self.step(cause.node(), kind, text.into()));
                told.push(cause.node());
            }
        }
        steps
    }

    fn step(&self, node: FlowId, kind: StepKind, text: String) -> Option<Step> {
        let anchor = self.anchor(node).or_else(|| self.meeting(node))?;
        Some(Step { kind, unit: self.body.id(), anchor, ty: self.history.type_at(node), text })
    }

    fn describe(&self, node: FlowId) -> Option<(StepKind, String)> {
        let (kind, text) = match *self.body.graph().kind(node) {
            FlowKind::Assign(Target::Pat(_)) => (StepKind::Write, "initialised here"),
            _ if self.history.assigns(node) => (StepKind::Write, "assigned here"),
            FlowKind::Assign(_) if self.history.resets(node) => (StepKind::Write, "this write undoes what was known"),
            _ if !self.changes_type(node) => return None,
            FlowKind::Condition { test: Test::Truthy, .. } => (StepKind::Guard, "this test passed"),
            FlowKind::Condition { test: Test::Falsy, .. } => (StepKind::Guard, "this test failed"),
            FlowKind::Condition { test: Test::Nullish, .. } => (StepKind::Guard, "this was null or undefined"),
            FlowKind::Condition { .. } => (StepKind::Guard, "this was neither null nor undefined"),
            FlowKind::Case { first, end, .. } if first < end => (StepKind::Guard, "this case was entered"),
            FlowKind::Case { .. } => (StepKind::Guard, "no case of this `switch` matched"),
            FlowKind::Enumerate(_) => (StepKind::Guard, "this loop was entered"),
            FlowKind::Assign(_) if self.is_widened_at(node) => (StepKind::Write, "this may write to the same object"),
            _ if self.is_widened_at(node) => (StepKind::Call, "code that runs here may change it"),
            FlowKind::Call { .. } => (StepKind::Call, "this call returned"),
            FlowKind::Assign(_) => (StepKind::Write, "an element is added here"),
            FlowKind::Join { .. } => {
                return Some((StepKind::Join, format!("{} paths join after this", self.history.sources(node).len())));
            }
            FlowKind::Loop { .. } => (StepKind::Loop, "this loop may have gone round already"),
            _ => return None,
        };
        Some((kind, text.into()))
    }
}
