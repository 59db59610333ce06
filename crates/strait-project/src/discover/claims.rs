//! Which of the configs that list a file governs it.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::is_main_config;
use crate::target::{Scope, Target, nearness};

#[derive(Default)]
pub(super) struct Claims {
    candidates: Vec<Candidate>,
    indices: FxHashMap<PathBuf, usize>,
    /// The best claim on each file, and among equals the first, with the index of its candidate.
    best: FxHashMap<PathBuf, (Rank, usize)>,
}

struct Candidate {
    config: PathBuf,
    scope: Scope,
    standing: Standing,
    /// Whether it is loaded even if it governs no file that it lists.
    is_needed: bool,
}

/// How much it matters that a config is in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    /// A file such as `tsconfig.spec.json` that nothing refers to. It gets only what no other config lists.
    Variant,
    /// Among fixtures, or in a folder that the projects around it leave out.
    Incidental,
    /// Among the sources of another project.
    Nested,
    /// Asked for, by its path or through a solution, or the outermost in a folder.
    Required,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_regular: bool,
    nearness: Option<usize>,
    has_main_name: bool,
}

impl Claims {
    pub(super) fn add(&mut self, config: &Path, standing: Standing, scope: Scope, files: &[PathBuf]) {
        let index = self.enter(config, standing, scope);
        let (is_regular, has_main_name) = (standing != Standing::Variant, is_main_config(config));
        for file in files {
            let rank = Rank { is_regular, nearness: nearness(config, file), has_main_name };
            if self.best.get(file).is_none_or(|(known, _)| *known < rank) {
                self.best.insert(file.clone(), (rank, index));
            }
        }
    }

    /// Has a config loaded whatever it lists: for a file that it imports, or so that its problem is told.
    pub(super) fn need(&mut self, config: &Path, standing: Standing, scope: Scope) {
        let index = self.enter(config, standing, scope);
        self.candidates[index].is_needed = true;
    }

    pub(super) fn is_listed(&self, file: &Path) -> bool {
        self.best.contains_key(file)
    }

    pub(super) fn is_needed(&self, config: &Path) -> bool {
        self.indices.get(config).is_some_and(|&index| self.candidates[index].is_needed)
    }

    /// The configs that have something to do, in the order in which they were met.
    pub(super) fn targets(&self) -> Vec<(Target, Standing)> {
        let owners: FxHashSet<usize> = self.best.values().map(|&(_, index)| index).collect();
        let busy = self.candidates.iter().enumerate().filter(|(index, it)| it.is_needed || owners.contains(index));
        busy.map(|(_, it)| (Target::Configured { config: it.config.clone(), scope: it.scope.clone() }, it.standing))
            .collect()
    }

    pub(super) fn into_owners(self) -> FxHashMap<PathBuf, PathBuf> {
        self.best.into_iter().map(|(file, (_, index))| (file, self.candidates[index].config.clone())).collect()
    }

    fn enter(&mut self, config: &Path, standing: Standing, scope: Scope) -> usize {
        let index = *self.indices.entry(config.to_owned()).or_insert(self.candidates.len());
        match self.candidates.get_mut(index) {
            Some(known) => {
                known.scope.widen(scope);
                known.standing = known.standing.max(standing);
            }
            None => self.candidates.push(Candidate { config: config.to_owned(), scope, standing, is_needed: false }),
        }
        index
    }
}
