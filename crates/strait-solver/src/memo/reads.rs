//! What an answer has read of the checker, and the check that the checker still says the same.

use std::cell::{Cell, RefCell};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::*;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Read {
    Declared(Decl, Aspect, Type),
    Variance(VarianceQuestion, Type),
    /// All that an earlier answer read.
    All(Group),
}

/// In the order in which they were made, since a question may make sense only if the earlier answers stand.
#[derive(Clone, Default)]
pub(crate) struct Reads(Option<Group>);

/// Shared between answers, and compared by address.
#[derive(Clone)]
pub(crate) struct Group(Arc<ReadList>);

struct ReadList(Box<[Read]>);

impl PartialEq for Group {
    fn eq(&self, other: &Group) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Group {}

impl Hash for Group {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

impl Drop for ReadList {
    /// Without recursion, since each answer of a long series may rest on the one before.
    fn drop(&mut self) {
        let mut left = std::mem::take(&mut self.0).into_vec();
        while let Some(read) = left.pop() {
            if let Read::All(group) = read
                && let Some(mut last) = Arc::into_inner(group.0)
            {
                left.extend(std::mem::take(&mut last.0));
            }
        }
    }
}

/// The reads of the attempts under way.
#[derive(Default)]
pub(crate) struct Trail {
    is_kept: bool,
    open_attempts: Cell<u32>,
    reads: RefCell<Vec<Read>>,
    /// Whether each group that this run has asked about again still holds.
    checked: RefCell<FxHashMap<Group, bool>>,
}

impl Trail {
    pub(crate) fn new(is_kept: bool) -> Trail {
        Trail { is_kept, ..Trail::default() }
    }

    /// Begins an attempt, and gives the position of its first read.
    #[inline]
    pub(crate) fn open(&self) -> usize {
        if !self.is_kept {
            return 0;
        }
        self.open_attempts.update(|count| count + 1);
        self.reads.borrow().len()
    }

    #[inline]
    pub(crate) fn close(&self) {
        if self.is_kept && self.open_attempts.replace(self.open_attempts.get() - 1) == 1 {
            self.reads.borrow_mut().clear();
        }
    }

    #[inline]
    pub(super) fn push(&self, read: impl FnOnce() -> Read) {
        if self.open_attempts.get() > 0 {
            self.reads.borrow_mut().push(read());
        }
    }

    #[inline]
    pub(super) fn push_all(&self, reads: &Reads) {
        if let Some(group) = &reads.0 {
            self.push(|| Read::All(group.clone()));
        }
    }

    /// Makes one group of the reads from `first` on.
    pub(super) fn gather(&self, first: usize) -> Reads {
        const MOST_TO_SCAN: usize = 24;
        let mut trail = self.reads.borrow_mut();
        if trail.len() == first {
            return Reads(None);
        }
        let mut distinct: Vec<Read> = Vec::new();
        let mut seen = (trail.len() - first > MOST_TO_SCAN).then(FxHashSet::default);
        for read in trail.drain(first..) {
            if seen.as_mut().map_or_else(|| !distinct.contains(&read), |seen| seen.insert(read.clone())) {
                distinct.push(read);
            }
        }
        let group = match &*distinct {
            [Read::All(only)] => only.clone(),
            _ => Group(Arc::new(ReadList(distinct.into()))),
        };
        trail.push(Read::All(group.clone()));
        Reads(Some(group))
    }
}

impl Solver<'_> {
    #[inline]
    pub(super) fn still_hold(&self, reads: &Reads) -> bool {
        reads.0.as_ref().is_none_or(|group| self.group_holds(group))
    }

    fn group_holds(&self, group: &Group) -> bool {
        let trail = &self.state.trail;
        if let Some(&holds) = trail.checked.borrow().get(group) {
            return holds;
        }
        let length = trail.reads.borrow().len();
        let holds = with_stack(|| {
            group.0.0.iter().all(|read| match *read {
                Read::Declared(decl, aspect, answer) => self.resolve(decl, aspect) == answer,
                Read::Variance(question, answer) => self.ask_variance(question) == answer,
                Read::All(ref inner) => self.group_holds(inner),
            })
        });
        trail.reads.borrow_mut().truncate(length);
        trail.checked.borrow_mut().insert(group.clone(), holds);
        holds
    }
}
