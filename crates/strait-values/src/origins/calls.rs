//! The results of calls: of the project's functions, and of those that have a model.

use strait_hir::Name;
use strait_models::{Gives, Model, REF_VALUE, Settled, Sort, is_on_promise, is_state_hook, makes_box};
use strait_ops::{Absence, Call, CallKind, FuncId, HeldBy, Holder, Key, Op, Pace, Temp, functions_of};

use super::callers::{Form, Site};
use super::code::Code;
use super::{End, Goal, Hop, Selector, Walk};
use crate::callees::{Known, Target};
use crate::path::is_index;

const MAX_ENTERED: usize = 8;
/// A method that more functions are named after is not guessed.
const MAX_NAMESAKES: usize = 4;
const DOUBT_OF_NAMESAKE: u32 = 3;

impl<'a> Walk<'a> {
    pub(super) fn result(&mut self, code: &Code<'a>, op: Temp, call: &Call, goal: Goal) {
        let (spot, model) = (code.spot(op), code.model(op));
        let site = |form| Site { at: code.at(op), form, doubt: 0 };
        match (call.kind, code.known(call.callee)) {
            (CallKind::New, Known::Class(_) | Known::Function(_)) if goal.is_direct() => {
                self.present(spot, Sort::Object, &goal.doubted(6))
            }
            (CallKind::New, Known::Class(class) | Known::Function(class)) => {
                let mut goal = goal.settled();
                if let Some(Target::Function(constructor)) =
                    code.links.target(op).filter(|_| goal.entered.len() < MAX_ENTERED)
                {
                    goal.entered.push((site(Form::Direct(0)), constructor));
                }
                self.fields(spot, Holder::Instance(class), goal);
            }
            (CallKind::New, _) if model == Some(Model::RunsNow) && goal.path.first() == Some(&Selector::Awaited) => {
                let executor = call.arguments.first().and_then(|&first| code.function_of(first));
                for resolve in executor.map_or_else(Vec::new, |executor| self.calls_of_parameter(executor, 0)) {
                    self.argument(resolve, code.function, 0, goal.clone());
                }
            }
            (CallKind::New, _) if goal.is_direct() => {}
            (_, Known::Function(callee) | Known::Bound(callee)) => self.enter(site(Form::Direct(0)), callee, goal),
            _ if model == Some(Model::Call)
                && let Some(callee) = call.receiver.and_then(|it| code.function_of(it)) =>
            {
                self.enter(site(Form::Direct(1)), callee, goal);
            }
            (_, callee) => {
                if self.state(code, op, call, callee, &goal)
                    || model.is_some_and(|it| self.modelled(code, op, call, it, &goal))
                {
                    return;
                }
                let is_foreign = matches!(callee, Known::Library { .. } | Known::Method(_)) || model.is_some();
                let name =
                    if let Op::Load { key: Key::Name(name), .. } = code[call.callee] { Some(name) } else { None };
                let namesakes = name.filter(|_| !is_foreign).map_or_else(Vec::new, |name| self.functions_named(name));
                for &callee in namesakes.iter().filter(|_| namesakes.len() <= MAX_NAMESAKES) {
                    self.enter(
                        site(Form::Direct(0)),
                        callee,
                        goal.doubted(DOUBT_OF_NAMESAKE + self.doubt_of_file(callee)),
                    );
                }
                self.end(
                    spot,
                    if is_foreign || namesakes.is_empty() && name.is_some() { End::Result } else { End::UnknownCallee },
                    &goal,
                );
            }
        }
    }

    fn enter(&mut self, site: Site, callee: FuncId, goal: Goal) {
        let (Some(code), spot) = (self.code(callee), self.spot(site.at)) else { return };
        let is_awaited = goal.path.first() == Some(&Selector::Awaited);
        match (code.body.pace, &goal.path[..]) {
            (Pace::Generator, _) if goal.is_direct() => {}
            (Pace::Generator, _) => self.end(spot, End::Untracked, &goal),
            (Pace::Async, []) if self.minds_sort() => self.end(spot, End::Promise, &goal),
            (Pace::Async, [Selector::Name(name)]) if !is_on_promise(name) && goal.absences.has(Absence::Undefined) => {
                self.end(spot, End::Promise, &goal);
            }
            (Pace::Async, _) if !is_awaited => {}
            _ if goal.entered.len() >= MAX_ENTERED => self.end(spot, End::Limit, &goal),
            _ => {
                let mut goal = self.via(&goal.doubted(1), Hop::Called, spot);
                goal.entered.push((site, callee));
                self.returns(callee, goal);
            }
        }
    }

    pub(super) fn returns(&mut self, function: FuncId, goal: Goal) {
        let Some(code) = self.code(function) else { return };
        for (at, op) in code.ops() {
            if let &Op::Return(value) = op
                && code.reaches(at)
            {
                let goal = self.via(&goal, Hop::Returned, code.spot(at));
                self.follow(code.at(value), goal);
            }
        }
    }

    /// Gives whether the model accounts for the result.
    fn modelled(&mut self, code: &Code<'a>, op: Temp, call: &Call, model: Model, goal: &Goal) -> bool {
        let (spot, settled, first) = (code.spot(op), goal.settled(), call.arguments.first().copied());
        let callback = first.and_then(|first| code.function_of(first));
        let wants_element =
            settled.path.first().is_some_and(|it| !matches!(it, Selector::Name(name) if !is_index(name)));
        let collection = call.receiver.filter(|&it| !matches!(code.known(it), Known::Library { .. })).or(first);
        match model {
            Model::Visits(Gives::Lookup)
            | Model::GetsEntry
            | Model::Shrinks(_)
            | Model::Reads(Gives::Lookup | Gives::Element) => {
                let is_text_or_dom = matches!(model, Model::Reads(_));
                // A `get` of an unknown object may as well be a store's or a request's.
                let is_certain = model != Model::GetsEntry || code.links.target(op) == Some(Target::MapLookup);
                let absence = if is_text_or_dom { Absence::Null } else { Absence::Undefined };
                if goal.is_direct() && (goal.absences.has(absence) || !is_certain) {
                    self.end(spot, End::Search, goal);
                } else if !goal.is_direct() && (is_text_or_dom || !is_certain) {
                    self.end(spot, End::Result, goal);
                }
                if let Some(collection) = collection.filter(|_| !is_text_or_dom) {
                    self.element_writers(code, collection, goal);
                    let doubt = if goal.is_direct() { super::members::DOUBT_OF_ELEMENT } else { 1 };
                    self.follow(code.at(collection), goal.doubted(doubt).within(Selector::Any(None)));
                }
                return is_certain
                    || code.name(call.callee).is_none_or(|name| self.functions_named(name).len() > MAX_NAMESAKES);
            }
            Model::Identity if let Some(first) = first => self.follow(code.at(first), goal.clone()),
            Model::Assigns if !goal.is_direct() => {
                call.arguments.iter().for_each(|&it| self.merged(code, it, goal.doubted(1)))
            }
            Model::Continues(settled) if goal.path.first() == Some(&Selector::Awaited) => {
                if settled != Settled::Either {
                    match callback {
                        Some(callback) => self.returns(callback, goal.doubted(1)),
                        None => self.end(spot, End::UnknownCallee, goal),
                    }
                }
                call.receiver
                    .filter(|_| settled != Settled::Fulfilled)
                    .into_iter()
                    .for_each(|it| self.follow(code.at(it), goal.clone()));
            }
            Model::RunsNow if let Some(callback) = callback => self.returns(callback, goal.doubted(1)),
            Model::Computes if let Some(callback) = callback => self.returns(callback, settled.past(1).doubted(1)),
            Model::MakesRef if !goal.is_direct() => self.argument(
                Site { at: code.at(op), form: Form::Direct(0), doubt: 0 },
                code.function,
                0,
                settled.past(1),
            ),
            Model::Visits(Gives::Anything) | Model::Reduces
                if let Some(callback) = callback.filter(|_| wants_element || model == Model::Reduces) =>
            {
                self.returns(
                    callback,
                    if model == Model::Reduces { goal.doubted(2) } else { settled.past(1).doubted(1) },
                );
                let start = if model == Model::Reduces { call.arguments.get(1).copied() } else { None };
                start.into_iter().for_each(|start| self.follow(code.at(start), goal.doubted(2)));
            }
            Model::Visits(_) | Model::Reads(Gives::Anything) | Model::Inspects(_) | Model::ListsKeys
                if let Some(source) = collection.filter(|_| wants_element) =>
            {
                let is_data = call.receiver.is_some_and(|it| matches!(code.known(it), Known::Library { .. }))
                    && matches!(model, Model::Reads(_) | Model::ListsKeys);
                self.follow(
                    code.at(source),
                    settled.past(1).within(Selector::Any(None)).doubted(if is_data { 9 } else { 1 }),
                );
                return !is_data;
            }
            Model::Reads(Gives::A(sort)) | Model::Inspects(Gives::A(sort)) | Model::Visits(Gives::A(sort)) => {
                self.present(spot, sort, goal)
            }
            Model::Reads(Gives::Parts | Gives::Position) | Model::Visits(_) | Model::Bind if goal.is_direct() => {}
            Model::Reads(Gives::Parts) => {}
            _ => return false,
        }
        true
    }

    /// A framework's state: the pair of a value and its setter, or a box. Gives whether the call makes one.
    fn state(&mut self, code: &Code<'a>, op: Temp, call: &Call, callee: Known, goal: &Goal) -> bool {
        let (Known::Library { module, name, .. }, Some(&Selector::Name(key))) = (callee, goal.path.first()) else {
            return false;
        };
        let is_pair = is_state_hook(module, name) && key == "0";
        if !(is_pair || makes_box(module, name) && key == REF_VALUE) {
            return false;
        }
        match call.arguments.first().and_then(|&first| code.function_of(first)).filter(|_| is_pair) {
            Some(initializer) => self.returns(initializer, goal.past(1)),
            None => {
                self.argument(Site { at: code.at(op), form: Form::Direct(0), doubt: 0 }, code.function, 0, goal.past(1))
            }
        }
        let is_setter =
            |value: Temp| matches!(code[value], Op::Load { object, key: Key::Name(key) } if object == op && key == "1");
        let setter = code.ops().find(|(_, it)| matches!(**it, Op::Assign(_, value) if is_setter(value)));
        for site in setter.and_then(|(at, _)| code.variable(at)).map_or_else(Vec::new, |it| self.calls_of_variable(it))
        {
            self.argument(site, code.function, 0, goal.past(1).doubted(1));
        }
        true
    }

    /// The project's methods and members of this name.
    fn functions_named(&mut self, name: Name) -> Vec<FuncId> {
        let mut found = Vec::new();
        for file in self.files_spelling(&name) {
            for &function in functions_of(self.db, file) {
                if self.name_of(function) == name
                    && self.code(function).is_some_and(|code| !matches!(code.body.held_by, HeldBy::Call(_)))
                {
                    found.push(function);
                }
            }
            if found.len() > MAX_NAMESAKES {
                break;
            }
        }
        found
    }
}
