//! The query that reports on a body.

use std::cell::LazyCell;

use strait_db::Db;
use strait_hir::{Anchor, ExprId, StmtId, UnitId};
use strait_infer::{Profile, TypedBody, summary_of};

use crate::wording::Wording;

/// Holds no text positions, so it is the same after an edit elsewhere.
#[derive(Debug, PartialEq, Eq)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
    /// The first and last statement of each stretch that is never reached, whatever the options say.
    pub dead_code: Vec<(StmtId, StmtId)>,
    /// How many reads the unit has, and how many of them are unresolved, by reason.
    pub reads: u32,
    pub unresolved: Vec<(&'static str, u32)>,
    /// How many values and calls were let through because it could not be decided whether they fit.
    pub undecided: u32,
    /// The first place where a type or a verdict is missing because of a limit.
    pub past_limit: Option<Anchor>,
}

/// An error, under the code that tsc has for it.
#[derive(Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: u32,
    pub message: String,
    pub anchor: Anchor,
    /// The literal or call that is wrong, where versions of tsc differ on which of its lines to blame.
    pub extent: Option<ExprId>,
    pub notes: Vec<Note>,
}

/// Another place that explains a diagnostic.
#[derive(Debug, PartialEq, Eq)]
pub struct Note {
    pub unit: UnitId,
    pub anchor: Anchor,
    pub text: String,
}

#[salsa::tracked]
pub fn check_body(db: &dyn Db, unit: UnitId, profile: Profile) -> Report {
    let _span = tracing::debug_span!("check_body", name = %unit.name(db)).entered();
    let (summary, body) = (summary_of(db, unit, profile), LazyCell::new(|| TypedBody::of(db, unit, profile)));
    Report {
        diagnostics: summary.problems.iter().map(|problem| Wording { body: &body }.diagnostic(problem)).collect(),
        dead_code: summary.dead_code.clone(),
        reads: summary.reads,
        unresolved: summary.unresolved.clone(),
        undecided: summary.undecided,
        past_limit: summary.past_limit,
    }
}
