//! Arguments that wait for the others, because they hold a callback whose parameters are untyped.

use strait_hir::{self as hir, Expr, ExprId, LogicalOp, MemberId, MemberKind, Modifiers, Node, StmtKind};
use strait_solver::Type;

use super::Mode;
use super::context::Purpose;
use crate::checker::Checker;

impl Checker<'_> {
    /// In `{ produce: (n) => n, consume: (value) => ... }`, the first callback tells what the second is given.
    pub(super) fn infer_early_from(&self, value: ExprId, ty: Type, mode: Mode) {
        if mode.contains(Mode::INFERRING) && !mode.contains(Mode::SKIP_CALLBACKS) && self.needs_context(value) {
            self.infer_early(value, ty, self.expected_type(value));
        }
    }

    pub(super) fn infer_early_from_method(&self, member: MemberId, function: hir::FunctionRef, ty: Type, mode: Mode) {
        let is_due = mode.contains(Mode::INFERRING) && !mode.contains(Mode::SKIP_CALLBACKS);
        if is_due
            && let (hir::FunctionRef::Inline(function), Some(Node::Expr(object))) = (function, self.parent(member))
            && self.function_needs_context(function)
        {
            self.infer_early(object, ty, self.expected_of_member(member, Purpose::Value));
        }
    }

    fn infer_early(&self, at: ExprId, ty: Type, expected: Option<Type>) {
        if let Some((call, expected)) = self.inference_around(at).zip(expected) {
            call.earlier.borrow_mut().push((ty, expected));
        }
    }

    /// Whether the type of an expression cannot be found before the types of some callback's parameters.
    pub(super) fn needs_context(&self, expr: ExprId) -> bool {
        let inner = |expr| strait_solver::with_stack(|| self.needs_context(expr));
        match self.unit[expr] {
            Expr::Function(hir::FunctionRef::Inline(function)) => self.function_needs_context(function),
            Expr::Object(ref members) => members.iter().any(|&member| match self.unit[member].kind {
                MemberKind::Property { init: Some(value), .. } => inner(value),
                MemberKind::Method(hir::FunctionRef::Inline(function)) => self.function_needs_context(function),
                _ => false,
            }),
            Expr::Array(ref items) => items.iter().copied().any(inner),
            Expr::Conditional { then: left, otherwise: right, .. }
            | Expr::Logical { op: LogicalOp::Or | LogicalOp::Coalesce, left, right } => inner(left) || inner(right),
            Expr::Yield { value: Some(value), .. } => inner(value),
            _ => false,
        }
    }

    pub(super) fn has_untyped_params(&self, id: hir::FunctionId) -> bool {
        let function = &self.unit[id];
        let needs_this = function.kind != hir::FunctionKind::Arrow && function.this.is_none() && function.uses_this;
        function.type_params.is_empty()
            && (needs_this || function.params.iter().any(|&param| self.unit[param].ty.is_none()))
    }

    pub(super) fn function_needs_context(&self, id: hir::FunctionId) -> bool {
        let function = &self.unit[id];
        let returns_callback = || match function.body {
            hir::Body::Expr(value) => self.needs_context(value),
            _ => function.return_stmts.iter().any(
                |&stmt| matches!(self.unit[stmt].kind, StmtKind::Return(Some(value)) if self.needs_context(value)),
            ),
        };
        let yields_callback = || {
            function.modifiers.contains(Modifiers::GENERATOR)
                && function.yields.iter().any(|&value| self.needs_context(value))
        };
        self.has_untyped_params(id)
            || function.type_params.is_empty()
                && function.returns.is_none()
                && (returns_callback() || yields_callback())
    }
}
