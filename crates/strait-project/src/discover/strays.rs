//! Sources that no config lists: they get the config of a project that imports them, or none.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::SourcesOf;
use super::claims::Standing;
use super::finder::Finder;
use crate::paths::{Extension, is_in_node_modules, parent};
use crate::target::{Scope, Target};

pub(super) struct Stray {
    pub(super) file: PathBuf,
    /// The configs in the folders above it, nearest first.
    pub(super) above: Rc<[(PathBuf, Standing)]>,
    pub(super) fate: Fate,
}

/// What becomes of a stray that no project imports.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Loose,
    /// A config chose not to have it.
    LeftOut,
}

impl Finder<'_> {
    /// Returns the targets without a config.
    pub(super) fn place_strays(&mut self, sources_of: SourcesOf<'_>) -> Vec<Target> {
        let targets = self.claims.targets().into_iter().filter(|(_, standing)| *standing > Standing::Incidental);
        let found: Vec<_> = targets.filter_map(|(it, standing)| Some((it.config()?.to_owned(), standing))).collect();
        let mut sources = FxHashMap::default();
        let mut loose = BTreeMap::<_, BTreeSet<PathBuf>>::new();
        for Stray { file, above, fate } in std::mem::take(&mut self.strays) {
            if self.claims.is_listed(&file) {
                continue;
            }
            let imports_it = |(config, _): &&(PathBuf, Standing)| {
                let accepts = |extension| self.outlines.get(config).is_ok_and(|it| it.config.accepts(extension));
                Extension::of(&file).is_some_and(accepts)
                    && sources.entry(config.clone()).or_insert_with(|| sources_of(config)).contains(&file)
            };
            match (above.iter().chain(&found).find(imports_it), fate) {
                (Some((config, standing)), _) => {
                    self.claims.need(config, *standing, Scope::under(&file));
                    self.claims.add(config, *standing, Scope::under(&file), std::slice::from_ref(&file));
                }
                (None, Fate::LeftOut) => self.unlisted.push(file),
                (None, Fate::Loose) => {
                    _ = loose.entry((self.packages_for(&file), is_in_node_modules(&file))).or_default().insert(file)
                }
            }
        }
        loose.into_values().map(|files| Target::Loose { files }).collect()
    }

    /// The nearest `node_modules` that brings globals. Imports are resolved from each file anyway.
    fn packages_for(&self, file: &Path) -> Option<PathBuf> {
        let has_globals = |folder: &PathBuf| {
            ["@types", "typescript"].iter().any(|name| self.lookups.is_directory(&folder.join(name)))
        };
        self.lookups.node_modules(parent(file)).find(has_globals)
    }
}
