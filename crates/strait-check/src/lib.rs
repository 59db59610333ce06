//! Internal to strait, with no stable API: declaration and expression types, guards and diagnostics.
//!
//! A `Checker` is bound to one unit, and works out any type in it on demand. It never reads another unit: what it
//! needs from one, it gets from a query in `queries`, which makes a checker of its own. So a body depends on the
//! types that it uses, and not on the code behind them.
//!
//! Working out a type reports nothing. `report` walks a unit afterwards and asks for the types that it needs.

mod ask;
mod checker;
mod declare;
mod effects;
mod entity;
mod facts;
mod infer;
mod inspect;
mod narrow;
mod queries;
mod report;
mod standard;
mod variances;

pub use inspect::{Inspector, Step, StepKind, TypeInfo};
pub use queries::{check_body, flow_graph, interned_types};
pub use report::{Diagnostic, Findings, Note};
pub use standard::freeze;
pub use strait_flow::{Assignment, FlowGraph, FlowId};
pub use strait_solver::Type;

/// Which narrowings are kept and which are dropped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Profile {
    /// The ones that tsc keeps.
    #[default]
    Default,
    /// The ones that the code called in between cannot undo.
    Deep,
}
