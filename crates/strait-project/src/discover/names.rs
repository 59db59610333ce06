//! What the name of a file or folder says about it.

use std::path::Path;

use crate::glob::PACKAGE_FOLDERS;
use crate::json::Json;
use crate::lookups::Lookups;
use crate::paths::{Extension, has_miscased_extension};

/// Best first.
pub(super) const MAIN_CONFIGS: [&str; 2] = ["tsconfig.json", "jsconfig.json"];
/// Formats that hold scripts, which strait does not read.
const FOREIGN_EXTENSIONS: [&str; 5] = ["marko", "gts", "gjs", "civet", "coffee"];
/// Where version control, package managers and build tools keep what they make, which not everyone has git ignore.
const TOOL_FOLDERS: [&str; 16] = [
    ".git",
    ".hg",
    ".jj",
    ".svn",
    ".yarn",
    ".pnpm-store",
    ".venv",
    ".cache",
    ".history",
    ".turbo",
    ".vercel",
    ".output",
    ".astro",
    ".next",
    ".nuxt",
    ".svelte-kit",
];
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

/// Whether a JSON file is a config, by its name or else by its fields.
pub(super) fn is_meant_as_config(lookups: &Lookups<'_>, path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let has_fields = |json: Json| {
        let has_list = |field| json.get(field).is_some_and(|value| value.as_array().is_some());
        json.get("compilerOptions").is_some() || ["files", "include", "references"].into_iter().any(has_list)
    };
    let json = || Json::parse(&lookups.read_config(path).ok()?).ok();
    name.contains("tsconfig") || name.contains("jsconfig") || (name != "package.json" && json().is_some_and(has_fields))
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

pub(super) fn is_tool_folder(path: &Path) -> bool {
    path.file_name().is_some_and(|name| PACKAGE_FOLDERS.iter().chain(&TOOL_FOLDERS).any(|it| name == *it))
}

/// Whether TypeScript's wildcards pass over `path` on their way from `root`.
pub(super) fn is_hidden(path: &Path, root: &Path) -> bool {
    let mut names = path.strip_prefix(root).into_iter().flatten().map(|name| name.as_encoded_bytes());
    names.any(|name| name.starts_with(b".") || name.ends_with(b".min.js"))
}

/// Whether `path` is in a folder below `root` that by custom holds the inputs of tests.
pub(super) fn is_fixture(path: &Path, root: &Path) -> bool {
    path.strip_prefix(root).is_ok_and(|below| below.iter().any(|name| FIXTURE_FOLDERS.iter().any(|it| name == *it)))
}
