//! A project with a database to itself.

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use strait_db::{File, FileSystem, Program};

use crate::database::Database;
use crate::load::SharedLoads;
use crate::loaded_project::{LoadedProject, Update};
use crate::paths::absolute;
use crate::target::Target;
use crate::workbench::{Outlook, Workbench};

/// A [`LoadedProject`] on a [`Workbench`] of its own, which follows each update.
pub struct Project {
    fs: Arc<dyn FileSystem>,
    loaded: LoadedProject,
    bench: Workbench,
}

impl Project {
    pub fn load(fs: Arc<dyn FileSystem>, target: Target) -> Project {
        Project::load_into(Database::default(), fs, target)
    }

    /// Like [`Project::load`], into a database that holds no program yet.
    pub fn load_into(db: Database, fs: Arc<dyn FileSystem>, target: Target) -> Project {
        let loaded = LoadedProject::load(target, &SharedLoads::new(&*fs, Vec::new()));
        Project { bench: Workbench::new(db, Outlook::Edits, loaded.layout(), []), fs, loaded }
    }

    /// See [`LoadedProject::update`]. Whatever changes an input waits until all clones of the database are dropped.
    pub fn update(&mut self, changed: &[PathBuf]) -> Update {
        let update = self.loaded.update(changed, &SharedLoads::new(&*self.fs, Vec::new()));
        self.bench.turn_to(self.loaded.layout());
        update
    }

    /// See [`Workbench::open`].
    pub fn open(&mut self, path: &Path) {
        self.bench.open(&absolute(path));
    }

    /// Promises that nothing will change, and moves to a new database that is [final](Outlook::Final).
    pub fn freeze(&mut self) {
        self.loaded.freeze();
        self.bench = Workbench::new(Database::default(), Outlook::Final, self.loaded.layout(), []);
    }

    /// Lets go of all that was worked out, and of which files are open. Nothing is read or parsed again.
    pub fn start_afresh(&mut self) {
        self.bench = Workbench::new(Database::default(), Outlook::Edits, self.loaded.layout(), []);
    }

    pub fn db(&self) -> &Database {
        self.bench.db()
    }

    pub fn program(&self) -> Program {
        self.bench.program()
    }

    /// The program's file at this path, as [`absolute`] gives it.
    pub fn file(&self, path: &Path) -> Option<File> {
        self.bench.file(path)
    }

    /// The user's own code that is in the target's scope, in program order. JSON is never among them.
    pub fn reported_files(&self) -> Vec<File> {
        self.program().files(self.db()).iter().copied().filter(|&file| self.is_reported(file)).collect()
    }

    pub fn is_reported(&self, file: File) -> bool {
        self.layout().member(file.path(self.db())).is_some_and(|member| self.reports_on(member))
    }
}

impl Deref for Project {
    type Target = LoadedProject;

    fn deref(&self) -> &LoadedProject {
        &self.loaded
    }
}
