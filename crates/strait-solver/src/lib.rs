//! Internal to strait, with no stable API: types, relations, inference and narrowing.
//!
//! Types are immutable and interned in a [`TypeStore`]. One that comes from a declaration holds only an opaque
//! [`Decl`] and its arguments; what is inside is asked of a [`Declarations`] when it is first needed. So recursive types need
//! no special form, and a library costs only as much of it as is used. Every operation is a method of [`Solver`].

mod budget;
mod build;
mod data;
mod declarations;
mod display;
mod evaluate;
mod infer;
mod members;
mod memo;
mod narrow;
mod relate;
mod solver;
mod state;

pub use budget::QUESTION_BUDGET;
pub use build::Widening;
pub use data::*;
pub use declarations::{Answer, Aspect, Declarations, Globals, SolverOptions};
pub use evaluate::{Access, IterationTypes, MAX_STRING_LENGTH, Protocol};
pub use infer::{Inference, Priority};
pub use members::{CallKind, Members, Parameters};
pub use memo::Memo;
pub use narrow::{TypeGuard, TypeofTag, Values};
pub use relate::{Caveat, Extent, Relation, Variance, VarianceQuestion, Verdict};
pub use solver::{Solver, with_stack};
pub use state::{Standing, State};

/// An interned identifier or string.
pub use strait_name::Name;
