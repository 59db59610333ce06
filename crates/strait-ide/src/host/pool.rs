//! Hands out projects during one search, reusing those that are loaded already.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use strait_db::FileSystem;
use strait_project::{LibraryUse, LoadedProject, SharedLoads, Target};

pub(super) struct Pool<'fs> {
    shared: SharedLoads<'fs>,
    former: Vec<LoadedProject>,
    consulted: Vec<LoadedProject>,
}

impl<'fs> Pool<'fs> {
    pub(super) fn new(fs: &'fs dyn FileSystem, library_use: LibraryUse, former: Vec<LoadedProject>) -> Self {
        let shared = SharedLoads::new(fs, former.iter().map(|project| project.layout().clone()).collect());
        Pool { shared: shared.with_library_use(library_use), former, consulted: Vec::new() }
    }

    /// They are loaded in waves of growing size, so that the first ones read the libraries for all.
    pub(super) fn take_all(&mut self, targets: Vec<Target>) -> Vec<LoadedProject> {
        let mut pending = Vec::from_iter(targets.into_iter().map(|target| (self.take_akin(&target), target)));
        let mut projects = Vec::with_capacity(pending.len());
        while !pending.is_empty() {
            let wave = pending.par_drain(..projects.len().clamp(1, pending.len()));
            projects.par_extend(wave.map(|(akin, target)| self.load(akin, target)));
        }
        projects
    }

    pub(super) fn sources_of(&mut self, configs: &[&Path]) -> Vec<FxHashSet<PathBuf>> {
        let projects = self.take_all(configs.iter().map(Target::whole).collect());
        let sources = projects.iter().map(LoadedProject::sources).collect();
        self.consulted.extend(projects);
        sources
    }

    /// The projects that were asked for their sources, and not taken afterwards.
    pub(super) fn into_consulted(self) -> Vec<LoadedProject> {
        self.consulted
    }

    fn take_akin(&mut self, target: &Target) -> Option<LoadedProject> {
        let take_from = |projects: &mut Vec<LoadedProject>| {
            let index = projects.iter().position(|project| project.target().is_akin_to(target))?;
            Some(projects.swap_remove(index))
        };
        take_from(&mut self.consulted).or_else(|| take_from(&mut self.former))
    }

    fn load(&self, akin: Option<LoadedProject>, target: Target) -> LoadedProject {
        let Some(mut project) = akin else { return LoadedProject::load(target, &self.shared) };
        project.set_target(target, &self.shared);
        project
    }
}
