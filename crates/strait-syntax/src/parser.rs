//! The machinery under the grammar: the current token, the tree so far, and the context.
//!
//! The tree is built bottom-up on one stack. Consuming a token pushes it, then the trivia behind it.
//! A [`Marker`] is a height of that stack, and finishing it folds all above it, but for that last
//! trivia, into a node. For `a + b ;`:
//!
//! ```text
//! NameRef " " "+" " " NameRef " "     finish(marker 0, BINARY_EXPR)
//! BinaryExpr " "
//! ```
//!
//! The node now stands at the marker, so finishing the marker again wraps it: left-nested chains are
//! loops. Taking back a guess is cutting the stack; see [`speculation`].

mod cache;
mod errors;
mod speculation;
mod tokens;
mod top_level;

use std::cell::Cell;

use rowan::{GreenNode, GreenToken, NodeOrToken, TextRange};

use self::{cache::Cache, errors::Recovery, speculation::Speculation};
pub(crate) use self::{speculation::Guess, tokens::Token};
use crate::{
    Dialect, MAX_NESTING, MentionKind, ModuleReference, ReferenceKind, Refusal,
    SyntaxKind::{self, *},
    ensure_stack, literal, mentions,
    outline::{Ending, Outline, Skimmer, blanks},
    remarks::Remarks,
    reparse::{Earlier, Island, IslandKind, Stride},
};

type GreenElement = NodeOrToken<GreenNode, GreenToken>;

pub(crate) struct Parser<'t> {
    text: &'t str,
    pub(crate) source: Source,
    token: Token,
    previous_end: u32,
    /// The end of the furthest token that was looked at ahead of its turn.
    horizon: Cell<u32>,

    stack: Vec<GreenElement>,
    /// How many elements on top of the stack are the trivia before the current token.
    trivia: usize,
    docs: Docs,
    cache: Cache,

    pub(crate) context: Context,
    depth: u32,
    recovery: Recovery,
    speculation: Speculation,
    pub(crate) outline: Option<Outline>,

    pub(crate) remarks: Remarks,
    pub(crate) islands: Vec<Island>,
    pub(crate) strides: Vec<Stride>,
    pub(crate) earlier: Option<Earlier<'t>>,
    pub(crate) refusal: Option<Refusal>,
    /// Whether `await` was read as a name outside any function, which is wrong in a module.
    pub(crate) saw_top_level_await_name: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    File(Dialect),
    DocComment,
}

bitflags::bitflags! {
    /// What the enclosing syntax changes about the grammar.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
    pub(crate) struct Context: u16 {
        const AWAIT = 1;
        const YIELD = 1 << 1;
        const FUNCTION = 1 << 2;
        const CLASS = 1 << 3;
        /// In the head of a `for`, where `in` is no operator.
        const NO_IN = 1 << 4;
        /// `[` starts the decorated member's name.
        const DECORATOR = 1 << 5;
        /// Between `?` and `:`, where a colon may not be that of a return type.
        const TRUE_BRANCH = 1 << 6;
        /// After a conditional type's `extends`.
        const NO_CONDITIONAL_TYPE = 1 << 7;
        /// `?` after a type marks an optional element.
        const TUPLE = 1 << 8;
        /// The flags that brackets of any kind switch off.
        const UNBRACKETED = 0b1_1111 << 4;
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Marker(usize);

/// How far below the top of the stack the unclaimed doc comments before the current token are.
#[derive(Clone, Copy, Default)]
struct Docs {
    first: usize,
    last: usize,
}

impl<'t> Parser<'t> {
    /// A parser for about `size` bytes of `text`. It has no token until [`Parser::advance_from`].
    pub(crate) fn new(text: &'t str, size: usize, source: Source, context: Context) -> Parser<'t> {
        Parser {
            text,
            source,
            token: Token::end_at(0),
            previous_end: 0,
            horizon: Cell::new(0),
            stack: Vec::with_capacity(64),
            trivia: 0,
            docs: Docs::default(),
            cache: Cache::for_text_of(size),
            context,
            depth: 0,
            recovery: Recovery::default(),
            speculation: Speculation::default(),
            outline: None,
            remarks: Remarks::default(),
            islands: Vec::new(),
            strides: Vec::new(),
            earlier: None,
            refusal: None,
            saw_top_level_await_name: false,
        }
    }

    /// A parser at the opening brace of `island`, in the state that it was first met in.
    pub(crate) fn at_island(text: &'t str, dialect: Dialect, island: &Island) -> Parser<'t> {
        let mut p = Parser::new(text, island.range.len().into(), Source::File(dialect), island.context);
        p.depth = island.depth;
        p.advance_from(island.range.start().into());
        p
    }

    /// Everything that was consumed, trivia included, as one node.
    pub(crate) fn take_root(&mut self, kind: SyntaxKind) -> GreenNode {
        GreenNode::new(kind.into(), self.stack.drain(..))
    }

    pub(crate) fn is_javascript(&self) -> bool {
        self.source == Source::File(Dialect::Js)
    }

    pub(crate) fn has_jsx(&self) -> bool {
        matches!(self.source, Source::File(dialect) if dialect.has_jsx())
    }

    pub(crate) fn in_doc_comment(&self) -> bool {
        self.source == Source::DocComment
    }

    // Nodes

    #[inline]
    pub(crate) fn start(&self) -> Marker {
        Marker(self.stack.len())
    }

    /// Starts a node that takes the doc comments before it.
    #[inline]
    pub(crate) fn start_documented(&mut self) -> Marker {
        let marker = self.start_at_docs();
        self.claim_docs();
        marker
    }

    /// The first half of [`Parser::start_documented`], for a node that may not be there.
    #[inline]
    pub(crate) fn start_at_docs(&self) -> Marker {
        Marker(self.stack.len() - self.docs.first)
    }

    #[inline]
    pub(crate) fn claim_docs(&mut self) {
        self.docs = Docs::default();
    }

    /// As [`Parser::start_documented`], but leaves the last comment to the node's first child.
    pub(crate) fn start_before_cast(&mut self) -> Marker {
        let marker = self.start_at_docs();
        self.docs.first = self.docs.last;
        marker
    }

    /// Makes a node of what was consumed since `marker`, if anything was.
    pub(crate) fn finish(&mut self, marker: Marker, kind: SyntaxKind) -> Marker {
        let end = self.stack.len() - self.trivia;
        if marker.0 < end {
            let node = GreenNode::new(kind.into(), self.stack.drain(marker.0..end));
            self.stack.insert(marker.0, node.into());
        }
        marker
    }

    /// The kind of the node that was finished at `marker`.
    pub(crate) fn kind_at(&self, marker: Marker) -> SyntaxKind {
        self.stack.get(marker.0).map_or(ERROR, |element| element.kind().into())
    }

    /// Notes the names in the node that was finished at `marker`, which `token` is a part of or the operator on.
    pub(crate) fn mention(&mut self, kind: MentionKind, marker: Marker, token: TextRange) {
        if let Some(NodeOrToken::Node(node)) = self.stack.get(marker.0) {
            mentions::collect(kind, node, token, &mut self.remarks.mentions);
        }
    }

    // Context

    #[inline]
    pub(crate) fn within<R>(&mut self, context: Context, f: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::replace(&mut self.context, context);
        let result = f(self);
        self.context = outer;
        result
    }

    #[inline]
    pub(crate) fn bracketed<R>(&mut self, f: impl FnOnce(&mut Self) -> R) -> R {
        self.within(self.context - Context::UNBRACKETED, f)
    }

    /// Runs `f` one level deeper. Every cycle in the grammar passes through here or [`Parser::chained`].
    #[inline]
    pub(crate) fn nested<R>(&mut self, f: impl FnOnce(&mut Self) -> R) -> R {
        self.depth += 1;
        if self.depth > MAX_NESTING && self.refusal.is_none() {
            self.refusal = Some(Refusal::TooDeep { range: self.range() });
            self.halt();
        }
        let result = ensure_stack(|| f(self));
        self.depth -= 1;
        result
    }

    /// Runs `f`, which nests, at the present level: it reads the next link of a chain.
    pub(crate) fn chained<R>(&mut self, f: impl FnOnce(&mut Self) -> R) -> R {
        self.depth -= 1;
        let result = f(self);
        self.depth += 1;
        result
    }

    pub(crate) fn in_top_level_statement(&self) -> bool {
        self.depth == 1
    }

    /// In an outline, makes a stub of the node that is being read if it can, by skimming to its ending.
    pub(crate) fn defer(&mut self, ending: Ending) -> bool {
        let (start, is_guess) = (self.token.start as usize, self.is_speculating());
        let is_due = |outline: &&mut Outline| outline.depth == self.depth && outline.skimmed_to <= start && !is_guess;
        let Some(outline) = self.outline.as_mut().filter(is_due) else { return false };
        let mut skimmer = Skimmer::new(self.text, start + usize::from(ending == Ending::LastBrace));
        let has_ended = skimmer.skim(ending).is_some();
        outline.skimmed_to = skimmer.at;
        if has_ended {
            for range in skimmer.specifiers {
                let specifier = literal::string(self.text(range)).into();
                let kind = ReferenceKind::ImportType;
                self.remarks.module_references.push(ModuleReference { specifier, range, kind, mode_attribute: None });
            }
            let mut length = skimmer.at - start;
            if ending == Ending::LastBrace {
                // A node must not open with trivia.
                self.stack.push(self.cache.token(L_BRACE, "{").into());
                length -= 1;
            }
            self.stack.extend(blanks(length - 1).chain([self.cache.token(DEFERRED_BODY, " ")]).map(Into::into));
            self.advance_from(skimmer.at as u32);
        }
        has_ended
    }

    /// Runs `read`, whose statements are at the top level of a namespace.
    pub(crate) fn in_namespace(&mut self, read: impl FnOnce(&mut Self)) {
        let goes_on = self.outline.is_some_and(|it| it.depth == self.depth && it.depth < Outline::MAX_DEPTH);
        self.outline.iter_mut().for_each(|outline| outline.depth += u32::from(goes_on));
        read(self);
        self.outline.iter_mut().for_each(|outline| outline.depth -= u32::from(goes_on));
    }

    /// Reads `{`, `contents` and `}` as one node, and notes it as an [`Island`] if it is one.
    pub(crate) fn island(&mut self, kind: IslandKind, contents: impl FnOnce(&mut Self)) {
        let (m, start) = (self.start(), self.range().start());
        let entered_cleanly =
            !self.is_speculating() && !self.recovery.is_derailed() && self.horizon.get() <= self.token.end;
        if !self.expect(L_BRACE) {
            return;
        }
        let outside = self.recovery.enter_block();
        self.bracketed(contents);
        if self.at(R_BRACE) {
            if entered_cleanly && self.horizon.get() <= self.token.end {
                let range = TextRange::new(start, self.range().end());
                self.islands.push(Island { kind, range, context: self.context, depth: self.depth });
            }
            self.recovery = outside;
        }
        self.expect(R_BRACE);
        self.finish(m, kind.node());
    }
}

impl Drop for Parser<'_> {
    fn drop(&mut self) {
        self.cut_stack(0);
    }
}
