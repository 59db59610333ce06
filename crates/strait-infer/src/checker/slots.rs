//! What a checker remembers a type for.

use rustc_hash::FxHashMap;
use strait_hir::{ExprId, FunctionId, PatId, StmtId, TypeRefId};
use strait_solver::{Aspect, Type};

use crate::entity::Entity;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Slot {
    Expr(ExprId),
    /// A link of an optional chain, without the `undefined` of a link that is skipped.
    Link(ExprId),
    /// `TRUE` if that link may be skipped.
    Skips(ExprId),
    Pat(PatId),
    Type(TypeRefId),
    Answer(Entity, Aspect),
    Call(ExprId),
    Closure(FunctionId),
    /// The signature that a closure is expected to have, which may be its own.
    Expected(FunctionId),
    This(FunctionId),
    /// The type of a callee that may assert, guard or never return.
    Effect(ExprId),
    Exhaustive(StmtId),
    /// `TRUE` if a call has the type `never`.
    DeadEnd(ExprId),
}

/// Most slots are expressions, which take a third of the room in a table of their own.
#[derive(Clone, Default)]
pub(super) struct Slots {
    exprs: FxHashMap<ExprId, Type>,
    others: FxHashMap<Slot, Type>,
}

impl Slots {
    #[inline]
    pub(super) fn get(&self, slot: Slot) -> Option<Type> {
        if let Slot::Expr(expr) = slot { self.exprs.get(&expr).copied() } else { self.others.get(&slot).copied() }
    }

    #[inline]
    pub(super) fn set(&mut self, slot: Slot, ty: Type) {
        _ = if let Slot::Expr(expr) = slot { self.exprs.insert(expr, ty) } else { self.others.insert(slot, ty) };
    }

    pub(super) fn clear(&mut self, slot: Slot) {
        _ = if let Slot::Expr(expr) = slot { self.exprs.remove(&expr) } else { self.others.remove(&slot) };
    }

    /// Makes room for a whole body at once.
    pub(super) fn reserve(&mut self, exprs: usize) {
        self.exprs.reserve(exprs);
        self.others.reserve(exprs / 2);
    }
}
