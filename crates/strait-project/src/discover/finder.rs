//! Looks for the configs in and above each path, and lets them claim the files that they list.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{EntryKind, ReadFailure};

use super::Purpose;
use super::claims::{Claims, Standing};
use super::names::{is_fixture, is_foreign_source, is_meant_as_config};
use super::outlines::Outlines;
use super::strays::{Fate, Stray};
use super::survey::Survey;
use crate::lookups::Lookups;
use crate::paths::{Extension, parent};
use crate::problem::{Cause, Impact, Problem};
use crate::roots;
use crate::target::Scope;
use crate::walk::Found;

pub(super) struct Finder<'a> {
    pub(super) lookups: &'a Lookups<'a>,
    pub(super) outlines: Outlines<'a>,
    pub(super) claims: Claims,
    pub(super) purpose: Purpose,
    /// The files and folders that were asked for.
    pub(super) named: &'a BTreeSet<PathBuf>,
    pub(super) strays: Vec<Stray>,
    /// The sources that no project is to take on for their own sake.
    pub(super) passed_over: Vec<PathBuf>,
    pub(super) unlisted: Vec<PathBuf>,
    pub(super) problems: Vec<Problem>,
}

impl<'a> Finder<'a> {
    pub(super) fn new(lookups: &'a Lookups<'a>, named: &'a BTreeSet<PathBuf>, purpose: Purpose) -> Self {
        let (claims, strays, passed_over, unlisted, problems) = Default::default();
        let outlines = Outlines::new(lookups);
        Finder { lookups, outlines, claims, purpose, named, strays, passed_over, unlisted, problems }
    }

    pub(super) fn add(&mut self, path: &Path) {
        // This puts the path, and the links on the way to it, into the footprint.
        self.lookups.real_path(path);
        match (self.lookups.fs.metadata(path).map(|metadata| metadata.kind), Extension::of(path)) {
            (Err(error), _) => self.problems.push(Problem::from_read(Impact::Fatal, error)),
            (Ok(EntryKind::Directory), _) => self.add_folder(path),
            (Ok(EntryKind::File), None) if self.purpose == Purpose::Lint => {
                self.unlisted.extend(is_foreign_source(path).then(|| path.to_owned()))
            }
            (Ok(EntryKind::File), Some(Extension::Json)) if self.purpose == Purpose::Lint => self.lint_config(path),
            (Ok(EntryKind::File), None) => {
                self.problems.push(Problem::new(Impact::Fatal, path, Cause::unknown_extension(path)))
            }
            (Ok(EntryKind::File), Some(Extension::Json)) => self.add_config(path),
            (Ok(EntryKind::File), Some(_)) => _ = self.add_from_above(path, vec![path.to_owned()]),
        }
    }

    /// A hook hands over any JSON that was changed. A config that lists nothing yet stands for its folder.
    fn lint_config(&mut self, path: &Path) {
        if !is_meant_as_config(self.lookups, path) {
            return;
        }
        self.add_config(path);
        let configs = self.outlines.with_references(path);
        let lists_nothing = |config: &PathBuf| match self.outlines.get(config) {
            Ok(outline) => outline.files.is_empty(),
            Err(problem) => problem.is_missing_base() || problem.cause == Cause::Read(ReadFailure::NotFound),
        };
        if configs.iter().all(lists_nothing) {
            self.add_folder(parent(path));
        }
    }

    fn add_config(&mut self, config: &Path) {
        let is_solution = self.outlines.is_solution(config);
        let mut projects = if is_solution { self.outlines.with_references(config) } else { Vec::new() };
        projects.retain(|project| !self.outlines.is_solution(project));
        // Even solutions that only refer to each other must come to something, if only to "no input files".
        if projects.is_empty() {
            projects.push(config.to_owned());
        }
        for project in projects {
            self.claims.need(&project, Standing::Required, Scope::Everything);
            self.claim_all(&project, Standing::Required);
            let mut foreign = Found::default();
            if let Ok(outline) = self.outlines.get(&project) {
                roots::collect_included(self.lookups, &outline.config, |_, path| is_foreign_source(path), &mut foreign);
            }
            self.unlisted.extend(foreign.files);
        }
    }

    fn add_folder(&mut self, folder: &Path) {
        let mut survey = Survey::of(self.lookups, folder, &|_| false);
        let own_config = self.outlines.main_config_in(folder);
        // It counts even if git ignores it.
        if own_config.is_some() && survey.config_folders.first().is_none_or(|first| first != folder) {
            survey.config_folders.insert(0, folder.to_owned());
        }
        let mains: Vec<_> = survey.config_folders.iter().filter_map(|it| self.outlines.main_config_in(it)).collect();
        let governed: FxHashSet<&Path> = mains.iter().map(|config| parent(config)).collect();
        let is_governed = |path: &Path| path.ancestors().any(|above| governed.contains(above));

        let inside = self.configs_inside(folder, &mains, is_governed);
        let mut has_inputs = false;
        let mut sources = BTreeSet::from_iter(survey.sources);
        for (config, standing) in &inside {
            has_inputs |= self.claim_all(config, *standing);
            self.outlines.get(config).iter().flat_map(|it| &it.files).for_each(|file| _ = sources.remove(file));
        }
        let variants: Vec<_> = survey.config_folders.iter().flat_map(|it| self.outlines.variants_in(it)).collect();
        for variant in variants {
            has_inputs |= self.claim_all(&variant, Standing::Variant);
        }

        self.unlisted.extend(survey.foreign_sources);
        self.passed_over.extend(survey.hidden_sources);
        if let Some(config) = own_config {
            if !has_inputs {
                self.add_config(&config);
            }
            self.problems.extend(survey.problems.into_iter().map(|it| it.with_impact(Impact::Notice)));
            return self.passed_over.extend(sources);
        }
        let first_stray = self.strays.len();
        let has_sources = !sources.is_empty();
        let is_part_of_project = self.add_from_above(folder, Vec::from_iter(sources));
        if !has_inputs && !has_sources && !is_part_of_project {
            match mains.first() {
                Some(config) => self.add_config(config),
                None => self.problems.push(Problem::new(Impact::Fatal, folder, Cause::NoInputFiles)),
            }
        }
        for stray in self.strays[first_stray..].iter_mut().filter(|it| is_part_of_project || is_governed(&it.file)) {
            stray.fate = Fate::LeftOut;
        }
        // A project tells how much it matters that it cannot read something.
        let weigh = |it: Problem| match is_part_of_project || is_governed(&it.path) {
            true => it.with_impact(Impact::Notice),
            false => it,
        };
        self.problems.extend(survey.problems.into_iter().map(weigh));
    }

    /// The main configs in a folder with what they refer to. Only a solution leads out of the folder.
    fn configs_inside(
        &mut self,
        folder: &Path,
        mains: &[PathBuf],
        is_governed: impl Fn(&Path) -> bool,
    ) -> Vec<(PathBuf, Standing)> {
        let mut configs: Vec<PathBuf> = Vec::new();
        let mut standings = FxHashMap::<PathBuf, Standing>::default();
        for main in mains {
            let place = parent(main);
            let mut lists_some = |outer: &PathBuf| {
                standings[outer] > Standing::Incidental
                    && self.outlines.get(outer).is_ok_and(|outline| !outline.files_under(place).is_empty())
            };
            let standing = match place.parent() {
                _ if is_fixture(place, folder) => Standing::Incidental,
                above if !above.is_some_and(&is_governed) => Standing::Required,
                _ if configs.iter().any(&mut lists_some) => Standing::Nested,
                _ => Standing::Incidental,
            };
            let is_solution = self.outlines.is_solution(main);
            for config in
                self.outlines.with_references(main).into_iter().filter(|it| is_solution || it.starts_with(folder))
            {
                let standing = if is_solution || config == *main { standing } else { standing.min(Standing::Nested) };
                if !standings.contains_key(&config) {
                    configs.push(config.clone());
                }
                standings.entry(config).and_modify(|known| *known = standing.max(*known)).or_insert(standing);
            }
        }
        configs.into_iter().map(|config| (config.clone(), standings[&config])).collect()
    }

    /// Returns whether that leads to anything to check, or to a failure.
    fn claim_all(&mut self, config: &Path, standing: Standing) -> bool {
        match (self.outlines.get(config), standing) {
            (Ok(outline), _) => {
                self.claims.add(config, standing, Scope::Everything, &outline.files);
                return !outline.files.is_empty();
            }
            (Err(_), Standing::Required) => self.claims.need(config, standing, Scope::Everything),
            (Err(problem), Standing::Nested) => self.problems.push(problem.with_impact(Impact::Partial)),
            (Err(problem), Standing::Incidental | Standing::Variant) => {
                self.problems.push(problem.with_impact(Impact::Notice))
            }
        }
        standing == Standing::Required
    }

    /// Gives `sources`, which are at or below `path`, to the nearest projects above that list them. The others become
    /// strays. Returns whether any project above lists something there.
    fn add_from_above(&mut self, path: &Path, mut sources: Vec<PathBuf>) -> bool {
        let folders = parent(path).ancestors().take_while(|folder| !folder.ends_with("node_modules"));
        let mut above = Vec::new();
        let (mut lists_some, mut fate) = (false, Fate::Loose);
        for standing in [Standing::Required, Standing::Variant] {
            for folder in folders.clone() {
                // Each config that is read costs a walk of its files.
                if sources.is_empty() && (lists_some || standing == Standing::Variant) {
                    return lists_some;
                }
                let configs = match (standing, self.outlines.main_config_in(folder)) {
                    (Standing::Variant, _) => self.outlines.variants_in(folder),
                    (_, None) => continue,
                    // It may well list the sources, and checking without its options would mislead.
                    (_, Some(main))
                        if !lists_some
                            && !sources.is_empty()
                            && let Err(problem) = self.outlines.get(&main) =>
                    {
                        self.claims.need(&main, standing, Scope::under(path));
                        if !problem.is_missing_base() {
                            return true;
                        }
                        fate = Fate::LeftOut;
                        continue;
                    }
                    (_, Some(main)) => self.outlines.with_references(&main),
                };
                for config in configs {
                    let Ok(outline) = self.outlines.get(&config) else { continue };
                    let listed = outline.files_under(path);
                    if !listed.is_empty() {
                        self.claims.add(&config, standing, Scope::under(path), listed);
                        sources.retain(|source| listed.binary_search(source).is_err());
                        lists_some = true;
                    }
                    if path.starts_with(&outline.config.directory) && !outline.files.is_empty() {
                        above.push((config, standing));
                    }
                }
            }
        }
        let above: Rc<[_]> = above.into();
        self.strays.extend(sources.into_iter().map(|file| Stray { file, above: above.clone(), fate }));
        lists_some
    }
}
