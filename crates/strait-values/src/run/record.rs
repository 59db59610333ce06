//! What a run notes for its callers.

use rustc_hash::{FxHashMap, FxHashSet};
use strait_hir::Name;
use strait_models::Sort;
use strait_ops::{BodyKind, Temp, Variable};

use super::Run;
use super::apply::Frame;
use super::memory::{CellId, Location, Member};
use super::uses::Demand;
use super::value::{Choices, Evidence, Kind, ValueId};
use crate::analysis::Deferred;
use crate::conditions::Cond;
use crate::fault::{Doubt, Fault, Gap, Origin, Retests, Source, Trigger, Usage, Witness, WitnessId};
use crate::path::{AccessPath, MAX_STEPS, Root, Step};
use crate::summary::*;

/// How many entries each list of a summary has at most. Past it, a written or handed place counts as its whole root.
pub(super) const MAX_ENTRIES: usize = 24;
/// How many decisions one formula has at most.
pub(super) const MAX_DECISIONS: usize = 10;
pub(super) const MAX_OUTCOMES: usize = 6;

#[derive(Default)]
pub(super) struct Record {
    pub faults: Vec<Fault>,
    /// Each with the runs that get to its use.
    pub gaps: Vec<(Gap, Cond)>,
    pub deferred: Vec<Deferred>,
    pub tested: Vec<(AccessPath, Temp)>,
    pub tests_fixed_lookup: bool,
    pub deeds: Deeds,
    /// The cells that other functions can see, in the order of their first writes.
    pub written: Vec<CellId>,
    /// Those that have been given an absent value.
    pub cleared: Vec<CellId>,
    /// Lengths of 0 that were written, with what follows for the elements.
    pub emptied: Vec<(ValueId, Evidence)>,
    /// Where calls have made values.
    pub made: Vec<(ValueId, Witness)>,
    /// The objects whose members have escaped.
    pub lost: FxHashSet<ValueId>,
    /// The callees whose results may be absent.
    pub asked: FxHashSet<strait_ops::FuncId>,
    /// The models' lookups so far, by their receivers and arguments.
    pub lookups: FxHashSet<(strait_models::Model, ValueId, ValueId)>,
    pub slots: Option<FxHashMap<Variable, u32>>,
    /// What conditions come to over the inputs, for some and for all other answers; and without their forks.
    pub projections: [FxHashMap<Cond, Cond>; 3],
    pub needs: Vec<(AccessPath, Demand, Option<Retests>)>,
    pub latent: Vec<(Fault, Cond)>,
    pub reads: Vec<(Variable, Cond, Witness)>,
    pub clears: Vec<(Clear, Cond, Witness)>,
    pub mod_set: Vec<AccessPath>,
    pub handed: Vec<AccessPath>,
    pub callbacks: Vec<(AccessPath, Trigger)>,
    pub fires: Vec<Channel>,
}

impl Record {
    pub fn made_at(&self, value: ValueId) -> Option<Witness> {
        self.made.iter().rfind(|it| it.0 == value).map(|it| it.1)
    }
}

impl Deeds {
    pub(super) fn add(&mut self, other: Deeds) {
        self.runs_unknown |= other.runs_unknown;
        self.cancels |= other.cancels;
        self.aborts |= other.aborts;
        self.schedules |= other.schedules;
    }
}

pub(super) fn add_once<T: PartialEq>(list: &mut Vec<T>, entry: T) {
    if list.len() < MAX_ENTRIES && !list.contains(&entry) {
        list.push(entry);
    }
}

impl Run<'_> {
    /// Whether a path means something to the function's callers. Nothing calls a top level.
    pub(super) fn is_outer(&self, path: &AccessPath) -> bool {
        self.body.kind != BodyKind::TopLevel && !matches!(path.root, Root::Variable(it, _) if it.owner == self.function)
    }

    pub(super) fn outer_path(&self, value: ValueId) -> Option<AccessPath> {
        self.path_of(value).filter(|path| self.is_outer(path))
    }

    /// Of a callee's needs, only those with short paths and simple conditions are passed on.
    pub(super) fn is_worth_a_need(&self, value: ValueId, is_passed_on: bool) -> bool {
        let is_short = |path: AccessPath| !is_passed_on || path.steps.len() <= 1;
        self.record.needs.len() < MAX_ENTRIES
            && self.outer_path(value).is_some_and(is_short)
            && (!is_passed_on || self.conditions.is_within(self.reach, MAX_DECISIONS))
    }

    pub(super) fn record_need(&mut self, value: ValueId, failing: Cond, demand: Demand, late: Option<Retests>) {
        if self.record.needs.len() < MAX_ENTRIES
            && let Some(path) = self.outer_path(value)
            && (path.is_exact() || path.steps.last() == Some(&Step::Enumerated))
            // A closure that may never run needs only what its function is handed outright.
            && (demand.doubt != Some(Doubt::MayNotRun) || matches!(path.root, Root::Parameter(_)))
        {
            let must = self.conditions.and(failing, demand.must);
            self.record.needs.push((path, Demand { may: failing, must, ..demand }, late));
        }
    }

    pub(super) fn record_test(&mut self, value: ValueId) {
        let path = self
            .path_of(value)
            .filter(|it| !it.steps.is_empty() && (!matches!(it.root, Root::Variable(..)) || !it.is_exact()));
        if let Some(path) = path
            .filter(|path| self.record.tested.len() < MAX_ENTRIES && self.record.tested.iter().all(|it| it.0 != *path))
        {
            self.record.tested.push((path, self.at));
        }
    }

    pub(super) fn record_late_need(&mut self, path: AccessPath, usage: Usage, retests: Retests) {
        if self.record.needs.len() < MAX_ENTRIES && self.is_outer(&path) {
            self.record.needs.push((
                path,
                Demand { usage, may: Cond::TRUE, must: Cond::TRUE, doubt: None },
                Some(retests),
            ));
        }
    }

    pub(super) fn record_latent(&mut self, fault: &Fault, when: Cond) {
        let is_about_inputs = !matches!(fault.origin.source, Source::Tested | Source::AbsentBranch | Source::FailedAnd);
        let is_sound = matches!(
            fault.origin.doubt,
            None | Some(Doubt::UnmatchedCase | Doubt::UnmatchedSwitch | Doubt::AbsentArgument)
        );
        if is_about_inputs && is_sound && when.is_possible() && self.record.latent.len() < MAX_OUTCOMES {
            self.record.latent.push((fault.clone(), when));
        }
    }

    pub(super) fn record_read(&mut self, variable: Variable, when: Cond, witness: Witness) {
        let (own, home) = (self.function.file(self.db), variable.owner.file(self.db));
        let is_near = || home == own || crate::cycles::imports(self.db, home, own);
        if self.record.reads.len() < MAX_ENTRIES && !self.record.reads.iter().any(|it| it.0 == variable) && is_near() {
            let when = [self.reach, !self.suspended].into_iter().fold(when, |all, it| self.conditions.and(all, it));
            self.record.reads.push((variable, when, witness));
        }
    }

    pub(super) fn record_handed(&mut self, value: ValueId) {
        let Some(mut path) = self.outer_path(value) else { return };
        if let Some(inexact) = path.steps.iter().position(|step| !matches!(step, Step::Name(_))) {
            // Callers follow no element, unless they have made the collection.
            if !matches!(path.root, Root::Parameter(_)) {
                return;
            }
            path.steps.truncate(inexact);
        }
        if self.record.handed.len() >= MAX_ENTRIES {
            path.steps.clear();
        }
        let is_ambient = matches!(path.root, Root::Variable(it, _) if it.ordinal == 0)
            && self[value].proven.is_all()
            && self[value].function.is_some();
        if !is_ambient && self.record.handed.len() < 2 * MAX_ENTRIES && !self.record.handed.contains(&path) {
            self.record.handed.push(path);
        }
    }

    pub(super) fn record_callback(&mut self, value: ValueId, trigger: Trigger) {
        let is_passed = |path: &AccessPath| match path.root {
            Root::Parameter(_) => path.steps.len() <= 1,
            Root::Variable(variable, _) => variable.ordinal != 0 && path.steps.is_empty(),
            Root::This => false,
        };
        if let Some(path) = self.outer_path(value).filter(|path| path.is_exact() && is_passed(path)) {
            let is_late = trigger == Trigger::Now && self.conditions.implies(self.reach, self.suspended);
            add_once(&mut self.record.callbacks, (path, if is_late { Trigger::Later } else { trigger }));
        }
    }

    pub(super) fn record_fired(&mut self, channel: &Channel) {
        if self.is_outer(&channel.path)
            && self.record.fires.len() < 4
            && !self.conditions.implies(self.reach, self.suspended)
        {
            add_once(&mut self.record.fires, channel.clone());
        }
    }

    fn record_clear(
        &mut self,
        path: AccessPath,
        by: ClearedBy,
        when: Cond,
        (witness, time): (Witness, u32),
        is_exposed: bool,
    ) {
        let when = self.conditions.and(when, self.reach);
        let is_known = self.record.clears.iter().any(|it| it.0.path == path && it.2 == witness);
        if !is_known && when.is_possible() && self.record.clears.len() < MAX_ENTRIES && self.is_outer(&path) {
            let gates: Vec<Gate> = self.gates_before(time).cloned().collect();
            let is_late = self
                .events
                .iter()
                .take_while(|it| it.time < time)
                .any(|it| matches!(it.kind, super::gaps::EventKind::Suspension { .. }));
            let clear = Clear { path, by, when: Formula::TRUE, is_late, is_exposed, gates, witness: WitnessId(0) };
            self.record.clears.push((clear, when, witness));
        }
    }

    /// Notes the places that are absent as other code gets to run.
    pub(super) fn record_visible_clears(&mut self, is_waiting: bool) {
        for index in 0..self.record.cleared.len().min(MAX_ENTRIES) {
            let cell = self.record.cleared[index];
            for (when, value) in self.cells[cell.index()].choices.clone() {
                let evidence = self[value].evidence.as_deref().copied().filter(|_| self[value].kind == Kind::Absent);
                if let Some((Evidence { origin, witness, stored_at: Some(time), .. }, path)) =
                    evidence.zip(self.path_to(cell))
                {
                    self.record_clear(path, ClearedBy::Absent(origin), when, (witness, time), is_waiting);
                }
            }
        }
    }

    /// Notes that elements or entries are taken from a collection.
    pub(super) fn record_removal(&mut self, collection: ValueId) {
        let Some(path) = self.outer_path(collection).filter(|path| path.steps.len() < MAX_STEPS) else { return };
        let origin = Origin::local(Source::Deleted, Name::default());
        add_once(&mut self.record.mod_set, path.clone().then(Step::Name("length".into())));
        self.record_clear(
            path.then(Step::Entry),
            ClearedBy::Absent(origin),
            Cond::TRUE,
            (self.here(), self.clock + 1),
            true,
        );
    }

    /// Notes what is absent from a literal that is written to a place.
    pub(super) fn record_replacement(&mut self, cell: CellId, value: &Choices) {
        let is_literal = |run: &Self, it: ValueId| run[it].is_private && run[it].sort() == Some(Sort::Object);
        let Some(literal) = self.only(value).filter(|&it| is_literal(self, it)) else { return };
        let Some(path) = self.path_to(cell).filter(|path| path.steps.len() < MAX_STEPS) else { return };
        let now = (self.here(), self.clock + 1);
        if let Some(names) = self.names_of(literal) {
            self.record_clear(path.clone(), ClearedBy::Literal(names), Cond::TRUE, now, true);
        }
        for member in self.members_of(literal).collect::<Vec<_>>() {
            let (Location::Member(_, Member::Name(name)), &[(_, part)]) =
                (self.cells[member.index()].location, &self.cells[member.index()].choices[..])
            else {
                continue;
            };
            if let Some(origin) =
                self[part].evidence.as_ref().map(|it| it.origin).filter(|it| it.source == Source::Written)
            {
                self.record_clear(
                    path.clone().then(Step::Name(name)),
                    ClearedBy::Absent(origin),
                    Cond::TRUE,
                    now,
                    true,
                );
            }
        }
    }

    /// The members of a literal, if it can have no others.
    pub(super) fn names_of(&self, literal: ValueId) -> Option<Vec<Name>> {
        let is_missing = |it: &(Cond, ValueId)| {
            self[it.1].evidence.as_ref().is_some_and(|it| it.origin.source == Source::MissingMember)
        };
        let names = self
            .members_of(literal)
            .map(|cell| &self.cells[cell.index()])
            .filter(|cell| !cell.choices.iter().all(is_missing));
        let names = names
            .map(|cell| if let Location::Member(_, Member::Name(name)) = cell.location { Some(name) } else { None });
        let is_closed = self[literal].kind == Kind::Closed(Sort::Object)
            && self[literal].is_private
            && self[literal].changes.is_empty();
        names.collect::<Option<Vec<Name>>>().filter(|names| is_closed && names.len() <= MAX_ENTRIES)
    }

    /// Takes over the clears of a callee that are not among the writes which are applied here.
    pub(super) fn pass_on_clears(&mut self, frame: &mut Frame, is_complete: bool) {
        let summary = frame.summary;
        for clear in summary.clears.iter().filter(|it| it.is_exposed || !is_complete || !it.path.is_exact()) {
            let Some(path) = self.translate(frame, &clear.path) else { continue };
            let (when, count) = (self.instantiate(frame, clear.when), self.record.clears.len());
            self.record_clear(path, clear.by.clone(), when, (self.through(frame, clear.witness), self.clock + 1), true);
            if self.record.clears.len() > count {
                let gates: Vec<Gate> = clear.gates.iter().filter_map(|gate| self.translate_gate(frame, gate)).collect();
                self.record.clears[count].0.gates.extend(gates);
                self.record.clears[count].0.is_late |= clear.is_late;
            }
        }
        for path in &summary.mod_set {
            let path = self.translate(frame, path).filter(|path| self.is_outer(path));
            path.into_iter().for_each(|path| add_once(&mut self.record.mod_set, path));
        }
    }

    fn translate_gate(&mut self, frame: &mut Frame, gate: &Gate) -> Option<Gate> {
        match gate {
            Gate::Call(path) => self.translate(frame, path).map(Gate::Call),
            Gate::Pending(path) => self.translate(frame, path).map(Gate::Pending),
        }
    }
}
