//! Parameters: who calls a function, and with what. The frames of the stack choose among the callers.

use std::rc::Rc;

use strait_db::{File, FileRole, Program};
use strait_hir::Name;
use strait_models::{Model, Settled};
use strait_ops::{
    Absence, BodyKind, Call, CallKind, Constant, FuncId, Key, Op, Temp, Variable, functions_of, unit_ops,
};

use super::code::Code;
use super::{At, End, Frame, Goal, Hop, Selector, Spot, Walk};
use crate::callees::{Known, Target, receiver_of};

/// A test calls with what it likes, and is not where a crash in the field comes from.
const DOUBT_OF_TESTS: u32 = 12;
const DOUBT_OF_NAMESAKE: u32 = 3;

/// A call that may run a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Site {
    pub at: At,
    pub form: Form,
    pub doubt: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// Its arguments are the function's, after so many others.
    Direct(u32),
    /// The function is its argument at this position.
    Callback(u32),
    /// The function is a member of an object that it is given.
    Member(Name),
}

impl<'a> Walk<'a> {
    pub(super) fn parameter(&mut self, code: &Code<'a>, op: Temp, position: u32, mut goal: Goal) {
        let function = code.function;
        if let Some(depth) = goal.entered.iter().rposition(|&(_, callee)| callee == function) {
            let site = goal.entered[depth].0;
            goal.entered.truncate(depth);
            return self.argument(site, function, position, goal);
        }
        let callers = self.callers(function, &goal);
        let is_called = callers
            .iter()
            .any(|(site, goal_there)| goal_there.doubt - goal.doubt < DOUBT_OF_NAMESAKE && site.doubt < DOUBT_OF_TESTS);
        if !is_called {
            self.end(code.spot(op), End::NoCaller, &goal);
        }
        callers.into_iter().for_each(|(site, goal)| self.argument(site, function, position, goal));
    }

    /// The one that the stack has, or else all. Each comes with the goal as it stands there.
    fn callers(&mut self, function: FuncId, goal: &Goal) -> Vec<(Site, Goal)> {
        let above =
            self.stack.iter().enumerate().skip(goal.frame.above).filter_map(|(index, at)| Some((index, (*at)?)));
        let on_stack = |site: Site, index: usize| {
            vec![(site, Goal { frame: Frame { above: index + 1, function: site.at.function }, ..goal.clone() })]
        };
        let next =
            above.clone().next().filter(|&(index, _)| index == goal.frame.above && goal.frame.function == function);
        if let Some((index, at)) = next
            && let Some(form) = self.form_of_frame(at, function)
        {
            return on_stack(Site { at, form, doubt: 0 }, index);
        }
        let sites = self.sites_of(function);
        match above.into_iter().find_map(|(index, at)| Some((*sites.iter().find(|site| site.at == at)?, index))) {
            Some((site, index)) => on_stack(Site { doubt: 0, ..site }, index),
            None => sites.iter().map(|&site| (site, goal.doubted(1 + site.doubt))).collect(),
        }
    }

    /// How the call in the next frame runs a function. That it does is shown by the stack, whatever its callee seems to be.
    fn form_of_frame(&mut self, at: At, function: FuncId) -> Option<Form> {
        let code = self.code(at.function)?;
        let Op::Call(call) = &code[at.op] else { return None };
        self.form_of(&code, at.op, call, function).map(|found| found.0).or(
            match (code.model(at.op), code.known(call.callee)) {
                (Some(Model::Call), _) => Some(Form::Direct(1)),
                (None, Known::Unknown | Known::Receiver) => Some(Form::Direct(0)),
                _ => None,
            },
        )
    }

    pub(super) fn argument(&mut self, site: Site, callee: FuncId, position: u32, goal: Goal) {
        let Some(code) = self.code(site.at.function) else { return };
        let (Op::Call(call), spot) = (&code[site.at.op], code.spot(site.at.op)) else { return };
        let hop = if self.stack.contains(&Some(site.at)) { Hop::PassedOnStack } else { Hop::Passed };
        match site.form {
            Form::Direct(skipped) => match call.arguments.get((position + skipped) as usize) {
                Some(&value) => {
                    let goal =
                        if call.kind == CallKind::Fields { goal } else { self.via(&goal, hop, code.spot(value)) };
                    self.follow(code.at(value), goal);
                }
                // A class with no constructor hands its arguments to its base.
                None if call.has_spread && code.body.kind == BodyKind::Fields && goal.doubt < DOUBT_OF_TESTS * 8 => {
                    self.parameter(&code, site.at.op, position, goal.doubted(1));
                }
                None if call.has_spread => self.end(spot, End::Untracked, &goal),
                None if goal.is_direct() && goal.absences.has(Absence::Undefined) => {
                    self.end(spot, End::LeftOut(position), &goal)
                }
                None => {}
            },
            Form::Callback(index) => self.supplied(&code, site.at.op, call, index, (callee, position), goal),
            Form::Member(name) => {
                let file = code.function_of(call.callee).map(|function| function.file(self.db));
                let sites = file.map_or_else(Vec::new, |file| {
                    self.calls_where(functions_of(self.db, file), |code, it| code.name(it.callee) == Some(name))
                });
                self.through(spot, &sites, (callee, position), goal);
            }
        }
    }

    /// What the callee of `call` gives the function that it has as its argument at `index`.
    fn supplied(&mut self, code: &Code<'a>, op: Temp, call: &Call, index: u32, parameter: (FuncId, u32), goal: Goal) {
        let (spot, position) = (code.spot(op), parameter.1);
        let collection = if index == 0 { call.receiver } else { call.arguments.first().copied() };
        let event = call.arguments.first().map(|&first| &code[first]);
        match (code.model(op), position, collection) {
            (Some(Model::Visits(_)), 0, Some(collection)) | (Some(Model::Reduces), 1, Some(collection)) => {
                let goal =
                    self.via(&goal.doubted(if goal.is_direct() { 2 } else { 0 }), Hop::Passed, code.spot(collection));
                self.element_writers(code, collection, &goal);
                self.follow(code.at(collection), goal.within(Selector::Any(None)));
            }
            (Some(Model::Reduces), 0, _) => {
                self.returns(parameter.0, goal.doubted(1));
                call.arguments.get(1).into_iter().for_each(|&start| self.follow(code.at(start), goal.doubted(1)));
            }
            (Some(Model::Continues(Settled::Fulfilled)), 0, Some(promise)) if index == 0 => {
                self.follow(code.at(promise), goal.settled().within(Selector::Awaited));
            }
            (Some(Model::Listens), ..) if let Some(constant @ &Op::Constant(Constant::String(event))) = event => {
                let functions = Vec::from_iter(
                    self.files_spelling(&event).into_iter().flat_map(|it| functions_of(self.db, it)).copied(),
                );
                let is_event =
                    |code: &Code<'_>, call: &Call| call.arguments.first().is_some_and(|&it| code[it] == *constant);
                let mut fired = self.calls_where(&functions, is_event);
                fired.retain(|site| {
                    self.code(site.at.function).is_some_and(|code| code.model(site.at.op) == Some(Model::Fires(None)))
                });
                fired.iter_mut().for_each(|site| site.form = Form::Direct(1));
                self.end(spot, End::Supplied, &goal.doubted(if fired.is_empty() { 0 } else { 2 }));
                self.through(spot, &fired, parameter, goal);
            }
            _ => {
                let sites = code
                    .function_of(call.callee)
                    .map_or_else(Vec::new, |callee| self.calls_of_parameter(callee, index));
                self.through(spot, &sites, parameter, goal);
            }
        }
    }

    /// Follows the calls that a function is run by once it has been handed on at `spot`.
    fn through(&mut self, spot: Spot, sites: &[Site], (function, position): (FuncId, u32), goal: Goal) {
        if sites.is_empty() {
            return self.end(spot, End::Supplied, &goal);
        }
        let has_frame = sites.iter().any(|site| self.stack.contains(&Some(site.at)));
        for &site in sites.iter().filter(|site| !has_frame || self.stack.contains(&Some(site.at))) {
            self.argument(site, function, position, goal.doubted(1 + site.doubt));
        }
    }

    /// Where a function is run with no `this`.
    pub(super) fn receiver(&mut self, read: Spot, function: FuncId, goal: Goal) {
        let (callers, before) = (self.callers(function, &goal), self.found.trails.len());
        for (site, goal) in callers {
            let Some(code) = self.code(site.at.function) else { continue };
            let Op::Call(call) = &code[site.at.op] else { continue };
            match site.form {
                Form::Direct(0) if call.receiver.is_some() || call.kind == CallKind::New => {}
                Form::Direct(1) => self.argument(Site { form: Form::Direct(0), ..site }, function, 0, goal),
                Form::Callback(index) if code.model(call.arguments[index as usize]) == Some(Model::Bind) => {}
                Form::Callback(index) => self.end(code.spot(call.arguments[index as usize]), End::NoReceiver, &goal),
                _ => self.end(code.spot(site.at.op), End::NoReceiver, &goal),
            }
        }
        // The stack has the call of a callback, and not the place where it lost its object.
        for site in self.sites_of(function).iter() {
            let Some(code) = self.code(site.at.function) else { continue };
            if let (Op::Call(call), Form::Callback(index)) = (&code[site.at.op], site.form)
                && code.model(call.arguments[index as usize]) != Some(Model::Bind)
            {
                self.end(code.spot(call.arguments[index as usize]), End::NoReceiver, &goal.doubted(site.doubt));
            }
        }
        if self.found.trails.len() == before {
            self.end(read, End::NoCaller, &goal);
        }
    }

    pub(super) fn sites_of(&mut self, function: FuncId) -> Rc<[Site]> {
        if let Some(known) = self.found.sites.get(&function) {
            return known.clone();
        }
        let (db, own, name) = (self.db, function.file(self.db), self.name_of(function));
        let is_local = function.parent(db).is_some()
            && self.code(function).is_some_and(|it| it.body.held_by != strait_ops::HeldBy::Other);
        let may_name_it = |file: &File| {
            *file == own
                || !is_local
                    && (!name.is_empty() && file.text(db).contains(name.as_str())
                        || file.resolutions(db).values().any(|&it| it == own))
        };
        let is_member = receiver_of(db, function).is_some_and(|it| !it.name.is_empty() && it.name != "constructor");
        let mut sites = Vec::new();
        for &caller in self.source_files().filter(may_name_it).flat_map(|file| functions_of(db, file)) {
            if is_member && !mentions(db, caller, name, function) {
                continue;
            }
            let Some(code) = self.code(caller) else { continue };
            for (op, call) in code.calls() {
                if let Some((form, doubt)) = self.form_of(&code, op, call, function) {
                    sites.push(Site { at: code.at(op), form, doubt: doubt + self.doubt_of_file(caller) });
                }
            }
        }
        self.found.sites.entry(function).insert_entry(sites.into()).get().clone()
    }

    /// How a call may run a function, and the doubt that it does.
    fn form_of(&self, code: &Code<'_>, op: Temp, call: &Call, function: FuncId) -> Option<(Form, u32)> {
        let (name, is_it) = (self.name_of(function), |value: Temp| code.function_of(value) == Some(function));
        let is_class = call.kind == CallKind::Render && code.known(call.callee) == Known::Class(function);
        if code.links.target(op) == Some(Target::Function(function)) || is_it(call.callee) || is_class {
            return Some((Form::Direct(0), 0));
        }
        if code.model(op) == Some(Model::Call) && call.receiver.is_some_and(is_it) {
            return Some((Form::Direct(1), 0));
        }
        for (index, &argument) in (0..).zip(&call.arguments) {
            match &code[argument] {
                Op::Allocate(made) if let Some(member) = made.members.iter().find(|it| is_it(it.1)) => {
                    return Some((Form::Member(member.0), 1));
                }
                _ if is_it(argument) && code.model(op) != Some(Model::Identity) => {
                    return Some((Form::Callback(index), 0));
                }
                _ => {}
            }
        }
        let is_namesake = matches!(code[call.callee], Op::Load { key: Key::Name(key), .. } if key == name)
            && code.model(op).is_none();
        let holder = |function| receiver_of(self.db, function).map(|it| it.holder);
        match is_namesake.then(|| code.known(call.callee))? {
            Known::Unknown => Some((
                Form::Direct(0),
                if holder(function).is_some() && code.known(call.receiver?).holder() == holder(function) {
                    0
                } else {
                    DOUBT_OF_NAMESAKE
                },
            )),
            Known::Function(other) | Known::Bound(other)
                if self.family(holder(function)?).contains(&holder(other)?) =>
            {
                Some((Form::Direct(0), 1))
            }
            _ => None,
        }
    }

    pub(super) fn calls_of_parameter(&mut self, function: FuncId, position: u32) -> Vec<Site> {
        let variable = self.code(function).and_then(|code| code.body.parameters.get(position as usize)?.variable);
        variable.map_or_else(Vec::new, |variable| self.calls_of_variable(variable))
    }

    pub(super) fn calls_of_variable(&mut self, variable: Variable) -> Vec<Site> {
        let functions = &unit_ops(self.db, variable.owner.unit(self.db)).functions;
        self.calls_where(functions, |code, call| code.variable(call.callee) == Some(variable))
    }

    fn calls_where(&mut self, functions: &[FuncId], is_wanted: impl Fn(&Code<'_>, &Call) -> bool) -> Vec<Site> {
        let mut sites = Vec::new();
        for &function in functions {
            let (Some(code), doubt) = (self.code(function), self.doubt_of_file(function)) else { continue };
            let wanted = code.calls().filter(|(_, call)| is_wanted(&code, call));
            sites.extend(wanted.map(|(op, _)| Site { at: code.at(op), form: Form::Direct(0), doubt }));
        }
        sites
    }

    /// The name that callers know a function by.
    pub(super) fn name_of(&self, function: FuncId) -> Name {
        match receiver_of(self.db, function).map(|it| it.name).filter(|name| !name.is_empty()) {
            Some(name) => name,
            None if function.parent(self.db).is_none() => function.unit(self.db).name(self.db),
            None => function.name(self.db),
        }
    }

    fn source_files(&self) -> impl Iterator<Item = File> + use<'a> {
        let db = self.db;
        Program::get(db).files(db).iter().copied().filter(move |file| file.role(db) == FileRole::Source)
    }

    /// No other file need be lowered to look for a name.
    pub(super) fn files_spelling(&self, text: &str) -> Vec<File> {
        self.source_files().filter(|file| file.text(self.db).contains(text)).collect()
    }

    pub(super) fn doubt_of_file(&self, function: FuncId) -> u32 {
        let file = function.file(self.db);
        let is_in_stack = self.stack.iter().flatten().any(|at| at.function.file(self.db) == file);
        if file != self.start && !is_in_stack && is_test(file.path(self.db), self.start.path(self.db)) {
            DOUBT_OF_TESTS
        } else {
            0
        }
    }
}

/// Whether a function can name a member, which is cheaper to tell than what its names mean.
fn mentions(db: &dyn strait_db::Db, function: FuncId, name: Name, member: FuncId) -> bool {
    let is_it =
        |op: &Op| matches!(*op, Op::Load { key: Key::Name(key), .. } if key == name) || *op == Op::Function(member);
    let body = unit_ops(db, function.unit(db)).body(function);
    body.is_some_and(|body| body.ops.iter().any(is_it) || body.locals.iter().any(|local| local.variable.name == name))
}

/// Only the part of the path counts that the crashed file does not share.
fn is_test(path: &std::path::Path, crashed: &std::path::Path) -> bool {
    let shared = path.iter().zip(crashed).take_while(|(own, other)| own == other).count();
    let is_telling = |word: &str| {
        matches!(word, "test" | "tests" | "__tests__" | "__mocks__" | "spec" | "specs" | "stories" | "e2e")
    };
    path.iter().skip(shared).any(|part| part.to_string_lossy().split(['.', '-']).any(is_telling))
}
