//! The crashes that rest on a lost check, an assertion or the order of initialisation.

use crate::{CrashKind, File, Fix, Location, Note};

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
    /// Those of its [crashes](File::crashes) that are of these three kinds and not doubtful, in the order of the text.
    pub fn hazards(self) -> Vec<Hazard> {
        let hazard = |crash: crate::Crash| {
            let kind = match crash.kind {
                CrashKind::StaleNarrowing => HazardKind::StaleNarrowing,
                CrashKind::UnsafeAssertion => HazardKind::UnsafeAssertion,
                CrashKind::EarlyUse => HazardKind::EarlyUse,
                _ => return None,
            };
            let crate::Crash { location, message, notes, suggestion, .. } = crash;
            Some(Hazard { kind, location, message, notes, suggestion })
        };
        self.crashes().into_iter().filter(|crash| !crash.is_doubtful).filter_map(hazard).collect()
    }
}
