//! Internal to strait, with no stable API: flow graphs and variable models.
//!
//! A [`FlowGraph`] is built from a unit before any type is known. An [`Evaluator`] then answers "what is known of
//! this path at this node?" on demand. What a guard or a write does to a type is left to a [`Domain`].
//!
//! ```text
//! function f(x: string | null, n: number) {    1 start
//!   if (x === null)                            2 true(1)   3 false(1)
//!     x = "";                                  4 assign(2)
//!                                              5 join(4, 3)
//!   if (n) n++;                                6 true(5)   7 false(5)   8 assign(6)   9 join(8, 7)
//!   return x.length;
//! }
//! ```
//!
//! The read of `x` is at node 9. Only nodes 2, 3 and 4 mention `x`, so the evaluator goes straight up the dominator
//! tree to node 5, and joins `string` from the write with `string` from the failed test.

mod build;
mod chains;
mod dump;
mod evaluate;
mod graph;
mod model;
mod paths;
mod reach;
mod routes;

pub use build::MAX_ALIAS_DEPTH;
pub use chains::{Chain, Chains};
pub use evaluate::{Domain, Entry, Evaluator, Interest, Track};
pub use graph::{Container, FlowGraph, FlowId, FlowKind, FunctionFlow, Target, Test};
pub use model::{Assignment, Demotion, JoinTypes, MOST_TESTED, VariableModel};
pub use paths::{Path, PathId, Paths, Segment, constant_value, declaring_pattern, literal_key, without_doc_cast};
pub use reach::{Cuts, Reach, Reachability};
pub use routes::Next;

/// Runs `work` with room on the stack, however deep the caller is.
#[inline]
fn with_stack<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 * 1024, 4 * 1024 * 1024, work)
}
