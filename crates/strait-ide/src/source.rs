//! Texts and places in them.

mod lines;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use strait_db::Db;
use strait_hir::{Anchor, UnitId};
use strait_project::{JSON_PREFIX, is_json};
use strait_syntax::TextRange;

use lines::{Line, Lines};

/// A file's path and text, as they were when a question was answered. Cloning is cheap.
///
/// ```
/// use strait_ide::{Encoding, Position, Source};
///
/// let source = Source::new("a.ts", "let a;\r\nlet é = 1;");
/// let position = Position { line: 1, column: 6 };
/// assert_eq!(source.offset(position, Encoding::Utf16), 15);
/// assert_eq!(source.position(15, Encoding::Utf8), Position { line: 1, column: 7 });
/// ```
#[derive(Clone)]
pub struct Source(Arc<SourceData>);

struct SourceData {
    path: PathBuf,
    text: Arc<str>,
    lines: OnceLock<Lines>,
    wide_chars: OnceLock<Vec<WideChar>>,
}

/// A character outside ASCII. Listing them keeps a column cheap to find on a minified file's one line.
struct WideChar {
    end: u32,
    /// How many more bytes than UTF-16 units the text has up to `end`.
    surplus: u32,
}

/// A range of byte offsets into a file's decoded text. The end is exclusive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

/// A line and a column, both counted from 0. A line ends at `\n`, `\r\n` or `\r`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// How many lines come before.
    pub line: u32,
    /// How many units of an [`Encoding`] come before, on the line.
    pub column: u32,
}

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Bytes.
    Utf8,
    /// 16-bit units, as JavaScript and most editors do.
    Utf16,
}

/// A span together with its file. It displays as `path:line:column`, counted from 1.
#[derive(Clone, PartialEq, Eq)]
pub struct Location {
    /// The file.
    pub source: Source,
    /// The place in it.
    pub span: Span,
}

impl Source {
    /// A text that need not belong to any host. Its lines are found when a position is first asked for.
    pub fn new(path: impl Into<PathBuf>, text: impl Into<Arc<str>>) -> Source {
        let (lines, wide_chars) = Default::default();
        Source(Arc::new(SourceData { path: path.into(), text: text.into(), lines, wide_chars }))
    }

    /// Absolute for a host's files, except for the built-in declarations, which are not on disk.
    pub fn path(&self) -> &Path {
        &self.0.path
    }

    /// The decoded text, without any byte-order mark.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// A place in this text.
    pub fn at(&self, span: Span) -> Location {
        Location { source: self.clone(), span }
    }

    /// The span of a line without its line break. A line past the last is empty, at the end of the text.
    pub fn line(&self, line: u32) -> Span {
        let start_of = |line| self.lines().start_of(self.text().as_bytes(), line);
        let start = start_of(line);
        let content = self.text()[start..start_of(line.saturating_add(1))].trim_end_matches(['\r', '\n']);
        Span { start, end: start + content.len() }
    }

    /// The position of an offset, which is moved back to the nearest character boundary.
    pub fn position(&self, offset: usize, encoding: Encoding) -> Position {
        let offset = self.text().floor_char_boundary(offset) as u32;
        let Line { number, start } = self.lines().around(self.text().as_bytes(), offset as usize);
        let surplus = match encoding {
            Encoding::Utf16 if !self.is_short_ascii(start, offset) => self.surplus(offset) - self.surplus(start),
            _ => 0,
        };
        Position { line: number, column: offset - start - surplus }
    }

    /// The offset of a position. One past the end of its line, or of the text, is moved back to that end.
    pub fn offset(&self, position: Position, encoding: Encoding) -> usize {
        let Span { start, end } = self.line(position.line);
        let (line, column) = (&self.text()[start..end], position.column as usize);
        let mut units = 0;
        let passes_column = |character: char| {
            units += character.len_utf16();
            units > column
        };
        start
            + match encoding {
                Encoding::Utf8 => line.floor_char_boundary(column),
                Encoding::Utf16 => line.find(passes_column).unwrap_or(line.len()),
            }
    }

    fn lines(&self) -> &Lines {
        self.0.lines.get_or_init(|| Lines::of(self.text().as_bytes()))
    }

    fn is_short_ascii(&self, start: u32, end: u32) -> bool {
        end - start < 256 && self.text()[start as usize..end as usize].is_ascii()
    }

    fn surplus(&self, offset: u32) -> u32 {
        let wide_chars = self.0.wide_chars.get_or_init(|| {
            let mut surplus = 0;
            let note = |(at, character): (usize, char)| {
                surplus += (character.len_utf8() - character.len_utf16()) as u32;
                WideChar { end: (at + character.len_utf8()) as u32, surplus }
            };
            self.text().char_indices().filter(|(_, character)| !character.is_ascii()).map(note).collect()
        });
        wide_chars[..wide_chars.partition_point(|wide| wide.end <= offset)].last().map_or(0, |wide| wide.surplus)
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Source) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.path() == other.path() && self.text() == other.text())
    }
}

impl Eq for Source {}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.path()).finish()
    }
}

impl Span {
    /// The empty span at an offset.
    pub fn empty(offset: usize) -> Span {
        Span { start: offset, end: offset }
    }

    /// Whether `other` lies wholly within this span.
    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// Whether the spans share a byte or meet at an end.
    pub fn touches(self, other: Span) -> bool {
        self.start <= other.end && other.start <= self.end
    }

    pub(crate) fn of(range: TextRange) -> Span {
        Span { start: range.start().into(), end: range.end().into() }
    }
}

impl Location {
    /// The text at this place.
    pub fn text(&self) -> &str {
        self.source.text().get(self.span.start..self.span.end).unwrap_or_default()
    }

    /// The text on one line, cut off after 48 characters, for a label.
    pub fn excerpt(&self) -> String {
        let words = self.text().split_whitespace();
        let mut chars = words.flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
        let mut excerpt: String = chars.by_ref().take(48).collect();
        excerpt.extend(chars.next().map(|_| '…'));
        excerpt
    }

    /// Where it starts.
    pub fn start(&self, encoding: Encoding) -> Position {
        self.source.position(self.span.start, encoding)
    }

    /// Where it ends, exclusively.
    pub fn end(&self, encoding: Encoding) -> Position {
        self.source.position(self.span.end, encoding)
    }

    pub(crate) fn of(db: &dyn Db, unit: UnitId, anchor: Anchor) -> Location {
        let (file, span) = (unit.file(db), Span::of(strait_hir::range_of(db, unit, anchor)));
        if !is_json(file.path(db)) {
            return source_of(db, file).at(span);
        }
        let [start, end] = [span.start, span.end].map(|offset| offset.saturating_sub(JSON_PREFIX.len()));
        json_source_of(db, file).at(Span { start, end })
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.start(Encoding::Utf16);
        write!(f, "{}:{}:{}", self.source.path().display(), line + 1, column + 1)
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} {:?}", self.text())
    }
}

/// A query, so that all answers about one text share its line index.
#[salsa::tracked(no_eq)]
pub(crate) fn source_of(db: &dyn Db, file: strait_db::File) -> Source {
    Source::new(file.path(db), file.text(db).clone())
}

/// A JSON file as it is written, without what makes it a module.
#[salsa::tracked(no_eq)]
fn json_source_of(db: &dyn Db, file: strait_db::File) -> Source {
    Source::new(file.path(db), file.text(db).strip_prefix(JSON_PREFIX).unwrap_or_default())
}
