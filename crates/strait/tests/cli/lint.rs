//! What `strait lint` finds in the bundled sample, and around the limits of the value analysis.

use crate::folder::{Folder, Run};

fn findings_in(text: &str) -> Vec<String> {
    Folder::with(&[("a.js", text)]).run("lint --format json").findings()
}

#[test]
fn the_sample_has_the_crash_that_the_readme_shows() {
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples/shop");
    let run = Run::of(Folder::with(&[]).command("lint --format json").current_dir(sample));
    assert_eq!(
        run.findings(),
        ["src/checkout.ts:24:28 warning stale-narrowing", "src/report.js:13:10 warning null-dereference"]
    );
}

#[test]
fn a_longer_callee_is_followed_through_fewer_calls() {
    let is_found = |statements, call| {
        let text = format!(
            "const name = (user) => user.name;
const label = (user) => name(user);
const cell = (user) => label(user);
function render(log, user) {{ {call}(user); {} }}
export const page = (log) => render(log, null);",
            "log.push(1);\n".repeat(statements)
        );
        !findings_in(&text).is_empty()
    };
    let reach = |statements| ["name", "label", "cell"].map(|call| is_found(statements, call));
    assert_eq!(reach(1), [true, true, true]);
    assert_eq!(reach(50), [true, true, false]);
    assert_eq!(reach(200), [true, false, false]);
}

#[test]
fn the_budget_of_a_long_function_lasts_to_its_end() {
    let branches: String = (0..3000).map(|it| format!("if (log.a{it} && log.b{it}) log.push(1);\n")).collect();
    let text = format!("export function f(log) {{\n{branches}const user = null;\nreturn user.name;\n}}");
    assert_eq!(findings_in(&text), ["a.js:3003:8 warning null-dereference"]);
}
