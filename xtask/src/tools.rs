//! Running cargo and other programs, and making room for their output.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX};
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, ensure};
use serde_json::Value;

pub const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

/// What cargo builds for the npm packages.
pub struct Native {
    pub command: PathBuf,
    pub addon: PathBuf,
}

impl Native {
    pub fn target_folder(&self) -> anyhow::Result<&Path> {
        self.command.ancestors().nth(2).context("the executable is in no target folder")
    }
}

/// Builds the command with as much optimisation as a first try is worth waiting for.
pub fn build_strait_quickly() -> anyhow::Result<PathBuf> {
    command_among(&build(&["--profile", "quick", "--package", "strait"])?)
}

/// Builds the fully optimised command, wherever cargo is set to put it.
pub fn build_strait() -> anyhow::Result<PathBuf> {
    command_among(&build(&["--release", "--package", "strait"])?)
}

pub fn build_native() -> anyhow::Result<Native> {
    native_among(&build(&["--release", "--package", "strait", "--package", "strait-node"])?)
}

/// With the tests, so that all crates have the features that `cargo test` has just built them with.
pub fn build_native_for_tests() -> anyhow::Result<Native> {
    native_among(&build(&["--workspace", "--lib", "--bins", "--tests"])?)
}

/// Returns the files that were built, apart from tests.
fn build(selection: &[&str]) -> anyhow::Result<Vec<PathBuf>> {
    let messages = output(cargo(["build", "--message-format", "json-render-diagnostics"]).args(selection))?;
    let messages = messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let artifacts = messages.filter(|message| message["profile"]["test"] == false);
    let files = artifacts.filter_map(|mut it| serde_json::from_value::<Vec<PathBuf>>(it["filenames"].take()).ok());
    Ok(files.flatten().collect())
}

fn native_among(built: &[PathBuf]) -> anyhow::Result<Native> {
    let addon = named(built, &format!("{DLL_PREFIX}strait_node{DLL_SUFFIX}"))?;
    Ok(Native { command: command_among(built)?, addon })
}

fn command_among(built: &[PathBuf]) -> anyhow::Result<PathBuf> {
    named(built, &format!("strait{EXE_SUFFIX}"))
}

fn named(built: &[PathBuf], name: &str) -> anyhow::Result<PathBuf> {
    built.iter().find(|path| path.ends_with(name)).cloned().with_context(|| format!("cargo built no {name}"))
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
