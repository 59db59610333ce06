//! Reads the pages in `test_data/spec`, for the tests and for the comparison with tsc.
//!
//! `docs/development.md` describes their format.

mod marks;
mod page;

use std::fs;
use std::path::{Path, PathBuf};

pub use marks::{Line, Mark};
pub use page::{Page, Profiles, Section, Source};

/// The members of `compilerOptions` that come before a section's own.
pub const COMMON_OPTIONS: &str =
    r#""allowJs": true, "checkJs": true, "jsx": "preserve", "module": "preserve", "moduleDetection": "force""#;

/// Every page, in the order of their names. Panics at one that is malformed.
pub fn pages() -> Vec<Page> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test_data/spec");
    let paths = entries(&root).into_iter().flat_map(|feature| entries(&feature));
    let read = |path: PathBuf| {
        let name = path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
        let text = fs::read_to_string(&path).unwrap();
        Page::parse(path, name, text)
    };
    paths.filter(|path| path.extension().is_some_and(|it| it == "md")).map(read).collect()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}
