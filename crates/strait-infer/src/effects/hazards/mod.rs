//! Crashes that tsc accepts, each with its evidence. They are the same under every profile.
//!
//! ```text
//! if (!this.socket) return;     the guard
//! await ready;                  the gap, during which `close` can run
//! this.socket.send("hello");    the use, which needs the value to be present
//! close() { this.socket = null; }
//! ```
//!
//! `uses` picks the reads that need something, from the flow graph alone. `gaps` walks back from each to its guards,
//! and asks `sight` for a write that can come between. Types are worked out only for what that leaves.

mod construction;
mod copy;
mod gaps;
mod guards;
mod prospects;
mod uses;

use strait_db::Db;
use strait_flow::FlowId;
use strait_hir::{ExprId, Name, UnitId, unit};
use strait_solver::Values;

pub use self::copy::ConstantCopy;
use super::Effects;
pub use super::conduct::ClearedOutside;
pub use super::sight::Point;
use crate::Early;
use crate::ask::with_room_for_checks;

#[derive(Debug)]
pub enum Hazard {
    Interrupted(Interruption),
    EarlyUse(EarlyUse),
}

/// A use of a value that other code can take away first.
#[derive(Debug)]
pub struct Interruption {
    pub read: ExprId,
    pub loss: Loss,
    /// What makes tsc take the value for granted.
    pub trust: Trust,
    /// The test or the write that the use leans on.
    pub guard: Option<FlowId>,
    /// The call, suspension or write that comes between, or the start of a callback that runs later.
    pub gap: FlowId,
    pub culprit: Culprit,
    pub copy: Option<ConstantCopy>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    /// It is `null` or `undefined`.
    Absent(Values),
    /// It is another variant, which lacks this member.
    Member(Name),
    /// The array, map or record no longer has it.
    Entry,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trust {
    Narrowing,
    /// A `!` or a cast on the use.
    Assertion(ExprId),
    /// A `!` or a cast on the value that clears it.
    ForcedWrite,
}

#[derive(Debug)]
pub enum Culprit {
    /// `calls` lead to the write, outermost first.
    Write {
        calls: Vec<Point>,
        write: Point,
    },
    Outside(&'static ClearedOutside),
}

/// A read of a field or a variable that has no value yet.
#[derive(Debug)]
pub struct EarlyUse {
    pub name: Name,
    pub early: Early,
    pub read: (UnitId, ExprId),
    /// The calls that lead to the read, outermost first. The first is in the unit that was asked about, or its file.
    pub calls: Vec<(UnitId, ExprId)>,
    /// Where it gets its value.
    pub set: Option<(UnitId, strait_hir::Node)>,
}

pub fn hazards_in(db: &dyn Db, id: UnitId) -> Vec<Hazard> {
    let data = unit(db, id);
    if !data.has_code() {
        return Vec::new();
    }
    with_room_for_checks(|| {
        Effects::of_unit(db, id, |effects| {
            let fields = data.classes.iter().flat_map(|(class, _)| effects.early_fields(class));
            let is_harmful = |it: &EarlyUse| it.early == Early::Undeclared || effects.use_of(it.read.1).is_some();
            let early = effects.early_variables().into_iter().filter(is_harmful).chain(fields).map(Hazard::EarlyUse);
            effects.interruptions().into_iter().map(Hazard::Interrupted).chain(early).collect()
        })
    })
}
