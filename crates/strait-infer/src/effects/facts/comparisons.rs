//! What a test says of a length, an index or a key.

use std::ops::Range;

use strait_flow::{FlowId, MAX_ALIAS_DEPTH, PathId};
use strait_hir::{BinaryOp, Chain, Expr, ExprId, Literal, LogicalOp, StmtId, StmtKind, UnaryOp};
use strait_models::needs_an_element;
use strait_solver::with_stack;

use super::{Claim, FLOOR_ZERO, Levels, MapKey, ROOM_ZERO, clamped};
use crate::checker::{Inference, Syntax};
use crate::effects::Effects;

/// A number, as some base plus a whole offset.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub base: Base,
    pub offset: i64,
}

#[derive(Clone, Copy)]
pub(super) enum Base {
    Zero,
    /// The length of what this expression gives.
    Length(ExprId),
    /// The value of a path.
    Value(ExprId),
}

impl Term {
    fn constant(offset: i64) -> Term {
        Term { base: Base::Zero, offset }
    }
}

impl Effects<'_, '_> {
    /// With `at`, a variable that was initialised with a length stands for that length, if it still is the length there.
    pub(super) fn term(&self, expr: ExprId, at: Option<FlowId>) -> Option<Term> {
        self.term_within(expr, at, 2 * MAX_ALIAS_DEPTH)
    }

    fn term_within(&self, expr: ExprId, at: Option<FlowId>, depth: u32) -> Option<Term> {
        let inner = |expr| self.term_within(expr, at, depth.checked_sub(1)?);
        let whole = |number: f64| {
            (number.fract() == 0.0 && number.abs() <= f64::from(u32::MAX)).then(|| Term::constant(number as i64))
        };
        let own = || self.graph().paths.of(expr).map(|_| Term { base: Base::Value(expr), offset: 0 });
        match self.unit[expr] {
            Expr::Literal(Literal::Number(bits)) => whole(f64::from_bits(bits)),
            Expr::Property { object, name, .. } if name == "length" => {
                Some(Term { base: Base::Length(object), offset: 0 })
            }
            Expr::NonNull { value, .. } | Expr::Satisfies { value, .. } | Expr::Cast { value, .. } => inner(value),
            Expr::Logical { op: LogicalOp::Coalesce | LogicalOp::Or, left, right } => inner(left).filter(|term| {
                matches!((term.base, inner(right)), (Base::Length(_), Some(Term { base: Base::Zero, offset: 0 })))
            }),
            Expr::Binary { op: op @ (BinaryOp::Add | BinaryOp::Subtract), left, right } => {
                match (inner(left)?, inner(right)?, op) {
                    (term, Term { base: Base::Zero, offset }, BinaryOp::Subtract) => {
                        Some(Term { offset: term.offset - offset, ..term })
                    }
                    (term, Term { base: Base::Zero, offset }, _)
                    | (Term { base: Base::Zero, offset }, term, BinaryOp::Add) => {
                        Some(Term { offset: term.offset + offset, ..term })
                    }
                    _ => None,
                }
            }
            Expr::Ident(ident) if ident.binding.is_none() => {
                self.solver().number_value(self.declared_ident(expr, ident)).and_then(whole).or_else(own)
            }
            Expr::Ident(_) => {
                let still_holds = |term: &Term| match term.base {
                    Base::Zero => true,
                    Base::Length(array) => at.is_some_and(|at| self.has_same_length(array, expr, at)),
                    Base::Value(_) => false,
                };
                self.fixed_value(expr).and_then(inner).filter(still_holds).or_else(own)
            }
            Expr::Property { .. } | Expr::Element { .. } => own(),
            _ => None,
        }
    }

    /// Whether the length of `array` is what it was when the variable `since` was initialised.
    fn has_same_length(&self, array: ExprId, since: ExprId, at: FlowId) -> bool {
        let paths = &self.graph().paths;
        let claim = paths.of(array).zip(paths.of(since)).map(|(array, since)| Claim::SameLength { array, since });
        claim.is_some_and(|claim| self.level(claim, array, None, at) > 0)
    }

    /// A lower bound on a term's value.
    pub(super) fn floor(&self, term: Term, at: FlowId) -> Option<i64> {
        let base = match term.base {
            Base::Zero => 0,
            Base::Length(array) => i64::from(self.min_length_at(array, at)),
            Base::Value(number) => {
                let level = self.level(Claim::Floor(self.graph().paths.of(number)?), number, None, at);
                (level > 0).then(|| i64::from(level) - FLOOR_ZERO)?
            }
        };
        Some(base + term.offset)
    }

    pub(super) fn map_key(&self, key: ExprId) -> Option<MapKey> {
        let key = self.bare(key);
        match self.unit[self.fixed_value(key).unwrap_or(key)] {
            Expr::Literal(literal) => Some(MapKey::Literal(literal)),
            _ => self.graph().paths.of(key).map(MapKey::Path),
        }
    }

    /// The receiver, the name and the arguments of a method call.
    pub(crate) fn method_call(&self, expr: ExprId) -> Option<(ExprId, &'static str, &[ExprId])> {
        let Expr::Call(call) = &self.unit[expr] else { return None };
        let Expr::Property { object, name, .. } = self.unit[call.callee] else { return None };
        Some((object, name.as_str(), &call.args))
    }
}

impl Levels<'_, '_> {
    pub(super) fn is(&self, expr: ExprId, path: PathId) -> bool {
        self.effects.graph().paths.of(expr) == Some(path)
    }

    pub(super) fn is_subject(&self, expr: ExprId) -> bool {
        self.is(expr, self.fact.claim.subject())
    }

    /// Whether a call is `map.method(key, ...)` for the claim's map and key.
    pub(super) fn is_keyed_call(&self, expr: ExprId, method: &str) -> bool {
        let (Claim::Has { key, .. }, Some((map, name, [given, ..]))) =
            (self.fact.claim, self.effects.method_call(expr))
        else {
            return false;
        };
        name == method && self.is_subject(map) && self.effects.map_key(*given) == Some(key)
    }

    pub(super) fn after_test(&self, level: u32, test: ExprId, sense: bool, at: FlowId) -> u32 {
        Test { levels: self, at, aliases_left: MAX_ALIAS_DEPTH }.apply(level, test, sense)
    }

    /// The level once a value is known not to be `undefined`.
    pub(super) fn once_present(&self, level: u32, value: ExprId, at: FlowId) -> u32 {
        let effects = self.effects;
        let index = match (&effects.unit[value], effects.method_call(value)) {
            _ if self.is_keyed_call(value, "get") => return 1,
            (&Expr::Element { object, index, .. }, _) | (_, Some((object, "at", &[index])))
                if self.is_subject(object) =>
            {
                effects.term(index, None)
            }
            _ => {
                return effects
                    .link_operand(value)
                    .filter(|link| link.1 != Chain::None)
                    .map_or(level, |link| with_stack(|| self.once_present(level, link.0, at)));
            }
        };
        match index {
            Some(Term { base: Base::Zero, offset }) => {
                let needed = if offset < 0 { -offset } else { offset + 1 };
                self.at_least(
                    level,
                    Term { base: Base::Length(self.subject), offset: 0 },
                    Term::constant(needed),
                    0,
                    at,
                )
            }
            _ => level,
        }
    }

    pub(super) fn after_case(&self, level: u32, switch: StmtId, entered: Range<usize>, at: FlowId) -> u32 {
        let effects = self.effects;
        let StmtKind::Switch { subject, ref cases } = effects.unit[switch].kind else { return level };
        let test = Test { levels: self, at, aliases_left: MAX_ALIAS_DEPTH };
        let after = |level, value, matched| match effects.unit[subject] {
            Expr::Literal(Literal::Boolean(true)) => test.apply(level, value, matched),
            _ => test.equality(level, subject, value, matched),
        };
        let others = cases
            .iter()
            .enumerate()
            .filter(|(at, _)| !entered.contains(at))
            .filter_map(|(at, case)| Some((at, case.test?)));
        let own = cases[entered.clone()]
            .iter()
            .map(|case| case.test)
            .collect::<Option<Vec<ExprId>>>()
            .filter(|own| !own.is_empty());
        let failed = others.filter(|(at, _)| own.is_none() || *at < entered.start);
        let level = failed.fold(level, |level, (_, value)| after(level, value, false));
        own.and_then(|own| own.into_iter().map(|value| after(level, value, true)).min()).unwrap_or(level)
    }

    /// The level once `big >= small + gap` is known.
    fn at_least(&self, level: u32, big: Term, small: Term, gap: i64, at: FlowId) -> u32 {
        let difference = gap + small.offset - big.offset;
        let floor = || self.effects.floor(Term { offset: difference, ..small }, at);
        let implied = match (self.fact.claim, big.base, small.base) {
            (Claim::Length(_) | Claim::TupleLength(..), Base::Length(array), _) if self.is_subject(array) => floor(),
            (Claim::Floor(_), Base::Value(number), _) if self.is_subject(number) => {
                floor().map(|floor| floor + FLOOR_ZERO)
            }
            (Claim::Room { index, .. }, Base::Length(array), Base::Value(number))
                if self.is_subject(array) && self.is(number, index) =>
            {
                Some(difference + ROOM_ZERO)
            }
            // Below another index there is at least as much room.
            (Claim::Room { index, .. }, Base::Value(other), Base::Value(number))
                if self.is(number, index) && !self.is(other, index) =>
            {
                self.effects.room(self.subject, other, at).map(|room| room + difference + ROOM_ZERO)
            }
            _ => None,
        };
        level.max(implied.map_or(0, clamped))
    }
}

/// A test, as it is taken apart.
#[derive(Clone, Copy)]
struct Test<'l, 'c, 'db> {
    levels: &'l Levels<'c, 'db>,
    at: FlowId,
    aliases_left: u32,
}

impl Test<'_, '_, '_> {
    fn apply(self, level: u32, test: ExprId, sense: bool) -> u32 {
        let (levels, effects) = (self.levels, self.levels.effects);
        let inner = |level, test, sense| with_stack(|| self.apply(level, test, sense));
        match effects.unit[test] {
            _ if matches!(levels.fact.claim, Claim::SameLength { .. } | Claim::TupleForm(_)) => level,
            Expr::Unary { op: UnaryOp::Not, operand } => inner(level, operand, !sense),
            Expr::Logical { op: op @ (LogicalOp::And | LogicalOp::Or), left, right } => {
                let by_right = inner(inner(level, left, op == LogicalOp::And), right, sense);
                if sense == (op == LogicalOp::And) { by_right } else { by_right.min(inner(level, left, sense)) }
            }
            _ if levels.is_test_of_key(test) => level.max(sense.into()),
            Expr::Call(_) if let Some(value) = effects.converted_to_boolean(test) => inner(level, value, sense),
            Expr::Binary { op, left, right } if op != BinaryOp::Add && op != BinaryOp::Subtract => {
                self.comparison(level, op, left, right, sense)
            }
            Expr::Ident(_) if let Some(aliased) = self.aliased_test(test) => {
                Test { aliases_left: self.aliases_left - 1, ..self }.apply(level, aliased, sense)
            }
            _ if !sense => level,
            _ if levels.is_keyed_call(test, "has") => 1,
            _ if matches!(effects.method_call(test), Some((array, name, _)) if needs_an_element(name) && levels.is_subject(array) && !effects.is_text(array)) => {
                levels.at_least(level, self.own_length(), Term::constant(1), 0, self.at)
            }
            _ if levels.is_subject(test) && effects.is_text(test) => {
                self.differing(level, self.own_length(), Term::constant(0))
            }
            _ => {
                let level = levels.once_present(level, test, self.at);
                self.term(test).map_or(level, |term| self.differing(level, term, Term::constant(0)))
            }
        }
    }

    fn own_length(self) -> Term {
        Term { base: Base::Length(self.levels.subject), offset: 0 }
    }

    /// The index of a claim stays a variable, even if it was initialised with a length.
    fn term(self, expr: ExprId) -> Option<Term> {
        let plain = self.levels.effects.term(expr, None)?;
        match (plain.base, self.levels.fact.claim) {
            (Base::Value(own), Claim::Room { index, .. } | Claim::Floor(index)) if self.levels.is(own, index) => {
                Some(plain)
            }
            (Base::Value(_), _) => self.levels.effects.term(expr, Some(self.at)),
            _ => Some(plain),
        }
    }

    /// The test that a constant holds, if the length cannot have changed since.
    fn aliased_test(self, ident: ExprId) -> Option<ExprId> {
        let (levels, effects) = (self.levels, self.levels.effects);
        let is_test = |&value: &ExprId| !matches!(effects.term(value, None), Some(Term { base: Base::Length(_), .. }));
        let is_about_length = matches!(
            levels.fact.claim,
            Claim::Length(_) | Claim::TupleLength(..) | Claim::Has { key: MapKey::Literal(_), .. }
        ) || matches!(levels.fact.claim, Claim::Has { key: MapKey::Path(key), .. } if effects.is_constant_path(key));
        let value = effects
            .fixed_value(ident)
            .filter(|_| is_about_length && self.aliases_left > 0 && !levels.is_subject(ident))
            .filter(is_test)?;
        effects.has_same_length(levels.subject, ident, self.at).then_some(value)
    }

    fn comparison(self, level: u32, op: BinaryOp, left: ExprId, right: ExprId, sense: bool) -> u32 {
        let (big, small, gap) = match op {
            BinaryOp::StrictEqual | BinaryOp::LooseEqual => return self.equality(level, left, right, sense),
            BinaryOp::StrictNotEqual | BinaryOp::LooseNotEqual => return self.equality(level, left, right, !sense),
            BinaryOp::Comma => return self.apply(level, right, sense),
            BinaryOp::Greater => (left, right, 1),
            BinaryOp::GreaterOrEqual => (left, right, 0),
            BinaryOp::Less => (right, left, 1),
            BinaryOp::LessOrEqual => (right, left, 0),
            _ => return level,
        };
        // A chain that is cut short fails every comparison.
        if !sense && [left, right].iter().any(|&side| self.levels.effects.is_chained(side)) {
            return level;
        }
        match (self.term(big), self.term(small)) {
            (Some(big), Some(small)) if sense => self.levels.at_least(level, big, small, gap, self.at),
            (Some(big), Some(small)) => self.levels.at_least(level, small, big, 1 - gap, self.at),
            _ => level,
        }
    }

    fn equality(self, level: u32, left: ExprId, right: ExprId, is_equal: bool) -> u32 {
        let (levels, effects) = (self.levels, self.levels.effects);
        [(left, right), (right, left)].into_iter().fold(level, |level, (own, other)| {
            let level = match (&effects.unit[own], &effects.unit[other]) {
                (&Expr::Unary { op: UnaryOp::Typeof, operand }, Expr::Literal(Literal::String(tag)))
                    if is_equal != (*tag == "undefined") =>
                {
                    levels.once_present(level, operand, self.at)
                }
                (_, Expr::Literal(Literal::String(_) | Literal::Number(_) | Literal::Boolean(_))) if is_equal => {
                    levels.once_present(level, own, self.at)
                }
                _ => level,
            };
            let sides = match effects.unit[other] {
                Expr::Literal(Literal::Boolean(value)) => return self.apply(level, own, value == is_equal),
                Expr::Ident(_) if effects.is_null_or_undefined(other) && !is_equal => {
                    return levels.once_present(level, own, self.at);
                }
                Expr::Literal(Literal::String(text)) if levels.is_subject(own) && (is_equal || text.is_empty()) => {
                    Some((self.own_length(), Term::constant(text.encode_utf16().count() as i64)))
                }
                _ => self.term(own).zip(self.term(other)),
            };
            match sides {
                Some((own, other)) if is_equal => levels.at_least(level, own, other, 0, self.at),
                Some((own, other)) => self.differing(level, own, other),
                None => level,
            }
        })
    }

    /// A number that is at least `n`, and is not `n`, is at least `n + 1`.
    fn differing(self, level: u32, own: Term, other: Term) -> u32 {
        let if_equal = |gap| self.levels.at_least(0, own, other, gap, self.at);
        let is_exact = matches!(other.base, Base::Zero) || matches!(self.levels.fact.claim, Claim::Room { .. });
        let is_tracked = level > 0 || matches!(self.levels.fact.claim, Claim::Length(_) | Claim::TupleLength(..));
        if is_exact && is_tracked && if_equal(1) == level + 1 { level + 1 } else { level }
    }
}
