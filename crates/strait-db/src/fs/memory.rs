//! Files that exist only in memory.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::RwLock;

use crate::decode::{check_size, decode};
use crate::{DirEntry, EntryKind, FileSystem, Metadata, ReadError, ReadFailure};

/// Paths sort by component, so a directory's contents are adjacent.
type Files = BTreeMap<PathBuf, Result<Arc<str>, ReadFailure>>;

/// A directory exists as long as there is a file below it. There are no symbolic links.
#[derive(Debug, Default)]
pub struct MemoryFileSystem {
    files: RwLock<Files>,
}

impl MemoryFileSystem {
    pub fn write(&self, path: impl Into<PathBuf>, text: impl Into<Arc<str>>) {
        let text = text.into();
        self.files.write().insert(path.into(), check_size(text.len() as u64).map(|()| text));
    }

    /// Stores a file that is decoded as it would be from disk.
    pub fn write_bytes(&self, path: impl Into<PathBuf>, bytes: &[u8]) {
        self.files.write().insert(path.into(), decode(bytes));
    }

    /// Removes a file, or a directory with all that is in it.
    pub fn remove(&self, path: impl AsRef<Path>) {
        let mut files = self.files.write();
        let doomed: Vec<_> = paths_from(&files, path.as_ref()).map(Path::to_owned).collect();
        for path in doomed {
            files.remove(&path);
        }
    }
}

impl FileSystem for MemoryFileSystem {
    fn read_text(&self, path: &Path) -> Result<Arc<str>, ReadError> {
        let text = self.files.read().get(path).cloned();
        match text {
            Some(text) => text.map_err(|cause| cause.at(path)),
            None => self.metadata(path).and(Err(ReadFailure::Unreadable(ErrorKind::IsADirectory).at(path))),
        }
    }

    fn metadata(&self, path: &Path) -> Result<Metadata, ReadError> {
        let files = self.files.read();
        let first = paths_from(&files, path).next().ok_or_else(|| ReadFailure::NotFound.at(path))?;
        Ok(plain(if first == path { EntryKind::File } else { EntryKind::Directory }))
    }

    fn read_directory(&self, path: &Path) -> Result<Vec<DirEntry>, ReadError> {
        let files = self.files.read();
        let mut entries: Vec<DirEntry> = Vec::new();
        for relative in paths_from(&files, path).filter_map(|file| file.strip_prefix(path).ok()) {
            let mut names = relative.iter();
            let Some(name) = names.next() else { continue };
            if entries.last().is_none_or(|last| last.name != name) {
                let kind = if names.next().is_some() { EntryKind::Directory } else { EntryKind::File };
                entries.push(DirEntry { name: name.to_owned(), metadata: Ok(plain(kind)) });
            }
        }
        if entries.is_empty() { Err(ReadFailure::NotFound.at(path)) } else { Ok(entries) }
    }

    fn canonicalize(&self, path: &Path) -> Result<PathBuf, ReadError> {
        self.metadata(path).map(|_| path.to_owned())
    }
}

/// The files at or below `root`.
fn paths_from<'a>(files: &'a Files, root: &'a Path) -> impl Iterator<Item = &'a Path> {
    let from_root = files.range::<Path, _>((Bound::Included(root), Bound::Unbounded));
    from_root.map(|(path, _)| path.as_path()).take_while(move |path| path.starts_with(root))
}

fn plain(kind: EntryKind) -> Metadata {
    Metadata { kind, is_symlink: false }
}
