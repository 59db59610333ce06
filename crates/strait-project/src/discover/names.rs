//! What the name of a file or folder says about it.

use std::path::Path;

use crate::paths::{Extension, has_miscased_extension};

/// Best first.
pub(super) const MAIN_CONFIGS: [&str; 2] = ["tsconfig.json", "jsconfig.json"];
/// Formats that hold scripts, which strait does not read.
const FOREIGN_EXTENSIONS: [&str; 8] = ["vue", "svelte", "astro", "marko", "gts", "gjs", "civet", "coffee"];
const FIXTURE_FOLDERS: [&str; 4] = ["fixtures", "__fixtures__", "fixture", "testdata"];

/// Whether a file of this name could matter to a search, even if nothing refers to it.
pub fn may_be_input(path: &Path) -> bool {
    is_source(path) || is_foreign_source(path) || is_config(path)
}

/// `tsconfig.json` and `jsconfig.json`, and their variants, such as `tsconfig.spec.json`.
pub fn is_config(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    (name.starts_with("tsconfig.") || name.starts_with("jsconfig.")) && name.ends_with(".json")
}

pub(super) fn is_main_config(path: &Path) -> bool {
    MAIN_CONFIGS.iter().any(|name| path.ends_with(name))
}

pub(super) fn is_source(path: &Path) -> bool {
    Extension::of(path).is_some_and(|extension| extension != Extension::Json)
}

pub(super) fn is_foreign_source(path: &Path) -> bool {
    let Some(extension) = path.extension() else { return false };
    FOREIGN_EXTENSIONS.iter().any(|foreign| extension.eq_ignore_ascii_case(foreign))
        || (has_miscased_extension(path) && !extension.eq_ignore_ascii_case("json"))
}

/// Whether `path` is in a folder below `root` that by custom holds the inputs of tests.
pub(super) fn is_fixture(path: &Path, root: &Path) -> bool {
    path.strip_prefix(root).is_ok_and(|below| below.iter().any(|name| FIXTURE_FOLDERS.iter().any(|it| name == *it)))
}
