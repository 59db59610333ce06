//! Turns the analysis's flow graph into one for people.
//!
//! Each flow node first becomes a point. `return` and `throw`, which the analysis has no nodes for, are added. Then
//! the points where nothing happens and no test parts the routes are folded into edges, which take their conditions.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use strait_flow::{Container, FlowId, FlowKind, Target, Test};
use strait_hir::{Anchor, Expr, FunctionId, Node, StmtId, StmtKind};

use super::{FlowEdge, FlowGraph, FlowNode, FlowNodeKind as Kind};
use crate::body::Body;

/// With no function, the top level of the unit.
pub(super) fn draw(body: Body<'_>, function: Option<FunctionId>) -> FlowGraph {
    let graph = strait_check::flow_graph(body.db, body.id);
    let container = function.map_or(Container::TopLevel, Container::Function);
    let ids: Vec<FlowId> = graph.ids().filter(|&id| graph.container(id) == container).collect();
    let mut sketch = Sketch { body, graph, function, points: Vec::new(), indices: FxHashMap::default() };
    let mut jumps = sketch.jumps();
    for &id in &ids {
        let jump = if *graph.kind(id) == FlowKind::Dead { sketch.claim_jump(id, &mut jumps) } else { None };
        let exit = jump.and_then(|jump| sketch.add_exit(jump, graph.dominator(id)));
        sketch.indices.insert(id, sketch.points.len());
        sketch.points.push(Point { from: Vec::from_iter(exit), ..sketch.point(id) });
    }
    for &id in &ids {
        let point = &mut sketch.points[sketch.indices[&id]];
        if point.from.is_empty() {
            point.from = graph.predecessors(id).iter().map(|from| sketch.indices[from]).collect();
        }
    }
    sketch.add_end();
    fold(sketch.points)
}

struct Sketch<'a> {
    body: Body<'a>,
    graph: &'a strait_flow::FlowGraph,
    function: Option<FunctionId>,
    points: Vec<Point>,
    indices: FxHashMap<FlowId, usize>,
}

#[derive(Default)]
struct Point {
    /// `None` if nothing happens here.
    node: Option<FlowNode>,
    /// What holds on the way in.
    condition: Option<String>,
    from: Vec<usize>,
    is_dead: bool,
}

/// The statements that jump, by the node at which they begin.
type Jumps = FxHashMap<FlowId, VecDeque<StmtId>>;

impl Sketch<'_> {
    fn point(&self, id: FlowId) -> Point {
        let is_dead = self.is_dead(id);
        let code = |kind, node: Node| Some(self.code(kind, node, is_dead));
        let word = |kind, label: &str| Some(FlowNode { kind, label: label.to_owned(), location: None, is_dead });
        let (node, condition) = match *self.graph.kind(id) {
            FlowKind::Start { .. } => (word(Kind::Start, &self.title()), None),
            FlowKind::Declare(pat) => (code(Kind::Declaration, self.writer(pat.into())), None),
            FlowKind::Assign(Target::Pat(pat)) => (code(Kind::Assignment, self.writer(pat.into())), None),
            FlowKind::Assign(Target::Expr(expr)) => (code(Kind::Assignment, self.writer(expr.into())), None),
            FlowKind::Call { expr, is_statement: true } => (code(Kind::Call, expr.into()), None),
            FlowKind::Suspend(expr) => (code(Kind::Suspension, expr.into()), None),
            FlowKind::Loop { .. } => (word(Kind::Loop, "loop"), None),
            FlowKind::Condition { expr, test } => {
                let outcome = match test {
                    Test::Truthy => "is true",
                    Test::Falsy => "is false",
                    Test::Nullish => "is nullish",
                    Test::NonNullish => "is not nullish",
                };
                (None, Some(format!("{} {outcome}", self.text(Anchor::Whole(expr.into())))))
            }
            FlowKind::Case { first, end, .. } if first == end => (None, Some("no case matches".to_owned())),
            FlowKind::Case { switch, first, end } => {
                let heads = (first..end).map(|case| self.text(Anchor::Case(switch, case)));
                (None, Some(heads.map(|head| head.trim_end_matches(':').to_owned()).collect::<Vec<_>>().join(", ")))
            }
            _ => (None, None),
        };
        Point { node, condition, from: Vec::new(), is_dead }
    }

    fn jumps(&self) -> Jumps {
        let mut stmts: Vec<_> = self.body.unit.stmts.iter().collect();
        stmts.retain(|(_, stmt)| {
            matches!(stmt.kind, StmtKind::Return(_) | StmtKind::Throw(_) | StmtKind::Break(_) | StmtKind::Continue(_))
        });
        let mut jumps = Jumps::default();
        for (stmt, _) in stmts {
            if let Some(begin) = self.graph.at_stmt(stmt) {
                jumps.entry(begin).or_default().push_back(stmt);
            }
        }
        jumps
    }

    /// A dead node follows the nearest jump above it that no earlier dead node followed, if there is one.
    fn claim_jump(&self, dead: FlowId, jumps: &mut Jumps) -> Option<StmtId> {
        let above = |&id: &FlowId| Some(self.graph.dominator(id)).filter(|&dominator| dominator != id);
        std::iter::successors(above(&dead), above).find_map(|id| jumps.get_mut(&id)?.pop_front())
    }

    fn add_exit(&mut self, jump: StmtId, from: FlowId) -> Option<usize> {
        let unit = self.body.unit;
        let mut ancestors = std::iter::successors(Some(Node::from(jump)), |&node| unit.parent(node));
        let owner = ancestors.find_map(|node| if let Node::Function(id) = node { Some(id) } else { None });
        let leaves = match unit[jump].kind {
            StmtKind::Return(_) => owner == self.function,
            ref other => matches!(other, StmtKind::Throw(_)),
        };
        leaves.then(|| self.add_after(from, self.code(Kind::Exit, jump.into(), self.is_dead(from))))
    }

    fn add_end(&mut self) {
        let Some(function) = self.function else {
            // The top level has no recorded end: it is whichever live points lead nowhere.
            let counts = successor_counts(&self.points);
            let is_last = |&at: &usize| {
                let point = &self.points[at];
                counts[at] == 0 && !point.is_dead && point.node.as_ref().is_none_or(|node| node.kind != Kind::Exit)
            };
            let from: Vec<_> = (0..self.points.len()).filter(is_last).collect();
            self.points.extend((!from.is_empty()).then(|| Point { node: Some(end()), from, ..Point::default() }));
            return;
        };
        let Some(last) = self.graph.function(function).map(|flow| flow.end) else { return };
        match self.body.unit[function].body {
            strait_hir::Body::Expr(value) => {
                self.add_after(last, self.code(Kind::Exit, value.into(), self.is_dead(last)));
            }
            _ if !self.is_dead(last) => _ = self.add_after(last, end()),
            _ => {}
        }
    }

    fn add_after(&mut self, from: FlowId, node: FlowNode) -> usize {
        let from = vec![self.indices[&from]];
        self.points.push(Point { is_dead: node.is_dead, node: Some(node), condition: None, from });
        self.points.len() - 1
    }

    /// The declarator or assignment that directly holds a target.
    fn writer(&self, target: Node) -> Node {
        let unit = self.body.unit;
        let writes = |parent: &Node| match *parent {
            Node::Expr(id) => matches!(unit[id], Expr::Assign { .. } | Expr::Update(..) | Expr::Unary { .. }),
            other => matches!(other, Node::Declarator(_)),
        };
        unit.parent(target).filter(writes).unwrap_or(target)
    }

    fn title(&self) -> String {
        let Some(function) = self.function else { return "top level".to_owned() };
        let is_root = self.body.unit.root == strait_hir::Root::Function(function);
        let name = self.body.unit[function].name.or(is_root.then(|| self.body.id.name(self.body.db)));
        name.filter(|name| !name.is_empty()).map_or("function".to_owned(), |name| name.to_string())
    }

    fn code(&self, kind: Kind, node: Node, is_dead: bool) -> FlowNode {
        let anchor = Anchor::Whole(node);
        FlowNode { kind, label: self.text(anchor), location: Some(self.body.locate(anchor)), is_dead }
    }

    fn text(&self, anchor: Anchor) -> String {
        self.body.locate(anchor).excerpt().trim_end_matches(';').to_owned()
    }

    fn is_dead(&self, id: FlowId) -> bool {
        self.body.typed(|typed| typed.is_dead(id))
    }
}

fn end() -> FlowNode {
    FlowNode { kind: Kind::End, label: "end".to_owned(), location: None, is_dead: false }
}

/// A dead point that leads to nothing, such as the one after a `break`, is nobody's successor.
fn successor_counts(points: &[Point]) -> Vec<usize> {
    let mut counts = vec![0; points.len()];
    for (index, point) in points.iter().enumerate().rev() {
        if !point.is_dead || point.node.is_some() || counts[index] > 0 {
            point.from.iter().for_each(|&from| counts[from] += 1);
        }
    }
    counts
}

fn fold(points: Vec<Point>) -> FlowGraph {
    let counts = successor_counts(&points);
    let tested: FxHashSet<usize> =
        points.iter().filter(|point| point.condition.is_some()).flat_map(|point| point.from.clone()).collect();
    let mut nodes = Vec::new();
    let mut keep = |(index, point): (usize, &Point)| {
        let branch = || FlowNode { kind: Kind::Branch, label: String::new(), location: None, is_dead: point.is_dead };
        nodes.push(point.node.clone().or_else(|| (counts[index] > 1 && tested.contains(&index)).then(branch))?);
        Some(nodes.len() - 1)
    };
    let kept: Vec<Option<usize>> = points.iter().enumerate().map(&mut keep).collect();
    let mut edges = Vec::new();
    for (point, to) in points.iter().zip(&kept).filter_map(|(point, to)| Some((point, (*to)?))) {
        let mut pending = vec![(point, Vec::new(), false)];
        let mut seen = FxHashSet::default();
        while let Some((point, mut conditions, is_dead)) = pending.pop() {
            conditions.splice(..0, point.condition.clone());
            for &from in &point.from {
                let is_dead = is_dead || point.is_dead || points[from].is_dead;
                match kept[from] {
                    Some(from) => edges.push(FlowEdge { from, to, conditions: conditions.clone(), is_dead }),
                    None if seen.insert((from, conditions.clone(), is_dead)) => {
                        pending.push((&points[from], conditions.clone(), is_dead));
                    }
                    None => {}
                }
            }
        }
    }
    edges.sort();
    edges.dedup();
    FlowGraph { nodes, edges }
}
