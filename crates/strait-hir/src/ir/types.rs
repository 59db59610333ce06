//! Types as they are written.

use super::{BindingId, ExprId, FunctionId, Ident, Literal, MemberId, Modifiers, TypeParamId, TypeRefId};
use crate::{Name, UnitId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeRef {
    /// Lost to a syntax error.
    Missing,
    Keyword(Keyword),
    Literal(Literal),
    This,
    /// `head.rest<args>`.
    Named {
        head: Ident,
        rest: Box<[Name]>,
        args: Box<[TypeRefId]>,
    },
    /// `import("specifier").path<args>`, perhaps after `typeof`.
    Import {
        specifier: Name,
        path: Box<[Name]>,
        args: Box<[TypeRefId]>,
        is_typeof: bool,
    },
    /// `typeof value<args>`, where the value is a chain of `Property` on an `Ident` or `This`.
    Query {
        value: ExprId,
        args: Box<[TypeRefId]>,
    },
    Array(TypeRefId),
    Tuple(Box<[TupleElement]>),
    Readonly(TypeRefId),
    Keyof(TypeRefId),
    Union(Box<[TypeRefId]>),
    Intersection(Box<[TypeRefId]>),
    Indexed {
        object: TypeRefId,
        index: TypeRefId,
    },
    Object(Box<[MemberId]>),
    /// A function or constructor type.
    Function(FunctionId),
    Mapped(Box<MappedType>),
    Conditional(Box<ConditionalType>),
    Infer(TypeParamId),
    Template {
        texts: Box<[Name]>,
        types: Box<[TypeRefId]>,
    },
    /// `x is T`, `asserts x` or `asserts x is T`. The subject is `None` for `this`.
    Predicate {
        asserts: bool,
        subject: Option<Name>,
        ty: Option<TypeRefId>,
    },
    /// An annotation that is a unit of its own.
    Unit(UnitId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Any,
    Unknown,
    Never,
    Void,
    Undefined,
    Boolean,
    Number,
    BigInt,
    String,
    Symbol,
    UniqueSymbol,
    Object,
    Intrinsic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TupleElement {
    pub label: Option<Name>,
    /// For a rest element, the whole type after the dots.
    pub ty: TypeRefId,
    pub kind: TupleElementKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TupleElementKind {
    Required,
    Optional,
    Rest,
}

/// `{ readonly [param in its constraint as name]?: value }`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MappedType {
    pub param: TypeParamId,
    pub name: Option<TypeRefId>,
    pub value: Option<TypeRefId>,
    pub readonly: MappedModifier,
    pub optional: MappedModifier,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MappedModifier {
    Keep,
    Add,
    Remove,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConditionalType {
    pub check: TypeRefId,
    pub extends: TypeRefId,
    pub then: TypeRefId,
    pub otherwise: TypeRefId,
    /// One for each distinct name after `infer`: repeated ones share their parameter.
    pub inferred: Box<[TypeParamId]>,
}

/// Its parent is the function, class, interface, alias or mapped type that declares it, or its first `Infer`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeParam {
    pub name: Name,
    pub binding: BindingId,
    pub constraint: Option<TypeRefId>,
    pub default: Option<TypeRefId>,
    /// `CONST`, `IN` and `OUT`.
    pub modifiers: Modifiers,
}
