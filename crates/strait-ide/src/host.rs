//! The owner of all state: it takes changes and hands out snapshots.

mod pool;
mod projects;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use strait_db::{DiskFileSystem, FileSystem, MemoryFileSystem, OverlayFileSystem};
use strait_project::absolute;

use crate::snapshot::Revision;
use crate::{Problem, Settings, Snapshot, StraitJson, UnresolvedImport};
use projects::Projects;

/// Any number of projects, kept up to date as their files change.
///
/// A host never writes to disk: its changes are laid over what is there. Relative paths start at the working
/// directory. Every method that takes `&mut self` cancels the snapshots taken so far.
pub struct Host {
    fs: Arc<OverlayFileSystem>,
    projects: Projects,
    revision: Arc<Revision>,
}

/// One change to the files that a [`Host`] sees. To change options, write the project's `tsconfig.json`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// Adds a file, or replaces its text.
    Write(PathBuf, Arc<str>),
    /// Deletes a file, or a folder with all that is in it.
    Remove(PathBuf),
    /// Moves a file or a folder from the first path to the second. Nothing moves if any of it cannot be read.
    Rename(PathBuf, PathBuf),
    /// Forgets the writes and deletions at or below a path, so that what is on disk shows again.
    Revert(PathBuf),
    /// Says that a file or folder was edited, added or deleted on disk. A host does not watch the disk itself.
    OnDisk(PathBuf),
}

impl Host {
    /// A host that reads from disk whatever was not written to it.
    pub fn on_disk() -> Host {
        Host::over(Arc::new(DiskFileSystem))
    }

    /// A host that has only the files written to it. Unless those include a `typescript` package, a compact
    /// built-in set of ECMAScript declarations serves as the standard library.
    pub fn in_memory() -> Host {
        Host::over(Arc::new(MemoryFileSystem::default()))
    }

    /// Makes a new host find projects as `strait lint` does. A base config, reference or package of types that is
    /// missing is then only a [notice](crate::Impact::Notice), and a loaded path that is no source is passed over.
    pub fn for_linting(mut self) -> Host {
        self.projects.purpose = strait_project::Purpose::Lint;
        self
    }

    /// Makes a new host leave a project's libraries unread if its [crashes](crate::File::crashes) do not rest on them,
    /// which is so for most TypeScript. It is for the command alone, since such a host's types and errors mean nothing.
    #[doc(hidden)]
    pub fn for_crashes_only(mut self) -> Host {
        self.projects.library_use = strait_project::LibraryUse::CrashesOnly;
        self
    }

    /// Loads the projects of these files, folders and configs, in place of those named before.
    ///
    /// It finds them as `strait check` does, and finds them again whenever configs come or go.
    /// What goes wrong is told by [`Host::problems`].
    pub fn load(&mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) {
        let roots = paths.into_iter().map(|path| absolute(path.as_ref())).collect();
        self.revise(|projects| projects.set_roots(roots));
    }

    /// Says that a file is about to be edited, and loads its project if need be.
    ///
    /// Any file can be edited without this, but the first edit then costs as much as a first check.
    pub fn open(&mut self, path: impl AsRef<Path>) {
        self.revise(|projects| projects.open(absolute(path.as_ref())));
    }

    /// Undoes [`Host::open`]. A project that only this file needed is let go when projects are next looked for.
    ///
    /// A host that has only open files, and no [loaded](Host::load) paths, forgets what it has worked out each time
    /// that many files have been closed. So its memory follows what is open.
    pub fn close(&mut self, path: impl AsRef<Path>) {
        self.revise(|projects| projects.close(&absolute(path.as_ref())));
    }

    /// Adds a file, or replaces its text: short for one [`Change::Write`].
    pub fn write(&mut self, path: impl Into<PathBuf>, text: impl Into<Arc<str>>) {
        self.apply([Change::Write(path.into(), text.into())]);
    }

    /// Applies changes in order, as one step.
    pub fn apply(&mut self, changes: impl IntoIterator<Item = Change>) {
        let mut changed = Vec::new();
        let mut touch = |path: PathBuf| {
            let path = absolute(&path);
            changed.push(path.clone());
            path
        };
        for change in changes {
            match change {
                Change::Write(path, text) => self.fs.write(touch(path), text),
                Change::Remove(path) => self.fs.remove(touch(path)),
                Change::Rename(from, to) => _ = self.fs.rename(&touch(from), &touch(to)),
                Change::Revert(path) => self.fs.revert(&touch(path)),
                Change::OnDisk(path) => _ = touch(path),
            }
        }
        self.revise(|projects| projects.update(&changed));
    }

    /// The present state, to ask questions of. It costs next to nothing.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot::new(self.revision.clone())
    }

    /// What went wrong in finding and loading the projects. Each is given once, however many projects it applies to.
    pub fn problems(&self) -> Vec<Problem> {
        self.projects.problems()
    }

    /// The imports of [reported files](Snapshot::files) that lead nowhere, sorted.
    pub fn unresolved_imports(&self) -> Vec<UnresolvedImport> {
        self.projects.unresolved_imports()
    }

    /// The source files in the loaded paths that no project reports on, sorted: those of a broken config, and formats
    /// such as `.coffee` and `.marko`. Declaration files, output and what git ignores are not among them.
    pub fn left_out(&self) -> Vec<PathBuf> {
        self.projects.left_out()
    }

    /// The minified and generated files in the loaded paths, sorted. Those that a project has all the same
    /// [are skipped](crate::File::is_skipped) by the lint rules.
    pub fn skipped(&self) -> Vec<PathBuf> {
        self.projects.skipped()
    }

    /// The files that are analysed but not reported on, since a `strait.json` ignores them. Sorted.
    pub fn ignored(&self) -> &[PathBuf] {
        &self.projects.catalog().file_settings.ignored
    }

    /// Whether a `strait.json` ignores a file or a config in the loaded paths.
    pub fn is_ignored(&self, path: impl AsRef<Path>) -> bool {
        self.projects.catalog().ignores(&absolute(path.as_ref()))
    }

    /// Each `strait.json` that applies to a loaded path, sorted.
    pub fn strait_jsons(&self) -> &[Arc<StraitJson>] {
        &self.projects.catalog().file_settings.in_use
    }

    /// The settings of a file or a folder in the loaded paths, with its `strait.json`.
    pub fn settings_at(&self, path: impl AsRef<Path>) -> Settings {
        self.projects.catalog().settings_at(&absolute(path.as_ref()))
    }

    /// The settings of each loaded project, without any `strait.json`.
    pub fn settings(&self) -> &[Settings] {
        &self.projects.catalog().settings
    }

    #[cfg(feature = "watch")]
    pub(crate) fn projects(&self) -> &Projects {
        &self.projects
    }

    /// Gives up taking changes, for a run that asks once. It is faster and smaller then, and answers the same.
    pub fn freeze(mut self) -> FrozenHost {
        self.revise(Projects::freeze);
        FrozenHost(self)
    }

    pub(crate) fn file_system(&self) -> &dyn FileSystem {
        &*self.fs
    }

    pub(crate) fn named_paths(&self) -> impl Iterator<Item = &Path> {
        self.projects.named_paths()
    }

    fn over(base: Arc<dyn FileSystem>) -> Host {
        let fs = Arc::new(OverlayFileSystem::new(base));
        let mut projects = Projects::new(fs.clone());
        Host { fs, revision: projects.revision(), projects }
    }

    fn revise(&mut self, change: impl FnOnce(&mut Projects)) {
        self.projects.change(self.revision.end(), change);
        self.revision = self.projects.revision();
    }
}

/// A [`Host`] that takes no more changes. See [`Host::freeze`].
pub struct FrozenHost(Host);

impl std::ops::Deref for FrozenHost {
    type Target = Host;

    fn deref(&self) -> &Host {
        &self.0
    }
}
