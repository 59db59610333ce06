//! Calls of what is not a function, and arguments that do not fit.

use strait_hir::{Anchor, CallKind, Expr, ExprId};
use strait_solver::Relation;

use super::assignments::Mismatch;
use super::reads::Use;
use super::{Reporter, whole};
use crate::infer::{CallOutcome, Misfit, Mode};

impl Reporter<'_, '_> {
    pub(super) fn call(&self, expr: ExprId) {
        let callee = match &self.unit[expr] {
            Expr::Call(call) => {
                self.present(
                    call.callee,
                    self.operand_type(expr),
                    if call.kind == CallKind::New { Use::Value } else { Use::Callee },
                );
                Anchor::Name(call.callee.into())
            }
            _ => Anchor::Name(expr.into()),
        };
        let resolved = self.resolve_call(expr);
        match (&resolved.outcome, resolved.signature) {
            (CallOutcome::NotCallable(ty), _)
                if self.solver().signatures(*ty, strait_solver::CallKind::Construct).is_empty() =>
            {
                self.error(2349, callee, format!("{} cannot be called", self.show(*ty)));
            }
            (CallOutcome::Unchecked, Some(signature)) => {
                match self.fit_arguments(expr, signature, &self.arguments(expr), Relation::Assignable, Mode::empty()) {
                    Ok(verdict) => _ = self.is_error(verdict),
                    Err(misfit) => self.misfit(expr, &misfit),
                }
            }
            (CallOutcome::Doubtful, _) => self.findings.borrow_mut().undecided += 1,
            (CallOutcome::Rejected(misfits), _) => match &misfits[..] {
                [] => {}
                [only] => self.misfit(expr, only),
                all => self.no_overload(expr, callee, all),
            },
            _ => {}
        }
    }

    fn place_of(&self, call: ExprId, misfit: &Misfit) -> Option<Mismatch> {
        let argument = misfit.argument?;
        let anchor =
            if matches!(self.unit[call], Expr::Jsx(_)) { Anchor::Name(call.into()) } else { whole(argument.expr) };
        Some(Mismatch {
            anchor,
            value: argument.ty.is_none().then_some(argument.expr),
            given: misfit.given,
            expected: misfit.expected,
        })
    }

    fn misfit(&self, call: ExprId, misfit: &Misfit) {
        if let Some(Mismatch { anchor, value, given, expected }) = self.place_of(call, misfit) {
            self.assignable(
                value,
                given,
                expected,
                anchor,
                if matches!(self.unit[call], Expr::Jsx(_)) { 2322 } else { 2345 },
            );
        }
    }

    /// Points at the argument if every overload fails there, and otherwise at the callee.
    fn no_overload(&self, call: ExprId, callee: Anchor, misfits: &[Misfit]) {
        const MOST_COMPARED: usize = 3;
        let compared = if misfits.len() > MOST_COMPARED { &misfits[misfits.len() - 1..] } else { misfits };
        let places: Vec<Option<Mismatch>> =
            compared.iter().map(|misfit| self.mismatches(self.place_of(call, misfit)?).into_iter().next()).collect();
        let Some(Some(last)) = places.last() else { return };
        let anchor = if places.iter().all(|place| place.as_ref().is_some_and(|place| place.anchor == last.anchor)) {
            last.anchor
        } else {
            callee
        };
        let message = format!(
            "none of the {} overloads fits; the last expects {}, but is given {}",
            misfits.len(),
            self.show(last.expected),
            self.show(last.given)
        );
        self.error_with(
            2769,
            anchor,
            message,
            last.value.map_or_else(Vec::new, |value| self.notes_on_lost_narrowing(value)),
        );
    }
}
