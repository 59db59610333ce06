//! Which outer variables a unit writes.

use rustc_hash::FxHashMap;
use strait_db::Db;

use crate::{Decl, Expr, ExprId, ForTarget, Ident, MemberKind, Name, StmtKind, Unit, UnitId, UnitKind, unit};

/// The free names that `id`, or any unit inside it, assigns or updates.
///
/// A name that is free in an inner unit counts even if `id` itself binds it, so a file's set tells which of its
/// top-level variables its functions write.
#[salsa::tracked]
pub fn assigned_free_names(db: &dyn Db, id: UnitId) -> FxHashMap<Name, Assigned> {
    let data = unit(db, id);
    let mut names = FxHashMap::default();
    let mut note =
        |name, how: Assigned| _ = names.entry(name).and_modify(|known| *known = how.max(*known)).or_insert(how);
    data.for_each_assigned_name(&mut |target, ident| {
        if ident.binding.is_none() {
            note(ident.name, data.how_assigned(target));
        }
    });
    for child in data.children() {
        if child.kind(db).is_type() {
            continue;
        }
        let namespace = (child.kind(db) == UnitKind::Namespace).then(|| unit(db, child));
        let is_free = |name| namespace.is_none_or(|namespace| !declares_variable(namespace, name));
        assigned_free_names(db, child)
            .iter()
            .filter(|entry| is_free(*entry.0))
            .for_each(|(&name, &how)| note(name, how));
    }
    names
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Assigned {
    /// As by `+=` or `++`, which need a value to be there.
    FromItself,
    Outright,
}

fn declares_variable(unit: &Unit, name: Name) -> bool {
    let binding = unit.top_level_binding(name);
    binding.is_some_and(|binding| unit[binding].decls.iter().any(|decl| matches!(decl, Decl::Variable(_))))
}

impl Unit {
    pub fn how_assigned(&self, target: ExprId) -> Assigned {
        match self.parent(target.into()) {
            Some(crate::Node::Expr(parent))
                if matches!(self[parent], Expr::Update(..) | Expr::Assign { op: crate::AssignOp::Compound(_), .. }) =>
            {
                Assigned::FromItself
            }
            _ => Assigned::Outright,
        }
    }

    /// Calls `visit` once on each name that is the target of an assignment, an update or a loop, in no set order.
    pub fn for_each_assigned_name(&self, visit: &mut dyn FnMut(ExprId, Ident)) {
        let of_exprs = self.exprs.values().filter_map(|expr| match *expr {
            Expr::Assign { target, .. } | Expr::Update(target, _) => Some(target),
            _ => None,
        });
        let of_loops = self.stmts.values().filter_map(|stmt| match stmt.kind {
            StmtKind::ForEach { target: ForTarget::Expr(target), .. } => Some(target),
            _ => None,
        });
        self.for_each_name_in_targets(of_exprs.chain(of_loops).collect(), visit);
    }

    pub(crate) fn for_each_name_in_targets(&self, mut targets: Vec<ExprId>, visit: &mut dyn FnMut(ExprId, Ident)) {
        while let Some(target) = targets.pop() {
            match &self[target] {
                Expr::Ident(ident) => visit(target, *ident),
                Expr::Array(elements) => targets.extend(elements),
                Expr::Object(members) => targets.extend(members.iter().filter_map(|&member| match self[member].kind {
                    MemberKind::Property { init, .. } => init,
                    MemberKind::Spread(rest) => Some(rest),
                    _ => None,
                })),
                Expr::Spread(value)
                | Expr::NonNull { value, .. }
                | Expr::Cast { value, .. }
                | Expr::Satisfies { value, .. } => targets.push(*value),
                // A default is an `Assign`, whose target is listed already.
                _ => {}
            }
        }
    }
}
