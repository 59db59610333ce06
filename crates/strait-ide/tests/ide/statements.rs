//! Statements and functions, and rules that take options.

use std::sync::atomic::{AtomicUsize, Ordering};

use expect_test::expect;
use strait_ide::{Answer, Expression, ExpressionKind, Profile};

use crate::fixture::{MAIN, host, of_expressions};

#[test]
fn each_statement_has_its_parts() {
    let text = "export async function f(a: any) {
        let b = 1, c;
        if (a) ; else throw a;
        outer: while (a) continue outer;
        do break; while (a);
        for (b; a; c) ;
        for (c in a) ;
        for await (c of a) ;
        switch (a) { case 1: b; default: }
        try {} catch { } finally {  }
        return a;
    }";
    let kinds = host(&[("main.ts", text)]).snapshot().analyze(MAIN, |file| {
        let is_outer = |it: &&strait_ide::Statement| it.parent().is_some_and(|block| block.parent().is_none());
        file.statements().iter().filter(is_outer).map(|it| format!("{:?}\n", it.kind())).collect::<String>()
    });
    expect![[r#"
        Variables([`1`])
        If { test: `a`, then: `;`, otherwise: Some(`throw a;`) }
        Labeled { label: "outer", body: `while (a) continue outer;` }
        DoWhile { body: `break;`, test: `a` }
        For { init: Some(`b`), test: Some(`a`), update: Some(`c`), body: `;` }
        ForIn { source: `a`, body: `;` }
        ForOf { source: `a`, body: `;`, is_await: true }
        Switch { subject: `a`, cases: [Case { test: Some(`1`), body: [`b;`] }, Case { test: None, body: [] }] }
        Try { body: `{}`, catch: Some(`{ }`), finally: Some(`{  }`) }
        Return(Some(`a`))
    "#]]
    .assert_eq(&kinds.unwrap());
}

#[test]
fn a_statement_after_a_dead_end_is_unreachable() {
    let text = "declare function fail(): never;
        export function f(a: boolean) { $a; if (a) { fail(); $a; } $a; return; $a; }";
    assert_eq!(of_expressions(text, |read| read.statement().unwrap().is_unreachable()), [false, true, false, true]);
}

#[test]
fn functions_know_whether_their_end_is_reached() {
    let text = "declare function signature(): void;
        export async function open(a: boolean) { if (a) return 1; }
        export function* covered(a: boolean) { switch (a) { case true: return 1; case false: return 2; } }
        export class Holder { unsure(a: Missing) { switch (a) { case 1: return; } } }
        export const concise = () => 3;";
    let found = host(&[("main.ts", text)]).snapshot().analyze(MAIN, |file| {
        let describe = |it: strait_ide::Function| {
            let form = (it.is_async(), it.is_generator(), it.block().is_some());
            (format!("{:?} {form:?} {:?}", it.name(), it.returned_values()), it.may_reach_end())
        };
        file.functions().into_iter().map(describe).unzip::<_, _, Vec<_>, Vec<_>>()
    });
    let (forms, ends) = found.unwrap();
    let expected = [
        r#"Some("open") (true, false, true) [`1`]"#,
        r#"Some("covered") (false, true, true) [`1`, `2`]"#,
        r#"Some("unsure") (false, false, true) []"#,
        "None (false, false, false) [`3`]",
    ];
    assert_eq!(forms, expected);
    assert_eq!(ends, [Answer::Yes, Answer::No, Answer::Unknown, Answer::No]);
}

#[test]
fn a_function_expression_leads_to_its_function_and_back() {
    let text = "export const outer = (a: number) => { const inner = () => a; return inner; };";
    let found = host(&[("main.ts", text)]).snapshot().analyze(MAIN, |file| {
        let functions: Vec<_> = file.expressions().into_iter().filter_map(Expression::as_function).collect();
        assert_eq!(functions, file.functions());
        let read = functions[1].returned_values()[0];
        assert_eq!((read.function(), read.statement()), (Some(functions[1]), None));
        assert_eq!(functions[0].block().unwrap().function(), Some(functions[0]));
        functions[0].signature().to_string()
    });
    assert_eq!(found.unwrap(), "(a: number) => () => number");
}

#[test]
fn a_rule_runs_once_for_each_value_of_its_options() {
    static RUNS: AtomicUsize = AtomicUsize::new(0);
    fn named(expression: Expression<'_>, name: &&'static str) -> Option<()> {
        RUNS.fetch_add(1, Ordering::Relaxed);
        (expression.kind() == ExpressionKind::Identifier(name)).then_some(())
    }
    let snapshot = host(&[("main.ts", "a; b; b;")]).snapshot();
    let count = |name| snapshot.analyze(MAIN, |file| file.scan_with(Profile::Default, name, named).len()).unwrap();
    assert_eq!(["a", "b", "a", "b"].map(count), [1, 2, 1, 2]);
    assert_eq!(RUNS.load(Ordering::Relaxed), 6);
}
