//! JSDoc comments, parsed on demand into a tree of their own.

use rowan::{GreenNode, GreenToken};

use crate::{AstNode, SyntaxKind, SyntaxNode, ast};

/// Parses a whole comment, from `/**` to `*/`. Ranges in the tree are relative to its start.
pub fn parse(comment: &str) -> ast::JsDoc {
    let token = GreenToken::new(SyntaxKind::DOC_TEXT.into(), comment);
    let root = GreenNode::new(SyntaxKind::JS_DOC.into(), [token.into()]);
    ast::JsDoc::cast(SyntaxNode::new_root(root)).expect("the root is a doc comment")
}
