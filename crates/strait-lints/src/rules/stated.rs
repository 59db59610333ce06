//! Evidence that a value in unchecked code can be of the wrong sort.
//!
//! No compiler keeps such code to its types. A union that was inferred for a field or a result mostly hides a protocol,
//! and a variable that is assigned to outgrows its type. So the wrong sort has to be stated for the value itself, and
//! any test that strait cannot follow speaks against a warning.

use std::cell::Cell;

use strait_ide::{BinaryOperator as Op, Expression, ExpressionKind as Kind, Literal, TypeKind, UnaryOperator};

use super::Reach;

/// How many expressions are looked at for the source of one value.
const MAX_STEPS: u32 = 16;

pub(super) type Flaw<'f> = &'f dyn Fn(Expression<'_>) -> bool;

/// Whether a value has a flaw, as far as a rule reaches.
pub(super) fn has_flaw(value: Expression<'_>, flaw: Flaw, reach: Reach) -> bool {
    match reach {
        Reach::None => false,
        Reach::Full => flaw(value),
        // The first pass needs no types, and rules most values out.
        Reach::WithEvidence => {
            is_stated(value, None, &MAX_STEPS.into())
                && !is_cared_for(value)
                && is_stated(value, Some(flaw), &MAX_STEPS.into())
                && value.type_handle().kind() != TypeKind::Unknown
        }
    }
}

fn is_stated(value: Expression<'_>, flaw: Option<Flaw>, steps: &Cell<u32>) -> bool {
    if steps.replace(steps.get().saturating_sub(1)) == 0 {
        return false;
    }
    let passes_on = |source| is_stated(source, flaw, steps);
    let holds = |object| !value.is_assigned_to() && is_from_parameter(object, MAX_STEPS);
    let has_source = match value.kind() {
        Kind::Literal(_) | Kind::Template | Kind::Identifier("undefined") => true,
        Kind::Identifier(_) if value.is_parameter() => replacements(value).is_empty(),
        // An import, an outer variable, or a part of a pattern.
        Kind::Identifier(_) if value.assigned_values().is_none() && replacements(value).is_empty() => true,
        Kind::Identifier(_) => values_of(value).into_iter().any(passes_on),
        Kind::Property { object, .. } => holds(object) && replacements(value).is_empty(),
        Kind::Element { object, index, .. } => matches!(index.kind(), Kind::Literal(_)) && holds(object),
        Kind::Conditional { then, otherwise, .. } => passes_on(then) || passes_on(otherwise),
        Kind::Binary { operator: Op::And | Op::Or | Op::Coalesce, right, .. } => passes_on(right),
        Kind::Await(inner) => is_stated(inner, None, steps),
        Kind::Call { callee, .. } => flaw.is_none() || may_find_nothing(value, callee),
        _ => false,
    };
    has_source && flaw.is_none_or(|flaw| flaw(value))
}

/// The members of other objects have inferred types.
fn is_from_parameter(object: Expression<'_>, steps: u32) -> bool {
    let source = match object.kind() {
        Kind::Identifier(_) if object.is_parameter() => return replacements(object).is_empty(),
        Kind::Identifier(_) => object.assigned_values().filter(|all| all.len() == 1).map(|all| all[0]),
        Kind::Property { object, .. } | Kind::Element { object, .. } => Some(object),
        _ => None,
    };
    source.zip(steps.checked_sub(1)).is_some_and(|(source, steps)| is_from_parameter(source, steps))
}

/// Whether a call says that it can come back empty-handed. The project's own functions return `undefined` by oversight, or
/// where their callers never get, and whoever takes from a position mostly knows the length.
fn may_find_nothing(call: Expression<'_>, callee: Expression<'_>) -> bool {
    let is_positional = matches!(callee.kind(), Kind::Property { name: "pop" | "shift" | "at" | "codePointAt", .. });
    call.may_be("null").is_yes() || callee.is_ambient() && !is_positional && call.may_be("undefined").is_yes()
}

/// What a local variable is given. Nothing, if its type is that of a first value which it does not keep.
fn values_of(variable: Expression<'_>) -> Vec<Expression<'_>> {
    let Some(all) = variable.assigned_values() else { return replacements(variable) };
    let is_absent = |it: &Expression| matches!(it.kind(), Kind::Literal(Literal::Null) | Kind::Identifier("undefined"));
    if all.len() == 1 || all.first().is_some_and(is_absent) { all } else { Vec::new() }
}

fn replacements(place: Expression<'_>) -> Vec<Expression<'_>> {
    fn assigned(place: Expression<'_>) -> Option<Expression<'_>> {
        let Kind::Assignment { operator: None, target, value } = place.parent()?.kind() else { return None };
        (target == place).then_some(value)
    }
    place.same_reads().into_iter().filter_map(assigned).collect()
}

/// As in `if (isText(value))`, `const sort = typeof value` or `if (map.get(key)) map.get(key).trim()`.
fn is_cared_for(value: Expression<'_>) -> bool {
    let subject = match value.kind() {
        Kind::Call { callee, .. } if let Kind::Property { object, .. } = callee.kind() => object,
        _ => value,
    };
    let is_opaque_test = |read: Expression<'_>| match read.parent().map(|parent| (parent, parent.kind())) {
        Some((call, Kind::Call { .. })) => call.is_condition(),
        Some((test, Kind::Unary { operator: UnaryOperator::Typeof, .. })) => test.parent().is_none(),
        Some((method, Kind::Property { .. })) => {
            subject != value && method.parent().is_some_and(Expression::is_condition)
        }
        _ => false,
    };
    subject.same_reads().into_iter().take_while(|&read| read != subject).any(is_opaque_test)
}
