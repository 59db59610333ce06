//! The example rules find what they say, and nothing else.

#[allow(dead_code, reason = "its `main` is not run here")]
#[path = "../../examples/floating_promises.rs"]
mod floating_promises;
#[allow(dead_code, reason = "its `main` is not run here")]
#[path = "../../examples/missing_cases.rs"]
mod missing_cases;

use crate::fixture::{MAIN, host};

#[test]
fn floating_promises_are_the_standard_ones_that_nothing_handles() {
    let text = "declare function save(): Promise<void>; declare function log(): Promise<void>;
        declare const maybe: { save(): Promise<1> } | undefined, untyped: any;
        namespace Own { export class Promise {} }
        export async function run(kept: unknown) {
            save();
            maybe?.save();
            save().finally(() => {});
            log();
            await save(); void save(); kept = save(); untyped(); new Own.Promise();
            save().catch(() => {}).finally(() => {});
            return;
            save();
        }";
    let snapshot = host(&[("main.ts", text)]).snapshot();
    let lines = |allowed: &[&str]| {
        let options = floating_promises::Options { allowed: allowed.iter().map(ToString::to_string).collect() };
        snapshot.analyze(MAIN, |file| floating_promises::warnings(file, &options)).unwrap()
    };
    let always = [
        "/app/main.ts:5:13: nothing waits for this `Promise<void>`",
        "/app/main.ts:6:13: nothing waits for this `Promise<1> | undefined`",
        "/app/main.ts:7:13: nothing waits for this `Promise<void>`",
    ];
    assert_eq!(lines(&["log"]), always);
    assert_eq!(lines(&[])[3..], ["/app/main.ts:8:13: nothing waits for this `Promise<void>`"]);
}

#[test]
fn missing_cases_are_those_that_the_flow_has_left() {
    let text = "enum Level { Low, High }
        export function run<T extends 1 | 2>(mode: 'a' | 'b' | 'c' | undefined, level: Level, own: T, text: string) {
            switch (mode) { case 'a': }
            switch (level) { case Level.Low: }
            switch (own) { case 1: }
            switch (level) { case 0: case 1: }
            switch (mode) { case 'a': default: }
            switch (text) { case 'a': }
            if (mode && mode !== 'c') switch (mode) { case 'a': case 'b': }
        }";
    let expected = [
        r#"/app/main.ts:3:13: no case for "b", "c", undefined"#,
        "/app/main.ts:4:13: no case for Level.High",
        "/app/main.ts:5:13: no case for 2",
    ];
    assert_eq!(host(&[("main.ts", text)]).snapshot().analyze(MAIN, missing_cases::warnings).unwrap(), expected);
}
