//! An outline has the declarations of a full parse, and finds the same modules.

use strait_syntax::{Dialect, Parse, Subtree, SyntaxKind, parse, parse_outline};

#[test]
fn bodies_at_the_top_level_and_in_namespaces_are_deferred() {
    assert_eq!(deferred("interface A<T = {}> extends B<{}> { a: { b: 1 } }"), ["{ a: { b: 1 } }"]);
    assert_eq!(deferred("declare module 'm' { namespace N { export class C { m(): void } } }"), ["{ m(): void }"]);
    assert_eq!(deferred("{ interface A { a: 1 } } function f() { class C {} } interface B {}"), ["{}"]);
}

#[test]
fn braces_in_comments_and_strings_do_not_count() {
    let body = "{ /** } */ a: '}' | \"\\\"{\" | `}`; // }\n importKey(): 'é' }";
    assert_eq!(deferred(&format!("interface A {body}")), [body]);
}

#[test]
fn a_body_that_needs_the_parser_is_read_at_once() {
    for body in ["{ a: import('m').A }", "{ a: `${'}'}` }", "{ a = /}/ }", "{ a: 'open\n}", "{ a: {"] {
        assert_eq!(deferred(&format!("interface A {body}")), [""; 0], "{body}");
    }
}

#[test]
fn the_golden_sources_have_the_same_declarations() {
    let count: usize = crate::golden::sources("parser/ok").iter().map(|(_, text)| deferred(text).len()).sum();
    assert!(count > 0);
}

/// The bodies that the outline defers, after comparing it with a full parse.
#[track_caller]
fn deferred(text: &str) -> Vec<String> {
    let (outline, full) = (parse_outline(text), parse(text, Dialect::Dts));
    assert_eq!(outline.syntax().text(), text);
    assert_eq!(outline.module_references(), full.module_references());
    let tokens = outline.syntax().descendants_with_tokens().filter_map(|element| element.into_token());
    let bodies: Vec<_> = tokens.filter(|token| token.kind() == SyntaxKind::DEFERRED_BODY).collect();
    for declaration in bodies.iter().filter_map(|body| body.parent()) {
        let tree_in = |parse: &Parse| {
            let mut nodes = parse.syntax().descendants();
            let node = nodes.find(|it| (it.kind(), it.text_range()) == (declaration.kind(), declaration.text_range()));
            format!("{:#?}", Subtree::new(&node.unwrap()).syntax())
        };
        assert_eq!(tree_in(&outline), tree_in(&full));
    }
    bodies.iter().map(ToString::to_string).collect()
}
