//! Small questions about the form of code, which need no types.

use strait_flow::{Container, FlowId, FlowKind, declaring_pattern, literal_key};
use strait_hir::{Call, Chain, Decl, Expr, ExprId, FunctionId, FunctionRef, Name, Node, StmtKind, UnaryOp};

use super::{Effects, Routine};
use crate::checker::Syntax;

impl Effects<'_, '_> {
    /// An expression without what only types add to it.
    pub(super) fn bare(&self, mut expr: ExprId) -> ExprId {
        while let Expr::NonNull { value, .. } | Expr::Cast { value, .. } | Expr::Satisfies { value, .. } =
            self.unit[expr]
        {
            expr = value;
        }
        expr
    }

    /// The object and the name of `a.b` or `a["b"]`.
    pub(super) fn member_access(&self, expr: ExprId) -> Option<(ExprId, Name)> {
        match self.unit[expr] {
            Expr::Property { object, name, .. } => Some((object, name)),
            Expr::Element { object, index, .. } if let Expr::Literal(key) = self.unit[index] => {
                Some((object, literal_key(key)?))
            }
            _ => None,
        }
    }

    /// The variable or the property that an expression ends in.
    pub(super) fn last_name(&self, expr: ExprId) -> Option<Name> {
        match self.unit[self.bare(expr)] {
            Expr::Ident(ident) => Some(ident.name),
            _ => self.member_access(self.bare(expr)).map(|access| access.1),
        }
    }

    /// The last name in a callee.
    pub(super) fn called_name(&self, call: &Call) -> Name {
        match self.unit[call.callee] {
            Expr::Property { name, .. } => name,
            Expr::Ident(ident) => ident.name,
            _ => Name::default(),
        }
    }

    pub(super) fn receiver_of(&self, call: &Call) -> Option<ExprId> {
        match self.unit[call.callee] {
            Expr::Property { object, .. } | Expr::Element { object, .. } => Some(object),
            _ => None,
        }
    }

    pub(super) fn call_at(&self, node: FlowId) -> Option<&Call> {
        match *self.graph().kind(node) {
            FlowKind::Call { expr, .. } if let Expr::Call(call) = &self.unit[expr] => Some(call),
            _ => None,
        }
    }

    /// The nearest conditions and cases that every route to a node takes, each with what it tests.
    pub(super) fn branches_to(&self, node: FlowId) -> impl Iterator<Item = (FlowId, ExprId)> {
        const MOST_NODES: usize = 128;
        self.graph().dominators(node).take(MOST_NODES).filter_map(|node| Some((node, self.tested_at(node)?)))
    }

    pub(super) fn tested_at(&self, node: FlowId) -> Option<ExprId> {
        match *self.graph().kind(node) {
            FlowKind::Condition { expr, .. } => Some(expr),
            FlowKind::Case { switch, .. }
                if let strait_hir::StmtKind::Switch { subject, .. } = self.unit[switch].kind =>
            {
                Some(subject)
            }
            _ => None,
        }
    }

    pub(super) fn routine(&self, function: FunctionId) -> Routine {
        Routine { unit: self.id, container: Container::Function(function) }
    }

    /// The function of this unit that an expression is, or names.
    pub(super) fn local_closure(&self, expr: ExprId) -> Option<FunctionId> {
        match self.unit[self.fixed_value(expr).unwrap_or(expr)] {
            Expr::Function(FunctionRef::Inline(function)) => Some(function),
            Expr::Ident(ident) if let [.., Decl::Function(function)] = *self.unit[ident.binding?].decls => {
                Some(function)
            }
            _ => None,
        }
    }

    /// Whether an absent value does no harm where it is read.
    pub(super) fn is_only_tested(&self, read: ExprId) -> bool {
        match self.parent(read) {
            Some(Node::Expr(parent)) => match self.unit[parent] {
                Expr::Unary { op, .. } => matches!(op, UnaryOp::Not | UnaryOp::Typeof),
                Expr::Logical { left: test, .. }
                | Expr::Conditional { test, .. }
                | Expr::Assign { target: test, .. } => test == read,
                Expr::Binary { left, right, .. } => self.is_null_or_undefined(left) || self.is_null_or_undefined(right),
                _ => self.link_operand(parent) == Some((read, Chain::Optional)),
            },
            Some(Node::Stmt(stmt)) => {
                matches!(self.unit[stmt].kind, StmtKind::If { .. } | StmtKind::While { .. })
            }
            _ => false,
        }
    }

    /// The position of the parameter that an identifier reads, in the function that a node is in.
    pub(super) fn parameter_read_by(&self, ident: ExprId, node: FlowId) -> Option<usize> {
        let (pat, Container::Function(function)) = (declaring_pattern(self.unit, ident)?, self.graph().container(node))
        else {
            return None;
        };
        self.unit[function].params.iter().position(|&param| self.unit[param].pat == pat)
    }

    /// Whether an expression, or one inside it, passes a test. Functions are not entered.
    pub(super) fn has_part(&self, expr: ExprId, test: &mut dyn FnMut(ExprId) -> bool) -> bool {
        let mut pending = vec![expr];
        while let Some(expr) = pending.pop() {
            if test(expr) {
                return true;
            }
            self.unit.for_each_child(expr.into(), &mut |child| {
                pending.extend(if let Node::Expr(child) = child { Some(child) } else { None })
            });
        }
        false
    }
}
