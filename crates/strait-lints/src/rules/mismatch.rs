//! `type-mismatch-operation`

use strait_ide::{BinaryOperator as Op, Expression, ExpressionKind as Kind, TypeHandle, TypeKind, UnaryOperator};
use strait_models::{Sort, sorts_with_method};

use super::{Finding, Place, Reach, has_flaw, is_called};
use crate::Rule;

pub(super) fn arithmetic(expression: Expression<'_>, reach: Reach) -> Option<Finding> {
    // `+` also joins strings, and unary `+` and the bit operators are how JavaScript converts on purpose.
    let is_arithmetic = |op| matches!(op, Op::Subtract | Op::Multiply | Op::Divide | Op::Remainder | Op::Power);
    let operands = match expression.kind() {
        Kind::Binary { operator, left, right }
        | Kind::Assignment { operator: Some(operator), target: left, value: right }
            if is_arithmetic(operator) =>
        {
            [Some(left), Some(right)]
        }
        Kind::Unary { operator: UnaryOperator::Minus, operand } | Kind::Update(operand) => [Some(operand), None],
        _ => return None,
    };
    let is_wrong = |it| has_flaw(it, &may_be_no_number, reach) && (reach == Reach::Full || is_surprise(it));
    let (index, operand) = operands.into_iter().flatten().enumerate().find(|&(_, it)| is_wrong(it))?;
    Some(Finding {
        rule: Rule::TypeMismatchOperation,
        place: Place::Child(index),
        message: format!("arithmetic on a value that may not be a number: its type is `{}`", operand.ty()),
        remedy: None,
    })
}

/// Arithmetic does not throw. So an optional member and a local value that may be absent are let through, as is a
/// conversion on purpose like `keys.sort((a, b) => a - b)`.
fn is_surprise(operand: Expression<'_>) -> bool {
    let is_written = |value: Expression<'_>| matches!(value.kind(), Kind::Literal(_));
    let could_be_number = match operand.is_parameter() {
        true => operand.function().is_some_and(|function| function.name().is_some()),
        false => operand.assigned_values().is_some_and(|values| values.into_iter().any(is_written)),
    };
    let is_converted =
        !could_be_number && ["string", "boolean"].iter().any(|sort| operand.is_narrowed_to(sort).is_yes());
    let is_none_of = |sorts: &[&str]| !sorts.iter().any(|sort| operand.may_be(sort).is_yes());
    let is_harmless = match operand.kind() {
        Kind::Property { .. } => is_none_of(&["string", "null"]),
        _ => !operand.is_parameter() && is_none_of(&["string"]),
    };
    !is_converted && !is_harmless
}

fn may_be_no_number(operand: Expression<'_>) -> bool {
    let may_be = |sort| operand.may_be(sort).is_yes();
    // Subtracting dates is the usual way to compare them.
    ["string", "boolean", "symbol", "null", "undefined", "function"].into_iter().any(may_be)
        || (may_be("object") && operand.may_be("Date").is_no() && operand.may_be("Number").is_no())
}

pub(super) fn method(member: Expression<'_>, receiver: Expression<'_>, name: &str, reach: Reach) -> Option<Finding> {
    let (wanted, wrong_sort) = match sorts_with_method(name) {
        [Sort::String] => ("a string", Some("array")),
        [Sort::Array] => ("an array", Some("string")),
        [Sort::String, Sort::Array] => ("a string or an array", None),
        _ => return None,
    };
    if !is_called(member) {
        return None;
    }
    let is_mismatch = |value: Expression<'_>| {
        let (may_be, has_method) = (|sort| value.may_be(sort).is_yes(), value.has_member(name));
        // An object may be given a method at any time, so one counts only as the alternative to a string or an array.
        (!has_method.is_yes() && ["number", "bigint", "boolean"].into_iter().chain(wrong_sort).any(may_be))
            || (has_method.is_no() && (may_be("string") || may_be("array")) && value.type_handle().members().len() > 1)
    };
    // JSDoc's `Object` stands for anything, and `[]` or `{}` is chosen by the same flag as the method.
    let is_vague = |member: &TypeHandle| {
        member.kind() == TypeKind::Object && (member.is_standard("Object").is_yes() || member.properties().is_empty())
    };
    let is_precise = || !receiver.type_handle().members().iter().any(is_vague);
    // A parameter whose one documented type never has the method is documented wrongly, or its function never ran.
    let is_believable = || receiver.is_from_props() || receiver.type_handle().members().len() > 1;
    (has_flaw(receiver, &is_mismatch, reach) && (reach == Reach::Full || is_precise() && is_believable())).then(|| {
        Finding {
            rule: Rule::TypeMismatchOperation,
            place: Place::Member,
            message: format!("`{name}` is called on a value that may not be {wanted}: its type is `{}`", receiver.ty()),
            remedy: None,
        }
    })
}
