//! Whether an index is in range, by simple arithmetic on lengths and on other indexes.

use strait_flow::FlowId;
use strait_hir::{BinaryOp, Expr, ExprId};
use strait_models::{Sought, sought_by};
use strait_solver::with_stack;

use super::comparisons::{Base, Term};
use super::{Claim, ROOM_ZERO};
use crate::checker::{Inference, Syntax};
use crate::effects::Effects;

impl Effects<'_, '_> {
    pub(super) fn is_in_bounds(&self, array: ExprId, index: ExprId, at: FlowId) -> bool {
        self.room(array, index, at).is_some_and(|room| room > 0)
            && self.lowest(index, at).is_some_and(|floor| floor >= 0)
    }

    /// A number as it is written, and as the length that it was initialised with.
    fn terms(&self, number: ExprId, at: FlowId) -> impl Iterator<Item = Term> {
        let plain = self.term(number, None);
        let as_length =
            plain.filter(|term| matches!(term.base, Base::Value(_))).and_then(|_| self.term(number, Some(at)));
        plain.into_iter().chain(as_length.filter(|term| !matches!(term.base, Base::Value(_))))
    }

    /// A lower bound on `array.length - index`.
    pub(super) fn room(&self, array: ExprId, index: ExprId, at: FlowId) -> Option<i64> {
        let paths = &self.graph().paths;
        let is_array = |other| paths.of(other).is_some() && paths.of(other) == paths.of(array);
        let by_term = |term: Term| {
            let base = match term.base {
                Base::Zero => i64::from(self.min_length_at(array, at)),
                Base::Length(own) => is_array(own).then_some(0)?,
                Base::Value(number) => {
                    let claim = Claim::Room { array: paths.of(array)?, index: paths.of(number)? };
                    Some(i64::from(self.level(claim, array, Some(number), at))).filter(|&level| level > 0)? - ROOM_ZERO
                }
            };
            Some(base - term.offset)
        };
        let room = |part| with_stack(|| self.room(array, part, at));
        let is_positive = |part| self.lowest(part, at).is_some_and(|floor| floor > 0);
        let by_form = || match (&self.unit[self.bare(index)], self.math_call(index)) {
            _ if self.searched_by(index).is_some_and(is_array) => Some(1),
            (_, Some(("min", all))) => all.iter().filter_map(|&part| room(part)).max(),
            (_, Some(("max", all))) => all.iter().map(|&part| room(part)).min()?,
            _ if let Some((first, second)) = self.averaged(index) => room(first).min(room(second)),
            _ if let Some(whole) = self.fraction_of(index) => {
                room(whole).filter(|_| is_positive(whole)).map(|room| room + 1)
            }
            (&Expr::Binary { op: BinaryOp::Remainder, right, .. }, _) => {
                room(right).filter(|_| is_positive(right)).map(|room| room + 1)
            }
            (&Expr::Binary { op: BinaryOp::Subtract, left, right }, _) => Some(room(left)? + self.lowest(right, at)?),
            _ => None,
        };
        self.terms(index, at).filter_map(by_term).max().or_else(by_form)
    }

    /// A lower bound on a number.
    pub(super) fn lowest(&self, number: ExprId, at: FlowId) -> Option<i64> {
        let lowest = |part| with_stack(|| self.lowest(part, at));
        let if_natural = |part| lowest(part).filter(|&floor| floor >= 0).map(|_| 0);
        let by_form = || match (&self.unit[self.bare(number)], self.math_call(number)) {
            _ if self.searched_by(number).is_some() => Some(-1),
            (_, Some(("max", all))) => all.iter().filter_map(|&part| lowest(part)).max(),
            (_, Some(("min", all))) => all.iter().map(|&part| lowest(part)).min()?,
            _ if let Some((first, second)) = self.averaged(number) => lowest(first).min(lowest(second)),
            _ if let Some(whole) = self.fraction_of(number) => if_natural(whole),
            (&Expr::Binary { op: BinaryOp::Remainder, left, .. }, _) => if_natural(left),
            (&Expr::Binary { op: BinaryOp::Add, left, right }, _) => Some(lowest(left)? + lowest(right)?),
            (&Expr::Binary { op: BinaryOp::Subtract, left, right }, _) => {
                match (self.term(left, Some(at)), self.term(right, None)) {
                    (Some(Term { base: Base::Length(array), offset }), _) => {
                        Some(self.room(array, right, at)? + offset)
                    }
                    (_, Some(Term { base: Base::Zero, offset })) => Some(lowest(left)? - offset),
                    _ => None,
                }
            }
            _ => None,
        };
        self.terms(number, at).filter_map(|term| self.floor(term, at)).max().or_else(by_form)
    }

    /// The array that a call searches for the index of an element.
    fn searched_by(&self, call: ExprId) -> Option<ExprId> {
        let (array, name, _) = self.method_call(call)?;
        let is_array = || self.solver().is_array_or_tuple(self.usable(self.type_of(array)));
        (sought_by(name) == Some(Sought::Index) && is_array()).then_some(array)
    }

    fn math_call(&self, call: ExprId) -> Option<(&str, &[ExprId])> {
        let (math, name, args) = self.method_call(call)?;
        self.is_global(math, "Math").then_some((name, args))
    }

    /// The `whole` of `whole >> 1` and of `Math.floor(whole / 2)`.
    fn halved(&self, number: ExprId) -> Option<ExprId> {
        let is =
            |part, wanted| matches!(self.term(part, None), Some(Term { base: Base::Zero, offset }) if offset == wanted);
        match (&self.unit[number], self.rounded_down(number)) {
            (&Expr::Binary { op: BinaryOp::ShiftRight | BinaryOp::ShiftRightUnsigned, left, right }, _) => {
                is(right, 1).then_some(left)
            }
            (_, Some((BinaryOp::Divide, left, right))) => is(right, 2).then_some(left),
            _ => None,
        }
    }

    fn rounded_down(&self, number: ExprId) -> Option<(BinaryOp, ExprId, ExprId)> {
        let ("floor" | "trunc", &[inner]) = self.math_call(number)? else { return None };
        if let Expr::Binary { op, left, right } = self.unit[inner] { Some((op, left, right)) } else { None }
    }

    fn averaged(&self, number: ExprId) -> Option<(ExprId, ExprId)> {
        let Expr::Binary { op: BinaryOp::Add, left, right } = self.unit[self.halved(number)?] else { return None };
        Some((left, right))
    }

    /// What a number is a half or a random part of, rounded down.
    fn fraction_of(&self, number: ExprId) -> Option<ExprId> {
        let is_random = |part| matches!(self.math_call(part), Some(("random", [])));
        match self.rounded_down(number) {
            Some((BinaryOp::Multiply, whole, part)) | Some((BinaryOp::Multiply, part, whole)) if is_random(part) => {
                Some(whole)
            }
            _ => self.halved(number),
        }
    }
}
