//! Whether a value can be outside its type.
//!
//! The type of `rows[0]`, of `record.key` or of a cast leaves out values that do occur, and so does that of whatever
//! is given one of these: a variable, a field, or the result of a helper. A test of such a value may be needed.

mod contents;

use strait_db::Db;
use strait_flow::{Container, FlowId, FlowKind, Next, Target, declaring_pattern};
use strait_hir::{
    Anchor, AssignOp, BinaryOp, Call, CallKind, Chain, Decl, DeclaratorKind, Expr, ExprId, FunctionKind, Literal,
    LogicalOp, Meaning, MemberKind, Modifiers, Node, Pat, PatId, UnitId, declarations, unit,
};
use strait_models::EVENT_TARGET_METHOD;
use strait_ops::{Written, units_writing};
use strait_solver::{Key, Tags, Type, with_stack};

use super::changes::{Change, Part};
use super::{Effects, Routine};
use crate::TypedBody;
use crate::checker::{Inference, Syntax};

/// How many variables, fields and calls a value is traced back through. What is farther off is trusted.
const MAX_STEPS: u8 = 5;

impl TypedBody<'_> {
    /// Whether nothing suggests that an expression can have a value outside its type.
    pub fn has_reliable_type(&self, expr: ExprId) -> bool {
        let view = self.view();
        let is_narrowed = self.declared_type(expr).is_some_and(|declared| {
            let ty = view.type_of(expr);
            ty != declared && !(view.is_chained(expr) && ty == self.solver().optional(declared))
        });
        Effects::of_unit(self.db(), self.id(), |effects| {
            (if is_narrowed { effects.is_narrowing_safe(expr) } else { !effects.is_made_on_demand(expr) })
                && (effects.has_passed_test(expr) || effects.is_reliable(expr, MAX_STEPS))
        })
    }
}

#[salsa::tracked(returns(copy))]
fn is_reliable_in(db: &dyn Db, id: UnitId, expr: ExprId, steps: u8) -> bool {
    (u32::from(expr.into_raw()) as usize) < unit(db, id).exprs.len()
        && Effects::of_unit(db, id, |it| it.is_reliable(expr, steps))
}

impl Effects<'_, '_> {
    /// Whether no code that may write to a path runs between its last test or write and a read. The deep profile
    /// trusts unseen code not to call back, which is too much to remove a check for.
    fn is_narrowing_safe(&self, read: ExprId) -> bool {
        let graph = self.graph();
        let (Some(path), Some(at)) = (graph.paths.of(read), graph.at_expr(read)) else { return true };
        let is_own_variable = matches!(self.unit[read], Expr::Ident(_))
            && self.is_declared_at(read, at)
            && graph.writes(path).iter().all(|&write| graph.start(write) == graph.start(at));
        if is_own_variable || matches!(self.unit[read], Expr::Ident(_)) && self.is_constant_path(path) {
            return true;
        }
        let mut is_safe = true;
        let is_complete = graph.walk_back([at], &mut |node| {
            let is_subject = |expr| graph.paths.of(expr) == Some(path);
            let is_source = match *graph.kind(node) {
                FlowKind::Assign(target) => self.written_path(target) == Some(path),
                _ => self.tested_at(node).is_some_and(|test| self.has_part(test, &mut |part| is_subject(part))),
            };
            let runs_code = |call| {
                !self.callees_of_call(call).may_be_standard
                    || self.modelled(call).is_eventful()
                    || self.may_dispatch(call)
            };
            is_safe &= is_source
                || !matches!(graph.kind(node), FlowKind::Suspend(_) | FlowKind::Start { .. })
                    && !self.call_at(node).is_some_and(runs_code);
            if is_source || !is_safe { Next::Stop } else { Next::Back }
        });
        is_complete && is_safe
    }

    /// A method of an event target, such as `click` or `focus`, may run listeners before it returns.
    fn may_dispatch(&self, call: &Call) -> bool {
        let solver = self.solver();
        let is_target = |variant| solver.property(variant, EVENT_TARGET_METHOD.into()).is_some();
        self.receiver_of(call).is_some_and(|receiver| solver.some(self.type_of(receiver), is_target))
    }

    /// In JavaScript, what a library's generic function is first given says nothing of what it is given later.
    fn is_guessed_from_arguments(&self, call: &Call) -> bool {
        let signatures = || self.solver().signatures(self.type_of(call.callee), strait_solver::CallKind::Call);
        self.unit.is_javascript
            && signatures().iter().any(strait_solver::Signature::is_generic)
            && !self.callees_of_call(call).may_be_standard
    }

    /// A left side that seems always to be there keeps the right side's type out of the whole.
    fn hides_fallback(&self, whole: ExprId, right: ExprId) -> bool {
        let (solver, fallback) = (self.solver(), self.type_of(right));
        self.is_nullable(solver.base_constraint_or_self(fallback))
            || !solver.is_assignable(solver.stale(fallback), self.type_of(whole))
    }

    /// A test that guards the making of its own property shows that the object is built up bit by bit.
    fn is_made_on_demand(&self, read: ExprId) -> bool {
        let (graph, Expr::Property { object, name, .. }) = (self.graph(), &self.unit[read]) else { return false };
        let is_same = |left, right| graph.paths.of(left).is_some_and(|path| graph.paths.of(right) == Some(path));
        // As in `Object.defineProperty(object, "name", ...)`.
        let names_it = |call: &Call| matches!(call.args[..], [target, key, ..] if is_same(*object, target) && self.unit[key] == Expr::Literal(Literal::String(*name)));
        let makes = |expr: ExprId| match &self.unit[expr] {
            Expr::Assign { target, .. } => is_same(read, *target),
            Expr::Call(call) => names_it(call),
            _ => false,
        };
        let Some(Node::Stmt(around)) = self.ancestors(read).find(|it| matches!(it, Node::Stmt(_))) else {
            return false;
        };
        let is_inside = |expr: ExprId| self.ancestors(expr).any(|outer| outer == Node::Stmt(around));
        self.unit.exprs.iter().any(|(expr, _)| makes(expr) && is_inside(expr))
    }

    /// A constant that was found truthy is so, wherever it came from.
    fn has_passed_test(&self, read: ExprId) -> bool {
        let graph = self.graph();
        let (Some(path), Some(at), Expr::Ident(_)) = (graph.paths.of(read), graph.at_expr(read), &self.unit[read])
        else {
            return false;
        };
        let is_passed = |(node, test)| {
            graph.paths.of(test) == Some(path)
                && matches!(graph.kind(node), FlowKind::Condition { test: strait_flow::Test::Truthy, .. })
        };
        self.is_constant_path(path) && self.type_of(read).is(Tags::OBJECT) && self.branches_to(at).any(is_passed)
    }

    fn is_reliable(&self, expr: ExprId, steps: u8) -> bool {
        let inner = |expr| with_stack(|| self.is_reliable(expr, steps));
        let mut links = std::iter::successors(self.link_operand(expr), |link| self.link_operand(link.0))
            .take_while(|link| link.1 != Chain::None);
        if !links.all(|(object, chain)| chain != Chain::Optional || inner(object)) || self.type_of(expr).is_any_like() {
            return false;
        }
        match self.unit[expr] {
            Expr::Cast { value, .. } => self.is_fresh(value) || matches!(self.unit[value], Expr::Function(_)),
            Expr::NonNull { value, .. } => !self.is_nullable(self.type_of(value)) && inner(value),
            Expr::Conditional { then: left, otherwise: right, .. }
            | Expr::Logical { op: LogicalOp::And, left, right } => inner(left) && inner(right),
            Expr::Logical { left, right, .. } => inner(right) && (!self.hides_fallback(expr, right) || inner(left)),
            Expr::Binary { op: BinaryOp::Comma, right: value, .. }
            | Expr::Assign { op: AssignOp::Plain | AssignOp::Logical(_), value, .. }
            | Expr::Await(value)
            | Expr::Satisfies { value, .. } => inner(value),
            Expr::Ident(_) if self.is_null_or_undefined(expr) => true,
            Expr::Ident(ident) => match declaring_pattern(self.unit, expr) {
                Some(pat) => self.is_reliable_variable(expr, pat, steps),
                None => {
                    ident.binding.is_some_and(|it| !matches!(*self.unit[it].decls, [Decl::Import(_), ..]))
                        || self.is_reliable_outer(expr, steps)
                }
            },
            Expr::Property { .. } if self.namespace_member(expr).is_some() => self.is_reliable_outer(expr, steps),
            Expr::Property { object, name, .. } => {
                self.is_reliable_member(object, Key::Name(name)) && self.has_reliable_sources(expr, steps)
            }
            Expr::Element { object, .. } => {
                self.accessed_key(expr).is_some_and(|key| self.is_reliable_member(object, key))
            }
            Expr::Call(ref call) if self.is_guessed_from_arguments(call) => false,
            Expr::Call(ref call) if call.kind != CallKind::New => {
                self.callees_of_call(call).bodies.into_iter().all(|body| self.returns_reliably(body, steps))
            }
            Expr::Yield { .. } | Expr::NewTarget => false,
            _ => true,
        }
    }

    fn is_reliable_elsewhere(&self, unit: UnitId, expr: ExprId, steps: u8) -> bool {
        steps.checked_sub(1).is_none_or(|steps| is_reliable_in(self.db, unit, expr, steps))
    }

    fn returns_reliably(&self, body: Routine, steps: u8) -> bool {
        let Container::Function(function) = body.container else { return true };
        let values = Effects::inside(self.db, body, |it| it.returned_values(function)).unwrap_or_default();
        values.into_iter().flatten().all(|value| self.is_reliable_elsewhere(body.unit, value, steps))
    }

    fn is_reliable_variable(&self, read: ExprId, pat: PatId, steps: u8) -> bool {
        let (graph, Some(id)) = (self.graph(), self.declarator_of(pat)) else { return false };
        let (declarator, Some(path)) = (&self.unit[id], graph.paths.of(read)) else { return false };
        let is_reliable = |value| self.is_reliable_elsewhere(self.id, value, steps);
        let is_untyped_parameter =
            self.unit.is_javascript && declarator.kind == DeclaratorKind::Parameter && declarator.ty.is_none();
        let has_default =
            |pattern| self.pattern_elements(pattern).iter().any(|it| it.pat == pat && it.default.is_some());
        let at_first = match self.parent(pat) {
            // A default says nothing of what callers pass.
            Some(Node::Pat(pattern)) if is_untyped_parameter && has_default(pattern) => false,
            _ if is_untyped_parameter && declarator.init.is_some() => false,
            _ if declarator.modifiers.intersects(Modifiers::AMBIENT | Modifiers::DEFINITE) => false,
            Some(Node::Pat(pattern)) => self.is_reliable_part(pattern, pat),
            // tsc takes it for granted that a closure runs after the assignment.
            _ if declarator.kind != DeclaratorKind::Parameter && self.is_bare(id) => {
                declarator.kind == DeclaratorKind::Catch
                    || graph.at_expr(read).is_some_and(|at| self.is_declared_at(read, at))
            }
            _ => declarator.init.is_none_or(|init| is_reliable(init) && !self.is_flag(declarator.kind, init)),
        };
        let is_written_reliably = |target| {
            self.usage(target) == crate::checker::Usage::Update
                || self.assigned_expr(Target::Expr(target)).is_some_and(is_reliable)
        };
        let is_shared = matches!(self.unit[pat], Pat::Name { binding, .. } if self.is_written_by_other_units(binding));
        at_first
            && !is_shared
            && self.is_handed_reliably(id, steps)
            && self.reassignments(path).all(is_written_reliably)
    }

    /// A constant that is a literal is a switch for whoever edits the code.
    fn is_flag(&self, kind: DeclaratorKind, init: ExprId) -> bool {
        kind == DeclaratorKind::Const && matches!(self.unit[init], Expr::Literal(_))
    }

    fn is_reliable_part(&self, pattern: PatId, pat: PatId) -> bool {
        let (solver, source) = (self.solver(), self.pattern_source(pattern));
        let Some((at, element)) = self.pattern_elements(pattern).iter().enumerate().find(|it| it.1.pat == pat) else {
            return false;
        };
        let key = if matches!(self.unit[pattern], Pat::Array(_)) {
            Some(Key::from_index(at))
        } else {
            self.key_of(element.key).ok()
        };
        let init = self.declarator_of(pattern).and_then(|id| self.unit[id].init);
        element.is_rest
            || element.default.is_some()
            || key.is_some_and(|key| solver.property(solver.non_nullish(source), key).is_some())
                && init.is_none_or(|it| self.is_as_declared(it, MAX_STEPS))
    }

    fn is_reliable_outer(&self, read: ExprId, steps: u8) -> bool {
        let resolution = match self.unit[read] {
            Expr::Ident(ident) => Some(self.resolve_ident(ident, Meaning::Value)),
            _ => self.namespace_member(read),
        };
        let Some(symbol) = resolution.and_then(|it| it.symbol()) else { return false };
        declarations(self.db, symbol).iter().all(|found| {
            let home = unit(self.db, found.unit);
            let Decl::Variable(pat) = found.decl else { return !home.is_ambient };
            let Some(Node::Declarator(id)) = home.parent(pat.into()) else { return false };
            let init = home[id]
                .init
                .filter(|&init| home[id].kind == DeclaratorKind::Const && !matches!(home[init], Expr::Literal(_)));
            init.is_some_and(|init| self.is_reliable_elsewhere(found.unit, init, steps))
        })
    }

    /// It is declared by name, in an object that is all that its type says.
    fn is_reliable_member(&self, object: ExprId, key: Key) -> bool {
        let solver = self.solver();
        let has_own = |variant: Type| variant.is(Tags::NULLISH) || solver.property(variant, key).is_some();
        solver.every(solver.base_constraint_or_self(self.type_of(object)), has_own)
            && self.is_as_declared(object, MAX_STEPS)
    }

    /// An object that was cast, or came from `any`, may lack members.
    fn is_as_declared(&self, object: ExprId, steps: u8) -> bool {
        let Some(steps) = steps.checked_sub(1) else { return true };
        let source = match self.unit[object] {
            Expr::Cast { .. } => return false,
            Expr::Call(ref call) if self.is_guessed_from_arguments(call) => return false,
            Expr::Logical { op: LogicalOp::Or | LogicalOp::Coalesce, right, .. }
                if self.hides_fallback(object, right) =>
            {
                return false;
            }
            _ if self.type_of(object).is_any_like() => return false,
            Expr::Ident(_) => {
                declaring_pattern(self.unit, object).and_then(|pat| self.unit[self.declarator_of(pat)?].init)
            }
            Expr::Await(inner) | Expr::NonNull { value: inner, .. } | Expr::Logical { right: inner, .. } => Some(inner),
            Expr::Property { object, .. } | Expr::Element { object, .. } => Some(object),
            _ => None,
        };
        source.is_none_or(|source| self.is_as_declared(source, steps))
    }

    /// What a property's declaration gives it, and what the project writes to it.
    fn has_reliable_sources(&self, read: ExprId, steps: u8) -> bool {
        let (db, places) = (self.db, self.definitions(read.into()));
        let Some(name) = self.last_name(read) else { return false };
        let is_declared_reliably = |&(id, anchor): &(UnitId, Anchor)| match (unit(db, id), anchor) {
            // Only some hosts and versions may have it.
            (home, _) if home.is_ambient => name == "length",
            (home, Anchor::Name(Node::Member(member))) if let MemberKind::Property { init, .. } = home[member].kind => {
                let is_field = matches!(home.parent(member.into()), Some(Node::Class(_)));
                !home[member].modifiers.intersects(Modifiers::DEFINITE | Modifiers::AMBIENT)
                    && (init.is_some()
                        || !is_field
                        || self.env.options.strict_property_initialization
                            && !home[member].modifiers.contains(Modifiers::STATIC))
                    && init.is_none_or(|init| self.is_reliable_elsewhere(id, init, steps))
            }
            _ => true,
        };
        let is_written_reliably = |id: UnitId| {
            Effects::of_unit(db, id, |it| {
                it.graph().ids().filter_map(|node| Some((node, it.written_at(node)?))).all(
                    |(node, (place, part, change))| {
                        let is_same = || {
                            it.definitions(place.into()).iter().any(|own| places.contains(own))
                                || it.type_of(place).is_any_like()
                        };
                        part != Part::Value
                            || it.last_name(place) != Some(name)
                            || !is_same()
                            || it.keeps_to_type(place, change, steps) && !it.follows_own_method(node)
                    },
                )
            })
        };
        let writers = || units_writing(db, Written::Member(name), ()).iter().copied();
        places.iter().all(is_declared_reliably)
            && self.getters_of(read).into_iter().all(|getter| self.returns_reliably(getter, steps))
            && (steps == 0 || writers().all(is_written_reliably))
    }

    /// Whether a node is in a constructor that has called a method of its object, which then saw the object unfinished.
    fn follows_own_method(&self, node: FlowId) -> bool {
        let graph = self.graph();
        let is_own = |call: &Call| self.receiver_of(call).is_some_and(|receiver| self.unit[receiver] == Expr::This);
        matches!(graph.container(node), Container::Function(it) if self.unit[it].kind == FunctionKind::Constructor)
            && graph.nodes_of(graph.start(node)).any(|call| call < node && self.call_at(call).is_some_and(is_own))
    }

    fn keeps_to_type(&self, place: ExprId, change: Change, steps: u8) -> bool {
        match change {
            Change::Assigned(value) | Change::Passed(value) => self.is_reliable_elsewhere(self.id, value, steps),
            Change::Cleared(_) => self.declared_type(place).is_some_and(|ty| self.is_nullable(ty)),
            Change::Forced => false,
            Change::Removed | Change::Renewed => true,
        }
    }
}
