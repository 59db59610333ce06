//! Internal to strait, with no stable API: errors and crashes in words, and explanations.
//!
//! It reads the stored result of a body, a [`TypedBody`], and cannot reach the checker that inferred it.
//!
//! ```text
//! if (user.name) {           checked here                  a note, from the model before the demotion
//!   user = other;            but the write here undid it   a note, from the demotion in the read's model
//!   user.name.length;        `user.name` may be null       a `Problem`, put in words under tsc's code
//! }
//! ```

mod copy;
mod crashes;
mod explain;
mod notes;
mod places;
mod report;
mod wording;

pub use copy::ConstantCopy;
pub use crashes::{Warning, crashes_in};
pub use explain::{Step, StepKind, explain};
pub use report::{Diagnostic, Note, Report, check_body};
pub use strait_flow::{Assignment, FlowGraph, FlowId};
pub use strait_infer::{Profile, TypedBody, flow_graph, interned_types, release};
pub use strait_solver::Type;
pub use strait_values::{Confidence, Rule, Source, prepare};
