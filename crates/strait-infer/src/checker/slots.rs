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
    /// An argument that is a unit of its own.
    Callback(ExprId),
    /// The signature that a closure is expected to have, which may be its own.
    Expected(FunctionId),
    This(FunctionId),
    /// The type of a callee that may assert, guard or never return.
    Effect(ExprId),
    Exhaustive(StmtId),
    /// `TRUE` if a call has the type `never`.
    DeadEnd(ExprId),
}

/// Most slots are expressions, which take far less room apart from the rest.
#[derive(Clone, Default)]
pub(super) struct Slots {
    /// Empty unless the whole body is inferred.
    exprs: Vec<Option<Type>>,
    others: FxHashMap<Slot, Type>,
}

impl Slots {
    #[inline]
    pub(super) fn get(&self, slot: Slot) -> Option<Type> {
        self.position(slot).map_or_else(|| self.others.get(&slot).copied(), |at| self.exprs[at])
    }

    #[inline]
    pub(super) fn set(&mut self, slot: Slot, ty: Type) {
        _ = match self.position(slot) {
            Some(at) => self.exprs[at].replace(ty),
            None => self.others.insert(slot, ty),
        };
    }

    pub(super) fn clear(&mut self, slot: Slot) {
        _ = match self.position(slot) {
            Some(at) => self.exprs[at].take(),
            None => self.others.remove(&slot),
        };
    }

    /// Makes room for a whole body, before any slot is set.
    pub(super) fn reserve(&mut self, exprs: usize) {
        self.exprs.resize(exprs, None);
        self.others.reserve(exprs / 4);
    }

    #[inline]
    fn position(&self, slot: Slot) -> Option<usize> {
        let Slot::Expr(expr) = slot else { return None };
        Some(expr.into_raw().into_u32() as usize).filter(|&at| at < self.exprs.len())
    }
}
