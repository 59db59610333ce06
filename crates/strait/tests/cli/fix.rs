//! `--fix` and `strait rules`.

use crate::folder::Folder;

const FIX: &str = "lint --warn unnecessary-assertion --fix";
const BEFORE: &str =
    "// größe 😀\r\nexport const f = (a: string, b?: string) => (a! as string).length + b!.length + a!.length;\r\n";
const AFTER: &str = "// größe 😀\r\nexport const f = (a: string, b?: string) => (a).length + b!.length + a.length;\r\n";

#[test]
fn fixes_are_applied_and_told() {
    let folder = Folder::with(&[("a.ts", BEFORE), ("b.ts", "export const b = 1;\n")]);
    assert_eq!(folder.run(FIX).transcript(), "No errors in 2 files.\n! Fixed 3 findings in a.ts.\nstatus 0\n");
    assert_eq!(std::fs::read_to_string(folder.path("a.ts")).unwrap(), AFTER);
    assert_eq!(folder.run(FIX).stderr, "Nothing was fixed.\n");
}

#[test]
fn a_file_keeps_its_encoding() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| [b"// caf\xe9 \x80\n", text.as_bytes()].concat(),
    ];
    for encode in encodings {
        let folder = Folder::with(&[]);
        folder.write("a.ts", encode(BEFORE));
        folder.run(FIX);
        assert_eq!(std::fs::read(folder.path("a.ts")).unwrap(), encode(AFTER));
    }
}

#[test]
fn what_could_change_a_run_is_left() {
    let script = "/** @param {number | null} n */\nexport const f = (n) => n.toFixed();\n";
    let (chain, broken) = ("export const f = (a: string) => a?.length;\n", format!("{BEFORE}let = ;"));
    let joined =
        "export function f(a: string) {\n  const b = a as string\n  ;[b].join()\n  const c = a as string\n  (c)\n}\n";
    let files = [("a.js", script), ("b.ts", chain), ("c.ts", &broken), ("d.ts", joined)];
    let folder = Folder::with(&files);
    folder.run(&format!("{FIX} --warn unnecessary-condition"));
    for (name, text) in files {
        assert_eq!(std::fs::read_to_string(folder.path(name)).unwrap(), text.replace("b = a as string", "b = a"));
    }
}

#[cfg(unix)]
#[test]
fn permissions_and_links_stay() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("real/a.txt", BEFORE), ("locked.ts", BEFORE)]);
    let set_mode = |name, mode| std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(mode)).unwrap();
    set_mode("real/a.txt", 0o750);
    set_mode("locked.ts", 0o444);
    symlink("real/a.txt", folder.path("a.ts")).unwrap();
    let run = folder.run(FIX);
    assert!(run.stderr.contains("locked.ts: not fixed: it is read-only") && run.status == 1, "{}", run.stderr);
    assert_eq!(std::fs::read_to_string(folder.path("locked.ts")).unwrap(), BEFORE);
    assert_eq!(std::fs::read_to_string(folder.path("real/a.txt")).unwrap(), AFTER);
    assert!(folder.path("a.ts").is_symlink());
    assert_eq!(std::fs::metadata(folder.path("a.ts")).unwrap().permissions().mode() & 0o777, 0o750);
}

#[cfg(unix)]
#[test]
fn a_file_under_two_names_is_fixed_once() {
    let folder = Folder::with(&[("a.ts", BEFORE)]);
    std::os::unix::fs::symlink("a.ts", folder.path("b.ts")).unwrap();
    let run = folder.run(FIX);
    assert_eq!((run.stderr.as_str(), run.status), ("Fixed 3 findings in a.ts.\n", 0));
    assert_eq!(std::fs::read_to_string(folder.path("b.ts")).unwrap(), AFTER);
}

#[cfg(unix)]
#[test]
fn what_cannot_be_replaced_faithfully_is_left_with_the_reason() {
    let folder = Folder::with(&[("a.ts", BEFORE), ("node_modules/other/index.ts", BEFORE)]);
    std::fs::hard_link(folder.path("a.ts"), folder.path("a.txt")).unwrap();
    std::os::unix::fs::symlink("node_modules/other/index.ts", folder.path("b.ts")).unwrap();
    let run = folder.run(FIX);
    for reason in ["a.ts: not fixed: it has other hard links", "b.ts: not fixed: it is a link into an installed"] {
        assert!(run.stderr.contains(reason), "{}", run.stderr);
    }
    assert!(run.status == 1 && run.stdout.contains("unnecessary-assertion"), "{}", run.stdout);
    assert_eq!(["a.ts", "b.ts"].map(|name| std::fs::read_to_string(folder.path(name)).unwrap()), [BEFORE; 2]);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 4);
}

#[cfg(target_os = "linux")]
#[test]
fn an_access_control_list_is_neither_lost_nor_gained() {
    const ACCESS: &str = "system.posix_acl_access";
    // The owner and one more user may read and write, and the group may not.
    let entries = [(1u16, 6u16, u32::MAX), (2, 6, 4242), (4, 0, u32::MAX), (16, 6, u32::MAX), (32, 0, u32::MAX)];
    let entry = |(tag, rights, id): (u16, u16, u32)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    };
    let list = [2u32.to_le_bytes().to_vec(), entries.map(entry).concat()].concat();
    let folder = Folder::with(&[("own/a.ts", BEFORE), ("inherits/b.ts", BEFORE)]);
    xattr::set(folder.path("own/a.ts"), ACCESS, &list).unwrap();
    xattr::set(folder.path("inherits"), "system.posix_acl_default", &list).unwrap();
    assert_eq!(folder.run(FIX).status, 0);
    let state =
        |name| (std::fs::read_to_string(folder.path(name)).unwrap(), xattr::get(folder.path(name), ACCESS).unwrap());
    assert_eq!([state("own/a.ts"), state("inherits/b.ts")], [(AFTER.to_owned(), Some(list)), (AFTER.to_owned(), None)]);
}

#[test]
fn rules_are_listed_with_their_levels() {
    let level = |folder: &Folder, rule: &str| {
        let rows = folder.run("rules --format json").rows();
        rows.iter().find(|row| row["rule"] == rule).map(|row| row["level"].as_str().unwrap().to_owned()).unwrap()
    };
    let empty = Folder::with(&[]);
    assert_eq!([level(&empty, "stale-narrowing"), level(&empty, "incomplete-switch")], ["warn", "off"]);
    assert_eq!((empty.run("rules").status, empty.run("rules missing").status), (0, 2));
    let config = r#"{ "strait": { "rules": { "incomplete-switch": "error" } } }"#;
    let folder = Folder::with(&[("tsconfig.json", config), ("a.ts", "")]);
    assert_eq!(level(&folder, "incomplete-switch"), "error");
    assert!(folder.run("rules").stdout.starts_with("Under tsconfig.json:\nstale-narrowing"));
}
