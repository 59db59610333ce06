//! Internal to strait, with no stable API: functions as graphs of operations, and the index of writes.
//!
//! Each function, closure, class and top level is lowered once, with no types, to a [`Body`]: a list of operations in
//! the order of evaluation, whose jumps all go forward. Every spelling of a write, a test and a use ends here.
//!
//! ```text
//! if (!user) return;        0 read user              an operation's index is the temporary that holds its value
//! user.name = null;         1 branch truthy 0 → L0
//!                           …
//!                           6 use 5 write name       what throws if the value is absent
//!                           7 store 5.name = 4
//! ```
//!
//! Beside the bodies, a unit has [`Tables`] of what its names and members are defined as, from which callees are found.

mod dump;
mod function;
mod index;
mod lower;
mod op;
mod tables;

use std::sync::Arc;

pub use dump::dump;
pub use function::*;
pub use index::{Written, files_mentioning, is_written, units_writing, writers_in};
pub use op::*;
use rustc_hash::FxHashMap;
use strait_db::{Db, File};
use strait_hir::{Node, UnitId, units_that_run};
pub use strait_syntax::MentionKind;
pub use tables::*;

/// All that a unit is lowered to.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct UnitOps {
    /// Outer ones before inner ones.
    pub functions: Vec<FuncId>,
    bodies: FxHashMap<FuncId, (Arc<Body>, Vec<Node>)>,
    pub tables: Tables,
}

impl UnitOps {
    /// `None` for a signature, and for a function that an edit has taken away.
    pub fn body(&self, function: FuncId) -> Option<&Arc<Body>> {
        self.bodies.get(&function).map(|lowered| &lowered.0)
    }

    /// The node that each operation of a function comes from.
    pub fn sites(&self, function: FuncId) -> &[Node] {
        self.bodies.get(&function).map_or(&[], |lowered| &lowered.1)
    }
}

#[salsa::tracked]
pub fn unit_ops(db: &dyn Db, unit: UnitId) -> UnitOps {
    let _span = tracing::debug_span!("unit_ops", name = %unit.name(db)).entered();
    lower::unit(db, unit)
}

/// Every function of a file that has a body, unit by unit.
#[salsa::tracked(returns(deref))]
pub fn functions_of(db: &dyn Db, file: File) -> Vec<FuncId> {
    // A top level that only declares classes has no code of its own, and still runs theirs.
    let top_level = strait_hir::file_unit(db, file);
    let others = units_that_run(db, file).iter().copied().filter(|&unit| unit != top_level);
    std::iter::once(top_level).chain(others).flat_map(|unit| &unit_ops(db, unit).functions).copied().collect()
}

/// The node that an operation comes from. A query that asks for it runs again after any edit to the unit.
pub fn site_of(db: &dyn Db, function: FuncId, op: Temp) -> Option<(UnitId, Node)> {
    let unit = function.unit(db);
    Some((unit, *unit_ops(db, unit).sites(function).get(op.index())?))
}
