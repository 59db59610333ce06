//! What can be wrong with a text.

use std::{borrow::Cow, fmt};

use rowan::TextRange;

use crate::SyntaxKind;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct SyntaxError {
    pub range: TextRange,
    /// The number that tsc gives this error, such as 1005.
    pub code: u32,
    pub message: Cow<'static, str>,
}

/// How deep statements, expressions, patterns and types may nest inside each other. Chains such as
/// `a + b + ...`, `a.b().c()`, `a ? b : c ? ...` and `else if` do not count, and may be of any length.
pub const MAX_NESTING: u32 = 10_000;

/// The size in bytes of the largest text that is parsed.
pub const MAX_FILE_SIZE: usize = 256 << 20;

/// Why a file was not parsed. Its tree is then one token, with no statements.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Refusal {
    /// The token at `range` is more than [`MAX_NESTING`] levels deep.
    TooDeep { range: TextRange },
    /// The text is longer than [`MAX_FILE_SIZE`]. The tree does not hold it.
    TooLarge,
}

impl Refusal {
    pub fn range(self) -> TextRange {
        match self {
            Refusal::TooDeep { range } => range,
            Refusal::TooLarge => TextRange::default(),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refusal::TooDeep { .. } => write!(f, "the code is nested more than {MAX_NESTING} levels deep"),
            Refusal::TooLarge => write!(f, "the file is larger than {} MB", MAX_FILE_SIZE >> 20),
        }
    }
}

macro_rules! problems {
    ($($name:ident = $code:literal $message:literal,)*) => {
        /// The errors whose message is fixed.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Problem {
            $($name,)*
        }

        impl Problem {
            pub(crate) fn at(self, range: TextRange) -> SyntaxError {
                let (code, message) = match self {
                    $(Problem::$name => ($code, $message),)*
                };
                SyntaxError { range, code, message: message.into() }
            }
        }
    };
}

problems! {
    UnterminatedString = 1002 "this string is not closed",
    NameExpected = 1003 "expected a name",
    UnterminatedComment = 1010 "this comment is not closed",
    IndexExpected = 1011 "expected an index between the brackets",
    SuperAlone = 1034 "expected arguments or a member after `super`",
    ClassMemberExpected = 1068 "expected a class member",
    ExpressionExpected = 1109 "expected an expression",
    TypeExpected = 1110 "expected a type",
    LegacyOctal = 1121 "an octal number is written with `0o`",
    DigitExpected = 1124 "expected a digit in the exponent",
    HexDigitExpected = 1125 "expected a hexadecimal digit",
    BadEscape = 1125 "this string has a malformed `\\x` or `\\u` escape",
    InvalidCharacter = 1127 "this character cannot stand here",
    StatementExpected = 1128 "expected a statement or a declaration",
    ClauseExpected = 1130 "expected `case` or `default`",
    TypeMemberExpected = 1131 "expected a property or a signature",
    EnumMemberExpected = 1132 "expected an enum member",
    VariableExpected = 1134 "expected a variable",
    ArgumentExpected = 1135 "expected an argument",
    PropertyExpected = 1136 "expected a property",
    ElementExpected = 1137 "expected an expression or a comma",
    ParameterExpected = 1138 "expected a parameter",
    TypeParameterExpected = 1139 "expected a type parameter",
    StringExpected = 1141 "expected a string",
    LineBreakAfterThrow = 1142 "the thrown value must start on the line of `throw`",
    BodyExpected = 1144 "expected `{` or `;`",
    JsxValueExpected = 1145 "expected a string, `{` or an element",
    DeclarationExpected = 1146 "expected a declaration",
    UnterminatedTemplate = 1160 "this template is not closed",
    UnterminatedRegex = 1161 "this regular expression is not closed",
    BinaryDigitExpected = 1177 "expected a binary digit",
    OctalDigitExpected = 1178 "expected an octal digit",
    PropertyPatternExpected = 1180 "expected a property to destructure",
    ElementPatternExpected = 1181 "expected an element to destructure",
    ConflictMarker = 1185 "this is a marker of an unresolved merge conflict",
    WordAfterNumber = 1351 "a name cannot directly follow a number",
    UnexpectedWord = 1434 "this word starts no statement, and nothing can follow it here",
    HandlerExpected = 1472 "expected `catch` or `finally`",
    LeadingZero = 1489 "a decimal number cannot start with a zero",
    AdjacentElements = 2657 "adjacent JSX elements need a parent element",
    MisplacedSeparator = 6188 "`_` can only stand between digits",
    RepeatedSeparator = 6189 "only one `_` can stand between two digits",
    MismatchedClosingTag = 17002 "this tag does not match the one that it closes",
    UnclosedElement = 17008 "this element has no closing tag",
    UnclosedFragment = 17014 "this fragment has no closing tag",
}

impl SyntaxError {
    pub(crate) fn expected(token: SyntaxKind, range: TextRange) -> SyntaxError {
        let message = format!("expected `{}`", token.spelling().unwrap_or_default());
        SyntaxError { range, code: 1005, message: message.into() }
    }
}
