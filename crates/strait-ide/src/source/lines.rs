//! Where a text's lines are. Each edit makes a new text, so only blocks are counted, which is many times as quick as
//! listing the lines.

use memchr::{memchr_iter, memchr2_iter, memrchr2_iter};

const BLOCK: usize = 2048;

/// The line in which each block starts.
pub(super) struct Lines(Vec<Line>);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Line {
    pub(super) number: u32,
    pub(super) start: u32,
}

impl Lines {
    pub(super) fn of(text: &[u8]) -> Lines {
        let mut lines = vec![Line::default()];
        for end in (BLOCK..=text.len()).step_by(BLOCK) {
            lines.push(advance(text, lines[lines.len() - 1], end - BLOCK, end));
        }
        Lines(lines)
    }

    pub(super) fn around(&self, text: &[u8], offset: usize) -> Line {
        advance(text, self.0[offset / BLOCK], offset / BLOCK * BLOCK, offset)
    }

    /// A line past the last starts at the end of the text.
    pub(super) fn start_of(&self, text: &[u8], number: u32) -> usize {
        let Some(block) = self.0.partition_point(|line| line.number < number).checked_sub(1) else { return 0 };
        let from = block * BLOCK;
        let mut breaks =
            memchr2_iter(b'\n', b'\r', &text[from..]).map(|at| from + at).filter(|&at| ends_line(text, at));
        breaks.nth((number - self.0[block].number - 1) as usize).map_or(text.len(), |at| at + 1)
    }
}

/// The line around `to`, given that around `from`.
fn advance(text: &[u8], line: Line, from: usize, to: usize) -> Line {
    let part = &text[from..to];
    let lone_returns = memchr_iter(b'\r', part).filter(|&at| ends_line(text, from + at)).count();
    let last = memrchr2_iter(b'\n', b'\r', part).find(|&at| ends_line(text, from + at));
    Line {
        number: line.number + (memchr_iter(b'\n', part).count() + lone_returns) as u32,
        start: last.map_or(line.start, |at| (from + at + 1) as u32),
    }
}

fn ends_line(text: &[u8], line_break: usize) -> bool {
    !text[line_break..].starts_with(b"\r\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_found_on_either_side_of_a_block_s_end() {
        for length in [0, 1, BLOCK - 2, BLOCK - 1, BLOCK, 3 * BLOCK] {
            let pieces = ["\r\n", "\n", "\r", "\r\n", ""].map(|end| "a".repeat(length) + end);
            let text = pieces.concat().into_bytes();
            let (lines, mut start) = (Lines::of(&text), 0);
            for (number, piece) in (0..).zip(&pieces) {
                assert_eq!(lines.start_of(&text, number), start);
                for offset in start..start + piece.len() {
                    assert_eq!(lines.around(&text, offset), Line { number, start: start as u32 });
                }
                start += piece.len();
            }
            assert_eq!((lines.around(&text, start).number, lines.start_of(&text, 9)), (4, start));
        }
    }
}
