//! Holding and comparing green trees of any depth.

use std::hash::{Hash, Hasher};

use rowan::{GreenNode, GreenNodeData, NodeOrToken};

use crate::{SyntaxNode, ensure_stack};

/// A node detached from its position, to be stored in a query result and compared by content.
///
/// rowan drops, compares, hashes and prints a bare `GreenNode` by recursion, which overflows the stack
/// on a long chain. This does none of them so. Keep it alive longer than the nodes of [`Subtree::syntax`].
#[derive(Debug, Clone)]
pub struct Subtree {
    green: Option<GreenNode>,
}

impl Subtree {
    pub fn new(node: &SyntaxNode) -> Subtree {
        Subtree::from(node.green().into_owned())
    }

    pub fn green(&self) -> &GreenNode {
        self.green.as_ref().expect("the node is only taken on drop")
    }

    /// The node as a root: its offsets start at zero.
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green().clone())
    }
}

impl From<GreenNode> for Subtree {
    fn from(green: GreenNode) -> Subtree {
        Subtree { green: Some(green) }
    }
}

impl PartialEq for Subtree {
    fn eq(&self, other: &Subtree) -> bool {
        let mut pending: Vec<(&GreenNodeData, &GreenNodeData)> = Vec::new();
        let mut next = Some((&**self.green(), &**other.green()));
        while let Some((a, b)) = next {
            if !std::ptr::eq(a, b) {
                if a.kind() != b.kind() || a.text_len() != b.text_len() || a.children().len() != b.children().len() {
                    return false;
                }
                for pair in a.children().zip(b.children()) {
                    match pair {
                        (NodeOrToken::Node(a), NodeOrToken::Node(b)) => pending.push((a, b)),
                        (NodeOrToken::Token(a), NodeOrToken::Token(b)) if std::ptr::eq(a, b) || a == b => {}
                        _ => return false,
                    }
                }
            }
            next = pending.pop();
        }
        true
    }
}

impl Eq for Subtree {}

impl Hash for Subtree {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.green().kind(), self.green().text_len(), self.green().children().len()).hash(state);
    }
}

/// A tree is no deeper than its text is long, and rowan needs less stack than this to drop one level.
const STACK_PER_BYTE: usize = 1024;

impl Drop for Subtree {
    fn drop(&mut self) {
        // Holding a node's large children while it is released stops the recursion at them.
        ensure_stack(|| {
            let shallow = stacker::remaining_stack().unwrap_or(0) / STACK_PER_BYTE;
            let is_large = |node: &GreenNodeData| usize::from(node.text_len()) > shallow;
            let mut pending = Vec::new();
            while let Some(node) = self.green.take().or_else(|| pending.pop()) {
                if is_large(&node) {
                    let children = node.children().filter_map(NodeOrToken::into_node);
                    pending.extend(children.filter(|child| is_large(child)).map(ToOwned::to_owned));
                }
            }
        });
    }
}
