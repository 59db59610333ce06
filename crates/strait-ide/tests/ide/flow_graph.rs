//! Flow graphs for people.

use expect_test::{Expect, expect};
use strait_ide::{FlowNode, Span};

use crate::fixture::at_marks;

#[track_caller]
fn check(marked: &str, expected: Expect) {
    let graph = at_marks(marked, |file, offset| file.flow_graph(Span::empty(offset))).remove(0);
    let name = |index: usize| {
        let FlowNode { kind, label, is_dead, .. } = &graph.nodes[index];
        let label = if label.is_empty() { format!("{kind:?}{index}") } else { label.clone() };
        if *is_dead { format!("dead({label})") } else { label }
    };
    let edges = graph.edges.iter().map(|edge| {
        let arrow = if edge.is_dead { "..>" } else { "-->" };
        format!("{} {arrow} {} {:?}\n", name(edge.from), name(edge.to), edge.conditions)
    });
    expected.assert_eq(&edges.collect::<String>());
}

#[test]
fn a_loop_has_a_back_edge() {
    check(
        "function f(n: number) { $while (n > 0) { if (n % 2) break; n--; } return n; }",
        expect![[r#"
            f --> loop []
            loop --> Branch2 ["n > 0 is true"]
            loop --> return n ["n > 0 is false"]
            Branch2 --> n-- ["n % 2 is false"]
            Branch2 --> return n ["n % 2 is true"]
            n-- --> loop []
        "#]],
    );
}

#[test]
fn code_after_a_return_is_dead() {
    check(
        "function f(a?: () => 1) { $if (!a) { return; log(); } a(); }",
        expect![[r#"
        f --> return ["a is false"]
        f --> a() ["a is true"]
        return ..> dead(log()) []
        a() --> end []
    "#]],
    );
}

#[test]
fn cases_fall_through() {
    check(
        "function f(k: 1 | 2 | 3) { $switch (k) { case 1: a(); case 2: b(); break; default: throw k; } }",
        expect![[r#"
            f --> a() ["case 1"]
            f --> b() ["case 2"]
            f --> throw k ["default"]
            a() --> b() []
            b() --> end []
        "#]],
    );
}

#[test]
fn a_try_block_may_be_left_at_any_point() {
    check(
        "async function f() { $try { await a(); return 1; } catch { b(); } finally { c(); } }",
        expect![[r#"
        f --> await a() []
        f --> b() []
        f --> c() []
        await a() --> return 1 []
        await a() --> b() []
        await a() --> c() []
        b() --> c() []
        c() --> end []
    "#]],
    );
}

#[test]
fn the_innermost_function_is_drawn_and_else_the_top_level() {
    check(
        "function f() { a(); return (x?: 1) => $x ? 1 : 2; }",
        expect![[r#"
            function --> x ? 1 : 2 ["x is false"]
            function --> x ? 1 : 2 ["x is true"]
        "#]],
    );
    check(
        "$let a = 1; if (a) b(); function f() { c(); }",
        expect![[r#"
        top level --> a = 1 []
        a = 1 --> b() ["a is true"]
        a = 1 --> end ["a is false"]
        b() --> end []
    "#]],
    );
}

#[test]
fn a_method_in_an_assignment_target_has_no_graph_of_its_own() {
    check(
        "function f(o: any) { ({ m() { $ } } = o); }",
        expect![[r#"
        f --> end []
    "#]],
    );
}
