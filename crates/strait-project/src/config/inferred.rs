//! The configuration of files that no config file includes.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::compiler_options::Substitution;
use super::{CompilerOptions, Config, Settings, inherit};
use crate::lookups::Lookups;
use crate::paths::parent;
use crate::standard_library::InstalledLibraries;

/// The aliases that bundlers' and frameworks' own configs set by custom, from the package's folder.
const CUSTOMARY_ALIASES: [(&str, &[&str]); 6] = [
    ("@/*", &["src/*", "app/*", "*"]),
    ("~/*", &["src/*", "app/*", "*"]),
    ("@@/*", &["*"]),
    ("~~/*", &["*"]),
    ("$lib", &["src/lib"]),
    ("$lib/*", &["src/lib/*"]),
];

impl Config {
    pub(crate) fn inferred(lookups: &Lookups<'_>, files: &BTreeSet<PathBuf>, neighbour: Option<&Path>) -> Config {
        let mut folders = files.first().into_iter().flat_map(|first| parent(first).ancestors());
        let directory = folders.find(|folder| files.last().is_some_and(|last| last.starts_with(folder)));
        let directory = directory.or(files.first().map(|first| parent(first))).unwrap_or(Path::new(""));
        let mut config = Config {
            path: directory.to_owned(),
            directory: directory.to_owned(),
            files: files.iter().cloned().collect(),
            include: Vec::new(),
            exclude: Vec::new(),
            names_inputs: true,
            references: Vec::new(),
            typescript: InstalledLibraries::find(lookups, directory),
            compiler: CompilerOptions::inferred(directory),
            settings: Settings::default(),
            problems: Vec::new(),
        };
        neighbour.into_iter().for_each(|neighbour| config.borrow_from(lookups, neighbour));
        if let Some(package) = directory.ancestors().find_map(|folder| lookups.package_at(folder)) {
            config.add_customary_aliases(&package.directory);
        }
        config
    }

    fn borrow_from(&mut self, lookups: &Lookups<'_>, neighbour: &Path) {
        let Ok((merged, missing_base)) = inherit::merge(lookups, neighbour) else { return };
        let Config { compiler, settings, .. } = Config::of_merged(lookups, neighbour, &merged);
        let (own, lent) = (&mut self.compiler.resolution, compiler.resolution);
        (own.paths, own.base_url, own.root_dirs) = (lent.paths, lent.base_url, lent.root_dirs);
        self.settings = settings;
        // Such a config lists nothing, so its files are here, and what it does say is meant for them.
        if missing_base.is_some() {
            self.compiler.checking = compiler.checking;
        }
    }

    /// Of two equal patterns the first is taken, so these yield to a config's own.
    fn add_customary_aliases(&mut self, package: &Path) {
        let substitution = |template: &&str| Substitution { base: package.to_owned(), template: (*template).into() };
        let aliases =
            CUSTOMARY_ALIASES.map(|(name, targets)| (name.into(), targets.iter().map(substitution).collect()));
        self.compiler.resolution.paths.extend(aliases);
    }
}
