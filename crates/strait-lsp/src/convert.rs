//! Between the protocol's places and strait's.

use gen_lsp_types as lsp;
use strait_ide::{Encoding, Location, Position, Source, Span};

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
