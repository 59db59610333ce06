//! Statements and binding patterns.

use super::{BindingId, ClassId, DeclaratorId, EnumId, ExprId, ExprRange, FunctionId, Key, Node, PatId, StmtId};
use crate::{Name, UnitId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stmt {
    pub kind: StmtKind,
    pub exprs: ExprRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StmtKind {
    /// `;`, and imports and exports that evaluate nothing here.
    Empty,
    Debugger,
    Expr(ExprId),
    Variables(Box<[DeclaratorId]>),
    Function(FunctionId),
    Class(ClassId),
    Enum(EnumId),
    /// A local interface or type alias.
    TypeDeclaration(Node),
    /// A declaration that is a unit of its own.
    Item(UnitId),
    /// `export default e` or `export = e`.
    Export(ExprId),
    Block(Box<[StmtId]>),
    If {
        test: ExprId,
        then: StmtId,
        otherwise: Option<StmtId>,
    },
    While {
        test: ExprId,
        body: StmtId,
    },
    DoWhile {
        body: StmtId,
        test: ExprId,
    },
    For {
        init: Option<StmtId>,
        test: Option<ExprId>,
        update: Option<ExprId>,
        body: StmtId,
    },
    ForEach {
        kind: ForEachKind,
        target: ForTarget,
        source: ExprId,
        body: StmtId,
    },
    Switch {
        subject: ExprId,
        cases: Box<[SwitchCase]>,
    },
    Try {
        body: StmtId,
        catch: Option<Catch>,
        finally: Option<StmtId>,
    },
    Return(Option<ExprId>),
    Throw(ExprId),
    Break(Option<Name>),
    Continue(Option<Name>),
    Labeled {
        label: Name,
        body: StmtId,
    },
    With {
        object: ExprId,
        body: StmtId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ForEachKind {
    In,
    Of,
    AwaitOf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ForTarget {
    Declaration(DeclaratorId),
    Expr(ExprId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SwitchCase {
    /// `None` for `default`.
    pub test: Option<ExprId>,
    pub body: Box<[StmtId]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Catch {
    pub param: Option<DeclaratorId>,
    pub body: StmtId,
}

/// Its parent is a declarator or another pattern. So is the parent of an element's default and computed key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pat {
    /// A hole in an array pattern, or a syntax error.
    Missing,
    Name {
        name: Name,
        binding: BindingId,
    },
    Object(Box<[PatElement]>),
    Array(Box<[PatElement]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PatElement {
    /// `Key::None` in an array pattern, and for a rest element.
    pub key: Key,
    pub pat: PatId,
    pub default: Option<ExprId>,
    pub is_rest: bool,
}
