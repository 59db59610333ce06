//! What a project's config says in its `"strait"` section, and what a `strait.json` says.

mod by_file;
mod strait_json;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use strait_project::{LoadedProject, RuleLevel};

use crate::Severity;
pub(crate) use by_file::FileSettings;
pub use strait_json::{Reach, RuleSet, RuleSetting, StraitJson};

/// The policy that the flow analysis follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// Narrows as tsc does.
    #[default]
    Default,
    /// Looks at what callees do: drops narrowings that may be stale, and keeps more of those that are safe.
    Deep,
}

/// The `"strait"` section of a project's config and, in the settings of a file, its nearest `strait.json`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The project's `tsconfig.json` or `jsconfig.json`, if it has one.
    pub config: Option<PathBuf>,
    /// The folder of its config or, with none, the nearest that has all its files.
    pub folder: PathBuf,
    /// The folder of the nearest `package.json` at or above that one, if it has a `name`.
    pub package: Option<PathBuf>,
    /// The profile that applies unless a snapshot is given another.
    pub profile: Profile,
    /// Lint rules by the name that the section writes. `None` turns a rule off.
    pub rules: BTreeMap<String, Option<Severity>>,
    /// It comes before the section. Its profile is in `profile` already.
    pub strait_json: Option<Arc<StraitJson>>,
    /// Whether the `strait.json` ignores the file, which is then analysed but not reported on.
    pub is_ignored: bool,
    /// The indexes of the rule sets that apply.
    applying: Vec<usize>,
}

impl Settings {
    /// Those of the `strait.json` that apply to the file, the strongest first.
    pub fn rule_sets(&self) -> impl Iterator<Item = &RuleSet> {
        self.applying.iter().filter_map(|&index| self.strait_json.as_ref()?.rule_sets.get(index))
    }

    pub(crate) fn of(project: &LoadedProject) -> Settings {
        Settings {
            config: project.target().config().map(PathBuf::from),
            folder: project.target().folder().into(),
            package: project.package().map(PathBuf::from),
            profile: Profile::of(project.settings().profile),
            rules: project.settings().rules.iter().map(|(name, &level)| (name.clone(), severity_of(level))).collect(),
            ..Settings::default()
        }
    }
}

fn severity_of(level: RuleLevel) -> Option<Severity> {
    match level {
        RuleLevel::Off => None,
        RuleLevel::Warn => Some(Severity::Warning),
        RuleLevel::Error => Some(Severity::Error),
    }
}

impl Profile {
    fn of(profile: strait_project::Profile) -> Profile {
        match profile {
            strait_project::Profile::Default => Profile::Default,
            strait_project::Profile::Deep => Profile::Deep,
        }
    }

    pub(crate) fn policy(self) -> strait_check::Profile {
        match self {
            Profile::Default => strait_check::Profile::Default,
            Profile::Deep => strait_check::Profile::Deep,
        }
    }
}
