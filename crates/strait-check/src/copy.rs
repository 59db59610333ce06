//! Where a value that is tested and then used can be copied to a constant instead.

use strait_hir::{Expr, ExprId, LogicalOp, Name, Node, StmtId, StmtKind, UnaryOp, Unit};

/// The names that a property may have and a constant may not.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "arguments", "await", "break", "case", "catch", "class", "const", "continue", "debugger", "default", "delete", "do",
    "else", "enum", "eval", "export", "extends", "false", "finally", "for", "function", "if", "implements", "import", "in",
    "instanceof", "interface", "let", "new", "null", "package", "private", "protected", "public", "return", "static",
    "super", "switch", "this", "throw", "true", "try", "typeof", "undefined", "var", "void", "while", "with", "yield",
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConstantCopy {
    pub name: Name,
    /// The `if` that the constant goes before.
    pub before: StmtId,
    /// What is to read the constant, in order. The first is in the test.
    pub reads: Vec<ExprId>,
}

/// `test` is in the check that `read` leans on.
pub(crate) fn constant_copy(unit: &Unit, test: ExprId, read: ExprId) -> Option<ConstantCopy> {
    let read = unwrapped(unit, read);
    let Expr::Property { object, name, .. } = unit[read] else { return None };
    let mut outer = std::iter::successors(Some(Node::Expr(test)), |&node| unit.parent(node));
    let Node::Stmt(before) = outer.find(|outer| !matches!(outer, Node::Expr(_)))? else { return None };
    let (&StmtKind::If { test, .. }, Node::Stmt(block)) = (&unit[before].kind, unit.parent(before.into())?) else {
        return None;
    };
    let all = (unit[before].exprs.start..unit[block].exprs.end).map(|raw| ExprId::from_raw(raw.into()));
    let reads: Vec<ExprId> = all.filter(|&other| is_same_place(unit, read, other)).collect();
    // A later test or write is about the field, and a call through it needs its `this`.
    let is_plain = |&read: &ExprId| match user_of(unit, read) {
        Some((Expr::Call(call), operand)) if call.callee == operand => false,
        Some((&Expr::Property { chain, .. } | &Expr::Element { chain, .. }, _)) => {
            read <= test || chain == strait_hir::Chain::None
        }
        _ => read <= test,
    };
    let fits = matches!(unit[block].kind, StmtKind::Block(_))
        && reads.first().is_some_and(|&first| first <= test)
        && reads.contains(&read)
        && reads.iter().all(is_plain)
        && !rebinds_this(unit, &reads, block)
        && (unit[object] == Expr::This || is_evaluated_first(unit, reads[0], test));
    let name = unused_name(unit, name.trim_start_matches(['#', '_']))?;
    fits.then_some(ConstantCopy { name, before, reads })
}

/// An expression without its `!` and casts.
pub(crate) fn unwrapped(unit: &Unit, mut expr: ExprId) -> ExprId {
    while let Expr::NonNull { value, .. } | Expr::Cast { value, .. } = unit[expr] {
        expr = value;
    }
    expr
}

/// The expression around one and its `!` and casts, with the operand that it has.
fn user_of(unit: &Unit, mut operand: ExprId) -> Option<(&Expr, ExprId)> {
    loop {
        let Node::Expr(outer) = unit.parent(operand.into())? else { return None };
        match &unit[outer] {
            Expr::NonNull { .. } | Expr::Cast { .. } => operand = outer,
            user => return Some((user, operand)),
        }
    }
}

fn is_same_place(unit: &Unit, mut first: ExprId, mut second: ExprId) -> bool {
    while let (&Expr::Property { object: left, name, .. }, &Expr::Property { object: right, name: other, .. }) =
        (&unit[first], &unit[second])
        && name == other
    {
        (first, second) = (left, right);
    }
    matches!(unit[first], Expr::This | Expr::Ident(_)) && unit[first] == unit[second]
}

/// Whether a read is inside a function of the block that has a `this` of its own.
fn rebinds_this(unit: &Unit, reads: &[ExprId], block: StmtId) -> bool {
    reads.iter().any(|&read| {
        let outer = std::iter::successors(Some(Node::Expr(read)), |&node| unit.parent(node));
        let mut inside = outer.take_while(|&node| node != block.into());
        inside.any(|node| matches!(node, Node::Function(it) if unit[it].kind != strait_hir::FunctionKind::Arrow && unit[it].uses_this))
    })
}

fn is_evaluated_first(unit: &Unit, read: ExprId, mut test: ExprId) -> bool {
    while test != read {
        test = match unit[test] {
            Expr::Unary { op: UnaryOp::Not | UnaryOp::Typeof, operand: first }
            | Expr::Logical { op: LogicalOp::And | LogicalOp::Or, left: first, .. }
            | Expr::Binary { left: first, .. }
            | Expr::Property { object: first, .. } => first,
            _ => return false,
        };
    }
    true
}

fn unused_name(unit: &Unit, stem: &str) -> Option<Name> {
    let is_free = |name: &Name| {
        !RESERVED.contains(&name.as_str())
            && name.starts_with(|first: char| first.is_alphabetic() || first == '$')
            && unit.bindings.values().all(|binding| binding.name != *name)
            && !unit.exprs.values().any(|expr| matches!(expr, Expr::Ident(ident) if ident.name == *name))
    };
    [Name::from(stem), format!("{stem}Now").into()].into_iter().find(is_free)
}
