//! Runs the cases in `test_data/project`.
//!
//! A case is a file system in one text: `--- /path` starts a file, with its first line after the path. Each
//! `$ path...` line above the first file is one run of discovery. The `.out` file beside it holds the results.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use expect_test::expect_file;
use strait_db::MemoryFileSystem;

use crate::render;

#[test]
fn cases_match_their_golden_files() {
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test_data/project");
    let entries = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    let cases: Vec<_> = entries.filter(|path| path.extension().is_some_and(|it| it == "txt")).collect();
    assert!(!cases.is_empty());
    for case in cases {
        expect_file![case.with_extension("out")].assert_eq(&run(&fs::read_to_string(&case).unwrap()));
    }
}

fn run(case: &str) -> String {
    let mut parts = case.split("\n--- ");
    let header = parts.next().unwrap();
    let fs = Arc::new(MemoryFileSystem::default());
    for part in parts {
        let (path, text) = part.split_once([' ', '\n']).unwrap_or((part, ""));
        fs.write(path, text);
    }
    let run_line = |line: &str| {
        let paths: Vec<_> = line.split(' ').skip(1).map(PathBuf::from).collect();
        format!("{line}\n{}", render::discovered(fs.clone(), &paths))
    };
    header.lines().filter(|line| line.starts_with("$ ")).map(run_line).collect::<Vec<_>>().join("\n")
}
