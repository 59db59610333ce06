//! Deep and long code, on a thread with an ordinary stack. Nothing is timed: what grows too fast does not finish.

use strait_ide::{Profile, Span};

use crate::fixture::{MAIN, codes, host};

const MISTAKE: &str = "export const last = (a?: string) => a.length;";

#[test]
fn nesting_past_the_limit_refuses_that_file_alone() {
    for (open, close) in [("(", ")"), ("[", "]"), ("{", "}")] {
        let text = nest(open, "1", close, 100_000);
        let found = on_ordinary_thread(move || codes(&host(&[("deep.ts", &text), ("main.ts", MISTAKE)])));
        assert_eq!(found, ["deep.ts:1 limit", "main.ts:1 TS18048"]);
    }
}

#[test]
fn nested_expressions_are_analysed() {
    for (open, close) in [("[", "]"), ("({ a: ", "})"), ("id(", ")"), ("!", ""), ("() => ", ""), ("`${", "}`")] {
        check(format!("declare function id<T>(a: T): T; const x = {}; x;", nest(open, "1", close, 3000)));
    }
}

#[test]
fn nested_statements_and_types_are_analysed() {
    for (open, close) in [("{", "}"), ("if (c) {", "}"), ("function f() {", "}"), ("try {", "} finally {}")] {
        check(format!("declare let c: 1 | null; {}", nest(open, "c;", close, 1000)));
    }
    for (open, close) in [("[", "]"), ("{ a: ", "}"), ("Array<", ">"), ("() => ", ""), ("keyof ", "")] {
        check(format!("declare const x: {0}; const y: {0} = x;", nest(open, "1", close, 3000)));
    }
}

#[test]
fn long_chains_are_analysed() {
    for link in [" + a.n", ".self", ".call()", " && a", " ? a : a", ", a"] {
        check(format!("interface A {{ n: 1; self: A; call(): A }} declare const a: A; a{};", link.repeat(5000)));
    }
    let aliases: String = (1..3000).map(|n| format!("const v{n} = v{};\n", n - 1)).collect();
    check(format!("const v0 = 1;\n{aliases}"));
}

#[test]
fn a_long_chain_of_inferred_results_is_analysed() {
    let functions: String = (0..3000).map(|n| format!("function f{n}() {{ return f{}(); }}\n", n + 1)).collect();
    check(format!("{functions}function f3000() {{ return 1; }}"));
}

#[test]
fn a_long_chain_of_inferred_results_survives_edits() {
    const LENGTH: usize = 6_000;
    let functions: String = (0..LENGTH).map(|n| format!("function f{n}() {{ return f{}(); }}\n", n + 1)).collect();
    let chain = move |last: &str| format!("{functions}function f{LENGTH}() {{ return {last}; }}\nexport {{ f0 }};");
    let user = "import { f0 } from './chain'; export const text: string = f0();";
    let found = on_ordinary_thread(move || {
        let mut host = host(&[("chain.ts", &chain("''")), ("main.ts", user)]);
        ["''", "'edited'", "1"].map(|last| {
            host.write(MAIN.replace("main", "chain"), chain(last));
            host.snapshot().diagnostics(MAIN).unwrap().len()
        })
    });
    assert_eq!(found, [0, 0, 1]);
}

#[test]
fn strings_that_double_end_at_a_limit() {
    let aliases: String = (1..=40).map(|n| format!("type S{n} = `${{S{0}}}${{S{0}}}`;\n", n - 1)).collect();
    check(format!("type S0 = 'a';\n{aliases}declare const text: S40; text;"));
    check(format!("type S0 = `a${{string}}`;\n{aliases}declare const text: S40; text;"));
    let members: String =
        (1..=40).map(|n| format!("M{n} = M{0} + M{0}, T{n} = `${{T{0}}}${{T{0}}}`,\n", n - 1)).collect();
    check(format!("enum E {{ M0 = 'a', T0 = 'b',\n{members}}} E.M40;"));
}

#[test]
fn rows_that_all_differ_may_have_each_others_properties() {
    let rows: String = (0..4000).map(|n| format!("{{ id: {n}, p{n}: true }},\n")).collect();
    let text = format!("const rows = [{rows}]; rows[0].p7; const id: string = rows[0].id;");
    assert_eq!(on_ordinary_thread(move || codes(&host(&[("main.ts", &text)]))), ["main.ts:4001 TS2322"]);
}

#[test]
fn a_type_that_expands_without_end_is_unresolved() {
    let text = "type Grow<T> = T extends 0 ? 0 : Grow<[T, T]>; declare const x: Grow<1>; x;";
    let ty = on_ordinary_thread(move || {
        host(&[("main.ts", text)]).snapshot().analyze(MAIN, |file| file.reads()[0].ty()).unwrap()
    });
    assert!(ty.unresolved.is_some(), "{ty}");
}

/// Asks every kind of question under both profiles, and finds the one mistake after the code.
#[track_caller]
fn check(code: String) {
    let start = code[..code.len().min(90)].to_owned();
    let found = on_ordinary_thread(move || {
        let mut host = host(&[("main.ts", "")]);
        host.write(MAIN, format!("{code}\n{MISTAKE}"));
        [Profile::Default, Profile::Deep].map(|profile| {
            host.snapshot().with_profile(profile).analyze(MAIN, |file| {
                for read in file.reads().iter().rev().take(3) {
                    assert!(!read.narrowed_type().current.text.is_empty() && !read.explain().is_empty());
                }
                assert!(!file.flow_graph(Span::empty(code.len())).nodes.is_empty());
                file.diagnostics().pop().map(|it| it.code)
            })
        })
    });
    assert_eq!(found, [(); 2].map(|()| Ok(Some("TS18048".to_owned()))), "{start}");
}

fn nest(open: &str, innermost: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + innermost + &close.repeat(depth)
}

fn on_ordinary_thread<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

#[test]
fn long_chains_of_choices_and_callbacks_are_analysed() {
    let choices: String = (0..8000).map(|n| format!("c ? {n} : ")).collect();
    check(format!("declare let c: number; c = {choices}0;"));
    check(format!("declare let c: any; c{};", ".then(() => { c = 0; })".repeat(8000)));
}

/// Each of 10,000 keys leads to a union of 10,000 strings that no other has.
const HEAVY: &str = "type D = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9; type Key = `${D}${D}${D}${D}`;
type Wide<K> = K extends string ? [`${K}${Key}`] : never;
export interface Box<T> { all: Wide<T> }
export declare const heavy: Box<Key>, light: Box<'a' | 'b'>;";

#[test]
fn a_question_past_its_budget_is_reported_and_the_rest_is_checked() {
    let user = "import { heavy, light } from './heavy';
export function f(a?: string) {
  const fine: number = light.all;
  const lost: number = heavy.all;
  return a.length;
}";
    let found = on_ordinary_thread(move || {
        let mut host = host(&[("heavy.ts", HEAVY), ("main.ts", user), ("other.ts", user)]);
        let first = codes(&host);
        host.write(MAIN, user.replace("a.length", "a.length + 1"));
        [first, codes(&host)]
    });
    // The second file, and the second run, find the first one's answers in the memo.
    let of = |file| ["3 TS2322", "4 limit", "5 TS18048"].map(|finding| format!("{file}.ts:{finding}"));
    assert_eq!(found, [(); 2].map(|()| [of("main"), of("other")].concat()));
}

#[test]
fn how_deep_a_question_goes_does_not_depend_on_earlier_ones() {
    const STEPS: usize = 30;
    let link = |n| format!("export interface A{n} {{ next: A{0} }} export interface B{n} {{ next: B{0} }}\n", n + 1);
    let types = (0..STEPS * 10).map(link).collect::<String>()
        + &format!("export type A{0} = string; export type B{0} = number;\n", STEPS * 10)
        + "export type Ends<S> = S extends `a${infer Rest}` ? Ends<Rest> | S : never;";
    let uses = |step: usize| {
        let (start, text) = ((STEPS - step) * 10, "a".repeat(step * 50));
        format!(
            "export const compared{step} = (a: T.A{start}): T.B{start} => a;
export const expanded{step} = (a: T.Ends<'{text}'>): number => a;\n"
        )
    };
    let file = move |steps: &[usize]| {
        steps.iter().fold("import * as T from './types';\n".to_owned(), |text, &step| text + &uses(step))
    };
    let found = on_ordinary_thread(move || {
        [0, STEPS].map(|earlier| {
            let steps = file(&Vec::from_iter(1..earlier));
            let host = host(&[("types.ts", &types), ("earlier.ts", &steps), ("main.ts", &file(&[STEPS, 1]))]);
            host.snapshot().diagnostics(MAIN.replace("main", "earlier")).unwrap();
            Vec::from_iter(host.snapshot().diagnostics(MAIN).unwrap().into_iter().map(|it| it.code))
        })
    });
    assert_eq!(found, [["limit", "limit", "TS2322", "TS2322"]; 2]);
}
