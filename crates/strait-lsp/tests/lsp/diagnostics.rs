//! Pulled and pushed diagnostics, as the text, the disk and the configs change.

use serde_json::json;

use crate::editor::{Editor, brief, range};

const MISTAKE: &str = "export const f = (a?: string) =>\na.length;";
const USES_NAME: &str = "import { name } from './name';\nname.length;";
const MAYBE_NAME: &str = "export declare const name: string | null;";
const LENIENT: &str = r#"{ "compilerOptions": { "strict": false } }"#;
const NONE: [&str; 0] = [];
const REFRESH: &str = "workspace/diagnostic/refresh";

/// One that pulls diagnostics, can be told to pull again, and watches files.
fn capable_editor() -> Editor {
    let workspace =
        json!({ "didChangeWatchedFiles": { "dynamicRegistration": true }, "diagnostics": { "refreshSupport": true } });
    let capabilities = json!({ "textDocument": { "diagnostic": {} }, "workspace": workspace });
    Editor::start(&[("tsconfig.json", "{}")], json!({ "capabilities": capabilities }))
}

#[test]
fn edits_apply_in_order() {
    let mut editor = Editor::with_open(MISTAKE);
    assert_eq!(brief(&editor.pull("main.ts")), ["1:0 TS18048"]);
    editor.change("main.ts", 1, json!([{ "range": range(1, 1, 1), "text": "?" }]));
    assert_eq!(brief(&editor.pull("main.ts")), NONE);
    let changes = json!([{ "range": range(1, 0, 0), "text": "\r\n " }, { "range": range(2, 2, 3), "text": "" }]);
    editor.change("main.ts", 2, changes);
    assert_eq!(brief(&editor.pull("main.ts")), ["2:1 TS18048"]);
    editor.change("main.ts", 3, json!([{ "text": "" }, { "range": range(7, 9, 2), "text": MISTAKE }]));
    assert_eq!(brief(&editor.pull("main.ts")), ["1:0 TS18048"]);
}

#[test]
fn columns_count_the_agreed_units() {
    for (offered, column) in [(json!(["utf-16"]), 11), (json!(["utf-16", "utf-8"]), 14)] {
        let mut editor = Editor::start(&[], json!({ "capabilities": { "general": { "positionEncodings": offered } } }));
        editor.open("café menu.ts", &MISTAKE.replace('\n', "\n/* é 😀 */ "));
        editor.await_pushed("café menu.ts", &[&format!("1:{column} TS18048")]);
        editor.change("café menu.ts", 1, json!([{ "range": range(1, column + 1, column + 1), "text": "?" }]));
        assert_eq!(editor.await_pushed("café menu.ts", &[])["version"], 1);
    }
}

#[test]
fn notes_are_related_information_and_dead_code_is_unnecessary() {
    let text =
        "export function f(a: string | null) {\nif (a) {\na = null as string | null;\na.length;\n}\nreturn;\nf(a);\n}";
    let items = Editor::with_open(text).pull("main.ts");
    assert_eq!(brief(&items), ["3:0 TS18047", "6:0 unreachable"]);
    let related = items[0]["relatedInformation"].as_array().unwrap();
    assert_eq!(
        related.iter().map(|it| &it["location"]["range"]).collect::<Vec<_>>(),
        [&range(1, 4, 5), &range(2, 0, 25)]
    );
    assert_eq!((&items[1]["tags"], &items[1]["severity"]), (&json!([1]), &json!(4)));
}

#[test]
fn an_unsaved_edit_reaches_other_files_until_it_is_closed() {
    let mut editor = Editor::start(&[("tsconfig.json", "{}"), ("name.ts", MAYBE_NAME)], json!({}));
    editor.open("main.ts", USES_NAME);
    editor.await_pushed("main.ts", &["1:0 TS18047"]);
    editor.open("name.ts", "export const name = '';");
    editor.await_pushed("main.ts", &[]);
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri("name.ts") } }));
    editor.await_pushed("main.ts", &["1:0 TS18047"]);
}

#[test]
fn a_strait_json_and_its_baseline_are_obeyed_as_they_change_on_disk() {
    let mut editor = Editor::start(&[("tsconfig.json", "{}")], json!({}));
    editor.open("main.ts", MISTAKE);
    editor.await_pushed("main.ts", &["1:0 TS18048"]);
    editor.save("strait.json", r#"{ "ignore": ["main.ts"] }"#);
    editor.await_pushed("main.ts", &[]);
    editor.save("strait.json", r#"{ "baseline": "known.json" }"#);
    editor.await_pushed("main.ts", &["1:0 TS18048"]);
    let entry = json!({ "file": "main.ts", "in": "f", "rule": "TS18048", "code": "a.length" });
    editor.save("known.json", &json!({ "version": 1, "findings": [entry] }).to_string());
    editor.await_pushed("main.ts", &[]);
    editor.save("strait.json", r#"{ "profiles": "deep" }"#);
    editor.await_message("window/showMessage", |it| it.to_string().contains("did you mean `profile`?"));
}

#[test]
fn each_file_has_its_own_config() {
    let mut editor = Editor::start(&[("old/tsconfig.json", LENIENT), ("new/tsconfig.json", "{}")], json!({}));
    editor.open("old/a.ts", MISTAKE);
    editor.open("new/a.ts", MISTAKE);
    assert_eq!(brief(&editor.pull("old/a.ts")), NONE);
    assert_eq!(brief(&editor.pull("new/a.ts")), ["1:0 TS18048"]);
}

#[test]
fn a_client_that_watches_files_tells_of_changes() {
    let mut editor = capable_editor();
    editor.await_message("client/registerCapability", |_| true);
    editor.open("main.ts", USES_NAME);
    assert_eq!(brief(&editor.pull("main.ts")), NONE);
    for (name, text, expected) in [("name.ts", MAYBE_NAME, &["1:0 TS18047"][..]), ("tsconfig.json", LENIENT, &[])] {
        editor.save(name, text);
        editor
            .notify("workspace/didChangeWatchedFiles", json!({ "changes": [{ "uri": editor.uri(name), "type": 2 }] }));
        editor.await_message(REFRESH, |_| true);
        assert_eq!(brief(&editor.pull("main.ts")), expected);
    }
}

#[test]
fn otherwise_the_server_watches_them() {
    let mut editor = Editor::start(&[("tsconfig.json", "{}"), ("main.ts", USES_NAME)], json!({}));
    editor.open("main.ts", USES_NAME);
    editor.await_pushed("main.ts", &[]);
    editor.save("name/index.ts", MAYBE_NAME);
    editor.await_pushed("main.ts", &["1:0 TS18047"]);
    editor.save("tsconfig.json", LENIENT);
    editor.await_pushed("main.ts", &[]);
    editor.save("tsconfig.json", "{ broken");
    editor.await_message("window/showMessage", |it| it["message"].as_str().unwrap().contains("tsconfig.json:1:"));
    editor.delete("tsconfig.json");
    editor.await_pushed("main.ts", &["1:0 TS18047"]);
}

#[test]
fn a_client_that_pulls_is_told_when_an_edit_changes_another_files_errors() {
    for (text, is_refreshed) in [("export const name = '';", true), (&format!("{MAYBE_NAME} // the same"), false)] {
        let mut editor = capable_editor();
        editor.open("name.ts", MAYBE_NAME);
        editor.open("main.ts", USES_NAME);
        assert_eq!(brief(&editor.pull("main.ts")), ["1:0 TS18047"]);
        editor.change("name.ts", 1, json!([{ "text": text }]));
        // The reply to this comes after all work is done.
        editor.request("shutdown", json!(null)).unwrap();
        assert_eq!(editor.has_unread(REFRESH), is_refreshed, "{text}");
    }
}

#[test]
fn a_new_config_above_an_open_file_is_noticed() {
    let mut editor = Editor::start(&[("src/deep/a.ts", MISTAKE)], json!({}));
    editor.open("src/deep/a.ts", MISTAKE);
    editor.await_pushed("src/deep/a.ts", &["1:0 TS18048"]);
    editor.save("tsconfig.json", LENIENT);
    editor.await_pushed("src/deep/a.ts", &[]);
}

#[test]
fn a_file_that_is_only_imported_has_its_importers_config() {
    let config = r#"{ "files": ["main.ts"], "compilerOptions": { "strict": false } }"#;
    let mut editor = Editor::start(&[("tsconfig.json", config), ("main.ts", "import './used';")], json!({}));
    editor.open("used.ts", MISTAKE);
    editor.open("unused.ts", MISTAKE);
    assert_eq!(brief(&editor.pull("used.ts")), NONE);
    assert_eq!(brief(&editor.pull("unused.ts")), ["1:0 TS18048"]);
}

#[cfg(unix)]
#[test]
fn edits_count_in_a_workspace_that_is_opened_through_a_link() {
    const SURE_NAME: &str = "export const name = '';";
    let main = USES_NAME.replace("./name", "lib");
    let files = [
        ("real/app/tsconfig.json", "{}"),
        ("real/app/main.ts", &main),
        ("real/lib/index.ts", SURE_NAME),
        ("real/node_modules/.keep", ""),
    ];
    let mut editor = Editor::start(&files, json!({}));
    editor.link("real/node_modules/lib", "../lib");
    editor.link("link", "real");
    editor.open("link/app/main.ts", &main);
    editor.await_pushed("link/app/main.ts", &[]);
    editor.save("link/lib/index.ts", MAYBE_NAME);
    editor.await_pushed("link/app/main.ts", &["1:0 TS18047"]);
    editor.save("link/app/tsconfig.json", LENIENT);
    editor.await_pushed("link/app/main.ts", &[]);
    editor.save("link/app/tsconfig.json", "{}");
    editor.await_pushed("link/app/main.ts", &["1:0 TS18047"]);

    let found = editor.ask("definition", "link/app/main.ts", json!({ "position": { "line": 1, "character": 0 } }));
    assert_eq!(found[0]["uri"], editor.uri("link/lib/index.ts"));
    editor.open("link/lib/index.ts", SURE_NAME);
    editor.await_pushed("link/app/main.ts", &[]);
    editor.change("link/lib/index.ts", 1, json!([{ "text": MAYBE_NAME }]));
    editor.await_pushed("link/app/main.ts", &["1:0 TS18047"]);
}

#[test]
fn drives_and_network_shares_are_served_under_the_clients_spelling() {
    let config = r#"{ "include": [".\\src\\**\\*"], "compilerOptions": { "paths": { "@/*": [".\\src\\*"] } } }"#;
    for root in ["file:///c%3A/My%20App", "file:///C:/app", "file://server/share/app", "file://wsl%24/Debian/app"] {
        let mut editor = Editor::in_memory(root);
        editor.open("src/name.ts", MAYBE_NAME);
        editor.open("src/main.ts", &USES_NAME.replace("./", "@/"));
        editor.open("tsconfig.json", config);
        editor.await_pushed("src/main.ts", &["1:0 TS18047"]);
        let found = editor.ask("definition", "src/main.ts", json!({ "position": { "line": 1, "character": 0 } }));
        assert_eq!(found[0]["uri"], format!("{root}/src/name.ts"));
    }
}
