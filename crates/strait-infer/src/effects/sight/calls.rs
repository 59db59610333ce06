//! The writes to a spot that a call leaves behind.

use strait_db::Db;
use strait_flow::{Container, FlowId, FlowKind, Next, Test};
use strait_hir::{Call, CallKind, Decl, Expr, ExprId, FunctionId, FunctionRef, Literal, Modifiers, Node};

use super::{Change, Goal, Part, Root, Sighting, Spot, files_writing};
use crate::effects::index::methods_in;
use crate::effects::timing::{Timing, Waited};
use crate::effects::{Effects, Routine, Variable};

/// How many calls deep a write is sought, and how many writes are kept of one function.
pub(super) const MAX_DEPTH: u8 = 4;
const MAX_WRITES: usize = 8;

/// The writes whose value a spot may still have when a function returns or waits.
#[salsa::tracked(returns(deref))]
pub(super) fn lasting_writes(db: &dyn Db, routine: Routine, goal: Goal, depth: u8) -> Vec<Sighting> {
    Effects::inside(db, routine, |effects| effects.lasting_in(routine.container, &goal, depth)).unwrap_or_default()
}

impl Effects<'_, '_> {
    fn lasting_in(&self, container: Container, goal: &Goal, depth: u8) -> Vec<Sighting> {
        let graph = self.graph();
        let is_generator =
            matches!(container, Container::Function(id) if self.unit[id].modifiers.contains(Modifiers::GENERATOR));
        let Some(start) = graph.start_of(container).filter(|_| !is_generator) else { return Vec::new() };
        let waits = graph.nodes_of(start).filter(|&node| matches!(graph.kind(node), FlowKind::Suspend(_)));
        let mut found: Vec<Sighting> = Vec::new();
        graph.walk_back(graph.exits(start).iter().copied().chain(waits), &mut |node| {
            if goal.part == Part::Value && self.finds_present(node, &|it| self.spot_of(it).as_ref() == Some(&goal.spot))
            {
                return Next::Stop;
            }
            let here = self.sightings_within(node, goal, depth);
            let mut now = here.iter().filter(|it| !it.is_delayed).peekable();
            let is_last = now.peek().is_some() && now.all(|it| it.calls.is_empty() || !it.change.takes_away());
            for sighting in here {
                let is_new = found.iter().all(|it| (it.write, it.change) != (sighting.write, sighting.change));
                found.extend((is_new && found.len() < MAX_WRITES).then(|| self.as_seen_by_callers(sighting, node)));
            }
            if is_last { Next::Stop } else { Next::Back }
        });
        found
    }

    fn as_seen_by_callers(&self, mut sighting: Sighting, node: FlowId) -> Sighting {
        sighting.is_delayed |= self.waited(node) == Waited::Surely;
        sighting.is_conditional |= self.graph().loops_around(node).next().is_some();
        for (branch, test) in self.branches_to(node) {
            sighting.is_conditional = true;
            let sense = match *self.graph().kind(branch) {
                FlowKind::Condition { test, .. } => Some(matches!(test, Test::Truthy | Test::NonNullish)),
                _ => None,
            };
            self.has_part(test, &mut |part| {
                let position = self.parameter_read_by(part, node);
                sighting.requires.extend(position.map(|position| (position, sense.filter(|_| part == test))));
                false
            });
        }
        sighting
    }

    /// The nearest conditions and cases that every route to a node takes, each with what it tests.
    pub(crate) fn branches_to(&self, node: FlowId) -> impl Iterator<Item = (FlowId, ExprId)> {
        const MOST_NODES: usize = 128;
        self.graph().dominators(node).take(MOST_NODES).filter_map(|node| Some((node, self.tested_at(node)?)))
    }

    pub(crate) fn tested_at(&self, node: FlowId) -> Option<ExprId> {
        match *self.graph().kind(node) {
            FlowKind::Condition { expr, .. } => Some(expr),
            FlowKind::Case { switch, .. }
                if let strait_hir::StmtKind::Switch { subject, .. } = self.unit[switch].kind =>
            {
                Some(subject)
            }
            _ => None,
        }
    }

    /// The writes to a goal that a node does, or calls for.
    pub(crate) fn sightings_at(&self, node: FlowId, goal: &Goal) -> Vec<Sighting> {
        self.sightings_within(node, goal, MAX_DEPTH)
    }

    fn sightings_within(&self, node: FlowId, goal: &Goal, depth: u8) -> Vec<Sighting> {
        if let Some(change) = self.change_at(node, goal) {
            return vec![Sighting::of((self.id, node), change)];
        }
        let (Some(call), Some(depth)) = (self.call_at(node), depth.checked_sub(1)) else { return Vec::new() };
        let mut found = Vec::new();
        for (callee, spot) in self.callees_with(call, goal) {
            let writes = lasting_writes(self.db, callee, Goal { spot, part: goal.part }, depth);
            found.extend(writes.iter().filter_map(|write| self.with_arguments(write.clone(), call, node)));
        }
        for (callback, spot, registration) in self.callbacks_with(call, goal) {
            for write in lasting_writes(self.db, callback, Goal { spot, part: goal.part }, depth) {
                let mut write = Sighting { is_conditional: true, requires: Default::default(), ..write.clone() };
                if let Change::Passed(_, unit, value) = write.change {
                    write.change = Change::Assigned(unit, value);
                }
                found.push(registration.into_iter().fold(write, Sighting::behind));
            }
        }
        found.into_iter().map(|write| write.behind((self.id, node))).collect()
    }

    /// `None` if the arguments keep the callee from getting to the write.
    fn with_arguments(&self, mut write: Sighting, call: &Call, node: FlowId) -> Option<Sighting> {
        let truth = |position: usize| match call.args.get(position).map(|&argument| (argument, &self.unit[argument])) {
            Some((_, &Expr::Literal(Literal::Boolean(value)))) => Some(value),
            Some((argument, _)) if self.is_null_or_undefined(argument) => Some(false),
            Some((_, Expr::Literal(_) | Expr::Object(_) | Expr::Array(_) | Expr::Function(_))) => Some(true),
            Some(_) => None,
            None => Some(false),
        };
        if write.requires.drain(..).any(|(position, sense)| truth(position).is_some_and(|truth| sense != Some(truth))) {
            return None;
        }
        if let Change::Passed(position, ..) = write.change {
            write.change = call.args.get(position).map_or(Change::Renewed, |&value| self.change_by_value(value, node));
        }
        Some(write)
    }

    /// The bodies that a call runs and that can get at a spot, each with its own name for the spot.
    fn callees_with(&self, call: &Call, goal: &Goal) -> Vec<(Routine, Spot)> {
        let (db, spot) = (self.db, &goal.spot);
        let reach = |value: ExprId| {
            spot.after(&self.object_spot(value)?).filter(|rest| goal.part == Part::Contents || !rest.is_empty())
        };
        let receiver = self.receiver_of(call).filter(|_| call.kind == CallKind::Plain);
        let by_receiver = receiver.and_then(reach);
        let by_arguments: Vec<_> =
            call.args.iter().enumerate().filter_map(|(at, &it)| Some((at, reach(it)?))).collect();
        let closure = self.local_closure(call.callee).filter(|&closure| self.can_name(closure, spot.root));
        let is_shared = matches!(spot.root, Root::Variable(Variable::TopLevel(_)))
            && receiver.is_none_or(|receiver| self.unit[receiver] == Expr::This);
        let mut found: Vec<_> = closure.map(|it| (self.routine(it), spot.clone())).into_iter().collect();
        if by_receiver.is_none() && by_arguments.is_empty() && !is_shared {
            return found;
        }
        let mut callees = self.callees_of_call(call);
        if let (Some([.., last]), Some(receiver)) = (by_receiver, receiver)
            && self.unit[receiver] != Expr::Super
            && !callees.may_be_standard
            && !last.starts_with('#')
        {
            for &file in files_writing(db, *last, ()) {
                let methods = methods_in(db, file, self.called_name(call));
                self.add_overrides(self.accessed_object(call.callee), methods, &mut callees);
            }
        }
        for body in callees.bodies {
            found.extend(by_receiver.map(|rest| (body, Spot::of(body.this(db)).with(rest))));
            let passed = |&(at, rest): &(usize, &[_])| Some((body, Spot::of(body.parameter(db, at)?).with(rest)));
            found.extend(by_arguments.iter().filter_map(passed));
            found.extend((is_shared && body.unit.file(db) == self.id.file(db)).then(|| (body, spot.clone())));
        }
        found
    }

    /// The same for the callbacks that a call runs at once, and for the listeners that it fires.
    fn callbacks_with(&self, call: &Call, goal: &Goal) -> Vec<(Routine, Spot, Option<super::Point>)> {
        let mut found = self.listeners_with(call, goal);
        for (position, &argument) in call.args.iter().enumerate() {
            let Some(closure) = self.local_closure(argument).filter(|&it| self.can_name(it, goal.spot.root)) else {
                continue;
            };
            // Whether it writes is cheaper to find out than when it runs.
            let routine = self.routine(closure);
            if !lasting_writes(self.db, routine, goal.clone(), 0).is_empty() || self.calls_method_of_this(closure) {
                let timing = self.timing_of_argument(call, &self.callees_of_call(call), position);
                found.extend((timing == Timing::AtOnce).then(|| (routine, goal.spot.clone(), None)));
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

    pub(crate) fn routine(&self, function: FunctionId) -> Routine {
        Routine { unit: self.id, container: Container::Function(function) }
    }

    /// The function of this unit that an expression is, or names.
    pub(crate) fn local_closure(&self, expr: ExprId) -> Option<FunctionId> {
        match self.unit[self.fixed_value(expr).unwrap_or(expr)] {
            Expr::Function(FunctionRef::Inline(function)) => Some(function),
            Expr::Ident(ident) if let [.., Decl::Function(function)] = *self.unit[ident.binding?].decls => {
                Some(function)
            }
            _ => None,
        }
    }

    /// Whether a root means the same inside a function as around it.
    pub(crate) fn can_name(&self, function: FunctionId, root: Root) -> bool {
        match root {
            Root::This(_) => root != Root::This(self.routine(function)) && self.routine(function).this(self.db) == root,
            Root::Variable(Variable::TopLevel(_)) => true,
            Root::Variable(Variable::Local(unit, binding)) => {
                let exists = unit == self.id && (u32::from(binding.into_raw()) as usize) < self.unit.bindings.len();
                let pat = exists.then(|| self.variable_pat(binding)).flatten();
                pat.is_some_and(|pat| self.ancestors(pat).all(|outer| outer != Node::Function(function)))
            }
        }
    }
}
