//! One unit of a file, with the means to ask about it.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use strait_check::Inspector;
use strait_db::Db;
use strait_hir::{Anchor, ExprId, Node, Unit, UnitId};

use crate::{Expression, Location, Profile};

#[derive(Clone, Copy)]
pub(crate) struct Body<'a> {
    pub(crate) db: &'a dyn Db,
    pub(crate) id: UnitId,
    pub(crate) unit: &'a Unit,
    inspectors: &'a dyn Inspect,
}

impl<'a> Body<'a> {
    pub(crate) fn new(db: &'a dyn Db, id: UnitId, inspectors: &'a dyn Inspect) -> Body<'a> {
        Body { db, id, unit: strait_hir::unit(db, id), inspectors }
    }

    pub(crate) fn expression(self, id: ExprId) -> Expression<'a> {
        Expression { body: self, id }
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

    pub(crate) fn locate(self, anchor: Anchor) -> Location {
        Location::of(self.db, self.id, anchor)
    }

    pub(crate) fn inspect<T>(self, ask: impl FnOnce(&Inspector<'_>) -> T) -> T {
        let (mut ask, mut answer) = (Some(ask), None);
        self.inspectors.inspect(self.id, &mut |inspector| answer = ask.take().map(|ask| ask(inspector)));
        answer.expect("`inspect` calls back exactly once")
    }
}

/// Hides the inspectors' lifetime, which is invariant, so that public handles need only one of their own.
pub(crate) trait Inspect {
    fn inspect(&self, unit: UnitId, ask: &mut dyn FnMut(&Inspector<'_>));
}

/// An inspector for each unit that has been asked about.
pub(crate) struct Inspectors<'db> {
    db: &'db dyn Db,
    profile: Profile,
    made: RefCell<FxHashMap<UnitId, Rc<Inspector<'db>>>>,
}

impl<'db> Inspectors<'db> {
    pub(crate) fn new(db: &'db dyn Db, profile: Profile) -> Self {
        Inspectors { db, profile, made: RefCell::default() }
    }
}

impl Inspect for Inspectors<'_> {
    fn inspect(&self, unit: UnitId, ask: &mut dyn FnMut(&Inspector<'_>)) {
        let make = || Rc::new(Inspector::new(self.db, unit, self.profile.policy()));
        let inspector = self.made.borrow_mut().entry(unit).or_insert_with(make).clone();
        ask(&inspector);
    }
}
