//! Whether two trees are one program, but for their assertions.

use strait_syntax::{AstNode, NodeOrToken, Parse, SyntaxElement, SyntaxKind, SyntaxToken, WalkEvent, ast};

#[derive(PartialEq)]
enum Piece {
    Open(SyntaxKind),
    Token(SyntaxKind, String),
    Close,
}

pub(super) fn is_same_program(before: &Parse, after: &Parse) -> bool {
    after.errors().is_empty()
        && after.refusal().is_none()
        && pieces(before).eq(pieces(after))
        && comments(before).eq(comments(after))
}

fn pieces(parse: &Parse) -> impl Iterator<Item = Piece> {
    let mut walk = parse.syntax().preorder_with_tokens();
    std::iter::from_fn(move || {
        loop {
            match walk.next()? {
                WalkEvent::Enter(node @ NodeOrToken::Node(_)) if is_written_by_assertion(&node) => walk.skip_subtree(),
                WalkEvent::Enter(token) if is_written_by_assertion(&token) => {}
                WalkEvent::Enter(NodeOrToken::Token(token)) if !token.kind().is_trivia() => {
                    return Some(Piece::Token(token.kind(), token.text().to_owned()));
                }
                WalkEvent::Enter(NodeOrToken::Node(node)) if !is_assertion(node.kind()) => {
                    return Some(Piece::Open(node.kind()));
                }
                WalkEvent::Leave(element @ NodeOrToken::Node(_))
                    if !is_assertion(element.kind()) && !is_written_by_assertion(&element) =>
                {
                    return Some(Piece::Close);
                }
                _ => {}
            }
        }
    })
}

fn is_assertion(kind: SyntaxKind) -> bool {
    matches!(kind, SyntaxKind::AS_EXPR | SyntaxKind::TYPE_ASSERTION | SyntaxKind::NON_NULL_EXPR)
}

/// All of an assertion but its operand.
fn is_written_by_assertion(element: &SyntaxElement) -> bool {
    element.parent().is_some_and(|parent| is_assertion(parent.kind())) && !ast::Expr::can_cast(element.kind())
}

fn comments(parse: &Parse) -> impl Iterator<Item = String> {
    let is_comment = |token: &SyntaxToken| token.kind().is_trivia() && token.kind() != SyntaxKind::WHITESPACE;
    let tokens = parse.syntax().descendants_with_tokens().filter_map(NodeOrToken::into_token);
    tokens.filter(is_comment).map(|comment| comment.text().to_owned())
}
