//! From the paths that a user names to the projects that they belong to.
//!
//! - A config file is that project. If it has only references, it stands for those.
//! - A folder yields every project in it.
//! - A source goes to the nearest config that lists it, else to a variant such as `tsconfig.spec.json` that does,
//!   else to a project that imports it.
//! - What remains is checked without a config, unless it was found inside a project's folder.

mod claims;
mod finder;
mod listings;
mod names;
mod outlines;
mod strays;
mod survey;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::FileSystem;

pub use listings::Listings;
pub use names::{is_config, may_be_input};

use crate::footprint::Footprint;
use crate::load::sources_of;
use crate::lookups::Lookups;
use crate::paths::{Extension, absolute};
use crate::problem::{Cause, Impact, Problem};
use crate::target::Target;
use claims::Standing;
use finder::Finder;

#[derive(Debug, Default)]
pub struct Discovery {
    /// Each config appears once, and only if it has something to do.
    pub targets: Vec<Target>,
    /// Paths that lead nowhere, and broken configs that are no targets. The others' problems come with their loads.
    pub problems: Vec<Problem>,
    /// The sources in the paths that no target lists, sorted. Those that no project imports are left out.
    pub unlisted: BTreeSet<PathBuf>,
    pub footprint: Footprint,
    /// Whether a change of imports can change the targets.
    pub rests_on_imports: bool,
    /// The config that governs each listed file.
    owners: FxHashMap<PathBuf, PathBuf>,
    /// Configs that were met on the way, which nobody asked for.
    incidental: FxHashSet<PathBuf>,
}

/// Gives the user's own files in the program of a config, which takes a load.
pub type SourcesOf<'a> = &'a mut dyn FnMut(&Path) -> FxHashSet<PathBuf>;

/// Finds the projects for some files, folders and config files. Their order does not matter.
pub fn discover(fs: &dyn FileSystem, paths: &[PathBuf]) -> Discovery {
    discover_with(fs, paths, &mut |config| sources_of(fs, config))
}

/// Like [`discover`], for a caller that has projects loaded, or will load them anyway.
pub fn discover_with(fs: &dyn FileSystem, paths: &[PathBuf], sources_of: SourcesOf<'_>) -> Discovery {
    let _span = tracing::info_span!("discover").entered();
    let lookups = Lookups::new(fs);
    let mut finder = Finder::new(&lookups);
    for path in paths.iter().map(|path| absolute(path)).collect::<BTreeSet<_>>() {
        finder.add(&path);
    }
    let mut found = Discovery::default();
    let loose = finder.place_strays(&mut |config| {
        found.rests_on_imports = true;
        sources_of(config)
    });
    for (target, standing) in finder.claims.targets() {
        found.incidental.extend(target.config().filter(|_| standing <= Standing::Incidental).map(Path::to_owned));
        found.targets.push(target);
    }
    found.targets.extend(loose);

    let outputs = finder.outlines.output_folders();
    let is_code = |file: &PathBuf| {
        !Extension::of(file).is_some_and(Extension::is_declaration) && !file.ancestors().any(|it| outputs.contains(it))
    };
    found.unlisted =
        finder.unlisted.into_iter().filter(|file| !finder.claims.is_listed(file) && is_code(file)).collect();
    found.problems = finder.problems;
    found.owners = finder.claims.into_owners();
    found.footprint = lookups.into_footprint();
    found
}

impl Discovery {
    /// Whether a file that `target` has is meant for it, rather than for another target that has it too.
    pub fn assigns(&self, file: &Path, target: &Target) -> bool {
        match target {
            Target::Configured { config, .. } => self.owners.get(file) == Some(config),
            Target::Loose { files } => files.contains(file),
        }
    }

    /// A problem of a target's load, as it counts for the run: a fault in the set-up of a fixture fails nothing.
    pub fn weigh(&self, target: &Target, problem: &Problem) -> Problem {
        let is_incidental = target.config().is_some_and(|config| self.incidental.contains(config));
        match problem.cause {
            Cause::Read(_) if is_incidental => problem.clone().with_impact(problem.impact.min(Impact::Partial)),
            _ if is_incidental => problem.clone().with_impact(Impact::Notice),
            _ => problem.clone(),
        }
    }
}
