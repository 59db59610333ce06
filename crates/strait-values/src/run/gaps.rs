//! Gaps: a place is known to be present, other code runs, and then the place is used.

use strait_ops::{Absence, Fate, Op, Temp};

use super::Run;
use super::memory::{CellId, Location, Member};
use super::uses::Demand;
use super::value::{Choices, Evidence, Home, Kind, ValueId, one};
use crate::conditions::{Atom, Cond};
use crate::fault::{Gap, GapKind, Guard, GuardKind, Occasion, Origin, Retests, Route, Source, Usage};
use crate::path::{AccessPath, Mutability, Root, is_index};
use crate::summary::{Channel, Gate, Property};

/// How many earlier guards, events and writes are looked at for one use.
const MAX_LOOKED_AT: usize = 64;
const MAX_GAPS_PER_USE: usize = 4;

pub(super) struct Event {
    pub time: u32,
    pub when: Cond,
    /// The first value that was made after it, and the first atom.
    pub first: (ValueId, Atom),
    pub kind: EventKind,
}

pub(super) enum EventKind {
    Suspension {
        at: Temp,
        gate: Option<Gate>,
    },
    Fired {
        at: Temp,
        channel: Channel,
    },
    /// Earlier rounds of a loop have run. An empty name stands for a computed key.
    Repeat {
        names: Vec<strait_hir::Name>,
        has_calls: bool,
    },
}

/// Something that shows a place to be present.
pub(super) struct Established {
    cell: CellId,
    guard: Guard,
    time: u32,
    /// The runs that pass it, and what has to hold in them.
    runs: Cond,
    holds: Cond,
}

/// The guard that a use leans on, and when that was.
#[derive(Clone, Copy)]
pub(super) struct Support {
    pub guard: Guard,
    time: u32,
}

impl Run<'_> {
    pub(super) fn add_event(&mut self, kind: EventKind) {
        let (time, first) = (self.tick(), (ValueId(self.values.len() as u32), self.next_atom()));
        self.events.push(Event { time, when: self.reach, first, kind });
    }

    pub(super) fn events_since(&self, time: u32) -> &[Event] {
        &self.events[self.events.partition_point(|event| event.time <= time)..]
    }

    pub(super) fn suspend(&mut self, awaited: Option<Temp>) -> Choices {
        let Some(awaited) = awaited else {
            self.wait(None);
            return one(self.unknown(None));
        };
        let value = self.temp(awaited);
        match &self.body.ops[awaited.index()] {
            // A call that is awaited has waited already, before its callee's later writes.
            Op::Call(call) if call.result == Fate::Awaited => {}
            _ => {
                let is_replaceable = |path: &AccessPath| {
                    !path.steps.is_empty() || matches!(path.root, Root::Variable(_, Mutability::Mutable))
                };
                let gate = self.only(&value).and_then(|it| self.path_of(it)).filter(is_replaceable).map(Gate::Pending);
                self.wait(gate);
            }
        }
        self.fulfilment(&value)
    }

    pub(super) fn fulfilment(&mut self, promises: &Choices) -> Choices {
        self.flat_map(promises, |run, value| match run[value].kind {
            Kind::Promise { .. } => run.load(&one(value), Member::Fulfilment),
            Kind::Symbol(None | Some(strait_models::Sort::Object)) => one(run.unknown(None)),
            _ => one(value),
        })
    }

    pub(super) fn wait(&mut self, gate: Option<Gate>) {
        self.record_visible_clears(true);
        let at = match self.body.ops.get(self.at.index() + 1) {
            Some(&Op::Suspend(Some(awaited))) if awaited == self.at => Temp(self.at.0 + 1),
            _ => self.at,
        };
        self.add_event(EventKind::Suspension { at, gate });
        self.suspended = self.conditions.or(self.suspended, self.reach);
    }

    pub(super) fn fire(&mut self, channel: Channel) {
        self.record_fired(&channel);
        self.add_event(EventKind::Fired { at: self.at, channel });
    }

    /// What the function has waited for before a time.
    pub(super) fn gates_before(&self, time: u32) -> impl Iterator<Item = &Gate> {
        let before = self.events.iter().take_while(move |event| event.time < time).take(MAX_LOOKED_AT);
        before
            .filter_map(|event| if let EventKind::Suspension { gate, .. } = &event.kind { gate.as_ref() } else { None })
    }

    pub(super) fn establish(&mut self, cell: CellId, kind: GuardKind, holds: Cond) {
        let (time, runs) = (self.tick(), self.reach);
        self.established.push(Established { cell, guard: Guard { kind, at: self.at }, time, runs, holds });
    }

    pub(super) fn note_guard(&mut self, value: ValueId, kind: GuardKind) {
        if let Home::Cell(cell) = self[value].home
            && self.is_shared(cell)
        {
            let holds = match kind {
                GuardKind::Use => Cond::TRUE,
                GuardKind::Length => self.has(value, Property::Truthy),
                _ => !self.nullish(value),
            };
            self.establish(cell, kind, holds);
        }
    }

    /// Notes a comparison with a constant, which may tell a length or a variant.
    pub(super) fn note_comparison(&mut self, value: ValueId, holds: Cond) {
        match (self[value].kind, self[value].home) {
            (Kind::Count, _) => self.note_guard(value, GuardKind::Length),
            (_, Home::Cell(cell)) if self.is_shared(cell) => self.establish(cell, GuardKind::Variant, holds),
            _ => {}
        }
    }

    /// Notes a write to a place that other code can see, and gives its absent values what they undo.
    pub(super) fn note_shared_write(&mut self, cell: CellId, value: &mut Choices, time: u32) {
        let is_absent = |run: &Self, it: ValueId| run[it].kind == Kind::Absent;
        let is_emptying = matches!(self.cells[cell.index()].location, Location::Member(_, Member::Name(name)) if name == "length")
            && value.iter().any(|it| self[it.1].number() == Some(0.0));
        if is_emptying || value.iter().any(|it| is_absent(self, it.1)) {
            let guard =
                self.support_of(cell, self.reach, time).map(|it| it.guard).filter(|it| it.kind != GuardKind::Use);
            let is_by_callee = self.nesting > 0;
            let occasion = (!is_by_callee).then(|| self.occasion_of_store(cell, value)).flatten();
            for (_, part) in value.iter_mut() {
                *part = self.amended(*part, |it| {
                    (it.stored_at, it.guard) = (Some(time), guard);
                    if let (Some(occasion), Occasion::Tested) = (occasion, it.origin.occasion) {
                        it.origin.occasion = occasion;
                    }
                    it.origin.route = if is_by_callee { Route::Stored } else { it.origin.route };
                });
            }
            if is_emptying {
                self.note_emptying(cell, guard, time);
            } else if !self.record.cleared.contains(&cell) {
                self.record.cleared.push(cell);
            }
        }
        self.record_replacement(cell, value);
        let is_new = |run: &mut Self, it: ValueId| {
            let is_vague = run.nesting > 0 && run[it].kind == Kind::Symbol(None) && !run[it].is_input;
            Cond::of(!is_absent(run, it) && !is_vague && run[it].home != Home::Cell(cell))
        };
        let assigned = self.any(value, &is_new);
        if assigned.is_possible() && !is_emptying {
            self.establish(cell, GuardKind::Assignment, assigned);
        }
    }

    /// What leads a function to store an absent value. `None` if it is the state of its objects.
    fn occasion_of_store(&mut self, cell: CellId, value: &Choices) -> Option<Occasion> {
        if value.len() > 1 || self.conditions.implies(self.reach, self.failed) {
            return Some(Occasion::Incident);
        }
        if self.reach == Cond::TRUE {
            return Some(Occasion::Start);
        }
        let root = self.path_to(cell).map(|path| path.root);
        let is_state = |it: &ValueId| {
            let is_kept = |it| {
                self.path_of(it).is_some_and(|path| Some(path.root) == root || !matches!(path.root, Root::Parameter(_)))
            };
            match self[*it].home {
                Home::Compared(left, right) => is_kept(left) || is_kept(right),
                _ => is_kept(*it),
            }
        };
        let atoms = self.conditions.atoms(self.reach, 0, MAX_LOOKED_AT).unwrap_or_default();
        let state: Vec<ValueId> = atoms.into_iter().map(|it| self.value_of(it)).filter(is_state).collect();
        (!self.is_forced_by(self.reach, &state)).then_some(Occasion::Incident)
    }

    fn note_emptying(&mut self, length: CellId, guard: Option<Guard>, time: u32) {
        let route = if self.nesting > 0 { Route::Stored } else { Route::Local };
        let origin = Origin { route, ..Origin::local(Source::Empty, Default::default()) };
        let (zero, witness) = (self.constant(strait_ops::Constant::Number(0)), self.here());
        self.record.emptied.push((zero, Evidence { stored_at: Some(time), guard, ..self.evidence(origin, witness) }));
        if let Location::Member(array, _) = self.cells[length.index()].location {
            self.record_removal(array);
        }
    }

    fn is_same_object(&self, first: ValueId, second: ValueId) -> bool {
        first == second
            || matches!((self[first].home, self[second].home), (Home::Cell(first), Home::Cell(second)) if self.is_same_place(first, second))
    }

    /// Whether two cells are reached in the same way, though an object on the way may have been read anew.
    fn is_same_place(&self, first: CellId, second: CellId) -> bool {
        match (self.cells[first.index()].location, self.cells[second.index()].location) {
            (Location::Member(left, own), Location::Member(right, other)) => {
                own == other && self.is_same_object(left, right)
            }
            _ => first == second,
        }
    }

    fn bears_on(&self, established: &Established, cell: CellId) -> bool {
        let locations = (self.cells[established.cell.index()].location, self.cells[cell.index()].location);
        match (established.guard.kind, locations) {
            (GuardKind::Length, (Location::Member(array, _), Location::Member(object, Member::Name(index)))) => {
                (index == "length" || is_index(&index)) && self.is_same_object(array, object)
            }
            (GuardKind::Variant, (Location::Member(tested, own), Location::Member(object, other))) => {
                own != other && matches!(self[object].home, Home::Cell(_)) && self.is_same_object(tested, object)
            }
            (GuardKind::Length | GuardKind::Variant, _) => false,
            _ => self.is_same_place(established.cell, cell),
        }
    }

    /// What has shown a place to be present, before a time, in all of some runs.
    pub(super) fn support_of(&mut self, cell: CellId, runs: Cond, before: u32) -> Option<Support> {
        let end = self.established.partition_point(|it| it.time <= before);
        let relevant: Vec<usize> =
            (0..end).rev().take(4 * MAX_LOOKED_AT).filter(|&at| self.bears_on(&self.established[at], cell)).collect();
        let rank = |kind| match kind {
            GuardKind::Test | GuardKind::Assignment | GuardKind::Length => 0,
            GuardKind::Variant => 1,
            GuardKind::Use => 2,
        };
        (0..3).find_map(|wanted| {
            let (mut present, mut latest) = (Cond::FALSE, None);
            for &at in &relevant {
                let Established { guard, time, runs: passing, holds, .. } = self.established[at];
                let own = if rank(guard.kind) == wanted { self.conditions.and(passing, holds) } else { Cond::FALSE };
                if self.conditions.overlaps(own, runs) {
                    present = self.conditions.or(present, own);
                    let (guard, time) = *latest.get_or_insert((guard, time));
                    if self.conditions.implies(runs, present) {
                        return Some(Support { guard, time });
                    }
                }
            }
            None
        })
    }

    /// A use of a value that was read after other code may have run.
    pub(super) fn use_stale(&mut self, value: ValueId, failing: Cond, demand: Demand) {
        let Home::Cell(cell) = self[value].home else { return };
        let Some(path) = self.path_to(cell) else { return };
        // A test for just one of the two, here or in a callee, is for the one that other code clears the place with.
        let is_ruled_out = |run: &mut Self, absence| {
            let is_so = run.has(value, crate::summary::Property::Is(absence));
            !run.conditions.overlaps(failing, is_so)
        };
        if self[value].first_atom.is_some()
            && (is_ruled_out(self, Absence::Null) || is_ruled_out(self, Absence::Undefined))
        {
            return;
        }
        let support = self.support_of(cell, failing, self[value].born);
        let since = support.map_or(0, |it| it.time);
        let first = self.events.len() - self.events_since(since).len();
        let (mut has_waited, mut count) = (false, 0);
        for index in (first..self.events.len()).take(MAX_LOOKED_AT) {
            let Event { time, when, first, ref kind } = self.events[index];
            let (at, kind) = match *kind {
                EventKind::Suspension { at, .. } if !has_waited => (at, GapKind::Suspension),
                EventKind::Fired { at, ref channel } if support.is_some() => (at, GapKind::Event(channel.clone())),
                _ => continue,
            };
            if count == MAX_GAPS_PER_USE || time > self[value].born || !self.conditions.overlaps(when, failing) {
                continue;
            }
            let retests = self.retests(failing, first, Some(value));
            if kind == GapKind::Suspension && support.is_none_or(|it| it.guard.kind == GuardKind::Use) {
                self.record_need(value, failing, demand, Some(retests.clone()));
            }
            (has_waited, count) = (has_waited || kind == GapKind::Suspension, count + 1);
            self.add_gap(path.clone(), demand.usage, support, (at, kind, time), retests);
        }
    }

    pub(super) fn add_gap(
        &mut self,
        path: AccessPath,
        usage: Usage,
        support: Option<Support>,
        (at, kind, time): (Temp, GapKind, u32),
        retests: Retests,
    ) {
        let is_written_before = |cell: &&CellId| self.cells[cell.index()].written.is_some_and(|it| it.0 < time);
        let written = self.record.written.iter().take(MAX_LOOKED_AT).filter(is_written_before);
        let held = written.filter_map(|&cell| self.path_to(cell)).collect();
        let gates = self.gates_before(support.map_or(time, |it| it.time));
        let gates = gates.map(|(Gate::Call(path) | Gate::Pending(path))| path.clone()).collect();
        let guard = support.map(|it| it.guard);
        for (earlier, runs) in
            self.record.gaps.iter_mut().rev().take(MAX_LOOKED_AT).filter(|it| guard.is_some() && it.0.guard == guard)
        {
            earlier.is_bypassed |= !self.conditions.implies(self.reach, *runs);
        }
        if !self.conditions.is_spent() {
            self.record
                .gaps
                .push((Gap { path, usage, guard, at, kind, is_bypassed: false, retests, held, gates }, self.reach));
        }
    }

    /// What the condition of some runs asks of the values from `first` on, other than the one that is used.
    fn retests(&self, runs: Cond, (first, oldest): (ValueId, Atom), used: Option<ValueId>) -> Retests {
        let Some(atoms) = self.conditions.atoms(runs, oldest, 4 * MAX_LOOKED_AT) else {
            return Retests { paths: Vec::new(), any: true };
        };
        let mut retests = Retests::default();
        for value in atoms
            .into_iter()
            .map(|it| self.value_of(it))
            .filter(|&it| it >= first && Some(it) != used && self[it].kind != Kind::Fork)
        {
            retests.any = true;
            let sides = if let Home::Compared(left, right) = self[value].home { [left, right] } else { [value; 2] };
            for path in sides.into_iter().filter(|&it| it >= first).filter_map(|it| self.path_of(it)) {
                if !retests.paths.contains(&path) {
                    retests.paths.push(path);
                }
            }
        }
        retests
    }
}
