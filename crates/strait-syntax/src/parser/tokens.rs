//! Looking at tokens and consuming them.

use rowan::{GreenToken, TextRange, TextSize};

use super::{Docs, GreenElement, Marker, Parser, Source};
use crate::{
    SyntaxKind::{self, *},
    directives,
    error::Problem,
    jsdoc,
    lexer::{self, Lexeme},
    outline::blanks,
};

#[derive(Clone, Copy)]
pub(crate) struct Token {
    pub(crate) kind: SyntaxKind,
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) on_new_line: bool,
    /// Reported when the token is consumed, since until then it may be read again as another.
    problem: Option<Problem>,
}

impl Token {
    pub(super) fn end_at(offset: u32) -> Token {
        Token::new(Lexeme::new(EOF, 0), offset, false)
    }

    #[inline]
    fn new(lexeme: Lexeme, start: u32, on_new_line: bool) -> Token {
        Token { kind: lexeme.kind, start, end: start + lexeme.len, on_new_line, problem: lexeme.problem }
    }

    pub(crate) fn range(self) -> TextRange {
        TextRange::new(self.start.into(), self.end.into())
    }

    /// A token that can name a variable.
    #[inline]
    pub(crate) fn is_identifier(self) -> bool {
        self.kind == IDENT || self.kind.is_contextual_keyword()
    }

    /// An identifier or any keyword.
    #[inline]
    pub(crate) fn is_word(self) -> bool {
        self.is_identifier() || self.kind.is_reserved_word()
    }

    pub(crate) fn is_identifier_on_same_line(self) -> bool {
        self.is_identifier() && !self.on_new_line
    }
}

impl<'t> Parser<'t> {
    #[inline]
    pub(crate) fn token(&self) -> Token {
        self.token
    }

    #[inline]
    pub(crate) fn kind(&self) -> SyntaxKind {
        self.token.kind
    }

    #[inline]
    pub(crate) fn at(&self, kind: SyntaxKind) -> bool {
        self.token.kind == kind
    }

    pub(crate) fn at_on_same_line(&self, kind: SyntaxKind) -> bool {
        self.at(kind) && !self.token.on_new_line
    }

    pub(crate) fn range(&self) -> TextRange {
        self.token.range()
    }

    pub(crate) fn previous_end(&self) -> TextSize {
        self.previous_end.into()
    }

    pub(crate) fn text(&self, range: TextRange) -> &'t str {
        &self.text[range]
    }

    pub(crate) fn peek(&self) -> Token {
        self.after(self.token)
    }

    /// The token that follows `token`, without consuming either.
    pub(crate) fn after(&self, token: Token) -> Token {
        if token.kind == EOF {
            return token;
        }
        let (mut offset, mut on_new_line) = (token.end, false);
        loop {
            let lexeme = self.lex(offset);
            if !lexeme.kind.is_trivia() {
                self.horizon.set(self.horizon.get().max(offset + lexeme.len));
                return Token::new(lexeme, offset, on_new_line);
            }
            on_new_line |= lexeme.breaks_line;
            offset += lexeme.len;
        }
    }

    #[inline]
    pub(crate) fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    /// Consumes the current token. At the end of the text it does nothing.
    pub(crate) fn bump(&mut self) {
        if !self.at(EOF) {
            let token = self.cache.token(self.token.kind, self.text(self.range()));
            self.consume(token.into());
            self.advance_from(self.token.end);
        }
    }

    /// Consumes the current token as a `token`, alone in a `node`.
    pub(crate) fn bump_leaf(&mut self, node: SyntaxKind, token: SyntaxKind) -> Marker {
        let m = self.start();
        if !self.at(EOF) {
            let leaf = self.cache.leaf(node, token, self.text(self.range()));
            self.consume(leaf.into());
            self.advance_from(self.token.end);
        }
        m
    }

    /// Consumes the current token, and reads the next as a child of a JSX element.
    pub(crate) fn bump_into_jsx_children(&mut self) {
        if self.at(EOF) {
            return;
        }
        let token = self.cache.token(self.token.kind, self.text(self.range()));
        self.consume(token.into());
        if !self.is_halted() {
            (self.previous_end, self.trivia, self.docs) = (self.token.end, 0, Docs::default());
            let lexeme = lexer::rescan::jsx_child(&self.text[self.token.end as usize..]);
            self.token = Token::new(lexeme, self.token.end, false);
        }
    }

    /// Reads the current token again, by another rule.
    pub(crate) fn rescan(&mut self, rule: impl FnOnce(&str) -> Lexeme) {
        if !self.at(EOF) {
            let Token { start, on_new_line, .. } = self.token;
            self.token = Token::new(rule(&self.text[start as usize..]), start, on_new_line);
        }
    }

    /// Makes the current token its first byte alone, as for the `<` of `<<`.
    pub(crate) fn split(&mut self, first: SyntaxKind) {
        self.rescan(|_| Lexeme::new(first, 1));
    }

    /// Consumes all from the last token up to `end` as one token, whatever was read there.
    /// From then on the parser sees `text`, which may end elsewhere than before.
    pub(crate) fn bump_raw(&mut self, kind: SyntaxKind, end: u32, text: &'t str) {
        self.stack.truncate(self.stack.len() - self.trivia);
        self.text = text;
        if self.previous_end < end {
            let token = self.cache.token(kind, &text[self.previous_end as usize..end as usize]);
            self.stack.push(token.into());
        }
        self.advance_from(end);
    }

    #[inline]
    fn consume(&mut self, element: GreenElement) {
        self.stack.push(element);
        self.recovery.count_token();
        if let Some(problem) = self.token.problem {
            self.error_at(problem, problem_range(problem, self.range()));
        }
    }

    /// Pushes the trivia from `offset` on, and makes the token behind it the current one.
    pub(crate) fn advance_from(&mut self, mut offset: u32) {
        (self.previous_end, self.trivia, self.docs) = (offset, 0, Docs::default());
        if self.is_halted() {
            return;
        }
        let mut on_new_line = false;
        loop {
            let lexeme = self.lex(offset);
            if !lexeme.kind.is_trivia() {
                self.token = Token::new(lexeme, offset, on_new_line);
                return;
            }
            let range = TextRange::at(offset.into(), lexeme.len.into());
            on_new_line |= lexeme.breaks_line;
            offset += lexeme.len;
            let token = match lexeme.kind {
                WHITESPACE => self.cache.token(WHITESPACE, self.text(range)),
                // Of an outline's comments, only the references at its top matter.
                _ if self.outline.is_some() && self.previous_end > 0 => {
                    let height = self.stack.len();
                    self.stack.extend(blanks(lexeme.len as usize).map(Into::into));
                    self.trivia += self.stack.len() - height;
                    continue;
                }
                _ => self.comment(lexeme, range),
            };
            self.stack.push(token.into());
            self.trivia += 1;
            if lexeme.kind == DOC_COMMENT || self.docs.first > 0 {
                let last = if lexeme.kind == DOC_COMMENT { 1 } else { self.docs.last + 1 };
                self.docs = Docs { first: self.docs.first + 1, last };
            }
        }
    }

    fn comment(&mut self, lexeme: Lexeme, range: TextRange) -> GreenToken {
        let text = self.text(range);
        if let Some(problem) = lexeme.problem {
            self.remarks.errors.push(problem.at(problem_range(problem, range)));
        } else if self.source != Source::DocComment {
            directives::in_comment(text, range, &mut self.remarks.directives);
            if self.previous_end == 0 {
                directives::in_header_comment(text, range, &mut self.remarks.directives);
            }
            if lexeme.kind == DOC_COMMENT && self.is_javascript() {
                self.remarks.module_references.extend(jsdoc::module_references(text, range.start()));
            }
        }
        GreenToken::new(lexeme.kind.into(), text)
    }

    #[inline]
    fn lex(&self, offset: u32) -> Lexeme {
        if self.source == Source::DocComment && jsdoc::is_margin(self.text, offset as usize) {
            return Lexeme::new(WHITESPACE, 1);
        }
        lexer::lex(self.text, offset as usize)
    }
}

/// A token that is not closed is reported where its end is missing.
fn problem_range(problem: Problem, token: TextRange) -> TextRange {
    match problem {
        Problem::UnterminatedString | Problem::UnterminatedComment | Problem::UnterminatedTemplate => {
            TextRange::empty(token.end())
        }
        Problem::ConflictMarker => TextRange::at(token.start(), TextSize::of("=======")),
        _ => token,
    }
}
