//! A function's flow graph, as plain data to draw.

mod sketch;

use strait_hir::{Anchor, file_unit};

use crate::{File, Location, Span};

impl File<'_> {
    /// The flow graph of the first function that starts within `span`, or else of the innermost one around it, or
    /// else of the file's top level.
    pub fn flow_graph(self, span: Span) -> FlowGraph {
        let mut functions = Vec::new();
        for body in self.bodies() {
            let with_code = body.unit.functions.iter().filter(|(_, it)| it.body != strait_hir::Body::None);
            functions.extend(with_code.map(|(id, _)| (body.locate(Anchor::Whole(id.into())).span, body, id)));
        }
        functions.sort_by_key(|&(span, ..)| span);
        // One that runs where it is written is part of the graph around it. One in an assignment's target never runs.
        let with_graph = |&&(_, body, id): &&(Span, crate::body::Body<'_>, _)| {
            let graph = strait_check::flow_graph(self.db, body.id);
            graph.function(id).is_some() && !graph.is_inlined(id)
        };
        let starting = functions.iter().filter(|it| span.contains(Span::empty(it.0.start))).find(with_graph);
        match starting.or_else(|| functions.iter().filter(|it| it.0.touches(span)).rfind(with_graph)) {
            Some(&(_, body, function)) => sketch::draw(body, Some(function)),
            None => sketch::draw(self.body(file_unit(self.db, self.file)), None),
        }
    }
}

/// The routes through one function. Conditions are on the edges, and points where nothing happens are left out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FlowGraph {
    /// The first is the start.
    pub nodes: Vec<FlowNode>,
    /// Sorted by where they come from.
    pub edges: Vec<FlowEdge>,
}

/// A point of a [`FlowGraph`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FlowNode {
    /// What happens there.
    pub kind: FlowNodeKind,
    /// Its code, shortened to one line, or a word such as `loop`. Empty for a branch.
    pub label: String,
    /// Its code, if it has any.
    pub location: Option<Location>,
    /// Whether it is never reached.
    pub is_dead: bool,
}

/// What happens at a [`FlowNode`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FlowNodeKind {
    /// The function is entered.
    Start,
    /// A variable is declared with no value.
    Declaration,
    /// A variable or property is assigned.
    Assignment,
    /// A call is made as a statement.
    Call,
    /// `await` or `yield`.
    Suspension,
    /// A test parts the routes.
    Branch,
    /// The head of a loop.
    Loop,
    /// `return` or `throw`.
    Exit,
    /// The body runs off its end.
    End,
}

/// A step from one node of a [`FlowGraph`] to the next.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct FlowEdge {
    /// An index into [`FlowGraph::nodes`].
    pub from: usize,
    /// Likewise.
    pub to: usize,
    /// What must hold for it to be taken, in order, such as `x === null is false` or `case "a"`.
    pub conditions: Vec<String>,
    /// Whether it is never taken.
    pub is_dead: bool,
}
