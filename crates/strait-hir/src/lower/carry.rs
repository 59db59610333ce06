//! Carrying a unit over an edit in the body of a function that belongs to a unit inside it.
//!
//! Lowering never reads those bodies, so after such an edit only the offsets behind it differ. The two trees share all
//! that is off the path to the edit, which makes it cheap to find.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use strait_db::Db;
use strait_syntax::{GreenNodeData, NodeOrToken, Subtree, SyntaxKind};
use text_size::{TextRange, TextSize};

use super::Lowered;
use super::callbacks::{hides_names, stays_closed};
use super::cuts::{Context, Placement, Shape, UnitSource, UnitSyntax};
use crate::{UnitId, UnitKind};

/// The last lowering of each of a file's units that holds others.
#[derive(Default)]
struct Earlier(Mutex<FxHashMap<UnitId, (UnitSyntax, Arc<Lowered>)>>);

/// What `lower` would give for `syntax`, which is called only if the last result cannot be carried over.
pub(super) fn or_else(db: &dyn Db, id: UnitId, syntax: &UnitSyntax, lower: impl FnOnce() -> Lowered) -> Arc<Lowered> {
    // JSDoc and CommonJS can declare things from inside a body, and ambient code has no bodies.
    let Context { is_ambient, is_javascript, .. } = syntax.context;
    if is_ambient || is_javascript || strait_db::Program::get(db).is_frozen(db) {
        return Arc::new(lower());
    }
    let earlier = id.file(db).lowerings(db).get_or_default::<Earlier>();
    let units = || earlier.0.lock().unwrap_or_else(PoisonError::into_inner);
    let last = units().remove(&id);
    let lowered = Arc::new(last.and_then(|(old, lowered)| carry(db, &lowered, &old, syntax)).unwrap_or_else(lower));
    if !lowered.placements.is_empty() {
        units().insert(id, (syntax.clone(), lowered.clone()));
    }
    lowered
}

/// A node that differs between two trees.
pub(super) struct Change<'a> {
    pub(super) new: &'a GreenNodeData,
    old: &'a GreenNodeData,
    start: TextSize,
}

fn carry(db: &dyn Db, lowered: &Lowered, old: &UnitSyntax, new: &UnitSyntax) -> Option<Lowered> {
    if (old.shape, old.context, old.node_offset, &old.doc) != (new.shape, new.context, new.node_offset, &new.doc) {
        return None;
    }
    let root = Change { old: old.node.green(), new: new.node.green(), start: old.node_offset };
    let mut path = Vec::from_iter(std::iter::successors(Some(root), only_change_in));
    path.truncate(path.iter().rposition(|it| it.old.kind() == SyntaxKind::BLOCK.into())? + 1);
    let body = path.last()?;
    let edited = TextRange::at(body.start, body.old.text_len());

    let index = lowered.placements.iter().position(|placed| placed.range.contains_range(edited))?;
    let (child, placed) = (lowered.unit.children.list[index].id, &lowered.placements[index]);
    let mut syntax = placed.source.syntax()?;
    let is_child = |it: &Change| {
        it.start == placed.range.start() + syntax.node_offset && it.old.kind() == syntax.node.green().kind()
    };
    let inside = &path[path.iter().position(is_child)?..];
    let is_still_cut = match syntax.shape {
        Shape::Whole => child.kind(db) != UnitKind::Namespace && inside.iter().any(|it| hides_names(it.old)),
        Shape::Callback => stays_closed(inside, &placed.held),
        Shape::NamespaceSegment(_) | Shape::DocTag(_) => false,
    };
    if !is_still_cut {
        return None;
    }

    let new_end = body.start + body.new.text_len();
    let moved = |offset: TextSize| if offset < edited.end() { offset } else { new_end + (offset - edited.end()) };
    let shift = |range: TextRange| TextRange::new(moved(range.start()), moved(range.end()));
    let mut placements =
        Vec::from_iter(lowered.placements.iter().map(|it| Placement { range: shift(it.range), ..it.clone() }));
    syntax.node = Subtree::from(inside[0].new.to_owned());
    placements[index].source = Arc::new(UnitSource::new(syntax, child.kind(db)));
    Some(Lowered { unit: lowered.unit.clone(), spans: lowered.spans.map(shift), placements })
}

/// The child that differs, if it is a node of the same kind as before and all others are shared.
fn only_change_in<'a>(parent: &Change<'a>) -> Option<Change<'a>> {
    let (old, new) = (parent.old.children(), parent.new.children());
    if old.len() != new.len() {
        return None;
    }
    let (mut start, mut change) = (parent.start, None);
    for (old, new) in old.zip(new) {
        match (old, new) {
            (NodeOrToken::Node(old), NodeOrToken::Node(new)) if std::ptr::eq(old, new) => {}
            (NodeOrToken::Token(old), NodeOrToken::Token(new)) if std::ptr::eq(old, new) => {}
            (NodeOrToken::Node(old), NodeOrToken::Node(new)) if change.is_none() && old.kind() == new.kind() => {
                change = Some(Change { old, new, start });
            }
            _ => return None,
        }
        start += old.text_len();
    }
    change
}
