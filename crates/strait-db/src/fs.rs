//! The file system, as far as strait looks at it.

mod disk;
mod memory;
mod overlay;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io};

pub use disk::DiskFileSystem;
pub use memory::MemoryFileSystem;
pub use overlay::OverlayFileSystem;

use crate::MAX_FILE_SIZE;

/// Read access to files. Paths are absolute, with no `.` or `..` in them.
pub trait FileSystem: Send + Sync {
    fn read_text(&self, path: &Path) -> Result<Arc<str>, ReadError>;

    fn metadata(&self, path: &Path) -> Result<Metadata, ReadError>;

    /// The entries of a directory, in any order.
    fn read_directory(&self, path: &Path) -> Result<Vec<DirEntry>, ReadError>;

    /// The path with every symbolic link resolved.
    fn canonicalize(&self, path: &Path) -> Result<PathBuf, ReadError>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Metadata {
    /// For a symbolic link, the kind of its target.
    pub kind: EntryKind,
    pub is_symlink: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    File,
    Directory,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DirEntry {
    pub name: OsString,
    pub metadata: Result<Metadata, ReadFailure>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    pub path: PathBuf,
    pub cause: ReadFailure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadFailure {
    NotFound,
    SymlinkLoop,
    /// A pipe, socket or device, where reading might never end.
    Special,
    Binary,
    TooLarge {
        size: u64,
    },
    Unreadable(io::ErrorKind),
}

impl ReadFailure {
    pub fn at(self, path: &Path) -> ReadError {
        ReadError { path: path.to_owned(), cause: self }
    }
}

impl fmt::Display for ReadFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ReadFailure::NotFound => f.write_str("no such file or directory"),
            ReadFailure::SymlinkLoop => f.write_str("this symbolic link forms a loop"),
            ReadFailure::Special => f.write_str("not a regular file or directory"),
            ReadFailure::Binary => f.write_str("this is a binary file, not UTF-8 or UTF-16 text"),
            ReadFailure::TooLarge { size } => {
                write!(f, "the file has {size} bytes, over the limit of {} MiB", MAX_FILE_SIZE >> 20)
            }
            ReadFailure::Unreadable(kind) => write!(f, "cannot be read: {kind}"),
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path.display(), self.cause)
    }
}

impl std::error::Error for ReadError {}
