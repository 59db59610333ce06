//! The values of tokens. Each function takes a token's whole text, and makes the best of a broken one.

use std::borrow::Cow;

pub fn identifier(text: &str) -> Cow<'_, str> {
    if text.contains('\\') { unescape(text).into() } else { text.into() }
}

/// A lone surrogate, which a Rust string cannot hold, becomes U+FFFD.
pub fn string(text: &str) -> Cow<'_, str> {
    identifier(unquote(text))
}

/// The cooked value of one token of a template, such as `` `a${ `` or `}b${`.
pub fn template_chunk(text: &str) -> Cow<'_, str> {
    let text = text.get(1..).unwrap_or_default();
    let text = text.strip_suffix('`').or_else(|| text.strip_suffix("${")).unwrap_or(text);
    if text.contains(['\\', '\r']) { unescape(text).into() } else { text.into() }
}

pub fn number(text: &str) -> f64 {
    let text = if text.contains('_') { text.replace('_', "").into() } else { Cow::Borrowed(text) };
    match split_radix(&text) {
        (10, digits) => {
            digits.parse().or_else(|_| digits.trim_end_matches(['e', 'E', '+', '-']).parse()).unwrap_or(0.0)
        }
        (radix, digits) => match u128::from_str_radix(digits, radix) {
            Ok(value) => value as f64,
            Err(_) => digit_values(digits, radix).fold(0.0, |sum, digit| sum * f64::from(radix) + f64::from(digit)),
        },
    }
}

/// The value in decimal. Converting takes quadratic time, so one of over 4,096 digits keeps its radix.
pub fn bigint(text: &str) -> String {
    const LIMB: u64 = 1_000_000_000_000_000;
    let (radix, digits) = split_radix(text);
    if radix == 10 {
        let decimal: String = digits.chars().filter(char::is_ascii_digit).skip_while(|&digit| digit == '0').collect();
        return if decimal.is_empty() { "0".to_owned() } else { decimal };
    }
    if digits.len() > 4096 {
        return text.replace(['_', 'n'], "").to_ascii_lowercase();
    }
    // Least significant first.
    let mut limbs = vec![0];
    for digit in digit_values(digits, radix) {
        let mut carry = u64::from(digit);
        for limb in &mut limbs {
            let value = *limb * u64::from(radix) + carry;
            (*limb, carry) = (value % LIMB, value / LIMB);
        }
        limbs.extend((carry > 0).then_some(carry));
    }
    let first = limbs.pop().unwrap_or(0).to_string();
    limbs.iter().rev().fold(first, |decimal, limb| decimal + &format!("{limb:015}"))
}

/// A number as JavaScript's `String(value)` prints it.
pub fn number_to_string(value: f64) -> String {
    if value == 0.0 {
        "0".to_owned()
    } else if value.is_infinite() {
        if value < 0.0 { "-Infinity" } else { "Infinity" }.to_owned()
    } else if value.abs() >= 1e21 {
        format!("{value:e}").replace('e', "e+")
    } else if value.abs() < 1e-6 {
        format!("{value:e}")
    } else {
        value.to_string()
    }
}

pub(crate) fn unquote(text: &str) -> &str {
    let mut chars = text.chars();
    let quote = chars.next().unwrap_or('"');
    chars.as_str().strip_suffix(quote).unwrap_or(chars.as_str())
}

fn split_radix(text: &str) -> (u32, &str) {
    match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        [b'0', rest @ ..] if !rest.is_empty() && rest.iter().all(|digit| (b'0'..=b'7').contains(digit)) => (8, text),
        _ => (10, text),
    }
}

fn digit_values(digits: &str, radix: u32) -> impl Iterator<Item = u32> {
    digits.chars().filter_map(move |digit| digit.to_digit(radix))
}

fn unescape(text: &str) -> String {
    // In UTF-16, so that two escapes can form a surrogate pair.
    let mut units = Vec::with_capacity(text.len());
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        let (value, length) = match c {
            '\\' => escape(rest),
            '\r' => (Some('\n'.into()), usize::from(rest.starts_with('\n'))),
            _ => (Some(c.into()), 0),
        };
        rest = &rest[length..];
        if let Some(value) = value {
            match char::from_u32(value) {
                Some(c) => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
                None => units.push(value as u16),
            }
        }
    }
    String::from_utf16_lossy(&units)
}

/// The code point and the length of the escape that follows a backslash. A line break has no value.
fn escape(text: &str) -> (Option<u32>, usize) {
    let Some(first) = text.chars().next() else { return (None, 0) };
    let value = match first {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'b' => '\u{8}',
        'f' => '\u{c}',
        'v' => '\u{b}',
        '\r' if text.starts_with("\r\n") => return (None, 2),
        '\r' | '\n' | '\u{2028}' | '\u{2029}' => return (None, first.len_utf8()),
        '0'..='7' => {
            let longest = if first <= '3' { 3 } else { 2 };
            let length = text.bytes().take(longest).take_while(|digit| (b'0'..=b'7').contains(digit)).count();
            return (u32::from_str_radix(&text[..length], 8).ok(), length);
        }
        'x' | 'u' => return hex_escape(text).map_or((Some('\\'.into()), 0), |(value, length)| (Some(value), length)),
        other => other,
    };
    (Some(value.into()), first.len_utf8())
}

/// The code point and the length of a well-formed `xFF`, `uFFFF` or `u{F}` at the start of `text`.
pub(crate) fn hex_escape(text: &str) -> Option<(u32, usize)> {
    let (digits, length) = match text.as_bytes() {
        [b'x', ..] => (text.get(1..3)?, 3),
        [b'u', b'{', rest @ ..] => {
            let count = rest.iter().take_while(|digit| digit.is_ascii_hexdigit()).count();
            (rest.get(count) == Some(&b'}')).then(|| (&text[2..2 + count], count + 3))?
        }
        [b'u', ..] => (text.get(1..5)?, 5),
        _ => return None,
    };
    let value = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    (value <= 0x10FFFF).then_some((value, length))
}
