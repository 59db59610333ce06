//! `strait/flowGraph`: a function's flow graph, for a client to draw.

use serde_json::{Value, json};
use strait_ide::{Encoding, File, FlowNode, Span};

use crate::convert;

pub(super) fn flow_graph(file: File<'_>, offset: usize, encoding: Encoding) -> Value {
    let graph = file.flow_graph(Span::empty(offset));
    let node = |FlowNode { kind, label, location, is_dead, .. }: &FlowNode| {
        let range = location.as_ref().map(|location| convert::range(location, encoding));
        json!({ "kind": format!("{kind:?}").to_lowercase(), "label": label, "range": range, "isDead": is_dead })
    };
    let edges = graph.edges.iter();
    let edges =
        edges.map(|it| json!({ "from": it.from, "to": it.to, "conditions": it.conditions, "isDead": it.is_dead }));
    json!({ "nodes": Value::from_iter(graph.nodes.iter().map(node)), "edges": Value::from_iter(edges) })
}
