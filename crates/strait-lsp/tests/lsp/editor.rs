//! A client, with a folder of files on disk.

use std::collections::VecDeque;
use std::thread::JoinHandle;
use std::time::Duration;

use lsp_server::{Connection, Message, Notification, Request};
use serde_json::{Value, json};
use strait_ide::Host;
use strait_lsp::Ending;
use tempfile::TempDir;

/// Only so that a server that never answers fails the test.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    connection: Connection,
    server: JoinHandle<Ending>,
    folder: TempDir,
    /// The URI that names start from.
    pub root: String,
    last_id: i32,
    /// The server's notifications and requests that no test has asked for yet.
    unread: VecDeque<(String, Value)>,
}

impl Editor {
    pub fn uninitialized(files: &[(&str, &str)]) -> Editor {
        let editor = Editor::of(Host::on_disk());
        files.iter().for_each(|(name, text)| editor.save(name, text));
        editor
    }

    /// One whose only files are those that it opens, below any URI.
    pub fn in_memory(root: &str) -> Editor {
        Editor { root: root.to_owned(), ..Editor::of(Host::in_memory()) }.initialized(json!({}))
    }

    fn of(host: Host) -> Editor {
        let (theirs, connection) = Connection::memory();
        let server = std::thread::spawn(move || strait_lsp::serve(theirs, host, None).unwrap());
        let folder = tempfile::Builder::new().prefix("project").tempdir().unwrap();
        let root = format!("file://{}", folder.path().display());
        Editor { connection, server, folder, root, last_id: 0, unread: VecDeque::new() }
    }

    pub fn start(files: &[(&str, &str)], params: Value) -> Editor {
        Editor::uninitialized(files).initialized(params)
    }

    fn initialized(mut self, params: Value) -> Editor {
        self.request("initialize", params).unwrap();
        self.notify("initialized", json!({}));
        self
    }

    /// One that pulls diagnostics, with `main.ts` open and not on disk.
    pub fn with_open(text: &str) -> Editor {
        let editor = Editor::start(&[], json!({ "capabilities": { "textDocument": { "diagnostic": {} } } }));
        editor.open("main.ts", text);
        editor
    }

    pub fn save(&self, name: &str, text: &str) {
        let path = self.folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    #[cfg(unix)]
    pub fn link(&self, name: &str, target: &str) {
        std::os::unix::fs::symlink(target, self.folder.path().join(name)).unwrap();
    }

    pub fn has_unread(&self, method: &str) -> bool {
        self.unread.iter().any(|(sent, _)| sent == method)
    }

    pub fn delete(&self, name: &str) {
        std::fs::remove_file(self.folder.path().join(name)).unwrap();
    }

    pub fn uri(&self, name: &str) -> String {
        format!("{}/{}", self.root, name.replace(' ', "%20").replace('é', "%C3%A9"))
    }

    pub fn open(&self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "languageId": "typescript", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&self, name: &str, version: i32, changes: Value) {
        let document = json!({ "uri": self.uri(name), "version": version });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    }

    pub fn ask(&mut self, method: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri(name) });
        self.request(&format!("textDocument/{method}"), params).unwrap()
    }

    pub fn pull(&mut self, name: &str) -> Value {
        self.ask("diagnostic", name, json!({}))["items"].take()
    }

    /// Reads pushed diagnostics until those of a file are as expected.
    #[track_caller]
    pub fn await_pushed(&mut self, name: &str, expected: &[&str]) -> Value {
        let uri = self.uri(name);
        self.await_message("textDocument/publishDiagnostics", |it| {
            it["uri"] == uri && brief(&it["diagnostics"]) == expected
        })
    }

    #[track_caller]
    pub fn await_message(&mut self, method: &str, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            while let Some((sent, params)) = self.unread.pop_front() {
                if sent == method && is_wanted(&params) {
                    return params;
                }
            }
            assert!(self.receive().is_none(), "a reply that was not asked for");
        }
    }

    /// The result, or the code of the error.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, i32> {
        self.last_id += 1;
        self.connection.sender.send(Request::new(self.last_id.into(), method.to_owned(), params).into()).unwrap();
        std::iter::repeat_with(|| self.receive()).flatten().next().unwrap()
    }

    pub fn notify(&self, method: &str, params: Value) {
        self.connection.sender.send(Notification::new(method.to_owned(), params).into()).unwrap();
    }

    pub fn exit(self) -> Ending {
        self.notify("exit", Value::Null);
        self.server.join().unwrap()
    }

    #[track_caller]
    fn receive(&mut self) -> Option<Result<Value, i32>> {
        match self.connection.receiver.recv_timeout(PATIENCE).expect("a message from the server") {
            Message::Response(response) => {
                assert_eq!(response.id, self.last_id.into());
                return Some(response.response_result.map_err(|error| error.code));
            }
            Message::Notification(Notification { method, params })
            | Message::Request(Request { method, params, .. }) => {
                self.unread.push_back((method, params));
            }
        }
        None
    }
}

pub fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

/// `line:character code` for each diagnostic.
pub fn brief(diagnostics: &Value) -> Vec<String> {
    let describe = |it: &Value| {
        let start = &it["range"]["start"];
        format!("{}:{} {}", start["line"], start["character"], it["code"].as_str().unwrap())
    };
    diagnostics.as_array().unwrap().iter().map(describe).collect()
}
