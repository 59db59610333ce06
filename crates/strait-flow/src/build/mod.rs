//! Builds a flow graph by walking a unit in the order in which it runs.

mod expressions;
mod mentions;
mod statements;

pub use mentions::MAX_ALIAS_DEPTH;

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;
use strait_hir::{
    Body, ClassId, ExprId, FunctionId, FunctionKind, FunctionRef, Key, MemberId, MemberKind, Name, Root, Unit,
};

use crate::graph::FlowNode;
use crate::{Container, FlowGraph, FlowId, FlowKind, FunctionFlow, Paths};

/// The routes that are waiting for the node that they lead to.
type Routes = Vec<FlowId>;

struct Builder<'u> {
    unit: &'u Unit,
    graph: FlowGraph,
    current: FlowId,
    frame: Frame,
    /// Bodies to build once the current one is done, so that each body's nodes are consecutive.
    pending: Vec<(Container, Option<FlowId>)>,
    /// Counts the writes and the calls that may assert.
    changes: usize,
    executors: FxHashSet<FunctionId>,
}

/// Where the jumps of one function go.
#[derive(Default)]
struct Frame {
    targets: Vec<JumpTarget>,
    returns: Routes,
    /// Inside a `try`, every state in which something may throw.
    throws: Option<Routes>,
    current_loop: Option<FlowId>,
    /// A `throw` that nothing catches only ends the function, as in a promise's executor.
    swallows_throws: bool,
}

struct JumpTarget {
    kind: JumpKind,
    labels: Vec<Name>,
    breaks: Routes,
    continues: Routes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum JumpKind {
    Loop,
    Switch,
    Labeled,
}

impl FlowGraph {
    /// `outer_key` gives the key that an index stands for, if that is a constant from outside the unit.
    pub fn build(unit: &Unit, outer_key: &dyn Fn(ExprId) -> Option<strait_hir::Name>) -> FlowGraph {
        let graph = FlowGraph {
            paths: Paths::of_unit(unit, outer_key),
            at_expr: ArenaMap::with_capacity(unit.exprs.len()),
            at_stmt: ArenaMap::with_capacity(unit.stmts.len()),
            at_pat: ArenaMap::with_capacity(unit.pats.len()),
            functions: ArenaMap::with_capacity(unit.functions.len()),
            ..FlowGraph::default()
        };
        let first = FlowId::from_raw(0.into());
        let mut builder = Builder {
            unit,
            graph,
            current: first,
            frame: Frame::default(),
            pending: Vec::new(),
            changes: 0,
            executors: FxHashSet::default(),
        };
        builder.begin(Container::TopLevel, None);
        match unit.root {
            Root::Statements { ref body, .. } => builder.statements(body),
            Root::Function(function) => builder.pending.push((Container::Function(function), Some(first))),
            Root::Class(class) => builder.class(class),
            Root::Enum(id) => unit[id].members.iter().for_each(|&member| builder.object_member(member)),
            Root::Interface(_) | Root::TypeAlias(_) | Root::Annotation(_) | Root::Gone => {}
        }
        builder.note_exits();
        while let Some((container, outer)) = builder.pending.pop() {
            builder.begin(container, outer);
            match container {
                Container::Function(function) => builder.function_body(function),
                Container::Field(member) => builder.field_initializer(member),
                Container::TopLevel => {}
            }
            builder.note_exits();
        }
        let mut graph = builder.graph;
        graph.exits.sort_unstable();
        graph.nodes.shrink_to_fit();
        graph.paths.shrink_to_fit();
        graph
    }
}

impl Builder<'_> {
    fn next_id(&self) -> FlowId {
        FlowId::from_raw((self.graph.nodes.len() as u32).into())
    }

    fn begin(&mut self, container: Container, outer: Option<FlowId>) {
        let id = self.next_id();
        let kind = FlowKind::Start { container, outer };
        self.frame = Frame::default();
        self.current = self.graph.nodes.alloc(FlowNode {
            kind,
            dominator: id,
            shortcut: id,
            depth: 0,
            start: id,
            enclosing_loop: None,
            last_cut: None,
            jumps: 0,
        });
    }

    fn note_exits(&mut self) {
        self.graph.exits.append(&mut self.frame.returns);
        self.graph.exits.push(self.current);
    }

    fn add(&mut self, kind: FlowKind, dominator: FlowId) -> FlowId {
        let (id, nodes) = (self.next_id(), &self.graph.nodes);
        let above = &nodes[dominator];
        let far = &nodes[above.shortcut];
        let shortcut =
            if above.depth - far.depth == far.depth - nodes[far.shortcut].depth { far.shortcut } else { dominator };
        let has_cut_since = |route: &FlowId, since: FlowId| nodes[*route].last_cut.is_some_and(|cut| cut > since);
        let (may_be_cut, jumps) = match &kind {
            FlowKind::Call { .. } => (true, above.jumps),
            FlowKind::Case { first, end, .. } => (first == end, above.jumps),
            FlowKind::Join { routes, .. } => {
                (routes.iter().all(|route| has_cut_since(route, dominator)), nodes[routes[0]].jumps)
            }
            FlowKind::Finally { entry, exit } => {
                (has_cut_since(exit, *entry), above.jumps + nodes[*exit].jumps - nodes[*entry].jumps)
            }
            _ => (false, above.jumps + u32::from(kind == FlowKind::Dead)),
        };
        let node = FlowNode {
            kind,
            dominator,
            shortcut,
            depth: above.depth + 1,
            start: above.start,
            enclosing_loop: self.frame.current_loop,
            last_cut: if may_be_cut { Some(id) } else { above.last_cut },
            jumps,
        };
        self.graph.nodes.alloc(node)
    }

    fn advance(&mut self, kind: FlowKind) -> FlowId {
        self.current = self.add(kind, self.current);
        self.current
    }

    /// Advances past something that may change what is known, so that a `catch` may see the new state.
    fn step(&mut self, kind: FlowKind) -> FlowId {
        let node = self.advance(kind);
        self.frame.throws.iter_mut().for_each(|throws| throws.push(node));
        node
    }

    /// A step that makes the expression around it impure.
    fn change(&mut self, kind: FlowKind) -> FlowId {
        self.changes += 1;
        self.step(kind)
    }

    fn end_route(&mut self) -> FlowId {
        let last = self.current;
        self.advance(FlowKind::Dead);
        last
    }

    fn join(&mut self, routes: Routes) -> FlowId {
        self.join_as(routes, false)
    }

    /// Dead routes count only where there is no other.
    fn join_as(&mut self, mut routes: Routes, is_pure: bool) -> FlowId {
        let jumps = |route: &FlowId| self.graph.nodes[*route].jumps;
        let fewest = routes.iter().map(jumps).min();
        routes.retain(|route| Some(jumps(route)) == fewest);
        routes.sort_unstable();
        routes.dedup();
        match *routes {
            [] => self.add(FlowKind::Dead, self.current),
            [only] => only,
            [first, ref others @ ..] => {
                let dominator = others.iter().fold(first, |common, &route| self.graph.common_dominator(common, route));
                self.add(FlowKind::Join { routes: routes.into(), is_pure }, dominator)
            }
        }
    }

    fn function(&mut self, function: FunctionRef) {
        let FunctionRef::Inline(function) = function else { return };
        match self.unit[function].kind {
            _ if self.unit[function].body == Body::None => {}
            FunctionKind::StaticBlock => self.inline_function(function),
            _ => self.pending.push((Container::Function(function), Some(self.current))),
        }
    }

    fn inline_function(&mut self, function: FunctionId) {
        let inner =
            Frame { current_loop: self.frame.current_loop, throws: self.frame.throws.take(), ..Frame::default() };
        let outer = std::mem::replace(&mut self.frame, inner);
        self.graph.inlined.insert(function);
        self.function_body(function);
        self.frame = Frame { throws: self.frame.throws.take(), ..outer };
    }

    fn function_body(&mut self, id: FunctionId) {
        let (function, entry) = (&self.unit[id], self.current);
        self.frame.swallows_throws = self.executors.contains(&id);
        function.params.iter().for_each(|&param| self.parameter(param));
        match function.body {
            Body::Block(block) => self.statement(block),
            Body::Expr(value) => self.expr(value),
            Body::None => {}
        }
        let end = self.current;
        if function.kind == FunctionKind::Constructor || self.graph.is_inlined(id) || self.frame.swallows_throws {
            let mut routes = std::mem::take(&mut self.frame.returns);
            routes.push(end);
            self.current = self.join(routes);
        }
        self.graph.functions.insert(id, FunctionFlow { entry, end, exit: self.current });
    }

    fn class(&mut self, class: ClassId) {
        let class = &self.unit[class];
        self.exprs(&class.decorators);
        class.extends.into_iter().for_each(|base| self.expr(base));
        for &id in &class.members {
            self.exprs(&self.unit[id].decorators);
            match self.unit[id].kind {
                MemberKind::Property { init, .. } => {
                    self.key(self.unit[id].key);
                    self.pending.extend(init.map(|_| (Container::Field(id), None)));
                }
                _ => self.object_member(id),
            }
        }
    }

    fn field_initializer(&mut self, member: MemberId) {
        if let MemberKind::Property { init: Some(init), .. } = self.unit[member].kind {
            self.expr(init);
        }
    }

    fn object_member(&mut self, member: MemberId) {
        self.key(self.unit[member].key);
        match self.unit[member].kind {
            MemberKind::Property { init: Some(value), .. } | MemberKind::Spread(value) => self.expr(value),
            MemberKind::Method(function) | MemberKind::Getter(function) | MemberKind::Setter(function) => {
                self.function(function)
            }
            MemberKind::Constructor(function) | MemberKind::StaticBlock(function) => self.function(function),
            _ => {}
        }
    }

    fn key(&mut self, key: Key) {
        if let Key::Computed(expr) = key {
            self.expr(expr);
        }
    }

    fn exprs(&mut self, exprs: &[ExprId]) {
        exprs.iter().for_each(|&expr| self.expr(expr));
    }
}
