//! Gives each file the settings of its project and of its nearest `strait.json`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::FileSystem;
use strait_project::{Discovery, Footprint, Problem, StraitJsons, is_config, is_in_node_modules};

use super::{Profile, Settings, StraitJson};
use crate::baseline::BaselineFile;
use crate::catalog::Catalog;

#[derive(Default)]
pub(crate) struct FileSettings {
    found: StraitJsons,
    /// One for each that was found.
    all: Vec<Arc<StraitJson>>,
    /// Those that apply to a path that was asked for. The others only lie above.
    pub(crate) in_use: Vec<Arc<StraitJson>>,
    /// For the files that have a `strait.json`.
    by_file: FxHashMap<PathBuf, Arc<Settings>>,
    /// The files that would be reported on, but for a `strait.json`. Sorted.
    pub(crate) ignored: Vec<PathBuf>,
}

impl Catalog {
    /// Finds the `strait.json` of each file, and takes those that are ignored out of the reported ones.
    pub(crate) fn with_strait_jsons(
        mut self,
        fs: &dyn FileSystem,
        roots: &[PathBuf],
        discovery: &Discovery,
    ) -> Catalog {
        let is_own = |path: &&Path| path.is_absolute() && (!is_in_node_modules(path) || self.is_reported(path));
        let files = Vec::from_iter(self.entries.keys().map(PathBuf::as_path).filter(is_own));
        let mut others = Vec::from_iter(roots.iter().map(PathBuf::as_path));
        others.extend(self.settings.iter().filter_map(|it| it.config.as_deref()));
        others.extend(discovery.problems.iter().map(|it| &it.path).chain(&discovery.unlisted).map(PathBuf::as_path));
        let mut settings = FileSettings::new(StraitJsons::find(fs, files.iter().copied(), others.into_iter()));
        if !settings.all.is_empty() {
            let mut distinct = FxHashMap::default();
            for path in files {
                let (project, Some(standing)) = (self.entries[path].project, settings.standing(path)) else { continue };
                let shared = distinct.entry((project, standing));
                let shared =
                    shared.or_insert_with_key(|key| Arc::new(settings.combine(&self.settings[project], &key.1)));
                settings.by_file.insert(path.to_owned(), shared.clone());
            }
            let used =
                FxHashSet::from_iter(self.reported.iter().chain(roots).filter_map(|it| settings.found.nearest(it)));
            settings.in_use = used.into_iter().map(|index| settings.all[index].clone()).collect();
            settings.in_use.sort_by(|a, b| a.path.cmp(&b.path));
            let is_ignored = |path: &mut PathBuf| settings.by_file.get(path).is_some_and(|it| it.is_ignored);
            settings.ignored = self.reported.extract_if(.., is_ignored).collect();
        }
        Catalog { file_settings: settings, ..self }
    }

    pub(crate) fn settings_of_file(&self, path: &Path, project: usize) -> &Settings {
        self.file_settings.by_file.get(path).map_or(&self.settings[project], |settings| settings)
    }

    pub(crate) fn settings_at(&self, path: &Path) -> Settings {
        let of_project = self.entries.get(path).map(|entry| self.settings[entry.project].clone()).unwrap_or_default();
        let standing = self.file_settings.standing(path);
        standing.map(|standing| self.file_settings.combine(&of_project, &standing)).unwrap_or(of_project)
    }

    /// A config also counts as ignored if all the sources in its folder are.
    pub(crate) fn ignores(&self, path: &Path) -> bool {
        let has_some_of = |sorted: &[PathBuf], folder: &Path| {
            sorted.get(sorted.partition_point(|it| it.as_path() < folder)).is_some_and(|it| it.starts_with(folder))
        };
        let FileSettings { found, ignored, .. } = &self.file_settings;
        let has_only_ignored = |folder| has_some_of(ignored, folder) && !has_some_of(&self.reported, folder);
        found.ignores(path) || (is_config(path) && path.parent().is_some_and(has_only_ignored))
    }
}

/// How a `strait.json` bears on one file.
#[derive(PartialEq, Eq, Hash)]
struct Standing {
    strait_json: usize,
    rule_sets: Vec<usize>,
    is_ignored: bool,
}

impl FileSettings {
    fn new(found: StraitJsons) -> FileSettings {
        let baselines = found.baselines.iter().map(|(path, text)| (path, Arc::new(BaselineFile::new(path, text))));
        let baselines = FxHashMap::from_iter(baselines);
        let convert = |it: &strait_project::StraitJson| {
            Arc::new(StraitJson::of(it, it.baseline.as_ref().map(|path| baselines[path].clone())))
        };
        FileSettings { all: found.all.iter().map(convert).collect(), found, ..FileSettings::default() }
    }

    pub(crate) fn footprint(&self) -> &Footprint {
        &self.found.footprint
    }

    pub(crate) fn problems(&self) -> impl Iterator<Item = Problem> {
        let is_in_use = |read: &&strait_project::StraitJson| self.in_use.iter().any(|it| it.path == read.path);
        self.found.all.iter().filter(is_in_use).flat_map(|read| read.problems.iter().cloned())
    }

    fn standing(&self, path: &Path) -> Option<Standing> {
        let strait_json = self.found.nearest(path)?;
        let sets = self.found.all[strait_json].rule_sets.iter().enumerate();
        let rule_sets = sets.filter(|(_, set)| set.applies_to(path)).map(|(index, _)| index).collect();
        Some(Standing { strait_json, rule_sets, is_ignored: self.found.ignores(path) })
    }

    fn combine(&self, of_project: &Settings, standing: &Standing) -> Settings {
        Settings {
            profile: self.found.all[standing.strait_json].profile.map_or(of_project.profile, Profile::of),
            strait_json: Some(self.all[standing.strait_json].clone()),
            is_ignored: standing.is_ignored,
            applying: standing.rule_sets.clone(),
            ..of_project.clone()
        }
    }
}
