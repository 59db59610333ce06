//! Builds what is in `js/`: the npm package's library and the VS Code extension.

use std::fs;
use std::path::PathBuf;

use crate::tools::{self, NPM, command};

pub fn folder() -> PathBuf {
    crate::workspace_root().join("js")
}

pub fn build() -> anyhow::Result<()> {
    install_tools()?;
    for package in ["strait", "vscode"] {
        tools::make_empty(&folder().join(package).join("lib"))?;
    }
    tools::run(command(NPM, ["run", "--silent", "build"]).current_dir(folder()))
}

fn install_tools() -> anyhow::Result<()> {
    let (pins, stamp) = (fs::read(folder().join("package-lock.json"))?, folder().join("node_modules/.pins"));
    if fs::read(&stamp).ok().as_ref() != Some(&pins) {
        let arguments = ["ci", "--ignore-scripts", "--include=dev", "--prefer-offline", "--loglevel=error"];
        tools::output(command(NPM, arguments).current_dir(folder()))?;
        fs::write(stamp, pins)?;
    }
    Ok(())
}
