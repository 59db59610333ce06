//! The flow graph of a unit. Each node comes after all that lead to it, except along a loop's back edges.

use la_arena::{Arena, ArenaMap, Idx};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use strait_hir::{ExprId, FunctionId, MemberId, PatId, StmtId};

use crate::{PathId, Paths};

pub type FlowId = Idx<FlowNode>;

#[derive(Debug, PartialEq, Eq)]
pub struct FlowNode {
    pub(crate) kind: FlowKind,
    /// The nearest node that every route here goes through. A start is its own.
    pub(crate) dominator: FlowId,
    /// A farther dominator, spaced so that any is reached in a logarithmic number of steps.
    pub(crate) shortcut: FlowId,
    pub(crate) depth: u32,
    pub(crate) start: FlowId,
    pub(crate) enclosing_loop: Option<FlowId>,
    /// The nearest dominator, or the node itself, that types may show to be a dead end.
    pub(crate) last_cut: Option<FlowId>,
    /// How many jumps have to be ignored to get here. Inside dead code, the routes with the fewest count.
    pub(crate) jumps: u32,
}

/// What happens at a node. Unless it says otherwise, a node follows its dominator and nothing else.
#[derive(Debug, PartialEq, Eq)]
pub enum FlowKind {
    /// `outer` is where a closure is created.
    Start {
        container: Container,
        outer: Option<FlowId>,
    },
    /// Follows a jump, a `throw`, or a test that is constant.
    Dead,
    /// A `let` with no initialiser.
    Declare(PatId),
    Assign(Target),
    Condition {
        expr: ExprId,
        test: Test,
    },
    /// One of the cases from `first` up to `end` is entered. With no case, none matched and there is no `default`.
    Case {
        switch: StmtId,
        first: u32,
        end: u32,
    },
    /// `is_statement` if its result is dropped, which is when it may assert.
    Call {
        expr: ExprId,
        is_statement: bool,
    },
    /// The body of a `for…in` is entered, so its object is not null.
    Enumerate(ExprId),
    /// An `await` or a `yield`.
    Suspend(ExprId),
    /// `is_pure` if nothing was written or asserted since the routes parted.
    Join {
        routes: Box<[FlowId]>,
        is_pure: bool,
    },
    /// `last` is the last node of the loop.
    Loop {
        back_edges: Box<[FlowId]>,
        last: FlowId,
    },
    /// The way out of a `finally` block, which begins at `entry` and ends at `exit`, for the routes that entered it
    /// from the dominator.
    Finally {
        entry: FlowId,
        exit: FlowId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Container {
    TopLevel,
    Function(FunctionId),
    /// The initialiser of a class's field.
    Field(MemberId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Expr(ExprId),
    /// A name in a declaration.
    Pat(PatId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Truthy,
    Falsy,
    Nullish,
    NonNullish,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FunctionFlow {
    /// For a function that is called where it is written, the node before its body.
    pub entry: FlowId,
    /// Where its body runs off the end.
    pub end: FlowId,
    /// Where that joins its `return`s. The same as `end`, but for a constructor, a promise's executor or a function
    /// that runs in place.
    pub exit: FlowId,
}

/// The nodes that concern a path, in order.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Mentions {
    pub tests: SmallVec<[FlowId; 4]>,
    pub writes: SmallVec<[FlowId; 4]>,
    /// The calls that are handed it, as receiver or argument, and the writes to its members.
    pub uses: SmallVec<[FlowId; 4]>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct FlowGraph {
    pub(crate) nodes: Arena<FlowNode>,
    pub paths: Paths,
    pub(crate) mentions: ArenaMap<PathId, Box<Mentions>>,
    pub(crate) at_expr: ArenaMap<ExprId, FlowId>,
    pub(crate) at_stmt: ArenaMap<StmtId, FlowId>,
    pub(crate) at_pat: ArenaMap<PatId, FlowId>,
    pub(crate) functions: ArenaMap<FunctionId, FunctionFlow>,
    pub(crate) inlined: FxHashSet<FunctionId>,
    /// Where a case with statements runs into the next.
    pub(crate) fallthroughs: FxHashMap<(StmtId, u32), FlowId>,
    /// Every call, suspension and write to a member, in order.
    pub(crate) effects: Vec<FlowId>,
    /// Where each function returns or ends, in order.
    pub(crate) exits: Vec<FlowId>,
    /// The call that each function is written as an argument of.
    pub(crate) callbacks: FxHashMap<FunctionId, FlowId>,
    /// The function in each `new Promise(...)`, by the node of that call.
    pub(crate) executors: FxHashMap<FlowId, FunctionId>,
}

impl FlowGraph {
    pub fn ids(&self) -> impl Iterator<Item = FlowId> {
        self.nodes.iter().map(|entry| entry.0)
    }

    pub fn kind(&self, node: FlowId) -> &FlowKind {
        &self.nodes[node].kind
    }

    pub fn dominator(&self, node: FlowId) -> FlowId {
        self.nodes[node].dominator
    }

    /// The nodes that lead directly to this one.
    pub fn predecessors(&self, node: FlowId) -> Vec<FlowId> {
        match self.kind(node) {
            FlowKind::Start { .. } => Vec::new(),
            FlowKind::Join { routes, .. } => routes.to_vec(),
            FlowKind::Loop { back_edges, .. } => [&[self.dominator(node)], &back_edges[..]].concat(),
            FlowKind::Finally { exit, .. } => vec![*exit],
            _ => vec![self.dominator(node)],
        }
    }

    /// The start that a node descends from.
    pub fn start(&self, node: FlowId) -> FlowId {
        self.nodes[node].start
    }

    pub fn container(&self, node: FlowId) -> Container {
        match self.kind(self.start(node)) {
            FlowKind::Start { container, .. } => *container,
            _ => Container::TopLevel,
        }
    }

    /// Whether the syntax alone shows that the node is never reached.
    pub fn is_dead(&self, node: FlowId) -> bool {
        self.nodes[node].jumps > 0
    }

    /// The node at which an expression is evaluated: after its operands, for a property access. `None` in a type.
    pub fn at_expr(&self, expr: ExprId) -> Option<FlowId> {
        self.at_expr.get(expr).copied()
    }

    pub fn at_stmt(&self, stmt: StmtId) -> Option<FlowId> {
        self.at_stmt.get(stmt).copied()
    }

    pub fn at_pat(&self, pat: PatId) -> Option<FlowId> {
        self.at_pat.get(pat).copied()
    }

    /// `None` for a function with no body.
    pub fn function(&self, function: FunctionId) -> Option<FunctionFlow> {
        self.functions.get(function).copied()
    }

    /// Whether a function runs where it is written, as part of the flow around it.
    pub fn is_inlined(&self, function: FunctionId) -> bool {
        self.inlined.contains(&function)
    }

    pub fn fallthrough(&self, switch: StmtId, case: u32) -> Option<FlowId> {
        self.fallthroughs.get(&(switch, case)).copied()
    }

    /// The call that a function is written as an argument of.
    pub fn call_with(&self, callback: FunctionId) -> Option<FlowId> {
        self.callbacks.get(&callback).copied()
    }

    /// The function that a call runs just once, because it is `new Promise(...)`.
    pub fn executor_of(&self, call: FlowId) -> Option<FunctionId> {
        self.executors.get(&call).copied()
    }

    pub fn is_executor(&self, function: FunctionId) -> bool {
        self.call_with(function).is_some_and(|call| self.executor_of(call) == Some(function))
    }

    /// Where the closure that holds `node` is created, and so on outwards.
    pub fn creations(&self, node: FlowId) -> impl Iterator<Item = FlowId> {
        let outer = |&node: &FlowId| match *self.kind(self.start(node)) {
            FlowKind::Start { outer, .. } => outer,
            _ => None,
        };
        std::iter::successors(outer(&node), outer)
    }

    /// Where the function that begins at `start` creates the closure that holds `node`, however deeply.
    pub fn creation_in(&self, start: FlowId, node: FlowId) -> Option<FlowId> {
        self.creations(node).find(|&made| self.start(made) == start)
    }

    /// The heads of the loops around a node, innermost first.
    pub fn loops_around(&self, node: FlowId) -> impl Iterator<Item = FlowId> {
        std::iter::successors(self.nodes[node].enclosing_loop, |&head| self.nodes[self.dominator(head)].enclosing_loop)
    }

    /// Whether what follows `first` may have run by the time that `second` does.
    pub fn may_precede(&self, first: FlowId, second: FlowId) -> bool {
        self.start(first) != self.start(second)
            || first < second
            || self.loops_around(first).last().is_some_and(|head| head <= second)
    }

    /// The conditions and calls that may say something of the path.
    pub fn tests(&self, path: PathId) -> &[FlowId] {
        self.mentions.get(path).map_or(&[], |mentions| &mentions.tests)
    }

    /// The calls that are handed the path, and the writes to its members.
    pub fn uses(&self, path: PathId) -> &[FlowId] {
        self.mentions.get(path).map_or(&[], |mentions| &mentions.uses)
    }

    /// The nodes that assign to just this path.
    pub fn writes(&self, path: PathId) -> &[FlowId] {
        self.mentions.get(path).map_or(&[], |mentions| &mentions.writes)
    }

    /// Whether any test or write could change what is known of the path.
    pub fn is_mentioned(&self, path: PathId) -> bool {
        self.mentions.get(path).is_some_and(|mentions| !mentions.tests.is_empty() || !mentions.writes.is_empty())
    }

    /// Whether a condition or an assertion may concern the path.
    pub fn is_tested(&self, path: PathId) -> bool {
        self.mentions.get(path).is_some_and(|mentions| !mentions.tests.is_empty())
    }

    /// The farthest dominator of `node` that is not before `limit`.
    pub(crate) fn climb(&self, mut node: FlowId, limit: FlowId) -> FlowId {
        loop {
            let FlowNode { dominator, shortcut, .. } = self.nodes[node];
            if dominator == node || dominator < limit {
                return node;
            }
            node = if shortcut >= limit { shortcut } else { dominator };
        }
    }

    pub(crate) fn common_dominator(&self, mut left: FlowId, mut right: FlowId) -> FlowId {
        while left != right {
            let (earlier, later) = (left.min(right), left.max(right));
            let farthest = self.climb(later, earlier);
            if farthest == earlier || self.dominator(farthest) == farthest {
                return farthest;
            }
            (left, right) = (earlier, self.dominator(farthest));
        }
        left
    }
}
