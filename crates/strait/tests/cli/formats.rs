//! The output for machines, in which a user's text must stay text.

use expect_test::expect;
use serde_json::{Value, json};

use crate::folder::{Folder, MISTAKE};

const AWKWARD_NAME: &str = "é 100%,b.ts";
const AWKWARD_TEXT: &str = "declare let a: '[x](y) {0} 5%', b: 1;\n/* 😀 \x1b[2J \u{202e} */ b = a;\n";

#[test]
fn json_has_one_row_a_line_and_the_summary_elsewhere() {
    expect![[r#"
        {"file":"a.ts","line":1,"column":40,"endLine":1,"endColumn":44,"severity":"error","code":"TS18048","message":"`name` may be undefined"}
        ! 1 error in 1 file; 100.0% of 2 reads resolved.
        status 1
    "#]].assert_eq(&Folder::with(&[("a.ts", MISTAKE)]).run("check --format json").transcript());
}

#[test]
fn json_counts_utf16_units() {
    let run = Folder::with(&[(AWKWARD_NAME, AWKWARD_TEXT)]).run("check --format json");
    assert_eq!(run.findings(), ["é 100%,b.ts:2:17 error TS2322"]);
}

#[test]
fn github_annotations_are_escaped() {
    let run = Folder::with(&[(AWKWARD_NAME, AWKWARD_TEXT)]).run("check --format github . gone.ts");
    let errors: String = run.stdout.split_inclusive('\n').filter(|line| !line.starts_with("::notice ")).collect();
    expect![[r#"
        ::error file=é 100%25%2Cb.ts,line=2,endLine=2,col=17,endColumn=18,title=TS2322::expected `1`, but this is `"[x](y) {0} 5%25"`
        ::error file=gone.ts,title=strait::no such file or directory
    "#]]
    .assert_eq(&errors);
}

#[test]
fn sarif_is_one_log_with_escaped_paths_and_messages() {
    let run = Folder::with(&[(AWKWARD_NAME, AWKWARD_TEXT)]).run("check --format sarif . gone.ts");
    let log: Value = serde_json::from_str(&run.stdout).unwrap();
    let (run, result) = (&log["runs"][0], &log["runs"][0]["results"][0]);
    assert_eq!((&log["version"], &run["tool"]["driver"]["rules"][0]["id"]), (&json!("2.1.0"), &json!("TS2322")));
    assert_eq!(run["invocations"][0]["executionSuccessful"], false);
    let place = json!({
        "artifactLocation": { "uri": "%C3%A9%20100%25%2Cb.ts" },
        "region": { "startLine": 2, "startColumn": 17, "endLine": 2, "endColumn": 18 },
    });
    assert_eq!(result["locations"][0]["physicalLocation"], place);
    assert!(result["message"]["text"].as_str().unwrap().contains(r"[x\](y) {{0}}"), "{result}");
}

#[test]
fn each_sarif_rule_has_the_texts_that_code_scanning_requires() {
    let linted = "export const first = (rows: string[]) => rows[0].length; // strait-ignore nonsense";
    let folder = Folder::with(&[("a.ts", MISTAKE), ("b.ts", linted), ("c.ts", "let = ;")]);
    let log: Value =
        serde_json::from_str(&folder.run("check --format sarif --warn unsafe-array-operations").stdout).unwrap();
    let describe = |rule: &Value| {
        let texts = ["shortDescription", "fullDescription", "help"].map(|name| rule[name]["text"].as_str().unwrap());
        format!("{}\n  {}\n", rule["id"], texts.join("\n  "))
    };
    let rules: String = log["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap().iter().map(describe).collect();
    expect![[r#"
        "TS1109"
          the syntax is wrong
          The text is not valid TypeScript or JavaScript here. The rest of the file is still checked.
          Mend the syntax as the message says.
        "TS18048"
          a value may be null or undefined
          On some path to this use, nothing rules out null or undefined.
          Test the value first, use `?.`, or give it a default with `??`.
        "unknown-rule"
          a comment names no rule
          A `strait-ignore` comment names a rule that does not exist, so it hides nothing.
          Mend the name. `strait rules` lists the rules.
        "unsafe-array-operations"
          `a[0].x` or `a.reduce(f)` on an array that may be too short
          Nothing before this use shows that the array has the element that it needs.
          Test the length first, use `?.`, or give `reduce` an initial value.
    "#]]
    .assert_eq(&rules);
}

#[test]
fn the_terminal_gets_no_control_character_from_a_file() {
    let folder = Folder::with(&[("a\x1b[1m.ts", AWKWARD_TEXT), ("b.ts", "import '\x1b[2J';")]);
    for arguments in ["check", "types", "explain a\x1b[1m.ts:2:17", "check \x1b[2J"] {
        let output = folder.run(arguments).transcript();
        assert!(output.contains(r"\u{1b}[") && !output.contains(['\x1b', '\u{202e}']), "{output:?}");
    }
}

#[test]
fn a_minified_line_is_pointed_at_and_not_shown() {
    let run = Folder::with(&[("a.ts", &(";".repeat(5000) + MISTAKE))]).run("check");
    assert!(run.stdout.len() < 400 && run.stdout.contains("a.ts:1:5040"), "{}", run.stdout);
}
