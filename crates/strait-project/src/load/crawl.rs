//! The parallel part of loading. What is found out about a file depends on its path alone, never on who imported it.

use std::cell::RefCell;
use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::sync::{Arc, OnceLock};

use dashmap::{DashMap, DashSet};
use nodejs_semver::Version;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};
use strait_db::{ModuleFormat, ReadError};
use strait_syntax::Parse;

use super::manner::Manner;
use super::requests::{Request, Usage, requests};
use super::shared::{Link, MannerId};
use super::{Entries, MissingModule, SharedLoads};
use crate::config::{Config, Libraries, Strategy};
use crate::layout::Layout;
use crate::lookups::Lookups;
use crate::parsing::{Detail, Parsed};
use crate::paths::{Extension, is_installed, is_json, parent};
use crate::problem::Cause;
use crate::referenced::ReferencedProjects;
use crate::resolve::{Mode, Reliance, Resolved, Resolver, awaits_installation};
use crate::standard_library;

pub(super) type Graph = FxHashMap<Arc<OsStr>, Result<Arc<Node>, ReadError>>;

pub(super) type Parses = FxHashMap<Arc<OsStr>, Arc<Parsed>>;

pub(crate) struct Node {
    pub(crate) path: Arc<OsStr>,
    pub(crate) format: ModuleFormat,
    pub(super) origin: Origin,
    /// Set for a file of an installed package, which may have copies elsewhere.
    pub(super) published_name: Option<String>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) unresolved: Vec<MissingModule>,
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
pub(crate) struct Edge {
    /// Absent for a triple-slash reference.
    pub(crate) specifier: Option<Box<str>>,
    pub(crate) target: Resolved,
    /// If not, the specifier resolves only when something else brings the target into the program.
    pub(crate) loads_target: bool,
}

/// The files of a directory share the answer for a specifier, as long as one config governs them.
#[derive(PartialEq, Eq, Hash)]
struct ImportKey {
    owner: Option<usize>,
    directory: OsString,
    specifier: Box<str>,
    mode: Mode,
}

/// Which of the files that a program leads to are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Files {
    All,
    /// The roots, and what they reach without entering a library or another project.
    Own,
}

pub(super) struct Crawler<'a> {
    files: Files,
    shared: &'a SharedLoads<'a>,
    lookups: &'a Lookups<'a>,
    config: &'a Config,
    referenced: &'a ReferencedProjects,
    former: &'a Layout,
    typescript_version: Version,
    /// For the files of each referenced project, and last for all others.
    manners: Vec<OnceLock<MannerId>>,
    imports: DashMap<ImportKey, (Option<Resolved>, Reliance), FxBuildHasher>,
    claimed: DashSet<OsString, FxBuildHasher>,
    found: Mutex<(Graph, Parses)>,
}

/// The file that is being linked.
struct Importer<'a> {
    path: &'a Path,
    /// The index of its project, if that is a referenced one.
    owner: Option<usize>,
    reliance: RefCell<Reliance>,
}

impl<'a> Crawler<'a> {
    pub(super) fn new(
        shared: &'a SharedLoads<'a>,
        config: &'a Config,
        referenced: &'a ReferencedProjects,
        former: &'a Layout,
    ) -> Self {
        let version = config.typescript.as_ref().map(|installed| installed.version.clone());
        Crawler {
            files: Files::All,
            shared,
            lookups: &shared.lookups,
            config,
            referenced,
            former,
            typescript_version: version.unwrap_or_else(standard_library::default_typescript_version),
            manners: vec![OnceLock::new(); referenced.all.len() + 1],
            imports: DashMap::default(),
            claimed: DashSet::default(),
            found: Mutex::default(),
        }
    }

    pub(super) fn crawl(mut self, entries: &Entries, files: Files) -> (Graph, Parses) {
        self.files = files;
        // Idle threads steal the oldest job, so the longest ones are queued first.
        let mut libraries: Vec<_> = entries.libraries.iter().collect();
        libraries.sort_by_key(|library| !standard_library::is_huge(library));
        let paths = libraries.into_iter().chain(&entries.types).filter(|_| files == Files::All).chain(&entries.roots);
        rayon::in_place_scope(|scope| self.visit(scope, paths.map(|path| path.as_path())));
        self.found.into_inner()
    }

    pub(super) fn resolver<'s>(&'s self, config: &'s Config, reliance: &'s RefCell<Reliance>) -> Resolver<'s> {
        Resolver {
            lookups: self.lookups,
            options: &config.compiler.resolution,
            typescript_version: &self.typescript_version,
            sources_of_outputs: &self.referenced.sources_of_outputs,
            reliance,
        }
    }

    /// A file that another project has linked is taken over on the spot, and any other is a job of its own.
    fn visit<'s, 'p>(&'s self, scope: &rayon::Scope<'s>, paths: impl Iterator<Item = &'p Path>) {
        let mut taken_over: Vec<_> = paths.filter_map(|path| self.claim(scope, path)).collect();
        while let Some(node) = taken_over.pop() {
            taken_over.extend(self.followed(&node).filter_map(|path| self.claim(scope, path)));
        }
    }

    fn claim<'s>(&'s self, scope: &rayon::Scope<'s>, path: &Path) -> Option<Arc<Node>> {
        if self.claimed.contains(path.as_os_str()) || !self.claimed.insert(path.into()) {
            return None;
        }
        let manner = self.manner_of(path);
        if let Some((node, parsed)) = self.shared.linked(path, manner, &self.referenced.sources_of_outputs) {
            self.record(&node, &parsed);
            return Some(node);
        }
        let path = path.to_owned();
        scope.spawn(move |scope| match self.read(&path) {
            Ok(parsed) => {
                let (node, reliance) = self.link(&path, &parsed.parse);
                self.visit(scope, self.followed(&node));
                self.record(&node, &parsed);
                self.shared.offer(Link { node, parsed, manner, reliance });
            }
            Err(error) => _ = self.found.lock().0.insert(path.as_os_str().into(), Err(error)),
        });
        None
    }

    fn followed<'n>(&'n self, node: &'n Node) -> impl Iterator<Item = &'n Path> {
        let is_own = |path: &Path| !self.is_library(path) && self.referenced.owner_of(path).is_none();
        let loaded = node.edges.iter().filter(|edge| edge.loads_target).map(|edge| edge.target.path.as_path());
        loaded.filter(move |path| self.files == Files::All || is_own(path))
    }

    fn record(&self, node: &Arc<Node>, parsed: &Arc<Parsed>) {
        let (graph, parses) = &mut *self.found.lock();
        graph.insert(node.path.clone(), Ok(node.clone()));
        parses.insert(node.path.clone(), parsed.clone());
    }

    fn manner_of(&self, path: &Path) -> MannerId {
        let owner = self.referenced.owner_of(path);
        *self.manners[owner.unwrap_or(self.referenced.all.len())].get_or_init(|| {
            self.shared.id_of(Manner::of(self.config, self.referenced, owner.map(|_| self.governing(owner))))
        })
    }

    fn governing(&self, owner: Option<usize>) -> &Config {
        owner.map_or(self.config, |index| &self.referenced.all[index].config)
    }

    fn is_standard(&self, path: &Path) -> bool {
        standard_library::embedded_text(path).is_some()
            || self.config.typescript.as_ref().is_some_and(|it| it.contains(path))
    }

    fn is_library(&self, path: &Path) -> bool {
        self.is_standard(path) || is_installed(path, &self.config.directory)
    }

    fn read(&self, path: &Path) -> Result<Arc<Parsed>, ReadError> {
        let detail = if self.is_library(path) { Detail::Outline } else { Detail::Full };
        self.shared.read(path, detail, self.former)
    }

    /// Resolves all that a file asks for. Whatever it reads of the configs has to be in the [`Manner`], or be noted.
    pub(super) fn link(&self, path: &Path, parse: &Parse) -> (Arc<Node>, Reliance) {
        let owner = self.referenced.owner_of(path);
        let importer = Importer { path, owner, reliance: RefCell::default() };
        let mut node = Node {
            path: path.as_os_str().into(),
            format: ModuleFormat::Unspecified,
            origin: Origin::StandardLibrary,
            published_name: None,
            edges: Vec::new(),
            unresolved: Vec::new(),
            broken_references: Vec::new(),
        };
        let config = self.governing(owner);
        if !self.is_standard(path) {
            let is_installed = is_installed(path, &self.config.directory);
            node.published_name = is_installed.then(|| self.lookups.published_name(path)).flatten();
            node.origin = if is_installed || owner.is_some() { Origin::Foreign } else { Origin::Local };
            node.format = self.resolver(config, &importer.reliance).format_of(path);
            // This puts the links on the way into the footprint, so that an edit at the real path finds the file.
            self.lookups.real_path(path);
        }
        if !is_json(path) {
            for request in requests(parse, &self.config.compiler.checking) {
                self.follow(&importer, request, &mut node);
            }
        }
        if config.compiler.skip_lib_check && Extension::of(path).is_some_and(Extension::is_declaration) {
            node.broken_references.clear();
        }
        // Only Node makes a CommonJS module its own default export, so elsewhere the format just picks conditions.
        if node.format == ModuleFormat::CommonJs && config.compiler.resolution.strategy != Strategy::Node16 {
            node.format = ModuleFormat::Unspecified;
        }
        (Arc::new(node), importer.reliance.into_inner())
    }

    fn follow(&self, importer: &Importer<'_>, request: Request, node: &mut Node) {
        let (path, resolver) = (importer.path, self.resolver(self.governing(importer.owner), &importer.reliance));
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
                let Some(target) = self.resolve_module(importer, &specifier, mode(usage)) else {
                    let awaits_installation =
                        node.origin == Origin::Local && awaits_installation(self.lookups, parent(path), &specifier);
                    return node.unresolved.push(MissingModule { specifier, awaits_installation });
                };
                (Some(specifier), target, follows_imports)
            }
            Request::Augmentation(name) => {
                let Some(target) = self.resolve_module(importer, &name, mode(Usage::Declaration)) else { return };
                (Some(name), target, false)
            }
        };
        let loads_target = loads_target && self.can_load(importer, &target.path);
        node.edges.push(Edge { specifier, target, loads_target });
    }

    fn resolve_module(&self, importer: &Importer<'_>, specifier: &str, mode: Mode) -> Option<Resolved> {
        let &Importer { path, owner, .. } = importer;
        let take = |(resolved, reliance): &(Option<Resolved>, Reliance)| {
            importer.reliance.borrow_mut().include(reliance);
            resolved.clone()
        };
        let key = ImportKey { owner, directory: parent(path).into(), specifier: specifier.into(), mode };
        if let Some(known) = self.imports.get(&key) {
            return take(&known);
        }
        let reliance = RefCell::default();
        let resolved = self.resolver(self.governing(owner), &reliance).resolve_module(path, specifier, mode);
        take(&self.imports.entry(key).or_insert((resolved, reliance.into_inner())))
    }

    /// Assets are never loaded, and neither are the JavaScript and the components of installed packages.
    fn can_load(&self, importer: &Importer<'_>, path: &Path) -> bool {
        let Some(extension) = Extension::of(path) else { return false };
        if (extension.is_javascript() || extension.is_component()) && is_installed(path, &self.config.directory) {
            return false;
        }
        let depends_on_owner = extension.is_javascript() || extension == Extension::Json;
        if depends_on_owner && !self.referenced.all.is_empty() {
            importer.reliance.borrow_mut().note_project();
        }
        self.governing(self.referenced.owner_of(path).or(importer.owner)).accepts(extension)
    }
}
