//! `unsafe-formatting-methods`

use strait_ide::Expression;

use super::{Finding, Place, Reach, has_flaw, is_called};
use crate::Rule;
use crate::fix::Remedy;

pub(super) fn check(member: Expression<'_>, receiver: Expression<'_>, name: &str, reach: Reach) -> Option<Finding> {
    let may_be_absent = |value: Expression<'_>| value.may_be("null").is_yes() || value.may_be("undefined").is_yes();
    if !strait_models::is_formatter(name) || !is_called(member) || !has_flaw(receiver, &may_be_absent, reach) {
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
