//! What can be wrong with a text.

use std::{borrow::Cow, fmt};

use rowan::TextRange;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct SyntaxError {
    pub range: TextRange,
    /// The number that tsc gives this error, such as 1005.
    pub code: u32,
    pub message: Cow<'static, str>,
}

/// How deep statements, expressions, patterns and types may nest inside each other. Chains such as
/// `a + b + ...`, `a.b().c()` and `else if` do not count, and may be of any length.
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
