//! Whether anything between two nodes may write to a path, and whether two expressions say the same.

use strait_flow::{FlowId, FlowKind, Next, PathId};
use strait_hir::{BindingId, Body, Expr, ExprId, FunctionRef, Name, Pat, UnaryOp};
use strait_solver::with_stack;

use crate::checker::Syntax;
use crate::effects::summary::{project_writes, summary};
use crate::effects::{Effects, Exposure, Place, Role, Write, unit_effects};

impl Effects<'_, '_> {
    /// Whether every route to `to` comes from `from`, with no node after that which passes a test.
    pub(super) fn is_clear_between(&self, from: FlowId, to: FlowId, disturbs: &dyn Fn(FlowId) -> bool) -> bool {
        let (graph, mut is_clear) = (self.graph(), true);
        let is_complete = graph.walk_back([to], &mut |node| {
            is_clear =
                is_clear && (node == from || !matches!(graph.kind(node), FlowKind::Start { .. }) && !disturbs(node));
            if node == from || !is_clear { Next::Stop } else { Next::Back }
        });
        is_complete && is_clear
    }

    pub(crate) fn is_unchanged(&self, path: PathId, from: FlowId, to: FlowId) -> bool {
        let disturbs = self.disturber_of(path);
        self.is_clear_between(from, to, &disturbs)
    }

    /// Tells whether a node may write to a path.
    pub(super) fn disturber_of(&self, path: PathId) -> impl Fn(FlowId) -> bool {
        let mut exposure = Exposure::default();
        self.graph().paths.first_use(path).into_iter().for_each(|read| self.expose(read, Role::Value, &mut exposure));
        move |node| {
            let written = match *self.graph().kind(node) {
                FlowKind::Assign(target) => self.written_path(target),
                FlowKind::Declare(pat) => self.written_path(strait_flow::Target::Pat(pat)),
                _ => None,
            };
            written.is_some_and(|written| self.rests_on(path, written))
                || !exposure.links.is_empty() && !self.threats(&exposure, node).is_empty()
        }
    }

    /// Whether a node may do a write that passes a test, to a property of any object.
    pub(super) fn may_write(&self, node: FlowId, name: Name, counts: &dyn Fn(Write) -> bool) -> bool {
        let (db, place) = (self.db, Place::Property(name));
        let among = |written: &crate::effects::summary::Written| {
            written.iter().any(|&(holder, value)| counts(Write { place, holder, value }))
        };
        if matches!(self.graph().kind(node), FlowKind::Suspend(_)) {
            return among(project_writes(db, place, ()));
        }
        unit_effects(db, self.id).steps.get(&node).is_some_and(|step| {
            step.writes.iter().any(|&write| write.place == place && counts(write))
                || step.runs_unknown && among(project_writes(db, place, ()))
                || step.callees.iter().map(|callee| summary(db, callee.unit, callee.container)).any(|summary| {
                    summary.writes.get(&place).is_some_and(among)
                        || (summary.is_unbounded || summary.runs_unknown) && among(project_writes(db, place, ()))
                })
        })
    }

    /// The same form over the same paths, with nothing in it that runs other code. Arrows may differ in the names of
    /// their parameters, and may call methods.
    pub(super) fn says_the_same(&self, left: ExprId, right: ExprId) -> bool {
        self.is_same(left, right, &[])
    }

    fn is_same(&self, left: ExprId, right: ExprId, params: &[(BindingId, BindingId)]) -> bool {
        let same = |left, right| with_stack(|| self.is_same(left, right, params));
        let unit = self.unit;
        match (&unit[left], &unit[right]) {
            (Expr::Ident(own), Expr::Ident(other)) => {
                own == other || own.binding.zip(other.binding).is_some_and(|pair| params.contains(&pair))
            }
            (Expr::This | Expr::Literal(_), _) => unit[left] == unit[right],
            (
                &Expr::Property { object, name, chain },
                &Expr::Property { object: other, name: same_name, chain: same_chain },
            ) => (name, chain) == (same_name, same_chain) && same(object, other),
            (&Expr::Element { object, index, .. }, &Expr::Element { object: other, index: at, .. }) => {
                same(object, other) && same(index, at)
            }
            (&Expr::Unary { op, operand }, &Expr::Unary { op: same_op, operand: other }) => {
                op == same_op && op != UnaryOp::Delete && same(operand, other)
            }
            (&Expr::Binary { op, left, right }, &Expr::Binary { op: same_op, left: first, right: second }) => {
                op == same_op && same(left, first) && same(right, second)
            }
            (&Expr::Logical { op, left, right }, &Expr::Logical { op: same_op, left: first, right: second }) => {
                op == same_op && same(left, first) && same(right, second)
            }
            (Expr::Call(own), Expr::Call(other)) if !params.is_empty() => {
                own.args.len() == other.args.len()
                    && same(own.callee, other.callee)
                    && own.args.iter().zip(&other.args).all(|(&own, &other)| same(own, other))
            }
            (&Expr::Function(FunctionRef::Inline(own)), &Expr::Function(FunctionRef::Inline(other))) => {
                let binding = |&param: &strait_hir::DeclaratorId| match unit[unit[param].pat] {
                    Pat::Name { binding, .. } => Some(binding),
                    _ => None,
                };
                let pairs =
                    unit[own].params.iter().zip(&unit[other].params).filter_map(|it| binding(it.0).zip(binding(it.1)));
                let params: Vec<_> = params.iter().copied().chain(pairs).collect();
                matches!((unit[own].body, unit[other].body), (Body::Expr(own), Body::Expr(other)) if self.is_same(own, other, &params))
            }
            _ => false,
        }
    }
}
