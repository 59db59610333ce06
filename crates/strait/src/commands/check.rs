//! `strait check` and `strait lint`

use std::sync::mpsc;

use anyhow::Context;
use strait_ide::{File, Impact, Problem, Profile, Severity, Watcher};
use strait_lints::Reports;

use crate::Status;
use crate::arguments::{Check, CheckFormat};
use crate::gate::{Gate, Verdict};
use crate::output::report::{Finding, Report};
use crate::output::summary::Summary;
use crate::output::{self, Reader, count, fingerprints, left_out, messages};
use crate::related::Selection;
use crate::session::{Session, load_host_for, load_host_for_rules, status_of};

pub fn run(options: &Check, reports: Reports, profile: Option<Profile>) -> anyhow::Result<Status> {
    if options.watch {
        return watch(options, reports, profile);
    }
    if options.fix {
        let mut host = load_host_for(&options.paths, reports);
        let unfixed = super::fix::apply(&mut host, &options.levels(), profile);
        return Ok(report(&Session { host: &host, profile }, options, reports, unfixed)?.0);
    }
    let paths = &options.selection().searched;
    let host = match reports {
        Reports::RulesOnly if !options.stats => load_host_for_rules(paths, &options.levels()),
        _ => load_host_for(paths, reports),
    };
    Ok(report(&Session::once(host, profile), options, reports, Vec::new())?.0)
}

fn watch(options: &Check, reports: Reports, profile: Option<Profile>) -> anyhow::Result<Status> {
    let (sender, bursts) = mpsc::channel();
    let mut watcher = Watcher::new(move |changes| _ = sender.send(changes)).context("cannot watch files")?;
    let mut host = load_host_for(&options.selection().searched, reports);
    // Unlike following alone, this also takes in what changed during the load.
    let mut watching = watcher.apply(&mut host, Vec::new());
    loop {
        let (status, reader) = report(&Session { host: &host, profile }, options, reports, Vec::new())?;
        if reader == Reader::Gone {
            return Ok(status);
        }
        if let Err(error) = watching {
            messages::warning(&format!("{error}; changes there go unnoticed"));
        }
        messages::plain("Watching for changes. Press Ctrl-C to stop.");
        let changes = std::iter::once(bursts.recv()?).chain(bursts.try_iter()).flatten().collect();
        watching = watcher.apply(&mut host, changes);
        messages::new_screen();
    }
}

/// What a run has of one file.
struct Checked {
    summary: Summary,
    findings: Vec<Finding>,
    verdict: Option<Verdict>,
}

fn report(
    session: &Session,
    options: &Check,
    reports: Reports,
    unfixed: Vec<Problem>,
) -> anyhow::Result<(Status, Reader)> {
    let (levels, selection) = (options.levels(), options.selection());
    let gate = Gate::new(session.host, options, &levels, reports);
    let mut problems = gate.problems();
    let (mut summaries, mut findings, mut verdicts) = (Vec::new(), Vec::new(), Vec::new());
    if status_of(&problems) == Status::Clean {
        let (files, mut of_run) = session.ask_all(|file| check(file, &gate, &selection));
        for checked in files.into_iter().flatten() {
            summaries.push(checked.summary);
            findings.extend(checked.findings);
            verdicts.extend(checked.verdict);
        }
        of_run.extend(strait_lints::unknown_rules(session.host).into_iter().chain(unfixed));
        of_run.iter_mut().for_each(|problem| selection.weigh(problem));
        problems.extend(of_run);
        problems.extend(gate.conclude(session.host, &verdicts, status_of(&problems) == Status::Clean));
    } else {
        problems.extend(session.host.problems().into_iter().filter(|problem| problem.impact != Impact::Notice));
    }
    let has_looked = !summaries.is_empty() || status_of(&problems) == Status::Clean;
    let summary: Summary = summaries.into_iter().sum();
    let warnings = findings.len() - summary.errors;
    let exceeded_limit = options.max_warnings.filter(|&limit| warnings > limit);
    if options.quiet {
        findings.retain(|finding| finding.diagnostic.severity == Severity::Error);
        problems.retain(|problem| problem.impact != Impact::Notice);
    }

    let report = Report { findings: has_looked.then_some(&findings), problems: &problems };
    let saved = options.output_file.as_ref().map(|path| report.save(options.format, path));
    let printed_format = if saved.is_some() { CheckFormat::Text } else { options.format };
    let reader = report.print(printed_format)?;
    if reader == Reader::Present {
        problems.iter().for_each(messages::problem);
        if !options.quiet {
            messages::unresolved_imports(&session.host.unresolved_imports());
            messages::hidden(session.host.ignored().len(), verdicts.iter().map(|verdict| verdict.hidden).sum());
        }
        let stats = options.stats.then(|| summary.stats());
        let left_out = session.host.left_out();
        let places = (options.stats && !left_out.is_empty()).then(|| left_out::by_folder(&left_out));
        let closing = stats.into_iter().chain(places).chain([summary.line(&problems, session.host)]);
        match printed_format {
            CheckFormat::Text => _ = output::print(closing.map(|text| text + "\n"))?,
            _ => closing.for_each(|text| messages::plain(&text)),
        }
        if let Some(limit) = exceeded_limit {
            messages::error(&format!("found {}, and `--max-warnings` allows {limit}", count(warnings, "warning")));
        }
    }
    saved.transpose()?;
    let found = if summary.errors > 0 || exceeded_limit.is_some() { Status::Errors } else { Status::Clean };
    Ok((found.max(status_of(&problems)), reader))
}

fn check(file: File<'_>, gate: &Gate<'_>, selection: &Selection) -> Option<Checked> {
    let (&Gate { options, levels, reports, .. }, path) = (gate, file.source().path());
    let found = strait_lints::findings(file, levels, reports);
    let needs_marks = gate.has_baseline() || matches!(options.format, CheckFormat::Sarif | CheckFormat::Gitlab);
    let marks = file.marks(if needs_marks { &found } else { &[] });
    let (is_hidden, verdict) = gate.judge(file, &found, &marks).unzip();
    // They are numbered among all equal findings, so that the baseline does not change them.
    let mut fingerprints = fingerprints::of_marks(path, &marks.of_findings).into_iter();
    let mut findings =
        Vec::from_iter(found.into_iter().map(|diagnostic| Finding { diagnostic, fingerprint: fingerprints.next() }));
    let mut is_hidden = is_hidden.into_iter().flatten();
    findings.retain(|_| is_hidden.next() != Some(true));
    let findings = selection.pick(path, findings)?;
    let summary = Summary::of(findings.iter().map(|finding| &finding.diagnostic));
    let summary = if reports == Reports::All || options.stats { summary.with_coverage_of(file) } else { summary };
    Some(Checked { summary, findings, verdict: verdict.filter(|_| selection.names(path)) })
}
