//! Handles without their lifetime.

use std::hash::{Hash, Hasher};

use strait_hir::{ExprId, FunctionId, StmtId, UnitId};

use crate::{Declaration, Expression, File, Function, Signature, Statement, TypeHandle};

#[derive(Clone, Copy)]
pub enum Handle<'a> {
    Expression(Expression<'a>),
    Statement(Statement<'a>),
    Function(Function<'a>),
    Type(TypeHandle<'a>),
    Signature(Signature<'a>),
    Declaration(Declaration<'a>),
}

/// It leads back to its handle in the file that it came from, until the host changes or the file's
/// [`Turn`](super::Turn) ends.
#[derive(Clone, Copy)]
pub struct Key {
    unit: UnitId,
    part: Part,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Expression(ExprId),
    Statement(StmtId),
    Function(FunctionId),
    Type(strait_solver::Type),
    Signature(strait_solver::Signature),
    Declaration(strait_solver::Decl),
}

impl Handle<'_> {
    pub fn key(self) -> Key {
        let (body, part) = match self {
            Handle::Expression(it) => (it.body, Part::Expression(it.id)),
            Handle::Statement(it) => (it.body, Part::Statement(it.id)),
            Handle::Function(it) => (it.body, Part::Function(it.id)),
            Handle::Type(it) => (it.body, Part::Type(it.ty)),
            Handle::Signature(it) => (it.body, Part::Signature(it.signature)),
            Handle::Declaration(it) => (it.body, Part::Declaration(it.decl)),
        };
        Key { unit: body.id, part }
    }
}

impl Key {
    /// An inner link of an optional chain comes back as the next link sees it: see `Expression::as_operand`.
    pub fn handle(self, file: File<'_>) -> Handle<'_> {
        let body = file.body(self.unit);
        match self.part {
            Part::Expression(id) => Handle::Expression(body.expression(id).as_operand()),
            Part::Statement(id) => Handle::Statement(body.statement(id)),
            Part::Function(id) => Handle::Function(Function { body, id }),
            Part::Type(ty) => Handle::Type(TypeHandle { body, ty }),
            Part::Signature(signature) => Handle::Signature(Signature { body, signature }),
            Part::Declaration(decl) => Handle::Declaration(Declaration { body, decl }),
        }
    }

    /// What the solver knows is the same through whichever unit it was reached.
    fn identity(self) -> (Option<UnitId>, Part) {
        let is_local = matches!(self.part, Part::Expression(_) | Part::Statement(_) | Part::Function(_));
        (is_local.then_some(self.unit), self.part)
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}
