//! The npm packages: for a registry the portable one and this platform's, and both as one tarball, `strait`.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::platform::{Platform, REGISTRY_NAME};
use super::{copy_into, read_manifest, schema, stage};
use crate::javascript;
use crate::tools::{self, NPM, Native, command};

const PARTS: &str = "packages";
/// `js/strait/src/platform.ts` looks in this folder.
const NATIVE: &str = "native";
const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn pack_whole(native: &Native, staged: &Path, dist: &Path) -> anyhow::Result<PathBuf> {
    stage_whole(native, staged)?;
    pack(staged, dist)
}

pub fn pack_portable(native: &Native, staged: &Path, dist: &Path) -> anyhow::Result<PathBuf> {
    stage_portable(native, staged)?;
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

/// For one platform. It has no dependency, not even a bundled one, which Yarn would still seek in a registry.
pub fn stage_whole(native: &Native, folder: &Path) -> anyhow::Result<()> {
    let mut manifest = own_manifest()?;
    mark_as_native(&mut manifest);
    // Starting node for a launcher would take as long as checking a small project.
    manifest["bin"]["strait"] = format!("{NATIVE}/strait{EXE_SUFFIX}").into();
    stage_library(native, folder, manifest)?;
    copy_native(native, &folder.join(NATIVE))
}

/// For a registry, from which npm takes the one optional dependency that fits.
fn stage_portable(native: &Native, folder: &Path) -> anyhow::Result<()> {
    let mut manifest = own_manifest()?;
    manifest["name"] = REGISTRY_NAME.into();
    manifest["optionalDependencies"] = Platform::all().map(|platform| (platform.package(), VERSION)).collect();
    stage_library(native, folder, manifest)
}

fn stage_library(native: &Native, folder: &Path, manifest: Value) -> anyhow::Result<()> {
    stage(folder, manifest)?;
    schema::write_into(folder, native)?;
    copy_into(&crate::workspace_root().join("README.md"), folder)?;
    copy_into(&javascript::folder().join("strait/lib"), folder).map(drop)
}

fn stage_native(native: &Native, folder: &Path) -> anyhow::Result<()> {
    let mut manifest = json!({
        "name": Platform::current().package(),
        "description": "The native parts of strait for one platform.",
    });
    mark_as_native(&mut manifest);
    stage(folder, manifest)?;
    copy_native(native, folder)
}

fn mark_as_native(manifest: &mut Value) {
    Platform::current().restrict(manifest);
    // Yarn cannot run what it keeps in an archive.
    manifest["preferUnplugged"] = true.into();
}

fn copy_native(native: &Native, folder: &Path) -> anyhow::Result<()> {
    fs::create_dir_all(folder)?;
    fs::copy(&native.addon, folder.join("strait.node"))?;
    copy_into(&native.command, folder).map(drop)
}

fn own_manifest() -> anyhow::Result<Value> {
    read_manifest(&javascript::folder().join("strait"))
}
