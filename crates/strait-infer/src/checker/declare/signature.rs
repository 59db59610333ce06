//! The signatures of functions.

use strait_hir::{Body, DeclaratorId, FunctionId, FunctionKind, FunctionRef, Modifiers, Node, Pat, TypeRef, TypeRefId};
use strait_solver::{
    Arity, Aspect, CallKind, Kind, List, Parameter, Predicate, Shape, Signature, SignatureData, SignatureStyle, Type,
};

use crate::checker::Checker;
use crate::entity::{Entity, Local};

/// The signatures that callers see of several declarations: an implementation is hidden by its overloads.
#[derive(Default)]
pub(crate) struct Overloads {
    declared: Vec<Signature>,
    implemented: Vec<Signature>,
    pub layer: u16,
}

impl Overloads {
    pub(crate) fn add(&mut self, checker: &Checker, function: FunctionRef) {
        let solver = checker.solver();
        let Some(shape) = solver.as_shape(checker.ask(checker.function_entity(function), Aspect::Members)) else {
            return self.declared.push(solver.declared_signature(crate::checker::CIRCULAR));
        };
        let has_body = match function {
            FunctionRef::Inline(id) => checker.unit[id].body != Body::None,
            FunctionRef::Unit(unit) => has_body(checker.db, unit),
        };
        if has_body { &mut self.implemented } else { &mut self.declared }.extend(
            shape.calls.iter().chain(&shape.constructs).map(|&signature| Signature { layer: self.layer, ..signature }),
        );
    }

    pub(crate) fn finish(self) -> Vec<Signature> {
        if self.declared.is_empty() { self.implemented } else { self.declared }
    }
}

#[salsa::tracked(returns(copy))]
fn has_body(db: &dyn strait_db::Db, id: strait_hir::UnitId) -> bool {
    let unit = strait_hir::unit(db, id);
    matches!(unit.root, strait_hir::Root::Function(function) if unit[function].body != Body::None)
}

impl Checker<'_> {
    pub(in crate::checker) fn function_entity(&self, function: FunctionRef) -> Entity {
        match function {
            FunctionRef::Inline(id) => Entity::In(self.id, Local::Function(id)),
            FunctionRef::Unit(unit) => Entity::root_function(unit),
        }
    }

    pub(in crate::checker) fn signature_of(&self, function: FunctionRef) -> Signature {
        self.solver().declared_signature(self.ask(self.function_entity(function), Aspect::Type))
    }

    pub(super) fn function_members(&self, id: FunctionId) -> Type {
        let (solver, function) = (self.solver(), &self.unit[id]);
        // A function expression only takes its context from a `@type`.
        let is_expression = matches!(function.kind, FunctionKind::Arrow | FunctionKind::Expression);
        let signatures = match (&*function.overloads, self.declared_as(id).filter(|_| !is_expression)) {
            ([], Some(declared)) => vec![declared],
            ([], None) => {
                vec![solver.declared_signature(self.answering(Entity::In(self.id, Local::Function(id)), Aspect::Type))]
            }
            (overloads, _) => {
                overloads.iter().map(|&overload| self.signature_of(FunctionRef::Inline(overload))).collect()
            }
        };
        solver.shape(match function.kind {
            FunctionKind::ConstructSignature => Shape { constructs: signatures, ..Shape::default() },
            _ => Shape { calls: signatures, ..Shape::default() },
        })
    }

    /// The signature that a JSDoc `@type` gives a whole function.
    pub(in crate::checker) fn declared_as(&self, id: FunctionId) -> Option<Signature> {
        self.solver().single_signature(self.written(self.unit[id].declared_as?), CallKind::Call)
    }

    pub(super) fn build_signature(&self, id: FunctionId) -> Type {
        let (solver, function) = (self.solver(), &self.unit[id]);
        let own_params = match self.adopted_type_params(id) {
            List::EMPTY => self.type_params(&function.type_params),
            adopted => solver.items(adopted).to_vec(),
        };
        let captures =
            std::cell::LazyCell::new(|| self.identity(&[self.outer_params(id.into()), own_params.clone()].concat()));
        let lazy = |local| solver.lazy(self.decl(local), *captures);
        let required = self.required_count(id);
        let parameter = |(at, &param): (usize, &DeclaratorId)| {
            let declarator = &self.unit[param];
            let arity = if declarator.modifiers.contains(Modifiers::REST) {
                Arity::Rest
            } else if at < required {
                Arity::Required
            } else {
                Arity::Optional
            };
            let ty = match declarator.ty {
                Some(ty) => solver.optional_if(
                    self.written(ty),
                    (declarator.init.is_some() || declarator.modifiers.contains(Modifiers::OPTIONAL)) && at < required,
                ),
                None if declarator.init.is_some() && at < required => solver.optional(self.pat_type(declarator.pat)),
                None => lazy(Local::Pat(declarator.pat)),
            };
            Parameter {
                name: if let Pat::Name { name, .. } = self.unit[declarator.pat] {
                    name
                } else {
                    format!("arg{at}").as_str().into()
                },
                ty,
                arity,
            }
        };
        let mut params: Vec<Parameter> = function.params.iter().enumerate().map(parameter).collect();
        if self.unit.is_javascript
            && function.uses_arguments
            && params.last().is_none_or(|last| last.arity != Arity::Rest)
        {
            params.push(Parameter { name: "args".into(), ty: solver.array(Type::ANY), arity: Arity::Rest });
        }
        let declared = self.declared_as(id);
        let is_inferred = function.returns.is_none() && declared.is_none() && function.body != Body::None;
        let returns = match function.returns {
            _ if function.kind == FunctionKind::Constructor => Type::VOID,
            Some(ty) => self.written(ty),
            None if is_inferred => lazy(Local::Result(id)),
            None => declared.map_or(Type::ANY, |declared| solver.return_type(declared)),
        };
        let predicate = if is_inferred {
            self.may_infer_predicate(id).then(|| lazy(Local::Predicate(id)))
        } else {
            let of_tag = || Some(solver.intern(Kind::Predicate(solver.predicate(declared?)?)));
            function.returns.map_or_else(of_tag, |ty| self.written_predicate(id, ty))
        };
        let style = match function.kind {
            FunctionKind::Method | FunctionKind::Constructor => SignatureStyle::Method,
            FunctionKind::ConstructSignature if function.modifiers.contains(Modifiers::ABSTRACT) => {
                SignatureStyle::AbstractConstructor
            }
            _ => SignatureStyle::Function,
        };
        let is_literal =
            |param: &DeclaratorId| self.unit[*param].ty.is_some_and(|ty| matches!(self.unit[ty], TypeRef::Literal(_)));
        let this = function.this.map(|ty| self.written(ty));
        let data = SignatureData {
            type_params: solver.list(&own_params),
            this,
            params: params.into(),
            returns,
            predicate,
            style,
            has_literal_param: function.params.iter().any(is_literal),
        };
        solver.signature(data).base
    }

    /// How many arguments a caller has to give.
    fn required_count(&self, id: FunctionId) -> usize {
        let function = &self.unit[id];
        let is_untyped = function.params.iter().all(|&param| self.unit[param].ty.is_none());
        if self.unit.is_javascript && is_untyped && !self.has_contextual_signature(id) {
            return 0;
        }
        let is_required = |&param: &DeclaratorId| {
            self.unit[param].init.is_none()
                && !self.unit[param].modifiers.intersects(Modifiers::OPTIONAL | Modifiers::REST)
        };
        let count = function.params.iter().rposition(is_required).map_or(0, |last| last + 1);
        match self.immediate_call(id) {
            Some(call) if is_untyped => count.min(call.args.len()),
            _ => count,
        }
    }

    /// The call that a function expression is the callee of.
    pub(in crate::checker) fn immediate_call(&self, id: FunctionId) -> Option<&strait_hir::Call> {
        let Node::Expr(expr) = self.parent(id)? else { return None };
        let Node::Expr(parent) = self.parent(expr)? else { return None };
        let strait_hir::Expr::Call(call) = &self.unit[parent] else { return None };
        (call.callee == expr && call.kind == strait_hir::CallKind::Plain).then_some(call)
    }

    fn written_predicate(&self, function: FunctionId, returns: TypeRefId) -> Option<Type> {
        let TypeRef::Predicate { asserts, subject, ty } = self.unit[returns] else { return None };
        let position = |name| {
            self.unit[function].params.iter().position(
                |&param| matches!(self.unit[self.unit[param].pat], Pat::Name { name: own, .. } if own == name),
            )
        };
        let subject = match subject {
            Some(name) => Some(position(name)? as u32),
            None => None,
        };
        Some(self.solver().intern(Kind::Predicate(Predicate { asserts, subject, ty: ty.map(|ty| self.written(ty)) })))
    }

    /// Whether a signature can be given `count` type arguments. With `or_none`, giving none means to infer them.
    pub(in crate::checker) fn takes_type_args(&self, signature: Signature, count: usize, or_none: bool) -> bool {
        let params = self.solver().type_params(signature);
        count == params.len()
            || count == 0 && or_none
            || params.get(count).is_some_and(|&next| self.solver().has_default(next))
    }

    pub(in crate::checker) fn with_explicit_args(&self, signature: Signature, given: &[Type]) -> Signature {
        let solver = self.solver();
        if !signature.is_generic() {
            return signature;
        }
        solver.apply_type_args(signature, &solver.fill_type_args(solver.type_params(signature), given, Type::ANY))
    }

    /// The type of `value<args>`.
    pub(in crate::checker) fn with_type_args(&self, ty: Type, args: &[TypeRefId]) -> Type {
        let solver = self.solver();
        if args.is_empty() {
            return ty;
        }
        let given: Vec<Type> = args.iter().map(|&arg| self.written(arg)).collect();
        let apply = |all: &[Signature]| {
            let fitting = all.iter().filter(|signature| self.takes_type_args(**signature, given.len(), false));
            fitting.map(|&signature| self.with_explicit_args(signature, &given)).collect()
        };
        solver.map(ty, |variant| {
            if !solver.has_signatures(variant) {
                return variant;
            }
            let members = solver.members(variant);
            solver.shape(Shape {
                calls: apply(&members.calls),
                constructs: apply(&members.constructs),
                ..Shape::clone(&members)
            })
        })
    }
}
