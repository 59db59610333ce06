//! A `strait.json`, as the API gives it.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::severity_of;
use crate::baseline::BaselineFile;
use crate::{Location, Problem, Severity, Source, Span};

/// A `strait.json`, with all that it extends.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StraitJson {
    /// Where it is.
    pub path: PathBuf,
    /// The strongest first: each override, and then each file's own `rules`.
    pub rule_sets: Vec<RuleSet>,
    /// The file of known findings that it names.
    pub baseline: Option<PathBuf>,
    /// What is wrong in it, but for the names of rules.
    pub problems: Vec<Problem>,
    pub(crate) baseline_file: Option<Arc<BaselineFile>>,
}

/// One `rules` object of a [`StraitJson`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleSet {
    /// In the order of the text.
    pub rules: Vec<RuleSetting>,
    /// Whether it is for some files only.
    pub is_override: bool,
}

/// What a [`RuleSet`] says of a rule or a group.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleSetting {
    /// As it is written.
    pub name: String,
    /// `None` turns it off.
    pub level: Option<Severity>,
    /// `None` if only a level is given.
    pub reach: Option<Reach>,
    /// The start of its name.
    pub location: Location,
}

/// Which values a rule is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reach {
    /// Those that something shows can be wrong.
    Default,
    /// All that are not proved right.
    Full,
}

impl StraitJson {
    /// The problem with its baseline, if that is broken or of a later version. Such a one hides nothing.
    pub fn baseline_problem(&self) -> Option<Problem> {
        self.baseline_file.as_ref()?.contents().err().cloned()
    }

    pub(super) fn of(read: &strait_project::StraitJson, baseline_file: Option<Arc<BaselineFile>>) -> StraitJson {
        let mut sources = FxHashMap::default();
        let rule_sets = read.rule_sets.iter().map(|set| {
            let source = sources.entry(&set.path).or_insert_with(|| Source::new(&set.path, set.text.clone()));
            let rules = set.entries.iter().map(|entry| RuleSetting {
                name: entry.name.clone(),
                level: severity_of(entry.level),
                reach: entry
                    .reach
                    .map(|it| if it == strait_project::Reach::Full { Reach::Full } else { Reach::Default }),
                location: source.at(Span::empty(entry.offset)),
            });
            RuleSet { rules: rules.collect(), is_override: set.is_override() }
        });
        StraitJson {
            path: read.path.clone(),
            rule_sets: rule_sets.collect(),
            baseline: read.baseline.clone(),
            problems: read.problems.iter().map(Problem::of).collect(),
            baseline_file,
        }
    }
}
