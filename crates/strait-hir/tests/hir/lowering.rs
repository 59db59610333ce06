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
