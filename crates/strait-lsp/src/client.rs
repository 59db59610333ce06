//! What the client can do and wants, and the way to it.

use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};

use lsp_server::{Message, Notification, Request};
use serde::Serialize;
use serde_json::{Value, json};
use strait_ide::{Encoding, Profile};

use crate::answers::{Hovers, Markup, Reports};
use crate::uris::Spellings;

pub(crate) type Outbox = Arc<dyn Fn(Message) + Send + Sync>;

pub(crate) struct Client {
    outbox: Outbox,
    last_request: AtomicI32,
    pub(crate) encoding: Encoding,
    pub(crate) spellings: Spellings,
    pub(crate) hover_markup: Markup,
    pub(crate) pulls_diagnostics: bool,
    pub(crate) refreshes_diagnostics: bool,
    pub(crate) watches_files: bool,
    pub(crate) wants_inlay_hints: bool,
    pub(crate) wants_definitions: bool,
    pub(crate) reports: Reports,
    pub(crate) hovers: Hovers,
    pub(crate) profile: Option<Profile>,
}

impl Client {
    /// Reads the parameters of `initialize` leniently: one odd capability should not cost the session.
    pub(crate) fn new(outbox: Outbox, params: &Value, profile: Option<Profile>) -> Client {
        let (can, options) = (&params["capabilities"], &params["initializationOptions"]);
        let has_utf8 = can["general"]["positionEncodings"].as_array().is_some_and(|it| it.contains(&json!("utf-8")));
        Client {
            outbox,
            last_request: AtomicI32::new(0),
            encoding: if has_utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            spellings: Spellings::default(),
            hover_markup: match can["textDocument"]["hover"]["contentFormat"][0].as_str() {
                Some("plaintext") => Markup::PlainText,
                _ => Markup::Markdown,
            },
            pulls_diagnostics: can["textDocument"]["diagnostic"].is_object(),
            refreshes_diagnostics: can["workspace"]["diagnostics"]["refreshSupport"] == true,
            watches_files: can["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            wants_inlay_hints: options["inlayHints"] != false,
            wants_definitions: options["definitions"] != false,
            reports: if options["tscErrors"] == false { Reports::BeyondTsc } else { Reports::All },
            hovers: if options["hover"] == "explanations" { Hovers::Explanations } else { Hovers::Types },
            profile: match options["profile"].as_str() {
                Some("deep") => Some(Profile::Deep),
                Some("default") => Some(Profile::Default),
                _ => profile,
            },
        }
    }

    pub(crate) fn initialize_result(&self) -> Value {
        const INCREMENTAL: u8 = 2;
        let mut capabilities = json!({
            "positionEncoding": if self.encoding == Encoding::Utf8 { "utf-8" } else { "utf-16" },
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL },
            "hoverProvider": true,
            "definitionProvider": self.wants_definitions,
            "inlayHintProvider": self.wants_inlay_hints,
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "executeCommandProvider": { "commands": [crate::answers::why::COMMAND] },
        });
        if self.pulls_diagnostics {
            capabilities["diagnosticProvider"] =
                json!({ "identifier": "strait", "interFileDependencies": true, "workspaceDiagnostics": false });
        }
        json!({ "capabilities": capabilities, "serverInfo": { "name": "strait", "version": env!("CARGO_PKG_VERSION") } })
    }

    pub(crate) fn ask_to_watch_files(&self) {
        let method = "workspace/didChangeWatchedFiles";
        const CREATED_OR_DELETED: u8 = 5;
        let watchers = json!([
            { "globPattern": "**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,json}" },
            // A folder that moves or goes is reported as one path.
            { "globPattern": "**/*", "kind": CREATED_OR_DELETED },
        ]);
        let registration = json!({ "id": method, "method": method, "registerOptions": { "watchers": watchers } });
        self.request("client/registerCapability", json!({ "registrations": [registration] }));
    }

    pub(crate) fn refresh_diagnostics(&self) {
        self.request("workspace/diagnostic/refresh", Value::Null);
    }

    pub(crate) fn show(&self, urgency: Urgency, message: &str) {
        self.send(shown(urgency, message));
    }

    /// Shows information, from work that cannot borrow the client.
    pub(crate) fn teller(&self) -> impl Fn(&str) + Send + use<> {
        let outbox = self.outbox.clone();
        move |message| outbox(shown(Urgency::Information, message).into())
    }

    pub(crate) fn log(&self, message: &str) {
        self.notify("window/logMessage", json!({ "type": Urgency::Error as u8, "message": message }));
    }

    /// The reply is not waited for.
    fn request(&self, method: &str, params: Value) {
        let id = self.last_request.fetch_add(1, Ordering::Relaxed) + 1;
        self.send(Request::new(id.into(), method.to_owned(), params));
    }

    pub(crate) fn notify(&self, method: &str, params: impl Serialize) {
        self.send(Notification::new(method.to_owned(), params));
    }

    pub(crate) fn send(&self, message: impl Into<Message>) {
        (self.outbox)(message.into());
    }
}

fn shown(urgency: Urgency, message: &str) -> Notification {
    let params = json!({ "type": urgency as u8, "message": format!("strait: {message}") });
    Notification::new("window/showMessage".to_owned(), params)
}

#[derive(Clone, Copy)]
pub(crate) enum Urgency {
    Error = 1,
    Warning = 2,
    Information = 3,
}
