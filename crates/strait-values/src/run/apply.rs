//! Applying a callee's summary.

use smallvec::SmallVec;
use strait_hir::Name;
use strait_models::Sort;
use strait_ops::{Absence, Fate, FuncId};

use super::Run;
use super::calls::Arguments;
use super::memory::{CellId, Member};
use super::uses::Demand;
use super::value::{Callable, Choices, Home, Kind, ValueId, one};
use crate::analysis::{Task, summary};
use crate::conditions::Cond;
use crate::fault::{
    Doubt, Fault, Frequency, GapKind, GuardKind, Occasion, Origin, Route, Source, Usage, Witness, WitnessId,
};
use crate::path::{AccessPath, Root, Step};
use crate::summary::{Channel, Formula, Gate, Need, Outcome, Outcomes, Property, Question, Summary, Timing};

/// How many summaries may be under way at once, through callbacks.
const MAX_NESTING: u32 = 4;

/// What a call supplies.
#[derive(Clone)]
pub(super) struct Invocation {
    pub receiver: Option<Choices>,
    pub arguments: Arguments,
    /// Whether there may be further arguments.
    pub has_spread: bool,
    pub fate: Fate,
    pub is_caught: bool,
    pub gate: Option<AccessPath>,
    /// Set once the wait of an awaited call has been applied.
    pub has_waited: bool,
}

impl Invocation {
    /// A call by other code, with arguments that are not known.
    pub fn bare() -> Invocation {
        let arguments = Arguments::new();
        Invocation {
            receiver: None,
            arguments,
            has_spread: true,
            fate: Fate::Used,
            is_caught: false,
            gate: None,
            has_waited: false,
        }
    }
}

/// A summary, with what its roots and formulas stand for at one call.
pub(super) struct Frame<'db> {
    pub task: Task,
    pub summary: &'db Summary,
    this: Option<Choices>,
    arguments: Arguments,
    has_spread: bool,
    pub is_caught: bool,
    answers: SmallVec<[Option<Cond>; 8]>,
    decisions: SmallVec<[Option<Cond>; 16]>,
}

impl<'db> Run<'db> {
    /// `None` if the callee is not followed.
    pub(super) fn frame(
        &mut self,
        callable: Callable,
        invocation: &Invocation,
        subclass: Option<FuncId>,
    ) -> Option<Frame<'db>> {
        let task = self.task.of_callee(self.db, callable.function, subclass).filter(|_| self.nesting < MAX_NESTING)?;
        let summary = summary(self.db, task)?;
        self.conditions.spend(summary.needs.len() + summary.writes.len());
        Some(Frame {
            task,
            summary,
            this: self.fixed_this(callable).or_else(|| invocation.receiver.clone()),
            arguments: invocation.arguments.clone(),
            has_spread: invocation.has_spread,
            is_caught: invocation.is_caught,
            answers: smallvec::smallvec![None; summary.formulas.questions.len()],
            decisions: smallvec::smallvec![None; summary.formulas.decisions.len()],
        })
    }

    pub(super) fn invoke(
        &mut self,
        callable: Callable,
        invocation: &mut Invocation,
        subclass: Option<FuncId>,
    ) -> Choices {
        let Some(mut frame) = self.frame(callable, invocation, subclass) else {
            self.forget_captures(callable.function);
            let receiver = self.fixed_this(callable).or_else(|| invocation.receiver.clone());
            return self.call_unknown(&Invocation { receiver, ..invocation.clone() });
        };
        self.nesting += 1;
        let result = self.apply(&mut frame, invocation);
        self.nesting -= 1;
        result
    }

    fn apply(&mut self, frame: &mut Frame<'db>, invocation: &mut Invocation) -> Choices {
        let summary = frame.summary;
        let is_complete = !summary.is_async || invocation.fate == Fate::Awaited;
        self.check_needs(frame);
        self.check_latent(frame);
        for &(variable, when, witness) in &summary.reads {
            let when = self.instantiate(frame, when);
            self.require_declared(variable, None, when, self.through(frame, witness));
        }
        // All that is said of the state at the call is worked out before anything changes.
        let returns = if is_complete { self.instantiate(frame, summary.returns) } else { Cond::TRUE };
        let mut result = self.outcomes(frame, &summary.result, Route::Returned);
        if result.len() > 1 && !self.record.asked.insert(frame.task.function(self.db)) {
            for (_, value) in &mut result {
                *value = self.amended(*value, |it| _ = it.origin.doubt.get_or_insert(Doubt::AskedBefore));
            }
        }
        let mut writes = Vec::with_capacity(summary.writes.len());
        for write in summary.writes.iter().filter(|write| is_complete || write.timing != Timing::After) {
            let is_settled = is_complete || write.timing == Timing::Before;
            let value =
                if is_settled { self.outcomes(frame, &write.value, Route::Stored) } else { one(self.unknown(None)) };
            writes.push((self.cells_at(frame, &write.path), value));
        }
        self.pass_on_clears(frame, is_complete);
        let callbacks: Vec<_> = summary
            .callbacks
            .iter()
            .map(|(path, trigger)| (self.resolve(frame, path), self.translate_trigger(frame, trigger)))
            .collect();
        let handed: Vec<Choices> = summary.handed.iter().map(|path| self.resolve(frame, path)).collect();
        let fired: Vec<Channel> = summary.fires.iter().filter_map(|it| self.translate_channel(frame, it)).collect();

        self.record.deeds.add(summary.deeds);
        for (callback, trigger) in callbacks {
            self.call_back(&callback, trigger, summary.deeds.schedules, invocation.gate.as_ref());
        }
        let lost = summary
            .loses_arguments_from
            .map_or(&[][..], |first| invocation.arguments.get(first as usize..).unwrap_or_default());
        for value in handed.iter().chain(lost) {
            // Only unknown code can assert what it is handed. Other code has just kept it.
            let gate = invocation.gate.as_ref();
            self.for_each(value, |run, it| {
                if summary.deeds.runs_unknown { run.hand_over(it, gate) } else { run.let_go(it, gate) }
            });
        }
        if summary.deeds.runs_unknown {
            self.note_unknown_code(invocation.fate == Fate::Dropped);
        }
        fired.into_iter().for_each(|channel| self.fire(channel));
        if invocation.fate == Fate::Awaited && summary.is_async {
            self.wait(invocation.gate.clone().map(Gate::Call));
            invocation.has_waited = true;
        }
        for (cells, value) in writes {
            cells.into_iter().for_each(|(when, cell)| _ = self.only_if(when, |run| run.write(cell, value.clone())));
        }
        self.reach = self.conditions.and(self.reach, returns);
        if summary.is_async { one(self.promise(result, true)) } else { result }
    }

    pub(super) fn promise(&mut self, fulfilment: Choices, is_native: bool) -> ValueId {
        let (fulfilment, promise) = (self.fulfilment(&fulfilment), self.add_value(Kind::Promise { is_native }));
        self[promise].is_private = true;
        self.initialize(promise, Member::Fulfilment, fulfilment);
        promise
    }

    pub(super) fn through(&self, frame: &Frame, witness: WitnessId) -> Witness {
        Witness { at: self.at, inner: Some((frame.task, witness)) }
    }

    fn root_value(&mut self, frame: &mut Frame, root: Root) -> Choices {
        let choices = match root {
            Root::This => frame.this.get_or_insert_with(|| one(self.unknown(Some(Sort::Object)))).clone(),
            Root::Parameter(position) => {
                while frame.arguments.len() <= position as usize {
                    let is_unknown = frame.has_spread;
                    let value = if is_unknown {
                        self.unknown(None)
                    } else {
                        self.absent(Source::LeftOut, Absence::Undefined, Name::default())
                    };
                    frame.arguments.push(one(value));
                }
                frame.arguments[position as usize].clone()
            }
            Root::Variable(variable, mutability) => {
                let cell = self.variable_cell(variable, mutability);
                self.read(cell)
            }
        };
        if frame.summary.is_async || frame.summary.deeds.schedules {
            choices.iter().for_each(|it| self[it.1].is_private = false);
        }
        choices
    }

    fn follow(&mut self, frame: &mut Frame, root: Root, steps: &[Step]) -> Choices {
        let start = self.root_value(frame, root);
        steps.iter().fold(start, |objects, step| match *step {
            Step::Name(name) => self.load(&objects, Member::Name(name)),
            Step::Entry | Step::Enumerated => self.some_element(&objects),
        })
    }

    /// What a callee's path holds here.
    pub(super) fn resolve(&mut self, frame: &mut Frame, path: &AccessPath) -> Choices {
        self.follow(frame, path.root, &path.steps)
    }

    pub(super) fn cells_at(&mut self, frame: &mut Frame, path: &AccessPath) -> SmallVec<[(Cond, CellId); 1]> {
        match (path.root, path.steps.split_last()) {
            (Root::Variable(variable, mutability), None) => {
                smallvec::smallvec![(Cond::TRUE, self.variable_cell(variable, mutability))]
            }
            (root, Some((&Step::Name(name), steps))) => {
                let mut objects = self.follow(frame, root, steps);
                objects.retain(|it| self[it.1].can_have_members());
                objects.into_iter().map(|(when, object)| (when, self.member_cell(object, Member::Name(name)))).collect()
            }
            _ => SmallVec::new(),
        }
    }

    /// A callee's path as this function would write it.
    pub(super) fn translate(&mut self, frame: &mut Frame, path: &AccessPath) -> Option<AccessPath> {
        let is_plain =
            |run: &Self, variable: strait_ops::Variable| variable.owner != run.function || path.steps.is_empty();
        let mut own = match path.root {
            Root::Variable(variable, _) if is_plain(self, variable) => return Some(path.clone()),
            root => {
                let values = self.root_value(frame, root);
                let named = self.only(&values).and_then(|value| self.path_of(value));
                named.or_else(|| matches!(root, Root::Variable(..)).then(|| AccessPath::of(root)))?
            }
        };
        own.steps.extend(path.steps.iter().copied());
        (own.steps.len() <= crate::path::MAX_STEPS).then_some(own)
    }

    pub(super) fn translate_channel(&mut self, frame: &mut Frame, channel: &Channel) -> Option<Channel> {
        Some(Channel { path: self.translate(frame, &channel.path)?, event: channel.event })
    }

    pub(super) fn instantiate(&mut self, frame: &mut Frame, formula: Formula) -> Cond {
        let Some((question, no, yes)) = frame.summary.formulas.decision(formula) else {
            return Cond::of(formula == Formula::TRUE);
        };
        let index = usize::from(formula.0) - 2;
        if let Some(known) = frame.decisions[index] {
            return known;
        }
        // The arms come first, so that new atoms keep the order that they had in the callee.
        let (no, yes) = (self.instantiate(frame, no), self.instantiate(frame, yes));
        let answer = if no == yes { Cond::TRUE } else { self.answer(frame, question) };
        *frame.decisions[index].insert(self.conditions.choose(answer, yes, no))
    }

    fn answer(&mut self, frame: &mut Frame, question: u16) -> Cond {
        if let Some(known) = frame.answers[usize::from(question)] {
            return known;
        }
        let answer = match &frame.summary.formulas.questions[usize::from(question)] {
            Question::Chance => self.chance(),
            &Question::Has(ref path, property) => {
                let values = self.resolve(frame, path);
                if property == Property::Nullish {
                    self.for_each(&values, |run, value| run.note_guard(value, GuardKind::Test));
                }
                self.any(&values, &|run, value| run.has(value, property))
            }
        };
        *frame.answers[usize::from(question)].insert(answer)
    }

    pub(super) fn outcomes(&mut self, frame: &mut Frame, outcomes: &Outcomes, route: Route) -> Choices {
        let mut all = Choices::new();
        for (formula, outcome) in outcomes {
            let when = self.instantiate(frame, *formula);
            if !self.conditions.overlaps(when, self.reach) {
                continue;
            }
            let values = match *outcome {
                Outcome::Unknown(sort) => one(self.unknown(sort)),
                Outcome::Constant(constant) => one(self.constant(constant)),
                Outcome::Input(ref path) => {
                    let values = self.resolve(frame, path);
                    // It hands back only what has passed its test.
                    if route == Route::Returned && frame.summary.formulas.paths(frame.summary.returns).contains(&path) {
                        self.for_each(&values, |run, value| run.note_asserted(value));
                    }
                    values
                }
                // Its variables are those of another call, so it is not applied here.
                Outcome::Closure(_) => one(self.unknown(Some(Sort::Function))),
                Outcome::Absent(origin, witness) => {
                    let doubt = origin
                        .doubt
                        .or_else(|| self.rests_on_absent_input(frame, *formula, None).then_some(Doubt::AbsentArgument));
                    let is_text = |it: &Choices| it.iter().all(|it| self[it.1].text().is_some());
                    let is_fixed = origin.occasion != Occasion::Failure
                        && frame.arguments.iter().any(is_text)
                        && !self.conditions.implies(self.reach, when);
                    let doubt = doubt.or(Some(Doubt::FixedArguments).filter(|_| is_fixed && route == Route::Returned));
                    // A key that the function has worked out is mostly known to be there.
                    let is_given =
                        |it: &(Cond, ValueId)| matches!(self[it.1].home, Home::Root(_)) || self.is_named_member(it.1);
                    let occasion = match origin.occasion {
                        Occasion::Miss if !frame.arguments.iter().flatten().all(is_given) => Occasion::Tested,
                        occasion => occasion,
                    };
                    one(self.absent_from(Origin { route, doubt, occasion, ..origin }, self.through(frame, witness)))
                }
                Outcome::Literal(ref names) => {
                    let object = self.add_value(Kind::Closed(Sort::Object));
                    self[object].is_private = true;
                    self.record.made.push((object, self.here()));
                    for &name in names {
                        let member = one(self.unknown(None));
                        self.initialize(object, Member::Name(name), member);
                    }
                    one(object)
                }
            };
            all.extend(values.into_iter().map(|(inner, value)| (self.conditions.and(when, inner), value)));
        }
        if all.is_empty() { one(self.unknown(None)) } else { self.tidy(all) }
    }

    /// Whether a formula holds only if an argument is falsy, of which nothing here says that it may be.
    fn rests_on_absent_input(&mut self, frame: &mut Frame, formula: Formula, needed: Option<&AccessPath>) -> bool {
        let formulas = &frame.summary.formulas;
        let mut plain = formulas.paths(formula);
        plain.retain(|&path| {
            let is_plain = |run: &Self, it: ValueId| {
                let is_given = matches!(path.root, Root::Parameter(_)) || matches!(run[it].home, Home::Root(_));
                let is_doubted = needed.is_none() && run[it].first_test.is_some() || run[it].evidence.is_some();
                matches!(run[it].kind, Kind::Symbol(_) | Kind::Count) && is_given && !is_doubted
            };
            needed != Some(path) && self.resolve(frame, path).iter().all(|it| is_plain(self, it.1))
        });
        !formulas.may_hold(formula, &|path, property| match property {
            _ if !plain.contains(&path) => None,
            Property::Nullish | Property::Is(_) => Some(false),
            Property::Truthy | Property::Sort(Sort::String) => Some(true),
            _ => None,
        })
    }

    pub(super) fn usage_of(&self, frame: &Frame, need: &Need) -> Usage {
        let trust = strait_ops::Trust { is_caught: need.trust.is_caught || frame.is_caught, ..need.trust };
        Usage { sink: need.sink, trust, witness: self.through(frame, need.witness) }
    }

    pub(super) fn check_needs(&mut self, frame: &mut Frame) {
        for need in frame.summary.needs.iter().filter(|need| need.path.is_exact()) {
            match &need.late {
                None => self.check_need(frame, need, None),
                Some(_) => self.check_late_need(frame, need, GapKind::Suspension),
            }
        }
    }

    pub(super) fn check_need(&mut self, frame: &mut Frame, need: &Need, doubt: Option<Doubt>) {
        let values = self.resolve(frame, &need.path);
        let matters = |run: &mut Self, it: ValueId| {
            let is_doubted = run[it].is_stale || run[it].first_test.is_some() || run[it].evidence.is_some();
            let kind = run[it].kind;
            match kind {
                Kind::Symbol(None) => {
                    (is_doubted || run[it].is_input && run.is_worth_a_need(it, true))
                        && !run.is_proven(it)
                        && !run.is_excused(it, run.reach)
                }
                kind => kind == Kind::Absent,
            }
        };
        if values.iter().any(|it| matters(self, it.1)) {
            let (may, must) = (self.instantiate(frame, need.may), self.instantiate(frame, need.must));
            let doubt = doubt.or(need.doubt).or_else(|| self.doubt_about(frame, need, &values));
            self.demand(&values, Demand { usage: self.usage_of(frame, need), may, must, doubt });
        }
    }

    /// Why a callee may not get to its use, if the value that it needs is in doubt here.
    fn doubt_about(&mut self, frame: &mut Frame, need: &Need, values: &Choices) -> Option<Doubt> {
        values.iter().find(|it| self[it.1].evidence.is_some() || self[it.1].first_test.is_some())?;
        if self.rests_on_absent_input(frame, need.may, Some(&need.path)) {
            return Some(Doubt::AbsentArgument);
        }
        let mut others = frame
            .summary
            .formulas
            .paths(need.may)
            .into_iter()
            .filter(|it| it.root != need.path.root && it.root != Root::This);
        let is_open =
            others.any(|path| self.resolve(frame, path).iter().any(|it| self[it.1].kind == Kind::Symbol(None)));
        is_open.then_some(Doubt::OtherArguments)
    }

    fn check_latent(&mut self, frame: &mut Frame) {
        for latent in &frame.summary.latent {
            let when = self.instantiate(frame, latent.when);
            let trust = strait_ops::Trust { is_caught: latent.trust.is_caught || frame.is_caught, ..latent.trust };
            let usage = Usage { sink: latent.sink, trust, witness: self.through(frame, latent.usage) };
            let (origin, source) = (latent.origin, self.through(frame, latent.source));
            let fault = Fault { is_manifest_here: true, ..Fault::new(origin, source, usage, Frequency::Always) };
            if self.conditions.implies(self.reach, when) {
                self.add_fault(fault);
            } else {
                let here = self.conditions.and(self.reach, when);
                self.record_latent(&fault, here);
            }
        }
    }
}
