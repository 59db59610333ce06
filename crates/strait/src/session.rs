//! What the commands share: loading, and asking about all files or about one.

use std::path::PathBuf;
use std::sync::atomic::Ordering;

use anyhow::bail;
use strait_ide::{File, FrozenHost, Host, Impact, Problem, Profile, Settings, Snapshot};
use strait_lints::{Levels, Reports, need_types};

use crate::output::messages;
use crate::place::Place;
use crate::{Status, progress};

pub struct Session<'h> {
    pub host: &'h Host,
    pub profile: Option<Profile>,
}

pub fn load_host_for(paths: &[PathBuf], reports: Reports) -> Host {
    let mut host = if reports == Reports::RulesOnly { Host::on_disk().for_linting() } else { Host::on_disk() };
    progress::show(None, |_| host.load(paths));
    host
}

/// Without the libraries, unless a rule that needs types is on. Only the loaded configs can tell that for sure.
pub fn load_host_for_rules(paths: &[PathBuf], levels: &Levels) -> Host {
    if !need_types(levels, &Settings::default()) {
        let mut host = Host::on_disk().for_linting().for_crashes_only();
        progress::show(None, |_| host.load(paths));
        if !host.snapshot().files().iter().any(|path| need_types(levels, &host.settings_at(path))) {
            return host;
        }
    }
    load_host_for(paths, Reports::RulesOnly)
}

impl Session<'_> {
    pub fn load(paths: &[PathBuf], profile: Option<Profile>) -> Session<'static> {
        Session::once(load_host_for(paths, Reports::All), profile)
    }

    /// For a run that asks once. The host is never dropped: the process ends sooner without that.
    pub fn once(host: Host, profile: Option<Profile>) -> Session<'static> {
        let host: &FrozenHost = Box::leak(Box::new(host.freeze()));
        Session { host, profile }
    }

    /// The answers in the order of the files, and the problems, which include each file that got no answer.
    pub fn ask_all<T: Send>(&self, ask: impl Fn(File<'_>) -> T + Sync) -> (Vec<T>, Vec<Problem>) {
        let snapshot = self.snapshot();
        let results = progress::show(Some(snapshot.files().len()), |done| {
            snapshot.analyze_all(|file| {
                let answer = ask(file);
                done.fetch_add(1, Ordering::Relaxed);
                answer
            })
        });
        let (mut answers, mut problems) = (Vec::new(), self.host.problems());
        for (path, result) in snapshot.files().iter().zip(results) {
            match result {
                Ok(answer) => answers.push(answer),
                Err(error) => problems.push(Problem::new(path, format!("not checked: {error}"), Impact::Fatal)),
            }
        }
        (answers, problems)
    }

    /// Loads the project of a place, and asks about its file.
    pub fn ask_at<T>(
        place: &Place,
        profile: Option<Profile>,
        ask: impl FnOnce(File<'_>) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        let session = Session::load(std::slice::from_ref(&place.path), profile);
        let mut problems = session.host.problems();
        problems.sort_by_key(|problem| problem.impact);
        let fatal = problems.pop_if(|problem| problem.impact == Impact::Fatal);
        problems.iter().for_each(messages::problem);
        if let Some(fatal) = fatal {
            bail!("{}", messages::describe(&fatal));
        }
        session.snapshot().analyze(&place.path, ask)?
    }

    fn snapshot(&self) -> Snapshot {
        self.profile.into_iter().fold(self.host.snapshot(), Snapshot::with_profile)
    }
}

pub fn status_of(problems: &[Problem]) -> Status {
    match problems.iter().map(|problem| problem.impact).max() {
        None | Some(Impact::Notice) => Status::Clean,
        Some(Impact::Partial) => Status::Errors,
        Some(Impact::Fatal) => Status::Failed,
    }
}
