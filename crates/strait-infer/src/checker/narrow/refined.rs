//! Types that are narrower than tsc would have them.

use strait_hir::{DeclaratorKind, Pat, PatId};
use strait_solver::Type;

use crate::checker::Checker;

impl Checker<'_> {
    /// Notes that a type is narrower than tsc would have it.
    pub(in crate::checker) fn refining<T>(&self, value: T) -> T {
        self.has_refined.set(true);
        value
    }

    pub(in crate::checker) fn has_refined(&self) -> bool {
        self.has_refined.get()
    }

    /// A variable that takes its type from its initialiser still has to take all that tsc lets be assigned to it.
    pub(in crate::checker) fn with_room_for_writes(&self, pat: PatId, ty: Type) -> Type {
        let (true, &Pat::Name { binding, .. }) = (self.has_refined.get(), &self.unit[pat]) else { return ty };
        let is_inferred = self.declarator_of(pat).is_some_and(|id| {
            self.unit[id].ty.is_none() && matches!(self.unit[id].kind, DeclaratorKind::Let | DeclaratorKind::Var)
        });
        if !is_inferred || ty == Type::AUTO || !self.is_reassigned(binding) {
            return ty;
        }
        let trusted = self.trusting().pat_type(pat);
        if trusted == ty { ty } else { self.solver().union_of_supertypes(&[ty, trusted]) }
    }
}
