//! The baseline: what its entries survive, and what a run may do to it.

use expect_test::expect;

use crate::folder::{Folder, MISTAKE, Run, STALE};

const CONFIG: (&str, &str) = ("strait.json", r#"{ "rules": { "recommended": "error" }, "baseline": "known.json" }"#);

fn accepted(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(&[&[CONFIG], files].concat());
    let run = folder.run("check --update-baseline");
    assert_eq!(run.status, 0, "{}", run.transcript());
    folder
}

/// The file of each entry.
fn entries(folder: &Folder) -> Vec<String> {
    let baseline: serde_json::Value = serde_json::from_str(&folder.read("known.json")).unwrap();
    baseline["findings"].as_array().unwrap().iter().map(|it| it["file"].as_str().unwrap().to_owned()).collect()
}

fn holds(folder: &Folder) -> bool {
    let run = folder.run("check");
    run.status == 0 && !run.stderr.contains("stale")
}

fn of_version_1(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../../test_data/baseline/version-1/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

/// Users have committed such files. Never rewrite this one: a new format takes a new version, and a new folder.
#[test]
fn a_baseline_of_version_1_opens_and_holds_after_reformatting() {
    for source in ["shop.ts", "shop-reformatted.ts"].map(of_version_1) {
        let folder = Folder::with(&[CONFIG, ("known.json", &of_version_1("baseline.json")), ("src/shop.ts", &source)]);
        assert!(holds(&folder), "{}", folder.run("check").transcript());
        folder.write("src/shop.ts", format!("\u{feff}\n\n{}", source.replace('\n', "\r\n")));
        assert!(holds(&folder));
    }
}

#[test]
fn it_is_sorted_with_an_entry_to_a_line_and_paths_from_itself() {
    let twice = "export function f(a?: string) { return [a.length, 1]; }\nexport const g = (b?: 1) => b * 2 + b * 2;";
    let folder = Folder::with(&[("src/é \"b\".ts", MISTAKE), ("a.ts", twice)]);
    let run = folder.run("check --baseline ci/known.json --update-baseline");
    expect![[r#"
        No errors in 2 files; 100.0% of 6 reads resolved.
        ! ci/known.json: accepted 4 findings, and dropped 0.
        ! note: the baseline hides 4 findings
        status 0
        {
          "version": 1,
          "findings": [
            { "file": "../a.ts", "in": "f", "rule": "TS18048", "code": "a.length" },
            { "file": "../a.ts", "in": "g", "rule": "TS18048", "code": "b" },
            { "file": "../a.ts", "in": "g", "rule": "TS18048", "code": "b" },
            { "file": "../src/é \"b\".ts", "in": "size", "rule": "TS18048", "code": "name.length" }
          ]
        }
    "#]]
    .assert_eq(&(run.transcript() + &folder.read("ci/known.json")));
    let from_elsewhere =
        Run::of(folder.command("check .. --baseline ../ci/known.json").current_dir(folder.path("src")));
    assert_eq!(from_elsewhere.status, 0);
}

#[test]
fn a_name_with_accents_matches_however_a_machine_spells_them() {
    let (apart, joined) = ("cafe\u{301}.ts", "caf\u{e9}.ts");
    let folder = accepted(&[(apart, MISTAKE)]);
    assert_eq!(entries(&folder), [joined]);
    assert!(holds(&folder));
    std::fs::rename(folder.path(apart), folder.path(joined)).unwrap();
    assert!(holds(&folder));
    folder.write("known.json", folder.read("known.json").replace(joined, apart));
    assert!(holds(&folder));
}

#[test]
fn known_findings_are_hidden_before_they_are_counted() {
    let folder = accepted(&[("a.ts", STALE)]);
    assert_eq!(folder.run("lint --warn recommended --max-warnings 0").status, 0);
    assert_eq!(folder.run("lint --no-baseline").status, 1);
    folder.write("b.ts", STALE);
    assert_eq!(folder.run("lint --format json").findings(), ["b.ts:5:10 error stale-narrowing"]);
}

#[test]
fn one_more_equal_finding_fails_and_so_does_one_in_another_function() {
    let function = |name: &str, uses: usize| format!("export function {name}(a?: 1) {{ {} }}\n", "a * 2;".repeat(uses));
    let folder = accepted(&[("a.ts", &(function("f", 2) + &function("g", 0)))]);
    let new_findings = |text: String| {
        folder.write("a.ts", text);
        folder.run("check --format json").rows().len()
    };
    assert_eq!(new_findings(function("g", 0) + &function("f", 2)), 0);
    assert_eq!(new_findings(function("f", 3)), 1);
    assert_eq!(new_findings(function("f", 1) + &function("g", 1)), 1);
    assert_eq!(new_findings(function("renamed", 2)), 0);
    assert_eq!(new_findings(function("renamed", 3)), 1);
}

#[test]
fn a_stale_entry_is_a_note_and_pruning_accepts_nothing() {
    let folder = accepted(&["deleted.ts", "fixed.ts", "ignored.ts", "kept.ts"].map(|name| (name, STALE)));
    std::fs::remove_file(folder.path("deleted.ts")).unwrap();
    folder.write("fixed.ts", "");
    folder.write(CONFIG.0, CONFIG.1.replacen('{', r#"{ "ignore": ["ignored.ts"],"#, 1));
    let run = folder.run("lint");
    assert!(run.status == 0 && run.stderr.contains("note: known.json: 3 entries are stale"), "{}", run.transcript());
    folder.write("new.ts", STALE);
    assert_eq!(folder.run("lint --prune-baseline").status, 1);
    assert_eq!(entries(&folder), ["kept.ts"]);
}

#[test]
fn a_run_keeps_the_entries_that_it_could_not_have_found() {
    let folder = accepted(&[("a/a.ts", STALE), ("b/gone.ts", STALE), ("b/rule.ts", STALE), ("b/type.ts", MISTAKE)]);
    let before = entries(&folder);
    std::fs::remove_file(folder.path("b/gone.ts")).unwrap();
    folder.run("lint --update-baseline a");
    assert_eq!(entries(&folder), before);
    folder.write("a/a.ts", "export const = ;");
    folder.run("lint --prune-baseline a");
    folder.run("lint --update-baseline --allow stale-narrowing b");
    assert_eq!(entries(&folder), ["a/a.ts", "b/rule.ts", "b/type.ts"]);
    folder.write(CONFIG.0, CONFIG.1.replace("error", "off"));
    folder.run("lint --prune-baseline b");
    assert_eq!(entries(&folder), ["a/a.ts", "b/type.ts"]);
}

#[test]
fn packages_that_update_at_once_keep_each_others_entries() {
    let names = Vec::from_iter((0..6).map(|number| format!("p{number}/a.ts")));
    let folder = Folder::with(&[CONFIG]);
    names.iter().for_each(|name| folder.write(name, STALE));
    std::thread::scope(|scope| {
        for name in &names {
            let mut command = folder.command("lint --update-baseline");
            command.current_dir(folder.path(name).parent().unwrap());
            scope.spawn(move || assert_eq!(Run::of(&mut command).status, 0));
        }
    });
    assert_eq!(entries(&folder), names);
}

#[test]
fn it_hides_related_findings_too() {
    let (clear, user) = STALE.split_once('\n').unwrap();
    let folder = accepted(&[
        ("clear.ts", &format!("export {clear}")),
        ("a.ts", &format!("import {{ clear }} from './clear';\n{user}")),
    ]);
    assert_eq!(
        ["lint --related clear.ts", "lint --related clear.ts --no-baseline"].map(|it| folder.run(it).status),
        [0, 1]
    );
}

#[test]
fn each_package_may_have_its_own() {
    let folder = accepted(&[("a.ts", STALE), ("own/strait.json", CONFIG.1), ("own/b.ts", STALE)]);
    assert!(entries(&folder) == ["a.ts"] && folder.read("own/known.json").contains(r#""file": "b.ts""#));
    assert!(holds(&folder));
}

#[test]
fn it_is_not_written_after_an_incomplete_run() {
    let folder = accepted(&[("a.ts", STALE)]);
    folder.write("a.ts", "");
    folder.write("binary.ts", "\0\0\0\x01");
    for flag in ["--update-baseline", "--prune-baseline"] {
        let run = folder.run(&format!("lint {flag}"));
        assert!(run.status == 2 && run.stderr.contains("not written: the run was incomplete"), "{}", run.transcript());
        assert_eq!(entries(&folder), ["a.ts"]);
    }
}

#[test]
fn a_broken_or_later_one_is_an_error_and_is_left_as_it_is() {
    let folder = Folder::with(&[CONFIG, ("a.ts", STALE)]);
    let texts = [
        "",
        "[]",
        r#"{ "name": "some other file" }"#,
        r#"{ "version": 1, "findings": [{ "file": "a.ts" }] }"#,
        "{ \"version\": 1, \"findings\": [\n<<<<<<< HEAD\n",
        r#"{ "version": 2, "entries": {} }"#,
    ];
    let said = texts.map(|text| {
        folder.write("known.json", text);
        let run = folder.run("lint --update-baseline");
        assert_eq!((run.status, folder.read("known.json").as_str()), (2, text));
        assert_eq!(folder.run("lint --no-baseline").status, 1);
        run.stderr
    });
    expect![[r#"
        error: known.json:1:1: the baseline is broken: it is empty; mend it, or delete it and run `--update-baseline`
        error: known.json:1:2: the baseline is broken: invalid length 0, expected an object with a `version` and `findings`; mend it, or delete it and run `--update-baseline`
        error: known.json:1:29: the baseline is broken: missing field `version`; mend it, or delete it and run `--update-baseline`
        error: known.json:1:47: the baseline is broken: missing field `rule`; mend it, or delete it and run `--update-baseline`
        error: known.json:2:1: the baseline is broken: it has a merge conflict; mend it, or delete it and run `--update-baseline`
        error: known.json: the baseline has version 2, and this strait reads up to 1; upgrade strait
    "#]].assert_eq(&said.concat());
}

#[test]
fn a_missing_one_is_a_note_in_a_config_and_an_error_in_a_flag() {
    let folder = Folder::with(&[("a.ts", "")]);
    assert_eq!(["lint --baseline known.json", "lint --update-baseline"].map(|it| folder.run(it).status), [2, 2]);
    folder.write(CONFIG.0, CONFIG.1);
    let run = folder.run("lint");
    assert!(run.status == 0 && run.stderr.starts_with("note: known.json: the baseline does not exist"));
}
