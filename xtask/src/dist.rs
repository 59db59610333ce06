//! `cargo xtask dist`: the command for this platform, alone and as an npm package.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs;

use anyhow::Context;
use serde_json::{Value, json};

use crate::tools::{self, NPM, command};

const DOCUMENTS: [&str; 3] = ["README.md", "LICENSE-MIT", "LICENSE-APACHE"];

pub fn run() -> anyhow::Result<()> {
    let built = tools::build_strait()?;
    let dist = built.ancestors().nth(2).context("the executable is in no target folder")?.join("dist");
    let (package, executable) = (dist.join("npm"), format!("strait{EXE_SUFFIX}"));
    tools::make_empty(&dist)?;
    fs::create_dir(&package)?;
    for folder in [&dist, &package] {
        fs::copy(&built, folder.join(&executable))?;
    }
    for name in DOCUMENTS {
        fs::copy(crate::workspace_root().join(name), package.join(name))?;
    }
    fs::write(package.join("package.json"), format!("{:#}\n", manifest(&executable)))?;
    let tarball = tools::output(command(NPM, ["pack", "--silent", "--pack-destination", ".."]).current_dir(&package))?;
    println!("{}\n{}", dist.join(executable).display(), dist.join(tarball.trim()).display());
    Ok(())
}

/// `bin` names the executable itself: starting node for a launcher would take as long as checking a small project.
/// npm refuses the package on another platform.
fn manifest(executable: &str) -> Value {
    let os = match OS {
        "macos" => "darwin",
        "windows" => "win32",
        same => same,
    };
    let cpu = match ARCH {
        "x86_64" => "x64",
        "x86" => "ia32",
        "aarch64" => "arm64",
        same => same,
    };
    let mut manifest = json!({
        "name": "strait",
        "version": env!("CARGO_PKG_VERSION"),
        "description": "Flow analysis for TypeScript and JavaScript: the command and language server.",
        "license": env!("CARGO_PKG_LICENSE"),
        "bin": { "strait": executable },
        "os": [os],
        "cpu": [cpu],
    });
    if OS == "linux" {
        manifest["libc"] = json!([if cfg!(target_env = "musl") { "musl" } else { "glibc" }]);
    }
    manifest
}
