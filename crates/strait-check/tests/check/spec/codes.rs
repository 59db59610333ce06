//! The codes in `docs/diagnostics.md`, against those that the pages mark.

use std::collections::BTreeSet;

const MANUAL: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/diagnostics.md"));
/// The lower codes are the parser's.
const FIRST_OF_CHECKER: u32 = 2000;

#[test]
fn the_documented_codes_are_the_marked_ones() {
    let (documented, marked) = (documented(), marked());
    let only_in = |own: &BTreeSet<u32>, other| own.difference(other).copied().collect::<Vec<_>>();
    assert_eq!(only_in(&documented, &marked), [], "these codes have no case");
    assert_eq!(only_in(&marked, &documented), [], "these codes are not documented");
}

/// From the second column of the table of errors, which has cells like `TS2322, TS2531 to TS2533`.
fn documented() -> BTreeSet<u32> {
    let rows = MANUAL.lines().skip_while(|line| !line.starts_with("| Finding")).take_while(|line| !line.is_empty());
    let range = |entry: &str| {
        let (first, last) = entry.split_once(" to ").unwrap_or((entry, entry));
        Some(number(first)?..=number(last)?)
    };
    let entries = rows.filter_map(|row| row.split('|').nth(2)).flat_map(|cell| cell.split(','));
    entries.filter_map(range).flatten().filter(|&code| code >= FIRST_OF_CHECKER).collect()
}

fn marked() -> BTreeSet<u32> {
    let pages = strait_spec::pages();
    let sources = pages.iter().flat_map(|page| &page.sections).flat_map(|section| &section.sources);
    let marks = sources.flat_map(|source| &source.lines).filter_map(|line| line.errors.as_ref());
    marks.flat_map(|mark| mark.default.split(' ').chain(mark.deep.split(' '))).filter_map(number).collect()
}

fn number(code: &str) -> Option<u32> {
    code.trim().strip_prefix("TS")?.parse().ok()
}
