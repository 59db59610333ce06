//! The reports for code scanning and for GitLab, held against the fields that those document.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::folder::{Folder, Run, STALE};

const EQUAL_ERRORS: &str = "export function f(a?: 1) { a * 2; a * 2; }\n";

fn sarif_results(folder: &Folder, arguments: &str) -> Vec<Value> {
    let log: Value = serde_json::from_str(&folder.run(&format!("{arguments} --format sarif")).stdout).unwrap();
    log["runs"][0]["results"].as_array().unwrap().clone()
}

fn keys(object: &Value) -> Vec<&str> {
    object.as_object().unwrap().keys().map(String::as_str).collect::<BTreeSet<_>>().into_iter().collect()
}

#[test]
fn a_code_flow_is_the_trace_and_ends_at_the_finding() {
    let result = sarif_results(&Folder::with(&[("a.ts", STALE)]), "lint").remove(0);
    let fields = ["codeFlows", "level", "locations", "message", "partialFingerprints", "relatedLocations", "ruleId"];
    assert_eq!(keys(&result), fields);
    let steps = result["codeFlows"][0]["threadFlows"][0]["locations"].as_array().unwrap();
    assert!(steps.iter().all(|step| keys(&step["location"]) == ["message", "physicalLocation"]));
    let lines = Vec::from_iter(steps.iter().map(|it| &it["location"]["physicalLocation"]["region"]["startLine"]));
    assert_eq!(lines, [3, 4, 1, 5]);
    assert_eq!(steps[3]["location"]["physicalLocation"], result["locations"][0]["physicalLocation"]);
}

#[test]
fn a_code_flow_ends_at_a_use_in_another_file_and_starts_at_a_source_there() {
    let library = "export function title(user) {\n  return user.name;\n}\nexport function none() {\n  return null;\n}";
    let caller = "import { title, none } from './lib.js';\nexport function g() {\n  const u = null;\n  return title(u);\n}\n\
        export function h() { return none().x; }";
    let flow = |result: &Value| {
        let steps = result["codeFlows"][0]["threadFlows"][0]["locations"].as_array().unwrap().iter();
        let places = steps.map(|step| &step["location"]["physicalLocation"]);
        let brief =
            |it: &Value| format!("{}:{}", it["artifactLocation"]["uri"].as_str().unwrap(), it["region"]["startLine"]);
        Vec::from_iter(places.map(brief)).join(" ")
    };
    let results = sarif_results(&Folder::with(&[("lib.js", library), ("a.js", caller)]), "lint");
    assert_eq!(Vec::from_iter(results.iter().map(flow)), ["a.js:3 a.js:4 lib.js:2", "lib.js:5 a.js:6"]);
}

#[test]
fn fingerprints_are_unique_and_survive_moved_lines_and_a_baseline() {
    let folder = Folder::with(&[("a.ts", EQUAL_ERRORS), ("b.ts", EQUAL_ERRORS)]);
    let prints = |arguments| {
        let results = sarif_results(&folder, arguments);
        Vec::from_iter(
            results.iter().map(|it| it["partialFingerprints"]["straitFinding/v1"].as_str().unwrap().to_owned()),
        )
    };
    let before = prints("check");
    assert_eq!(BTreeSet::from_iter(&before).len(), 4);
    folder.write("a.ts", "export function f(a?: 1) { a * 2; }");
    folder.run("check a.ts --baseline known.json --update-baseline");
    folder.write("a.ts", format!("// moved\n{}", EQUAL_ERRORS.replace("; ", ";\n").replace("a *", "(a)*")));
    assert_eq!(prints("check"), before);
    assert_eq!(prints("check --baseline known.json"), before[1..]);
}

#[cfg(unix)]
#[test]
fn a_linked_file_is_named_by_its_real_path() {
    let folder = Folder::with(&[("shared/real.ts", STALE), ("app/tsconfig.json", "{}")]);
    std::os::unix::fs::symlink("../shared/real.ts", folder.path("app/link.ts")).unwrap();
    let result = sarif_results(&folder, "lint app").remove(0);
    assert_eq!(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "shared/real.ts");
    assert!(!result.to_string().contains("link.ts"));
}

#[test]
fn gitlab_gets_its_fields_with_paths_from_the_repositorys_root() {
    let folder = Folder::with(&[(".git/HEAD", ""), ("packages/app/a.ts", EQUAL_ERRORS), ("packages/app/b.ts", STALE)]);
    let report = |arguments| -> Vec<Value> {
        let run = Run::of(folder.command(arguments).current_dir(folder.path("packages/app")));
        serde_json::from_str(&run.stdout).unwrap()
    };
    let entries = report("check --format gitlab . gone.ts");
    assert!(entries.iter().all(|it| keys(it) == ["check_name", "description", "fingerprint", "location", "severity"]));
    assert_eq!(BTreeSet::from_iter(entries.iter().map(|it| it["fingerprint"].as_str().unwrap())).len(), 4);
    let brief = |it: &Value| {
        json!([it["check_name"], it["severity"], it["location"]["path"], it["location"]["lines"]["begin"]])
    };
    let expected = [
        json!(["TS18048", "major", "packages/app/a.ts", 1]),
        json!(["TS18048", "major", "packages/app/a.ts", 1]),
        json!(["stale-narrowing", "minor", "packages/app/b.ts", 5]),
        json!(["strait", "blocker", "packages/app/gone.ts", 1]),
    ];
    assert_eq!(Vec::from_iter(entries.iter().map(brief)), expected);
    assert_eq!(report("lint --format gitlab a.ts"), Vec::<serde_json::Value>::new());
}
