//! Finds the files that a pattern matches.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use strait_db::{DirEntry, EntryKind, ReadFailure};

use crate::config::Include;
use crate::glob::{Glob, Wildcards};
use crate::lookups::Lookups;
use crate::problem::{Cause, Impact, Problem};

#[derive(Default)]
pub(crate) struct Found {
    pub(crate) files: Vec<PathBuf>,
    pub(crate) problems: Vec<Problem>,
}

pub(crate) struct Walk<'a> {
    pub(crate) lookups: &'a Lookups<'a>,
    pub(crate) wildcards: Wildcards,
    /// Picks files by their names.
    pub(crate) wants: &'a dyn Fn(&Path) -> bool,
    pub(crate) excludes: &'a dyn Fn(&Path, EntryKind) -> bool,
}

impl Walk<'_> {
    /// Adds a directory's files by name, and then those of its subdirectories.
    pub(crate) fn collect(&self, include: &Include, found: &mut Found) {
        let (base, glob) = Glob::for_include(include);
        let mut visited = FxHashSet::default();
        let mut pending = vec![(base, glob.start())];
        while let Some((directory, states)) = pending.pop() {
            let real_path = self.lookups.real_path(&directory);
            if (self.excludes)(&directory, EntryKind::Directory) || !visited.insert(real_path.clone()) {
                continue;
            }
            let entries = match self.lookups.list(&directory) {
                Ok(entries) => entries,
                Err(error) if error.cause == ReadFailure::NotFound => continue,
                Err(error) => {
                    found.report(&directory, Cause::Read(error.cause));
                    continue;
                }
            };
            let first_subdirectory = pending.len();
            for DirEntry { name, metadata } in entries.iter() {
                let states = glob.step(&states, &name.to_string_lossy(), self.wildcards);
                if states.is_empty() {
                    continue;
                }
                let path = directory.join(name);
                let is_wanted = glob.is_complete(&states) && (self.wants)(&path);
                match metadata {
                    Ok(it) if it.kind == EntryKind::File && is_wanted && !(self.excludes)(&path, it.kind) => {
                        found.files.push(path);
                    }
                    Ok(it) if it.kind == EntryKind::Directory && glob.can_continue(&states) => {
                        match it.is_symlink && real_path.starts_with(self.lookups.real_path(&path)) {
                            true => self.report_unless_excluded(&path, ReadFailure::SymlinkLoop, found),
                            false => pending.push((path, states)),
                        }
                    }
                    Err(cause) if is_wanted || (*cause == ReadFailure::SymlinkLoop && glob.can_continue(&states)) => {
                        self.report_unless_excluded(&path, *cause, found);
                    }
                    _ => {}
                }
            }
            pending[first_subdirectory..].reverse();
        }
    }

    fn report_unless_excluded(&self, path: &Path, failure: ReadFailure, found: &mut Found) {
        if !(self.excludes)(path, EntryKind::File) {
            found.report(path, Cause::Read(failure));
        }
    }
}

impl Found {
    pub(crate) fn report(&mut self, path: &Path, cause: Cause) {
        // Nothing is behind a loop that is not found anyway.
        let impact = if cause == Cause::Read(ReadFailure::SymlinkLoop) { Impact::Notice } else { Impact::Partial };
        let problem = Problem::new(impact, path, cause);
        if !self.problems.contains(&problem) {
            self.problems.push(problem);
        }
    }
}
