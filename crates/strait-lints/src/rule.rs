//! The rules by name.

use std::fmt;
use std::str::FromStr;

use strait_ide::Severity;

use crate::Group;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    StaleNarrowing,
    UnsafeAssertion,
    EarlyUse,
    NullDereference,
    InvalidOperation,
    TypeMismatchOperation,
    UnsafeFormattingMethods,
    UnsafeArrayOperations,
    InconsistentCheck,
    UncheckedLookup,
    UnsetField,
    UncheckedError,
    UnnecessaryCondition,
    UnnecessaryAssertion,
    UnprovenAssertion,
    IncompleteSwitch,
    UnusedIgnore,
}

impl Rule {
    pub const ALL: [Rule; 17] = [
        Rule::StaleNarrowing,
        Rule::UnsafeAssertion,
        Rule::EarlyUse,
        Rule::NullDereference,
        Rule::InvalidOperation,
        Rule::TypeMismatchOperation,
        Rule::UnsafeFormattingMethods,
        Rule::UnsafeArrayOperations,
        Rule::InconsistentCheck,
        Rule::UncheckedLookup,
        Rule::UnsetField,
        Rule::UncheckedError,
        Rule::UnnecessaryCondition,
        Rule::UnnecessaryAssertion,
        Rule::UnprovenAssertion,
        Rule::IncompleteSwitch,
        Rule::UnusedIgnore,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Rule::NullDereference => "null-dereference",
            Rule::InvalidOperation => "invalid-operation",
            Rule::StaleNarrowing => "stale-narrowing",
            Rule::UnsafeAssertion => "unsafe-assertion",
            Rule::EarlyUse => "early-use",
            Rule::TypeMismatchOperation => "type-mismatch-operation",
            Rule::UnsafeFormattingMethods => "unsafe-formatting-methods",
            Rule::UnsafeArrayOperations => "unsafe-array-operations",
            Rule::InconsistentCheck => "inconsistent-check",
            Rule::UncheckedLookup => "unchecked-lookup",
            Rule::UnsetField => "unset-field",
            Rule::UncheckedError => "unchecked-error",
            Rule::UnnecessaryCondition => "unnecessary-condition",
            Rule::UnnecessaryAssertion => "unnecessary-assertion",
            Rule::UnprovenAssertion => "unproven-assertion",
            Rule::IncompleteSwitch => "incomplete-switch",
            Rule::UnusedIgnore => "unused-ignore",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Rule::NullDereference => "a null or undefined value that reaches a use which throws",
            Rule::InvalidOperation => "a call, a read or a write that the value does not allow",
            Rule::StaleNarrowing => "a use that leans on a check which a call or an `await` can undo",
            Rule::UnsafeAssertion => "a `!` or a cast on a value that other code can clear first",
            Rule::EarlyUse => "a field or a variable that is read before it is set",
            Rule::TypeMismatchOperation => "arithmetic, or a string or array method, on a value that may not suit it",
            Rule::UnsafeFormattingMethods => "`toFixed`, `trim` and their kin on what may be null or undefined",
            Rule::UnsafeArrayOperations => "`a[0].x` or `a.reduce(f)` on an array that may be too short",
            Rule::InconsistentCheck => "a value that is tested in one place and used with no test nearby",
            Rule::UncheckedLookup => "a use with no test of what may have found nothing",
            Rule::UnsetField => "a use with no test of a field that is absent in some phase of its object's life",
            Rule::UncheckedError => "a use of a callback's result whose error is ignored",
            Rule::UnnecessaryCondition => "a condition, `?.`, `??` or `case` whose outcome is always the same",
            Rule::UnnecessaryAssertion => "a `!` or a cast that tsc does not need",
            Rule::UnprovenAssertion => "a `!` that the deep profile cannot prove",
            Rule::IncompleteSwitch => "a `switch` over a union that misses a member and has no `default`",
            Rule::UnusedIgnore => "a `strait-ignore` comment that hides nothing",
        }
    }

    pub fn details(self) -> &'static str {
        match self {
            Rule::NullDereference => "The code shows a way for an absent value to get from its source to this use.",
            Rule::InvalidOperation => {
                "This value is not of the sort that the operation needs, so the operation throws."
            }
            Rule::StaleNarrowing => "A write in the project can come between this use and the check that it leans on.",
            Rule::UnsafeAssertion => {
                "A write in the project can clear this value before it is used, whatever its type says."
            }
            Rule::EarlyUse => "This code runs during construction, or is called early, before the value is set.",
            Rule::TypeMismatchOperation => {
                "On some path to this operation, the value has a type that it does not apply to."
            }
            Rule::UnsafeFormattingMethods => {
                "On some path to this call, the value is null or undefined, so the call throws."
            }
            Rule::UnsafeArrayOperations => {
                "Nothing before this use shows that the array has the element that it needs."
            }
            Rule::InconsistentCheck => {
                "The code itself takes this value to be possibly absent, and this use does not allow for that."
            }
            Rule::UncheckedLookup => "The value comes from a search or a lookup that can come back empty-handed.",
            Rule::UnsetField => "This code can run before the field is set, or after it is cleared.",
            Rule::UncheckedError => "Where a Node-style callback is given an error, it is given no result.",
            Rule::UnnecessaryCondition => "The types and the tests before this condition already decide its outcome.",
            Rule::UnnecessaryAssertion => "The value has this type without the assertion.",
            Rule::UnprovenAssertion => "Neither the types nor the flow show that this value is present.",
            Rule::IncompleteSwitch => "Some value of the subject matches no case.",
            Rule::UnusedIgnore => "No finding is on the line of this comment, so it could only hide a later mistake.",
        }
    }

    pub fn advice(self) -> &'static str {
        match self {
            Rule::NullDereference => "Test the value first, use `?.`, or give it a value on every path.",
            Rule::InvalidOperation => {
                "Use the value that was meant: await the promise, bind the method, or mend the name."
            }
            Rule::StaleNarrowing => "Copy the value to a constant before the check, or check it again afterwards.",
            Rule::UnsafeAssertion => {
                "Check the value, copy it to a constant beforehand, or cancel the callback when it is cleared."
            }
            Rule::EarlyUse => "Set the value first, or move the call after it.",
            Rule::TypeMismatchOperation => "Test the value's type first, or convert it.",
            Rule::UnsafeFormattingMethods => "Test the value first, use `?.`, or give it a default with `??`.",
            Rule::UnsafeArrayOperations => "Test the length first, use `?.`, or give `reduce` an initial value.",
            Rule::InconsistentCheck => "Cover the use by the test, or remove the test if the value is always there.",
            Rule::UncheckedLookup => "Handle the case where nothing is found.",
            Rule::UnsetField => "Test the field, or make sure that this cannot run in that phase.",
            Rule::UncheckedError => "Handle the error before the result is used.",
            Rule::UnnecessaryCondition => "Remove the condition, or mend the type that makes it certain.",
            Rule::UnnecessaryAssertion => "Remove it. `--fix` does so.",
            Rule::UnprovenAssertion => "Test the value, or give it a type that cannot be absent.",
            Rule::IncompleteSwitch => "Add the missing cases, or a `default`.",
            Rule::UnusedIgnore => "Remove the comment, or the name in it.",
        }
    }

    pub fn group(self) -> Option<Group> {
        use Rule::*;
        match self {
            NullDereference | InvalidOperation | StaleNarrowing | UnsafeAssertion | EarlyUse => {
                Some(Group::Recommended)
            }
            InconsistentCheck | UncheckedLookup | UnsetField | UncheckedError => Some(Group::Suspicious),
            TypeMismatchOperation | UnsafeFormattingMethods | UnsafeArrayOperations => Some(Group::Recommended),
            UnnecessaryCondition | UnnecessaryAssertion | UnprovenAssertion | IncompleteSwitch | UnusedIgnore => None,
        }
    }

    /// `None` for a rule that is off unless it is asked for.
    pub fn default_severity(self) -> Option<Severity> {
        (self.group() == Some(Group::Recommended)).then_some(Severity::Warning)
    }
}

impl FromStr for Rule {
    type Err = UnknownRule;

    fn from_str(name: &str) -> Result<Rule, UnknownRule> {
        let named = Rule::ALL.into_iter().find(|rule| rule.name() == name);
        named.ok_or_else(|| UnknownRule::among(name, Rule::ALL.map(Rule::name)))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownRule {
    pub name: String,
    pub nearest: &'static str,
}

impl UnknownRule {
    pub(crate) fn among(name: &str, known: impl IntoIterator<Item = &'static str>) -> UnknownRule {
        let likeness = |known: &str| strsim::sorensen_dice(&name.to_lowercase(), known);
        let nearest = known.into_iter().reduce(|best, it| if likeness(it) > likeness(best) { it } else { best });
        UnknownRule { name: name.to_owned(), nearest: nearest.unwrap_or_default() }
    }
}

impl fmt::Display for UnknownRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "there is no rule `{}`; did you mean `{}`?", self.name, self.nearest)
    }
}

impl std::error::Error for UnknownRule {}
