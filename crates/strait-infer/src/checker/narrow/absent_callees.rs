//! Calls into a module that is not installed. Such a call may assert or never return, so a type that rests on
//! whether it does is unresolved.

use smallvec::SmallVec;
use strait_flow::{Domain, FlowId, FlowKind};
use strait_hir::{Expr, ExprId};
use strait_solver::{Reason, Tags, Type};

use super::{Model, Narrowing, Subject};
use crate::checker::Checker;

pub(super) const ABSENT_CALLEE: Type = Type::unresolved(Reason::MissingModule);

impl Checker<'_> {
    /// Whether the last thing that happens on the way to a node is such a call.
    pub(in crate::checker) fn may_have_left_before(&self, node: FlowId) -> bool {
        match *self.graph().kind(node) {
            FlowKind::Call { expr, is_statement: true } => self.statement_callee(expr) == Some(ABSENT_CALLEE),
            _ => false,
        }
    }

    /// The first argument may be a condition that is asserted, or the value that is asserted to have some type.
    pub(super) fn after_absent_callee(&self, subject: &Subject, ty: Type, call: ExprId) -> Type {
        let Expr::Call(call) = &self.unit[call] else { return ty };
        let may_narrow = |&first: &ExprId| match self.is_subject(subject, first) {
            true => ty.is(Tags::UNION | Tags::UNKNOWN),
            false => self.narrow_by_asserted(subject, ty, first) != ty,
        };
        if call.args.first().is_some_and(may_narrow) { ABSENT_CALLEE } else { ty }
    }
}

impl Narrowing<'_, '_> {
    /// The join of `models`, unless the routes that end in such a call add to it.
    pub(super) fn join_unless_in_doubt(&self, routes: &[FlowId], models: &[Model]) -> Model {
        let all = self.join(models);
        let sure = routes.iter().zip(models).filter(|(route, _)| !self.checker.may_have_left_before(**route));
        let sure: SmallVec<[Model; 4]> = sure.map(|(_, model)| *model).collect();
        if sure.is_empty() || sure.len() == models.len() || self.join(&sure).ty == all.ty {
            return all;
        }
        Model { ty: ABSENT_CALLEE, ..all }
    }
}
