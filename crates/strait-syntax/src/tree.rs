//! rowan's tree, specialised to our kinds.

use rowan::{GreenNodeData, NodeOrToken, TextRange};

use crate::SyntaxKind;

pub type SyntaxNode = rowan::SyntaxNode<TypeScript>;
pub type SyntaxToken = rowan::SyntaxToken<TypeScript>;
pub type SyntaxElement = rowan::SyntaxElement<TypeScript>;
pub type SyntaxNodePtr = rowan::ast::SyntaxNodePtr<TypeScript>;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TypeScript {}

impl rowan::Language for TypeScript {
    type Kind = SyntaxKind;

    #[inline]
    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        raw.into()
    }

    #[inline]
    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        kind.into()
    }
}

impl From<rowan::SyntaxKind> for SyntaxKind {
    #[inline]
    fn from(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::ALL[usize::from(raw.0)]
    }
}

impl From<SyntaxKind> for rowan::SyntaxKind {
    #[inline]
    fn from(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

impl SyntaxKind {
    #[inline]
    pub fn is_trivia(self) -> bool {
        matches!(self, SyntaxKind::WHITESPACE | SyntaxKind::COMMENT | SyntaxKind::DOC_COMMENT | SyntaxKind::SHEBANG)
    }
}

/// A node's range without the doc comments that it or its first descendants open with.
/// Nodes hold no other trivia at either end.
pub fn trimmed_range(node: &SyntaxNode) -> TextRange {
    // Asking each link of a long chain must not take quadratic time, so a cast that deep keeps its comment.
    const MAX_DESCENT: usize = 64;
    let range = node.text_range();
    let green = node.green();
    let (mut current, mut start) = (&*green, range.start());
    for _ in 0..MAX_DESCENT {
        let mut children = current.children().peekable();
        while let Some(trivia) = children.next_if(|child| SyntaxKind::from(child.kind()).is_trivia()) {
            start += trivia.text_len();
        }
        let Some(NodeOrToken::Node(first)) = children.next() else { break };
        current = first;
    }
    TextRange::new(start, range.end())
}

/// The `/** */` comments that a node opens with, in order. The last one documents the node.
///
/// A comment belongs to the outermost node that starts after it and takes comments: a statement (but not a
/// block), member, parameter or declarator, or a function, class or parenthesized expression. The exception
/// is a statement that opens with `(`: there the last comment is the expression's, as it may be a cast.
pub fn doc_comments(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.children_with_tokens()
        .map_while(NodeOrToken::into_token)
        .take_while(|token| token.kind().is_trivia())
        .filter(|token| token.kind() == SyntaxKind::DOC_COMMENT)
}

/// Whether a list of statements has a `declare global`, a `declare module "name"` or an `export as namespace`.
pub fn reaches_outside(statements: &GreenNodeData) -> bool {
    statements.children().filter_map(NodeOrToken::into_node).any(|statement| match statement.kind().into() {
        SyntaxKind::MODULE_DECL => statement.children().all(|child| child.kind() != SyntaxKind::NAME.into()),
        kind => kind == SyntaxKind::NAMESPACE_EXPORT_DECL,
    })
}

/// Runs `f` with at least 256 KB of stack. Call it at each step of a recursion over a tree: a chain
/// such as `a + b + ...` is as deep as it is long.
#[inline]
pub fn ensure_stack<R>(f: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 * 1024, 4 * 1024 * 1024, f)
}
