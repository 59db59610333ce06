//! The rest of a token, once its start is known. Each function is given the text from that start on.

use memchr::{memchr_iter, memchr2, memchr3_iter};

use super::Lexeme;
use crate::{
    SyntaxKind::{self, *},
    error::Problem,
    literal::hex_escape,
};

/// An identifier or a keyword, of which `ascii` bytes are known.
#[inline]
pub(super) fn word(text: &str, ascii: usize) -> Lexeme {
    if text.as_bytes().get(ascii).is_some_and(|&next| next == b'\\' || !next.is_ascii()) {
        let len = identifier_end(text, ascii);
        if len > ascii {
            return Lexeme::new(IDENT, len);
        }
    }
    Lexeme::new(SyntaxKind::from_keyword(&text[..ascii]).unwrap_or(IDENT), ascii)
}

/// Where an identifier ends that has been read up to `end`.
pub(super) fn identifier_end(text: &str, mut end: usize) -> usize {
    let continues = |c: char| unicode_ident::is_xid_continue(c) || starts_identifier(c) || is_joiner(c);
    while let Some((_, len)) = identifier_char(&text[end..]).filter(|&(c, _)| continues(c)) {
        end += len;
    }
    end
}

fn at_identifier(text: &str) -> bool {
    identifier_char(text).is_some_and(|(c, _)| starts_identifier(c))
}

/// The first character and its length, which for an escape is that of the escape.
fn identifier_char(text: &str) -> Option<(char, usize)> {
    if text.starts_with("\\u") {
        let (value, len) = hex_escape(&text[1..])?;
        return Some((char::from_u32(value)?, len + 1));
    }
    text.chars().next().map(|c| (c, c.len_utf8()))
}

fn starts_identifier(c: char) -> bool {
    // ECMAScript uses ID_Start, which has a few letters and two kana marks more than XID_Start.
    unicode_ident::is_xid_start(c) || c.is_alphabetic() || matches!(c, '$' | '_' | '\u{309b}' | '\u{309c}')
}

fn is_joiner(c: char) -> bool {
    matches!(c, '\u{200c}' | '\u{200d}')
}

/// The end of the text, or a token that starts with neither ASCII punctuation nor an ASCII letter.
pub(super) fn uncommon(text: &str) -> Lexeme {
    match text.chars().next() {
        None => Lexeme::new(EOF, 0),
        Some(c @ ('\u{2028}' | '\u{2029}')) => Lexeme { breaks_line: true, ..Lexeme::new(WHITESPACE, c.len_utf8()) },
        Some(c) if c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}') => Lexeme::new(WHITESPACE, c.len_utf8()),
        Some(_) if at_identifier(text) => Lexeme::new(IDENT, identifier_end(text, 0)),
        // The brace of a broken escape opens no block.
        Some(_) if text.starts_with("\\u{") => Lexeme::new(UNKNOWN, 3).with(Some(Problem::InvalidCharacter)),
        Some(c) => Lexeme::new(UNKNOWN, c.len_utf8()).with(Some(Problem::InvalidCharacter)),
    }
}

pub(super) fn hash(text: &str, offset: usize) -> Lexeme {
    let rest = &text[offset..];
    if rest.starts_with("#!") && matches!(&text[..offset], "" | "\u{feff}") {
        Lexeme::new(SHEBANG, line_length(rest))
    } else if at_identifier(&rest[1..]) {
        Lexeme::new(PRIVATE_IDENT, identifier_end(rest, 1))
    } else {
        Lexeme::new(UNKNOWN, 1).with(Some(Problem::InvalidCharacter))
    }
}

pub(super) fn number(text: &str) -> Lexeme {
    let mut number = Number { bytes: text.as_bytes(), end: 0, problem: None };
    let is_integer = match number.bytes {
        [b'0', b'x' | b'X', ..] => number.prefixed(16, Problem::HexDigitExpected),
        [b'0', b'o' | b'O', ..] => number.prefixed(8, Problem::OctalDigitExpected),
        [b'0', b'b' | b'B', ..] => number.prefixed(2, Problem::BinaryDigitExpected),
        _ => number.decimal(),
    };
    let kind = if is_integer && number.eat(b"n") { BIGINT } else { NUMBER };
    let touches_word = at_identifier(&text[number.end..]).then_some(Problem::WordAfterNumber);
    Lexeme::new(kind, number.end).with(number.problem.or(touches_word))
}

struct Number<'a> {
    bytes: &'a [u8],
    end: usize,
    problem: Option<Problem>,
}

impl Number<'_> {
    fn prefixed(&mut self, radix: u32, if_empty: Problem) -> bool {
        self.end = 2;
        if !self.digits(radix) {
            self.problem = Some(if_empty);
        }
        true
    }

    /// Returns whether the number is an integer.
    fn decimal(&mut self) -> bool {
        self.digits(10);
        if let [b'0', b'0'..=b'9', ..] = self.bytes {
            let is_octal = self.bytes[..self.end].iter().all(|digit| (b'0'..=b'7').contains(digit));
            self.problem = Some(if is_octal { Problem::LegacyOctal } else { Problem::LeadingZero });
        }
        let integer_end = self.end;
        if self.eat(b".") {
            self.digits(10);
        }
        if self.eat(b"eE") {
            self.eat(b"+-");
            if !self.digits(10) {
                self.problem = Some(Problem::DigitExpected);
            }
        }
        self.end == integer_end
    }

    fn digits(&mut self, radix: u32) -> bool {
        let rest = &self.bytes[self.end..];
        let run = &rest[..rest.iter().take_while(|&&byte| byte == b'_' || char::from(byte).is_digit(radix)).count()];
        if run.starts_with(b"_") || run.ends_with(b"_") {
            self.problem = Some(Problem::MisplacedSeparator);
        } else if run.windows(2).any(|pair| pair == b"__") {
            self.problem = Some(Problem::RepeatedSeparator);
        }
        self.end += run.len();
        !run.is_empty()
    }

    fn eat(&mut self, any_of: &[u8]) -> bool {
        let found = self.bytes.get(self.end).is_some_and(|byte| any_of.contains(byte));
        self.end += usize::from(found);
        found
    }
}

pub(super) fn string(text: &str) -> Lexeme {
    let bytes = text.as_bytes();
    let mut problem = None;
    let mut end = 1;
    while let Some(&byte) = bytes.get(end).filter(|byte| !matches!(byte, b'\n' | b'\r')) {
        end += 1;
        if byte == bytes[0] {
            return Lexeme::new(STRING, end).with(problem);
        }
        if byte == b'\\' {
            match &bytes[end..] {
                [b'\r', b'\n', ..] => end += 2,
                [b'x' | b'u', ..] if hex_escape(&text[end..]).is_none() => problem = Some(Problem::BadEscape),
                [] => {}
                _ => end += 1,
            }
        }
    }
    Lexeme::new(STRING, end).with(Some(Problem::UnterminatedString))
}

/// The length of the first line, without its terminator.
pub(super) fn line_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    memchr3_iter(b'\n', b'\r', 0xE2, bytes).find(|&at| at_line_break(&bytes[at..])).unwrap_or(text.len())
}

pub(super) fn at_line_break(bytes: &[u8]) -> bool {
    matches!(bytes, [b'\n' | b'\r', ..] | [0xE2, 0x80, 0xA8 | 0xA9, ..])
}

pub(super) fn block_comment(text: &str) -> Lexeme {
    let bytes = text.as_bytes();
    let close = memchr_iter(b'/', bytes).find(|&at| at >= 3 && bytes[at - 1] == b'*');
    let len = close.map_or(text.len(), |slash| slash + 1);
    let is_doc = close.is_some() && len > "/**/".len() && bytes[2] == b'*';
    Lexeme {
        breaks_line: line_length(&text[..len]) < len,
        problem: close.is_none().then_some(Problem::UnterminatedComment),
        ..Lexeme::new(if is_doc { DOC_COMMENT } else { COMMENT }, len)
    }
}

/// A line that a merge left behind. The second side of the conflict is skipped with its marker.
#[inline]
pub(super) fn conflict_marker(text: &str, offset: usize) -> Option<Lexeme> {
    let (before, rest) = text.as_bytes().split_at(offset);
    if !matches!(before.last(), None | Some(b'\n' | b'\r')) {
        return None;
    }
    let len = if rest.starts_with(b"<<<<<<< ") || rest.starts_with(b">>>>>>> ") {
        memchr2(b'\n', b'\r', rest)
    } else if rest.starts_with(b"=======") || rest.starts_with(b"||||||| ") {
        memchr::memmem::find(rest, b"\n>>>>>>> ")
    } else {
        return None;
    };
    Some(Lexeme::new(COMMENT, len.unwrap_or(rest.len())).with(Some(Problem::ConflictMarker)))
}
