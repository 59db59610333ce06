//! When a function calls a callback that it is given.

use strait_db::Db;
use strait_flow::{Container, Path};
use strait_hir::{BinaryOp, Expr, ExprId, LogicalOp, Modifiers, Node, Pat, StmtKind, UnaryOp, Unit, unit};

use super::Routine;
use crate::flow_graph;

/// Ordered so that the greater of two uses stands for both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Timing {
    /// Only before the function returns.
    AtOnce,
    /// It is put somewhere, for later.
    Stored,
    Unknown,
}

#[salsa::tracked(returns(copy))]
pub(super) fn timing_of(db: &dyn Db, routine: Routine, position: usize) -> Timing {
    let (unit, graph) = (unit(db, routine.unit), flow_graph(db, routine.unit));
    let Container::Function(id) = routine.container else { return Timing::Stored };
    if u32::from(id.into_raw()) as usize >= unit.functions.len() {
        return Timing::Unknown;
    }
    let function = &unit[id];
    let param = function.params.get(position).map(|&param| &unit[param]);
    let is_plain = !function.uses_arguments && !function.modifiers.intersects(Modifiers::ASYNC | Modifiers::GENERATOR);
    let Some(param) = param.filter(|param| is_plain && !param.modifiers.contains(Modifiers::REST)) else {
        return Timing::Unknown;
    };
    let Pat::Name { binding, .. } = unit[param.pat] else { return Timing::Unknown };
    let path = graph.paths.find(Path::Local(binding));
    let uses = function.exprs.clone().map(|raw| ExprId::from_raw(raw.into()));
    let (mut is_called, mut is_stored) = (false, false);
    for expr in uses.filter(|&expr| matches!(unit[expr], Expr::Ident(_)) && graph.paths.of(expr) == path) {
        let is_own = graph.at_expr(expr).is_some_and(|at| graph.container(at) == routine.container);
        match use_of(unit, expr) {
            None => {}
            Some(Timing::AtOnce) if is_own => is_called = true,
            Some(Timing::Stored) if is_own => is_stored = true,
            Some(_) => return Timing::Unknown,
        }
    }
    match (is_called, is_stored) {
        (true, false) => Timing::AtOnce,
        (true, true) => Timing::Unknown,
        (false, _) => Timing::Stored,
    }
}

/// `None` if the value is only tested.
fn use_of(unit: &Unit, expr: ExprId) -> Option<Timing> {
    let parent = match unit.parent(expr.into()) {
        Some(Node::Expr(parent)) => parent,
        Some(Node::Stmt(stmt)) if matches!(unit[stmt].kind, StmtKind::If { .. }) => return None,
        _ => return Some(Timing::Unknown),
    };
    Some(match unit[parent] {
        Expr::Unary { op: UnaryOp::Not | UnaryOp::Typeof, .. } => return None,
        Expr::Binary { op, .. } if op != BinaryOp::Comma => return None,
        Expr::Logical { op: LogicalOp::And, left: test, .. } | Expr::Conditional { test, .. } if test == expr => {
            return None;
        }
        Expr::Call(ref call) if call.callee == expr => Timing::AtOnce,
        Expr::Call(ref call) if is_storing_method(unit, call.callee) => Timing::Stored,
        Expr::Assign { target, .. } if matches!(unit[target], Expr::Property { .. } | Expr::Element { .. }) => {
            Timing::Stored
        }
        _ => Timing::Unknown,
    })
}

fn is_storing_method(unit: &Unit, callee: ExprId) -> bool {
    matches!(unit[callee], Expr::Property { name, .. } if matches!(name.as_str(), "push" | "unshift" | "add" | "set"))
}
