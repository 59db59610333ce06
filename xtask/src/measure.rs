//! `cargo xtask parity` and `cargo xtask bench`. tsc's API is JavaScript, so the suites are scripts in `measure/`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use clap::{Args, ValueEnum};
use serde_json::json;
use wait4::Wait4;

use crate::tools::{self, NPM, command};
use crate::{dist, spec};

#[derive(Args)]
pub struct Parity {
    #[arg(default_values = ["projects", "mutants"])]
    suites: Vec<ParitySuite>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Clone, Copy, ValueEnum)]
enum ParitySuite {
    /// Errors and types in the packages' sources
    Projects,
    /// Errors in the same sources with guards removed
    Mutants,
    /// The default profile's marks in test_data/spec
    Spec,
}

#[derive(Args)]
pub struct Bench {
    #[arg(default_values = ["speed", "editor", "growth", "memory", "eslint", "questions"])]
    suites: Vec<BenchSuite>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Clone, Copy, ValueEnum)]
enum BenchSuite {
    /// A cold check of each package
    Speed,
    /// From a keystroke to diagnostics, over LSP
    Editor,
    /// Shapes of code at n and 10 n
    Growth,
    /// Memory over 10,000 edits
    Memory,
    /// What the plug-in's `unnecessary-condition` adds to an ESLint run, beside typescript-eslint's rule
    Eslint,
    /// 100,000 questions from JavaScript
    Questions,
}

#[derive(Args)]
struct Selection {
    /// Only the packages, shapes or sections whose names match
    #[arg(long, value_name = "REGEX")]
    only: Option<String>,
    /// Use the deep profile
    #[arg(long)]
    deep: bool,
}

#[derive(Args)]
pub struct History {
    /// The fixes, as a table with the columns repository, fix, file, lines and evidence
    fixes: PathBuf,
    /// A folder with a git clone of each repository, at `owner+name`
    clones: PathBuf,
    /// For `strait lint`, as in `-- --warn suspicious`
    #[arg(last = true)]
    flags: Vec<String>,
}

impl History {
    pub fn run(self) -> anyhow::Result<()> {
        let mut node = command("node", [scripts_folder().join("history.mjs")]);
        node.arg("--strait")
            .arg(tools::build_strait()?)
            .arg("--fixes")
            .arg(self.fixes)
            .arg("--clones")
            .arg(self.clones);
        tools::run(node.arg("--").args(self.flags))
    }
}

impl Parity {
    pub fn run(self) -> anyhow::Result<()> {
        self.suites.into_iter().try_for_each(|suite| match suite {
            ParitySuite::Spec => {
                let mut node = self.selection.script(suite)?;
                fs::write(scripts_folder().join("work/spec.json"), spec::sections().to_string())?;
                tools::run(&mut node)
            }
            _ => self.selection.measure_strait(suite),
        })
    }
}

impl Bench {
    pub fn run(self) -> anyhow::Result<()> {
        self.suites.into_iter().try_for_each(|suite| match suite {
            BenchSuite::Memory => {
                let mut bench = tools::cargo(["bench", "--package", "strait-ide", "--bench", "edits", "--"]);
                tools::run(bench.args(self.selection.deep.then_some("--deep")))
            }
            BenchSuite::Eslint | BenchSuite::Questions => {
                let mut node = self.selection.script(suite)?;
                dist::install(&tools::build_native()?, &scripts_folder().join("work/node_modules"))?;
                node.arg("--xtask").arg(std::env::current_exe()?);
                tools::run(node.args(self.selection.deep.then_some("--deep")))
            }
            _ => self.selection.measure_strait(suite),
        })
    }
}

impl Selection {
    fn measure_strait(&self, suite: impl ValueEnum) -> anyhow::Result<()> {
        let mut node = self.script(suite)?;
        node.arg("--strait").arg(tools::build_strait()?).arg("--xtask").arg(std::env::current_exe()?);
        tools::run(node.args(self.deep.then_some("--deep")))
    }

    fn script(&self, suite: impl ValueEnum) -> anyhow::Result<Command> {
        let folder = scripts_folder();
        install_packages(&folder)?;
        let mut node = command("node", [folder.join("main.mjs")]);
        node.args(suite.to_possible_value().as_ref().map(|value| value.get_name()));
        node.args(self.only.as_ref().map(|only| format!("--only={only}")));
        Ok(node)
    }
}

fn scripts_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("measure")
}

/// The scripts keep their projects and tsc's answers in `work`, which goes when the pinned packages change.
fn install_packages(folder: &Path) -> anyhow::Result<()> {
    let pins = [fs::read(folder.join("package-lock.json"))?, fs::read(folder.join("projects.json"))?].concat();
    let work = folder.join("work");
    let stamp = work.join("pins");
    if !folder.join("node_modules").is_dir() || fs::read(&stamp).ok().as_ref() != Some(&pins) {
        let arguments = ["ci", "--ignore-scripts", "--legacy-peer-deps", "--loglevel=error"];
        tools::run(command(NPM, arguments).current_dir(folder))?;
        tools::make_empty(&work)?;
        fs::write(stamp, pins)?;
    }
    Ok(())
}

pub fn time(command: &mut Command) -> anyhow::Result<()> {
    let start = Instant::now();
    let used = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?.wait4()?;
    let mib = used.rusage.maxrss as f64 / f64::from(1 << 20);
    println!("{}", json!({ "seconds": start.elapsed().as_secs_f64(), "mib": mib, "status": used.status.code() }));
    Ok(())
}
