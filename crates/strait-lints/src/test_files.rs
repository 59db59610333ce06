//! Which files are tests, where a missing element only fails the test that was about it.

use std::path::Component;

use strait_ide::{File, Settings};

const FOLDERS: [&str; 9] =
    ["test", "tests", "__tests__", "__test__", "__mocks__", "__fixtures__", "spec", "specs", "e2e"];
const SUFFIXES: [&str; 6] = ["test", "test-d", "tests", "spec", "e2e", "bench"];

pub(crate) fn is_test(file: File<'_>) -> bool {
    let path = file.source().path();
    // The folders above a project and its package say nothing of it, but a config may lie in a folder of tests.
    let Settings { folder, package, .. } = file.settings();
    let top = package.as_deref().filter(|package| package != folder).or(folder.parent());
    let inside = top.and_then(|top| path.strip_prefix(top).ok()).unwrap_or(path);
    let is_test_folder = |part: Component| FOLDERS.iter().any(|&name| part.as_os_str() == name);
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    inside.parent().is_some_and(|folder| folder.components().any(is_test_folder))
        || stem.rsplit(['.', '_']).next().is_some_and(|last| SUFFIXES.contains(&last))
}
