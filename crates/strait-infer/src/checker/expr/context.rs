//! The type that an expression's place expects of it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use strait_hir::{
    self as hir, AssignOp, BinaryOp, DeclaratorId, Expr, ExprId, LogicalOp, MemberId, MemberKind, Modifiers, Node, Pat,
    PatId, StmtKind, UnitId,
};
use strait_solver::{Access, Arity, Inference, Key, Kind, Marks, Origin, Priority, Protocol, Tags, Type};

use super::Mode;
use crate::checker::Checker;

/// The parameter type that an argument is being tried against.
pub(crate) struct Expectation {
    pub argument: ExprId,
    pub ty: Type,
    pub call: Option<Rc<CallInference>>,
}

pub(crate) struct CallInference {
    pub inference: Inference,
    /// What the expected result alone says of the type parameters.
    pub hints: Option<Inference>,
    /// The type parameters of generic arguments, which the resulting function takes over.
    pub lifted: RefCell<Vec<Type>>,
    pub skipped_generic: Cell<bool>,
    /// The callbacks so far inside the current argument, each with the type that is expected of it.
    pub earlier: RefCell<Vec<(Type, Type)>>,
}

impl CallInference {
    /// Instantiates, and settles each parameter that this takes, by all that has been seen of the arguments.
    pub(crate) fn fix(&self, solver: &strait_solver::Solver, ty: Type) -> Type {
        if ty.has(Marks::PARAMS) {
            self.collect_earlier(solver);
        }
        self.inference.fix(solver, ty)
    }

    pub(crate) fn collect_earlier(&self, solver: &strait_solver::Solver) {
        for (given, expected) in self.earlier.take() {
            self.inference.collect(solver, given, expected, Priority::empty());
        }
    }
}

/// What an expected type is needed for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Value,
    /// The parameters of a callback, for which all that has been inferred so far counts.
    Signature,
}

/// Whether a destructuring pattern counts as an expectation.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Patterns {
    Count,
    Ignore,
}

impl Checker<'_> {
    pub(in crate::checker) fn expecting<R>(&self, expectation: Expectation, work: impl FnOnce() -> R) -> R {
        self.expectations.borrow_mut().push(expectation);
        let result = work();
        self.expectations.borrow_mut().pop();
        result
    }

    pub(in crate::checker) fn expected_type(&self, expr: ExprId) -> Option<Type> {
        self.as_open_literal(expr).map_or_else(|| self.expected(expr, Patterns::Count), |open| open.expected)
    }

    pub(in crate::checker) fn expected_without_patterns(&self, expr: ExprId) -> Option<Type> {
        self.expected(expr, Patterns::Ignore)
    }

    fn expected(&self, expr: ExprId, patterns: Patterns) -> Option<Type> {
        if let Some(expectation) = self.expectations.borrow().iter().rfind(|expectation| expectation.argument == expr) {
            return Some(expectation.ty);
        }
        strait_solver::with_stack(|| match self.parent(expr)? {
            Node::Expr(parent) => self.expected_by_expr(parent, expr, patterns),
            Node::Declarator(id) if self.unit[id].init == Some(expr) => self.expected_by_declarator(id, patterns),
            Node::Pat(pattern) => self.expected_by_pattern(
                self.pattern_elements(pattern).iter().find(|element| element.default == Some(expr))?.pat,
            ),
            Node::Class(class) if self.unit[class].decorators.contains(&expr) => self.expected_decorator(class.into()),
            Node::Member(member) if self.unit[member].decorators.contains(&expr) => {
                self.expected_decorator(member.into())
            }
            Node::Member(member) if self.unit[member].key != hir::Key::Computed(expr) => {
                let is_function = matches!(self.unit[expr], Expr::Function(_));
                self.expected_of_member(member, if is_function { Purpose::Signature } else { Purpose::Value })
            }
            Node::Function(function) => self.expected_returned_value(function),
            Node::Stmt(stmt) if matches!(self.unit[stmt].kind, StmtKind::Return(_)) => {
                self.expected_returned_value(self.function_around(stmt.into())?)
            }
            _ => None,
        })
    }

    pub(in crate::checker) fn function_around(&self, node: Node) -> Option<hir::FunctionId> {
        self.holders(node)
            .find_map(|(outer, _)| if let Node::Function(function) = outer { Some(function) } else { None })
    }

    fn expected_by_declarator(&self, id: DeclaratorId, patterns: Patterns) -> Option<Type> {
        let declarator = &self.unit[id];
        let from_signature = || {
            if let Some(Node::Function(function)) = self.parent(id) {
                self.closure_context(function).param(self.unit[function].params.iter().position(|&own| own == id)?)
            } else {
                None
            }
        };
        let from_pattern = || {
            (patterns == Patterns::Count && !self.pattern_elements(declarator.pat).is_empty())
                .then(|| self.implied_by_pattern(declarator.pat, Origin::Pattern))
        };
        declarator.ty.map(|ty| self.written(ty)).or_else(from_signature).or_else(from_pattern)
    }

    /// What the default of the element `pat` is expected to be.
    fn expected_by_pattern(&self, pat: PatId) -> Option<Type> {
        match self.parent(pat)? {
            Node::Declarator(id) => {
                self.expected_by_declarator(id, Patterns::Ignore).or_else(|| Some(self.type_of(self.unit[id].init?)))
            }
            Node::Pat(pattern) => {
                let (elements, whole) =
                    (self.pattern_elements(pattern), self.solver().non_nullish(self.expected_by_pattern(pattern)?));
                let at = elements.iter().position(|element| element.pat == pat)?;
                let key = if matches!(self.unit[pattern], Pat::Array(_)) {
                    Key::from_index(at)
                } else {
                    Key::Name(elements[at].key.name()?)
                };
                self.expected_property(whole, key)
            }
            _ => None,
        }
    }

    fn expected_by_expr(&self, parent: ExprId, expr: ExprId, patterns: Patterns) -> Option<Type> {
        let solver = self.solver();
        match self.unit[parent] {
            Expr::Call(ref call) if call.callee != expr => self.expected_argument(parent, expr),
            Expr::Jsx(ref element) if element.attributes == expr => self.expected_argument(parent, expr),
            Expr::Cast { ty, .. } | Expr::Satisfies { ty, .. } => Some(self.written(ty)),
            Expr::AsConst(_) | Expr::NonNull { .. } => self.expected(parent, patterns),
            Expr::Conditional { test, .. } if test != expr => {
                self.expected(self.outermost_conditional(parent), patterns)
            }
            Expr::Binary { op: BinaryOp::Comma, right, .. } | Expr::Logical { op: LogicalOp::And, right, .. }
                if right == expr =>
            {
                self.expected(parent, patterns)
            }
            Expr::Logical { op: LogicalOp::Or | LogicalOp::Coalesce, left, .. } if left == expr => {
                self.expected(parent, patterns)
            }
            Expr::Logical { op: LogicalOp::Or | LogicalOp::Coalesce, left, .. } => {
                self.expected(parent, Patterns::Ignore).or_else(|| Some(self.type_of(left)))
            }
            Expr::Assign { op: AssignOp::Plain | AssignOp::Logical(_), target, value } if value == expr => {
                self.expected_by_target(parent, target)
            }
            Expr::Array(ref items) => {
                self.expected_item(self.apparent_expected_type(parent, Purpose::Value)?, items, expr)
            }
            Expr::Await(_) => {
                let value = solver.awaited_plain(self.expected(parent, patterns)?);
                Some(solver.union2(value, solver.global(self.env.globals.promise_like, &[value])))
            }
            Expr::Yield { delegates, .. } => {
                let function = self.function_around(parent.into())?;
                let types = self.generator_types(function, self.expected_result(function)?)?;
                Some(if delegates {
                    solver.global(
                        self.env.globals.generator,
                        &[types.yields, self.expected_type(parent).unwrap_or(Type::PENDING), types.takes],
                    )
                } else {
                    types.yields
                })
            }
            _ => None,
        }
    }

    fn expected_by_target(&self, assignment: ExprId, target: ExprId) -> Option<Type> {
        if let Some(&ty) = self.unit.assigned_types.get(&assignment) {
            return Some(self.written(ty));
        }
        match self.unit[target] {
            Expr::Array(_) | Expr::Object(_) => Some(self.implied_by_target(target)),
            _ if self.declares_by_assigning(target) => None,
            _ => Some(self.type_of(target)),
        }
    }

    /// Whether `target` is `module.exports`, or a property of that or of `exports`.
    pub(in crate::checker) fn is_common_js_export(&self, target: ExprId) -> bool {
        let is_free = |expr, wanted: &str| matches!(self.unit[expr], Expr::Ident(ident) if ident.binding.is_none() && ident.name == wanted);
        let is_module_exports = |expr| matches!(self.unit[expr], Expr::Property { object, name, .. } if name == "exports" && is_free(object, "module"));
        let Expr::Property { object, .. } = self.unit[target] else { return false };
        self.unit.is_javascript
            && (is_module_exports(target) || is_module_exports(object) || is_free(object, "exports"))
    }

    /// Whether the target's type comes from what is assigned to it.
    pub(in crate::checker) fn declares_by_assigning(&self, target: ExprId) -> bool {
        let Expr::Property { object, name, .. } = self.unit[target] else { return false };
        if self.is_common_js_export(target) {
            return true;
        }
        let is_declaring_place = match self.unit[object] {
            Expr::This => self.unit.is_javascript || self.is_in_constructor(target),
            Expr::Property { name, .. } => name == "prototype" && self.unit.is_javascript,
            Expr::Ident(ident) => ident.binding.is_some_and(|binding| !self.unit[binding].expandos.is_empty()),
            _ => false,
        };
        is_declaring_place
            && self
                .solver()
                .property(self.operand_type(target), Key::Name(name))
                .is_some_and(|property| property.flags.contains(strait_solver::PropertyFlags::ASSIGNED))
    }

    /// The type that the target of a destructuring assignment asks for.
    fn implied_by_target(&self, target: ExprId) -> Type {
        let solver = self.solver();
        let inner = |target| self.deeper(|| self.implied_by_target(target));
        match self.unit[target] {
            Expr::Array(ref items) => {
                let element = |&item: &ExprId| {
                    if let Expr::Spread(rest) = self.unit[item] {
                        strait_solver::Element::new(solver.array_element(inner(rest)).unwrap_or(Type::ANY), Arity::Rest)
                    } else {
                        strait_solver::Element::new(inner(item), Arity::Required)
                    }
                };
                solver.tuple(&items.iter().map(element).collect::<Vec<_>>(), false)
            }
            Expr::Object(ref members) => {
                let property = |&member: &MemberId| match self.unit[member].kind {
                    MemberKind::Property { init: Some(value), .. } => Some(strait_solver::Property::new(
                        Key::Name(self.unit[member].key.name()?),
                        inner(value),
                        Default::default(),
                    )),
                    _ => None,
                };
                solver.shape(strait_solver::Shape::of(Origin::Pattern, members.iter().filter_map(property).collect()))
            }
            Expr::Assign { target, .. } => inner(target),
            _ => self.type_of(target),
        }
    }

    pub(super) fn expected_of_member(&self, id: MemberId, purpose: Purpose) -> Option<Type> {
        let member = &self.unit[id];
        if let MemberKind::Property { ty: Some(ty), .. } = member.kind {
            return Some(self.written(ty));
        }
        let object = match self.parent(id)? {
            Node::Expr(object) => object,
            Node::Class(class)
                if member.modifiers.contains(Modifiers::STATIC)
                    && let Node::Expr(value) = self.parent(class)? =>
            {
                value
            }
            _ => return None,
        };
        if matches!(member.kind, MemberKind::Spread(_)) {
            return self.expected_type(object);
        }
        let whole = self.apparent_expected_type(object, purpose)?;
        match self.member_key(id) {
            Ok(key) => self.expected_property(whole, key),
            Err(key) => self.solver().filter_map(whole, |variant| self.solver().index_value(variant, key)),
        }
    }

    pub(in crate::checker) fn context_of_child(&self, child: UnitId) -> Option<Type> {
        self.expected_of_holder(self.unit.holder_of(child)?)
    }

    /// What is expected of a function expression or a method.
    pub(super) fn expected_of_holder(&self, holder: Node) -> Option<Type> {
        match holder {
            Node::Expr(expr) => self.apparent_expected_type(expr, Purpose::Signature),
            Node::Member(member)
                if matches!(self.unit[member].kind, MemberKind::Method(_))
                    && let Some(Node::Expr(object)) = self.parent(member) =>
            {
                Some(self.apparent_context(self.instantiate_expected(
                    self.expected_of_member(member, Purpose::Signature)?,
                    object,
                    Purpose::Signature,
                )))
            }
            _ => None,
        }
    }

    /// The variants that have no such property have no say.
    fn expected_property(&self, whole: Type, key: Key) -> Option<Type> {
        let solver = self.solver();
        if whole.is_unresolved() {
            return Some(whole);
        }
        let of_part = |part: Type| match part {
            _ if !part.is(Tags::OBJECT) => None,
            _ if solver.is_generic_mapped(part) && !solver.renames_keys(part) => {
                let (key, keys) = (solver.key_type(key), solver.mapped_keys(part));
                (solver.is_assignable(key, solver.base_constraint_or_self(keys)) && !solver.excludes(keys, key))
                    .then(|| solver.mapped_value_at(part, key))
            }
            _ => solver.property(part, key).map(|property| solver.present_type(&property)),
        };
        let by_index = |part: Type| {
            part.is(Tags::OBJECT).then(|| solver.index_for_key(part, key)).flatten().map(|index| index.value)
        };
        let found = solver.variants(&whole).iter().filter_map(|variant| {
            let parts = solver.conjuncts(variant);
            let mut found: Vec<Type> = parts.iter().filter_map(|&part| of_part(part)).collect();
            if found.is_empty() {
                found.extend(parts.iter().filter_map(|&part| by_index(part)));
            }
            if found.len() > 1 {
                found.retain(|ty| !ty.is(Tags::ANY));
            }
            let unlisted = || {
                parts
                    .iter()
                    .any(|&part| part.is(Tags::OBJECT) && solver.members(part).origin == Origin::Partial)
                    .then_some(Type::unresolved(strait_solver::Reason::MissingMember))
            };
            (!found.is_empty()).then(|| solver.intersection(&found)).or_else(unlisted)
        });
        self.union_of_expected(found.collect())
    }

    /// A union in which no expectation is lost to a wider one beside it.
    fn union_of_expected(&self, mut types: Vec<Type>) -> Option<Type> {
        let solver = self.solver();
        if types.len() > 1 && types.iter().any(|ty| !ty.is(Tags::ANY | Tags::UNKNOWN)) {
            types.retain(|ty| !ty.is(Tags::ANY | Tags::UNKNOWN));
        }
        (!types.is_empty()).then(|| solver.union_keeping_literals(&types))
    }

    fn expected_item(&self, whole: Type, items: &[ExprId], item: ExprId) -> Option<Type> {
        let solver = self.solver();
        let at = items.binary_search(&item).ok()?;
        let has_spread = |items: &[ExprId]| items.iter().any(|&other| matches!(self.unit[other], Expr::Spread(_)));
        let of_variant = |variant: Type| match solver.tuple_elements(variant) {
            Some(elements) if at < solver.fixed_length(elements) && !has_spread(&items[..at]) => {
                Some(solver.force(elements[at].ty))
            }
            Some(elements) => {
                let from_end = items.len() - at;
                let trailing = elements.iter().rev().take_while(|element| element.arity.is_fixed()).count();
                let is_in_tail =
                    solver.fixed_length(elements) < elements.len() && from_end <= trailing && !has_spread(&items[at..]);
                let has_tail = solver.fixed_length(elements) < elements.len() && !has_spread(&items[at..]);
                let end = elements.len() - if has_tail { trailing } else { 0 };
                let open = &elements[if has_spread(&items[..at]) { 0 } else { solver.fixed_length(elements) }..end];
                if is_in_tail {
                    Some(solver.force(elements[elements.len() - from_end].ty))
                } else {
                    self.union_of_expected(open.iter().map(|element| solver.element_type(element)).collect())
                }
            }
            None if variant.is(Tags::ANY) => None,
            None => solver
                .array_element(variant)
                .or_else(|| self.expected_property(variant, Key::from_index(at)))
                .or_else(|| solver.iterated(variant, Protocol::Sync)),
        };
        self.union_of_expected(solver.variants(&whole).iter().filter_map(|&variant| of_variant(variant)).collect())
    }

    /// The expected type, reduced to the objects that the expression may be meant as.
    pub(super) fn apparent_expected_type(&self, expr: ExprId, purpose: Purpose) -> Option<Type> {
        let apparent = self.apparent_context(self.instantiate_expected(self.expected_type(expr)?, expr, purpose));
        Some(match &self.unit[expr] {
            Expr::Object(members) if apparent.is(Tags::UNION) => self.discriminate_by_members(apparent, members),
            _ => apparent,
        })
    }

    pub(super) fn apparent_context(&self, ty: Type) -> Type {
        let solver = self.solver();
        let apparent = |variant: Type| match solver.kind(variant) {
            Kind::NoInfer(inner) => self.apparent_context(*inner),
            Kind::Intersection { members, .. } if solver.mentions(variant, Tags::OPEN) => {
                solver.intersection(&members.iter().map(|&member| self.apparent_context(member)).collect::<Vec<_>>())
            }
            _ if let Some(branches) = solver.branches_as_context(solver.simplified(variant)) => {
                self.apparent_context(branches)
            }
            _ if variant.is(Tags::OPEN) => solver.apparent(variant),
            _ => variant,
        };
        if !ty.has(Marks::PARAMS) {
            return solver.reduced(ty);
        }
        self.union_of_expected(solver.variants(&ty).iter().map(|&variant| apparent(variant)).collect()).unwrap_or(ty)
    }

    fn discriminate_by_members(&self, union: Type, members: &[MemberId]) -> Type {
        let solver = self.solver();
        let written = members.iter().filter_map(|&member| match self.unit[member].kind {
            MemberKind::Property { init: Some(value), .. } if self.is_simple_value(value) => {
                let key = Key::Name(self.unit[member].key.name()?);
                solver.is_discriminant(union, key).then(|| {
                    (
                        key,
                        self.expecting(Expectation { argument: value, ty: Type::ANY, call: None }, || {
                            self.infer(value, Mode::TRIAL)
                        }),
                    )
                })
            }
            _ => None,
        });
        let mut known: Vec<(Key, Type)> = written.collect();
        known.extend(self.discriminants_left_out(union, members).into_iter().map(|key| (key, Type::UNDEFINED)));
        solver.discriminate(union, &known)
    }

    /// The optional discriminants that a literal lacks. A union of props may have hundreds of variants and of keys, so
    /// their types are looked at last.
    fn discriminants_left_out(&self, union: Type, members: &[MemberId]) -> Vec<Key> {
        let solver = self.solver();
        if members.iter().any(|&member| matches!(self.unit[member].kind, MemberKind::Spread(_))) {
            return Vec::new();
        }
        let is_written = |key| members.iter().any(|&member| self.unit[member].key.name().map(Key::Name) == Some(key));
        let objects = solver.without(union, Tags::PRIMITIVE);
        // Leaving out what all variants allow to be left out rules out only the primitives.
        let required = (self.is_strict() && objects == union).then(|| solver.required_by_any(union));
        if required.as_ref().is_some_and(|required| required.properties.iter().all(|it| is_written(it.key))) {
            return Vec::new();
        }
        let may_tell = |&key: &Key| !is_written(key) && required.as_ref().is_none_or(|it| it.property(key).is_some());
        let common = solver.members(objects);
        let optional = common.properties.iter().filter(|property| property.is_optional()).map(|property| property.key);
        optional.filter(may_tell).filter(|&key| solver.is_discriminant(union, key)).collect()
    }

    fn is_simple_value(&self, mut expr: ExprId) -> bool {
        while let Expr::Property { object, .. } = self.unit[expr] {
            expr = object;
        }
        matches!(self.unit[expr], Expr::Literal(_) | Expr::Ident(_) | Expr::Template { .. })
    }

    /// The inference for the innermost call that is trying an argument around `expr`.
    pub(super) fn inference_around(&self, expr: ExprId) -> Option<Rc<CallInference>> {
        let expectations = self.expectations.borrow();
        let last = expectations.iter().map(|expectation| expectation.argument).max()?;
        let outer =
            self.ancestors(expr).filter_map(|node| if let Node::Expr(outer) = node { Some(outer) } else { None });
        let mut around = std::iter::once(expr).chain(outer).take_while(|&outer| outer <= last);
        around.find_map(|outer| expectations.iter().rfind(|expectation| expectation.argument == outer))?.call.clone()
    }

    /// Replaces type parameters at the top of an expected type by what is known of them.
    pub(super) fn instantiate_expected(&self, ty: Type, at: ExprId, purpose: Purpose) -> Type {
        let solver = self.solver();
        let Some(call) = (ty.has(Marks::PARAMS) && solver.mentions(ty, Tags::INSTANTIABLE))
            .then(|| self.inference_around(at))
            .flatten()
        else {
            return ty;
        };
        let is_useful = |result: &Type| !result.is(Tags::ANY | Tags::UNKNOWN);
        let by_candidates = || self.map_instantiable(ty, &|part| call.inference.instantiate(&solver, part));
        let by_hints = |hints: &Inference| {
            let hinted = self.map_instantiable(ty, &|part| hints.instantiate_known(&solver, part));
            // `boolean` would ask for a literal, since it is a union of two.
            if solver.is_subset(Type::BOOLEAN, hinted) { solver.without(hinted, Tags::BOOLEAN_LITERAL) } else { hinted }
        };
        let has_defaults = || {
            call.inference.signature().is_some_and(|signature| {
                solver.type_params(signature).iter().any(|&param| solver.default_of(param).is_some())
            })
        };
        (purpose == Purpose::Signature && (call.inference.has_candidates() || has_defaults()))
            .then(by_candidates)
            .filter(is_useful)
            .or_else(|| call.hints.as_ref().map(by_hints).filter(is_useful))
            .unwrap_or(ty)
    }

    fn map_instantiable(&self, ty: Type, change: &dyn Fn(Type) -> Type) -> Type {
        let solver = self.solver();
        let parts =
            || solver.constituents(ty).iter().map(|&part| self.map_instantiable(part, change)).collect::<Vec<_>>();
        match ty {
            _ if ty.is(Tags::INSTANTIABLE) => change(ty),
            _ if ty.is(Tags::UNION) => self.union_of_expected(parts()).unwrap_or(ty),
            _ if ty.is(Tags::INTERSECTION) => solver.intersection(&parts()),
            _ => ty,
        }
    }

    pub(super) fn is_for_const_param(&self, expr: ExprId) -> bool {
        let is_in_call = self.inference_around(expr).is_some();
        is_in_call && self.expected_type(expr).is_some_and(|context| self.solver().is_const_variable(context))
    }

    /// What the parameter of an argument's call is, at the argument's position.
    fn expected_argument(&self, call: ExprId, argument: ExprId) -> Option<Type> {
        let solver = self.solver();
        let resolved = self.resolve_call(call);
        if matches!(resolved.outcome, super::CallOutcome::Doubtful) && self.needs_context(argument) {
            return Some(Type::unresolved(strait_solver::Reason::Undecided));
        }
        let Some(signature) = resolved.signature else {
            return Some(resolved.result).filter(|result| result.is_any_like() && *result != Type::INVALID);
        };
        let at = self.arguments(call).iter().position(|other| other.expr == argument && other.ty.is_none())?;
        let parameters = solver.parameters(signature);
        match parameters.structured_rest(&solver) {
            Some(rest) if at >= parameters.fixed_count(&solver) => {
                solver.try_indexed(rest, solver.number((at - parameters.fixed_count(&solver)) as f64), Access::Type)
            }
            _ => parameters.at(&solver, at),
        }
    }
}
