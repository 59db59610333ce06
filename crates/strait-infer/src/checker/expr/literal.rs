//! Array, object and template literals.

use strait_hir::{Expr, ExprId, MemberId, MemberKind, Name, Node};
use strait_solver::{
    Arity, Element, IndexSignature, Kind, Origin, Property, PropertyFlags, PropertyTable, Protocol, Shape, Tags, Type,
    Value, Values,
};

use super::Mode;
use super::context::Purpose;
use crate::checker::Checker;

/// The members of an object literal since its last spread.
#[derive(Default)]
struct Run {
    properties: PropertyTable,
    /// The key and value of each member whose key is not one known value.
    computed: Vec<(Type, Type)>,
}

/// The innermost array literal whose items are being typed. They ask it, and not each literal around it in turn.
#[derive(Clone, Copy)]
pub(crate) struct OpenLiteral {
    pub expr: ExprId,
    pub is_const: bool,
    pub expected: Option<Type>,
    /// How many arguments were being tried, since one more may expect something else of it.
    pub expectations: usize,
}

impl Checker<'_> {
    pub(super) fn as_open_literal(&self, expr: ExprId) -> Option<OpenLiteral> {
        self.open_literal
            .get()
            .filter(|open| open.expr == expr && open.expectations == self.expectations.borrow().len())
    }

    /// Whether an expression is under `as const`, or is passed for a `const` type parameter.
    fn is_const_context(&self, expr: ExprId) -> bool {
        let mut expr = expr;
        loop {
            if let Some(open) = self.as_open_literal(expr) {
                return open.is_const;
            }
            let outer = match self.parent(expr) {
                Some(Node::Expr(parent)) if matches!(self.unit[parent], Expr::AsConst(_)) => return true,
                Some(Node::Expr(parent))
                    if matches!(self.unit[parent], Expr::Array(_) | Expr::Spread(_) | Expr::Template { .. }) =>
                {
                    Some(parent)
                }
                Some(member @ Node::Member(_)) if let Some(Node::Expr(object)) = self.parent(member) => Some(object),
                _ => None,
            };
            let is_literal = matches!(self.unit[expr], Expr::Array(_) | Expr::Object(_) | Expr::Template { .. });
            if is_literal && self.is_for_const_param(expr) {
                return true;
            }
            match outer {
                Some(outer) => expr = outer,
                None => return false,
            }
        }
    }

    /// The type of a value that is stored in a literal, where it may change.
    fn stored_type(&self, value: ExprId, is_const: bool, mode: Mode) -> Type {
        let (solver, ty) = (self.solver(), self.infer(value, mode));
        if is_const || matches!(self.unit[value], Expr::Cast { .. }) {
            return solver.regular(ty);
        }
        if !ty.has(strait_solver::Marks::FRESH) && !ty.is(Tags::UNIQUE_SYMBOL) {
            self.infer_early_from(value, ty, mode);
            return ty;
        }
        let written = self.expected_type(value);
        let context = written.map(|context| self.instantiate_expected(context, value, Purpose::Value));
        if written.into_iter().chain(context).any(|context| solver.is_const_variable(context)) {
            solver.regular(ty)
        } else {
            solver.widen_for_context(ty, context)
        }
    }

    pub(super) fn array_literal(&self, expr: ExprId, items: &[ExprId], mode: Mode) -> Type {
        let solver = self.solver();
        let is_const = self.is_const_context(expr);
        let element = |&item: &ExprId| match self.unit[item] {
            Expr::Spread(value) => match self.infer(value, mode) {
                spread if !spread.is_any_like() && solver.is_array_like(spread) => {
                    Element::new(spread, Arity::Variadic)
                }
                spread => Element::new(solver.iterated(spread, Protocol::Sync).unwrap_or(Type::INVALID), Arity::Rest),
            },
            _ => Element::new(self.stored_type(item, is_const, mode), Arity::Required),
        };
        let holds_arrays = items.iter().any(|&item| matches!(self.unit[item], Expr::Array(_)));
        let open = holds_arrays.then(|| {
            let expected = self.expected_type(expr);
            OpenLiteral { expr, is_const, expected, expectations: self.expectations.borrow().len() }
        });
        let outer = self.open_literal.replace(open.or(self.open_literal.get()));
        let elements: Vec<Element> = items.iter().map(element).collect();
        self.open_literal.set(outer);
        let context = self.apparent_expected_type(expr, Purpose::Value);
        let wants_tuple = |variant: Type| {
            solver.is_tuple_like(variant)
                || solver.is_plain_generic_mapped(variant) && solver.homomorphic_source(variant).is_some()
        };
        let is_spread_argument = matches!(self.parent(expr), Some(Node::Expr(spread)) if matches!(self.unit[spread], Expr::Spread(_)) && matches!(self.parent(spread), Some(Node::Expr(call)) if matches!(self.unit[call], Expr::Call(_))));
        if context.is_some_and(Type::is_unresolved) && !is_const && !items.is_empty() {
            return context.unwrap_or(Type::INVALID);
        }
        if is_const || is_spread_argument || context.is_some_and(|context| solver.some(context, wants_tuple)) {
            let is_mutable = |variant: Type| {
                !variant.is(Tags::TOP | Tags::NULLISH) && solver.is_assignable(variant, solver.array(Type::ANY))
            };
            return solver
                .tuple(&elements, is_const && !context.is_some_and(|context| solver.some(context, is_mutable)));
        }
        match *elements {
            [] => solver.array(if self.is_strict() { Type::NEVER } else { Type::UNDEFINED }),
            _ => {
                solver.array(solver.union_of_supertypes(
                    &elements.iter().map(|element| solver.element_type(element)).collect::<Vec<_>>(),
                ))
            }
        }
    }

    pub(super) fn object_literal(&self, expr: ExprId, members: &[MemberId], mode: Mode) -> Type {
        let solver = self.solver();
        let is_const = self.is_const_context(expr);
        let (mut spread, mut run) = (None, Run::default());
        // The keys that are written out, and that no later spread may replace.
        let mut written: Vec<strait_solver::Key> = Vec::new();
        let has_spread = members.iter().any(|&member| matches!(self.unit[member].kind, MemberKind::Spread(_)));
        let flush = |spread: Option<Type>, run: Run| {
            let earlier = spread.unwrap_or(Type::EMPTY_OBJECT);
            if run.properties.is_empty() && run.computed.is_empty() {
                earlier
            } else {
                solver.spread(earlier, self.finish_run(run, Origin::Literal), is_const)
            }
        };
        for &member in members {
            match self.unit[member].kind {
                MemberKind::Spread(value) => {
                    let before = flush(spread, std::mem::take(&mut run));
                    let value = self.infer(value, mode);
                    written.retain(|&key| !solver.some(value, |variant| solver.own_property(variant, key).is_some()));
                    let truthy = if value.is(Tags::UNION) { solver.keep(value, Values::TRUTHY) } else { value };
                    let is_valid = solver.every(solver.base_constraint_or_self(truthy), |variant| {
                        !variant.is(Tags::PRIMITIVE | Tags::UNKNOWN)
                    });
                    spread = Some(if is_valid { solver.spread(before, value, is_const) } else { Type::INVALID });
                }
                _ => {
                    written.extend(self.unit[member].key.name().filter(|_| has_spread).map(strait_solver::Key::Name));
                    self.add_literal_member(member, is_const, mode, &mut run)
                }
            }
        }
        let is_attributes = self.is_attributes(expr);
        match spread {
            Some(_) if is_attributes => flush(spread, run),
            Some(_) => solver.with_written_keys(flush(spread, run), &written),
            None if is_attributes => self.finish_run(run, Origin::Literal),
            None => self.finish_run(run, Origin::FreshLiteral),
        }
    }

    fn is_attributes(&self, object: ExprId) -> bool {
        matches!(self.parent(object), Some(Node::Expr(parent)) if matches!(self.unit[parent], Expr::Jsx(_)))
    }

    fn add_literal_member(&self, id: MemberId, is_const: bool, mode: Mode, run: &mut Run) {
        let member = &self.unit[id];
        let (ty, mut flags) = match member.kind {
            MemberKind::Property { ty: Some(ty), .. } => (self.written(ty), PropertyFlags::empty()),
            MemberKind::Property { init: Some(value), .. } => {
                (self.stored_type(value, is_const, mode), PropertyFlags::empty())
            }
            MemberKind::Method(function) => {
                let ty = self.function_expr(function, mode);
                self.infer_early_from_method(id, function, ty, mode);
                (ty, PropertyFlags::METHOD)
            }
            MemberKind::Getter(_) | MemberKind::Setter(_) => {
                return self.member_key(id).into_iter().for_each(|key| {
                    self.declare_property(id, key, self.captures_around(id.into()), &mut run.properties)
                });
            }
            _ => return,
        };
        flags.set(PropertyFlags::READONLY, is_const);
        match (self.member_key(id), member.key) {
            (Ok(key), written) => {
                flags.set(
                    PropertyFlags::ATTRIBUTE,
                    matches!(self.parent(id), Some(Node::Expr(object)) if self.is_attributes(object)),
                );
                run.properties.set(self.keyed_as_written(Property::new(key, ty, flags), written));
            }
            (Err(key), _) => run.computed.push((key, ty)),
        }
    }

    fn finish_run(&self, run: Run, origin: Origin) -> Type {
        let solver = self.solver();
        if let Some(&(unresolved, _)) = run.computed.iter().find(|entry| entry.0.is_unresolved()) {
            return unresolved;
        }
        let properties = run.properties.finish();
        let sort_of = |key| {
            [Type::NUMBER, Type::SYMBOL]
                .into_iter()
                .find(|&sort| solver.is_assignable(key, sort))
                .unwrap_or(Type::STRING)
        };
        let index = |key: Type| {
            let is_covered = |own: Type| sort_of(own) == key || key == Type::STRING && sort_of(own) == Type::NUMBER;
            let listed = properties
                .iter()
                .filter(|property| is_covered(solver.property_key_type(property)))
                .map(|property| solver.read_type(property));
            let values: Vec<Type> =
                listed.chain(run.computed.iter().filter(|entry| is_covered(entry.0)).map(|entry| entry.1)).collect();
            IndexSignature { key, value: solver.union_of_supertypes(&values), readonly: false }
        };
        let keys = [Type::STRING, Type::NUMBER, Type::SYMBOL]
            .into_iter()
            .filter(|&key| run.computed.iter().any(|entry| sort_of(entry.0) == key));
        solver.shape(Shape { indexes: keys.map(index).collect(), ..Shape::of(origin, properties.clone()) })
    }

    pub(super) fn template_expr(&self, expr: ExprId, texts: &[Name], values: &[ExprId]) -> Type {
        let solver = self.solver();
        if let Some(pieces) = values.iter().map(|&value| self.constant_text(value)).collect::<Option<Vec<Type>>>() {
            return solver.fresh(solver.template(texts, &pieces));
        }
        let is_index = matches!(self.parent(expr), Some(Node::Expr(parent)) if matches!(self.unit[parent], Expr::Element { index, .. } if index == expr));
        let wants_pattern = |variant: Type| {
            variant.is(Tags::STRING_VALUE | Tags::TEMPLATE)
                || variant.is(Tags::OPEN) && solver.mentions(solver.base_constraint_or_self(variant), Tags::STRING_LIKE)
        };
        let context =
            || self.expected_type(expr).map(|context| self.instantiate_expected(context, expr, Purpose::Value));
        if !is_index
            && !self.is_const_context(expr)
            && !context().is_some_and(|context| solver.some(context, wants_pattern))
        {
            return Type::STRING;
        }
        let printable =
            solver.union(&[Type::STRING, Type::NUMBER, Type::BIGINT, Type::BOOLEAN, Type::NULL, Type::UNDEFINED]);
        let hole = |&value: &ExprId| {
            Some(self.type_of(value)).filter(|&ty| solver.is_assignable(ty, printable)).unwrap_or(Type::STRING)
        };
        solver.template(texts, &values.iter().map(hole).collect::<Vec<_>>())
    }

    /// The literal type of a number, a string, a constant that holds one, or an enum member.
    fn constant_text(&self, expr: ExprId) -> Option<Type> {
        let ty = matches!(self.unit[expr], Expr::Literal(_) | Expr::Ident(_) | Expr::Property { .. })
            .then(|| self.type_of(expr))?;
        let is_member =
            |object| self.solver().typeof_flags(self.type_of(object)) == Some(strait_solver::DeclFlags::TYPEOF);
        let is_constant = matches!(self.solver().kind(ty), Kind::Fresh(_))
            && !matches!(self.unit[expr], Expr::Property { object, .. } if !ty.is(Tags::ENUM) && !is_member(object));
        matches!(self.solver().value(ty), Some(Value::String(_) | Value::Number(_)) if is_constant).then_some(ty)
    }
}
