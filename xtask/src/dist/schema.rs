//! The JSON schema of `strait.json`: `js/strait/schema.json`, with the rules that the command has.

use std::fs;
use std::path::Path;

use anyhow::Context;
use serde_json::{Value, json};

use crate::javascript;
use crate::tools::{self, Native, command};

const NAME: &str = "schema.json";

/// The folder has no sources yet, so the command has nothing to load.
pub fn write_into(folder: &Path, native: &Native) -> anyhow::Result<()> {
    let mut schema: Value = serde_json::from_slice(&fs::read(javascript::folder().join("strait").join(NAME))?)?;
    for row in tools::output(command(&native.command, ["rules", "--format", "json"]).current_dir(folder))?.lines() {
        let row: Value = serde_json::from_str(row)?;
        let (name, summary) = row["rule"].as_str().zip(row["summary"].as_str()).context("a rule has no name")?;
        schema["definitions"]["rules"]["properties"][name] =
            json!({ "description": format!("Finds {summary}."), "allOf": [{ "$ref": "#/definitions/rule" }] });
    }
    Ok(fs::write(folder.join(NAME), format!("{schema:#}\n"))?)
}
