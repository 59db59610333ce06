//! Whether an expression is read or written.

use strait_hir::{AssignOp, Expr, ExprId, ForTarget, Key, Node, StmtKind, Unit};

use crate::checker::Checker;

/// What is done with a variable or property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    Read,
    Write,
    /// Read and then written, as by `+=`, `++` or `??=`.
    Update,
}

pub(crate) fn usage_in(unit: &Unit, mut expr: ExprId) -> Usage {
    loop {
        expr = match unit.parent(expr.into()) {
            Some(Node::Expr(parent)) => match unit[parent] {
                Expr::Assign { op, target, .. } if target == expr => {
                    return if op == AssignOp::Plain { Usage::Write } else { Usage::Update };
                }
                Expr::Update(..) => return Usage::Update,
                Expr::Array(_) | Expr::Spread(_) | Expr::NonNull { .. } => parent,
                _ => return Usage::Read,
            },
            Some(Node::Member(member))
                if unit[member].key != Key::Computed(expr)
                    && let Some(Node::Expr(object)) = unit.parent(member.into()) =>
            {
                object
            }
            Some(Node::Stmt(stmt))
                if let StmtKind::ForEach { target, .. } = unit[stmt].kind
                    && target == ForTarget::Expr(expr) =>
            {
                return Usage::Write;
            }
            _ => return Usage::Read,
        }
    }
}

impl Checker<'_> {
    pub(in crate::checker) fn usage(&self, expr: ExprId) -> Usage {
        usage_in(self.unit, expr)
    }
}
