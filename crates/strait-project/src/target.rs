//! What one project is loaded from.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// The paths are as [`absolute`](crate::absolute) returns them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Configured {
        config: PathBuf,
        scope: Scope,
    },
    /// The files of one package that no config has.
    Loose {
        files: BTreeSet<PathBuf>,
        /// Those that were asked for. The others are there for what they write and call.
        reported: BTreeSet<PathBuf>,
        /// The nearest config above them, which lends its aliases and its `strait` section.
        neighbour: Option<PathBuf>,
    },
}

/// Which of a project's source files are reported on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    Everything,
    Under(BTreeSet<PathBuf>),
}

impl Target {
    pub fn whole(config: impl Into<PathBuf>) -> Target {
        Target::Configured { config: config.into(), scope: Scope::Everything }
    }

    pub fn config(&self) -> Option<&Path> {
        match self {
            Target::Configured { config, .. } => Some(config),
            Target::Loose { .. } => None,
        }
    }

    /// The folder of its config or, with none, the nearest that has all its files.
    pub fn folder(&self) -> &Path {
        let (first, last) = match self {
            Target::Configured { config, .. } => (Some(config), Some(config)),
            Target::Loose { files, .. } => (files.first(), files.last()),
        };
        let mut folders = first.into_iter().flat_map(|file| file.ancestors().skip(1));
        folders.find(|folder| last.is_some_and(|file| file.starts_with(folder))).unwrap_or(Path::new(""))
    }

    /// Whether one could take the other's place: they have the same config, or without one a file in common.
    pub fn is_akin_to(&self, other: &Target) -> bool {
        match (self, other) {
            (Target::Loose { files, .. }, Target::Loose { files: others, .. }) => !files.is_disjoint(others),
            _ => self.config() == other.config(),
        }
    }

    /// Whether they differ at most in what is reported on.
    pub(crate) fn has_same_program(&self, other: &Target) -> bool {
        match (self, other) {
            (Target::Loose { files, neighbour, .. }, Target::Loose { files: others, neighbour: theirs, .. }) => {
                files == others && neighbour == theirs
            }
            _ => self.config() == other.config(),
        }
    }

    pub(crate) fn reports_on(&self, file: &Path) -> bool {
        match self {
            Target::Configured { scope: Scope::Everything, .. } => true,
            Target::Configured { scope: Scope::Under(paths), .. } => file.ancestors().any(|path| paths.contains(path)),
            Target::Loose { reported, .. } => reported.contains(file),
        }
    }
}

impl Scope {
    pub(crate) fn under(path: &Path) -> Scope {
        Scope::Under(BTreeSet::from([path.to_owned()]))
    }

    pub(crate) fn widen(&mut self, other: Scope) {
        match (self, other) {
            (Scope::Under(paths), Scope::Under(more)) => paths.extend(more),
            (scope, _) => *scope = Scope::Everything,
        }
    }
}

/// How deep the folder of a config is, if `file` is below it. Of two configs that have a file, the deeper governs it.
pub fn nearness(config: &Path, file: &Path) -> Option<usize> {
    config.parent().filter(|folder| file.starts_with(folder)).map(|folder| folder.components().count())
}
