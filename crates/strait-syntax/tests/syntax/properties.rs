//! What holds for any text, tried on seeded random ones.

use std::sync::LazyLock;

use proptest::{
    prelude::*,
    sample::{Index, select},
    test_runner::{Config, RngSeed},
};
use strait_syntax::{AstNode, Dialect, SyntaxKind, SyntaxNode, jsdoc, parse};

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_is_reproduced(text in soup(60), dialect in select(&[Dialect::Ts, Dialect::Tsx, Dialect::Js][..])) {
        let parse = parse(&text, dialect);
        check_tree(&parse.syntax(), &text);
        prop_assert!(parse.errors().iter().all(|error| text.get(std::ops::Range::from(error.range)).is_some()));
    }

    #[test]
    fn any_doc_comment_is_reproduced(parts in prop::collection::vec((select(TAGS), soup(8)), 0..5)) {
        let comment = format!("/**{}*/", parts.iter().map(|(tag, rest)| format!("\n * {tag}{rest}")).collect::<String>());
        check_tree(jsdoc::parse(&comment).syntax(), &comment);
    }

    #[test]
    fn reparsing_equals_parsing(
        sample in any::<Index>(),
        edits in prop::collection::vec((any::<Index>(), 0..4usize, soup(3)), 1..6),
    ) {
        let (dialect, mut text) = sample.get(&SAMPLES).clone();
        let mut current = parse(&text, dialect);
        for (place, deleted, inserted) in edits {
            let start = text.floor_char_boundary(place.index(text.len()));
            let edited = [&text[..start], &inserted, &text[text.floor_char_boundary(start + deleted)..]].concat();
            current = current.reparse(&text, &edited);
            prop_assert_eq!(&current, &parse(&edited, dialect), "{}", edited);
            text = edited;
        }
        check_tree(&current.syntax(), &text);
    }
}

fn check_tree(root: &SyntaxNode, text: &str) {
    assert_eq!(root.text(), text);
    for element in root.descendants_with_tokens().skip(1) {
        assert!(!element.text_range().is_empty(), "{element:?} is empty");
        if let Some(spelling) = element.kind().spelling() {
            assert_eq!(element.to_string(), spelling);
        }
        if let Some(node) = element.as_node() {
            let (first, last) = (node.first_token().unwrap().kind(), node.last_token().unwrap().kind());
            assert!(!last.is_trivia() && (!first.is_trivia() || first == SyntaxKind::DOC_COMMENT), "{node:#?}");
        }
    }
}

/// The golden sources, as they are and inside a function, where every edit is in a block.
static SAMPLES: LazyLock<Vec<(Dialect, String)>> = LazyLock::new(|| {
    let sources = ["parser/ok", "parser/err", "parser/findings"].into_iter().flat_map(crate::golden::sources);
    let variants = sources.flat_map(|(path, text)| {
        [format!("function f() {{\n{text}}}\n{text}"), text].map(|text| (Dialect::from_path(&path), text))
    });
    variants.collect()
});

/// Pieces of the language in no order, with an arbitrary character now and then.
fn soup(max_pieces: usize) -> impl Strategy<Value = String> {
    let pieces: Vec<&str> =
        PIECES.split(' ').chain(["\n", "\r", "// @ts-ignore\n", "/** @import a from 'a' */"]).collect();
    let piece = prop_oneof![
        10 => select(pieces.clone()).prop_map(str::to_owned),
        10 => select(pieces).prop_map(|piece| format!("{piece} ")),
        1 => any::<char>().prop_map(String::from),
    ];
    prop::collection::vec(piece, 0..max_pieces).prop_map(|pieces| pieces.concat())
}

const PIECES: &str = "( ( ) ) [ ] { { } } < < > > </ /> << , , ; : : . ... ? ?. ! = => * *= / + - | & @ # #p a a b T 1 0x 1n \
    ' \" 'm' ` ${ \\ \\u{ // /* */ /**d*/ é \u{2028} async await yield function class interface type enum namespace module \
    declare import export default from as let const var using if else for of in do while switch case try catch return \
    new this super extends implements get static private infer keyof typeof is asserts require import.meta await(a)";

#[rustfmt::skip]
const TAGS: &[&str] = &[
    "@param ", "@param {", "@param {T} [", "@type ", "@type {", "@typedef ", "@property {T} ", "@callback ",
    "@returns {", "@template ", "@import ", "@overload", "@this ", "@readonly", "@other", "",
];
