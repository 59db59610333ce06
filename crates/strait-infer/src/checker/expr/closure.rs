//! Function expressions, and the types that their parameters get from where they stand.
//!
//! A closure's context is settled once, by the first candidate signature that its call tries with it. Anything inside
//! the closure settles that context before it begins, so that the answer does not depend on what was asked first.

use std::sync::Arc;

use strait_hir::{Body, DeclaratorId, Expr, ExprId, FunctionId, FunctionKind, FunctionRef, Modifiers, Node, UnitKind};
use strait_solver::{Aspect, CallKind, Inference, Kind, List, Mapper, Marks, Priority, Signature, Tags, Type};

use super::Mode;
use super::context::Purpose;
use crate::checker::{Checker, Slot};
use crate::entity::{Entity, Local};

/// How many searches for one closure's context may be nested. One starts its call, which then asks again.
const MAX_CONTEXT_SEARCHES: usize = 4;

#[derive(Debug)]
pub(crate) struct ClosureContext {
    /// As the call or annotation has it, perhaps in terms of parameters that are still being inferred.
    pub signature: Option<Signature>,
    /// By position. `None` for a parameter with an annotation.
    params: Vec<Option<Type>>,
    /// The union of tuples that the parameters are all taken from.
    pub tuples: Option<Type>,
    pub this: Option<Type>,
    /// Those of a generic signature that the function is given as.
    type_params: List,
    /// What the function was expected to be, if that is unresolved.
    pub unresolved: Option<Type>,
}

impl ClosureContext {
    fn none() -> ClosureContext {
        ClosureContext {
            signature: None,
            params: Vec::new(),
            tuples: None,
            this: None,
            type_params: List::EMPTY,
            unresolved: None,
        }
    }

    pub(crate) fn param(&self, at: usize) -> Option<Type> {
        self.params.get(at).copied().flatten().or(self.unresolved)
    }
}

impl Checker<'_> {
    pub(super) fn function_expr(&self, function: FunctionRef, mode: Mode) -> Type {
        let solver = self.solver();
        let FunctionRef::Inline(id) = function else {
            let class_params = match self.unit.root {
                strait_hir::Root::Class(class) => {
                    solver.items(List(self.ask(Entity::Instance(self.class_owner(class)), Aspect::TypeParams)))
                }
                _ => &[],
            };
            return solver.intern(Kind::Anonymous {
                decl: self.function_entity(function).decl(self.db),
                mapper: self.identity(class_params),
            });
        };
        if mode.contains(Mode::SKIP_CALLBACKS) && self.function_needs_context(id) {
            return self.outline_of(id, mode);
        }
        if !mode.is_empty() {
            self.closure_context(id);
            self.infer_result_in_place(id, mode);
        } else if self.has_untyped_params(id)
            && self.holder_expr(id).is_some_and(|holder| self.inference_around(holder).is_some())
        {
            // A callback returns it, and what that callback is expected to return is known only now.
            self.closure_context(id);
            self.infer_result_in_place(id, Mode::INFERRING);
        }
        let mapper = self.captures_around(id.into());
        solver.intern(Kind::Anonymous { decl: self.decl(Local::Function(id)), mapper })
    }

    /// What can be said of a callback before its turn: `() => (x) => x` is known to return a function.
    fn outline_of(&self, id: FunctionId, mode: Mode) -> Type {
        let solver = self.solver();
        match self.unit[id].body {
            Body::Expr(value)
                if !self.has_untyped_params(id)
                    && !self.unit[id].modifiers.contains(Modifiers::ASYNC)
                    && matches!(self.unit[value], Expr::Object(_) | Expr::Array(_)) =>
            {
                self.closure_context(id);
                solver.plain_function(Box::new([]), self.infer(value, mode))
            }
            _ => Type::ANY_FUNCTION,
        }
    }

    /// A callback's result is worked out while its call is being inferred, since that is what it is expected to fit.
    fn infer_result_in_place(&self, id: FunctionId, mode: Mode) {
        let solver = self.solver();
        let feeds_inference = self
            .closure_context(id)
            .signature
            .is_some_and(|signature| solver.return_type(signature).has(Marks::PARAMS));
        if mode.contains(Mode::INFERRING) && feeds_inference && self.unit[id].returns.is_none() {
            self.ask(Entity::In(self.id, Local::Result(id)), Aspect::Type);
        }
    }

    pub(super) fn takes_context(&self, id: FunctionId) -> bool {
        let function = &self.unit[id];
        let in_literal = || match self.parent(id) {
            Some(member) => matches!(self.parent(member), Some(Node::Expr(_))),
            None => self.id.kind(self.db) == UnitKind::Function,
        };
        function.declared_as.is_some()
            || matches!(function.kind, FunctionKind::Arrow | FunctionKind::Expression)
            || function.kind == FunctionKind::Method && function.body != Body::None && in_literal()
    }

    pub(in crate::checker) fn settle_context_of(&self, local: Local) {
        match local {
            // The call around a function type may need that very type.
            Local::Function(id) if self.unit[id].body == Body::None => {}
            Local::Function(id) | Local::Result(id) | Local::Predicate(id) => drop(self.closure_context(id)),
            Local::Pat(pat) => self.settle_context_around(pat.into()),
            Local::Member(member) => self.settle_context_around(member.into()),
            _ => {}
        }
    }

    pub(in crate::checker) fn settle_context_around(&self, node: Node) {
        let flow = match node {
            _ if self.unit.functions.is_empty() => return,
            Node::Expr(expr) => self.graph().at_expr(expr),
            _ => None,
        };
        let function = match flow.map(|at| self.graph().container(at)) {
            Some(strait_flow::Container::Function(function)) => Some(function),
            Some(strait_flow::Container::TopLevel) => None,
            _ => self.function_around(node),
        };
        // The root's context is a query's answer, which cannot lead back here.
        if let Some(function) = function.filter(|&function| self.parent(function).is_some()) {
            self.closure_context(function);
        }
    }

    pub(in crate::checker) fn closure_context(&self, id: FunctionId) -> Arc<ClosureContext> {
        let known = || self.closures.borrow().get(&id).cloned();
        if let Some(context) = known() {
            return context;
        }
        strait_solver::with_stack(|| self.settle_context_around(id.into()));
        // What is expected of a closure may have been inferred from that very closure.
        if self.seeking_context.borrow().iter().filter(|&&open| open == id).count() >= MAX_CONTEXT_SEARCHES {
            return Arc::new(ClosureContext::none());
        }
        self.seeking_context.borrow_mut().push(id);
        let expected = self.takes_context(id).then(|| self.expected_function(id)).flatten();
        self.seeking_context.borrow_mut().pop();
        // Finding the expected type may have resolved the call, and so settled this already.
        known().unwrap_or_else(|| {
            let context = expected.map_or_else(
                || Some(ClosureContext::none()),
                |expected| self.exclusively(Slot::Expected(id), || self.context_from(id, expected)),
            );
            let Some(context) = context.map(Arc::new) else { return Arc::new(ClosureContext::none()) };
            self.log(Slot::Closure(id));
            self.closures.borrow_mut().entry(id).or_insert(context).clone()
        })
    }

    pub(super) fn expected_function(&self, id: FunctionId) -> Option<Type> {
        match (self.unit[id].declared_as, self.parent(id)) {
            (Some(ty), _) => Some(self.written(ty)),
            (None, Some(holder)) => self.expected_of_holder(holder),
            (None, None) if self.is_class_method(id) => None,
            (None, None) => self.ask(Entity::In(self.id, Local::Context), Aspect::Type).present(),
        }
    }

    /// Not one of an object literal in a field's initialiser.
    pub(super) fn is_class_method(&self, id: FunctionId) -> bool {
        self.unit[id].kind == FunctionKind::Method && self.parent(id).is_none() && is_held_by_class(self.db, self.id)
    }

    /// The one signature that an expected type asks a function to have.
    pub(super) fn expected_signature(&self, id: FunctionId, expected: Type) -> Option<Signature> {
        let is_required = |param: &&DeclaratorId| {
            self.unit[**param].init.is_none()
                && !self.unit[**param].modifiers.intersects(Modifiers::OPTIONAL | Modifiers::REST)
        };
        self.signature_offering(self.unit[id].params.iter().take_while(is_required).count(), expected)
    }

    /// The same for a function that needs so many arguments.
    pub(super) fn signature_offering(&self, needed: usize, expected: Type) -> Option<Signature> {
        let solver = self.solver();
        let of_variant = |&variant: &Type| {
            let offers_enough = |signature: &Signature| {
                solver.parameters(*signature).has_rest(&solver)
                    || solver.parameters(*signature).count(&solver) >= needed
            };
            let mut fitting = solver.signatures(variant, CallKind::Call).into_iter().filter(offers_enough);
            let first = fitting.next()?;
            fitting.try_fold(first, |all, next| {
                self.env.options.no_implicit_any.then(|| solver.either_signature(all, next))?
            })
        };
        let all: Vec<Signature> = solver.variants(&expected).iter().filter_map(of_variant).collect();
        let first = *all.first()?;
        all.iter().all(|&other| solver.same_parameters(first, other)).then(|| solver.with_any_result(first, &all))
    }

    fn context_from(&self, id: FunctionId, expected: Type) -> ClosureContext {
        let (solver, function) = (self.solver(), &self.unit[id]);
        let Some(signature) = self.expected_signature(id, expected) else {
            return ClosureContext {
                unresolved: expected.is_unresolved().then_some(expected),
                ..ClosureContext::none()
            };
        };
        let call = self.holder_expr(id).and_then(|holder| self.inference_around(holder));
        let inference = call.as_ref().map(|call| &call.inference);
        if let Some(inference) = inference {
            self.infer_from_annotations(id, signature, inference);
        }
        if !self.has_untyped_params(id) {
            return ClosureContext { signature: Some(signature), ..ClosureContext::none() };
        }
        let settle = |ty| call.as_ref().map_or(ty, |call| call.fix(&solver, ty));
        // The closure takes over the type parameters, so their constraints have to be settled with the rest.
        let signature = match inference.and_then(Inference::signature).filter(|_| signature.is_generic()) {
            Some(outer) => {
                let bounds = solver.type_params(signature).iter().filter_map(|&param| solver.constraint(param));
                let mut mentioned: Vec<Type> = bounds.flat_map(|bound| solver.params_in(bound)).collect();
                mentioned.retain(|param| solver.type_params(outer).contains(param));
                let settled = mentioned.into_iter().map(|param| (param, settle(param)));
                solver.instantiate_signature(signature, solver.mapper_of(settled))
            }
            None => signature,
        };
        // A rest parameter that is still being inferred is spread first, so that each position is settled on its own.
        let spread = match (inference, solver.parameters(signature).rest_type(&solver)) {
            (Some(inference), Some(rest)) if rest.is(Tags::PARAM) => {
                solver.map_parameters(signature, &|ty| inference.instantiate(&solver, ty))
            }
            (_, Some(rest)) if solver.array_element(rest).is_none() => solver.map_parameters(signature, &settle),
            _ => signature,
        };
        let settle = |ty| if spread == signature { settle(ty) } else { ty };
        let given = solver.parameters(spread);
        let param = |(at, &param): (usize, &DeclaratorId)| match &self.unit[param] {
            declarator if declarator.ty.is_some() => None,
            declarator if declarator.modifiers.contains(Modifiers::REST) => Some(settle(given.tuple_from(&solver, at))),
            _ => given.at(&solver, at).map(settle),
        };
        ClosureContext {
            signature: Some(signature),
            params: function.params.iter().enumerate().map(param).collect(),
            tuples: given
                .rest_type(&solver)
                .filter(|_| given.fixed_count(&solver) == 0)
                .map(|rest| solver.apparent(rest))
                .filter(|&rest| rest.is(Tags::UNION) && solver.every(rest, |variant| solver.is_tuple(variant))),
            this: solver
                .this_type(spread)
                .filter(|_| function.kind != FunctionKind::Arrow && function.uses_this)
                .map(settle),
            type_params: signature.type_params,
            unresolved: None,
        }
    }

    /// The expression that a closure is, or is a method of.
    pub(super) fn holder_expr(&self, id: FunctionId) -> Option<ExprId> {
        self.ancestors(id).take(2).find_map(|node| if let Node::Expr(expr) = node { Some(expr) } else { None })
    }

    fn infer_from_annotations(&self, id: FunctionId, signature: Signature, inference: &Inference) {
        let (solver, function) = (self.solver(), &self.unit[id]);
        let wanted = solver.parameters(signature);
        if !function.type_params.is_empty()
            || !self.has_untyped_params(id) && wanted.count(&solver) <= function.params.len()
        {
            return;
        }
        for (at, declarator) in function.params.iter().map(|&param| &self.unit[param]).enumerate() {
            if let Some((ty, target)) =
                declarator.ty.filter(|_| !declarator.modifiers.contains(Modifiers::REST)).zip(wanted.at(&solver, at))
            {
                inference.collect(
                    &solver,
                    solver.optional_if(self.written(ty), declarator.modifiers.contains(Modifiers::OPTIONAL)),
                    target,
                    Priority::empty(),
                );
            }
        }
        if let Some(returns) = function.returns {
            inference.collect(&solver, self.written(returns), solver.return_type(signature), Priority::empty());
        }
    }

    pub(in crate::checker) fn contextual_param(&self, id: FunctionId, param: DeclaratorId) -> Option<Type> {
        let (solver, declarator) = (self.solver(), &self.unit[param]);
        let at = self.unit[id].params.iter().position(|&own| own == param)?;
        if let Some(call) = self.immediate_call(id) {
            let given = |&arg: &ExprId| {
                solver.widen(solver.widen_literal(
                    self.expecting(super::Expectation { argument: arg, ty: Type::ANY, call: None }, || {
                        self.type_of(arg)
                    }),
                ))
            };
            if declarator.modifiers.contains(Modifiers::REST) {
                return Some(solver.tuple_of(&call.args.iter().skip(at).map(given).collect::<Vec<_>>()));
            }
            return call.args.get(at).map(given).or(declarator.init.is_none().then(|| solver.widen(Type::UNDEFINED)));
        }
        if self.unit[id].kind == FunctionKind::Setter {
            return self.type_from_getter(id);
        }
        let expected = self.closure_context(id).param(at)?;
        // A default that the expected type is too narrow for widens it.
        let default =
            declarator.init.map(|init| self.type_of(init)).filter(|&default| !solver.is_assignable(default, expected));
        Some(
            default
                .map(|default| solver.widen(solver.widen_literal(default)))
                .filter(|&wider| solver.is_assignable(expected, wider))
                .unwrap_or(expected),
        )
    }

    /// The member that a function is, which may be in the unit around it.
    pub(in crate::checker) fn member_of(
        &self,
        function: FunctionId,
    ) -> Option<(strait_hir::UnitId, strait_hir::MemberId)> {
        let (unit, holder) = match self.parent(function) {
            Some(holder) => (self.id, holder),
            None => self
                .id
                .parent(self.db)
                .and_then(|parent| Some((parent, strait_hir::unit(self.db, parent).holder_of(self.id)?)))?,
        };
        if let Node::Member(member) = holder { Some((unit, member)) } else { None }
    }

    fn type_from_getter(&self, setter: FunctionId) -> Option<Type> {
        let (unit, member) = self.member_of(setter)?;
        Some(self.ask(Entity::In(unit, Local::Written(member)), Aspect::Type))
    }

    /// A getter with no annotation has that of its setter.
    pub(super) fn type_from_setter(&self, getter: FunctionId) -> Option<Type> {
        let (unit, member) = (self.unit[getter].kind == FunctionKind::Getter).then(|| self.member_of(getter))??;
        self.in_unit(unit, |checker| checker.namesakes(member).find_map(|other| checker.setter_annotation(other)))
    }

    pub(in crate::checker) fn adopted_type_params(&self, id: FunctionId) -> List {
        if self.takes_context(id) && self.has_untyped_params(id) {
            self.closure_context(id).type_params
        } else {
            List::EMPTY
        }
    }

    pub(in crate::checker) fn has_contextual_signature(&self, id: FunctionId) -> bool {
        self.takes_context(id) && self.closure_context(id).signature.is_some()
    }

    /// A generic function that is passed where an ordinary one is expected is instantiated to fit.
    pub(super) fn fit_generic_function(&self, expr: ExprId, ty: Type, mode: Mode) -> Type {
        let solver = self.solver();
        let found = [CallKind::Call, CallKind::Construct].into_iter().find_map(|kind| {
            let members = (ty.is(Tags::OBJECT) && solver.has_signatures(ty))
                .then(|| solver.members(ty))
                .filter(|members| members.calls.len() + members.constructs.len() == 1)?;
            members
                .signatures(kind)
                .first()
                .filter(|signature| signature.is_generic())
                .map(|&signature| (kind, signature))
        });
        let Some((kind, signature)) = found else { return ty };
        let expected =
            self.expected_type(expr).map(|expected| self.instantiate_expected(expected, expr, Purpose::Value));
        let wanted = expected
            .map(|expected| if expected.is(Tags::INTERSECTION) { self.apparent_context(expected) } else { expected })
            .and_then(|expected| solver.single_signature(solver.non_nullish(expected), kind))
            .filter(|wanted| !wanted.is_generic());
        let (Some(wanted), call) = (wanted, self.inference_around(expr)) else { return ty };
        if mode.contains(Mode::SKIP_GENERIC) {
            call.inspect(|call| call.skipped_generic.set(true));
            return Type::ANY_FUNCTION;
        }
        let Some(call) = call else { return ty };
        call.collect_earlier(&solver);
        let outer = call.inference.signature();
        let result = outer
            .map(|outer| solver.return_type(outer))
            .and_then(|result| {
                [CallKind::Call, CallKind::Construct].into_iter().find_map(|kind| solver.single_signature(result, kind))
            })
            .filter(|result| !result.is_generic());
        if let Some(outer) = outer.filter(|&outer| {
            result.is_some() && !solver.type_params(outer).iter().all(|&param| call.inference.has_candidates_for(param))
        }) {
            // `compose(identity, wrap)` is as generic as `identity` is. Each use gets parameters of its own.
            let distinct = solver.mapper_of([(Type::OTHER_MARKER, solver.number(call.lifted.borrow().len() as f64))]);
            let copy = solver.instantiate_signature(
                signature,
                if call.lifted.borrow().is_empty() { Mapper::EMPTY } else { distinct },
            );
            let opened = solver.apply_type_args(copy, solver.type_params(copy));
            let trial = Inference::for_signature(&solver, outer, Type::UNKNOWN);
            solver.zip_parameters(opened, wanted, &mut |own, other| trial.collect_contravariant(&solver, own, other));
            if trial.has_candidates() {
                solver.zip_results(opened, wanted, &mut |own, other| {
                    trial.collect(&solver, own, other, Priority::empty())
                });
                if call.inference.adopt(&trial) {
                    call.lifted.borrow_mut().extend(solver.type_params(copy));
                    return solver.function_type(opened, kind);
                }
            }
        }
        solver.function_type(solver.instantiate_to_fit(signature, wanted, Some(&call.inference)), kind)
    }
}

/// A query of its own, so that a method does not depend on the rest of its class.
#[salsa::tracked(returns(copy))]
fn is_held_by_class(db: &dyn strait_db::Db, method: strait_hir::UnitId) -> bool {
    method.parent(db).filter(|parent| parent.kind(db) == UnitKind::Class).is_some_and(|class| {
        let unit = strait_hir::unit(db, class);
        matches!(unit.holder_of(method).and_then(|member| unit.parent(member)), Some(Node::Class(_)))
    })
}
