//! Whether a cast is all that keeps a variable's type from resting on itself.
//!
//! ```ts
//! while (at) { const next = at.next as Link | null; at = next; }
//! ```
//!
//! strait solves such a loop. tsc gives up on `next` unless the cast spares it the look at `at`.

use rustc_hash::FxHashSet;
use strait_hir::{BinaryOp, Expr, ExprId, Name, Node, Pat, StmtKind, Unit};

pub(super) fn is_cut_by(unit: &Unit, cast: ExprId) -> bool {
    let around = || {
        let nodes = std::iter::successors(Some(Node::Expr(cast)), |&node| unit.parent(node));
        nodes.take_while(|node| !matches!(node, Node::Function(_)))
    };
    let is_loop = |node: &Node| {
        matches!(*node, Node::Stmt(it) if matches!(unit[it].kind,
            StmtKind::While { .. } | StmtKind::DoWhile { .. } | StmtKind::For { .. } | StmtKind::ForEach { .. }))
    };
    let Some(outermost) = around().filter(is_loop).last().filter(|_| matches!(unit[cast], Expr::Cast { .. })) else {
        return false;
    };
    // The cast's own variable, or what it is assigned to, which may in turn be read by one.
    let flows = Vec::from_iter(inside(unit, outermost).into_iter().flat_map(|node| flows_of(unit, node)));
    let Some(own) = around().find_map(|node| flows_of(unit, node).into_iter().next()) else { return false };
    let (mut needed, mut seen) = (Vec::from_iter(names_in(unit, cast.into())), FxHashSet::default());
    let mut passes_variable = own.is_inferred;
    while let Some(name) = needed.pop() {
        for flow in flows.iter().filter(|flow| flow.to.contains(&name) && seen.insert((flow.node, name))) {
            passes_variable |= flow.is_inferred;
            needed.extend(&flow.from);
        }
    }
    passes_variable && seen.iter().any(|&(node, _)| node == own.node)
}

/// The types of the names `to` are worked out from those of the names `from`.
struct Flow {
    node: Node,
    to: FxHashSet<Name>,
    from: FxHashSet<Name>,
    /// It is the declaration of a variable with no annotation.
    is_inferred: bool,
}

fn flows_of(unit: &Unit, node: Node) -> Vec<Flow> {
    let flow = |to: Node, from: ExprId, is_inferred| Flow {
        node,
        to: names_in(unit, to),
        from: names_in(unit, from.into()),
        is_inferred,
    };
    match node {
        Node::Declarator(id) => {
            Vec::from_iter(unit[id].init.map(|init| flow(unit[id].pat.into(), init, unit[id].ty.is_none())))
        }
        Node::Expr(id) => match unit[id] {
            Expr::Assign { target, value, .. } => vec![flow(target.into(), value, false)],
            Expr::Binary {
                op: BinaryOp::StrictEqual | BinaryOp::StrictNotEqual | BinaryOp::LooseEqual | BinaryOp::LooseNotEqual,
                left,
                right,
            } => {
                vec![flow(left.into(), right, false), flow(right.into(), left, false)]
            }
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

fn names_in(unit: &Unit, root: Node) -> FxHashSet<Name> {
    let name = |node| match node {
        Node::Expr(id) if let Expr::Ident(ident) = unit[id] => Some(ident.name),
        Node::Expr(id) if unit[id] == Expr::This => Some("this".into()),
        Node::Pat(id) if let Pat::Name { name, .. } = unit[id] => Some(name),
        _ => None,
    };
    inside(unit, root).into_iter().filter_map(name).collect()
}

fn inside(unit: &Unit, root: Node) -> Vec<Node> {
    let (mut nodes, mut next) = (vec![root], 0);
    while let Some(&node) = nodes.get(next) {
        unit.for_each_child(node, &mut |child| nodes.push(child));
        next += 1;
    }
    nodes
}
