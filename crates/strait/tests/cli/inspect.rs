//! `types`, `explain` and `graph`.

use expect_test::expect;
use serde_json::json;

use crate::folder::Folder;

const NARROWS: &str = "\
export function f(id: string | number | null) {
  if (id === null) id = 0;
  return id;
}
";

const BRANCHES: &str = r#"function f(s: string) {
  if (s === "<b>&amp;\"|#") throw s;
  return;
  f(s);
}
"#;

#[test]
fn types_lists_every_read() {
    let folder = Folder::with(&[("a.ts", "import { u } from './gone';\ndeclare const o: { b?: boolean };\no.b, u;\n")]);
    expect![[r#"
        a.ts:3:1: o.b: boolean | undefined
        a.ts:3:1: o: { b?: boolean | undefined; }
        a.ts:3:6: u: unresolved (an imported module was not found)
        status 0
    "#]]
    .assert_eq(&folder.run("types").transcript());
    let rows = folder.run("types --format json .").rows();
    let object = json!({
        "file": "a.ts", "line": 3, "column": 1, "endLine": 3, "endColumn": 2,
        "type": rows[1]["type"], "members": [rows[1]["type"]],
    });
    assert_eq!(
        (rows[0]["members"].as_array().unwrap().len(), &rows[1], &rows[2]["members"]),
        (3, &object, &json!(null))
    );
}

#[test]
fn types_answers_for_one_place() {
    expect![[r#"
        a.ts:3:10: id: string | number (declared as string | number | null)
        status 0
    "#]]
    .assert_eq(&Folder::with(&[("a.ts", NARROWS)]).run("types a.ts:3:10").transcript());
}

#[test]
fn explain_numbers_the_steps() {
    let folder = Folder::with(&[("a.ts", NARROWS)]);
    expect![[r#"
        type: `id` is `string | number`, narrowed from `string | number | null`
         --> a.ts:3:10
          |
        1 | export function f(id: string | number | null) {
          |                   -- 1. declared here: `string | number | null`
        2 |   if (id === null) id = 0;
          |   --  -----------  ------ 3. assigned here: `number`
          |   |   |
          |   |   2. this test failed: `string | number`
          |   4. 2 paths join after this: `string | number`
        3 |   return id;
          |          ^^ read here
        status 0
    "#]]
    .assert_eq(&folder.run("explain a.ts:3:10").transcript());
    let row = folder.run("explain --format json a.ts:3:10").rows().remove(0);
    let kinds: Vec<_> = row["steps"].as_array().unwrap().iter().map(|step| step["kind"].as_str().unwrap()).collect();
    assert_eq!(kinds, ["declaration", "guard", "write", "join"]);
}

#[test]
fn a_wrong_place_is_named_with_its_cause() {
    let folder = Folder::with(&[("a.ts", NARROWS)]);
    let places =
        ["explain a.ts:9:1", "explain a.ts:3:99", "explain a.ts:3", "types a.ts:3:4", "types a.ts:0:1", "graph b.ts:1"];
    expect![[r#"
        ! error: a.ts:9:1: the file ends at line 4
        status 2
        ! error: a.ts:3:99: the line ends at column 13
        status 2
        ! error: a.ts:3: a column is needed too, as in a.ts:3:1
        status 2
        ! error: a.ts:3:4: there is no value here
        status 2
        ! error: a.ts:0:1: lines and columns start at 1
        status 2
        ! error: b.ts: no such file or directory
        status 2
    "#]]
    .assert_eq(&places.map(|arguments| folder.run(arguments).transcript()).concat());
}

#[test]
fn a_graph_is_drawn_as_dot() {
    expect![[r#"
        digraph flow {
          node [fontname=monospace, fontsize=11, shape=box];
          edge [fontname=monospace, fontsize=10];
          n0 [label="f", shape=oval];
          n1 [label="2: throw s", peripheries=2];
          n2 [label="3: return", peripheries=2];
          n3 [label="4: f(s)\n(unreachable)", color=gray55, fontcolor=gray45, style=dashed];
          n0 -> n1 [label="s === \"<b>&amp;amp;\\\"|#\" is true"];
          n0 -> n2 [label="s === \"<b>&amp;amp;\\\"|#\" is false"];
          n2 -> n3 [label="", color=gray55, fontcolor=gray45, style=dashed];
        }
    "#]]
    .assert_eq(&Folder::with(&[("a.ts", BRANCHES)]).run("graph a.ts:2").stdout);
}

#[test]
fn a_graph_is_drawn_as_mermaid() {
    expect![[r#"
        flowchart TD
          n0(["f"])
          n1[["2: throw s"]]
          n2[["3: return"]]
          n3["4: f(s)<br>(unreachable)"]:::dead
          n0 -->|"s === #34;#60;b#62;#38;amp;#92;#34;#124;#35;#34; is true"| n1
          n0 -->|"s === #34;#60;b#62;#38;amp;#92;#34;#124;#35;#34; is false"| n2
          n2 -.-> n3
          classDef dead color:#777,stroke:#888,stroke-dasharray:4
    "#]]
    .assert_eq(&Folder::with(&[("a.ts", BRANCHES)]).run("graph --format mermaid a.ts:1").stdout);
}
