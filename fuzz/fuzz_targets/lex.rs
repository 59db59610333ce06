//! Any text is cut into tokens that add up to it, and whose values can be read.
//!
//! There is no token stream apart from the parser, which says where a `/` or a `}` starts something else.

#![no_main]

use strait_syntax::{Dialect, NodeOrToken, SyntaxKind, literal, parse};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parse = parse(text, Dialect::Tsx);
    let mut rest = text;
    for token in parse.syntax().descendants_with_tokens().filter_map(NodeOrToken::into_token) {
        let text = token.text();
        rest = rest.strip_prefix(text).expect("the next token is the next text");
        assert!(!text.is_empty() && token.kind().spelling().is_none_or(|spelling| spelling == text), "{token:?}");
        match token.kind() {
            SyntaxKind::IDENT => assert!(literal::identifier(text).len() <= text.len()),
            SyntaxKind::STRING => assert!(literal::string(text).chars().count() <= text.len()),
            SyntaxKind::NUMBER => assert!(!literal::number_to_string(literal::number(text)).is_empty()),
            SyntaxKind::BIGINT => assert!(!literal::bigint(text).is_empty()),
            _ => {}
        }
    }
    assert_eq!(rest, "");
});
