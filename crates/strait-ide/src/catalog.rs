//! Which project answers for which file.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::FileRole;
use strait_project::{Discovery, LibraryUse, LoadedProject, Purpose, is_component, nearness};

use crate::Settings;
use crate::settings::FileSettings;

/// Rebuilt when a project is reloaded, and shared by the snapshots in between.
#[derive(Default)]
pub(crate) struct Catalog {
    pub(crate) entries: FxHashMap<PathBuf, Entry>,
    /// The files that a check reports on, sorted.
    pub(crate) reported: Vec<PathBuf>,
    /// For each project.
    pub(crate) settings: Vec<Settings>,
    pub(crate) targets: Vec<std::sync::Arc<strait_project::Target>>,
    pub(crate) file_settings: FileSettings,
    pub(crate) library_use: LibraryUse,
    /// For each project, whether any question has been put to it.
    pub(crate) was_asked: Vec<AtomicBool>,
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) project: usize,
    /// The size of its text, which an edit may have changed since.
    pub(crate) bytes_at_load: usize,
    pub(crate) treatment: Treatment,
    claim: Claim,
}

/// What a check does with a file, as far as that follows from how it was found.
#[derive(Clone, Copy)]
pub(crate) struct Treatment {
    pub(crate) errors: Errors,
    /// It was asked for by its own path, or is open.
    pub(crate) is_named: bool,
}

/// The errors that a file gets, beside the findings of the lint rules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Errors {
    All,
    Syntax,
    /// tsc does not look at it, so even a syntax error is only a warning.
    None,
}

impl Errors {
    fn of(path: &Path, project: &LoadedProject, discovery: &Discovery) -> Errors {
        match is_component(path) {
            true if discovery.purpose == Purpose::Lint => Errors::Syntax,
            true => Errors::None,
            false if discovery.is_only_linted(path, project.target()) || project.is_behind_component(path) => {
                Errors::None
            }
            false => Errors::All,
        }
    }
}

/// A file in several projects goes to the strongest claim, and among equals to the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    is_reported: bool,
    is_assigned: bool,
    has_errors: bool,
    nearness: Option<usize>,
}

impl Catalog {
    pub(crate) fn new(projects: &[LoadedProject], discovery: &Discovery, library_use: LibraryUse) -> Catalog {
        let mut entries = FxHashMap::<PathBuf, Entry>::default();
        let mut remote = FxHashSet::default();
        for (index, project) in projects.iter().enumerate() {
            let target = project.target();
            let folder = target.config().and_then(Path::parent).map(|folder| folder.as_os_str().as_encoded_bytes());
            for member in project.layout().members() {
                let path = member.path();
                // All configs have the same claim to a library outside their folders, and most files are such.
                let is_outside = folder.is_some_and(|it| !path.as_os_str().as_encoded_bytes().starts_with(it));
                if is_outside && member.role() != FileRole::Source && !remote.insert(path.as_os_str()) {
                    continue;
                }
                let errors = Errors::of(path, project, discovery);
                let claim = Claim {
                    is_reported: project.reports_on(member),
                    is_assigned: discovery.assigns(path, target),
                    has_errors: errors == Errors::All,
                    nearness: target.config().and_then(|config| nearness(config, path)),
                };
                if entries.get(path).is_none_or(|known| known.claim < claim) {
                    let treatment = Treatment { errors, is_named: discovery.named.contains(path) };
                    let entry = Entry { project: index, bytes_at_load: member.text().len(), treatment, claim };
                    entries.insert(path.to_owned(), entry);
                }
            }
        }
        let mut reported: Vec<_> = entries.iter().filter(|it| it.1.claim.is_reported).map(|it| it.0.clone()).collect();
        reported.sort_unstable();
        let was_asked = projects.iter().map(|_| AtomicBool::new(false)).collect();
        let targets = projects.iter().map(|project| project.target().clone().into()).collect();
        Catalog {
            entries,
            reported,
            targets,
            settings: projects.iter().map(Settings::of).collect(),
            file_settings: FileSettings::default(),
            library_use,
            was_asked,
        }
    }

    pub(crate) fn is_reported(&self, path: &Path) -> bool {
        self.entries.get(path).is_some_and(|entry| entry.claim.is_reported)
    }
}
