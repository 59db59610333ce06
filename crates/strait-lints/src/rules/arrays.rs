//! `unsafe-array-operations`

use strait_ide::{Expression, ExpressionKind as Kind, Literal};
use strait_models::{Declared, MATCH_INDICES_TYPE, MATCH_TYPES, Model, model_of};

use super::{Code, Finding, Place, Reach};
use crate::Rule;
use crate::fix::Remedy;

pub(super) fn check(expression: Expression<'_>, reach: Reach, code: Code) -> Option<Finding> {
    let reason =
        |array| reach.covers(array).then_some(if reach == Reach::Props { ", since it comes from outside" } else { "" });
    match expression.kind() {
        Kind::Call { callee, .. } => reduce(expression, callee, reason),
        _ => unchecked_element(expression, code, reason),
    }
}

/// `array[0].member`
fn unchecked_element<'a>(
    access: Expression<'a>,
    code: Code,
    reason: impl Fn(Expression<'a>) -> Option<&'static str>,
) -> Option<Finding> {
    let (Kind::Property { object: element, is_optional: false, .. }
    | Kind::Element { object: element, is_optional: false, .. }) = access.kind()
    else {
        return None;
    };
    let Kind::Element { object: array, index, .. } = element.kind() else { return None };
    let Kind::Literal(Literal::Number(index)) = index.kind() else { return None };
    let reason = reason(array)?;
    // An element that may be undefined by its type is the checker's to report.
    if code == Code::Checked && element.may_be("undefined").is_yes() {
        return None;
    }
    let length = known_length(array).filter(|&length| f64::from(length) <= index && element.has_known_type())?;
    let known = match length {
        0 => format!("the array may be empty{reason}"),
        _ => format!("the array is only known to have a length of at least {length}"),
    };
    Some(Finding {
        rule: Rule::UnsafeArrayOperations,
        place: Place::Child(0),
        message: format!("element {index} may be missing: {known}"),
        remedy: Some(Remedy::OptionalChain),
    })
}

/// `array.reduce(callback)`
fn reduce<'a>(
    call: Expression<'a>,
    callee: Expression<'a>,
    reason: impl Fn(Expression<'a>) -> Option<&'static str>,
) -> Option<Finding> {
    let Kind::Property { object, name, .. } = callee.kind() else { return None };
    model_of(Declared::Unknown, name.into()).filter(|&model| model == Model::Reduces)?;
    let lacks_initial_value = matches!(call.arguments()[..], [only] if !matches!(only.kind(), Kind::Spread(_)));
    let reason = lacks_initial_value.then(|| reason(object))??;
    (known_length(object) == Some(0)).then(|| Finding {
        rule: Rule::UnsafeArrayOperations,
        place: Place::Member,
        message: format!("`{name}` with no initial value throws if the array is empty, and this one may be{reason}"),
        remedy: None,
    })
}

fn known_length(array: Expression<'_>) -> Option<u32> {
    // Their shape says which elements there are.
    let mut exempt = ["tuple", MATCH_INDICES_TYPE].iter().chain(MATCH_TYPES);
    let applies = array.is_narrowed_to("array").is_yes() && exempt.all(|sort| array.may_be(sort).is_no());
    applies.then(|| array.min_length())?
}
