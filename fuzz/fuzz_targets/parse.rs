//! In each dialect the tree reproduces the text, and reparsing after an edit equals parsing.

#![no_main]

use strait_syntax::{AstNode, Dialect, Subtree, jsdoc, parse, parse_outline};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let middle = text.floor_char_boundary(text.len() / 2);
    let edited = [&text[..middle], &text[text.ceil_char_boundary(middle + 1)..]].concat();
    for dialect in [Dialect::Ts, Dialect::Tsx, Dialect::Dts, Dialect::Js] {
        let tree = parse(text, dialect);
        assert_eq!(tree.syntax().text(), text);
        assert!(tree.errors().iter().all(|error| text.get(std::ops::Range::from(error.range)).is_some()));
        assert!(tree.reparse(text, &edited) == parse(&edited, dialect));
    }
    let outline = parse_outline(text);
    assert_eq!(outline.syntax().text(), text);
    for statement in outline.syntax().children() {
        assert!(statement.to_string().starts_with(&Subtree::new(&statement).syntax().to_string()));
    }
    let comment = format!("/**{}*/", text.replace("*/", ""));
    assert_eq!(jsdoc::parse(&comment).syntax().text(), comment.as_str());
});
