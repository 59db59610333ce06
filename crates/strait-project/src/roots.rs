//! Expands `files`, `include` and `exclude` into a project's root files.
//!
//! These globs are TypeScript's own: `*` and `?` within a name, `**` for any depth, and brackets and braces taken
//! literally. In `include` a wildcard passes over hidden names, package folders and `.min.js` files unless the
//! pattern spells them out. That is decided for each name in a path, so patterns are matched name by name.

use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashSet;
use strait_db::{DirEntry, EntryKind, ReadFailure};
use wildmatch::WildMatch;

use crate::config::{Config, Include};
use crate::lookups::Lookups;
use crate::paths::{Extension, append, join};
use crate::problem::{Cause, Impact, Problem};

pub(crate) const PACKAGE_FOLDERS: [&str; 3] = ["node_modules", "bower_components", "jspm_packages"];

#[derive(Default)]
pub(crate) struct Roots {
    pub(crate) files: Vec<PathBuf>,
    pub(crate) problems: Vec<Problem>,
}

/// The listed files come first, then each pattern's: a directory's files by name, and then its subdirectories.
/// JSON that a pattern matched comes last.
pub(crate) fn expand(lookups: &Lookups<'_>, config: &Config) -> Roots {
    let exclude = config.exclude.iter().map(|pattern| Glob::for_exclude(pattern)).collect();
    let mut walk = Walk { lookups, config, exclude, roots: Roots::default() };
    for path in &config.files {
        match Extension::of(path) {
            Some(_) => walk.roots.files.push(path.clone()),
            None => walk.report(path, Cause::UnsupportedFileType),
        }
    }
    for include in &config.include {
        walk.include(include);
    }
    let mut roots = walk.roots;
    let found: FxHashSet<PathBuf> = roots.files.iter().cloned().collect();
    let listed: FxHashSet<&PathBuf> = config.files.iter().collect();
    let mut seen = FxHashSet::default();
    roots.files.retain(|path| seen.insert(path.clone()) && (listed.contains(path) || !is_shadowed(path, &found)));
    roots.files.sort_by_cached_key(|path| Extension::of(path) == Some(Extension::Json) && !listed.contains(path));
    roots
}

/// `a.ts` hides `a.d.ts` and `a.js`, which are likely its output. `a.d.ts` does not hide `a.js`.
fn is_shadowed(path: &Path, found: &FxHashSet<PathBuf>) -> bool {
    let Some(extension) = Extension::of(path) else { return false };
    let mut better = extension.family().iter().take_while(|&&other| other != extension);
    better.any(|&other| other != Extension::Dts && found.contains(&append(&extension.strip(path), other.as_str())))
}

struct Walk<'a> {
    lookups: &'a Lookups<'a>,
    config: &'a Config,
    exclude: Vec<Glob>,
    roots: Roots,
}

impl Walk<'_> {
    fn include(&mut self, include: &Include) {
        let (base, glob) = Glob::for_include(include);
        let wants_json = include.glob.ends_with(".json");
        let mut visited = FxHashSet::default();
        let mut pending = vec![(base, glob.start())];
        while let Some((directory, states)) = pending.pop() {
            let real_path = self.lookups.real_path(&directory);
            if self.is_excluded(&directory) || !visited.insert(real_path.clone()) {
                continue;
            }
            let entries = match self.lookups.list(&directory) {
                Ok(entries) => entries,
                Err(error) if error.cause == ReadFailure::NotFound => continue,
                Err(error) => {
                    self.report(&directory, Cause::Read(error.cause));
                    continue;
                }
            };
            let first_subdirectory = pending.len();
            for DirEntry { name, metadata } in entries.iter() {
                let states = glob.step(&states, &name.to_string_lossy(), Wildcards::Selective);
                if states.is_empty() {
                    continue;
                }
                let path = directory.join(name);
                let is_wanted = glob.is_complete(&states)
                    && Extension::of(&path)
                        .is_some_and(|it| self.config.accepts(it) && (it != Extension::Json || wants_json));
                match metadata {
                    Ok(it) if it.kind == EntryKind::File && is_wanted && !self.is_excluded(&path) => {
                        self.roots.files.push(path);
                    }
                    Ok(it) if it.kind == EntryKind::Directory && glob.can_continue(&states) => {
                        match it.is_symlink && real_path.starts_with(self.lookups.real_path(&path)) {
                            true => self.report_unless_excluded(&path, ReadFailure::SymlinkLoop),
                            false => pending.push((path, states)),
                        }
                    }
                    Err(cause) if is_wanted || (*cause == ReadFailure::SymlinkLoop && glob.can_continue(&states)) => {
                        self.report_unless_excluded(&path, *cause);
                    }
                    _ => {}
                }
            }
            pending[first_subdirectory..].reverse();
        }
    }

    fn is_excluded(&self, path: &Path) -> bool {
        self.exclude.iter().any(|glob| glob.covers(path))
    }

    fn report_unless_excluded(&mut self, path: &Path, failure: ReadFailure) {
        if !self.is_excluded(path) {
            self.report(path, Cause::Read(failure));
        }
    }

    fn report(&mut self, path: &Path, cause: Cause) {
        let problem = Problem::new(Impact::Partial, path, cause);
        if !self.roots.problems.contains(&problem) {
            self.roots.problems.push(problem);
        }
    }
}

/// A pattern, matched one name at a time. A state is the index of a segment that the next name may match.
struct Glob(Vec<Segment>);

enum Segment {
    Literal(String),
    Wildcard { written: String, matcher: WildMatch },
    AnyDepth,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wildcards {
    Selective,
    MatchAll,
}

impl Glob {
    /// Splits off the directory where the walk starts. A last name with no extension or wildcard is a directory.
    fn for_include(include: &Include) -> (PathBuf, Glob) {
        let mut names: Vec<&str> = include.glob.split('/').collect();
        match names.last().copied().unwrap_or_default() {
            "**" => names.push("*"),
            last if matches!(last, "." | "..") || !last.contains(['.', '*', '?']) => names.extend(["**", "*"]),
            _ => {}
        }
        let literal_count = names.iter().position(|name| name.contains(['*', '?'])).unwrap_or(names.len() - 1);
        let (literal, rest) = names.split_at(literal_count);
        let segments = rest.iter().filter(|name| !matches!(**name, "" | ".")).map(|name| Segment::new(name));
        (join(&include.base, &literal.join("/")), Glob(segments.collect()))
    }

    fn for_exclude(pattern: &Path) -> Glob {
        Glob(names(pattern).map(|name| Segment::new(&name)).collect())
    }

    /// Whether the pattern matches `path` or a directory above it.
    fn covers(&self, path: &Path) -> bool {
        let mut states = self.start();
        for name in names(path) {
            if states.is_empty() || self.is_complete(&states) {
                break;
            }
            states = self.step(&states, &name, Wildcards::MatchAll);
        }
        self.is_complete(&states)
    }

    fn start(&self) -> Vec<usize> {
        let mut states = Vec::new();
        self.enter(0, &mut states);
        states
    }

    fn step(&self, states: &[usize], name: &str, wildcards: Wildcards) -> Vec<usize> {
        let mut next = Vec::new();
        for &state in states {
            match self.0.get(state).filter(|segment| segment.matches(name, wildcards)) {
                Some(Segment::AnyDepth) => self.enter(state, &mut next),
                Some(_) => self.enter(state + 1, &mut next),
                None => {}
            }
        }
        next
    }

    /// `**` may match no name at all, so entering it enters what follows too.
    fn enter(&self, mut state: usize, states: &mut Vec<usize>) {
        while !states.contains(&state) {
            states.push(state);
            if matches!(self.0.get(state), Some(Segment::AnyDepth)) {
                state += 1;
            }
        }
    }

    fn is_complete(&self, states: &[usize]) -> bool {
        states.contains(&self.0.len())
    }

    fn can_continue(&self, states: &[usize]) -> bool {
        states.iter().any(|&state| state < self.0.len())
    }
}

impl Segment {
    fn new(name: &str) -> Segment {
        match name {
            "**" => Segment::AnyDepth,
            _ if name.contains(['*', '?']) => {
                Segment::Wildcard { written: name.to_owned(), matcher: WildMatch::new(name) }
            }
            _ => Segment::Literal(name.to_owned()),
        }
    }

    fn matches(&self, name: &str, wildcards: Wildcards) -> bool {
        let is_passed_over = |written: &str| {
            wildcards == Wildcards::Selective
                && (PACKAGE_FOLDERS.contains(&name)
                    || (name.starts_with('.') && !written.starts_with('.'))
                    || (name.ends_with(".min.js") && !written.contains(".min.")))
        };
        match self {
            Segment::Literal(literal) => literal == name,
            Segment::Wildcard { written, matcher } => matcher.matches(name) && !is_passed_over(written),
            Segment::AnyDepth => !is_passed_over("**"),
        }
    }
}

fn names(path: &Path) -> impl Iterator<Item = std::borrow::Cow<'_, str>> {
    path.components().filter(|it| *it != Component::RootDir).map(|it| it.as_os_str().to_string_lossy())
}
