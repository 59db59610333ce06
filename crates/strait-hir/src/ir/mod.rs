//! The lowered form of a unit. JSDoc is lowered to the same nodes as the TypeScript that it stands for.

mod decl;
mod expr;
mod links;
mod stmt;
mod tree;
mod types;

use std::ops::{Index, Range};

pub use decl::*;
pub use expr::*;
use la_arena::{Arena, Idx};
pub use links::*;
use rustc_hash::{FxHashMap, FxHashSet};
pub use stmt::*;
pub(crate) use tree::NodeTable;
pub use types::*;

use crate::Name;

/// One independently lowered part of a file. See [`crate::UnitKind`] for where files are cut.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Unit {
    pub root: Root,
    /// In a declaration file, or under `declare`.
    pub is_ambient: bool,
    pub is_javascript: bool,
    /// In source order, operands before the expression that holds them.
    pub exprs: Arena<Expr>,
    pub stmts: Arena<Stmt>,
    pub pats: Arena<Pat>,
    pub declarators: Arena<Declarator>,
    /// A function's head is lowered before its body, so an edit in the body renumbers nothing in the head.
    pub types: Arena<TypeRef>,
    pub type_params: Arena<TypeParam>,
    /// Outer ones before inner ones, as in the four arenas below.
    pub functions: Arena<Function>,
    pub classes: Arena<Class>,
    pub interfaces: Arena<Interface>,
    pub aliases: Arena<TypeAlias>,
    pub enums: Arena<Enum>,
    pub members: Arena<Member>,
    pub scopes: Arena<Scope>,
    pub bindings: Arena<Binding>,
    pub links: Links,
    /// The JSDoc `@type` of each statement that assigns to a property, by the statement's expression.
    pub assigned_types: FxHashMap<ExprId, TypeRefId>,
    pub(crate) children: Children,
    /// Each `Infer` whose parameter an earlier one declared.
    pub(crate) repeated_infers: FxHashSet<TypeRefId>,
    pub(crate) parents: tree::Parents,
}

/// What a unit is made from. A declaration is always the first entry of its arena.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Root {
    /// The statements of a file or of a namespace.
    Statements {
        scope: ScopeId,
        body: Box<[StmtId]>,
    },
    Function(FunctionId),
    Class(ClassId),
    Interface(InterfaceId),
    TypeAlias(AliasId),
    Enum(EnumId),
    Annotation(TypeRefId),
    #[default]
    Gone,
}

/// Any node of a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Expr(ExprId),
    Stmt(StmtId),
    Pat(PatId),
    Declarator(DeclaratorId),
    Type(TypeRefId),
    TypeParam(TypeParamId),
    Function(FunctionId),
    Class(ClassId),
    Interface(InterfaceId),
    Alias(AliasId),
    Enum(EnumId),
    Member(MemberId),
}

/// The raw indices of the expressions inside a node.
pub type ExprRange = Range<u32>;

/// A use of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ident {
    pub name: Name,
    /// The innermost binding of this unit with the meaning that the place calls for. `None` if the name is free.
    pub binding: Option<BindingId>,
}

impl Unit {
    /// The scope of the statements of a file or namespace.
    pub fn top_level_scope(&self) -> Option<ScopeId> {
        match self.root {
            Root::Statements { scope, .. } => Some(scope),
            _ => None,
        }
    }

    /// What the top level of a file or namespace declares under `name`.
    pub fn top_level_binding(&self, name: Name) -> Option<BindingId> {
        self[self.top_level_scope()?].names.get(&name).copied()
    }

    /// Whether a name may stand for what another unit declares: it is free, an import or a unit of its own.
    pub fn may_name_other_unit(&self, ident: crate::Ident) -> bool {
        ident.binding.is_none_or(|binding| matches!(*self[binding].decls, [Decl::Import(_) | Decl::Item(_), ..]))
    }

    /// Whether it has anything to check. Types and signatures are only worked out for those who use them.
    pub fn has_code(&self) -> bool {
        let has_body = || self.functions.values().any(|function| function.body != Body::None);
        !self.is_ambient && (!self.exprs.is_empty() || !self.classes.is_empty() || has_body())
    }

    /// Whether an expression is `{}`.
    pub fn is_empty_object(&self, expr: crate::ExprId) -> bool {
        matches!(&self[expr], crate::Expr::Object(members) if members.is_empty())
    }

    /// `innermost` and the scopes around it.
    pub fn scopes_from(&self, innermost: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(innermost), |&scope| self[scope].parent)
    }
}

macro_rules! arenas {
    ($($id:ident => $field:ident: $data:ty,)*) => {$(
        pub type $id = Idx<$data>;

        impl Index<$id> for Unit {
            type Output = $data;

            fn index(&self, id: $id) -> &$data {
                &self.$field[id]
            }
        }
    )*};
}

arenas! {
    ExprId => exprs: Expr,
    StmtId => stmts: Stmt,
    PatId => pats: Pat,
    DeclaratorId => declarators: Declarator,
    TypeRefId => types: TypeRef,
    TypeParamId => type_params: TypeParam,
    FunctionId => functions: Function,
    ClassId => classes: Class,
    InterfaceId => interfaces: Interface,
    AliasId => aliases: TypeAlias,
    EnumId => enums: Enum,
    MemberId => members: Member,
    ScopeId => scopes: Scope,
    BindingId => bindings: Binding,
}
