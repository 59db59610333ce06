//! The work that is done off the reading thread: answering requests, and keeping diagnostics current.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_server::{ErrorCode, Request, RequestId, Response};
use parking_lot::MutexGuard;
use serde_json::json;
use strait_ide::Error;

use crate::answers::{self, Places, Question, Subject};
use crate::server::{Server, State, failure};
use crate::uris;

impl Server {
    pub(crate) fn accept(self: &Arc<Self>, Request { id, method, params }: Request) {
        match Question::read(&method, &params, &self.client) {
            Ok(Some(question)) => self.answer_later(id, question),
            Ok(None) => self.client.send(failure(id, ErrorCode::MethodNotFound, format!("no `{method}`"))),
            Err(error) => self.client.send(failure(id, ErrorCode::InvalidParams, error.to_string())),
        }
    }

    fn answer_later(self: &Arc<Self>, id: RequestId, question: Question) {
        let Some(path) = uris::path(&question.uri) else {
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

    pub(crate) fn review_later(self: &Arc<Self>, revision: u64, first: Option<PathBuf>) {
        let server = self.clone();
        self.workers.run(move || server.review(revision, first));
    }

    /// A question that a change interrupts is asked again, unless its positions are in a text that is gone.
    fn answer(&self, id: RequestId, path: &Path, version: Option<i32>, question: &Question) {
        while self.pending.lock().contains(&id) {
            let state = self.state.lock();
            if question.subject == Subject::Place && version_of(&state, path) != version {
                return self.reply(failure(id, ErrorCode::ContentModified, "the document has changed"));
            }
            let (snapshot, revision) = (state.snapshot(&self.client), state.revision);
            drop(state);
            self.reply(match snapshot.analyze(path, &question.answer) {
                Ok(result) if question.subject == Subject::Diagnostics => {
                    // A review must know what the client has, so the answer is noted and sent in one step.
                    let Some(mut state) = self.state_at(revision) else { continue };
                    if let Some(document) = state.documents.get_mut(path) {
                        document.reported = Some(result["items"].clone());
                    }
                    return self.reply(Response { id, response_result: Ok(result) });
                }
                Ok(result) => Response { id: id.clone(), response_result: Ok(result) },
                Err(Error::Cancelled) => continue,
                Err(Error::UnknownFile(_)) => Response::new_ok(id.clone(), question.nothing()),
                Err(error) => failure(id.clone(), ErrorCode::InternalError, error.to_string()),
            });
        }
    }

    /// Pushes the diagnostics that have changed, or tells a client that pulls of them. It gives up at the next change,
    /// which starts another review.
    fn review(&self, revision: u64, first: Option<PathBuf>) {
        let Some(state) = self.state_at(revision) else { return };
        let snapshot = state.snapshot(&self.client);
        let may_be_stale =
            state.documents.iter().filter(|(_, it)| !self.client.pulls_diagnostics || it.reported.is_some());
        let mut paths: Vec<PathBuf> = may_be_stale.map(|(path, _)| path.clone()).collect();
        drop(state);
        paths.sort_by_key(|path| Some(path) != first.as_ref());
        let (places, reports) = (Places::of(&self.client), self.client.reports);
        for path in paths {
            let diagnostics = match snapshot.analyze(&path, |file| answers::diagnostics(file, reports, &places)) {
                Ok(diagnostics) => diagnostics,
                Err(Error::Cancelled) => return,
                Err(Error::UnknownFile(_)) => Vec::new(),
                Err(error) => {
                    self.client.log(&format!("{}: {error}", path.display()));
                    Vec::new()
                }
            };
            let Some(mut state) = self.state_at(revision) else { return };
            let diagnostics = Some(json!(diagnostics));
            let Some(document) = state.documents.get_mut(&path).filter(|it| it.reported != diagnostics) else {
                continue;
            };
            if self.client.pulls_diagnostics {
                document.reported = diagnostics;
                return self.client.refresh_diagnostics();
            }
            let params = json!({ "uri": document.uri, "version": document.version, "diagnostics": diagnostics });
            self.client.notify("textDocument/publishDiagnostics", params);
            document.reported = diagnostics;
        }
    }

    fn state_at(&self, revision: u64) -> Option<MutexGuard<'_, State>> {
        Some(self.state.lock()).filter(|state| state.revision == revision)
    }
}

fn version_of(state: &State, path: &Path) -> Option<i32> {
    state.documents.get(path).map(|document| document.version)
}

#[cfg(test)]
mod tests {
    use crossbeam_channel::{Receiver, unbounded};
    use gen_lsp_types as lsp;
    use lsp_server::Message;
    use serde_json::Value;
    use strait_ide::{File, Host};

    use super::*;
    use crate::client::Client;
    use crate::workers::WORKERS;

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
            let (server, folder) = (Server::new(client, Host::on_disk()).unwrap(), tempfile::tempdir().unwrap());
            let uri = server.client.spellings.uri(&folder.path().join("a.ts")).unwrap();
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
