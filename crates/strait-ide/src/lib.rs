//! Incremental, embeddable flow analysis for TypeScript and JavaScript.
//!
//! A [`Host`] holds projects and takes changes. A [`Snapshot`] of it answers questions, on any thread, until the
//! next change. [`Snapshot::analyze`] opens one [`File`], whose [`Expression`]s tell what the flow knows of them.
//!
//! ```
//! use strait_ide::{Answer, Host};
//!
//! let text = "export function size(name: string | null) { return name === null ? 0 : name.length; }";
//! let mut host = Host::in_memory();
//! host.write("/app/main.ts", text);
//! host.load(["/app"]);
//!
//! host.snapshot().analyze("/app/main.ts", |file| {
//!     let name = file.expression_at(text.rfind("name").unwrap()).unwrap();
//!     assert_eq!(name.narrowed_type().declared.text, "string | null");
//!     assert_eq!(name.narrowed_type().current.text, "string");
//!     assert_eq!(name.is_definitely_non_null(), Answer::Yes);
//! })?;
//!
//! // Only what the edit touches is worked out again.
//! host.write("/app/main.ts", text.replace("name === null ? 0 : ", ""));
//! assert_eq!(host.snapshot().diagnostics("/app/main.ts")?[0].code, "TS18047");
//! # Ok::<(), strait_ide::Error>(())
//! ```
//!
//! - **Not known is not no.** What strait cannot work out is an [unresolved](Type::unresolved) type, and questions
//!   about it, or about `any`, get [`Answer::Unknown`].
//! - **Answers are plain data**, which outlives the snapshot. What has a lifetime, such as [`File`], [`Expression`],
//!   [`Statement`] and [`TypeHandle`], is a handle, good for one call of [`Snapshot::analyze`].
//! - **No panic escapes.** One inside a question becomes an [`Error`], and one while loading a [`Problem`]. Both
//!   this and cancellation unwind, so do not build with `panic = "abort"`.
//!
//! For lint rules, see [`File::scan`]. The feature `watch` adds `Watcher`, which follows changes on disk.

#![warn(missing_docs)]

mod baseline;
#[doc(hidden)]
pub mod bindings;
mod body;
mod catalog;
mod chain;
mod crash;
mod declaration;
mod diagnostics;
mod error;
mod expression;
mod facts;
mod file;
mod flow_graph;
mod function;
mod hazard;
mod host;
mod operator;
mod origin;
mod other_profile;
mod problem;
mod scan;
mod settings;
mod signature;
mod snapshot;
mod source;
mod statement;
mod suppression;
mod threads;
mod trial;
mod type_handle;
mod types;
#[cfg(feature = "watch")]
mod watcher;
mod why;
mod workshop;

pub use crash::{Crash, CrashKind};
pub use declaration::Declaration;
pub use diagnostics::{Coverage, Diagnostic, Edit, Fix, FixEffect, Note, Severity};
pub use error::Error;
pub use expression::{Expression, ExpressionKind, Literal};
pub use facts::{Answer, AssignmentState};
pub use file::File;
pub use flow_graph::{FlowEdge, FlowGraph, FlowNode, FlowNodeKind};
pub use function::Function;
pub use hazard::{Hazard, HazardKind};
pub use host::{Change, FrozenHost, Host};
pub use operator::{BinaryOperator, UnaryOperator};
pub use problem::{Impact, Problem, UnresolvedImport};
pub use scan::RuleOptions;
pub use settings::{Profile, Reach, RuleSet, RuleSetting, Settings, StraitJson};
pub use signature::{Parameter, ParameterKind, Signature};
pub use snapshot::Snapshot;
pub use source::{Encoding, Location, Position, Source, Span};
pub use statement::{Case, Statement, StatementKind};
pub use suppression::IgnoreComment;
pub use trial::{Outcome, Removal};
pub use type_handle::{CastTarget, Property, TypeHandle, TypeKind};
pub use types::{NarrowedType, Step, StepKind, Type};
#[cfg(feature = "watch")]
pub use watcher::Watcher;
pub use why::{MAX_TRACE_SIZE, Origin, OriginKind, Why, WhyError};

#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct ReadmeExample;
