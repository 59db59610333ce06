//! The model of a path at a node, worked out on demand.
//!
//! A loop is solved by assuming that its head has the model that it is entered with, following the back edges, and
//! trying again with their join until nothing changes. Whatever was worked out under an assumption that did not
//! hold is rolled back, here and in the domain.

use std::cell::{Cell, RefCell};
use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Chains, Container, Cuts, FlowGraph, FlowId, FlowKind, PathId, Reach, VariableModel, with_stack};

/// A loop whose model still changes after this many rounds is given the least informative one.
const MAX_ROUNDS: usize = 12;

/// What guards, writes and joins mean for one path.
pub trait Domain {
    type Type: Copy + Eq + Hash;

    fn cuts(&self) -> &dyn Cuts;

    /// At the start of a function or of the unit.
    fn entry(&self, start: FlowId) -> Entry<Self::Type>;

    /// The model after a node that concerns the path. `before` gives the model before it, if that is needed.
    fn transfer(&self, node: FlowId, before: &dyn Fn() -> VariableModel<Self::Type>) -> VariableModel<Self::Type>;

    fn join(&self, models: &[VariableModel<Self::Type>]) -> VariableModel<Self::Type>;

    /// The same where branches meet, with the last node of each.
    fn join_routes(&self, _routes: &[FlowId], models: &[VariableModel<Self::Type>]) -> VariableModel<Self::Type> {
        self.join(models)
    }

    /// What is known whatever route is taken.
    fn widest(&self) -> VariableModel<Self::Type>;

    /// Marks the domain's own memory, so that [`Self::roll_back`] can forget what it learns from here on.
    fn checkpoint(&self) -> usize;

    fn roll_back(&self, checkpoint: usize);
}

pub enum Entry<T> {
    Known(VariableModel<T>),
    /// The model is the one where the closure was created.
    Inherited,
    /// The model is the one after this call, which runs the closure.
    After(FlowId),
}

/// Which nodes can change a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Interest {
    /// Tests of the path, and writes to it or to a path that it is a member of.
    TestsAndWrites,
    /// Also the joins inside expressions, one of whose branches may be a dead end.
    Branches,
    /// Also the calls that are handed it, and writes to its members.
    Uses,
    /// Also every call, suspension and write to a member of anything, from the first of those on.
    Effects,
}

/// One path under one domain. Models are remembered by track.
#[derive(Clone, Debug)]
pub struct Track {
    id: u32,
    interest: Interest,
    /// In order.
    nodes: Rc<[FlowId]>,
    /// The graph's effects from this position on concern it too.
    first_effect: usize,
}

impl Track {
    /// Of the nodes that concern the path, the last that is not after `node`, and the first that is.
    fn around(&self, graph: &FlowGraph, node: FlowId) -> (Option<FlowId>, Option<FlowId>) {
        let search = |nodes: &[FlowId]| {
            let after = nodes.partition_point(|&mention| mention <= node);
            (after.checked_sub(1).map(|last| nodes[last]), nodes.get(after).copied())
        };
        let (own, effect) = (search(&self.nodes), search(&graph.effects[self.first_effect..]));
        (own.0.max(effect.0), own.1.into_iter().chain(effect.1).min())
    }
}

/// The `finally` blocks that are being left, as an index into [`Evaluator::exits`] plus one.
type Leaving = u32;
type ModelKey = (u32, FlowId, Leaving);

/// The most reachable routes into a join, and how reachable they are.
pub(crate) type BestRoutes = (Reach, Rc<[FlowId]>);

struct OpenLoop<T> {
    key: ModelKey,
    assumed: VariableModel<T>,
    was_used: bool,
}

pub struct Evaluator<T> {
    /// Holds the promotions and the tested types of its models.
    pub chains: Chains<T>,
    tracks: Cell<u32>,
    models: RefCell<FxHashMap<ModelKey, VariableModel<T>>>,
    /// The keys added to `models` while a loop is open.
    trail: RefCell<Vec<ModelKey>>,
    open: RefCell<Vec<OpenLoop<T>>>,
    /// What an inner loop came to in the outer one's last round. Starting there keeps nested loops polynomial.
    seeds: RefCell<FxHashMap<ModelKey, VariableModel<T>>>,
    exits: RefCell<Vec<(FlowId, Leaving)>>,
    exit_ids: RefCell<FxHashMap<(FlowId, Leaving), Leaving>>,
    pub(crate) reach: RefCell<FxHashMap<FlowId, Reach>>,
    pub(crate) routes: RefCell<FxHashMap<FlowId, BestRoutes>>,
}

impl<T> Default for Evaluator<T> {
    fn default() -> Self {
        Evaluator {
            chains: Chains::default(),
            tracks: Cell::default(),
            models: RefCell::default(),
            trail: RefCell::default(),
            open: RefCell::default(),
            seeds: RefCell::default(),
            exits: RefCell::default(),
            exit_ids: RefCell::default(),
            reach: RefCell::default(),
            routes: RefCell::default(),
        }
    }
}

impl<T: Copy + Eq + Hash> Evaluator<T> {
    /// Begins a track for what is known of `paths` together. It also ends at a write to any of `keys`.
    pub fn track(&self, graph: &FlowGraph, paths: &[PathId], keys: &[PathId], interest: Interest) -> Track {
        self.track_also(graph, paths, keys, interest, &[])
    }

    /// The same, where some nodes matter although they mention none of the paths.
    pub fn track_also(
        &self,
        graph: &FlowGraph,
        paths: &[PathId],
        keys: &[PathId],
        interest: Interest,
        also: &[FlowId],
    ) -> Track {
        let prefixes = |all: &[PathId]| {
            all.iter().flat_map(|&path| graph.paths.with_prefixes(path)).collect::<SmallVec<[PathId; 4]>>()
        };
        let mut nodes: Vec<FlowId> = paths.iter().flat_map(|&path| graph.tests(path)).chain(also).copied().collect();
        nodes.extend(prefixes(paths).into_iter().flat_map(|prefix| graph.writes(prefix)));
        if !graph.executors.is_empty() {
            let made = nodes.iter().flat_map(|&node| std::iter::once(node).chain(graph.creations(node)));
            let constructions: Vec<FlowId> = made
                .filter_map(|node| match graph.container(node) {
                    Container::Function(function) if graph.is_executor(function) => graph.call_with(function),
                    _ => None,
                })
                .collect();
            nodes.extend(constructions);
        }
        match interest {
            Interest::TestsAndWrites | Interest::Branches => {}
            Interest::Uses => nodes.extend(prefixes(paths).into_iter().flat_map(|prefix| graph.uses(prefix))),
            Interest::Effects => nodes.extend(paths.iter().flat_map(|&path| graph.uses(path))),
        }
        let first = nodes.iter().min().filter(|_| interest == Interest::Effects);
        let first_effect = first.map_or(graph.effects.len(), |&first| {
            let first = graph.loops_around(first).last().unwrap_or(first);
            graph.effects.partition_point(|&effect| effect < first)
        });
        nodes.extend(prefixes(keys).into_iter().flat_map(|prefix| graph.writes(prefix)));
        nodes.sort_unstable();
        nodes.dedup();
        Track { id: self.tracks.replace(self.tracks.get() + 1), interest, nodes: nodes.into(), first_effect }
    }

    /// How many loops are being solved, on assumptions that may not hold.
    pub fn open_loops(&self) -> usize {
        self.open.borrow().len()
    }

    pub fn model<D: Domain<Type = T>>(
        &self,
        graph: &FlowGraph,
        domain: &D,
        track: &Track,
        node: FlowId,
    ) -> VariableModel<T> {
        Walk { evaluator: self, graph, domain, track }.model(node, 0)
    }

    /// The nodes that the model at `node` is made from, for explaining it.
    pub fn sources<D: Domain<Type = T>>(
        &self,
        graph: &FlowGraph,
        domain: &D,
        track: &Track,
        node: FlowId,
    ) -> Vec<FlowId> {
        let walk = Walk { evaluator: self, graph, domain, track };
        match *graph.kind(node) {
            FlowKind::Start { outer, .. } => match domain.entry(node) {
                Entry::Known(_) => Vec::new(),
                Entry::Inherited => outer.into_iter().collect(),
                Entry::After(call) => vec![call],
            },
            FlowKind::Join { .. } => self.best_routes(graph, domain.cuts(), node).1.to_vec(),
            _ => graph.predecessors(node),
        }
        .into_iter()
        .map(|source| walk.nearest(source))
        .collect()
    }

    /// The nearest node at or above `node` where the model may change.
    pub fn nearest<D: Domain<Type = T>>(&self, graph: &FlowGraph, domain: &D, track: &Track, node: FlowId) -> FlowId {
        Walk { evaluator: self, graph, domain, track }.nearest(node)
    }
}

struct Walk<'w, D: Domain> {
    evaluator: &'w Evaluator<D::Type>,
    graph: &'w FlowGraph,
    domain: &'w D,
    track: &'w Track,
}

impl<D: Domain> Walk<'_, D> {
    fn nearest(&self, node: FlowId) -> FlowId {
        self.nearest_after(node, self.graph.start(node))
    }

    /// Skips all that does not concern the path, but goes no higher than `floor`.
    fn nearest_after(&self, mut node: FlowId, floor: FlowId) -> FlowId {
        let graph = self.graph;
        loop {
            let (last, next) = self.track.around(graph, node);
            let mut limit = last.map_or(floor, |last| last.max(floor));
            if limit == node {
                return node;
            }
            // A later mention counts too if a back edge leads from it to here.
            if let Some(next) = next {
                let heads = graph.loops_around(node);
                let holds_next =
                    |head: &FlowId| matches!(graph.kind(*head), FlowKind::Loop { last, .. } if *last >= next);
                limit = heads.take_while(|&head| head > limit).find(holds_next).unwrap_or(limit);
            }
            node = graph.climb(node, limit);
            match graph.kind(node) {
                FlowKind::Join { is_pure: true, .. }
                    if self.track.interest == Interest::TestsAndWrites && node != floor => {}
                FlowKind::Start { .. } | FlowKind::Join { .. } | FlowKind::Loop { .. } | FlowKind::Finally { .. } => {
                    return node;
                }
                _ if node == limit => return node,
                _ => {}
            }
            node = graph.dominator(node);
        }
    }

    fn model(&self, node: FlowId, mut leaving: Leaving) -> VariableModel<D::Type> {
        let (evaluator, graph) = (self.evaluator, self.graph);
        let mut node = node;
        let node = loop {
            let Some(index) = leaving.checked_sub(1) else { break self.nearest(node) };
            let (way_out, outer) = evaluator.exits.borrow()[index as usize];
            let FlowKind::Finally { entry, .. } = *graph.kind(way_out) else { break self.nearest(node) };
            match self.nearest_after(node, entry) {
                found if found > entry => break found,
                _ => (node, leaving) = (graph.dominator(way_out), outer),
            }
        };
        let key = (self.track.id, node, leaving);
        if let Some(&known) = evaluator.models.borrow().get(&key) {
            return known;
        }
        let model = with_stack(|| match *graph.kind(node) {
            FlowKind::Start { outer, .. } => Some(match (self.domain.entry(node), outer) {
                (Entry::Known(model), _) => model,
                (Entry::Inherited, Some(outer)) | (Entry::After(outer), _) => self.model(outer, 0),
                (Entry::Inherited, None) => self.domain.widest(),
            }),
            FlowKind::Join { .. } => {
                let routes = evaluator.best_routes(graph, self.domain.cuts(), node).1;
                let models: SmallVec<[_; 4]> = routes.iter().map(|&route| self.model(route, leaving)).collect();
                Some(self.domain.join_routes(&routes, &models))
            }
            FlowKind::Loop { ref back_edges, .. } => self.solve_loop(key, back_edges),
            FlowKind::Finally { exit, .. } => Some(self.model(exit, self.leave(node, leaving))),
            _ => Some(self.domain.transfer(node, &|| self.model(graph.dominator(node), leaving))),
        });
        let Some(model) = model else { return self.assumed(key).unwrap_or_else(|| self.domain.widest()) };
        evaluator.models.borrow_mut().insert(key, model);
        if evaluator.open_loops() > 0 {
            evaluator.trail.borrow_mut().push(key);
        }
        model
    }

    fn leave(&self, way_out: FlowId, outer: Leaving) -> Leaving {
        *self.evaluator.exit_ids.borrow_mut().entry((way_out, outer)).or_insert_with(|| {
            let mut exits = self.evaluator.exits.borrow_mut();
            exits.push((way_out, outer));
            exits.len() as Leaving
        })
    }

    fn assumed(&self, key: ModelKey) -> Option<VariableModel<D::Type>> {
        let mut open = self.evaluator.open.borrow_mut();
        let found = open.iter_mut().rfind(|open| open.key == key)?;
        found.was_used = true;
        Some(found.assumed)
    }

    /// `None` if the loop is already being solved.
    fn solve_loop(&self, key: ModelKey, back_edges: &[FlowId]) -> Option<VariableModel<D::Type>> {
        let (evaluator, graph, domain) = (self.evaluator, self.graph, self.domain);
        let (_, head, leaving) = key;
        if self.assumed(key).is_some() {
            return None;
        }
        let entry = self.model(graph.dominator(head), leaving);
        let widest = domain.join(&[entry, domain.widest()]);
        if entry.says_same_as(&widest) {
            return Some(entry);
        }
        let seed = evaluator.seeds.borrow().get(&key).copied();
        let mut assumed = seed.map_or(entry, |seed| domain.join(&[entry, seed]));
        for round in 1.. {
            let marks = (evaluator.trail.borrow().len(), domain.checkpoint());
            evaluator.open.borrow_mut().push(OpenLoop { key, assumed, was_used: false });
            let taken = back_edges
                .iter()
                .filter(|&&edge| evaluator.reach_from(graph, domain.cuts(), head, edge) == Reach::Reachable);
            let models: SmallVec<[_; 4]> =
                [entry].into_iter().chain(taken.map(|&edge| self.model(edge, leaving))).collect();
            let was_used = evaluator.open.borrow_mut().pop().is_some_and(|open| open.was_used);
            let next = domain.join(&models);
            let next = if domain.join(&[assumed, next]).says_same_as(&assumed) && round > 1 { assumed } else { next };
            let is_settled = next.says_same_as(&assumed) || !was_used;
            assumed = next;
            if is_settled {
                break;
            }
            self.roll_back(marks, head);
            if round == MAX_ROUNDS {
                assumed = widest;
                break;
            }
        }
        if evaluator.open_loops() == 0 {
            evaluator.trail.borrow_mut().clear();
            evaluator.seeds.borrow_mut().clear();
        } else {
            evaluator.seeds.borrow_mut().insert(key, assumed);
        }
        Some(assumed)
    }

    fn roll_back(&self, (trail, checkpoint): (usize, usize), head: FlowId) {
        let evaluator = self.evaluator;
        let mut models = evaluator.models.borrow_mut();
        for key in evaluator.trail.borrow_mut().drain(trail..) {
            models.remove(&key);
        }
        // Whether a `switch` is exhaustive may have rested on the assumption.
        if let FlowKind::Loop { last, .. } = *self.graph.kind(head) {
            let (mut reach, mut routes) = (evaluator.reach.borrow_mut(), evaluator.routes.borrow_mut());
            for node in
                (u32::from(head.into_raw())..=u32::from(last.into_raw())).map(|raw| FlowId::from_raw(raw.into()))
            {
                reach.remove(&node);
                routes.remove(&node);
            }
        }
        drop(models);
        self.domain.roll_back(checkpoint);
    }
}
