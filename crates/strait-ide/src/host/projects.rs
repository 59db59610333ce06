//! Keeps the set of loaded projects in step with the paths that were asked for and the files that are open.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use rustc_hash::FxHashSet;
use strait_db::FileSystem;
use strait_project::{
    Discovery, LibraryUse, LoadedProject, Purpose, Scope, SharedLoads, Target, Update, discover_with, is_config,
    is_declaration, is_generated, is_in_node_modules, is_json,
};

use super::pool::Pool;
use crate::catalog::Catalog;
use crate::error::guarded;
use crate::snapshot::Revision;
use crate::trial::Stages;
use crate::workshop::Workshop;
use crate::{Error, Impact, Problem, UnresolvedImport};

/// What was worked out is let go once the closed files add up to one part in so many of all text, and to so many bytes.
const SWEEP_SHARE: usize = 32;
const LEAST_TO_SWEEP: usize = 256 << 10;

pub(crate) struct Projects {
    fs: Arc<dyn FileSystem>,
    pub(super) purpose: Purpose,
    pub(super) library_use: LibraryUse,
    roots: Vec<PathBuf>,
    open: BTreeSet<PathBuf>,
    loaded: Vec<LoadedProject>,
    /// Projects that were loaded only to learn that they do not import a file. An edit may change that.
    consulted: Vec<LoadedProject>,
    discovery: Discovery,
    catalog: Arc<Catalog>,
    /// The panic that ended the last change.
    failure: Option<Problem>,
    /// The size of the files that were closed since the last sweep.
    closed_bytes: usize,
    stages: Arc<Stages>,
    /// It is here during a change, and otherwise with the revision.
    workshop: Workshop,
}

impl Projects {
    pub(super) fn new(fs: Arc<dyn FileSystem>) -> Projects {
        let (purpose, roots, open, loaded, consulted, discovery, catalog, failure, workshop) = Default::default();
        let stages = Arc::new(Stages::new(fs.clone()));
        Projects {
            fs,
            stages,
            purpose,
            library_use: LibraryUse::default(),
            roots,
            open,
            loaded,
            consulted,
            discovery,
            catalog,
            failure,
            closed_bytes: 0,
            workshop,
        }
    }

    /// A panic leaves the projects in an unknown state, so they are dropped. The next change loads them afresh.
    pub(super) fn change(&mut self, workshop: Workshop, change: impl FnOnce(&mut Projects)) {
        self.workshop = workshop;
        let changed = guarded(|| {
            change(self);
            self.workshop.follow(self.loaded.iter().map(|project| project.layout().clone()).collect(), &self.open);
        });
        if let Err(unwind) = changed {
            let path = self.roots.iter().chain(&self.open).next().cloned().unwrap_or_default();
            self.failure = Some(Problem::new(path, Error::from(unwind).to_string(), Impact::Fatal));
            self.loaded.clear();
            self.consulted.clear();
            self.catalog = Arc::default();
            self.workshop = Workshop::default();
        }
    }

    pub(super) fn set_roots(&mut self, roots: Vec<PathBuf>) {
        self.roots = roots;
        self.rediscover();
    }

    pub(super) fn open(&mut self, path: PathBuf) {
        self.open.insert(path);
        self.rediscover();
    }

    pub(super) fn close(&mut self, path: &Path) {
        // With loaded paths, what is known of a closed file is still wanted.
        let is_done_with = self.open.remove(path) && self.roots.is_empty() && self.catalog.is_reported(path);
        self.closed_bytes += self.text_of(path).filter(|_| is_done_with).map_or(0, str::len);
        if self.closed_bytes > LEAST_TO_SWEEP.max(self.loaded.iter().map(text_size).sum::<usize>() / SWEEP_SHARE) {
            self.sweep();
        }
    }

    /// salsa frees nothing that was worked out for a file that is closed, and a type is never freed.
    fn sweep(&mut self) {
        self.workshop.clear();
        self.renew_catalog();
        self.closed_bytes = 0;
    }

    pub(super) fn update(&mut self, changed: &[PathBuf]) {
        // A project may know a file by its real path, whatever path it was changed under.
        let real_paths = changed.iter().filter_map(|path| self.fs.canonicalize(path).ok().filter(|real| real != path));
        let changed: Vec<_> = changed.iter().cloned().chain(real_paths).collect();
        self.stages.note(&changed);
        if let Some(entry) = changed.iter().find_map(|path| self.catalog.entries.get(path)) {
            self.workshop.note_edit(self.loaded[entry.project].layout().project());
        }
        let shared = SharedLoads::new(&*self.fs, Vec::new());
        let updates = self.loaded.iter_mut().chain(&mut self.consulted).map(|it| it.update(&changed, &shared));
        let update = updates.max().unwrap_or(Update::Nothing);
        drop(shared);
        if self.failure.is_some()
            || (update >= Update::Imports && self.discovery.rests_on_imports)
            || changed.iter().any(|path| self.discovery.generated.contains(path))
            || changed.iter().any(|path| self.discovery.footprint.is_outdated_by(&*self.fs, path))
        {
            self.rediscover();
        } else if update >= Update::Footprint
            || changed.iter().any(|path| self.catalog.file_settings.footprint().is_outdated_by(&*self.fs, path))
        {
            self.renew_catalog();
        }
    }

    pub(super) fn revision(&mut self) -> Arc<Revision> {
        Revision::new(self.catalog.clone(), std::mem::take(&mut self.workshop), self.stages.clone())
    }

    pub(super) fn freeze(&mut self) {
        self.workshop.freeze();
        self.consulted.clear();
        let reporting = FxHashSet::from_iter(self.catalog.reported.iter().map(|it| self.catalog.entries[it].project));
        for (index, project) in self.loaded.iter_mut().enumerate() {
            project.freeze();
            if !reporting.contains(&index) {
                project.layout().release_trees();
            }
        }
        self.catalog.was_asked.iter().for_each(|was_asked| was_asked.store(false, Ordering::Relaxed));
    }

    /// What was looked at, and the files whose text is in use.
    #[cfg(feature = "watch")]
    pub(crate) fn inputs(&self) -> (Vec<&strait_project::Footprint>, impl Iterator<Item = &Path>) {
        let projects = self.loaded.iter().chain(&self.consulted);
        let mut seen = FxHashSet::default();
        let footprints = projects
            .clone()
            .flat_map(LoadedProject::footprints)
            .filter(|&footprint| seen.insert(std::ptr::from_ref(footprint)))
            .chain([&self.discovery.footprint, self.catalog.file_settings.footprint()]);
        (footprints.collect(), projects.flat_map(LoadedProject::used_paths))
    }

    /// Those that were loaded, and those that are open.
    pub(super) fn named_paths(&self) -> impl Iterator<Item = &Path> {
        self.roots.iter().chain(&self.open).map(PathBuf::as_path)
    }

    pub(crate) fn catalog(&self) -> &Arc<Catalog> {
        &self.catalog
    }

    pub(super) fn problems(&self) -> Vec<Problem> {
        if let Some(failure) = &self.failure {
            return vec![failure.clone()];
        }
        let is_heeded =
            |project: &&LoadedProject| !project.target().config().is_some_and(|it| self.catalog.ignores(it));
        let of_search = self.discovery.problems.iter().cloned();
        let of_loads = self.loaded.iter().filter(is_heeded).flat_map(|project| {
            project.problems().iter().filter_map(|problem| self.discovery.weigh(project.target(), problem))
        });
        let mut problems: Vec<strait_project::Problem> = Vec::new();
        for problem in of_search
            .chain(of_loads)
            .filter(|it| !self.catalog.ignores(&it.path))
            .chain(self.catalog.file_settings.problems())
        {
            match problems.iter_mut().find(|known| known.says_the_same_as(&problem)) {
                Some(known) => known.impact = known.impact.max(problem.impact),
                None => problems.push(problem),
            }
        }
        problems.iter().map(Problem::of).collect()
    }

    pub(super) fn unresolved_imports(&self) -> Vec<UnresolvedImport> {
        let mut imports = BTreeSet::new();
        for (index, project) in self.loaded.iter().enumerate() {
            let all = project.unresolved_imports().into_iter().map(|import| UnresolvedImport {
                path: import.path,
                specifier: import.module.specifier.into(),
                awaits_installation: import.module.awaits_installation,
            });
            imports.extend(all.filter(|import| {
                self.catalog.entries[&import.path].project == index && !self.catalog.ignores(&import.path)
            }));
        }
        imports.into_iter().collect()
    }

    pub(super) fn left_out(&self) -> Vec<PathBuf> {
        self.discovery
            .unlisted
            .iter()
            .filter(|path| !self.catalog.is_reported(path) && !self.catalog.ignores(path))
            .cloned()
            .collect()
    }

    fn renew_catalog(&mut self) {
        let catalog = Catalog::new(&self.loaded, &self.discovery, self.library_use);
        self.catalog = Arc::new(catalog.with_strait_jsons(&*self.fs, &self.roots, &self.discovery));
    }

    pub(super) fn skipped(&self) -> Vec<PathBuf> {
        let is_skipped = |path: &&PathBuf| {
            !self.catalog.entries[*path].treatment.is_named
                && !is_declaration(path)
                && self.text_of(path).is_some_and(|text| is_generated(path, text))
        };
        let loaded = self.catalog.reported.iter().filter(is_skipped);
        BTreeSet::from_iter(loaded.chain(self.discovery.generated.iter().filter(|path| !self.catalog.ignores(path))))
            .into_iter()
            .cloned()
            .collect()
    }

    fn text_of(&self, path: &Path) -> Option<&str> {
        let (path, entry) = self.catalog.entries.get_key_value(path)?;
        Some(self.loaded[entry.project].layout().member(path)?.text())
    }

    fn rediscover(&mut self) {
        let mut paths = self.roots.clone();
        let mut importers = Vec::new();
        for path in &self.open {
            match self.catalog.entries.get(path) {
                // An installed package's file stays with the project that imports it.
                Some(entry) if is_in_node_modules(path) => importers.push(self.loaded[entry.project].target().clone()),
                _ if is_json(path) && !is_config(path) => {}
                _ => paths.push(path.clone()),
            }
        }
        let mut pool =
            Pool::new(&*self.fs, self.library_use, self.loaded.drain(..).chain(self.consulted.drain(..)).collect());
        self.discovery = discover_with(&*self.fs, &paths, self.purpose, &mut |configs| pool.sources_of(configs));
        // An editor may open any file, which is no fault of the project's.
        self.discovery.problems.retain(|it| !self.open.contains(&it.path) || self.roots.contains(&it.path));
        let mut targets: Vec<_> = self.discovery.targets.iter().map(|target| self.scoped(target.clone())).collect();
        for importer in importers {
            if !targets.iter().any(|target| target.is_akin_to(&importer)) {
                targets.push(importer);
            }
        }
        self.loaded = pool.take_all(targets);
        self.consulted = pool.into_consulted();
        self.renew_catalog();
        self.failure = None;
    }

    /// A project that only open files need is taken whole, so that opening a second file in it changes nothing.
    fn scoped(&self, target: Target) -> Target {
        let Target::Configured { config, scope: Scope::Under(mut paths) } = target else { return target };
        paths.retain(|path| !self.is_only_open(path));
        Target::Configured { config, scope: if paths.is_empty() { Scope::Everything } else { Scope::Under(paths) } }
    }

    fn is_only_open(&self, path: &Path) -> bool {
        self.open.contains(path) && !self.roots.iter().any(|root| path.starts_with(root))
    }
}

fn text_size(project: &LoadedProject) -> usize {
    project.layout().members().map(|member| member.text().len()).sum()
}
