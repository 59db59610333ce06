//! The summary that is made of what a run has noted.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use strait_ops::{BodyKind, Holder, Op, Pace, Temp};

use super::Run;
use super::memory::{CellId, Location};
use super::properties::value_of;
use super::record::{MAX_DECISIONS, MAX_ENTRIES, MAX_OUTCOMES, Record, add_once};
use super::uses::Demand;
use super::value::{Choices, Evidence, Kind, ValueId, one};
use crate::analysis::Analysis;
use crate::conditions::{Atom, Cond, Quantifier};
use crate::fault::{Doubt, Fault, Occasion, Origin, Source, Witness, WitnessId};
use crate::path::Root;
use crate::summary::*;

impl Run<'_> {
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
