//! `strait.json`: what a team wants reported. It has no bearing on what is loaded or inferred.

mod patterns;
mod reader;
mod search;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Profile, RuleLevel};
use crate::problem::Problem;
use patterns::Patterns;
pub use search::StraitJsons;

/// One file, with all that it extends.
#[derive(Default)]
pub struct StraitJson {
    pub path: PathBuf,
    pub profile: Option<Profile>,
    pub baseline: Option<PathBuf>,
    /// The strongest first: each override, and then each file's own `rules`.
    pub rule_sets: Vec<RuleSet>,
    pub problems: Vec<Problem>,
    ignore: Patterns,
}

/// One `rules` object.
pub struct RuleSet {
    /// The file that it is written in, and that file's text.
    pub path: PathBuf,
    pub text: Arc<str>,
    pub entries: Vec<RuleEntry>,
    /// Those of an override.
    files: Option<Patterns>,
}

pub struct RuleEntry {
    /// As written: only the crate that has the rules can tell which exist.
    pub name: String,
    pub offset: usize,
    pub level: RuleLevel,
    pub reach: Option<Reach>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Default,
    Full,
}

impl StraitJson {
    pub fn ignores(&self, path: &Path) -> bool {
        self.ignore.cover(path)
    }
}

impl RuleSet {
    pub fn is_override(&self) -> bool {
        self.files.is_some()
    }

    pub fn applies_to(&self, path: &Path) -> bool {
        self.files.as_ref().is_none_or(|files| files.cover(path))
    }
}
