//! Declarations, and the scopes that hold their names.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{
    AliasId, BindingId, ClassId, DeclaratorId, EnumId, ExprId, ExprRange, FunctionId, InterfaceId, MemberId, PatId,
    ScopeId, StmtId, TypeParamId, TypeRefId,
};
use crate::{Name, UnitId};

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Modifiers: u32 {
        const EXPORT = 1;
        /// Written with `declare`, or in a place where everything is.
        const AMBIENT = 1 << 1;
        const ABSTRACT = 1 << 2;
        const STATIC = 1 << 3;
        const READONLY = 1 << 4;
        const PRIVATE = 1 << 5;
        const PROTECTED = 1 << 6;
        const OPTIONAL = 1 << 7;
        /// The `!` that vouches for an assignment.
        const DEFINITE = 1 << 8;
        const REST = 1 << 9;
        const ASYNC = 1 << 10;
        const GENERATOR = 1 << 11;
        const CONST = 1 << 12;
        const IN = 1 << 13;
        const OUT = 1 << 14;
        const ACCESSOR = 1 << 15;
        const JSX_CHILDREN = 1 << 16;
/// A field whose name is written as a string.
const QUOTED = 1 << 17;
    }
}

/// A variable declaration or a parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declarator {
    pub kind: DeclaratorKind,
    pub pat: PatId,
    pub ty: Option<TypeRefId>,
    pub init: Option<ExprId>,
    pub modifiers: Modifiers,
    pub decorators: Box<[ExprId]>,
    pub exprs: ExprRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DeclaratorKind {
    Var,
    Let,
    /// Also `using`.
    Const,
    Parameter,
    Catch,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FunctionRef {
    Inline(FunctionId),
    Unit(UnitId),
}

/// Anything with parameters or a body.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    pub kind: FunctionKind,
    pub name: Option<Name>,
    pub modifiers: Modifiers,
    pub type_params: Box<[TypeParamId]>,
    /// The type of the `this` parameter, which is not among `params`.
    pub this: Option<TypeRefId>,
    pub params: Box<[DeclaratorId]>,
    pub returns: Option<TypeRefId>,
    /// A JSDoc `@type` for the whole of a declaration or method.
    pub declared_as: Option<TypeRefId>,
    /// The signatures given by JSDoc `@overload` tags.
    pub overloads: Box<[FunctionId]>,
    pub body: Body,
    /// Its own `return` statements, not those of functions inside it.
    pub return_stmts: Box<[StmtId]>,
    pub yields: Box<[ExprId]>,
    /// In JavaScript, each `this.name = value` in it or its arrows, as the `Assign`. A bare `this.name;` counts if
    /// it has a `@type`, as the `Property`.
    pub this_assignments: Box<[AssignedProperty]>,
    pub uses_this: bool,
    pub uses_arguments: bool,
    pub exprs: ExprRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    Declaration,
    Expression,
    Arrow,
    /// In a class, an object literal or a type.
    Method,
    Getter,
    Setter,
    Constructor,
    StaticBlock,
    /// A function type or a call signature.
    CallSignature,
    /// A constructor type or a construct signature.
    ConstructSignature,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Body {
    None,
    Block(StmtId),
    Expr(ExprId),
}

/// A property that is declared by assigning to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AssignedProperty {
    /// Empty where the key is computed, or is given to `Object.defineProperty`.
    pub name: Name,
    pub expr: ExprId,
    /// From a JSDoc `@type` on the statement.
    pub ty: Option<TypeRefId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    pub name: Option<Name>,
    /// `None` for a class with no name, and for the root of a unit, whose name is bound outside.
    pub binding: Option<BindingId>,
    pub modifiers: Modifiers,
    pub decorators: Box<[ExprId]>,
    pub type_params: Box<[TypeParamId]>,
    pub extends: Option<ExprId>,
    pub extends_args: Box<[TypeRefId]>,
    pub implements: Box<[TypeRefId]>,
    pub members: Box<[MemberId]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interface {
    pub name: Name,
    /// `None` for the root of a unit.
    pub binding: Option<BindingId>,
    pub type_params: Box<[TypeParamId]>,
    pub extends: Box<[TypeRefId]>,
    pub members: Box<[MemberId]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeAlias {
    pub name: Name,
    /// `None` for the root of a unit.
    pub binding: Option<BindingId>,
    pub type_params: Box<[TypeParamId]>,
    pub ty: TypeRefId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enum {
    pub name: Name,
    /// `None` for the root of a unit.
    pub binding: Option<BindingId>,
    pub modifiers: Modifiers,
    /// Each a `Property`. In the initialisers, the names of these members are bound.
    pub members: Box<[MemberId]>,
    /// Where the members are bound.
    pub scope: ScopeId,
}

/// A member of a class, interface, enum, object type or object literal, which is its parent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member {
    pub key: Key,
    pub kind: MemberKind,
    pub modifiers: Modifiers,
    pub decorators: Box<[ExprId]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    None,
    /// An identifier, a string or a private name with its `#`.
    Name(Name),
    /// A number, as JavaScript would print it.
    Number(Name),
    Computed(ExprId),
}

impl Key {
    /// The key as a string, if it is written out.
    pub fn name(self) -> Option<Name> {
        match self {
            Key::Name(name) | Key::Number(name) => Some(name),
            Key::None | Key::Computed(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemberKind {
    Property {
        ty: Option<TypeRefId>,
        init: Option<ExprId>,
    },
    /// Declared by the constructor's parameter at `index`.
    ParameterProperty {
        constructor: FunctionRef,
        index: u32,
    },
    Method(FunctionRef),
    Getter(FunctionRef),
    Setter(FunctionRef),
    Constructor(FunctionRef),
    StaticBlock(FunctionRef),
    CallSignature(FunctionId),
    ConstructSignature(FunctionId),
    Index {
        key: TypeRefId,
        value: TypeRefId,
    },
    Spread(ExprId),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scope {
    pub parent: Option<ScopeId>,
    pub names: FxHashMap<Name, BindingId>,
}

/// Everything that one scope declares under one name. A function's parameters and its `var`s share a scope.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    pub name: Name,
    pub scope: ScopeId,
    pub decls: SmallVec<[Decl; 1]>,
    /// Each `name.property = value` in the scope of a function declaration, or of a `const` that holds a
    /// function; in JavaScript also of a class, or of a variable that holds `{}`.
    pub expandos: Vec<Expando>,
}

/// A property that is added to a function, a class or an empty object after its declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expando {
    /// `owner.name = value`.
    Own(AssignedProperty),
    /// `Class.prototype.name = value`, in JavaScript.
    Inherited(AssignedProperty),
    /// One whose key is not known.
    Unnamed,
}

impl Expando {
    pub fn own(&self) -> Option<AssignedProperty> {
        if let Expando::Own(property) = *self { Some(property) } else { None }
    }

    pub fn inherited(&self) -> Option<AssignedProperty> {
        if let Expando::Inherited(property) = *self { Some(property) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decl {
    /// A `Pat::Name`.
    Variable(PatId),
    /// A declaration, or a function expression's own name.
    Function(FunctionId),
    Class(ClassId),
    Interface(InterfaceId),
    TypeAlias(AliasId),
    Enum(EnumId),
    EnumMember(MemberId),
    TypeParam(TypeParamId),
    /// The root of the unit that a [`crate::Declaration`] names: a file or a namespace.
    Namespace,
    /// The value of `export default e`, `export = e`, `module.exports = e` or `exports.name = e`.
    Expr(ExprId),
    /// Only in a binding: a declaration that is a unit of its own.
    Item(UnitId),
    /// Only in a binding: an index into [`crate::Links::imports`], which name resolution follows.
    Import(u32),
}
