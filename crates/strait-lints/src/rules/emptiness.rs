//! Evidence that an array can be empty, which `unsafe-array-operations` needs unless it is asked for by name.
//!
//! Most arrays that start empty, or are popped, are kept long enough by an invariant. So any sign of care for the
//! length, and any way of filling the array that is hard to follow, speaks against a warning.

use strait_ide::{
    BinaryOperator as Op, Expression, ExpressionKind as Kind, Literal, Parameter, Statement, StatementKind,
};

/// How many variables and `map`s an array is traced back through.
const MAX_STEPS: u32 = 4;
/// How many of the values of one variable are followed.
const MAX_VALUES: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Code {
    Checked,
    /// No type vouches for what it is given.
    Unchecked,
}

/// In words. In checked code it needs no types.
pub(super) fn evidence(array: Expression<'_>, code: Code) -> Option<&'static str> {
    let (earlier, later) = members_read(array);
    let is_guard =
        |&(member, name): &Member| name == "length" && member.statement().is_none_or(|test| guards(test, array));
    match by_origin(array, code, MAX_STEPS) {
        Some(Origin::Outside) => (!earlier.iter().any(is_tested_element)).then_some("it comes from outside"),
        _ if earlier.iter().any(|member| is_guard(member) || visits(member.0, array)) => None,
        Some(Origin::Filtered) => Some("it is filtered"),
        _ if !is_always_reached(array) => None,
        Some(Origin::Empty) => is_filled_simply(array, &earlier).then_some("it starts empty"),
        Some(Origin::Split) => None,
        None if earlier.iter().any(|&member| empties(member)) => Some("it is emptied"),
        None => {
            let is_tested = |&(member, name): &Member| {
                name == "length" && member.function() == array.function() && is_test_of_emptiness(member)
            };
            earlier.iter().chain(&later).any(is_tested).then_some("it is tested for emptiness elsewhere")
        }
    }
}

enum Origin {
    Empty,
    Filtered,
    /// Its length rests on the form of a text.
    Split,
    Outside,
}

fn by_origin(array: Expression<'_>, code: Code, steps: u32) -> Option<Origin> {
    let inner = |source| by_origin(source, code, steps.checked_sub(1)?);
    match array.kind() {
        Kind::Array => array.children().is_empty().then_some(Origin::Empty),
        Kind::Call { callee, .. } if let Kind::Property { object, name, .. } = callee.kind() => match name {
            "filter" => Some(Origin::Filtered),
            "split" => Some(Origin::Split),
            "map" | "sort" | "toSorted" | "reverse" | "toReversed" | "slice" => inner(object),
            "parse" | "json" if code == Code::Unchecked => Some(Origin::Outside),
            _ => None,
        },
        Kind::Await(source) | Kind::NonNull(source) => inner(source),
        Kind::Binary { operator: Op::Or | Op::Coalesce, right, .. } => inner(right),
        Kind::Identifier(name) if array.is_parameter() && code == Code::Unchecked => {
            is_own_parameter(array, name).then_some(Origin::Outside)
        }
        Kind::Identifier(_) => array.assigned_values()?.into_iter().take(MAX_VALUES).find_map(inner),
        // That a field starts empty is no evidence: its class mostly fills it before it is read.
        Kind::Property { object, .. } if object.is_parameter() && code == Code::Unchecked => Some(Origin::Outside),
        _ => None,
    }
}

/// A closure that reads a parameter of the function around it runs later, and mostly only if there are elements.
fn is_own_parameter(read: Expression<'_>, name: &str) -> bool {
    let declares = |it: &Parameter| it.name == name || it.ty.members().iter().any(|it| it.property(name).is_some());
    read.function().is_some_and(|function| function.signature().parameters().iter().any(declares))
}

/// An access, with its name. That of an element is empty.
type Member<'a> = (Expression<'a>, &'a str);

/// The members of the same array that are read before and after this place.
fn members_read(array: Expression<'_>) -> (Vec<Member<'_>>, Vec<Member<'_>>) {
    fn member(read: Expression<'_>) -> Option<Member<'_>> {
        match read.parent()?.kind() {
            Kind::Property { object, name, .. } if object == read => Some((read.parent()?, name)),
            Kind::Element { object, .. } if object == read => Some((read.parent()?, "")),
            _ => None,
        }
    }
    let mut reads = array.same_reads().into_iter();
    (reads.by_ref().take_while(|&read| read != array).filter_map(member).collect(), reads.filter_map(member).collect())
}

fn around(statement: Option<Statement<'_>>) -> impl Iterator<Item = Statement<'_>> {
    std::iter::successors(statement, |inner| inner.parent())
}

/// Whether no branch or loop of its function is around a place.
fn is_always_reached(place: Expression<'_>) -> bool {
    let is_plain = |outer: Statement| matches!(outer.kind(), StatementKind::Block(_) | StatementKind::Try { .. });
    let is_branch = |outer: Expression| {
        matches!(outer.kind(), Kind::Conditional { .. } | Kind::Binary { operator: Op::And | Op::Or, .. })
    };
    around(place.statement()).skip(1).all(is_plain)
        && !std::iter::successors(place.parent(), |it| it.parent()).any(is_branch)
}

fn is_filled_simply(array: Expression<'_>, earlier: &[Member<'_>]) -> bool {
    let mut additions = earlier
        .iter()
        .filter(|(member, name)| matches!(*name, "push" | "unshift" | "splice") || member.is_assigned_to());
    let is_counted = |addition: &Member| {
        around(addition.0.statement()).any(|it| {
            matches!(it.kind(), StatementKind::For { .. } | StatementKind::While { .. } | StatementKind::DoWhile { .. })
        })
    };
    let is_own =
        array.assigned_values().is_none_or(|values| values.iter().all(|value| value.function() == array.function()));
    let is_handed_on = array.same_reads().iter().take_while(|&&read| read != array).count() > earlier.len();
    is_own
        && !is_handed_on
        && !additions.next().is_some_and(is_counted)
        && additions.next().is_none()
        && !has_early_exit(array)
}

/// One may be there to see that what the array is filled from is not empty.
fn has_early_exit(place: Expression<'_>) -> bool {
    around(place.statement()).any(|inner| match inner.parent().map(Statement::kind) {
        Some(StatementKind::Block(all)) => all.iter().take_while(|&&it| it != inner).any(|&it| is_early_exit(it)),
        _ => false,
    })
}

fn empties((member, name): Member<'_>) -> bool {
    (matches!(name, "splice" | "pop" | "shift") || name == "length" && member.is_assigned_to())
        && is_always_reached(member)
}

fn is_tested_element(&(member, name): &Member<'_>) -> bool {
    let is_test = |it: Expression<'_>| it.is_condition() && !matches!(it.kind(), Kind::Property { .. });
    name.is_empty() && (member.is_condition() || member.parent().is_some_and(is_test))
}

fn is_test_of_emptiness(length: Expression<'_>) -> bool {
    let is = |side: Expression<'_>, bound| side.kind() == Kind::Literal(Literal::Number(bound));
    length.is_condition()
        || length.parent().is_some_and(|test| match test.kind() {
            Kind::Binary { operator: Op::Less | Op::GreaterOrEqual, right, .. } if is(right, 1.0) => true,
            Kind::Binary { left, right, .. } => test.is_condition() && (is(left, 0.0) || is(right, 0.0)),
            _ => false,
        })
}

/// Whether a statement that reads the length is around a use, leaves before it, or keeps the length for later.
fn guards(test: Statement<'_>, array: Expression<'_>) -> bool {
    around(array.statement()).any(|outer| outer == test)
        || test.function() != array.function()
        || is_early_exit(test)
        || matches!(test.kind(), StatementKind::Variables(_))
}

/// Whether a use is in the callback of one of the array's own methods, which runs once for each element.
fn visits(method: Expression<'_>, array: Expression<'_>) -> bool {
    let is_around_use = |argument: &Expression| argument.as_function().is_some_and(|it| Some(it) == array.function());
    method
        .parent()
        .is_some_and(|call| matches!(call.kind(), Kind::Call { .. }) && call.children().iter().any(is_around_use))
}

fn is_early_exit(statement: Statement<'_>) -> bool {
    fn leaves(statement: Statement<'_>) -> bool {
        use StatementKind::*;
        match statement.kind() {
            Block(body) => body.last().is_some_and(|&last| leaves(last)),
            kind => matches!(kind, Return(_) | Throw(_) | Break(_) | Continue(_)),
        }
    }
    matches!(statement.kind(), StatementKind::If { then, .. } if leaves(then))
}
