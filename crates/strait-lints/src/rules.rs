//! The rules' entry points, and what they find.

mod arrays;
mod assertions;
mod conditions;
mod formatting;
mod mismatch;
mod switches;

use strait_ide::{Expression, ExpressionKind as Kind, Function, Location, TypeHandle, TypeKind};

use crate::Rule;
use crate::fix::Remedy;

/// What several rules say of one expression. The first whose rule is on is reported.
pub(crate) type Findings = Vec<Finding>;

/// Which values a rule is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reach {
    None,
    /// What comes from outside with its type stated: a component's props, and for a use that throws, any parameter.
    /// Other values are the value analysis's.
    Props,
    /// All that are not proved right.
    Full,
}

impl Reach {
    fn covers(self, value: Expression<'_>) -> bool {
        match self {
            Reach::None => false,
            Reach::Props => value.is_from_props() && !is_cared_for(value),
            Reach::Full => true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Code {
    Checked,
    /// No type vouches for what it is given.
    Unchecked,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Reaches {
    pub(crate) arrays: Reach,
    pub(crate) formatting: Reach,
    pub(crate) mismatch: Reach,
}

/// The default rules in one pass, so that they share the types that they ask for.
pub(crate) fn in_unchecked_code(expression: Expression<'_>, reach: &Reaches) -> Option<Findings> {
    let on_array = arrays::check(expression, reach.arrays, Code::Unchecked);
    match expression.kind() {
        Kind::Property { object, name, is_optional } => {
            let formatting = formatting::check(expression, object, name, reach.formatting).filter(|_| !is_optional);
            if_reached(expression, [on_array, formatting, mismatch::method(expression, object, name, reach.mismatch)])
        }
        _ => if_reached(expression, [on_array, mismatch::arithmetic(expression, reach.mismatch)]),
    }
}

pub(crate) fn on_arrays(expression: Expression<'_>, &(reach, code): &(Reach, Code)) -> Option<Findings> {
    if_reached(expression, [arrays::check(expression, reach, code)])
}

pub(crate) fn unnecessary_condition(expression: Expression<'_>) -> Option<Findings> {
    if_reached(expression, [conditions::check(expression)])
}

pub(crate) fn impossible_length(expression: Expression<'_>) -> Option<Findings> {
    if_reached(expression, [conditions::check_lengths(expression)])
}

pub(crate) fn unnecessary_assertion(expression: Expression<'_>) -> Option<Findings> {
    if_reached(expression, [assertions::unnecessary(expression)])
}

pub(crate) fn unproven_assertion(expression: Expression<'_>) -> Option<Findings> {
    if_reached(expression, [assertions::unproven(expression)])
}

pub(crate) fn incomplete_switch(expression: Expression<'_>) -> Option<Findings> {
    if_reached(expression, [switches::check(expression)])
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

/// Whether a test that types cannot follow comes first, as in `if (isText(value))` or `const sort = typeof value`.
fn is_cared_for(value: Expression<'_>) -> bool {
    let is_opaque_test = |read: Expression<'_>| match read.parent().map(|parent| (parent, parent.kind())) {
        Some((call, Kind::Call { .. })) => call.is_condition(),
        Some((test, Kind::Unary { operator: strait_ide::UnaryOperator::Typeof, .. })) => test.parent().is_none(),
        _ => false,
    };
    value.same_reads().into_iter().take_while(|&read| read != value).any(is_opaque_test)
}

/// Whether a value within a rule's reach has a flaw by its type.
fn has_flaw(value: Expression<'_>, flaw: &dyn Fn(Expression<'_>) -> bool, reach: Reach) -> bool {
    let is_receiver = value.parent().is_some_and(|it| matches!(it.kind(), Kind::Property { .. }));
    // A callback's parameter has its type from inference, which in JavaScript holds more than ever gets there.
    let is_declared = || {
        value.is_parameter()
            && !value.function().is_some_and(is_callback)
            && value.assigned_values().is_some_and(|all| all.is_empty())
            && !is_cared_for(value)
    };
    (reach.covers(value) || reach == Reach::Props && is_receiver && is_declared())
        && flaw(value)
        && (reach == Reach::Full || value.type_handle().kind() != TypeKind::Unknown)
}

fn is_callback(function: Function<'_>) -> bool {
    function.as_expression().and_then(Expression::parent).is_some_and(|it| matches!(it.kind(), Kind::Call { .. }))
}

/// Whether a type has just one value.
fn is_unit(ty: TypeHandle<'_>) -> bool {
    ty.literal().is_some() || matches!(ty.kind(), TypeKind::Undefined | TypeKind::EnumMember)
}
