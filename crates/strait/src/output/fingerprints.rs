//! Names for findings by which a service follows them from run to run.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use strait_baseline::{Mark, relative_name};
use strait_ide::bindings::real_path;
use xxhash_rust::xxh3::xxh3_128;

/// One for each mark of a file. They hold whatever a baseline's entries survive, and equal findings are numbered.
pub fn of_marks(file: &Path, marks: &[Mark]) -> Vec<String> {
    if marks.is_empty() {
        return Vec::new();
    }
    let (file, mut seen) = (from_repository(file), HashMap::<&Mark, usize>::new());
    let fingerprint = |mark| {
        let ordinal = seen.entry(mark).and_modify(|count| *count += 1).or_default().to_string();
        of_parts(&[&file, &mark.scope, &mark.rule, &mark.code, &ordinal])
    };
    marks.iter().map(fingerprint).collect()
}

pub fn of_parts(parts: &[&str]) -> String {
    format!("{:032x}", xxh3_128(parts.join("\0").as_bytes()))
}

/// A file's real path from the root of the repository, or else from the working directory.
pub fn from_repository(path: &Path) -> String {
    static HERE: LazyLock<PathBuf> = LazyLock::new(|| real_path(Path::new(".")));
    // GitLab names the checkout, which may have no `.git`, or be above a submodule's.
    static CHECKOUT: LazyLock<Option<PathBuf>> =
        LazyLock::new(|| std::env::var_os("CI_PROJECT_DIR").map(|folder| real_path(Path::new(&folder))));
    let path = real_path(path);
    let is_root = |folder: &&Path| path.starts_with(folder) && folder.join(".git").exists();
    let checkout = CHECKOUT.as_deref().filter(|folder| path.starts_with(folder));
    let root = checkout.or_else(|| HERE.ancestors().chain(path.ancestors()).find(is_root)).unwrap_or(&HERE);
    Some(relative_name(root, &path)).filter(|name| !name.is_empty()).unwrap_or_else(|| ".".to_owned())
}
