//! Configs as far as a search needs them: where they are, what they list, and what they refer to.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{MAIN_CONFIGS, is_config, is_main_config};
use crate::config::Config;
use crate::lookups::Lookups;
use crate::paths::is_json;
use crate::problem::Problem;
use crate::roots;

pub(super) struct Outlines<'a> {
    lookups: &'a Lookups<'a>,
    known: FxHashMap<PathBuf, Result<Rc<Outline>, Problem>>,
}

pub(super) struct Outline {
    pub(super) config: Config,
    /// Sorted, so that the files below a folder are adjacent.
    pub(super) files: Vec<PathBuf>,
}

impl<'a> Outlines<'a> {
    pub(super) fn new(lookups: &'a Lookups<'a>) -> Self {
        Outlines { lookups, known: FxHashMap::default() }
    }

    pub(super) fn get(&mut self, path: &Path) -> Result<Rc<Outline>, Problem> {
        let read = || {
            let config = Config::read(self.lookups, path)?;
            let mut files = roots::expand(self.lookups, &config).files;
            files.retain(|file| !is_json(file));
            files.sort_unstable();
            Ok(Rc::new(Outline { config, files }))
        };
        self.known.entry(path.to_owned()).or_insert_with(read).clone()
    }

    pub(super) fn is_solution(&mut self, config: &Path) -> bool {
        self.get(config).is_ok_and(|outline| outline.files.is_empty() && !outline.config.references.is_empty())
    }

    /// `config`, and then all that it refers to, directly or not.
    pub(super) fn with_references(&mut self, config: &Path) -> Vec<PathBuf> {
        let mut configs = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![config.to_owned()];
        while let Some(config) = pending.pop() {
            if seen.insert(self.lookups.real_path(&config)) {
                pending.extend(self.get(&config).iter().flat_map(|it| it.config.references.iter().rev().cloned()));
                configs.push(config);
            }
        }
        configs
    }

    pub(super) fn main_config_in(&self, folder: &Path) -> Option<PathBuf> {
        MAIN_CONFIGS.iter().map(|name| folder.join(name)).find(|path| self.lookups.is_file(path))
    }

    /// The configs such as `tsconfig.spec.json` in the folder of a project or package. One that names no inputs is
    /// there to be extended.
    pub(super) fn variants_in(&self, folder: &Path) -> Vec<PathBuf> {
        if self.main_config_in(folder).is_none() && !self.lookups.is_file(&folder.join("package.json")) {
            return Vec::new();
        }
        let entries = self.lookups.list(folder).unwrap_or_default();
        let configs =
            entries.iter().map(|entry| folder.join(&entry.name)).filter(|it| is_config(it) && !is_main_config(it));
        configs.filter(|path| Config::read(self.lookups, path).is_ok_and(|config| config.names_inputs)).collect()
    }

    /// Tells whether a file is in the output folder of a config that has been read.
    pub(super) fn output_test(&self) -> impl Fn(&Path) -> bool + use<> {
        let options = self.known.values().flatten().map(|outline| &outline.config.compiler.resolution);
        // Output may also be written beside the sources.
        let apart =
            options.flat_map(|it| it.output_directories.iter().filter(|output| !it.root_dir.starts_with(output)));
        let folders: FxHashSet<PathBuf> = apart.cloned().collect();
        move |file| file.ancestors().any(|folder| folders.contains(folder))
    }
}

impl Outline {
    pub(super) fn files_under(&self, path: &Path) -> &[PathBuf] {
        let from = &self.files[self.files.partition_point(|file| file.as_path() < path)..];
        &from[..from.partition_point(|file| file.starts_with(path))]
    }
}
