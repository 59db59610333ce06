//! The source files that a check did not look at.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use strait_ide::Host;

use super::{count, harmless, relative};

const MAX_LISTED_FOLDERS: usize = 20;
/// A run counts as blind from one file in so many that imports a package which is not installed.
const BLIND_SHARE: usize = 10;

/// The clauses of the summary that keep a blind run from looking like a clean one, each after a `; `.
pub fn unseen(host: &Host) -> String {
    let mut clauses = String::new();
    let (left_out, skipped) = (host.left_out(), host.skipped());
    if !left_out.is_empty() {
        clauses += &format!("; {}", by_extension(&left_out));
    }
    if !skipped.is_empty() {
        clauses += &format!("; {} not linted", count(skipped.len(), "generated file"));
    }
    let imports = host.unresolved_imports().into_iter().filter(|import| import.awaits_installation);
    let blind = BTreeSet::from_iter(imports.map(|import| import.path)).len();
    if blind > 0 && blind * BLIND_SHARE >= host.snapshot().files().len() {
        clauses += &format!("; much is unknown, since the dependencies of {} are not installed", count(blind, "file"));
    }
    clauses
}

/// `3 source files left out (2 .gts, 1 .js)`
fn by_extension(files: &[PathBuf]) -> String {
    let groups = largest_first(files, |file| file.extension().unwrap_or_default().display().to_string());
    let kinds: Vec<_> = groups.iter().map(|(extension, files)| format!("{} .{extension}", files.len())).collect();
    format!("{} left out ({})", count(files.len(), "source file"), kinds.join(", "))
}

/// A table of where they are. A file that is alone in its folder is named.
pub fn by_folder(files: &[PathBuf]) -> String {
    let groups = largest_first(files, |file| relative(file.parent().unwrap_or(file)));
    let mut table = "Source files left out:\n".to_owned();
    for (folder, files) in groups.iter().take(MAX_LISTED_FOLDERS) {
        let place = if let [only] = files[..] { relative(only) } else { format!("in {folder}/") };
        table += &format!("{:>9}  {}\n", files.len(), harmless(&place));
    }
    if let Some(rest) = groups.get(MAX_LISTED_FOLDERS..).filter(|rest| !rest.is_empty()) {
        let number: usize = rest.iter().map(|(_, files)| files.len()).sum();
        table += &format!("{number:>9}  in {}\n", count(rest.len(), "other folder"));
    }
    table
}

fn largest_first(files: &[PathBuf], key: impl Fn(&Path) -> String) -> Vec<(String, Vec<&Path>)> {
    let mut groups = BTreeMap::<String, Vec<&Path>>::new();
    files.iter().for_each(|file| groups.entry(key(file)).or_default().push(file));
    let mut groups = Vec::from_iter(groups);
    groups.sort_by_key(|(_, files)| std::cmp::Reverse(files.len()));
    groups
}
