//! Sources that no config lists: they get the config of a project that imports them, or none.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::SourcesOf;
use super::claims::Standing;
use super::finder::Finder;
use crate::paths::Extension;
use crate::target::Scope;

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
    /// A config chose not to have it, so it is only linted.
    LeftOut,
}

/// The sources in the program of each config that has been asked about, which takes a load.
pub(super) struct Programs<'a> {
    sources_of: SourcesOf<'a>,
    known: FxHashMap<PathBuf, FxHashSet<PathBuf>>,
}

impl<'a> Programs<'a> {
    pub(super) fn new(sources_of: SourcesOf<'a>) -> Self {
        Programs { sources_of, known: FxHashMap::default() }
    }

    pub(super) fn were_consulted(&self) -> bool {
        !self.known.is_empty()
    }

    fn sources(&mut self, config: &Path) -> &FxHashSet<PathBuf> {
        self.consult([config]);
        &self.known[config]
    }

    /// Configs that are asked about at once can be loaded side by side.
    fn consult<'c>(&mut self, configs: impl IntoIterator<Item = &'c Path>) {
        let unknown = Vec::from_iter(configs.into_iter().filter(|&config| !self.known.contains_key(config)));
        if !unknown.is_empty() {
            self.known.extend(unknown.iter().map(|&config| config.to_owned()).zip((self.sources_of)(&unknown)));
        }
    }
}

impl Finder<'_> {
    /// Returns the sources that remain without a config.
    pub(super) fn place_strays(&mut self, programs: &mut Programs<'_>) -> Vec<(PathBuf, Fate)> {
        let targets = self.claims.targets().into_iter().filter(|(_, standing)| *standing > Standing::Incidental);
        let found: Vec<_> = targets.filter_map(|(it, standing)| Some((it.config()?.to_owned(), standing))).collect();
        let mut loose = Vec::new();
        for Stray { file, above, fate } in std::mem::take(&mut self.strays) {
            if self.claims.is_listed(&file) {
                continue;
            }
            let importer = above.iter().find(|(config, _)| self.imports(config, &file, programs)).or_else(|| {
                programs.consult(found.iter().map(|(config, _)| config.as_path()).filter(|it| self.accepts(it, &file)));
                found.iter().find(|(config, _)| self.imports(config, &file, programs))
            });
            match (importer, fate) {
                (Some((config, standing)), _) => {
                    self.claims.need(config, *standing, Scope::under(&file));
                    self.claims.add(config, *standing, Scope::under(&file), std::slice::from_ref(&file));
                }
                (None, Fate::LeftOut) => self.passed_over.push(file),
                (None, Fate::Loose) => loose.push((file, fate)),
            }
        }
        loose.extend(self.take_passed_over(programs).into_iter().map(|file| (file, Fate::LeftOut)));
        loose
    }

    pub(super) fn imports(&mut self, config: &Path, file: &Path, programs: &mut Programs<'_>) -> bool {
        self.accepts(config, file) && programs.sources(config).contains(file)
    }

    fn accepts(&mut self, config: &Path, file: &Path) -> bool {
        let accepts = |extension| self.outlines.get(config).is_ok_and(|it| it.config.accepts(extension));
        Extension::of(file).is_some_and(accepts)
    }

    /// Those that are no output, and that no project reports on anyway because it imports them.
    fn take_passed_over(&mut self, programs: &mut Programs<'_>) -> FxHashSet<PathBuf> {
        let mut files = FxHashSet::from_iter(std::mem::take(&mut self.passed_over));
        let is_output = self.outlines.output_test();
        files.retain(|file| !self.claims.is_listed(file) && !is_output(file));
        if files.is_empty() {
            return files;
        }
        let targets = self.claims.targets();
        programs.consult(targets.iter().filter_map(|(target, _)| target.config()));
        for (target, _) in targets {
            let Some(config) = target.config().filter(|_| !files.is_empty()) else { break };
            programs.sources(config).iter().filter(|it| target.reports_on(it)).for_each(|it| _ = files.remove(it));
        }
        files
    }
}
