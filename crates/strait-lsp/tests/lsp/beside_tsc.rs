//! The options for running beside a TypeScript server, and the request for a flow graph.

use serde_json::{Value, json};

use crate::editor::{Editor, brief, range};

fn editor(options: Value) -> Editor {
    let capabilities = json!({ "textDocument": { "diagnostic": {} } });
    Editor::start(&[], json!({ "capabilities": capabilities, "initializationOptions": options }))
}

#[test]
fn tscs_errors_and_dead_code_can_be_left_out() {
    let text = "/** @param {number | null} n */\nexport function f(n) {\nreturn n.toFixed();\nf(n);\n}\nlet = ;";
    let mistake = "export const f = (a?: string) =>\na.length;";
    let mut all = editor(json!({}));
    all.open("a.js", text);
    all.open("b.ts", mistake);
    assert_eq!(brief(&all.pull("a.js")), ["2:9 unsafe-formatting-methods", "5:6 TS1109", "3:0 unreachable"]);
    assert_eq!(brief(&all.pull("b.ts")), ["1:0 TS18048"]);

    let mut beside = editor(json!({ "tscErrors": false }));
    beside.open("a.js", text);
    beside.open("b.ts", mistake);
    assert_eq!(brief(&beside.pull("a.js")), ["2:9 unsafe-formatting-methods"]);
    assert_eq!(beside.pull("b.ts"), json!([]));
}

#[test]
fn a_component_is_linted_as_it_is_edited() {
    let mut editor = editor(json!({ "tscErrors": false }));
    editor.open("a.vue", "<template>😀</template>\n<script setup>function size() { return late.length; } size(); const late = [1];</script>");
    assert_eq!(brief(&editor.pull("a.vue")), ["1:39 early-use"]);
    editor.open("a.vue", "<template>\n</template>\n<script setup>function size() { return late.length; } size(); const late = [1];</script>");
    assert_eq!(brief(&editor.pull("a.vue")), ["2:39 early-use"]);
}

#[test]
fn pushed_diagnostics_leave_them_out_too() {
    let mut editor = Editor::start(&[], json!({ "initializationOptions": { "tscErrors": false } }));
    editor.open("a.js", "/** @param {number | null} n */\nexport const f = (n) => n.toFixed();\nlet = ;");
    editor.await_pushed("a.js", &["1:26 unsafe-formatting-methods"]);
}

#[test]
fn what_only_the_deep_profile_finds_is_not_tscs() {
    let text = "type Box = { text?: string };\nfunction clear(box: Box) { box.text = undefined; }\n\
        export function f(box: Box, other: Box) {\nother.text.length;\nif (!box.text) return;\nclear(box);\n\
        box.text.length;\n}";
    let mut editor = editor(json!({ "tscErrors": false, "profile": "deep" }));
    editor.open("main.ts", text);
    let found = brief(&editor.pull("main.ts"));
    assert!(matches!(&found[..], [only] if only.starts_with("6:0 ")), "{found:?}");
}

#[test]
fn hovers_can_keep_to_explanations_and_definitions_can_be_off() {
    let options = json!({ "hover": "explanations", "definitions": false });
    let mut editor = editor(options.clone());
    editor.open("main.ts", "export function f(id: string | null) {\nif (id === null) return;\nid.length;\n}");
    let mut hover = |line, character| {
        editor.ask("hover", "main.ts", json!({ "position": { "line": line, "character": character } }))
    };
    assert_eq!(hover(1, 5), Value::Null);
    assert!(hover(2, 1)["contents"]["value"].as_str().unwrap().contains("- line 2, `id === null`: "));

    let result = Editor::uninitialized(&[]).request("initialize", json!({ "initializationOptions": options })).unwrap();
    assert_eq!(result["capabilities"]["definitionProvider"], false);
}

#[test]
fn a_flow_graph_is_that_of_the_function_around_a_position() {
    let mut editor = Editor::with_open("export function f(id?: string) {\nif (id) return 1;\nthrow 2;\n}");
    let params = json!({ "textDocument": { "uri": editor.uri("main.ts") }, "position": range(2, 0, 0)["start"] });
    let graph = editor.request("strait/flowGraph", params).unwrap();
    let nodes = graph["nodes"].as_array().unwrap();
    let exit = nodes.iter().position(|node| node["range"] == range(1, 8, 17)).unwrap();
    assert_eq!((&nodes[0]["kind"], &nodes[exit]["kind"]), (&json!("start"), &json!("exit")));
    let edge = graph["edges"].as_array().unwrap().iter().find(|edge| edge["to"] == exit).unwrap();
    assert_eq!((&edge["conditions"], &edge["isDead"]), (&json!(["id is true"]), &json!(false)));
}
