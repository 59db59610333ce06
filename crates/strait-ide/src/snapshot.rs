//! A view of the host at one moment, and the running of questions against it.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use parking_lot::Mutex;
use rayon::prelude::*;
use strait_project::{Database, LibraryUse, Workbench, absolute};

use crate::body::TypedBodies;
use crate::catalog::{Catalog, Entry, Errors};
use crate::error::{Unwind, guarded};
use crate::threads::Workload;
use crate::trial::Stages;
use crate::workshop::{Round, Task, Workshop};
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
        let found = entries.get_key_value(path).or_else(|| entries.get_key_value(&absolute(path)));
        let (path, &entry) = found.ok_or_else(|| Error::UnknownFile(path.to_owned()))?;
        let _turn = self.revision.locate(entry.project, path)?;
        let workload =
            if self.is_first_question(entry.project) { Workload::FirstQuestion } else { Workload::LaterQuestion };
        if workload == Workload::FirstQuestion {
            self.lower_ahead(&[Job { index: 0, path, entry }]);
        }
        Ok(self.run(path, entry, workload, ask)?)
    }

    /// Like [`Snapshot::analyze`] for each of [`Snapshot::files`], in parallel on the current rayon pool.
    ///
    /// The results are in the order of the files. One file's failure does not stop the others.
    pub fn analyze_all<T: Send>(&self, ask: impl Fn(File<'_>) -> T + Sync) -> Vec<Result<T, Error>> {
        let _span = tracing::info_span!("analyze_all", files = self.files().len()).entered();
        let mut jobs_of = self.jobs_by_project();
        let tasks = jobs_of.iter().enumerate().filter(|(_, jobs)| !jobs.is_empty()).map(|(project, jobs)| Task {
            project,
            files: jobs.len(),
            bytes: jobs.iter().map(|job| job.entry.bytes_at_load).sum(),
        });
        let rounds = self.revision.with(|workshop| workshop.rounds(tasks.collect(), rayon::current_num_threads()));
        let (rounds, mut results) = match rounds {
            Ok(rounds) => (rounds, Vec::with_capacity(self.files().len())),
            Err(unwind) => {
                return Vec::from_iter(std::iter::repeat_n(Error::from(unwind), self.files().len()).map(Err));
            }
        };
        // The benches of the last round are kept: dropping them would lower no peak, and a command ends sooner.
        let mut earlier = None;
        for round in &rounds {
            let finished = earlier.replace(round).map(|it| self.revision.with(|workshop| workshop.take_finished(it)));
            let jobs = round.projects.iter().flat_map(|&(project, _)| std::mem::take(&mut jobs_of[project])).collect();
            results.extend(rayon::join(|| drop(finished), || self.analyze_round(round, jobs, &ask)).1);
        }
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

    fn jobs_by_project(&self) -> Vec<Vec<Job<'_>>> {
        let catalog = &self.revision.catalog;
        let mut jobs = Vec::from_iter(catalog.targets.iter().map(|_| Vec::new()));
        for (index, path) in self.files().iter().enumerate() {
            let entry = catalog.entries[path];
            jobs[entry.project].push(Job { index, path, entry });
        }
        jobs
    }

    fn analyze_round<T: Send>(
        &self,
        round: &Round,
        mut jobs: Vec<Job<'_>>,
        ask: &(impl Fn(File<'_>) -> T + Sync),
    ) -> Vec<(usize, Result<T, Error>)> {
        let _span = tracing::debug_span!("round", projects = ?round.projects, files = jobs.len()).entered();
        let take_turn = |&(project, outlook)| self.revision.with(|it| it.bench_with(project, outlook).db().clone());
        let _turns = Vec::from_iter(round.projects.iter().map(take_turn));
        jobs.sort_by_key(|job| Reverse(job.entry.bytes_at_load));
        round.projects.iter().for_each(|&(project, _)| _ = self.is_first_question(project));
        self.lower_ahead(&jobs);
        let analyze = |job: Job<'_>| {
            let ask_once = |file: File<'_>| (ask(file), strait_check::release(file.db, file.file)).0;
            let attempt = || self.run(job.path, job.entry, Workload::AllFiles, ask_once);
            let attempts = std::iter::repeat_with(attempt).take(rayon::current_num_threads() + 1);
            let own = attempts.into_iter().find(|result| !matches!(result, Err(Unwind::Bystander)));
            (job.index, own.unwrap_or(Err(Unwind::Bystander)).map_err(Error::from))
        };
        // A bridge hands out work in order, so the largest files start first and none is left for the end.
        jobs.into_iter().par_bridge().map(analyze).collect()
    }

    fn run<T>(
        &self,
        path: &Path,
        entry: Entry,
        workload: Workload,
        ask: impl FnOnce(File<'_>) -> T,
    ) -> Result<T, Unwind> {
        let (db, file) = self.revision.locate(entry.project, path)?;
        let settings = self.revision.catalog.settings_of_file(path, entry.project);
        let profile = self.profile.unwrap_or(settings.profile);
        guarded(|| {
            let typed_bodies = TypedBodies::new(&db, profile);
            let (target, stages) = (&self.revision.catalog.targets[entry.project], &self.revision.stages);
            ask(File {
                db: &db,
                file,
                treatment: entry.treatment,
                settings,
                profile,
                workload,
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
    fn lower_ahead(&self, jobs: &[Job<'_>]) {
        let _span = tracing::debug_span!("lower_ahead").entered();
        let summarize: Lowering = |db, file| _ = strait_hir::file_summary(db, file);
        let wants_types = self.revision.catalog.library_use == LibraryUse::Types;
        let lower_all: Lowering = match wants_types {
            true => |db, file| _ = strait_hir::units_of(db, file),
            false => |db, file| _ = strait_hir::units_that_run(db, file),
        };
        // Few crashes rest on a global name, so a project with no type errors to find seldom needs one.
        let checked = jobs.iter().filter(|job| wants_types && job.entry.treatment.errors == Errors::All);
        let checked = BTreeSet::from_iter(checked.map(|job| job.entry.project));
        // What fails here fails again for the files that need it, and is reported there.
        let mut queue = Vec::new();
        _ = self.revision.with(|workshop| {
            for project in checked {
                let scripts = workshop.bench_of(project).take_new_global_files().into_iter();
                let db = workshop.bench_of(project).db();
                queue.extend(scripts.map(|file| (Reverse(file.text(db).len()), project, file, summarize)));
            }
            queue.sort_by_key(|&(size, ..)| size);
            for &Job { path, entry: Entry { project, bytes_at_load, .. }, .. } in jobs {
                let file = workshop.bench_of(project).file(path);
                queue.extend(file.map(|file| (Reverse(bytes_at_load), project, file, lower_all)));
            }
        });
        queue.into_iter().par_bridge().for_each(|(_, project, file, lower)| {
            let db = self.revision.with(|workshop| workshop.bench_of(project).db().clone());
            _ = db.and_then(|db| guarded(|| lower(&db, file)));
        });
    }
}

/// A file to analyse.
struct Job<'a> {
    /// Among [`Snapshot::files`].
    index: usize,
    path: &'a Path,
    entry: Entry,
}

/// What the snapshots between two changes share.
///
/// salsa makes a change wait until all clones of a database are dropped. So snapshots hold none: they borrow one
/// from here for each question, and the host takes the workshop away before it changes anything.
pub(crate) struct Revision {
    catalog: Arc<Catalog>,
    workshop: Mutex<Option<Workshop>>,
    stages: Arc<Stages>,
}

impl Revision {
    pub(crate) fn new(catalog: Arc<Catalog>, workshop: Workshop, stages: Arc<Stages>) -> Arc<Revision> {
        Arc::new(Revision { catalog, workshop: Mutex::new(Some(workshop)), stages })
    }

    pub(crate) fn end(&self) -> Workshop {
        self.workshop.lock().take().unwrap_or_default()
    }

    fn with<T>(&self, work: impl FnOnce(&mut Workshop) -> T) -> Result<T, Unwind> {
        let mut workshop = self.workshop.lock();
        let workshop = workshop.as_mut().ok_or(Unwind::Own(Error::Cancelled))?;
        guarded(|| work(workshop))
    }

    /// It is the project's turn in the database until that is dropped.
    fn locate(&self, project: usize, path: &Path) -> Result<(Database, strait_db::File), Unwind> {
        let in_bench = |bench: &Workbench| Some((bench.db().clone(), bench.file(path)?));
        let found = self.with(|workshop| in_bench(workshop.bench_of(project)))?;
        found.ok_or_else(|| Unwind::Own(Error::UnknownFile(path.to_owned())))
    }
}
