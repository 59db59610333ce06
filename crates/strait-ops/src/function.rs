//! Functions and variables, with identities that survive edits.

use strait_db::{Db, File};
use strait_hir::{Name, UnitId};

use crate::{Op, Temp, Term};

/// A function, a closure, a top level, or the code of a class: its static part, or its fields.
#[salsa::interned(debug, unsafe(no_lifetime), revisions = usize::MAX)]
pub struct FuncId {
    #[returns(copy)]
    pub unit: UnitId,
    /// The function around it in the same unit.
    #[returns(copy)]
    pub parent: Option<FuncId>,
    /// Its own name, or that of what holds it or is called with it.
    #[returns(copy)]
    pub name: Name,
    /// Counts earlier siblings of the same name.
    #[returns(copy)]
    pub ordinal: u32,
}

impl FuncId {
    /// The outermost code of a unit: a top level, a function, or the static part of a class.
    pub fn root(db: &dyn Db, unit: UnitId) -> FuncId {
        FuncId::new(db, unit, None, Name::default(), 0)
    }

    /// The class whose static part this is. A class is known by the function that initialises its fields.
    pub fn class(self, db: &dyn Db) -> FuncId {
        FuncId::new(db, self.unit(db), Some(self), Name::from("(fields)"), 0)
    }

    pub fn file(self, db: &dyn Db) -> File {
        self.unit(db).file(db)
    }

    /// Itself, and the functions around it in its unit.
    pub fn outwards(self, db: &dyn Db) -> impl Iterator<Item = FuncId> {
        std::iter::successors(Some(self), move |inner| inner.parent(db))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub owner: FuncId,
    pub name: Name,
    /// Tells apart the owner's variables of one name. It is 0 in the outermost scope of a top level.
    pub ordinal: u32,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Body {
    pub kind: BodyKind,
    pub pace: Pace,
    pub ops: Vec<Op>,
    pub labels: u32,
    /// Its own variables and those that it captures, by [`crate::Slot`].
    pub locals: Vec<Local>,
    /// Those that are followed: none if it uses `arguments`, and never a rest parameter.
    pub parameters: Vec<Parameter>,
    /// Whether it can reach further arguments, or its arguments by position.
    pub is_variadic: bool,
    /// The function whose `this` it has: itself, unless it is an arrow.
    pub this: FuncId,
    /// Whether it is strict-mode code, where `this` can be undefined.
    pub is_strict: bool,
    pub is_javascript: bool,
    /// Whether it does nothing but give a constant or throw, as a hook does that is there to be replaced.
    pub is_placeholder: bool,
    pub result: Term,
    pub held_by: HeldBy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BodyKind {
    TopLevel,
    Function,
    Arrow,
    Constructor,
    /// The initialisers of a class's instance fields. It stands for the constructor if there is none.
    Fields,
    Statics,
}

/// Whether a function can be suspended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    Sync,
    Async,
    Generator,
}

/// Where a closure is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum HeldBy {
    Other,
    /// As an argument of this callee.
    Call(Term),
    /// As an attribute of one of the DOM's own elements.
    Attribute(Name),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// `None` for a pattern.
    pub variable: Option<Variable>,
    /// What its annotation says that it is.
    pub declared: Term,
    /// Whether TypeScript holds its callers to giving it a value.
    pub is_required: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Local {
    pub variable: Variable,
    /// The [`Op::Declare`] of a variable that this function declares with `var`, `let`, `const` or `class`.
    pub declared_at: Option<Temp>,
}
