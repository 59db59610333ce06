//! A second opinion on a mismatch, for generic types that refer to each other.
//!
//! Their variances are settled by going round the cycle until nothing changes. tsc goes round once, from whichever
//! type it meets first, and so accepts more. Libraries have come to rely on that.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::*;

/// Past this many generic types, the first opinion stands.
const MAX_MEASURED: usize = 64;

/// Measures each generic type once, taking those that are being measured to fit.
struct OneRound<'a> {
    solver: Solver<'a>,
    measured: RefCell<FxHashMap<Type, Type>>,
}

impl OneRound<'_> {
    fn afresh<R>(&self, work: impl FnOnce(Solver) -> R) -> R {
        with_stack(|| work(Solver { host: self, state: &State::default(), ..self.solver }))
    }
}

impl Host for OneRound<'_> {
    fn resolve(&self, decl: Decl, aspect: Aspect) -> Type {
        self.solver.resolve(decl, aspect)
    }

    fn variances(&self, generic: Type) -> Type {
        if let Some(&known) = self.measured.borrow().get(&generic) {
            return known;
        }
        let is_standard = |decl| self.solver.decl_flags(decl).contains(DeclFlags::STANDARD_LIBRARY);
        if self.measured.borrow().len() >= MAX_MEASURED || self.solver.instance_decl(generic).is_some_and(is_standard) {
            return self.solver.host.variances(generic);
        }
        self.measured.borrow_mut().insert(generic, Type::ABSENT);
        let variances = self.afresh(|solver| solver.measure_variances(generic));
        self.measured.borrow_mut().insert(generic, variances);
        variances
    }

    fn name(&self, decl: Decl) -> Name {
        self.solver.host.name(decl)
    }
}

impl Solver<'_> {
    /// Shares no answer with other questions, so it is for the few mismatches that are about to be reported.
    pub fn is_assignable_at_first_sight(&self, source: Type, target: Type) -> bool {
        let host = OneRound { solver: *self, measured: RefCell::default() };
        host.afresh(|solver| solver.relate(source, target, Relation::Assignable)) == Verdict::Yes
    }
}
