//! Finding expressions, declarations and diagnostics in a file.

use strait_ide::{ExpressionKind, Span};

use crate::fixture::{MAIN, at_marks, codes, host, of_expressions};

#[test]
fn expressions_come_in_text_order_and_outermost_first() {
    let host = host(&[("main.ts", "function f() { return a.b(1) }\nclass C { m() { -c } }")]);
    let texts = |file: strait_ide::File<'_>| {
        file.expressions().iter().map(|it| it.location().text().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(host.snapshot().analyze(MAIN, texts).unwrap(), ["a.b(1)", "a.b", "a", "1", "-c", "c"]);
}

#[test]
fn an_expression_knows_its_shape_and_its_use() {
    let text = "let a, b; if ($a && !$b) [$a] = [$b]; a?.$p(1, 2);";
    assert_eq!(of_expressions(text, |it| it.is_condition()), [true, true, false, false, false]);
    assert_eq!(of_expressions(text, |it| it.is_assigned_to()), [false, false, true, false, false]);
    let is_optional = |kind: ExpressionKind<'_>| matches!(kind, ExpressionKind::Property { is_optional: true, .. });
    assert!(of_expressions(text, |it| is_optional(it.kind()) && it.parent().unwrap().arguments().len() == 2)[4]);
}

#[test]
fn a_range_finds_the_expression_around_it() {
    let covering = |file: strait_ide::File<'_>, start: usize| {
        let found = file.expression_covering(Span { start, end: start + 3 });
        found.map(|it| it.location().text().to_owned())
    };
    assert_eq!(at_marks("$let x = f($a + b * c);", covering), [None, Some("a + b * c".to_owned())]);
}

#[test]
fn places_outside_the_text_have_no_answer() {
    let answers = host(&[("main.ts", "let é = 1")]).snapshot().analyze(MAIN, |file| {
        let backwards = file.expression_covering(Span { start: 9, end: 1 });
        (file.expression_at(usize::MAX).is_none(), file.definitions_at(99).is_empty(), backwards.is_none())
    });
    assert_eq!(answers, Ok((true, true, true)));
}

#[test]
fn declared_names_have_types_too() {
    let types = at_marks("const $a = [1]; function f($p?: string) {}", |file, at| file.type_at(at).unwrap().1);
    assert_eq!(types.iter().map(|it| it.current.text.as_str()).collect::<Vec<_>>(), ["number[]", "string | undefined"]);
}

#[test]
fn definitions_follow_imports() {
    let main = "import { user, type User } from './user';\nconst u: User = user;\nu.name;";
    let host = host(&[("main.ts", main), ("user.ts", "export interface User { name: 1 }\nexport let user: User;")]);
    let find = |name| {
        let places = host.snapshot().analyze(MAIN, |file| file.definitions_at(main.rfind(name).unwrap())).unwrap();
        places.iter().map(ToString::to_string).collect::<Vec<_>>()
    };
    assert_eq!(find("User"), ["/app/user.ts:1:18"]);
    assert_eq!(find("user"), ["/app/user.ts:2:12"]);
    assert_eq!(find("name"), ["/app/user.ts:1:25"]);
}

#[test]
fn directives_decide_what_is_checked() {
    let mistake = "export const f = (a = Math.random() ? '' : null) => a.length;";
    let host = host(&[
        ("checked.js", &format!("// @ts-check\n{mistake}")),
        ("expected.ts", &format!("/* @ts-expect-error */\n{mistake}\n{}", mistake.replace(" f ", " g "))),
        ("ignored.ts", &format!("// @ts-ignore\n\n// why\n{mistake}")),
        ("plain.js", mistake),
        ("unchecked.ts", &format!("// @ts-nocheck\n{mistake}\nlet = ;")),
    ]);
    assert_eq!(codes(&host), ["checked.js:2 TS18047", "expected.ts:3 TS18047", "unchecked.ts:3 TS1109"]);
}

#[test]
fn a_spare_directive_inside_a_literal_hides_one_of_its_errors() {
    let literal = |members: &str| format!("export const a: {{ x: 1; y: 1; z: 1 }} = {{\n{members}\n}};");
    let host = host(&[
        ("outside.ts", &format!("{}\n// @ts-expect-error\nlet b;", literal("x: 2, y: 1, z: 1"))),
        ("spare.ts", &literal("x: 2,\n// @ts-expect-error\ny: 1,\nz: 2")),
        ("used.ts", &literal("x: 2,\n// @ts-expect-error\ny: 2,\nz: 1")),
    ]);
    assert_eq!(codes(&host), ["outside.ts:2 TS2322", "spare.ts:5 TS2322", "used.ts:2 TS2322"]);
}

#[test]
fn the_rest_of_a_file_is_analysed_after_a_syntax_error() {
    let host = host(&[("main.ts", "function f() { g(1, ; }\nexport const h = (a?: string) => a.length;")]);
    assert_eq!(codes(&host), ["main.ts:1 TS1135", "main.ts:2 TS18048"]);
}
