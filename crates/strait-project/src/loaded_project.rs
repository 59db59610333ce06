//! A project apart from any database, and how it follows changes.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use strait_db::FileRole;
use strait_syntax::Parse;

use crate::config::Settings;
use crate::footprint::{Footprint, LoadFootprint};
use crate::layout::{Layout, Member};
use crate::load::{ImportGraph, MissingModule, SharedLoads, is_implicit_import, load, requests};
use crate::parsing::{Detail, is_same_text};
use crate::paths::{absolute, is_json};
use crate::problem::Problem;
use crate::target::Target;

/// What loading a target has found.
///
/// A project never writes to its file system. The host does, and then calls [`LoadedProject::update`], after which the
/// layout is that of a fresh load.
pub struct LoadedProject {
    target: Target,
    layout: Arc<Layout>,
    settings: Settings,
    package: Option<PathBuf>,
    problems: Vec<Problem>,
    behind_components: FxHashSet<PathBuf>,
    footprint: LoadFootprint,
    has_libraries: bool,
    imports: Option<ImportGraph>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnresolvedImport {
    pub path: PathBuf,
    pub module: MissingModule,
}

/// How much an update had to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Update {
    Nothing,
    /// Only the text of some files was read.
    Text,
    /// The imports of some files were resolved again too. The program has the same files, in the same roles.
    Imports,
    /// The same, and places were looked at that the [footprints](LoadedProject::footprints) did not have.
    Footprint,
    /// The project was loaded again.
    Reload,
}

impl LoadedProject {
    /// Loads a target. After a fatal problem there is nothing to report on, until an update mends it.
    pub fn load(target: Target, shared: &SharedLoads<'_>) -> LoadedProject {
        let (settings, package, problems, behind_components, footprint, has_libraries, imports) = Default::default();
        let layout = Arc::new(Layout::of_new_project());
        let mut project = LoadedProject {
            target,
            layout,
            settings,
            package,
            problems,
            behind_components,
            footprint,
            has_libraries,
            imports,
        };
        project.reload(shared);
        project
    }

    /// Takes in that these files or folders were edited, added or deleted. For a rename, give both paths.
    ///
    /// An edit that leaves a file's imports as they were reads and reparses that file alone. One that changes them
    /// loads the project again only if it brings in a file, or lets one go.
    pub fn update(&mut self, changed: &[PathBuf], shared: &SharedLoads<'_>) -> Update {
        let mut update = Update::Nothing;
        for path in changed {
            update = update.max(self.update_path(&absolute(path), shared));
            if update == Update::Reload {
                self.reload(shared);
                break;
            }
        }
        update
    }

    /// Turns to another target, and loads again unless only what is reported on differs.
    pub fn set_target(&mut self, target: Target, shared: &SharedLoads<'_>) {
        let is_same_program = self.target.has_same_program(&target);
        self.target = target;
        if !is_same_program {
            self.reload(shared);
        }
    }

    /// Lets go of what only an update needs.
    pub fn freeze(&mut self) {
        self.imports = None;
    }

    pub fn layout(&self) -> &Arc<Layout> {
        &self.layout
    }

    pub fn target(&self) -> &Target {
        &self.target
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The folder of the nearest `package.json` at or above the target's, if that names a package.
    pub fn package(&self) -> Option<&Path> {
        self.package.as_deref()
    }

    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// What the last load looked at, besides the program's files. Projects that were loaded together have one in common.
    pub fn footprints(&self) -> impl Iterator<Item = &Footprint> {
        self.footprint.parts()
    }

    /// Whether a member is the user's own code, and in the target's scope. JSON never is.
    pub fn reports_on(&self, member: &Member) -> bool {
        is_source(member) && self.target.reports_on(member.path())
    }

    /// Whether a source is a component, or is in the program only because a component imports it.
    pub fn is_behind_component(&self, path: &Path) -> bool {
        self.behind_components.contains(path)
    }

    /// The paths of the user's own code in the program, in or out of the target's scope.
    pub fn sources(&self) -> FxHashSet<PathBuf> {
        self.layout.members().filter(|member| is_source(member)).map(|member| member.path().to_owned()).collect()
    }

    /// The paths of the program's files whose text matters, which that of JSON does only if it is imported.
    pub fn used_paths(&self) -> impl Iterator<Item = &Path> {
        let layout = &self.layout;
        let imported: FxHashSet<usize> =
            layout.members().flat_map(|member| layout.resolutions(member)).map(|(_, index)| index).collect();
        let paths = layout.members().map(Member::path).enumerate();
        paths.filter(move |(index, path)| !is_json(path) || imported.contains(index)).map(|(_, path)| path)
    }

    /// The imports of reported files that lead to no file and match no `declare module`.
    pub fn unresolved_imports(&self) -> Vec<UnresolvedImport> {
        // Libraries are left out only if nothing but Node's own modules is missing.
        if !self.has_libraries {
            return Vec::new();
        }
        let mut missing = Vec::new();
        for member in self.layout.members().filter(|it| !it.node.unresolved.is_empty() && self.reports_on(it)) {
            let mut seen = FxHashSet::default();
            let is_written = |module: &&MissingModule| {
                seen.insert(module.specifier.clone()) && !is_implicit_import(&member.survey, &module.specifier)
            };
            let modules = member.node.unresolved.iter().filter(is_written).cloned();
            missing.extend(modules.map(|module| UnresolvedImport { path: member.path().to_owned(), module }));
        }
        let scripts = self.layout.members().map(|member| &member.survey).filter(|it| !it.has_module_syntax());
        let names: FxHashSet<&str> = scripts.flat_map(|it| it.ambient_modules()).map(|module| &*module.name).collect();
        let patterns: Vec<_> = names.iter().filter_map(|name| name.split_once('*')).collect();
        missing.retain(|import| {
            let specifier = &*import.module.specifier;
            let matches = |(prefix, suffix): &(&str, &str)| {
                specifier.strip_prefix(prefix).is_some_and(|rest| rest.ends_with(suffix))
            };
            !names.contains(specifier) && !patterns.iter().any(matches)
        });
        missing
    }

    fn reload(&mut self, shared: &SharedLoads<'_>) {
        let loaded = load(shared, &self.target, &self.layout);
        let (project, places) = (self.layout.project, Arc::new(loaded.places));
        self.layout = Arc::new(Layout::new(project, loaded.options, loaded.standard_library, loaded.files, places));
        self.behind_components = loaded.behind_components;
        self.has_libraries = loaded.has_libraries;
        self.imports = loaded.imports;
        self.settings = loaded.settings;
        self.package = loaded.package;
        self.problems = loaded.problems;
        self.footprint = loaded.footprint;
    }

    /// Applies a change if it is one of text alone, and otherwise says that a reload is needed.
    fn update_path(&mut self, path: &Path, shared: &SharedLoads<'_>) -> Update {
        let spellings = self.footprint.spellings(path);
        if spellings.iter().any(|path| self.footprint.has_read(path)) {
            return Update::Reload;
        }
        let edits = spellings.iter().filter_map(|path| self.update_text(path, shared)).max();
        edits.unwrap_or_else(|| match self.footprint.is_outdated_by(shared.lookups.fs, path) {
            true => Update::Reload,
            false => Update::Nothing,
        })
    }

    /// `None` if the program has no such file.
    fn update_text(&mut self, path: &Path, shared: &SharedLoads<'_>) -> Option<Update> {
        let (index, old) = (self.layout.index_of(path)?, self.layout.tree_of(path)?);
        let detail = if self.layout.members[index].is_outlined { Detail::Outline } else { Detail::Full };
        let Ok(new) = shared.read(path, detail, &self.layout) else { return Some(Update::Reload) };
        if is_same_text(&old.text, &new.text) {
            return Some(Update::Nothing);
        }
        self.layout = Arc::new(self.layout.with_text(index, new.clone()));
        if requests(&new.parse, &self.layout.options) == requests(&old.parse, &self.layout.options) {
            return Some(Update::Text);
        }
        Some(self.relink(path, &new.parse, shared).unwrap_or(Update::Reload))
    }

    fn relink(&mut self, path: &Path, parse: &Parse, shared: &SharedLoads<'_>) -> Option<Update> {
        let relinked = self.imports.as_mut()?.relink(shared.lookups.fs, &self.layout, path, parse)?;
        if relinked.behind_components != self.behind_components {
            return None;
        }
        self.layout = Arc::new(relinked.layout);
        Some(if self.footprint.absorb(relinked.footprint) { Update::Footprint } else { Update::Imports })
    }
}

fn is_source(member: &Member) -> bool {
    member.role == FileRole::Source && !is_json(member.path())
}
