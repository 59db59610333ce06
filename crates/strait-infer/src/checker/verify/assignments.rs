//! Values that do not fit where they are put.

use strait_hir::{
    Anchor, AssignOp, Body, DeclaratorId, DeclaratorKind, Expr, ExprId, FunctionRef, MemberKind, Modifiers, Node, Pat,
    PatId,
};
use strait_solver::{CallKind, Key, Marks, Property, Protocol, Tags, Type};

use super::{ProblemKind, Site, Use, Verifier, whole};
use crate::checker::expr::Usage;

/// The place, inside a value, of the part that does not fit.
#[derive(Clone, Copy)]
pub(super) struct Mismatch {
    pub anchor: Anchor,
    pub value: Option<ExprId>,
    pub given: Type,
    pub expected: Type,
}

impl Verifier<'_, '_> {
    /// Blames `value` at `anchor`, or at its parts, unless it fits `expected`.
    pub(super) fn assignable(&self, value: Option<ExprId>, given: Type, expected: Type, anchor: Anchor) {
        self.fitting(Mismatch { anchor, value, given, expected }, Site::Other);
    }

    pub(super) fn fitting(&self, outer: Mismatch, site: Site) {
        let literal = outer.value.filter(|&value| matches!(self.unit[value], Expr::Object(_) | Expr::Array(_)));
        self.somewhere_in(literal, || {
            for Mismatch { anchor, value, given, expected } in self.mismatches(outer) {
                let site = if anchor == outer.anchor { site } else { Site::Other };
                self.problem(ProblemKind::Mismatch { value, given, expected, site }, anchor);
            }
        });
    }

    /// The innermost parts of a value that do not fit. An excess property alone is not reported.
    fn mismatches(&self, outer: Mismatch) -> Vec<Mismatch> {
        self.failures(outer).into_iter().filter(|part| !self.has_excess(part.given, part.expected)).collect()
    }

    /// The innermost parts of a value that do not fit, for whatever cause.
    pub(super) fn failures(&self, outer: Mismatch) -> Vec<Mismatch> {
        let solver = self.solver();
        if !self.is_refused(outer.given, outer.expected) {
            return Vec::new();
        }
        let parts = outer
            .value
            .filter(|_| !solver.mentions(outer.expected, Tags::CONDITIONAL))
            .map_or_else(Vec::new, |value| self.parts_of(value, outer.given, outer.expected));
        let failing: Vec<Mismatch> =
            parts.into_iter().filter(|part| !solver.is_assignable(part.given, part.expected)).collect();
        if failing.is_empty() {
            return vec![outer];
        }
        failing.into_iter().flat_map(|part| strait_solver::with_stack(|| self.failures(part))).collect()
    }

    /// The name of the property that a literal has too many, which is where tsc puts the error.
    pub(super) fn excess_place(&self, mismatch: &Mismatch) -> Option<Anchor> {
        let Expr::Object(members) = &self.unit[mismatch.value?] else { return None };
        let key = self.solver().excess_property(mismatch.given, mismatch.expected)?;
        members.iter().find(|&&member| self.member_key(member) == Ok(key)).map(|&member| Anchor::Name(member.into()))
    }

    fn has_excess(&self, given: Type, expected: Type) -> bool {
        let solver = self.solver();
        solver.some(given, |variant| {
            self.has_excess_within(variant, expected) || solver.has_excess_attribute(variant, expected)
        }) || given.has(Marks::LITERAL_OBJECT) && solver.is_assignable(solver.widen(given), expected)
    }

    fn has_excess_within(&self, literal: Type, expected: Type) -> bool {
        let solver = self.solver();
        let has_inner = |property: &Property| {
            let wanted = || solver.filter_map(expected, |variant| solver.property_type(variant, property.key));
            solver.is_object_literal(property.ty)
                && wanted()
                    .is_some_and(|wanted| strait_solver::with_stack(|| self.has_excess_within(property.ty, wanted)))
        };
        solver.excess_property(literal, expected).is_some()
            || solver.is_object_literal(literal) && solver.members(literal).properties.iter().any(has_inner)
    }

    /// Each written part of a literal or an arrow, with the type that is expected of it.
    fn parts_of(&self, value: ExprId, given: Type, expected: Type) -> Vec<Mismatch> {
        let solver = self.solver();
        if solver.every(expected, |variant| variant.is(Tags::PRIMITIVE)) {
            return Vec::new();
        }
        let expected_at = |key: Key| {
            let at = |whole| {
                solver
                    .try_indexed(whole, solver.key_type(key), strait_solver::Access::Type)
                    .filter(|ty| !ty.is(Tags::INDEXED))
            };
            at(expected).or_else(|| at(self.best_variant(given, expected)?))
        };
        match self.unit[value] {
            Expr::AsConst(inner)
            | Expr::Satisfies { value: inner, .. }
            | Expr::Binary { op: strait_hir::BinaryOp::Comma, right: inner, .. }
            | Expr::Assign { op: AssignOp::Plain, value: inner, .. } => self.parts_of(inner, given, expected),
            Expr::Object(ref members) => {
                let part = |&member: &strait_hir::MemberId| {
                    let key = self.member_key(member).ok()?;
                    let value =
                        if let MemberKind::Property { init, .. } = self.unit[member].kind { init } else { None };
                    if self.unit[member].modifiers.contains(Modifiers::JSX_CHILDREN)
                        && !self.has_place_for_children(value?, expected_at(key)?)
                    {
                        return None;
                    }
                    Some(Mismatch {
                        anchor: Anchor::Name(member.into()),
                        value,
                        given: solver.property_type(given, key)?,
                        expected: expected_at(key)?,
                    })
                };
                members.iter().filter_map(part).collect()
            }
            Expr::Array(ref items) => {
                // After a spread, an element has no place of its own in a tuple.
                let is_uniform = solver.array_element(expected).is_some();
                let written = items
                    .iter()
                    .take_while(|&&item| is_uniform || !matches!(self.unit[item], Expr::Spread(_)))
                    .enumerate();
                let part = |(at, &item): (usize, &ExprId)| {
                    Some(Mismatch {
                        anchor: whole(item),
                        value: Some(item),
                        given: self.type_of(item),
                        expected: expected_at(Key::from_index(at)).filter(|&ty| ty != Type::UNDEFINED)?,
                    })
                };
                written.filter_map(part).collect()
            }
            Expr::Function(FunctionRef::Inline(id))
                if let Body::Expr(result) = self.unit[id].body
                    && self.unit[id].params.iter().all(|&param| self.unit[param].ty.is_none()) =>
            {
                let wanted = solver.signatures(solver.non_nullish(expected), CallKind::Call);
                let expected = solver.union_of(wanted.iter().map(|&signature| solver.return_type(signature)));
                let given = solver.return_type(self.signature_of(FunctionRef::Inline(id)));
                (!wanted.is_empty() && expected != Type::VOID)
                    .then_some(Mismatch { anchor: whole(result), value: Some(result), given, expected })
                    .into_iter()
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether as many children as there are could be right at all. If not, it is the tag that is wrong.
    fn has_place_for_children(&self, children: ExprId, expected: Type) -> bool {
        let (solver, are_several) = (self.solver(), matches!(self.unit[children], Expr::Array(_)));
        solver.some(expected, |variant| solver.iterated(variant, Protocol::Sync).is_some() == are_several)
    }

    /// The variants of a union that a literal was most likely meant as.
    fn best_variant(&self, given: Type, union: Type) -> Option<Type> {
        let solver = self.solver();
        let members = solver.members(given);
        let tags = members
            .properties
            .iter()
            .filter(|property| solver.is_discriminant(union, property.key))
            .map(|property| (property.key, solver.read_type(property)));
        let tagged = solver.discriminate(union, &tags.collect::<Vec<_>>());
        if tagged != union {
            return Some(tagged);
        }
        // Beside an array, and with no tag to go by, tsc takes the first other variant. Primitives come first there.
        let has_array = || solver.some(union, |variant| !variant.is(Tags::PRIMITIVE) && solver.is_array_like(variant));
        if solver.is_object_literal(given) && solver.mentions(union, Tags::PRIMITIVE) && has_array() {
            return None;
        }
        let likely = solver.filter(union, |variant| {
            variant.is(Tags::OBJECT | Tags::INTERSECTION)
                && solver.is_array_or_tuple(variant) == solver.is_array_or_tuple(given)
        });
        solver.variants(&likely).iter().copied().max_by_key(|&variant| {
            members.properties.iter().filter(|property| solver.property(variant, property.key).is_some()).count()
        })
    }

    pub(super) fn assignment(&self, expr: ExprId, op: AssignOp, target: ExprId, value: ExprId) {
        match op {
            AssignOp::Plain if self.usage(expr) == Usage::Write => {}
            AssignOp::Plain if matches!(self.unit[target], Expr::Array(_) | Expr::Object(_)) => {
                self.destructuring(target)
            }
            AssignOp::Plain | AssignOp::Logical(_) if self.declares_by_assigning(target) => {}
            AssignOp::Plain if self.begins_namespace(target, value) => {}
            AssignOp::Plain | AssignOp::Logical(_) => {
                let expected = self.written_type(target);
                if !expected.is_any_like() {
                    self.assignable(Some(value), self.type_of(value), expected, whole(target));
                }
            }
            AssignOp::Compound(op) => {
                self.binary_operands(expr, op, target, value);
                let expected = self.solver().base_of_literal(self.written_type(target));
                if op == strait_hir::BinaryOp::Add
                    || self.solver().is_assignable(self.usable(self.type_of(target)), Type::NUMBER)
                {
                    self.assignable(None, self.type_of(expr), expected, whole(target));
                }
            }
        }
    }

    /// In JavaScript, `library.util = {}` is filled in by the statements after it, as `library` itself is.
    fn begins_namespace(&self, target: ExprId, value: ExprId) -> bool {
        let Some((owner, _)) = self.link_operand(target).filter(|_| self.unit.is_javascript) else { return false };
        self.unit.is_empty_object(value)
            && matches!(self.unit[owner], Expr::Ident(ident) if ident.binding.is_some_and(|binding| !self.unit[binding].expandos.is_empty()))
    }

    /// What may be assigned to a target, whatever it has been narrowed to.
    fn written_type(&self, target: ExprId) -> Type {
        let current = self.type_of(target);
        self.finish_auto(match self.unit[target] {
            _ if self.usage(target) == Usage::Write || current.is_any_like() => current,
            Expr::Ident(ident) => self.declared_ident(target, ident),
            Expr::Property { name, .. } => {
                self.declared_property(target, name).map_or(Type::INVALID, |(ty, property)| {
                    property.filter(|_| ty != Type::AUTO).map_or(ty, |property| self.solver().write_type(&property))
                })
            }
            Expr::Element { index, .. } => self.declared_element(target, index),
            _ => Type::ANY,
        })
    }

    /// Each name in the target of a destructuring assignment or a loop has to take what it is given.
    pub(super) fn destructuring(&self, target: ExprId) {
        let inner = |target| strait_solver::with_stack(|| self.destructuring(target));
        match self.unit[target] {
            Expr::Array(ref items) => {
                self.iterable_type(whole(target), self.type_given_to(target), Protocol::Sync);
                items.iter().copied().for_each(inner);
            }
            Expr::Object(ref members) => {
                for &member in members {
                    if let MemberKind::Property { init: Some(value), .. } | MemberKind::Spread(value) =
                        self.unit[member].kind
                    {
                        inner(value);
                    }
                }
            }
            Expr::Spread(rest) | Expr::Assign { target: rest, .. } => inner(rest),
            Expr::Ident(_) | Expr::Property { .. } | Expr::Element { .. } => self.assignable(
                None,
                self.solver().stale(self.type_given_to(target)),
                self.type_of(target),
                whole(target),
            ),
            _ => {}
        }
    }

    pub(super) fn declarator(&self, id: DeclaratorId) {
        let declarator = &self.unit[id];
        if let Some((ty, init)) = declarator.ty.zip(declarator.init) {
            let expected = self.solver().optional_if(self.written(ty), declarator.kind == DeclaratorKind::Parameter);
            // Its properties are assigned by the statements after it.
            let is_unfinished = matches!(self.unit[declarator.pat], Pat::Name { binding, .. } if !self.unit[binding].expandos.is_empty());
            let is_own_symbol = expected.is(Tags::UNIQUE_SYMBOL) && self.makes_symbol(init);
            if !is_unfinished && !is_own_symbol {
                self.assignable(Some(init), self.type_of(init), expected, Anchor::Whole(declarator.pat.into()));
            }
        }
        let has_body =
            !matches!(self.parent(id), Some(Node::Function(function)) if self.unit[function].body == Body::None);
        if has_body && !declarator.modifiers.contains(Modifiers::AMBIENT) {
            self.pattern(declarator.pat);
        }
    }

    fn pattern(&self, pattern: PatId) {
        let solver = self.solver();
        if !matches!(self.unit[pattern], Pat::Object(_) | Pat::Array(_)) {
            return;
        }
        let source = self.pattern_source(pattern);
        let init = if let Some(Node::Declarator(id)) = self.parent(pattern) { self.unit[id].init } else { None };
        match (&self.unit[pattern], init) {
            (Pat::Array(_), _) if source == Type::NEVER => {
                self.problem(ProblemKind::NothingToDestructure, Anchor::Whole(pattern.into()))
            }
            (Pat::Array(_), _) => self.iterable_type(Anchor::Whole(pattern.into()), source, Protocol::Sync),
            (Pat::Object(elements), Some(init)) if elements.is_empty() => self.present(init, source, Use::Value),
            _ => {}
        }
        for element in self.pattern_elements(pattern) {
            let is_named = element.key.name().filter(|_| {
                self.raw_element(pattern, element, source).is_none()
                    && !solver.some(source, |variant| solver.is_object_literal(variant))
            });
            if let Some(name) = is_named {
                self.missing_property(Anchor::Whole(element.pat.into()), source, name, init);
            }
            if let Some(default) = element.default.filter(|_| matches!(self.unit[element.pat], Pat::Name { .. })) {
                self.assignable(
                    Some(default),
                    self.type_of(default),
                    self.pat_type(element.pat),
                    Anchor::Whole(element.pat.into()),
                );
            }
            strait_solver::with_stack(|| self.pattern(element.pat));
        }
    }
}
