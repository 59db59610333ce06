//! Packs the tarballs from the build that the other tests use, and runs `js/tests` on them.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

#[test]
fn the_installed_packages_pass_their_tests() {
    let mut dist = Command::new(env!("CARGO_BIN_EXE_xtask"));
    let packed = dist.args(["dist", "--dev"]).stderr(Stdio::inherit()).output().unwrap();
    let printed = String::from_utf8(packed.stdout).unwrap();
    assert!(packed.status.success(), "{printed}");
    let dist = Path::new(printed.lines().last().unwrap()).parent().unwrap();

    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../js");
    let names = fs::read_dir(folder.join("tests")).unwrap().map(|entry| entry.unwrap().file_name());
    let tests =
        names.filter(|name| name.to_string_lossy().ends_with(".test.mjs")).map(|name| Path::new("tests").join(name));
    let mut node = Command::new("node");
    node.args(["--test", "--test-concurrency=2", "--test-reporter=spec"])
        .args(tests)
        .current_dir(&folder)
        .env("STRAIT_DIST", dist);
    let run = node.stderr(Stdio::inherit()).output().expect("node is installed");
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stdout));
}
