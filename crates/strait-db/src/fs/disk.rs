//! The operating system's files.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::decode::{check_size, decode};
use crate::{DirEntry, EntryKind, FileSystem, Metadata, ReadError, ReadFailure};

#[derive(Clone, Copy, Debug, Default)]
pub struct DiskFileSystem;

impl FileSystem for DiskFileSystem {
    fn read_text(&self, path: &Path) -> Result<Arc<str>, ReadError> {
        let read = || {
            let metadata = follow(path)?;
            kind_of(metadata.file_type())?;
            check_size(metadata.len())?;
            decode(&fs::read(path).map_err(failure)?)
        };
        read().map_err(|cause| cause.at(path))
    }

    fn metadata(&self, path: &Path) -> Result<Metadata, ReadError> {
        let own = fs::symlink_metadata(path).map_err(failure);
        own.and_then(|own| describe(path, own.file_type())).map_err(|cause| cause.at(path))
    }

    fn read_directory(&self, path: &Path) -> Result<Vec<DirEntry>, ReadError> {
        let entry = |entry: fs::DirEntry| DirEntry {
            name: entry.file_name(),
            metadata: entry.file_type().map_err(failure).and_then(|own| describe(&entry.path(), own)),
        };
        let entries = fs::read_dir(path).and_then(|entries| entries.map(|it| it.map(entry)).collect());
        entries.map_err(|error| failure(error).at(path))
    }

    fn canonicalize(&self, path: &Path) -> Result<PathBuf, ReadError> {
        dunce::canonicalize(path).map_err(|error| failure(error).at(path))
    }
}

fn describe(path: &Path, own_type: fs::FileType) -> Result<Metadata, ReadFailure> {
    let is_symlink = own_type.is_symlink();
    let target_type = if is_symlink { follow(path)?.file_type() } else { own_type };
    Ok(Metadata { kind: kind_of(target_type)?, is_symlink })
}

fn kind_of(file_type: fs::FileType) -> Result<EntryKind, ReadFailure> {
    if file_type.is_file() {
        Ok(EntryKind::File)
    } else if file_type.is_dir() {
        Ok(EntryKind::Directory)
    } else {
        Err(ReadFailure::Special)
    }
}

/// `ErrorKind` has no stable name for a loop, so it is known as a link that fails for no other reason.
fn follow(path: &Path) -> Result<fs::Metadata, ReadFailure> {
    fs::metadata(path).map_err(|error| match failure(error) {
        ReadFailure::Unreadable(kind) if kind != ErrorKind::PermissionDenied && path.is_symlink() => {
            ReadFailure::SymlinkLoop
        }
        cause => cause,
    })
}

fn failure(error: io::Error) -> ReadFailure {
    match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => ReadFailure::NotFound,
        kind => ReadFailure::Unreadable(kind),
    }
}
