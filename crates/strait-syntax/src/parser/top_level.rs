//! Reading a file's statements as [strides](crate::reparse::Stride), and taking over those of an earlier parse.

use rowan::{NodeOrToken, TextRange, TextSize};

use super::{Parser, Recovery};
use crate::reparse::Stride;

/// In a minified file, looking for the end of the line after each statement would take quadratic time.
const LONGEST_LINE: usize = 512;

impl Parser<'_> {
    pub(crate) fn top_level_statement(&mut self, read: fn(&mut Parser)) {
        if self.outline.is_some() || self.recovery != Recovery::default() {
            return self.item(read);
        }
        let (start, first_token) = (self.previous_end(), self.range().start());
        if let Some(stride) = self.earlier.as_mut().and_then(|earlier| earlier.take(self.text, start)) {
            return self.take_over(stride);
        }
        let error_count = |p: &Parser| p.remarks.errors.len() + p.remarks.imbalances.len();
        let errors = error_count(self);
        self.item(read);
        if error_count(self) == errors && self.recovery == Recovery::default() && first_token < self.previous_end() {
            self.strides.extend(self.last_stride(start, first_token));
        }
    }

    fn last_stride(&self, start: TextSize, first_token: TextSize) -> Option<Stride> {
        // The lexer looks a few bytes past a token, but never past the end of its line.
        let horizon = self.horizon.get().max(self.token.end);
        let rest = self.text.as_bytes().get(horizon as usize..)?;
        let line_end = horizon + memchr::memchr(b'\n', &rest[..rest.len().min(LONGEST_LINE)])? as u32 + 1;
        let NodeOrToken::Node(node) = &self.stack[self.stack.len().checked_sub(self.trivia + 1)?] else { return None };
        let tokens = TextRange::new(first_token, self.previous_end());
        let seen = TextRange::new(start, line_end.into());
        (node.text_len() >= tokens.len()).then(|| Stride {
            seen,
            horizon: horizon.into(),
            tokens,
            node: node.clone().into(),
        })
    }

    fn take_over(&mut self, stride: Stride) {
        let mut docs = stride.node.green().text_len() - stride.tokens.len();
        while docs > TextSize::new(0)
            && let Some(trivia) = self.stack.pop()
        {
            docs -= trivia.text_len();
        }
        self.stack.push(stride.node.green().clone().into());
        self.horizon.set(self.horizon.get().max(stride.horizon.into()));
        self.advance_from(stride.tokens.end().into());
        self.strides.push(stride);
    }
}
