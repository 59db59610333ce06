//! `--fix`: applies the fixes that cannot change what a program does.

use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use strait_ide::{Change, File, Fix, FixEffect, Host, Impact, Problem, Profile, Source};
use strait_lints::{Levels, Reports};

use crate::output::{count, harmless, messages, relative};
use crate::session::Session;

/// A fix that overlaps another waits for the next round.
const MAX_ROUNDS: usize = 8;

/// Gives a problem for each file that it had to leave as it was.
pub fn apply(host: &mut Host, levels: &Levels, profile: Option<Profile>) -> Vec<Problem> {
    let (mut fixed, mut problems) = (std::collections::BTreeMap::<PathBuf, usize>::new(), Vec::<Problem>::new());
    for _ in 0..MAX_ROUNDS {
        let (plans, _) = Session { host, profile }.ask_all(|file| plan(file, levels));
        let mut changes = Vec::new();
        for (source, fixes) in plans.into_iter().filter(|plan| !plan.1.is_empty()) {
            let path = source.path().to_owned();
            match problems.iter().all(|problem| problem.path != path).then(|| rewrite(&source, &fixes)) {
                Some(Ok(())) => {
                    *fixed.entry(path.clone()).or_default() += fixes.len();
                    changes.push(Change::OnDisk(path));
                }
                Some(Err(error)) => {
                    problems.push(Problem::new(&path, format!("not fixed: {error:#}"), Impact::Partial))
                }
                None => {}
            }
        }
        if changes.is_empty() {
            break;
        }
        host.apply(changes);
    }
    for (path, &fixes) in &fixed {
        messages::plain(&format!("Fixed {} in {}.", count(fixes, "finding"), harmless(&relative(path))));
    }
    if fixed.is_empty() {
        messages::plain("Nothing was fixed.");
    }
    problems
}

/// The fixes of a file, in order. A file with a syntax error may not mean what it seems to.
fn plan(file: File<'_>, levels: &Levels) -> (Source, Vec<Fix>) {
    let found = if file.syntax_errors().is_empty() {
        strait_lints::findings(file, levels, Reports::RulesOnly)
    } else {
        Vec::new()
    };
    let (mut fixes, mut end) = (Vec::new(), 0);
    for diagnostic in found.into_iter().filter(|it| it.fix_effect == FixEffect::Nothing) {
        if diagnostic.location.span.start >= end && diagnostic.fix.is_some() {
            end = diagnostic.location.span.end;
            fixes.extend(diagnostic.fix);
        }
    }
    (file.source().clone(), fixes)
}

/// Replaces the file whole or not at all.
fn rewrite(source: &Source, fixes: &[Fix]) -> anyhow::Result<()> {
    // A link stays one.
    let path = source.path().canonicalize()?;
    let (bytes, metadata) = (std::fs::read(&path)?, std::fs::metadata(&path)?);
    ensure!(strait_db::decode(&bytes).is_ok_and(|text| *text == *source.text()), "it has changed since it was checked");
    ensure!(!metadata.permissions().readonly(), "it is read-only");
    let edits = fixes.iter().flat_map(|fix| &fix.edits);
    let edits: Vec<(Range<usize>, &str)> =
        edits.map(|edit| (edit.span.start..edit.span.end, edit.text.as_str())).collect();
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut copy = tempfile::Builder::new().prefix(".strait-").tempfile_in(folder).context("cannot write beside it")?;
    copy.write_all(&strait_db::splice(&bytes, source.text(), &edits))?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only a privileged user can give a file away, and only such a one would take it from its owner.
        _ = fchown(copy.as_file(), Some(metadata.uid()), Some(metadata.gid()));
    }
    copy.as_file().set_permissions(metadata.permissions())?;
    copy.as_file().sync_all()?;
    ensure!(std::fs::read(&path)? == bytes, "it has changed since it was checked");
    copy.persist(&path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_has_changed_meanwhile_is_left() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.ts");
        std::fs::write(&path, "newer!;").unwrap();
        let edit = strait_ide::Edit { span: strait_ide::Span { start: 5, end: 6 }, text: String::new() };
        let error =
            rewrite(&Source::new(&path, "older!;"), &[Fix { title: String::new(), edits: vec![edit] }]).unwrap_err();
        assert_eq!(error.to_string(), "it has changed since it was checked");
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "newer!;");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
