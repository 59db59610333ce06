//! Incremental, embeddable flow analysis for TypeScript and JavaScript.

#![warn(missing_docs)]

mod body;
mod catalog;
mod diagnostics;
mod error;
mod expression;
mod file;
mod host;
mod problem;
mod settings;
mod snapshot;
mod source;
mod suppression;
mod types;

pub use diagnostics::{Coverage, Diagnostic, Edit, Fix, Note, Severity};
pub use error::Error;
pub use expression::Expression;
pub use file::File;
pub use host::{Change, Host};
pub use problem::{Impact, Problem, UnresolvedImport};
pub use settings::{Profile, Settings};
pub use snapshot::Snapshot;
pub use source::{Encoding, Location, Position, Source, Span};
pub use types::Type;
