//! What a function returns: as its context expects, and as its body shows.

use strait_flow::Reach as Reachability;
use strait_hir::{Body, Expr, ExprId, FunctionId, FunctionKind, Modifiers, Pat, StmtKind};
use strait_solver::{IterationTypes, Kind, Predicate, Protocol, Tags, Type};

use super::context::Purpose;
use crate::checker::Checker;
use crate::checker::narrow::Subject;

impl Checker<'_> {
    /// The result that a function is declared to have, by itself or by a JSDoc `@type`.
    pub(in crate::checker) fn written_result(&self, id: FunctionId) -> Option<Type> {
        self.unit[id]
            .returns
            .map(|ty| self.written(ty))
            .or_else(|| Some(self.solver().return_type(self.declared_as(id)?)))
            .or_else(|| self.type_from_setter(id))
    }

    pub(super) fn expected_result(&self, id: FunctionId) -> Option<Type> {
        let solver = self.solver();
        if let Some(written) = self.written_result(id) {
            return Some(written);
        }
        if self.immediate_call(id).is_some() {
            return self.ancestors(id).nth(1).and_then(|call| {
                if let strait_hir::Node::Expr(call) = call { self.expected_type(call) } else { None }
            });
        }
        let context = self.closure_context(id);
        let settled = context.signature.map(|signature| solver.return_type(signature)).or(context.unresolved)?;
        if !settled.has(strait_solver::Marks::PARAMS)
            || self.holder_expr(id).is_none_or(|holder| self.inference_around(holder).is_some())
        {
            return Some(settled);
        }
        // The call has been resolved since, so its type parameters have their arguments.
        Some(
            self.expected_function(id)
                .and_then(|expected| self.expected_signature(id, expected))
                .map_or(settled, |signature| solver.return_type(signature)),
        )
    }

    pub(super) fn expected_returned_value(&self, id: FunctionId) -> Option<Type> {
        let (solver, modifiers) = (self.solver(), self.unit[id].modifiers);
        let mut expected = self.expected_result(id)?;
        if modifiers.contains(Modifiers::GENERATOR) {
            expected = self.generator_types(id, expected)?.returns;
        }
        if !modifiers.contains(Modifiers::ASYNC) {
            return Some(expected);
        }
        if !modifiers.contains(Modifiers::GENERATOR) && self.written_result(id).is_none() {
            let may_be_promise = |variant: Type| {
                variant.is(Tags::TOP | Tags::VOID | Tags::INSTANTIABLE)
                    || variant.is_unresolved()
                    || solver.promised(variant).is_some()
            };
            expected = Some(solver.filter(expected, may_be_promise)).filter(|ty| !ty.is_never()).unwrap_or(expected);
        }
        let value = solver.awaited_plain(expected);
        Some(solver.union2(value, solver.global(self.env.globals.promise_like, &[value])))
    }

    fn protocol_of(&self, id: FunctionId) -> Protocol {
        if self.unit[id].modifiers.contains(Modifiers::ASYNC) { Protocol::Async } else { Protocol::Sync }
    }

    /// What a generator with the result type `result` yields, returns and takes.
    pub(in crate::checker) fn generator_types(&self, id: FunctionId, result: Type) -> Option<IterationTypes> {
        let (solver, protocol) = (self.solver(), self.protocol_of(id));
        let of = |ty| solver.iteration_types(ty, protocol).or_else(|| solver.iterator_types(ty, protocol));
        Some(solver.filter(result, |variant| !variant.is(Tags::PRIMITIVE) && of(variant).is_some()))
            .filter(|generators| !generators.is_never())
            .and_then(of)
    }

    pub(super) fn yield_expr(&self, expr: ExprId, value: Option<ExprId>, delegates: bool) -> Type {
        let Some(function) = self.function_around(expr.into()) else { return Type::ANY };
        match value.filter(|_| delegates) {
            Some(source) => self
                .solver()
                .iteration_types(self.type_of(source), self.protocol_of(function))
                .map_or(Type::INVALID, |types| types.returns),
            None => self
                .expected_result(function)
                .and_then(|result| self.generator_types(function, result))
                .map_or(Type::ANY, |types| types.takes),
        }
    }

    pub(in crate::checker) fn runs_off_end(&self, id: FunctionId) -> bool {
        matches!(self.unit[id].body, Body::Block(_))
            && self.graph().function(id).is_some_and(|flow| self.reach(flow.end) == Reachability::Reachable)
    }

    pub(in crate::checker) fn returned_values(&self, id: FunctionId) -> Vec<Option<ExprId>> {
        let value =
            |&stmt: &strait_hir::StmtId| if let StmtKind::Return(value) = self.unit[stmt].kind { value } else { None };
        match self.unit[id].body {
            Body::Expr(value) => vec![Some(value)],
            _ => self.unit[id].return_stmts.iter().map(value).collect(),
        }
    }

    pub(in crate::checker) fn inferred_result(&self, id: FunctionId) -> Type {
        let (solver, function) = (self.solver(), &self.unit[id]);
        let is_async = function.modifiers.contains(Modifiers::ASYNC);
        let expected = || Some(self.instantiate_at(id, self.expected_result(id)?));
        let values = self.returned_values(id);
        let has_bare_exit = self.runs_off_end(id) || values.contains(&None);
        let value_type = |value: ExprId| {
            let ty = self.type_of(value);
            if is_async { solver.unwrap_awaited(solver.awaited(ty)) } else { ty }
        };
        let mut types: Vec<Type> = values
            .iter()
            .flatten()
            .filter(|&&value| !self.is_own_call(id, value))
            .map(|&value| value_type(value))
            .collect();
        let can_be_never = matches!(function.kind, FunctionKind::Arrow | FunctionKind::Expression)
            || !values.is_empty()
            || function.kind == FunctionKind::Method && self.takes_context(id) && !self.is_class_method(id);
        if types.is_empty() {
            let wants_undefined = || {
                expected().is_some_and(|expected| {
                    solver
                        .has_variant(if is_async { solver.awaited_plain(expected) } else { expected }, Type::UNDEFINED)
                })
            };
            types.push(if !has_bare_exit && can_be_never {
                Type::NEVER
            } else if wants_undefined() {
                Type::UNDEFINED
            } else {
                Type::VOID
            });
        } else if has_bare_exit && self.is_strict() {
            types.push(Type::UNDEFINED);
        }
        let widen = |ty: Type, part: &dyn Fn(Type) -> Option<Type>| {
            solver.widen(if ty.is(Tags::LITERAL | Tags::UNIQUE_SYMBOL) {
                solver.widen_for_context(ty, expected().and_then(part))
            } else {
                ty
            })
        };
        let returned = solver.union_of_supertypes(&types);
        if function.modifiers.contains(Modifiers::GENERATOR) {
            let part = |pick: fn(IterationTypes) -> Type| move |expected| self.generator_types(id, expected).map(pick);
            let (yields, takes) = self.yielded_types(id);
            let takes = takes.or_else(|| expected().and_then(part(|types| types.takes))).unwrap_or(Type::UNKNOWN);
            let generator = if is_async { self.env.globals.async_generator } else { self.env.globals.generator };
            return solver.global(
                generator,
                &[widen(yields, &part(|types| types.yields)), widen(returned, &part(|types| types.returns)), takes],
            );
        }
        if is_async {
            solver.promise(widen(returned, &|expected| Some(solver.awaited_plain(expected))))
        } else {
            widen(returned, &Some)
        }
    }

    fn instantiate_at(&self, id: FunctionId, expected: Type) -> Type {
        self.holder_expr(id).map_or(expected, |holder| self.instantiate_expected(expected, holder, Purpose::Value))
    }

    /// What a generator yields, and what its `yield`s are expected to give, if anything.
    fn yielded_types(&self, id: FunctionId) -> (Type, Option<Type>) {
        let (solver, protocol) = (self.solver(), self.protocol_of(id));
        let (mut yields, mut takes) = (Vec::new(), Vec::new());
        for &expr in &self.unit[id].yields {
            let Expr::Yield { value, delegates } = self.unit[expr] else { continue };
            let ty = value.map_or(Type::UNDEFINED, |value| self.type_of(value));
            if delegates {
                let types = solver.iteration_types(ty, protocol);
                yields.push(types.map_or(Type::INVALID, |types| types.yields));
                takes.extend(types.map(|types| types.takes));
            } else {
                yields.push(if protocol == Protocol::Async { solver.awaited(ty) } else { ty });
                let is_annotated = matches!(self.parent(expr), Some(strait_hir::Node::Declarator(_)));
                takes.extend(is_annotated.then(|| self.expected_without_patterns(expr)).flatten());
            }
        }
        (solver.union_of_supertypes(&yields), (!takes.is_empty()).then(|| solver.intersection(&takes)))
    }

    /// `return self(...)` adds nothing to what `self` returns.
    fn is_own_call(&self, id: FunctionId, value: ExprId) -> bool {
        let value = if let Expr::Await(inner) = self.unit[value] { inner } else { value };
        let Expr::Call(call) = &self.unit[value] else { return false };
        let Expr::Ident(callee) = self.unit[call.callee] else { return false };
        let own_name = match self.ancestors(id).nth(1) {
            Some(strait_hir::Node::Declarator(holder))
                if let Pat::Name { name, .. } = self.unit[self.unit[holder].pat] =>
            {
                Some(name)
            }
            _ => self.unit[id].name.or_else(|| self.parent(id).is_none().then(|| self.id.name(self.db))),
        };
        let is_own_result = |signature: &strait_solver::Signature| match self
            .solver()
            .kind(self.solver().signature_data(*signature).returns)
        {
            Kind::Lazy(strait_solver::Lazy::Declared(decl, _)) => *decl == self.decl(crate::entity::Local::Result(id)),
            _ => false,
        };
        Some(callee.name) == own_name
            && self
                .solver()
                .signatures(self.type_of(call.callee), strait_solver::CallKind::Call)
                .iter()
                .any(is_own_result)
    }

    /// Whether a function has the form that a type predicate can be inferred from.
    pub(in crate::checker) fn may_infer_predicate(&self, id: FunctionId) -> bool {
        let function = &self.unit[id];
        let is_plain = !function.modifiers.intersects(Modifiers::ASYNC | Modifiers::GENERATOR)
            && !matches!(function.kind, FunctionKind::Getter | FunctionKind::Setter | FunctionKind::Constructor);
        is_plain && !function.params.is_empty()
    }

    /// A function is a guard for a parameter if its result is true for exactly one part of that parameter's type.
    pub(in crate::checker) fn inferred_predicate(&self, id: FunctionId) -> Option<Type> {
        let (solver, graph) = (self.solver(), self.graph());
        let [Some(test)] = self.returned_values(id)[..] else { return None };
        let at = self.unit[id]
            .return_stmts
            .first()
            .and_then(|&stmt| graph.at_stmt(stmt))
            .or_else(|| Some(graph.function(id)?.entry))?;
        let is_a_test = !matches!(
            self.unit[test],
            Expr::Literal(_)
                | Expr::Object(_)
                | Expr::Array(_)
                | Expr::Function(_)
                | Expr::Template { .. }
                | Expr::Jsx(_)
        );
        if !is_a_test || self.runs_off_end(id) || solver.regular(self.type_of(test)) != Type::BOOLEAN {
            return None;
        }
        self.unit[id].params.iter().zip(0..).find_map(|(&param, index)| {
            let Pat::Name { binding, .. } = self.unit[self.unit[param].pat] else { return None };
            let path =
                graph.paths.find(strait_flow::Path::Local(binding)).filter(|&path| graph.writes(path).is_empty())?;
            let declared = Some(self.pat_type(self.unit[param].pat)).filter(|&ty| {
                ty != Type::BOOLEAN && !ty.is_unresolved() && !self.unit[param].modifiers.contains(Modifiers::REST)
            })?;
            let after = |initial, sense| {
                let subject = Subject { initial, ..Subject::assigned(path, declared) };
                self.narrow_by_test(&subject, self.model_at(&subject, at).ty, test, sense)
            };
            let passing = Some(after(declared, true)).filter(|&passing| !solver.same_variants(passing, declared))?;
            solver.reduced(after(passing, false)).is_never().then(|| {
                solver.intern(Kind::Predicate(Predicate { asserts: false, subject: Some(index), ty: Some(passing) }))
            })
        })
    }
}
