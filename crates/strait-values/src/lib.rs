//! Internal to strait, with no stable API: what a place may hold and why, and the crashes that follow.
//!
//! It goes by what the code does, and holds no checker.
//!
//! ```text
//! function label(node) { return node.name; }     its summary needs parameter 0 to be present
//! label(null);                                    the call supplies an absent value: a fault, with both ends
//! ```
//!
//! | Stratum | Question | Reads |
//! | --- | --- | --- |
//! | `callees` | what does each call run? | the tables of `strait-ops`, and no summary |
//! | `run` | which faults does one function have, and what is its summary? | its callees' summaries |
//! | `objects` | what can happen to a field between two calls, or during a wait? | the summaries of entry points |
//! | `undefined` | does anything define a name that a run has not found? | the tables, and the index of writes |
//! | `verdict` | which rule does a fault fall under, and how sure is it? | |

mod analysis;
mod callees;
mod conditions;
mod cycles;
mod fault;
mod findings;
mod objects;
pub mod origins;
mod path;
mod run;
mod summary;
mod undefined;
mod verdict;

pub use callees::Scope;
pub use fault::{Frequency, GuardKind, Route, Source};
pub use findings::{
    BadValue, Cause, Culprit, Finding, Loss, Outsider, Pause, Phase, Place, Race, findings_in, prepare,
};
pub use verdict::{Confidence, Rule};
