//! Callbacks that are units of their own.
//!
//! A file of tests is one statement, with a closure for each test. So that an edit costs one of them, the callback
//! in a statement like `name("title", () => { … })` is cut off, if that can change no answer:
//!
//! - It takes no parameter, returns no value, and uses no `this` or `arguments`.
//! - It mentions no name that is *held* by the code around it: one that is declared there, other than as a top-level
//!   function, type or import, or one that is read there and so may be narrowed.
//!
//! Such statements count at the top level of a TypeScript file, and directly in one another's callbacks.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use strait_syntax::SyntaxKind::{self, *};
use strait_syntax::{AstNode, GreenNodeData, NodeOrToken, SyntaxNode, ast, literal};

use super::carry::Change;
use super::syntax::{constant_string, has_child};
use super::{Level, Lowerer};
use crate::*;

/// Each level reads the syntax of all below it.
const MAX_NESTING: usize = 8;

/// The names that one list of statements holds.
pub(super) type Held = Arc<FxHashSet<Box<str>>>;

/// A list of statements whose callbacks may be cut off.
pub(super) struct Suite {
    list: SyntaxNode,
    level: Level,
    held: Option<Held>,
}

/// The callback of the statement that is being lowered.
pub(super) struct Titled {
    function: SyntaxNode,
    /// `None` if it stays with the code around it.
    unit_name: Option<Name>,
}

impl Lowerer<'_> {
    /// Lowers the statements of a file, or a callback with this body.
    pub(super) fn in_suite<T>(&mut self, list: &SyntaxNode, level: Level, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.suites.push(Suite { list: list.clone(), level, held: None });
        let result = lower(self);
        self.suites.pop();
        result
    }

    /// Decides what becomes of a statement's callback, if it has one.
    pub(super) fn note_callback(&mut self, stmt: &ast::ExprStmt) {
        let is_in_suite = self.suites.last().is_some_and(|suite| stmt.syntax().parent().as_ref() == Some(&suite.list));
        if !is_in_suite || self.context.is_javascript || self.suites.len() + self.context.depth as usize > MAX_NESTING {
            return;
        }
        let Some((title, function)) = titled_callback(stmt) else { return };
        let is_closed = is_closed(&function.green(), Within::Callback, &self.held());
        self.titled = Some(Titled { function, unit_name: is_closed.then_some(title) });
    }

    pub(super) fn held(&mut self) -> Box<[Held]> {
        let held =
            self.suites.iter_mut().map(|it| &*it.held.get_or_insert_with(|| held_names(&it.list, it.level).into()));
        held.filter(|names| !names.is_empty()).cloned().collect()
    }

    /// Lowers `node` if it is the callback that was noted.
    pub(super) fn noted_callback(&mut self, node: &SyntaxNode) -> Option<FunctionRef> {
        let titled = self.titled.take_if(|titled| titled.function == *node)?;
        Some(match titled.unit_name {
            Some(name) => FunctionRef::Unit(self.cut(UnitKind::Function, name, node, super::Shape::Callback, None)),
            None => FunctionRef::Inline(self.callback(node)),
        })
    }

    pub(super) fn callback(&mut self, function: &SyntaxNode) -> FunctionId {
        let body = function.last_child().unwrap_or_else(|| function.clone());
        self.in_suite(&body, Level::Nested, |this| this.function(function, None))
    }
}

fn titled_callback(stmt: &ast::ExprStmt) -> Option<(Name, SyntaxNode)> {
    let ast::Expr::CallExpr(call) = stmt.expr()? else { return None };
    let mut args = call.arg_list()?.args();
    let title = constant_string(&args.next()?)?;
    let function = args.find(|arg| is_function(arg.syntax().kind()))?.syntax().clone();
    let mut parts = function.children();
    let (params, body) = (parts.next()?, parts.next()?);
    let is_bare = params.kind() == PARAM_LIST && params.first_child().is_none() && !has_child(&function, STAR);
    (is_bare && body.kind() == BLOCK).then_some((title, function))
}

/// The names that a list of statements declares or reads, outside the functions in it. It may give too many.
fn held_names(list: &SyntaxNode, level: Level) -> FxHashSet<Box<str>> {
    let (mut names, green) = (FxHashSet::default(), list.green());
    let is_seen_from_anywhere = |node: &&GreenNodeData| {
        level == Level::Top && matches!(kind_of(node), IMPORT_DECL | FUNCTION_DECL | INTERFACE_DECL | TYPE_ALIAS_DECL)
    };
    let mut pending: Vec<_> = nodes_in(&green).filter(|node| !is_seen_from_anywhere(node)).collect();
    while let Some(node) = pending.pop() {
        let mut parts = nodes_in(node);
        match kind_of(node) {
            NAME | NAME_REF => _ = names.insert(text_of(node).into()),
            FUNCTION_DECL | INTERFACE_DECL | TYPE_ALIAS_DECL => pending.extend(parts.find(|it| kind_of(it) == NAME)),
            MEMBER_EXPR => pending.extend(parts.next()),
            PROPERTY_ASSIGNMENT => pending.extend(parts.filter(|it| kind_of(it) != NAME)),
            CALL_EXPR => {
                // A call narrows its arguments, and the object of a method that asserts, which takes no callback.
                let mut args = nodes_in(node).last().into_iter().flat_map(nodes_in);
                let takes_callback = args.any(|arg| is_function(kind_of(arg)));
                let is_plain = |callee: &&GreenNodeData| match kind_of(callee) {
                    MEMBER_EXPR => takes_callback && nodes_in(callee).all(|it| matches!(kind_of(it), NAME | NAME_REF)),
                    kind => kind == NAME_REF,
                };
                pending.extend(parts.next().filter(|callee| !is_plain(callee)).into_iter().chain(parts));
            }
            kind if hides_names(node) || ast::Type::can_cast(kind) => {}
            _ => pending.extend(parts),
        }
    }
    names
}

/// Whether the names inside a node are none of those that the code around it holds.
pub(super) fn hides_names(node: &GreenNodeData) -> bool {
    is_function(kind_of(node)) || has_own_this(kind_of(node))
}

/// What a node of a callback is inside of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Within {
    Callback,
    Arrow,
    OtherFunction,
}

impl Within {
    fn entering(self, node: &GreenNodeData) -> Within {
        match kind_of(node) {
            ARROW_FUNCTION => self.max(Within::Arrow),
            kind if has_own_this(kind) => Within::OtherFunction,
            _ => self,
        }
    }
}

/// Whether a callback is still closed after an edit. `path` leads from it to the block that was edited.
pub(super) fn stays_closed(path: &[Change], held: &[Held]) -> bool {
    let within = path.iter().skip(1).fold(Within::Callback, |within, change| within.entering(change.new));
    path.last().is_some_and(|block| is_closed(block.new, within, held))
}

fn is_closed(part: &GreenNodeData, within: Within, held: &[Held]) -> bool {
    let mut pending: Vec<_> = nodes_in(part).map(|node| (node, within)).collect();
    while let Some((node, within)) = pending.pop() {
        let inner = match kind_of(node) {
            NAME => continue,
            NAME_REF => match &*text_of(node) {
                "arguments" if within < Within::OtherFunction => return false,
                name if held.iter().any(|names| names.contains(name)) => return false,
                _ => continue,
            },
            THIS_EXPR | THIS_TYPE | SUPER_EXPR if within < Within::OtherFunction => return false,
            RETURN_STMT if within == Within::Callback && nodes_in(node).next().is_some() => return false,
            _ => within.entering(node),
        };
        pending.extend(nodes_in(node).map(|part| (part, inner)));
    }
    true
}

fn is_function(kind: SyntaxKind) -> bool {
    matches!(kind, ARROW_FUNCTION | FUNCTION_EXPR)
}

fn has_own_this(kind: SyntaxKind) -> bool {
    matches!(kind, FUNCTION_DECL | FUNCTION_EXPR | METHOD | GETTER | SETTER | CONSTRUCTOR)
}

fn kind_of(node: &GreenNodeData) -> SyntaxKind {
    node.kind().into()
}

fn nodes_in(node: &GreenNodeData) -> impl Iterator<Item = &GreenNodeData> {
    node.children().filter_map(NodeOrToken::into_node)
}

fn text_of(name: &GreenNodeData) -> std::borrow::Cow<'_, str> {
    literal::identifier(name.children().next_back().and_then(NodeOrToken::into_token).map_or("", |token| token.text()))
}
