//! Project references. An import into a referenced project reads its sources, so nothing has to be built first.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::config::Config;
use crate::load::SharedLoads;
use crate::lookups::Lookups;
use crate::paths::{Extension, append, is_in_node_modules};
use crate::problem::{Impact, Problem};
use crate::roots;

/// The source of each declaration file that a referenced project would emit, by real path.
pub(crate) type SourcesOfOutputs = FxHashMap<Arc<OsStr>, Arc<OsStr>>;

#[derive(Default)]
pub(crate) struct ReferencedProjects {
    pub(crate) all: Vec<Arc<ReferencedProject>>,
    /// Indices into `all`, by source file.
    owners: FxHashMap<Arc<OsStr>, usize>,
    pub(crate) sources_of_outputs: SourcesOfOutputs,
    pub(crate) problems: Vec<Problem>,
}

/// What is the same about a project for all that refer to it.
pub(crate) struct ReferencedProject {
    pub(crate) config: Config,
    /// As they are listed, and by their real paths.
    sources: Vec<Arc<OsStr>>,
    sources_of_outputs: Vec<(Arc<OsStr>, Arc<OsStr>)>,
    pub(crate) emits_into_node_modules: bool,
}

impl ReferencedProjects {
    /// Reads every project that `config` refers to, directly or not.
    pub(crate) fn read(shared: &SharedLoads<'_>, config: &Config) -> Self {
        let mut projects = ReferencedProjects::default();
        let mut seen = FxHashSet::from_iter([shared.lookups.real_path(&config.path)]);
        let mut pending = config.references.clone();
        while let Some(path) = pending.pop() {
            if !seen.insert(shared.lookups.real_path(&path)) {
                continue;
            }
            match shared.referenced_project(&path) {
                Ok(referenced) => {
                    pending.extend_from_slice(&referenced.config.references);
                    projects.add(referenced);
                }
                Err(problem) => projects.problems.push(problem.with_impact(Impact::Partial)),
            }
        }
        projects
    }

    /// The index of the project whose options govern the imports in `file`, if it is a referenced project's.
    pub(crate) fn owner_of(&self, file: &Path) -> Option<usize> {
        self.owners.get(file.as_os_str()).copied()
    }

    fn add(&mut self, project: Arc<ReferencedProject>) {
        self.sources_of_outputs.extend(project.sources_of_outputs.iter().cloned());
        self.owners.extend(project.sources.iter().map(|source| (source.clone(), self.all.len())));
        self.all.push(project);
    }
}

impl ReferencedProject {
    pub(crate) fn read(lookups: &Lookups<'_>, path: &Path) -> Result<ReferencedProject, Problem> {
        let config = Config::read(lookups, path)?;
        let (mut sources, mut sources_of_outputs) = (Vec::new(), Vec::<(Arc<OsStr>, _)>::new());
        for path in roots::expand(lookups, &config).files {
            let (source, real) = (Arc::<OsStr>::from(path.as_os_str()), lookups.real_path(&path));
            if let Some(output) = declaration_output(&config, &path) {
                sources_of_outputs.push((lookups.real_path(&output).as_os_str().into(), source.clone()));
            }
            sources.extend((real != path).then(|| real.as_os_str().into()).into_iter().chain([source]));
        }
        let emits_into_node_modules = sources_of_outputs.iter().any(|(it, _)| is_in_node_modules(Path::new(it)));
        Ok(ReferencedProject { config, sources, sources_of_outputs, emits_into_node_modules })
    }
}

fn declaration_output(config: &Config, source: &Path) -> Option<PathBuf> {
    let options = &config.compiler.resolution;
    let extension = Extension::of(source).filter(|extension| !extension.is_declaration())?;
    let declaration = extension.family().iter().find(|other| other.is_declaration())?;
    let output = options.output_directories.first()?.join(source.strip_prefix(&options.root_dir).ok()?);
    Some(append(&extension.strip(&output), declaration.as_str()))
}
