//! Calls of what is not a function, and arguments that do not fit.

use strait_hir::{Anchor, CallKind, Expr, ExprId};
use strait_solver::{Relation, Verdict};

use super::assignments::Mismatch;
use super::{ProblemKind, Site, Use, Verifier, whole};
use crate::checker::expr::{CallOutcome, Misfit, Mode};

impl Verifier<'_, '_> {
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
                self.problem(ProblemKind::NotCallable(*ty), callee);
            }
            (CallOutcome::Unchecked, Some(signature)) => {
                match self.fit_arguments(expr, signature, &self.arguments(expr), Relation::Assignable, Mode::empty()) {
                    Ok(verdict) => _ = self.is_error(verdict),
                    Err(misfit) => self.misfit(expr, &misfit),
                }
            }
            (CallOutcome::Doubtful, _) => self.summary.borrow_mut().undecided += 1,
            (CallOutcome::Rejected(misfits), _) => match &misfits[..] {
                [] => {}
                [only] => self.misfit(expr, &self.first_misfit(expr, only)),
                all => self.somewhere_in(Some(expr), || self.no_overload(expr, callee, all)),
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
        let site = if matches!(self.unit[call], Expr::Jsx(_)) { Site::Other } else { Site::Argument };
        self.place_of(call, misfit).into_iter().for_each(|place| self.fitting(place, site));
    }

    /// An overload may have been given up while some arguments were waiting, and one of those may not fit either.
    fn first_misfit(&self, call: ExprId, misfit: &Misfit) -> Misfit {
        let arguments = self.arguments(call);
        let first = self.fit_arguments(call, misfit.signature, &arguments, Relation::Assignable, Mode::TRIAL).err();
        first.filter(|first| first.verdict == Verdict::No).unwrap_or(*misfit)
    }

    /// Points at the argument if every overload fails there, and otherwise at the callee.
    fn no_overload(&self, call: ExprId, callee: Anchor, misfits: &[Misfit]) {
        const MOST_COMPARED: usize = 3;
        let compared = if misfits.len() > MOST_COMPARED { &misfits[misfits.len() - 1..] } else { misfits };
        let places_of = |misfit| {
            self.place_of(call, &self.first_misfit(call, misfit)).map_or_else(Vec::new, |it| self.failures(it))
        };
        let mut each: Vec<Vec<Mismatch>> = compared.iter().map(places_of).collect();
        // A property too many is not reported, here as elsewhere.
        if each.iter().flatten().all(|place| self.excess_place(place).is_some()) {
            return;
        }
        each.iter_mut().flatten().for_each(|place| place.anchor = self.excess_place(place).unwrap_or(place.anchor));
        // Where one fails in several places, tsc goes by the one that fails in the fewest.
        if misfits.len() <= MOST_COMPARED && each.iter().any(|places| places.len() > 1) {
            each = each.into_iter().rev().min_by_key(|places| places.len().max(1)).into_iter().collect();
        }
        let Some(last) = each.last().and_then(|places| places.first()) else { return };
        let is_same_place =
            |places: &Vec<Mismatch>| !places.is_empty() && places.iter().all(|place| place.anchor == last.anchor);
        let anchor = if misfits.len() > MOST_COMPARED || each.iter().all(is_same_place) { last.anchor } else { callee };
        let Mismatch { value, given, expected, .. } = *last;
        self.problem(ProblemKind::NoOverload { count: misfits.len(), value, given, expected }, anchor);
    }
}
