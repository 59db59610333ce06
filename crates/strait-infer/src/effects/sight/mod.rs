//! Writes that are in sight: those that can be shown to reach a place, with the calls that lead to them.
//!
//! ```text
//! function logout(session) { session.user = null; }     writes the spot `session` + `user`
//! logout(this.current);                                 so this call writes the spot `this` + `current`, `user`
//! ```
//!
//! A [`Spot`] names a place by where it comes from, and is translated at each call, so objects of one type stay apart.
//! The summaries of the deep profile list what *may* be written, by type. What is found here is evidence.
//!
//! | Module | What it finds |
//! | --- | --- |
//! | `spots` | the spot of an expression, and what one node does to a spot |
//! | `calls` | the writes that a call leaves behind |
//! | `listeners` | the callbacks that a call fires |
//! | `meanwhile` | the writes that can run while a function waits |
//! | `names` | the names that a function writes, reads and calls |
//! | `words` | the files that write a name, from their text |

mod calls;
mod listeners;
mod meanwhile;
mod names;
mod spots;
mod words;

use smallvec::SmallVec;
use strait_flow::FlowId;
use strait_hir::{ExprId, Name, UnitId};
use strait_solver::Values;

pub(super) use self::meanwhile::{Sought, Writer};
pub(super) use self::names::{Names, names_of};
pub(super) use self::words::{files_writing, forced_names, is_property_cleared, is_variable_cleared, is_written_in};
use super::{Routine, Variable};

/// A node of any unit's flow graph.
pub type Point = (UnitId, FlowId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Root {
    /// The `this` of a function or a field's initialiser.
    This(Routine),
    Variable(Variable),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Spot {
    pub root: Root,
    pub links: SmallVec<[Name; 3]>,
}

impl Spot {
    pub(super) fn of(root: Root) -> Spot {
        Spot { root, links: SmallVec::new() }
    }

    pub(super) fn with(&self, links: &[Name]) -> Spot {
        Spot { root: self.root, links: self.links.iter().chain(links).copied().collect() }
    }

    /// The links that lead from `outer` to here.
    pub(super) fn after(&self, outer: &Spot) -> Option<&[Name]> {
        self.links.strip_prefix(&outer.links[..]).filter(|_| self.root == outer.root)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Goal {
    pub spot: Spot,
    pub part: Part,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Value,
    /// What the array, map or record there holds.
    Contents,
}

/// What a write does to a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    /// It gives it `null` or `undefined`.
    Cleared(Values),
    /// The same against its type, as in `undefined!`.
    Forced(Values),
    Assigned(UnitId, ExprId),
    /// It gives it the argument at a position, which the expression reads.
    Passed(usize, UnitId, ExprId),
    Removed,
    /// It adds to the contents, updates the value, or replaces an object on the way to it.
    Renewed,
}

impl Change {
    pub(super) fn takes_away(self) -> bool {
        matches!(self, Change::Cleared(_) | Change::Forced(_) | Change::Removed)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Sighting {
    /// The calls that lead to the write, outermost first.
    pub calls: SmallVec<[Point; 3]>,
    pub write: Point,
    pub change: Change,
    /// It comes after an `await`, and so not during the outermost call.
    pub is_delayed: bool,
    /// Some branch on the way avoids it.
    pub is_conditional: bool,
    /// The arguments, by position, that have to be truthy or falsy for it. `None` if they are tested in another way.
    requires: SmallVec<[(usize, Option<bool>); 1]>,
}

impl Sighting {
    fn of(write: Point, change: Change) -> Sighting {
        let (calls, requires) = (SmallVec::new(), SmallVec::new());
        Sighting { calls, write, change, is_delayed: false, is_conditional: false, requires }
    }

    fn behind(mut self, call: Point) -> Sighting {
        self.calls.insert(0, call);
        self
    }
}
