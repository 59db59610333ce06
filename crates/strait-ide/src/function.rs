//! A function with a body: its shape, its signature, and whether its end is reached.

use std::fmt;

use strait_hir::{Anchor, DeclaratorKind, Expr, FunctionId, FunctionRef, Modifiers, Node, Root};

use crate::body::Body;
use crate::{Answer, Expression, File, Location, Signature, Span, Statement};

impl<'a> File<'a> {
    /// Every function, arrow, method, accessor, constructor and static block that has a body, in the order of the text.
    pub fn functions(self) -> Vec<Function<'a>> {
        let of_body = |body: Body<'a>| body.unit.functions.iter().filter_map(move |(id, _)| Function::of(body, id));
        let mut functions: Vec<_> = self.bodies().flat_map(of_body).collect();
        functions.sort_by_cached_key(|function| function.span());
        functions
    }
}

impl<'a> Expression<'a> {
    /// The innermost function around it.
    pub fn function(self) -> Option<Function<'a>> {
        self.body.function_around(self.id.into())
    }

    /// The function that it is. `None` unless it is an [`ExpressionKind::Function`](crate::ExpressionKind::Function).
    pub fn as_function(self) -> Option<Function<'a>> {
        match self.body.unit[self.id] {
            Expr::Function(FunctionRef::Inline(id)) => Function::of(self.body, id),
            Expr::Function(FunctionRef::Unit(unit)) => {
                let body = self.body.other(unit);
                if let Root::Function(id) = body.unit.root { Function::of(body, id) } else { None }
            }
            _ => None,
        }
    }

    /// The function that a name stands for: one that is declared so, or that a constant is initialised with.
    pub fn named_function(self) -> Option<Function<'a>> {
        let Expr::Ident(_) = self.body.unit[self.id] else { return None };
        let [(unit, Anchor::Name(node))] = self.body.typed(|typed| typed.definitions(self.id.into()))[..] else {
            return None;
        };
        let body = self.body.other(unit);
        match (node, body.unit.parent(node)) {
            (Node::Function(id), _) => Function::of(body, id),
            (Node::Pat(_), Some(Node::Declarator(id))) if body.unit[id].kind == DeclaratorKind::Const => {
                body.expression(body.unit[id].init?).as_function()
            }
            _ => None,
        }
    }
}

/// A function of a [`File`], for the length of one [`Snapshot::analyze`](crate::Snapshot::analyze).
#[derive(Clone, Copy)]
pub struct Function<'a> {
    pub(crate) body: Body<'a>,
    pub(crate) id: FunctionId,
}

impl<'a> Function<'a> {
    /// `None` for a mere signature.
    pub(crate) fn of(body: Body<'a>, id: FunctionId) -> Option<Self> {
        (body.unit[id].body != strait_hir::Body::None).then_some(Function { body, id })
    }

    /// The name that is written in it. An arrow has none.
    pub fn name(self) -> Option<&'a str> {
        self.data().name.map(|name| name.as_str())
    }

    /// The arrow or function expression that it is, if that is inside a top-level declaration or a method.
    pub fn as_expression(self) -> Option<Expression<'a>> {
        if let Node::Expr(id) = self.body.unit.parent(self.id.into())? { Some(self.body.expression(id)) } else { None }
    }

    /// Whether it is `async`.
    pub fn is_async(self) -> bool {
        self.data().modifiers.contains(Modifiers::ASYNC)
    }

    /// Whether it is written with `*`.
    pub fn is_generator(self) -> bool {
        self.data().modifiers.contains(Modifiers::GENERATOR)
    }

    /// Its block. `None` for an arrow that is `=> value`.
    pub fn block(self) -> Option<Statement<'a>> {
        if let strait_hir::Body::Block(block) = self.data().body { Some(self.body.statement(block)) } else { None }
    }

    /// The value of each of its own `return` statements that has one, or the `value` of `=> value`.
    pub fn returned_values(self) -> Vec<Expression<'a>> {
        let value = |&id: &strait_hir::StmtId| match self.body.unit[id].kind {
            strait_hir::StmtKind::Return(value) => value,
            _ => None,
        };
        let concise = if let strait_hir::Body::Expr(value) = self.data().body { Some(value) } else { None };
        self.data().return_stmts.iter().filter_map(value).chain(concise).map(|id| self.body.expression(id)).collect()
    }

    /// Its parameters and its result, written or inferred.
    pub fn signature(self) -> Signature<'a> {
        Signature { body: self.body, signature: self.body.typed(|typed| typed.signature_of(self.id)) }
    }

    /// Whether it may run off the end of its block. Not known past a `switch` on something unresolved.
    pub fn may_reach_end(self) -> Answer {
        self.body.typed(|typed| typed.may_reach_end(self.id)).map_or(Answer::Unknown, Answer::from)
    }

    /// Where it is.
    pub fn span(self) -> Span {
        Span::of(strait_hir::range_of(self.body.db, self.body.id, Anchor::Whole(self.id.into())))
    }

    /// Where it is, with its file and so its text.
    pub fn location(self) -> Location {
        self.body.locate(Anchor::Whole(self.id.into()))
    }

    fn data(self) -> &'a strait_hir::Function {
        &self.body.unit[self.id]
    }
}

/// The same place in the same file, as opposed to the same text.
impl PartialEq for Function<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.body.id, self.id) == (other.body.id, other.id)
    }
}

impl Eq for Function<'_> {}

impl fmt::Debug for Function<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.location().text())
    }
}
