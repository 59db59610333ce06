//! Finds the standard declarations: those of the installed `typescript`, or else the embedded ones.

use std::path::{Path, PathBuf};

use nodejs_semver::Version;

use crate::config::Edition;
use crate::lookups::{Lookups, Package};

/// The paths are not absolute, so they cannot be mistaken for files on disk.
const EMBEDDED: &[(&str, &str)] = &[
    ("strait-embedded/fundamentals.d.ts", include_str!("../embedded/fundamentals.d.ts")),
    ("strait-embedded/numbers.d.ts", include_str!("../embedded/numbers.d.ts")),
    ("strait-embedded/text.d.ts", include_str!("../embedded/text.d.ts")),
    ("strait-embedded/arrays.d.ts", include_str!("../embedded/arrays.d.ts")),
    ("strait-embedded/collections.d.ts", include_str!("../embedded/collections.d.ts")),
    ("strait-embedded/control.d.ts", include_str!("../embedded/control.d.ts")),
    ("strait-embedded/binary.d.ts", include_str!("../embedded/binary.d.ts")),
    ("strait-embedded/utilities.d.ts", include_str!("../embedded/utilities.d.ts")),
];

/// The `lib.*.d.ts` files of an installed `typescript` package.
#[derive(Clone, PartialEq)]
pub(crate) struct InstalledLibraries {
    directory: PathBuf,
    pub(crate) version: Version,
}

impl InstalledLibraries {
    pub(crate) fn find(lookups: &Lookups<'_>, project_directory: &Path) -> Option<Self> {
        lookups.node_modules(project_directory).find_map(|folder| {
            let package = lookups.package_at(&lookups.real_path(&folder.join("typescript")))?;
            let mut candidates = std::iter::once(package.directory.clone()).chain(platform_packages(lookups, &package));
            let directory = candidates.find(|it| lookups.is_file(&it.join("lib/lib.es5.d.ts")))?.join("lib");
            // A pre-release would satisfy no range in `typesVersions`.
            let release = package.string("version").and_then(|version| version.split('-').next());
            let version = release.and_then(|it| Version::parse(it).ok()).unwrap_or_else(default_typescript_version);
            Some(InstalledLibraries { directory: lookups.real_path(&directory), version })
        })
    }

    /// The file for a name in `lib` or `/// <reference lib>`.
    pub(crate) fn named(&self, lookups: &Lookups<'_>, name: &str) -> Option<PathBuf> {
        let file = |name: &str| self.file(lookups, &format!("lib.{name}.d.ts"));
        match name.to_lowercase().as_str() {
            "es6" => file("es2015"),
            "es7" => file("es2016"),
            // A proposal keeps its `esnext` name after it has moved into an edition.
            name => file(name).or_else(|| {
                let feature = name.strip_prefix("esnext.")?;
                (2015..=2030).rev().find_map(|year| file(&format!("es{year}.{feature}")))
            }),
        }
    }

    /// An installed version that does not know the edition yet gives the newest that it has.
    pub(crate) fn for_target(&self, lookups: &Lookups<'_>, target: Edition) -> Option<PathBuf> {
        let exact = match target {
            Edition::Es5 => self.file(lookups, "lib.d.ts"),
            Edition::Year(2015) => self.file(lookups, "lib.es6.d.ts"),
            Edition::Year(year) => self.file(lookups, &format!("lib.es{year}.full.d.ts")),
            Edition::Next => None,
        };
        exact.or_else(|| self.file(lookups, "lib.esnext.full.d.ts"))
    }

    pub(crate) fn contains(&self, path: &Path) -> bool {
        path.parent() == Some(&self.directory) && library_name(path).is_some()
    }

    fn file(&self, lookups: &Lookups<'_>, name: &str) -> Option<PathBuf> {
        Some(self.directory.join(name)).filter(|path| !name.contains(['/', '\\']) && lookups.is_file(path))
    }
}

/// TypeScript 7 ships its libraries beside its native binary, in an optional dependency for each platform.
fn platform_packages<'a>(lookups: &'a Lookups<'_>, typescript: &'a Package) -> impl Iterator<Item = PathBuf> {
    let dependencies = typescript.field("optionalDependencies").and_then(|it| it.as_object()).unwrap_or_default();
    let folders = lookups.node_modules(&typescript.directory);
    folders.flat_map(|folder| dependencies.iter().map(move |(name, _)| folder.join(name)))
}

pub(crate) fn default_typescript_version() -> Version {
    Version::from((6_u64, 0, 0))
}

pub(crate) fn embedded_paths() -> impl Iterator<Item = PathBuf> {
    EMBEDDED.iter().map(|(path, _)| PathBuf::from(path))
}

pub(crate) fn embedded_text(path: &Path) -> Option<&'static str> {
    EMBEDDED.iter().find(|(name, _)| path.as_os_str() == *name).map(|(_, text)| *text)
}

/// Whether this is one of the two libraries that dwarf all others, and so should be started on first.
pub(crate) fn is_huge(path: &Path) -> bool {
    matches!(library_name(path), Some("dom" | "webworker"))
}

/// Sorts libraries as TypeScript lists them, which decides the order of merged overloads: whole editions, hosts,
/// each edition's features, decorators, and last the file that stands for a target.
pub(crate) fn merge_rank(path: &Path) -> impl Ord + use<> {
    const HOSTS: &str = "dom dom.iterable dom.asynciterable webworker webworker.importscripts webworker.iterable \
                         webworker.asynciterable scripthost";
    let name = library_name(path).unwrap_or_default();
    let position = |list: &str, name: &str| list.split(' ').position(|it| it == name);
    let (edition, feature) = name.split_once('.').unwrap_or((name, ""));
    let (group, rank) = match (edition, feature) {
        ("" | "es6", "") => (0, None),
        ("es5", "") => (1, None),
        ("decorators", _) => (5, None),
        (_, "full") => (6, None),
        _ if !edition.starts_with("es") => (3, position(HOSTS, name)),
        (_, "") => (2, None),
        _ => (4, position(feature_order(edition), feature)),
    };
    let edition = if group == 4 { edition } else { "" };
    (group, edition.to_owned(), rank.unwrap_or(usize::MAX), name.to_owned())
}

/// The editions whose features are not in alphabetical order.
fn feature_order(edition: &str) -> &'static str {
    match edition {
        "es2015" => "core collection generator iterable promise proxy reflect symbol symbol.wellknown",
        "es2017" => "arraybuffer date object sharedmemory string intl typedarrays",
        "es2019" => "array object string symbol intl",
        "es2020" => "bigint date promise sharedmemory string symbol.wellknown intl number",
        "es2021" => "promise string weakref intl",
        "es2022" => "array error intl object string regexp",
        _ => "",
    }
}

/// `dom` for `lib.dom.d.ts`, and the empty string for `lib.d.ts`.
fn library_name(path: &Path) -> Option<&str> {
    Some(path.file_name()?.to_str()?.strip_prefix("lib.")?.strip_suffix("d.ts")?.trim_end_matches('.'))
}
