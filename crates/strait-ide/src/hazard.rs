//! The crashes that tsc accepts.

use strait_check::{ConstantCopy, Warning, hazards_of};
use strait_hir::{Anchor, UnitId};

use crate::{Edit, Encoding, File, Fix, Location, Note, Span};

/// A use that goes wrong in some run, although its types allow it, with the evidence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hazard {
    /// What sort it is.
    pub kind: HazardKind,
    /// The use.
    pub location: Location,
    /// What goes wrong.
    pub message: String,
    /// In the order in which they run: the test, the call or `await`, the calls behind that, and the write.
    pub notes: Vec<Note>,
    /// Copies the value to a constant before its test. The use then has the value that was tested, not a later one.
    pub suggestion: Option<Fix>,
}

/// What a [`Hazard`] rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HazardKind {
    /// A test, a length or a `has`, which a write can undo before the use.
    StaleNarrowing,
    /// A `!` or a cast, on a value that a write can clear first.
    UnsafeAssertion,
    /// A field or a variable that has no value yet.
    EarlyUse,
}

impl File<'_> {
    /// Its hazards, in the order of the text. They are the same under every profile, and whether or not the file is
    /// type-checked. Only the types that a candidate needs are worked out.
    pub fn hazards(self) -> Vec<Hazard> {
        let units = self.units_with_code().iter().filter(|_| self.has_code());
        let mut hazards: Vec<Hazard> =
            units.flat_map(|&unit| hazards_of(self.db, unit)).map(|it| self.hazard(it)).collect();
        hazards.sort_by_key(|hazard| hazard.location.span);
        hazards.dedup_by_key(|hazard| hazard.location.span);
        hazards
    }

    fn hazard(self, warning: &Warning) -> Hazard {
        let note = |it: &strait_check::Note| Note {
            location: Location::of(self.db, it.unit, it.anchor),
            text: it.text.clone(),
        };
        Hazard {
            kind: match warning.kind {
                strait_check::HazardKind::StaleNarrowing => HazardKind::StaleNarrowing,
                strait_check::HazardKind::UnsafeAssertion => HazardKind::UnsafeAssertion,
                strait_check::HazardKind::EarlyUse => HazardKind::EarlyUse,
            },
            location: Location::of(self.db, warning.unit, warning.anchor),
            message: warning.message.clone(),
            notes: warning.notes.iter().map(note).collect(),
            suggestion: warning.copy.as_ref().map(|copy| self.copy_to_constant(warning.unit, copy)),
        }
    }

    fn copy_to_constant(self, unit: UnitId, copy: &ConstantCopy) -> Fix {
        let (source, name) = (self.source(), copy.name);
        let span_of = |node| Location::of(self.db, unit, Anchor::Whole(node)).span;
        let (start, reads) = (span_of(copy.before.into()).start, copy.reads.iter().map(|&read| span_of(read.into())));
        let line = source.line(source.position(start, Encoding::Utf8).line);
        let indent = &source.text()[line.start..start];
        let line_end = if source.text()[line.end..].starts_with('\r') { "\r\n" } else { "\n" };
        let gap = if indent.trim().is_empty() { format!("{line_end}{indent}") } else { " ".to_owned() };
        let value = reads.clone().next().map_or("", |first| &source.text()[first.start..first.end]);
        let declaration = Edit { span: Span::empty(start), text: format!("const {name} = {value};{gap}") };
        let edits = std::iter::once(declaration).chain(reads.map(|span| Edit { span, text: name.to_string() }));
        Fix { title: format!("Copy it to a constant, `{name}`, before the check"), edits: edits.collect() }
    }
}
