//! Keeps the set of loaded projects in step with the paths that were asked for and the files that are open.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use strait_db::FileSystem;
use strait_project::{Project, Scope, Target, Update, discover};

use crate::catalog::Catalog;
use crate::error::guarded;
use crate::snapshot::Revision;
use crate::{Error, Impact, Problem, UnresolvedImport};

pub(super) struct Projects {
    fs: Arc<dyn FileSystem>,
    roots: Vec<PathBuf>,
    open: BTreeSet<PathBuf>,
    loaded: Vec<Project>,
    catalog: Arc<Catalog>,
    /// Those that belong to no one project.
    problems: Vec<Problem>,
}

impl Projects {
    pub(super) fn new(fs: Arc<dyn FileSystem>) -> Projects {
        let (roots, open, loaded, catalog, problems) = Default::default();
        Projects { fs, roots, open, loaded, catalog, problems }
    }

    /// A panic leaves the projects in an unknown state, so they are dropped. The next change loads them afresh.
    pub(super) fn change(&mut self, change: impl FnOnce(&mut Projects)) {
        if let Err(unwind) = guarded(|| change(self)) {
            let path = self.roots.iter().chain(&self.open).next().cloned().unwrap_or_default();
            self.problems = vec![Problem::new(path, Error::from(unwind).to_string(), Impact::Fatal)];
            self.loaded.clear();
            self.catalog = Arc::default();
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
        self.open.remove(path);
    }

    pub(super) fn update(&mut self, changed: &[PathBuf]) {
        let mut update = Update::Nothing;
        for project in &mut self.loaded {
            update = update.max(project.update(changed));
        }
        let is_still_loaded = |path: &PathBuf| {
            let entry = self.catalog.entries.get(path);
            entry.is_some_and(|entry| self.loaded[entry.project].file(path).is_some())
        };
        let may_be_config = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "json");
        if changed.iter().any(|path| !is_still_loaded(path) || may_be_config(path)) {
            self.rediscover();
        } else if update == Update::Reload {
            self.catalog = Arc::new(Catalog::new(&self.loaded));
        }
    }

    pub(super) fn revision(&self) -> Arc<Revision> {
        Revision::new(self.catalog.clone(), self.loaded.iter().map(|project| project.db().clone()).collect())
    }

    pub(super) fn loaded(&self) -> &[Project] {
        &self.loaded
    }

    #[cfg(feature = "watch")]
    pub(super) fn roots(&self) -> &[PathBuf] {
        &self.roots
    }

    pub(super) fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    pub(super) fn problems(&self) -> Vec<Problem> {
        let mut problems = self.problems.clone();
        for problem in self.loaded.iter().flat_map(Project::problems).map(Problem::of) {
            let is_notice_again = |known: &Problem| known.impact == Impact::Notice && known.message == problem.message;
            if !problems.iter().any(|known| *known == problem || is_notice_again(known)) {
                problems.push(problem);
            }
        }
        problems
    }

    pub(super) fn unresolved_imports(&self) -> Vec<UnresolvedImport> {
        let mut imports = BTreeSet::new();
        for project in &self.loaded {
            imports.extend(project.unresolved_imports().into_iter().map(|import| UnresolvedImport {
                path: import.file.path(project.db()).clone(),
                specifier: import.specifier.into(),
            }));
        }
        imports.into_iter().collect()
    }

    fn rediscover(&mut self) {
        let discovery = discover(&*self.fs, &self.roots);
        self.problems = discovery.problems.iter().map(Problem::of).collect();
        let mut targets = discovery.targets;
        for target in self.targets_of_open_files(&targets) {
            if !targets.iter().any(|known| *known == target || is_same_config(known, &target)) {
                targets.push(target);
            }
        }
        let mut former = std::mem::take(&mut self.loaded);
        for target in targets {
            let same = former.iter().position(|project| *project.target() == target);
            let similar = same.or_else(|| former.iter().position(|it| it.target().config() == target.config()));
            let mut project = match similar {
                Some(index) => former.remove(index),
                None => Project::load(self.fs.clone(), target.clone()),
            };
            if *project.target() != target {
                project.set_target(target);
            }
            self.open.iter().for_each(|path| project.open(path));
            // What fails here fails again for the files that need it, and is reported there.
            _ = guarded(|| summarize_files(&project));
            self.loaded.push(project);
        }
        self.catalog = Arc::new(Catalog::new(&self.loaded));
    }

    /// Whole projects, so that opening a second file in one changes nothing.
    fn targets_of_open_files(&self, known: &[Target]) -> Vec<Target> {
        let mut targets = Vec::new();
        let mut homeless = Vec::new();
        for path in &self.open {
            match self.catalog.entries.get(path) {
                // An installed package's file stays with the project that imports it.
                Some(entry) if path.iter().any(|name| name == "node_modules") => {
                    targets.push(self.loaded[entry.project].target().clone());
                }
                _ if known.iter().any(|target| is_loose_in(target, path)) => {}
                _ => homeless.push(path.clone()),
            }
        }
        targets.extend(discover(&*self.fs, &homeless).targets.into_iter().map(|target| match target {
            Target::Configured { config, .. } => Target::Configured { config, scope: Scope::Everything },
            loose => loose,
        }));
        targets
    }
}

/// The first global name needs every file's summary, which one query would otherwise make in turn.
fn summarize_files(project: &Project) {
    let _span = tracing::info_span!("summarize_files").entered();
    let db = project.db();
    let mut files = project.program().files(db).clone();
    files.retain(|file| !file.is_self_contained(db));
    files.sort_by_cached_key(|file| Reverse(file.text(db).len()));
    files.into_iter().par_bridge().for_each_with(db.clone(), |db, file| _ = strait_hir::file_summary(db, file));
}

fn is_same_config(a: &Target, b: &Target) -> bool {
    a.config().is_some() && a.config() == b.config()
}

fn is_loose_in(target: &Target, file: &Path) -> bool {
    matches!(target, Target::Loose { paths } if paths.iter().any(|path| file.starts_with(path)))
}
