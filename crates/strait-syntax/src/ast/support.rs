//! What the generated nodes are made of.
//!
//! The lookups search the green node, so that only the child that is found costs an allocation.

use std::marker::PhantomData;

use rowan::{NodeOrToken, TextRange};

use super::{AstChildren, AstNode};
use crate::{SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken};

macro_rules! ast_node {
    ($(#[$doc:meta])* $name:ident = $kind:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub struct $name($crate::SyntaxNode);

        impl $crate::AstNode for $name {
            #[inline]
            fn can_cast(kind: $crate::SyntaxKind) -> bool {
                kind == $crate::SyntaxKind::$kind
            }
            #[inline]
            fn cast(node: $crate::SyntaxNode) -> Option<Self> {
                Self::can_cast(node.kind()).then_some(Self(node))
            }
            #[inline]
            fn syntax(&self) -> &$crate::SyntaxNode {
                &self.0
            }
        }
    };
}

macro_rules! ast_enum {
    ($(#[$doc:meta])* $name:ident: $($variant:ident = $kind:ident,)*) => {
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub enum $name {
            $($variant($variant),)*
        }

        impl $crate::AstNode for $name {
            #[inline]
            fn can_cast(kind: $crate::SyntaxKind) -> bool {
                matches!(kind, $($crate::SyntaxKind::$kind)|*)
            }
            fn cast(node: $crate::SyntaxNode) -> Option<Self> {
                match node.kind() {
                    $($crate::SyntaxKind::$kind => $crate::AstNode::cast(node).map(Self::$variant),)*
                    _ => None,
                }
            }
            fn syntax(&self) -> &$crate::SyntaxNode {
                match self {
                    $(Self::$variant(node) => $crate::AstNode::syntax(node),)*
                }
            }
        }

        $(impl From<$variant> for $name {
            fn from(node: $variant) -> Self {
                Self::$variant(node)
            }
        })*
    };
}

pub(crate) use {ast_enum, ast_node};

pub(crate) fn children<N: AstNode>(parent: &SyntaxNode) -> AstChildren<N> {
    AstChildren(parent.children(), PhantomData)
}

pub(crate) fn child<N: AstNode>(parent: &SyntaxNode) -> Option<N> {
    find(parent, &mut N::can_cast).and_then(cast)
}

/// The first `N` that stands before any `token`.
pub(crate) fn child_before<N: AstNode>(parent: &SyntaxNode, token: SyntaxKind) -> Option<N> {
    find(parent, &mut |kind| kind == token || N::can_cast(kind)).and_then(cast)
}

/// The `N` that directly follows the first `token`.
pub(crate) fn child_after<N: AstNode>(parent: &SyntaxNode, token: SyntaxKind) -> Option<N> {
    child_after_nth(parent, token, 1)
}

/// The `N` that directly follows the `count`th `token`.
pub(crate) fn child_after_nth<N: AstNode>(parent: &SyntaxNode, token: SyntaxKind, mut count: usize) -> Option<N> {
    let mut follows = |kind: SyntaxKind| {
        let reached = count == 0;
        count -= usize::from(!reached && kind == token);
        reached && !kind.is_trivia()
    };
    find(parent, &mut follows).and_then(cast)
}

pub(crate) fn token(parent: &SyntaxNode, token: SyntaxKind) -> Option<SyntaxToken> {
    find(parent, &mut |kind| kind == token)?.into_token()
}

/// The first child that is a token and not trivia.
pub(crate) fn first_token(parent: &SyntaxNode) -> Option<SyntaxToken> {
    find(parent, &mut is_significant_token)?.into_token()
}

pub(crate) fn is_significant_token(kind: SyntaxKind) -> bool {
    kind < SyntaxKind::ERROR && !kind.is_trivia()
}

pub(crate) fn cast<N: AstNode>(element: SyntaxElement) -> Option<N> {
    element.into_node().and_then(N::cast)
}

/// The first child whose kind is accepted.
pub(crate) fn find(parent: &SyntaxNode, accept: &mut impl FnMut(SyntaxKind) -> bool) -> Option<SyntaxElement> {
    let mut offset = parent.text_range().start();
    for child in parent.green().children() {
        if accept(child.kind().into()) {
            // No child is empty, so its range identifies it.
            return parent.child_or_token_at_range(TextRange::at(offset, child.text_len()));
        }
        offset += child.text_len();
    }
    None
}

/// The kinds of a node's children, without trivia.
pub(crate) fn child_kinds(parent: &SyntaxNode) -> impl Iterator<Item = SyntaxKind> {
    green(parent).children().map(|child| SyntaxKind::from(child.kind())).filter(|kind| !kind.is_trivia())
}

/// The kind and text of the tokens among a node's children, without trivia.
pub(crate) fn child_tokens(parent: &SyntaxNode) -> impl Iterator<Item = (SyntaxKind, &str)> {
    let tokens = green(parent).children().filter_map(NodeOrToken::into_token);
    tokens.map(|token| (SyntaxKind::from(token.kind()), token.text())).filter(|(kind, _)| !kind.is_trivia())
}

fn green(node: &SyntaxNode) -> &rowan::GreenNodeData {
    match node.green() {
        std::borrow::Cow::Borrowed(green) => green,
        std::borrow::Cow::Owned(_) => unreachable!("our trees are never mutable"),
    }
}
