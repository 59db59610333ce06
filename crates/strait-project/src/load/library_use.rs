//! When a project's libraries can be left unread. They are often most of its text, and the value analysis reads none.

use std::path::Path;

use super::crawl::Graph;
use crate::paths::Extension;

/// What the standard libraries, installed packages and referenced projects are wanted for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LibraryUse {
    #[default]
    Types,
    /// They are read only for a project whose crashes or missing imports rest on them.
    CrashesOnly,
}

/// Whether a project's own files tell all. JavaScript needs the globals, to know which names are undefined, and any
/// library may declare a module that was not found.
pub(super) fn suffices(own_files: &Graph) -> bool {
    let is_of_node = |specifier: &str| specifier.starts_with("node:") || strait_models::is_node_module(specifier);
    own_files.values().flatten().all(|node| {
        !may_be_javascript(Path::new(&node.path)) && node.unresolved.iter().all(|it| is_of_node(&it.specifier))
    })
}

pub(super) fn may_be_javascript(path: &Path) -> bool {
    Extension::of(path).is_some_and(|it| it.is_javascript() || it.is_component())
}
