//! The file system as one load sees it: each question is asked once, from any thread.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dashmap::DashMap;
use parking_lot::Mutex;
use rustc_hash::FxBuildHasher;
use strait_db::{DirEntry, EntryKind, FileSystem, Metadata, ReadError};

use crate::footprint::Footprint;
use crate::json::Json;
use crate::paths::parent;

/// Keyed by `OsString`, which hashes much faster than a path does.
type Cache<T> = DashMap<OsString, T, FxBuildHasher>;

pub(crate) struct Lookups<'a> {
    pub(crate) fs: &'a dyn FileSystem,
    metadata: Cache<Option<Metadata>>,
    /// What listings told of their entries.
    entries: Arc<Cache<Option<Metadata>>>,
    listings: Cache<Result<Arc<[DirEntry]>, ReadError>>,
    real_paths: Cache<PathBuf>,
    packages: Cache<Option<Arc<Package>>>,
    configs_read: Mutex<Vec<PathBuf>>,
}

/// A directory with a `package.json`.
pub(crate) struct Package {
    pub(crate) directory: PathBuf,
    /// Absent if the file is broken, which leaves a package with no fields.
    manifest: Option<Json>,
}

impl Package {
    pub(crate) fn field(&self, name: &str) -> Option<&Json> {
        self.manifest.as_ref()?.get(name).filter(|value| !value.is_null())
    }

    pub(crate) fn string(&self, name: &str) -> Option<&str> {
        self.field(name)?.as_str().filter(|text| !text.is_empty())
    }

    /// `"typings": null` marks an `@types` package whose library has since got types of its own.
    pub(crate) fn is_types_stub(&self) -> bool {
        self.manifest.as_ref().and_then(|manifest| manifest.get("typings")).is_some_and(Json::is_null)
    }
}

impl<'a> Lookups<'a> {
    pub(crate) fn new(fs: &'a dyn FileSystem) -> Self {
        Lookups {
            fs,
            metadata: Cache::default(),
            entries: Arc::default(),
            listings: Cache::default(),
            real_paths: Cache::default(),
            packages: Cache::default(),
            configs_read: Mutex::default(),
        }
    }

    /// Lookups with a footprint of their own, whose listings spare these a question for each entry.
    pub(crate) fn apart(&self) -> Lookups<'a> {
        Lookups { entries: self.entries.clone(), ..Lookups::new(self.fs) }
    }

    pub(crate) fn is_file(&self, path: &Path) -> bool {
        self.metadata(path).is_some_and(|it| it.kind == EntryKind::File)
    }

    pub(crate) fn is_directory(&self, path: &Path) -> bool {
        self.metadata(path).is_some_and(|it| it.kind == EntryKind::Directory)
    }

    fn metadata(&self, path: &Path) -> Option<Metadata> {
        let listed = || self.entries.get(path.as_os_str()).map(|known| *known);
        cached(&self.metadata, path, || listed().unwrap_or_else(|| self.fs.metadata(path).ok()))
    }

    /// A directory's entries, sorted by name.
    pub(crate) fn list(&self, directory: &Path) -> Result<Arc<[DirEntry]>, ReadError> {
        cached(&self.listings, directory, || {
            let mut entries = self.fs.read_directory(directory)?;
            entries.sort_unstable_by(|a, b| a.name.cmp(&b.name));
            for entry in &entries {
                self.entries.insert(directory.join(&entry.name).into(), entry.metadata.ok());
            }
            Ok(entries.into())
        })
    }

    /// Resolves the symbolic links in as much of `path` as exists.
    pub(crate) fn real_path(&self, path: &Path) -> PathBuf {
        let mut unresolved = Vec::new();
        let mut real = PathBuf::new();
        for ancestor in path.ancestors() {
            if let Some(known) = self.real_paths.get(ancestor.as_os_str()) {
                real = known.clone();
                break;
            }
            unresolved.push(ancestor);
        }
        for ancestor in unresolved.into_iter().rev() {
            real.push(ancestor.file_name().unwrap_or(ancestor.as_os_str()));
            if self.metadata(ancestor).is_some_and(|it| it.is_symlink) {
                real = self.fs.canonicalize(ancestor).unwrap_or(real);
            }
            self.real_paths.insert(ancestor.into(), real.clone());
        }
        real
    }

    pub(crate) fn read_config(&self, path: &Path) -> Result<Arc<str>, ReadError> {
        self.configs_read.lock().push(path.to_owned());
        self.fs.read_text(path)
    }

    pub(crate) fn into_footprint(self) -> Footprint {
        let mut footprint = Footprint::default();
        for path in std::mem::take(&mut *self.configs_read.lock()) {
            footprint.read.extend([self.real_path(&path), path]);
        }
        for (path, metadata) in self.metadata {
            if metadata.is_some_and(|it| it.is_symlink)
                && let Some(target) = self.real_paths.get(&path)
            {
                footprint.links.entry(target.clone()).or_default().push(path.clone().into());
            }
            match metadata {
                Some(_) => _ = footprint.present.insert(path),
                None => _ = footprint.absent.insert(path.into()),
            }
        }
        let listings = self.listings.into_iter();
        footprint.listings = listings.map(|(path, entries)| (path.into(), entries.unwrap_or_default())).collect();
        footprint
    }

    pub(crate) fn package_at(&self, directory: &Path) -> Option<Arc<Package>> {
        cached(&self.packages, directory, || {
            let path = Some(directory.join("package.json")).filter(|path| self.is_file(path))?;
            let manifest = self.read_config(&path).ok().and_then(|text| Json::parse(&text).ok());
            Some(Arc::new(Package { directory: directory.to_owned(), manifest }))
        })
    }

    /// The package that `file` belongs to.
    pub(crate) fn package_around(&self, file: &Path) -> Option<Arc<Package>> {
        parent(file).ancestors().find_map(|directory| self.package_at(directory))
    }

    /// Whether a manifest at or above `directory` asks for a package that is not installed.
    pub(crate) fn lacks_dependency(&self, directory: &Path, name: &str) -> bool {
        let declares = |package: Arc<Package>| {
            ["dependencies", "devDependencies"]
                .iter()
                .any(|list| package.field(list).is_some_and(|it| it.get(name).is_some()))
        };
        directory.ancestors().filter_map(|folder| self.package_at(folder)).any(declares)
            && !self.node_modules(directory).any(|folder| self.is_directory(&folder.join(name)))
    }

    /// `name@version/path`, which is the same for each installed copy of a file.
    pub(crate) fn published_name(&self, file: &Path) -> Option<String> {
        let inside = parent(file).ancestors().take_while(|directory| !directory.ends_with("node_modules"));
        let package = inside.filter_map(|directory| self.package_at(directory)).last()?;
        let path = file.strip_prefix(&package.directory).ok()?;
        Some(format!("{}@{}/{}", package.string("name")?, package.string("version")?, path.display()))
    }

    /// The `node_modules` folders that are in sight of `directory`, nearest first.
    pub(crate) fn node_modules<'s>(&'s self, directory: &'s Path) -> impl Iterator<Item = PathBuf> + 's {
        let owners = directory.ancestors().filter(|owner| !owner.ends_with("node_modules"));
        owners.map(|owner| owner.join("node_modules")).filter(|folder| self.is_directory(folder))
    }
}

/// No lock is held while computing, so two threads may both compute a value.
fn cached<T: Clone>(cache: &Cache<T>, path: &Path, compute: impl FnOnce() -> T) -> T {
    if let Some(known) = cache.get(path.as_os_str()) {
        return known.clone();
    }
    let value = compute();
    cache.insert(path.into(), value.clone());
    value
}
