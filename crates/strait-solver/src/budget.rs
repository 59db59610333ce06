//! The budget of one *question*: an operation that the checker asks for, with all that it leads to.
//!
//! A question spends one unit on each distinct type, member, instantiation and comparison that its answer rests on,
//! whether it makes them or finds them in the memo. Otherwise its outcome would depend on what was asked before.
//!
//! Sums cannot be remembered with the answers, since two answers may rest on the same things. Sets can, as a *linear
//! counting* sketch: one thing in [`SAMPLE`], picked by its hash, sets one of 64 bits. The sketch of a question is the
//! union of those of its parts, so it is the same in any order and with any memo, and the budget is met to within a sixth.
//!
//! Depth is charged in the same way: an answer that is found counts as deep as it was to work out.

use std::cell::Cell;

use crate::{Kind, Value};

/// How much one question may spend.
pub const QUESTION_BUDGET: u32 = 2_000_000;
/// How many levels one question may go down, before a type is taken to expand without end.
const MAX_DEPTH: u16 = 2_000;
/// So many bits are set once about `SAMPLES` things have been sampled.
const FULL_BITS: u32 = 56;
const SAMPLES: u32 = 130;
const SAMPLE: u32 = QUESTION_BUDGET / SAMPLES;

/// Packed, since each answer in the memo has one.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(2))]
pub(crate) struct Spent {
    /// Of the set of things.
    sketch: u64,
    /// The levels of the deepest part.
    height: u16,
}

impl Spent {
    pub(crate) const ALL: Spent = Spent { sketch: u64::MAX, height: 0 };

    pub(crate) fn is_over(self) -> bool {
        self.height > MAX_DEPTH || self.sketch != 0 && self.sketch.count_ones() >= FULL_BITS
    }

    fn with(self, other: Spent) -> Spent {
        Spent { sketch: self.sketch | other.sketch, height: self.height.max(other.height) }
    }

    fn below(self, levels: u16) -> Spent {
        Spent { height: self.height + levels, ..self }
    }
}

#[derive(Default)]
pub(crate) struct Budget {
    account: Cell<Account>,
    refusals: Cell<u32>,
}

#[derive(Clone, Copy, Default)]
struct Account {
    /// How many parts of the question are under way, itself included.
    open: u32,
    /// The levels of those parts.
    depth: u16,
    by_question: Spent,
    by_part: Spent,
}

/// A question, or a part of the one under way.
pub(crate) struct Part<'b> {
    budget: &'b Budget,
    levels: u16,
    by_outer: Spent,
}

impl Budget {
    #[inline]
    pub(crate) fn open(&self, levels: u16) -> Part<'_> {
        let outer = self.account.get();
        let (depth, by_part) = (outer.depth + levels, Spent::default());
        let by_question = outer.by_question.with(by_part.below(depth));
        self.account.set(Account { open: outer.open + 1, depth, by_question, by_part });
        Part { budget: self, levels, by_outer: outer.by_part }
    }

    #[inline]
    pub(crate) fn is_over(&self) -> bool {
        self.account.get().by_question.is_over()
    }

    /// Spends on a thing that counts as `size` others. Its hash must be the same in every run.
    #[inline]
    pub(crate) fn charge(&self, hash: u64, size: usize) {
        let (mut draw, mut left) = (hash, size as u64);
        while left > 0 {
            draw = (draw ^ draw >> 29).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            if ((draw >> 32) * u64::from(SAMPLE)) >> 32 < left {
                self.spend(Spent { sketch: 1 << (draw >> 24 & 63), height: 0 });
            }
            left = left.saturating_sub(SAMPLE.into());
        }
    }

    #[inline]
    pub(crate) fn spend(&self, spent: Spent) {
        let account = self.account.get();
        if account.open > 0 {
            let by_question = account.by_question.with(spent.below(account.depth));
            self.account.set(Account { by_question, by_part: account.by_part.with(spent), ..account });
        } else if spent.is_over() {
            self.refusals.update(|count| count.wrapping_add(1));
        }
    }

    /// Runs `work`, whose questions are its own.
    pub(crate) fn apart<R>(&self, work: impl FnOnce() -> R) -> R {
        let account = self.account.take();
        let result = work();
        self.account.set(account);
        result
    }

    pub(crate) fn refusals(&self) -> u32 {
        self.refusals.get()
    }
}

impl Part<'_> {
    /// Holds only for the innermost part that is open.
    pub(crate) fn spent(&self) -> Spent {
        self.budget.account.get().by_part.below(self.levels)
    }
}

impl Drop for Part<'_> {
    #[inline]
    fn drop(&mut self) {
        let account = self.budget.account.get();
        if account.open > 1 {
            let by_part = self.spent().with(self.by_outer);
            self.budget.account.set(Account {
                open: account.open - 1,
                depth: account.depth - self.levels,
                by_part,
                ..account
            });
        } else {
            self.budget.account.take();
            self.budget.spend(account.by_question);
        }
    }
}

impl Kind {
    /// How many units it counts as, which goes by the memory that it takes.
    pub(crate) fn size(&self) -> usize {
        1 + match self {
            Kind::Union { members, .. } | Kind::Intersection { members, .. } => members.len() / 8,
            Kind::Tuple { elements, .. } => elements.len() / 4,
            Kind::Shape(shape) => shape.properties.len(),
            Kind::Literal(Value::String(text)) => text.len() / 64,
            _ => 0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spent_on(things: std::ops::Range<u64>, size: usize) -> Spent {
        let budget = Budget::default();
        let question = budget.open(0);
        things.for_each(|thing| budget.charge(thing.wrapping_mul(0xf135_7aea_2e62_a9c5), size));
        question.spent()
    }

    #[test]
    fn the_budget_runs_out_near_its_size() {
        for size in [1, 8, 1000, 40_000] {
            let count = u64::from(QUESTION_BUDGET) / size as u64;
            assert!(!spent_on(0..count / 2, size).is_over() && spent_on(0..count * 2, size).is_over(), "{size}");
        }
    }

    #[test]
    fn what_two_parts_share_is_spent_once() {
        assert!(spent_on(0..6000, 100).with(spent_on(3000..9000, 100)).sketch == spent_on(0..9000, 100).sketch);
    }
}
