//! Reads of what may be unassigned, null or missing.

use strait_hir::{Anchor, DeclaratorKind, Expr, ExprId, Ident, Literal, Modifiers, Name, Node};
use strait_solver::{Type, Values};

use super::{ProblemKind, Use, Verifier, whole};
use crate::checker::expr::Usage;

impl Verifier<'_, '_> {
    pub(super) fn ident(&self, expr: ExprId, ident: Ident) {
        if self.is_before_declaration(expr, ident) {
            self.problem(ProblemKind::BeforeDeclaration(ident.name), whole(expr));
        }
        if self.usage(expr) == Usage::Write
            || self.is_logical_target(expr)
            || !self.is_strict()
            || self.is_surely_assigned(expr, ident)
        {
            return;
        }
        let read = self.variable_read(expr, ident, self.declared_ident(expr, ident));
        if read.is_some_and(|read| self.may_be_unassigned(expr, &read)) {
            self.problem(ProblemKind::UnassignedVariable { read: expr, name: ident.name }, whole(expr));
        }
    }

    /// Spares the commonest reads a second look at the flow.
    fn is_surely_assigned(&self, expr: ExprId, ident: Ident) -> bool {
        self.local_variable(ident).is_some_and(|(_, id)| match self.unit[id].kind {
            DeclaratorKind::Parameter | DeclaratorKind::Catch => true,
            DeclaratorKind::Const => u32::from(expr.into_raw()) >= self.unit[id].exprs.end && !self.is_in_case(id),
            DeclaratorKind::Let | DeclaratorKind::Var => false,
        })
    }

    fn may_be_unassigned(&self, expr: ExprId, read: &crate::checker::expr::Read) -> bool {
        read.needs_assignment && self.solver().has_variant(self.model_of_read(expr, read).ty, Type::UNDEFINED)
    }

    fn is_before_declaration(&self, expr: ExprId, ident: Ident) -> bool {
        let Some((pat, id)) = self.local_variable(ident) else { return self.precedes_outer_declaration(expr, ident) };
        let declarator = &self.unit[id];
        if !matches!(declarator.kind, DeclaratorKind::Let | DeclaratorKind::Const)
            || declarator.modifiers.contains(Modifiers::AMBIENT)
            || u32::from(expr.into_raw()) >= declarator.exprs.end
        {
            return false;
        }
        // A default may use the names before it in its pattern.
        let holder = self.ancestors(expr).find(|node| !matches!(node, Node::Expr(_) | Node::Member(_)));
        let is_earlier_element = matches!(holder, Some(Node::Pat(_)))
            && self.graph().at_pat(pat) < self.graph().at_expr(expr)
            && self.ancestors(expr).any(|node| node == id.into());
        let graph = self.graph();
        let place = graph.at_expr(expr).zip(graph.at_pat(pat));
        !is_earlier_element
            && place.is_some_and(|(at, home)| {
                graph.container(at) == graph.container(home)
                    || u32::from(expr.into_raw()) < declarator.exprs.start
                        && self.runs_in_place(at, graph.container(home))
            })
    }

    /// Reports an operand that may be null, undefined or unknown.
    pub(super) fn present(&self, operand: ExprId, ty: Type, purpose: Use) {
        if ty == Type::UNKNOWN && self.is_strict() {
            return self.problem(ProblemKind::UnknownOperand(operand), whole(operand));
        }
        let values = self.listed_nullish(ty);
        if !matches!(values, Values::NULL | Values::UNDEFINED | Values::NULLISH) {
            return;
        }
        if self.is_null_or_undefined(operand) && purpose == Use::Value {
            self.problem(ProblemKind::AbsentLiteral(values), whole(operand));
        } else if self.is_strict() {
            self.problem(ProblemKind::MayBeAbsent { operand, values, purpose }, whole(operand));
        }
    }

    pub(super) fn property(&self, expr: ExprId, object: ExprId, name: Name) {
        if self.declares_by_assigning(expr) || self.namespace_member(expr).is_some() {
            return;
        }
        self.present(object, self.operand_type(expr), Use::Value);
        match self.declared_property(expr, name) {
            Some((declared, property @ Some(_)))
                if self.unit[object] == Expr::This
                    && self.usage(expr) != Usage::Write
                    && self
                        .property_read(expr, declared, property)
                        .is_some_and(|read| self.may_be_unassigned(expr, &read)) =>
            {
                self.problem(ProblemKind::UnassignedField { read: expr, name }, Anchor::Name(expr.into()));
            }
            None if !self.may_lack_unnoticed(expr) => {
                self.missing_property(Anchor::Name(expr.into()), self.accessed_object(expr), name, Some(object))
            }
            _ => {}
        }
    }

    pub(super) fn missing_property(&self, anchor: Anchor, object: Type, name: Name, read: Option<ExprId>) {
        self.problem(ProblemKind::MissingProperty { object, name, read }, anchor);
    }

    pub(super) fn element(&self, expr: ExprId, object: ExprId, index: ExprId) {
        self.present(object, self.operand_type(expr), Use::Value);
        let Expr::Literal(Literal::String(name)) = self.unit[index] else { return };
        let holder = self.accessed_object(expr);
        // Any other object gives an implicit `any`, which is not for us to police.
        if self.env.options.no_implicit_any
            && self.solver().is_object_literal(holder)
            && self.solver().property_or_index_type(holder, strait_solver::Key::Name(name)).is_none()
        {
            self.missing_property(whole(expr), holder, name, None);
        }
    }
}
