//! What a project's config says in its `"strait"` section.

use std::collections::BTreeMap;
use std::path::PathBuf;

use strait_project::{Project, RuleLevel};

use crate::Severity;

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

/// The `"strait"` section of a project's config.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The project's `tsconfig.json` or `jsconfig.json`, if it has one.
    pub config: Option<PathBuf>,
    /// The profile that applies unless a snapshot is given another.
    pub profile: Profile,
    /// Lint rules by the name that the config writes. `None` turns a rule off.
    pub rules: BTreeMap<String, Option<Severity>>,
}

impl Settings {
    pub(crate) fn of(project: &Project) -> Settings {
        let severity = |level: &RuleLevel| match level {
            RuleLevel::Off => None,
            RuleLevel::Warn => Some(Severity::Warning),
            RuleLevel::Error => Some(Severity::Error),
        };
        Settings {
            config: project.target().config().map(PathBuf::from),
            profile: match project.settings().profile {
                strait_project::Profile::Default => Profile::Default,
                strait_project::Profile::Deep => Profile::Deep,
            },
            rules: project.settings().rules.iter().map(|(name, level)| (name.clone(), severity(level))).collect(),
        }
    }
}

impl Profile {
    pub(crate) fn policy(self) -> strait_check::Profile {
        match self {
            Profile::Default => strait_check::Profile::Default,
            Profile::Deep => strait_check::Profile::Deep,
        }
    }
}
