//! What is in a folder, apart from hidden names, installed packages and what git ignores.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::EntryKind;

use super::names::{is_config, is_foreign_source, is_source, may_be_input};
use crate::config::Include;
use crate::lookups::Lookups;
use crate::paths::parent;
use crate::problem::Problem;
use crate::roots::is_shadowed;
use crate::walk::{Found, Walk};

pub(super) struct Survey {
    pub(super) sources: Vec<PathBuf>,
    pub(super) foreign_sources: Vec<PathBuf>,
    /// The folders that have a config, each before those inside it.
    pub(super) config_folders: Vec<PathBuf>,
    pub(super) problems: Vec<Problem>,
}

impl Survey {
    pub(super) fn of(lookups: &Lookups<'_>, folder: &Path) -> Survey {
        let is_repository =
            |folder: &&Path| lookups.is_directory(&folder.join(".git")) || lookups.is_file(&folder.join(".git"));
        let top = folder.ancestors().find(is_repository).or(folder.ancestors().last()).unwrap_or(folder);
        let mut found = find(lookups, folder, top);
        // Whoever names a folder whose contents are all ignored from above wants them checked.
        if found.files.is_empty() {
            found = find(lookups, folder, folder);
        }
        let all: FxHashSet<_> = found.files.iter().cloned().collect();
        let those =
            |test: &dyn Fn(&Path) -> bool| found.files.iter().filter(|it| test(it)).cloned().collect::<Vec<_>>();
        let mut config_folders: Vec<_> = those(&is_config).iter().map(|config| parent(config).to_owned()).collect();
        config_folders.dedup();
        Survey {
            sources: those(&|path| is_source(path) && !is_shadowed(path, &all)),
            foreign_sources: those(&is_foreign_source),
            config_folders,
            problems: found.problems,
        }
    }
}

/// Obeys the `.gitignore` files from `top` down.
fn find(lookups: &Lookups<'_>, folder: &Path, top: &Path) -> Found {
    let real_folder = lookups.real_path(folder);
    let rules = RefCell::new(FxHashMap::default());
    let is_ignored = |path: &Path, kind| {
        let mut rules = rules.borrow_mut();
        let verdict = parent(path).ancestors().take_while(|above| above.starts_with(top)).find_map(|above| {
            let rules = rules.entry(above.as_os_str().to_owned()).or_insert_with(|| read_rules(lookups, above));
            let matched = rules.as_ref()?.matched(path, kind == EntryKind::Directory);
            (!matched.is_none()).then(|| matched.is_ignore())
        });
        verdict == Some(true)
    };
    // What such a link leads to is found anyway, under its own name.
    let is_inner_link = |path: &Path| {
        let real_path = lookups.real_path(path);
        real_path.strip_prefix(&real_folder).is_ok_and(|real| path.strip_prefix(folder) != Ok(real))
    };
    let excludes = &|path: &Path, kind| {
        path != folder && (is_ignored(path, kind) || (kind == EntryKind::Directory && is_inner_link(path)))
    };
    let mut found = Found::default();
    Walk { lookups, wants: &may_be_input, excludes }.collect(&Include::all(folder), &mut found);
    found
}

/// As in git, a line that is no pattern is passed over.
fn read_rules(lookups: &Lookups<'_>, folder: &Path) -> Option<Gitignore> {
    let path = Some(folder.join(".gitignore")).filter(|path| lookups.is_file(path))?;
    let mut builder = GitignoreBuilder::new(folder);
    lookups.read_config(&path).ok()?.lines().for_each(|line| _ = builder.add_line(None, line));
    builder.build().ok()
}
