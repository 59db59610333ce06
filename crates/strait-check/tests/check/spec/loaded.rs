//! A section as a project, and what the checker says of it.

use std::collections::{BTreeMap, BTreeSet};

use strait_check::{Profile, TypedBody, check_body};
use strait_db::File;
use strait_hir::{Anchor, StmtKind, UnitId, range_of, unit, units_of};
use strait_project::Database;
use strait_spec::{Line, Mark, Profiles, Section, Source};

use crate::fixture::Fixture;

pub struct Loaded<'a> {
    section: &'a Section,
    fixture: Fixture,
    files: Vec<(File, &'a Source)>,
}

/// What one profile says, by the line of the page.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Answers {
    /// Of the last expression statement that begins on each line that asks.
    types: BTreeMap<usize, String>,
    errors: BTreeMap<usize, BTreeSet<u32>>,
}

/// A line whose marks are not what the checker says.
pub struct Mismatch<'a> {
    /// The line of the page, from one.
    pub at: usize,
    pub written: &'a Line,
    pub found: Line,
}

impl<'a> Loaded<'a> {
    /// Nothing is checked yet.
    pub fn new(section: &'a Section) -> Self {
        let texts: Vec<String> = section.sources.iter().map(Source::code).collect();
        let names = section.sources.iter().map(|source| &*source.name);
        let fixture = Fixture::new(&section.options.join(", "), names.zip(texts.iter().map(String::as_str)));
        let programs = section.sources.iter().filter(|source| !source.name.ends_with(".json"));
        let files = programs.map(|source| (fixture.file(&source.name), source)).collect();
        Loaded { section, fixture, files }
    }

    pub fn frozen(mut self) -> Self {
        self.fixture.freeze();
        // They are in a new database now.
        for (file, source) in &mut self.files {
            *file = self.fixture.file(&source.name);
        }
        self
    }

    pub fn db(&self) -> &Database {
        self.fixture.db()
    }

    /// In the order of the page.
    pub fn units(&self) -> Vec<UnitId> {
        self.files.iter().flat_map(|&(file, _)| units_of(self.db(), file)).copied().collect()
    }

    /// Asks about `units` in the order given, in each of the section's profiles.
    pub fn mismatches(&self, units: &[UnitId]) -> Vec<Mismatch<'a>> {
        let default = self.answers(units, Profile::Default);
        let deep = (self.section.profiles == Profiles::Both).then(|| self.answers(units, Profile::Deep));
        let mark = |read: &dyn Fn(&Answers) -> String| Mark {
            default: read(&default),
            deep: read(deep.as_ref().unwrap_or(&default)),
        };
        let compare = |(at, written): (usize, &'a Line)| {
            let ty = written.ty.as_ref().map(|_| mark(&|answers| answers.type_at(at)));
            let errors = Some(mark(&|answers| answers.errors_at(at))).filter(|mark| *mark != Mark::default());
            let found = Line { ty, errors, ..written.clone() };
            (found != *written).then_some(Mismatch { at, written, found })
        };
        self.section
            .sources
            .iter()
            .flat_map(|source| (source.first_line..).zip(&source.lines))
            .filter_map(compare)
            .collect()
    }

    pub fn answers(&self, units: &[UnitId], profile: Profile) -> Answers {
        let (db, mut answers) = (self.db(), Answers::default());
        for &id in units {
            let source = self.files.iter().find(|&&(file, _)| units_of(db, file).contains(&id)).unwrap().1;
            let code = source.code();
            let index_of = |anchor| code[..range_of(db, id, anchor).start().into()].matches('\n').count();
            for diagnostic in &check_body(db, id, profile).diagnostics {
                let at = source.first_line + index_of(diagnostic.anchor);
                answers.errors.entry(at).or_default().insert(diagnostic.code);
            }
            let body = TypedBody::of(db, id, profile);
            for stmt in unit(db, id).stmts.values() {
                let StmtKind::Expr(expr) = stmt.kind else { continue };
                let index = index_of(Anchor::Whole(expr.into()));
                if source.lines[index].ty.is_some() {
                    let ty = body.solver().reduced(body.type_of(expr.into()).unwrap());
                    answers.types.insert(source.first_line + index, body.solver().display(ty));
                }
            }
        }
        answers
    }
}

impl Answers {
    fn type_at(&self, line: usize) -> String {
        self.types.get(&line).unwrap_or_else(|| panic!("no expression statement begins on line {line}")).clone()
    }

    fn errors_at(&self, line: usize) -> String {
        let codes = self.errors.get(&line).into_iter().flatten();
        codes.map(|code| format!("TS{code}")).collect::<Vec<_>>().join(" ")
    }
}
