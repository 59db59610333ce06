//! The programs in `test_data/{diagnostics,flow,operations}`, against the text beside them. `UPDATE_EXPECT=1` rewrites that.
//!
//! A first line `// "name": value` gives compiler options.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use expect_test::expect_file;
use strait_check::{Profile, check_body, flow_graph};
use strait_db::File;
use strait_hir::{Anchor, UnitId, range_of, units_of};

use crate::fixture::Fixture;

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
fn operations() {
    for sample in samples("operations") {
        expect_file![sample.path.with_extension("txt")].assert_eq(&strait_ops::dump(sample.fixture.db(), sample.file));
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
}
