//! What an answer of the resolver rests on, besides the disk and the rules of resolution. It tells whether another
//! project with the same rules can take the answer over.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::sync::Arc;

use crate::paths::is_in_node_modules;
use crate::referenced::SourcesOfOutputs;

#[derive(Clone, Default)]
pub(crate) struct Reliance {
    is_for_one_project: bool,
    /// The declaration files that were looked for, each with the referenced source that it stood for.
    outputs: Vec<(PathBuf, Option<Arc<OsStr>>)>,
}

impl Reliance {
    /// The answer rests on where the project is, or on something else that no other can be expected to share.
    pub(crate) fn note_project(&mut self) {
        self.is_for_one_project = true;
    }

    /// Output in `node_modules` is so rare that it counts among the rules, and need not be noted for each import.
    pub(super) fn note_output(&mut self, output: PathBuf, source: Option<&Arc<OsStr>>) {
        if !is_in_node_modules(&output) {
            self.outputs.push((output, source.cloned()));
        }
    }

    pub(crate) fn include(&mut self, other: &Reliance) {
        self.is_for_one_project |= other.is_for_one_project;
        self.outputs.extend_from_slice(&other.outputs);
    }

    pub(crate) fn is_for_one_project(&self) -> bool {
        self.is_for_one_project
    }

    pub(crate) fn holds_with(&self, sources: &SourcesOfOutputs) -> bool {
        self.outputs.iter().all(|(output, source)| sources.get(output.as_os_str()) == source.as_ref())
    }
}
