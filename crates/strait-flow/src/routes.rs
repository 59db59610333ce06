//! Searches of the routes that lead to a node, for questions of the form "can this come between?".

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Container, FlowGraph, FlowId, FlowKind};

/// A search gives up after this many nodes.
const MAX_NODES: usize = 1024;

/// Where a search goes from a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    Stop,
    /// To the nodes that lead to it.
    Back,
    /// Elsewhere, as from the start of a closure to where it is made.
    To(FlowId),
}

/// A bit for each node.
#[derive(Default)]
struct Seen(SmallVec<[u64; 16]>);

impl Seen {
    fn insert(&mut self, node: FlowId) -> bool {
        let index = u32::from(node.into_raw()) as usize;
        let (word, bit) = (index / 64, 1 << (index % 64));
        if word >= self.0.len() {
            self.0.resize(word + 1, 0);
        }
        let is_new = self.0[word] & bit == 0;
        self.0[word] |= bit;
        is_new
    }
}

impl FlowGraph {
    /// Visits each live node on a route to `from` once, the later ones first. `false` if it gave up.
    pub fn walk_back(&self, from: impl IntoIterator<Item = FlowId>, visit: &mut dyn FnMut(FlowId) -> Next) -> bool {
        let (mut pending, mut seen, mut count) = (BinaryHeap::from_iter(from), Seen::default(), 0);
        // A `finally` block is left the way that it was entered.
        let mut ways_in: FxHashMap<FlowId, Vec<FlowId>> = FxHashMap::default();
        while let Some(node) = pending.pop() {
            if self.is_dead(node) || !seen.insert(node) {
                continue;
            }
            count += 1;
            if count > MAX_NODES {
                return false;
            }
            match (visit(node), self.kind(node)) {
                (Next::Stop, _) => {}
                (Next::To(other), _) => pending.push(other),
                (Next::Back, &FlowKind::Finally { entry, exit }) => {
                    ways_in.entry(entry).or_default().push(self.dominator(node));
                    pending.push(exit);
                }
                (Next::Back, FlowKind::Join { .. } | FlowKind::Loop { .. }) => {
                    pending.extend(ways_in.remove(&node).unwrap_or_else(|| self.predecessors(node)));
                }
                (Next::Back, _) => pending.push(self.dominator(node)),
            }
        }
        true
    }

    /// A node and all that dominate it in its function, nearest first.
    pub fn dominators(&self, node: FlowId) -> impl Iterator<Item = FlowId> {
        std::iter::successors(Some(node), |&node| Some(self.dominator(node)).filter(|&above| above != node))
    }

    pub fn dominates(&self, above: FlowId, node: FlowId) -> bool {
        above <= node && self.climb(node, above) == above
    }

    /// `None` for a function with no body, and for one that runs in place.
    pub fn start_of(&self, container: Container) -> Option<FlowId> {
        let is_own =
            |&node: &FlowId| matches!(*self.kind(node), FlowKind::Start { container: own, .. } if own == container);
        match container {
            Container::Function(function) => Some(self.function(function)?.entry).filter(is_own),
            _ => self.ids().find(is_own),
        }
    }

    /// From `first` to the end of its function.
    pub fn nodes_of(&self, first: FlowId) -> impl Iterator<Item = FlowId> {
        let ids = (first.into_raw().into()..self.nodes.len() as u32).map(|raw| FlowId::from_raw(raw.into()));
        ids.take_while(move |&node| self.start(node) == self.start(first))
    }

    /// Where the function that begins at `start` returns or runs off its end.
    pub fn exits(&self, start: FlowId) -> &[FlowId] {
        let from = self.exits.partition_point(|&exit| exit < start);
        &self.exits[from..self.exits.partition_point(|&exit| self.start(exit) <= start)]
    }
}
