//! Functions that are handed on: they run now, later, or at a time that is not known.

use strait_hir::Name;
use strait_models::event_of_handler;
use strait_ops::{Absence, FuncId, Holder};

use super::Run;
use super::apply::{Frame, Invocation};
use super::calls::Arguments;
use super::value::{Callable, Choices, Home, Kind, one};
use crate::analysis::Deferred;
use crate::conditions::Cond;
use crate::fault::{Doubt, GapKind, Retests, Source, Trigger};
use crate::path::{AccessPath, Mutability, Root};
use crate::summary::{Channel, Need, Outcome};

impl<'db> Run<'db> {
    /// Does with a function what a callee does with its parameter.
    pub(super) fn call_back(
        &mut self,
        callbacks: &Choices,
        trigger: Trigger,
        callee_schedules: bool,
        gate: Option<&AccessPath>,
    ) {
        match trigger {
            Trigger::Now => self.visit(callbacks, Arguments::new(), None, Doubt::CallbackSkipped),
            // A function that keeps a callback and sets a timer is a queue.
            Trigger::Listener(_) if callee_schedules => self.schedule(callbacks, Trigger::Later, gate),
            trigger => self.schedule(callbacks, trigger, gate),
        }
    }

    pub(super) fn translate_trigger(&mut self, frame: &mut Frame, trigger: &Trigger) -> Trigger {
        match trigger {
            Trigger::Listener(Some(channel)) => Trigger::Listener(self.translate_channel(frame, channel)),
            trigger => trigger.clone(),
        }
    }

    /// Runs a callback once, now.
    pub(super) fn run_now(&mut self, callbacks: &Choices, arguments: Arguments, receiver: Option<Choices>) -> Choices {
        self.flat_map(callbacks, |run, callback| match run[callback].function {
            Some(callable) => {
                let mut invocation =
                    Invocation { receiver: receiver.clone(), arguments: arguments.clone(), ..Invocation::bare() };
                run.invoke(callable, &mut invocation, None)
            }
            None => {
                if run[callback].kind == Kind::Symbol(None) {
                    run.note_called(callback);
                    run.note_unknown_code(false);
                }
                one(run.unknown(None))
            }
        })
    }

    /// Runs a callback any number of times, now. An absent value that it may replace gets the doubt.
    pub(super) fn visit(&mut self, callbacks: &Choices, arguments: Arguments, receiver: Option<Choices>, doubt: Doubt) {
        let is_called = self.fork();
        // An earlier round may have written what a later one reads, so only the first is known to see today's values.
        for (_, callback) in callbacks.clone() {
            let frame = self[callback].function.and_then(|it| self.frame(it, &Invocation::bare(), None));
            let Some(mut frame) = frame else { continue };
            for write in &frame.summary.writes {
                for (_, cell) in self.cells_at(&mut frame, &write.path) {
                    self.refresh(cell);
                    let mut old = std::mem::take(&mut self.cells[cell.index()].choices);
                    self.weaken(&mut old, doubt);
                    let (is_later, fresh) = (self.fork(), one(self.unknown(None)));
                    let is_rewritten =
                        [self.reach, is_called].into_iter().fold(is_later, |all, it| self.conditions.and(all, it));
                    self.cells[cell.index()].choices = self.overlay(is_rewritten, &fresh, &old);
                }
            }
        }
        let before = self.reach;
        self.only_if(is_called, |run| run.run_now(callbacks, arguments, receiver));
        self.reach = before;
    }

    /// The `this` of a callback that is called with none, in strict code.
    pub(super) fn no_receiver(&mut self, callbacks: &Choices) -> Option<Choices> {
        let function = self.only(callbacks).and_then(|it| self[it].function)?.function;
        let traits = crate::callees::traits_of(self.db, function);
        if !traits.is_strict || !traits.reads_this {
            return None;
        }
        // A method that is read from an object may have been bound there by its constructor.
        // So may a literal's, by the framework that it describes a component to.
        let is_rebound = crate::callees::receiver_of(self.db, function).is_some_and(|it| {
            matches!(it.holder, Holder::Literal(..)) || crate::objects::may_be_rebound(self.db, function, it.name)
        });
        (!is_rebound).then(|| one(self.absent(Source::LostThis, Absence::Undefined, Name::default())))
    }

    /// Checks a callback that is meant to have an instance for its `this`, and is called with another or with none.
    pub(super) fn check_detached(&mut self, callbacks: &Choices) {
        let Some(callable) = self.only(callbacks).and_then(|it| self[it].function).filter(|it| it.this.is_none())
        else {
            return;
        };
        let own = crate::callees::receiver_of(self.db, callable.function);
        if !self.is_method_or_in_method(callbacks)
            || own.is_some_and(|it| crate::objects::may_be_rebound(self.db, callable.function, it.name))
        {
            return;
        }
        let (Some(holder), Some(frame)) =
            (own.map(|it| it.holder).or(self.links.holder), self.frame(callable, &Invocation::bare(), None))
        else {
            return;
        };
        let is_on_instance = |need: &&Need| {
            need.sink != strait_ops::Sink::Operand
                && need.path.field().is_some_and(|name| crate::callees::has_member(self.db, holder, name))
        };
        if let Some(need) = frame.summary.needs.iter().find(is_on_instance) {
            self.report_here(Source::LostThis, Name::default(), self.usage_of(&frame, need));
        }
    }

    pub(super) fn schedule(&mut self, callbacks: &Choices, trigger: Trigger, gate: Option<&AccessPath>) {
        self.record.deeds.schedules |= matches!(trigger, Trigger::Later | Trigger::Cancellable);
        self.for_each(callbacks, |run, callback| match run[callback].function {
            Some(callable) => run.defer(callable, trigger.clone(), gate),
            None => run.record_callback(callback, trigger.clone()),
        });
    }

    /// Notes `object.onload = listener`.
    pub(super) fn note_handler(&mut self, objects: &Choices, name: Name, value: &Choices) {
        if let Some(event) = event_of_handler(&name).filter(|_| value.iter().any(|it| self[it.1].function.is_some())) {
            let path = self.only(objects).and_then(|it| self.path_of(it));
            self.schedule(value, Trigger::Listener(path.map(|path| Channel { path, event: Some(event.into()) })), None);
        }
    }

    /// Leaves a function for other code to call. What it writes is no longer known here.
    pub(super) fn defer(&mut self, callable: Callable, trigger: Trigger, gate: Option<&AccessPath>) {
        let is_same = |it: &Deferred| it.function == callable.function;
        if trigger == Trigger::Unknown && self.record.deferred.iter().rev().take(16).any(is_same) {
            return;
        }
        let this = self.fixed_this(callable);
        let is_on_this = this.as_ref().is_some_and(|it| it.iter().all(|it| self[it.1].home == Home::Root(Root::This)));
        self.record.deferred.push(Deferred {
            function: callable.function,
            trigger: trigger.clone(),
            is_on_this,
            gate: gate.cloned(),
        });
        // A function from elsewhere has no way to what this one knows, but through its `this`.
        let is_near = this.is_some()
            || callable.function.parent(self.db).is_some()
                && callable.function.unit(self.db) == self.function.unit(self.db);
        if !is_near && trigger == Trigger::Unknown {
            return;
        }
        let Some(mut frame) = self.frame(callable, &Invocation::bare(), None) else {
            self.forget_captures(callable.function);
            return this.iter().for_each(|this| self.for_each(this, |run, it| run.change(it)));
        };
        self.nesting += 1;
        self.check_deferred(&mut frame, &trigger);
        let summary = frame.summary;
        for (path, inner) in summary.callbacks.iter().filter(|it| !matches!(it.0.root, Root::Parameter(_))) {
            let callbacks = self.resolve(&mut frame, path);
            let inner =
                if *inner == Trigger::Now { trigger.clone() } else { self.translate_trigger(&mut frame, inner) };
            self.schedule(&callbacks, inner, gate);
        }
        // One that the event loop calls does nothing before this function waits or returns.
        let is_anytime = matches!(trigger, Trigger::Unknown | Trigger::Listener(_));
        for write in summary.writes.iter().filter(|it| !matches!(it.path.root, Root::Parameter(_))) {
            for (_, cell) in self.cells_at(&mut frame, &write.path) {
                self.share(cell, is_anytime && (trigger == Trigger::Unknown || !self.is_shared(cell)));
            }
        }
        for path in summary.handed.iter().filter(|it| !matches!(it.root, Root::Parameter(_))) {
            let values = self.resolve(&mut frame, path);
            let is_local = |run: &Self, it: super::value::ValueId| run[it].is_private || run[it].function.is_some();
            self.for_each(&values, |run, it| {
                if trigger == Trigger::Unknown || is_local(run, it) {
                    run.escape(&one(it))
                }
            });
        }
        self.nesting -= 1;
    }

    /// Notes that other code writes a place: at any time, or only in a later turn.
    fn share(&mut self, cell: super::memory::CellId, at_any_time: bool) {
        if let super::memory::Location::Member(object, _) = self.cells[cell.index()].location {
            self[object].is_private = false;
        }
        if at_any_time {
            // What is known to be present stays so, since unknown code clears nothing.
            let old = self.read(cell);
            let is_kept = |run: &mut Self, it: super::value::ValueId| {
                Cond::of(run[it].home == Home::Cell(cell) && run[it].first_test.is_some())
            };
            let (kept, absent) = (self.any(&old, &is_kept), self.any(&old, &|run, it| run.nullish(it)));
            let (changes, unknown) = (self.conditions.or(!kept, absent), one(self.unknown(None)));
            self.only_if(changes, |run| run.overwrite(cell, unknown));
        }
    }

    fn overwrite(&mut self, cell: super::memory::CellId, value: Choices) {
        let guards = self.established.len();
        self.write(cell, value);
        self.established.truncate(guards);
    }

    /// Forgets what a closure can reach whose summary is not known.
    pub(super) fn forget_captures(&mut self, function: FuncId) {
        if function.parent(self.db).is_none() || function.unit(self.db) != self.function.unit(self.db) {
            return;
        }
        for slot in (0..self.slots.len()).filter_map(|slot| self.slots[slot]).collect::<Vec<_>>() {
            if self.cells[slot.index()].is_shared {
                self.share(slot, true);
            }
            for (_, value) in self.cells[slot.index()].choices.clone() {
                if self[value].is_private {
                    self.escape(&one(value));
                }
            }
        }
    }

    fn check_deferred(&mut self, frame: &mut Frame, trigger: &Trigger) {
        let is_sure = matches!(trigger, Trigger::Later | Trigger::Cancellable);
        for need in frame.summary.needs.iter().filter(|need| need.path.is_exact()) {
            match need.path.root {
                Root::Parameter(_) => {}
                Root::Variable(_, Mutability::Fixed) if need.path.steps.is_empty() => {
                    let is_pending = |run: &Self, it: super::value::ValueId| {
                        run[it].evidence.as_ref().is_some_and(|it| it.origin.source == Source::Unassigned)
                    };
                    let values = self.resolve(frame, &need.path);
                    let is_declared = !matches!(need.path.root, Root::Variable(it, _) if self.is_declared_later(it));
                    if is_declared && !values.iter().any(|it| is_pending(self, it.1)) {
                        self.check_need(frame, need, (!is_sure).then_some(Doubt::MayNotRun));
                    }
                }
                Root::This if need.path.steps.is_empty() => {}
                _ if *trigger == Trigger::Unknown => {}
                _ => self.check_late_need(frame, need, GapKind::Callback(trigger.clone())),
            }
        }
    }

    fn is_declared_later(&mut self, variable: strait_ops::Variable) -> bool {
        self.slot_of(variable)
            .and_then(|slot| self.body.locals[slot.index()].declared_at)
            .is_some_and(|at| at > self.at)
    }

    /// A need that comes after a gap which this call opens.
    pub(super) fn check_late_need(&mut self, frame: &mut Frame, need: &Need, kind: GapKind) {
        let is_exposed = need.sink != strait_ops::Sink::Operand
            && (kind == GapKind::Suspension || !frame.summary.tests_for_one_absence(need));
        let Some(path) = self.translate(frame, &need.path).filter(|_| is_exposed) else { return };
        let cell = self.cells_at(frame, &need.path).first().map(|it| it.1);
        let support = cell.and_then(|cell| self.support_of(cell, self.reach, self.clock));
        let asked = frame
            .summary
            .formulas
            .paths(need.may)
            .into_iter()
            .filter(|it| !need.path.steps.starts_with(&it.steps) || it.root != need.path.root);
        let mut retests = need.late.clone().unwrap_or_default();
        if kind != GapKind::Suspension {
            retests.paths.extend(asked.cloned());
            retests.any |= !retests.paths.is_empty() || need.may != need.must;
        }
        let retests =
            Retests { paths: retests.paths.iter().filter_map(|it| self.translate(frame, it)).collect(), ..retests };
        let usage = self.usage_of(frame, need);
        if support.is_none() && matches!(kind, GapKind::Suspension | GapKind::Callback(Trigger::Later)) {
            self.record_late_need(path.clone(), usage, retests.clone());
        }
        // A callee that waits has noted its own unguarded uses.
        if support.is_some() || need.late.is_none() {
            self.add_gap(path, usage, support, (self.at, kind, self.clock + 1), retests);
        }
    }

    /// Checks what a function needs of its arguments, for a call that another makes.
    pub(super) fn check_parameters(&mut self, callable: Callable, invocation: &Invocation) {
        let Some(mut frame) = self.frame(callable, &Invocation { has_spread: true, ..invocation.clone() }, None) else {
            return;
        };
        let is_on_arguments =
            |need: &&Need| matches!(need.path.root, Root::Parameter(0)) && need.path.is_exact() && need.late.is_none();
        for need in frame.summary.needs.iter().filter(is_on_arguments) {
            // A member that the attributes lack may come from the component's defaults.
            let values = self.resolve(
                &mut frame,
                &AccessPath { root: need.path.root, steps: need.path.steps.iter().copied().take(1).collect() },
            );
            if !values
                .iter()
                .any(|it| self[it.1].evidence.as_ref().is_some_and(|it| it.origin.source == Source::MissingMember))
            {
                self.check_need(&mut frame, need, None);
            }
        }
    }

    /// Leaves what an effect returns to run when its component goes.
    pub(super) fn defer_cleanup_of(&mut self, effects: &Choices) {
        let frame = self
            .only(effects)
            .and_then(|it| self[it].function)
            .and_then(|it| self.frame(it, &Invocation::bare(), None));
        for (_, outcome) in frame.iter().flat_map(|frame| &frame.summary.result) {
            if let Outcome::Closure(function) = *outcome {
                self.defer(Callable { function, this: None }, Trigger::Cleanup, None);
            }
        }
    }
}
