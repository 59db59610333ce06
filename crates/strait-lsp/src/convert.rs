//! Between the protocol's places and strait's.

use std::path::{Path, PathBuf};

use gen_lsp_types as lsp;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use strait_ide::{Encoding, Location, Position, Source, Span};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// `None` unless it names a local file.
pub(crate) fn path(uri: &lsp::Uri) -> Option<PathBuf> {
    let rest = uri.0.strip_prefix("file:")?;
    let rest = rest.strip_prefix("//localhost").or_else(|| rest.strip_prefix("//")).unwrap_or(rest);
    let path = percent_decode_str(rest).decode_utf8().ok()?;
    let path = if cfg!(windows) { path.strip_prefix('/')? } else { &path };
    Some(PathBuf::from(path)).filter(|path| path.is_absolute())
}

/// `None` for the built-in declarations, which are not on disk.
pub(crate) fn uri(path: &Path) -> Option<lsp::Uri> {
    let text = path.to_str().filter(|_| path.is_absolute())?;
    let text = if cfg!(windows) { format!("/{}", text.replace('\\', "/")) } else { text.to_owned() };
    Some(lsp::Uri(format!("file://{}", utf8_percent_encode(&text, ESCAPED))))
}

pub(crate) fn offset(source: &Source, position: lsp::Position, encoding: Encoding) -> usize {
    source.offset(Position { line: position.line, column: position.character }, encoding)
}

pub(crate) fn span(source: &Source, range: lsp::Range, encoding: Encoding) -> Span {
    let (start, end) = (offset(source, range.start, encoding), offset(source, range.end, encoding));
    Span { start: start.min(end), end: start.max(end) }
}

pub(crate) fn range(location: &Location, encoding: Encoding) -> lsp::Range {
    let position = |it: Position| lsp::Position { line: it.line, character: it.column };
    lsp::Range { start: position(location.start(encoding)), end: position(location.end(encoding)) }
}

pub(crate) fn location(location: &Location, encoding: Encoding) -> Option<lsp::Location> {
    Some(lsp::Location { uri: uri(location.source.path())?, range: range(location, encoding) })
}
