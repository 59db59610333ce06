//! The value analysis's rules, on the programs in `test_data/crashes`. Each is a project of its own, with nothing
//! installed. A line that ends in `// crashes` has a finding or a note of one, and every finding has such a line.

use std::collections::BTreeSet;
use std::path::Path;

use strait_ide::{Diagnostic, Encoding, Host, Location, Severity};
use strait_lints::{Group, Levels, Reports, Selector};

#[test]
fn the_default_rules_find_what_the_code_shows() {
    assert_eq!(differences("shown", &Levels::default()), [""; 0]);
}

#[test]
fn the_default_rules_leave_harmless_code_alone() {
    assert_eq!(differences("harmless", &Levels::default()), [""; 0]);
}

#[test]
fn the_group_suspicious_finds_what_the_code_gives_reason_to_expect() {
    let mut levels = Levels::default();
    levels.set(Selector::Group(Group::Suspicious), Some(Severity::Warning));
    assert_eq!(differences("suspected", &levels), [""; 0]);
}

fn differences(folder: &str, levels: &Levels) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test_data/crashes").join(folder);
    let programs: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(programs.len() > 20);
    programs.iter().flat_map(|program| differences_in(program, levels)).collect()
}

fn differences_in(program: &Path, levels: &Levels) -> Vec<String> {
    let text = std::fs::read_to_string(program).unwrap();
    let text = text.split("// To see it crash:").next().unwrap();
    let (name, mut host) = (program.file_name().unwrap(), Host::in_memory());
    let path = Path::new("/app").join(name);
    host.write(&path, text);
    host.load(["/app"]);
    let found =
        host.snapshot().analyze(&path, |file| strait_lints::findings(file, levels, Reports::RulesOnly)).unwrap();

    let line_of = |location: &Location| location.start(Encoding::Utf8).line + 1;
    let lines_of = |it: &Diagnostic| {
        BTreeSet::from_iter(it.notes.iter().map(|it| &it.location).chain([&it.location]).map(line_of))
    };
    let marked: BTreeSet<_> =
        (1..).zip(text.lines()).filter(|it| it.1.ends_with("// crashes")).map(|it| it.0).collect();
    let missed = marked.iter().filter(|line| !found.iter().any(|it| lines_of(it).contains(line)));
    let untrue = found.iter().filter(|it| lines_of(it).is_disjoint(&marked));
    missed
        .map(|line| format!("{}:{line}: no finding", name.display()))
        .chain(untrue.map(Diagnostic::to_string))
        .collect()
}

#[test]
fn one_teardown_that_undoes_several_steps_of_a_set_up_is_one_finding() {
    let mut host = Host::in_memory();
    let text = "export class Cache {
        async open(load) {
            this.users = await load();
            this.posts = await load();
            await load();
            this.users.watch();
            this.posts.watch();
        }
        destroy() { this.users = null; this.posts = null; }
    }";
    host.write("/app/cache.js", text);
    host.load(["/app"]);
    let levels = Levels::default();
    let found = host.snapshot().analyze("/app/cache.js", |it| strait_lints::findings(it, &levels, Reports::RulesOnly));
    assert_eq!(Vec::from_iter(found.unwrap().iter().map(|it| it.location.start(Encoding::Utf8).line)), [5]);
}
