//! From a path to a file: extensions, `package.json` entry points and index files.

use std::path::{Path, PathBuf};

use nodejs_semver::Range;

use super::{Search, Wanted, best_pattern};
use crate::json::Json;
use crate::lookups::Package;
use crate::paths::{Extension, append, join};

impl Search<'_> {
    pub(super) fn file_or_directory(self, path: &Path) -> Option<PathBuf> {
        self.file(path).or_else(|| self.directory(path))
    }

    pub(super) fn file(self, path: &Path) -> Option<PathBuf> {
        let completed = || match self.wanted {
            _ if self.exact_paths => None,
            Wanted::Config => self.existing(append(path, ".json")),
            Wanted::Types | Wanted::Anything => self.with_extensions(path, Extension::Ts.family()),
        };
        // Vue's own tools let an import leave the extension out.
        let component = || self.untyped(&append(path, Extension::Vue.as_str())).filter(|_| !self.exact_paths);
        self.replacing_extension(path).or_else(completed).or_else(|| self.untyped(path)).or_else(component)
    }

    /// A path from a `package.json` that gets no extension added.
    pub(super) fn entry_file(self, path: &Path) -> Option<PathBuf> {
        match Extension::of(path) {
            Some(extension) if extension.is_typescript() && self.wanted != Wanted::Config => {
                self.existing(path.to_owned())
            }
            _ => self.replacing_extension(path).or_else(|| self.untyped(path)),
        }
    }

    /// `a.js` stands for the `a.ts` that it is compiled from, and `a.css` is declared by `a.d.css.ts`.
    pub(super) fn replacing_extension(self, path: &Path) -> Option<PathBuf> {
        use Extension::*;
        match (Extension::of(path), self.wanted) {
            (Some(Json), Wanted::Config) => self.existing(path.to_owned()),
            (_, Wanted::Config) => None,
            (Some(Json | Vue | Svelte | Astro) | None, _) => {
                self.existing(path.with_extension(format!("d.{}.ts", path.extension()?.display())))
            }
            (Some(written @ (Tsx | Jsx)), _) => self.with_extensions(&written.strip(path), &[Tsx, Ts, Dts, Jsx, Js]),
            (Some(written), _) => self.with_extensions(&written.strip(path), written.family()),
        }
    }

    /// JSON, a component, or an asset that a bundler handles. Finding it tells it apart from an import that is missing.
    fn untyped(self, path: &Path) -> Option<PathBuf> {
        let is_data = path.extension().is_some()
            && Extension::of(path).is_none_or(|it| it == Extension::Json || it.is_component());
        (is_data && self.wanted == Wanted::Anything && self.resolver.lookups.is_file(path)).then(|| path.to_owned())
    }

    pub(super) fn with_extensions(self, stem: &Path, extensions: &[Extension]) -> Option<PathBuf> {
        let mut wanted = extensions.iter().filter(|it| it.is_typescript() || self.wanted == Wanted::Anything);
        wanted.find_map(|extension| self.existing(append(stem, extension.as_str())))
    }

    pub(super) fn directory(self, path: &Path) -> Option<PathBuf> {
        if self.exact_paths {
            return None;
        }
        self.through_manifest(path).or_else(|| self.file(&path.join(self.index_name())))
    }

    /// The entry point that a folder's `package.json` names. Even Node's ECMAScript loader completes that path.
    pub(super) fn through_manifest(self, folder: &Path) -> Option<PathBuf> {
        let package = self.resolver.lookups.package_at(folder)?;
        let (search, index) = (Search { exact_paths: false, ..self }, self.index_name());
        let fields: &[&str] = if self.wanted == Wanted::Config { &["tsconfig"] } else { &["typings", "types", "main"] };
        let entries = || fields.iter().filter_map(|field| package.string(field));
        let versioned = search.versioned(&package, entries().next().unwrap_or(index).trim_start_matches("./"));
        versioned.or_else(|| entries().find_map(|entry| search.main_entry(&join(folder, entry), index)))
    }

    fn index_name(self) -> &'static str {
        if self.wanted == Wanted::Config { "tsconfig" } else { "index" }
    }

    fn main_entry(self, path: &Path, index: &str) -> Option<PathBuf> {
        let declared = Extension::of(path).filter(|it| it.is_typescript()).and_then(|_| self.entry_file(path));
        declared.or_else(|| self.file(path)).or_else(|| self.file(&path.join(index)))
    }

    /// Redirects a path inside a package by its `typesVersions`.
    pub(super) fn versioned(self, package: &Package, subpath: &str) -> Option<PathBuf> {
        let versions = package.field("typesVersions")?.as_object()?;
        let (_, mappings) = versions.iter().find(|(range, _)| self.accepts_version(range))?;
        let (targets, star) = best_pattern(mappings.as_object()?, subpath)?;
        targets.as_array()?.iter().filter_map(Json::as_str).find_map(|template| {
            let path = join(&package.directory, &template.replacen('*', star, 1));
            self.main_entry(&path, "index")
        })
    }

    pub(super) fn accepts_version(self, range: &str) -> bool {
        Range::parse(range).is_ok_and(|range| range.satisfies(self.resolver.typescript_version))
    }

    /// Tries `path` with each of the `moduleSuffixes`.
    pub(super) fn existing(self, path: PathBuf) -> Option<PathBuf> {
        let suffixes = &self.resolver.options.module_suffixes;
        let Some(extension) = Extension::of(&path).filter(|_| !suffixes.is_empty()) else { return self.probe(path) };
        let stem = extension.strip(&path);
        suffixes.iter().find_map(|suffix| self.probe(append(&append(&stem, suffix), extension.as_str())))
    }

    /// A referenced project's output counts as its source, whether or not it has been built.
    fn probe(self, path: PathBuf) -> Option<PathBuf> {
        let (lookups, sources) = (self.resolver.lookups, self.resolver.sources_of_outputs);
        if !sources.is_empty() && Extension::of(&path).is_some_and(Extension::is_declaration) {
            let output = lookups.real_path(&path);
            let source = sources.get(output.as_os_str());
            self.resolver.reliance.borrow_mut().note_output(output, source);
            if let Some(source) = source {
                return Some(source.into());
            }
        }
        lookups.is_file(&path).then_some(path)
    }
}
