//! An outline has the declarations of a full parse, and finds the same modules.

use strait_syntax::{Dialect, Excerpt, Subtree, parse, parse_outline, trimmed_range};

#[test]
fn declarations_at_the_top_level_and_in_namespaces_are_stubs() {
    for text in [
        "interface A<T = {}> extends B<{}, () => {}> { a: { b: 1 } }",
        "export default abstract class extends mix(A)<{}>\n  implements B {}",
        "declare function f<T>(a: T): { b: T } | -1;",
        "type A<T> =\n  | 'a' // one\n  | (T extends B.C\n ? 1\n : 2);",
    ] {
        assert_eq!(stubs(text), [text]);
    }
    assert_eq!(stubs("declare var a: { b: 1 }; declare var c: {}[];"), ["{ b: 1 }"]);
    assert_eq!(stubs("declare module 'm' { namespace N { class C { m(): void } } }"), ["class C { m(): void }"]);
    assert_eq!(stubs("{ interface A { a: 1 } } for (var a: {};;); interface B {}"), ["interface B {}"]);
}

#[test]
fn brackets_in_comments_and_strings_do_not_count() {
    let text = "interface A { /** } */ a: '}' | \"\\\"{\" | `)`; // }\n reimport(): 'é' }";
    assert_eq!(stubs(text), [text]);
}

#[test]
fn a_stub_tells_of_the_modules_that_it_names() {
    let text = "type A = import('a').A<{ b: typeof import ('b') }>;";
    assert_eq!(stubs(text), [text]);
    assert_eq!(parse_outline(text).module_references().len(), 2);
}

#[test]
fn a_declaration_that_needs_the_parser_is_read_at_once() {
    let bodies = ["{ a: import('m', {}).A }", "{ a: import /**/ ('m') }", "{ a: `${'}'}` }", "{ a = /}/ }", "{ a: {"];
    for body in bodies {
        assert_eq!(stubs(&format!("interface A {body}")), [""; 0], "{body}");
    }
    assert_eq!(stubs("type A = B<1>\ntype C = () =>\n  void\nfunction f()\ntype D = 1;"), ["type D = 1;"]);
}

#[test]
fn an_outline_keeps_no_text_of_comments_and_stubs() {
    let text = format!("export {{}};\n/** {0} */\ninterface A {{ {0}: 1 }}", "a".repeat(100_000));
    assert_eq!(stubs(&text).len(), 1);
    let kept = parse_outline(&text).syntax().to_string();
    assert_eq!(kept.split_whitespace().collect::<Vec<_>>(), ["export", "{};", "interface", "A"]);
}

#[test]
fn the_golden_sources_have_the_same_declarations() {
    let count: usize = crate::golden::sources("parser/ok").iter().map(|(_, text)| stubs(text).len()).sum();
    assert!(count > 0);
}

/// The text of each stub, after comparing the outline with a full parse.
#[track_caller]
fn stubs(text: &str) -> Vec<&str> {
    let (outline, full) = (parse_outline(text), parse(text, Dialect::Dts));
    assert_eq!(outline.green().text_len(), full.green().text_len());
    assert_eq!(outline.module_references(), full.module_references());
    let mut stubs = Vec::new();
    for node in outline.syntax().descendants() {
        let excerpt = Excerpt::whole(text.into()).part(node.text_range());
        let Some(completed) = excerpt.complete(&Subtree::new(&node)) else { continue };
        let mut nodes = full.syntax().descendants();
        let twin = nodes.find(|it| (it.kind(), trimmed_range(it)) == (completed.syntax().kind(), trimmed_range(&node)));
        let twin = twin.unwrap_or_else(|| panic!("a full parse has no {:?}", &text[node.text_range()]));
        let parts = |node: &strait_syntax::SyntaxNode| Vec::from_iter(node.children().map(|it| Subtree::new(&it)));
        assert_eq!(parts(&completed.syntax()), parts(&twin));
        stubs.push(&text[node.text_range()]);
    }
    stubs
}
