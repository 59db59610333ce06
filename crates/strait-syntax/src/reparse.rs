//! Parsing again only the block that an edit is in.
//!
//! While parsing, we note the *islands*: the blocks and class bodies that no lookahead entered from
//! outside or left from inside. How the rest of the file is read cannot depend on what an island
//! holds, and how the island is read depends only on the little state that is noted with it. So if the
//! edited text, read from that state, is again an island and ends at the same brace, putting it in the
//! place of the old one gives just what a fresh parse would.
//!
//! After any other edit the file is read from its start, and takes over the [`strides`] that are still there.

mod strides;

use rowan::{GreenNode, GreenNodeData, NodeOrToken, TextRange, TextSize};

pub(crate) use self::strides::{Earlier, Stride};
use crate::{
    MAX_FILE_SIZE, Parse, Subtree, SyntaxKind, grammar,
    parse::{Reading, Seams, parse, parse_with},
    parser::{Context, Parser},
    remarks::Replacement,
};

pub(crate) fn reparse(old: &Parse, old_text: &str, new_text: &str) -> Parse {
    if old.is_outline() || new_text.len() > MAX_FILE_SIZE || usize::from(old.green().text_len()) != old_text.len() {
        return parse(new_text, old.dialect());
    }
    if old_text == new_text {
        return old.clone();
    }
    within_island(old, old_text, new_text)
        .unwrap_or_else(|| parse_with(new_text, old.dialect(), Reading::After(Earlier::new(old, old_text))))
}

fn within_island(old: &Parse, old_text: &str, new_text: &str) -> Option<Parse> {
    let changed = changed_range(old_text.as_bytes(), new_text.as_bytes());
    let encloses = |island: &&Island| island.range.start() < changed.start() && changed.end() < island.range.end();
    let mut candidates: Vec<&Island> = old.0.seams.islands.iter().filter(encloses).collect();
    candidates.sort_by_key(|island| island.range.len());
    // Lookahead may spoil the innermost island alone. An unbalanced brace spoils them all.
    candidates.into_iter().take(2).find_map(|island| reparse_island(old, island, new_text))
}

#[derive(Debug, Clone)]
pub(crate) struct Island {
    pub(crate) kind: IslandKind,
    pub(crate) range: TextRange,
    pub(crate) context: Context,
    pub(crate) depth: u32,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum IslandKind {
    Block,
    ClassBody,
}

impl IslandKind {
    pub(crate) fn node(self) -> SyntaxKind {
        match self {
            IslandKind::Block => SyntaxKind::BLOCK,
            IslandKind::ClassBody => SyntaxKind::CLASS_BODY,
        }
    }
}

fn reparse_island(old: &Parse, island: &Island, new_text: &str) -> Option<Parse> {
    let new_end = TextSize::of(new_text) - (old.green().text_len() - island.range.end());
    let replacement = Replacement { old: island.range, new: TextRange::new(island.range.start(), new_end) };

    let mut p = Parser::at_island(new_text, old.dialect(), island);
    grammar::island(&mut p, island.kind);
    if p.refusal.is_some() || p.saw_top_level_await_name || p.islands.last()?.range != replacement.new {
        return None;
    }
    let remarks = old.remarks.splice(replacement, std::mem::take(&mut p.remarks));
    // Being a module changes what `await` means elsewhere.
    if remarks.module_syntax.is_empty() != old.remarks.module_syntax.is_empty() {
        return None;
    }
    let islands = replacement.splice(&old.0.seams.islands, std::mem::take(&mut p.islands));
    let is_untouched = |stride: &&Stride| stride.seen.intersect(island.range).is_none();
    let strides = Vec::from_iter(old.0.seams.strides.iter().filter(is_untouched).cloned());
    let seams = Seams { islands, strides: replacement.splice(&strides, Vec::new()) };
    let parsed = Subtree::from(p.take_root(SyntaxKind::ERROR));
    let block = parsed.green().children().next()?.into_node()?;
    let root = replace(old.green(), island, block)?;
    Some(Parse::new(root, old.dialect(), remarks, seams))
}

/// A copy of `root` with `block` in the place of `island`. All that is off the path to it is shared.
fn replace(root: &GreenNodeData, island: &Island, block: &GreenNodeData) -> Option<GreenNode> {
    let mut path = Vec::new();
    let (mut node, mut start) = (root, TextSize::new(0));
    while node.kind() != block.kind() || TextRange::at(start, node.text_len()) != island.range {
        let (index, child) = node.children().enumerate().find(|(_, child)| {
            let reaches_island = start + child.text_len() > island.range.start();
            if !reaches_island {
                start += child.text_len();
            }
            reaches_island
        })?;
        path.push((node, index));
        node = child.into_node()?;
    }
    let rebuild =
        |child, (parent, index): (&GreenNodeData, usize)| parent.replace_child(index, NodeOrToken::Node(child));
    Some(path.into_iter().rev().fold(block.to_owned(), rebuild))
}

/// The range of `old` outside which the texts agree.
fn changed_range(old: &[u8], new: &[u8]) -> TextRange {
    const CHUNK: usize = 64;
    let mut prefix = old.chunks_exact(CHUNK).zip(new.chunks_exact(CHUNK)).take_while(|(a, b)| a == b).count() * CHUNK;
    prefix += old[prefix..].iter().zip(&new[prefix..]).take_while(|(a, b)| a == b).count();
    let (old, new) = (&old[prefix..], &new[prefix..]);
    let mut suffix = old.rchunks_exact(CHUNK).zip(new.rchunks_exact(CHUNK)).take_while(|(a, b)| a == b).count() * CHUNK;
    suffix += old.iter().rev().zip(new.iter().rev()).skip(suffix).take_while(|(a, b)| a == b).count();
    TextRange::at(TextSize::new(prefix as u32), TextSize::new((old.len() - suffix) as u32))
}
