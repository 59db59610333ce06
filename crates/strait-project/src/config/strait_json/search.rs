//! Finds the `strait.json` that applies to each path.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use strait_db::{FileSystem, ReadError};

use super::{StraitJson, reader};
use crate::footprint::Footprint;
use crate::lookups::Lookups;
use crate::paths::parent;

const FILE_NAME: &str = "strait.json";

#[derive(Default)]
pub struct StraitJsons {
    pub all: Vec<StraitJson>,
    /// The text of each baseline that they name.
    pub baselines: FxHashMap<PathBuf, Result<Arc<str>, ReadError>>,
    pub footprint: Footprint,
    by_folder: FxHashMap<PathBuf, Option<usize>>,
}

impl StraitJsons {
    /// `files` are known to be files. `others` may be folders too.
    pub fn find<'p>(
        fs: &dyn FileSystem,
        files: impl Iterator<Item = &'p Path>,
        others: impl Iterator<Item = &'p Path>,
    ) -> StraitJsons {
        let (lookups, mut found) = (Lookups::new(fs), StraitJsons::default());
        let folder_of = |path| if lookups.is_directory(path) { path } else { parent(path) };
        for folder in files.map(parent).chain(others.map(folder_of)) {
            found.search(&lookups, folder);
        }
        for path in found.all.iter().filter_map(|it| it.baseline.as_ref()) {
            found.baselines.entry(path.clone()).or_insert_with(|| lookups.read_config(path));
        }
        StraitJsons { footprint: lookups.into_footprint(), ..found }
    }

    /// The index of the one that applies to a path that was searched for.
    pub fn nearest(&self, path: &Path) -> Option<usize> {
        *path.ancestors().find_map(|folder| self.by_folder.get(folder))?
    }

    /// A folder counts as ignored if whatever is in it would be.
    pub fn ignores(&self, path: &Path) -> bool {
        let is_covered = |path: &Path| self.nearest(path).is_some_and(|index| self.all[index].ignores(path));
        is_covered(path) || (self.by_folder.contains_key(path) && is_covered(&path.join("*")))
    }

    /// One that lies in what an outer one ignores is passed over, as a vendored package's should be.
    fn search(&mut self, lookups: &Lookups<'_>, start: &Path) {
        let unknown = Vec::from_iter(start.ancestors().take_while(|folder| !self.by_folder.contains_key(*folder)));
        for folder in unknown.into_iter().rev() {
            let mut nearest = folder.parent().and_then(|above| self.by_folder[above]);
            let path = folder.join(FILE_NAME);
            if lookups.is_file(&path) && !nearest.is_some_and(|outer| self.all[outer].ignores(&path)) {
                nearest = Some(self.all.len());
                self.all.push(reader::read(lookups, &path));
            }
            self.by_folder.insert(folder.to_owned(), nearest);
        }
    }
}
