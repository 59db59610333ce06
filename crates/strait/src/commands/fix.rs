//! `--fix`: applies the fixes that cannot change what a program does.
//!
//! All rounds are made in memory, and then each file is written once.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::ensure;
use strait_ide::{Change, Edit, File, FixEffect, Host, Impact, Problem, Profile, Source};
use strait_lints::{Levels, Reports};

use crate::output::{count, harmless, messages, relative};
use crate::replace::replace_if;
use crate::session::Session;

/// One fix may bring another to light.
const MAX_ROUNDS: usize = 8;

/// The fixes of one file in one round.
#[derive(Clone, PartialEq)]
struct Plan {
    source: Source,
    /// In the order of the text.
    edits: Vec<Edit>,
    fixes: usize,
}

/// Gives a problem for each file that it had to leave as it was.
pub fn apply(host: &mut Host, levels: &Levels, profile: Option<Profile>) -> Vec<Problem> {
    let plans = rehearse(host, levels, profile);
    let mut names = BTreeMap::<PathBuf, Vec<PathBuf>>::new();
    for path in host.snapshot().files().iter().filter(|_| !plans.is_empty()) {
        names.entry(path.canonicalize().unwrap_or_else(|_| path.clone())).or_default().push(path.clone());
    }
    let (mut problems, mut has_fixed) = (Vec::new(), false);
    for (real, names) in &names {
        let planned = || names.iter().filter_map(|name| Some((name, plans.get(name)?)));
        let Some((path, rounds)) = planned().find(|(name, _)| *name == real).or(planned().next()) else { continue };
        let agrees = |name| plans.get(name).is_some_and(|other| edits_of(other).eq(edits_of(rounds)));
        let result = match names.iter().find(|&name| !agrees(name)) {
            Some(other) => Err(anyhow::anyhow!("it is also {}, where the fixes do not hold", relative(other))),
            None => rewrite(real, rounds),
        };
        match result {
            Ok(()) => {
                let fixes = count(rounds.iter().map(|plan| plan.fixes).sum(), "finding");
                messages::plain(&format!("Fixed {fixes} in {}.", harmless(&relative(path))));
                has_fixed = true;
            }
            Err(error) => problems.push(Problem::new(path, format!("not fixed: {error:#}"), Impact::Partial)),
        }
    }
    host.apply(plans.into_keys().map(Change::Revert));
    if !has_fixed {
        messages::plain("Nothing was fixed.");
    }
    problems
}

/// Fixes the host's files, and gives the rounds of each.
fn rehearse(host: &mut Host, levels: &Levels, profile: Option<Profile>) -> BTreeMap<PathBuf, Vec<Plan>> {
    let mut plans = BTreeMap::<PathBuf, Vec<Plan>>::new();
    for round in 0..MAX_ROUNDS {
        // A fix leaves the types as they were, so it brings nothing to light in another file.
        let may_have_more = |file: &File<'_>| plans.get(file.source().path()).map_or(0, Vec::len) == round;
        let (found, _) = Session { host, profile }.ask_all(|file| plan(Some(file).filter(may_have_more)?, levels));
        let mut changes = Vec::new();
        for plan in found.into_iter().flatten() {
            let (path, text) = (plan.source.path().to_owned(), plan.source.text());
            let fixed = strait_db::splice(text.as_bytes(), text, &plan.replacements());
            changes.push(Change::Write(path.clone(), String::from_utf8_lossy(&fixed).into()));
            plans.entry(path).or_default().push(plan);
        }
        if changes.is_empty() {
            break;
        }
        host.apply(changes);
    }
    plans
}

/// The safe fixes have been tried together, so they do not overlap.
fn plan(file: File<'_>, levels: &Levels) -> Option<Plan> {
    let found = strait_lints::findings(file, levels, Reports::RulesOnly).into_iter();
    let fixes = Vec::from_iter(found.filter(|it| it.fix_effect == FixEffect::Nothing).filter_map(|it| it.fix));
    let mut edits: Vec<Edit> = fixes.iter().flat_map(|fix| fix.edits.clone()).collect();
    edits.sort_by_key(|edit| edit.span);
    (!edits.is_empty()).then(|| Plan { source: file.source().clone(), edits, fixes: fixes.len() })
}

impl Plan {
    fn replacements(&self) -> Vec<(Range<usize>, &str)> {
        self.edits.iter().map(|edit| (edit.span.start..edit.span.end, edit.text.as_str())).collect()
    }
}

fn edits_of(rounds: &[Plan]) -> impl Iterator<Item = &Edit> {
    rounds.iter().flat_map(|plan| &plan.edits)
}

fn rewrite(real: &Path, rounds: &[Plan]) -> anyhow::Result<()> {
    const CHANGED: &str = "it has changed since it was checked";
    let is_installed = |path: &Path| path.components().any(|part| part.as_os_str() == "node_modules");
    let original = std::fs::read(real)?;
    let mut bytes = original.clone();
    for plan in rounds {
        ensure!(is_installed(plan.source.path()) || !is_installed(real), "it is a link into an installed package");
        ensure!(strait_db::decode(&bytes).is_ok_and(|text| *text == *plan.source.text()), CHANGED);
        bytes = strait_db::splice(&bytes, plan.source.text(), &plan.replacements());
    }
    replace_if(real, &bytes, || {
        ensure!(std::fs::read(real)? == original, CHANGED);
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_has_changed_meanwhile_is_left() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.ts");
        std::fs::write(&path, "newer!;").unwrap();
        let edits = vec![Edit { span: strait_ide::Span { start: 5, end: 6 }, text: String::new() }];
        let error = rewrite(&path, &[Plan { source: Source::new(&path, "older!;"), edits, fixes: 1 }]).unwrap_err();
        assert_eq!(error.to_string(), "it has changed since it was checked");
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "newer!;");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
