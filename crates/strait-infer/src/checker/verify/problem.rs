//! What can be wrong in a body, as data. Codes, words and notes are left to the report.

use strait_hir::{Anchor, ExprId, Name, StmtId, UnitId};
use strait_solver::{Type, Values};

/// What verifying one body finds. Holds no text positions.
#[derive(Debug, Default)]
pub struct Summary {
    pub problems: Vec<Problem>,
    /// The first and last statement of each stretch that is never reached, whatever the options say.
    pub dead_code: Vec<(StmtId, StmtId)>,
    /// How many reads the body has, and how many of them are unresolved, by reason.
    pub reads: u32,
    pub unresolved: Vec<(&'static str, u32)>,
    /// How many values and calls were let through because it could not be decided whether they fit.
    pub undecided: u32,
    /// The first place where a type or a verdict is missing because of a limit.
    pub past_limit: Option<Anchor>,
}

#[derive(Debug)]
pub struct Problem {
    pub kind: ProblemKind,
    pub anchor: Anchor,
    /// The literal or call that is wrong, where versions of tsc differ on which of its lines to blame.
    pub extent: Option<ExprId>,
}

#[derive(Clone, Copy, Debug)]
pub enum ProblemKind {
    BeforeDeclaration(Name),
    UnassignedVariable {
        read: ExprId,
        name: Name,
    },
    UnassignedField {
        read: ExprId,
        name: Name,
    },
    /// A closure reads a variable, and `call` runs it too soon.
    CalledEarly {
        name: Name,
        early: Early,
        call: (UnitId, ExprId),
    },
    FieldNeverSet(Name),

    UnknownOperand(ExprId),
    /// `values` is null, undefined or both.
    MayBeAbsent {
        operand: ExprId,
        values: Values,
        purpose: Use,
    },
    /// `null` or `undefined` itself is used as an operand.
    AbsentLiteral(Values),
    MissingProperty {
        object: Type,
        name: Name,
        read: Option<ExprId>,
    },

    Mismatch {
        value: Option<ExprId>,
        given: Type,
        expected: Type,
        site: Site,
    },
    NotCallable(Type),
    /// Tells how the last of `count` overloads fails.
    NoOverload {
        count: usize,
        value: Option<ExprId>,
        given: Type,
        expected: Type,
    },

    NotNumeric(Operand, Type),
    WrongOperands(Type, Type),
    WrongOperandOfIn {
        given: Type,
        expected: Type,
    },
    NoOverlap {
        left: ExprId,
        types: [Type; 2],
    },
    NotIterable(Type),
    NothingToDestructure,

    CaseNeverTaken {
        subject: ExprId,
        tested: Type,
        case: Type,
    },
    FallsThrough,
    Unreachable,
    /// The function is declared to return `never`.
    EndsAfterAll,
    NoReturn(Type),
    EndsWithoutResult(Type),
    ReturnsOnSomePaths,
}

/// What a variable lacks when it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Early {
    Undeclared,
    Unassigned,
}

/// What is done with a value that must not be null.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Value,
    Callee,
}

/// Where a value is put.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    Argument,
    /// A variable, a property, a result or a part of a literal.
    Other,
}

/// Which operand of an arithmetic operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Only,
    Left,
    Right,
}
