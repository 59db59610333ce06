//! What the result of a function rests on, by name, with the methods of its own object that it calls.

use rustc_hash::FxHashSet;
use strait_db::Db;
use strait_flow::Container;
use strait_hir::{Expr, ExprId, Name};
use strait_models::SideEffect;

use super::steps::Accessor;
use super::{Effects, Routine};
use crate::checker::{Inference, Syntax};

const MAX_DEPTH: u8 = 2;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Inputs {
    /// The variables and properties that its results and its conditions read.
    pub read: FxHashSet<Name>,
    /// Those of its conditions alone.
    tested: FxHashSet<Name>,
    /// It calls something that may give another result each time.
    pub varies: bool,
}

pub(super) fn inputs_of(db: &dyn Db, routine: Routine) -> &Inputs {
    inputs_within(db, routine, MAX_DEPTH)
}

#[salsa::tracked]
fn inputs_within(db: &dyn Db, routine: Routine, depth: u8) -> Inputs {
    Effects::inside(db, routine, |effects| effects.inputs_in(routine.container, depth)).unwrap_or_default()
}

impl Effects<'_, '_> {
    fn inputs_in(&self, container: Container, depth: u8) -> Inputs {
        let (graph, mut inputs) = (self.graph(), Inputs::default());
        for node in graph.start_of(container).into_iter().flat_map(|start| graph.nodes_of(start)) {
            self.tested_at(node).into_iter().for_each(|test| self.add_names_read(test, depth, &mut inputs.tested));
            let Some(call) = self.call_at(node) else { continue };
            inputs.varies |= self.modelled(call).side_effect == Some(SideEffect::Varies);
            let is_own = self.receiver_of(call).is_none_or(|it| matches!(self.unit[it], Expr::This | Expr::Super));
            let Some(depth) = depth.checked_sub(1).filter(|_| is_own) else { continue };
            for inner in self.callees_of(call.callee).bodies.into_iter().map(|it| inputs_within(self.db, it, depth)) {
                inputs.varies |= inner.varies;
                inputs.tested.extend(&inner.tested);
            }
        }
        if let Container::Function(function) = container {
            let results = self.returned_values(function).into_iter().flatten();
            results.for_each(|value| self.add_names_read(value, depth, &mut inputs.read));
        }
        inputs.read.extend(&inputs.tested);
        inputs
    }

    fn add_names_read(&self, expr: ExprId, depth: u8, names: &mut FxHashSet<Name>) {
        self.has_part(expr, &mut |part| {
            let Some(name) = self.last_name(part).filter(|_| !self.is_null_or_undefined(part)) else { return false };
            let is_own = |at| self.is_declared_at(part, at) && !self.is_captured_write(part);
            names.extend((!self.graph().at_expr(part).is_some_and(is_own)).then_some(name));
            let Some(depth) = depth.checked_sub(1) else { return false };
            self.fixed_value(part).into_iter().for_each(|value| self.add_names_read(value, depth, names));
            let mut bodies = if self.is_callee(part) { self.callees_of(part).bodies } else { Vec::new() };
            if let Expr::Property { .. } = self.unit[part] {
                let property = self.declared_property(part, name).and_then(|found| found.1);
                bodies.extend(property.and_then(|property| self.accessor(&property, Accessor::Getter)));
            }
            bodies.into_iter().for_each(|body| names.extend(&inputs_within(self.db, body, depth).read));
            false
        });
    }

    /// Whether a local variable is assigned in a closure.
    fn is_captured_write(&self, ident: ExprId) -> bool {
        let writes = self.graph().paths.of(ident).map_or(&[][..], |path| self.graph().writes(path));
        writes.iter().any(|&write| !self.is_declared_at(ident, write))
    }
}
