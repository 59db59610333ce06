//! The way between nodes and text.

use rustc_hash::FxHashMap;
use strait_db::{Db, File};
use text_size::{TextRange, TextSize};

use crate::lower::Lowered;
use crate::units::lowered;
use crate::{Expr, Key, Node, NodeTable, Pat, StmtId, TypeRef, Unit, UnitId, file_unit};

/// A place in a unit that a result can point at, with no offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Anchor {
    /// All of a node, less its doc comments and any parentheses around it.
    Whole(Node),
    /// The name of a property access, member or declaration; the tag of an element; the first token of a statement
    /// or of a function with no name; otherwise the whole node.
    Name(Node),
    /// The head of the case at an index of a `switch`.
    Case(StmtId, u32),
}

/// Where an anchor is in the unit's file. For many anchors of one unit, keep its [`source_map`].
pub fn range_of(db: &dyn Db, unit: UnitId, anchor: Anchor) -> TextRange {
    source_map(db, unit).range_of(anchor)
}

/// The places of a unit's nodes. A query that asks for them runs again after any edit to the file.
pub fn source_map(db: &dyn Db, unit: UnitId) -> SourceMap<'_> {
    let mut start = TextSize::default();
    let mut child = unit;
    while let Some(parent) = child.parent(db) {
        start += lowered(db, parent).placement_of(child).map_or(TextSize::default(), |placed| placed.range.start());
        child = parent;
    }
    SourceMap { unit, start, lowered: lowered(db, unit) }
}

/// The innermost node that covers `range`.
pub fn node_covering(db: &dyn Db, file: File, range: TextRange) -> Option<(UnitId, Node)> {
    smallest(db, file, range, |map, node| Some(map.range_of(Anchor::Whole(node))))
}

/// The innermost node at an offset, preferring a name that touches it.
pub fn node_at(db: &dyn Db, file: File, offset: TextSize) -> Option<(UnitId, Node)> {
    let range = TextRange::empty(offset);
    let name = |map: &SourceMap, node| has_name(&map.lowered.unit, node).then(|| map.range_of(Anchor::Name(node)));
    smallest(db, file, range, name).or_else(|| node_covering(db, file, range))
}

#[derive(Clone, Copy)]
pub struct SourceMap<'db> {
    unit: UnitId,
    start: TextSize,
    lowered: &'db Lowered,
}

impl SourceMap<'_> {
    /// Where an anchor is in the unit's file. One that the unit does not have is at the unit's start.
    pub fn range_of(&self, anchor: Anchor) -> TextRange {
        let spans = &self.lowered.spans;
        let relative = match anchor {
            Anchor::Whole(node) => spans.nodes.get(node).map(|span| span.whole),
            Anchor::Name(node) => spans.nodes.get(node).map(|span| span.name),
            Anchor::Case(switch, index) => spans.cases.get(&switch).and_then(|it| it.get(index as usize)).copied(),
        };
        relative.unwrap_or_default() + self.start
    }
}

/// Ranges relative to the start of a unit.
#[derive(Debug, Default)]
pub(crate) struct Spans {
    pub(crate) nodes: NodeTable<Span>,
    pub(crate) cases: FxHashMap<StmtId, Vec<TextRange>>,
}

impl Spans {
    pub(crate) fn map(&self, change: impl Fn(TextRange) -> TextRange) -> Spans {
        let cases = self.cases.iter().map(|(&switch, heads)| (switch, heads.iter().copied().map(&change).collect()));
        let nodes = self.nodes.map(|span| Span { whole: change(span.whole), name: change(span.name) });
        Spans { nodes, cases: cases.collect() }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    pub(crate) whole: TextRange,
    pub(crate) name: TextRange,
}

impl Span {
    pub(crate) fn with_name(self, name: Option<TextRange>) -> Span {
        Span { name: name.unwrap_or(self.name), ..self }
    }
}

impl From<TextRange> for Span {
    fn from(whole: TextRange) -> Span {
        Span { whole, name: whole }
    }
}

/// The node with the shortest `extent` that covers `range`. Among equals, the innermost.
fn smallest(
    db: &dyn Db,
    file: File,
    range: TextRange,
    extent: impl Fn(&SourceMap, Node) -> Option<TextRange>,
) -> Option<(UnitId, Node)> {
    let mut best: Option<(UnitId, Node, TextSize)> = None;
    let mut pending = vec![source_map(db, file_unit(db, file))];
    while let Some(map) = pending.pop() {
        let unit = &map.lowered.unit;
        for node in unit.nodes() {
            let Some(len) = extent(&map, node).filter(|it| it.contains_range(range)).map(TextRange::len) else {
                continue;
            };
            let is_better = best.is_none_or(|(best_unit, best_node, best_len)| {
                len < best_len || (len == best_len && (best_unit != map.unit || is_inside(unit, node, best_node)))
            });
            if is_better {
                best = Some((map.unit, node, len));
            }
        }
        for (child, placed) in unit.children().zip(&map.lowered.placements) {
            let child_range = placed.range + map.start;
            if child_range.contains_range(range) {
                pending.push(SourceMap { unit: child, start: child_range.start(), lowered: lowered(db, child) });
            }
        }
    }
    best.map(|(unit, node, _)| (unit, node))
}

fn is_inside(unit: &Unit, node: Node, outer: Node) -> bool {
    std::iter::successors(unit.parent(node), |&node| unit.parent(node)).any(|ancestor| ancestor == outer)
}

fn has_name(unit: &Unit, node: Node) -> bool {
    match node {
        Node::Expr(id) => matches!(unit[id], Expr::Ident(_) | Expr::This | Expr::Super | Expr::Property { .. }),
        Node::Pat(id) => matches!(unit[id], Pat::Name { .. }),
        Node::Type(id) => matches!(unit[id], TypeRef::Named { .. }),
        Node::Member(id) => matches!(unit[id].key, Key::Name(_) | Key::Number(_)),
        Node::Function(id) => unit[id].name.is_some(),
        Node::Class(id) => unit[id].name.is_some(),
        Node::TypeParam(_) | Node::Interface(_) | Node::Alias(_) | Node::Enum(_) => true,
        Node::Stmt(_) | Node::Declarator(_) => false,
    }
}
