//! Makes one project of the sources of each package that have no config.
//!
//! The project has all of them, however few were asked for, so that a file gets the same findings in any run.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::finder::Finder;
use super::strays::{Fate, Programs};
use super::survey::Survey;
use super::{Discovery, Purpose};
use crate::generated::is_generated;
use crate::git::is_repository;
use crate::paths::{Extension, is_declaration, is_in_node_modules, parent};
use crate::problem::{Impact, Problem};
use crate::target::Target;

/// What the files of one project have in common.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Group {
    /// The nearest folder with a `package.json` or a config, or else the repository's.
    home: Option<PathBuf>,
    /// The nearest `node_modules` that brings globals. Imports are resolved from each file anyway.
    packages: Option<PathBuf>,
    is_installed: bool,
}

impl Finder<'_> {
    pub(super) fn gather_loose(&mut self, programs: &mut Programs<'_>, found: &mut Discovery) -> Vec<Target> {
        let mut groups = BTreeMap::<Group, BTreeMap<PathBuf, Fate>>::new();
        for (file, fate) in self.place_strays(programs) {
            groups.entry(self.group_of(&file)).or_default().entry(file).or_insert(fate);
        }
        groups.into_iter().filter_map(|(group, members)| self.project_of(&group, members, programs, found)).collect()
    }

    fn project_of(
        &mut self,
        group: &Group,
        members: BTreeMap<PathBuf, Fate>,
        programs: &mut Programs<'_>,
        found: &mut Discovery,
    ) -> Option<Target> {
        let neighbour =
            group.home.iter().flat_map(|home| home.ancestors()).find_map(|it| self.outlines.main_config_in(it));
        // Its problem fails the run, and findings without its options would mislead.
        let is_held_up = neighbour.as_ref().is_some_and(|config| {
            self.claims.is_needed(config) && self.outlines.get(config).is_err_and(|it| !it.is_missing_base())
        });
        let (mut files, mut reported) = (BTreeSet::new(), BTreeSet::new());
        for (file, fate) in members {
            let is_checked = fate == Fate::Loose && (self.purpose == Purpose::Check || neighbour.is_none());
            let is_named = self.named.contains(&file);
            if !is_checked && !is_named && is_declaration(&file) {
                files.insert(file);
            } else if is_held_up && fate == Fate::LeftOut {
                self.unlisted.push(file);
            } else {
                match self.is_skipped(&file, is_checked) {
                    Ok(true) if !is_named => _ = found.generated.insert(file),
                    Err(problem) if !is_checked && !is_named => self.problems.push(problem),
                    _ => {
                        found.only_linted.extend((!is_checked).then(|| file.clone()));
                        files.insert(file.clone());
                        reported.insert(file);
                    }
                }
            }
        }
        if reported.is_empty() {
            return None;
        }
        let mut others = self.rest_of(group, programs);
        others.retain(|file| !files.contains(file) && self.is_skipped(file, neighbour.is_none()) == Ok(false));
        found.only_linted.extend(others.iter().filter(|_| neighbour.is_some()).cloned());
        files.extend(others);
        Some(Target::Loose { files, reported, neighbour })
    }

    /// Generated TypeScript is loaded where it gets type errors.
    fn is_skipped(&self, file: &Path, is_checked: bool) -> Result<bool, Problem> {
        if is_declaration(file) || (is_checked && Extension::of(file).is_some_and(Extension::is_typescript)) {
            return Ok(false);
        }
        let text = self.lookups.fs.read_text(file).map_err(|error| Problem::from_read(Impact::Notice, error))?;
        Ok(is_generated(file, &text))
    }

    /// The sources of a group, unless a folder that was asked for has brought them all.
    fn rest_of(&mut self, group: &Group, programs: &mut Programs<'_>) -> Vec<PathBuf> {
        let is_covered = |home: &&Path| home.ancestors().any(|folder| self.named.contains(folder));
        let Some(home) = group.home.as_deref().filter(|home| !is_covered(home)) else { return Vec::new() };
        let survey = Survey::of(self.lookups, home, &|folder| self.is_home(folder));
        let mut files = [survey.sources, survey.hidden_sources].concat();
        files.retain(|file| self.group_of(file) == *group);
        let mut configs = Vec::new();
        for folder in home.ancestors() {
            configs
                .extend(self.outlines.main_config_in(folder).iter().flat_map(|it| self.outlines.with_references(it)));
            configs.extend(self.outlines.variants_in(folder));
        }
        configs.retain(|config| {
            let Ok(outline) = self.outlines.get(config) else { return false };
            files.retain(|file| outline.files.binary_search(file).is_err());
            home.starts_with(&outline.config.directory) && !outline.files.is_empty()
        });
        let is_output = self.outlines.output_test();
        files.retain(|file| !is_output(file) && !configs.iter().any(|config| self.imports(config, file, programs)));
        files
    }

    fn group_of(&self, file: &Path) -> Group {
        let has_globals = |folder: &PathBuf| {
            ["@types", "typescript"].iter().any(|name| self.lookups.is_directory(&folder.join(name)))
        };
        let is_installed = is_in_node_modules(file);
        // A stray `package.json`, or a repository of dotfiles, does not make a package of all that a user has.
        let home = parent(file).ancestors().find(|folder| !is_installed && self.is_home(folder));
        let home = home.filter(|home| self.named.contains(*home) || Some(*home) != std::env::home_dir().as_deref());
        Group {
            home: home.map(Path::to_owned),
            packages: self.lookups.node_modules(parent(file)).find(has_globals),
            is_installed,
        }
    }

    fn is_home(&self, folder: &Path) -> bool {
        self.lookups.is_file(&folder.join("package.json"))
            || self.outlines.main_config_in(folder).is_some()
            || is_repository(self.lookups, folder)
    }
}
