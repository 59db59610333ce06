//! `type-mismatch-operation`

use strait_ide::{BinaryOperator as Op, Expression, ExpressionKind as Kind, UnaryOperator};

use super::{Finding, Place, is_called};
use crate::Rule;

#[rustfmt::skip]
const STRING_METHODS: &[&str] = &[
    "charAt", "charCodeAt", "codePointAt", "startsWith", "endsWith", "localeCompare", "match", "matchAll", "search",
    "normalize", "padStart", "padEnd", "repeat", "replace", "replaceAll", "split", "substr", "substring",
    "toUpperCase", "toLowerCase", "toLocaleUpperCase", "toLocaleLowerCase", "trim", "trimStart", "trimEnd",
];

#[rustfmt::skip]
const ARRAY_METHODS: &[&str] = &[
    "map", "filter", "forEach", "reduce", "reduceRight", "some", "every", "flat", "flatMap", "join", "fill",
    "find", "findIndex", "findLast", "findLastIndex", "push", "pop", "shift", "unshift", "splice",
    "sort", "reverse", "toSorted", "toReversed", "toSpliced",
];

const SHARED_METHODS: &[&str] = &["at", "concat", "includes", "indexOf", "lastIndexOf", "slice"];

pub(super) fn arithmetic(expression: Expression<'_>) -> Option<Finding> {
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
    let (index, operand) = operands.into_iter().flatten().enumerate().find(|&(_, it)| may_be_no_number(it))?;
    Some(Finding {
        rule: Rule::TypeMismatchOperation,
        place: Place::Child(index),
        message: format!("arithmetic on a value that may not be a number: its type is `{}`", operand.ty()),
        remedy: None,
    })
}

fn may_be_no_number(operand: Expression<'_>) -> bool {
    let may_be = |sort| operand.may_be(sort).is_yes();
    // Subtracting dates is the usual way to compare them.
    ["string", "boolean", "symbol", "null", "undefined", "function"].into_iter().any(may_be)
        || (may_be("object") && operand.may_be("Date").is_no() && operand.may_be("Number").is_no())
}

pub(super) fn method(member: Expression<'_>, receiver: Expression<'_>, name: &str) -> Option<Finding> {
    let (wanted, wrong_sort) = match name {
        _ if STRING_METHODS.contains(&name) => ("a string", Some("array")),
        _ if ARRAY_METHODS.contains(&name) => ("an array", Some("string")),
        _ if SHARED_METHODS.contains(&name) => ("a string or an array", None),
        _ => return None,
    };
    if !is_called(member) {
        return None;
    }
    let may_be = |sort| receiver.may_be(sort).is_yes();
    let has_method = receiver.has_member(name);
    // An object may be given a method at any time, so one counts only as the alternative to a string or an array.
    let is_mismatch = (!has_method.is_yes()
        && ["number", "bigint", "boolean"].into_iter().chain(wrong_sort).any(may_be))
        || (has_method.is_no() && (may_be("string") || may_be("array")));
    is_mismatch.then(|| Finding {
        rule: Rule::TypeMismatchOperation,
        place: Place::Member,
        message: format!("`{name}` is called on a value that may not be {wanted}: its type is `{}`", receiver.ty()),
        remedy: None,
    })
}
