//! What the value analysis finds.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use strait_check::{Confidence, ConstantCopy, Rule, Source, Warning, crashes_in};
use strait_hir::{Anchor, UnitId, units_that_run};

use crate::{Diagnostic, Edit, Encoding, File, Fix, Location, Note, Span};

/// A use that throws in some run, whatever its types say, with the way that the bad value takes to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Crash {
    /// What sort it is.
    pub kind: CrashKind,
    /// Whether the code only gives a reason to expect it, and does not show the way.
    pub is_doubtful: bool,
    /// The use, or the call that leads to it.
    pub location: Location,
    /// What goes wrong.
    pub message: String,
    /// In the order in which they run: where the value comes from, the calls and waits on its way, and the use.
    pub notes: Vec<Note>,
    /// Whether the use is the last of the notes, rather than the location.
    pub ends_at_last_note: bool,
    /// Copies the value to a constant before its test. The use then has the value that was tested, not a later one.
    pub suggestion: Option<Fix>,
}

/// Each is the lint rule of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CrashKind {
    /// An absent value reaches a use that throws.
    NullDereference,
    /// A value is called, read or written in a way that it does not allow.
    InvalidOperation,
    /// A test, a length or a `has`, which a write can undo before the use.
    StaleNarrowing,
    /// A `!` or a cast, on a value that a write can clear first.
    UnsafeAssertion,
    /// A field or a variable that has no value yet.
    EarlyUse,
    /// An element of an array that is too short.
    UnsafeArrayOperations,
    /// In unchecked JavaScript, a string's or an array's method on another sort of value.
    TypeMismatchOperation,
    /// In unchecked JavaScript, `toFixed`, `trim` or their kin on an absent value.
    UnsafeFormattingMethods,
    /// A value that is tested in one place and used bare in another.
    InconsistentCheck,
    /// The bare use of what may have found nothing.
    UncheckedLookup,
    /// A field that is absent in some phase of its object's life.
    UnsetField,
    /// The result of a Node-style callback whose error is ignored.
    UncheckedError,
}

impl File<'_> {
    /// Its crashes, in the order of the text. They need no types, so they are the same under every profile, and
    /// whether or not the file is type-checked.
    pub fn crashes(self) -> Vec<Crash> {
        if !self.has_code() {
            return Vec::new();
        }
        if self.is_worth_splitting() {
            let units = units_that_run(self.db, self.file).par_iter();
            units.for_each_with(self.db.clone(), |db, &unit| strait_check::prepare(db, unit));
        }
        // One use has one finding, the surest. So has one place, however many uses its call leads to.
        let (mut places, mut uses) = (FxHashSet::default(), FxHashSet::default());
        let warnings = crashes_in(self.db, self.file).iter().filter(|it| {
            let (place, is_at_use) = ((it.unit, it.anchor), (it.unit, it.anchor) == it.usage);
            let is_repeated = !uses.insert(it.usage) && (is_at_use || it.confidence == Confidence::Suspected);
            !is_repeated && places.insert(place)
        });
        let mut crashes: Vec<Crash> = warnings.map(|it| self.crash(it)).collect();
        crashes.sort_by_key(|crash| crash.location.span);
        crashes
    }

    /// Its [diagnostics](File::diagnostics) and its [crashes](File::crashes). Neither needs the other, so they are
    /// worked out side by side where a thread is free.
    pub fn diagnostics_and_crashes(self) -> (Vec<Diagnostic>, Vec<Crash>) {
        let diagnostics = rayon::in_place_scope(|scope| {
            if self.is_type_checked() && self.is_worth_a_second_thread() {
                let (db, file) = (self.db.clone(), self.file);
                scope.spawn(move |_| _ = crashes_in(&db, file));
            }
            self.diagnostics()
        });
        (diagnostics, self.crashes())
    }

    fn crash(self, warning: &Warning) -> Crash {
        let note = |it: &strait_check::Note| Note {
            location: Location::of(self.db, it.unit, it.anchor),
            text: it.text.clone(),
        };
        Crash {
            kind: self.kind_of(warning),
            is_doubtful: warning.confidence == Confidence::Suspected,
            location: Location::of(self.db, warning.unit, warning.anchor),
            message: warning.message.clone(),
            notes: warning.notes.iter().map(note).collect(),
            ends_at_last_note: warning.notes.last().is_some_and(|last| (last.unit, last.anchor) == warning.usage),
            suggestion: warning.copy.as_ref().map(|copy| self.copy_to_constant(warning.unit, copy)),
        }
    }

    /// What the three rules on values are about goes by their names, which ignore comments use.
    fn kind_of(self, warning: &Warning) -> CrashKind {
        let is_unchecked_here = !self.is_type_checked() && (warning.unit, warning.anchor) == warning.usage;
        let is_formatted = warning.member.is_some_and(|name| strait_models::is_formatter(&name));
        match (warning.rule, warning.source) {
            (Rule::NullDereference, Some(Source::Empty)) => CrashKind::UnsafeArrayOperations,
            (Rule::NullDereference, _) if is_unchecked_here && is_formatted => CrashKind::UnsafeFormattingMethods,
            (Rule::InvalidOperation, Some(Source::WrongSort(_))) if is_unchecked_here => {
                CrashKind::TypeMismatchOperation
            }
            (Rule::NullDereference, _) => CrashKind::NullDereference,
            (Rule::InvalidOperation, _) => CrashKind::InvalidOperation,
            (Rule::StaleNarrowing, _) => CrashKind::StaleNarrowing,
            (Rule::UnsafeAssertion, _) => CrashKind::UnsafeAssertion,
            (Rule::EarlyUse, _) => CrashKind::EarlyUse,
            (Rule::InconsistentCheck, _) => CrashKind::InconsistentCheck,
            (Rule::UncheckedLookup, _) => CrashKind::UncheckedLookup,
            (Rule::UnsetField, _) => CrashKind::UnsetField,
            (Rule::UncheckedError, _) => CrashKind::UncheckedError,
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
