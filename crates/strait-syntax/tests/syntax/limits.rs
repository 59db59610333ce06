//! Deep, long and ambiguous input, on a thread with an ordinary stack.
//!
//! Nothing here is timed: at these sizes, a parser that backtracks exponentially does not finish.

use strait_syntax::{AstNode, Dialect, MAX_NESTING, NodeOrToken, Parse, Refusal, Subtree, jsdoc, parse};

#[test]
fn nesting_past_the_limit_is_refused() {
    #[rustfmt::skip]
    let openers = [
        ("", "("), ("", "["), ("", "{"), ("x = ", "{a:"), ("", "f("), ("", "!"), ("", "new "), ("", "a => "),
        ("", "a = "), ("", "a ** "), ("", "`${"), ("", "if (a) "), ("", "a: "), ("", "(a = "), ("", "a < "),
        ("", "<T>"), ("", "function f() {"), ("", "class A extends "), ("", "class A { m() {"), ("x = ", "@"),
        ("let ", "["), ("let a: ", "("), ("let a: ", "A<"), ("let a: ", "{a:"), ("let a: ", "keyof "),
        ("let a: ", "() => "), ("let a: ", "A | () => "), ("let a: ", "!"), ("", "namespace A {"),
    ];
    for (prefix, opener) in openers {
        let parse = check(prefix.to_owned() + &opener.repeat(100_000), Dialect::Ts);
        assert!(matches!(parse.refusal(), Some(Refusal::TooDeep { .. })), "{opener}");
        assert_eq!((parse.errors().len(), parse.tree().statements().count()), (0, 0));
    }
    assert!(check("<a>".repeat(100_000), Dialect::Tsx).refusal().is_some());
}

#[test]
fn nesting_within_the_limit_is_parsed() {
    let depth = MAX_NESTING as usize - 2;
    check_valid(nest("[", "", "]", depth));
    check_valid(nest("(", "a", ")", depth));
    check_valid(nest("{", "", "}", depth));
}

#[test]
fn chains_may_be_of_any_length() {
    for link in [" + a", ".b()", "?.[0]!", ", a", " ? b : c", " as T"] {
        check_valid("a".to_owned() + &link.repeat(20_000));
    }
    check_valid("if (a) {} else ".repeat(20_000) + "{}");
    check_valid(format!("type T = {}never", "A extends B ? C : ".repeat(20_000)));
    check_valid(format!("type T = A{}", "[]".repeat(20_000)));
    // This chain is built during a guess, and then thrown away.
    check_valid(format!("(x = a{})", " + a".repeat(20_000)));
}

#[test]
fn nested_ambiguities_do_not_multiply() {
    let depth = 3000;
    check_valid(nest("(a = ", "1", ")", depth));
    check_valid(nest("(a = ", "1", ") => 1", depth));
    check_valid(nest("(a = (b = ", "1", ")) => 1", depth));
    check_valid(nest("async (a = ", "1", ")", depth));
    check_valid(nest("({ [", "a", "]: b })", depth));
    check_valid(nest("<T>(", "a", ")", depth));
    check_valid(nest("a ? (b) : c => ", "d", "", depth));
    check_valid(nest("a ? (b) : c => { ", "d", " }", depth));
    check_valid(nest("a ? (b): c => ", "d", " : e", depth));
    check_valid(nest("a < ", "b", "", depth));
    check_valid(nest("f(a < (", "b", "))", depth));
    check_valid(format!("type T = {}", nest("[infer A extends ", "B", " ? C : D]", depth)));
    assert_ne!(check("(a = ".repeat(depth), Dialect::Ts).errors(), []);
}

#[test]
fn a_doc_comment_that_is_too_deep_has_no_tags() {
    for ty in [nest("(", "A", ")", 100_000), nest("", "A", "[]", 100_000)] {
        let comment = format!("/** @type {{{ty}}} */");
        on_ordinary_thread(move || {
            let doc = jsdoc::parse(&comment);
            assert_eq!(doc.tags().count(), 0);
            assert_eq!(doc.syntax().text(), comment.as_str());
        });
    }
}

#[test]
fn a_deep_subtree_outlives_its_parse() {
    on_ordinary_thread(|| {
        let statement = |text: &str| Subtree::new(&parse(text, Dialect::Ts).syntax().first_child().unwrap());
        let chain = " + a".repeat(100_000);
        assert!(statement(&format!("a{chain}")) == statement(&format!("// moved\na{chain}")));
        assert!(statement(&format!("a{chain}")) != statement(&format!("b{chain}")));
    });
}

fn nest(open: &str, innermost: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + innermost + &close.repeat(depth)
}

#[track_caller]
fn check_valid(text: String) {
    let start = text[..40].to_owned();
    let parse = check(text, Dialect::Ts);
    assert_eq!((parse.refusal(), parse.errors().first()), (None, None), "{start}");
}

/// Parses twice, so that a tree is also compared and dropped on the small stack.
fn check(text: String, dialect: Dialect) -> Parse {
    on_ordinary_thread(move || {
        let first = parse(&text, dialect);
        assert!(first == parse(&text, dialect));
        let tokens = first.syntax().descendants_with_tokens().filter_map(NodeOrToken::into_token);
        assert!(tokens.map(|token| token.text().to_owned()).collect::<String>() == text);
        first
    })
}

fn on_ordinary_thread<R: Send + 'static>(f: impl FnOnce() -> R + Send + 'static) -> R {
    std::thread::Builder::new().stack_size(2 << 20).spawn(f).unwrap().join().unwrap()
}
