//! What the solver remembers: all answers of one run for that run, and the settled ones for every run and thread.
//!
//! A shared answer carries its *reads*: what the checker was asked for it, and what the checker said. Before a run first
//! uses the answer, it asks again. Say that `Partial<Options>` has the member `size?: number`, because the checker gave
//! `number` for `size`. After an edit the checker says `string`, and the answer is worked out anew. If the checker still says
//! `number`, the answer stands, and the checker has learnt that this run depends on `size`.

mod reads;
mod tables;

use std::hash::BuildHasher;

pub(crate) use reads::Trail;
use reads::{Read, Reads};
pub(crate) use tables::{OwnTables, topic};
use tables::{SharedTables, Topic};

use crate::budget::Spent;
use crate::state::Attempt;
use crate::*;

#[derive(Default)]
pub struct Memo {
    tables: SharedTables,
    is_final: bool,
}

impl Memo {
    /// For a checker whose answers never change, so that reads need not be kept or asked again.
    pub fn for_final_answers() -> Memo {
        Memo { is_final: true, ..Memo::default() }
    }

    pub(crate) fn needs_reads(&self) -> bool {
        !self.is_final
    }
}

#[derive(Clone)]
pub(crate) struct Entry<V> {
    value: V,
    standing: Standing,
    reads: Reads,
    spent: Spent,
}

impl Solver<'_> {
    /// One aspect of a declaration, as the checker has it.
    #[inline]
    pub fn resolve(&self, decl: Decl, aspect: Aspect) -> Type {
        let table =
            if decl.typing == Typing::Contextual { &self.state.own.contextual } else { &self.state.own.resolved };
        let known = table.borrow().get(&(decl.key, aspect)).copied();
        let answer = known.unwrap_or_else(|| {
            let answer = self.ask_declarations(decl, aspect);
            // The checker may be in the middle of this very answer, and know better later.
            if answer.ty != Type::unresolved(Reason::Circular) {
                table.borrow_mut().insert((decl.key, aspect), answer);
            }
            answer
        });
        self.state.rely_on(answer.standing);
        self.state.trail.push(|| Read::Declared(decl, aspect, answer.ty));
        answer.ty
    }

    fn ask_declarations(&self, decl: Decl, aspect: Aspect) -> Answer {
        let ask = || self.state.apart(|| self.declarations.resolve(decl, aspect));
        if decl.typing == Typing::Contextual {
            return Answer::local(ask().ty);
        }
        let shared = self.state.declared.filter(|_| !self.declarations.is_own(decl));
        let Some(table) = shared.map(|memo| &memo.tables.resolved) else { return ask() };
        table.get(&(decl.key, aspect)).map(Answer::settled).unwrap_or_else(|| {
            let answer = ask();
            if answer.standing == Standing::Settled {
                table.insert((decl.key, aspect), answer.ty);
            }
            answer
        })
    }

    /// The `Kind::Variance` of a parameter of a generic type, as the checker has it.
    pub(crate) fn ask_variance(&self, question: VarianceQuestion) -> Type {
        let answer = self.declarations.variance(question);
        self.state.rely_on(answer.standing);
        self.state.trail.push(|| Read::Variance(question, answer.ty));
        answer.ty
    }

    #[inline]
    pub(crate) fn recall<T: Topic>(&self, _: T, key: &T::Key) -> Option<T::Value> {
        let state = self.state;
        if state.budget.is_over() {
            return Some(T::refusal(key));
        }
        if let Some(own) = T::own(&state.own).borrow().get(key) {
            state.rely_on(own.standing);
            state.trail.push_all(&own.reads);
            state.budget.spend(own.spent);
            return Some(own.value.clone());
        }
        let (value, reads, spent) = T::shared(&state.shared?.tables).get(key)?;
        self.still_hold(&reads).then(|| {
            state.trail.push_all(&reads);
            state.budget.spend(spent);
            value
        })
    }

    /// Remembers an answer and gives it back, or the refusal that stands for it once the budget has run out.
    pub(crate) fn retain<T: Topic>(&self, topic: T, key: T::Key, value: T::Value, attempt: &Attempt) -> T::Value {
        self.state.budget.charge(rustc_hash::FxBuildHasher.hash_one(&key), 1);
        if !self.state.budget.is_over() {
            self.enter::<T>(key, value.clone(), attempt);
            return value;
        }
        self.unless_refused(topic, key, value, attempt)
    }

    /// For an answer that is not to be remembered.
    pub(crate) fn unless_refused<T: Topic>(&self, _: T, key: T::Key, value: T::Value, attempt: &Attempt) -> T::Value {
        if !self.state.budget.is_over() {
            return value;
        }
        let refusal = T::refusal(&key);
        // If it is the rest of the question that has spent so much, this part may yet be answered for another.
        if attempt.part.spent().is_over() {
            self.enter::<T>(key, refusal.clone(), attempt);
        }
        refusal
    }

    fn enter<T: Topic>(&self, key: T::Key, value: T::Value, attempt: &Attempt) {
        let (state, standing, spent) = (self.state, attempt.standing(), attempt.part.spent());
        let reads =
            if standing == Standing::Settled { state.trail.gather(attempt.first_read) } else { Reads::default() };
        if let Some(memo) = state.shared.filter(|_| standing == Standing::Settled) {
            T::shared(&memo.tables).insert(key.clone(), (value.clone(), reads.clone(), spent));
        }
        T::own(&state.own).borrow_mut().insert(key, Entry { value, standing, reads, spent });
    }

    #[inline]
    pub(crate) fn remembered<T: Topic>(&self, topic: T, key: T::Key, compute: impl FnOnce() -> T::Value) -> T::Value {
        self.recall(topic, &key).unwrap_or_else(|| {
            let attempt = self.state.attempt();
            let value = compute();
            self.retain(topic, key, value, &attempt)
        })
    }
}
