//! A file's errors, its dead code, and how much of it was understood.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::AddAssign;

use rayon::prelude::*;
use strait_check::{Report, check_body};
use strait_hir::{Anchor, UnitId};

use crate::catalog::Errors;
use crate::suppression::{Suppressions, TypeError};
use crate::{File, Location, Span};

const PAST_LIMIT: &str = "working out the types here goes past a limit, so what rests on them is not checked";

impl<'a> File<'a> {
    /// Its syntax errors and, if it [is type-checked](File::is_type_checked), its type errors, in the order of the
    /// text. Type errors under `@ts-ignore` or `@ts-expect-error` are left out.
    pub fn diagnostics(self) -> Vec<Diagnostic> {
        let _span = tracing::debug_span!("diagnostics", path = %self.file.path(self.db).display()).entered();
        let mut diagnostics = self.syntax_errors();
        if self.is_type_checked() {
            self.check_in_parallel();
            let errors = self.type_errors();
            if !errors.is_empty() {
                diagnostics.extend(Suppressions::of(self).unhidden(errors));
            }
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.location.span);
        diagnostics.dedup();
        diagnostics
    }

    /// The stretches of statements that are never reached, in the order of the text, whatever the options say.
    pub fn dead_code(self) -> Vec<Span> {
        let mut spans = Vec::new();
        for (unit, report) in self.reports().filter(|_| self.has_code()) {
            let range = |stmt: strait_hir::StmtId| strait_hir::range_of(self.db, unit, Anchor::Whole(stmt.into()));
            spans.extend(report.dead_code.iter().map(|&(first, last)| Span::of(range(first).cover(range(last)))));
        }
        spans.sort_unstable();
        spans
    }

    /// How many of its reads have a type that strait worked out. Nothing is counted if it is not type-checked.
    pub fn coverage(self) -> Coverage {
        let mut coverage = Coverage::default();
        if self.is_type_checked() {
            for (_, report) in self.reports() {
                coverage.reads += report.reads as usize;
                coverage.undecided += report.undecided as usize;
                for &(reason, count) in &report.unresolved {
                    *coverage.unresolved.entry(reason).or_default() += count as usize;
                }
            }
        }
        coverage
    }

    /// Those of its [diagnostics](File::diagnostics) that need no types. A file that the config above it leaves out
    /// gets only the first, as a warning.
    pub fn syntax_errors(self) -> Vec<Diagnostic> {
        if self.is_json() {
            return Vec::new();
        }
        let error = |range, code, message| Diagnostic::new(self.source().at(Span::of(range)), code, message);
        let refusal = self.parse().refusal().map(|it| error(it.range(), "limit".to_owned(), it.to_string()));
        let errors = self.parse().errors().iter();
        let errors = errors.map(|it| error(it.range, format!("TS{}", it.code), it.message.to_string())).chain(refusal);
        match self.treatment.errors {
            Errors::None => errors.take(1).map(|it| Diagnostic { severity: Severity::Warning, ..it }).collect(),
            _ => errors.collect(),
        }
    }

    fn type_errors(self) -> Vec<TypeError> {
        let place = |unit, anchor| Location::of(self.db, unit, anchor);
        let note =
            |note: &strait_check::Note| Note { location: place(note.unit, note.anchor), text: note.text.clone() };
        let mut errors = Vec::new();
        for (unit, report) in self.reports() {
            errors.extend(report.diagnostics.iter().map(|found| TypeError {
                diagnostic: Diagnostic {
                    notes: found.notes.iter().map(note).collect(),
                    ..Diagnostic::new(place(unit, found.anchor), format!("TS{}", found.code), &found.message)
                },
                extent: found.extent.map(|value| place(unit, Anchor::Whole(value.into())).span),
            }));
            errors.extend(report.past_limit.map(|anchor| TypeError {
                diagnostic: Diagnostic {
                    severity: Severity::Warning,
                    ..Diagnostic::new(place(unit, anchor), "limit", PAST_LIMIT)
                },
                extent: None,
            }));
        }
        errors
    }

    fn reports(self) -> impl Iterator<Item = (UnitId, &'a Report)> {
        self.units_with_code().iter().map(move |&unit| (unit, check_body(self.db, unit, self.profile.policy())))
    }

    fn check_in_parallel(self) {
        if self.is_worth_splitting() {
            let profile = self.profile.policy();
            self.units_with_code()
                .par_iter()
                .for_each_with(self.db.clone(), |db, &unit| _ = check_body(db, unit, profile));
        }
    }
}

/// Something wrong with the code. It displays on one line, as `path:line:column: severity[code]: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What it is about.
    pub location: Location,
    /// Whether it fails a check.
    pub severity: Severity,
    /// tsc's code for the same finding, such as `TS18047`; the name of a lint rule; or `limit`.
    pub code: String,
    /// What is wrong.
    pub message: String,
    /// Other places that explain it, perhaps in other files.
    pub notes: Vec<Note>,
    /// Whether things go wrong at the last of the notes, which the location only leads to.
    pub ends_at_last_note: bool,
    /// A change that mends it, and alters nothing in a run that did not throw.
    pub fix: Option<Fix>,
    /// What the fix changes when the program runs.
    pub fix_effect: FixEffect,
    /// Changes that may alter a run that did not throw, and so are for a person to choose.
    pub suggestions: Vec<Fix>,
}

impl Diagnostic {
    /// An error with no notes and no fix.
    pub fn new(location: Location, code: impl Into<String>, message: impl Into<String>) -> Diagnostic {
        let (code, message) = (code.into(), message.into());
        Diagnostic {
            location,
            severity: Severity::Error,
            code,
            message,
            notes: Vec::new(),
            ends_at_last_note: false,
            fix: None,
            fix_effect: FixEffect::AvoidsThrow,
            suggestions: Vec::new(),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}[{}]: {}", self.location, self.severity, self.code, self.message)
    }
}

/// How much a [`Diagnostic`] matters. It displays as `warning` or `error`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// It does not fail a check.
    Warning,
    /// It fails a check.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Severity::Warning => "warning",
            Severity::Error => "error",
        })
    }
}

/// A labelled place that explains a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// The place.
    pub location: Location,
    /// What happens there.
    pub text: String,
}

/// Edits to the file of a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What it does, as a menu would say it.
    pub title: String,
    /// They do not overlap, and their spans are all in the text as it was.
    pub edits: Vec<Edit>,
}

/// What the fix of a [`Diagnostic`] changes when the program runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FixEffect {
    /// Nothing, so it can be applied unseen.
    Nothing,
    /// A run that would have thrown goes on.
    AvoidsThrow,
}

/// The replacement of a span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What goes.
    pub span: Span,
    /// What comes in its place.
    pub text: String,
}

/// How much was understood. An unresolved read causes no error, so "no errors" means little where there are many.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage {
    /// The number of reads of a variable or a property.
    pub reads: usize,
    /// How many of those are unresolved, by reason.
    pub unresolved: BTreeMap<&'static str, usize>,
    /// The number of values, calls and comparisons that are no error because it could not be decided whether they fit.
    pub undecided: usize,
}

impl Coverage {
    /// The number of reads whose type is known.
    pub fn resolved(&self) -> usize {
        self.reads.saturating_sub(self.unresolved.values().sum())
    }
}

impl AddAssign for Coverage {
    fn add_assign(&mut self, other: Coverage) {
        self.reads += other.reads;
        self.undecided += other.undecided;
        for (reason, count) in other.unresolved {
            *self.unresolved.entry(reason).or_default() += count;
        }
    }
}
