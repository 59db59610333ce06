//! The last test of a chain over a union, which is certain on purpose: its other branch fails to compile, or
//! throws, once the union grows.

use strait_ide::{
    BinaryOperator, Expression, ExpressionKind as Kind, Span, Statement, StatementKind, TypeKind, UnaryOperator,
};

pub(super) fn is_last_of_chain(test: Expression<'_>, subject: Expression<'_>) -> bool {
    let whole = std::iter::successors(Some(test), |&part| part.parent().filter(|&it| is_connective(it))).last();
    let Some((whole, branches)) = whole.and_then(|whole| Some((whole, branches_of(whole)?))) else { return false };
    let holders = std::iter::successors(Some(subject), |it| match it.kind() {
        Kind::Property { object, .. } => Some(object),
        _ => None,
    });
    let opens_with_never = |holder: Expression, branch: Span| {
        let mut reads = holder.same_reads().into_iter();
        reads
            .find(|read| branch.start <= read.span().start && read.span().end <= branch.end)
            .is_some_and(is_held_to_never)
    };
    holders.into_iter().any(|holder| branches.iter().any(|&branch| opens_with_never(holder, branch)))
        || is_equality_with_value(test) && otherwise_throws(whole)
}

fn is_connective(expression: Expression<'_>) -> bool {
    matches!(
        expression.kind(),
        Kind::Binary { operator: BinaryOperator::And | BinaryOperator::Or, .. }
            | Kind::Unary { operator: UnaryOperator::Not, .. }
    )
}

/// Where the code is that runs if a condition holds, and if it does not.
fn branches_of(condition: Expression<'_>) -> Option<[Span; 2]> {
    if let Some(parent) = condition.parent() {
        let Kind::Conditional { test, then, otherwise } = parent.kind() else { return None };
        return (test == condition).then(|| [then.span(), otherwise.span()]);
    }
    let statement = condition.statement()?;
    let StatementKind::If { then, otherwise, .. } = statement.kind() else { return None };
    Some([then.span(), otherwise.or_else(|| following(statement)).unwrap_or(then).span()])
}

/// What runs after a chain of `if` and `else if`.
fn following(statement: Statement<'_>) -> Option<Statement<'_>> {
    let parent = statement.parent()?;
    match parent.kind() {
        StatementKind::Block(body) => body.into_iter().skip_while(|&other| other != statement).nth(1),
        StatementKind::If { .. } => following(parent),
        _ => None,
    }
}

fn is_held_to_never(read: Expression<'_>) -> bool {
    let is_never = |it: Expression| it.expected_type().is_some_and(|expected| expected.kind() == TypeKind::Never);
    is_never(read)
        || read.parent().is_some_and(|parent| matches!(parent.kind(), Kind::Property { .. }) && is_never(parent))
}

/// `kind === "last"`, as opposed to a test for absence.
fn is_equality_with_value(test: Expression<'_>) -> bool {
    let Kind::Binary { operator: BinaryOperator::StrictEqual, left, right } = test.kind() else { return false };
    [left, right].iter().all(|side| !matches!(side.type_handle().kind(), TypeKind::Null | TypeKind::Undefined))
}

fn otherwise_throws(condition: Expression<'_>) -> bool {
    let Some(statement) = condition.statement().filter(|_| condition.parent().is_none()) else { return false };
    let StatementKind::If { otherwise, .. } = statement.kind() else { return false };
    let last = otherwise.or_else(|| following(statement)).and_then(|branch| match branch.kind() {
        StatementKind::Block(body) => body.last().copied(),
        _ => Some(branch),
    });
    last.is_some_and(|last| matches!(last.kind(), StatementKind::Throw(_)))
}
