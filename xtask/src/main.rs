//! Development tasks, run as `cargo xtask TASK`.

mod codegen;
mod dist;
mod javascript;
mod measure;
mod spec;
mod tools;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

/// The status with which strait says that it could not run.
const FAILED: u8 = 2;

/// Development tasks for strait.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run an optimised `strait check` with these arguments
    #[command(disable_help_flag = true)]
    Check {
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Compare errors and types with tsc's, on pinned npm packages and the specification. Needs node and npm
    Parity(measure::Parity),
    /// Measure time and memory, beside native tsc and tsrs. Needs node and npm
    Bench(measure::Bench),
    /// Count the fixed crashes of public repositories that `strait lint` finds. Needs node and git
    History(measure::History),
    /// Build the command, the npm packages and the VS Code extension, into target/dist. Needs node and npm
    Dist(dist::Dist),
    /// Regenerate the syntax kinds and the typed AST from the grammar
    Codegen,
    /// Run a command, and print its time and peak memory as JSON
    #[command(hide = true)]
    Time {
        program: OsString,
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
}

fn main() -> ExitCode {
    run(Task::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(FAILED)
    })
}

fn run(task: Task) -> anyhow::Result<ExitCode> {
    match task {
        Task::Check { arguments } => {
            return tools::hand_over(tools::command(tools::build_strait_quickly()?, ["check"]).args(arguments));
        }
        Task::Parity(options) => options.run(),
        Task::Bench(options) => options.run(),
        Task::History(options) => options.run(),
        Task::Dist(options) => options.run(),
        Task::Codegen => codegen::run(),
        Task::Time { program, arguments } => measure::time(&mut tools::command(program, arguments)),
    }?;
    Ok(ExitCode::SUCCESS)
}

fn workspace_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}
