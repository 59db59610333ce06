//! Loading: from a target to the plain data that the inputs should hold. Nothing here touches the database.
//!
//! The crawl reads, parses and resolves files on all cores, in whatever order they come. The order of the program
//! and the role of each file are worked out afterwards, from the graph alone.

mod arrange;
mod crawl;
mod library_use;
mod manner;
mod relink;
mod requests;
mod shared;

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use strait_db::{FileRole, FileSystem, Options, ReadError, StandardLibrary};

pub(crate) use crawl::Node;
pub use library_use::LibraryUse;
pub(crate) use relink::ImportGraph;
pub(crate) use requests::{is_implicit_import, requests};
pub use shared::SharedLoads;

use crate::config::{Config, Libraries, Settings};
use crate::footprint::LoadFootprint;
use crate::git::is_ignored;
use crate::layout::{Layout, Member, Places};
use crate::lookups::Lookups;
use crate::parsing::Parsed;
use crate::paths::is_json;
use crate::problem::{Cause, Impact, Problem};
use crate::referenced::ReferencedProjects;
use crate::roots;
use crate::standard_library;
use crate::target::Target;
use crawl::{Crawler, Files};
use library_use::may_be_javascript;

pub(crate) struct Loaded {
    pub(crate) options: Options,
    pub(crate) settings: Settings,
    pub(crate) package: Option<PathBuf>,
    pub(crate) standard_library: StandardLibrary,
    pub(crate) files: Vec<(Arc<Member>, Arc<Parsed>)>,
    pub(crate) places: Places,
    pub(crate) behind_components: FxHashSet<PathBuf>,
    pub(crate) problems: Vec<Problem>,
    pub(crate) footprint: LoadFootprint,
    pub(crate) has_libraries: bool,
    /// `None` if there was nothing to load, or the libraries were left out.
    pub(crate) imports: Option<ImportGraph>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MissingModule {
    pub specifier: Box<str>,
    /// Whether it is in a package that a `package.json` asks for, and that is not installed.
    pub awaits_installation: bool,
}

/// `former` has the trees to reuse or reparse.
pub(crate) fn load(shared: &SharedLoads<'_>, target: &Target, former: &Layout) -> Loaded {
    let _span = tracing::debug_span!("load", config = ?target.config()).entered();
    // A change to the config, or a new file in its folders, concerns this project alone.
    let lookups = shared.lookups.apart();
    let config = match target {
        Target::Configured { config, .. } => Config::read(&lookups, config),
        Target::Loose { files, neighbour, .. } => Ok(Config::inferred(&lookups, files, neighbour.as_deref())),
    };
    // A stray manifest, as an install leaves in a home folder, has no name.
    let package = shared.lookups.package_around(&target.folder().join("package.json"));
    let package = package.filter(|it| it.string("name").is_some()).map(|it| it.directory.clone());
    let mut loaded = Loaded { package, ..Loaded::empty() };
    match config {
        Ok(config) => loaded.fill(&lookups, shared, config, former),
        Err(problem) => loaded.problems.push(problem),
    }
    let unreadable = std::mem::replace(&mut loaded.footprint.own, lookups.into_footprint()).read;
    loaded.footprint.own.read.extend(unreadable);
    loaded.footprint.shared = shared.footprint.clone();
    loaded
}

/// The user's own files in the program of a config.
pub(crate) fn sources_of(fs: &dyn FileSystem, config: &Path) -> FxHashSet<PathBuf> {
    let files = load(&SharedLoads::new(fs, Vec::new()), &Target::whole(config), &Layout::of_new_project()).files;
    files.iter().filter(|(file, _)| file.role() == FileRole::Source).map(|(file, _)| file.path().into()).collect()
}

/// What is put before the text of a JSON file, to make it the module that exports its value.
pub const JSON_PREFIX: &str = "export = ";

/// A file's text as the parser is to see it.
pub(crate) fn read_source(fs: &dyn FileSystem, path: &Path) -> Result<Arc<str>, ReadError> {
    if let Some(text) = standard_library::embedded_text(path) {
        return Ok(text.into());
    }
    let text = fs.read_text(path)?;
    Ok(if is_json(path) { format!("{JSON_PREFIX}{text}").into() } else { text })
}

/// The files that a program starts from.
struct Entries {
    libraries: Vec<PathBuf>,
    roots: Vec<PathBuf>,
    types: Vec<PathBuf>,
}

impl Loaded {
    fn empty() -> Loaded {
        Loaded {
            options: Options::default(),
            settings: Settings::default(),
            package: None,
            standard_library: StandardLibrary::Installed,
            files: Vec::new(),
            places: Places::default(),
            behind_components: FxHashSet::default(),
            problems: Vec::new(),
            footprint: LoadFootprint::default(),
            has_libraries: true,
            imports: None,
        }
    }

    fn fill(&mut self, lookups: &Lookups<'_>, shared: &SharedLoads<'_>, config: Config, former: &Layout) {
        self.options = config.compiler.checking.clone();
        self.settings = config.settings.clone();
        self.problems.extend_from_slice(&config.problems);

        let roots = roots::expand(lookups, &config);
        self.problems.extend(roots.problems.into_iter().map(|problem| match problem.cause {
            Cause::Read(_) if is_ignored(lookups, &problem.path) => problem.with_impact(Impact::Notice),
            _ => problem,
        }));
        if roots.files.iter().all(|root| is_json(root)) {
            self.problems.push(Problem::new(Impact::Fatal, &config.path, Cause::NoInputFiles));
            return;
        }

        let referenced = ReferencedProjects::read(shared, &config);
        self.problems.extend_from_slice(&referenced.problems);
        let crawler = Crawler::new(shared, &config, &referenced, former);
        let entries = Entries {
            libraries: self.libraries(&shared.lookups, &config),
            roots: roots.files,
            types: self.global_types(&crawler, &config),
        };
        if shared.library_use == LibraryUse::CrashesOnly && entries.roots.iter().all(|it| !may_be_javascript(it)) {
            let (nodes, parses) = Crawler::new(shared, &config, &referenced, former).crawl(&entries, Files::Own);
            if library_use::suffices(&nodes) {
                self.arrange(&nodes, &parses, &entries);
                self.places.is_direct = false;
                self.has_libraries = false;
                return;
            }
        }
        let (nodes, parses) = crawler.crawl(&entries, Files::All);
        self.arrange(&nodes, &parses, &entries);
        self.imports = Some(ImportGraph { config, referenced, entries, nodes });
    }

    fn libraries(&mut self, lookups: &Lookups<'_>, config: &Config) -> Vec<PathBuf> {
        match (&config.compiler.libraries, &config.typescript) {
            (Libraries::None, _) => Vec::new(),
            (_, None) => {
                self.standard_library = StandardLibrary::Embedded;
                self.problems.push(Problem::new(Impact::Notice, &config.path, Cause::EmbeddedLibrary));
                standard_library::embedded_paths().collect()
            }
            (Libraries::ForTarget(target), Some(installed)) => Vec::from_iter(installed.for_target(lookups, *target)),
            (Libraries::Listed(names), Some(installed)) => {
                let find = |name: &String| {
                    let missing = || Cause::MissingLibrary { name: name.clone() };
                    self.found(installed.named(lookups, name), config, missing)
                };
                names.iter().filter_map(find).collect()
            }
        }
    }

    fn global_types(&mut self, crawler: &Crawler<'_>, config: &Config) -> Vec<PathBuf> {
        let reliance = RefCell::default();
        let resolver = crawler.resolver(config, &reliance);
        let resolve = |name: &str| resolver.resolve_types_entry(name).map(|it| it.path);
        let mut paths = Vec::new();
        for name in &config.compiler.types {
            match name.as_str() {
                "*" => paths.extend(resolver.all_type_packages().iter().filter_map(|name| resolve(name))),
                _ => {
                    paths.extend(self.found(resolve(name), config, || {
                        Cause::missing_types(resolver.lookups, &config.directory, name)
                    }))
                }
            }
        }
        paths
    }

    fn found(&mut self, path: Option<PathBuf>, config: &Config, missing: impl Fn() -> Cause) -> Option<PathBuf> {
        if path.is_none() {
            self.problems.push(Problem::new(Impact::Partial, &config.path, missing()));
        }
        path
    }
}
