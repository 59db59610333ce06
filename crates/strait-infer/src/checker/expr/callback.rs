//! The type of a callback that is a unit of its own, as the unit around it sees it.
//!
//! It has no parameter and returns no value. Asking for its signature would lead back to its call, which gives it its
//! context. So only whether it ever returns is asked, and the rest is worked out here.

use strait_db::Db;
use strait_hir::{Expr, ExprId, Modifiers, Node, Root, UnitId};
use strait_solver::Type;

use super::context::Purpose;
use crate::Profile;
use crate::ask::{Asker, Reply};
use crate::checker::{Checker, Slot};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Completion {
    is_async: bool,
    returns: bool,
}

impl Checker<'_> {
    pub(super) fn is_argument(&self, expr: ExprId) -> bool {
        matches!(self.parent(expr), Some(Node::Expr(holder)) if matches!(self.unit[holder], Expr::Call(_)))
    }

    pub(super) fn callback_type(&self, expr: ExprId, callback: UnitId) -> Type {
        let (solver, slot) = (self.solver(), Slot::Callback(expr));
        if let Some(known) = self.known(slot) {
            return known;
        }
        let expected = self.expected_of_holder(expr.into());
        // Finding the expected type may have resolved the call, whose first candidate decides.
        self.memoized(slot, || {
            let Some(Completion { is_async, returns }) = self.asker.take(completion(self.db, callback, self.profile()))
            else {
                return Type::INVALID;
            };
            let wants_undefined = || {
                let signature = expected.and_then(|expected| self.signature_offering(0, expected))?;
                let result = self.instantiate_expected(solver.return_type(signature), expr, Purpose::Value);
                Some(solver.has_variant(if is_async { solver.awaited_plain(result) } else { result }, Type::UNDEFINED))
            };
            let result = match returns {
                false => Type::NEVER,
                true if wants_undefined() == Some(true) => solver.widen(Type::UNDEFINED),
                true => Type::VOID,
            };
            solver.plain_function(Box::new([]), if is_async { solver.promise(result) } else { result })
        })
    }
}

#[salsa::tracked(returns(copy), cycle_result = |_, _, _, _| Reply::in_cycle(None))]
fn completion(db: &dyn Db, callback: UnitId, profile: Profile) -> Reply<Option<Completion>> {
    Asker::replying(db, callback.rank(db), |asker| {
        Checker::working_for(asker, callback, profile, |checker| {
            let Root::Function(id) = checker.unit.root else { return None };
            let function = &checker.unit[id];
            let returns = !function.return_stmts.is_empty() || checker.runs_off_end(id);
            Some(Completion { is_async: function.modifiers.contains(Modifiers::ASYNC), returns })
        })
    })
}
