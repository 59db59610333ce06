//! Calls: finding what runs, and what unknown code may do.

use smallvec::SmallVec;
use strait_models::Sort;
use strait_ops::{Call, CallKind, Fate, FuncId};

use super::Run;
use super::apply::Invocation;
use super::memory::{Location, Member};
use super::value::{Callable, Choices, Home, Kind, ValueId, one};
use crate::callees::{Target, traits_of};
use crate::fault::{Doubt, Trigger};
use crate::path::{AccessPath, Root};
use crate::summary::{Channel, Gate};

pub(super) type Arguments = SmallVec<[Choices; 3]>;

impl<'db> Run<'db> {
    pub(super) fn call(&mut self, call: &'db Call) -> Choices {
        let (callees, receiver) = (self.temp(call.callee), call.receiver.map(|it| self.temp(it)));
        let arguments = call.arguments.iter().map(|&it| self.temp(it)).collect();
        let gate = self.gate_of(&callees, receiver.as_ref());
        let mut invocation = Invocation {
            receiver,
            arguments,
            has_spread: call.has_spread,
            fate: call.result,
            is_caught: call.is_caught,
            gate,
            has_waited: false,
        };
        let mut result = match (call.kind, self.links.target(self.at)) {
            (CallKind::Render, _) => self.render(&callees, &invocation),
            (CallKind::New, Some(Target::Function(constructor))) => {
                let made = one(self.unknown(Some(Sort::Object)));
                invocation.receiver = Some(made.clone());
                self.invoke(Callable { function: constructor, this: None }, &mut invocation, None);
                made
            }
            (CallKind::Super | CallKind::Fields, Some(Target::Function(function))) => {
                let subclass = self.task.subclass(self.db).or(self.links.subclass);
                self.invoke(Callable { function, this: None }, &mut invocation, subclass)
            }
            (CallKind::Fields, _) => Choices::new(),
            (_, Some(Target::MapLookup)) => self.look_up_entry(&invocation),
            (_, Some(Target::Model(model))) if !self.is_known(&callees) => {
                self.model(model, &mut invocation).unwrap_or_else(|| self.call_values(&callees, &mut invocation))
            }
            (CallKind::New, _) => {
                self.call_unknown(&invocation);
                one(self.unknown(Some(Sort::Object)))
            }
            (CallKind::Plain, _) if call.receiver.is_none() => {
                invocation.receiver = self.no_receiver(&callees);
                self.call_values(&callees, &mut invocation)
            }
            _ => self.call_values(&callees, &mut invocation),
        };
        match call.result {
            Fate::Awaited if !invocation.has_waited && self.reach.is_possible() => {
                self.wait(invocation.gate.map(Gate::Call));
            }
            Fate::Tested => self.note_predicate(&invocation, &result),
            Fate::Asserted => {
                for (_, value) in &mut result {
                    *value = self.amended(*value, |it| _ = it.origin.doubt.get_or_insert(Doubt::Asserted));
                }
            }
            _ => {}
        }
        result
    }

    /// A call that decides a branch, and whose answer is not known, may tell anything about what it is asked of.
    fn note_predicate(&mut self, invocation: &Invocation, answers: &Choices) {
        if answers.iter().all(|it| matches!(self[it.1].kind, Kind::Constant(_) | Kind::Absent)) {
            return;
        }
        for operand in invocation.arguments.iter().chain(&invocation.receiver) {
            operand.iter().for_each(|it| self[it.1].is_examined = true);
            self.for_each(operand, |run, value| {
                if run[value].evidence.is_some() {
                    run.excuse(value, run.reach);
                }
            });
        }
    }

    fn is_known(&self, callees: &Choices) -> bool {
        callees.iter().all(|it| self[it.1].function.is_some())
    }

    /// The object or method that a call goes through, if that may be a lock or a queue.
    fn gate_of(&mut self, callees: &Choices, receiver: Option<&Choices>) -> Option<AccessPath> {
        let has_callback = matches!(&self.body.ops[self.at.index()], strait_ops::Op::Call(call)
            if call.result == Fate::Awaited || call.arguments.iter().any(|it| self.temps[it.index()].iter().any(|it| self[it.1].function.is_some())));
        if !has_callback {
            return None;
        }
        let object =
            receiver.and_then(|it| it.last()).map(|it| it.1).filter(|&it| self[it].home != Home::Root(Root::This));
        self.path_of(object.or(callees.last().map(|it| it.1))?)
    }

    pub(super) fn call_values(&mut self, callees: &Choices, invocation: &mut Invocation) -> Choices {
        let callable = callees.first().and_then(|it| self[it.1].function);
        if let Some(callable) = callable.filter(|&first| callees.iter().all(|it| self[it.1].function == Some(first))) {
            let is_on_this = |run: &Self, it: &Choices| it.iter().all(|it| run[it.1].home == Home::Root(Root::This));
            let subclass = self
                .task
                .subclass(self.db)
                .filter(|_| invocation.receiver.as_ref().is_some_and(|it| is_on_this(self, it)));
            return self.invoke(callable, invocation, subclass);
        }
        self.for_each(callees, |run, callee| run.note_called(callee));
        self.call_unknown(invocation)
    }

    /// Notes a call of a value whose body is not applied here.
    pub(super) fn note_called(&mut self, callee: ValueId) {
        if let Some(callable) = self[callee].function {
            return self.defer(callable, Trigger::Unknown, None);
        }
        self.record_callback(callee, Trigger::Now);
        // A function that is taken from a collection is a listener or a disposer.
        if let Home::Cell(cell) = self[callee].home
            && let Location::Member(collection, Member::Entry(_)) = self.cells[cell.index()].location
        {
            self.record.deeds.cancels = true;
            self.path_of(collection).into_iter().for_each(|path| self.fire(Channel { path, event: None }));
        }
    }

    pub(super) fn call_accessor(&mut self, function: FuncId, receiver: Choices, value: Option<Choices>) -> Choices {
        let mut invocation =
            Invocation { receiver: Some(receiver), arguments: value.into_iter().collect(), ..Invocation::bare() };
        invocation.has_spread = false;
        // A getter stands for state, which whoever reads it may have tested elsewhere.
        self.record.asked.insert(function);
        self.invoke(Callable { function, this: None }, &mut invocation, self.task.subclass(self.db))
    }

    /// It clears nothing. It may set or assert what it is handed, and may keep any function.
    pub(super) fn call_unknown(&mut self, invocation: &Invocation) -> Choices {
        self.note_unknown_code(invocation.fate == Fate::Dropped);
        let outcomes = invocation.arguments.first().filter(|it| invocation.fate == Fate::Dropped && it.len() > 1);
        let is_false = |it: &&(_, ValueId)| self[it.1].kind == Kind::Constant(strait_ops::Constant::Boolean(false));
        if let Some(&(fails, _)) = outcomes.and_then(|all| all.iter().find(is_false)) {
            let refuted = self.conditions.and(self.reach, fails);
            self.refuted.add(refuted, &mut self.conditions);
        }
        if let Some((last, _)) = invocation.arguments.split_last() {
            // By Node's convention, a last argument that takes an error first is called once the work is done.
            let is_completion =
                |run: &Self, it: ValueId| run[it].function.is_some_and(|it| run.takes_error(it.function));
            if last.iter().any(|it| is_completion(self, it.1)) {
                self.schedule(last, Trigger::Later, invocation.gate.as_ref());
            }
        }
        for value in invocation.arguments.iter().chain(&invocation.receiver) {
            self.for_each(value, |run, value| run.hand_over(value, invocation.gate.as_ref()));
        }
        one(self.unknown(None))
    }

    fn takes_error(&self, function: FuncId) -> bool {
        function.parent(self.db) == Some(self.function) && traits_of(self.db, function).takes_error
    }

    pub(super) fn note_unknown_code(&mut self, is_dropped: bool) {
        let time = self.tick();
        self.unknown_calls.push((time, self.reach, is_dropped));
        self.record.deeds.runs_unknown = true;
    }

    pub(super) fn hand_over(&mut self, value: ValueId, gate: Option<&AccessPath>) {
        if matches!(self[value].kind, Kind::Absent | Kind::Symbol(None)) {
            self.excuse(value, self.reach);
        }
        self.let_go(value, gate);
    }

    /// The value goes where it is not followed.
    pub(super) fn escape(&mut self, choices: &Choices) {
        self.for_each(choices, |run, value| run.let_go(value, None));
    }

    pub(super) fn let_go(&mut self, value: ValueId, gate: Option<&AccessPath>) {
        if let Some(callable) = self[value].function {
            self.defer(callable, Trigger::Unknown, gate);
        }
        self.lose_members(value);
        self[value].is_private = false;
        self.change(value);
    }

    /// The members of an object that was made here go where they are not followed.
    pub(super) fn lose_members(&mut self, object: ValueId) {
        let is_own =
            matches!(self[object].kind, Kind::Closed(_) | Kind::Symbol(Some(_))) && self[object].home == Home::None;
        if !is_own || self[object].last_member.is_none() || !self.record.lost.insert(object) {
            return;
        }
        let members: Vec<Choices> =
            self.members_of(object).map(|cell| self.cells[cell.index()].choices.clone()).collect();
        strait_syntax::ensure_stack(|| members.iter().rev().for_each(|member| self.escape(member)));
    }

    /// An element: its component needs of the attributes what a call would, if it is rendered.
    fn render(&mut self, components: &Choices, invocation: &Invocation) -> Choices {
        if let Some(callable) = self.only(components).and_then(|it| self[it].function) {
            self.check_parameters(callable, invocation);
        }
        invocation.arguments.iter().for_each(|attributes| self.escape(attributes));
        Choices::new()
    }

    /// The `this` that a function has in a call, if the call does not give it one.
    pub(super) fn fixed_this(&mut self, callable: Callable) -> Option<Choices> {
        let lexical_this = traits_of(self.db, callable.function).lexical_this;
        let is_lexical = lexical_this.is_some();
        Some(one(match callable.this {
            _ if lexical_this == Some(self.body.this) => self.root(Root::This),
            // A field's arrow has the object that it is read from. Any other has a `this` that is not known here.
            Some(this)
                if !is_lexical
                    || crate::callees::receiver_of(self.db, callable.function)
                        .is_some_and(|it| matches!(it.holder, strait_ops::Holder::Instance(_))) =>
            {
                this
            }
            _ if is_lexical => self.unknown(Some(Sort::Object)),
            _ => return None,
        }))
    }
}
