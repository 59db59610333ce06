//! Module resolution: which file gives the types of a specifier.
//!
//! `oxc_resolver` answers a different question, which file a bundler would load, and its lookup for declarations
//! knows only `bundler` mode. TypeScript's differs throughout: it searches every `node_modules` for types before it
//! settles for JavaScript, goes on to the next `exports` condition when a file is missing, and applies
//! `typesVersions`, `moduleSuffixes`, `typeRoots` and the mapping from outputs to sources on the way. So the lookup
//! is written here, after the rules in the TypeScript handbook and Node's documentation of packages.

mod exports;
mod files;
mod packages;
mod reliance;

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use nodejs_semver::Version;
use strait_db::ModuleFormat;

pub(crate) use packages::{awaits_installation, split_package_name};
pub(crate) use reliance::Reliance;

use crate::config::{ModuleKind, ResolutionOptions, Strategy};
use crate::lookups::Lookups;
use crate::paths::{Extension, is_in_node_modules, is_path_specifier, join, parent};
use crate::referenced::SourcesOfOutputs;
use crate::standard_library::default_typescript_version;

#[derive(Clone, Copy)]
pub(crate) struct Resolver<'a> {
    pub(crate) lookups: &'a Lookups<'a>,
    pub(crate) options: &'a ResolutionOptions,
    /// What `typesVersions` and `types@` conditions are matched against.
    pub(crate) typescript_version: &'a Version,
    pub(crate) sources_of_outputs: &'a SourcesOfOutputs,
    /// Takes note of what the answers rest on.
    pub(crate) reliance: &'a RefCell<Reliance>,
}

/// Which of a package's two faces an import sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    Import,
    Require,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Resolved {
    /// Possibly a file with no types, or an asset such as a style sheet.
    pub(crate) path: PathBuf,
    /// Found through `node_modules`, wherever a symbolic link then led.
    pub(crate) is_package: bool,
}

/// One pass over the places where a module may be.
#[derive(Clone, Copy)]
struct Search<'a> {
    resolver: Resolver<'a>,
    mode: Mode,
    wanted: Wanted,
    /// Node's ECMAScript loader adds no extension and knows no index files.
    exact_paths: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Types,
    /// Types if they are at hand, and otherwise whatever is there.
    Anything,
    Config,
}

impl<'a> Resolver<'a> {
    pub(crate) fn resolve_module(self, importer: &Path, specifier: &str, mode: Mode) -> Option<Resolved> {
        let search = |wanted| self.search(mode, wanted).module(importer, specifier);
        match self.options.strategy {
            Strategy::Node10 => search(Wanted::Types).or_else(|| search(Wanted::Anything)),
            Strategy::Bundler | Strategy::Node16 => search(Wanted::Anything),
        }
    }

    /// Resolves an entry of `types`. No file imports it, so `module` has no say in its conditions.
    pub(crate) fn resolve_types_entry(self, name: &str) -> Option<Resolved> {
        let resolve = |mode| self.resolve_types(self.project_directory(), name, mode);
        match self.options.strategy {
            Strategy::Node16 => resolve(Mode::Require).or_else(|| resolve(Mode::Import)),
            Strategy::Bundler | Strategy::Node10 => resolve(Mode::Import),
        }
    }

    /// Resolves a `/// <reference types>`.
    pub(crate) fn resolve_types(self, directory: &Path, name: &str, mode: Mode) -> Option<Resolved> {
        let search = Search { exact_paths: false, ..self.search(mode, Wanted::Types) };
        if is_path_specifier(name) {
            return search.file_or_directory(&join(directory, name)).map(Resolved::local);
        }
        let path = search.in_type_roots(&self.type_roots(), name).or_else(|| search.in_node_modules(directory, name));
        path.map(|path| self.in_package(path))
    }

    /// Resolves a `/// <reference path>`, whose extension may be left out.
    pub(crate) fn resolve_file(self, importer: &Path, written: &str) -> Option<PathBuf> {
        let path = join(parent(importer), written);
        let search = self.search(Mode::Require, Wanted::Anything);
        match Extension::of(&path) {
            Some(_) => search.existing(path),
            None => search.with_extensions(&path, Extension::Ts.family()),
        }
    }

    /// The names of all packages in the type roots.
    pub(crate) fn all_type_packages(self) -> Vec<String> {
        let mut names = Vec::new();
        for root in self.type_roots() {
            for entry in self.lookups.list(&root).iter().flat_map(|entries| entries.iter()) {
                let (name, directory) = (entry.name.to_string_lossy().into_owned(), root.join(&entry.name));
                let is_package = self.lookups.is_directory(&directory) && !name.starts_with('.');
                if is_package && !self.lookups.package_at(&directory).is_some_and(|it| it.is_types_stub()) {
                    names.push(name);
                }
            }
        }
        names
    }

    pub(crate) fn format_of(self, file: &Path) -> ModuleFormat {
        match Extension::of(file) {
            Some(Extension::Mts | Extension::Dmts | Extension::Mjs) => ModuleFormat::EcmaScript,
            Some(Extension::Cts | Extension::Dcts | Extension::Cjs) => ModuleFormat::CommonJs,
            Some(Extension::Json | Extension::Vue | Extension::Svelte | Extension::Astro) => ModuleFormat::Unspecified,
            _ => self.format_by_package(file),
        }
    }

    /// Outside Node's own modes, only an installed package's `"type"` counts, and only where it is written.
    fn format_by_package(self, file: &Path) -> ModuleFormat {
        let is_node = self.options.strategy == Strategy::Node16;
        let package = (is_node || is_in_node_modules(file)).then(|| self.lookups.package_around(file)).flatten();
        match package.as_ref().and_then(|package| package.string("type")) {
            Some("module") => ModuleFormat::EcmaScript,
            written if is_node || written == Some("commonjs") => ModuleFormat::CommonJs,
            _ => ModuleFormat::Unspecified,
        }
    }

    /// What an `import` declaration in a file of this format is compiled to.
    pub(crate) fn mode_of_declarations(self, format: ModuleFormat) -> Mode {
        match format {
            ModuleFormat::CommonJs => Mode::Require,
            ModuleFormat::Unspecified if self.options.module == ModuleKind::CommonJs => Mode::Require,
            ModuleFormat::EcmaScript | ModuleFormat::Unspecified => Mode::Import,
        }
    }

    /// What `import()` is compiled to: Node has it in CommonJS files too.
    pub(crate) fn mode_of_import_calls(self, format: ModuleFormat) -> Mode {
        if self.options.module == ModuleKind::CommonJs { self.mode_of_declarations(format) } else { Mode::Import }
    }

    fn type_roots(self) -> Vec<PathBuf> {
        let installed = || self.lookups.node_modules(self.project_directory()).map(|it| it.join("@types"));
        self.options.type_roots.clone().unwrap_or_else(|| installed().collect())
    }

    fn project_directory(self) -> &'a Path {
        self.reliance.borrow_mut().note_project();
        &self.options.project_directory
    }

    fn search(self, mode: Mode, wanted: Wanted) -> Search<'a> {
        let exact_paths = self.options.strategy == Strategy::Node16 && mode == Mode::Import;
        Search { resolver: self, mode, wanted, exact_paths }
    }

    fn in_package(self, path: PathBuf) -> Resolved {
        let path = if self.options.preserve_symlinks { path } else { self.lookups.real_path(&path) };
        Resolved { path, is_package: true }
    }
}

/// Finds the config that an `extends` of a package names.
pub(crate) fn resolve_package_config(lookups: &Lookups<'_>, config: &Path, specifier: &str) -> Option<PathBuf> {
    let resolver = Resolver {
        lookups,
        options: &ResolutionOptions { strategy: Strategy::Node16, ..ResolutionOptions::default() },
        typescript_version: &default_typescript_version(),
        sources_of_outputs: &SourcesOfOutputs::default(),
        reliance: &RefCell::default(),
    };
    resolver.search(Mode::Require, Wanted::Config).module(config, specifier).map(|resolved| resolved.path)
}

impl Resolved {
    pub(crate) fn local(path: PathBuf) -> Resolved {
        Resolved { path, is_package: false }
    }
}

impl Search<'_> {
    fn module(self, importer: &Path, specifier: &str) -> Option<Resolved> {
        if is_path_specifier(specifier) {
            return self.relative(parent(importer), specifier).map(Resolved::local);
        }
        match self.mapped(specifier) {
            Some(path) if is_in_node_modules(&path) => Some(self.resolver.in_package(path)),
            Some(path) => Some(Resolved::local(path)),
            None => self.package(importer, specifier),
        }
    }

    fn relative(self, directory: &Path, specifier: &str) -> Option<PathBuf> {
        let names_directory = matches!(specifier.rsplit(['/', '\\']).next(), Some("" | "." | ".."));
        let at = |path: &Path| if names_directory { self.directory(path) } else { self.file_or_directory(path) };
        let path = join(directory, specifier);
        at(&path).or_else(|| {
            // `rootDirs` are laid over one another.
            let roots = &self.resolver.options.root_dirs;
            let suffixes = roots.iter().filter_map(|root| path.strip_prefix(root).ok());
            let suffix = suffixes.min_by_key(|suffix| suffix.as_os_str().len())?;
            roots.iter().find_map(|root| at(&root.join(suffix).components().collect::<PathBuf>()))
        })
    }

    /// Applies `paths` or, where none of its patterns matches, `baseUrl`.
    fn mapped(self, specifier: &str) -> Option<PathBuf> {
        let options = self.resolver.options;
        match best_pattern(&options.paths, specifier) {
            Some((targets, star)) => targets.iter().find_map(|it| self.substitution(&it.base, &it.template, star)),
            None => self.file_or_directory(&join(options.base_url.as_ref()?, specifier)),
        }
    }

    /// A target of `paths` or `typesVersions`. One that spells out an extension means that very file.
    fn substitution(self, base: &Path, template: &str, star: &str) -> Option<PathBuf> {
        let path = join(base, &template.replacen('*', star, 1));
        let exact = Extension::of(Path::new(template)).and_then(|_| self.existing(path.clone()));
        exact.or_else(|| self.file_or_directory(&path))
    }
}

/// The entry whose key is `name`, or else the first matching pattern with the longest prefix, with what its `*`
/// matched.
fn best_pattern<'a, T>(entries: &'a [(String, T)], name: &'a str) -> Option<(&'a T, &'a str)> {
    if let Some((_, value)) = entries.iter().find(|(key, _)| key == name && !key.contains('*')) {
        return Some((value, ""));
    }
    let matches = entries.iter().filter_map(|(key, value)| {
        let (prefix, suffix) = key.split_once('*')?;
        Some((prefix.len(), value, name.strip_prefix(prefix)?.strip_suffix(suffix)?))
    });
    matches.rev().max_by_key(|(specificity, ..)| *specificity).map(|(_, value, star)| (value, star))
}
