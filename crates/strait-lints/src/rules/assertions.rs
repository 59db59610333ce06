//! `unnecessary-assertion` and `unproven-assertion`

use strait_ide::{AssignmentState, CastTarget, Expression, ExpressionKind as Kind, StepKind, TypeKind};
use strait_models::{Sought, sought_by};

use super::{Finding, Place};
use crate::Rule;
use crate::fix::Remedy;

/// Asked under the default profile, since tsc has to accept the code without it.
pub(super) fn unnecessary(assertion: Expression<'_>) -> Option<Finding> {
    let message = match assertion.kind() {
        Kind::NonNull(value) if value.is_definitely_non_null().is_yes() && !is_needed_by_flow(value) => {
            format!("this `!` is needless: the type is `{}` already", value.ty())
        }
        Kind::NonNull(value) if may_be_passed_as_it_is(assertion, value) => {
            "this `!` is needless: the parameter takes the value as it is".to_owned()
        }
        Kind::Cast(value) if is_same_type(assertion, value) => {
            format!("this cast is needless: the type is `{}` already", value.ty())
        }
        _ => return None,
    };
    Some(Finding { rule: Rule::UnnecessaryAssertion, place: Place::Whole, message, remedy: Some(Remedy::NoAssertion) })
}

/// A `!` also vouches for an assignment, and narrows a variable that has no declared type.
fn is_needed_by_flow(value: Expression<'_>) -> bool {
    matches!(value.kind(), Kind::Identifier(_))
        && (value.assignment_state() != Some(AssignmentState::Definitely)
            || value.narrowed_type().declared.text.starts_with("any"))
}

/// Whether the types of a call do not depend on its context, or on what its arguments are.
fn is_plain_call(callee: Expression<'_>) -> bool {
    matches!(callee.type_handle().call_signatures()[..], [only] if only.type_parameters().is_empty())
}

fn may_be_passed_as_it_is(assertion: Expression<'_>, value: Expression<'_>) -> bool {
    let is_argument = matches!(assertion.parent().map(Expression::kind), Some(Kind::Call { callee, .. }) if callee != assertion && is_plain_call(callee));
    let is_declared = |expected: strait_ide::TypeHandle| {
        expected.is_resolved() && value.type_handle().is_assignable_to(expected).is_yes()
    };
    is_argument
        && value.is_definitely_non_null().is_no()
        && !is_needed_by_flow(value)
        && assertion.expected_type().is_some_and(is_declared)
}

fn is_same_type(cast: Expression<'_>, value: Expression<'_>) -> bool {
    let Some(CastTarget::Type(target)) = owes_nothing_to_context(value).then(|| cast.cast_target()).flatten() else {
        return false;
    };
    // A cast keeps a literal type from being widened.
    let has_literal =
        || target.members().iter().any(|member| member.literal().is_some() && member.kind() != TypeKind::Null);
    let may_widen = || {
        let is_literal =
            |it: &Expression| !matches!(it.kind(), Kind::Identifier(_) | Kind::Property { .. } | Kind::Call { .. });
        target.members().len() == 1 || value.assigned_values().is_some_and(|values| values.iter().any(is_literal))
    };
    target.is_resolved()
        && value.type_handle() == target
        && !is_needed_by_flow(value)
        && !(has_literal() && may_widen())
}

fn owes_nothing_to_context(value: Expression<'_>) -> bool {
    match value.kind() {
        Kind::Identifier(_) | Kind::This | Kind::Property { .. } | Kind::Element { .. } | Kind::Cast(_) => {
            value.cast_target() != Some(CastTarget::Const)
        }
        Kind::Call { callee, .. } => {
            // In an optional chain the callee may be `undefined` too, and such a union has no signatures.
            let mut signatures = callee.type_handle().members().into_iter().flat_map(|it| it.call_signatures());
            signatures.all(|it| it.type_parameters().is_empty()) && callee.has_known_type()
        }
        Kind::Await(inner) => owes_nothing_to_context(inner),
        _ => false,
    }
}

/// Asked under the deep profile.
pub(super) fn unproven(assertion: Expression<'_>) -> Option<Finding> {
    let Kind::NonNull(value) = assertion.kind() else { return None };
    let is_unassigned = matches!(value.assignment_state(), Some(AssignmentState::Unassigned | AssignmentState::Maybe));
    let missing = match value.is_definitely_non_null() {
        _ if assertion.is_assigned_to() => return None,
        answer if answer.is_no() => what_is_missing(value),
        answer if answer.is_yes() && is_unassigned => "some route here does not assign the variable",
        _ => return None,
    };
    let message = format!("this `!` is not proved: the type is `{}`, and {missing}", value.ty());
    Some(Finding { rule: Rule::UnprovenAssertion, place: Place::Whole, message, remedy: None })
}

fn what_is_missing(value: Expression<'_>) -> &'static str {
    let sought = match value.kind() {
        Kind::Call { callee, .. } if let Kind::Property { name, .. } = callee.kind() => sought_by(name),
        _ => None,
    };
    let lost =
        || {
            value.explain().into_iter().rev().find(|step| {
                matches!(step.kind, StepKind::Call | StepKind::Closure | StepKind::Guard | StepKind::Write)
            })
        };
    match (value.kind(), sought) {
        (_, Some(Sought::Entry)) => "no `has` or `set` for this key still holds here",
        (_, Some(Sought::Element)) => "no test of the length still holds here",
        (_, Some(Sought::Passing)) => "no `some` with the same callback still holds here",
        (_, Some(Sought::Match)) => "nothing shows that the text matches",
        (Kind::Call { .. } | Kind::Await(_), _) => "the result is not tested",
        (Kind::Identifier(_) | Kind::Property { .. } | Kind::Element { .. }, _) => match lost().map(|step| step.kind) {
            Some(StepKind::Call) => "a call or an `await` since its last test may change it",
            Some(StepKind::Closure) => "its test outside this function does not hold inside",
            Some(StepKind::Guard) => "the tests on the way here do not rule that out on every route",
            _ if matches!(value.kind(), Kind::Element { .. }) => "no test of this index or key still holds here",
            _ => "no test or assignment rules that out",
        },
        _ => "nothing tests it",
    }
}
