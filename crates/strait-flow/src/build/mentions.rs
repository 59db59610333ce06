//! Links each path to the nodes that may say something about it. Too many links cost time; too few, answers.

use smallvec::SmallVec;
use strait_hir::{BinaryOp, Chain, DeclaratorKind, Expr, ExprId, Literal, Node, SwitchCase, UnaryOp};

use super::Builder;
use crate::paths::{constant_value, declaring_pattern, has_related_parameters};
use crate::{FlowId, Path, PathId, Segment, with_stack};

/// How many constants deep a condition is followed.
pub const MAX_ALIAS_DEPTH: u32 = 5;

type Found = SmallVec<[PathId; 8]>;

impl Builder<'_> {
    pub(super) fn mention_test(&mut self, expr: ExprId, node: FlowId) {
        self.mention_tests(expr, &[node]);
    }

    pub(super) fn mention_tests(&mut self, expr: ExprId, nodes: &[FlowId]) {
        let mut found = Found::new();
        self.find_tested(expr, MAX_ALIAS_DEPTH, &mut found);
        found.sort_unstable();
        found.dedup();
        for path in found {
            self.graph.mentions.entry(path).or_default().tests.extend_from_slice(nodes);
        }
    }

    pub(super) fn mention_switch(&mut self, subject: ExprId, cases: &[SwitchCase], node: FlowId) {
        if self.unit[subject] == Expr::Literal(Literal::Boolean(true)) {
            cases.iter().filter_map(|case| case.test).for_each(|test| self.mention_test(test, node));
        } else {
            self.mention_test(subject, node);
        }
    }

    pub(super) fn mention_call(&mut self, expr: ExprId, node: FlowId, may_assert: bool) {
        let Expr::Call(call) = &self.unit[expr] else { return };
        if may_assert && self.graph.paths.of(call.callee).is_some() {
            self.mention_test(expr, node);
        }
        for handed in call.args.iter().copied().chain(self.object_of(call.callee)) {
            self.mention_use(handed, node);
        }
    }

    pub(super) fn mention_write(&mut self, target: ExprId, node: FlowId) {
        if let Some(path) = self.graph.paths.of(target) {
            self.graph.mentions.entry(path).or_default().writes.push(node);
        }
        if let Some(object) = self.object_of(target) {
            self.mention_use(object, node);
        }
    }

    fn mention_use(&mut self, expr: ExprId, node: FlowId) {
        if let Some(path) = self.graph.paths.of(expr) {
            self.graph.mentions.entry(path).or_default().uses.push(node);
        }
    }

    fn object_of(&self, expr: ExprId) -> Option<ExprId> {
        match self.unit[expr] {
            Expr::Property { object, .. } | Expr::Element { object, .. } => Some(object),
            _ => None,
        }
    }

    fn find_tested(&mut self, expr: ExprId, aliases_left: u32, found: &mut Found) {
        let unit = self.unit;
        if let Some(path) = self.graph.paths.of(expr) {
            if matches!(unit[expr], Expr::Ident(_)) && found.contains(&path) {
                return;
            }
            found.push(path);
        }
        let mut inside = |this: &mut Self, inner| with_stack(|| this.find_tested(inner, aliases_left, found));
        match unit[expr] {
            Expr::Ident(_) => self.find_aliased(expr, aliases_left, found),
            Expr::Property { object, .. } => inside(self, crate::without_doc_cast(unit, object)),
            Expr::Element { object, .. } => inside(self, object),
            Expr::Unary { op: UnaryOp::Not | UnaryOp::Typeof, operand: inner } => inside(self, inner),
            Expr::NonNull { value: inner, .. } | Expr::Satisfies { value: inner, .. } => inside(self, inner),
            // As in `items.length - 1 >= 0`.
            Expr::Binary { op: BinaryOp::Add | BinaryOp::Subtract, left, right }
                if matches!(unit[right], Expr::Literal(Literal::Number(_))) =>
            {
                inside(self, left)
            }
            Expr::Binary { op, .. } if !is_test(op) => {}
            Expr::Binary { op: BinaryOp::In, left, right } if let Expr::Literal(Literal::String(name)) = unit[left] => {
                inside(self, right);
                let paths = &self.graph.paths;
                found.extend(paths.of(right).and_then(|object| paths.find(Path::Member(object, Segment::Name(name)))));
            }
            Expr::Binary { left, right, .. }
            | Expr::Logical { left, right, .. }
            | Expr::Assign { target: left, value: right, .. } => {
                inside(self, left);
                inside(self, right);
            }
            Expr::Call(ref call) => {
                let receiver = if call.chain == Chain::None { self.object_of(call.callee) } else { Some(call.callee) };
                call.args.iter().copied().chain(receiver).for_each(|inner| inside(self, inner));
            }
            _ => {}
        }
    }

    /// A test of a constant is a test of its initialiser, and one of a destructured name is one of the whole.
    fn find_aliased(&mut self, ident: ExprId, aliases_left: u32, found: &mut Found) {
        let unit = self.unit;
        let Some(holder) = declaring_pattern(unit, ident).and_then(|pat| unit.parent(pat.into())) else { return };
        let source = match holder {
            Node::Pat(pattern) => {
                found.push(self.graph.paths.intern(Path::Destructured(pattern)));
                match unit.parent(holder) {
                    Some(Node::Declarator(declarator)) if unit[declarator].kind == DeclaratorKind::Const => {
                        unit[declarator].init.map(|init| crate::without_doc_cast(unit, init))
                    }
                    _ => None,
                }
            }
            _ => match unit.parent(holder) {
                Some(Node::Function(function)) if has_related_parameters(unit, function) => {
                    found.push(self.graph.paths.intern(Path::Arguments(function)));
                    None
                }
                _ => constant_value(unit, ident),
            },
        };
        if let Some((source, left)) = source.zip(aliases_left.checked_sub(1)) {
            self.find_tested(source, left, found);
        }
    }
}

fn is_test(op: BinaryOp) -> bool {
    use BinaryOp::*;
    matches!(
        op,
        Less | LessOrEqual
            | Greater
            | GreaterOrEqual
            | LooseEqual
            | LooseNotEqual
            | StrictEqual
            | StrictNotEqual
            | In
            | Instanceof
            | Comma
    )
}
