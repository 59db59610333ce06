//! The globs of `ignore` and of an override's `files`. They are those of linters, with braces and `!`, not tsc's.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};

use crate::paths::parent;

#[derive(Default)]
pub(super) struct Patterns(Vec<Pattern>);

struct Pattern {
    base: PathBuf,
    matcher: GlobMatcher,
    is_negated: bool,
}

impl Patterns {
    pub(super) fn add(&mut self, mut base: &Path, written: &str) -> Result<(), globset::Error> {
        let (glob, is_negated) = written.strip_prefix('!').map_or((written, false), |rest| (rest, true));
        let mut names = glob.split('/').filter(|name| !matches!(*name, "" | ".")).peekable();
        while names.next_if_eq(&"..").is_some() {
            base = parent(base);
        }
        let glob = Vec::from_iter(names).join("/");
        let matcher = GlobBuilder::new(&glob).literal_separator(true).backslash_escape(true).build()?.compile_matcher();
        self.0.push(Pattern { base: base.to_owned(), matcher, is_negated });
        Ok(())
    }

    /// The last pattern that matches the path, or a folder above it, decides.
    pub(super) fn cover(&self, path: &Path) -> bool {
        let matches = |pattern: &&Pattern| {
            let below = path.strip_prefix(&pattern.base);
            below.is_ok_and(|below| below.ancestors().any(|part| pattern.matches(part)))
        };
        self.0.iter().rfind(matches).is_some_and(|pattern| !pattern.is_negated)
    }
}

impl Pattern {
    /// The base itself has no name, which `*` would match. Only `.` stands for it.
    fn matches(&self, path: &Path) -> bool {
        if path.as_os_str().is_empty() { self.matcher.glob().glob().is_empty() } else { self.matcher.is_match(path) }
    }
}
