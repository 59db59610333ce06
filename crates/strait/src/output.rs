//! Writing results, and what all formats share.

pub mod fingerprints;
pub mod github;
pub mod gitlab;
pub mod json;
pub mod left_out;
pub mod messages;
pub mod report;
pub mod sarif;
pub mod summary;
pub mod terminal;

use std::borrow::Cow;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use anyhow::Context;
use strait_ide::{Encoding, Location, Position};

/// Whether anyone still reads standard output. `head` going away is no failure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    Present,
    Gone,
}

pub fn print(pieces: impl IntoIterator<Item = String>) -> anyhow::Result<Reader> {
    let mut out = BufWriter::new(io::stdout().lock());
    match pieces.into_iter().try_for_each(|piece| out.write_all(piece.as_bytes())).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(Reader::Gone),
        result => result.map(|()| Reader::Present).context("cannot write the output"),
    }
}

/// A path from the working directory, with forward slashes.
pub fn relative(path: &Path) -> String {
    static HERE: LazyLock<PathBuf> = LazyLock::new(|| std::env::current_dir().unwrap_or_default());
    let mut bases = HERE.ancestors().enumerate().filter(|(up, base)| *up == 0 || base.parent().is_some());
    let shortened = bases.find_map(|(up, base)| Some((up, path.strip_prefix(base).ok()?)));
    let (up, rest) = shortened.unwrap_or((0, path));
    let text = "../".repeat(up) + &rest.to_string_lossy();
    match text {
        _ if text.is_empty() => ".".to_owned(),
        _ if cfg!(windows) => text.replace('\\', "/"),
        _ => text,
    }
}

/// `path:line:column`
pub fn position(location: &Location) -> String {
    let (line, column) = from_one(location.start(Encoding::Utf16));
    format!("{}:{line}:{column}", relative(location.source.path()))
}

pub fn from_one(position: Position) -> (u32, u32) {
    (position.line + 1, position.column + 1)
}

/// Text from a user's files, on one line and with nothing in it that a terminal would obey.
pub fn harmless(text: &str) -> Cow<'_, str> {
    if !text.contains(is_control) {
        return text.into();
    }
    text.chars().map(|c| if is_control(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// Counts the characters that reorder a line.
pub fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
