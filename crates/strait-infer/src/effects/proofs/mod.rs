//! What the deep profile proves beyond tsc, each until a write may undo it.
//!
//! ```text
//! if (!phone && !mail) return;     two routes go on: `phone` is present, or it is not and `mail` is
//! if (phone) return;               so here the first is ruled out,
//! mail.length;                     and a second look at `mail` leaves only the other
//! ```
//!
//! | Module | What it proves |
//! | --- | --- |
//! | `unchanged` | that nothing between two nodes writes a path, which the others rest on |
//! | `callbacks`, `membership` | what `filter`, `find`, `every`, `some`, `includes` and `has` say of elements |
//! | `second_look` | a read that is still in doubt, by `twins` and by `ensured` |
//! | `twins` | that a route contradicts a later test of the same condition |
//! | `ensured` | what a callee always assigns or checks, and what a literal is made with |
//! | `closures` | that a narrowing holds inside a function that runs later |
//! | `groups`, `pattern` | which groups a match has |
//! | `excuses` | that an error of tsc's is none |

mod callbacks;
mod closures;
mod ensured;
mod excuses;
mod groups;
mod membership;
mod pattern;
mod second_look;
mod twins;
mod unchanged;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use strait_flow::{FlowId, Track};
use strait_hir::{BindingId, ExprId};

pub(super) use self::ensured::MAX_CALLEES;
use crate::checker::Subject;
use crate::effects::access_path::AccessPath;

/// What a policy remembers of the proofs of its unit.
#[derive(Default)]
pub(super) struct Proofs {
    /// For each condition, the earlier ones that cannot have been on the way to it.
    ruled_out: RefCell<FxHashMap<FlowId, Rc<[FlowId]>>>,
    ensured: RefCell<FxHashMap<Subject, Rc<ensured::Ensured>>>,
    tracks: RefCell<FxHashMap<(Subject, Vec<FlowId>), Track>>,
    reads: OnceCell<FxHashMap<BindingId, Vec<ExprId>>>,
    growing: RefCell<FxHashMap<AccessPath, bool>>,
}
