//! What a type is, and where it is kept.

mod handle;
mod kind;
mod shape;
mod store;

pub use handle::*;
pub use kind::*;
pub use shape::*;
pub use store::TypeStore;
