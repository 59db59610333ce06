//! Ways up a long chain such as `a.then(…).then(…)` or `a ? b : c ? d : e` that do not visit each link.

use strait_db::Db;
use strait_hir::{Expr, ExprId, Node, Unit, UnitId, unit};

use crate::checker::Checker;

/// A shorter way up is walked sooner than a table is made.
const MOST_WALKED: usize = 24;

/// Which expressions make a chain with the one that holds them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Links {
    Operands,
    /// The branches of `?:`.
    Branches,
}

impl Links {
    fn next(self, unit: &Unit, expr: ExprId) -> Option<ExprId> {
        let Node::Expr(parent) = unit.parent(expr.into())? else { return None };
        let is_branch = matches!(unit[parent], Expr::Conditional { test, .. } if test != expr);
        (self == Links::Operands || is_branch).then_some(parent)
    }
}

impl Checker<'_> {
    /// The ancestors that are no expressions, each with its child on the way.
    pub(super) fn holders(&self, node: Node) -> impl Iterator<Item = (Node, Node)> {
        let up = |node| {
            let inner = if let Node::Expr(expr) = node { self.top_of(expr, Links::Operands).into() } else { node };
            Some((self.parent(inner)?, inner))
        };
        std::iter::successors(up(node), move |&(holder, _)| up(holder)).filter(|it| !matches!(it.0, Node::Expr(_)))
    }

    /// The whole of the `?:` that an expression is a branch of, however deep. For any other, itself.
    pub(super) fn outermost_conditional(&self, expr: ExprId) -> ExprId {
        self.top_of(expr, Links::Branches)
    }

    /// Whether an expression is a `?:` in the last branch of another. Its type is worked out only if it is asked for.
    pub(super) fn continues_conditional(&self, expr: ExprId) -> bool {
        matches!(self.unit[expr], Expr::Conditional { .. })
            && matches!(self.parent(expr), Some(Node::Expr(parent))
                if matches!(self.unit[parent], Expr::Conditional { otherwise, .. } if otherwise == expr))
    }

    /// The values that a chain of `?:` picks from.
    pub(super) fn alternatives(&self, chain: ExprId) -> impl Iterator<Item = ExprId> {
        let parts = |expr| match self.unit[expr] {
            Expr::Conditional { then, otherwise, .. } => (then, Some(otherwise)),
            _ => (expr, None),
        };
        std::iter::successors(Some(parts(chain)), move |it| it.1.map(parts)).map(|it| it.0)
    }

    fn top_of(&self, expr: ExprId, links: Links) -> ExprId {
        let mut top = expr;
        for _ in 0..MOST_WALKED {
            let Some(next) = links.next(self.unit, top) else { return top };
            top = next;
        }
        tops(self.db, self.id, links)[position(top)]
    }
}

/// The top of each expression's chain.
#[salsa::tracked(returns(deref))]
fn tops(db: &dyn Db, id: UnitId, links: Links) -> Vec<ExprId> {
    let unit = unit(db, id);
    let mut tops: Vec<ExprId> = unit.exprs.iter().map(|entry| entry.0).collect();
    // An expression comes after its operands.
    for (expr, _) in unit.exprs.iter().rev() {
        if let Some(next) = links.next(unit, expr) {
            tops[position(expr)] = tops[position(next)];
        }
    }
    tops
}

fn position(expr: ExprId) -> usize {
    expr.into_raw().into_u32() as usize
}
