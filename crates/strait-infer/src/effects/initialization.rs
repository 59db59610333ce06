//! The deep profile's errors for closures that are called before a variable that they read has a value.
//!
//! Only a call by the closure's name counts, or a call that is known to run it at once. One that is merely handed
//! on is taken to run later.

use std::cell::{LazyCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use strait_db::Db;
use strait_flow::{Container, FlowId, FlowKind, Path};
use strait_hir::{
    Anchor, BindingId, Decl, DeclaratorKind, Expr, ExprId, FunctionId, FunctionRef, Ident, Modifiers, Name, Node, Pat,
    PatId, Root, UnitId, UnitKind, assigned_free_names, unit,
};
use strait_solver::{Tags, Type};

use crate::checker::{Inference, Subject, Syntax, Usage};
use crate::effects::timing::{Timing, Waited};
use crate::effects::{Effects, Routine};
use crate::{Early, Problem, ProblemKind, flow_graph};

/// How many closures deep a call is followed, and how many of the first calls are looked at.
const MAX_DEPTH: u32 = 4;
const MAX_CALLS: usize = 8;

type Nodes = Rc<[FlowId]>;

struct EarlyRead {
    name: Name,
    early: Early,
    read: ExprId,
    call: (UnitId, ExprId),
}

/// The calls of each closure, by the function that they are in.
struct Calls<'c, 'db> {
    effects: &'c Effects<'c, 'db>,
    by_name: FxHashMap<BindingId, Vec<FlowId>>,
    declared: FxHashMap<FunctionId, BindingId>,
    known: RefCell<FxHashMap<(FunctionId, Container), Nodes>>,
}

impl<'c, 'db> Calls<'c, 'db> {
    fn of(effects: &'c Effects<'c, 'db>) -> Self {
        let mut by_name: FxHashMap<BindingId, Vec<FlowId>> = FxHashMap::default();
        for (node, callee) in named_calls(effects.db, effects.id) {
            callee.binding.into_iter().for_each(|binding| by_name.entry(binding).or_default().push(node));
        }
        let function_of = |&binding: &BindingId| match effects.unit[binding].decls.last()? {
            Decl::Function(function) => Some((*function, binding)),
            _ => None,
        };
        Calls {
            effects,
            declared: by_name.keys().filter_map(function_of).collect(),
            by_name,
            known: RefCell::default(),
        }
    }

    /// The first calls in `home` that run a function, in order.
    fn running(&self, function: FunctionId, home: Container, depth: u32) -> Nodes {
        let (effects, graph) = (self.effects, self.effects.graph());
        if let Some(known) = self.known.borrow().get(&(function, home)) {
            return known.clone();
        }
        let name = self.declared.get(&function).copied().or_else(|| effects.constant_holding(function));
        let named = name.and_then(|binding| self.by_name.get(&binding));
        let mut calls = Vec::new();
        for call in named.into_iter().flatten().copied().chain(graph.call_with(function)) {
            match graph.container(call) {
                container if container == home => calls.push(call),
                Container::Function(outer)
                    if depth > 0
                        && graph.call_with(function).is_none()
                        && effects.runs_at_once_to(call)
                        && !effects.may_be_avoided(call, None) =>
                {
                    calls.extend(
                        self.running(outer, home, depth - 1).iter().filter(|&&call| effects.surely_runs(call, outer)),
                    )
                }
                _ => {}
            }
        }
        calls.sort_unstable();
        calls.truncate(MAX_CALLS);
        self.known.borrow_mut().entry((function, home)).or_insert(calls.into()).clone()
    }
}

/// The calls of an identifier, in order.
fn named_calls(db: &dyn Db, id: UnitId) -> impl Iterator<Item = (FlowId, Ident)> {
    let (unit, graph) = (unit(db, id), flow_graph(db, id));
    graph.ids().filter(|&node| !graph.is_dead(node)).filter_map(move |node| match *graph.kind(node) {
        FlowKind::Call { expr, .. }
            if let Expr::Call(call) = &unit[expr]
                && let Expr::Ident(callee) = unit[call.callee] =>
        {
            Some((node, callee))
        }
        _ => None,
    })
}

impl Effects<'_, '_> {
    fn constant_holding(&self, function: FunctionId) -> Option<BindingId> {
        match self.ancestors(function).nth(1) {
            Some(Node::Declarator(id))
                if self.unit[id].kind == DeclaratorKind::Const
                    && let Pat::Name { binding, .. } = self.unit[self.unit[id].pat] =>
            {
                Some(binding)
            }
            _ => None,
        }
    }

    /// Whether a call that may run a function is one by its name, or runs its callbacks at once.
    fn surely_runs(&self, call: FlowId, function: FunctionId) -> bool {
        self.graph().call_with(function) != Some(call) || self.timing_of_closure(function) == Timing::AtOnce
    }

    /// Whether calling a function runs it as far as a node before the call returns.
    fn runs_at_once_to(&self, node: FlowId) -> bool {
        let Container::Function(function) = self.graph().container(node) else { return false };
        !self.unit[function].modifiers.contains(Modifiers::GENERATOR) && self.waited(node) == Waited::No
    }

    /// Whether a branch on the way to a node rests on more than the variable `own`, and so may keep an early call off.
    fn may_be_avoided(&self, node: FlowId, own: Option<Ident>) -> bool {
        let is_other =
            |part| matches!(self.unit[part], Expr::Ident(ident) if Some(ident) != own && ident.name != "undefined");
        self.branches_to(node).any(|(_, test)| self.has_part(test, &mut |part| is_other(part)))
    }

    /// What is wrong with a variable where a call is made, in the variable's own function. `reader` is the
    /// closure, if this is its first call, so that its own writes have not run.
    fn state_before(&self, pat: PatId, call: FlowId, reader: Option<Routine>) -> Option<Early> {
        let (graph, id, &Pat::Name { binding, .. }) = (self.graph(), self.declarator_of(pat)?, &self.unit[pat]) else {
            return None;
        };
        let declarator = &self.unit[id];
        if matches!(declarator.kind, DeclaratorKind::Parameter | DeclaratorKind::Catch)
            || declarator.modifiers.intersects(Modifiers::AMBIENT | Modifiers::DEFINITE)
        {
            return None;
        }
        if declarator.kind != DeclaratorKind::Var && call <= graph.at_pat(pat)? {
            return Some(Early::Undeclared);
        }
        let is_promised = |ty: &Type| !ty.is(Tags::TOP | Tags::VOID) && !self.solver().mentions(*ty, Tags::UNDEFINED);
        let declared = (self.is_strict() && (self.is_bare(id) || declarator.kind == DeclaratorKind::Var))
            .then(|| self.pat_type(pat))
            .filter(is_promised)?;
        let path = graph.paths.find(Path::Local(binding))?;
        // A closure that assigns it may have run.
        let is_other = |unit, container| Some(Routine { unit, container }) != reader;
        let assigns = |child: UnitId| {
            reader.is_none_or(|it| it.unit != child)
                && assigned_free_names(self.db, child).contains_key(&self.unit[binding].name)
        };
        if self.is_written_by_other_units(binding) && self.unit.children().any(assigns)
            || graph
                .writes(path)
                .iter()
                .any(|&write| graph.start(write) != graph.start(call) && is_other(self.id, graph.container(write)))
        {
            return None;
        }
        let subject = Subject {
            initial: self.solver().optional(declared),
            starts_assigned: false,
            ..Subject::assigned(path, declared)
        };
        self.solver()
            .has_variant(self.model_at(&subject, graph.dominator(call)).ty, Type::UNDEFINED)
            .then_some(Early::Unassigned)
    }

    /// Whether a read in a closure does harm if the variable is `undefined` when the closure begins.
    fn needs_value(&self, read: ExprId, at: FlowId) -> bool {
        let (solver, graph) = (self.solver(), self.graph());
        let Some(path) = graph.paths.of(read) else { return false };
        let subject = Subject::assigned(path, solver.optional(self.type_of(read)));
        !self.is_only_tested(read)
            && solver.has_variant(self.trusting().model_at(&subject, at).ty, Type::UNDEFINED)
            && !self.expected_type(read).is_some_and(|expected| solver.is_assignable(Type::UNDEFINED, expected))
    }

    pub(super) fn early_reads(&self) -> Vec<Problem> {
        let problem = |EarlyRead { name, early, read, call }| Problem {
            kind: ProblemKind::CalledEarly { name, early, call },
            anchor: Anchor::Whole(read.into()),
            extent: None,
        };
        self.early_variables().into_iter().map(problem).collect()
    }

    fn early_variables(&self) -> Vec<EarlyRead> {
        let mut found_all: Vec<EarlyRead> = Vec::new();
        let (graph, calls) = (self.graph(), LazyCell::new(|| Calls::of(self)));
        let first_call = self.id.parent(self.db).and_then(|parent| Some((parent, first_call_of(self.db, self.id)?)));
        let has_closures = self.unit.functions.len() > usize::from(matches!(self.unit.root, Root::Function(_)));
        for (read, expr) in self.unit.exprs.iter().filter(|_| has_closures || first_call.is_some()) {
            let (&Expr::Ident(ident), Some(at)) = (expr, graph.at_expr(read)) else { continue };
            let Container::Function(closure) = graph.container(at) else { continue };
            let found = match self
                .local_variable(ident)
                .and_then(|(pat, _)| Some((pat, graph.container(graph.at_pat(pat)?))))
            {
                Some((pat, home)) if home != graph.container(at) => {
                    calls.running(closure, home, MAX_DEPTH).iter().enumerate().find_map(|(turn, &call)| {
                        let early = self.state_before(pat, call, (turn == 0).then(|| self.routine(closure)))?;
                        self.surely_runs(call, closure).then_some((early, self.id, call))
                    })
                }
                None if ident.binding.is_none() && self.parent(closure).is_none() => {
                    first_call.and_then(|(parent, call)| {
                        Some((state_at_first_call(self.db, self.id, ident.name)?, parent, call))
                    })
                }
                _ => None,
            };
            let Some((early, unit, call)) = found
                .filter(|_| !graph.is_dead(at) && self.runs_at_once_to(at) && !self.may_be_avoided(at, Some(ident)))
            else {
                continue;
            };
            if early == Early::Unassigned && (self.usage(read) == Usage::Write || !self.needs_value(read, at)) {
                continue;
            }
            let FlowKind::Call { expr, .. } = *flow_graph(self.db, unit).kind(call) else { continue };
            let call = (unit, expr);
            if found_all.iter().all(|it| {
                it.call != call || (it.early, early) != (Early::Undeclared, Early::Undeclared) && it.name != ident.name
            }) {
                found_all.push(EarlyRead { name: ident.name, early, read, call });
            }
        }
        found_all
    }
}

/// The first call at the top level that runs each function that is a unit of its own, directly or through others.
#[salsa::tracked]
fn first_calls(db: &dyn Db, top_level: UnitId) -> FxHashMap<UnitId, FlowId> {
    let (outer, mut first) = (unit(db, top_level), FxHashMap::default());
    let function_named = |name: Name| {
        outer[outer.top_level_binding(name)?].decls.iter().rev().find_map(|decl| match *decl {
            Decl::Item(item) => Some(item).filter(|item| item.kind(db) == UnitKind::Function),
            Decl::Variable(pat)
                if let Node::Declarator(id) = outer.parent(pat.into())?
                    && let Expr::Function(FunctionRef::Unit(item)) = outer[outer[id].init?] =>
            {
                Some(item)
            }
            _ => None,
        })
    };
    let is_direct = |&(node, _): &(FlowId, Ident)| flow_graph(db, top_level).container(node) == Container::TopLevel;
    for (call, callee) in named_calls(db, top_level).filter(is_direct) {
        let is_top_level = callee.binding.is_some() && callee.binding == outer.top_level_binding(callee.name);
        let mut pending: Vec<UnitId> = function_named(callee.name).filter(|_| is_top_level).into_iter().collect();
        while let Some(function) = pending.pop() {
            if let std::collections::hash_map::Entry::Vacant(entry) = first.entry(function) {
                entry.insert(call);
                pending.extend(names_called_by(db, function).iter().filter_map(|&name| function_named(name)));
            }
        }
    }
    first
}

/// The free names that a function calls before it returns.
#[salsa::tracked(returns(deref))]
fn names_called_by(db: &dyn Db, id: UnitId) -> Vec<Name> {
    Effects::of_unit(db, id, |effects| {
        let Root::Function(root) = effects.unit.root else { return Vec::new() };
        let is_own = |node| {
            effects.graph().container(node) == Container::Function(root)
                && effects.runs_at_once_to(node)
                && !effects.may_be_avoided(node, None)
        };
        named_calls(db, id)
            .filter(|&(node, callee)| callee.binding.is_none() && is_own(node))
            .map(|call| call.1.name)
            .collect()
    })
}

#[salsa::tracked(returns(copy))]
fn first_call_of(db: &dyn Db, function: UnitId) -> Option<FlowId> {
    first_calls(db, function.parent(db)?).get(&function).copied()
}

#[salsa::tracked(returns(copy))]
fn state_at_first_call(db: &dyn Db, function: UnitId, name: Name) -> Option<Early> {
    Effects::of_unit(db, function.parent(db)?, |effects| {
        effects.state_before(
            effects.variable_pat(effects.unit.top_level_binding(name)?)?,
            first_call_of(db, function)?,
            Some(Routine::of(function, FunctionRef::Unit(function))),
        )
    })
}
