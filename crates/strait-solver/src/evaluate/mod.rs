//! Type operators: each gives its result when it can, and stays as it is while an operand is generic.

mod awaited;
mod conditional;
mod constraint;
mod indexed;
mod instantiate;
mod iterate;
mod keyof;
mod mapped;
mod template;

pub use indexed::Access;
pub use iterate::{IterationTypes, Protocol};
pub use template::MAX_STRING_LENGTH;
