//! One unit of a file, with the means to ask about it.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use strait_check::TypedBody;
use strait_db::Db;
use strait_hir::{Anchor, ExprId, Node, StmtId, Unit, UnitId};

use crate::{Expression, Function, Location, Profile, Statement};

#[derive(Clone, Copy)]
pub(crate) struct Body<'a> {
    pub(crate) db: &'a dyn Db,
    pub(crate) id: UnitId,
    pub(crate) unit: &'a Unit,
    typed_bodies: &'a dyn Lend,
}

impl<'a> Body<'a> {
    pub(crate) fn new(db: &'a dyn Db, id: UnitId, typed_bodies: &'a dyn Lend) -> Body<'a> {
        Body { db, id, unit: strait_hir::unit(db, id), typed_bodies }
    }

    pub(crate) fn expression(self, id: ExprId) -> Expression<'a> {
        Expression { body: self, id, is_inner_link: false }
    }

    /// Operands come before the expression that holds them.
    pub(crate) fn expressions(self) -> impl DoubleEndedIterator<Item = Expression<'a>> {
        self.unit.exprs.iter().map(move |(id, _)| self.expression(id))
    }

    /// `node` or the nearest expression above it, within one statement.
    pub(crate) fn expression_around(self, node: Node) -> Option<Expression<'a>> {
        let nodes = std::iter::successors(Some(node), |&node| self.unit.parent(node));
        nodes.take_while(|node| !matches!(node, Node::Stmt(_) | Node::Function(_))).find_map(|node| match node {
            Node::Expr(id) => Some(self.expression(id)),
            _ => None,
        })
    }

    pub(crate) fn other(self, id: UnitId) -> Body<'a> {
        Body::new(self.db, id, self.typed_bodies)
    }

    pub(crate) fn statement(self, id: StmtId) -> Statement<'a> {
        Statement { body: self, id }
    }

    pub(crate) fn statements(self) -> impl DoubleEndedIterator<Item = Statement<'a>> {
        self.unit.stmts.iter().map(move |(id, _)| self.statement(id))
    }

    /// The nearest statement above `node`, within one function.
    pub(crate) fn statement_around(self, node: Node) -> Option<Statement<'a>> {
        self.ancestors(node).take_while(|node| !matches!(node, Node::Function(_))).find_map(|node| match node {
            Node::Stmt(id) => Some(self.statement(id)),
            _ => None,
        })
    }

    pub(crate) fn function_around(self, node: Node) -> Option<Function<'a>> {
        self.ancestors(node).find_map(|node| if let Node::Function(id) = node { Function::of(self, id) } else { None })
    }

    fn ancestors(self, node: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(self.unit.parent(node), move |&node| self.unit.parent(node))
    }

    pub(crate) fn locate(self, anchor: Anchor) -> Location {
        Location::of(self.db, self.id, anchor)
    }

    pub(crate) fn typed<T>(self, ask: impl FnOnce(&TypedBody<'_>) -> T) -> T {
        let (mut ask, mut answer) = (Some(ask), None);
        self.typed_bodies.lend(self.id, &mut |typed| answer = ask.take().map(|ask| ask(typed)));
        answer.expect("`lend` calls back exactly once")
    }
}

/// Hides the lifetime of a typed body, which is invariant, so that public handles need only one of their own.
pub(crate) trait Lend {
    fn lend(&self, unit: UnitId, ask: &mut dyn FnMut(&TypedBody<'_>));
}

/// A typed body for each unit that has been asked about.
pub(crate) struct TypedBodies<'db> {
    db: &'db dyn Db,
    profile: Profile,
    made: RefCell<FxHashMap<UnitId, Rc<TypedBody<'db>>>>,
}

impl<'db> TypedBodies<'db> {
    pub(crate) fn new(db: &'db dyn Db, profile: Profile) -> Self {
        TypedBodies { db, profile, made: RefCell::default() }
    }
}

impl Lend for TypedBodies<'_> {
    fn lend(&self, unit: UnitId, ask: &mut dyn FnMut(&TypedBody<'_>)) {
        let make = || Rc::new(TypedBody::of(self.db, unit, self.profile.policy()));
        let typed = self.made.borrow_mut().entry(unit).or_insert_with(make).clone();
        ask(&typed);
    }
}
