//! The work in progress of one run of the solver, and how far its answers can be relied on.
//!
//! Working out an answer is an [`Attempt`]. Whatever it meets on the way may lower its [`Standing`]: comparing `A`
//! with `B` reads the members of both, and if the checker had to work those of `A` out in place, the verdict is *local*.

use std::cell::{Cell, RefCell};

use crate::budget::{Budget, Part};
use crate::memo::{OwnTables, Trail};
use crate::relate::{Measurement, RelationStack};
use crate::solver::Operation;
use crate::*;

#[derive(Default)]
pub struct State<'a> {
    pub(crate) own: OwnTables,
    pub(crate) shared: Option<&'a Memo>,
    /// Where the checker's own answers are shared. Only a final memo has them, since checking that one still holds
    /// would be asking the same question.
    pub(crate) declared: Option<&'a Memo>,
    pub(crate) trail: Trail,
    tally: Cell<Tally>,
    pub(crate) budget: Budget,
    pub(crate) relations: RelationStack,
    pub(crate) measurement: Measurement,
    pub(crate) active: RefCell<Vec<(Operation, Type)>>,
}

/// What an answer rests on, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// Finished declarations alone, so it holds for every run.
    Settled,
    /// Something that holds for this run only: an assumption, or work that the checker has under way.
    Local,
    /// A stand-in for what a cycle or a limit cut off.
    Cut,
}

/// Counts what lowers a standing, so that an attempt can tell what it has met.
#[derive(Clone, Copy, Default)]
struct Tally {
    locals: u32,
    cuts: u32,
    assumptions: u32,
}

/// The working out of one answer.
pub(crate) struct Attempt<'s> {
    tally: &'s Cell<Tally>,
    trail: &'s Trail,
    start: Tally,
    pub first_read: usize,
    pub part: Part<'s>,
}

impl<'a> State<'a> {
    /// A state that takes settled answers from `shared`, and adds its own to it.
    pub fn sharing(shared: &'a Memo) -> State<'a> {
        State { shared: Some(shared), trail: Trail::new(shared.needs_reads()), ..State::measuring(shared) }
    }

    /// A state for measuring variances. It shares no answers of the solver, since relations pass over some members then.
    pub fn measuring(shared: &'a Memo) -> State<'a> {
        State { declared: (!shared.needs_reads()).then_some(shared), ..State::default() }
    }

    /// Makes room for the answers that a body of this size is likely to need.
    pub fn reserve(&self, expressions: usize) {
        self.own.reserve(expressions);
    }

    /// Runs `work` as if no operation were under way, for a checker that has to catch up on something unrelated.
    pub fn afresh<R>(&self, work: impl FnOnce() -> R) -> R {
        let (active, relations) = (self.active.take(), RelationStack::default());
        self.relations.swap(&relations);
        let result = work();
        self.relations.swap(&relations);
        self.active.replace(active);
        result
    }

    /// Forgets what was learnt about contextually typed declarations, because the checker will answer differently.
    pub fn forget_contextual(&self) {
        self.own.forget_contextual();
    }

    #[inline]
    pub(crate) fn attempt(&self) -> Attempt<'_> {
        let (first_read, part) = (self.trail.open(), self.budget.open(0));
        Attempt { tally: &self.tally, trail: &self.trail, start: self.tally.get(), first_read, part }
    }

    /// How many questions have been refused for going past their budget.
    pub fn refusals(&self) -> u32 {
        self.budget.refusals()
    }

    /// Notes that the attempts under way use something of this standing.
    #[inline]
    pub(crate) fn rely_on(&self, standing: Standing) {
        match standing {
            Standing::Settled => {}
            Standing::Local => self.tally.update(|tally| Tally { locals: tally.locals.wrapping_add(1), ..tally }),
            Standing::Cut => self.tally.update(|tally| Tally { cuts: tally.cuts.wrapping_add(1), ..tally }),
        }
    }

    pub(crate) fn note_assumption(&self) {
        self.tally.update(|tally| Tally { assumptions: tally.assumptions.wrapping_add(1), ..tally });
    }

    /// Runs the checker's own work, whose cuts are in its answer or else do not matter.
    pub(crate) fn apart<R>(&self, work: impl FnOnce() -> R) -> R {
        let cuts = self.tally.get().cuts;
        let result = self.budget.apart(work);
        self.tally.update(|tally| Tally { cuts, ..tally });
        result
    }
}

impl Attempt<'_> {
    pub(crate) fn standing(&self) -> Standing {
        let (start, now) = (self.start, self.tally.get());
        if now.cuts != start.cuts {
            Standing::Cut
        } else if now.locals != start.locals || now.assumptions != start.assumptions {
            Standing::Local
        } else {
            Standing::Settled
        }
    }

    /// The assumptions made since it began have held.
    pub(crate) fn discharge(&self) {
        self.tally.update(|tally| Tally { assumptions: self.start.assumptions, ..tally });
    }
}

impl Drop for Attempt<'_> {
    #[inline]
    fn drop(&mut self) {
        self.trail.close();
    }
}
