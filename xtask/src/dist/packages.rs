//! The npm packages: `strait`, the one with its native parts, and both as one tarball.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::platform::Platform;
use super::{copy_into, read_manifest, stage};
use crate::javascript;
use crate::tools::{self, NPM, Native, command};

const PARTS: &str = "packages";
const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn pack_whole(native: &Native, staged: &Path, dist: &Path) -> anyhow::Result<PathBuf> {
    stage_whole(native, staged)?;
    pack(staged, dist)
}

pub fn pack_portable(_: &Native, staged: &Path, dist: &Path) -> anyhow::Result<PathBuf> {
    stage_portable(staged)?;
    pack(staged, &dist.join(PARTS))
}

pub fn pack_native(native: &Native, staged: &Path, dist: &Path) -> anyhow::Result<PathBuf> {
    stage_native(native, staged)?;
    pack(staged, &dist.join(PARTS))
}

fn pack(staged: &Path, destination: &Path) -> anyhow::Result<PathBuf> {
    fs::create_dir_all(destination)?;
    let mut npm = command(NPM, ["pack", "--loglevel=error", "--pack-destination"]);
    Ok(destination.join(tools::output(npm.arg(destination).current_dir(staged))?.trim()))
}

/// For one platform, with that platform's package bundled, so that it installs from one file and with no registry.
pub fn stage_whole(native: &Native, folder: &Path) -> anyhow::Result<()> {
    let (mut manifest, package) = (own_manifest()?, Platform::current().package());
    Platform::current().restrict(&mut manifest);
    manifest["dependencies"] = json!({ &package: VERSION });
    manifest["bundleDependencies"] = json!([package]);
    // Starting node for a launcher would take as long as checking a small project.
    manifest["bin"]["strait"] = format!("node_modules/{package}/strait{EXE_SUFFIX}").into();
    stage_library(folder, manifest)?;
    stage_native(native, &folder.join("node_modules").join(package))
}

/// For a registry, from which npm takes the one optional dependency that fits.
fn stage_portable(folder: &Path) -> anyhow::Result<()> {
    let mut manifest = own_manifest()?;
    manifest["optionalDependencies"] = Platform::all().map(|platform| (platform.package(), VERSION)).collect();
    stage_library(folder, manifest)
}

fn stage_library(folder: &Path, manifest: Value) -> anyhow::Result<()> {
    stage(folder, manifest)?;
    copy_into(&crate::workspace_root().join("README.md"), folder)?;
    copy_into(&javascript::folder().join("strait/lib"), folder).map(drop)
}

fn stage_native(native: &Native, folder: &Path) -> anyhow::Result<()> {
    let mut manifest = json!({
        "name": Platform::current().package(),
        "description": "The native parts of strait for one platform.",
        // Yarn cannot run what it keeps in an archive.
        "preferUnplugged": true,
    });
    Platform::current().restrict(&mut manifest);
    stage(folder, manifest)?;
    fs::copy(&native.addon, folder.join("strait.node"))?;
    copy_into(&native.command, folder).map(drop)
}

fn own_manifest() -> anyhow::Result<Value> {
    read_manifest(&javascript::folder().join("strait"))
}
