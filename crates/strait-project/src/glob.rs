//! The patterns of `include` and `exclude`.
//!
//! These globs are TypeScript's own: `*` and `?` within a name, `**` for any depth, and brackets and braces taken
//! literally. In `include` a wildcard passes over hidden names, package folders and `.min.js` files unless the
//! pattern spells them out. That is decided for each name in a path, so patterns are matched name by name.

use std::path::{Component, Path, PathBuf};

use wildmatch::WildMatch;

use crate::config::Include;
use crate::paths::join;

pub(crate) const PACKAGE_FOLDERS: [&str; 3] = ["node_modules", "bower_components", "jspm_packages"];

/// A pattern, matched one name at a time. A state is the index of a segment that the next name may match.
pub(crate) struct Glob(Vec<Segment>);

enum Segment {
    Literal(String),
    Wildcard { written: String, matcher: WildMatch },
    AnyDepth,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wildcards {
    Selective,
    MatchAll,
}

impl Glob {
    /// Splits off the directory where the walk starts. A last name with no extension or wildcard is a directory.
    pub(crate) fn for_include(include: &Include) -> (PathBuf, Glob) {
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

    pub(crate) fn for_exclude(pattern: &Path) -> Glob {
        Glob(names(pattern).map(|name| Segment::new(&name)).collect())
    }

    /// Whether the pattern matches `path` or a directory above it.
    pub(crate) fn covers(&self, path: &Path) -> bool {
        let mut states = self.start();
        for name in names(path) {
            if states.is_empty() || self.is_complete(&states) {
                break;
            }
            states = self.step(&states, &name, Wildcards::MatchAll);
        }
        self.is_complete(&states)
    }

    pub(crate) fn start(&self) -> Vec<usize> {
        let mut states = Vec::new();
        self.enter(0, &mut states);
        states
    }

    pub(crate) fn step(&self, states: &[usize], name: &str, wildcards: Wildcards) -> Vec<usize> {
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

    pub(crate) fn is_complete(&self, states: &[usize]) -> bool {
        states.contains(&self.0.len())
    }

    pub(crate) fn can_continue(&self, states: &[usize]) -> bool {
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
