//! The rules' entry points, and what they find.

mod arrays;
mod conditions;
mod formatting;
mod mismatch;

use strait_ide::{Expression, ExpressionKind as Kind, Location};

use crate::Rule;
use crate::fix::Remedy;

/// The default rules in one pass, so that they share the types that they ask for.
pub(crate) fn in_unchecked_code(expression: Expression<'_>) -> Option<Finding> {
    let finding = match expression.kind() {
        Kind::Property { object, name, is_optional } => arrays::unchecked_element(expression)
            .or_else(|| formatting::check(expression, object, name).filter(|_| !is_optional))
            .or_else(|| mismatch::method(expression, object, name)),
        Kind::Element { .. } => arrays::unchecked_element(expression),
        Kind::Call { callee, .. } => arrays::reduce(expression, callee),
        _ => mismatch::arithmetic(expression),
    };
    finding.filter(|_| !expression.is_unreachable())
}

pub(crate) fn in_checked_code(expression: Expression<'_>) -> Option<Finding> {
    let finding = match expression.kind() {
        // An element that may be undefined by its type is the checker's to report.
        Kind::Property { object, .. } | Kind::Element { object, .. } => {
            arrays::unchecked_element(expression).filter(|_| !object.may_be("undefined").is_yes())
        }
        Kind::Call { callee, .. } => arrays::reduce(expression, callee),
        _ => None,
    };
    finding.filter(|_| !expression.is_unreachable())
}

pub(crate) fn unnecessary_condition(expression: Expression<'_>) -> Option<Finding> {
    conditions::check(expression).filter(|_| !expression.is_unreachable())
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
