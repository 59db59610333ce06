//! One module for each command.

pub mod check;
pub mod explain;
pub mod graph;
pub mod types;
