//! The names that a function writes, reads and calls, with those of the methods of its own object that it calls.
//!
//! They tell whether a test is about what a writer does: a flag that it sets, or a timer that it cancels.

use rustc_hash::FxHashSet;
use strait_db::Db;
use strait_flow::FlowId;
use strait_hir::{Expr, ExprId, Name};

use crate::effects::steps::Accessor;
use crate::effects::{Effects, Routine};

const MAX_DEPTH: u8 = 2;

/// Stands for the state of a base class that has no body in sight.
const INHERITED: &str = "super";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Names {
    /// Also the collections that it changes.
    pub written: FxHashSet<Name>,
    pub called: FxHashSet<Name>,
    pub read: FxHashSet<Name>,
    /// What its conditions read.
    pub tested: FxHashSet<Name>,
}

pub(crate) fn names_of(db: &dyn Db, routine: Routine) -> &Names {
    names_within(db, routine, MAX_DEPTH)
}

#[salsa::tracked]
fn names_within(db: &dyn Db, routine: Routine, depth: u8) -> Names {
    Effects::inside(db, routine, |effects| effects.names_in(routine, depth)).unwrap_or_default()
}

impl Effects<'_, '_> {
    /// The variable or the property that an expression ends in.
    pub(crate) fn last_name(&self, expr: ExprId) -> Option<Name> {
        match self.unit[self.bare(expr)] {
            Expr::Ident(ident) => Some(ident.name),
            _ => self.member_access(self.bare(expr)).map(|access| access.1),
        }
    }

    /// Whether a local variable is assigned in a closure.
    fn is_captured_write(&self, ident: ExprId) -> bool {
        let writes = self.graph().paths.of(ident).map_or(&[][..], |path| self.graph().writes(path));
        writes.iter().any(|&write| !self.is_declared_at(ident, write))
    }

    fn names_in(&self, routine: Routine, depth: u8) -> Names {
        let (graph, mut names) = (self.graph(), Names::default());
        for node in graph.start_of(routine.container).into_iter().flat_map(|start| graph.nodes_of(start)) {
            let written = self.written_at(node).map(|write| self.bare(write.0));
            names
                .written
                .extend(written.filter(|&place| !self.is_declared_at(place, node)).and_then(|it| self.last_name(it)));
            self.tested_at(node).into_iter().for_each(|test| self.add_names_read(test, None, depth, &mut names.tested));
            let Some(call) = self.call_at(node) else { continue };
            names.called.insert(self.called_name(call));
            let receiver = self.receiver_of(call);
            if receiver.is_some_and(|receiver| !matches!(self.unit[receiver], Expr::This | Expr::Super)) {
                continue;
            }
            let Some(depth) = depth.checked_sub(1) else { continue };
            let bodies = self.callees_of(call.callee).bodies;
            if bodies.is_empty() && receiver.is_some_and(|receiver| self.unit[receiver] == Expr::Super) {
                names.written.insert(INHERITED.into());
            }
            for inner in bodies.into_iter().map(|body| names_within(self.db, body, depth)) {
                names.written.extend(&inner.written);
                names.called.extend(&inner.called);
                names.tested.extend(&inner.tested);
            }
        }
        if let strait_flow::Container::Function(function) = routine.container {
            let results = self.returned_values(function).into_iter().flatten();
            results.for_each(|value| self.add_names_read(value, None, depth, &mut names.read));
        }
        names.read.extend(&names.tested);
        names
    }

    /// The names that the value of an expression rests on, less those of constants that were worked out before `since`.
    pub(crate) fn names_read_by(&self, expr: ExprId, since: FlowId) -> FxHashSet<Name> {
        let mut names = FxHashSet::default();
        self.add_names_read(expr, Some(since), MAX_DEPTH + 1, &mut names);
        names
    }

    fn add_names_read(&self, expr: ExprId, since: Option<FlowId>, depth: u8, names: &mut FxHashSet<Name>) {
        self.has_part(expr, &mut |part| {
            let Some(name) = self.last_name(part).filter(|_| !self.is_null_or_undefined(part)) else { return false };
            let at = self.graph().at_expr(part);
            names.extend(
                (!at.is_some_and(|at| self.is_declared_at(part, at) && !self.is_captured_write(part))).then_some(name),
            );
            let Some(depth) = depth.checked_sub(1) else { return false };
            let is_recent = |&value: &ExprId| {
                since
                    .zip(self.graph().at_expr(value))
                    .zip(at)
                    .is_none_or(|((since, made), at)| since <= made && made <= at)
            };
            let value = self.fixed_value(part).filter(is_recent);
            value.into_iter().for_each(|value| self.add_names_read(value, since, depth, names));
            let mut bodies = if self.is_callee(part) { self.callees_of(part).bodies } else { Vec::new() };
            if let Expr::Property { object, .. } = self.unit[part] {
                let property = self.declared_property(part, name).and_then(|found| found.1);
                bodies.extend(property.and_then(|property| self.accessor(&property, Accessor::Getter)));
                let is_in_sight =
                    || self.definitions(part.into()).iter().any(|it| !strait_hir::unit(self.db, it.0).is_ambient);
                if self.unit[object] == Expr::This && !is_in_sight() {
                    names.insert(INHERITED.into());
                }
            }
            bodies.into_iter().for_each(|body| names.extend(&names_within(self.db, body, depth).read));
            false
        });
    }
}
