//! What each code means and how to mend it, which code scanning shows beside a finding.

use strait_lints::Rule;

pub(super) struct Description {
    pub(super) summary: &'static str,
    pub(super) details: &'static str,
    pub(super) advice: &'static str,
}

pub(super) fn of(code: &str) -> Description {
    let [summary, details, advice] = match (code, code.parse::<Rule>()) {
        (_, Ok(rule)) => [rule.summary(), rule.details(), rule.advice()],
        ("limit", _) => [
            "the code is past a limit",
            "The code, or a type in it, is larger or more deeply nested than strait checks.",
            "Split the code, simplify the type, or exclude the file in its config.",
        ],
        ("unknown-rule", _) => [
            "a comment names no rule",
            "A `strait-ignore` comment names a rule that does not exist, so it hides nothing.",
            "Mend the name. `strait rules` lists the rules.",
        ],
        _ => of_error(code.trim_start_matches("TS").parse().unwrap_or_default()),
    };
    Description { summary, details, advice }
}

fn of_error(number: u32) -> [&'static str; 3] {
    match number {
        18047..=18050 | 2531..=2533 | 2721..=2723 => [
            "a value may be null or undefined",
            "On some path to this use, nothing rules out null or undefined.",
            "Test the value first, use `?.`, or give it a default with `??`.",
        ],
        18046 | 2571 => [
            "a value of type `unknown` is used",
            "Nothing can be done with an unknown value until a test has narrowed it.",
            "Narrow it with `typeof`, `instanceof` or a type guard.",
        ],
        2454 => [
            "a variable is read before it is assigned",
            "On some path to this read, the variable has not been given a value.",
            "Assign it on every path, or add `undefined` to its type.",
        ],
        2448 => [
            "a variable is read before it is declared",
            "Reading a `let` or `const` before its declaration throws.",
            "Move the declaration above the read.",
        ],
        2564 | 2565 => [
            "a field is not assigned, or is read first",
            "The constructor may read the field, or end, before the field has a value.",
            "Give the field an initialiser, assign it on every path of the constructor, or make it optional.",
        ],
        2355 | 2366 | 2534 | 7030 => [
            "a function may end without its result",
            "Some path reaches the end of a function that should return a value, or should never end.",
            "Return or throw on every path, or change the result type.",
        ],
        7027 => [
            "code is unreachable",
            "No path leads to this code, and `allowUnreachableCode` is false.",
            "Remove the code, or mend the exit before it.",
        ],
        7029 => [
            "a case falls through",
            "This case runs on into the next, and `noFallthroughCasesInSwitch` is on.",
            "End the case with `break`, `return` or `throw`.",
        ],
        2339 => [
            "a property does not exist",
            "The type of the value at this place, or a member of its union, has no such property.",
            "Check the spelling, or narrow the value to the types that have the property.",
        ],
        2322 | 2345 | 2741 | 2769 => [
            "a value does not fit its type",
            "A value or an argument is not assignable to the type that its place asks for.",
            "Narrow or convert the value, or widen the type.",
        ],
        2367 | 2678 => [
            "compared types have no overlap",
            "No value has both types, so the comparison always comes out the same.",
            "Check the compared value, and the tests before it that narrowed the other.",
        ],
        2349 | 2488 => [
            "a value cannot be called or iterated",
            "The type of the value, or a member of its union, is not a function or not iterable.",
            "Narrow the value first, or mend its type.",
        ],
        2356 | 2362 | 2363 | 2365 => [
            "an operand has the wrong type",
            "The operator does not apply to the types of its operands.",
            "Convert or narrow the operands.",
        ],
        1000..2000 => [
            "the syntax is wrong",
            "The text is not valid TypeScript or JavaScript here. The rest of the file is still checked.",
            "Mend the syntax as the message says.",
        ],
        _ => [
            "an error that tsc reports too",
            "strait gives this finding the code that tsc gives it.",
            "Follow the message, or hide the error with `// @ts-expect-error`.",
        ],
    }
}
