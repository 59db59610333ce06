//! `strait graph`

use strait_ide::{Encoding, FlowGraph, FlowNode, FlowNodeKind as Kind, Profile};

use crate::Status;
use crate::arguments::{Graph, GraphFormat};
use crate::output::{self, harmless};
use crate::session::Session;

pub fn run(Graph { place, format }: &Graph, profile: Option<Profile>) -> anyhow::Result<Status> {
    let graph = Session::ask_at(place, profile, |file| Ok(file.flow_graph(place.span(file.source())?)))?;
    let lines = match format {
        GraphFormat::Dot => dot(&graph),
        GraphFormat::Mermaid => mermaid(&graph),
    };
    output::print(lines.into_iter().map(|line| line + "\n"))?;
    Ok(Status::Clean)
}

fn dot(graph: &FlowGraph) -> Vec<String> {
    const DEAD: &str = ", color=gray55, fontcolor=gray45, style=dashed";
    // Graphviz reads `&name;` in a label as an entity.
    let escape = |text: &String| harmless(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let label = |lines: &[String]| lines.iter().map(escape).collect::<Vec<_>>().join("\\n");
    let mut lines = vec![
        "digraph flow {".to_owned(),
        "  node [fontname=monospace, fontsize=11, shape=box];".to_owned(),
        "  edge [fontname=monospace, fontsize=10];".to_owned(),
    ];
    for (index, node) in graph.nodes.iter().enumerate() {
        let shape = match node.kind {
            Kind::Start | Kind::End => ", shape=oval",
            Kind::Branch => ", shape=diamond, width=0.25, height=0.25",
            Kind::Loop => ", shape=hexagon",
            Kind::Exit => ", peripheries=2",
            _ => "",
        };
        let dead = if node.is_dead { DEAD } else { "" };
        lines.push(format!("  n{index} [label=\"{}\"{shape}{dead}];", label(&caption(node))));
    }
    for edge in &graph.edges {
        let dead = if edge.is_dead { DEAD } else { "" };
        lines.push(format!("  n{} -> n{} [label=\"{}\"{dead}];", edge.from, edge.to, label(&edge.conditions)));
    }
    lines.push("}".to_owned());
    lines
}

fn mermaid(graph: &FlowGraph) -> Vec<String> {
    let escape_char = |c: char| if "\"#&<>`|\\%$*".contains(c) { format!("#{};", c as u32) } else { c.to_string() };
    let escape = |text: &String| harmless(text).chars().map(escape_char).collect::<String>();
    let label = |lines: &[String]| lines.iter().map(escape).collect::<Vec<_>>().join("<br>");
    let mut lines = vec!["flowchart TD".to_owned()];
    for (index, node) in graph.nodes.iter().enumerate() {
        let text = if node.label.is_empty() { " ".to_owned() } else { label(&caption(node)) };
        let (open, close) = match node.kind {
            Kind::Start | Kind::End => ("([", "])"),
            Kind::Branch => ("{", "}"),
            Kind::Loop => ("{{", "}}"),
            Kind::Exit => ("[[", "]]"),
            _ => ("[", "]"),
        };
        lines.push(format!("  n{index}{open}\"{text}\"{close}{}", if node.is_dead { ":::dead" } else { "" }));
    }
    for edge in &graph.edges {
        let arrow = if edge.is_dead { "-.->" } else { "-->" };
        let text =
            if edge.conditions.is_empty() { String::new() } else { format!("|\"{}\"|", label(&edge.conditions)) };
        lines.push(format!("  n{} {arrow}{text} n{}", edge.from, edge.to));
    }
    lines.push("  classDef dead color:#777,stroke:#888,stroke-dasharray:4".to_owned());
    lines
}

fn caption(node: &FlowNode) -> Vec<String> {
    let mut lines = vec![match &node.location {
        Some(location) => format!("{}: {}", location.start(Encoding::Utf8).line + 1, node.label),
        None => node.label.clone(),
    }];
    lines.extend((node.is_dead && !node.label.is_empty()).then(|| "(unreachable)".to_owned()));
    lines
}
