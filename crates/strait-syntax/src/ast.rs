//! A typed view of the tree. `typescript.ungram` lists the nodes and their children.
//!
//! Every accessor returns an `Option` or an iterator, since any child may be missing in a broken file.

mod accessors;
mod modifiers;
mod operators;
pub(crate) mod support;
mod unions;
mod values;

use std::marker::PhantomData;

use rowan::TextRange;

pub use self::{
    accessors::{MappedModifier, Marker, VarKind},
    modifiers::{HasModifiers, Modifiers},
    operators::{BinaryOp, UnaryOp},
    unions::{ClassLike, FunctionLike},
    values::LiteralValue,
};
pub use crate::generated::nodes::*;
use crate::{SyntaxKind, SyntaxNode, SyntaxToken, TypeScript};

pub trait AstNode: Sized {
    fn can_cast(kind: SyntaxKind) -> bool;

    fn cast(node: SyntaxNode) -> Option<Self>;

    fn syntax(&self) -> &SyntaxNode;

    /// The node's range without its doc comments.
    fn range(&self) -> TextRange {
        crate::trimmed_range(self.syntax())
    }

    /// See [`crate::doc_comments`].
    fn doc_comments(&self) -> impl Iterator<Item = SyntaxToken> + use<Self> {
        crate::doc_comments(self.syntax())
    }
}

/// A node's children of one type.
#[derive(Debug, Clone)]
pub struct AstChildren<N>(rowan::SyntaxNodeChildren<TypeScript>, PhantomData<N>);

impl<N: AstNode> Iterator for AstChildren<N> {
    type Item = N;

    fn next(&mut self) -> Option<N> {
        self.0.find_map(N::cast)
    }
}
