//! Repositories with many configs, and with sources that no config lists.

use expect_test::expect;

use crate::folder::{Folder, MISTAKE};

const LENIENT: &str = r#"{ "compilerOptions": { "strict": false } }"#;

#[test]
fn a_file_is_reported_once_under_its_nearest_config_in_any_order() {
    let folder = Folder::with(&[
        ("tsconfig.json", "{}"),
        ("a.ts", MISTAKE),
        ("lenient/tsconfig.json", LENIENT),
        ("lenient/b.ts", MISTAKE),
        ("lenient/strict/tsconfig.json", r#"{ "files": ["c.ts"] }"#),
        ("lenient/strict/c.ts", &format!("{MISTAKE}import './d';")),
        ("lenient/strict/d.ts", MISTAKE),
    ]);
    for paths in [".", "a.ts lenient", "lenient/strict lenient/strict/d.ts . lenient/b.ts"] {
        let run = folder.run(&format!("check --format json {paths}"));
        assert_eq!(run.findings(), ["a.ts:1:40 error TS18048", "lenient/strict/c.ts:1:40 error TS18048"], "{paths}");
        assert!(run.stderr.starts_with("2 errors in 4 files"), "{}", run.stderr);
    }
}

#[test]
fn the_summary_counts_what_was_left_out() {
    let folder = Folder::with(&[
        ("tsconfig.json", r#"{ "files": ["src/main.ts"] }"#),
        ("src/main.ts", "import './used';"),
        ("src/used.ts", ""),
        ("src/App.gts", ""),
        ("src/Menu.gts", ""),
        ("src/Page.marko", ""),
        ("tools/unused.ts", ""),
        ("test/fixtures/tsconfig.json", "{ broken"),
    ]);
    expect![[r#"
        Reads of variables and properties:
                0    0.0%  resolved
        Undecided, and so no error: 0 verdicts.

        Source files left out:
                3  in src/

        No errors in 3 files; 1 file linted but not type-checked; 3 source files left out (2 .gts, 1 .marko).
        ! note: test/fixtures/tsconfig.json:1:3: invalid JSON: Expected string for object property
        status 0
    "#]]
    .assert_eq(&folder.run("check --stats").transcript());
}

#[test]
fn the_hint_to_install_needs_a_declared_dependency_that_is_missing() {
    let manifest =
        r#"{ "dependencies": { "@s/absent": "1", "present": "1" }, "devDependencies": { "@types/typed": "1" } }"#;
    let folder = Folder::with(&[("package.json", manifest), ("node_modules/present/index.d.ts", "")]);
    let cases = [("@s/absent/sub", true), ("typed", true), ("present/sub", false), ("@/alias", false), ("typo", false)];
    for (name, is_hinted) in cases {
        for text in [format!("import '{name}';"), format!("/// <reference types='{name}' />")] {
            folder.write("src/a.ts", &text);
            let stderr = folder.run("check").stderr;
            assert!(stderr.contains("cannot find"), "{stderr}");
            assert_eq!(stderr.contains("the dependencies installed?"), is_hinted, "{text}");
        }
    }
}
