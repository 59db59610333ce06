//! The rules' entry points, and what they find.

mod arrays;
mod conditions;
mod formatting;
mod mismatch;

use strait_ide::{Expression, ExpressionKind as Kind, Location};

use crate::Rule;
use crate::fix::Remedy;

/// What several rules say of one expression. The first whose rule is on is reported.
pub(crate) type Findings = Vec<Finding>;

/// The default rules in one pass, so that they share the types that they ask for.
pub(crate) fn in_unchecked_code(expression: Expression<'_>) -> Option<Findings> {
    match expression.kind() {
        Kind::Property { object, name, is_optional } => {
            let formatting = formatting::check(expression, object, name).filter(|_| !is_optional);
            let findings =
                [arrays::unchecked_element(expression), formatting, mismatch::method(expression, object, name)];
            if_reached(expression, findings)
        }
        Kind::Element { .. } => if_reached(expression, [arrays::unchecked_element(expression)]),
        Kind::Call { callee, .. } => if_reached(expression, [arrays::reduce(expression, callee)]),
        _ => if_reached(expression, [mismatch::arithmetic(expression)]),
    }
}

pub(crate) fn in_checked_code(expression: Expression<'_>) -> Option<Findings> {
    let finding = match expression.kind() {
        // An element that may be undefined by its type is the checker's to report.
        Kind::Property { object, .. } | Kind::Element { object, .. } => {
            arrays::unchecked_element(expression).filter(|_| !object.may_be("undefined").is_yes())
        }
        Kind::Call { callee, .. } => arrays::reduce(expression, callee),
        _ => None,
    };
    if_reached(expression, [finding])
}

pub(crate) fn unnecessary_condition(expression: Expression<'_>) -> Option<Findings> {
    if_reached(expression, [conditions::check(expression)])
}

fn if_reached<const N: usize>(expression: Expression<'_>, findings: [Option<Finding>; N]) -> Option<Findings> {
    let findings: Findings = findings.into_iter().flatten().collect();
    (!findings.is_empty() && !expression.is_unreachable()).then_some(findings)
}

/// It is remembered across edits, so it holds no offset.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) rule: Rule,
    pub(crate) place: Place,
    pub(crate) message: String,
    pub(crate) remedy: Option<Remedy>,
}

/// The part of an expression to point at.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Place {
    Whole,
    /// The name of the member that it reads or calls.
    Member,
    Child(usize),
}

impl Place {
    pub(crate) fn locate(self, expression: Expression<'_>) -> Location {
        match (self, expression.kind()) {
            (Place::Whole, _) => expression.location(),
            (Place::Member, Kind::Call { callee, .. }) => callee.name_location(),
            (Place::Member, _) => expression.name_location(),
            (Place::Child(index), _) => expression.children().get(index).unwrap_or(&expression).location(),
        }
    }
}

/// Whether a member is called, with no `?.` before the parentheses to allow for its absence.
fn is_called(member: Expression<'_>) -> bool {
    let kind = member.parent().map(Expression::kind);
    matches!(kind, Some(Kind::Call { callee, is_optional: false }) if callee == member)
}
