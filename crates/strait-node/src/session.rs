//! A host, and the views of its files that JavaScript holds until the next change.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use strait_ide::bindings::Poller;
use strait_ide::{Change, File, Host, Snapshot};

use crate::ahead::Ahead;
use crate::encode::Encoder;
use crate::failure::Failure;
use crate::marks::{MARK, Marks};
use crate::view::View;

/// How many files keep their shared work. A linter goes through thousands, and is done with each in turn.
const WARM_VIEWS: usize = 8;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Request {
    Load(Vec<PathBuf>),
    Open(PathBuf),
    Close(PathBuf),
    Apply(Vec<Edit>),
    Refresh,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub(crate) enum Edit {
    Write { path: PathBuf, text: String },
    Remove { path: PathBuf },
    Rename { from: PathBuf, to: PathBuf },
    Revert { path: PathBuf },
    ChangedOnDisk { path: PathBuf },
}

pub(crate) struct Session {
    /// Before the host, which waits for them to be dropped.
    views: Vec<View>,
    /// The indexes of those that have shared work, the oldest first.
    warm: RefCell<VecDeque<usize>>,
    ahead: Option<Ahead>,
    host: Host,
    /// `None` for a host in memory.
    poller: Option<Poller>,
    marks: Marks,
}

impl Session {
    pub(crate) fn on_disk() -> Session {
        Session::new(Host::on_disk(), Some(Poller::default()))
    }

    pub(crate) fn in_memory() -> Session {
        Session::new(Host::in_memory(), None)
    }

    fn new(host: Host, poller: Option<Poller>) -> Session {
        Session { views: Vec::new(), warm: RefCell::default(), ahead: None, host, poller, marks: Marks::default() }
    }

    pub(crate) fn host(&self) -> &Host {
        &self.host
    }

    pub(crate) fn into_host(self) -> Host {
        self.host
    }

    pub(crate) fn marks(&self) -> &Marks {
        &self.marks
    }

    /// Returns whether the host changed.
    pub(crate) fn change(&mut self, request: Request) -> bool {
        match request {
            Request::Load(paths) => self.revise(|host| host.load(paths)),
            Request::Open(path) => self.revise(|host| host.open(path)),
            Request::Close(path) => self.revise(|host| host.close(path)),
            Request::Apply(edits) => {
                let changes: Vec<_> = edits.into_iter().map(|edit| self.note(edit)).collect();
                self.revise(|host| host.apply(changes));
            }
            Request::Refresh => match self.poller.as_mut().map(Poller::changes) {
                Some(changes) if !changes.is_empty() => self.revise(|host| host.apply(changes)),
                _ => return false,
            },
        }
        true
    }

    pub(crate) fn latest_file(&self) -> Option<&Path> {
        self.views.last().map(View::path)
    }

    /// It goes on until the next change.
    pub(crate) fn keep(&mut self, ahead: Ahead) {
        self.ahead = Some(ahead);
    }

    /// Returns the view's index.
    pub(crate) fn add_view(&mut self, snapshot: Snapshot, path: PathBuf, counts_marks: bool) -> Result<usize, Failure> {
        snapshot.analyze(&path, |_| ())?;
        self.views.push(View::new(snapshot, path, counts_marks));
        Ok(self.views.len() - 1)
    }

    pub(crate) fn ask<T>(
        &self,
        view: u32,
        question: impl FnOnce(File<'_>, &Encoder<'_>) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let (index, view) = (view as usize, self.views.get(view as usize).ok_or(Failure::Stale)?);
        if !view.is_warm() {
            let mut warm = self.warm.borrow_mut();
            warm.push_back(index);
            if let Some(oldest) = (warm.len() > WARM_VIEWS).then(|| warm.pop_front()).flatten() {
                self.views[oldest].cool();
            }
        }
        view.ask(&self.marks, question)
    }

    fn note(&mut self, edit: Edit) -> Change {
        match edit {
            Edit::Write { path, text } => {
                self.marks.write(&path, text.starts_with(MARK));
                Change::Write(path, text.strip_prefix(MARK).unwrap_or(&text).into())
            }
            Edit::Remove { path } => {
                self.marks.forget(&path);
                Change::Remove(path)
            }
            Edit::Rename { from, to } => {
                self.marks.rename(&from, &to);
                Change::Rename(from, to)
            }
            Edit::Revert { path } => {
                self.marks.forget(&path);
                Change::Revert(path)
            }
            Edit::ChangedOnDisk { path } => Change::OnDisk(path),
        }
    }

    fn revise(&mut self, change: impl FnOnce(&mut Host)) {
        self.ahead = None;
        self.views.clear();
        self.warm.get_mut().clear();
        match &mut self.poller {
            Some(poller) => poller.follow(&mut self.host, change),
            None => change(&mut self.host),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_a_failure_after_which_the_file_still_answers() {
        let path = std::path::absolute("/a.ts").unwrap();
        let mut session = Session::in_memory();
        session.change(Request::Apply(vec![Edit::Write { path: path.clone(), text: "[1].length;".into() }]));
        session.change(Request::Open(path.clone()));
        session.add_view(session.host().snapshot(), path, true).unwrap();

        let failure = session.ask::<()>(0, |_, _| panic!("a bug")).unwrap_err();
        assert_eq!((failure.code(), failure.to_string()), ("internal", "internal error: a bug".to_owned()));
        assert_eq!(session.ask(0, |file, _| Ok(file.reads()[0].ty().text)), Ok("number".to_owned()));
    }
}
