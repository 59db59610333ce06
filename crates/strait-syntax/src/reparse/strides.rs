//! Keeping the top-level statements that an edit has left alone.
//!
//! A *stride* is a statement with no error, together with all the text that the parser looked at while reading it.
//! Wherever the parser is between statements and on track, and meets that text again, it would build the same node.

use rowan::{TextRange, TextSize};

use crate::{Parse, Subtree, remarks::Located};

/// How many statements may be gone at one place, other than the last that was edited, for the next to be found.
const MOST_SKIPPED: usize = 8;

#[derive(Debug, Clone)]
pub(crate) struct Stride {
    /// From the end of the statement before to the end of the last line that was looked at.
    pub(crate) seen: TextRange,
    /// The end of the furthest token that was looked at.
    pub(crate) horizon: TextSize,
    /// From its first token to its last. The node may begin earlier, with doc comments.
    pub(crate) tokens: TextRange,
    pub(crate) node: Subtree,
}

impl Located for Stride {
    fn range(&self) -> TextRange {
        self.seen
    }

    fn relocate(&mut self, moved: impl Fn(TextSize) -> TextSize) {
        self.seen.relocate(&moved);
        self.tokens.relocate(&moved);
        self.horizon = moved(self.horizon);
    }
}

/// The strides of the text before an edit.
pub(crate) struct Earlier<'t> {
    pub(crate) parse: &'t Parse,
    text: &'t str,
    /// Strides are taken in order.
    next: usize,
    /// The tokens of each that was taken, and where they start now.
    taken: Vec<(TextRange, TextSize)>,
}

impl<'t> Earlier<'t> {
    pub(crate) fn new(parse: &'t Parse, text: &'t str) -> Earlier<'t> {
        Earlier { parse, text, next: 0, taken: Vec::new() }
    }

    /// The stride that `new_text` has at `start`, moved there.
    pub(crate) fn take(&mut self, new_text: &str, start: TextSize) -> Option<Stride> {
        let (strides, rest) = (&self.parse.0.seams.strides, &new_text[start.into()..]);
        let as_far_from_end = strides.partition_point(|it| self.text.len() - usize::from(it.seen.start()) > rest.len());
        let mut candidates = (self.next..).take(MOST_SKIPPED + 1).chain([as_far_from_end.max(self.next)]);
        let at = candidates.find(|&at| strides.get(at).is_some_and(|it| rest.starts_with(&self.text[it.seen])))?;
        let (old, mut new) = (&strides[at], strides[at].clone());
        new.relocate(|offset| start + (offset - old.seen.start()));
        self.next = at + 1;
        self.taken.push((old.tokens, new.tokens.start()));
        Some(new)
    }

    /// The items of the old parse that are in the strides that were taken, moved with them.
    pub(crate) fn carried<T: Located>(&self, items: &[T]) -> impl Iterator<Item = T> {
        items.iter().filter_map(|item| {
            let start = item.range().start();
            let &(old, new_start) = self.taken.get(self.taken.partition_point(|(old, _)| old.end() <= start))?;
            let mut item = old.contains(start).then(|| item.clone())?;
            item.relocate(|offset| new_start + (offset - old.start()));
            Some(item)
        })
    }
}
