//! How a read got its type, found by following its model back through the flow.
//!
//! Nothing is recorded for this while types are worked out: the models are asked for again when someone wants to know.

use std::collections::BTreeSet;

use strait_flow::{Domain, FlowId, FlowKind, Target, Test};
use strait_hir::{Anchor, ExprId, Node, UnitId};
use strait_solver::Type;

use crate::checker::Checker;
use crate::infer::Read;
use crate::narrow::{Model, Narrowing, Subject};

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
pub(super) struct History<'c, 'db> {
    pub checker: &'c Checker<'db>,
    pub subject: Subject,
}

impl<'db> History<'_, 'db> {
    pub(super) fn domain(&self) -> Narrowing<'_, 'db> {
        Narrowing { checker: self.checker, subject: &self.subject }
    }

    pub(super) fn model(&self, node: FlowId) -> Model {
        self.checker.model_at(&self.subject, node)
    }

    pub(super) fn nearest(&self, node: FlowId) -> FlowId {
        self.checker.flow.nearest(self.checker.graph(), &self.domain(), &self.checker.track(&self.subject), node)
    }

    pub(super) fn sources(&self, node: FlowId) -> Vec<FlowId> {
        self.checker.flow.sources(self.checker.graph(), &self.domain(), &self.checker.track(&self.subject), node)
    }

    /// Whether a node sets the model whatever it was before.
    pub(super) fn resets(&self, node: FlowId) -> bool {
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
    pub(super) fn origins(&self, node: FlowId) -> BTreeSet<FlowId> {
        let mut pending = std::collections::VecDeque::from([self.nearest(node)]);
        let mut found = BTreeSet::new();
        while let Some(node) = pending.pop_front().filter(|_| found.len() < MOST_NODES) {
            if found.insert(node) && !self.resets(node) {
                pending.extend(self.sources(node));
            }
        }
        found
    }

    pub(super) fn changes_type(&self, node: FlowId) -> bool {
        self.sources(node).iter().any(|&source| self.model(source).ty != self.model(node).ty)
    }

    /// Whether what a node may write elsewhere makes the type wider.
    pub(super) fn is_widened_at(&self, node: FlowId) -> bool {
        let graph = self.checker.graph();
        let is_step = matches!(graph.kind(node), FlowKind::Assign(_) | FlowKind::Call { .. } | FlowKind::Suspend(_));
        is_step && self.subject.exposure.is_some() && !self.resets(node) && {
            let before = self.model(graph.dominator(node));
            self.domain().after_effects(node, before).ty != before.ty
        }
    }

    /// The last guard or write at or above `node` that narrowed the subject.
    pub(super) fn last_narrowing(&self, node: FlowId) -> Option<FlowId> {
        let narrows = |&node: &FlowId| {
            self.checker.anchor_of_flow(node).is_some()
                && self.model(node).ty != self.subject.declared
                && self.changes_type(node)
                && !self.is_widened_at(node)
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
    pub(super) fn anchor_of_meeting(&self, node: FlowId) -> Option<Anchor> {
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
            FlowKind::Assign(_) if history.is_widened_at(node) => {
                (StepKind::Write, "this may write to the same object".into())
            }
            FlowKind::Call { .. } | FlowKind::Suspend(_) if history.is_widened_at(node) => {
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
}
