//! Source maps, in both directions.

use expect_test::{Expect, expect};
use strait_hir::*;
use text_size::{TextRange, TextSize};

use crate::fixture::Fixture;

/// Shows the node at each `$`: its unit, its kind, its name and its whole text.
fn check(name: &str, marked: &str, expected: Expect) {
    let text = marked.replace('$', "");
    let fixture = Fixture::of_files([(name, &*text)]);
    let db = fixture.db();
    let describe = |(earlier_marks, (offset, _))| {
        let (unit, node) = node_at(db, fixture.file(name), TextSize::new((offset - earlier_marks) as u32)).unwrap();
        let [name, whole] = [Anchor::Name(node), Anchor::Whole(node)].map(|anchor| &text[range_of(db, unit, anchor)]);
        let kind = format!("{node:?}");
        format!("{} | {} | {name} | {whole}\n", describe_unit(db, unit), kind.split('(').next().unwrap())
    };
    let lines: String = marked.match_indices('$').enumerate().map(|it: (usize, (usize, _))| describe(it)).collect();
    expected.assert_eq(&lines);
}

#[test]
fn nodes_of_nested_units() {
    check(
        "a.tsx",
        "namespace A.B { /** doc */ export class $C { [$key]() { re$turn (a$).$b + <d$iv x={1} />; } } }
        const $f = ($p: $T): void => {}, v: { $m: 1 } = 0;",
        expect![[r#"
            Namespace A / Namespace B / Class C | Class | C | export class C { [key]() { return (a).b + <div x={1} />; } }
            Namespace A / Namespace B / Class C | Expr | key | key
            Namespace A / Namespace B / Class C / Function | Stmt | return | return (a).b + <div x={1} />;
            Namespace A / Namespace B / Class C / Function | Expr | a | a
            Namespace A / Namespace B / Class C / Function | Expr | b | (a).b
            Namespace A / Namespace B / Class C / Function | Expr | div | <div x={1} />
            File | Pat | f | f
            Function f | Pat | p | p
            Function f | Type | T | T
            Annotation v | Member | m | m: 1
        "#]],
    );
}

#[test]
fn nodes_of_doc_comments() {
    check(
        "a.js",
        "/** @typedef {$Base} $Alias */
        /** @param {$Name} p */
        const $f = (p) => /** @type {$Cast} */ (p).$length;",
        expect![[r#"
            TypeAlias Alias | Type | Base | Base
            TypeAlias Alias | Alias | Alias | @typedef {Base} Alias
            Function f | Type | Name | Name
            File | Pat | f | f
            Function f | Type | Cast | Cast
            Function f | Expr | length | (p).length
        "#]],
    );
}

#[test]
fn the_heads_of_cases_and_the_node_that_covers_a_range() {
    let text = "function f() { switch (a) { case b + 1: g(); default: } }";
    let fixture = Fixture::of_files([("a.ts", text)]);
    let (db, file) = (fixture.db(), fixture.file("a.ts"));
    let range = |part: &str| TextRange::at(TextSize::new(text.find(part).unwrap() as u32), TextSize::of(part));

    let (unit, sum) = node_covering(db, file, range("b +")).unwrap();
    assert_eq!(range_of(db, unit, Anchor::Whole(sum)), range("b + 1"));
    let Some(Node::Stmt(switch)) = strait_hir::unit(db, unit).parent(sum) else { panic!("a test is in its switch") };
    assert_eq!(range_of(db, unit, Anchor::Case(switch, 0)), range("case b + 1:"));
    assert_eq!(range_of(db, unit, Anchor::Case(switch, 1)), range("default:"));
}
