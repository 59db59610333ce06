//! Expressions. Parentheses leave no node.

use super::{ClassId, ExprId, FunctionRef, Ident, MemberId, TypeRefId};
use crate::Name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// Lost to a syntax error.
    Missing,
    /// A hole in an array literal.
    Omitted,
    /// Also `undefined` and `arguments`, as free names.
    Ident(Ident),
    This,
    Super,
    Literal(Literal),
    /// As it is written, with its slashes and flags.
    Regex(Name),
    /// Has at least one substitution, and one text more than substitutions.
    Template {
        texts: Box<[Name]>,
        values: Box<[ExprId]>,
    },
    /// The first argument of a tagged template.
    TemplateStrings,
    /// Also the target of a destructuring assignment, where `Assign` gives a default.
    Array(Box<[ExprId]>),
    /// Likewise. A shorthand is a property whose initialiser is an `Ident`.
    Object(Box<[MemberId]>),
    Spread(ExprId),
    Function(FunctionRef),
    Class(ClassId),
    /// A private name keeps its `#`. The name is empty if it is yet to be typed.
    Property {
        object: ExprId,
        name: Name,
        chain: Chain,
    },
    Element {
        object: ExprId,
        index: ExprId,
        chain: Chain,
    },
    Call(Box<Call>),
    /// `import(...)`, with its specifier if that is a literal.
    Import {
        specifier: Option<Name>,
        args: Box<[ExprId]>,
    },
    /// `require("...")` in JavaScript, where `require` is free.
    Require(Name),
    Jsx(Box<Jsx>),
    /// Text among an element's children. Text that JSX drops leaves no node.
    JsxText,
    Unary {
        op: UnaryOp,
        operand: ExprId,
    },
    /// `++` or `--`, on either side.
    Update(ExprId, UpdateOp),
    Binary {
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
    },
    Logical {
        op: LogicalOp,
        left: ExprId,
        right: ExprId,
    },
    Assign {
        op: AssignOp,
        target: ExprId,
        value: ExprId,
    },
    Conditional {
        test: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    Await(ExprId),
    Yield {
        value: Option<ExprId>,
        delegates: bool,
    },
    /// `as T`, `<T>` or a JSDoc cast.
    Cast {
        value: ExprId,
        ty: TypeRefId,
    },
    AsConst(ExprId),
    Satisfies {
        value: ExprId,
        ty: TypeRefId,
    },
    /// `chain` is `Continue` only if the optional chain goes on after the `!`.
    NonNull {
        value: ExprId,
        chain: Chain,
    },
    /// `f<T>` with no call.
    Instantiate {
        value: ExprId,
        type_args: Box<[TypeRefId]>,
    },
    /// The left side of `#name in object`.
    PrivateName(Name),
    NewTarget,
    ImportMeta,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Null,
    Boolean(bool),
    /// The bits of an `f64`. A minus sign directly before a number is folded in.
    Number(u64),
    /// Decimal digits, with the sign folded in and no `n`.
    BigInt(Name),
    /// Also a template with no substitution.
    String(Name),
}

/// A link's place in an optional chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chain {
    None,
    /// Written with `?.`.
    Optional,
    /// Follows a `?.` with no parenthesis between.
    Continue,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub kind: CallKind,
    pub callee: ExprId,
    pub type_args: Box<[TypeRefId]>,
    pub args: Box<[ExprId]>,
    pub chain: Chain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    Plain,
    New,
    Tagged,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Jsx {
    pub tag: JsxTag,
    pub type_args: Box<[TypeRefId]>,
    /// An `Object`. An attribute with no value is `true`. Children are a last property `children`, marked
    /// `JSX_CHILDREN`: the child itself, or an `Array` of several.
    pub attributes: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JsxTag {
    Fragment,
    Intrinsic(Name),
    Component(ExprId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Not,
    Plus,
    Minus,
    BitNot,
    Typeof,
    Void,
    Delete,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    BitAnd,
    BitOr,
    BitXor,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    LooseEqual,
    LooseNotEqual,
    StrictEqual,
    StrictNotEqual,
    In,
    Instanceof,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LogicalOp {
    And,
    Or,
    Coalesce,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssignOp {
    Plain,
    Compound(BinaryOp),
    Logical(LogicalOp),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UpdateOp {
    Increment,
    Decrement,
}
