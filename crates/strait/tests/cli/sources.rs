//! Every source is linted, whatever the configs list and whatever is installed.

use expect_test::expect;

use crate::folder::{Folder, MISTAKE};

/// A crash in any dialect.
pub const CRASH: &str = "function peek() { return late.length; } peek(); const late = [1]; export {};\n";
const STATE: &str = "export const state = { /** @type {{ id: number } | null} */ user: null };";
const LEAVE: &str = "export function leave() { state.user = null; }";
const GREET: &str =
    "export async function greet() {\n  if (!state.user) return;\n  await 0;\n  return state.user.id;\n}";

fn crashing(folder: &Folder, arguments: &str) -> (Vec<String>, i32) {
    let run = folder.run(&format!("{arguments} --format json"));
    (run.rows().iter().map(|row| row["file"].as_str().unwrap().to_owned()).collect(), run.status)
}

#[test]
fn lint_goes_on_without_what_is_not_installed_or_generated() {
    let cases = [
        (r#"{ "extends": "@tsconfig/node22/tsconfig.json" }"#, "install `@tsconfig/node22`", 2),
        (r#"{ "extends": ["./node_modules/gts/base.json"] }"#, "install `gts`", 2),
        (r#"{ "extends": "./.nuxt/tsconfig.json" }"#, "run the step that generates it", 2),
        (
            r#"{ "files": [], "references": [{ "path": "./.nuxt/tsconfig.app.json" }] }"#,
            "tsconfig.app.json: cannot find",
            2,
        ),
        (r#"{ "references": [{ "path": "../absent" }] }"#, "absent/tsconfig.json: cannot find", 1),
        (r#"{ "files": ["env.d.ts", "src/a.ts"] }"#, "env.d.ts: cannot find", 1),
        (r#"{ "compilerOptions": { "types": ["jest"] } }"#, "declarations `jest`", 1),
        (r#"{ "files": [] }"#, "in 1 file", 2),
    ];
    for (config, note, status_of_check) in cases {
        let folder = Folder::with(&[("tsconfig.json", config), ("src/a.ts", CRASH)]);
        for path in [".", "src", "src/a.ts", "tsconfig.json"] {
            assert_eq!(crashing(&folder, &format!("lint {path}")), (vec!["src/a.ts".into()], 0), "{config} {path}");
        }
        let stderr = folder.run("lint --format json").stderr;
        assert!(stderr.contains(note) && !stderr.contains("error:"), "{stderr}");
        assert_eq!(crashing(&folder, "check"), (vec!["src/a.ts".into()], status_of_check), "{config}");
    }
}

#[test]
fn a_broken_config_or_a_missing_path_still_fails_lint() {
    let folder =
        Folder::with(&[("broken/tsconfig.json", "{ broken"), ("broken/a.ts", CRASH), ("empty/tsconfig.json", "{}")]);
    for path in ["broken", "broken/a.ts", "absent.ts", "empty"] {
        assert_eq!(crashing(&folder, &format!("lint {path}")), (Vec::new(), 2), "{path}");
    }
}

#[test]
fn what_a_config_leaves_out_is_linted_and_gets_no_errors() {
    let folder = Folder::with(&[
        ("tsconfig.json", r#"{ "include": ["src"], "compilerOptions": { "outDir": "lib" } }"#),
        (".gitignore", "/ignored"),
        ("src/a.ts", MISTAKE),
        ("src/plain.js", CRASH),
        ("tools/b.ts", &format!("{CRASH}{MISTAKE}")),
        (".storybook/main.js", CRASH),
        ("test/broken.ts", "let = = ;\n)"),
        ("test/video.ts", "G\0\0\0\0\u{1}"),
        ("ignored/c.ts", CRASH),
        ("lib/a.js", CRASH),
        (".yarn/plugin.cjs", CRASH),
        ("node_modules/d/index.js", CRASH),
    ]);
    let warnings = folder.run("lint --format json");
    expect![[r#"
        [
            ".storybook/main.js:1:26 warning early-use",
            "src/plain.js:1:26 warning early-use",
            "test/broken.ts:1:7 warning TS1109",
            "tools/b.ts:1:26 warning early-use",
        ]
    "#]]
    .assert_debug_eq(&warnings.findings());
    assert!(warnings.status == 0 && warnings.stderr.contains("note: test/video.ts"), "{}", warnings.stderr);
    let (errors, others): (Vec<_>, Vec<_>) =
        folder.run("check --format json").findings().into_iter().partition(|it| it.contains(" error "));
    assert_eq!((errors, others), (vec!["src/a.ts:1:40 error TS18048".to_owned()], warnings.findings()));
    assert!(folder.run("check --format json tools/b.ts").findings().contains(&"tools/b.ts:2:40 error TS18048".into()));
}

#[test]
fn a_file_named_alone_gets_what_a_whole_run_gives_it() {
    let aliased = r##"{ "files": ["main.ts"], "compilerOptions": { "paths": { "#/*": ["./src/*"] } } }"##;
    let setups = [
        ("package.json", "{}", "./state.js"),
        (".git/HEAD", "", "./state"),
        ("package.json", "{}", "@/state"),
        ("tsconfig.json", aliased, "#/state"),
        ("jsconfig.json", r#"{ "extends": "absent", "compilerOptions": { "baseUrl": "src" } }"#, "state"),
    ];
    for (marker, text, specifier) in setups {
        let importing = |code| format!("import {{ state }} from '{specifier}';\n{code}");
        let folder = Folder::with(&[
            (marker, text),
            ("main.ts", ""),
            ("src/state.js", STATE),
            ("src/greet.js", &importing(GREET)),
            ("src/leave.js", &importing(LEAVE)),
            ("src/other.js", CRASH),
        ]);
        let (whole, alone) = (folder.run("lint --format json"), folder.run("lint --format json src/greet.js"));
        assert_eq!(alone.findings(), ["src/greet.js:5:10 warning stale-narrowing"], "{specifier}");
        assert_eq!((whole.rows().len(), &whole.rows()[0]), (2, &alone.rows()[0]), "{specifier}");
    }
}

#[test]
fn related_findings_are_those_with_a_note_in_a_named_file() {
    let importing = |code| format!("import {{ state }} from './state.js';\n{code}");
    let folder = Folder::with(&[
        ("app/package.json", "{}"),
        ("app/state.js", STATE),
        ("app/greet.js", &format!("{}\n{CRASH}", importing(GREET))),
        ("app/leave.js", &importing(LEAVE)),
        ("app/other.js", CRASH),
        ("broken/tsconfig.json", "{ broken"),
    ]);
    assert_eq!(crashing(&folder, "lint app/leave.js"), (Vec::new(), 0));
    assert_eq!(crashing(&folder, "lint --related app/leave.js"), (vec!["app/greet.js".into()], 0));
    assert_eq!(crashing(&folder, "lint --related app/other.js"), (vec!["app/other.js".into()], 0));
    assert_eq!(crashing(&folder, "lint --related absent.js").1, 2);
}

#[test]
fn a_package_with_nothing_installed_resolves_its_own_requires() {
    let folder = Folder::with(&[
        ("package.json", r#"{ "dependencies": { "express": "4" } }"#),
        (
            "index.js",
            "require('express'); require('./lib'); require('./lib/a'); require('./data.json'); require('./b.cjs');",
        ),
        ("lib/index.js", "module.exports = require('..');"),
        ("lib/a.js", "exports.a = 1;"),
        ("b.cjs", ""),
        ("data.json", "{}"),
    ]);
    expect![[r#"
        No errors in 4 files; much is unknown, since the dependencies of 1 file are not installed.
        ! warning: cannot find 1 module; the imported values are not checked
        !   `express`, in index.js
        !   Are the dependencies installed? Run `npm install`, or its equivalent.
        status 0
    "#]]
    .assert_eq(&folder.run("lint").transcript());
}

#[test]
fn a_hook_may_name_files_that_are_no_sources() {
    let folder = Folder::with(&[
        ("package.json", r#"{ "files": ["a.js"] }"#),
        ("README.md", ""),
        ("data.json", "[]"),
        ("build.json", r#"{ "files": ["b.ts"] }"#),
        ("a.js", CRASH),
        ("b.ts", CRASH),
    ]);
    assert_eq!(crashing(&folder, "lint README.md package.json data.json"), (Vec::new(), 0));
    assert_eq!(crashing(&folder, "lint README.md a.js"), (vec!["a.js".into()], 0));
    assert_eq!(crashing(&folder, "lint build.json"), (vec!["b.ts".into()], 0));
}

#[test]
fn generated_files_are_counted_and_linted_only_by_name() {
    let banner = format!("// @generated\n{CRASH}{MISTAKE}");
    let folder = Folder::with(&[
        ("tsconfig.json", r#"{ "include": ["src"] }"#),
        ("src/api.ts", &banner),
        ("vendor/lib.min.js", CRASH),
        ("vendor/out.js", &format!("{CRASH}//# sourceMappingURL=out.js.map")),
    ]);
    expect![[r#"
        No errors in 1 file; 3 generated files not linted.
        status 0
    "#]]
    .assert_eq(&folder.run("lint").transcript());
    assert_eq!(folder.run("check --format json").findings(), ["src/api.ts:3:40 error TS18048"]);
    let named = ["src/api.ts", "vendor/lib.min.js", "vendor/out.js"];
    assert_eq!(crashing(&folder, &format!("lint {}", named.join(" "))).0, named);
}

#[cfg(unix)]
#[test]
fn a_loop_of_links_and_an_ignored_folder_that_cannot_be_read_are_notes() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[("tsconfig.json", "{}"), (".gitignore", "data/"), ("a.ts", ""), ("data/db/x", "")]);
    symlink(".", folder.path("again")).unwrap();
    let set_mode = |mode| std::fs::set_permissions(folder.path("data/db"), PermissionsExt::from_mode(mode)).unwrap();
    set_mode(0o000);
    // The superuser reads it anyway.
    let is_closed = std::fs::read_dir(folder.path("data/db")).is_err();
    let runs = ["lint", "check"].map(|command| folder.run(command));
    set_mode(0o700);
    for run in runs {
        assert!(run.status == 0 && run.stderr.contains("note: again: this symbolic link"), "{}", run.stderr);
        assert_eq!(run.stderr.contains("note: data/db: cannot be read"), is_closed, "{}", run.stderr);
    }
}
