//! What is known of one path at one node: its *variable model*, after Dart's flow analysis.
//!
//! A guard *promotes* a path to a narrower type, a write *demotes* it, and the models of routes that meet are *joined*.
//!
//! ```text
//! function f(x: string | number | null) {     type              promotions                 demotion
//!   if (x === null) return;                   string | number   [string | number]
//!   if (typeof x === "number")                number            [string | number, number]
//!     x = null;                               null              [null]                     the write
//!   x;                                        string | null     [string | null]            the write
//! }
//! ```

use std::hash::Hash;

use smallvec::SmallVec;

use crate::{Chain, Chains, FlowId};

/// Only this many of the latest tested types count.
pub const MOST_TESTED: usize = 32;

/// Whether a variable has been given a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assignment {
    Unassigned,
    Maybe,
    Definitely,
}

impl Assignment {
    pub fn join(self, other: Assignment) -> Assignment {
        if self == other { self } else { Assignment::Maybe }
    }
}

/// What took the promotions of a path away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Demotion {
    /// A write to the path, to what it is a member of, or to one of its keys.
    Write(FlowId),
    /// A call, a suspension or a write to something else, which may write to it.
    Effect(FlowId),
}

impl Demotion {
    pub fn node(self) -> FlowId {
        let (Demotion::Write(node) | Demotion::Effect(node)) = self;
        node
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VariableModel<T> {
    pub ty: T,
    /// The types that it has had since the declared one, ending with `ty`.
    pub promotions: Chain,
    /// The types that it was tested against. They outlast a write, which may promote to one of them.
    pub tested: Chain,
    pub assignment: Assignment,
    /// A lower bound on `length`, for an array or a string.
    pub min_length: u32,
    /// Inside a closure, a write because of which the promotions from outside do not hold.
    pub write_capture: Option<FlowId>,
    /// The last thing that demoted it.
    pub demotion: Option<Demotion>,
}

/// What a join needs to know of types.
pub trait JoinTypes<T> {
    fn chains(&self) -> &Chains<T>;

    fn declared(&self) -> T;

    /// Of types that are not all the same.
    fn union(&self, types: &[T]) -> T;

    /// Whether `wide` has all the variants of `narrow`.
    fn covers(&self, wide: T, narrow: T) -> bool;
}

impl<T: Copy + Eq + Hash> VariableModel<T> {
    pub fn assigned(ty: T) -> Self {
        VariableModel {
            ty,
            promotions: Chain::EMPTY,
            tested: Chain::EMPTY,
            assignment: Assignment::Definitely,
            min_length: 0,
            write_capture: None,
            demotion: None,
        }
    }

    /// The model at a new type, which goes on its chain. The declared type begins the chain anew.
    pub fn promoted(self, ty: T, types: &impl JoinTypes<T>) -> Self {
        let promotions = if ty == types.declared() { Chain::EMPTY } else { types.chains().push(self.promotions, ty) };
        VariableModel { ty, promotions, ..self }
    }

    /// Whether both say the same of the value, whatever their histories. Only that makes a loop go round again.
    pub fn says_same_as(&self, other: &Self) -> bool {
        (self.ty, self.assignment, self.min_length) == (other.ty, other.assignment, other.min_length)
    }

    /// What holds on every one of several routes: the promotions of all, and the tests and captures of any.
    /// `None` if there is no route.
    pub fn join(models: &[Self], types: &impl JoinTypes<T>) -> Option<Self> {
        let (first, chains) = (*models.first()?, types.chains());
        if models.iter().all(|model| *model == first) {
            return Some(first);
        }
        let each: SmallVec<[T; 4]> = models.iter().map(|model| model.ty).collect();
        let ty = if each.iter().all(|&ty| ty == first.ty) { first.ty } else { types.union(&each) };
        let shared = VariableModel {
            ty,
            promotions: chains.common(models.iter().map(|model| model.promotions)),
            tested: chains.merged(models.iter().map(|model| model.tested), MOST_TESTED),
            assignment: models.iter().fold(first.assignment, |all, model| all.join(model.assignment)),
            min_length: models.iter().fold(first.min_length, |least, model| least.min(model.min_length)),
            write_capture: models.iter().find_map(|model| model.write_capture),
            demotion: Self::demotion_to_blame(models, types),
        };
        Some(shared.promoted(ty, types))
    }

    /// The latest one that brings in a value which the earlier routes lack.
    fn demotion_to_blame(models: &[Self], types: &impl JoinTypes<T>) -> Option<Demotion> {
        let mut by_age: SmallVec<[&Self; 4]> = models.iter().collect();
        by_age.sort_by_key(|model| model.demotion.map(Demotion::node));
        let oldest = by_age[0];
        let blamed = by_age.into_iter().reduce(|blamed, next| {
            let is_covered = |earlier: &Self| earlier.ty == next.ty || types.covers(earlier.ty, next.ty);
            if next.demotion == blamed.demotion || is_covered(oldest) || is_covered(blamed) { blamed } else { next }
        });
        blamed?.demotion
    }
}
