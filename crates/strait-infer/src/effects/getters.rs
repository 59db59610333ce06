//! What a getter reads, and whether reading it changes that.

use strait_db::Db;
use strait_flow::{Container, FlowId};
use strait_hir::{Expr, ExprId, Name, UnitId};

use super::sight::{Change, Part, names_of};
use super::summary::summary;
use super::{Effects, Place, Routine};

/// The properties of `this` that a getter reads.
#[salsa::tracked(returns(deref))]
pub(super) fn fields_read_by(db: &dyn Db, id: UnitId, getter: Container) -> Vec<Name> {
    let (unit, graph) = (strait_hir::unit(db, id), crate::flow_graph(db, id));
    let field = |(expr, data): (ExprId, &Expr)| match *data {
        Expr::Property { object, name, .. }
            if unit[object] == Expr::This && graph.container(graph.at_expr(expr)?) == getter =>
        {
            Some(name)
        }
        _ => None,
    };
    unit.exprs.iter().filter_map(field).collect()
}

/// Whether a getter changes what its result rests on, other than by filling a cache.
#[salsa::tracked(returns(copy))]
pub(super) fn is_unsteady(db: &dyn Db, getter: Routine, _: ()) -> bool {
    let has_effects = summary(db, getter.unit, getter.container).writes.keys().any(|&place| place != Place::Anything);
    has_effects && changes_result(db, getter, getter, 2)
}

fn changes_result(db: &dyn Db, getter: Routine, routine: Routine, depth: u8) -> bool {
    let found = Effects::inside(db, routine, |effects| {
        let graph = effects.graph();
        graph.start_of(routine.container).into_iter().flat_map(|start| graph.nodes_of(start)).any(|node| {
            let changes = effects.written_at(node).is_some_and(|(place, part, change)| {
                let is_read = effects.last_name(place).is_some_and(|name| names_of(db, getter).read.contains(&name));
                let is_local = effects.is_declared_at(effects.bare(place), node);
                !is_local && (is_read || change == Change::Removed) && !effects.fills_cache(node, part, change)
            });
            let is_own =
                |call: &&strait_hir::Call| effects.receiver_of(call).is_none_or(|it| effects.unit[it] == Expr::This);
            let callees =
                effects.call_at(node).filter(is_own).filter(|_| depth > 0).map(|it| effects.callees_of(it.callee));
            changes || callees.into_iter().flat_map(|it| it.bodies).any(|it| changes_result(db, getter, it, depth - 1))
        })
    });
    found.unwrap_or(false)
}

impl Effects<'_, '_> {
    /// A value is stored, and only on some branch, which a second call need not take.
    fn fills_cache(&self, node: FlowId, part: Part, change: Change) -> bool {
        let is_logical = matches!(*self.graph().kind(node), strait_flow::FlowKind::Assign(strait_flow::Target::Expr(it)) if self.is_logical_target(it));
        // `null` is a result like any other where it is `undefined`, or no property, that means "not yet".
        let asks_if_unset = |(_, test)| {
            self.has_part(test, &mut |part| match self.unit[part] {
                Expr::Binary { op, .. } => op == strait_hir::BinaryOp::In,
                Expr::Ident(ident) => ident.name == "undefined",
                _ => false,
            })
        };
        match change {
            _ if is_logical || part == Part::Contents => is_logical,
            Change::Assigned(..) => self.branches_to(node).next().is_some(),
            _ => change == Change::Cleared(strait_solver::Values::NULL) && self.branches_to(node).any(asks_if_unset),
        }
    }
}
