//! What the models of libraries' functions do to the state.

use smallvec::smallvec;
use strait_hir::Name;
use strait_models::{ABORT_EVENT, ABORT_SIGNAL, Gives, Model, Settled, Sort};
use strait_ops::{Absence, Fate, Sink, Test};

use super::Run;
use super::apply::Invocation;
use super::memory::{Location, Member};
use super::value::{Callable, Choices, Home, Kind, ValueId, one};
use crate::conditions::Cond;
use crate::fault::{Doubt, GuardKind, Occasion, Route, Source, Trigger};
use crate::path::Step;
use crate::summary::{Channel, Property};

impl Run<'_> {
    /// `None` if the call does not have the form that the model is about.
    pub(super) fn model(&mut self, model: Model, call: &mut Invocation) -> Option<Choices> {
        let (first, receiver) = (call.arguments.first().cloned(), call.receiver.clone());
        let gives = match model {
            Model::Reads(gives) => gives,
            Model::Inspects(gives) => {
                self.require(&first?, self.implied_use(Sink::Member(Name::default()), call.is_caught));
                call.arguments[0].clone().iter().for_each(|it| self.lose_members(it.1));
                let is_empty = self.emptiness(&call.arguments[0]);
                if is_empty.is_possible() {
                    let (none, some) = (one(self.empty_array()), one(self.given(gives)));
                    return Some(self.overlay(is_empty, &none, &some));
                }
                gives
            }
            Model::Identity => return first,
            Model::Promises(_) => {
                let fulfilment = self.call_unknown(call);
                return Some(one(self.promise(fulfilment, true)));
            }
            Model::ListsKeys => {
                receiver.iter().flatten().for_each(|it| self[it.1].is_examined = true);
                Gives::Anything
            }
            Model::IsTruthy | Model::IsArray | Model::Asserts => return self.model_of_test(model, &first?),
            Model::Exits => {
                self.reach = Cond::FALSE;
                Gives::Anything
            }
            Model::Visits(gives) => self.visit_elements(call, 1, gives)?,
            Model::Reduces => {
                if call.arguments.len() == 1 && !call.has_spread {
                    let first_element = self.load_numbered(&receiver?, "0".into());
                    let mut doubted = first_element;
                    doubted.retain(|it| self[it.1].evidence.is_some());
                    self.require(&doubted, self.implied_use(Sink::Iterate, call.is_caught));
                }
                call.arguments.iter().skip(1).for_each(|initial| self.escape(initial));
                self.visit(&first?, Default::default(), None, Doubt::SearchLoop);
                Gives::Anything
            }
            Model::RunsNow => {
                let (before, first) = (self.reach, first?);
                match first.iter().any(|it| self[it.1].function.is_some()) {
                    true => _ = self.run_now(&first, Default::default(), None),
                    false => self.escape(&first),
                }
                self.reach = before;
                Gives::Anything
            }
            Model::Computes | Model::MakesRef => {
                call.arguments.iter().for_each(|argument| self.escape(argument));
                Gives::A(Sort::Object)
            }
            Model::Bind | Model::Call | Model::Apply => return self.model_of_function(model, call),
            Model::Grows | Model::Shrinks(_) | Model::Assigns => return self.model_of_mutation(model, call),
            Model::GetsEntry | Model::HasEntry | Model::SetsEntry | Model::DeletesEntry | Model::DeletesEntries => {
                return self.model_of_map(model, call);
            }
            Model::Continues(settled) => return self.continue_with(settled, call),
            _ => self.model_of_timing(model, call)?,
        };
        let is_examined = call
            .arguments
            .iter()
            .chain(&call.receiver)
            .flatten()
            .any(|it| self[it.1].is_examined && !matches!(self[it.1].kind, Kind::Constant(_)));
        let gives = match gives {
            Gives::Lookup | Gives::Element | Gives::Subset if is_examined => Gives::Anything,
            Gives::Parts if is_examined => Gives::A(Sort::Array),
            _ => gives,
        };
        // A second search of the same thing may be what the first has tested for.
        let operands = matches!(gives, Gives::Lookup | Gives::Element)
            .then(|| call.receiver.clone().zip(call.arguments.first().cloned()))
            .flatten();
        let Some((receiver, argument)) =
            operands.and_then(|(receiver, argument)| self.only(&receiver).zip(self.only(&argument)))
        else {
            return Some(one(self.given(gives)));
        };
        let is_written_out =
            self[argument].sort().is_some() && self[argument].text().is_none() && self[argument].home == Home::None;
        let key = (model, receiver, if is_written_out { receiver } else { argument });
        let is_first = self.record.lookups.insert(key);
        Some(one(self.given(if is_first { gives } else { Gives::Anything })))
    }

    fn given(&mut self, gives: Gives) -> ValueId {
        let value = self.add_value(match gives {
            Gives::Anything | Gives::Lookup | Gives::Element => Kind::Symbol(None),
            Gives::A(sort) => Kind::Symbol(Some(sort)),
            Gives::Position => Kind::Position,
            Gives::Parts => Kind::Parts,
            Gives::Subset => Kind::Subset,
        });
        if gives == Gives::Lookup {
            let is_text =
                |it: &strait_ops::Temp| self.temps[it.index()].iter().all(|it| self[it.1].sort() == Some(Sort::String));
            let is_fixed = matches!(&self.body.ops[self.at.index()], strait_ops::Op::Call(call) if call.arguments.first().is_some_and(is_text));
            self.suspect_here(value, if is_fixed { Source::FixedLookup } else { Source::Lookup });
        } else if gives == Gives::Element {
            self.suspect_here(value, Source::FixedLookup);
        }
        self.record.made.push((value, self.here()));
        value
    }

    fn model_of_test(&mut self, model: Model, values: &Choices) -> Option<Choices> {
        let strait_ops::Op::Call(call) = &self.body.ops[self.at.index()] else { return None };
        let holds = match model {
            Model::IsArray => {
                self.for_each(values, |run, value| run.note_guard(value, GuardKind::Test));
                self.any(values, &|run, value| run.has(value, Property::Sort(Sort::Array)))
            }
            _ => self.test_op(Test::Truthy, *call.arguments.first()?),
        };
        if model == Model::Asserts {
            self.reach = self.conditions.and(self.reach, holds);
        }
        Some(self.boolean(holds))
    }

    /// `gives` holds only if there is a callback: a query's `find` takes an object, and a selection's `filter` a text.
    fn visit_elements(&mut self, call: &Invocation, receiver_at: usize, gives: Gives) -> Option<Gives> {
        let is_function = |run: &Self, it: &Choices| it.iter().any(|it| run[it.1].function.is_some());
        let Some(position) = call.arguments.iter().position(|it| is_function(self, it)) else {
            let is_plain = |run: &Self, it: &Choices| it.iter().all(|it| !matches!(run[it.1].kind, Kind::Symbol(None)));
            if call.arguments.iter().all(|it| is_plain(self, it)) {
                call.receiver
                    .iter()
                    .chain(&call.arguments)
                    .for_each(|it| it.iter().for_each(|it| self.lose_members(it.1)));
            } else {
                self.visit(call.arguments.last()?, Default::default(), None, Doubt::SearchLoop);
            }
            return Some(Gives::Anything);
        };
        let callbacks = &call.arguments[position];
        let collection = if position == 0 { call.receiver.as_ref() } else { call.arguments.first() };
        let element = collection.map(|it| self.some_element(it));
        let this = match call.arguments.get(position + receiver_at) {
            Some(this) => Some(this.clone()),
            // Other libraries' methods of these names give their callbacks a `this`.
            None if position == 0 && self.is_method_or_in_method(callbacks) => self.no_receiver(callbacks),
            None => None,
        };
        let is_empty = collection.map_or(Cond::FALSE, |it| self.emptiness(it));
        self.only_if(!is_empty, |run| run.visit(callbacks, element.into_iter().collect(), this, Doubt::SearchLoop));
        Some(gives)
    }

    /// Whether a callback's `this` is meant to be an instance: it is a class's method, or is written in one and uses
    /// nothing of `this` but that class's members.
    pub(super) fn is_method_or_in_method(&mut self, callbacks: &Choices) -> bool {
        let Some(Callable { function, .. }) = self.only(callbacks).and_then(|it| self[it].function) else {
            return false;
        };
        crate::callees::traits_of(self.db, function).lexical_this.is_none()
            && crate::objects::means_instance(self.db, function, self.links.holder)
    }

    fn model_of_function(&mut self, model: Model, call: &mut Invocation) -> Option<Choices> {
        let (functions, this) = (call.receiver.clone()?, call.arguments.first()?.clone());
        if model == Model::Bind {
            let function =
                self.only(&functions).and_then(|it| self[it].function).filter(|_| call.arguments.len() == 1)?;
            let this = function.this.or(self.only(&this))?;
            return Some(one(self.closure(function.function, Some(this))));
        }
        let mut arguments: super::calls::Arguments = call.arguments[1..].iter().cloned().collect();
        if model == Model::Apply {
            arguments.drain(..).for_each(|list| self.escape(&list));
        }
        let has_spread = call.has_spread || model == Model::Apply;
        *call = Invocation { receiver: Some(this), arguments, has_spread, ..call.clone() };
        Some(self.call_values(&functions, call))
    }

    fn model_of_mutation(&mut self, model: Model, call: &Invocation) -> Option<Choices> {
        if model == Model::Assigns {
            return self.assign_members(call);
        }
        let arrays = call.receiver.clone()?;
        let channel = self.only(&arrays).and_then(|it| self.path_of(it)).map(|path| Channel { path, event: None });
        for argument in &call.arguments {
            let may_be_function =
                |run: &Self, it: ValueId| run[it].function.is_some() || matches!(run[it].home, Home::Root(_));
            if channel.is_some() && argument.iter().any(|it| may_be_function(self, it.1)) {
                self.schedule(argument, Trigger::Listener(channel.clone()), None);
            }
            self.escape(argument);
        }
        self.for_each(&arrays, |run, array| {
            if model != Model::Grows && call.arguments.len() < 3 {
                run.record_removal(array);
            }
            run.lose_members(array);
            run.change(array);
        });
        // What is taken from a list of functions is still one of them.
        let is_taken = matches!(model, Model::Shrinks(_)) && call.fate != Fate::Dropped;
        Some(if is_taken { self.some_element(&arrays) } else { one(self.unknown(None)) })
    }

    fn assign_members(&mut self, call: &Invocation) -> Option<Choices> {
        let (targets, sources) = call.arguments.split_first()?;
        for source in sources {
            let Some(literal) =
                self.only(source).filter(|&it| self[it].kind == Kind::Closed(Sort::Object) && self[it].is_private)
            else {
                self.for_each(source, |run, it| run.lose_members(it));
                self.for_each(targets, |run, target| run.change(target));
                continue;
            };
            for cell in self.members_of(literal).collect::<Vec<_>>() {
                let value = self.read(cell);
                let is_own = |it: &(Cond, ValueId)| {
                    self[it.1].evidence.as_ref().is_none_or(|it| it.origin.source != Source::MissingMember)
                };
                if let (Location::Member(_, member), true) =
                    (self.cells[cell.index()].location, value.iter().all(is_own))
                {
                    self.store(targets, member, &value);
                }
            }
        }
        if call.has_spread {
            self.for_each(targets, |run, target| run.change(target));
        }
        Some(targets.clone())
    }

    /// `get` on what is known to be a map.
    pub(super) fn look_up_entry(&mut self, call: &Invocation) -> Choices {
        let entries = self.model_of_map(Model::GetsEntry, call).unwrap_or_else(|| one(self.unknown(None)));
        if !call.receiver.iter().flatten().any(|it| self[it.1].is_examined) {
            entries.iter().for_each(|it| self.suspect_here(it.1, Source::Entry));
        }
        entries
    }

    fn model_of_map(&mut self, model: Model, call: &Invocation) -> Option<Choices> {
        let maps = call.receiver.as_ref().filter(|_| !call.has_spread && call.fate != Fate::Awaited)?;
        if call.arguments.iter().flatten().any(|it| self[it.1].function.is_some()) && model != Model::SetsEntry {
            return None;
        }
        let entry = call.arguments.first().map(|key| Member::Entry(self.key_of(key)));
        match (model, &call.arguments[..]) {
            (Model::GetsEntry, [_]) => return Some(self.load(maps, entry?)),
            (Model::HasEntry, [_]) => {
                maps.iter().for_each(|it| self[it.1].is_examined = true);
                let entries = self.load(maps, entry?);
                self.for_each(&entries, |run, value| run.note_guard(value, GuardKind::Test));
                let absent = self.any(&entries, &|run, value| run.nullish(value));
                return Some(self.boolean(!absent));
            }
            (Model::SetsEntry, [_, value]) => self.store(maps, entry?, value),
            (Model::DeletesEntry, [_]) => {
                let gone = one(self.absent(Source::Deleted, Absence::Undefined, Name::default()));
                self.store(maps, entry?, &gone);
            }
            (Model::DeletesEntries, []) => self.for_each(maps, |run, map| {
                run.record_removal(map);
                run.change(map);
            }),
            _ => return None,
        }
        Some(one(self.unknown(None)))
    }

    fn continue_with(&mut self, settled: Settled, call: &Invocation) -> Option<Choices> {
        let callbacks = call.arguments.first()?;
        call.arguments.iter().for_each(|callbacks| self.check_detached(callbacks));
        call.arguments.iter().for_each(|callbacks| self.schedule(callbacks, Trigger::Later, call.gate.as_ref()));
        let callable = self.only(callbacks).and_then(|it| self[it].function).filter(|_| settled == Settled::Rejected);
        let Some(mut frame) =
            callable.filter(|_| call.fate != Fate::Dropped).and_then(|it| self.frame(it, &Invocation::bare(), None))
        else {
            return Some(one(self.unknown(None)));
        };
        // What the handler gives stands in for the value, unless it throws or leaves that to unknown code.
        let summary = frame.summary;
        let (mut recovered, returns) = (
            self.outcomes(&mut frame, &summary.result, Route::Returned),
            self.instantiate(&mut frame, summary.returns),
        );
        for (_, value) in &mut recovered {
            let doubt = summary.deeds.runs_unknown.then_some(Doubt::CallInBranch);
            *value = self.amended(*value, |it| {
                (it.origin.doubt, it.origin.occasion) = (it.origin.doubt.or(doubt), Occasion::Failure)
            });
        }
        let (is_rejected, fulfilled) = (self.chance(), one(self.unknown(None)));
        let is_recovered = self.conditions.and(is_rejected, returns);
        let either = self.overlay(is_recovered, &recovered, &fulfilled);
        Some(smallvec![(Cond::TRUE, self.promise(either, false))])
    }

    fn model_of_timing(&mut self, model: Model, call: &Invocation) -> Option<Gives> {
        let object = call.receiver.as_ref().and_then(|it| self.only(it)).and_then(|it| self.path_of(it));
        let event = call.arguments.first().and_then(|it| self.only(it)).and_then(|it| self[it].text());
        let handle = if call.fate == Fate::Dropped { Trigger::Later } else { Trigger::Cancellable };
        let trigger = match model {
            Model::Schedules | Model::Subscribes => handle,
            Model::Delays => Trigger::Cancellable,
            Model::CallsBack | Model::Queues | Model::RunsEffect => Trigger::Later,
            Model::Listens => Trigger::Listener(object.map(|path| Channel { path, event })),
            Model::Registers => Trigger::Listener(None),
            Model::RunsApart => {
                call.arguments
                    .iter()
                    .flatten()
                    .filter_map(|it| self[it.1].function)
                    .collect::<Vec<_>>()
                    .into_iter()
                    .for_each(|it| self.forget_captures(it.function));
                return Some(Gives::Anything);
            }
            Model::Cancels => {
                self.record.deeds.cancels = true;
                return call.receiver.is_none().then_some(Gives::Anything);
            }
            Model::Aborts => {
                self.record.deeds.aborts = true;
                let signal = object.map(|path| path.then(Step::Name(ABORT_SIGNAL.into())));
                signal.into_iter().for_each(|path| self.fire(Channel { path, event: Some(ABORT_EVENT.into()) }));
                return Some(Gives::Anything);
            }
            Model::Fires(named) => {
                self.note_unknown_code(call.fate == Fate::Dropped);
                call.arguments.iter().for_each(|argument| self.escape(argument));
                let event = named.map(Name::from).or(event).filter(|it| !it.is_empty());
                object.into_iter().for_each(|path| self.fire(Channel { path, event }));
                return Some(Gives::Anything);
            }
            _ => return None,
        };
        let is_callback = |run: &Self, it: &Choices| {
            it.iter().any(|it| matches!(run[it.1].kind, Kind::Symbol(None | Some(Sort::Function))))
        };
        let gate = call.gate.as_ref().filter(|_| model == Model::Queues);
        // A listener has its emitter for `this`, unless a further argument gives it another.
        let is_other = |it: &(Cond, ValueId)| matches!(self[it.1].home, Home::Cell(cell) if !self.is_variable(cell));
        let is_other_emitter = model == Model::Listens && call.receiver.iter().flatten().all(is_other);
        let is_function = call.receiver.iter().flatten().all(|it| self[it.1].home == Home::None);
        let position = if matches!(model, Model::Listens | Model::CallsBack) {
            call.arguments.iter().rposition(|it| is_callback(self, it))
        } else {
            Some(0)
        };
        for (at, argument) in call.arguments.iter().enumerate() {
            if Some(at) == position && is_callback(self, argument)
                || argument.iter().any(|it| self[it.1].function.is_some())
            {
                if at + 1 == call.arguments.len() && is_other_emitter || model == Model::Schedules && is_function {
                    self.check_detached(argument);
                }
                self.schedule(argument, trigger.clone(), gate);
            } else if model != Model::RunsEffect {
                self.escape(argument);
            }
        }
        if model == Model::RunsEffect {
            self.defer_cleanup_of(call.arguments.first()?);
        }
        Some(Gives::Anything)
    }
}
