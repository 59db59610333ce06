//! Internal to strait, with no stable API: the file of known findings.
//!
//! A finding is known by its file and its [`Mark`], which has neither a position nor a message. Equal findings have an
//! entry each.

mod format;
mod matching;

use std::collections::BTreeMap;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

pub use format::Fault;
pub use matching::{Comparison, Marks};

/// What tells a finding from the others in its file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mark {
    /// The names of the functions around it, joined by dots.
    pub scope: String,
    /// A rule's name, or tsc's code.
    pub rule: String,
    /// What it is about, in a spelling that no formatter changes.
    pub code: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Baseline {
    /// By [`relative_name`]. Each list is sorted, and none is empty.
    files: BTreeMap<String, Vec<Mark>>,
}

impl Baseline {
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str)
    }

    pub fn entries(&self, file: &str) -> &[Mark] {
        self.files.get(file).map_or(&[], Vec::as_slice)
    }

    pub fn set_entries(&mut self, file: &str, mut marks: Vec<Mark>) {
        marks.sort_unstable();
        match marks.is_empty() {
            true => self.files.remove(file),
            false => self.files.insert(file.to_owned(), marks),
        };
    }
}

/// The way from a folder to a file, with forward slashes and composed letters. Both paths are absolute.
pub fn relative_name(folder: &Path, file: &Path) -> String {
    let shared = folder.iter().zip(file).take_while(|(a, b)| a == b).count();
    let up = folder.iter().skip(shared).map(|_| "..".into());
    composed(&Vec::from_iter(up.chain(file.iter().skip(shared).map(|name| name.to_string_lossy()))).join("/"))
}

/// macOS may keep the accents of a file's name apart, where git gives other machines the name with them joined.
fn composed(name: &str) -> String {
    name.nfc().collect()
}
