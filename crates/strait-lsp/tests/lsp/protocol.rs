//! The life cycle, and messages that are wrong.

use lsp_server::ErrorCode;
use serde_json::{Value, json};
use strait_lsp::Ending;

use crate::editor::{Editor, brief};

#[test]
fn requests_are_served_between_initialize_and_shutdown() {
    let mut editor = Editor::uninitialized(&[]);
    assert_eq!(editor.request("textDocument/hover", json!({})), Err(ErrorCode::ServerNotInitialized as i32));
    assert_eq!(editor.request("initialize", json!({})).unwrap()["serverInfo"]["name"], "strait");
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(editor.request("textDocument/hover", json!({})), Err(ErrorCode::InvalidRequest as i32));
    assert_eq!(editor.exit(), Ending::Orderly);
}

#[test]
fn exit_without_shutdown_is_abrupt() {
    assert_eq!(Editor::with_open("").exit(), Ending::Abrupt);
}

#[test]
fn a_malformed_message_costs_only_itself() {
    let mut editor = Editor::with_open("export const f = (a?: string) =>\na.length;");
    assert_eq!(editor.request("no/such", json!({})), Err(ErrorCode::MethodNotFound as i32));
    for params in [Value::Null, json!([1]), json!({ "textDocument": { "uri": 1 }, "position": { "line": -1 } })] {
        assert_eq!(editor.request("textDocument/hover", params.clone()), Err(ErrorCode::InvalidParams as i32));
        editor.notify("textDocument/didChange", params);
        editor.await_message("window/logMessage", |it| it["message"].as_str().unwrap().starts_with("malformed"));
    }
    assert_eq!(brief(&editor.pull("main.ts")), ["1:0 TS18048"]);
}

#[test]
fn a_document_in_no_project_has_no_findings() {
    let mut editor = Editor::with_open("");
    assert_eq!(editor.pull("absent.ts"), json!([]));
    let untitled = editor.request("textDocument/diagnostic", json!({ "textDocument": { "uri": "untitled:1" } }));
    assert_eq!(untitled.unwrap()["items"], json!([]));
}
