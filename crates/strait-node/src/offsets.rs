//! Between strait's offsets, in bytes, and those of a JavaScript string.

use strait_ide::Span;

pub(crate) struct Offsets {
    /// The offsets after each character outside ASCII, and those at which the text starts.
    anchors: Vec<Anchor>,
    length: usize,
}

#[derive(Clone, Copy)]
struct Anchor {
    bytes: usize,
    units: usize,
}

impl Offsets {
    pub(crate) fn new(text: &str, has_mark: bool) -> Offsets {
        let mut last = Anchor { bytes: 0, units: has_mark.into() };
        let mut anchors = vec![last];
        let wide = (!text.is_ascii()).then(|| text.char_indices().filter(|(_, character)| !character.is_ascii()));
        for (at, character) in wide.into_iter().flatten() {
            let units = last.units + (at - last.bytes) + character.len_utf16();
            last = Anchor { bytes: at + character.len_utf8(), units };
            anchors.push(last);
        }
        Offsets { anchors, length: last.units + (text.len() - last.bytes) }
    }

    /// That of the string.
    pub(crate) fn length(&self) -> usize {
        self.length
    }

    pub(crate) fn has_mark(&self) -> bool {
        self.anchors[0].units > 0
    }

    pub(crate) fn range(&self, span: Span) -> [usize; 2] {
        [span.start, span.end].map(|bytes| {
            let anchor = self.anchors[self.anchors.partition_point(|anchor| anchor.bytes <= bytes) - 1];
            anchor.units + (bytes - anchor.bytes)
        })
    }

    /// An offset between the halves of a character is moved back to its start.
    pub(crate) fn span(&self, text: &str, range: [usize; 2]) -> Span {
        let [start, end] = range.map(|units| {
            let anchor = self.anchors[self.anchors.partition_point(|anchor| anchor.units <= units).saturating_sub(1)];
            text.floor_char_boundary(anchor.bytes + units.saturating_sub(anchor.units))
        });
        Span { start, end }
    }
}
