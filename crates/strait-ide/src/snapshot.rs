//! A view of the host at one moment, and the running of questions against it.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;
use rayon::prelude::*;
use strait_project::{Database, absolute};

use crate::body::TypedBodies;
use crate::catalog::{Catalog, Entry};
use crate::error::{Unwind, guarded};
use crate::file::Threads;
use crate::{Diagnostic, Error, File, Profile};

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
        Ok(self.run(*entry.ok_or_else(|| Error::UnknownFile(path.to_owned()))?, Threads::Current, ask)?)
    }

    /// Like [`Snapshot::analyze`] for each of [`Snapshot::files`], in parallel on the current rayon pool.
    ///
    /// The results are in the order of the files. One file's failure does not stop the others.
    pub fn analyze_all<T: Send>(&self, ask: impl Fn(File<'_>) -> T + Sync) -> Vec<Result<T, Error>> {
        let _span = tracing::info_span!("analyze_all", files = self.files().len()).entered();
        let entries = self.files().iter().map(|path| self.revision.catalog.entries[path]);
        let mut queue: Vec<_> = entries.enumerate().collect();
        queue.sort_by_cached_key(|&(_, entry)| Reverse(self.size_of(entry)));
        // Files need one another's declarations. With all of them lowered first, no thread waits for another to do it.
        queue.iter().par_bridge().for_each(|&(_, entry)| _ = self.run(entry, Threads::Pool, |file| _ = file.units()));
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
        let settings = &self.revision.catalog.settings[entry.project];
        let profile = self.profile.unwrap_or(settings.profile);
        guarded(|| {
            let typed_bodies = TypedBodies::new(&db, profile);
            ask(File { db: &db, file: entry.file, settings, profile, threads, typed_bodies: &typed_bodies })
        })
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
}

impl Revision {
    pub(crate) fn new(catalog: Arc<Catalog>, databases: Vec<Database>) -> Arc<Revision> {
        Arc::new(Revision { catalog, databases: Mutex::new(databases) })
    }

    pub(crate) fn end(&self) {
        self.databases.lock().clear();
    }

    fn database(&self, project: usize) -> Option<Database> {
        self.databases.lock().get(project).cloned()
    }
}
