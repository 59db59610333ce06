//! What each call and assignment of a unit does by itself.

use strait_db::Db;
use strait_flow::{Container, FlowId, FlowKind, Target};
use strait_hir::{Call, CallKind, Expr, ExprId, FunctionKind, FunctionRef, MemberKind, Modifiers, Node, UnitId};
use strait_models::{Model, SideEffect};
use strait_solver::{Key, Kind, Lazy, Property, PropertyFlags, Tags, Type, with_stack};

use super::callees::Callees;
use super::libraries::Modelled;
use super::timing::{Timing, Waited};
use super::{Holder, Mutation, Place, Routine, Step, UnitEffects, Variable, Write};
use crate::checker::{Inference, Syntax, Usage, View};
use crate::effects::policies::Wary;
use crate::effects::{Effects, Memory};
use crate::entity::{Entity, Local};

/// A key with more possible values than this is treated as not known.
const MAX_KEYS: usize = 16;

#[salsa::tracked]
pub(super) fn unit_effects(db: &dyn Db, id: UnitId) -> UnitEffects {
    let _span = tracing::debug_span!("unit_effects", name = %id.name(db)).entered();
    View::with(db, id, Box::<Wary>::default(), |view| with_stack(|| Effects::new(view, &Memory::default()).effects()))
}

/// The getter or setter that a member is, or shares its name with.
#[salsa::tracked(returns(copy))]
fn accessor_of(db: &dyn Db, id: UnitId, member: strait_hir::MemberId, kind: Accessor) -> Option<Routine> {
    Effects::of_unit(db, id, |effects| {
        if effects.unit.is_ambient || !Entity::In(id, Local::Member(member)).exists_in(effects.unit) {
            return None;
        }
        effects.namesakes(member).find_map(|other| match (effects.unit[other].kind, kind) {
            (MemberKind::Getter(function), Accessor::Getter) | (MemberKind::Setter(function), Accessor::Setter) => {
                Some(Routine::of(id, function))
            }
            _ => None,
        })
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Accessor {
    Getter,
    Setter,
}

impl Effects<'_, '_> {
    fn effects(&self) -> UnitEffects {
        let (graph, mut effects) = (self.graph(), UnitEffects::default());
        let mut only_called = rustc_hash::FxHashSet::default();
        for node in graph.ids().filter(|&node| !graph.is_dead(node)) {
            let step = match *graph.kind(node) {
                FlowKind::Assign(Target::Expr(target)) => self.assignment_step(node, target),
                FlowKind::Call { expr, .. } if let Expr::Call(call) = &self.unit[expr] => {
                    self.call_step(call, node, &mut only_called)
                }
                _ => continue,
            };
            if step != Step::default() {
                effects.by_container.entry(graph.container(node)).or_default().push(node);
                effects.steps.insert(node, Step { is_delayed: self.waited(node) == Waited::Surely, ..step });
            }
        }
        for (expr, _) in self.unit.exprs.iter().filter(|entry| !only_called.contains(&entry.0)) {
            let escaping = graph.at_expr(expr).map_or_else(Vec::new, |_| self.escaping_at(expr));
            let at = (!escaping.is_empty()).then(|| self.first_read_of_holder(expr).or(graph.at_expr(expr))).flatten();
            effects.escapes.extend(escaping.into_iter().filter_map(|routine| Some((routine, at?))));
        }
        effects
    }

    /// A function in a literal that a local constant is given goes nowhere before that constant is read.
    fn first_read_of_holder(&self, function: ExprId) -> Option<FlowId> {
        let is_literal = |node: &Node| {
            matches!(*node, Node::Member(_))
                || matches!(*node, Node::Expr(it) if matches!(self.unit[it], Expr::Object(_)))
        };
        let Node::Declarator(id) = self.ancestors(function).find(|outer| !is_literal(outer))? else { return None };
        let (graph, &strait_hir::Pat::Name { binding, .. }) = (self.graph(), &self.unit[self.unit[id].pat]) else {
            return None;
        };
        let read = graph.paths.first_use(graph.paths.find(strait_flow::Path::Local(binding))?)?;
        let is_local = Some(self.unit[binding].scope) != self.unit.top_level_scope();
        graph
            .at_expr(read)
            .filter(|&at| is_local && read > function && self.is_declared_at(read, at) && !self.is_callee(read))
    }

    /// The functions that get out of sight by way of an expression.
    fn escaping_at(&self, expr: ExprId) -> Vec<Routine> {
        let is_named = || matches!(self.parent(expr), Some(Node::Declarator(id)) if self.unit[id].kind == strait_hir::DeclaratorKind::Const);
        match self.unit[expr] {
            // A generator's body runs whenever the generator is advanced.
            Expr::Call(ref call)
                if call.kind == CallKind::Plain
                    && matches!(self.unit[call.callee], Expr::Ident(_) | Expr::Function(_)) =>
            {
                let mut bodies = self.local_functions(call.callee);
                bodies.retain(|body| matches!(body.container, Container::Function(id) if body.unit == self.id && self.unit[id].modifiers.contains(Modifiers::GENERATOR)));
                bodies
            }
            Expr::Function(_) if is_named() => Vec::new(),
            Expr::Function(_) | Expr::Ident(_) if !self.is_callee(expr) && self.usage(expr) == Usage::Read => {
                self.local_functions(expr)
            }
            Expr::Object(ref members) => self.methods_in(members),
            Expr::Class(class) => self.methods_in(&self.unit[class].members),
            _ => Vec::new(),
        }
    }

    /// The bodies of a function expression, or of a name that is declared as a function.
    fn local_functions(&self, expr: ExprId) -> Vec<Routine> {
        let is_function = match self.unit[expr] {
            Expr::Ident(ident) if self.local_variable(ident).is_some() => {
                self.fixed_value(expr).is_some_and(|value| matches!(self.unit[value], Expr::Function(_)))
            }
            Expr::Ident(_) => matches!(self.solver().kind(self.type_of(expr)), Kind::Anonymous { .. }),
            _ => true,
        };
        if is_function { self.callees_of(expr).bodies } else { Vec::new() }
    }

    fn methods_in(&self, members: &[strait_hir::MemberId]) -> Vec<Routine> {
        let method = |&member: &strait_hir::MemberId| match self.unit[member].kind {
            MemberKind::Method(function) | MemberKind::Getter(function) | MemberKind::Setter(function) => {
                Some(Routine::of(self.id, function))
            }
            _ => None,
        };
        members.iter().filter_map(method).collect()
    }

    pub(super) fn accessor(&self, property: &Property, kind: Accessor) -> Option<Routine> {
        let Kind::Lazy(Lazy::Declared(decl, _)) = self.solver().kind(property.ty) else { return None };
        let Entity::In(unit, Local::Member(member)) = Entity::of(*decl) else { return None };
        property.flags.contains(PropertyFlags::ACCESSOR).then(|| accessor_of(self.db, unit, member, kind))?
    }

    fn written_value(&self, target: ExprId) -> Type {
        let solver = self.solver();
        if self.usage(target) == Usage::Update && self.assigned_expr(Target::Expr(target)).is_none() {
            return if let Some(Node::Expr(update)) = self.parent(target) { self.type_of(update) } else { Type::ANY };
        }
        solver.stale(self.assigned_type(Target::Expr(target)))
    }

    fn assignment_step(&self, node: FlowId, target: ExprId) -> Step {
        let (solver, mut step) = (self.solver(), Step::default());
        let mut place = target;
        while let Expr::NonNull { value, .. } | Expr::Satisfies { value, .. } = self.unit[place] {
            place = value;
        }
        if let Some(variable) = self.variable_of(place) {
            step.is_private = matches!(variable, Variable::Local(..)) && self.is_declared_at(place, node);
            // What its own function writes to a variable matters only to closures, while that function waits.
            if !step.is_private || self.may_suspend() {
                step.writes.push(Write {
                    place: Place::Variable(variable),
                    holder: Holder::Untyped,
                    value: self.written_value(target),
                });
                return step;
            }
            return Step::default();
        }
        let Some((object, holder)) =
            self.link_operand(place).and_then(|(object, _)| Some((object, self.holder_of(object)?)))
        else {
            return step;
        };
        let (ty, value) = (self.accessed_object(place), self.written_value(target));
        let keys = match self.unit[place] {
            Expr::Property { name, .. } => solver.string(name),
            Expr::Element { index, .. } => solver.base_constraint_or_self(self.type_of(index)),
            _ => return step,
        };
        let mut write = |place| step.writes.push(Write { place, holder, value });
        let mut setters = Vec::new();
        for &key in solver.variants(&if solver.variants(&keys).len() > MAX_KEYS { Type::STRING } else { keys }) {
            let Some(Key::Name(name)) = solver.key_of(key) else {
                write(Place::Element);
                continue;
            };
            let property = solver.property(ty, Key::Name(name));
            let is_array = solver.some(ty, |variant| solver.is_array_or_tuple(variant));
            write(if is_array && name == "length" { Place::Contents(Mutation::Remove) } else { Place::Property(name) });
            if property.is_none() || is_array && name != "length" {
                write(Place::NamedElement);
            }
            setters.extend(property.and_then(|property| self.accessor(&property, Accessor::Setter)));
        }
        step.callees = setters;
        step.handed = self.same_paths(object).map(|path| (Some(path), holder)).collect();
        step.is_private = self.is_new_object(object, node);
        step
    }

    fn may_suspend(&self) -> bool {
        *self.memory.exposures.may_suspend.get_or_init(|| {
            self.unit
                .functions
                .values()
                .any(|function| function.modifiers.intersects(Modifiers::ASYNC | Modifiers::GENERATOR))
        })
    }

    /// Whether a local variable belongs to the function that a node is in.
    pub(super) fn is_declared_at(&self, ident: ExprId, node: FlowId) -> bool {
        let declared = strait_flow::declaring_pattern(self.unit, ident).and_then(|pat| self.graph().at_pat(pat));
        declared.is_some_and(|declared| self.graph().start(declared) == self.graph().start(node))
    }

    /// Whether the function that a node is in has made the object, and has let no other code run since it began.
    pub(super) fn is_new_object(&self, object: ExprId, node: FlowId) -> bool {
        match self.graph().container(node) {
            Container::Function(id) if self.unit[id].modifiers.intersects(Modifiers::ASYNC | Modifiers::GENERATOR) => {
                false
            }
            Container::Function(id) if self.unit[object] == Expr::This => {
                self.unit[id].kind == FunctionKind::Constructor
            }
            Container::Function(_) => {
                self.is_declared_at(object, node) && self.fixed_value(object).is_some_and(|value| self.is_fresh(value))
            }
            Container::Field(_) => self.unit[object] == Expr::This,
            Container::TopLevel => false,
        }
    }

    /// Adds to `only_called` the arguments that no later call can run.
    fn call_step(&self, call: &Call, node: FlowId, only_called: &mut rustc_hash::FxHashSet<ExprId>) -> Step {
        let mut step = Step::default();
        let (mut function, mut receiver, name) = (call.callee, self.receiver_of(call), self.called_name(call));
        let modelled = self.modelled(call);
        if modelled.side_effect == Some(SideEffect::Harmless) {
            return step;
        }
        let is_indirect = (name == "call" || name == "apply")
            && receiver.is_some_and(|object| self.solver().has_signatures(self.usable(self.type_of(object))));
        if is_indirect {
            function = receiver.take().unwrap_or(function);
        }
        let constructs = call.kind == CallKind::New || self.unit[function] == Expr::Super;
        let callees = if constructs { self.constructors_of(function) } else { self.callees_of(function) };
        if callees.may_be_standard && !is_indirect {
            self.standard_step(call, modelled, node, &mut step);
        }
        for (at, &argument) in call.args.iter().enumerate().filter(|entry| self.may_hold_function(*entry.1)) {
            let timing = if is_indirect { Timing::Unknown } else { self.timing_of_argument(call, &callees, at) };
            self.give_callbacks(argument, timing, &mut step);
            if matches!(timing, Timing::AtOnce | Timing::Later | Timing::Never) {
                only_called.insert(argument);
            }
            if let (Timing::AtOnce, &Expr::Function(FunctionRef::Inline(id))) = (timing, &self.unit[argument]) {
                step.at_once.push(id);
            }
        }
        let is_inert = modelled.is_inert() && !is_indirect || callees.may_be_unseen && self.is_guard(call);
        let callees = Callees { may_be_unseen: callees.may_be_unseen && !is_inert, ..callees };
        step.callees.extend(self.listeners_fired_by(call));
        if callees.may_be_unseen || !callees.bodies.is_empty() {
            for given in receiver.filter(|_| !constructs).iter().chain(&call.args) {
                self.for_each_held(*given, &mut |held| self.hand(held, &callees, node, &mut step));
            }
        }
        step.runs_unknown |= callees.may_be_unseen;
        step.callees.extend(callees.bodies);
        step
    }

    fn standard_step(&self, call: &Call, modelled: Modelled, node: FlowId, step: &mut Step) {
        let written = match modelled.side_effect {
            Some(SideEffect::WritesFirstArgument) => call.args.first().map(|&object| (object, Place::Anything)),
            _ => self.receiver_of(call).zip(Mutation::of_method(&self.called_name(call)).map(Place::Contents)),
        };
        if let Some((object, place)) = written.filter(|&(object, _)| !self.is_fresh(object))
            && let Some(holder) = self.holder_of(object)
        {
            step.writes.push(Write { place, holder, value: Type::ANY });
            step.handed.extend(self.same_paths(object).map(|path| (Some(path), holder)));
            step.is_private = self.is_new_object(object, node);
        }
        step.runs_unknown |=
            modelled.side_effect == Some(SideEffect::Advances) || modelled.model == Some(Model::Fires(None));
    }

    /// A function that is declared to tell a type is taken only to look.
    fn is_guard(&self, call: &Call) -> bool {
        let solver = self.solver();
        let signatures = solver.signatures(self.usable(self.type_of(call.callee)), strait_solver::CallKind::Call);
        let tells_type = |&signature| solver.signature_data(signature).predicate.is_some_and(|it| !it.is(Tags::LAZY));
        !signatures.is_empty() && signatures.iter().all(tells_type)
    }

    fn may_hold_function(&self, argument: ExprId) -> bool {
        !self.solver().every(self.type_of(argument), |variant| variant.is(Tags::PRIMITIVE))
    }

    fn give_callbacks(&self, argument: ExprId, timing: Timing, step: &mut Step) {
        if !matches!(timing, Timing::AtOnce | Timing::Unknown) {
            return;
        }
        self.for_each_held(argument, &mut |held| match self.unit[held] {
            Expr::Object(ref members) => step.callees.extend(self.methods_in(members)),
            Expr::Function(function) => step.callees.push(Routine::of(self.id, function)),
            // Variant by variant, since the members of a large union are dear.
            _ if self
                .solver()
                .some(self.type_of(held), |it| !it.is(Tags::PRIMITIVE) && self.solver().is_function(it)) =>
            {
                let callees = self.callees_of(held);
                step.runs_unknown |= callees.may_be_unseen;
                step.callees.extend(callees.bodies);
            }
            _ => {}
        });
    }

    fn hand(&self, object: ExprId, callees: &Callees, node: FlowId, step: &mut Step) {
        if self.is_fresh(object) || matches!(self.unit[object], Expr::Function(_)) {
            return;
        }
        let Some(holder) = self.holder_of(object) else { return };
        step.handed.push((self.graph().paths.of(object), holder));
        if callees.may_be_unseen {
            step.is_private = (step.is_private || step.writes.is_empty()) && self.is_new_object(object, node);
            step.writes.push(Write { place: Place::Anything, holder, value: Type::ANY });
        }
    }
}
