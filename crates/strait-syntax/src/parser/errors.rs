//! Reporting errors, and keeping quiet about those that only follow from another.

use rowan::TextRange;

use super::Parser;
use crate::{
    SyntaxError,
    SyntaxKind::{self, *},
    error::Problem,
};

impl Parser<'_> {
    pub(crate) fn expect(&mut self, kind: SyntaxKind) -> bool {
        let found = self.eat(kind);
        if !found {
            self.expected(kind);
        }
        found
    }

    #[cold]
    pub(crate) fn expected(&mut self, kind: SyntaxKind) {
        let range = self.range();
        let is_bracket = matches!(kind, L_PAREN | R_PAREN | L_BRACKET | R_BRACKET | L_BRACE | R_BRACE | GT);
        self.report(is_bracket && self.at(EOF), || SyntaxError::expected(kind, range));
        self.recovery.derailed |= is_bracket || kind == COMMA || matches!(self.kind(), L_BRACE | COLON);
    }

    #[cold]
    pub(crate) fn error(&mut self, problem: Problem) {
        let is_missing_operand =
            matches!(problem, Problem::ExpressionExpected | Problem::NameExpected | Problem::TypeExpected);
        if is_missing_operand && self.at(EOF) {
            self.error_after_last_token(problem);
        } else {
            self.error_at(problem, self.range());
        }
    }

    pub(crate) fn error_after_last_token(&mut self, problem: Problem) {
        self.error_at(problem, TextRange::empty(self.previous_end()));
    }

    #[cold]
    pub(crate) fn error_at(&mut self, problem: Problem, range: TextRange) {
        let is_unmatched =
            problem == Problem::StatementExpected && matches!(self.kind(), R_PAREN | R_BRACKET | R_BRACE);
        self.report(is_unmatched, || problem.at(range));
    }

    /// Reports the current token, and consumes it into an error node.
    #[cold]
    pub(crate) fn skip(&mut self, problem: Problem) {
        self.error(problem);
        self.recovery.derailed |= problem == Problem::StatementExpected;
        let m = self.start();
        self.bump();
        self.finish(m, ERROR);
        self.recovery.quiet = QUIET_TOKENS;
    }

    /// Reads a statement or a class member. One without errors shows that the parser is on track.
    #[inline]
    pub(crate) fn item<R>(&mut self, read: impl FnOnce(&mut Self) -> R) -> R {
        self.recovery.item_is_broken = false;
        let result = read(self);
        self.recovery.derailed &= self.recovery.item_is_broken;
        result
    }

    fn report(&mut self, is_imbalance: bool, error: impl FnOnce() -> SyntaxError) {
        if self.is_strict() {
            return self.halt();
        }
        if self.recovery.quiet == 0 && !self.recovery.derailed {
            // A character that starts no token is the cause of whatever was expected in its place.
            let error = if self.at(UNKNOWN) { Problem::InvalidCharacter.at(self.range()) } else { error() };
            if is_imbalance { &mut self.remarks.imbalances } else { &mut self.remarks.errors }.push(error);
        }
        self.recovery.quiet = QUIET_TOKENS;
        self.recovery.item_is_broken = true;
    }
}

/// An error within this many tokens of the last is taken for its consequence.
const QUIET_TOKENS: u8 = 3;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Recovery {
    /// How many more tokens must be consumed before an error is again worth reporting.
    quiet: u8,
    /// The last error was about structure, so the parser may be reading the text as the wrong construct.
    derailed: bool,
    item_is_broken: bool,
}

impl Recovery {
    #[inline]
    pub(super) fn count_token(&mut self) {
        self.quiet = self.quiet.saturating_sub(1);
    }

    pub(super) fn is_derailed(self) -> bool {
        self.derailed
    }

    /// Returns the state to go on with after the block, which its contents must not affect.
    pub(super) fn enter_block(&mut self) -> Recovery {
        self.quiet = 0;
        *self
    }
}
