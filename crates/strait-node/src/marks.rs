//! Which files start with a byte-order mark. strait's texts have none, but a JavaScript string counts it.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

pub(crate) const MARK: char = '\u{feff}';

/// What was laid over the disk, by the file or folder that it was laid at.
#[derive(Default)]
pub(crate) struct Marks(BTreeMap<PathBuf, Origin>);

#[derive(Clone)]
enum Origin {
    Written { has_mark: bool },
    Disk(PathBuf),
}

impl Marks {
    pub(crate) fn has_mark(&self, path: &Path) -> bool {
        match self.origin(path) {
            Origin::Written { has_mark } => has_mark,
            Origin::Disk(path) => {
                let mut start = Vec::new();
                _ = File::open(path).and_then(|file| file.take(3).read_to_end(&mut start));
                matches!(start[..], [0xef, 0xbb, 0xbf] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..])
            }
        }
    }

    pub(crate) fn write(&mut self, path: &Path, has_mark: bool) {
        self.0.insert(path.to_owned(), Origin::Written { has_mark });
    }

    pub(crate) fn forget(&mut self, path: &Path) {
        self.0.retain(|known, _| !known.starts_with(path));
    }

    pub(crate) fn rename(&mut self, from: &Path, to: &Path) {
        let inside = self.0.iter().filter_map(|(path, it)| Some((to.join(path.strip_prefix(from).ok()?), it.clone())));
        let moved: Vec<_> = inside.chain([(to.to_owned(), self.origin(from))]).collect();
        self.forget(from);
        self.0.extend(moved);
    }

    fn origin(&self, path: &Path) -> Origin {
        match path.ancestors().find_map(|above| Some((path.strip_prefix(above).ok()?, self.0.get(above)?))) {
            Some((rest, Origin::Disk(moved))) => Origin::Disk(moved.iter().chain(rest).collect()),
            Some((_, written)) => written.clone(),
            None => Origin::Disk(path.to_owned()),
        }
    }
}
