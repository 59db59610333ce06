//! Tokens that only the parser can tell are there. Each function is given the text from the token on.

use memchr::{memchr, memchr2};

use super::{Lexeme, scan};
use crate::{SyntaxKind::*, error::Problem};

/// The longest operator at a `>`, which is lexed alone since it may close type arguments.
pub(crate) fn greater_than(text: &str) -> Lexeme {
    match text.as_bytes() {
        [_, b'>', b'>', b'=', ..] => Lexeme::new(GT3_EQ, 4),
        [_, b'>', b'>', ..] => Lexeme::new(GT3, 3),
        [_, b'>', b'=', ..] => Lexeme::new(GT2_EQ, 3),
        [_, b'>', ..] => Lexeme::new(GT2, 2),
        [_, b'=', ..] => Lexeme::new(GT_EQ, 2),
        _ => Lexeme::new(GT, 1),
    }
}

pub(crate) fn regex(text: &str) -> Lexeme {
    let bytes = text.as_bytes();
    let (mut in_class, mut escaped) = (false, false);
    let mut end = 1;
    while end < bytes.len() && !scan::at_line_break(&bytes[end..]) {
        match bytes[end] {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'[' => in_class = true,
            b']' => in_class = false,
            b'/' if !in_class => return Lexeme::new(REGEX, scan::identifier_end(text, end + 1)),
            _ => {}
        }
        end += 1;
    }
    Lexeme::new(REGEX, end).with(Some(Problem::UnterminatedRegex))
}

/// A piece of a template, from a backtick or from the `}` that ends a substitution.
pub(crate) fn template(text: &str) -> Lexeme {
    let bytes = text.as_bytes();
    let (closed, open) = if bytes[0] == b'`' { (TEMPLATE, TEMPLATE_HEAD) } else { (TEMPLATE_TAIL, TEMPLATE_MIDDLE) };
    let mut end = 1;
    while end < bytes.len() {
        match &bytes[end..] {
            [b'`', ..] => return Lexeme::new(closed, end + 1),
            [b'$', b'{', ..] => return Lexeme::new(open, end + 2),
            [b'\\', ..] => end += 2,
            _ => end += 1,
        }
    }
    Lexeme::new(closed, text.len()).with(Some(Problem::UnterminatedTemplate))
}

/// The token among an element's children.
pub(crate) fn jsx_child(text: &str) -> Lexeme {
    match text.as_bytes() {
        [] => Lexeme::new(EOF, 0),
        [b'<', ..] => Lexeme::new(LT, 1),
        [b'{', ..] => Lexeme::new(L_BRACE, 1),
        bytes => Lexeme::new(JSX_CHARS, memchr2(b'<', b'{', bytes).unwrap_or(text.len())),
    }
}

/// An identifier that may hold hyphens.
pub(crate) fn jsx_identifier(text: &str) -> Lexeme {
    let mut end = scan::identifier_end(text, 0);
    while text[end..].starts_with('-') {
        end = scan::identifier_end(text, end + 1);
    }
    Lexeme::new(IDENT, end)
}

/// An attribute's string, which has no escapes and may span lines.
pub(crate) fn jsx_string(text: &str) -> Lexeme {
    let bytes = text.as_bytes();
    match memchr(bytes[0], &bytes[1..]) {
        Some(inner) => Lexeme::new(JSX_QUOTED, inner + 2),
        None => Lexeme::new(JSX_QUOTED, text.len()).with(Some(Problem::UnterminatedString)),
    }
}
