//! Reachability, as far as it depends on types.

use rustc_hash::FxHashMap;

use crate::evaluate::BestRoutes;
use crate::{Evaluator, FlowGraph, FlowId, FlowKind, with_stack};

/// Ordered from the least reachable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// After a jump or a `throw`.
    AfterJump,
    /// After a call that never returns.
    AfterCall,
    /// Only past a `switch` that covers every value, where types go on narrowing to `never`.
    PastExhaustiveSwitch,
    /// Only past a `switch` on something unresolved, so that nothing should be reported either way.
    Unknown,
    Reachable,
}

/// Tells which nodes are dead ends.
pub trait Cuts {
    /// Asked of a call, and of the way past a `switch` when no case matches.
    fn reach_past(&self, node: FlowId) -> Reach;
}

/// How reachable the nodes are that may be dead ends, as far as an evaluator has worked that out.
#[derive(Clone)]
pub struct Reachability(FxHashMap<FlowId, Reach>);

impl<T> Evaluator<T> {
    pub fn into_reachability(self) -> Reachability {
        Reachability(self.reach.into_inner())
    }

    /// An evaluator that need not work reachability out again.
    pub fn knowing(reachability: Reachability) -> Self {
        let evaluator = Evaluator::default();
        evaluator.reach.replace(reachability.0);
        evaluator
    }

    pub fn reach(&self, graph: &FlowGraph, cuts: &dyn Cuts, node: FlowId) -> Reach {
        if graph.is_dead(node) {
            return Reach::AfterJump;
        }
        let mut pending = Vec::new();
        let mut reach = Reach::Reachable;
        for cut in graph.cuts_above(node) {
            if let Some(&known) = self.reach.borrow().get(&cut) {
                reach = known;
                break;
            }
            pending.push(cut);
        }
        for cut in pending.into_iter().rev() {
            reach = reach.min(self.reach_through(graph, cuts, cut));
            self.reach.borrow_mut().insert(cut, reach);
        }
        reach
    }

    /// How reachable `node` is if its dominator `from` is reached.
    pub(crate) fn reach_from(&self, graph: &FlowGraph, cuts: &dyn Cuts, from: FlowId, node: FlowId) -> Reach {
        let between = graph.cuts_above(node).take_while(|&cut| cut > from);
        between.map(|cut| self.reach_through(graph, cuts, cut)).min().unwrap_or(Reach::Reachable)
    }

    fn reach_through(&self, graph: &FlowGraph, cuts: &dyn Cuts, node: FlowId) -> Reach {
        match *graph.kind(node) {
            FlowKind::Call { .. } | FlowKind::Case { .. } => cuts.reach_past(node),
            FlowKind::Join { .. } => self.best_routes(graph, cuts, node).0,
            FlowKind::Finally { entry, exit } => with_stack(|| self.reach_from(graph, cuts, entry, exit)),
            _ => Reach::Reachable,
        }
    }

    pub(crate) fn best_routes(&self, graph: &FlowGraph, cuts: &dyn Cuts, join: FlowId) -> BestRoutes {
        if let Some(known) = self.routes.borrow().get(&join) {
            return known.clone();
        }
        let reach_of = |route| (with_stack(|| self.reach_from(graph, cuts, graph.dominator(join), route)), route);
        let routes: Vec<(Reach, FlowId)> = graph.predecessors(join).into_iter().map(reach_of).collect();
        let best = routes.iter().map(|route| route.0).max().unwrap_or(Reach::AfterJump);
        let result = (best, routes.iter().filter(|route| route.0 == best).map(|route| route.1).collect());
        self.routes.borrow_mut().insert(join, Clone::clone(&result));
        result
    }
}

impl FlowGraph {
    /// The node and its dominators that may be dead ends, nearest first.
    fn cuts_above(&self, node: FlowId) -> impl Iterator<Item = FlowId> {
        std::iter::successors(self.nodes[node].last_cut, |&cut| self.nodes[self.dominator(cut)].last_cut)
    }
}
