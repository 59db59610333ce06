//! Edits to a file's text, carried out on its bytes, so that all else in it stays as it is.

use std::ops::Range;

use encoding_rs::{UTF_16BE, UTF_16LE};

use crate::decode::encoding_of;

/// `edits` replace ranges of `text`, in order and without overlap, and `bytes` have to [decode](crate::decode()) to that.
pub fn splice(bytes: &[u8], text: &str, edits: &[(Range<usize>, &str)]) -> Vec<u8> {
    let (encoding, mark_length) = encoding_of(bytes);
    let encode = |piece: &str| -> Vec<u8> {
        match encoding {
            _ if encoding == UTF_16LE => piece.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ if encoding == UTF_16BE => piece.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => piece.into(),
        }
    };
    // A character that is not there as UTF-8 stands for one legacy byte.
    let length_at = |start: usize, piece: &str| match encoding == UTF_16LE || encoding == UTF_16BE {
        true => 2 * piece.encode_utf16().count(),
        false => piece.chars().fold(0, |length, character| {
            let is_utf8 = bytes[start + length..].starts_with(character.encode_utf8(&mut [0; 4]).as_bytes());
            length + if is_utf8 { character.len_utf8() } else { 1 }
        }),
    };
    let (mut result, mut byte, mut offset) = (bytes[..mark_length].to_vec(), mark_length, 0);
    for (range, replacement) in edits {
        let start = byte + length_at(byte, &text[offset..range.start]);
        result.extend(bytes[byte..start].iter().copied().chain(encode(replacement)));
        (byte, offset) = (start + length_at(start, &text[range.clone()]), range.end);
    }
    result.extend(&bytes[byte..]);
    result
}
