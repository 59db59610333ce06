//! Running cargo and other programs, and making room for their output.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, ensure};
use serde_json::Value;

pub const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

/// Builds the optimised command, wherever cargo is set to put it.
pub fn build_strait() -> anyhow::Result<PathBuf> {
    let arguments = ["build", "--release", "--package", "strait", "--message-format", "json-render-diagnostics"];
    let messages = output(&mut cargo(arguments))?;
    let executable = |line| Some(PathBuf::from(serde_json::from_str::<Value>(line).ok()?["executable"].as_str()?));
    messages.lines().rev().find_map(executable).context("cargo built no executable")
}

pub fn cargo(arguments: impl IntoIterator<Item = &'static str>) -> Command {
    let mut cargo = command(env!("CARGO"), arguments);
    cargo.current_dir(crate::workspace_root());
    cargo
}

pub fn command(program: impl AsRef<OsStr>, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

/// Runs a program, whose exit status becomes ours.
pub fn hand_over(command: &mut Command) -> anyhow::Result<ExitCode> {
    let status = command.status().with_context(|| cannot_run(command))?;
    Ok(ExitCode::from(status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(crate::FAILED)))
}

/// Runs a program that must succeed.
pub fn run(command: &mut Command) -> anyhow::Result<()> {
    output(command.stdout(Stdio::inherit())).map(drop)
}

/// What a program that must succeed prints.
pub fn output(command: &mut Command) -> anyhow::Result<String> {
    let output = command.stderr(Stdio::inherit()).output().with_context(|| cannot_run(command))?;
    ensure!(output.status.success(), "{} failed: {}", command.get_program().display(), output.status);
    Ok(String::from_utf8(output.stdout)?)
}

pub fn make_empty(folder: &Path) -> anyhow::Result<()> {
    let removed = if folder.exists() { fs::remove_dir_all(folder) } else { Ok(()) };
    removed.and_then(|()| fs::create_dir_all(folder)).with_context(|| format!("cannot empty {}", folder.display()))
}

fn cannot_run(command: &Command) -> String {
    format!("cannot run {}; is it installed?", command.get_program().display())
}
