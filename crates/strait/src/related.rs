//! `--related`: the findings elsewhere whose trace passes through the named paths.

use std::path::{Path, PathBuf};

use strait_ide::{Impact, Problem};
use strait_project::{absolute, is_config};

use crate::output::report::Finding;

/// What a run loads, and which part of that it speaks of.
pub struct Selection {
    pub searched: Vec<PathBuf>,
    /// `None` if it speaks of all that it loads.
    named: Option<Vec<PathBuf>>,
}

impl Selection {
    /// Any file may import a named one, so all of the working directory is searched, and each other package of theirs.
    pub fn new(paths: &[PathBuf], with_related: bool) -> Selection {
        let mut searched = paths.to_vec();
        if !with_related {
            return Selection { searched, named: None };
        }
        let here = absolute(Path::new("."));
        let mut named = Vec::new();
        for mut path in paths.iter().map(|path| absolute(path)) {
            if is_config(&path) {
                path.pop();
            }
            let package = path.ancestors().find(|folder| folder.join("package.json").is_file());
            searched.extend(package.filter(|package| !package.starts_with(&here)).map(Path::to_owned));
            named.push(path);
        }
        searched.push(here);
        Selection { searched, named: Some(named) }
    }

    /// What is reported of a file's findings, or `None` if the file is not spoken of.
    pub fn pick(&self, file: &Path, mut findings: Vec<Finding>) -> Option<Vec<Finding>> {
        if self.names(file) {
            return Some(findings);
        }
        findings.retain(|finding| finding.diagnostic.notes.iter().any(|note| self.names(note.location.source.path())));
        Some(findings).filter(|findings| !findings.is_empty())
    }

    /// A problem elsewhere fails nothing, unless it is of a config above a named path.
    pub fn weigh(&self, problem: &mut Problem) {
        let folder =
            problem.path.parent().filter(|_| is_config(&problem.path) || problem.path.ends_with("strait.json"));
        let is_above = |named: &PathBuf| folder.is_some_and(|folder| named.starts_with(folder));
        if !self.names(&problem.path) && !self.named.iter().flatten().any(is_above) {
            problem.impact = Impact::Notice;
        }
    }

    pub fn names(&self, file: &Path) -> bool {
        self.named.as_ref().is_none_or(|named| named.iter().any(|path| file.starts_with(path)))
    }
}
