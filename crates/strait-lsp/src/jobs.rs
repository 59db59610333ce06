//! The work that is done off the reading thread: answering requests, and pushing diagnostics.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crossbeam_channel::Sender;
use crossbeam_utils::sync::WaitGroup;
use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Request, RequestId, Response};
use parking_lot::Mutex;
use strait_ide::Error;

use crate::answers::{self, Question};
use crate::convert;
use crate::server::{Server, State, failure};

/// Two, so that a hover need not wait for a long check.
const WORKERS: usize = 2;
const STACK_SIZE: usize = 64 << 20;

impl Server {
    pub(crate) fn accept(self: &Arc<Self>, Request { id, method, params }: Request) {
        let (uri, question) = match Question::read(&method, params) {
            Ok(Some(read)) => read,
            Ok(None) => return self.client.send(failure(id, ErrorCode::MethodNotFound, format!("no `{method}`"))),
            Err(error) => return self.client.send(failure(id, ErrorCode::InvalidParams, error.to_string())),
        };
        let Some(path) = convert::path(&uri) else { return self.client.send(Response::new_ok(id, question.nothing())) };
        let version = version_of(&self.state.lock(), &path);
        self.pending.lock().insert(id.clone());
        let server = self.clone();
        self.workers.run(move || server.answer(id, &uri, &path, version, &question));
    }

    /// Does nothing if the request has had its reply.
    pub(crate) fn reply(&self, response: Response) {
        if self.pending.lock().remove(&response.id) {
            self.client.send(response);
        }
    }

    pub(crate) fn publish_later(self: &Arc<Self>, revision: u64, first: Option<PathBuf>) {
        let server = self.clone();
        self.workers.run(move || server.publish(revision, first));
    }

    /// A question that a change interrupts is asked again, unless its positions are in a text that is gone.
    fn answer(&self, id: RequestId, uri: &lsp::Uri, path: &Path, version: Option<i32>, question: &Question) {
        while self.pending.lock().contains(&id) {
            let state = self.state.lock();
            if question.has_positions() && version_of(&state, path) != version {
                return self.reply(failure(id, ErrorCode::ContentModified, "the document has changed"));
            }
            let snapshot = state.snapshot(&self.client);
            drop(state);
            self.reply(match snapshot.analyze(path, |file| question.answer(file, uri, &self.client)) {
                Ok(result) => Response { id: id.clone(), response_result: Ok(result) },
                Err(Error::Cancelled) => continue,
                Err(Error::UnknownFile(_)) => Response::new_ok(id.clone(), question.nothing()),
                Err(error) => failure(id.clone(), ErrorCode::InternalError, error.to_string()),
            });
        }
    }

    /// Gives up at the next change, which publishes anew.
    fn publish(&self, revision: u64, first: Option<PathBuf>) {
        let current = || Some(self.state.lock()).filter(|state| state.revision == revision);
        let Some(state) = current() else { return };
        let snapshot = state.snapshot(&self.client);
        let mut paths: Vec<PathBuf> = state.documents.keys().cloned().collect();
        drop(state);
        paths.sort_by_key(|path| Some(path) != first.as_ref());
        for path in paths {
            let diagnostics = match snapshot.analyze(&path, |file| answers::diagnostics(file, self.client.encoding)) {
                Ok(diagnostics) => diagnostics,
                Err(Error::Cancelled) => return,
                Err(Error::UnknownFile(_)) => Vec::new(),
                Err(error) => {
                    self.client.log(&format!("{}: {error}", path.display()));
                    Vec::new()
                }
            };
            let Some(mut state) = current() else { return };
            let Some(document) = state.documents.get_mut(&path) else { continue };
            if document.published.as_ref() != Some(&diagnostics) {
                document.published = Some(diagnostics.clone());
                let (uri, version) = (document.uri.clone(), Some(document.version));
                let params = lsp::PublishDiagnosticsParams { uri, version, diagnostics };
                self.client.notify("textDocument/publishDiagnostics", params);
            }
        }
    }
}

fn version_of(state: &State, path: &Path) -> Option<i32> {
    state.documents.get(path).map(|document| document.version)
}

/// Threads that end when this is dropped.
pub(crate) struct Workers {
    queue: Sender<Box<dyn FnOnce() + Send>>,
    /// Each job holds a clone.
    unfinished: Mutex<WaitGroup>,
}

impl Workers {
    pub(crate) fn start() -> io::Result<Workers> {
        let (queue, jobs) = crossbeam_channel::unbounded::<Box<dyn FnOnce() + Send>>();
        for jobs in std::iter::repeat_n(jobs, WORKERS) {
            let thread = std::thread::Builder::new().name("strait-worker".into()).stack_size(STACK_SIZE);
            thread.spawn(move || jobs.into_iter().for_each(|job| job()))?;
        }
        Ok(Workers { queue, unfinished: Mutex::default() })
    }

    /// Waits for the jobs that were given so far.
    pub(crate) fn finish(&self) {
        let unfinished = std::mem::take(&mut *self.unfinished.lock());
        unfinished.wait();
    }

    fn run(&self, job: impl FnOnce() + Send + 'static) {
        let token = self.unfinished.lock().clone();
        _ = self.queue.send(Box::new(move || {
            job();
            drop(token);
        }));
    }
}
