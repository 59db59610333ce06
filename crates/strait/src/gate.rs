//! Decides which findings count: those that no baseline hides.

mod storage;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use strait_baseline::{Baseline, Mark, Marks};
use strait_ide::bindings::{BaselineFile, real_path};
use strait_ide::{Diagnostic, File, Host, Impact, Problem, Settings};
use strait_lints::{Levels, Origin, Reports, Rule};

use crate::arguments::{BaselineAction, Check};
use crate::output::{count, harmless, messages, relative};

const MAX_LISTED_ENTRIES: usize = 3;

pub struct Gate<'a> {
    pub options: &'a Check,
    pub levels: &'a Levels,
    pub reports: Reports,
    /// By the path that a flag or a config gives.
    baselines: BTreeMap<&'a Path, BaselineFile>,
}

/// What a run makes of one file's entries.
pub struct Verdict {
    baseline: PathBuf,
    file: String,
    /// Those that the file has from now on, if the baseline is written.
    entries: Vec<Mark>,
    stale: Vec<Mark>,
    pub hidden: usize,
}

impl<'a> Gate<'a> {
    /// Reads the baselines that this run uses.
    pub fn new(host: &'a Host, options: &'a Check, levels: &'a Levels, reports: Reports) -> Gate<'a> {
        let of_configs = host.strait_jsons().iter().filter_map(|config| config.baseline.as_deref());
        let paths = match (options.baseline.action(), &options.baseline.file) {
            (BaselineAction::Disregard, _) => Vec::new(),
            (_, Some(path)) => vec![path.as_path()],
            (_, None) => of_configs.collect(),
        };
        let baselines = paths.into_iter().map(|path| (path, BaselineFile::on_disk(path))).collect();
        Gate { options, levels, reports, baselines }
    }

    /// With a fatal one, there is no telling which findings count.
    pub fn problems(&self) -> Vec<Problem> {
        let action = self.options.baseline.action();
        if self.baselines.is_empty() && action.writes() {
            let message = "there is no baseline to write: give `--baseline FILE`, or set `baseline` in strait.json";
            return vec![Problem::new(real_path(Path::new(".")), message, Impact::Fatal)];
        }
        let is_insisted_on = self.options.baseline.file.is_some() || action == BaselineAction::Prune;
        let problem = |file: &BaselineFile| match file.contents() {
            Err(problem) => Some(problem.clone()),
            Ok(_) if file.exists() || action == BaselineAction::Update => None,
            Ok(_) => Some(Problem::new(
                file.path(),
                "the baseline does not exist; `--update-baseline` writes it",
                if is_insisted_on { Impact::Fatal } else { Impact::Notice },
            )),
        };
        self.baselines.values().filter_map(problem).collect()
    }

    pub fn has_baseline(&self) -> bool {
        !self.baselines.is_empty()
    }

    /// For each of a file's findings whether it is hidden, and what becomes of the file's entries.
    pub fn judge(&self, file: File<'_>, findings: &[Diagnostic], marks: &Marks) -> Option<(Vec<bool>, Verdict)> {
        let of_config = || file.settings().strait_json.as_ref()?.baseline.as_deref();
        let baseline = self.baselines.get(self.options.baseline.file.as_deref().or_else(of_config)?)?;
        let name = baseline.name_of(file.source().path());
        let comparison = marks.compare(baseline.contents().ok()?.entries(&name));
        // A file that a new mistake has made unreadable may have lost its findings only for now.
        let mut new = findings.iter().zip(&comparison.is_known).filter(|(_, is_known)| !**is_known);
        let is_garbled = new.any(|(finding, _)| is_of_syntax(&finding.code));
        let is_skipped = !comparison.unmatched.is_empty() && file.is_skipped();
        let is_stale = |entry: &Mark| !is_garbled && !is_skipped && self.has_sought(&entry.rule, file.settings());
        let (stale, mut entries): (Vec<_>, Vec<_>) = comparison.unmatched.into_iter().cloned().partition(is_stale);
        let is_hidden = if self.options.baseline.action() == BaselineAction::Update {
            entries.extend(marks.of_findings.iter().cloned());
            vec![true; findings.len()]
        } else {
            entries.extend(comparison.matched.into_iter().cloned());
            comparison.is_known
        };
        let hidden = is_hidden.iter().filter(|&&is_hidden| is_hidden).count();
        Some((is_hidden, Verdict { baseline: baseline.path().to_owned(), file: name, entries, stale, hidden }))
    }

    /// Writes the baselines if that is asked for, and otherwise notes their stale entries.
    pub fn conclude(&self, host: &Host, verdicts: &[Verdict], is_complete: bool) -> Vec<Problem> {
        let conclude = |file: &BaselineFile| {
            let of_checked = verdicts.iter().filter(|verdict| verdict.baseline == file.path());
            let of_vanished = self.of_vanished_files(host, file, of_checked.clone());
            let verdicts = Vec::from_iter(of_checked.chain(&of_vanished));
            let failure = match self.options.baseline.action().writes() {
                false => return stale_note(file.path(), &verdicts),
                true if !is_complete => "the run was incomplete".to_owned(),
                true => format!("{:#}", write(file.path(), &verdicts).err()?),
            };
            Some(Problem::new(file.path(), format!("the baseline was not written: {failure}"), Impact::Fatal))
        };
        self.baselines.values().filter_map(conclude).collect()
    }

    /// Whether this run would have had such a finding. A rule that is off only for now keeps its entries.
    fn has_sought(&self, code: &str, settings: &Settings) -> bool {
        let Ok(rule) = code.parse::<Rule>() else {
            return self.reports == Reports::All || !code.starts_with("TS") || is_of_syntax(code);
        };
        let is_configured = |choice: strait_lints::Choice<'_>| !matches!(choice.origin, Origin::Caller);
        self.levels.severity(rule, settings).is_some()
            || self.levels.choice_for(rule, settings).is_some_and(is_configured)
    }

    /// For the files in this run's paths that have been deleted, or are now ignored.
    fn of_vanished_files<'v>(
        &self,
        host: &Host,
        file: &BaselineFile,
        of_checked: impl Iterator<Item = &'v Verdict>,
    ) -> Vec<Verdict> {
        let Ok(baseline) = file.contents() else { return Vec::new() };
        let checked = BTreeSet::from_iter(of_checked.map(|verdict| verdict.file.as_str()));
        let roots = BTreeSet::from_iter(self.options.paths.iter().map(|path| covered_by(path)));
        let has_vanished = |name: &&str| {
            let path = file.file_named(name);
            path.ancestors().any(|above| roots.contains(above))
                && (path.try_exists().is_ok_and(|exists| !exists) || host.is_ignored(&path))
        };
        let verdict = |name: &str| Verdict {
            baseline: file.path().to_owned(),
            file: name.to_owned(),
            entries: Vec::new(),
            stale: baseline.entries(name).to_vec(),
            hidden: 0,
        };
        baseline.files().filter(|name| !checked.contains(name)).filter(has_vanished).map(verdict).collect()
    }
}

/// A config stands for its folder.
fn covered_by(argument: &Path) -> PathBuf {
    let path = real_path(argument);
    let is_config = path.extension().is_some_and(|it| it == "json") && path.is_file();
    path.parent().filter(|_| is_config).unwrap_or(&path).to_owned()
}

fn is_of_syntax(code: &str) -> bool {
    code == "limit" || (code.starts_with("TS1") && code.len() == "TS1000".len())
}

fn write(path: &Path, verdicts: &[&Verdict]) -> anyhow::Result<()> {
    let (mut added, mut dropped) = (0, 0);
    storage::change(path, |baseline: &mut Baseline| {
        for Verdict { file, entries, .. } in verdicts {
            let scopes = baseline.entries(file).iter().map(|mark| mark.scope.clone()).collect();
            let change = Marks { of_findings: entries.clone(), scopes }.compare(baseline.entries(file));
            (added, dropped) = (added + entries.len() - change.matched.len(), dropped + change.unmatched.len());
            baseline.set_entries(file, entries.clone());
        }
    })?;
    let path = relative(path);
    messages::plain(&format!("{}: accepted {}, and dropped {dropped}.", harmless(&path), count(added, "finding")));
    Ok(())
}

fn stale_note(path: &Path, verdicts: &[&Verdict]) -> Option<Problem> {
    let stale = verdicts.iter().flat_map(|verdict| verdict.stale.iter().map(|mark| (&verdict.file, mark)));
    let total = Some(stale.clone().count()).filter(|&total| total > 0)?;
    let describe = |(file, mark): (_, &Mark)| format!("{} at `{}` in {file}", mark.rule, mark.code);
    let mut listed = Vec::from_iter(stale.take(MAX_LISTED_ENTRIES).map(describe));
    listed.extend((total > MAX_LISTED_ENTRIES).then(|| format!("and {} more", total - MAX_LISTED_ENTRIES)));
    let subject = if total == 1 { "1 entry is".to_owned() } else { format!("{total} entries are") };
    let message = format!("{subject} stale ({}); `--prune-baseline` drops what is gone", listed.join("; "));
    Some(Problem::new(path, message, Impact::Notice))
}
