//! The command as a process: its pipes, and the modes that keep it running.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use crate::folder::{Folder, MISTAKE};

/// Only so that a command that never answers fails the test.
const PATIENCE: Duration = Duration::from_secs(120);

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
fn watch_checks_again_after_each_change() {
    let folder = Folder::with(&[("a.ts", "export {};")]);
    let mut watch =
        Running(folder.command("check --watch").stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
    let (sender, lines) = mpsc::channel();
    let output = BufReader::new(watch.0.stdout.take().unwrap());
    std::thread::spawn(move || output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
    let await_line = |start: &str| while !lines.recv_timeout(PATIENCE).expect(start).starts_with(start) {};

    await_line("No errors in 1 file");
    folder.write("a.ts", MISTAKE);
    await_line("1 error in 1 file");
    folder.write("new/folder/b.ts", MISTAKE);
    await_line("2 errors in 2 files");
    std::fs::remove_file(folder.path("a.ts")).unwrap();
    await_line("1 error in 1 file");
    folder.write("tsconfig.json", r#"{ "compilerOptions": { "strict": false } }"#);
    await_line("No errors in 1 file");
}

#[test]
fn the_server_goes_on_after_a_message_that_is_not_json() {
    let folder = Folder::with(&[]);
    let mut server = folder.command("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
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

/// Ends the process even if the test fails.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}
