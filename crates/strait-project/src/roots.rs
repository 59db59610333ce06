//! Expands `files`, `include` and `exclude` into a project's root files.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::config::{Config, Include};
use crate::glob::{Glob, Wildcards};
use crate::lookups::Lookups;
use crate::paths::{Extension, append, is_component, is_json};
use crate::problem::Cause;
use crate::walk::{Found, Walk};

/// The listed files come first, then each pattern's. Components and JSON that a pattern matched come last.
pub(crate) fn expand(lookups: &Lookups<'_>, config: &Config) -> Found {
    let mut roots = Found::default();
    for path in &config.files {
        match Extension::of(path) {
            Some(_) => roots.files.push(path.clone()),
            None => roots.report(path, Cause::unknown_extension(path)),
        }
    }
    let is_root = |include: &Include, path: &Path| {
        Extension::of(path)
            .is_some_and(|it| config.accepts(it) && (it != Extension::Json || include.glob.ends_with(".json")))
    };
    collect_included(lookups, config, is_root, &mut roots);
    let found: FxHashSet<PathBuf> = roots.files.iter().cloned().collect();
    let listed: FxHashSet<&PathBuf> = config.files.iter().collect();
    let mut seen = FxHashSet::default();
    roots.files.retain(|path| seen.insert(path.clone()) && (listed.contains(path) || !is_shadowed(path, &found)));
    roots.files.sort_by_cached_key(|path| (is_json(path) && !listed.contains(path), is_component(path)));
    roots
}

/// `a.ts` hides `a.d.ts` and `a.js`, which are likely its output. `a.d.ts` does not hide `a.js`.
pub(crate) fn is_shadowed(path: &Path, found: &FxHashSet<PathBuf>) -> bool {
    let Some(extension) = Extension::of(path) else { return false };
    let mut better = extension.family().iter().take_while(|&&other| other != extension);
    better.any(|&other| other != Extension::Dts && found.contains(&append(&extension.strip(path), other.as_str())))
}

/// Adds the wanted files that `include` matches and `exclude` does not.
pub(crate) fn collect_included(
    lookups: &Lookups<'_>,
    config: &Config,
    wants: impl Fn(&Include, &Path) -> bool,
    found: &mut Found,
) {
    let exclude: Vec<_> = config.exclude.iter().map(|pattern| Glob::for_exclude(pattern)).collect();
    let excludes = &|path: &Path, _| exclude.iter().any(|glob| glob.covers(path));
    for include in &config.include {
        Walk { lookups, wildcards: Wildcards::Selective, wants: &|path| wants(include, path), excludes }
            .collect(include, found);
    }
}
