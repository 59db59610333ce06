//! Each kind of change, and the projects that come and go with them.

use std::path::PathBuf;

use strait_ide::{Change, Error, Host, Impact, Profile};

use crate::fixture::{MAIN, codes, host};

const USES_NAME: &str = "import { name } from './name';\nname.length;";
const MAYBE_NAME: &str = "export declare const name: string | null;";
const FOUND: [&str; 1] = ["main.ts:2 TS18047"];
const NONE: [&str; 0] = [];

#[test]
fn files_are_added_edited_renamed_and_deleted() {
    let mut host = host(&[("main.ts", USES_NAME)]);
    assert_eq!(host.unresolved_imports()[0].specifier, "./name");
    host.write("/app/name.ts", MAYBE_NAME);
    assert_eq!(codes(&host), FOUND);
    host.write("/app/name.ts", "export const name = '';");
    assert_eq!(codes(&host), NONE);
    host.apply([
        Change::Write("/app/name.ts".into(), MAYBE_NAME.into()),
        Change::Rename("/app/name.ts".into(), "/app/name/index.ts".into()),
    ]);
    assert_eq!(codes(&host), FOUND);
    assert_eq!(host.snapshot().files(), [MAIN, "/app/name/index.ts"].map(PathBuf::from));
    host.apply([Change::Remove("/app/name".into())]);
    assert_eq!((codes(&host).len(), host.unresolved_imports().len()), (0, 1));
    assert_eq!(host.snapshot().diagnostics("/app/name.ts"), Err(Error::UnknownFile("/app/name.ts".into())));
}

#[test]
fn options_follow_the_config() {
    let mut host = host(&[("main.ts", USES_NAME), ("name.ts", MAYBE_NAME)]);
    host.write("/app/tsconfig.json", r#"{ "compilerOptions": { "strict": false }, "strait": { "profile": "deep" } }"#);
    assert_eq!(codes(&host), NONE);
    assert_eq!(host.snapshot().analyze(MAIN, |file| file.profile()), Ok(Profile::Deep));
    assert_eq!(host.snapshot().with_profile(Profile::Default).analyze(MAIN, |it| it.profile()), Ok(Profile::Default));
    host.write("/app/tsconfig.json", "{ broken");
    assert!(host.problems().iter().any(|it| it.impact == Impact::Fatal && it.path.ends_with("tsconfig.json")));
    host.apply([Change::Remove("/app/tsconfig.json".into())]);
    assert_eq!(codes(&host), FOUND);
}

#[test]
fn each_file_is_checked_under_its_nearest_config() {
    let mistake = "export const f = (a?: string) => a.length;";
    let host = host(&[
        ("loose/tsconfig.json", r#"{ "compilerOptions": { "strict": false } }"#),
        ("loose/a.ts", mistake),
        ("strict/tsconfig.json", "{}"),
        ("strict/a.ts", mistake),
    ]);
    assert_eq!(codes(&host), ["strict/a.ts:1 TS18048"]);
}

#[test]
fn opening_a_file_loads_its_project_and_closing_it_lets_go() {
    let mut host = Host::in_memory();
    host.write("/app/tsconfig.json", "{}");
    host.write("/app/name.ts", MAYBE_NAME);
    host.write(MAIN, USES_NAME);
    host.open(MAIN);
    assert_eq!(codes(&host), FOUND);
    host.close(MAIN);
    host.load([""; 0]);
    assert!(host.snapshot().files().is_empty());
}

#[test]
fn an_open_file_has_the_config_of_a_project_for_as_long_as_that_imports_it() {
    let mut host = Host::in_memory();
    host.write("/app/tsconfig.json", r#"{ "files": ["main.ts"], "compilerOptions": { "strict": false } }"#);
    host.write(MAIN, "");
    host.write("/app/part.ts", "export const f = (a?: string) => a.length;");
    host.open("/app/part.ts");
    for (text, expected) in [("", &["part.ts:1 TS18048"][..]), ("import './part';", &[]), ("", &["part.ts:1 TS18048"])]
    {
        host.write(MAIN, text);
        assert_eq!(codes(&host), expected);
    }
}

#[test]
fn an_unlisted_file_has_the_config_of_whichever_project_imports_it() {
    let strict = ["part.ts:1 TS18048"];
    for (importer, expected) in [("a", &strict[..]), ("b", &[]), ("c", &strict)] {
        let mut host = Host::in_memory();
        for name in ["a", "b", "c"] {
            let config = format!(r#"{{ "compilerOptions": {{ "strict": {} }} }}"#, name != "b");
            host.write(format!("/app/{name}/tsconfig.json"), config);
            host.write(format!("/app/{name}/main.ts"), if name == importer { "import '../part';" } else { "" });
        }
        host.write("/app/part.ts", "export const f = (a?: string) => a.length;");
        host.load(["/app"]);
        assert_eq!(codes(&host), expected, "{importer}");
    }
}

#[test]
fn a_source_gets_errors_for_as_long_as_tsc_would_reach_it() {
    let mut host = Host::in_memory();
    host.write("/app/tsconfig.json", r#"{ "files": ["main.ts"] }"#);
    host.write(MAIN, "");
    host.write("/app/App.vue", "<script>import './part';</script>");
    host.write("/app/part.ts", "export const f = (a?: string) => a.length;");
    host.load(["/app"]);
    let (component, both) = ("import './App.vue';", "import './App.vue'; import './part';");
    for (text, expected) in
        [("", &[][..]), (component, &[]), (both, &["part.ts:1 TS18048"]), (component, &[]), ("", &[])]
    {
        host.write(MAIN, text);
        assert_eq!(host.snapshot().files().len(), 3, "{text}");
        assert_eq!(codes(&host), expected, "{text}");
    }
}

#[test]
fn a_file_is_skipped_for_as_long_as_it_says_that_it_is_generated() {
    let mut host = Host::in_memory();
    host.write("/app/a.js", "// @generated");
    host.write("/app/b.js", "");
    host.load(["/app"]);
    for (text, skipped) in [("// @generated", 1), ("", 0), ("// @generated", 1)] {
        host.write("/app/a.js", text);
        let linted = host.snapshot().analyze_all(|file| !file.is_skipped()).into_iter().filter(|it| *it == Ok(true));
        assert_eq!((host.skipped().len(), linted.count()), (skipped, 2 - skipped), "{text}");
    }
}

#[test]
fn writes_cover_the_disk_and_never_reach_it() {
    let folder = tempfile::tempdir().unwrap();
    let (main, name) = (folder.path().join("main.ts"), folder.path().join("name.ts"));
    std::fs::write(&main, USES_NAME).unwrap();
    std::fs::write(&name, MAYBE_NAME).unwrap();
    let errors = |host: &Host| host.snapshot().diagnostics(&main).unwrap().len();
    let mut host = Host::on_disk();
    host.load([folder.path()]);
    assert_eq!(errors(&host), 1);

    host.write(&name, "export const name = '';");
    assert_eq!((errors(&host), std::fs::read_to_string(&name).unwrap().as_str()), (0, MAYBE_NAME));
    host.apply([Change::Revert(name.clone())]);
    assert_eq!(errors(&host), 1);

    std::fs::write(&name, "export const name = '';").unwrap();
    assert_eq!(errors(&host), 1);
    host.apply([Change::OnDisk(name)]);
    assert_eq!(errors(&host), 0);
}
