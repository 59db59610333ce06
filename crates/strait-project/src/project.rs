//! A loaded project, and how it follows changes.

mod inputs;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use strait_db::{EntryKind, File, FileRole, FileSystem, Program};

use crate::config::Settings;
use crate::database::Database;
use crate::discover::Target;
use crate::load::{is_implicit_import, load, read_source, requests};
use crate::parsing::{is_same_text, parse};
use crate::paths::{Extension, absolute};
use crate::problem::{Impact, Problem};
use inputs::Inputs;

/// One program in its database.
///
/// A project never writes to its file system. The host does, and then calls [`Project::update`], after which the
/// inputs are those of a fresh load. Whatever changes an input waits until all clones of the database are dropped.
pub struct Project {
    fs: Arc<dyn FileSystem>,
    target: Target,
    inputs: Inputs,
    settings: Settings,
    problems: Vec<Problem>,
    unresolved: Vec<UnresolvedImport>,
    structural_paths: FxHashSet<PathBuf>,
    /// Changed files that the last load did not read, such as those of another project. Only their existence matters.
    bystanders: FxHashSet<PathBuf>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnresolvedImport {
    pub file: File,
    pub specifier: Box<str>,
}

/// How much an update had to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Update {
    Nothing,
    /// Only the text of some files was set.
    Text,
    /// The project was loaded again, and the inputs that differed were set.
    Reload,
}

impl Project {
    /// Loads a target. After a fatal problem there is nothing to report on, until an update mends it.
    pub fn load(fs: Arc<dyn FileSystem>, target: Target) -> Project {
        Project::load_into(Database::default(), fs, target)
    }

    /// Like [`Project::load`], into a database that holds no program yet.
    pub fn load_into(db: Database, fs: Arc<dyn FileSystem>, target: Target) -> Project {
        let mut project = Project {
            fs,
            target,
            inputs: Inputs::new(db),
            settings: Settings::default(),
            problems: Vec::new(),
            unresolved: Vec::new(),
            structural_paths: FxHashSet::default(),
            bystanders: FxHashSet::default(),
        };
        project.reload();
        project
    }

    /// Takes in that these files or folders were edited, added or deleted. For a rename, give both paths.
    ///
    /// An edit that leaves a file's imports as they were reads and reparses that file alone.
    pub fn update(&mut self, changed: &[PathBuf]) -> Update {
        let changed: Vec<_> = changed.iter().map(|path| absolute(path)).collect();
        let mut update = Update::Nothing;
        for path in &changed {
            update = update.max(self.update_text(path));
            if update == Update::Reload {
                self.reload();
                let bystanders: Vec<_> = changed.iter().filter(|path| self.is_bystander(path)).cloned().collect();
                self.bystanders.extend(bystanders);
                break;
            }
        }
        update
    }

    /// Looks at every file again, for a host that has lost track of changes.
    pub fn reload(&mut self) {
        let loaded = load(&*self.fs, &self.target, &self.inputs.parses());
        self.inputs.commit(&loaded);
        self.unresolved.clear();
        for (loaded, &file) in loaded.files.into_iter().zip(self.inputs.program().files(self.inputs.db())) {
            if loaded.role == FileRole::Source {
                let mut seen = FxHashSet::default();
                let distinct = loaded.unresolved.into_iter().filter(|specifier| seen.insert(specifier.clone()));
                self.unresolved.extend(distinct.map(|specifier| UnresolvedImport { file, specifier }));
            }
        }
        self.settings = loaded.settings;
        self.problems = loaded.problems;
        self.structural_paths = loaded.structural_paths;
        let mut bystanders = std::mem::take(&mut self.bystanders);
        bystanders.retain(|path| self.is_bystander(path));
        self.bystanders = bystanders;
    }

    /// Loads something else into the same database, keeping what was computed for the files in common.
    pub fn set_target(&mut self, target: Target) {
        self.target = target;
        self.reload();
    }

    /// Says that a file is about to be edited, which gives its text low durability.
    ///
    /// A first edit does so too, but salsa runs again whatever depends on a value that became less durable, even if
    /// the value is equal. Opening a file before asking anything about it avoids that.
    pub fn open(&mut self, path: &Path) {
        self.inputs.open(absolute(path));
    }

    pub fn db(&self) -> &Database {
        self.inputs.db()
    }

    pub fn program(&self) -> Program {
        self.inputs.program()
    }

    pub fn target(&self) -> &Target {
        &self.target
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The configs, manifests and other paths that the last load read, besides the program's files.
    pub fn structural_paths(&self) -> impl Iterator<Item = &Path> {
        self.structural_paths.iter().map(PathBuf::as_path)
    }

    pub fn has_fatal_problem(&self) -> bool {
        self.problems.iter().any(|problem| problem.impact == Impact::Fatal)
    }

    /// The program's file at this path, as [`absolute`] gives it.
    pub fn file(&self, path: &Path) -> Option<File> {
        self.inputs.file(path)
    }

    /// The source files in the target's scope, in program order. JSON is never among them.
    pub fn reported_files(&self) -> Vec<File> {
        self.program().files(self.db()).iter().copied().filter(|&file| self.is_reported(file)).collect()
    }

    pub fn is_reported(&self, file: File) -> bool {
        let path = file.path(self.db());
        file.role(self.db()) == FileRole::Source
            && Extension::of(path) != Some(Extension::Json)
            && self.target.reports_on(path)
    }

    /// The imports of reported files that lead to no file and match no `declare module`.
    pub fn unresolved_imports(&self) -> Vec<UnresolvedImport> {
        let db = self.db();
        let parses = self.program().files(db).iter().map(|&file| parse(db, file));
        let declared = parses.filter(|parse| !parse.has_module_syntax()).flat_map(|parse| parse.ambient_modules());
        let names: FxHashSet<&str> = declared.map(|module| &*module.name).collect();
        let patterns: Vec<_> = names.iter().filter_map(|name| name.split_once('*')).collect();
        let is_declared = |specifier: &str| {
            let matches = |(prefix, suffix): &(&str, &str)| {
                specifier.strip_prefix(prefix).is_some_and(|rest| rest.ends_with(suffix))
            };
            names.contains(specifier) || patterns.iter().any(matches)
        };
        let is_missing = |UnresolvedImport { file, specifier }: &&UnresolvedImport| {
            self.is_reported(*file) && !is_declared(specifier) && !is_implicit_import(parse(db, *file), specifier)
        };
        self.unresolved.iter().filter(is_missing).cloned().collect()
    }

    /// Applies a change if it is one of text alone, and otherwise says that a reload is needed.
    fn update_text(&mut self, path: &Path) -> Update {
        let Some(file) = self.file(path).filter(|_| !self.structural_paths.contains(path)) else {
            return if self.bystanders.contains(path) && self.is_bystander(path) {
                Update::Nothing
            } else {
                Update::Reload
            };
        };
        let Ok(text) = read_source(&*self.fs, path) else { return Update::Reload };
        if is_same_text(file.text(self.db()), &text) {
            return Update::Nothing;
        }
        let requests = |db: &Database, program: Program| requests(parse(db, file), program.options(db));
        let before = requests(self.db(), self.program());
        self.inputs.edit(file, text);
        if requests(self.db(), self.program()) == before { Update::Text } else { Update::Reload }
    }

    fn is_bystander(&self, path: &Path) -> bool {
        self.file(path).is_none()
            && !self.structural_paths.contains(path)
            && self.fs.metadata(path).is_ok_and(|it| it.kind == EntryKind::File && !it.is_symlink)
    }
}
