//! The result of inferring a body: all that its checker has worked out.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use strait_db::Db;
use strait_flow::{Evaluator, Reachability};
use strait_hir::{ExprId, FunctionId, UnitId};

use super::expr::{ClosureContext, ResolvedCall};
use super::{Checker, Slots, Summary};
use crate::Profile;

/// A body with more expressions is mostly data, which asks little of the solver.
const MOST_RESERVED: usize = 4096;

pub(crate) struct Inferred {
    types: Slots,
    calls: FxHashMap<ExprId, Arc<ResolvedCall>>,
    closures: FxHashMap<FunctionId, Arc<ClosureContext>>,
    reachability: Reachability,
    has_refined: bool,
    pub summary: Arc<Summary>,
}

impl<'db> Checker<'db> {
    /// Types every expression that runs, and verifies the body.
    pub(crate) fn infer_body(self) -> Inferred {
        let size = if self.unit.is_ambient { 0 } else { self.unit.exprs.len() };
        self.types.borrow_mut().reserve(size);
        self.state.reserve(size.min(MOST_RESERVED));
        let summary = Arc::new(self.verify());
        let running = self.unit.exprs.iter().filter(|&(expr, _)| self.graph().at_expr(expr).is_some());
        running
            .filter(|&(expr, _)| !self.unit.is_ambient && !self.continues_conditional(expr))
            .for_each(|(expr, _)| _ = self.type_of(expr));
        Inferred {
            types: self.types.into_inner(),
            calls: self.calls.into_inner(),
            closures: self.closures.into_inner(),
            reachability: self.flow.into_reachability(),
            has_refined: self.has_refined.get(),
            summary,
        }
    }

    /// A checker that knows all of a stored result, so that it can follow the flow again and infer nothing.
    pub(super) fn knowing(db: &'db dyn Db, id: UnitId, profile: Profile, inferred: &Inferred) -> Self {
        Checker {
            types: inferred.types.clone().into(),
            calls: inferred.calls.clone().into(),
            closures: inferred.closures.clone().into(),
            flow: Evaluator::knowing(inferred.reachability.clone()),
            has_refined: inferred.has_refined.into(),
            ..Checker::new(db, id, profile)
        }
    }
}
