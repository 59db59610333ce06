//! What is in a folder, apart from installed packages, tools' own folders and what git ignores.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use strait_db::EntryKind;

use super::names::{is_config, is_foreign_source, is_hidden, is_source, is_tool_folder, may_be_input};
use crate::config::Include;
use crate::git::{Ignores, is_repository};
use crate::glob::Wildcards;
use crate::lookups::Lookups;
use crate::paths::parent;
use crate::problem::{Impact, Problem};
use crate::roots::is_shadowed;
use crate::walk::{Found, Walk};

pub(super) struct Survey {
    pub(super) sources: Vec<PathBuf>,
    /// The sources that TypeScript's wildcards pass over.
    pub(super) hidden_sources: Vec<PathBuf>,
    pub(super) foreign_sources: Vec<PathBuf>,
    /// The folders that have a config, each before those inside it.
    pub(super) config_folders: Vec<PathBuf>,
    pub(super) problems: Vec<Problem>,
}

impl Survey {
    /// `stops_at` picks further folders to stay out of.
    pub(super) fn of<'a>(lookups: &'a Lookups<'a>, folder: &'a Path, stops_at: &dyn Fn(&Path) -> bool) -> Survey {
        let mut found = find(lookups, folder, &Ignores::around(lookups, folder), stops_at);
        // Whoever names a folder whose contents are all ignored from above wants them checked.
        if found.files.iter().all(|file| is_hidden(file, folder)) {
            found = find(lookups, folder, &Ignores::from(lookups, folder), stops_at);
        }
        let all: FxHashSet<_> = found.files.iter().cloned().collect();
        let those =
            |test: &dyn Fn(&Path) -> bool| found.files.iter().filter(|it| test(it)).cloned().collect::<Vec<_>>();
        let configs = those(&|path| is_config(path) && !is_hidden(path, folder));
        let mut config_folders: Vec<_> = configs.iter().map(|config| parent(config).to_owned()).collect();
        config_folders.dedup();
        let sources = those(&|path| is_source(path) && !is_shadowed(path, &all));
        let (hidden_sources, sources) = sources.into_iter().partition(|path| is_hidden(path, folder));
        let foreign_sources = those(&is_foreign_source);
        for problem in found.problems.iter_mut().filter(|problem| is_hidden(&problem.path, folder)) {
            problem.impact = Impact::Notice;
        }
        Survey { sources, hidden_sources, foreign_sources, config_folders, problems: found.problems }
    }
}

fn find(lookups: &Lookups<'_>, folder: &Path, ignores: &Ignores<'_>, stops_at: &dyn Fn(&Path) -> bool) -> Found {
    let real_folder = lookups.real_path(folder);
    // What such a link leads to is found anyway, under its own name.
    let is_inner_link = |path: &Path| {
        let real_path = lookups.real_path(path);
        real_path.strip_prefix(&real_folder).is_ok_and(|real| path.strip_prefix(folder) != Ok(real))
    };
    // Tools keep their checkouts and worktrees in hidden folders.
    let is_checkout = |path: &Path| is_hidden(path, folder) && is_repository(lookups, path);
    let stays_out = |path: &Path| is_inner_link(path) || is_checkout(path) || stops_at(path);
    let excludes = &|path: &Path, kind| {
        path != folder
            && (is_tool_folder(path) || ignores.name(path, kind) || (kind == EntryKind::Directory && stays_out(path)))
    };
    let mut found = Found::default();
    let walk = Walk { lookups, wildcards: Wildcards::MatchAll, wants: &may_be_input, excludes };
    walk.collect(&Include::all(folder), &mut found);
    found
}
