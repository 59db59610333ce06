//! Forgetting what other code, or other rounds of a loop, may have changed.

use strait_hir::Name;
use strait_ops::{Key, Op, Temp, VariableKind};

use super::Run;
use super::gaps::{Event, EventKind};
use super::memory::{Cell, CellId, Location, Member};
use super::value::{Choices, Home, Kind, ValueId, one};
use crate::conditions::{Cond, Union};
use crate::fault::Doubt;

/// A place that has missed more events than this is taken to have changed in every run.
const MAX_MISSED: usize = 12;

/// Why a cell's value is no longer known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Renewal {
    /// Other code has run, which may have cleared it.
    Gap,
    /// Unknown code had its object, and may have set it.
    Change,
    /// The same inside a callee, which is seldom called to set what a gap has cleared.
    DistantChange,
    Repeat,
}

impl Run<'_> {
    /// Brings a cell up to date with what other code may have done since it was last looked at.
    pub(super) fn refresh(&mut self, cell: CellId) {
        let Cell { location, time, written, .. } = self.cells[cell.index()];
        let is_shared = self.is_shared(cell);
        self.cells[cell.index()].time = self.clock;
        let (object, member) = match location {
            Location::Variable(..) if !is_shared => return,
            Location::Variable(..) => (None, None),
            Location::Member(_, Member::Fulfilment) => return,
            Location::Member(object, member) => (Some(object), Some(member)),
        };
        let changes = object.map_or(&[][..], |object| &self[object].changes);
        let (changes, events) = (&changes[changes.partition_point(|it| it.0 <= time)..], self.events_since(time));
        if changes.is_empty() && events.is_empty() {
            return;
        }
        let is_known = written.is_some()
            || object.is_some_and(|object| self[object].is_private || self[object].home == Home::None);
        let effect = |event: &Event| match &event.kind {
            EventKind::Repeat { names, has_calls } => {
                let is_written = match member {
                    Some(Member::Name(name)) => names.contains(&name) || is_known && names.contains(&Name::default()),
                    // Each round has a key of its own.
                    Some(Member::Entry(key)) if matches!(self[key].kind, Kind::KeyOf(_)) => false,
                    Some(_) => names.contains(&Name::default()),
                    None => *has_calls,
                };
                (is_written || *has_calls && is_known).then_some((event.time, event.when, Renewal::Repeat))
            }
            _ => is_shared.then_some((event.time, event.when, Renewal::Gap)),
        };
        let recent = events.iter().rev().take(MAX_MISSED + 1).filter_map(effect);
        let changed = changes.iter().rev().take(MAX_MISSED + 1).copied();
        let mut missed: smallvec::SmallVec<[_; 4]> = recent.chain(changed).collect();
        if events.len().max(changes.len()) > MAX_MISSED {
            missed.push((0, Cond::TRUE, Renewal::Change));
        }
        missed.sort_unstable_by_key(|it| it.0);
        if let Some(gap) = missed
            .iter()
            .rposition(|it| it.2 == Renewal::Gap)
            .filter(|&at| self.conditions.overlaps(missed[at].1, self.reach))
        {
            let time = missed[gap].0;
            missed.retain(|it| it.0 <= time || it.2 != Renewal::DistantChange);
        }
        // Where nothing is known to be absent, it does not matter in just which runs the value is another.
        let is_plain = |it: &(Cond, ValueId)| matches!(self[it.1].kind, Kind::Symbol(_) | Kind::Count);
        if self.cells[cell.index()].choices.iter().all(is_plain) {
            match missed.iter().rfind(|it| self.conditions.overlaps(it.1, self.reach)) {
                Some(&(.., why)) => self.renew(cell, Cond::TRUE, why),
                None => self.cells[cell.index()].time = time,
            }
            return;
        }
        for group in missed.chunk_by(|first, second| first.2 == second.2) {
            let when = group.iter().fold(Cond::FALSE, |any, it| self.conditions.or(any, it.1));
            self.renew(cell, when, group[0].2);
        }
    }

    fn renew(&mut self, cell: CellId, when: Cond, why: Renewal) {
        let fresh = self.content_of(cell);
        let mut old = std::mem::take(&mut self.cells[cell.index()].choices);
        self[fresh].is_stale = why == Renewal::Gap;
        self[fresh].was_input = matches!(why, Renewal::Change | Renewal::DistantChange)
            && old.iter().all(|it| (self[it.1].is_input || self[it.1].was_input) && self[it.1].first_test.is_none());
        if old.iter().all(|it| self[it.1].excused.is_all() && self[it.1].kind != Kind::Absent) {
            self[fresh].excused = Union::all();
        }
        if why == Renewal::Repeat {
            self.weaken(&mut old, Doubt::SearchLoop);
        }
        self.cells[cell.index()].choices = self.overlay(when, &one(fresh), &old);
    }

    /// Notes that the absent values among some are there only until a round of a loop, or a callback, replaces them.
    pub(super) fn weaken(&mut self, choices: &mut Choices, doubt: Doubt) {
        for (_, value) in choices {
            *value = self.amended(*value, |it| _ = it.origin.doubt.get_or_insert(doubt));
        }
    }

    /// Notes that any member of an object may have another value from here on.
    pub(super) fn change(&mut self, object: ValueId) {
        if self[object].can_have_members() {
            let (time, reach) = (self.tick(), self.reach);
            let why = if self.nesting > 0 { Renewal::DistantChange } else { Renewal::Change };
            self[object].changes.push((time, reach, why));
            self.record_handed(object);
        }
    }

    /// The head of a loop: what its earlier rounds write is not known.
    pub(super) fn repeat(&mut self, start: Temp, end: Temp) {
        let is_later_round = self.fork();
        self.only_if(is_later_round, |run| run.forget_writes(start, end, true));
    }

    pub(super) fn forget(&mut self, start: Temp, end: Temp) {
        if matches!(self.body.ops[start.index()], Op::Repeat { .. }) {
            return self.forget_writes(start, end, true);
        }
        self.failed = self.conditions.or(self.failed, self.reach);
        // What a `try` that waits catches is nearly always a rejection.
        if self.body.ops[start.index()..end.index()].iter().any(|op| matches!(op, Op::Suspend(_))) {
            self.suspended = self.conditions.or(self.suspended, self.reach);
        }
        let has_run = self.fork();
        self.only_if(has_run, |run| run.forget_writes(start, end, false));
    }

    fn forget_writes(&mut self, start: Temp, end: Temp, is_loop: bool) {
        let ops = &self.body.ops[start.index()..end.index()];
        self.conditions.spend(ops.len() / 16);
        let (mut names, mut slots, mut has_calls, mut suspension) = (Vec::new(), Vec::new(), false, None);
        for (at, op) in (start.0..).zip(ops) {
            match *op {
                Op::Assign(slot, _) => slots.push(slot),
                Op::Store { key: Key::Name(name), .. } => names.push(name),
                Op::Store { .. } => names.push(Name::default()),
                Op::Call(_) => has_calls = true,
                Op::Suspend(_) => suspension = suspension.or(Some(Temp(at))),
                _ => {}
            }
        }
        slots.sort_unstable();
        slots.dedup();
        for slot in slots {
            let is_inner = self.body.locals[slot.index()].declared_at.is_some_and(|at| (start..end).contains(&at));
            if !is_inner || self.links.variables[slot.index()].kind == VariableKind::Var {
                let cell = self.slot_cell(slot);
                self.refresh(cell);
                let is_plain = |it: &(Cond, ValueId)| {
                    matches!(self[it.1].kind, Kind::Symbol(_) | Kind::Count) && self[it.1].evidence.is_none()
                };
                let when = if self.cells[cell.index()].choices.iter().all(is_plain) { Cond::TRUE } else { self.reach };
                self.renew(cell, when, if is_loop { Renewal::Repeat } else { Renewal::Change });
                // The value is whatever was assigned, and not the variable's own.
                let fresh = self.cells[cell.index()].choices[0].1;
                if !self.is_shared(cell) && self[fresh].home == Home::Cell(cell) {
                    self[fresh].home = Home::None;
                }
            }
        }
        if has_calls || !names.is_empty() {
            names.extend(has_calls.then(|| Name::from("length")));
            self.add_event(EventKind::Repeat { names, has_calls });
        }
        if let Some(at) = suspension {
            self.add_event(EventKind::Suspension { at, gate: None });
        }
    }
}
