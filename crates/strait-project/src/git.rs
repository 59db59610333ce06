//! Where a repository starts, and what it ignores.

use std::cell::RefCell;
use std::ffi::OsString;
use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::FxHashMap;
use strait_db::EntryKind;

use crate::lookups::Lookups;
use crate::paths::parent;

/// The `.gitignore` files from one folder down.
pub(crate) struct Ignores<'a> {
    lookups: &'a Lookups<'a>,
    top: &'a Path,
    rules: RefCell<FxHashMap<OsString, Option<Gitignore>>>,
}

impl<'a> Ignores<'a> {
    pub(crate) fn from(lookups: &'a Lookups<'a>, top: &'a Path) -> Self {
        Ignores { lookups, top, rules: RefCell::default() }
    }

    /// All that apply in `folder`.
    pub(crate) fn around(lookups: &'a Lookups<'a>, folder: &'a Path) -> Self {
        let top = folder.ancestors().find(|above| is_repository(lookups, above));
        Ignores::from(lookups, top.or(folder.ancestors().last()).unwrap_or(folder))
    }

    /// Whether a rule names this very path.
    pub(crate) fn name(&self, path: &Path, kind: EntryKind) -> bool {
        let mut rules = self.rules.borrow_mut();
        let verdict = parent(path).ancestors().take_while(|above| above.starts_with(self.top)).find_map(|above| {
            let rules = rules.entry(above.into()).or_insert_with(|| read_rules(self.lookups, above));
            let matched = rules.as_ref()?.matched(path, kind == EntryKind::Directory);
            (!matched.is_none()).then(|| matched.is_ignore())
        });
        verdict == Some(true)
    }
}

/// Whether git ignores a folder, or one above it.
pub(crate) fn is_ignored(lookups: &Lookups<'_>, folder: &Path) -> bool {
    let ignores = Ignores::around(lookups, parent(folder));
    folder.ancestors().take_while(|it| *it != ignores.top).any(|it| ignores.name(it, EntryKind::Directory))
}

pub(crate) fn is_repository(lookups: &Lookups<'_>, folder: &Path) -> bool {
    lookups.is_directory(&folder.join(".git")) || lookups.is_file(&folder.join(".git"))
}

/// As in git, a line that is no pattern is passed over.
fn read_rules(lookups: &Lookups<'_>, folder: &Path) -> Option<Gitignore> {
    let path = Some(folder.join(".gitignore")).filter(|path| lookups.is_file(path))?;
    let mut builder = GitignoreBuilder::new(folder);
    lookups.read_config(&path).ok()?.lines().for_each(|line| _ = builder.add_line(None, line));
    builder.build().ok()
}
