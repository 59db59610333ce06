//! The programs in `test_data`, against what is written in or beside them. `UPDATE_EXPECT=1` rewrites that.
//!
//! In `types` and `deep`, a line that ends in `//: T` has a statement of type `T`, and one that ends in `//! TS2322`
//! has that error. No other line has an error. In `deep`, a mark that holds for one profile alone says which.
//! A first line `// "name": value` gives compiler options.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};

use expect_test::expect_file;
use strait_check::{Inspector, Profile, check_body, flow_graph};
use strait_db::File;
use strait_hir::{Anchor, StmtKind, UnitId, range_of, unit, units_of};

use crate::fixture::Fixture;

#[test]
fn types() {
    for sample in samples("types") {
        expect_file![&sample.path].assert_eq(&sample.marked(&[Profile::Default]));
    }
}

#[test]
fn deep() {
    for sample in samples("deep") {
        expect_file![&sample.path].assert_eq(&sample.marked(&[Profile::Default, Profile::Deep]));
    }
}

#[test]
fn diagnostics() {
    for sample in samples("diagnostics") {
        let profile = if sample.path.ends_with("deep.ts") { Profile::Deep } else { Profile::Default };
        let mut entries = Vec::new();
        for &id in sample.units() {
            for diagnostic in &check_body(sample.fixture.db(), id, profile).diagnostics {
                let place = |id, anchor| format!("{} `{}`", sample.line(id, anchor) + 1, sample.excerpt(id, anchor));
                let mut text =
                    format!("{}: TS{} {}\n", place(id, diagnostic.anchor), diagnostic.code, diagnostic.message);
                for note in &diagnostic.notes {
                    writeln!(text, "    {}: {}", place(note.unit, note.anchor), note.text).unwrap();
                }
                entries.push((sample.line(id, diagnostic.anchor), text));
            }
        }
        entries.sort();
        expect_file![sample.path.with_extension("txt")]
            .assert_eq(&entries.into_iter().map(|entry| entry.1).collect::<String>());
    }
}

#[test]
fn flow_graphs() {
    for sample in samples("flow") {
        let db = sample.fixture.db();
        let dump = |&id: &UnitId| {
            format!(
                "{}\n{}\n",
                id.name(db),
                flow_graph(db, id).dump(&|node| sample.excerpt(id, Anchor::Whole(node)).into())
            )
        };
        expect_file![sample.path.with_extension("txt")]
            .assert_eq(&sample.units()[1..].iter().map(dump).collect::<String>());
    }
}

struct Sample {
    path: PathBuf,
    text: String,
    fixture: Fixture,
    file: File,
}

fn samples(folder: &str) -> Vec<Sample> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test_data").join(folder);
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let load = |path: PathBuf| {
        let (text, name) = (std::fs::read_to_string(&path).unwrap(), path.file_name().unwrap().to_str().unwrap());
        let options =
            text.lines().next().and_then(|line| line.strip_prefix("// ")).filter(|rest| rest.starts_with('"'));
        let fixture = Fixture::new(options.unwrap_or(""), [(name, &*text)]);
        Sample { file: fixture.file(name), fixture, path, text }
    };
    let samples: Vec<Sample> = paths.filter(|path| path.extension().is_some_and(|it| it != "txt")).map(load).collect();
    assert!(!samples.is_empty());
    samples
}

impl Sample {
    fn units(&self) -> &[UnitId] {
        units_of(self.fixture.db(), self.file)
    }

    fn line(&self, id: UnitId, anchor: Anchor) -> usize {
        self.text[..range_of(self.fixture.db(), id, anchor).start().into()].matches('\n').count()
    }

    fn excerpt(&self, id: UnitId, anchor: Anchor) -> &str {
        self.text[range_of(self.fixture.db(), id, anchor)].lines().next().unwrap_or("")
    }

    /// The type of the last expression statement that begins on each line, and each line's errors.
    fn answers(&self, profile: Profile) -> (BTreeMap<usize, String>, BTreeMap<usize, BTreeSet<u32>>) {
        let (db, mut types, mut errors) = (self.fixture.db(), BTreeMap::new(), BTreeMap::<_, BTreeSet<_>>::new());
        for &id in self.units() {
            let inspector = Inspector::new(db, id, profile);
            for stmt in unit(db, id).stmts.values() {
                if let StmtKind::Expr(expr) = stmt.kind {
                    let ty = inspector.describe(inspector.type_of(expr.into()).unwrap());
                    types.insert(self.line(id, Anchor::Whole(expr.into())), ty.text);
                }
            }
            for diagnostic in &check_body(db, id, profile).diagnostics {
                errors.entry(self.line(id, diagnostic.anchor)).or_default().insert(diagnostic.code);
            }
        }
        (types, errors)
    }

    fn marked(&self, profiles: &[Profile]) -> String {
        let answers: Vec<_> = profiles.iter().map(|&profile| self.answers(profile)).collect();
        let mark = |sign: &str, each: Vec<String>| match &each[..] {
            [first, ..] if each.iter().all(|other| other == first) && first.is_empty() => String::new(),
            [default, deep] if default != deep => {
                let named = [("default", default), ("deep", deep)].into_iter().filter(|entry| !entry.1.is_empty());
                format!(
                    " //{sign} {}",
                    named.map(|(name, text)| format!("{name} {text}")).collect::<Vec<_>>().join(", ")
                )
            }
            _ => format!(" //{sign} {}", each[0]),
        };
        let line = |(at, line): (usize, &str)| {
            let code = line.split(" //!").next().unwrap();
            let types = answers
                .iter()
                .map(|(types, _)| types.get(&at).filter(|_| code.contains(" //:")).cloned().unwrap_or_default());
            let codes =
                |codes: &BTreeSet<u32>| codes.iter().map(|code| format!("TS{code}")).collect::<Vec<_>>().join(" ");
            let errors = answers.iter().map(|(_, errors)| errors.get(&at).map(codes).unwrap_or_default());
            format!(
                "{}{}{}\n",
                code.split(" //:").next().unwrap(),
                mark(":", types.collect()),
                mark("!", errors.collect())
            )
        };
        self.text.lines().enumerate().map(line).collect()
    }
}
