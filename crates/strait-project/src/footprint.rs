//! What a search or a load looked at, and so which changes can matter to it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{DirEntry, EntryKind, FileSystem};

use crate::discover::may_be_input;
use crate::paths::parent;

#[derive(Debug, Default)]
pub struct Footprint {
    /// Files whose contents matter beyond one text: configs, manifests, and files that could not be read.
    pub(crate) read: FxHashSet<PathBuf>,
    pub(crate) present: FxHashSet<OsString>,
    pub(crate) absent: FxHashSet<PathBuf>,
    /// The entries are sorted by name.
    pub(crate) listings: FxHashMap<PathBuf, Arc<[DirEntry]>>,
    /// The symbolic links that were followed, by their targets.
    pub(crate) links: FxHashMap<PathBuf, Vec<PathBuf>>,
}

impl Footprint {
    /// The configs, manifests and the like that were read.
    pub fn read(&self) -> impl Iterator<Item = &Path> {
        self.read.iter().map(PathBuf::as_path)
    }

    /// The paths that were asked for, whether or not anything was there.
    pub fn probed(&self) -> impl Iterator<Item = &Path> {
        self.present.iter().map(Path::new).chain(self.absent.iter().map(PathBuf::as_path))
    }

    /// The folders that were listed.
    pub fn listed(&self) -> impl Iterator<Item = &Path> {
        self.listings.keys().map(PathBuf::as_path)
    }

    /// The targets of links that are files themselves, rather than folders.
    pub fn linked_files(&self) -> impl Iterator<Item = &Path> {
        self.links.keys().map(PathBuf::as_path).filter(|target| may_be_input(target))
    }

    /// Whether to look again after a change at `path`. An edit of a source is the usual change that needs no look.
    pub fn is_outdated_by(&self, fs: &dyn FileSystem, path: &Path) -> bool {
        is_more_than_an_edit(fs, path) || self.spellings(path).iter().any(|path| self.needs_a_look_at(path))
    }

    fn needs_a_look_at(&self, path: &Path) -> bool {
        self.read.contains(path) || self.was_missing(path)
    }

    /// `path`, and the paths that lead to it through links.
    fn spellings(&self, path: &Path) -> Vec<PathBuf> {
        let mut spellings = vec![path.to_owned()];
        for target in path.ancestors() {
            let Some((links, rest)) = self.links.get(target).zip(path.strip_prefix(target).ok()) else { continue };
            spellings.extend(links.iter().map(|link| link.iter().chain(rest).collect()));
        }
        spellings
    }

    fn was_missing(&self, file: &Path) -> bool {
        file.ancestors().any(|path| {
            let lacks_it = |(entries, name): (&Arc<[DirEntry]>, _)| {
                let found = entries.binary_search_by(|entry| entry.name.as_os_str().cmp(name));
                !found.is_ok_and(|index| entries[index].metadata.is_ok())
            };
            self.absent.contains(path) || self.listings.get(parent(path)).zip(path.file_name()).is_some_and(lacks_it)
        })
    }
}

/// What a load looked at for its project alone, and what it looked at together with other loads.
#[derive(Default)]
pub(crate) struct LoadFootprint {
    pub(crate) own: Footprint,
    /// It is set when the last of those loads has ended.
    pub(crate) shared: Arc<OnceLock<Footprint>>,
}

impl LoadFootprint {
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Footprint> {
        std::iter::once(&self.own).chain(self.shared.get())
    }

    pub(crate) fn spellings(&self, path: &Path) -> Vec<PathBuf> {
        let mut spellings = Vec::from_iter(self.parts().flat_map(|part| part.spellings(path)));
        spellings.sort_unstable();
        spellings.dedup();
        spellings
    }

    pub(crate) fn has_read(&self, path: &Path) -> bool {
        self.parts().any(|part| part.read.contains(path))
    }

    pub(crate) fn is_outdated_by(&self, fs: &dyn FileSystem, path: &Path) -> bool {
        is_more_than_an_edit(fs, path)
            || self.spellings(path).iter().any(|path| self.parts().any(|part| part.needs_a_look_at(path)))
    }

    /// Adds what a later look, which listed no folder, has looked at. Tells whether any of it is new.
    pub(crate) fn absorb(&mut self, later: Footprint) -> bool {
        let is_known = later.read.iter().all(|path| self.has_read(path))
            && later.present.iter().all(|path| self.parts().any(|part| part.present.contains(path)))
            && later.absent.iter().all(|path| self.parts().any(|part| part.absent.contains(path)));
        self.own.read.extend(later.read);
        self.own.present.extend(later.present);
        self.own.absent.extend(later.absent);
        for (target, links) in later.links {
            let known = self.own.links.entry(target).or_default();
            known.retain(|link| !links.contains(link));
            known.extend(links);
        }
        !is_known
    }
}

fn is_more_than_an_edit(fs: &dyn FileSystem, path: &Path) -> bool {
    // A package manager's record stands for all that it installed, which editors often do not report.
    parent(path).ends_with("node_modules")
        || !fs.metadata(path).is_ok_and(|it| it.kind == EntryKind::File && !it.is_symlink)
}
