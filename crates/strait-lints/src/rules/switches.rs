//! `incomplete-switch`

use strait_ide::{Expression, ExpressionKind as Kind, Literal, StatementKind, TypeHandle, TypeKind, UnaryOperator};

use super::{Finding, Place};
use crate::Rule;

const MOST_NAMED: usize = 8;

/// It is asked of the subject of a `switch`.
pub(super) fn check(expression: Expression<'_>) -> Option<Finding> {
    let StatementKind::Switch { subject, cases } =
        expression.parent().is_none().then(|| expression.statement())??.kind()
    else {
        return None;
    };
    let tests: Vec<Expression> =
        (subject == expression).then(|| cases.iter().map(|case| case.test).collect::<Option<_>>())??;
    let missing = match subject.kind() {
        Kind::Unary { operator: UnaryOperator::Typeof, operand } => missing_tags(operand, &tests)?,
        _ => missing_members(subject, &tests)?,
    };
    let more = missing.len().checked_sub(MOST_NAMED).filter(|&more| more > 0).map(|more| format!(" and {more} more"));
    let named: Vec<String> = missing.iter().take(MOST_NAMED).map(|member| format!("`{member}`")).collect();
    let message =
        format!("this `switch` has no `default`, and no case for {}{}", named.join(", "), more.unwrap_or_default());
    (!missing.is_empty()).then_some(Finding {
        rule: Rule::IncompleteSwitch,
        place: Place::Whole,
        message,
        remedy: None,
    })
}

fn missing_members(subject: Expression<'_>, tests: &[Expression<'_>]) -> Option<Vec<String>> {
    let members = subject.type_handle().constraint().members();
    let values: Vec<TypeHandle> = members.iter().filter_map(|&member| sole_value(member)).collect();
    let tested: Vec<TypeHandle> = tests.iter().map(|test| sole_value(test.type_handle())).collect::<Option<_>>()?;
    let is_covered = |value: &TypeHandle| {
        tested.iter().any(|test| test == value || test.literal().is_some() && test.literal() == value.literal())
    };
    // Beside an open member such as `number`, the literals count only if the switch goes through them.
    let is_listed =
        |value: &TypeHandle| !matches!(value.kind(), TypeKind::Null | TypeKind::Undefined) && is_covered(value);
    let is_meant = members.len() > 1 && (values.len() == members.len() || values.iter().any(is_listed));
    is_meant.then(|| values.iter().filter(|value| !is_covered(value)).map(ToString::to_string).collect())
}

/// The one value that a type has, whatever it is branded with.
fn sole_value(ty: TypeHandle<'_>) -> Option<TypeHandle<'_>> {
    ty.parts().into_iter().find(|part| part.is_unit())
}

fn missing_tags(operand: Expression<'_>, tests: &[Expression<'_>]) -> Option<Vec<String>> {
    let may_be = |tag: &&str| operand.may_be(tag).is_yes() || *tag == "object" && operand.may_be("null").is_yes();
    let is_covered = |tag: &&str| tests.iter().any(|test| test.kind() == Kind::Literal(Literal::String(tag)));
    let tags = ["string", "number", "bigint", "boolean", "symbol", "undefined", "object", "function"]
        .into_iter()
        .filter(may_be);
    (operand.type_handle().members().len() > 1)
        .then(|| tags.filter(|tag| !is_covered(tag)).map(|tag| format!("\"{tag}\"")).collect())
}
