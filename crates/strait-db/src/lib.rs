//! Internal to strait, with no stable API: files and options as incremental inputs.

mod decode;
mod fs;
mod inputs;
mod options;
mod scratch;
mod splice;

pub use decode::{MAX_FILE_SIZE, decode};
pub use fs::{
    DirEntry, DiskFileSystem, EntryKind, FileSystem, MemoryFileSystem, Metadata, OverlayFileSystem, ReadError,
    ReadFailure,
};
pub use inputs::{Db, File, FileRole, ModuleFormat, Program, StandardLibrary};
pub use options::{JsxMode, Options, Release};
pub use scratch::Scratch;
pub use splice::splice;
