//! What an engine's message says of the value that was absent.

use std::sync::LazyLock;

use regex_lite::Regex;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symptom {
    /// The words that were understood.
    pub message: String,
    pub failure: Failure,
    /// The member that was to be read or written.
    pub key: Option<String>,
    /// The last name in the expression that had the value. A compiler may have changed those before it.
    pub value: Option<String>,
    pub absence: Option<Absence>,
}

/// What was done with the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Read,
    Write,
    /// Firefox and Safari have one message for a read, a write and a destructuring.
    Access,
    Call,
    Iteration,
    /// V8's message for `for (const a of f())`.
    CallOrIteration,
    Destructuring,
    EarlyUse,
    /// It was given to a function of the engine or of Node.
    Argument,
    /// It stands after `in`, `instanceof` or `extends`.
    Operand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absence {
    Null,
    Undefined,
}

/// The first that matches counts. `ABSENT`, `KEY` and `VALUE` stand for the groups of those names.
const MESSAGES: &[(Failure, &str)] = &[
    (Failure::Read, r"Cannot read properties of ABSENT(?: \(reading KEY\))?"),
    (Failure::Iteration, r"ABSENT is not (?:async )?iterable"),
    (Failure::Read, r"Cannot (?:read property|call method) KEY of ABSENT"),
    (Failure::Write, r"Cannot set properties of ABSENT(?: \(setting KEY\))?"),
    (Failure::Write, r"Cannot set property KEY of ABSENT"),
    (Failure::Destructuring, r"Cannot destructure property KEY of '(?<value>.*?)' as it is ABSENT"),
    (Failure::Destructuring, r"Cannot destructure property KEY"),
    (Failure::Destructuring, r"Cannot destructure '(?<value>.*?)' as it is ABSENT"),
    (Failure::Destructuring, r"Cannot destructure |Right side of assignment cannot be destructured"),
    (Failure::Destructuring, r"\(destructured parameter\) is ABSENT"),
    (Failure::Iteration, r"can't access property Symbol\.iterator(?:, VALUE is| of) ABSENT"),
    (Failure::Access, r"can't access property KEY(?:, VALUE is| of) ABSENT"),
    (Failure::Access, r"can't access property [^,]*, VALUE is ABSENT"),
    (Failure::Access, r"ABSENT is not an object \(evaluating '.*?(?:\.(?<key>[\w$#]+))?'\)"),
    (Failure::CallOrIteration, r"VALUE is not a function or its return value is not (?:async )?iterable"),
    (Failure::Call, r"VALUE is not a (?:function|constructor)"),
    (Failure::Iteration, r"VALUE is not (?:async )?iterable"),
    (Failure::Iteration, r"Spread syntax requires \.\.\.iterable"),
    (
        Failure::EarlyUse,
        r#"(?:Cannot access|can't access lexical declaration) ['`"](?<value>[^']+)' before initialization"#,
    ),
    (Failure::EarlyUse, r"Cannot access uninitialized variable"),
    (Failure::Argument, r"Cannot convert undefined or null to object|can't convert ABSENT to object"),
    (Failure::Argument, r#"The (?:"[^"]+"|first) (?:argument|property) must be .*Received (?:type )?ABSENT"#),
    (Failure::Operand, r"Cannot use 'in' operator to search for .* in ABSENT"),
    (Failure::Operand, r"Class extends value ABSENT|Right-hand side of 'instanceof' is not"),
    (Failure::Access, r"TypeError: VALUE is ABSENT\b"),
];

impl Symptom {
    /// `None` unless the text has a message that an absent value causes.
    pub fn read(text: &str) -> Option<Symptom> {
        static PATTERNS: LazyLock<Vec<(Failure, Regex)>> = LazyLock::new(|| {
            let compile = |pattern: &str| {
                let pattern = pattern.replace("ABSENT", "(?<absent>undefined|null)");
                let pattern = pattern.replace("KEY", r#"['"`‘“](?<key>.*?)['"`’”]"#);
                Regex::new(&pattern.replace("VALUE", r#"(?<value>(?:\([^()]*\)|[^\s"'])+)"#))
            };
            MESSAGES.iter().map(|&(failure, it)| (failure, compile(it).expect("the pattern is valid"))).collect()
        });
        let may_be_one =
            ["annot ", "can't ", " is ", "Received ", "Spread ", "extends "].iter().any(|it| text.contains(it));
        let mut patterns = PATTERNS.iter().filter(|_| may_be_one);
        let (failure, found) = patterns.find_map(|(failure, pattern)| Some((*failure, pattern.captures(text)?)))?;
        let group = |name| found.name(name).map(|group| group.as_str());
        Some(Symptom {
            message: found[0].trim_start_matches("TypeError: ").trim_end().to_owned(),
            failure,
            key: group("key").map(str::to_owned),
            value: group("value").and_then(last_name),
            absence: group("absent").map(|it| if it == "null" { Absence::Null } else { Absence::Undefined }),
        })
    }
}

/// That of `a.b` and of `(0 , a.b)` is `b`. `f(...)`, `a[0]` and `(intermediate value)` have none.
fn last_name(expression: &str) -> Option<String> {
    let expression =
        regex!(r"^\(0 ?, (.*)\)$").captures(expression).and_then(|it| it.get(1)).map_or(expression, |it| it.as_str());
    let name = expression.rsplit(|it: char| !it.is_alphanumeric() && !matches!(it, '_' | '$' | '#')).next()?;
    (!matches!(name, "" | "undefined" | "null" | "default")).then(|| name.to_owned())
}
