//! `cargo xtask dist`: the command, the npm packages and the VS Code extension, for this platform.

mod extension;
mod packages;
mod platform;
mod schema;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::Args;
use serde_json::Value;

use crate::javascript;
use crate::tools::{self, Native};

const LICENCES: [&str; 2] = ["LICENSE-MIT", "LICENSE-APACHE"];

/// Lays a package out in the first folder, and returns its archive in the second.
type Packer = fn(&Native, &Path, &Path) -> anyhow::Result<PathBuf>;

#[derive(Args)]
pub struct Dist {
    /// Pack the unoptimised build that the tests use, into target/dist-dev
    #[arg(long)]
    dev: bool,
}

impl Dist {
    pub fn run(self) -> anyhow::Result<()> {
        let native = if self.dev { tools::build_native_for_tests()? } else { tools::build_native()? };
        let dist = native.target_folder()?.join(if self.dev { "dist-dev" } else { "dist" });
        javascript::build()?;
        tools::make_empty(&dist)?;
        let mut made = vec![copy_into(&native.command, &dist)?];
        // Each spends seconds on compressing the same executables.
        let packers: [Packer; _] =
            [packages::pack_whole, packages::pack_portable, packages::pack_native, extension::pack];
        let (native, dist, staged) = (&native, &dist, &dist.join("staged"));
        std::thread::scope(|scope| {
            let spawn = |(index, pack): (usize, Packer)| {
                scope.spawn(move || pack(native, &staged.join(index.to_string()), dist))
            };
            for packing in Vec::from_iter(packers.into_iter().enumerate().map(spawn)) {
                made.push(packing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
            }
            anyhow::Ok(())
        })?;
        fs::remove_dir_all(staged)?;
        made.iter().for_each(|path| println!("{}", path.display()));
        Ok(())
    }
}

/// Lays out the package `strait` in a `node_modules`, as installing it would.
pub fn install(native: &Native, node_modules: &Path) -> anyhow::Result<()> {
    javascript::build()?;
    packages::stage_whole(native, &node_modules.join("strait"))
}

/// Fills a folder with the licences and a `package.json` that has the workspace's version.
fn stage(folder: &Path, mut manifest: Value) -> anyhow::Result<()> {
    tools::make_empty(folder)?;
    for name in LICENCES {
        copy_into(&crate::workspace_root().join(name), folder)?;
    }
    manifest["version"] = env!("CARGO_PKG_VERSION").into();
    manifest["license"] = env!("CARGO_PKG_LICENSE").into();
    Ok(fs::write(folder.join("package.json"), format!("{manifest:#}\n"))?)
}

/// Copies a file, or a folder with all that is in it.
fn copy_into(source: &Path, folder: &Path) -> anyhow::Result<PathBuf> {
    let copy = folder.join(source.file_name().context("a path without a name")?);
    if source.is_dir() {
        fs::create_dir_all(&copy)?;
        fs::read_dir(source)?.try_for_each(|entry| copy_into(&entry?.path(), &copy).map(drop))?;
    } else {
        fs::copy(source, &copy).with_context(|| format!("cannot copy {}", source.display()))?;
    }
    Ok(copy)
}

fn read_manifest(package: &Path) -> anyhow::Result<Value> {
    let path = package.join("package.json");
    serde_json::from_slice(&fs::read(&path)?).with_context(|| format!("cannot read {}", path.display()))
}
