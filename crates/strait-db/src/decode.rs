//! The one place where bytes become text.

use std::borrow::Cow;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::ReadFailure;

/// The largest file that is read, in bytes.
pub const MAX_FILE_SIZE: u64 = 64 * 1024 * 1024;

/// How many bytes from the start decide a file's encoding, and whether it is text at all.
const SAMPLE_SIZE: usize = 8192;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, which is dropped. Line endings are kept.
pub fn decode(bytes: &[u8]) -> Result<Arc<str>, ReadFailure> {
    check_size(bytes.len() as u64)?;
    let (encoding, mark_length) = encoding_of(bytes);
    let bytes = &bytes[mark_length..];
    let (text, is_malformed) = match encoding == UTF_8 {
        true => decode_utf8(bytes),
        false => encoding.decode_without_bom_handling(bytes),
    };
    if is_binary(sample(text.as_bytes()), is_malformed) {
        return Err(ReadFailure::Binary);
    }
    Ok(text.into())
}

/// With the length of the byte-order mark.
pub(crate) fn encoding_of(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(sample(bytes)), 0))
}

pub(crate) fn check_size(size: u64) -> Result<(), ReadFailure> {
    if size > MAX_FILE_SIZE { Err(ReadFailure::TooLarge { size }) } else { Ok(()) }
}

fn sample(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(SAMPLE_SIZE)]
}

/// Code is mostly ASCII, so in UTF-16 its zero bytes fall on one side of each pair, and never on both.
fn guess_encoding(sample: &[u8]) -> &'static Encoding {
    if !sample.len().is_multiple_of(2) || !sample.contains(&0) || sample.chunks_exact(2).any(|pair| pair == [0, 0]) {
        return UTF_8;
    }
    let is_ascii_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let zeros_at =
        |side: usize| sample.chunks_exact(2).filter(|it| it[side] == 0 && is_ascii_text(it[1 - side])).count();
    let (first, second) = (zeros_at(0), zeros_at(1));
    let prevails = |zeros: usize, others: usize| zeros > 4 * others && zeros * 8 >= sample.len();
    if prevails(second, first) {
        UTF_16LE
    } else if prevails(first, second) {
        UTF_16BE
    } else {
        UTF_8
    }
}

/// Bytes that are not UTF-8 are read as Windows-1252, the superset of Latin-1 that editors write.
fn decode_utf8(bytes: &[u8]) -> (Cow<'_, str>, bool) {
    if let Ok(text) = str::from_utf8(bytes) {
        return (text.into(), false);
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    (text.into(), true)
}

/// A few control characters prove nothing: real code has them inside string literals.
fn is_binary(sample: &[u8], is_malformed: bool) -> bool {
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=8 | 0x0e..=0x1a | 0x1c..=0x1f)).count();
    (is_malformed && sample.contains(&0)) || (controls > 1 && controls * 20 > sample.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "// größe 大小 😀\r\nlet size = 1;\n";

    #[test]
    fn unicode_encodings_give_the_same_text() {
        for text in [TEXT.to_owned(), format!("\u{feff}{TEXT}")] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes).as_deref(), Ok(TEXT));
            }
        }
    }

    #[test]
    fn stray_legacy_bytes_leave_the_utf8_around_them_alone() {
        assert_eq!(decode(b"// caf\xe9 \x80 \xc3\xa9").as_deref(), Ok("// café € é"));
    }

    #[test]
    fn empty_files_and_a_null_in_a_literal_are_text() {
        for text in ["", "let separator = '\0';"] {
            assert_eq!(decode(text.as_bytes()).as_deref(), Ok(text));
        }
    }

    #[test]
    fn binary_files_are_refused() {
        let every_byte: Vec<u8> = (0..=255).collect();
        for bytes in [&b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..], &[0; 64], b"\x7fELF\x02\x01\x01\0", &every_byte] {
            assert_eq!(decode(bytes), Err(ReadFailure::Binary));
        }
    }

    #[test]
    fn oversize_files_are_refused() {
        let size = MAX_FILE_SIZE + 1;
        assert_eq!(decode(&vec![0; size as usize]), Err(ReadFailure::TooLarge { size }));
    }
}
