//! Evidence that an array can be empty, which `unsafe-array-operations` needs unless it is asked for by name.

use strait_ide::{BinaryOperator as Op, Expression, ExpressionKind as Kind, Literal, Statement, StatementKind};

/// How many variables and `map`s an array is traced back through.
const MAX_STEPS: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Code {
    Checked,
    /// No type vouches for what it is given.
    Unchecked,
}

/// In words. It needs no types.
pub(super) fn evidence(array: Expression<'_>, code: Code) -> Option<&'static str> {
    by_origin(array, code, MAX_STEPS).or_else(|| by_other_reads(array))
}

fn method_called<'a>(call: Expression<'a>) -> Option<(Expression<'a>, &'a str)> {
    let Kind::Call { callee, .. } = call.kind() else { return None };
    if let Kind::Property { object, name, .. } = callee.kind() { Some((object, name)) } else { None }
}

fn by_origin(array: Expression<'_>, code: Code, steps: u32) -> Option<&'static str> {
    let inner = |source| by_origin(source, code, steps.checked_sub(1)?);
    match (array.kind(), method_called(array)) {
        (Kind::Array, _) => array.children().is_empty().then_some("it starts empty"),
        (_, Some((_, "filter"))) => Some("it is filtered"),
        (_, Some((source, "map" | "sort" | "toSorted" | "reverse" | "toReversed" | "slice"))) => inner(source),
        (_, Some((_, "parse" | "json"))) if code == Code::Unchecked => Some("it comes from outside"),
        (Kind::Await(source) | Kind::NonNull(source), _) => inner(source),
        (Kind::Binary { operator: Op::Or | Op::Coalesce, right, .. }, _) => inner(right),
        (Kind::Identifier(_), _) if array.is_parameter() && code == Code::Unchecked => Some("it comes from outside"),
        (Kind::Identifier(_) | Kind::Property { .. }, _) => {
            let is_outside = |root: Expression<'_>| code == Code::Unchecked && root.is_parameter();
            let values = array.assigned_values().or_else(|| array.initializer().map(|value| vec![value]));
            let from_outside = matches!(array.kind(), Kind::Property { object, .. } if is_outside(object));
            values.into_iter().flatten().find_map(inner).or(from_outside.then_some("it comes from outside"))
        }
        _ => None,
    }
}

fn by_other_reads(array: Expression<'_>) -> Option<&'static str> {
    let reads = array.same_reads();
    let own = reads.iter().position(|&read| read == array)?;
    let members = reads.iter().enumerate().filter_map(|(at, read)| match read.parent()?.kind() {
        Kind::Property { object, name, .. } if object == *read => Some((at < own, read.parent()?, name)),
        _ => None,
    });
    let mut found = None;
    for (is_earlier, member, name) in members {
        match name {
            "length" if member.is_assigned_to() && is_earlier => found = Some("it is emptied"),
            "splice" | "pop" | "shift" if is_earlier => found = Some("it is emptied"),
            "length" if let Some(test) = test_of_emptiness(member) => {
                // A guard that the facts could not follow still speaks against a warning.
                if is_earlier && guards(test, array) {
                    return found;
                }
                found = found.or(Some("it is tested for emptiness elsewhere"));
            }
            _ => {}
        }
    }
    found
}

fn test_of_emptiness(length: Expression<'_>) -> Option<Expression<'_>> {
    let is_bound = |side: Expression<'_>| matches!(side.kind(), Kind::Literal(Literal::Number(0.0 | 1.0)));
    match length.parent().map(|parent| (parent, parent.kind())) {
        _ if length.is_condition() => Some(length),
        Some((parent, Kind::Binary { left, right, .. })) if parent.is_condition() => {
            (is_bound(left) || is_bound(right)).then_some(parent)
        }
        _ => None,
    }
}

/// Whether a test is around a use, or leaves before it.
fn guards(test: Expression<'_>, array: Expression<'_>) -> bool {
    let Some(statement) = test.statement() else { return true };
    let mut around = std::iter::successors(array.statement(), |inner| inner.parent());
    around.any(|outer| outer == statement)
        || test.function() != array.function()
        || matches!(statement.kind(), StatementKind::If { then, .. } if leaves(then))
}

fn leaves(statement: Statement<'_>) -> bool {
    match statement.kind() {
        StatementKind::Block(body) => body.last().is_some_and(|&last| leaves(last)),
        kind => matches!(
            kind,
            StatementKind::Return(_) | StatementKind::Throw(_) | StatementKind::Break(_) | StatementKind::Continue(_)
        ),
    }
}
