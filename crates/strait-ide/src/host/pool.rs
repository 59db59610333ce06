//! Hands out projects during one search, reusing those that are loaded already.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use strait_db::FileSystem;
use strait_project::{Project, SharedParses, Target};

pub(super) struct Pool {
    fs: Arc<dyn FileSystem>,
    shared: SharedParses,
    former: Vec<Project>,
    consulted: Vec<Project>,
}

impl Pool {
    pub(super) fn new(fs: Arc<dyn FileSystem>, former: Vec<Project>) -> Pool {
        Pool { fs, shared: SharedParses::default(), former, consulted: Vec::new() }
    }

    pub(super) fn take(&mut self, target: Target) -> Project {
        let take_from = |projects: &mut Vec<Project>| {
            let index = projects.iter().position(|project| project.target().is_akin_to(&target))?;
            Some(projects.swap_remove(index))
        };
        match take_from(&mut self.consulted).or_else(|| take_from(&mut self.former)) {
            Some(mut project) => {
                project.set_target(target, &self.shared);
                project
            }
            None => Project::load_sharing(self.fs.clone(), target, &self.shared),
        }
    }

    pub(super) fn sources_of(&mut self, config: &Path) -> FxHashSet<PathBuf> {
        let project = self.take(Target::whole(config));
        let sources = project.sources();
        self.consulted.push(project);
        sources
    }

    /// The projects that were asked for their sources, and not taken afterwards.
    pub(super) fn into_consulted(self) -> Vec<Project> {
        self.consulted
    }
}
