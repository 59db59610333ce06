//! `incomplete-switch`

use strait_ide::{Expression, ExpressionKind as Kind, Literal, StatementKind, TypeHandle, UnaryOperator};

use super::{Finding, Place, is_unit};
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
    let tested: Vec<TypeHandle> = tests.iter().map(|test| test.type_handle()).collect();
    let is_covered = |member: &TypeHandle| {
        tested.iter().any(|test| test == member || test.literal().is_some() && test.literal() == member.literal())
    };
    let is_finite = members.len() > 1 && members.iter().chain(&tested).all(|&it| is_unit(it));
    is_finite.then(|| members.iter().filter(|member| !is_covered(member)).map(ToString::to_string).collect())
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
