//! `unnecessary-condition`

mod exhaustion;
mod predicates;

use strait_ide::{
    Answer, BinaryOperator as Op, Expression, ExpressionKind as Kind, Literal, StatementKind, TypeHandle, TypeKind,
    UnaryOperator,
};

use super::{Finding, Place, is_unit};
use crate::Rule;
use crate::fix::Remedy;

/// A test whose outcome is known, and the values whose types decide it.
struct Verdict<'a> {
    subjects: Vec<Expression<'a>>,
    place: Place,
    words: String,
}

fn verdict<'a>(subject: Expression<'a>, place: Place, words: impl Into<String>) -> Option<Verdict<'a>> {
    Some(Verdict { subjects: vec![subject], place, words: words.into() })
}

pub(super) fn check(expression: Expression<'_>) -> Option<Finding> {
    let is_reliable = |verdict: &Verdict| verdict.subjects.iter().all(|subject| subject.has_reliable_type());
    let (verdict, remedy) = match optional_link(expression).filter(is_reliable) {
        Some(verdict) => (verdict, Some(Remedy::PlainLink)),
        None => (test(expression).or_else(|| case(expression)).filter(is_reliable)?, None),
    };
    if verdict.subjects.iter().any(|&subject| exhaustion::is_last_of_chain(expression, subject)) {
        return None;
    }
    let of_type = verdict.subjects.first().map(|subject| format!(": the type here is `{}`", subject.ty()));
    let message = verdict.words + &of_type.unwrap_or_default();
    Some(Finding { rule: Rule::UnnecessaryCondition, place: verdict.place, message, remedy })
}

/// Without `strictNullChecks` any value may be absent, so no type decides a test, and few need to be worked out.
pub(super) fn check_lengths(expression: Expression<'_>) -> Option<Finding> {
    let Kind::Binary { operator, left, right } = expression.kind() else { return None };
    let Verdict { place, words, .. } =
        is_comparison(operator).then(|| comparison_of_length(operator, left, right))??;
    Some(Finding { rule: Rule::UnnecessaryCondition, place, message: words, remedy: None })
}

fn optional_link(link: Expression<'_>) -> Option<Verdict<'_>> {
    let (Kind::Property { object, is_optional: true, .. }
    | Kind::Element { object, is_optional: true, .. }
    | Kind::Call { callee: object, is_optional: true }) = link.kind()
    else {
        return None;
    };
    // In `a?.b?.c`, the `undefined` of a missing `a` never gets to the second link.
    let is_present_if_reached = || {
        let Kind::Property { object: holder, name, is_optional } = object.kind() else { return false };
        let has_it = |member: TypeHandle| member.property(name).is_some_and(|it| !it.is_optional && is_present(it.ty));
        let mut holders = holder
            .type_handle()
            .members()
            .into_iter()
            .filter(|&it| !matches!(it.kind(), TypeKind::Null | TypeKind::Undefined));
        (is_optional || object.continues_optional_chain())
            && object.is_definitely_non_null().is_no()
            && holders.all(has_it)
    };
    let is_needless = object.is_definitely_non_null().is_yes() || is_present_if_reached();
    is_needless.then(|| {
        verdict(object, Place::Member, "this `?.` is needless, since what comes before it is never null or undefined")
    })?
}

fn is_present(ty: TypeHandle<'_>) -> bool {
    use TypeKind::*;
    let may_be_absent = |it: &TypeHandle| {
        matches!(it.kind(), Null | Undefined | Void | Any | Unknown | Unresolved | TypeParameter | Generic)
    };
    !ty.members().iter().any(may_be_absent)
}

fn test(expression: Expression<'_>) -> Option<Verdict<'_>> {
    match expression.kind() {
        Kind::Binary { operator: Op::Coalesce, left, .. }
        | Kind::Assignment { operator: Some(Op::Coalesce), target: left, .. } => {
            let mark = if matches!(expression.kind(), Kind::Binary { .. }) { "??" } else { "??=" };
            let is_absent =
                left.may_be("null").is_yes() != left.may_be("undefined").is_yes() && is_unit(left.type_handle());
            let how_often = decide(is_absent.into(), left.is_definitely_non_null())
                .map(|it| if it { "always" } else { "never" })?;
            verdict(left, Place::Child(0), format!("the left side of `{mark}` is {how_often} null or undefined"))
        }
        Kind::Assignment { operator: Some(Op::And | Op::Or), target, .. } => truthiness(target, Place::Child(0)),
        Kind::Binary { operator, left, right } if is_comparison(operator) => {
            comparison_of_length(operator, left, right).or_else(|| comparison(operator, left, right))
        }
        // Their operands are judged instead. A literal, as in `while (true)`, is constant on purpose.
        Kind::Binary { operator: Op::And | Op::Or, .. }
        | Kind::Unary { operator: UnaryOperator::Not, .. }
        | Kind::Literal(_)
        | Kind::Assignment { .. } => None,
        Kind::Call { .. } if let Some(verdict) = predicates::array_test(expression) => Some(verdict),
        Kind::Call { .. } if let Some(verdict) = predicates::named_guard(expression) => Some(verdict),
        _ if expression.is_condition() || predicates::is_returned_test(expression) => {
            truthiness(expression, Place::Whole)
        }
        _ => None,
    }
}

fn truthiness(value: Expression<'_>, place: Place) -> Option<Verdict<'_>> {
    let is_truthy = decide(value.is_definitely_truthy(), value.is_definitely_falsy())?;
    verdict(value, place, if is_truthy { "this value is always truthy" } else { "this value is always falsy" })
}

fn is_comparison(operator: Op) -> bool {
    matches!(
        operator,
        Op::StrictEqual
            | Op::StrictNotEqual
            | Op::LooseEqual
            | Op::LooseNotEqual
            | Op::Less
            | Op::LessOrEqual
            | Op::Greater
            | Op::GreaterOrEqual
    )
}

fn comparison_of_length<'a>(operator: Op, left: Expression<'a>, right: Expression<'a>) -> Option<Verdict<'a>> {
    let outcome = of_length(left, operator, right).or_else(|| of_length(right, mirrored(operator), left))?;
    let words = format!("this comparison is always {outcome}: a length is never negative");
    Some(Verdict { subjects: Vec::new(), place: Place::Whole, words })
}

fn comparison<'a>(operator: Op, left: Expression<'a>, right: Expression<'a>) -> Option<Verdict<'a>> {
    let (is_strict, when_equal) = match operator {
        Op::StrictEqual => (true, true),
        Op::StrictNotEqual => (true, false),
        Op::LooseEqual => (false, true),
        Op::LooseNotEqual => (false, false),
        _ => return None,
    };
    let (subject, is_equal) = equality(left, right, is_strict).or_else(|| equality(right, left, is_strict))?;
    verdict(subject, Place::Whole, format!("this comparison is always {}", is_equal == when_equal))
}

fn mirrored(operator: Op) -> Op {
    match operator {
        Op::Less => Op::Greater,
        Op::LessOrEqual => Op::GreaterOrEqual,
        Op::Greater => Op::Less,
        Op::GreaterOrEqual => Op::LessOrEqual,
        other => other,
    }
}

/// The outcome of `array.length operator bound`, if it is the same for every length.
fn of_length(length: Expression<'_>, operator: Op, bound: Expression<'_>) -> Option<bool> {
    let (Kind::Property { object, name: "length", is_optional: false }, Kind::Literal(Literal::Number(bound))) =
        (length.kind(), bound.kind())
    else {
        return None;
    };
    let outcome = match operator {
        Op::GreaterOrEqual | Op::Less if bound <= 0.0 => operator == Op::GreaterOrEqual,
        _ if bound < 0.0 => matches!(operator, Op::Greater | Op::StrictNotEqual | Op::LooseNotEqual),
        _ => return None,
    };
    (!length.continues_optional_chain() && object.min_length().is_some()).then_some(outcome)
}

fn equality<'a>(value: Expression<'a>, constant: Expression<'a>, is_strict: bool) -> Option<(Expression<'a>, bool)> {
    let is_sort = |it: Expression<'a>, sort| Some((it, decide(it.is_narrowed_to(sort), !it.may_be(sort))?));
    match (value.kind(), constant.kind()) {
        (Kind::Literal(_), _) => None,
        (_, Kind::Literal(Literal::Null) | Kind::Identifier("undefined")) if !is_strict => {
            value.is_definitely_non_null().is_yes().then_some((value, false))
        }
        (_, Kind::Literal(Literal::Null)) => is_sort(value, "null"),
        (_, Kind::Identifier("undefined")) => is_sort(value, "undefined"),
        // `"object"` and `"function"` are left out: a function fits many object types.
        (Kind::Unary { operator: UnaryOperator::Typeof, operand }, Kind::Literal(Literal::String(tag))) => {
            let is_plain = matches!(tag, "string" | "number" | "bigint" | "boolean" | "symbol" | "undefined");
            (is_plain && operand.may_be("null") != Answer::Unknown).then(|| is_sort(operand, tag))?
        }
        (_, Kind::Literal(_) | Kind::Property { .. }) if is_strict => Some((value, is_value(value, constant)?)),
        _ => None,
    }
}

/// Whether a value of a few literal types always is a constant, or never.
fn is_value(value: Expression<'_>, constant: Expression<'_>) -> Option<bool> {
    let (members, wanted) = (value.type_handle().members(), constant.type_handle());
    let is_named = matches!(constant.kind(), Kind::Literal(_)) || wanted.kind() == TypeKind::EnumMember;
    let is_known = is_named && wanted.literal().is_some() && value.may_be("null") != Answer::Unknown;
    let is_equal = |member: &TypeHandle| member.literal() == wanted.literal();
    let has_value = |&member: &TypeHandle| member.literal().is_some() || member.kind() == TypeKind::Undefined;
    (is_known && members.iter().all(has_value))
        .then(|| decide(members.iter().all(is_equal).into(), (!members.iter().any(is_equal)).into()))?
}

fn case(test: Expression<'_>) -> Option<Verdict<'_>> {
    let StatementKind::Switch { subject, cases } = test.parent().is_none().then(|| test.statement())??.kind() else {
        return None;
    };
    let is_case = cases.iter().any(|case| case.test == Some(test));
    let (_, is_taken) = is_case.then(|| equality(subject, test, true))??;
    (!is_taken).then(|| verdict(subject, Place::Whole, "this case is never taken"))?
}

fn decide(always: Answer, never: Answer) -> Option<bool> {
    (always.is_yes() != never.is_yes()).then_some(always.is_yes())
}
