//! Path conditions, as binary decision diagrams.
//!
//! Equal conditions have one number, so the two arms of an `if` meet in the condition that they started from, and a
//! function with any number of branches has one state. The crates for such diagrams share a manager between threads
//! and fix their variables beforehand; here each function needs a tiny one, whose variables come as it runs.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Not;

use hashbrown::hash_table::{Entry, HashTable};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;
use strait_syntax::ensure_stack;

/// How many nodes the tables hold at first. A power of two.
const FIRST_ROOM: usize = 64;

/// A set of runs. Its lowest bit negates it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cond(u32);

/// One thing that is true or false in a run. Later ones are nearer the root, so adding one costs a single node.
pub(crate) type Atom = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub atom: Atom,
    pub if_false: Cond,
    pub if_true: Cond,
}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64((u64::from(self.if_false.0) << 32 | u64::from(self.if_true.0)) ^ u64::from(self.atom) << 16);
    }
}

/// What a condition is if an atom is false, and if it is true.
type Arms = (Cond, Cond);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quantifier {
    Exists,
    ForAll,
}

pub(crate) struct Conditions {
    nodes: Vec<Node>,
    numbers: HashTable<Cond>,
    /// Recent pairs and what they have in common. A pair has one slot, and takes it from the last.
    conjunctions: Vec<[Cond; 3]>,
    /// Once it is spent, answers are no longer true.
    budget: usize,
    depth: u32,
}

impl Cond {
    pub const TRUE: Cond = Cond(0);
    pub const FALSE: Cond = Cond(1);

    pub fn of(truth: bool) -> Cond {
        Cond(u32::from(!truth))
    }

    pub fn is_possible(self) -> bool {
        self != Cond::FALSE
    }
}

impl Not for Cond {
    type Output = Cond;

    fn not(self) -> Cond {
        Cond(self.0 ^ 1)
    }
}

/// A union of sets of runs that is not worked out unless a fault needs it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Union(smallvec::SmallVec<[Cond; 2]>);

impl Union {
    pub fn all() -> Union {
        Union(smallvec::smallvec![Cond::TRUE])
    }

    pub fn is_all(&self) -> bool {
        self.0.first() == Some(&Cond::TRUE)
    }

    pub fn add(&mut self, runs: Cond, conditions: &mut Conditions) {
        const MOST_PARTS: usize = 4;
        if runs == Cond::TRUE {
            *self = Union::all();
        } else if !self.covers(runs, conditions) {
            let merged = if self.0.len() == MOST_PARTS { self.0.pop() } else { None };
            self.0.push(merged.map_or(runs, |last| conditions.or(last, runs)));
        }
    }

    /// Whether one of its parts has all of some runs.
    pub fn covers(&self, runs: Cond, conditions: &mut Conditions) -> bool {
        self.0.iter().rev().any(|&part| conditions.implies(runs, part))
    }

    /// Those of some runs that it does not have.
    pub fn remove_from(&self, runs: Cond, conditions: &mut Conditions) -> Cond {
        self.0
            .iter()
            .fold(runs, |runs, &part| if conditions.overlaps(runs, part) { conditions.and(runs, !part) } else { runs })
    }
}

impl Conditions {
    pub fn new(budget: usize) -> Conditions {
        Conditions { nodes: Vec::new(), numbers: HashTable::new(), conjunctions: Vec::new(), budget, depth: 0 }
    }

    pub fn is_spent(&self) -> bool {
        self.budget == 0
    }

    pub fn grant(&mut self, steps: usize) {
        self.budget += steps;
    }

    /// Counts a step of work. `false` once there is none left.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.budget = self.budget.saturating_sub(steps);
        self.budget > 0
    }

    pub fn atom(&mut self, atom: Atom) -> Cond {
        self.number(Node { atom, if_false: Cond::FALSE, if_true: Cond::TRUE })
    }

    /// `None` for `TRUE` and `FALSE`.
    pub fn node(&self, cond: Cond) -> Option<Node> {
        let node = self.nodes[((cond.0 >> 1) as usize).checked_sub(1)?];
        let signed = |arm: Cond| Cond(arm.0 ^ cond.0 & 1);
        Some(Node { if_false: signed(node.if_false), if_true: signed(node.if_true), ..node })
    }

    #[inline]
    fn number(&mut self, node: Node) -> Cond {
        if node.if_false == node.if_true {
            return node.if_true;
        }
        // Of a node and its negation, only the one with a plain true arm is stored.
        let negation = node.if_true.0 & 1;
        let signed = |cond: Cond| Cond(cond.0 ^ negation);
        signed(self.number_plain(Node { if_false: signed(node.if_false), if_true: signed(node.if_true), ..node }))
    }

    fn number_plain(&mut self, node: Node) -> Cond {
        if self.nodes.len() * 2 == self.conjunctions.len() {
            self.grow();
        }
        let (nodes, hash) = (&self.nodes, FxBuildHasher.hash_one(node));
        let stored = |cond: &Cond| nodes[(cond.0 >> 1) as usize - 1];
        match self.numbers.entry(hash, |it| stored(it) == node, |it| FxBuildHasher.hash_one(stored(it))) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(free) => {
                self.nodes.push(node);
                *free.insert(Cond((self.nodes.len() as u32) << 1)).get()
            }
        }
    }

    #[cold]
    fn grow(&mut self) {
        let room = (self.nodes.len() * 4).max(FIRST_ROOM);
        self.nodes.reserve_exact(room - self.nodes.len());
        self.numbers = HashTable::with_capacity(room);
        for (number, node) in (1..).zip(&self.nodes) {
            self.numbers
                .insert_unique(FxBuildHasher.hash_one(node), Cond(number << 1), |_| unreachable!("it has room"));
        }
        for [first, second, both] in std::mem::replace(&mut self.conjunctions, vec![[Cond::TRUE; 3]; room * 2]) {
            self.remember(first, second, both);
        }
    }

    fn slot(&self, first: Cond, second: Cond) -> usize {
        FxBuildHasher.hash_one(u64::from(first.0) << 32 | u64::from(second.0)) as usize & (self.conjunctions.len() - 1)
    }

    #[inline]
    fn remembered(&self, first: Cond, second: Cond) -> Option<Cond> {
        let [left, right, both] = self.conjunctions[self.slot(first, second)];
        (left == first && right == second).then_some(both)
    }

    fn remember(&mut self, first: Cond, second: Cond, both: Cond) {
        let slot = self.slot(first, second);
        self.conjunctions[slot] = [first, second, both];
    }

    #[inline]
    pub fn and(&mut self, first: Cond, second: Cond) -> Cond {
        let (low, high) = (first.min(second), first.max(second));
        match low {
            Cond::TRUE => high,
            _ if low == Cond::FALSE || low == !high => Cond::FALSE,
            _ if low == high => low,
            _ => self.conjoin(low, high),
        }
    }

    #[inline(never)]
    fn conjoin(&mut self, first: Cond, second: Cond) -> Cond {
        if let Some(known) = self.remembered(first, second) {
            return known;
        }
        let Some((atom, left, right)) = self.split(first, second) else { return Cond::FALSE };
        let (if_false, if_true) = self.deeper(|this| (this.and(left.0, right.0), this.and(left.1, right.1)));
        let result = self.number(Node { atom, if_false, if_true });
        self.remember(first, second, result);
        result
    }

    pub fn or(&mut self, first: Cond, second: Cond) -> Cond {
        !self.and(!first, !second)
    }

    pub fn choose(&mut self, test: Cond, if_true: Cond, if_false: Cond) -> Cond {
        let (then, otherwise) = (self.and(test, if_true), self.and(!test, if_false));
        self.or(then, otherwise)
    }

    #[inline]
    pub fn overlaps(&mut self, first: Cond, second: Cond) -> bool {
        let (low, high) = (first.min(second), first.max(second));
        match low {
            Cond::TRUE => high.is_possible(),
            _ if low == Cond::FALSE || low == !high => false,
            _ => low == high || self.find_common_run(low, high),
        }
    }

    /// It stops at the first such run, and makes no nodes.
    #[inline(never)]
    fn find_common_run(&mut self, first: Cond, second: Cond) -> bool {
        if let Some(known) = self.remembered(first, second) {
            return known.is_possible();
        }
        let Some((_, left, right)) = self.split(first, second) else { return false };
        let overlaps = self.deeper(|this| this.overlaps(left.0, right.0) || this.overlaps(left.1, right.1));
        if !overlaps {
            self.remember(first, second, Cond::FALSE);
        }
        overlaps
    }

    /// The latest atom of two conditions, and what each is if that is false and if it is true.
    fn split(&mut self, first: Cond, second: Cond) -> Option<(Atom, Arms, Arms)> {
        let (left, right) = (self.node(first)?, self.node(second)?);
        let atom = left.atom.max(right.atom);
        let arms = |node: Node, whole| if node.atom == atom { (node.if_false, node.if_true) } else { (whole, whole) };
        self.spend(1).then(|| (atom, arms(left, first), arms(right, second)))
    }

    fn deeper<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        self.depth += 1;
        let result = if self.depth.is_multiple_of(32) { ensure_stack(|| work(self)) } else { work(self) };
        self.depth -= 1;
        result
    }

    pub fn implies(&mut self, premise: Cond, conclusion: Cond) -> bool {
        !self.overlaps(premise, !conclusion)
    }

    /// Removes the atoms that `is_bound` picks.
    pub fn quantify(&mut self, cond: Cond, how: Quantifier, is_bound: &dyn Fn(Atom) -> bool) -> Cond {
        self.quantify_with(cond, how, is_bound, &mut FxHashMap::default())
    }

    /// The same with the results so far, which hold for one choice of `how` and `is_bound`.
    pub fn quantify_with(
        &mut self,
        cond: Cond,
        how: Quantifier,
        is_bound: &dyn Fn(Atom) -> bool,
        known: &mut FxHashMap<Cond, Cond>,
    ) -> Cond {
        let Some(node) = self.node(cond) else { return cond };
        if let Some(&result) = known.get(&cond) {
            return result;
        }
        if !self.spend(1) {
            return Cond::FALSE;
        }
        let mut arm = |cond| self.deeper(|this| this.quantify_with(cond, how, is_bound, known));
        let (if_false, if_true) = (arm(node.if_false), arm(node.if_true));
        let result = match (is_bound(node.atom), how) {
            (false, _) => self.number(Node { if_false, if_true, ..node }),
            (true, Quantifier::Exists) => self.or(if_false, if_true),
            (true, Quantifier::ForAll) => self.and(if_false, if_true),
        };
        known.insert(cond, result);
        result
    }

    /// Whether a condition has at most `most` nodes, which is to be a small number. Unlike [`Self::atoms`] it
    /// does not allocate, since every entry of a summary asks.
    pub fn is_within(&self, cond: Cond, most: usize) -> bool {
        let mut seen: SmallVec<[Cond; 16]> = SmallVec::new();
        seen.extend(self.node(cond).map(|_| Cond(cond.0 & !1)));
        let mut next = 0;
        while let Some(node) = seen.get(next).and_then(|&it| self.node(it)).filter(|_| seen.len() <= most) {
            for arm in [node.if_false, node.if_true].map(|it| Cond(it.0 & !1)) {
                if arm != Cond::TRUE && !seen.contains(&arm) {
                    seen.push(arm);
                }
            }
            next += 1;
        }
        seen.len() <= most
    }

    /// The atom of each node from `oldest` on. `None` if there are more than `most`.
    pub fn atoms(&self, cond: Cond, oldest: Atom, most: usize) -> Option<Vec<Atom>> {
        let (mut atoms, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![cond]);
        while let Some(cond) = pending.pop() {
            let Some(node) = self.node(cond).filter(|node| node.atom >= oldest && seen.insert(cond.0 >> 1)) else {
                continue;
            };
            if atoms.len() == most {
                return None;
            }
            atoms.push(node.atom);
            pending.extend([node.if_false, node.if_true]);
        }
        Some(atoms)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arms_of_a_branch_meet_in_the_condition_before_it() {
        let mut all = Conditions::new(100);
        let (before, test) = (all.atom(1), all.atom(2));
        let (then, otherwise) = (all.and(before, test), all.and(before, !test));
        assert_eq!(all.or(then, otherwise), before);
        assert!(all.implies(then, before) && !all.implies(before, then) && !all.overlaps(then, otherwise));
    }

    #[test]
    fn an_atom_is_removed_for_some_or_for_all_of_its_values() {
        let mut all = Conditions::new(100);
        let (kept, bound) = (all.atom(1), all.atom(2));
        let either = all.or(kept, bound);
        assert_eq!(all.quantify(either, Quantifier::Exists, &|atom| atom == 2), Cond::TRUE);
        assert_eq!(all.quantify(either, Quantifier::ForAll, &|atom| atom == 2), kept);
    }

    #[test]
    fn work_past_the_budget_is_told() {
        let mut all = Conditions::new(3);
        (0..8).fold(Cond::TRUE, |cond, atom| {
            let next = all.atom(atom);
            all.and(cond, next)
        });
        assert!(all.is_spent());
    }
}
