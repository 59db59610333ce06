//! What a file writes, extends and has getters for, so that no file is lowered only to be ruled out.

use rowan::{GreenNodeData, GreenToken, NodeOrToken, TextRange};

use crate::SyntaxKind::{self, *};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    pub kind: MentionKind,
    token: GreenToken,
    /// Of the operator that writes it, or the first token of the base or the name.
    pub(crate) range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MentionKind {
    /// A member in the target of an assignment, an update, a loop or a `delete`.
    Write,
    /// A name in a class's `extends`.
    Base,
    /// The name of a class's getter.
    Getter,
}

impl Mention {
    pub fn name(&self) -> &str {
        self.token.text().trim_matches(['"', '\''])
    }
}

pub(crate) fn collect(kind: MentionKind, node: &GreenNodeData, range: TextRange, into: &mut Vec<Mention>) {
    let mut pending = vec![(node, kind != MentionKind::Write)];
    while let Some((node, is_member)) = pending.pop() {
        let node_kind = SyntaxKind::from(node.kind());
        let mut children = node.children();
        match node_kind {
            MEMBER_EXPR | INDEX_EXPR => {
                let key = children.rfind(|child| child.as_node().is_some()).and_then(NodeOrToken::into_node);
                let is_spelled = |key: &&GreenNodeData| node_kind == MEMBER_EXPR || is_string(key);
                pending.extend(key.filter(is_spelled).map(|key| (key, true)));
            }
            CALL_EXPR => {}
            _ => children.for_each(|child| match child {
                NodeOrToken::Node(inner) => pending.push((inner, is_member)),
                NodeOrToken::Token(token) if is_member => into.push(Mention { kind, token: token.to_owned(), range }),
                NodeOrToken::Token(_) => {}
            }),
        }
    }
}

fn is_string(node: &GreenNodeData) -> bool {
    node.children().next().is_some_and(|first| SyntaxKind::from(first.kind()) == STRING)
}
