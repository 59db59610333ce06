//! What `strait check` reports, and how it sums up.

use expect_test::expect;

use crate::folder::{Folder, MISTAKE, Run};

const WARNED: &str = "/** @param {number | null} n */\nexport const show = (n) => n.toFixed();\n";

#[test]
fn an_error_has_an_excerpt_with_its_notes() {
    let text = "export function f(a: string | null, b: typeof a) {\n  if (!a) return;\n  a = b;\n  a.length;\n}\n";
    expect![[r#"
        error[TS18047]: `a` may be null
         --> a.ts:4:3
          |
        2 |   if (!a) return;
          |        - checked here
        3 |   a = b;
          |   ----- but the write here undid it
        4 |   a.length;
          |   ^

        1 error in 1 file; 100.0% of 4 reads resolved.
        status 1
    "#]]
    .assert_eq(&Folder::with(&[("a.ts", text)]).run("check").transcript());
}

#[test]
fn a_clean_run_says_how_much_was_understood() {
    let text = "import { gone } from 'absent';\nexport const f = (a: string) => a.length + gone;\n";
    let folder = Folder::with(&[
        ("a.ts", text),
        ("b.js", "export {};"),
        ("package.json", r#"{ "dependencies": { "absent": "1" } }"#),
    ]);
    expect![[r#"
        Reads of variables and properties:
                2   66.6%  resolved
                1   33.3%  unresolved: an imported module was not found
        Undecided, and so no error: 0 verdicts.

        No errors in 2 files; 66.6% of 3 reads resolved; 1 file linted but not type-checked; much is unknown, since the dependencies of 1 file are not installed.
        ! warning: cannot find 1 module; the imported values are not checked
        !   `absent`, in a.ts
        !   Are the dependencies installed? Run `npm install`, or its equivalent.
        status 0
    "#]]
    .assert_eq(&folder.run("check --stats").transcript());
}

#[test]
fn paths_choose_what_is_reported() {
    let folder = Folder::with(&[("tsconfig.json", "{}"), ("a.ts", MISTAKE), ("src/b.ts", MISTAKE)]);
    let (a, b) = ("a.ts:1:40 error TS18048", "src/b.ts:1:40 error TS18048");
    assert_eq!(folder.run("check --format json").findings(), [a, b]);
    assert_eq!(folder.run("check --format json tsconfig.json a.ts").findings(), [a, b]);
    assert_eq!(folder.run("check --format json src").findings(), [b]);
    let from_below = Run::of(folder.command("check --format json ../a.ts").current_dir(folder.path("src")));
    assert_eq!(from_below.findings(), [format!("../{a}")]);
}

#[test]
fn a_warning_fails_the_check_only_if_denied() {
    let folder = Folder::with(&[("a.js", WARNED)]);
    let outcome = |flags: &str| {
        let run = folder.run(&format!("check --format json{flags}"));
        (run.status, run.findings().concat())
    };
    assert_eq!(outcome(""), (0, "a.js:2:30 warning unsafe-formatting-methods".to_owned()));
    assert_eq!(
        outcome(" --deny unsafe-formatting-methods"),
        (1, "a.js:2:30 error unsafe-formatting-methods".to_owned())
    );
    assert_eq!(outcome(" --allow type-mismatch-operation,unsafe-formatting-methods"), (0, String::new()));
}

#[test]
fn an_unknown_rule_is_an_error_that_suggests_the_nearest() {
    let config = r#"{ "strait": { "rules": { "unnecessary-conditions": "warn" } } }"#;
    let folder = Folder::with(&[("tsconfig.json", config), ("a.ts", "")]);
    let (by_flag, by_config) = (folder.run("check --deny unsafe-array"), folder.run("check"));
    assert!(by_flag.status == 2 && by_flag.stderr.contains("did you mean `unsafe-array-operations`?"));
    expect![[r#"
        0 errors in 1 file; incomplete, because of 1 problem above.
        ! error: tsconfig.json: there is no rule `unnecessary-conditions`; did you mean `unnecessary-condition`?
        status 1
    "#]]
    .assert_eq(&by_config.transcript());
}

#[test]
fn colour_follows_the_flag_and_the_environment() {
    let folder = Folder::with(&[("a.ts", MISTAKE)]);
    let is_coloured = |arguments, variables: &[&str]| {
        Run::of(folder.command(arguments).envs(variables.iter().map(|name| (name, "1")))).stdout.contains('\x1b')
    };
    assert!(!is_coloured("check", &[]));
    assert!(is_coloured("check --color always", &[]));
    assert!(is_coloured("check", &["CLICOLOR_FORCE"]));
    assert!(!is_coloured("check", &["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn the_log_shows_spans_of_queries() {
    let folder = Folder::with(&[("a.ts", MISTAKE)]);
    let with_log = |filter| Run::of(folder.command("check").env("STRAIT_LOG", filter));
    assert!(with_log("debug").stderr.contains("check_body{name=size}"));
    assert!(!with_log("info").stderr.contains("check_body"));
    let wrong = with_log("strait=loud");
    assert!(wrong.status == 2 && wrong.stderr.starts_with("error: STRAIT_LOG: "), "{}", wrong.stderr);
}

#[test]
fn the_version_and_the_threads_are_options() {
    let folder = Folder::with(&[("a.ts", MISTAKE), ("b.ts", MISTAKE)]);
    assert_eq!(folder.run("--version").stdout, format!("strait {}\n", env!("CARGO_PKG_VERSION")));
    assert_eq!(folder.run("check --threads 1").transcript(), folder.run("check --threads 8").transcript());
    assert_eq!(folder.run("check --threads 0").status, 2);
}

#[test]
fn lint_leaves_type_errors_out() {
    let script = "/** @param {number | null} n */\nexport const f = (n) => n.toFixed();\n";
    let folder = Folder::with(&[("a.ts", MISTAKE), ("b.js", script), ("c.ts", "let = ;\n")]);
    let (linted, checked) = (folder.run("lint --format json").findings(), folder.run("check --format json").findings());
    assert_eq!(linted, ["b.js:2:27 warning unsafe-formatting-methods", "c.ts:1:7 error TS1109"]);
    assert_eq!(checked[0], "a.ts:1:40 error TS18048");
    assert_eq!(checked[1..], linted);
    assert_eq!(folder.run("lint a.ts").transcript(), "No errors in 1 file.\nstatus 0\n");
}
