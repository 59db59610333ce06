//! A view of the host at one moment, and the running of questions against it.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use parking_lot::Mutex;
use rayon::prelude::*;
use strait_db::Program;
use strait_project::{Database, absolute};

use crate::body::TypedBodies;
use crate::catalog::{Catalog, Entry};
use crate::error::{Unwind, guarded};
use crate::file::Threads;
use crate::trial::Stages;
use crate::{Diagnostic, Error, File, Profile};

type Lowering = fn(&Database, strait_db::File);

/// The state of a [`Host`](crate::Host) at one moment. It is `Send` and `Sync`, and cheap to clone.
///
/// The host's next change cancels it: a question that is running stops early with [`Error::Cancelled`], and later
/// ones fail at once. A snapshot that is merely kept holds nothing up.
#[derive(Clone)]
pub struct Snapshot {
    revision: Arc<Revision>,
    profile: Option<Profile>,
}

impl Snapshot {
    /// The same snapshot under one profile, whatever the projects' configs say.
    pub fn with_profile(self, profile: Profile) -> Snapshot {
        Snapshot { profile: Some(profile), ..self }
    }

    /// The files that a check reports on, sorted: the projects' own sources, without libraries or JSON.
    pub fn files(&self) -> &[PathBuf] {
        &self.revision.catalog.reported
    }

    /// Asks any number of questions about one file, which may also be a library's.
    ///
    /// Questions within one call share their work. Cancellation unwinds out of `ask`, and a panic inside it comes
    /// back as [`Error::Panicked`]. A change to the host waits for `ask` to end, so `ask` must not make one.
    pub fn analyze<T>(&self, path: impl AsRef<Path>, ask: impl FnOnce(File<'_>) -> T) -> Result<T, Error> {
        let path = path.as_ref();
        let entries = &self.revision.catalog.entries;
        let entry = entries.get(path).or_else(|| entries.get(&absolute(path)));
        let entry = *entry.ok_or_else(|| Error::UnknownFile(path.to_owned()))?;
        // Only the first question has so much to do that it pays to wake other threads.
        let threads = if self.is_first_question(entry.project) { Threads::Pool } else { Threads::Current };
        if threads == Threads::Pool {
            self.lower_ahead([entry.project], &[entry]);
        }
        Ok(self.run(entry, threads, ask)?)
    }

    /// Like [`Snapshot::analyze`] for each of [`Snapshot::files`], in parallel on the current rayon pool.
    ///
    /// The results are in the order of the files. One file's failure does not stop the others.
    pub fn analyze_all<T: Send>(&self, ask: impl Fn(File<'_>) -> T + Sync) -> Vec<Result<T, Error>> {
        let _span = tracing::info_span!("analyze_all", files = self.files().len()).entered();
        let entries = self.files().iter().map(|path| self.revision.catalog.entries[path]);
        let mut queue: Vec<_> = entries.enumerate().collect();
        queue.sort_by_cached_key(|&(_, entry)| Reverse(self.size_of(entry)));
        let projects = (0..self.revision.catalog.settings.len()).filter(|&project| self.is_first_question(project));
        self.lower_ahead(projects, &Vec::from_iter(queue.iter().map(|&(_, entry)| entry)));
        let analyze = |(index, entry)| {
            let ask_once = |file: File<'_>| (ask(file), strait_check::release(file.db, file.file)).0;
            let attempt = || self.run(entry, Threads::Pool, ask_once);
            let attempts = std::iter::repeat_with(attempt).take(rayon::current_num_threads() + 1);
            let own = attempts.into_iter().find(|result| !matches!(result, Err(Unwind::Bystander)));
            (index, own.unwrap_or(Err(Unwind::Bystander)).map_err(Error::from))
        };
        // A bridge hands out work in order, so the largest files start first and none is left for the end.
        let mut results: Vec<_> = queue.into_iter().par_bridge().map(analyze).collect();
        results.sort_unstable_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    /// Short for [`File::diagnostics`] inside [`Snapshot::analyze`].
    pub fn diagnostics(&self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>, Error> {
        self.analyze(path, |file| file.diagnostics())
    }

    pub(crate) fn new(revision: Arc<Revision>) -> Snapshot {
        Snapshot { revision, profile: None }
    }

    fn run<T>(&self, entry: Entry, threads: Threads, ask: impl FnOnce(File<'_>) -> T) -> Result<T, Unwind> {
        let db = self.revision.database(entry.project).ok_or(Unwind::Own(Error::Cancelled))?;
        let settings = self.revision.catalog.settings_of_file(entry.file.path(&db), entry.project);
        let profile = self.profile.unwrap_or(settings.profile);
        guarded(|| {
            let typed_bodies = TypedBodies::new(&db, profile);
            let (target, stages) = (&self.revision.catalog.targets[entry.project], &self.revision.stages);
            ask(File {
                db: &db,
                file: entry.file,
                treatment: entry.treatment,
                settings,
                profile,
                threads,
                typed_bodies: &typed_bodies,
                target,
                stages,
            })
        })
    }

    fn is_first_question(&self, project: usize) -> bool {
        !self.revision.catalog.was_asked[project].swap(true, Ordering::Relaxed)
    }

    /// Files need one another's declarations, and the first global name needs those of every script in its project.
    /// With all of them lowered first, no thread waits for another to do it.
    fn lower_ahead(&self, projects: impl IntoIterator<Item = usize>, entries: &[Entry]) {
        let _span = tracing::info_span!("lower_ahead").entered();
        // What fails here fails again for the files that need it, and is reported there.
        let with_database = |project, work: &mut dyn FnMut(&Database)| {
            self.revision.database(project).inspect(|db| _ = guarded(|| work(db)));
        };
        let mut scripts = Vec::new();
        for project in projects {
            with_database(project, &mut |db| {
                let files = Program::get(db).files(db).iter().filter(|file| !file.is_self_contained(db));
                scripts.extend(files.map(|&file| (Reverse(file.text(db).len()), project, file)));
            });
        }
        scripts.sort_by_key(|&(size, ..)| size);
        let summarize: Lowering = |db, file| _ = strait_hir::file_summary(db, file);
        let lower_all: Lowering = |db, file| _ = strait_hir::units_of(db, file);
        let scripts = scripts.into_iter().map(|(_, project, file)| (project, file, summarize));
        let jobs = scripts.chain(entries.iter().map(|entry| (entry.project, entry.file, lower_all)));
        jobs.par_bridge().for_each(|(project, file, lower)| with_database(project, &mut |db| lower(db, file)));
    }

    fn size_of(&self, entry: Entry) -> usize {
        let databases = self.revision.databases.lock();
        databases.get(entry.project).map_or(0, |db| entry.file.text(db).len())
    }
}

/// What the snapshots between two changes share.
///
/// salsa makes a change wait until all clones of a database are dropped. So snapshots hold none: they borrow one
/// from here for each question, and the host takes these away before it changes anything.
pub(crate) struct Revision {
    catalog: Arc<Catalog>,
    databases: Mutex<Vec<Database>>,
    stages: Arc<Stages>,
}

impl Revision {
    pub(crate) fn new(catalog: Arc<Catalog>, databases: Vec<Database>, stages: Arc<Stages>) -> Arc<Revision> {
        Arc::new(Revision { catalog, databases: Mutex::new(databases), stages })
    }

    pub(crate) fn end(&self) {
        self.databases.lock().clear();
    }

    fn database(&self, project: usize) -> Option<Database> {
        self.databases.lock().get(project).cloned()
    }
}
