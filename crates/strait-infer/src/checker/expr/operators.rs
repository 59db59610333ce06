//! The results of operators.

use strait_hir::{AssignOp, BinaryOp, Expr, ExprId, LogicalOp, UnaryOp};
use strait_solver::{Tags, Type, TypeofTag, Values};

use super::Mode;
use crate::checker::Checker;

impl Checker<'_> {
    pub(super) fn unary(&self, op: UnaryOp, operand: ExprId) -> Type {
        let solver = self.solver();
        match op {
            UnaryOp::Not => {
                let ty = self.type_of(operand);
                match (solver.may_be(ty, Values::TRUTHY), solver.may_be(ty, Values::FALSY)) {
                    (true, false) => solver.fresh(Type::FALSE),
                    (false, true) => solver.fresh(Type::TRUE),
                    _ => Type::BOOLEAN,
                }
            }
            UnaryOp::Plus if matches!(self.unit[operand], Expr::Literal(strait_hir::Literal::Number(_))) => {
                self.type_of(operand)
            }
            UnaryOp::Plus => Type::NUMBER,
            UnaryOp::Minus | UnaryOp::BitNot => self.numeric_result(self.type_of(operand)),
            UnaryOp::Typeof => solver.union_of(TypeofTag::NAMES.iter().map(|entry| solver.string(entry.0))),
            UnaryOp::Void => Type::UNDEFINED,
            UnaryOp::Delete => Type::BOOLEAN,
        }
    }

    pub(super) fn numeric_result(&self, operand: Type) -> Type {
        let solver = self.solver();
        let operand = solver.base_constraint_or_self(operand);
        match (solver.mentions(operand, Tags::BIGINT_LIKE), solver.mentions(operand, Tags::NUMBER_LIKE)) {
            (true, true) => solver.union2(Type::NUMBER, Type::BIGINT),
            (true, false) => Type::BIGINT,
            (false, _) => Type::NUMBER,
        }
    }

    pub(super) fn binary(&self, op: BinaryOp, left: ExprId, right: ExprId, mode: Mode) -> Type {
        use BinaryOp::*;
        match op {
            Comma => self.infer(right, mode),
            Less | LessOrEqual | Greater | GreaterOrEqual | LooseEqual | LooseNotEqual | StrictEqual
            | StrictNotEqual | In | Instanceof => Type::BOOLEAN,
            Add => self.sum(self.type_of(left), self.type_of(right)).unwrap_or(Type::INVALID),
            _ => self.arithmetic(self.type_of(left), self.type_of(right)).unwrap_or(Type::INVALID),
        }
    }

    /// Whether every value of the type, which is not `any`, is of a primitive sort.
    fn is_always(&self, ty: Type, sort: Type) -> bool {
        !ty.is(Tags::TOP | Tags::VOID | Tags::NULLISH) && self.solver().is_assignable(ty, sort)
    }

    /// `None` if `+` cannot be applied.
    pub(in crate::checker) fn sum(&self, left: Type, right: Type) -> Option<Type> {
        if left == Type::PENDING || right == Type::PENDING {
            return Some(Type::PENDING);
        }
        if self.is_always(left, Type::STRING) && !left.is_never()
            || self.is_always(right, Type::STRING) && !right.is_never()
        {
            return Some(Type::STRING);
        }
        let (left, right) = if left.is_any_like() || right.is_any_like() {
            (left, right)
        } else {
            (self.usable(left), self.usable(right))
        };
        let both = |sort| self.is_always(left, sort) && self.is_always(right, sort);
        let is_text = self.is_always(left, Type::STRING) || self.is_always(right, Type::STRING);
        let unknown = [left, right].into_iter().filter(|ty| ty.is_any_like()).min_by_key(|ty| !ty.is_unresolved());
        [Type::NUMBER, Type::BIGINT]
            .into_iter()
            .find(|&sort| both(sort))
            .or(is_text.then_some(Type::STRING))
            .or(unknown)
    }

    /// `None` if one side is a `bigint` and the other is not.
    pub(in crate::checker) fn arithmetic(&self, left: Type, right: Type) -> Option<Type> {
        let solver = self.solver();
        let (left, right) = (self.usable(left), self.usable(right));
        if !solver.mentions(left, Tags::BIGINT_LIKE) && !solver.mentions(right, Tags::BIGINT_LIKE) {
            return Some(Type::NUMBER);
        }
        (solver.is_assignable(left, Type::BIGINT) && solver.is_assignable(right, Type::BIGINT)).then_some(Type::BIGINT)
    }

    pub(super) fn logical(&self, op: LogicalOp, left: Type, right: impl FnOnce() -> Type) -> Type {
        let solver = self.solver();
        let goes_on = match op {
            LogicalOp::And => Values::TRUTHY,
            LogicalOp::Or => Values::FALSY,
            LogicalOp::Coalesce => Values::NULLISH | Values::UNTRACKED,
        };
        if left.is_unresolved() || !solver.may_be(left, goes_on) {
            return left;
        }
        let right = right();
        match op {
            LogicalOp::And => solver
                .union2(solver.falsy_part(if self.is_strict() { left } else { solver.base_of_literal(right) }), right),
            LogicalOp::Or => {
                solver.union_of_supertypes(&[solver.non_nullish(solver.keep(left, Values::TRUTHY)), right])
            }
            LogicalOp::Coalesce => solver.union_of_supertypes(&[solver.non_nullish(left), right]),
        }
    }

    pub(super) fn assignment(&self, op: AssignOp, target: ExprId, value: ExprId, mode: Mode) -> Type {
        match op {
            AssignOp::Plain => self.infer(value, mode),
            AssignOp::Compound(op) => self.binary(op, target, value, mode),
            AssignOp::Logical(op) => self.logical(op, self.type_of(target), || self.type_of(value)),
        }
    }
}
