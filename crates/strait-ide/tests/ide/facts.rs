//! What is known of an expression.

use strait_ide::Answer::{No, Unknown, Yes};
use strait_ide::{AssignmentState, StepKind};

use crate::fixture::of_expressions;

#[test]
fn a_narrowed_type_has_its_chain_of_promotions() {
    let text = "export function f(x: string | number | null) { $x; if (x !== null && typeof x !== 'number') $x; }";
    let [before, after] = &of_expressions(text, |it| it.narrowed_type())[..] else { panic!() };
    assert!(!before.is_narrowed() && before.promotions.is_empty());
    assert_eq!(after.declared.text, "string | number | null");
    assert_eq!(after.current.text, "string");
    assert_eq!(after.promotions.iter().map(ToString::to_string).collect::<Vec<_>>(), ["string | number", "string"]);
}

#[test]
fn members_flatten_booleans_and_enums() {
    let types = of_expressions("enum E { A, B } export const f = (x: boolean | E) => $x;", |it| it.ty());
    let mut members = types[0].members.clone().unwrap();
    members.sort();
    assert_eq!(members, ["E.A", "E.B", "false", "true"]);
}

#[test]
fn unresolved_is_not_any() {
    let types = of_expressions("import { a } from 'absent'; declare const b: any; $a; $b;", |it| it.ty());
    assert!(types[0].members.is_none() && types[0].unresolved.is_some());
    assert_eq!((types[1].text.as_str(), types[1].unresolved), ("any", None));
}

#[test]
fn non_null_tells_not_known_from_no() {
    let text = "import { gone } from 'absent';
        export function f(a: string | undefined, b: any, c: unknown, o: { p?: { q: 1 } }) {
            $a; $b; $gone; $c;
            if (a && o.p && c != null) { $a; o.$p; $c; }
        }";
    assert_eq!(of_expressions(text, |it| it.is_definitely_non_null()), [No, Unknown, Unknown, No, Yes, Yes, Yes]);
}

#[test]
fn sorts_cover_primitives_classes_and_arrays() {
    let text = "class Base { a = 1 } class Derived extends Base { b = 1 }
        export function f<T extends number>(x: Derived | string[] | [1] | Date, n: T) {
            $x; $n;
            if (x instanceof Derived) $x; else if (Array.isArray(x)) $x; else $x;
        }";
    let is = |sort| of_expressions(text, |it| it.is_narrowed_to(sort));
    assert_eq!(is("number"), [No, Yes, No, No, No]);
    assert_eq!(is("object"), [Yes, No, Yes, Yes, Yes]);
    assert_eq!(is("Base"), [No, No, Yes, No, No]);
    assert_eq!(is("array"), [No, No, No, Yes, No]);
    assert_eq!(is("Date"), [No, No, No, No, Yes]);
    assert_eq!(of_expressions(text, |it| it.may_be("tuple")), [Yes, No, No, Yes, No]);
}

#[test]
fn truthiness_and_members() {
    let text = "export function f(s: string, o: { a: 1 } | null, r: Record<string, 1>) { $s; $o; $r; if (!o) $o; }";
    assert_eq!(of_expressions(text, |it| it.is_definitely_truthy()), [No, No, Yes, No]);
    assert_eq!(of_expressions(text, |it| it.is_definitely_falsy()), [No, No, No, Yes]);
    assert_eq!(of_expressions(text, |it| it.has_member("a"))[1..3], [Yes, No]);
}

#[test]
fn assignment_has_three_states() {
    use AssignmentState::{Definitely, Maybe, Unassigned};
    let text = "export function f(c: boolean) { let x: number; $x; if (c) x = 1; $x; x = 2; $x; $1; }";
    let states = of_expressions(text, |it| it.assignment_state());
    assert_eq!(states, [Some(Unassigned), Some(Maybe), Some(Definitely), None]);
}

#[test]
fn code_after_a_jump_or_a_never_call_is_unreachable() {
    let text = "declare function fail(): never;
        export function f(x: number) { if (x) { fail(); $x; } $x; return; $x; }";
    assert_eq!(of_expressions(text, |it| it.is_unreachable()), [true, false, true]);
}

#[test]
fn an_explanation_has_each_guard_write_and_join() {
    let text = "export function f(x: string | number | null) { if (x === null) x = 1; return $x; }";
    let steps = of_expressions(text, |it| it.explain()).remove(0);
    let steps: Vec<_> = steps.iter().map(|step| (step.kind, step.location.text(), step.ty.text.as_str())).collect();
    assert_eq!(steps.first(), Some(&(StepKind::Declaration, "x", "string | number | null")));
    assert!(steps.contains(&(StepKind::Write, "x = 1", "number")), "{steps:?}");
    assert!(steps.contains(&(StepKind::Guard, "x === null", "string | number")), "{steps:?}");
    assert_eq!(steps.last(), Some(&(StepKind::Join, "if", "string | number")));
}

#[test]
fn an_explanation_says_how_each_guard_came_out() {
    let text = "export function f(x: 1 | 2 | 3 | 4 | null) {
        if (x === 1) return; if (x !== 2) switch (x) { case 3: return; default: x ?? $x; }
    }";
    let guards = |read: strait_ide::Expression| {
        let guards = read.explain().into_iter().filter(|step| step.kind == StepKind::Guard);
        guards.map(|step| step.text).collect::<Vec<_>>()
    };
    let found = of_expressions(text, guards);
    assert_eq!(
        found[0],
        ["this test failed", "this test passed", "this case was entered", "this was null or undefined"]
    );
}

#[test]
fn an_explanation_in_a_loop_names_the_write_of_an_earlier_round() {
    let text = "export function f(x: string | null, n: number) {
        if (x) while (n--) { $x; if (n) x = 'kept'; if (n > 1) x = null; if (n > 2) x = 'kept too'; }
    }";
    let steps = of_expressions(text, |it| it.explain()).remove(0);
    let after_loop = steps.iter().skip_while(|step| step.kind != StepKind::Loop).nth(1).unwrap();
    assert_eq!(
        (after_loop.location.text(), after_loop.text.as_str()),
        ("x = null", "this write may have run in an earlier round")
    );
    assert_eq!(steps.iter().filter(|step| step.location.text() == "x = null").count(), 1);
}

#[test]
fn an_error_in_a_loop_names_the_guard_before_it_and_what_undid_that() {
    let text = "export function f(x: string | null, n: number) { if (x) while (n--) { x.length; x = null; } }
        export class Job {
            name: string | null = null;
            clear() { this.name = null; }
            run(n: number) { if (this.name) while (n--) { this.name.length; this.clear(); } }
        }";
    let snapshot = crate::fixture::host(&[("main.ts", text)]).snapshot().with_profile(strait_ide::Profile::Deep);
    let errors = snapshot.diagnostics(crate::fixture::MAIN).unwrap();
    let notes = |at: usize| errors[at].notes.iter().map(|note| note.location.text()).collect::<Vec<_>>();
    assert_eq!(notes(0), ["x", "x = null"]);
    assert_eq!(notes(1), ["this.name", "this.clear()", "this.name = null"]);
}

#[test]
fn an_error_names_a_write_that_undid_a_test_on_one_route() {
    let text = "export function f(x: string | null, next: () => string | null) { if (x) x = next(); x.length; }";
    let errors = crate::fixture::host(&[("main.ts", text)]).snapshot().diagnostics(crate::fixture::MAIN).unwrap();
    assert_eq!(errors[0].notes.iter().map(|note| note.location.text()).collect::<Vec<_>>(), ["x", "x = next()"]);
}

#[test]
fn non_emptiness_follows_tests_and_mutations() {
    let text = "declare function unseen(a: unknown): void;
        export function f(a: number[], s: string, pair: [1, 2], loose: any, n: number) {
            $a; $pair; $loose; $n;
            if (s) $s;
            if (1 < a.length) { $a; a.pop(); $a; a.shift(); $a; }
            a.push(1); $a;
            unseen(a); $a;
        }";
    let expected = [No, Yes, Unknown, Unknown, Yes, Yes, Yes, No, Yes, No];
    assert_eq!(of_expressions(text, |it| it.is_definitely_non_empty()), expected);
    assert_eq!(of_expressions(text, |it| it.min_length())[..3], [Some(0), Some(2), None]);
}
