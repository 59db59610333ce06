//! A flow graph as text, for tests.

use strait_hir::Node;

use crate::{Container, FlowGraph, FlowId, FlowKind, Target};

impl FlowGraph {
    /// One line for each node. `text_of` gives the source of a node of the unit.
    pub fn dump(&self, text_of: &dyn Fn(Node) -> String) -> String {
        let number = |node: FlowId| u32::from(node.into_raw()).to_string();
        let line = |node: FlowId| {
            let what = match *self.kind(node) {
                FlowKind::Start { container: Container::TopLevel, .. } => "start".into(),
                FlowKind::Start { outer: Some(outer), .. } => format!("start, created at {}", number(outer)),
                FlowKind::Start { outer: None, .. } => "start of a field".into(),
                FlowKind::Dead => "dead".into(),
                FlowKind::Declare(pat) => format!("declare {}", text_of(pat.into())),
                FlowKind::Assign(Target::Pat(pat)) => format!("assign {}", text_of(pat.into())),
                FlowKind::Assign(Target::Expr(expr)) => format!("assign {}", text_of(expr.into())),
                FlowKind::Condition { expr, test } => {
                    format!("{} {}", format!("{test:?}").to_lowercase(), text_of(expr.into()))
                }
                FlowKind::Case { first, end, .. } => format!("cases {first}..{end}"),
                FlowKind::Call { expr, .. } => format!("call {}", text_of(expr.into())),
                FlowKind::Enumerate(expr) => format!("enumerate {}", text_of(expr.into())),
                FlowKind::Suspend(expr) => format!("suspend {}", text_of(expr.into())),
                FlowKind::Join { .. } => "join".into(),
                FlowKind::Loop { .. } => "loop".into(),
                FlowKind::Finally { .. } => format!("leave finally, entered from {}", number(self.dominator(node))),
            };
            let from: Vec<String> = self.predecessors(node).into_iter().map(number).collect();
            format!("{:>3} <- {:<10} {what}\n", number(node), from.join(" "))
        };
        self.ids().map(line).collect()
    }
}
