//! Errors that the deep profile takes back: what is known of a value makes it fit, or they come only from a type
//! that it has made narrower than tsc has it.

use strait_flow::{FlowId, PathId};
use strait_hir::{Anchor, Expr, ExprId, Name, Node};
use strait_solver::{Key, Origin, Property, PropertyFlags, Relation, Shape, Tags, Type, Values, Verdict};

use crate::checker::{Inference, Syntax};
use crate::effects::{Effects, Routine};
use crate::{Problem, ProblemKind};

/// How many members down checks count.
const MAX_DEPTH: u32 = 3;

impl Effects<'_, '_> {
    pub(crate) fn is_excused(&self, problem: &Problem) -> bool {
        let (solver, trusting) = (self.solver(), self.trusting());
        let is_narrower = |read: ExprId| self.has_refined() && trusting.type_of(read) != self.type_of(read);
        match (problem.kind, problem.anchor) {
            (ProblemKind::FieldNeverSet(name), Anchor::Name(member)) => self.is_set_by_helper(member, name),
            (ProblemKind::UnassignedVariable { read, .. }, _) => self.follows_static_initializer(read),
            (ProblemKind::Mismatch { value: Some(value), given, expected, .. }, _)
            | (ProblemKind::NoOverload { value: Some(value), given, expected, .. }, _) => {
                let fits = |given, expected| solver.relate(given, expected, Relation::Assignable) == Verdict::Yes;
                let wider = || {
                    self.has_refined()
                        .then(|| trusting.expected_without_patterns(value))
                        .flatten()
                        .filter(|&it| it != expected)
                };
                self.is_only_sought(value, given)
                    || self.as_checked(value, given, expected).is_some_and(|checked| fits(checked, expected))
                    || wider().is_some_and(|wider| fits(given, wider) && fits(trusting.type_of(value), wider))
            }
            (ProblemKind::NoOverlap { .. }, Anchor::Whole(Node::Expr(test)))
                if let Expr::Binary { left, right, .. } = self.unit[test] =>
            {
                self.has_refined() && solver.may_overlap(trusting.type_of(left), trusting.type_of(right))
            }
            (ProblemKind::CaseNeverTaken { subject, case, .. }, _) => {
                is_narrower(subject) && solver.may_overlap(trusting.type_of(subject), case)
            }
            (ProblemKind::MissingProperty { object, read: Some(read), .. }, _) => {
                object.is_never() && is_narrower(read)
            }
            _ => false,
        }
    }

    fn is_set_by_helper(&self, member: Node, name: Name) -> bool {
        let Some(Node::Class(class)) = self.parent(member) else { return false };
        let constructor = self.constructor_of(class).map(|function| Routine::of(self.id, function));
        constructor.is_some_and(|it| self.lacking_once_constructed(it, name).contains(Values::UNDEFINED))
    }

    /// `kinds.includes(text)` asks whether a value is one of the elements, so it need not be known to be.
    fn is_only_sought(&self, value: ExprId, given: Type) -> bool {
        let Some(Node::Expr(call)) = self.parent(value) else { return false };
        self.element_searched_by(call).is_some_and(|element| self.solver().may_overlap(given, element))
    }

    /// The type of a value with what is known of the members that `expected` has. `None` if that adds nothing.
    fn as_checked(&self, value: ExprId, given: Type, expected: Type) -> Option<Type> {
        let at = self.graph().at_expr(value)?;
        self.with_members(given, expected, &|name, wanted| {
            let own = self.known_member(value, name);
            let nested = || {
                self.nested_checks(self.member_path(self.graph().paths.of(value)?, name)?, at, own, wanted, MAX_DEPTH)
            };
            nested().or(own)
        })
    }

    /// The same for a path, whose own type is `narrowed` or else the declared one.
    fn nested_checks(
        &self,
        path: PathId,
        at: FlowId,
        narrowed: Option<Type>,
        expected: Type,
        depth: u32,
    ) -> Option<Type> {
        let (own, depth) =
            (narrowed.or_else(|| self.declared_type(self.graph().paths.first_use(path)?))?, depth.checked_sub(1)?);
        self.with_members(own, expected, &|name, wanted| {
            let member = self.member_path(path, name)?;
            let own = self.checked_at(member, at);
            self.nested_checks(member, at, own, wanted, depth).or(own)
        })
    }

    /// `known` is asked for each member of `expected`, with the type that is wanted of it.
    fn with_members(&self, ty: Type, expected: Type, known: &dyn Fn(Name, Type) -> Option<Type>) -> Option<Type> {
        let (solver, mut properties) = (self.solver(), Vec::<Property>::new());
        for &variant in solver.variants(&solver.without(expected, Tags::PRIMITIVE)) {
            for wanted in &solver.members(variant).properties {
                if let (Key::Name(name), true) = (wanted.key, properties.iter().all(|it| it.key != wanted.key)) {
                    properties.extend(
                        known(name, solver.read_type(wanted))
                            .map(|ty| Property::new(wanted.key, ty, PropertyFlags::empty())),
                    );
                }
            }
        }
        (!properties.is_empty())
            .then(|| solver.intersection2(solver.stale(ty), solver.shape(Shape::of(Origin::Closed, properties))))
    }

    fn known_member(&self, value: ExprId, name: Name) -> Option<Type> {
        let held = || {
            let (literal, at) = (self.fixed_value(value)?, self.graph().at_expr(value)?);
            let ty = self.member_of_literal(literal, name)?;
            self.is_clear_between(self.graph().at_expr(literal)?, at, &|node| self.may_write(node, name, &|_| true))
                .then_some(ty)
        };
        self.member_of_literal(value, name).or_else(|| self.checked_member(value, name)).or_else(held)
    }
}
