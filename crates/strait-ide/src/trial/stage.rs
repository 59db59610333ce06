//! Second copies of projects, in which a text can be tried without touching the host.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;
use rayon::{ThreadPool, ThreadPoolBuilder};
use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{FileSystem, OverlayFileSystem};
use strait_project::{Listings, Project, Target, is_json};

use crate::body::TypedBodies;
use crate::threads::Workload;
use crate::{File, Profile};

/// How many copies are kept. The one that was used longest ago goes first.
const MAX_COPIES: usize = 16;
/// After so many files a copy forgets what it has worked out, which it would otherwise keep for good.
const FILES_PER_SWEEP: usize = 256;

/// The copies of one host, which follow its changes when they are next used.
pub(crate) struct Stages {
    fs: Arc<dyn FileSystem>,
    copies: Mutex<Vec<(Target, Arc<Slot>)>>,
    configs: Mutex<Configs>,
    loaders: OnceLock<Option<ThreadPool>>,
}

#[derive(Default)]
struct Slot {
    /// Empty before the first use, and after a load that unwound.
    copy: Mutex<Option<Replica>>,
    changed: Mutex<FxHashSet<PathBuf>>,
}

struct Replica {
    fs: Arc<OverlayFileSystem>,
    project: Project,
    files_tried: usize,
}

#[derive(Default)]
struct Configs {
    listings: Listings,
    by_file: FxHashMap<PathBuf, Vec<PathBuf>>,
}

/// One copy, while one file is tried in it.
pub(super) struct Stage<'s> {
    copy: &'s mut Replica,
    original: File<'s>,
}

impl Stages {
    pub(crate) fn new(fs: Arc<dyn FileSystem>) -> Stages {
        Stages { fs, copies: Mutex::default(), configs: Mutex::default(), loaders: OnceLock::new() }
    }

    pub(crate) fn note(&self, changed: &[PathBuf]) {
        self.copies.lock().iter().for_each(|(_, slot)| slot.changed.lock().extend(changed.iter().cloned()));
        let mut configs = self.configs.lock();
        configs.listings = Listings::default();
        if changed.iter().any(|path| is_json(path)) {
            configs.by_file.clear();
        }
    }

    /// The file's own project, and then each other config that lists it.
    pub(super) fn targets_for(&self, own: &Target, path: &Path) -> Vec<Target> {
        let Configs { listings, by_file } = &mut *self.configs.lock();
        let configs =
            by_file.entry(path.to_owned()).or_insert_with(|| self.apart(|| listings.configs_of(&*self.fs, path)));
        let others = configs.iter().filter(|&config| Some(config.as_path()) != own.config());
        std::iter::once(own.clone()).chain(others.map(Target::whole)).collect()
    }

    pub(super) fn with(&self, target: &Target, original: File<'_>, work: impl FnOnce(&mut Stage<'_>)) {
        let slot = self.slot_of(target);
        let mut held = slot.copy.lock();
        let (earlier, changed) = (held.take(), Vec::from_iter(slot.changed.lock().drain()));
        let mut copy = self.apart(|| match earlier {
            Some(mut copy) => {
                // The file that was tried last is among them.
                changed.iter().for_each(|path| copy.fs.revert(path));
                copy.project.update(&changed);
                copy
            }
            None => {
                let fs = Arc::new(OverlayFileSystem::new(self.fs.clone()));
                Replica { project: Project::load(fs.clone(), target.clone()), fs, files_tried: 0 }
            }
        });
        copy.files_tried += 1;
        if copy.files_tried.is_multiple_of(FILES_PER_SWEEP) {
            copy.project.start_afresh();
        }
        let path = original.source().path();
        copy.project.open(path);
        slot.changed.lock().insert(path.to_owned());
        work(&mut Stage { copy: held.insert(copy), original });
    }

    fn slot_of(&self, target: &Target) -> Arc<Slot> {
        let mut copies = self.copies.lock();
        let known = copies.iter().position(|(known, _)| known.is_akin_to(target)).map(|index| copies.remove(index));
        let slot = known.filter(|(known, _)| known == target).map_or_else(Arc::default, |(_, slot)| slot);
        if copies.len() == MAX_COPIES {
            copies.remove(0);
        }
        copies.push((target.clone(), slot.clone()));
        slot
    }

    /// Loading waits on rayon, and a thread that waits there takes up other files, which would need the lock that it
    /// holds. So loading has threads of its own.
    fn apart<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        let build = || ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build().ok();
        let loaders = self.loaders.get_or_init(build).as_ref().expect("threads can be started");
        let result = std::thread::scope(|scope| scope.spawn(|| loaders.install(work)).join());
        result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

impl Stage<'_> {
    /// Asks about the file as it is with this text. `None` if the project does not have it.
    pub(super) fn ask<T>(&mut self, text: &str, ask: impl FnOnce(File<'_>) -> T) -> Option<T> {
        let (original, Replica { fs, project, .. }) = (self.original, &mut *self.copy);
        salsa::Database::unwind_if_revision_cancelled(original.db);
        let path = original.source().path();
        fs.write(path, text);
        let stages = original.stages;
        stages.apart(|| project.update(&[path.to_owned()]));
        let (db, profile) = (project.db(), Profile::Default);
        let typed_bodies = &TypedBodies::new(db, profile);
        Some(ask(File { db, file: project.file(path)?, profile, workload: Workload::Trial, typed_bodies, ..original }))
    }
}
