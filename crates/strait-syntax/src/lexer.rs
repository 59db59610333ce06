//! Text to tokens, one at a time.
//!
//! What `/`, `}` and `>` start depends on the grammar, so there is no token stream: the parser asks
//! for the token at an offset, and has it read again by a function of [`rescan`] when it knows better.

pub(crate) mod rescan;
mod scan;

use logos::Logos;

use crate::{
    SyntaxKind::{self, *},
    error::Problem,
};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Lexeme {
    pub(crate) kind: SyntaxKind,
    pub(crate) len: u32,
    /// Set for trivia that holds a line break.
    pub(crate) breaks_line: bool,
    pub(crate) problem: Option<Problem>,
}

/// The token or trivia at `offset`. Only `EOF` is empty.
#[inline]
pub(crate) fn lex(text: &str, offset: usize) -> Lexeme {
    let rest = &text[offset..];
    let mut lexer = Start::lexer(rest);
    let start = lexer.next();
    let len = lexer.span().end;
    let Some(Ok(start)) = start else { return scan::uncommon(rest) };
    match start {
        Start::Punctuation(kind @ (LT2 | GT | EQ3 | PIPE2)) => {
            scan::conflict_marker(text, offset).unwrap_or(Lexeme::new(kind, len))
        }
        Start::Punctuation(kind) => Lexeme::new(kind, len),
        Start::Spaces => Lexeme::new(WHITESPACE, len),
        Start::LineBreaks => Lexeme { breaks_line: true, ..Lexeme::new(WHITESPACE, len) },
        Start::Word => scan::word(rest, len),
        Start::Digit => scan::number(rest),
        Start::OptionalDigit => Lexeme::new(QUESTION, 1),
        Start::Quote => scan::string(rest),
        Start::Backtick => rescan::template(rest),
        Start::LineComment => Lexeme::new(COMMENT, scan::line_length(rest)),
        Start::BlockComment => scan::block_comment(rest),
        Start::Hash => scan::hash(text, offset),
    }
}

impl Lexeme {
    #[inline]
    pub(crate) fn new(kind: SyntaxKind, len: usize) -> Lexeme {
        Lexeme { kind, len: len as u32, breaks_line: false, problem: None }
    }

    fn with(self, problem: Option<Problem>) -> Lexeme {
        Lexeme { problem, ..self }
    }
}

/// How a token starts. Those that can be long or malformed are finished in [`scan`].
#[derive(Logos, Clone, Copy)]
enum Start {
    #[regex(r"[ \t]+")]
    Spaces,
    #[regex(r"[ \t]*[\r\n][ \t\r\n]*")]
    LineBreaks,
    #[regex(r"[a-zA-Z_$][a-zA-Z0-9_$]*")]
    Word,
    #[regex(r"\.?[0-9]")]
    Digit,
    /// In `a?.5:b` there is no `?.`.
    #[regex(r"\?\.[0-9]")]
    OptionalDigit,
    #[regex(r#"["']"#)]
    Quote,
    #[token("`")]
    Backtick,
    #[token("//")]
    LineComment,
    #[token("/*")]
    BlockComment,
    #[token("#")]
    Hash,
    #[token("(", |_| L_PAREN)]
    #[token(")", |_| R_PAREN)]
    #[token("[", |_| L_BRACKET)]
    #[token("]", |_| R_BRACKET)]
    #[token("{", |_| L_BRACE)]
    #[token("}", |_| R_BRACE)]
    #[token(";", |_| SEMICOLON)]
    #[token(",", |_| COMMA)]
    #[token(":", |_| COLON)]
    #[token(".", |_| DOT)]
    #[token("...", |_| DOT3)]
    #[token("@", |_| AT)]
    #[token("?", |_| QUESTION)]
    #[token("?.", |_| QUESTION_DOT)]
    #[token("=>", |_| FAT_ARROW)]
    #[token("!", |_| BANG)]
    #[token("~", |_| TILDE)]
    #[token("++", |_| PLUS2)]
    #[token("--", |_| MINUS2)]
    #[token("<", |_| LT)]
    #[token(">", |_| GT)]
    #[token("<=", |_| LT_EQ)]
    #[token("==", |_| EQ2)]
    #[token("!=", |_| BANG_EQ)]
    #[token("===", |_| EQ3)]
    #[token("!==", |_| BANG_EQ2)]
    #[token("+", |_| PLUS)]
    #[token("-", |_| MINUS)]
    #[token("*", |_| STAR)]
    #[token("/", |_| SLASH)]
    #[token("%", |_| PERCENT)]
    #[token("**", |_| STAR2)]
    #[token("<<", |_| LT2)]
    #[token("&", |_| AMP)]
    #[token("|", |_| PIPE)]
    #[token("^", |_| CARET)]
    #[token("&&", |_| AMP2)]
    #[token("||", |_| PIPE2)]
    #[token("??", |_| QUESTION2)]
    #[token("=", |_| EQ)]
    #[token("+=", |_| PLUS_EQ)]
    #[token("-=", |_| MINUS_EQ)]
    #[token("*=", |_| STAR_EQ)]
    #[token("/=", |_| SLASH_EQ)]
    #[token("%=", |_| PERCENT_EQ)]
    #[token("**=", |_| STAR2_EQ)]
    #[token("<<=", |_| LT2_EQ)]
    #[token("&=", |_| AMP_EQ)]
    #[token("|=", |_| PIPE_EQ)]
    #[token("^=", |_| CARET_EQ)]
    #[token("&&=", |_| AMP2_EQ)]
    #[token("||=", |_| PIPE2_EQ)]
    #[token("??=", |_| QUESTION2_EQ)]
    Punctuation(SyntaxKind),
}
