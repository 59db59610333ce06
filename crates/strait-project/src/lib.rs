//! Internal to strait, with no stable API: configuration, file discovery and module resolution.
//!
//! [`discover`] turns paths into targets. A [`LoadedProject`] keeps the [`Layout`] of one target true as files
//! change, and a [`Workbench`] puts layouts into its [`Database`], one at a time. A [`Project`] is one of each.
//!
//! ```
//! use std::sync::Arc;
//! use strait_db::MemoryFileSystem;
//! use strait_project::{Project, absolute, discover};
//!
//! let root = absolute("/app".as_ref());
//! let fs = Arc::new(MemoryFileSystem::default());
//! fs.write(root.join("main.ts"), "import './util';");
//!
//! let target = discover(&*fs, &[root.clone()]).targets.remove(0);
//! let mut project = Project::load(fs.clone(), target);
//! assert_eq!(project.unresolved_imports().len(), 1);
//!
//! fs.write(root.join("util.ts"), "export {};");
//! project.update(&[root.join("util.ts")]);
//! assert!(project.file(&root.join("util.ts")).is_some());
//! assert!(project.unresolved_imports().is_empty());
//! ```

mod config;
mod database;
mod discover;
mod footprint;
mod generated;
mod git;
mod glob;
mod json;
mod layout;
mod load;
mod loaded_project;
mod lookups;
mod parsing;
mod paths;
mod problem;
mod project;
mod referenced;
mod resolve;
mod roots;
mod standard_library;
mod target;
mod walk;
mod workbench;

pub use config::strait_json::{Reach, RuleEntry, RuleSet, StraitJson, StraitJsons};
pub use config::{Profile, RuleLevel, Settings};
pub use database::Database;
pub use discover::{Discovery, Listings, Purpose, SourcesOf, discover, discover_with, is_config, may_be_input};
pub use footprint::Footprint;
pub use generated::is_generated;
pub use layout::{Layout, Member, ProjectId};
pub use load::{JSON_PREFIX, LibraryUse, MissingModule, SharedLoads};
pub use loaded_project::{LoadedProject, UnresolvedImport, Update};
pub use parsing::{forget_tree, parse, survey};
pub use paths::{absolute, is_component, is_declaration, is_in_node_modules, is_json};
pub use problem::{Cause, Impact, Position, Problem};
pub use project::Project;
pub use target::{Scope, Target, nearness};
pub use workbench::{Outlook, Workbench};
