//! Internal to strait, with no stable API: the language server.
//!
//! The thread that reads messages applies changes itself, and hands questions to workers, which write their own
//! replies. So between a keystroke and its diagnostics there is one hand-over, and no timer.

mod answers;
mod client;
mod convert;
mod documents;
mod jobs;
mod server;
mod uris;
mod workers;

use std::io::{self, ErrorKind, Write};
use std::sync::Arc;

use lsp_server::{Connection, ErrorCode, Message};
use serde_json::json;
use strait_ide::{Host, Profile};

/// How a session ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// After a `shutdown` request.
    Orderly,
    Abrupt,
}

/// Serves one client on standard input and output. A profile given here overrides the projects' configs.
pub fn serve_stdio(profile: Option<Profile>) -> io::Result<Ending> {
    let mut input = io::stdin().lock();
    let read = || loop {
        match Message::read(&mut input) {
            Err(error) if error.kind() == ErrorKind::InvalidData => {
                let error = json!({ "code": ErrorCode::ParseError as i32, "message": "not a JSON-RPC message" });
                write_frame(json!({ "jsonrpc": "2.0", "id": null, "error": error }));
            }
            message => return message.ok().flatten(),
        }
    };
    let write = |message: Message| {
        let mut frame = Vec::new();
        _ = message.write(&mut frame).and_then(|()| write_all(&frame));
    };
    server::run(std::iter::from_fn(read), Arc::new(write), Host::on_disk(), profile)
}

/// Serves the files of a host to the client at the other end of a connection.
pub fn serve(connection: Connection, host: Host, profile: Option<Profile>) -> io::Result<Ending> {
    let Connection { sender, receiver } = connection;
    server::run(receiver.into_iter(), Arc::new(move |message| _ = sender.send(message)), host, profile)
}

/// For the reply with a null id, which `Message` cannot hold.
fn write_frame(message: serde_json::Value) {
    let body = message.to_string();
    _ = write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
}

fn write_all(frame: &[u8]) -> io::Result<()> {
    let mut output = io::stdout().lock();
    output.write_all(frame)?;
    output.flush()
}
