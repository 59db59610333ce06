//! The session: its life cycle, its state, and the notifications that change it.

use std::collections::{BTreeMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use parking_lot::Mutex;
use serde_json::{Value, from_value};
use strait_ide::{Change, Host, Impact, Problem, Profile, Snapshot, Source, Watcher};

use crate::client::{Client, Outbox, Urgency};
use crate::documents::Document;
use crate::workers::Workers;
use crate::{Ending, uris};

pub(crate) fn run(
    mut messages: impl Iterator<Item = Message>,
    outbox: Outbox,
    host: Host,
    profile: Option<Profile>,
) -> io::Result<Ending> {
    let Some(client) = initialize(&mut messages, outbox, profile) else { return Ok(Ending::Abrupt) };
    let server = Server::new(client, host)?;
    let mut ending = Ending::Abrupt;
    for message in messages {
        match message {
            Message::Notification(notification) if notification.method == "exit" => break,
            Message::Request(request) if ending == Ending::Orderly => {
                server.client.send(failure(request.id, ErrorCode::InvalidRequest, "the server is shut down"));
            }
            Message::Request(request) if request.method == "shutdown" => {
                ending = Ending::Orderly;
                server.workers.finish();
                server.client.send(Response::new_ok(request.id, ()));
            }
            Message::Request(request) => server.accept(request),
            Message::Notification(Notification { method, params }) => {
                if let Err(error) = server.notice(&method, params) {
                    server.client.log(&format!("malformed `{method}`: {error}"));
                }
            }
            Message::Response(_) => {}
        }
    }
    Ok(ending)
}

fn initialize(messages: impl Iterator<Item = Message>, outbox: Outbox, profile: Option<Profile>) -> Option<Client> {
    for message in messages {
        match message {
            Message::Request(request) if request.method == "initialize" => {
                let client = Client::new(outbox, &request.params, profile);
                client.send(Response::new_ok(request.id, client.initialize_result()));
                return Some(client);
            }
            Message::Request(request) => {
                outbox(failure(request.id, ErrorCode::ServerNotInitialized, "`initialize` must come first").into());
            }
            Message::Notification(notification) if notification.method == "exit" => break,
            _ => {}
        }
    }
    None
}

pub(crate) fn failure(id: RequestId, code: ErrorCode, message: impl Into<String>) -> Response {
    Response::new_err(id, code as i32, message.into())
}

pub(crate) struct Server {
    pub(crate) client: Client,
    /// Never locked inside `Snapshot::analyze`, since a change holds it while waiting for that to end.
    pub(crate) state: Mutex<State>,
    /// The requests that have had no reply.
    pub(crate) pending: Mutex<HashSet<RequestId>>,
    pub(crate) workers: Workers,
}

pub(crate) struct State {
    host: Host,
    pub(crate) documents: BTreeMap<PathBuf, Document>,
    /// Counts the changes to the host.
    pub(crate) revision: u64,
    /// For a client that does not watch files.
    watcher: Option<Watcher>,
    shown: Vec<Problem>,
}

impl State {
    fn new(host: Host) -> State {
        State { host, documents: BTreeMap::new(), revision: 0, watcher: None, shown: Vec::new() }
    }

    pub(crate) fn snapshot(&self, client: &Client) -> Snapshot {
        client.profile.into_iter().fold(self.host.snapshot(), Snapshot::with_profile)
    }
}

impl Server {
    pub(crate) fn new(client: Client, host: Host) -> io::Result<Arc<Server>> {
        let state = Mutex::new(State::new(host));
        Ok(Arc::new(Server { client, state, pending: Mutex::default(), workers: Workers::start()? }))
    }

    pub(crate) fn notice(self: &Arc<Self>, method: &str, params: Value) -> serde_json::Result<()> {
        match method {
            "initialized" => self.watch_files(),
            "$/cancelRequest" => {
                let id: RequestId = from_value(params["id"].clone())?;
                self.reply(failure(id, ErrorCode::RequestCanceled, "cancelled"));
            }
            "textDocument/didOpen" => self.open(from_value(params)?),
            "textDocument/didChange" => self.edit(from_value(params)?),
            "textDocument/didClose" => self.close(from_value(params)?),
            "workspace/didChangeWatchedFiles" => {
                let events = from_value::<lsp::DidChangeWatchedFilesParams>(params)?.changes;
                let paths = events.iter().filter_map(|event| uris::path(&event.uri));
                self.changed_on_disk(paths.filter(|path| !is_in_git(path)).map(Change::OnDisk).collect());
            }
            _ => {}
        }
        Ok(())
    }

    fn open(self: &Arc<Self>, params: lsp::DidOpenTextDocumentParams) {
        let lsp::TextDocumentItem { uri, version, text, .. } = params.text_document;
        let Some(path) = uris::path(&uri) else { return };
        let state = &mut *self.state.lock();
        self.client.spellings.learn(&uri, &path);
        let source = Source::new(&path, text);
        state.host.write(&path, source.text());
        state.host.open(&path);
        state.documents.insert(path.clone(), Document { uri, version, source, reported: None });
        self.changed(state, Some(path));
        self.show_problems(state);
    }

    fn edit(self: &Arc<Self>, params: lsp::DidChangeTextDocumentParams) {
        let Some(path) = uris::path(&params.text_document.text_document_identifier.uri) else { return };
        let state = &mut *self.state.lock();
        let Some(document) = state.documents.get_mut(&path) else { return };
        if let Some(text) = document.edit(params.text_document.version, params.content_changes, self.client.encoding) {
            state.host.write(&path, text);
        }
        self.changed(state, Some(path));
    }

    fn close(self: &Arc<Self>, params: lsp::DidCloseTextDocumentParams) {
        let Some(path) = uris::path(&params.text_document.uri) else { return };
        let state = &mut *self.state.lock();
        let Some(document) = state.documents.remove(&path) else { return };
        state.host.close(&path);
        state.host.apply([Change::Revert(path)]);
        if !self.client.pulls_diagnostics {
            let cleared = lsp::PublishDiagnosticsParams { uri: document.uri, version: None, diagnostics: Vec::new() };
            self.client.notify("textDocument/publishDiagnostics", cleared);
        }
        self.changed(state, None);
    }

    fn watch_files(self: &Arc<Self>) {
        if self.client.watches_files {
            return self.client.ask_to_watch_files();
        }
        let server = Arc::downgrade(self);
        let on_change = move |changes| {
            if let Some(server) = server.upgrade() {
                server.changed_on_disk(changes);
            }
        };
        match Watcher::new(on_change) {
            Ok(watcher) => self.state.lock().watcher = Some(watcher),
            Err(error) => self.client.show(Urgency::Warning, &format!("changes on disk will go unnoticed: {error}")),
        }
    }

    fn changed_on_disk(self: &Arc<Self>, mut changes: Vec<Change>) {
        let state = &mut *self.state.lock();
        // The editor's text counts until the file is closed.
        changes.retain(|change| !matches!(change, Change::OnDisk(path) if state.documents.contains_key(path)));
        if changes.is_empty() {
            return;
        }
        match &mut state.watcher {
            Some(watcher) => {
                if let Err(error) = watcher.apply(&mut state.host, changes) {
                    self.client.log(&error.to_string());
                }
            }
            None => state.host.apply(changes),
        }
        self.changed(state, None);
        self.show_problems(state);
    }

    /// A client that pulls asks again by itself for the document that it edited. Of anything else it has to be told.
    fn changed(self: &Arc<Self>, state: &mut State, edited: Option<PathBuf>) {
        state.revision += 1;
        if let Some(Err(error)) = state.watcher.as_mut().map(|watcher| watcher.follow(&state.host)) {
            self.client.log(&error.to_string());
        }
        match (self.client.pulls_diagnostics, self.client.refreshes_diagnostics, edited) {
            (true, false, _) => {}
            (true, true, None) => self.client.refresh_diagnostics(),
            (_, _, edited) => self.review_later(state.revision, edited),
        }
    }

    fn show_problems(&self, state: &mut State) {
        let problems = strait_lints::problems_of_host(&state.host);
        for problem in problems.iter().filter(|problem| !state.shown.contains(problem)) {
            let urgency = match problem.impact {
                Impact::Notice => Urgency::Information,
                Impact::Partial => Urgency::Warning,
                Impact::Fatal => Urgency::Error,
            };
            self.client.show(urgency, &problem.to_string());
        }
        state.shown = problems;
    }
}

fn is_in_git(path: &Path) -> bool {
    path.iter().any(|name| name == ".git")
}
