//! `unnecessary-condition`

use strait_ide::{Answer, BinaryOperator as Op, Expression, ExpressionKind as Kind, Literal, UnaryOperator};

use super::{Finding, Place};
use crate::Rule;

/// How many variables and operators a value is traced back through.
const MAX_ORIGIN_STEPS: u32 = 32;

pub(super) fn check(expression: Expression<'_>) -> Option<Finding> {
    let (subject, place, verdict) = match expression.kind() {
        Kind::Binary { operator: Op::Coalesce, left, .. } if left.is_definitely_non_null().is_yes() => {
            (left, Place::Child(0), "the left side of `??` is never null or undefined".to_owned())
        }
        // Their operands are judged instead. A literal, as in `while (true)`, is constant on purpose.
        Kind::Binary { operator: Op::And | Op::Or, .. }
        | Kind::Unary { operator: UnaryOperator::Not, .. }
        | Kind::Literal(_)
        | Kind::Assignment { .. } => return None,
        _ if expression.is_condition() => {
            let (subject, outcome) = outcome(expression)?;
            let verdict = match (subject == expression, outcome) {
                (true, true) => "this value is always truthy".to_owned(),
                (true, false) => "this value is always falsy".to_owned(),
                (false, _) => format!("this comparison is always {outcome}"),
            };
            (subject, Place::Whole, verdict)
        }
        _ => return None,
    };
    has_reliable_type(subject, &mut { MAX_ORIGIN_STEPS }).then(|| Finding {
        rule: Rule::UnnecessaryCondition,
        place,
        message: format!("{verdict}: the type here is `{}`", subject.ty()),
        remedy: None,
    })
}

/// The value that a condition is about, and the condition's constant outcome.
fn outcome(condition: Expression<'_>) -> Option<(Expression<'_>, bool)> {
    let Kind::Binary { operator, left, right } = condition.kind() else {
        return Some((condition, decide(condition.is_definitely_truthy(), condition.is_definitely_falsy())?));
    };
    let (is_strict, when_equal) = match operator {
        Op::StrictEqual => (true, true),
        Op::StrictNotEqual => (true, false),
        Op::LooseEqual => (false, true),
        Op::LooseNotEqual => (false, false),
        _ => return None,
    };
    let (subject, is_equal) = equality(left, right, is_strict).or_else(|| equality(right, left, is_strict))?;
    Some((subject, is_equal == when_equal))
}

fn equality<'a>(value: Expression<'a>, constant: Expression<'a>, is_strict: bool) -> Option<(Expression<'a>, bool)> {
    let is_sort = |it: Expression<'a>, sort| Some((it, decide(it.is_narrowed_to(sort), !it.may_be(sort))?));
    match (value.kind(), constant.kind()) {
        (_, Kind::Literal(Literal::Null) | Kind::Identifier("undefined")) if !is_strict => {
            value.is_definitely_non_null().is_yes().then_some((value, false))
        }
        (_, Kind::Literal(Literal::Null)) => is_sort(value, "null"),
        (_, Kind::Identifier("undefined")) => is_sort(value, "undefined"),
        // `"object"` and `"function"` are left out: a function fits many object types.
        (
            Kind::Unary { operator: UnaryOperator::Typeof, operand },
            Kind::Literal(Literal::String(tag @ ("string" | "number" | "bigint" | "boolean" | "symbol" | "undefined"))),
        ) if operand.may_be("null") != Answer::Unknown => is_sort(operand, tag),
        _ => None,
    }
}

fn decide(always: Answer, never: Answer) -> Option<bool> {
    (always.is_yes() != never.is_yes()).then_some(always.is_yes())
}

/// The type of `array[i]`, `record.key` or a cast leaves out values that do occur, so a check on it may be needed.
/// So may one on a variable from outside the function, such as a flag, or on a library's member that only some
/// hosts or versions have.
fn has_reliable_type(value: Expression<'_>, steps: &mut u32) -> bool {
    let Some(remaining) = steps.checked_sub(1) else { return false };
    *steps = remaining;
    let origins = match value.kind() {
        Kind::Element { .. } | Kind::Cast(_) | Kind::NonNull(_) => return false,
        Kind::Property { object, name, .. } => {
            return !matches!(object.kind(), Kind::Cast(_)) && object.has_member(name).is_yes() && !value.is_ambient();
        }
        Kind::Identifier("undefined") => return true,
        Kind::Identifier(_) => value.assigned_values(),
        Kind::Conditional { then, otherwise, .. } => Some(vec![then, otherwise]),
        Kind::Binary { operator: Op::And | Op::Or | Op::Coalesce | Op::Comma, left, right } => Some(vec![left, right]),
        Kind::Await(inner) | Kind::Satisfies(inner) | Kind::Assignment { value: inner, .. } => Some(vec![inner]),
        _ => return true,
    };
    origins.is_some_and(|origins| origins.into_iter().all(|origin| has_reliable_type(origin, steps)))
}
