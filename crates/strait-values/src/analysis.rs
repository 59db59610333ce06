//! The queries that analyse one function.
//!
//! A function is analysed to a *depth*: it applies summaries of one less, and at 0 only leaves. So
//! recursion makes no cycle, no chain of queries is long, and no result depends on what was asked first. A function
//! whose calls end sooner is analysed once for all greater depths.

use std::sync::Arc;

use strait_db::Db;
use strait_ops::{FuncId, Temp};
use strait_syntax::ensure_stack;

use crate::callees::{links, links_within};
use crate::fault::{Fault, Gap, Trigger, Witness};
use crate::path::AccessPath;
use crate::run;
use crate::summary::Summary;

/// How many calls deep a finding sees.
const MAX_DEPTH: u8 = 4;
/// How deep a callee with more operations than this sees. Each depth is another run, and a long function's summary
/// is full without its callees' entries.
const CALLEE_DEPTHS: [(usize, u8); 2] = [(400, 0), (120, 1)];
/// A closure counts as a part of the function around it, up to this nesting.
const MAX_FREE_NESTING: usize = 8;

#[salsa::interned(debug, unsafe(no_lifetime), revisions = usize::MAX)]
pub(crate) struct Task {
    #[returns(copy)]
    pub function: FuncId,
    #[returns(copy)]
    pub depth: u8,
    /// The subclass that is being constructed, whose overrides the calls on `this` run.
    #[returns(copy)]
    pub subclass: Option<FuncId>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Analysis {
    /// `None` if a call of the function is not followed: it is a generator, or has used up its budget.
    pub summary: Option<Arc<Summary>>,
    pub witnesses: Box<[Witness]>,
    pub faults: Box<[Fault]>,
    pub gaps: Box<[Gap]>,
    pub deferred: Box<[Deferred]>,
    /// For a top level, the variables that it always reads of modules which import its own.
    pub imported_reads: Box<[(strait_ops::Variable, Witness)]>,
    /// The members of `this` and of its parameters that it tests for absence.
    pub tested: Box<[(AccessPath, Temp)]>,
    /// Whether it tests what a lookup by a fixed key has found.
    pub tests_fixed_lookup: bool,
}

/// A function that is left for other code to call.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Deferred {
    pub function: FuncId,
    pub trigger: Trigger,
    /// Whether it has the `this` of the function that leaves it.
    pub is_on_this: bool,
    /// What it is handed to, which may be a lock or a queue.
    pub gate: Option<AccessPath>,
}

impl Task {
    /// The analysis that a function's findings come from.
    pub fn whole(db: &dyn Db, function: FuncId) -> Task {
        whole(db, function)
    }

    /// The analysis of a callee that this one applies. `None` past its depth.
    pub fn of_callee(self, db: &dyn Db, callee: FuncId, subclass: Option<FuncId>) -> Option<Task> {
        if subclass.is_none() && is_leaf(db, callee) {
            return Some(Task::new(db, callee, 0, None));
        }
        let depth = self.depth(db).checked_sub(cost_of_call(db, self.function(db), callee))?;
        Some(if subclass.is_some() { Task::new(db, callee, depth, subclass) } else { shallowest(db, callee, depth) })
    }
}

/// A function that calls none is analysed once and starts no chain, so it is followed at any depth.
#[salsa::tracked(returns(copy))]
fn is_leaf(db: &dyn Db, function: FuncId) -> bool {
    links(db, function).as_ref().is_none_or(|links| links.callees.is_empty() && links.subclass.is_none())
}

fn cost_of_call(db: &dyn Db, caller: FuncId, callee: FuncId) -> u8 {
    let is_inside = callee.outwards(db).skip(1).take(MAX_FREE_NESTING).any(|outer| outer == caller);
    u8::from(!is_inside || caller.outwards(db).nth(MAX_FREE_NESTING).is_some())
}

#[salsa::tracked(returns(copy))]
fn whole(db: &dyn Db, function: FuncId) -> Task {
    least_task(db, function, MAX_DEPTH)
}

fn shallowest(db: &dyn Db, function: FuncId, depth: u8) -> Task {
    match depth {
        0 => Task::new(db, function, 0, None),
        MAX_DEPTH => whole(db, function),
        _ => shallowest_for(db, Task::new(db, function, depth, None)),
    }
}

#[salsa::tracked(returns(copy))]
fn shallowest_for(db: &dyn Db, task: Task) -> Task {
    least_task(db, task.function(db), task.depth(db))
}

/// The task of the least depth that sees all that one of `depth` would.
fn least_task(db: &dyn Db, function: FuncId, depth: u8) -> Task {
    let size = links(db, function).as_ref().map_or(0, |links| links.body.ops.len());
    let bound = CALLEE_DEPTHS.iter().find(|it| size > it.0 && depth < MAX_DEPTH);
    let depth = bound.map_or(depth, |it| it.1.min(depth));
    let mut needed = 0;
    for &callee in links(db, function).iter().flat_map(|links| &links.callees) {
        if needed == depth {
            break;
        }
        if is_leaf(db, callee) {
            continue;
        }
        let cost = cost_of_call(db, function, callee);
        needed = needed.max(ensure_stack(|| shallowest(db, callee, depth - cost)).depth(db) + cost);
    }
    let is_constructing = links(db, function).as_ref().is_some_and(|links| links.subclass.is_some());
    Task::new(db, function, if is_constructing { depth } else { needed }, None)
}

#[salsa::tracked]
pub(crate) fn analysis(db: &dyn Db, task: Task) -> Analysis {
    let function = task.function(db);
    let _span =
        tracing::debug_span!("analysis", unit = %function.unit(db).name(db), name = %function.name(db)).entered();
    let links = match task.subclass(db) {
        Some(subclass) => links_within(db, function, subclass),
        None => links(db, function),
    };
    links.as_ref().map(|links| ensure_stack(|| run::analyze(db, task, links))).unwrap_or_default()
}

/// The part of an analysis that callers depend on.
#[salsa::tracked(returns(as_deref))]
pub(crate) fn summary(db: &dyn Db, task: Task) -> Option<Arc<Summary>> {
    analysis(db, task).summary.clone()
}
