//! From the paths that a user names to the projects that they belong to.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{EntryKind, FileSystem};

use crate::config::Config;
use crate::lookups::Lookups;
use crate::paths::{Extension, absolute, parent};
use crate::problem::{Cause, Impact, Problem};
use crate::roots::{self, PACKAGE_FOLDERS};

/// Finds the projects for some files, folders and config files.
///
/// - A config file, or a folder that has one, is that project. If it has only references, it stands for those.
/// - A folder without one yields the projects below it.
/// - Any other file or folder belongs to the nearest project above it that includes it.
/// - What is left is checked without a config.
pub fn discover(fs: &dyn FileSystem, paths: &[PathBuf]) -> Discovery {
    let lookups = Lookups::new(fs);
    let mut finder = Finder { lookups: &lookups, outlines: FxHashMap::default(), found: Discovery::default() };
    let mut loose = Vec::new();
    for path in paths.iter().map(|path| absolute(path)) {
        match (fs.metadata(&path).map(|metadata| metadata.kind), Extension::of(&path)) {
            (Err(error), _) => finder.found.problems.push(Problem::from_read(Impact::Fatal, error)),
            (Ok(EntryKind::File), None) => {
                finder.found.problems.push(Problem::new(Impact::Fatal, &path, Cause::UnsupportedFileType));
            }
            (Ok(EntryKind::File), Some(Extension::Json)) => finder.add_whole(&path),
            (Ok(EntryKind::Directory), _) if finder.add_directory(&path) => {}
            (Ok(EntryKind::File), _) if finder.add_part(&path, &[]) => {}
            (Ok(_), _) => loose.push(path),
        }
    }
    if !loose.is_empty() {
        finder.found.targets.push(Target::Loose { paths: loose });
    }
    finder.found
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Discovery {
    /// Each config appears once.
    pub targets: Vec<Target>,
    /// Paths that lead nowhere. The problems of a config come when its project is loaded.
    pub problems: Vec<Problem>,
}

/// What one project is loaded from. The paths are as [`absolute`] returns them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Configured {
        config: PathBuf,
        scope: Scope,
    },
    /// Files and folders that no config includes.
    Loose {
        paths: Vec<PathBuf>,
    },
}

/// Which of a project's source files are reported on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    Everything,
    Under(Vec<PathBuf>),
}

impl Target {
    pub fn config(&self) -> Option<&Path> {
        match self {
            Target::Configured { config, .. } => Some(config),
            Target::Loose { .. } => None,
        }
    }

    pub(crate) fn reports_on(&self, file: &Path) -> bool {
        match self {
            Target::Configured { scope: Scope::Everything, .. } => true,
            Target::Configured { scope: Scope::Under(paths), .. } | Target::Loose { paths } => {
                paths.iter().any(|path| file.starts_with(path))
            }
        }
    }
}

struct Finder<'a> {
    lookups: &'a Lookups<'a>,
    /// `None` for a config that is broken.
    outlines: FxHashMap<PathBuf, Option<Rc<Outline>>>,
    found: Discovery,
}

struct Outline {
    /// Sorted, so that the files below a folder are adjacent.
    files: Vec<PathBuf>,
    references: Vec<PathBuf>,
}

impl Finder<'_> {
    /// Returns whether any project was found.
    fn add_directory(&mut self, directory: &Path) -> bool {
        if let Some(config) = self.config_in(directory) {
            self.add_whole(&config);
            return true;
        }
        let below = self.configs_below(directory);
        for config in &below {
            self.add_whole(config);
        }
        let taken: Vec<_> = below.iter().map(|config| parent(config)).collect();
        self.add_part(directory, &taken) || !below.is_empty()
    }

    fn add_whole(&mut self, config: &Path) {
        let references = Config::read(self.lookups, config).map(|config| config.references).unwrap_or_default();
        let is_solution = !references.is_empty() && self.is_solution(config);
        let mut projects = if is_solution { self.with_references(config) } else { Vec::new() };
        projects.retain(|project| !self.is_solution(project));
        // Even solutions that only refer to each other must come to something, if only to "no input files".
        if projects.is_empty() {
            projects.push(config.to_owned());
        }
        for project in projects {
            self.add(project, Scope::Everything);
        }
    }

    /// Gives what is at `path`, outside the folders that are `taken`, to the nearest projects that include it.
    /// Returns whether there are any.
    fn add_part(&mut self, path: &Path, taken: &[&Path]) -> bool {
        for directory in parent(path).ancestors().take_while(|directory| !directory.ends_with("node_modules")) {
            let Some(nearest) = self.config_in(directory) else { continue };
            let mut claimed = FxHashSet::default();
            for config in self.with_references(&nearest) {
                let Some(outline) = self.outline(&config) else {
                    // It may well include the path, and checking without its options would mislead.
                    if config == nearest {
                        self.add(config, Scope::Under(vec![path.to_owned()]));
                        return true;
                    }
                    continue;
                };
                let is_free = |file: &&PathBuf| !taken.iter().any(|folder| file.starts_with(folder));
                let inside = outline.files_under(path).iter().filter(is_free);
                let files: Vec<_> = inside.filter(|file| claimed.insert(file.to_path_buf())).cloned().collect();
                if !files.is_empty() {
                    self.add(config, Scope::Under(if taken.is_empty() { vec![path.to_owned()] } else { files }));
                }
            }
            if !claimed.is_empty() {
                return true;
            }
        }
        false
    }

    fn add(&mut self, config: PathBuf, scope: Scope) {
        let known = self.found.targets.iter_mut().find_map(|target| match target {
            Target::Configured { config: other, scope } if *other == config => Some(scope),
            _ => None,
        });
        match (known, scope) {
            (None, scope) => self.found.targets.push(Target::Configured { config, scope }),
            (Some(Scope::Under(known)), Scope::Under(more)) => known.extend(more),
            (Some(known), _) => *known = Scope::Everything,
        }
    }

    fn is_solution(&mut self, config: &Path) -> bool {
        self.outline(config).is_some_and(|outline| outline.files.is_empty() && !outline.references.is_empty())
    }

    /// `config`, and then all that it refers to, directly or not.
    fn with_references(&mut self, config: &Path) -> Vec<PathBuf> {
        let mut configs = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![config.to_owned()];
        while let Some(config) = pending.pop() {
            if seen.insert(self.lookups.real_path(&config)) {
                pending.extend(self.outline(&config).iter().flat_map(|it| it.references.iter().rev().cloned()));
                configs.push(config);
            }
        }
        configs
    }

    fn outline(&mut self, path: &Path) -> Option<Rc<Outline>> {
        let read = || {
            let config = Config::read(self.lookups, path).ok()?;
            let mut files = roots::expand(self.lookups, &config).files;
            files.sort_unstable();
            Some(Rc::new(Outline { files, references: config.references }))
        };
        self.outlines.entry(path.to_owned()).or_insert_with(read).clone()
    }

    fn config_in(&self, directory: &Path) -> Option<PathBuf> {
        let candidates = ["tsconfig.json", "jsconfig.json"].map(|name| directory.join(name));
        candidates.into_iter().find(|path| self.lookups.is_file(path))
    }

    /// The outermost configs below `root`. Links are not followed: they lead to packages that are found anyway.
    fn configs_below(&self, root: &Path) -> Vec<PathBuf> {
        let mut configs = Vec::new();
        let mut pending = vec![root.to_owned()];
        while let Some(directory) = pending.pop() {
            if let Some(config) = self.config_in(&directory) {
                configs.push(config);
                continue;
            }
            for entry in self.lookups.list(&directory).iter().flat_map(|entries| entries.iter().rev()) {
                let name = entry.name.to_string_lossy();
                let is_folder = entry.metadata.is_ok_and(|it| it.kind == EntryKind::Directory && !it.is_symlink);
                if is_folder && !name.starts_with('.') && !PACKAGE_FOLDERS.contains(&&*name) {
                    pending.push(directory.join(&entry.name));
                }
            }
        }
        configs
    }
}

impl Outline {
    fn files_under(&self, path: &Path) -> &[PathBuf] {
        let from = &self.files[self.files.partition_point(|file| file.as_path() < path)..];
        &from[..from.partition_point(|file| file.starts_with(path))]
    }
}
