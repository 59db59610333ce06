//! `strait.json`, as the command obeys it.

use expect_test::expect;
use serde_json::json;

use crate::folder::{Folder, MISTAKE, STALE};

const UNPROVED: &str = "export const first = (rows: string[]) => rows[0].length;\n";

/// `file severity` for each finding of a lint.
fn levels(folder: &Folder, arguments: &str) -> Vec<String> {
    let rows = folder.run(format!("lint --format json {arguments}").trim_end()).rows();
    rows.iter().map(|row| format!("{} {}", row["file"].as_str().unwrap(), row["severity"].as_str().unwrap())).collect()
}

#[test]
fn the_order_is_flags_overrides_rules_the_section_and_defaults() {
    let section = r#"{ "strait": { "rules": { "stale-narrowing": "off" } } }"#;
    let folder = Folder::with(&[("tsconfig.json", section), ("a.ts", STALE), ("s/b.ts", STALE), ("s/c.ts", STALE)]);
    folder.write("strait.json", "// nothing yet\n{}");
    assert_eq!(levels(&folder, ""), [""; 0]);
    let overrides = [("s/**", "off"), ("s/{b,x}.ts", "warn")]
        .map(|(glob, level)| json!({ "files": [glob], "rules": { "recommended": level } }));
    folder.write("strait.json", json!({ "rules": { "stale-narrowing": "error" }, "overrides": overrides }).to_string());
    assert_eq!(levels(&folder, ""), ["a.ts error", "s/b.ts warning"]);
    assert_eq!(levels(&folder, "--warn stale-narrowing"), ["a.ts warning", "s/b.ts warning", "s/c.ts warning"]);
}

#[test]
fn a_level_is_only_a_level_unless_a_reach_is_given() {
    let folder = Folder::with(&[("a.ts", UNPROVED)]);
    let with = |level: &str, flags| {
        folder.write("strait.json", format!(r#"{{ "rules": {{ "unsafe-array-operations": {level} }} }}"#));
        levels(&folder, flags)
    };
    assert_eq!(with(r#""error""#, ""), [""; 0]);
    assert_eq!(with(r#""error""#, "--deny recommended"), [""; 0]);
    assert_eq!(with(r#""error""#, "--warn unsafe-array-operations"), ["a.ts warning"]);
    assert_eq!(with(r#"["warn", { "reach": "full" }]"#, "--deny recommended"), ["a.ts error"]);
    folder.write("tsconfig.json", r#"{ "strait": { "rules": { "unsafe-array-operations": "warn" } } }"#);
    assert_eq!(with(r#""error""#, ""), ["a.ts error"]);
    assert_eq!(with(r#"["error", { "reach": "default" }]"#, ""), [""; 0]);
}

#[test]
fn the_nearest_applies_and_globs_are_relative_to_their_file() {
    let folder = Folder::with(&[
        ("strait.json", r#"{ "rules": { "recommended": "error" }, "ignore": ["*/old.ts"] }"#),
        ("alone/strait.json", "{}"),
        ("heir/strait.json", r#"{ "extends": ["../strait.json", "@acme/lint/base.json"], "ignore": ["./own.ts"] }"#),
        ("node_modules/@acme/lint/base.json", r#"{ "ignore": ["out/"] }"#),
    ]);
    for name in ["own.ts", "alone/old.ts", "heir/old.ts", "heir/own.ts", "heir/out/a.ts", "heir/new.ts"] {
        folder.write(name, STALE);
    }
    assert_eq!(levels(&folder, ""), ["alone/old.ts warning", "heir/new.ts error", "own.ts error"]);
    assert_eq!(levels(&folder, "heir/new.ts heir/old.ts"), ["heir/new.ts error"]);
}

#[test]
fn an_ignored_file_bears_on_others_and_is_not_reported_on() {
    let clear = format!("export function clear(box: {{ text?: string }}) {{ box.text = undefined; }}\n{MISTAKE}");
    let user = "import { clear } from './made/clear';\n\
        export function size(box: { text?: string }) { if (!box.text) return; clear(box); return box.text.length; }";
    let config = r#"{ "ignore": ["made/**", "!made/kept.ts"] }"#;
    let folder =
        Folder::with(&[("strait.json", config), ("made/clear.ts", &clear), ("made/kept.ts", STALE), ("a.ts", user)]);
    assert_eq!(levels(&folder, ""), ["a.ts warning", "made/kept.ts warning"]);
    let named = folder.run("check --format json made/clear.ts");
    assert_eq!((named.status, named.stdout.as_str()), (0, ""));
}

#[test]
fn configs_among_ignored_files_cannot_fail_a_run() {
    let folder = Folder::with(&[
        ("a.ts", "export {};"),
        ("vendor/broken/tsconfig.json", "{ nonsense"),
        ("vendor/broken/strait.json", "{ nonsense"),
        ("vendor/broken/a.ts", STALE),
        ("vendor/own/strait.json", r#"{ "rules": { "recommended": "error" } }"#),
        ("vendor/own/tsconfig.json", r#"{ "strait": { "rules": { "nonsense": "off" } } }"#),
        ("vendor/own/a.ts", STALE),
        ("vendor/own/binary.ts", "\0\0\0\x01"),
        ("demo/tsconfig.json", r#"{ "compilerOptions": { "target": "nonsense" } }"#),
        ("demo/a.ts", STALE),
    ]);
    assert_ne!(folder.run("lint").status, 0);
    folder.write("strait.json", r#"{ "ignore": ["vendor/**", "demo/**/*.ts"] }"#);
    for arguments in ["lint", "check", "lint vendor"] {
        let run = folder.run(arguments);
        assert!(run.status == 0 && !run.transcript().contains("error:"), "{arguments}: {}", run.transcript());
    }
}

#[test]
fn its_profile_comes_before_the_sections() {
    let section = r#"{ "strait": { "profile": "default" } }"#;
    let folder = Folder::with(&[("tsconfig.json", section), ("a.ts", STALE), ("strait.json", r#"{"profile":"deep"}"#)]);
    assert_eq!(folder.run("check --format json").rows()[0]["code"], "TS18048");
}

#[test]
fn a_mistake_is_an_error_with_its_line_and_the_nearest_name() {
    let config = r#"{
  "overides":
    [],
  "rules": { "early-uses": "off", "early-use": "warning", "suspicious": ["warn", { "reach": "full" }] },
  "overrides": [{ "files": ["none/**"], "rules": { "recomended": "off" } }, { "file": [] }, 3],
  "ignore": ["a{"],
  "baseline": true
}"#;
    let folder = Folder::with(&[("strait.json", config), ("a.ts", "")]);
    expect![[r#"
        0 errors in 1 file; incomplete, because of 9 problems above.
        ! error: strait.json:2:3: there is no key `overides`; did you mean `overrides`?
        ! error: strait.json:7:15: `baseline` must be a path, or null
        ! error: strait.json:6:14: `ignore` must be a list of valid globs: unclosed alternate group; missing '}' (maybe escape '{' with '[{]'?)
        ! error: strait.json:4:48: `early-use` must be "off" or "warn" or "error"
        ! error: strait.json:5:79: there is no key `file`; did you mean `files`?
        ! error: strait.json:5:93: `overrides` must be a list of objects with `files` and `rules`
        ! error: strait.json:4:14: there is no rule `early-uses`; did you mean `early-use`?
        ! error: strait.json:4:59: `suspicious` is a group, which has no reach: name the rule to widen
        ! error: strait.json:5:52: there is no rule `recomended`; did you mean `recommended`?
        status 1
    "#]].assert_eq(&folder.run("lint").transcript());
    let broken = ["{ \"rules\": ", "[]", r#"{ "extends": "./strait.json" }"#, r#"{ "extends": "gone" }"#];
    for text in broken.into_iter().chain([&*"[".repeat(100_000)]) {
        folder.write("strait.json", text);
        let run = folder.run("lint");
        assert!(run.status == 2 && run.stderr.starts_with("error: strait.json:1:"), "{}", run.transcript());
    }
}

#[test]
fn rules_says_where_each_level_of_a_file_came_from() {
    let config = r#"{
  "rules": { "recommended": "error", "unsafe-array-operations": ["warn", { "reach": "full" }] },
  "overrides": [{ "files": "scripts", "rules": { "early-use": "off" } }]
}"#;
    let section = r#"{ "strait": { "rules": { "incomplete-switch": "warn" } } }"#;
    let folder =
        Folder::with(&[("strait.json", config), ("tsconfig.json", section), ("scripts/a.ts", ""), ("b.ts", "")]);
    let lines = |arguments, starts: &[&str]| {
        let text = folder.run(arguments).stdout;
        let chosen = text.lines().filter(|line| starts.iter().any(|start| line.starts_with(start)));
        String::from_iter(chosen.map(|line| Vec::from_iter(line.split_whitespace()).join(" ") + "\n"))
    };
    expect![[r#"
        For scripts/a.ts:
        stale-narrowing error strait.json:2, as one of `recommended`
        early-use off strait.json:3, in an override
        unsafe-array-operations warn strait.json:2, with its full reach
        incomplete-switch warn tsconfig.json, with its full reach
        unused-ignore off default
    "#]]
    .assert_eq(&lines("rules scripts/a.ts", &["For", "stale", "early", "unsafe-array", "incomplete", "unused"]));
    expect![[r#"
        Under tsconfig.json and strait.json:
        Under tsconfig.json and strait.json and the override at strait.json:3:
    "#]]
    .assert_eq(&lines("rules", &["Under"]));
    let rows = folder.run("rules scripts/a.ts --format json").rows();
    let from = &rows.iter().find(|row| row["rule"] == "early-use").unwrap()["from"];
    assert_eq!(*from, json!({ "file": "strait.json", "line": 3, "group": null, "override": true }));
}
