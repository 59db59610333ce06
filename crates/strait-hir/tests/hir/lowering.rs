//! Each program in `test_data/hir` against the `.hir` file beside it. `UPDATE_EXPECT=1` rewrites those.

use std::path::{Path, PathBuf};

use expect_test::expect_file;
use strait_hir::*;

use crate::fixture::Fixture;

/// The name and text of every sample program.
pub fn samples() -> Vec<(String, String)> {
    let paths = std::fs::read_dir(directory()).unwrap().map(|entry| entry.unwrap().path());
    let read =
        |path: PathBuf| (path.file_name().unwrap().to_str().unwrap().into(), std::fs::read_to_string(path).unwrap());
    let mut samples: Vec<_> = paths.filter(|path| path.extension().is_some_and(|it| it != "hir")).map(read).collect();
    samples.sort();
    assert!(!samples.is_empty());
    samples
}

fn directory() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test_data/hir")
}

#[test]
fn samples_match_their_golden_files() {
    for (name, text) in samples() {
        let fixture = Fixture::of_files([(&*name, &*text)]);
        let file = fixture.file(&name);
        assert_eq!(strait_project::parse(fixture.db(), file).errors(), [], "in {name}");
        expect_file![directory().join(format!("{name}.hir"))].assert_eq(&dump(fixture.db(), file));
    }
}

#[test]
fn returns_and_yields_belong_to_their_own_function() {
    let fixture =
        Fixture::new("//- a.ts\nfunction* f() { yield 1; if (a) return; (() => { return 2; })(); return 3; }");
    let unit = unit(fixture.db(), units_of(fixture.db(), fixture.file("a.ts"))[1]);
    let counts: Vec<_> = unit.functions.values().map(|it| (it.return_stmts.len(), it.yields.len())).collect();
    assert_eq!(counts, [(2, 1), (1, 0)]);
}

#[test]
fn assigned_free_names_cover_every_kind_of_target() {
    let fixture = Fixture::new(
        "//- a.ts
        let a, read;
        class C { m(local) { a = read; b++; local = 1; [c, { k: d = read, e, ...f }] = read; read.p = 1; } }
        function g() { for (h of read); for (i in read); (j as any) ||= 1; return () => { k!--; }; }
        namespace N { let own; function n() { own = l = 1; } }",
    );
    let names = assigned_free_names(fixture.db(), file_unit(fixture.db(), fixture.file("a.ts")));
    let mut names: Vec<_> = names.keys().map(Name::as_str).collect();
    names.sort();
    assert_eq!(names, ["a", "b", "c", "d", "e", "f", "h", "i", "j", "k", "l"]);
}

#[test]
fn a_callback_with_a_title_is_cut_off_if_it_needs_nothing_of_the_code_around_it() {
    let fixture = Fixture::new(
        "//- a.ts
        import { imported, tested, test } from './b';
        let variable; class Class {} function helper() {}
        if (!tested) throw 0;
        test('cut', async () => { imported(helper, () => { return 1; }, function () { this; }); return; });
        test.skip(`cut too`, {}, function () { test('cut inside', () => {}); });
        test('variable', () => { variable; });
        test('class', () => { let a: Class; });
        test('narrowed', () => { tested; });
        test('this', () => { () => this; });
        test('arguments', function () { arguments; });
        test('parameter', (done) => { test('under a parameter', () => {}); });
        test('value', () => { return 1; });
        test('generator', function* () {});
        test('stays', () => {
            test('local', () => { late; });
            test('cut from one that stays', () => {});
            { var late = variable; }
        });
        { test('in a block', () => {}); }",
    );
    let units = units_of(fixture.db(), fixture.file("a.ts"));
    let names: Vec<_> = units[3..].iter().map(|unit| unit.name(fixture.db()).as_str()).collect();
    assert_eq!(names, ["cut", "cut too", "cut inside", "cut from one that stays"]);
}

#[test]
fn a_frozen_database_lets_a_tree_go_once_it_is_lowered() {
    let text = "export class A { m() { return [1]; } }\nexport const b = () => 2;";
    let (kept, mut frozen) = (Fixture::of_files([("a.ts", text)]), Fixture::of_files([("a.ts", text)]));
    frozen.freeze();
    let survives = |fixture: &Fixture| {
        let (db, file) = (fixture.db(), fixture.file("a.ts"));
        let before = strait_project::parse(db, file);
        let lowered = dump(db, file);
        (std::ptr::eq(&**before.green(), &**strait_project::parse(db, file).green()), lowered)
    };
    let ((is_kept, expected), (is_kept_if_frozen, lowered)) = (survives(&kept), survives(&frozen));
    assert_eq!((is_kept, is_kept_if_frozen, lowered), (true, false, expected));
}
