//! `unsafe-formatting-methods`

use strait_ide::Expression;

use super::stated::has_flaw;
use super::{Finding, Place, Reach, is_called};
use crate::Rule;
use crate::fix::Remedy;

#[rustfmt::skip]
const METHODS: &[&str] = &[
    "toFixed", "toPrecision", "toExponential", "toString", "toLocaleString",
    "toDateString", "toTimeString", "toISOString", "toUTCString", "toJSON", "toLocaleDateString", "toLocaleTimeString",
    "toUpperCase", "toLowerCase", "toLocaleUpperCase", "toLocaleLowerCase", "normalize",
    "trim", "trimStart", "trimEnd", "trimLeft", "trimRight", "padStart", "padEnd",
];

pub(super) fn check(member: Expression<'_>, receiver: Expression<'_>, name: &str, reach: Reach) -> Option<Finding> {
    let may_be_absent = |value: Expression<'_>| value.may_be("null").is_yes() || value.may_be("undefined").is_yes();
    if !METHODS.contains(&name) || !is_called(member) || !has_flaw(receiver, &may_be_absent, reach) {
        return None;
    }
    let may_be_undefined = !member.continues_optional_chain() && receiver.may_be("undefined").is_yes();
    let absent = match (receiver.may_be("null").is_yes(), may_be_undefined) {
        (true, true) => "null or undefined",
        (true, false) => "null",
        (false, true) => "undefined",
        (false, false) => return None,
    };
    Some(Finding {
        rule: Rule::UnsafeFormattingMethods,
        place: Place::Member,
        message: format!("`{name}` is called on a value that may be {absent}: its type is `{}`", receiver.ty()),
        remedy: Some(Remedy::OptionalChain),
    })
}
