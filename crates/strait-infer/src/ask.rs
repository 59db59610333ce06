//! Asking the queries of other units.
//!
//! After an edit, salsa checks a query by checking those that it asked, in a recursion that cannot grow the stack.
//! A query that runs can. So each knows its *height*, the longest chain of queries beneath it, and some of the very
//! high ones run again after every edit. In a chain of 100,000 functions, no stretch of checks is then long.

use std::cell::Cell;

use strait_db::Db;
use strait_solver::{Answer, Aspect, Decl, Declarations, VarianceQuestion};

use crate::Profile;
use crate::entity::{Entity, Local};
use crate::queries::{self, Question};
use crate::variances;

/// Chains up to this height are left to salsa.
const MAX_CHECKED_HEIGHT: u8 = 128;
/// Above it, one query in this many runs again.
const RERUN_ONE_IN: u32 = 4;

/// A query's result, with its height. A change of height alone does not concern those that asked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reply<T> {
    value: T,
    height: u8,
}

impl<T: PartialEq> PartialEq for Reply<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq> Eq for Reply<T> {}

impl<T> Reply<T> {
    /// Every query of a cycle has the same stand-in, whichever was asked first.
    pub(crate) fn in_cycle(value: T) -> Reply<T> {
        Reply { value, height: MAX_CHECKED_HEIGHT / 2 }
    }
}

/// What one query asks the others through.
pub(crate) struct Asker<'db> {
    pub db: &'db dyn Db,
    tallest: Cell<u8>,
}

impl<'db> Asker<'db> {
    pub(crate) fn new(db: &'db dyn Db) -> Self {
        Asker { db, tallest: Cell::new(0) }
    }

    /// Runs the body of a query. `rank` must be spread evenly over the queries.
    pub(crate) fn replying<T>(db: &'db dyn Db, rank: u32, work: impl FnOnce(&Asker<'db>) -> T) -> Reply<T> {
        let asker = Asker::new(db);
        let value = with_room_for_checks(|| work(&asker));
        let height = asker.tallest.get().saturating_add(1);
        if height > MAX_CHECKED_HEIGHT && rank.is_multiple_of(RERUN_ONE_IN) {
            db.report_untracked_read();
        }
        Reply { value, height }
    }

    pub(crate) fn take<T>(&self, reply: Reply<T>) -> T {
        self.tallest.update(|tallest| tallest.max(reply.height));
        reply.value
    }

    /// Counts what another asker has asked on behalf of this one.
    pub(crate) fn include(&self, other: &Asker) {
        self.tallest.update(|tallest| tallest.max(other.tallest.get()));
    }

    pub(crate) fn declared(&self, decl: Decl, aspect: Aspect, profile: Profile) -> Answer {
        // Of all that a unit declares, only a result rests on narrowing that a call may have undone.
        let is_result = matches!(Entity::of(decl), Entity::In(_, Local::Result(_)));
        let profile = if is_result { profile } else { Profile::Default };
        self.take(queries::declared(self.db, Question::new(self.db, decl.key, aspect, profile)))
    }
}

/// Works nothing out in place.
impl Declarations for Asker<'_> {
    fn resolve(&self, decl: Decl, aspect: Aspect) -> Answer {
        self.declared(decl, aspect, Profile::Default)
    }

    fn variance(&self, question: VarianceQuestion) -> Answer {
        self.take(variances::variance(self.db, question, ()))
    }
}

/// Runs `work` with room for its own needs, and for salsa to check a stretch of a chain.
pub(crate) fn with_room_for_checks<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(1 << 20, 8 << 20, work)
}
