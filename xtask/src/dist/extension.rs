//! The VS Code extension, with this platform's command in it.

use std::path::{Path, PathBuf};

use super::platform::Platform;
use super::{copy_into, read_manifest, schema, stage};
use crate::javascript;
use crate::tools::{self, Native, command};

pub fn pack(native: &Native, staged: &Path, dist: &Path) -> anyhow::Result<PathBuf> {
    let (source, target) = (javascript::folder().join("vscode"), Platform::current().vscode_target());
    stage(staged, read_manifest(&source)?)?;
    schema::write_into(staged, native)?;
    for part in [source.join("README.md"), source.join("lib"), native.command.clone()] {
        copy_into(&part, staged)?;
    }
    let vsix = dist.join(format!("strait-{}-{target}.vsix", env!("CARGO_PKG_VERSION")));
    let mut vsce = command("node", [javascript::folder().join("node_modules/@vscode/vsce/vsce")]);
    // vsce knows only a licence that is in one file.
    vsce.args(["package", "--no-dependencies", "--allow-missing-repository", "--skip-license", "--target", &target]);
    tools::output(vsce.arg("--out").arg(&vsix).current_dir(staged))?;
    Ok(vsix)
}
