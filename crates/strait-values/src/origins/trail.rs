//! What a walk finds, and how likely each sort of end is.

use strait_hir::{Name, Node, UnitId};
use strait_models::Sort;
use strait_ops::{Absence, site_of};

use super::{At, Goal, Selector, Walk};

pub type Spot = (UnitId, Node);

/// One way in which the value may have come to its use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trail {
    pub end: End,
    pub spot: Spot,
    /// The members that lead from the value there to the absent one. `None` is an element, or a computed key.
    pub path: Vec<Option<Name>>,
    /// In the order in which they run.
    pub hops: Vec<(Hop, Spot)>,
    pub doubt: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Written(Absence),
    Default(Absence),
    /// A variable with no initialiser.
    Unassigned,
    /// A field with no initialiser.
    Uninitialized,
    /// A field that the constructor may leave unset. The spot is its declaration, or a write that may not have run.
    NotSet,
    Deleted,
    NoResult,
    /// A call has no argument at this position.
    LeftOut(u32),
    /// An object lacks the first member of the path.
    NoMember,
    OtherSort(Sort),
    /// A promise stands where its value is meant.
    Promise,
    /// A method is called, or handed on, without its object.
    NoReceiver,
    NotExported(Name),
    /// A module is imported while it is still loading.
    Cycle,
    /// The declaration that has not run.
    Declaration,

    /// A call that searches.
    Search,
    /// A read by an index or a computed key.
    Element,

    /// A call of code that is not the project's.
    Result,
    /// A function is handed to code that is not the project's, which gives it its arguments.
    Supplied,
    /// A parameter of a function that nothing in the project is known to call.
    NoCaller,
    Global,
    Library,

    /// A call whose callee is not known.
    UnknownCallee,
    /// A spread, a rest, a caught error and the like.
    Untracked,
    Limit,
}

/// What happens to the value on its way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hop {
    Assigned,
    Stored,
    /// By a call that the stack has.
    PassedOnStack,
    Passed,
    Returned,
    /// The call that gives it.
    Called,
    /// It is taken from its object.
    Read,
    Imported,
    ShortCircuit,
}

impl End {
    /// What the code makes absent comes first, and a trail that is merely lost last.
    fn doubt(self) -> u32 {
        match self {
            End::Written(_) | End::Default(_) | End::Deleted | End::NoResult | End::LeftOut(_) | End::Declaration => 0,
            End::Unassigned | End::Uninitialized | End::Promise | End::NoReceiver | End::NotExported(_) => 1,
            End::Search | End::Element | End::OtherSort(_) => 1,
            End::NotSet | End::NoMember => 2,
            End::Result | End::Supplied | End::NoCaller | End::Global | End::Cycle => 4,
            End::UnknownCallee | End::Library => 6,
            End::Untracked => 8,
            End::Limit => 30,
        }
    }
}

impl Walk<'_> {
    pub(super) fn spot(&self, at: At) -> Spot {
        site_of(self.db, at.function, at.op).expect("each operation has a site")
    }

    pub(super) fn via(&mut self, goal: &Goal, hop: Hop, spot: Spot) -> Goal {
        self.found.hops.push((hop, spot, goal.last_hop));
        Goal { last_hop: Some(self.found.hops.len() - 1), ..goal.clone() }
    }

    pub(super) fn end(&mut self, spot: Spot, end: End, goal: &Goal) {
        let hops = std::iter::successors(goal.last_hop, |&hop| self.found.hops[hop].2).map(|hop| self.found.hops[hop]);
        let member = |selector: &Selector| match *selector {
            Selector::Name(name) => Some(Some(name)),
            Selector::Any(_) => Some(None),
            Selector::Awaited => None,
        };
        let (path, hops) = (goal.path.iter().filter_map(member).collect(), hops.map(|it| (it.0, it.1)).collect());
        let trail = Trail { end, spot, path, hops, doubt: goal.doubt + end.doubt() };
        match self.found.trails.iter_mut().find(|known| known.spot == spot) {
            Some(known) if trail.doubt < known.doubt => *known = trail,
            Some(_) => {}
            None => self.found.trails.push(trail),
        }
    }
}
