//! Which edits leave the rest of the tree shared.

use strait_syntax::{Dialect, Parse, SyntaxNode, parse};

#[test]
fn an_edit_in_a_block_shares_the_rest() {
    assert!(is_incremental("function f() { a$; } // @ts-ignore\nimport 'x'; 1 +", ".b"));
    assert!(is_incremental("class A { m() { if (a) { $ } } }", "import('x'); // @ts-ignore\n"));
    assert!(is_incremental("class A { a = 1; $ }", "m() {}"));
    assert!(is_incremental("f(async (a, b) => { await $(a) })", "g"));
    assert!(is_incremental("function* f() { for (;;) { yield$ } }", " /a/"));
}

#[test]
fn half_typed_code_stays_in_its_block() {
    assert!(is_incremental("function f() { a$ }", "."));
    assert!(is_incremental("function f() { a$ }", "(b, "));
    assert!(is_incremental("function f() { a$ }", " < "));
}

#[test]
fn an_edit_that_reaches_outside_its_block_is_not_kept_to_it() {
    assert!(!is_incremental("function f() { $ } g()", "{"));
    assert!(!is_incremental("function f() { $ } g()", "}"));
    assert!(!is_incremental("function f() { $ } g() /* */", "/*"));
    assert!(!is_incremental("function f() { $ } await (a)", "import.meta"));
    assert!(!is_incremental("export {}; { $ }", "await (a)"));
    // The block is first read as an object type, and only an error in it makes `<` a comparison.
    assert!(!is_incremental("f(a < b, () => { c$ } > (d))", " + 1"));
}

#[test]
fn edits_at_the_top_level_keep_the_statements_away_from_them() {
    let old_text = "a;\nb;\n/** c */\nimport('c'); // @ts-ignore\nd\ne;\nf;\nfunction g() {}\nh;\ni;\n";
    let new_text = format!("import 'z';{}", old_text.replace("e;", "(e);").replace("f;", "F;"));
    let old = parse(old_text, Dialect::Js);
    let new = old.reparse(old_text, &new_text);
    assert_eq!(new, parse(&new_text, Dialect::Js));
    let nodes = |parse: &Parse| Vec::from_iter(parse.syntax().children());
    let is_kept = |node: &SyntaxNode| nodes(&old).iter().any(|it| std::ptr::eq(&*it.green(), &*node.green()));
    let kept: Vec<_> = nodes(&new).into_iter().filter(is_kept).map(|node| node.to_string()).collect();
    assert_eq!(kept, ["a;", "b;", "/** c */\nimport('c');", "function g() {}", "h;"]);
}

/// Inserts at the `$`, and tells whether a statement on the same line keeps its node, as only an island lets it.
fn is_incremental(template: &str, inserted: &str) -> bool {
    let [old_text, new_text] = ["", inserted].map(|text| format!("first(); {}", template.replace('$', text)));
    let old = parse(&old_text, Dialect::Ts);
    let new = old.reparse(&old_text, &new_text);
    assert_eq!(new, parse(&new_text, Dialect::Ts));
    let first = |parse: &Parse| std::ptr::from_ref(parse.green().children().next().unwrap().into_node().unwrap());
    first(&old) == first(&new)
}
