//! The properties that code outside the project clears.

use strait_hir::{Expr, ExprId, Root, unit};

use super::Effects;
use super::conduct::{CLEARED_OUTSIDE, ClearedOutside};

impl Effects<'_, '_> {
    pub(super) fn cleared_outside(&self, read: ExprId) -> Option<&'static ClearedOutside> {
        let Expr::Property { object, name, .. } = self.unit[read] else { return None };
        let row = CLEARED_OUTSIDE.iter().find(|row| name == row.property)?;
        let is_of_owner = |&(id, _): &(strait_hir::UnitId, _)| {
            let home = unit(self.db, id);
            let owners =
                home.interfaces.values().filter(|_| matches!(home.root, Root::Interface(_) | Root::Statements { .. }));
            home.is_ambient && owners.into_iter().any(|it| row.owners.contains(&it.name.as_str()))
        };
        let is_declared = self.definitions(read.into()).iter().any(is_of_owner);
        let Some(maker) = row.maker else {
            let is_untyped_parameter = || {
                self.type_of(object).is_any_like()
                    && self.flow_at(object).is_some_and(|at| self.parameter_read_by(object, at).is_some())
            };
            return (is_declared || is_untyped_parameter()).then_some(row);
        };
        // One that starts with a value, or that is written here, is a plain box.
        let is_empty = match self.fixed_value(object).map(|value| &self.unit[value]) {
            Some(Expr::Call(call))
                if self.called_name(call) == maker && self.callees_of(call.callee).bodies.is_empty() =>
            {
                call.args.first().is_none_or(|&first| self.is_null_or_undefined(self.bare(first)))
            }
            _ => is_declared && self.declared_type(read).is_some_and(|ty| self.is_nullable(ty)),
        };
        (is_empty && self.graph().writes(self.graph().paths.of(read)?).is_empty()).then_some(row)
    }
}
