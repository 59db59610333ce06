//! Which project answers for which file.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use strait_project::Project;

use crate::Settings;

/// Rebuilt when a project is reloaded, and shared by the snapshots in between.
#[derive(Default)]
pub(crate) struct Catalog {
    pub(crate) entries: FxHashMap<PathBuf, Entry>,
    /// The files that a check reports on, sorted.
    pub(crate) reported: Vec<PathBuf>,
    /// For each project.
    pub(crate) settings: Vec<Settings>,
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) project: usize,
    pub(crate) file: strait_db::File,
    claim: Claim,
}

/// A file in several projects goes to the strongest claim, and among equals to the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    is_reported: bool,
    /// The depth of the config's folder, if the file is below it.
    nearness: Option<usize>,
}

impl Catalog {
    pub(crate) fn new(projects: &[Project]) -> Catalog {
        let mut entries = FxHashMap::<PathBuf, Entry>::default();
        for (index, project) in projects.iter().enumerate() {
            let folder = project.target().config().and_then(Path::parent);
            for &file in project.program().files(project.db()) {
                let path = file.path(project.db());
                let nearness = folder.filter(|folder| path.starts_with(folder)).map(|it| it.components().count());
                let claim = Claim { is_reported: project.is_reported(file), nearness };
                if entries.get(path).is_none_or(|known| known.claim < claim) {
                    entries.insert(path.clone(), Entry { project: index, file, claim });
                }
            }
        }
        let mut reported: Vec<_> = entries.iter().filter(|it| it.1.claim.is_reported).map(|it| it.0.clone()).collect();
        reported.sort_unstable();
        Catalog { entries, reported, settings: projects.iter().map(Settings::of).collect() }
    }
}
