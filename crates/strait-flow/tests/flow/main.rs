//! The evaluator and its models, on toy types.

mod evaluation;
mod models;
mod program;
mod toy;
