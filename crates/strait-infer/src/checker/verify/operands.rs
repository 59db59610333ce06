//! Operands that their operator, or a loop, cannot take.

use strait_hir::{BinaryOp, ExprId, UnaryOp};
use strait_solver::{Protocol, Tags, Type};

use super::{Operand, ProblemKind, Use, Verifier, whole};

impl Verifier<'_, '_> {
    fn present_operand(&self, operand: ExprId) -> Type {
        let ty = self.type_of(operand);
        self.present(operand, ty, Use::Value);
        self.usable(ty)
    }

    pub(super) fn unary_operand(&self, op: UnaryOp, operand: ExprId) {
        if matches!(op, UnaryOp::Plus | UnaryOp::Minus | UnaryOp::BitNot) {
            self.present_operand(operand);
        }
    }

    fn is_numeric(&self, ty: Type) -> bool {
        ty.is(Tags::NUMBER_LIKE) || self.solver().is_assignable(ty, self.solver().union2(Type::NUMBER, Type::BIGINT))
    }

    pub(super) fn numeric_operand(&self, operand: ExprId, which: Operand) {
        let ty = self.present_operand(operand);
        if !ty.is(Tags::NUMBER_LIKE) && self.is_refused(ty, self.solver().union2(Type::NUMBER, Type::BIGINT)) {
            self.problem(ProblemKind::NotNumeric(which, ty), whole(operand));
        }
    }

    pub(super) fn binary_operands(&self, expr: ExprId, op: BinaryOp, left: ExprId, right: ExprId) {
        use BinaryOp::*;
        let solver = self.solver();
        let fits = match op {
            Comma | Instanceof => true,
            In => {
                self.key_and_object(left, right);
                true
            }
            LooseEqual | LooseNotEqual | StrictEqual | StrictNotEqual => return self.equality(expr, left, right),
            Less | LessOrEqual | Greater | GreaterOrEqual => {
                let [left, right] = [left, right].map(|side| solver.primitive_of(self.present_operand(side)));
                left.is_any_like()
                    || right.is_any_like()
                    || self.is_numeric(left) == self.is_numeric(right)
                        && (self.is_numeric(left) || solver.may_overlap(left, right))
            }
            Add => {
                let types = [left, right].map(|side| self.type_of(side));
                if !types.iter().any(|&ty| solver.is_assignable(ty, Type::STRING)) {
                    [left, right].into_iter().for_each(|side| self.present(side, self.type_of(side), Use::Value));
                }
                self.sum(types[0], types[1]).is_some()
            }
            BitAnd | BitOr | BitXor
                if [left, right].iter().all(|&side| solver.primitive_of(self.type_of(side)) == Type::BOOLEAN) =>
            {
                true
            }
            _ => {
                self.numeric_operand(left, Operand::Left);
                self.numeric_operand(right, Operand::Right);
                self.arithmetic(self.type_of(left), self.type_of(right)).is_some()
            }
        };
        if !fits {
            self.problem(ProblemKind::WrongOperands(self.type_of(left), self.type_of(right)), whole(expr));
        }
    }

    fn key_and_object(&self, key: ExprId, object: ExprId) {
        let solver = self.solver();
        for (operand, wanted) in [(key, solver.any_key()), (object, Type::NON_PRIMITIVE)] {
            let ty = self.present_operand(operand);
            if self.is_refused(ty, wanted) {
                self.problem(ProblemKind::WrongOperandOfIn { given: ty, expected: wanted }, whole(operand));
            }
        }
    }

    /// Whether `===` can be true, or is allowed as a defensive test for null.
    pub(super) fn may_be_equal(&self, left: Type, right: Type) -> bool {
        [left, right].iter().any(|side| side.is(Tags::NULLISH | Tags::UNRESOLVED))
            || !self.is_error(self.solver().overlap(left, right))
    }

    fn equality(&self, expr: ExprId, left: ExprId, right: ExprId) {
        let [first, second] = [left, right].map(|side| self.type_of(side));
        if !self.may_be_equal(first, second) {
            self.problem(ProblemKind::NoOverlap { left, types: [first, second] }, whole(expr));
        }
    }

    pub(super) fn iterable(&self, source: ExprId, protocol: Protocol) {
        self.iterable_type(whole(source), self.type_of(source), protocol);
    }

    pub(super) fn iterable_type(&self, anchor: strait_hir::Anchor, ty: Type, protocol: Protocol) {
        if self.solver().iterated(ty, protocol).is_none()
            && protocol == Protocol::Sync
            && self.env.globals.iterable.is_some()
        {
            self.problem(ProblemKind::NotIterable(ty), anchor);
        }
    }
}
