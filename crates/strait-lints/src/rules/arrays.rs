//! `unsafe-array-operations`

use strait_ide::{Expression, ExpressionKind as Kind, Literal};

use super::{Finding, Place};
use crate::Rule;
use crate::fix::Remedy;

/// Their shape says which elements there are.
const EXEMPT: [&str; 4] = ["tuple", "RegExpMatchArray", "RegExpExecArray", "RegExpIndicesArray"];

/// `array[0].member`
pub(super) fn unchecked_element(access: Expression<'_>) -> Option<Finding> {
    let (Kind::Property { object: element, is_optional: false, .. }
    | Kind::Element { object: element, is_optional: false, .. }) = access.kind()
    else {
        return None;
    };
    let Kind::Element { object: array, index, .. } = element.kind() else { return None };
    let Kind::Literal(Literal::Number(index)) = index.kind() else { return None };
    let length = known_length(array).filter(|&length| f64::from(length) <= index && element.has_known_type())?;
    let known = match length {
        0 => "the array may be empty".to_owned(),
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
pub(super) fn reduce(call: Expression<'_>, callee: Expression<'_>) -> Option<Finding> {
    let Kind::Property { object, name: name @ ("reduce" | "reduceRight"), .. } = callee.kind() else { return None };
    let lacks_initial_value = matches!(call.arguments()[..], [only] if !matches!(only.kind(), Kind::Spread(_)));
    (lacks_initial_value && known_length(object) == Some(0)).then(|| Finding {
        rule: Rule::UnsafeArrayOperations,
        place: Place::Member,
        message: format!("`{name}` with no initial value throws if the array is empty, and this one may be"),
        remedy: None,
    })
}

fn known_length(array: Expression<'_>) -> Option<u32> {
    let applies = array.is_narrowed_to("array").is_yes() && EXEMPT.iter().all(|sort| array.may_be(sort).is_no());
    applies.then(|| array.min_length())?
}
