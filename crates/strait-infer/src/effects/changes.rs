//! What one node changes by itself, going by its form.

use strait_flow::{FlowId, FlowKind, Target};
use strait_hir::{AssignOp, Expr, ExprId, Literal, LogicalOp, Node, UnaryOp};
use strait_models::only_removes;
use strait_solver::Values;

use super::Effects;
use crate::checker::Syntax;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Value,
    /// What the array, map or record there holds.
    Contents,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    /// It gives the place `null` or `undefined`.
    Cleared(Values),
    /// The same against its type, as in `undefined!`.
    Forced,
    Assigned(ExprId),
    /// It gives it a parameter, which the expression reads.
    Passed(ExprId),
    Removed,
    /// It adds to the contents, updates the value, or replaces an object on the way to it.
    Renewed,
}

impl Change {
    pub(super) fn takes_away(self) -> bool {
        matches!(self, Change::Cleared(_) | Change::Forced | Change::Removed)
    }
}

impl Effects<'_, '_> {
    /// What a node may change by itself, and how.
    pub(super) fn written_at(&self, node: FlowId) -> Option<(ExprId, Part, Change)> {
        match *self.graph().kind(node) {
            FlowKind::Assign(Target::Expr(target)) => {
                let change = self.change_by_write(target, node);
                Some(match self.unit[self.bare(target)] {
                    Expr::Property { object, name, .. } if name == "length" => {
                        let is_some =
                            |value| matches!(self.unit[value], Expr::Literal(Literal::Number(bits)) if bits != 0);
                        let keeps_some = self.assigned_expr(Target::Expr(target)).is_some_and(is_some);
                        (object, Part::Contents, if keeps_some { Change::Renewed } else { Change::Removed })
                    }
                    Expr::Element { object, index, .. }
                        if !matches!(self.unit[index], Expr::Literal(Literal::String(_))) =>
                    {
                        (object, Part::Contents, if change.takes_away() { Change::Removed } else { Change::Renewed })
                    }
                    _ => (self.bare(target), Part::Value, change),
                })
            }
            _ => {
                let call = self.call_at(node)?;
                let change = match self.called_name(call) {
                    name if only_removes(&name, call.args.len()) => Change::Removed,
                    _ if self.stores_argument(call) => Change::Renewed,
                    _ => return None,
                };
                Some((self.receiver_of(call)?, Part::Contents, change))
            }
        }
    }

    fn change_by_write(&self, target: ExprId, node: FlowId) -> Change {
        let Some(Node::Expr(parent)) = self.parent(target) else { return Change::Renewed };
        match self.unit[parent] {
            Expr::Unary { op: UnaryOp::Delete, .. } => Change::Cleared(Values::UNDEFINED),
            Expr::Assign { op: AssignOp::Plain | AssignOp::Logical(LogicalOp::And), value, .. }
                if self.assigned_expr(Target::Expr(target)).is_some() =>
            {
                self.change_by_value(value, node)
            }
            _ => Change::Renewed,
        }
    }

    /// What it is to be given the value of an expression of the function that `node` is in.
    fn change_by_value(&self, mut value: ExprId, node: FlowId) -> Change {
        while let Expr::Assign { op: AssignOp::Plain, value: inner, .. } = self.unit[value] {
            value = inner;
        }
        let absent = |value| match self.unit[value] {
            Expr::Literal(Literal::Null) => Some(Values::NULL),
            Expr::Unary { op: UnaryOp::Void, .. } => Some(Values::UNDEFINED),
            _ => self.is_null_or_undefined(value).then_some(Values::UNDEFINED),
        };
        match (absent(value), absent(self.bare(value))) {
            (Some(values), _) => Change::Cleared(values),
            (None, Some(_)) => Change::Forced,
            _ if self.parameter_read_by(value, node).is_some() => Change::Passed(value),
            _ => Change::Assigned(value),
        }
    }
}
