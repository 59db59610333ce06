//! Answers that the checkers of one thread share, once a database will never change again.
//!
//! A checker that takes an answer from here does not ask salsa, so salsa misses a dependency. That does no harm where
//! there is no next revision, and saves most of the work on a library's generic types.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use strait_db::Db;
use strait_solver::{Memo, State};

use crate::checker::Policy;

/// A thread's memo starts afresh at this size, which bounds its memory.
const MAX_SIZE: usize = 200_000;

#[derive(Default)]
pub(crate) struct Sharing {
    /// Tells this database from others, and is zero until it is frozen.
    id: AtomicU64,
}

/// How many threads are inside a cycle of queries, whose answers are provisional.
static THREADS_IN_CYCLES: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// The id of the database, and a memo for each profile's inferred results.
    static MEMOS: RefCell<(u64, [Rc<Memo>; 2])> = RefCell::default();
    static OPEN_QUERIES: Cell<usize> = const { Cell::new(0) };
    static IS_IN_CYCLE: Cell<bool> = const { Cell::new(false) };
}

/// Promises that no input of the database will be set again.
pub fn freeze(db: &dyn Db) {
    static NEXT_ID: AtomicU64 = AtomicU64::new(1);
    sharing(db).id.store(NEXT_ID.fetch_add(1, Ordering::Relaxed), Ordering::Relaxed);
}

/// Reads no input, so it runs once for each database.
#[salsa::tracked(no_eq)]
pub(crate) fn sharing(_db: &dyn Db) -> Sharing {
    Sharing::default()
}

impl Sharing {
    pub(crate) fn state(&self, policy: Policy) -> State {
        let id = self.id.load(Ordering::Relaxed);
        if id == 0 {
            return State::default();
        }
        MEMOS.with_borrow_mut(|memos| {
            if memos.0 != id {
                *memos = (id, Default::default());
            }
            let memo = &mut memos.1[usize::from(policy == Policy::Informed)];
            if memo.size() > MAX_SIZE {
                *memo = Rc::default();
            }
            State::sharing(memo.clone())
        })
    }
}

/// Gives back the first answer of a cycle, and notes that there is one.
pub(crate) fn in_cycle<T>(answer: T) -> T {
    if !IS_IN_CYCLE.replace(true) {
        THREADS_IN_CYCLES.fetch_add(1, Ordering::SeqCst);
    }
    answer
}

/// Whether the answer that a query has just given may yet change.
pub(crate) fn may_be_provisional() -> bool {
    OPEN_QUERIES.get() > 0 && THREADS_IN_CYCLES.load(Ordering::SeqCst) > 0
}

/// Runs a query that may be part of a cycle. Once the outermost has answered, this thread is in none.
pub(crate) fn watching_cycles<R>(query: impl FnOnce() -> R) -> R {
    struct Open;
    impl Drop for Open {
        fn drop(&mut self) {
            OPEN_QUERIES.set(OPEN_QUERIES.get() - 1);
            if OPEN_QUERIES.get() == 0 && IS_IN_CYCLE.replace(false) {
                THREADS_IN_CYCLES.fetch_sub(1, Ordering::SeqCst);
            }
        }
    }
    OPEN_QUERIES.set(OPEN_QUERIES.get() + 1);
    let _open = Open;
    query()
}
