//! Where a value that is tested and then used can be copied to a constant instead.

use strait_flow::{FlowKind, Path};
use strait_hir::{Expr, ExprId, LogicalOp, Name, Node, StmtId, StmtKind, UnaryOp};

use super::{Interruption, Loss};
use crate::effects::Effects;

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

impl Effects<'_, '_> {
    pub(super) fn constant_copy(&self, found: &Interruption) -> Option<ConstantCopy> {
        let (unit, graph) = (self.unit, self.graph());
        let (Expr::Property { name, .. }, guard) =
            (&unit[found.read], found.guard.filter(|_| found.loss != Loss::Entry)?)
        else {
            return None;
        };
        let FlowKind::Condition { expr: test, .. } = *graph.kind(guard) else { return None };
        let Node::Stmt(before) = self.ancestors(test).find(|outer| !matches!(outer, Node::Expr(_)))? else {
            return None;
        };
        let (StmtKind::If { test, .. }, Node::Stmt(block)) = (&unit[before].kind, self.parent(before)?) else {
            return None;
        };
        let path = graph.paths.of(found.read)?;
        let range = unit[before].exprs.start..unit[block].exprs.end;
        let is_read =
            |&expr: &ExprId| matches!(unit[expr], Expr::Property { .. }) && graph.paths.of(expr) == Some(path);
        let spot = self.spot_of(found.read);
        let all = range.map(|raw| ExprId::from_raw(raw.into())).filter(is_read).filter(|&it| self.spot_of(it) == spot);
        let reads: Vec<ExprId> = all.collect();
        let is_field = graph.paths.parent(path).is_some_and(|object| graph.paths.get(object) == Path::This);
        // A later test or write is about the field, and a call through it needs its `this`.
        let is_plain = |&read: &ExprId| !self.is_callee(read) && (read <= *test || self.use_of(read).is_some());
        let fits = matches!(unit[block].kind, StmtKind::Block(_))
            && reads.contains(&found.read)
            && reads.iter().all(is_plain)
            && (is_field || self.is_evaluated_first(*reads.first()?, *test));
        let name = self.unused_name(name.trim_start_matches(['#', '_']))?;
        fits.then_some(ConstantCopy { name, before, reads })
    }

    fn is_evaluated_first(&self, read: ExprId, mut test: ExprId) -> bool {
        while test != read {
            test = match self.unit[test] {
                Expr::Unary { op: UnaryOp::Not | UnaryOp::Typeof, operand: first }
                | Expr::Logical { op: LogicalOp::And | LogicalOp::Or, left: first, .. }
                | Expr::Binary { left: first, .. }
                | Expr::Property { object: first, .. } => first,
                _ => return false,
            };
        }
        true
    }

    fn unused_name(&self, stem: &str) -> Option<Name> {
        let is_free = |name: &Name| {
            !RESERVED.contains(&name.as_str())
                && name.starts_with(|first: char| first.is_alphabetic() || first == '$')
                && self.unit.bindings.values().all(|binding| binding.name != *name)
                && !self.unit.exprs.values().any(|expr| matches!(expr, Expr::Ident(ident) if ident.name == *name))
        };
        [Name::from(stem), format!("{stem}Now").into()].into_iter().find(is_free)
    }
}
