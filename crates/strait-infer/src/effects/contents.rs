//! What a call can be shown to do to the contents of one collection, by its access path.
//!
//! A summary says what *may* be written, by type, and any array might be a tuple or the result of a `filter`. So those
//! two keep their types unless the mod set of a callee has their very path.

use smallvec::SmallVec;
use strait_db::Db;
use strait_flow::{Container, FlowId, FlowKind, Next, Target, Test};
use strait_hir::{Call, CallKind, Expr, ExprId, FunctionId, Literal, Modifiers, Pat};
use strait_ops::{MentionKind, files_mentioning};

use super::access_path::{AccessPath, Root};
use super::changes::{Change, Part};
use super::members::methods_in;
use super::timing::{Timing, Waited};
use super::{Effects, Routine, Variable};
use crate::checker::{Inference, Syntax};

/// How many calls deep a write is sought, and how many are kept of one function.
const MAX_DEPTH: u8 = 4;
const MAX_WRITES: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
struct Modification {
    /// `Removed` or `Renewed`.
    change: Change,
    /// It comes after an `await`, and so not during the outermost call.
    is_delayed: bool,
    /// The arguments, by position, that have to be truthy or falsy for it. `None` if they are tested in another way.
    requires: SmallVec<[(usize, Option<bool>); 1]>,
}

/// The modifications of the contents at a path that may be the last when a function returns or waits.
#[salsa::tracked(returns(deref))]
fn mod_set(db: &dyn Db, routine: Routine, path: AccessPath, depth: u8) -> Vec<Modification> {
    Effects::inside(db, routine, |effects| effects.mod_set_of(routine.container, &path, depth)).unwrap_or_default()
}

impl Effects<'_, '_> {
    /// What a node does to the contents at a path, or calls for.
    pub(super) fn changes_to_contents(&self, node: FlowId, path: &AccessPath) -> Vec<Change> {
        match self.own_change(node, path) {
            Some(change) => vec![change],
            None => self.modified_by_call(node, path, MAX_DEPTH).into_iter().map(|it| it.change).collect(),
        }
    }

    fn mod_set_of(&self, container: Container, path: &AccessPath, depth: u8) -> Vec<Modification> {
        let graph = self.graph();
        let is_generator =
            matches!(container, Container::Function(id) if self.unit[id].modifiers.contains(Modifiers::GENERATOR));
        let Some(start) = graph.start_of(container).filter(|_| !is_generator) else { return Vec::new() };
        let waits = graph.nodes_of(start).filter(|&node| matches!(graph.kind(node), FlowKind::Suspend(_)));
        let mut found: Vec<Modification> = Vec::new();
        graph.walk_back(graph.exits(start).iter().copied().chain(waits), &mut |node| {
            let own = self.own_change(node, path);
            let here = match own {
                Some(change) => vec![Modification { change, is_delayed: false, requires: SmallVec::new() }],
                None => self.modified_by_call(node, path, depth),
            };
            let mut now = here.iter().filter(|it| !it.is_delayed).peekable();
            let is_last = own.is_some() || now.peek().is_some() && now.all(|it| !it.change.takes_away());
            for modification in here.into_iter().map(|it| self.as_seen_by_callers(it, node)) {
                if found.len() < MAX_WRITES && !found.contains(&modification) {
                    found.push(modification);
                }
            }
            if is_last { Next::Stop } else { Next::Back }
        });
        found
    }

    fn own_change(&self, node: FlowId, path: &AccessPath) -> Option<Change> {
        if let FlowKind::Assign(Target::Pat(pat)) | FlowKind::Declare(pat) = *self.graph().kind(node) {
            let Pat::Name { binding, .. } = self.unit[pat] else { return None };
            return (path.root == Root::Variable(Variable::Local(self.id, binding))).then_some(Change::Renewed);
        }
        let (place, part, change) = self.written_at(node)?;
        if part == Part::Contents {
            return (self.object_path(place)? == *path).then_some(change);
        }
        if self.member_access(place).is_some_and(|(_, name)| !path.links.contains(&name)) {
            return None;
        }
        Some(match (path.after(&self.access_path(place)?)?, change) {
            ([], Change::Assigned(value)) if self.is_empty_collection(value) => Change::Removed,
            _ => Change::Renewed,
        })
    }

    fn is_empty_collection(&self, value: ExprId) -> bool {
        match &self.unit[self.bare(value)] {
            Expr::Array(items) => items.is_empty(),
            Expr::Object(members) => members.is_empty(),
            Expr::Call(call) => call.kind == CallKind::New && call.args.is_empty(),
            _ => false,
        }
    }

    fn as_seen_by_callers(&self, mut write: Modification, node: FlowId) -> Modification {
        write.is_delayed |= self.waited(node) == Waited::Surely;
        for (branch, test) in self.branches_to(node) {
            let sense = match *self.graph().kind(branch) {
                FlowKind::Condition { test, .. } => Some(matches!(test, Test::Truthy | Test::NonNullish)),
                _ => None,
            };
            self.has_part(test, &mut |part| {
                let position = self.parameter_read_by(part, node);
                write.requires.extend(position.map(|position| (position, sense.filter(|_| part == test))));
                false
            });
        }
        write
    }

    fn modified_by_call(&self, node: FlowId, path: &AccessPath, depth: u8) -> Vec<Modification> {
        let (Some(call), Some(depth)) = (self.call_at(node), depth.checked_sub(1)) else { return Vec::new() };
        let mut found = Vec::new();
        for (callee, path) in self.callees_with(call, path) {
            found.extend(mod_set(self.db, callee, path, depth).iter().filter(|it| self.may_reach(it, call)));
        }
        for (callback, path) in self.callbacks_with(call, path) {
            found.extend(mod_set(self.db, callback, path, depth));
        }
        found.into_iter().map(|write: &Modification| Modification { requires: SmallVec::new(), ..*write }).collect()
    }

    /// Whether the arguments let the callee get to a write.
    fn may_reach(&self, write: &Modification, call: &Call) -> bool {
        let truth = |position: usize| match call.args.get(position).map(|&argument| (argument, &self.unit[argument])) {
            Some((_, &Expr::Literal(Literal::Boolean(value)))) => Some(value),
            Some((argument, _)) if self.is_null_or_undefined(argument) => Some(false),
            Some((_, Expr::Literal(_) | Expr::Object(_) | Expr::Array(_) | Expr::Function(_))) => Some(true),
            Some(_) => None,
            None => Some(false),
        };
        write.requires.iter().all(|&(position, sense)| truth(position).is_none_or(|truth| sense == Some(truth)))
    }

    /// The bodies that a call runs and that can get at an access path, each with its own name for it.
    fn callees_with(&self, call: &Call, path: &AccessPath) -> Vec<(Routine, AccessPath)> {
        let db = self.db;
        let reach = |value: ExprId| path.after(&self.object_path(value)?);
        let receiver = self.receiver_of(call).filter(|_| call.kind == CallKind::Plain);
        let by_receiver = receiver.and_then(reach);
        let by_arguments: Vec<_> =
            call.args.iter().enumerate().filter_map(|(at, &it)| Some((at, reach(it)?))).collect();
        let closure = self.local_closure(call.callee).filter(|&closure| self.can_name(closure, path.root));
        let is_shared = matches!(path.root, Root::Variable(Variable::TopLevel(_)))
            && receiver.is_none_or(|receiver| self.unit[receiver] == Expr::This);
        let mut found: Vec<_> = closure.map(|it| (self.routine(it), path.clone())).into_iter().collect();
        if by_receiver.is_none() && by_arguments.is_empty() && !is_shared {
            return found;
        }
        let mut callees = self.callees_of_call(call);
        if let (Some([.., last]), Some(receiver)) = (by_receiver, receiver)
            && self.unit[receiver] != Expr::Super
            && !callees.may_be_standard
            && !last.starts_with('#')
        {
            for &file in files_mentioning(db, MentionKind::Write, *last) {
                let methods = methods_in(db, file, self.called_name(call));
                self.add_overrides(self.accessed_object(call.callee), methods, &mut callees);
            }
        }
        for body in callees.bodies {
            found.extend(by_receiver.map(|rest| (body, AccessPath::of(body.this(db)).with(rest))));
            let passed = |&(at, rest): &(usize, &[_])| Some((body, AccessPath::of(body.parameter(db, at)?).with(rest)));
            found.extend(by_arguments.iter().filter_map(passed));
            found.extend((is_shared && body.unit.file(db) == self.id.file(db)).then(|| (body, path.clone())));
        }
        found
    }

    /// The same for the callbacks that a call runs at once, and for the listeners that it fires.
    fn callbacks_with(&self, call: &Call, path: &AccessPath) -> Vec<(Routine, AccessPath)> {
        let mut found = self.listeners_with(call, path);
        for (position, &argument) in call.args.iter().enumerate() {
            let Some(closure) = self.local_closure(argument).filter(|&it| self.can_name(it, path.root)) else {
                continue;
            };
            // Whether it writes is cheaper to find out than when it runs.
            let routine = self.routine(closure);
            if !mod_set(self.db, routine, path.clone(), 0).is_empty() || self.calls_method_of_this(closure) {
                let timing = self.timing_of_argument(call, &self.callees_of_call(call), position);
                found.extend((timing == Timing::AtOnce).then(|| (routine, path.clone())));
            }
        }
        found
    }

    fn calls_method_of_this(&self, closure: FunctionId) -> bool {
        let graph = self.graph();
        let mut calls = graph.start_of(Container::Function(closure)).into_iter().flat_map(|it| graph.nodes_of(it));
        calls.any(|node| {
            self.call_at(node).is_some_and(|call| self.receiver_of(call).is_none_or(|it| self.unit[it] == Expr::This))
        })
    }
}
