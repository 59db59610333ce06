//! Hover, definitions, inlay hints and fixes.

use serde_json::{Value, json};

use crate::editor::{Editor, range};

const NARROWS: &str = "export function f(id: string | null) {\nif (id === null) return;\nid.length;\n}";

fn at(line: u32, character: u32) -> Value {
    json!({ "position": { "line": line, "character": character } })
}

fn hover(editor: &mut Editor, position: Value) -> String {
    editor.ask("hover", "main.ts", position)["contents"]["value"].as_str().unwrap_or_default().to_owned()
}

#[test]
fn hover_gives_both_types_and_the_reason() {
    let mut editor = Editor::with_open(NARROWS);
    let text = hover(&mut editor, at(2, 1));
    assert!(text.starts_with("```typescript\nid: string\n```\n\nDeclared as `string | null`.\n\n"), "{text}");
    assert!(text.contains("- line 2, `id === null`: "), "{text}");
    assert_eq!(hover(&mut editor, at(99, 99)), "");
}

#[test]
fn code_in_a_hover_stays_text() {
    let mut editor = Editor::with_open("declare const a: '```<img>' | 1;\nif (a === `\\`\\`\\`<img>`)\na;");
    let text = hover(&mut editor, at(2, 0));
    assert!(text.starts_with("````typescript\na: \"```<img>\"\n````"), "{text}");
    assert!(text.ends_with("→ ```` \"```<img>\" ````"), "{text}");
}

#[test]
fn a_client_without_markdown_gets_plain_text() {
    let capabilities = json!({ "textDocument": { "hover": { "contentFormat": ["plaintext"] } } });
    let mut editor = Editor::start(&[], json!({ "capabilities": capabilities }));
    editor.open("main.ts", NARROWS);
    assert_eq!(editor.ask("hover", "main.ts", at(2, 1))["contents"]["kind"], "plaintext");
    let text = hover(&mut editor, at(2, 1));
    assert!(text.starts_with("id: string\n\nDeclared as string | null.\n\n- line 2, id === null: "), "{text}");
}

#[test]
fn a_definition_in_json_is_where_it_is_written() {
    let mut editor = Editor::start(&[("data.json", " { \"first\": 1 }\n")], json!({}));
    editor.open("main.ts", "import data from './data.json';\ndata;");
    let expected = json!([{ "uri": editor.uri("data.json"), "range": range(0, 1, 15) }]);
    assert_eq!(editor.ask("definition", "main.ts", at(1, 0)), expected);
}

#[test]
fn half_typed_code_gets_answers() {
    let mut editor = Editor::with_open("export function f(id: string | null) {\nif (id) {\ng(id.");
    assert!(hover(&mut editor, at(2, 2)).contains("id: string\n"));
}

#[test]
fn a_definition_may_be_in_another_file() {
    let mut editor = Editor::start(&[("the café.ts", "\nexport const name = '';")], json!({}));
    editor.open("main.ts", "import { name } from './the café';\nname;");
    let expected = json!([{ "uri": editor.uri("the café.ts"), "range": range(1, 13, 17) }]);
    assert_eq!(editor.ask("definition", "main.ts", at(1, 0)), expected);
}

#[test]
fn inlay_hints_mark_narrowed_reads_unless_turned_off() {
    let everything =
        json!({ "range": { "start": { "line": 0, "character": 0 }, "end": { "line": 9, "character": 0 } } });
    let hints = Editor::with_open(NARROWS).ask("inlayHint", "main.ts", everything);
    assert_eq!(hints.as_array().unwrap().len(), 1);
    assert_eq!((&hints[0]["label"], &hints[0]["position"]), (&json!(": string"), &at(2, 2)["position"]));

    let without = json!({ "initializationOptions": { "inlayHints": false } });
    let result = Editor::uninitialized(&[]).request("initialize", without).unwrap();
    assert_eq!(result["capabilities"]["inlayHintProvider"], false);
}

#[test]
fn a_safe_fix_is_offered() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("a.js", "/** @param {number | null} n */\nexport const f = (n) =>\nn.toFixed();");
    let actions = editor.ask("codeAction", "a.js", json!({ "range": range(2, 4, 4) }));
    assert_eq!(actions[0]["diagnostics"][0]["code"], "unsafe-formatting-methods");
    assert_eq!(actions[0]["edit"]["changes"][editor.uri("a.js")], json!([{ "range": range(2, 1, 1), "newText": "?" }]));
    assert_eq!(editor.ask("codeAction", "a.js", json!({ "range": range(0, 0, 0) })), json!([]));
    for (only, count) in [(json!(["source.fixAll"]), 0), (json!(["refactor", "quickfix"]), 1), (json!([""]), 1)] {
        let actions = editor.ask("codeAction", "a.js", json!({ "range": range(2, 4, 4), "context": { "only": only } }));
        assert_eq!(actions.as_array().unwrap().len(), count, "{only}");
    }
}

#[test]
fn a_suggestion_is_offered_but_not_preferred() {
    let text = "function clear(box: { text?: string }) { box.text = undefined; }\n\
        export function f(box: { text?: string }) {\nif (!box.text) return;\nclear(box);\nbox.text.length;\n}";
    let actions = Editor::with_open(text).ask("codeAction", "main.ts", json!({ "range": range(4, 1, 1) }));
    let offered = (&actions[0]["diagnostics"][0]["code"], &actions[0]["isPreferred"]);
    assert_eq!(offered, (&json!("stale-narrowing"), &json!(false)));
}

#[test]
fn an_action_tells_where_an_absent_value_may_come_from() {
    let mut editor = Editor::with_open("const size = (name: any) =>\nname.length;\nsize(null);");
    let automatic = json!({ "range": range(1, 1, 1), "context": { "triggerKind": 2 } });
    assert!(
        editor.ask("codeAction", "main.ts", automatic).as_array().unwrap().iter().all(|it| it["command"].is_null())
    );
    let actions = editor.ask("codeAction", "main.ts", json!({ "range": range(1, 1, 1) }));
    let action = actions.as_array().unwrap().last().unwrap();
    assert_eq!(action["title"], "Where may an absent `name` come from?");
    let origins = editor.request("workspace/executeCommand", action["command"].clone()).unwrap();
    assert_eq!(origins[0]["location"], json!({ "uri": editor.uri("main.ts"), "range": range(2, 5, 9) }));
    editor.await_message("window/showMessage", |it| it["message"] == "strait: 1. main.ts:3: `null` is written here");
}
