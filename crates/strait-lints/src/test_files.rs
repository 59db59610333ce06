//! Which files are tests, where a missing element only fails the test that was about it.

use std::path::Component;

use strait_ide::File;

const FOLDERS: [&str; 9] =
    ["test", "tests", "__tests__", "__test__", "__mocks__", "__fixtures__", "spec", "specs", "e2e"];
const SUFFIXES: [&str; 6] = ["test", "test-d", "tests", "spec", "e2e", "bench"];

pub(crate) fn is_test(file: File<'_>) -> bool {
    let path = file.source().path();
    // The folders above a project say nothing of it, but a config may lie in its folder of tests.
    let project = file.settings().folder.parent();
    let inside = project.and_then(|project| path.strip_prefix(project).ok()).unwrap_or(path);
    let is_test_folder = |part: Component| FOLDERS.iter().any(|&name| part.as_os_str() == name);
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    inside.parent().is_some_and(|folder| folder.components().any(is_test_folder))
        || stem.rsplit(['.', '_']).next().is_some_and(|last| SUFFIXES.contains(&last))
}
