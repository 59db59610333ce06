//! What `strait lint` finds in the bundled sample, and around the limits of the value analysis.

use crate::folder::{Folder, Run};

fn findings_in(text: &str) -> Vec<String> {
    Folder::with(&[("a.js", text)]).run("lint --format json").findings()
}

#[test]
fn the_sample_has_the_crash_that_the_readme_shows() {
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples/shop");
    let run = Run::of(Folder::with(&[]).command("lint --format json").current_dir(sample));
    assert_eq!(
        run.findings(),
        ["src/checkout.ts:24:28 warning stale-narrowing", "src/report.js:13:10 warning null-dereference"]
    );
}

#[test]
fn a_longer_callee_is_followed_through_fewer_calls() {
    let is_found = |statements, call| {
        let text = format!(
            "const name = (user) => user.name;
const label = (user) => name(user);
const cell = (user) => label(user);
function render(log, user) {{ {call}(user); {} }}
export const page = (log) => render(log, null);",
            "log.push(1);\n".repeat(statements)
        );
        !findings_in(&text).is_empty()
    };
    let reach = |statements| ["name", "label", "cell"].map(|call| is_found(statements, call));
    assert_eq!(reach(1), [true, true, true]);
    assert_eq!(reach(50), [true, true, false]);
    assert_eq!(reach(200), [true, false, false]);
}

#[test]
fn the_budget_of_a_long_function_lasts_to_its_end() {
    let branches: String = (0..3000).map(|it| format!("if (log.a{it} && log.b{it}) log.push(1);\n")).collect();
    let text = format!("export function f(log) {{\n{branches}const user = null;\nreturn user.name;\n}}");
    assert_eq!(findings_in(&text), ["a.js:3003:8 warning null-dereference"]);
}

const LIBRARY: &str = "node_modules/@types/library/index.d.ts";
const DECLARATIONS: &str = "declare const given: string; declare module '*.css' {}";

/// A project of one file and a library of globals, with a lint's findings and whether it has read the library.
fn lint_with_library(files: &[(&str, &str)], flags: &str) -> (Vec<String>, bool) {
    let folder = Folder::with(&[(LIBRARY, DECLARATIONS), ("package.json", "{}")]);
    folder.write("tsconfig.json", r#"{ "compilerOptions": { "types": ["library"], "allowJs": true } }"#);
    files.iter().for_each(|(name, text)| folder.write(name, text));
    let run = Run::of(folder.command(&format!("lint --format json{flags}")).env("STRAIT_LOG", "strait_project=debug"));
    assert!(!run.stderr.contains("cannot find"), "{}", run.stderr);
    (run.findings(), run.stderr.contains("index.d.ts"))
}

#[test]
fn crashes_in_typescript_are_found_without_reading_a_library() {
    let text = "import 'node:fs'; import 'path'; import 'library';\nconst user: any = null;\nuser.name;";
    assert_eq!(lint_with_library(&[("a.ts", text)], ""), (vec!["a.ts:3:1 warning null-dereference".to_owned()], false));
}

#[test]
fn a_rule_that_needs_types_has_the_libraries_wherever_it_is_turned_on() {
    let source = ("a.ts", "export const size = given!.length;");
    let found = (vec!["a.ts:1:21 warning unnecessary-assertion".to_owned()], true);
    let settings = r#"{ "overrides": [{ "files": ["a.ts"], "rules": { "unnecessary-assertion": "warn" } }] }"#;
    assert_eq!(lint_with_library(&[source], " --warn unnecessary-assertion"), found);
    assert_eq!(lint_with_library(&[source, ("strait.json", settings)], ""), found);
}

#[test]
fn libraries_are_read_for_the_globals_of_javascript_and_for_a_module_that_is_not_found() {
    let script = "export const size = () => given.length + slip.length;";
    assert_eq!(
        lint_with_library(&[("a.js", script)], ""),
        (vec!["a.js:1:42 warning invalid-operation".to_owned()], true)
    );
    let config = r#"{ "compilerOptions": { "types": ["library"], "allowJs": true }, "files": ["main.ts"] }"#;
    let imported = [("tsconfig.json", config), ("main.ts", "import './a.js';"), ("a.js", script)];
    assert_eq!(lint_with_library(&imported, ""), lint_with_library(&[("a.js", script)], ""));
    assert_eq!(lint_with_library(&[("a.ts", "import './absent.css';")], ""), (Vec::new(), true));
}
