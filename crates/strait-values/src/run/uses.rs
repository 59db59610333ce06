//! Uses: where a value has to be present, and what follows if it may not be.

use rustc_hash::FxHashSet;
use strait_hir::Name;
use strait_models::{Sort, is_on_falsy_value};
use strait_ops::{HeldBy, Op, Sink, Slot, Temp, Variable};

use super::Run;
use super::properties::value_of;
use super::value::{Choices, Evidence, FirstTest, Home, Kind, ValueId};
use crate::callees::Target;
use crate::conditions::{Cond, Quantifier};
use crate::fault::{Doubt, Fault, Frequency, GuardKind, Occasion, Origin, Route, Source, Usage, Witness};
use crate::path::{AccessPath, Root};
use crate::summary::Property;

/// How many nodes of a condition are looked at for the values that it is about.
const MAX_ATOMS: usize = 256;
/// How many of the latest calls of unknown code are looked at for one fault.
const MAX_CALLS: usize = 32;

/// A test that comes more operations than this after a use is about something else.
const MAX_DISTANCE: u32 = 30;

/// A use, in a callee or here.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub usage: Usage,
    /// The runs in which an absent value may get to it.
    pub may: Cond,
    /// Those in which it does.
    pub must: Cond,
    pub doubt: Option<Doubt>,
}

/// Whether `""` or `0` would do for a use.
fn suits_falsy(sink: Sink) -> bool {
    match sink {
        Sink::Member(name) => is_on_falsy_value(&name),
        sink => sink == Sink::Iterate,
    }
}

impl Run<'_> {
    pub(super) fn require(&mut self, choices: &Choices, usage: Usage) {
        self.demand(choices, Demand { usage, may: Cond::TRUE, must: Cond::TRUE, doubt: None });
    }

    pub(super) fn demand(&mut self, choices: &Choices, demand: Demand) {
        for &(when, value) in choices {
            match self[value].kind {
                Kind::Absent => self.use_absent(value, when, demand),
                Kind::Symbol(None) if !self[value].proven.is_all() => self.use_symbol(value, when, demand),
                _ if demand.usage.witness.inner.is_none() => self.use_present(value, when, demand),
                _ => {}
            }
        }
    }

    /// The runs in which a demand meets a value that is absent and is not excused.
    fn failing(&mut self, value: ValueId, absent: Cond, demand: Demand) -> Cond {
        if self.is_excused(value, self.reach) || !self.conditions.overlaps(absent, self.reach) {
            return Cond::FALSE;
        }
        let runs = [demand.may, self.reach].into_iter().fold(absent, |all, cond| self.conditions.and(all, cond));
        let runs = self.refuted.remove_from(runs, &mut self.conditions);
        let it = &self.values[value.0 as usize];
        it.excused.remove_from(it.proven.remove_from(runs, &mut self.conditions), &mut self.conditions)
    }

    pub(super) fn is_excused(&mut self, value: ValueId, runs: Cond) -> bool {
        self.values[value.0 as usize].excused.covers(runs, &mut self.conditions)
    }

    fn use_absent(&mut self, value: ValueId, when: Cond, demand: Demand) {
        let failing = self.failing(value, when, demand);
        let Some(mut evidence) = self[value].evidence.as_deref().copied().filter(|_| failing.is_possible()) else {
            return;
        };
        if demand.usage.sink == Sink::Operand && evidence.origin.source != Source::Uninitialized {
            return;
        }
        if evidence.origin.source == Source::ShortCircuit {
            let causes = self[value].causes.clone();
            if causes.iter().all(|&cause| self.is_excused(cause, failing)) {
                return;
            }
            // Where the chain has met nothing but a value with an origin of its own, it is as doubtful as that.
            let inner = causes.iter().filter_map(|&cause| self[cause].evidence.as_ref()?.origin.doubt).next();
            evidence.origin.doubt = evidence.origin.doubt.or(inner);
            if causes.iter().any(|&it| self.is_looked_up(it)) {
                evidence.origin.occasion = Occasion::Failure;
            }
        }
        let bad = self.conditions.and(when, evidence.runs);
        self.report(evidence, self[value].born, bad, failing, demand);
        self.excuse(value, failing);
    }

    /// A `?.` on a variable, a field or an element of one is often a habit. On what a call has found, it is meant.
    fn is_looked_up(&self, value: ValueId) -> bool {
        match self[value].evidence.as_deref().map(|it| it.origin) {
            Some(Origin { source: Source::ShortCircuit, route: Route::Local, .. }) => {
                self[value].causes.iter().any(|&it| self.is_looked_up(it))
            }
            Some(_) => true,
            None => self.is_numbered_result(value),
        }
    }

    pub(super) fn excuse(&mut self, value: ValueId, runs: Cond) {
        for value in self[value].causes.clone().into_iter().chain([value]) {
            self.values[value.0 as usize].excused.add(runs, &mut self.conditions);
        }
    }

    pub(super) fn note_asserted(&mut self, value: ValueId) {
        if self[value].kind == Kind::Symbol(None) {
            self.excuse(value, self.reach);
        }
    }

    fn use_symbol(&mut self, value: ValueId, when: Cond, demand: Demand) {
        let is_doubted = self[value].first_test.is_some() || self[value].evidence.is_some();
        let is_method = demand.usage.sink == Sink::Call && self[value].function.is_some();
        if is_method && !is_doubted || self.is_proven(value) {
            self[value].only_use = None;
            return;
        }
        let is_own_field = |run: &Self| {
            demand.usage.witness.inner.is_none() && run.path_of(value).is_some_and(|it| it.field().is_some())
        };
        if self[value].was_input
            && !is_doubted
            && demand.usage.sink != Sink::Call
            && is_own_field(self)
            && !self.is_excused(value, self.reach)
        {
            self.record_need(value, self.reach, Demand { doubt: Some(Doubt::CallBetween), ..demand }, None);
        }
        let (here, is_operand) = (self.conditions.and(self.reach, when), demand.usage.sink == Sink::Operand);
        let is_needed = self[value].is_input && self.is_worth_a_need(value, demand.usage.witness.inner.is_some());
        // Most values are never tested, and then no condition has to be worked out to see that one may be absent.
        let is_open = if is_doubted || is_needed || self[value].is_stale {
            let nullish = if self[value].first_atom.is_some() || is_doubted { self.nullish(value) } else { Cond::TRUE };
            let absent = self.conditions.and(when, nullish);
            let failing = self.failing(value, absent, demand);
            if failing.is_possible() && is_doubted && !is_operand {
                self.report_symbol(value, when, failing, demand);
            }
            if failing.is_possible() && is_needed {
                self.record_need(value, failing, demand, None);
            } else if failing.is_possible() && self[value].is_stale && !is_operand {
                self.use_stale(value, failing, demand);
            }
            failing.is_possible()
        } else {
            self[value].first_atom.is_none() && !self.is_excused(value, here)
        };
        if is_operand || demand.doubt.is_some() || !here.is_possible() {
            return;
        }
        // A callee's condition says when the value is absent, which is not to be part of what is proven.
        if demand.usage.witness.inner.is_some() {
            let used = self.conditions.and(here, demand.must);
            return self.excuse(value, used);
        }
        if is_open && self[value].only_use.is_none() {
            self[value].only_use = Some(Box::new(demand.usage));
            self.note_guard(value, GuardKind::Use);
        }
        if matches!(demand.usage.sink, Sink::Member(name) if !name.is_empty() && !is_on_falsy_value(&name)) {
            self.note_object(value, here);
        }
        if !demand.usage.trust.is_caught {
            self.values[value.0 as usize].proven.add(here, &mut self.conditions);
        }
    }

    /// Notes a use that would make no sense of `""`, `0` or `false`, so that being present and being truthy are one.
    fn note_object(&mut self, value: ValueId, runs: Cond) {
        self[value].is_object = self[value].first_atom.is_none();
        let is_tested_in_two_ways = self[value].first_test.is_some_and(|it| it.asks == Property::Truthy);
        if is_tested_in_two_ways {
            let (truthy, nullish) = (self.has(value, Property::Truthy), self.nullish(value));
            let primitive = [!truthy, !nullish].into_iter().fold(runs, |all, cond| self.conditions.and(all, cond));
            self.refuted.add(primitive, &mut self.conditions);
        }
    }

    /// Notes a use of a name that is not listed where it is looked up, unless a test has allowed for that.
    pub(super) fn note_unlisted(&mut self, read: Temp, usage: Usage) {
        let Some(Target::Unlisted(scope, name)) = self.links.target(read) else { return };
        let values = self.temps.get(read.index()).cloned().unwrap_or_default();
        if values.iter().all(|it| self[it.1].kind == Kind::Symbol(None) && self[it.1].first_atom.is_none()) {
            self.report_here(Source::Undefined(scope), name, usage);
        }
    }

    /// The runs in which a callback's error has come, and nothing has been done that may have dealt with it.
    fn with_open_error(&mut self, runs: Cond) -> Cond {
        let error = self.root(Root::Parameter(0));
        let has_come = self.has(error, Property::Truthy);
        let runs = self.conditions.and(runs, has_come);
        self.values[error.0 as usize].excused.remove_from(runs, &mut self.conditions)
    }

    fn report_symbol(&mut self, value: ValueId, when: Cond, failing: Cond, demand: Demand) {
        let nullish = self.nullish(value);
        let Some(FirstTest { at, runs: tested, time, asks }) = self[value].first_test else {
            if let Some(&evidence) = self[value].evidence.as_deref() {
                let absent =
                    [when, nullish].into_iter().fold(evidence.runs, |all, cond| self.conditions.and(all, cond));
                let (absent, failing) = match evidence.origin.source {
                    Source::ErrorIgnored => (self.with_open_error(absent), self.with_open_error(failing)),
                    _ if let Some(absence) = evidence.origin.absence => {
                        let is_so = self.has(value, Property::Is(absence));
                        (self.conditions.and(absent, is_so), self.conditions.and(failing, is_so))
                    }
                    _ => (absent, failing),
                };
                if !failing.is_possible() {
                    return;
                }
                self.report(evidence, self[value].born, absent, failing, demand);
                self.excuse(value, failing);
            }
            return;
        };
        // A test for one of `null` and `undefined` says nothing of the other.
        let (nullish, absence) = match asks {
            Property::Is(absence) => (self.has(value, asks), Some(absence)),
            _ => (nullish, None),
        };
        let failing = self.conditions.and(failing, nullish);
        if !self.conditions.overlaps(failing, tested) {
            return;
        }
        let (here, truthy) = (self.conditions.and(self.reach, when), self.has(value, Property::Truthy));
        let source = match (self.conditions.overlaps(here, truthy), self.conditions.implies(self.reach, when)) {
            (true, _) => Source::Tested,
            (false, true) => Source::AbsentBranch,
            (false, false) => Source::FailedAnd,
        };
        let falsy = self.conditions.and(!truthy, !nullish);
        let is_only_falsy = asks == Property::Truthy
            && suits_falsy(demand.usage.sink)
            && self.conditions.overlaps(here, falsy)
            && self[value].evidence.is_none();
        let doubt = is_only_falsy.then_some(Doubt::OnlyFalsy);
        let is_found = self[value].evidence.is_some() || self[value].is_indexed;
        let occasion = if is_found { Occasion::Failure } else { Occasion::Tested };
        let origin = Origin { absence, doubt, occasion, ..Origin::local(source, Name::default()) };
        let stored_at = matches!(self[value].home, Home::Cell(cell) if self.is_shared(cell)).then_some(time);
        let evidence = Evidence { origin, witness: Witness { at, inner: None }, runs: tested, stored_at, guard: None };
        let absent = [when, nullish].into_iter().fold(tested, |all, cond| self.conditions.and(all, cond));
        self.report(evidence, time, if source == Source::AbsentBranch { Cond::TRUE } else { absent }, failing, demand);
    }

    fn use_present(&mut self, value: ValueId, when: Cond, demand: Demand) {
        let source = match (demand.usage.sink, self[value].kind, self[value].sort()) {
            (Sink::Call, _, Some(sort)) if sort != Sort::Function && self.is_in_sight(value) => {
                Source::NotCallable(sort)
            }
            (Sink::Iterate, Kind::Promise { is_native: true }, _) => Source::NotIterable,
            _ => return,
        };
        let failing = self.failing(value, when, demand);
        if failing.is_possible() {
            let origin = Origin::local(source, Name::default());
            let witness = self.record.made_at(value).unwrap_or(self.here());
            self.report(self.evidence(origin, witness), self.clock, when, failing, demand);
        }
    }

    fn is_in_sight(&self, value: ValueId) -> bool {
        matches!(self[value].kind, Kind::Constant(_) | Kind::Closed(_) | Kind::Promise { is_native: true })
            || matches!(self[value].kind, Kind::Symbol(Some(Sort::Number | Sort::String | Sort::Array)))
    }

    /// Notes a test for a value's absence.
    pub(super) fn note_test(&mut self, value: ValueId, property: Property) {
        match (self[value].home, property) {
            _ if self[value].kind == Kind::Count => self.note_guard(value, GuardKind::Length),
            (Home::Cell(cell), Property::Is(_)) if self.is_shared(cell) => {
                let fails = self.has(value, property);
                self.establish(cell, GuardKind::Test, !fails);
            }
            _ => self.note_guard(value, GuardKind::Test),
        }
        if self[value].kind != Kind::Symbol(None) || self[value].home == Home::Root(Root::This) {
            return;
        }
        if property == Property::Nullish && self.is_required(value) {
            return;
        }
        if self.is_given_to_callback(value) {
            self[value].only_use = None;
        }
        if self[value].evidence.as_ref().is_some_and(|it| it.origin.source == Source::FixedLookup) {
            self.record.tests_fixed_lookup = true;
        }
        if let Some(first) = &mut self[value].first_test {
            // A test for just one of the two says that the other does not occur.
            if matches!(property, Property::Is(_)) {
                first.asks = property;
            }
            return;
        }
        self.record_test(value);
        let earlier_use = self[value].only_use.as_deref().copied();
        match earlier_use.filter(|_| self.is_proven(value)) {
            Some(usage) if self.at.0 - usage.witness.at.0 > MAX_DISTANCE => {}
            Some(usage) if property == Property::Truthy && suits_falsy(usage.sink) => {}
            Some(usage) => {
                let origin = Origin::local(Source::TestedLater, Name::default());
                let (source, frequency) = (self.here(), Frequency::Inevitable);
                self.add_fault(Fault::new(origin, source, usage, frequency));
                self[value].only_use = None;
            }
            None if self.is_proven(value) => {}
            None => {
                let time = self.tick();
                self[value].first_test = Some(FirstTest { at: self.at, runs: self.reach, time, asks: property });
            }
        }
    }

    /// Whether a value is an element, an event or a result that a callback is given, which has no other caller to fear.
    fn is_given_to_callback(&self, value: ValueId) -> bool {
        self[value].home == Home::Root(Root::Parameter(0)) && self.body.held_by != HeldBy::Other
    }

    /// Whether a value is a parameter, or a part of its pattern, whose type leaves no need for a `?.`.
    fn is_required(&self, value: ValueId) -> bool {
        let Some(AccessPath { root: Root::Parameter(position), steps }) = self.path_of(value) else { return false };
        let parameter = self.body.parameters.get(position as usize).filter(|it| it.is_required);
        parameter.is_some_and(|it| steps.len() == usize::from(it.variable.is_none()))
    }

    /// A read of a variable, here or in a callee, that throws in its dead zone.
    pub(super) fn require_declared(&mut self, variable: Variable, slot: Option<Slot>, when: Cond, witness: Witness) {
        if variable.owner != self.function {
            return self.record_read(variable, when, witness);
        }
        let slot = slot.or_else(|| self.slot_of(variable));
        let declared_at = slot.and_then(|slot| self.body.locals[slot.index()].declared_at).filter(|&at| at > self.at);
        let Some(at) = declared_at.filter(|_| self.conditions.overlaps(self.reach, when)) else { return };
        let is_sure = self.is_forced(when, self.reach) || witness.inner.is_none();
        let origin = Origin::local(Source::Undeclared, variable.name);
        let usage = Usage { witness, ..self.implied_use(Sink::Operand, false) };
        let frequency = if is_sure { Frequency::Always } else { Frequency::OnSomeInputs };
        let source = Witness { at, inner: None };
        self.add_fault(Fault::new(origin, source, usage, frequency));
    }

    /// A fault that the current operation has whenever it is reached.
    pub(super) fn report_here(&mut self, source: Source, name: Name, usage: Usage) {
        let origin = Origin::local(source, name);
        let (source, frequency) = (self.here(), Frequency::Always);
        self.add_fault(Fault::new(origin, source, usage, frequency));
    }

    pub(super) fn add_fault(&mut self, fault: Fault) {
        if !self.conditions.is_spent() {
            self.record.faults.push(fault);
        }
    }

    /// `bad` are the runs in which the value is bad, which it has been since `time`.
    fn report(&mut self, evidence: Evidence, time: u32, bad: Cond, failing: Cond, demand: Demand) {
        let Evidence { mut origin, witness: source, guard, .. } = evidence;
        origin.doubt = origin.doubt.or(demand.doubt).or_else(|| self.doubt(evidence, time, failing));
        let sure = self.conditions.and(failing, demand.must);
        let is_always_bad = self.conditions.implies(self.reach, bad);
        let here = self.conditions.and(self.reach, bad);
        let frequency = match is_always_bad {
            true if self.is_forced(sure, here) => Frequency::Always,
            false if self.is_forced(sure, bad) => Frequency::Inevitable,
            true if sure.is_possible() => Frequency::OnSomeInputs,
            _ => Frequency::Sometimes,
        };
        // The callee's conditions are no reason to doubt a fault that they go with.
        origin.doubt = origin.doubt.filter(|&it| it != Doubt::OtherArguments || frequency > Frequency::Inevitable);
        let assigns_it =
            |op: &Op| matches!(*op, Op::Assign(slot, _) if self.body.locals[slot.index()].variable.name == origin.name);
        let mut later = (self.at.0..).zip(&self.body.ops[self.at.index()..]);
        let set_later = (origin.source == Source::Unassigned).then(|| later.find(|it| assigns_it(it.1))).flatten();
        let fault = Fault {
            guard,
            set_later: set_later.map(|it| Temp(it.0)),
            ..Fault::new(origin, source, demand.usage, frequency)
        };
        self.record_latent(&fault, sure);
        self.add_fault(fault);
    }

    /// Whether some answers to what `cause` asks lead to `outcome`, whatever the other answers are.
    pub(super) fn is_forced(&mut self, outcome: Cond, cause: Cond) -> bool {
        let Some(atoms) = self.conditions.atoms(cause, 0, MAX_ATOMS) else { return false };
        // A predicate that is not followed may go with any other answer about its operand.
        let is_open = |it: &ValueId| self[*it].is_examined && !self[*it].constants.is_empty();
        let asked: Vec<ValueId> = atoms.into_iter().map(|it| self.value_of(it)).filter(|it| !is_open(it)).collect();
        self.is_forced_by(outcome, &asked)
    }

    /// The same for the answers about some values.
    pub(super) fn is_forced_by(&mut self, outcome: Cond, asked: &[ValueId]) -> bool {
        let outcome = self.without_forks(outcome);
        let tested = &self.tested;
        self.conditions
            .quantify(outcome, Quantifier::ForAll, &|atom| !asked.contains(&value_of(tested, atom)))
            .is_possible()
    }

    /// Loops may run and calls may return, so neither is a condition that speaks against a fault.
    pub(super) fn without_forks(&mut self, cond: Cond) -> Cond {
        let is_fork = |atom| self.values[value_of(&self.tested, atom).0 as usize].kind == Kind::Fork;
        self.conditions.quantify_with(cond, Quantifier::Exists, &is_fork, &mut self.record.projections[2])
    }

    /// Whether some runs depend on two readings of one member.
    fn asks_twice(&self, runs: Cond) -> bool {
        let atoms = self.conditions.atoms(runs, 0, MAX_ATOMS).unwrap_or_default();
        let values: FxHashSet<ValueId> = atoms.into_iter().map(|it| self.value_of(it)).collect();
        let (members, mut paths) = (values.into_iter().filter(|&it| self.is_named_member(it)), FxHashSet::default());
        members.filter_map(|it| self.path_of(it)).any(|path| !paths.insert(path))
    }

    /// The doubt about some runs, if all of them have matched none of a list of cases.
    pub(super) fn unmatched_in(&mut self, runs: Cond) -> Option<Doubt> {
        let either = self.conditions.or(self.unmatched, self.unswitched);
        let doubt =
            if self.conditions.implies(runs, self.unswitched) { Doubt::UnmatchedSwitch } else { Doubt::UnmatchedCase };
        self.conditions.implies(runs, either).then_some(doubt)
    }

    pub(super) fn doubt(&mut self, evidence: Evidence, time: u32, failing: Cond) -> Option<Doubt> {
        if let Some(doubt) = self.unmatched_in(failing)
            && self.unmatched_in(self.reach).is_none()
        {
            return Some(doubt);
        }
        if self.asks_twice(failing) && !self.conditions.implies(self.reach, failing) {
            return Some(Doubt::ReadTwice);
        }
        let others = self.conditions.and(self.reach, !failing);
        for index in (0..self.unknown_calls.len()).rev().take(MAX_CALLS) {
            let (called_at, when, is_dropped) = self.unknown_calls[index];
            if called_at <= time || !self.conditions.implies(failing, when) {
                continue;
            }
            if evidence.stored_at.is_some_and(|stored| stored < called_at)
                && !matches!(evidence.origin.source, Source::Uninitialized | Source::Tested)
            {
                return Some(Doubt::CallBetween);
            }
            if is_dropped && others.is_possible() && !self.conditions.implies(others, when) {
                return Some(Doubt::CallInBranch);
            }
        }
        None
    }
}
