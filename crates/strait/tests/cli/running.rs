//! The command as a process: its pipes, and the server on them.

use std::io::Write;
use std::process::Stdio;

use crate::folder::{Folder, MISTAKE};

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(&[("a.ts", MISTAKE)]);
    for (arguments, status) in [("check", 1), ("check --format sarif", 1), ("types", 0), ("graph a.ts:1", 0)] {
        let writer = std::io::pipe().unwrap().1;
        let run = crate::folder::Run::of(folder.command(arguments).stdout(writer));
        assert_eq!((run.status, run.stderr.as_str()), (status, ""), "{arguments}");
    }
}

#[test]
fn the_server_goes_on_after_a_message_that_is_not_json() {
    let folder = Folder::with(&[]);
    let mut server =
        folder.command("lsp --stdio --clientProcessId=1").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let messages = [
        r#"{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}"#,
        r#"{"jsonrpc":"2.0","id":2,"#,
        r#"{"jsonrpc":"2.0","id":3,"method":"shutdown"}"#,
        r#"{"jsonrpc":"2.0","method":"exit"}"#,
    ];
    let frames = messages.map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    server.stdin.take().unwrap().write_all(frames.concat().as_bytes()).unwrap();
    let output = server.wait_with_output().unwrap();
    let replies = String::from_utf8(output.stdout).unwrap();
    assert!(replies.contains(r#""code":-32700"#) && replies.contains(r#""id":3,"result":null"#), "{replies}");
    assert!(output.status.success());
}
