//! All that a project's options have to say about how one file is read and linked.

use std::path::PathBuf;

use strait_db::JsxMode;

use crate::config::{Config, Libraries, ResolutionOptions};
use crate::paths::is_in_node_modules;
use crate::referenced::ReferencedProjects;
use crate::standard_library::InstalledLibraries;

/// In the same manner a file gives the same node, unless its [`Reliance`](crate::resolve::Reliance) says otherwise.
#[derive(PartialEq)]
pub(super) struct Manner {
    typescript: Option<InstalledLibraries>,
    uses_libraries: bool,
    no_resolve: bool,
    jsx: JsxMode,
    force_modules: bool,
    has_references: bool,
    has_outputs: bool,
    /// The referenced configs whose output is in `node_modules`.
    installed_outputs: Vec<PathBuf>,
    /// Where a project is itself in `node_modules`, its folder decides what counts as installed.
    installed_directories: [Option<PathBuf>; 2],
    is_referenced: bool,
    /// This and what follows are of the config that governs the file.
    resolution: ResolutionOptions,
    allow_js: bool,
    skip_lib_check: bool,
}

impl Manner {
    /// For the files of a referenced `owner`, or else for all other files.
    pub(super) fn of(project: &Config, referenced: &ReferencedProjects, owner: Option<&Config>) -> Manner {
        let governing = owner.unwrap_or(project);
        let installed_outputs = referenced.all.iter().filter(|it| it.emits_into_node_modules);
        Manner {
            typescript: project.typescript.clone(),
            uses_libraries: !matches!(project.compiler.libraries, Libraries::None),
            no_resolve: project.compiler.no_resolve,
            jsx: project.compiler.checking.jsx.clone(),
            force_modules: project.compiler.checking.force_modules,
            has_references: !referenced.all.is_empty(),
            has_outputs: !referenced.sources_of_outputs.is_empty(),
            installed_outputs: installed_outputs.map(|it| it.config.path.clone()).collect(),
            installed_directories: [project, governing]
                .map(|config| is_in_node_modules(&config.directory).then(|| config.directory.clone())),
            is_referenced: owner.is_some(),
            resolution: ResolutionOptions {
                project_directory: PathBuf::new(),
                output_directories: Vec::new(),
                root_dir: PathBuf::new(),
                ..governing.compiler.resolution.clone()
            },
            allow_js: governing.compiler.allow_js,
            skip_lib_check: governing.compiler.skip_lib_check,
        }
    }
}
