//! A baseline as a file among others.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use strait_baseline::{Baseline, Fault, relative_name};
use strait_db::{DiskFileSystem, FileSystem, ReadError, ReadFailure};

use crate::{Impact, Position, Problem};

/// A baseline's text, which is parsed when it is first needed.
#[derive(Debug)]
pub struct BaselineFile {
    path: PathBuf,
    real_folder: PathBuf,
    text: Result<Arc<str>, ReadFailure>,
    contents: OnceLock<Result<Baseline, Problem>>,
}

impl BaselineFile {
    /// Reads it as it is now.
    pub fn on_disk(path: &Path) -> BaselineFile {
        let path = strait_project::absolute(path);
        BaselineFile::new(&path, &DiskFileSystem.read_text(&path))
    }

    pub(crate) fn new(path: &Path, text: &Result<Arc<str>, ReadError>) -> BaselineFile {
        let (real_folder, text) = (real_path(path.parent().unwrap_or(path)), text.clone().map_err(|error| error.cause));
        BaselineFile { path: path.to_owned(), real_folder, text, contents: OnceLock::new() }
    }

    /// It is absolute.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// One that cannot be read exists.
    pub fn exists(&self) -> bool {
        self.text != Err(ReadFailure::NotFound)
    }

    /// One that does not exist has no entries.
    pub fn contents(&self) -> Result<&Baseline, &Problem> {
        let parse = || match &self.text {
            Ok(text) => text.parse().map_err(|fault| self.problem(&fault)),
            Err(ReadFailure::NotFound) => Ok(Baseline::default()),
            Err(failure) => {
                Err(Problem::new(&self.path, format!("cannot read the baseline: {failure}"), Impact::Fatal))
            }
        };
        self.contents.get_or_init(parse).as_ref()
    }

    /// What its entries call a file, whichever links lead to either.
    pub fn name_of(&self, file: &Path) -> String {
        relative_name(&self.real_folder, &real_path(file))
    }

    /// The inverse of [`BaselineFile::name_of`].
    pub fn file_named(&self, name: &str) -> PathBuf {
        strait_project::absolute(&self.real_folder.join(name))
    }

    fn problem(&self, fault: &Fault) -> Problem {
        let position = match *fault {
            Fault::Broken { line, column, .. } => Some(Position { line: line as u32 - 1, column: column as u32 - 1 }),
            Fault::LaterVersion(_) => None,
        };
        let mut problem = Problem::new(&self.path, fault.to_string(), Impact::Fatal);
        problem.position = position;
        problem
    }
}

impl PartialEq for BaselineFile {
    fn eq(&self, other: &BaselineFile) -> bool {
        (&self.path, &self.text) == (&other.path, &other.text)
    }
}

impl Eq for BaselineFile {}

/// Resolves the links in as much of a path as is on disk.
pub fn real_path(path: &Path) -> PathBuf {
    let path = &strait_project::absolute(path);
    let resolved = |above: &Path| {
        let rest = path.strip_prefix(above).ok()?;
        Some(DiskFileSystem.canonicalize(above).ok()?.iter().chain(rest).collect())
    };
    path.ancestors().find_map(resolved).unwrap_or_else(|| path.to_owned())
}
