//! Every config that lists a file, and not just the one that governs it.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::FileSystem;

use super::names::{is_config, is_main_config};
use super::outlines::Outlines;
use crate::config::Config;
use crate::lookups::Lookups;
use crate::paths::parent;

/// The configs of each folder that was looked at, with their files. It is good only while no file comes or goes.
#[derive(Default)]
pub struct Listings(FxHashMap<PathBuf, Vec<Listing>>);

struct Listing {
    config: PathBuf,
    /// Sorted.
    files: Vec<PathBuf>,
}

impl Listings {
    /// Those in the folders above the file, and those that they refer to.
    pub fn configs_of(&mut self, fs: &dyn FileSystem, file: &Path) -> Vec<PathBuf> {
        let mut configs = Vec::new();
        for folder in parent(file).ancestors().take_while(|folder| !folder.ends_with("node_modules")) {
            for listing in self.0.entry(folder.to_owned()).or_insert_with(|| listings_in(fs, folder)).iter() {
                let is_listed = listing.files.binary_search_by(|listed| listed.as_path().cmp(file)).is_ok();
                if is_listed && !configs.contains(&listing.config) {
                    configs.push(listing.config.clone());
                }
            }
        }
        configs
    }
}

fn listings_in(fs: &dyn FileSystem, folder: &Path) -> Vec<Listing> {
    let lookups = Lookups::new(fs);
    let mut outlines = Outlines::new(&lookups);
    let mut configs = outlines.variants_in(folder);
    if let Some(main) = outlines.main_config_in(folder) {
        let referred = outlines.with_references(&main);
        // One that only changes options is built too, unless it is there to be extended.
        if !outlines.is_solution(&main) {
            let bases = read_for(fs, referred.iter().chain(&configs));
            let entries = lookups.list(folder).unwrap_or_default();
            let others = entries.iter().map(|entry| folder.join(&entry.name));
            configs.extend(others.filter(|it| is_config(it) && !is_main_config(it) && !bases.contains(it)));
        }
        configs.extend(referred);
    }
    configs.sort_unstable();
    configs.dedup();
    let listing = |config: PathBuf| Some(Listing { files: outlines.get(&config).ok()?.files.clone(), config });
    configs.into_iter().filter_map(listing).collect()
}

/// The configs, and all that they extend.
fn read_for<'a>(fs: &dyn FileSystem, configs: impl Iterator<Item = &'a PathBuf>) -> FxHashSet<PathBuf> {
    let lookups = Lookups::new(fs);
    configs.for_each(|config| _ = Config::read(&lookups, config));
    lookups.into_footprint().read
}
