//! What a run notes for its callers, and the summary that is made of it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use strait_hir::Name;
use strait_models::Sort;
use strait_ops::{BodyKind, Holder, Op, Pace, Temp, Variable};

use super::Run;
use super::apply::Frame;
use super::memory::{CellId, Location, Member};
use super::properties::value_of;
use super::uses::Demand;
use super::value::{Choices, Evidence, Kind, ValueId, one};
use crate::analysis::{Analysis, Deferred};
use crate::conditions::{Atom, Cond, Quantifier};
use crate::fault::{Doubt, Fault, Gap, Occasion, Origin, Retests, Source, Trigger, Usage, Witness, WitnessId};
use crate::path::{AccessPath, MAX_STEPS, Root, Step};
use crate::summary::*;

/// How many entries each list of a summary has at most. Past it, a written or handed place counts as its whole root.
const MAX_ENTRIES: usize = 24;
/// How many decisions one formula has at most.
const MAX_DECISIONS: usize = 10;
const MAX_OUTCOMES: usize = 6;

#[derive(Default)]
pub(super) struct Record {
    pub faults: Vec<Fault>,
    /// Each with the runs that get to its use.
    pub gaps: Vec<(Gap, Cond)>,
    pub deferred: Vec<Deferred>,
    tested: Vec<(AccessPath, Temp)>,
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
    needs: Vec<(AccessPath, Demand, Option<Retests>)>,
    latent: Vec<(Fault, Cond)>,
    reads: Vec<(Variable, Cond, Witness)>,
    clears: Vec<(Clear, Cond, Witness)>,
    mod_set: Vec<AccessPath>,
    handed: Vec<AccessPath>,
    callbacks: Vec<(AccessPath, Trigger)>,
    fires: Vec<Channel>,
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

fn add_once<T: PartialEq>(list: &mut Vec<T>, entry: T) {
    if list.len() < MAX_ENTRIES && !list.contains(&entry) {
        list.push(entry);
    }
}

impl Run<'_> {
    /// Whether a path means something to the function's callers. Nothing calls a top level.
    fn is_outer(&self, path: &AccessPath) -> bool {
        self.body.kind != BodyKind::TopLevel && !matches!(path.root, Root::Variable(it, _) if it.owner == self.function)
    }

    fn outer_path(&self, value: ValueId) -> Option<AccessPath> {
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
    fn names_of(&self, literal: ValueId) -> Option<Vec<Name>> {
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

    pub(super) fn finish(mut self) -> Analysis {
        if matches!(self.body.kind, BodyKind::Fields | BodyKind::Statics) {
            self.returned = self.reach;
        }
        let mut exporter = Exporter::default();
        let is_followed = self.body.pace != Pace::Generator && self.body.kind != BodyKind::TopLevel;
        let summary = (is_followed && !self.conditions.is_spent()).then(|| self.summarize(&mut exporter));
        let mut imported_reads = std::mem::take(&mut self.record.reads);
        imported_reads.retain(|it| self.body.kind == BodyKind::TopLevel && it.1 == Cond::TRUE);
        let imported_reads = imported_reads.into_iter().map(|it| (it.0, it.2)).collect();
        let Record { faults, gaps, deferred, tested, tests_fixed_lookup, .. } = self.record;
        let gaps = gaps.into_iter().map(|it| it.0).collect();
        let summary = summary.filter(|_| !self.conditions.is_spent()).map(|it| Arc::new(it.compacted()));
        Analysis {
            summary,
            witnesses: exporter.witnesses.into(),
            faults: faults.into(),
            gaps,
            deferred: deferred.into(),
            imported_reads,
            tested: tested.into(),
            tests_fixed_lookup,
        }
    }

    fn summarize(&mut self, exporter: &mut Exporter) -> Summary {
        self.reach = self.returned;
        self.at = Temp(self.body.ops.len().saturating_sub(1) as u32);
        self.record_visible_clears(false);
        let mut summary = Summary { is_async: self.body.pace == Pace::Async, ..Summary::default() };
        summary.loses_arguments_from = self.body.is_variadic.then_some(self.body.parameters.len() as u32);
        let result = std::mem::take(&mut self.result);
        summary.result = self.export_choices(&result, exporter);
        self.for_each(&result, |run, value| {
            if !run[value].is_input {
                run.escape(&one(value));
            }
        });
        let returns = self.over_inputs(self.returned, Quantifier::Exists);
        summary.returns = self.export(returns, exporter).unwrap_or(Formula::TRUE);
        for cell in std::mem::take(&mut self.record.written) {
            summary.writes.extend(self.export_write(cell, summary.writes.len(), exporter));
        }
        self.export_demands(&mut summary, exporter);
        for (clear, when, witness) in std::mem::take(&mut self.record.clears) {
            let when = self.over_inputs(when, Quantifier::Exists);
            if let Some(when) = self.export(when, exporter) {
                summary.clears.push(Clear { when, witness: exporter.witness(witness), ..clear });
            }
        }
        let record = &mut self.record;
        (summary.mod_set, summary.handed) = (std::mem::take(&mut record.mod_set), std::mem::take(&mut record.handed));
        (summary.callbacks, summary.fires) = (std::mem::take(&mut record.callbacks), std::mem::take(&mut record.fires));
        (summary.deeds, summary.formulas) = (record.deeds, std::mem::take(&mut exporter.formulas));
        summary
    }

    fn export_demands(&mut self, summary: &mut Summary, exporter: &mut Exporter) {
        for (path, Demand { usage, may, must, doubt }, late) in std::mem::take(&mut self.record.needs) {
            let (may, must) = (self.over_inputs(may, Quantifier::Exists), self.over_inputs(must, Quantifier::ForAll));
            if let Some((may, must)) = self.export(may, exporter).zip(self.export(must, exporter)) {
                let (sink, trust, witness) = (usage.sink, usage.trust, exporter.witness(usage.witness));
                summary.needs.push(Need { path, sink, trust, may, must, late, doubt, witness });
            }
        }
        for (Fault { origin, source, usage, .. }, when) in std::mem::take(&mut self.record.latent) {
            let when =
                Some(self.over_inputs(when, Quantifier::ForAll)).filter(|&it| it.is_possible() && it != Cond::TRUE);
            if let Some(when) = when.and_then(|when| self.export(when, exporter)) {
                let (sink, trust, origin) = (usage.sink, usage.trust, Origin { doubt: None, ..origin });
                let (source, usage) = (exporter.witness(source), exporter.witness(usage.witness));
                summary.latent.push(Latent { when, origin, sink, trust, source, usage });
            }
        }
        for (variable, when, witness) in std::mem::take(&mut self.record.reads) {
            // A function of the top level serves many callers, and a closure mostly one.
            let how = if variable.ordinal == 0 { Quantifier::ForAll } else { Quantifier::Exists };
            let when = Some(self.over_inputs(when, how)).filter(|it| it.is_possible());
            if let Some(when) = when.and_then(|when| self.export(when, exporter)) {
                summary.reads.push((variable, when, exporter.witness(witness)));
            }
        }
    }

    fn export_write(&mut self, cell: CellId, count: usize, exporter: &mut Exporter) -> Option<Write> {
        let path = self.path_to(cell).filter(|path| self.is_outer(path));
        path.iter().for_each(|path| add_once(&mut self.record.mod_set, path.clone()));
        let location = self.cells[cell.index()].location;
        let is_same_object =
            !matches!(location, Location::Member(object, _) if !self[object].is_input && !self[object].is_stale);
        let is_variable = matches!(location, Location::Variable(..));
        let Some(path) =
            path.filter(|path| path.is_exact() && is_same_object && (is_variable || count < 2 * MAX_ENTRIES))
        else {
            if let Location::Member(object, _) = location {
                self.record_handed(object);
            }
            return None;
        };
        let (value, timing) = (self.read(cell), self.cells[cell.index()].written?.1);
        Some(Write { path, value: self.export_choices(&value, exporter), timing })
    }

    fn has_loop(&self) -> bool {
        self.body.ops.iter().any(|op| matches!(op, Op::Repeat { .. }))
    }

    /// Whether some runs are those in which an entry under a key is absent.
    fn rests_on_entry(&mut self, runs: Cond) -> bool {
        self.conditions.atoms(runs, 0, MAX_DECISIONS).unwrap_or_default().into_iter().any(|atom| {
            let value = self.value_of(atom);
            self.path_of(value).is_some_and(|path| path.is_entry()) && !self.is_numbered(value) && {
                let absent = self.nullish(value);
                absent.is_possible() && self.conditions.implies(absent, runs)
            }
        })
    }

    /// Whether a result is what is left once a loop that may return has not.
    fn ends_search(&self, result: Evidence) -> bool {
        let ops = &self.body.ops[..result.witness.at.index()];
        let returns =
            |start: Temp, end: Temp| ops[start.index()..end.index()].iter().any(|op| matches!(op, Op::Return(_)));
        matches!(*ops, [.., Op::Forget { start, end }, Op::Label(_)] if returns(start, end))
    }

    fn outcome_of(&mut self, value: ValueId, when: Cond, exporter: &mut Exporter) -> Outcome {
        match (self[value].kind, self[value].evidence.as_deref().copied()) {
            // A constructor function that is called with no `new` calls itself with one.
            (Kind::Absent, Some(Evidence { origin: Origin { source: Source::NoResult, .. }, .. }))
                if self.links.holder == Some(Holder::Instance(self.function)) =>
            {
                Outcome::Unknown(None)
            }
            (Kind::Absent, Some(evidence)) => {
                let failing = self.conditions.and(when, self.reach);
                let is_unmatched = self.unmatched_in(failing);
                let is_excused = self.is_excused(value, failing).then_some(Doubt::CallInBranch);
                let is_implicit = matches!(evidence.origin.source, Source::NoResult | Source::Unassigned)
                    || evidence.stored_at.is_some();
                let doubt = evidence.origin.doubt.or(is_unmatched).or(is_excused);
                let doubt = doubt.or_else(|| self.doubt(evidence, 0, failing).filter(|_| is_implicit));
                let is_failure = self.conditions.implies(failing, self.failed);
                let is_after_search = !is_failure
                    && (self.without_forks(failing) != failing && self.has_loop() || self.ends_search(evidence));
                let doubt = doubt.or(is_after_search.then_some(Doubt::SearchLoop));
                let occasion = match evidence.origin.occasion {
                    _ if is_failure => Occasion::Failure,
                    Occasion::Tested if self.rests_on_entry(failing) => Occasion::Miss,
                    occasion => occasion,
                };
                Outcome::Absent(Origin { doubt, occasion, ..evidence.origin }, exporter.witness(evidence.witness))
            }
            (Kind::Constant(constant), _) => Outcome::Constant(constant),
            _ if let Some(names) = self.names_of(value) => Outcome::Literal(names),
            _ if let Some(path) = self.outer_path(value).filter(|path| self[value].is_input && path.is_exact()) => {
                Outcome::Input(path)
            }
            _ if let Some(closure) =
                self[value].function.filter(|it| it.function.parent(self.db) == Some(self.function)) =>
            {
                Outcome::Closure(closure.function)
            }
            _ => Outcome::Unknown(self[value].sort()),
        }
    }

    fn export_choices(&mut self, choices: &Choices, exporter: &mut Exporter) -> Outcomes {
        let mut merged: smallvec::SmallVec<[(Cond, Outcome); 2]> = Default::default();
        for (when, value) in self.restricted(choices) {
            let outcome = self.outcome_of(value, when, exporter);
            match merged.iter_mut().find(|it| it.1 == outcome) {
                Some(same) => same.0 = self.conditions.or(same.0, when),
                None => merged.push((when, outcome)),
            }
        }
        if merged.len() == 1 {
            return merged.into_iter().map(|(_, outcome)| (Formula::TRUE, outcome)).collect();
        }
        let is_small =
            merged.len() <= MAX_OUTCOMES && merged.iter().all(|it| self.conditions.is_within(it.0, MAX_DECISIONS));
        // A condition is worth its cost only if it tells when a value is absent, or what a test of it will say.
        let tells = |it: &(Cond, Outcome)| {
            matches!(it.1, Outcome::Absent(..) | Outcome::Constant(_) | Outcome::Literal(_) | Outcome::Closure(_))
        };
        let passes_argument = |it: &(Cond, Outcome)| matches!(&it.1, Outcome::Input(path) if matches!(path.root, Root::Parameter(_)) && path.steps.is_empty());
        if !is_small || !merged.iter().any(|it| tells(it) || merged.len() == 2 && passes_argument(it)) {
            return [(Formula::TRUE, Outcome::Unknown(None))].into();
        }
        let exported: Option<Outcomes> =
            merged.into_iter().map(|(when, outcome)| Some((self.export(when, exporter)?, outcome))).collect();
        exported.unwrap_or_else(|| [(Formula::TRUE, Outcome::Unknown(None))].into())
    }

    /// A condition without what callers cannot tell.
    fn over_inputs(&mut self, cond: Cond, how: Quantifier) -> Cond {
        let cond = if how == Quantifier::ForAll { self.without_forks(cond) } else { cond };
        let is_internal = |atom| !self.values[value_of(&self.tested, atom).0 as usize].is_input;
        self.conditions.quantify_with(cond, how, &is_internal, &mut self.record.projections[how as usize])
    }

    /// `None` if it is too large.
    fn export(&mut self, cond: Cond, exporter: &mut Exporter) -> Option<Formula> {
        let is_known = exporter.formulas_by_cond.contains_key(&cond) || self.conditions.node(cond).is_none();
        let has_room = exporter.formulas.decisions.len() < 64 * MAX_DECISIONS;
        (is_known || has_room && self.conditions.is_within(cond, MAX_DECISIONS))
            .then(|| self.formula_of(cond, exporter))
    }

    fn formula_of(&self, cond: Cond, exporter: &mut Exporter) -> Formula {
        let Some(node) = self.conditions.node(cond) else {
            return if cond == Cond::TRUE { Formula::TRUE } else { Formula::FALSE };
        };
        if let Some(&known) = exporter.formulas_by_cond.get(&cond) {
            return known;
        }
        let (no, yes) = (self.formula_of(node.if_false, exporter), self.formula_of(node.if_true, exporter));
        let questions = &mut exporter.formulas.questions;
        let question = *exporter.questions_by_atom.entry(node.atom).or_insert_with(|| {
            let value = self.value_of(node.atom);
            let path = self.outer_path(value).filter(|it| it.is_exact() && self[value].is_input);
            questions.push(path.map_or(Question::Chance, |path| Question::Has(path, self.property_of(node.atom))));
            questions.len() as u16 - 1
        });
        exporter.formulas.decisions.push((question, no, yes));
        let formula = Formula(exporter.formulas.decisions.len() as u16 + 1);
        exporter.formulas_by_cond.insert(cond, formula);
        formula
    }
}

#[derive(Default)]
struct Exporter {
    formulas: Formulas,
    formulas_by_cond: FxHashMap<Cond, Formula>,
    questions_by_atom: FxHashMap<Atom, u16>,
    witnesses: Vec<Witness>,
}

impl Exporter {
    fn witness(&mut self, witness: Witness) -> WitnessId {
        self.witnesses.push(witness);
        WitnessId(self.witnesses.len() as u16 - 1)
    }
}
