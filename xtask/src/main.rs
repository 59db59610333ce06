//! Development tasks, run as `cargo xtask TASK`.

mod codegen;
mod tools;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

const USAGE: &str = "\
usage: cargo xtask TASK

tasks:
  check [ARGS]    run an optimised `strait check` with these arguments
  codegen         regenerate the syntax kinds and the typed AST from the grammar";

/// The status with which strait says that it could not run.
const FAILED: u8 = 2;

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    let task = arguments.next().unwrap_or_default();
    let result = match task.to_str() {
        Some("check") => {
            tools::build_strait().and_then(|it| tools::hand_over(tools::command(it, ["check"]).args(arguments)))
        }
        Some("codegen") => codegen::run().map(|()| ExitCode::SUCCESS),
        _ => Err(anyhow::anyhow!("{USAGE}")),
    };
    result.unwrap_or_else(|error| {
        eprintln!("{error:#}");
        ExitCode::from(FAILED)
    })
}

fn workspace_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}
