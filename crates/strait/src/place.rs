//! `FILE:LINE:COL`, as an argument.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use anyhow::{Context, ensure};
use strait_ide::{Encoding, Position, Source, Span};

use crate::output::relative;

/// Both numbers start at 1, and the column counts UTF-16 units, as in all output.
#[derive(Clone)]
pub struct Place {
    pub path: PathBuf,
    pub line: u32,
    pub column: Option<u32>,
}

impl Place {
    pub fn offset(&self, source: &Source) -> anyhow::Result<usize> {
        let column = self.column.with_context(|| format!("{self}: a column is needed too, as in {self}:1"))? - 1;
        let line = self.line_span(source)?;
        let length = source.position(line.end, Encoding::Utf16).column;
        ensure!(column <= length, "{self}: the line ends at column {}", length + 1);
        Ok(source.offset(Position { line: self.line - 1, column }, Encoding::Utf16))
    }

    /// The whole line, if there is no column.
    pub fn span(&self, source: &Source) -> anyhow::Result<Span> {
        if self.column.is_some() { self.offset(source).map(Span::empty) } else { self.line_span(source) }
    }

    fn line_span(&self, source: &Source) -> anyhow::Result<Span> {
        let last = source.position(source.text().len().saturating_sub(1), Encoding::Utf8).line + 1;
        ensure!(self.line <= last, "{self}: the file ends at line {last}");
        Ok(source.line(self.line - 1))
    }
}

impl FromStr for Place {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Place, Self::Err> {
        fn split_number(text: &str) -> Option<(&str, u32)> {
            let (rest, number) = text.rsplit_once(':')?;
            Some((rest, number.parse().ok()?))
        }
        let (rest, last) = split_number(text).ok_or("expected a file and a position, as in src/a.ts:12:9")?;
        let (path, line, column) = split_number(rest).map_or((rest, last, None), |(it, line)| (it, line, Some(last)));
        if line == 0 || column == Some(0) {
            return Err("lines and columns start at 1");
        }
        Ok(Place { path: path.into(), line, column })
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", relative(&self.path), self.line)?;
        self.column.map_or(Ok(()), |column| write!(f, ":{column}"))
    }
}
