//! Project references. An import into a referenced project reads its sources, so nothing has to be built first.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::config::Config;
use crate::lookups::Lookups;
use crate::paths::{Extension, append};
use crate::problem::{Impact, Problem};
use crate::roots;

#[derive(Default)]
pub(crate) struct ReferencedProjects {
    configs: Vec<Config>,
    /// Indices into `configs`, by source file.
    owners: FxHashMap<PathBuf, usize>,
    pub(crate) sources_of_outputs: FxHashMap<PathBuf, PathBuf>,
    pub(crate) problems: Vec<Problem>,
}

impl ReferencedProjects {
    /// Reads every project that `config` refers to, directly or not.
    pub(crate) fn read(lookups: &Lookups<'_>, config: &Config) -> Self {
        let mut projects = ReferencedProjects::default();
        let mut seen = FxHashSet::from_iter([lookups.real_path(&config.path)]);
        let mut pending = config.references.clone();
        while let Some(path) = pending.pop() {
            if !seen.insert(lookups.real_path(&path)) {
                continue;
            }
            match Config::read(lookups, &path) {
                Ok(referenced) => {
                    pending.extend_from_slice(&referenced.references);
                    projects.add(lookups, referenced);
                }
                Err(problem) => projects.problems.push(problem.with_impact(Impact::Partial)),
            }
        }
        projects
    }

    /// The config whose options govern the imports in `file`, if it is a referenced project's.
    pub(crate) fn owner_of(&self, file: &Path) -> Option<&Config> {
        self.owners.get(file).map(|&index| &self.configs[index])
    }

    fn add(&mut self, lookups: &Lookups<'_>, config: Config) {
        for source in roots::expand(lookups, &config).files {
            if let Some(output) = declaration_output(&config, &source) {
                self.sources_of_outputs.insert(lookups.real_path(&output), source.clone());
            }
            self.owners.insert(lookups.real_path(&source), self.configs.len());
            self.owners.insert(source, self.configs.len());
        }
        self.configs.push(config);
    }
}

fn declaration_output(config: &Config, source: &Path) -> Option<PathBuf> {
    let options = &config.compiler.resolution;
    let extension = Extension::of(source).filter(|extension| !extension.is_declaration())?;
    let declaration = extension.family().iter().find(|other| other.is_declaration())?;
    let output = options.output_directories.first()?.join(source.strip_prefix(&options.root_dir).ok()?);
    Some(append(&extension.strip(&output), declaration.as_str()))
}
