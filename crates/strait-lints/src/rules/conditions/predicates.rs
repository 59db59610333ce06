//! Tests that are spelled as calls: `Array.isArray`, and the callbacks that an array's searches are given.

use strait_ide::{
    Answer, BinaryOperator as Op, Expression, ExpressionKind as Kind, Function, Literal, StatementKind, TypeHandle,
    TypeKind,
};

use super::{Place, Verdict, decide, is_present, verdict};

const SEARCHES: [&str; 7] = ["filter", "find", "findIndex", "findLast", "findLastIndex", "some", "every"];

pub(super) fn array_test(call: Expression<'_>) -> Option<Verdict<'_>> {
    let Kind::Call { callee, .. } = call.kind() else { return None };
    let (Kind::Property { object, name: "isArray", .. }, &[value]) = (callee.kind(), &call.arguments()[..]) else {
        return None;
    };
    // An array fits many object types, so only a primitive is never one.
    let is_primitive = value.may_be("object").is_no() && value.may_be("function").is_no();
    let outcome = decide(value.is_narrowed_to("array"), is_primitive.into())?;
    let words = format!("this value is {} an array", if outcome { "always" } else { "never" });
    object.type_handle().is_standard("ArrayConstructor").is_yes().then(|| verdict(value, Place::Whole, words))?
}

/// The array and the callback of a call such as `rows.filter(callback)`.
fn search(call: Expression<'_>) -> Option<(Expression<'_>, Expression<'_>)> {
    let Kind::Call { callee, .. } = call.kind() else { return None };
    let Kind::Property { object, name, .. } = callee.kind() else { return None };
    let callback = *call.arguments().first()?;
    (SEARCHES.contains(&name) && object.is_narrowed_to("array").is_yes()).then_some((object, callback))
}

/// The value that a function gives, if it does nothing else.
fn sole_result(function: Function<'_>) -> Option<Expression<'_>> {
    let is_plain = !function.is_async() && !function.is_generator();
    match function.block().map(|block| block.kind()) {
        None => function.returned_values().pop(),
        Some(StatementKind::Block(body))
            if let [only] = body[..]
                && let StatementKind::Return(value) = only.kind() =>
        {
            value
        }
        _ => None,
    }
    .filter(|_| is_plain)
}

/// Whether a value is, or ends with `&&` or `||`, all that the callback of a search returns.
pub(super) fn is_returned_test(value: Expression<'_>) -> bool {
    let is_connective = |it: &Expression| matches!(it.kind(), Kind::Binary { operator: Op::And | Op::Or, .. });
    let whole = std::iter::successors(Some(value), |part| part.parent().filter(is_connective)).last();
    let callback = || {
        let function = whole.filter(|whole| whole.parent().is_none())?.function()?;
        function.as_expression().filter(|_| sole_result(function) == whole)
    };
    callback().is_some_and(|callback| callback.parent().and_then(search).is_some_and(|found| found.1 == callback))
}

/// A search by a function that only tests for absence, among elements that are all present. What a guard is
/// declared to prove is not enough, since it may test for more than that.
pub(super) fn named_guard(call: Expression<'_>) -> Option<Verdict<'_>> {
    let (array, callback) = search(call)?;
    let guard = callback.named_function()?;
    let [parameter] = guard.signature().parameters()[..] else { return None };
    let has_present_elements = |member: TypeHandle| {
        member.kind() == TypeKind::Array
            && member.type_arguments().into_iter().all(|it| is_present(it) && it.kind() != TypeKind::Never)
    };
    let always_holds = tests_only_presence(sole_result(guard)?, parameter.name)
        && array.type_handle().members().into_iter().all(has_present_elements)
        && array.is_definitely_non_null() == Answer::Yes
        && array.has_reliable_elements();
    always_holds.then(|| verdict(array, Place::Child(1), "every element passes this test"))?
}

fn tests_only_presence(test: Expression<'_>, parameter: &str) -> bool {
    let mut left_to_see = vec![test];
    let is_absence = |it: Expression| matches!(it.kind(), Kind::Literal(Literal::Null) | Kind::Identifier("undefined"));
    let compares = |value: Expression, other| value.kind() == Kind::Identifier(parameter) && is_absence(other);
    while let Some(test) = left_to_see.pop() {
        match test.kind() {
            Kind::Binary { operator: Op::And, left, right } => left_to_see.extend([left, right]),
            Kind::Binary { operator: Op::StrictNotEqual | Op::LooseNotEqual, left, right }
                if compares(left, right) || compares(right, left) => {}
            _ => return false,
        }
    }
    true
}
