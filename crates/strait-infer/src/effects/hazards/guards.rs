//! The nodes that look at a value again, so that what came before them no longer counts.
//!
//! They go by the form of a test, since plain JavaScript gives most fields no type to narrow.

use strait_db::Db;
use strait_flow::{Cuts, FlowId, FlowKind, Reach, Test};
use strait_hir::{BinaryOp, Chain, Expr, ExprId, Literal, LogicalOp, Name, StmtKind, UnaryOp, UnitId};
use strait_solver::with_stack;

use crate::effects::conduct::{self, Conduct};
use crate::effects::sight::{Names, names_of};
use crate::effects::{Effects, Routine};

type IsSubject<'a> = &'a dyn Fn(ExprId) -> bool;

impl Effects<'_, '_> {
    /// Whether the flow gets past a node only if a value is present.
    pub(crate) fn finds_present(&self, node: FlowId, is_subject: IsSubject) -> bool {
        match *self.graph().kind(node) {
            FlowKind::Condition { expr, test: Test::NonNullish } => self.goes_through(expr, is_subject),
            FlowKind::Condition { expr, test: test @ (Test::Truthy | Test::Falsy) } => {
                self.proves_present(expr, test == Test::Truthy, is_subject)
            }
            FlowKind::Case { switch, first, end }
                if let StmtKind::Switch { subject, ref cases } = self.unit[switch].kind =>
            {
                let is_value =
                    |case: &strait_hir::SwitchCase| case.test.is_some_and(|it| !self.is_null_or_undefined(it));
                first < end
                    && cases[first as usize..end as usize].iter().all(is_value)
                    && self.goes_through(subject, is_subject)
            }
            FlowKind::Call { expr, is_statement: true } if let Expr::Call(call) = &self.unit[expr] => {
                let is_about = |&argument: &ExprId| self.proves_present(argument, true, is_subject);
                call.args.first().is_some_and(is_about) && self.is_assertion(expr)
            }
            _ => false,
        }
    }

    fn is_assertion(&self, call: ExprId) -> bool {
        let solver = self.solver();
        let signatures = solver.signatures(self.usable(self.operand_type(call)), strait_solver::CallKind::Call);
        signatures.iter().any(|&signature| solver.predicate(signature).is_some_and(|predicate| predicate.asserts))
    }

    /// Whether an expression is the subject, or an optional chain that ends early without it.
    fn goes_through(&self, mut expr: ExprId, is_subject: IsSubject) -> bool {
        while !is_subject(self.bare(self.value_operand(expr))) {
            let Some((operand, _)) = self.link_operand(expr).filter(|link| link.1 != Chain::None) else { return false };
            expr = operand;
        }
        true
    }

    fn proves_present(&self, test: ExprId, sense: bool, is_subject: IsSubject) -> bool {
        let inner = |test, sense| with_stack(|| self.proves_present(test, sense, is_subject));
        let through = |expr| self.goes_through(expr, is_subject);
        let compared = |own: ExprId, other: ExprId, is_equal: bool| match (&self.unit[own], &self.unit[other]) {
            (&Expr::Unary { op: UnaryOp::Typeof, operand }, Expr::Literal(Literal::String(tag))) => {
                is_equal != (*tag == "undefined") && through(operand)
            }
            _ => is_equal != self.is_null_or_undefined(other) && through(own),
        };
        match self.unit[test] {
            Expr::Unary { op: UnaryOp::Not, operand } => inner(operand, !sense),
            Expr::Logical { op: op @ (LogicalOp::And | LogicalOp::Or), left, right } => {
                sense == (op == LogicalOp::And) && (inner(left, sense) || inner(right, sense))
            }
            Expr::Binary { op, left, right } => match op {
                BinaryOp::StrictEqual | BinaryOp::LooseEqual => {
                    compared(left, right, sense) || compared(right, left, sense)
                }
                BinaryOp::StrictNotEqual | BinaryOp::LooseNotEqual => {
                    compared(left, right, !sense) || compared(right, left, !sense)
                }
                BinaryOp::Instanceof => sense && through(left),
                BinaryOp::Greater | BinaryOp::GreaterOrEqual => sense && self.is_chained(left) && through(left),
                _ => false,
            },
            // As in `isOpen(socket)` and `!isNil(socket)`.
            Expr::Call(ref call) if call.args.first().is_some_and(|&argument| is_subject(self.bare(argument))) => {
                self.is_predicate(test) || self.called_name(call) == "Boolean" && sense
            }
            _ => sense && through(test),
        }
    }

    fn is_predicate(&self, call: ExprId) -> bool {
        let solver = self.solver();
        let signatures = solver.signatures(self.usable(self.operand_type(call)), strait_solver::CallKind::Call);
        signatures.iter().any(|&signature| solver.predicate(signature).is_some())
    }

    /// Whether a test, or the initialiser of a variable, mentions a value.
    pub(super) fn looks_at(&self, node: FlowId, is_subject: IsSubject) -> bool {
        let looked = match *self.graph().kind(node) {
            FlowKind::Call { expr, is_statement: true } => {
                return self.has_part(expr, &mut |part| is_subject(part)) && self.is_assertion(expr);
            }
            FlowKind::Assign(target @ strait_flow::Target::Pat(_)) => self.assigned_expr(target).filter(|&value| {
                self.has_part(
                    value,
                    &mut |part| matches!(self.member_access(part), Some((_, name)) if name == "length"),
                )
            }),
            _ => self.tested_at(node),
        };
        looked.is_some_and(|expr| self.has_part(expr, &mut |part| is_subject(part)))
    }

    /// Whether a node would notice that a writer has run at `since`, by what else that changes, or is a dead end.
    pub(super) fn notices(&self, node: FlowId, since: FlowId, writer: &[&Names]) -> bool {
        let tells = |name: &Name| {
            conduct::of(*name) == Some(Conduct::TellsCancellation) || writer.iter().any(|it| it.written.contains(name))
        };
        if let Some(test) = self.tested_at(node) {
            return self.names_read_by(test, since).iter().any(tells);
        }
        let FlowKind::Call { expr, is_statement: true } = *self.graph().kind(node) else { return false };
        let Some(call) = self.call_at(node) else { return false };
        let is_own = self.receiver_of(call).is_none_or(|receiver| self.unit[receiver] == Expr::This);
        let checks = |body: Routine| may_throw(self.db, body.unit) && names_of(self.db, body).tested.iter().any(tells);
        conduct::of(self.called_name(call)) == Some(Conduct::TellsCancellation)
            || self.checker.reach_past(node) != Reach::Reachable
            || self.asserted_condition(expr).is_some_and(|test| self.names_read_by(test, since).iter().any(tells))
            || is_own && self.callees_of(call.callee).bodies.into_iter().any(checks)
    }

    /// Whether every route to a node tests a flag and then sets it, which keeps a second run of its function out.
    pub(super) fn is_locked(&self, node: FlowId, subject: ExprId) -> bool {
        const MOST_NODES: usize = 128;
        let graph = self.graph();
        graph.dominators(node).take(MOST_NODES).any(|write| {
            let flag = self.written_at(write).filter(|it| !self.is_declared_at(it.0, write)).map(|it| self.bare(it.0));
            let flag = flag.and_then(|it| graph.paths.of(it)).filter(|&it| Some(it) != graph.paths.of(subject));
            flag.is_some_and(|flag| self.branches_to(write).any(|it| graph.tests(flag).binary_search(&it.0).is_ok()))
        })
    }
}

#[salsa::tracked(returns(copy))]
fn may_throw(db: &dyn Db, id: UnitId) -> bool {
    let unit = strait_hir::unit(db, id);
    unit.stmts.values().any(|stmt| matches!(stmt.kind, StmtKind::Throw(_))) || unit.stmts.len() <= 3
}
