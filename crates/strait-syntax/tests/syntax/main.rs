//! Tests of the crate's public API, in one binary so that they link once.

mod accessors;
mod components;
mod golden;
mod limits;
mod outline;
mod properties;
mod reparse;
