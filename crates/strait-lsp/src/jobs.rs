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

use crate::answers::{self, Question, Subject};
use crate::convert;
use crate::server::{Server, State, failure};

/// Two, so that a hover need not wait for a long check.
const WORKERS: usize = 2;
const STACK_SIZE: usize = 64 << 20;

impl Server {
    pub(crate) fn accept(self: &Arc<Self>, Request { id, method, params }: Request) {
        match Question::read(&method, &params, &self.client) {
            Ok(Some(question)) => self.answer_later(id, question),
            Ok(None) => self.client.send(failure(id, ErrorCode::MethodNotFound, format!("no `{method}`"))),
            Err(error) => self.client.send(failure(id, ErrorCode::InvalidParams, error.to_string())),
        }
    }

    fn answer_later(self: &Arc<Self>, id: RequestId, question: Question) {
        let Some(path) = convert::path(&question.uri) else {
            return self.client.send(Response::new_ok(id, question.nothing()));
        };
        let version = version_of(&self.state.lock(), &path);
        self.pending.lock().insert(id.clone());
        let server = self.clone();
        self.workers.run(move || server.answer(id, &path, version, &question));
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
    fn answer(&self, id: RequestId, path: &Path, version: Option<i32>, question: &Question) {
        while self.pending.lock().contains(&id) {
            let state = self.state.lock();
            if question.subject == Subject::Place && version_of(&state, path) != version {
                return self.reply(failure(id, ErrorCode::ContentModified, "the document has changed"));
            }
            let snapshot = state.snapshot(&self.client);
            drop(state);
            self.reply(match snapshot.analyze(path, &question.answer) {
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

#[cfg(test)]
mod tests {
    use crossbeam_channel::{Receiver, unbounded};
    use lsp_server::Message;
    use serde_json::{Value, json};
    use strait_ide::File;

    use super::*;
    use crate::client::Client;

    struct Fixture {
        server: Arc<Server>,
        sent: Receiver<Message>,
        uri: lsp::Uri,
        _folder: tempfile::TempDir,
    }

    impl Fixture {
        fn new() -> Fixture {
            let (sender, sent) = unbounded();
            let client = Client::new(Arc::new(move |message| _ = sender.send(message)), &Value::Null, None);
            let (server, folder) = (Server::new(client).unwrap(), tempfile::tempdir().unwrap());
            let uri = convert::uri(&folder.path().join("a.ts")).unwrap();
            let document = json!({ "uri": uri, "languageId": "typescript", "version": 0, "text": "1" });
            server.notice("textDocument/didOpen", json!({ "textDocument": document })).unwrap();
            Fixture { server, sent, uri, _folder: folder }
        }

        fn ask(&self, subject: Subject, answer: impl Fn(File<'_>) -> Value + Send + 'static) {
            self.server.answer_later(1.into(), Question { uri: self.uri.clone(), subject, answer: Box::new(answer) });
        }

        /// Asks a question that runs until the text is no longer the first one, and waits for it to start.
        fn ask_slowly(&self, subject: Subject) {
            let (started, has_started) = unbounded();
            self.ask(subject, move |file| {
                _ = started.send(());
                while file.source().text() == "1" {}
                json!(file.source().text())
            });
            has_started.recv().unwrap();
        }

        fn edit(&self) {
            let document = json!({ "uri": self.uri, "version": 1 });
            let params = json!({ "textDocument": document, "contentChanges": [{ "text": "2" }] });
            self.server.notice("textDocument/didChange", params).unwrap();
        }

        fn reply(&self) -> Option<Result<Value, i32>> {
            self.server.workers.finish();
            self.sent.try_iter().find_map(|message| match message {
                Message::Response(response) => Some(response.response_result.map_err(|error| error.code)),
                _ => None,
            })
        }
    }

    #[test]
    fn a_panic_gets_an_error_reply_and_the_server_goes_on() {
        let fixture = Fixture::new();
        for _ in 0..=WORKERS {
            fixture.ask(Subject::Place, |_| panic!("a bug"));
            assert_eq!(fixture.reply(), Some(Err(ErrorCode::InternalError as i32)));
        }
        fixture.ask(Subject::Place, |file| json!(file.source().text()));
        assert_eq!(fixture.reply(), Some(Ok(json!("1"))));
    }

    #[test]
    fn an_edit_restarts_diagnostics_and_voids_a_position() {
        let outcomes =
            [(Subject::Diagnostics, Ok(json!("2"))), (Subject::Place, Err(ErrorCode::ContentModified as i32))];
        for (subject, outcome) in outcomes {
            let fixture = Fixture::new();
            fixture.ask_slowly(subject);
            fixture.edit();
            assert_eq!(fixture.reply(), Some(outcome));
        }
    }

    #[test]
    fn a_cancelled_request_gets_one_reply() {
        let fixture = Fixture::new();
        fixture.ask_slowly(Subject::Diagnostics);
        fixture.server.notice("$/cancelRequest", json!({ "id": 1 })).unwrap();
        fixture.edit();
        assert_eq!(fixture.reply(), Some(Err(ErrorCode::RequestCanceled as i32)));
        assert_eq!(fixture.reply(), None);
    }
}
