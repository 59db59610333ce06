//! Finding the end of a declaration by counting brackets. It gives up on whatever only the parser can tell.

use rowan::{TextRange, TextSize};

use crate::{
    SyntaxKind::{self, *},
    lexer::{self, Lexeme},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The body of an interface or a class.
    Body,
    /// The semicolon of a function or an alias.
    Semicolon,
    /// The brace of an object type that is open, if a semicolon follows at once.
    LastBrace,
}

pub(crate) struct Skimmer<'t> {
    text: &'t str,
    pub(crate) at: usize,
    /// The string of each `import("…")` on the way, which the loader has to know of.
    pub(crate) specifiers: Vec<TextRange>,
}

/// The bytes that matter between brackets.
static STOPS: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < table.len() {
        table[byte] = matches!(byte as u8, b'{' | b'}' | b'(' | b')' | b'[' | b']' | b'/' | b'"' | b'\'' | b'`');
        byte += 1;
    }
    table
};

impl<'t> Skimmer<'t> {
    pub(crate) fn new(text: &'t str, at: usize) -> Skimmer<'t> {
        Skimmer { text, at, specifiers: Vec::new() }
    }

    /// Moves past the ending.
    pub(crate) fn skim(&mut self, ending: Ending) -> Option<()> {
        if ending == Ending::LastBrace {
            return self.close(1).filter(|()| self.text[self.at..].starts_with(';'));
        }
        let (mut angles, mut previous, mut on_new_line) = (0_u32, IDENT, false);
        loop {
            let lexeme = self.lexeme()?;
            match lexeme.kind {
                L_BRACE if ending == Ending::Body && angles == 0 => return self.close(0),
                L_BRACE | L_PAREN | L_BRACKET => {
                    self.close(0)?;
                    (previous, on_new_line) = (R_PAREN, false);
                    continue;
                }
                SEMICOLON if ending == Ending::Semicolon => {
                    self.at += 1;
                    return Some(());
                }
                LT => angles += 1,
                GT => angles = angles.checked_sub(1)?,
                kind if kind.is_trivia() || awaits_operand(kind) => {}
                // With no semicolon, this may be the next statement.
                _ if ending == Ending::Semicolon && on_new_line && !awaits_operand(previous) => return None,
                IDENT | STRING | TEMPLATE | NUMBER | BIGINT | MINUS => {}
                kind if kind.is_contextual_keyword() || kind.is_reserved_word() => {}
                _ => return None,
            }
            self.at += lexeme.len as usize;
            (previous, on_new_line) = match lexeme.kind.is_trivia() {
                true => (previous, on_new_line || lexeme.breaks_line),
                false => (lexeme.kind, false),
            };
        }
    }

    /// Moves on until no bracket is open, of which `open` are now.
    fn close(&mut self, mut open: usize) -> Option<()> {
        let bytes = self.text.as_bytes();
        loop {
            let Some(skipped) = bytes[self.at..].iter().position(|&byte| STOPS[usize::from(byte)]) else {
                self.at = bytes.len();
                return None;
            };
            self.at += skipped;
            match bytes[self.at] {
                b'(' if self.follows_import() => {
                    self.specifier()?;
                    open += 1;
                }
                b'{' | b'(' | b'[' => (open, self.at) = (open + 1, self.at + 1),
                b'}' | b')' | b']' => {
                    (open, self.at) = (open - 1, self.at + 1);
                    if open == 0 {
                        return Some(());
                    }
                }
                _ if self.follows_import() => return None,
                _ => self.at += self.lexeme().filter(|it| is_opaque(it.kind))?.len as usize,
            }
        }
    }

    fn follows_import(&self) -> bool {
        let before = self.text.as_bytes()[..self.at].trim_ascii_end().strip_suffix(b"import");
        before.is_some_and(|it| !it.last().is_some_and(|&byte| byte.is_ascii_alphanumeric() || b"_$".contains(&byte)))
    }

    /// Reads `("…"`, if a `)` is next.
    fn specifier(&mut self) -> Option<()> {
        self.at += 1;
        let string = self.lexeme().filter(|it| it.kind == STRING)?;
        self.specifiers.push(TextRange::at(TextSize::new(self.at as u32), string.len.into()));
        self.at += string.len as usize;
        self.text[self.at..].starts_with(')').then_some(())
    }

    fn lexeme(&self) -> Option<Lexeme> {
        Some(lexer::lex(self.text, self.at)).filter(|lexeme| lexeme.problem.is_none())
    }
}

fn awaits_operand(kind: SyntaxKind) -> bool {
    matches!(kind, EQ | PIPE | AMP | QUESTION | COLON | COMMA | DOT | FAT_ARROW | LT | EXTENDS_KW)
}

fn is_opaque(kind: SyntaxKind) -> bool {
    matches!(kind, COMMENT | DOC_COMMENT | STRING | TEMPLATE)
}
