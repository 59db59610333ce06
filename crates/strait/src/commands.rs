//! One module for each command.

pub mod check;
pub mod explain;
mod fix;
pub mod graph;
pub mod rules;
pub mod types;
pub mod why;
