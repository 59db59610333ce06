//! Handing syntax on to the units inside this one.

use std::sync::{Arc, PoisonError, RwLock};

use strait_syntax::{Excerpt, NodeOrToken, Subtree, SyntaxNode, reaches_outside};
use text_size::{TextRange, TextSize};

use super::Lowerer;
use super::callbacks::Held;
use super::docs::Doc;
use crate::*;

/// All that a unit is lowered from. It holds no position, so it stays equal when code before it moves.
#[derive(Debug)]
pub(crate) struct UnitSource {
    /// Empty once it is released.
    syntax: RwLock<Option<UnitSyntax>>,
    /// Whether it is a namespace whose body [reaches outside](reaches_outside) it.
    pub(crate) reaches_outside: bool,
    pub(crate) is_plainly_not_generic: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct UnitSyntax {
    pub(super) shape: Shape,
    pub(super) context: Context,
    pub(super) node_offset: TextSize,
    /// The doc comment of the declaration or property that holds a function. The unit starts there.
    pub(super) doc: Option<Subtree>,
    pub(super) node: Subtree,
    /// The text of the node, if that is part of an outline.
    pub(super) excerpt: Option<Excerpt>,
}

impl UnitSource {
    pub(super) fn new(syntax: UnitSyntax, kind: UnitKind) -> UnitSource {
        let body = syntax.node.green().children().next_back().and_then(NodeOrToken::into_node);
        let reaches_outside = kind == UnitKind::Namespace && body.is_some_and(reaches_outside);
        let is_plainly_not_generic =
            syntax.excerpt.as_ref().is_some_and(|it| it.is_stub_without_type_params(&syntax.node));
        UnitSource { syntax: RwLock::new(Some(syntax)), reaches_outside, is_plainly_not_generic }
    }

    pub(super) fn syntax(&self) -> Option<UnitSyntax> {
        self.syntax.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Frees the syntax, for a unit that will not be lowered again.
    pub(crate) fn release(&self) {
        *self.syntax.write().unwrap_or_else(PoisonError::into_inner) = None;
    }
}

impl PartialEq for UnitSource {
    fn eq(&self, other: &UnitSource) -> bool {
        self.syntax() == other.syntax()
    }
}

impl Eq for UnitSource {}

/// Which part of its node a unit stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Whole,
    /// All of a function that is an argument.
    Callback,
    /// One of the names in `namespace A.B.C`.
    NamespaceSegment(usize),
    /// The tag at an index of a doc comment.
    DocTag(usize),
}

/// What a unit inherits from the code around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Context {
    pub(super) is_ambient: bool,
    pub(super) is_javascript: bool,
    /// Without `noImplicitAny`, JSDoc's `Object` is `any`, and `array` and `promise` name types.
    pub(super) has_loose_doc_names: bool,
    /// How many units are around this one.
    pub(super) depth: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Placement {
    /// Relative to the parent's start.
    pub(crate) range: TextRange,
    pub(crate) source: Arc<UnitSource>,
    /// For a callback, the names that it must not mention.
    pub(super) held: Box<[Held]>,
}

impl Lowerer<'_> {
    /// Makes `node` a unit of its own.
    pub(super) fn cut(
        &mut self,
        kind: UnitKind,
        name: Name,
        node: &SyntaxNode,
        shape: Shape,
        doc: Option<&Doc>,
    ) -> UnitId {
        let count = self.sibling_counts.entry((kind, name)).or_default();
        let id = self.id.child(self.db, kind, name, *count);
        *count += 1;

        let node_range = node.text_range() + self.tree_offset;
        let doc = doc.filter(|doc| doc.start <= node_range.start());
        let start = doc.map_or(node_range.start(), |doc| doc.start);
        let syntax = UnitSyntax {
            shape,
            context: Context { depth: self.context.depth + 1, ..self.context },
            node_offset: node_range.start() - start,
            doc: doc.map(Doc::subtree),
            node: Subtree::new(node),
            excerpt: self.excerpt.as_ref().map(|excerpt| excerpt.part(node.text_range())),
        };
        let (range, source) = (TextRange::new(start, node_range.end()), Arc::new(UnitSource::new(syntax, kind)));
        let held = if shape == Shape::Callback { self.held() } else { Box::default() };
        self.placements.push(Placement { range, source, held });

        let children = &mut self.unit.children;
        children.positions.insert(id, children.list.len());
        children.list.push(Child { id, holder: None, scope: self.scope, declares: Declares::Nothing });
        id
    }

    pub(super) fn hold(&mut self, child: UnitId, holder: Node) {
        self.child_mut(child).holder = Some(holder);
    }

    pub(super) fn set_declares(&mut self, child: UnitId, declares: Declares) {
        self.child_mut(child).declares = declares;
    }

    fn child_mut(&mut self, id: UnitId) -> &mut Child {
        let mut latest_first = self.unit.children.list.iter_mut().rev();
        latest_first.find(|child| child.id == id).expect("a unit is cut before it is described")
    }
}
