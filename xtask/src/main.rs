//! Development tasks, run as `cargo xtask TASK`.

mod codegen;

use std::path::{Path, PathBuf};

const USAGE: &str = "\
usage: cargo xtask TASK

tasks:
  codegen    regenerate the syntax kinds and the typed AST from the grammar";

fn main() -> anyhow::Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("codegen") => codegen::run(),
        _ => anyhow::bail!("{USAGE}"),
    }
}

fn workspace_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}
