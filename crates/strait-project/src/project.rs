//! A loaded project, and how it follows changes.

mod inputs;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{File, FileRole, FileSystem, Program};

use crate::config::Settings;
use crate::database::Database;
use crate::footprint::Footprint;
use crate::load::{ImportGraph, KnownParses, MissingModule, is_implicit_import, load, read_source, requests};
use crate::parsing::{SharedParses, is_same_text, parse, survey};
use crate::paths::{absolute, is_json};
use crate::problem::{Impact, Problem};
use crate::target::Target;
use inputs::{Inputs, Outlook};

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
    unresolved: FxHashMap<PathBuf, Vec<MissingModule>>,
    behind_components: FxHashSet<PathBuf>,
    footprint: Footprint,
    imports: Option<ImportGraph>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnresolvedImport {
    pub file: File,
    pub module: MissingModule,
}

/// How much an update had to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Update {
    Nothing,
    /// Only the text of some files was set.
    Text,
    /// The imports of some files were resolved again too. The program has the same files, in the same roles.
    Imports,
    /// The same, and places were looked at that the [footprint](Project::footprint) did not have.
    Footprint,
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
        Project::new(db, fs, target, &SharedParses::default())
    }

    /// Like [`Project::load`], for one of several projects.
    pub fn load_sharing(fs: Arc<dyn FileSystem>, target: Target, shared: &SharedParses) -> Project {
        Project::new(Database::default(), fs, target, shared)
    }

    /// Takes in that these files or folders were edited, added or deleted. For a rename, give both paths.
    ///
    /// An edit that leaves a file's imports as they were reads and reparses that file alone. One that changes them
    /// loads the project again only if it brings in a file, or lets one go.
    pub fn update(&mut self, changed: &[PathBuf]) -> Update {
        let mut update = Update::Nothing;
        for path in changed {
            update = update.max(self.update_path(&absolute(path)));
            if update == Update::Reload {
                self.reload(&SharedParses::default());
                break;
            }
        }
        update
    }

    /// Turns to another target in the same database, keeping what was computed for the files in common.
    pub fn set_target(&mut self, target: Target, shared: &SharedParses) {
        let is_same_program = self.target.has_same_program(&target);
        self.target = target;
        if !is_same_program {
            self.reload(shared);
        }
    }

    /// Says that a file is about to be edited, which gives its text low durability.
    ///
    /// A first edit does so too, but salsa runs again whatever depends on a value that became less durable, even if
    /// the value is equal. Opening a file before asking anything about it avoids that.
    pub fn open(&mut self, path: &Path) {
        self.inputs.open(absolute(path));
    }

    /// Promises that nothing will change, so that salsa need not note what depends on what, and trees can go once
    /// they are lowered. It moves to a new database, in which any change panics.
    pub fn freeze(&mut self) {
        self.imports = None;
        self.inputs = self.inputs.renewed(Outlook::Frozen);
    }

    /// Lets go of all that was worked out, and of which files are open. Nothing is read or parsed again.
    pub fn start_afresh(&mut self) {
        self.inputs = self.inputs.renewed(Outlook::Changing);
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

    /// What the last load looked at, besides the program's files.
    pub fn footprint(&self) -> &Footprint {
        &self.footprint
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
        self.is_source(file) && self.target.reports_on(file.path(self.db()))
    }

    /// Whether a source is a component, or is in the program only because a component imports it.
    pub fn is_behind_component(&self, path: &Path) -> bool {
        self.behind_components.contains(path)
    }

    /// The paths of the user's own code in the program, in or out of the target's scope.
    pub fn sources(&self) -> FxHashSet<PathBuf> {
        let files = self.program().files(self.db()).iter().filter(|&&file| self.is_source(file));
        files.map(|file| file.path(self.db()).clone()).collect()
    }

    /// The paths of the program's files whose text matters, which that of JSON does only if it is imported.
    pub fn used_paths(&self) -> impl Iterator<Item = &Path> {
        let (db, files) = (self.db(), self.program().files(self.db()));
        let imported: FxHashSet<File> = files.iter().flat_map(|file| file.resolutions(db).values().copied()).collect();
        let used = files.iter().filter(move |file| !is_json(file.path(db)) || imported.contains(file));
        used.map(move |file| file.path(db).as_path())
    }

    /// The imports of reported files that lead to no file and match no `declare module`.
    pub fn unresolved_imports(&self) -> Vec<UnresolvedImport> {
        let db = self.db();
        let surveys = self.program().files(db).iter().map(|&file| survey(db, file));
        let declared = surveys.filter(|it| !it.has_module_syntax()).flat_map(|it| it.ambient_modules());
        let names: FxHashSet<&str> = declared.map(|module| &*module.name).collect();
        let patterns: Vec<_> = names.iter().filter_map(|name| name.split_once('*')).collect();
        let is_declared = |specifier: &str| {
            let matches = |(prefix, suffix): &(&str, &str)| {
                specifier.strip_prefix(prefix).is_some_and(|rest| rest.ends_with(suffix))
            };
            names.contains(specifier) || patterns.iter().any(matches)
        };
        let mut missing = Vec::new();
        for &file in self.program().files(db) {
            let mut seen = FxHashSet::default();
            let is_missing = |module: &&MissingModule| {
                let specifier = &*module.specifier;
                seen.insert(module.specifier.clone())
                    && self.is_reported(file)
                    && !is_declared(specifier)
                    && !is_implicit_import(survey(db, file), specifier)
            };
            let modules = self.unresolved.get(file.path(db)).into_iter().flatten().filter(is_missing);
            missing.extend(modules.map(|module| UnresolvedImport { file, module: module.clone() }));
        }
        missing
    }

    fn is_source(&self, file: File) -> bool {
        file.role(self.db()) == FileRole::Source && !is_json(file.path(self.db()))
    }

    fn new(db: Database, fs: Arc<dyn FileSystem>, target: Target, shared: &SharedParses) -> Project {
        let (settings, problems, unresolved, behind_components, footprint, imports) = Default::default();
        let inputs = Inputs::new(db);
        let mut project =
            Project { fs, target, inputs, settings, problems, unresolved, behind_components, footprint, imports };
        project.reload(shared);
        project
    }

    fn reload(&mut self, shared: &SharedParses) {
        let loaded = load(&*self.fs, &self.target, KnownParses { earlier: &self.inputs.parses(), shared });
        self.inputs.commit(&loaded);
        self.unresolved.clear();
        for loaded in loaded.files {
            if loaded.role == FileRole::Source && !loaded.unresolved.is_empty() {
                self.unresolved.insert(loaded.path, loaded.unresolved);
            }
        }
        self.behind_components = loaded.behind_components;
        self.imports = loaded.imports;
        self.settings = loaded.settings;
        self.problems = loaded.problems;
        self.footprint = loaded.footprint;
    }

    /// Applies a change if it is one of text alone, and otherwise says that a reload is needed.
    fn update_path(&mut self, path: &Path) -> Update {
        let spellings = self.footprint.spellings(path);
        if spellings.iter().any(|path| self.footprint.read.contains(path)) {
            return Update::Reload;
        }
        let edits = spellings.iter().filter_map(|path| Some(self.update_text(self.file(path)?, path))).max();
        edits.unwrap_or_else(|| match self.footprint.is_outdated_by(&*self.fs, path) {
            true => Update::Reload,
            false => Update::Nothing,
        })
    }

    fn update_text(&mut self, file: File, path: &Path) -> Update {
        let Ok(text) = read_source(&*self.fs, path) else { return Update::Reload };
        if is_same_text(file.text(self.db()), &text) {
            return Update::Nothing;
        }
        let requests = |db: &Database, program: Program| requests(&parse(db, file), program.options(db));
        let before = requests(self.db(), self.program());
        self.inputs.edit(file, text);
        if requests(self.db(), self.program()) == before {
            return Update::Text;
        }
        self.relink(file, path).unwrap_or(Update::Reload)
    }

    fn relink(&mut self, file: File, path: &Path) -> Option<Update> {
        let (inputs, db) = (&self.inputs, self.inputs.db());
        let relinked = self.imports.as_mut()?.relink(&*self.fs, path, &parse(db, file))?;
        let member = |&(path, role): &(&Path, FileRole)| inputs.file(path).filter(|file| file.role(db) == role);
        let files: Vec<File> = relinked.order.iter().map(member).collect::<Option<_>>()?;
        if files.len() != inputs.program().files(db).len() || relinked.behind_components != self.behind_components {
            return None;
        }
        self.unresolved.insert(path.to_owned(), relinked.unresolved.to_vec());
        self.inputs.set_resolutions(file, &relinked.resolutions, &files);
        self.inputs.set_files(files);
        Some(if self.footprint.absorb(relinked.footprint) { Update::Footprint } else { Update::Imports })
    }
}
