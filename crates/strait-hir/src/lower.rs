//! From syntax to a [`Unit`], in one pass that stops at the units inside it.
//!
//! Whatever the parser left out becomes a `Missing` node or is dropped, so no tree is refused.

mod assignments;
mod callbacks;
mod carry;
mod classes;
mod common_js;
mod components;
mod cuts;
mod declarations;
mod doc_declarations;
mod doc_types;
mod docs;
mod expressions;
mod functions;
mod jsx;
mod modules;
mod reactions;
mod scopes;
mod statements;
mod syntax;
mod types;
mod variables;

use std::sync::Arc;

use la_arena::{Arena, Idx};
use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{Db, Program};
use strait_syntax::{AstNode, Excerpt, SyntaxNode, ast, trimmed_range};
use text_size::{TextRange, TextSize};

use self::assignments::PendingExpando;
use self::callbacks::{Suite, Titled};
pub(crate) use self::cuts::UnitSource;
use self::cuts::{Context, Placement, Shape, UnitSyntax};
pub use self::declarations::MAX_NAMESPACE_DEPTH;
use self::docs::Doc;
use self::functions::Frame;
use self::scopes::Scopes;
use crate::source_map::{Span, Spans};
use crate::*;

const BYTES_PER_EXPR: usize = 10;
const MOST_RESERVED: usize = 1024;

#[derive(Debug, Default)]
pub(crate) struct Lowered {
    pub(crate) unit: Arc<Unit>,
    pub(crate) spans: Spans,
    /// One for each of the unit's children.
    pub(crate) placements: Vec<Placement>,
}

pub(crate) fn file(db: &dyn Db, id: UnitId) -> Arc<Lowered> {
    let parse = strait_project::parse(db, id.file(db));
    let is_javascript = parse.dialect().is_javascript();
    let context = Context {
        is_ambient: parse.dialect().is_declaration(),
        is_javascript,
        has_loose_doc_names: is_javascript && !Program::get(db).options(db).no_implicit_any,
        depth: 0,
    };
    let node = parse.green().clone().into();
    let syntax = UnitSyntax { shape: Shape::Whole, context, node_offset: 0.into(), doc: None, node, excerpt: None };
    let lower = || {
        let mut lowerer = Lowerer::new(db, id, context, TextSize::default());
        lowerer.may_be_common_js = is_javascript && !parse.has_module_syntax();
        lowerer.excerpt = parse.is_outline().then(|| Excerpt::whole(id.file(db).text(db).clone()));
        let file = parse.syntax();
        lowerer.exports_everything = context.is_ambient && parse.has_module_syntax() && !modules::lists_exports(&file);
        let root = lowerer.in_suite(&file, Level::Top, |this| match parse.sections() {
            Some(sections) => this.component(&file, sections),
            None => this.top_level(Some(&file)),
        });
        lowerer.finish(root)
    };
    // A template is not in the tree, so the trees do not tell all that has changed.
    if parse.sections().is_some() { Arc::new(lower()) } else { carry::or_else(db, id, &syntax, lower) }
}

pub(crate) fn child(db: &dyn Db, id: UnitId, source: &UnitSource) -> Arc<Lowered> {
    let Some(mut syntax) = source.syntax() else { return Arc::default() };
    let mut excerpt = syntax.excerpt.take();
    if let Some(completed) = excerpt.as_ref().and_then(|excerpt| excerpt.complete(&syntax.node)) {
        (syntax.node, excerpt) = (completed, None);
    }
    carry::or_else(db, id, &syntax, || {
        let mut lowerer = Lowerer { excerpt, ..Lowerer::new(db, id, syntax.context, syntax.node_offset) };
        if id.kind(db) == UnitKind::Function && !syntax.context.is_ambient {
            lowerer.make_room(syntax.node.green().text_len());
        }
        let root = lowerer.root(&syntax).unwrap_or_default();
        lowerer.finish(root)
    })
}

impl Lowered {
    pub(crate) fn placement_of(&self, child: UnitId) -> Option<&Placement> {
        Some(&self.placements[*self.unit.children.positions.get(&child)?])
    }
}

struct Lowerer<'db> {
    db: &'db dyn Db,
    id: UnitId,
    context: Context,
    unit: Unit,
    spans: Spans,
    placements: Vec<Placement>,
    sibling_counts: FxHashMap<(UnitKind, Name), u32>,

    /// The text of the tree that is being read, if that is part of an outline.
    excerpt: Option<Excerpt>,
    /// Where the tree that is being read starts in the unit. A doc comment has a tree of its own.
    tree_offset: TextSize,
    /// For each expression that opens with a doc comment, where it really starts. So do the nodes that it opens.
    starts_after_docs: FxHashMap<TextSize, TextSize>,
    /// Where a `Missing` node would go.
    last_end: TextSize,

    scope: ScopeId,
    scopes: Scopes,
    frames: Vec<Frame>,
    suites: Vec<Suite>,
    titled: Option<Titled>,
    /// The conditional types whose `extends` is being lowered, each with what it has inferred so far.
    inferring: Vec<(ScopeId, Vec<TypeParamId>)>,
    /// The last expression, if an optional chain may go on after it.
    open_chain: Option<ExprId>,
    expandos: Vec<PendingExpando>,
    /// The variable that holds `exports`.
    exports_alias: Option<Name>,
    expandable: FxHashSet<BindingId>,

    /// Top-level declarations are exported with no `export`.
    exports_everything: bool,
    may_be_common_js: bool,
    /// The identifier in `module.exports = name`.
    exported_name: Option<ExprId>,
}

/// What an expression takes from the declaration, property or assignment that it is the value of.
#[derive(Clone, Copy, Default)]
struct Place<'a> {
    /// Set if a function here is a unit of its own.
    unit_name: Option<Name>,
    doc: Option<&'a Doc>,
}

/// Whether a statement is directly in a file or a namespace.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Top,
    Nested,
}

impl<'db> Lowerer<'db> {
    fn new(db: &'db dyn Db, id: UnitId, context: Context, tree_offset: TextSize) -> Self {
        let mut unit = Unit { is_ambient: context.is_ambient, is_javascript: context.is_javascript, ..Unit::default() };
        let scope = unit.scopes.alloc(Scope::default());
        Lowerer {
            db,
            id,
            context,
            unit,
            spans: Spans::default(),
            placements: Vec::new(),
            sibling_counts: FxHashMap::default(),
            excerpt: None,
            tree_offset,
            starts_after_docs: FxHashMap::default(),
            last_end: tree_offset,
            scope,
            scopes: Scopes::new(scope),
            frames: Vec::new(),
            suites: Vec::new(),
            titled: None,
            inferring: Vec::new(),
            open_chain: None,
            expandos: Vec::new(),
            exports_alias: None,
            expandable: FxHashSet::default(),
            exports_everything: false,
            may_be_common_js: false,
            exported_name: None,
        }
    }

    /// For the nodes that code of this length usually has, so that the arenas seldom grow. [`Self::finish`] trims them.
    fn make_room(&mut self, length: TextSize) {
        let exprs = (usize::from(length) / BYTES_PER_EXPR).min(MOST_RESERVED);
        (self.unit.exprs, self.unit.stmts) = (Arena::with_capacity(exprs), Arena::with_capacity(exprs / 4));
        self.spans.nodes = NodeTable::with_room_for_code(exprs, exprs / 4);
        self.scopes.reserve(exprs / 2);
    }

    fn root(&mut self, source: &UnitSyntax) -> Option<Root> {
        let node = source.node.syntax();
        let doc = source.doc.as_ref().and_then(Doc::at_start);
        Some(match (source.shape, self.id.kind(self.db)) {
            (Shape::DocTag(index), _) => {
                let doc = Doc::at_start(&source.node)?;
                let tag = doc.tags::<ast::Tag>().nth(index)?;
                Root::TypeAlias(self.doc_alias(&doc, &tag, self.id.name(self.db), None))
            }
            (Shape::NamespaceSegment(segment), _) => self.namespace_body(&ast::ModuleDecl::cast(node)?, segment),
            (Shape::Callback, _) => Root::Function(self.callback(&node)),
            (_, UnitKind::Function) => Root::Function(self.function(&node, doc.as_ref())),
            (_, UnitKind::Class) => Root::Class(self.class(&ast::ClassLike::cast(node)?, None, Level::Top)),
            (_, UnitKind::Interface) => Root::Interface(self.interface(&ast::InterfaceDecl::cast(node)?, Level::Top)),
            (_, UnitKind::TypeAlias) => Root::TypeAlias(self.type_alias(&ast::TypeAliasDecl::cast(node)?, Level::Top)),
            (_, UnitKind::Enum) => Root::Enum(self.enumeration(&ast::EnumDecl::cast(node)?, Level::Top)),
            (_, UnitKind::Annotation) => Root::Annotation(self.ty(ast::Type::cast(node))),
            (_, UnitKind::File | UnitKind::Namespace) => return None,
        })
    }

    fn top_level(&mut self, list: Option<&SyntaxNode>) -> Root {
        let body = list.map(|list| self.statements(list, Level::Top)).unwrap_or_default();
        Root::Statements { scope: self.scope, body }
    }

    fn finish(mut self, root: Root) -> Lowered {
        self.unit.root = root;
        self.bind_uses();
        self.attach_expandos();
        self.unit.compact();
        self.spans.nodes.compact();
        Lowered { unit: Arc::new(self.unit), spans: self.spans, placements: self.placements }
    }

    fn range(&self, node: &SyntaxNode) -> TextRange {
        let range = trimmed_range(node) + self.tree_offset;
        if self.starts_after_docs.is_empty() {
            return range;
        }
        let start = self.starts_after_docs.get(&range.start()).filter(|&&start| start <= range.end());
        start.map_or(range, |&start| TextRange::new(start, range.end()))
    }

    fn span(&self, node: &impl AstNode) -> Span {
        self.range(node.syntax()).into()
    }

    fn named_span(&self, node: &impl AstNode, name: Option<&impl AstNode>) -> Span {
        self.span(node).with_name(name.map(|name| self.range(name.syntax())))
    }

    /// The span of a node that goes by its name if it has one, or else by its first token.
    fn headed_span(&self, node: &SyntaxNode, name: Option<&SyntaxNode>) -> Span {
        let name = name.map_or_else(|| syntax::first_token_range(node) + self.tree_offset, |name| self.range(name));
        Span { whole: self.range(node), name }
    }

    fn missing_span(&self) -> Span {
        TextRange::empty(self.last_end).into()
    }

    #[inline]
    fn set_span<Id: Into<Node> + Copy>(&mut self, id: Id, span: Span) -> Id {
        self.last_end = span.whole.end();
        self.spans.nodes.set(id.into(), span);
        id
    }

    fn add_expr(&mut self, expr: Expr, span: Span) -> ExprId {
        let id = self.unit.exprs.alloc(expr);
        self.set_span(id, span)
    }

    fn add_type(&mut self, ty: TypeRef, span: Span) -> TypeRefId {
        let id = self.unit.types.alloc(ty);
        self.set_span(id, span)
    }

    fn add_member(&mut self, key: Key, kind: MemberKind, modifiers: Modifiers, span: Span) -> MemberId {
        let id = self.unit.members.alloc(Member { key, kind, modifiers, decorators: Box::default() });
        self.set_span(id, span)
    }

    /// `first_expr` is what [`Self::expr_count`] was before the statement's parts were lowered.
    fn add_stmt(&mut self, kind: StmtKind, first_expr: u32, span: Span) -> StmtId {
        let held = if let StmtKind::Item(child) = kind { Some(child) } else { None };
        let id = self.unit.stmts.alloc(Stmt { kind, exprs: first_expr..self.expr_count() });
        if let Some(child) = held {
            self.hold(child, id.into());
        }
        self.set_span(id, span)
    }

    fn expr_count(&self) -> u32 {
        self.unit.exprs.len() as u32
    }
}

/// The id that the next entry of an arena will have.
fn next_id<T>(arena: &Arena<T>) -> Idx<T> {
    Idx::from_raw((arena.len() as u32).into())
}
