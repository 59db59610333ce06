//! From the paths that a user names to the projects that they belong to.
//!
//! - A config file is that project. If it has only references, it stands for those.
//! - A folder yields every project in it.
//! - A source goes to the nearest config that lists it, else to a variant such as `tsconfig.spec.json` that does,
//!   else to a project that imports it.
//! - What remains of a package is one project without a config. What a config leaves out is only linted.

mod claims;
mod finder;
mod listings;
mod loose;
mod names;
mod outlines;
mod strays;
mod survey;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{FileSystem, ReadFailure};

pub use listings::Listings;
pub use names::{is_config, may_be_input};

use crate::footprint::Footprint;
use crate::load::sources_of;
use crate::lookups::Lookups;
use crate::paths::{absolute, is_json};
use crate::problem::{Cause, Impact, Problem};
use crate::target::Target;
use claims::Standing;
use finder::Finder;
use strays::Programs;

/// What the projects are wanted for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Purpose {
    /// Type errors, which mean little unless all that the configs ask for is there.
    #[default]
    Check,
    /// The lint rules alone, which make do with what there is.
    Lint,
}

#[derive(Debug, Default)]
pub struct Discovery {
    /// Each config appears once, and only if it has something to do.
    pub targets: Vec<Target>,
    /// Paths that lead nowhere, and broken configs that are no targets. The others' problems come with their loads.
    pub problems: Vec<Problem>,
    /// The sources in the paths that are left out: those of other languages, and those of a broken config.
    pub unlisted: BTreeSet<PathBuf>,
    /// The minified and generated sources in the paths that no target has.
    pub generated: BTreeSet<PathBuf>,
    /// The files and folders that were asked for.
    pub named: BTreeSet<PathBuf>,
    pub purpose: Purpose,
    pub footprint: Footprint,
    /// Whether a change of imports can change the targets.
    pub rests_on_imports: bool,
    /// The files of targets without a config that get no errors.
    only_linted: FxHashSet<PathBuf>,
    /// The config that governs each listed file.
    owners: FxHashMap<PathBuf, PathBuf>,
    /// Configs that were met on the way, which nobody asked for.
    incidental: FxHashSet<PathBuf>,
}

/// Gives the user's own files in the program of each config, which takes a load.
pub type SourcesOf<'a> = &'a mut dyn FnMut(&[&Path]) -> Vec<FxHashSet<PathBuf>>;

/// Finds the projects for some files, folders and config files. Their order does not matter.
pub fn discover(fs: &dyn FileSystem, paths: &[PathBuf]) -> Discovery {
    discover_with(fs, paths, Purpose::Check, &mut |configs| configs.iter().map(|it| sources_of(fs, it)).collect())
}

/// Like [`discover`], for a caller that has projects loaded, or will load them anyway.
pub fn discover_with(fs: &dyn FileSystem, paths: &[PathBuf], purpose: Purpose, sources_of: SourcesOf<'_>) -> Discovery {
    let _span = tracing::info_span!("discover").entered();
    let lookups = Lookups::new(fs);
    let named: BTreeSet<_> = paths.iter().map(|path| absolute(path)).collect();
    let mut finder = Finder::new(&lookups, &named, purpose);
    named.iter().for_each(|path| finder.add(path));

    let mut found = Discovery { purpose, named: named.clone(), ..Discovery::default() };
    let mut programs = Programs::new(sources_of);
    let loose = finder.gather_loose(&mut programs, &mut found);
    found.rests_on_imports = programs.were_consulted();
    for (target, standing) in finder.claims.targets() {
        found.incidental.extend(target.config().filter(|_| standing <= Standing::Incidental).map(Path::to_owned));
        found.targets.push(target);
    }
    found.targets.extend(loose);

    let is_output = finder.outlines.output_test();
    found.unlisted = finder.unlisted.into_iter().filter(|file| !is_output(file)).collect();
    found.owners = finder.claims.into_owners();
    found.problems = finder.problems.into_iter().filter_map(|problem| found.for_purpose(problem)).collect();
    found.footprint = lookups.into_footprint();
    found
}

impl Discovery {
    /// Whether a file that `target` has is meant for it, rather than for another target that has it too.
    pub fn assigns(&self, file: &Path, target: &Target) -> bool {
        match target {
            Target::Configured { config, .. } => self.owners.get(file) == Some(config),
            Target::Loose { reported, .. } => reported.contains(file),
        }
    }

    /// Whether tsc would not look at a file that `target` has, since the config above it leaves it out.
    pub fn is_only_linted(&self, file: &Path, target: &Target) -> bool {
        target.config().is_none() && self.only_linted.contains(file)
    }

    /// A problem of a target's load, as it counts for the run: a fault in the set-up of a fixture fails nothing.
    pub fn weigh(&self, target: &Target, problem: &Problem) -> Option<Problem> {
        let is_incidental = target.config().is_some_and(|config| self.incidental.contains(config));
        let is_of_file = !matches!(problem.cause, Cause::EmbeddedLibrary);
        let is_beside_the_point = match target {
            Target::Loose { files, reported, .. } if files.contains(&problem.path) && is_of_file => {
                if !reported.contains(&problem.path) {
                    return None;
                }
                self.only_linted.contains(&problem.path) && !self.named.contains(&problem.path)
            }
            Target::Loose { reported, .. } => reported.iter().all(|file| self.only_linted.contains(file)),
            Target::Configured { .. } => false,
        };
        self.for_purpose(match problem.cause {
            Cause::Read(_) if is_incidental => problem.clone().with_impact(problem.impact.min(Impact::Partial)),
            _ if is_incidental || is_beside_the_point => problem.clone().with_impact(Impact::Notice),
            _ => problem.clone(),
        })
    }

    /// Linting does without what is not installed or generated yet.
    fn for_purpose(&self, problem: Problem) -> Option<Problem> {
        let has_sources = || {
            !self.owners.is_empty() || !self.generated.is_empty() || self.targets.iter().any(|it| it.config().is_none())
        };
        match problem.cause {
            _ if self.purpose == Purpose::Check => Some(problem),
            Cause::NoInputFiles if is_json(&problem.path) && has_sources() => None,
            Cause::Read(ReadFailure::NotFound) if self.named.contains(&problem.path) => Some(problem),
            Cause::Read(ReadFailure::NotFound)
            | Cause::MissingBaseConfig { .. }
            | Cause::MissingTypes { .. }
            | Cause::MissingLibrary { .. }
            | Cause::MissingReferencedFile { .. } => {
                Some(Problem { cause: Cause::Dispensable(problem.cause.into()), impact: Impact::Notice, ..problem })
            }
            _ => Some(problem),
        }
    }
}
