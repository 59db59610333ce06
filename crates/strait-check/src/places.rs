//! The places in the code that flow nodes stand for.

use strait_flow::{FlowGraph, FlowId, FlowKind, Target};
use strait_hir::{Anchor, Node, StmtKind, Unit};

pub(crate) fn anchor_of_flow(unit: &Unit, graph: &FlowGraph, node: FlowId) -> Option<Anchor> {
    Some(match *graph.kind(node) {
        FlowKind::Assign(Target::Expr(target)) => Anchor::Whole(
            unit.parent(target.into()).filter(|parent| matches!(parent, Node::Expr(_))).unwrap_or(target.into()),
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
pub(crate) fn anchor_of_meeting(unit: &Unit, graph: &FlowGraph, node: FlowId) -> Option<Anchor> {
    let start = if matches!(graph.kind(node), FlowKind::Loop { .. }) { node } else { graph.dominator(node) };
    let mut inside = graph.ids().skip(u32::from(start.into_raw()) as usize + 1);
    let inner = match inside.find_map(|inside| anchor_of_flow(unit, graph, inside))? {
        Anchor::Whole(inner) | Anchor::Name(inner) => inner,
        Anchor::Case(switch, _) => switch.into(),
    };
    let branches = |node: &Node| matches!(*node, Node::Stmt(stmt) if !matches!(unit[stmt].kind, StmtKind::Expr(_) | StmtKind::Block(_) | StmtKind::Variables(_)));
    Some(Anchor::Name(std::iter::successors(Some(inner), |&node| unit.parent(node)).find(branches).unwrap_or(inner)))
}
