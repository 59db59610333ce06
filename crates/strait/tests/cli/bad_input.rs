//! Files as people save them, and projects that are broken.

use expect_test::expect;

use crate::folder::{Folder, MISTAKE};

#[test]
fn encodings_and_line_ends_give_the_same_findings() {
    let source = format!("#!/usr/bin/env node\n// café\n{}", MISTAKE.replace("size", "größe"));
    let config = "// café\n{ \"compilerOptions\": { \"target\": \"ES2022\", \"lib\": [\"ESNext\"], }, }";
    let forms: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.chars().map(|latin| latin as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for form in forms {
        let folder = Folder::with(&[]);
        folder.write("my café/a.ts", form(&source));
        folder.write("tsconfig.json", form(config));
        let run = folder.run("check --format json");
        assert_eq!(run.findings(), ["my café/a.ts:3:41 error TS18048"]);
        assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
    }
}

#[test]
fn an_extension_in_upper_case_is_named_or_counted() {
    let folder = Folder::with(&[("a.ts", ""), ("B.TS", MISTAKE), ("tsconfig.JSON", "{}")]);
    assert_eq!(folder.run("check").stdout, "No errors in 1 file; 1 source file left out (1 .TS).\n");
    for name in ["B.TS", "tsconfig.JSON"] {
        let run = folder.run(&format!("check {name}"));
        assert_eq!((run.status, run.stderr), (2, format!("error: {name}: the extension must be in lower case\n")));
    }
}

#[test]
fn a_project_that_cannot_be_checked_is_never_clean() {
    let folder = Folder::with(&[
        ("broken/tsconfig.json", "{\n  \"include\": [\"src\" \"lib\"\n}"),
        ("circular/tsconfig.json", r#"{ "extends": "./base.json" }"#),
        ("circular/base.json", r#"{ "extends": "./tsconfig.json" }"#),
        ("empty/tsconfig.json", "{}"),
        ("prose/notes.txt", ""),
    ]);
    let paths = ["gone", "broken", "circular", "empty", "prose", "prose/notes.txt"];
    let transcript = paths.map(|path| folder.run(&format!("check {path}")).transcript()).concat();
    expect![[r#"
        Nothing was checked.
        ! error: gone: no such file or directory
        status 2
        Nothing was checked.
        ! error: broken/tsconfig.json:2:20: invalid JSON: Expected comma
        status 2
        Nothing was checked.
        ! error: circular/base.json:1:14: `extends` is circular: circular/tsconfig.json -> circular/base.json -> circular/tsconfig.json
        status 2
        Nothing was checked.
        ! error: empty/tsconfig.json: no input files were found
        status 2
        Nothing was checked.
        ! error: prose: no input files were found
        status 2
        Nothing was checked.
        ! error: prose/notes.txt: not a TypeScript or JavaScript file
        status 2
    "#]].assert_eq(&transcript.replace(folder.path("").to_str().unwrap(), ""));
}

#[test]
fn the_other_files_are_checked_beside_one_that_cannot_be() {
    let folder = Folder::with(&[("a.ts", MISTAKE), ("deep.ts", &"[".repeat(100_000))]);
    folder.write("video.ts", [0x47, 0x40, 0x00, 0x10, 0x00, 0x00, 0xb0, 0x0d, 0x00, 0x01, 0xc1, 0x00, 0x00].repeat(99));
    expect![[r#"
        {"file":"a.ts","line":1,"column":40,"endLine":1,"endColumn":44,"severity":"error","code":"TS18048","message":"`name` may be undefined"}
        {"file":"deep.ts","line":1,"column":10000,"endLine":1,"endColumn":10001,"severity":"error","code":"limit","message":"the code is nested more than 10000 levels deep"}
        ! error: video.ts: this is a binary file, not UTF-8 or UTF-16 text
        ! 2 errors in 2 files; 100.0% of 2 reads resolved; incomplete, because of 1 problem above.
        status 1
    "#]].assert_eq(&folder.run("check --format json").transcript());
}

#[cfg(unix)]
#[test]
fn a_loop_of_links_is_named() {
    let folder = Folder::with(&[("src/a.ts", "export {};")]);
    std::os::unix::fs::symlink("loop.ts", folder.path("src/loop.ts")).unwrap();
    std::os::unix::fs::symlink("..", folder.path("src/up")).unwrap();
    expect![[r#"
        No errors in 1 file.
        ! note: src/loop.ts: this symbolic link forms a loop
        ! note: src/up: this symbolic link forms a loop
        status 0
    "#]]
    .assert_eq(&folder.run("check").transcript());
}
