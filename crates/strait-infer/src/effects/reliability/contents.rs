//! Whether what a collection holds can be outside its type.
//!
//! An array that is filled by index has holes, and `ids.map((id) => byId[id])` has whatever the lookups gave. Both
//! reach the variable of a loop, and the parameter of a callback.

use strait_db::Db;
use strait_flow::{Container, declaring_pattern};
use strait_hir::{
    Call, DeclaratorId, DeclaratorKind, Expr, ExprId, ForEachKind, FunctionRef, Node, StmtKind, UnitId, unit,
};
use strait_solver::{Tags, with_stack};

use super::MAX_STEPS;
use crate::TypedBody;
use crate::checker::{Inference, Syntax, Usage};
use crate::effects::{Effects, Routine};

impl TypedBody<'_> {
    /// Whether nothing suggests that a collection holds a value outside the type of its elements.
    pub fn has_reliable_contents(&self, expr: ExprId) -> bool {
        holds_reliably_in(self.db(), self.id(), expr, MAX_STEPS)
    }
}

#[salsa::tracked(returns(copy))]
fn holds_reliably_in(db: &dyn Db, id: UnitId, expr: ExprId, steps: u8) -> bool {
    (u32::from(expr.into_raw()) as usize) < unit(db, id).exprs.len()
        && Effects::of_unit(db, id, |it| it.holds_reliably(expr, steps))
}

impl Effects<'_, '_> {
    /// For the variable of a loop, or a parameter of a callback of the standard library: what it is taken from.
    pub(super) fn is_handed_reliably(&self, id: DeclaratorId, steps: u8) -> bool {
        let holds = |source| self.holds_reliably_elsewhere(self.id, source, steps);
        match self.parent(id) {
            Some(Node::Stmt(stmt)) => match self.unit[stmt].kind {
                StmtKind::ForEach { kind, source, .. } if kind != ForEachKind::In => holds(source),
                _ => true,
            },
            Some(Node::Function(function))
                if let Some(call) = self.graph().call_with(function).and_then(|node| self.call_at(node))
                    && self.callees_of_call(call).may_be_standard =>
            {
                let is_data = |&operand: &ExprId| !matches!(self.unit[operand], Expr::Function(_));
                self.receiver_of(call).into_iter().chain(call.args.iter().copied()).filter(is_data).all(holds)
            }
            _ => true,
        }
    }

    fn holds_reliably_elsewhere(&self, unit: UnitId, expr: ExprId, steps: u8) -> bool {
        steps.checked_sub(1).is_none_or(|steps| holds_reliably_in(self.db, unit, expr, steps))
    }

    fn holds_reliably(&self, expr: ExprId, steps: u8) -> bool {
        let inner = |expr| with_stack(|| self.holds_reliably(expr, steps));
        if self.solver().every(self.type_of(expr), |variant| variant.is(Tags::PRIMITIVE)) {
            return true;
        }
        match self.unit[expr] {
            Expr::Array(ref items) => items.iter().all(|&item| match self.unit[item] {
                Expr::Omitted => false,
                Expr::Spread(items) => inner(items),
                _ => self.is_reliable(item, steps) && inner(item),
            }),
            Expr::Cast { value, .. } => self.is_fresh(value) && inner(value),
            Expr::Conditional { then: left, otherwise: right, .. } | Expr::Logical { left, right, .. } => {
                inner(left) && inner(right)
            }
            Expr::Await(value) | Expr::AsConst(value) | Expr::Spread(value) => inner(value),
            Expr::NonNull { value, .. } | Expr::Satisfies { value, .. } => inner(value),
            Expr::Call(ref call) => self.gives_reliable_contents(call, steps),
            Expr::Function(FunctionRef::Inline(function)) => {
                let mut values = self.returned_values(function).into_iter().flatten();
                values.all(|value| self.is_reliable(value, steps) && inner(value))
            }
            Expr::Ident(_) | Expr::Property { .. } => {
                let declarator = declaring_pattern(self.unit, expr).and_then(|pat| self.declarator_of(pat));
                let init = declarator.filter(|&id| self.unit[id].kind != DeclaratorKind::Parameter);
                let init = init.and_then(|id| self.unit[id].init);
                init.is_none_or(|init| self.holds_reliably_elsewhere(self.id, init, steps))
                    && self.is_filled_reliably(expr, steps)
            }
            _ => true,
        }
    }

    /// The standard library makes its results of what it is given, and of what its callbacks return.
    fn gives_reliable_contents(&self, call: &Call, steps: u8) -> bool {
        let callees = self.callees_of_call(call);
        let returns = |body: Routine| {
            let Container::Function(function) = body.container else { return true };
            let values = Effects::inside(self.db, body, |it| it.returned_values(function)).unwrap_or_default();
            values.into_iter().flatten().all(|value| self.holds_reliably_elsewhere(body.unit, value, steps))
        };
        let is_sparse =
            matches!(self.unit[call.callee], Expr::Ident(callee) if callee.name == "Array") && call.args.len() == 1;
        // A group that takes no part in a match is `undefined`.
        let has_groups = |operand| self.solver().is_instance_of(self.type_of(operand), self.env.standard.regexp);
        let mut operands = self.receiver_of(call).into_iter().chain(call.args.iter().copied());
        callees.bodies.into_iter().all(returns)
            && (!callees.may_be_standard
                || !is_sparse && operands.all(|it| !has_groups(it) && with_stack(|| self.holds_reliably(it, steps))))
    }

    /// What this unit puts into a variable or a property: by index, which may skip some, by a method, or as a whole.
    fn is_filled_reliably(&self, read: ExprId, steps: u8) -> bool {
        let paths = &self.graph().paths;
        let Some(path) = paths.of(read) else { return true };
        let is_same = |other| paths.of(other) == Some(path);
        let holds = |value| self.holds_reliably_elsewhere(self.id, value, steps);
        self.unit.exprs.iter().all(|(expr, data)| match *data {
            Expr::Element { object, .. } if is_same(object) => self.usage(expr) != Usage::Write,
            Expr::Assign { target, value, .. } if is_same(target) => holds(value),
            Expr::Call(ref call) if self.receiver_of(call).is_some_and(is_same) => {
                let mut values = call.args.iter().filter(|&&it| !matches!(self.unit[it], Expr::Function(_)));
                values.all(|&value| self.is_reliable_elsewhere(self.id, value, steps) && holds(value))
            }
            _ => true,
        })
    }
}
