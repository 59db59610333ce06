//! Internal to strait, with no stable API: position-free program structure and name resolution.
//!
//! A file is cut into [`Unit`]s, each lowered on demand into arenas of its own. A unit holds no text offsets: those
//! are in its source map. So an edit leaves every unit but the edited one equal, and queries that read them stand.

mod assignments;
mod dump;
mod ir;
mod lower;
mod names;
mod source_map;
mod units;

pub use assignments::*;
pub use dump::*;
pub use ir::*;
pub use lower::MAX_NAMESPACE_DEPTH;
pub use names::*;
pub use source_map::*;
pub use units::*;

/// An interned identifier or string.
pub use strait_name::Name;
