//! The parallel part of loading. What is found out about a file depends on its path alone, never on who imported it.

use std::ffi::OsString;
use std::path::Path;
use std::sync::Arc;

use dashmap::{DashMap, DashSet};
use nodejs_semver::Version;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};
use strait_db::{ModuleFormat, ReadError};
use strait_syntax::Parse;

use super::requests::{Request, Usage, requests};
use super::{Entries, KnownParses, MissingModule, read_source};
use crate::config::{Config, Libraries, Strategy};
use crate::lookups::Lookups;
use crate::parsing::{Detail, Parsed};
use crate::paths::{Extension, is_installed, is_json, parent};
use crate::problem::Cause;
use crate::referenced::ReferencedProjects;
use crate::resolve::{Mode, Resolved, Resolver, awaits_installation};
use crate::standard_library;

pub(super) type Graph = FxHashMap<OsString, Result<Node, ReadError>>;

pub(super) type Parses = FxHashMap<OsString, Arc<Parsed>>;

pub(super) struct Node {
    pub(super) format: ModuleFormat,
    pub(super) origin: Origin,
    /// Set for a file of an installed package, which may have copies elsewhere.
    pub(super) published_name: Option<String>,
    pub(super) edges: Vec<Edge>,
    pub(super) unresolved: Vec<MissingModule>,
    /// Triple-slash references that lead nowhere.
    pub(super) broken_references: Vec<Cause>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    StandardLibrary,
    /// In `node_modules` or in a referenced project.
    Foreign,
    Local,
}

#[derive(PartialEq)]
pub(super) struct Edge {
    /// Absent for a triple-slash reference.
    pub(super) specifier: Option<Box<str>>,
    pub(super) target: Resolved,
    /// If not, the specifier resolves only when something else brings the target into the program.
    pub(super) loads_target: bool,
}

/// The files of a directory share the answer for a specifier, as long as one config governs them.
#[derive(PartialEq, Eq, Hash)]
struct ImportKey {
    config: OsString,
    directory: OsString,
    specifier: Box<str>,
    mode: Mode,
}

pub(super) struct Crawler<'a> {
    lookups: &'a Lookups<'a>,
    config: &'a Config,
    referenced: &'a ReferencedProjects,
    known: KnownParses<'a>,
    typescript_version: Version,
    imports: DashMap<ImportKey, Option<Resolved>, FxBuildHasher>,
    claimed: DashSet<OsString, FxBuildHasher>,
    found: Mutex<(Graph, Parses)>,
}

impl<'a> Crawler<'a> {
    pub(super) fn new(
        lookups: &'a Lookups<'a>,
        config: &'a Config,
        referenced: &'a ReferencedProjects,
        known: KnownParses<'a>,
    ) -> Self {
        let version = config.typescript.as_ref().map(|installed| installed.version.clone());
        Crawler {
            lookups,
            config,
            referenced,
            known,
            typescript_version: version.unwrap_or_else(standard_library::default_typescript_version),
            imports: DashMap::default(),
            claimed: DashSet::default(),
            found: Mutex::default(),
        }
    }

    pub(super) fn crawl(self, entries: &Entries) -> (Graph, Parses) {
        // Idle threads steal the oldest job, so the longest ones are queued first.
        let mut libraries: Vec<_> = entries.libraries.iter().collect();
        libraries.sort_by_key(|library| !standard_library::is_huge(library));
        rayon::scope(|scope| {
            for path in libraries.into_iter().chain(&entries.types).chain(&entries.roots) {
                self.enqueue(scope, path);
            }
        });
        self.found.into_inner()
    }

    pub(super) fn resolver<'s>(&'s self, config: &'s Config) -> Resolver<'s> {
        Resolver {
            lookups: self.lookups,
            options: &config.compiler.resolution,
            typescript_version: &self.typescript_version,
            sources_of_outputs: &self.referenced.sources_of_outputs,
        }
    }

    fn enqueue<'s>(&'s self, scope: &rayon::Scope<'s>, path: &Path) {
        if self.claimed.contains(path.as_os_str()) || !self.claimed.insert(path.into()) {
            return;
        }
        let path = path.to_owned();
        scope.spawn(move |scope| {
            let parsed = self.read(&path);
            let node = parsed.as_ref().map(|parsed| self.link(&path, &parsed.parse)).map_err(ReadError::clone);
            for edge in node.iter().flat_map(|node| &node.edges).filter(|edge| edge.loads_target) {
                self.enqueue(scope, &edge.target.path);
            }
            let (graph, parses) = &mut *self.found.lock();
            parses.extend(parsed.map(|parsed| (path.clone().into(), parsed)));
            graph.insert(path.into(), node);
        });
    }

    fn is_standard(&self, path: &Path) -> bool {
        standard_library::embedded_text(path).is_some()
            || self.config.typescript.as_ref().is_some_and(|it| it.contains(path))
    }

    fn read(&self, path: &Path) -> Result<Arc<Parsed>, ReadError> {
        let is_library = self.is_standard(path) || is_installed(path, &self.config.directory);
        let detail = if is_library { Detail::Outline } else { Detail::Full };
        self.known.shared.get_or_read(path, detail, || {
            Ok(Parsed::new(path, read_source(self.lookups.fs, path)?, detail, self.known.earlier.get(path).cloned()))
        })
    }

    /// Resolves all that a file asks for.
    pub(super) fn link(&self, path: &Path, parse: &Parse) -> Node {
        let owner = self.referenced.owner_of(path);
        let mut node = Node {
            format: ModuleFormat::Unspecified,
            origin: Origin::StandardLibrary,
            published_name: None,
            edges: Vec::new(),
            unresolved: Vec::new(),
            broken_references: Vec::new(),
        };
        let config = owner.unwrap_or(self.config);
        if !self.is_standard(path) {
            let is_installed = is_installed(path, &self.config.directory);
            node.published_name = is_installed.then(|| self.lookups.published_name(path)).flatten();
            node.origin = if is_installed || owner.is_some() { Origin::Foreign } else { Origin::Local };
            node.format = self.resolver(config).format_of(path);
            // This puts the links on the way into the footprint, so that an edit at the real path finds the file.
            self.lookups.real_path(path);
        }
        if !is_json(path) {
            for request in requests(parse, &self.config.compiler.checking) {
                self.follow(config, path, request, &mut node);
            }
        }
        if config.compiler.skip_lib_check && Extension::of(path).is_some_and(Extension::is_declaration) {
            node.broken_references.clear();
        }
        // Only Node makes a CommonJS module its own default export, so elsewhere the format just picks conditions.
        if node.format == ModuleFormat::CommonJs && config.compiler.resolution.strategy != Strategy::Node16 {
            node.format = ModuleFormat::Unspecified;
        }
        node
    }

    fn follow(&self, config: &Config, path: &Path, request: Request, node: &mut Node) {
        let resolver = self.resolver(config);
        let mode = |usage| match usage {
            Usage::Declaration => resolver.mode_of_declarations(node.format),
            Usage::ImportCall => resolver.mode_of_import_calls(node.format),
            Usage::Fixed(mode) => mode,
        };
        let follows_imports = !self.config.compiler.no_resolve;
        let (specifier, target, loads_target) = match request {
            Request::File(written) => {
                let Some(file) = resolver.resolve_file(path, &written) else {
                    return node.broken_references.push(Cause::MissingReferencedFile { reference: written.into() });
                };
                (None, Resolved::local(file), follows_imports)
            }
            Request::Types(name, usage) => {
                let Some(target) = resolver.resolve_types(parent(path), &name, mode(usage)) else {
                    return node.broken_references.push(Cause::missing_types(self.lookups, parent(path), &name));
                };
                (None, target, follows_imports)
            }
            Request::Library(name) => {
                let uses_libraries = !matches!(self.config.compiler.libraries, Libraries::None);
                let Some(installed) = self.config.typescript.as_ref().filter(|_| uses_libraries) else { return };
                let Some(library) = installed.named(self.lookups, &name) else {
                    return node.broken_references.push(Cause::MissingLibrary { name: name.into() });
                };
                (None, Resolved::local(library), true)
            }
            Request::Module(specifier, usage) => {
                let Some(target) = self.resolve_module(config, path, &specifier, mode(usage)) else {
                    let awaits_installation =
                        node.origin == Origin::Local && awaits_installation(self.lookups, parent(path), &specifier);
                    return node.unresolved.push(MissingModule { specifier, awaits_installation });
                };
                (Some(specifier), target, follows_imports)
            }
            Request::Augmentation(name) => {
                let Some(target) = self.resolve_module(config, path, &name, mode(Usage::Declaration)) else { return };
                (Some(name), target, false)
            }
        };
        let loads_target = loads_target && self.can_load(config, &target.path);
        node.edges.push(Edge { specifier, target, loads_target });
    }

    fn resolve_module(&self, config: &Config, importer: &Path, specifier: &str, mode: Mode) -> Option<Resolved> {
        let directory = parent(importer).into();
        let key = ImportKey { config: config.path.clone().into(), directory, specifier: specifier.into(), mode };
        if let Some(known) = self.imports.get(&key) {
            return known.clone();
        }
        let resolved = self.resolver(config).resolve_module(importer, specifier, mode);
        self.imports.insert(key, resolved.clone());
        resolved
    }

    /// Assets are never loaded, and neither are the JavaScript and the components of installed packages.
    fn can_load(&self, config: &Config, path: &Path) -> bool {
        let config = self.referenced.owner_of(path).unwrap_or(config);
        Extension::of(path).is_some_and(|extension| {
            let is_code = extension.is_javascript() || extension.is_component();
            config.accepts(extension) && !(is_code && is_installed(path, &self.config.directory))
        })
    }
}
