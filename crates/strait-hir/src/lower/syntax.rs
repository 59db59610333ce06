//! Small readings of the syntax tree.

use strait_syntax::{AstNode, NodeOrToken, SyntaxKind, SyntaxNode, ast, literal};
use text_size::TextRange;

use crate::{Literal, Modifiers, Name};

/// The text of a node that is one identifier.
pub(super) fn name_of(node: &impl AstNode) -> Name {
    let green = node.syntax().green();
    let mut tokens = green.children().filter_map(NodeOrToken::into_token);
    let token = tokens.find(|token| !SyntaxKind::from(token.kind()).is_trivia());
    Name::from(&*literal::identifier(token.map_or("", |token| token.text())))
}

pub(super) fn string_of(literal: Option<ast::Literal>) -> Option<Name> {
    Some(Name::from(&*literal?.string_value()?))
}

/// The text of a string, or of a template with no substitution.
pub(super) fn constant_string(expr: &ast::Expr) -> Option<Name> {
    match expr {
        ast::Expr::Literal(literal) => Some(Name::from(&*literal.string_value()?)),
        ast::Expr::TemplateExpr(template) if template.substitutions().next().is_none() => {
            Some(Name::from(&*template.chunks().next()?))
        }
        _ => None,
    }
}

/// `None` for a regular expression.
pub(super) fn literal_of(value: ast::LiteralValue) -> Option<Literal> {
    Some(match value {
        ast::LiteralValue::String(text) => Literal::String(Name::from(&*text)),
        ast::LiteralValue::Number(value) => Literal::Number(value.to_bits()),
        ast::LiteralValue::BigInt(digits) => Literal::BigInt(Name::from(&*digits)),
        ast::LiteralValue::Boolean(value) => Literal::Boolean(value),
        ast::LiteralValue::Null => Literal::Null,
        ast::LiteralValue::Regex => return None,
    })
}

/// The texts of a template, padded if it is broken.
pub(super) fn template_texts(chunks: impl Iterator<Item = impl AsRef<str>>, substitutions: usize) -> Box<[Name]> {
    let texts = chunks.map(|chunk| Name::from(chunk.as_ref()));
    texts.chain(std::iter::repeat_with(Name::default)).take(substitutions + 1).collect()
}

/// The head of `a.b.c` and the names after it, each with the node that it ends.
pub(super) fn split_entity(mut name: ast::EntityName) -> Option<(ast::NameRef, Vec<ast::QualifiedName>)> {
    let mut links = Vec::new();
    loop {
        match name {
            ast::EntityName::NameRef(head) => {
                links.reverse();
                return Some((head, links));
            }
            ast::EntityName::QualifiedName(qualified) => {
                name = qualified.qualifier()?;
                links.push(qualified);
            }
        }
    }
}

pub(super) fn last_name(link: &ast::QualifiedName) -> Name {
    link.name().map(|name| name_of(&name)).unwrap_or_default()
}

pub(super) fn skip_parens(mut expr: ast::Expr) -> Option<ast::Expr> {
    while let ast::Expr::ParenExpr(paren) = &expr {
        expr = paren.expr()?;
    }
    Some(expr)
}

pub(super) fn has_child(node: &SyntaxNode, kind: SyntaxKind) -> bool {
    node.green().children().any(|child| child.kind() == kind.into())
}

/// The modifiers and marks among a node's own tokens.
pub(super) fn modifiers_of(node: &SyntaxNode) -> Modifiers {
    let modifier = |kind: SyntaxKind| match kind {
        SyntaxKind::EXPORT_KW => Modifiers::EXPORT,
        SyntaxKind::DECLARE_KW => Modifiers::AMBIENT,
        SyntaxKind::ABSTRACT_KW => Modifiers::ABSTRACT,
        SyntaxKind::STATIC_KW => Modifiers::STATIC,
        SyntaxKind::READONLY_KW => Modifiers::READONLY,
        SyntaxKind::PRIVATE_KW => Modifiers::PRIVATE,
        SyntaxKind::PROTECTED_KW => Modifiers::PROTECTED,
        SyntaxKind::QUESTION => Modifiers::OPTIONAL,
        SyntaxKind::BANG => Modifiers::DEFINITE,
        SyntaxKind::DOT3 => Modifiers::REST,
        SyntaxKind::ASYNC_KW => Modifiers::ASYNC,
        SyntaxKind::STAR => Modifiers::GENERATOR,
        SyntaxKind::CONST_KW => Modifiers::CONST,
        SyntaxKind::IN_KW => Modifiers::IN,
        SyntaxKind::OUT_KW => Modifiers::OUT,
        SyntaxKind::ACCESSOR_KW => Modifiers::ACCESSOR,
        _ => Modifiers::empty(),
    };
    node.green().children().map(|child| modifier(child.kind().into())).collect()
}

pub(super) fn first_token_range(node: &SyntaxNode) -> TextRange {
    let mut offset = node.text_range().start();
    let green = node.green();
    let mut children = green.children();
    while let Some(child) = children.next() {
        match child {
            NodeOrToken::Node(inner) => children = inner.children(),
            NodeOrToken::Token(token) if SyntaxKind::from(token.kind()).is_trivia() => offset += token.text_len(),
            NodeOrToken::Token(token) => return TextRange::at(offset, token.text_len()),
        }
    }
    TextRange::empty(offset)
}
