//! `strait check` and `strait lint`

use std::sync::mpsc;

use anyhow::Context;
use strait_ide::{Problem, Profile, Watcher};
use strait_lints::Reports;

use crate::Status;
use crate::arguments::{Check, CheckFormat};
use crate::output::summary::Summary;
use crate::output::{self, Reader, github, json, left_out, messages, sarif, terminal};
use crate::session::{Session, status_of};

pub fn run(options: &Check, reports: Reports, profile: Option<Profile>) -> anyhow::Result<Status> {
    if options.watch {
        return watch(options, reports, profile);
    }
    if options.fix {
        let mut host = crate::session::load_host_for(&options.paths, reports);
        let unfixed = super::fix::apply(&mut host, &options.levels(), profile);
        return Ok(report(&Session { host: &host, profile }, options, reports, unfixed)?.0);
    }
    Ok(report(&Session::load_for(&options.selection().searched, reports, profile), options, reports, Vec::new())?.0)
}

fn watch(options: &Check, reports: Reports, profile: Option<Profile>) -> anyhow::Result<Status> {
    let (sender, bursts) = mpsc::channel();
    let mut watcher = Watcher::new(move |changes| _ = sender.send(changes)).context("cannot watch files")?;
    let mut host = crate::session::load_host_for(&options.selection().searched, reports);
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

fn report(
    session: &Session,
    options: &Check,
    reports: Reports,
    unfixed: Vec<Problem>,
) -> anyhow::Result<(Status, Reader)> {
    let (levels, selection) = (options.levels(), options.selection());
    let (files, mut problems) = session.ask_all(|file| {
        let diagnostics = selection.pick(file.source().path(), strait_lints::findings(file, &levels, reports))?;
        let summary = Summary::of(&diagnostics);
        Some((
            if reports == Reports::All || options.stats { summary.with_coverage_of(file) } else { summary },
            diagnostics,
        ))
    });
    problems.extend(strait_lints::unknown_rules(session.host).into_iter().chain(unfixed));
    problems.iter_mut().for_each(|problem| selection.weigh(problem));
    let (summaries, diagnostics): (Vec<_>, Vec<_>) = files.into_iter().flatten().unzip();
    let summary: Summary = summaries.into_iter().sum();
    let diagnostics = diagnostics.iter().flatten();
    let reader = match options.format {
        CheckFormat::Text => output::print(diagnostics.map(terminal::diagnostic)),
        CheckFormat::Json => output::print(diagnostics.map(json::diagnostic)),
        CheckFormat::Github => {
            output::print(diagnostics.map(github::diagnostic).chain(problems.iter().map(github::problem)))
        }
        CheckFormat::Sarif => output::print([sarif::log(diagnostics, &problems)]),
    }?;
    if reader == Reader::Present {
        problems.iter().for_each(messages::problem);
        messages::unresolved_imports(&session.host.unresolved_imports());
        let stats = options.stats.then(|| summary.stats());
        let left_out = session.host.left_out();
        let places = (options.stats && !left_out.is_empty()).then(|| left_out::by_folder(&left_out));
        let closing = stats.into_iter().chain(places).chain([summary.line(&problems, session.host)]);
        match options.format {
            CheckFormat::Text => _ = output::print(closing.map(|text| text + "\n"))?,
            _ => closing.for_each(|text| messages::plain(&text)),
        }
    }
    let found = if summary.errors > 0 { Status::Errors } else { Status::Clean };
    Ok((found.max(status_of(&problems)), reader))
}
