//! Constructors that keep types in normal form.

mod intersection;
mod literal;
mod spread;
mod tuple;
mod union;
mod widen;

pub use widen::Widening;
