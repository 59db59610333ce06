//! The keywords in front of a declaration.

use super::{support, *};
use crate::SyntaxKind::*;

pub trait HasModifiers: AstNode {
    fn modifiers(&self) -> Modifiers {
        Modifiers::of(self.syntax())
    }
}

bitflags::bitflags! {
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
    pub struct Modifiers: u16 {
        const EXPORT = 1;
        const DEFAULT = 1 << 1;
        const DECLARE = 1 << 2;
        const ABSTRACT = 1 << 3;
        const ASYNC = 1 << 4;
        /// On an enum or a type parameter. For a variable, see [`VarStmt::kind`].
        const CONST = 1 << 5;
        const STATIC = 1 << 6;
        const READONLY = 1 << 7;
        const PUBLIC = 1 << 8;
        const PROTECTED = 1 << 9;
        const PRIVATE = 1 << 10;
        const OVERRIDE = 1 << 11;
        const ACCESSOR = 1 << 12;
        const IN = 1 << 13;
        const OUT = 1 << 14;
    }
}

impl Modifiers {
    /// The modifiers that a node opens with.
    pub fn of(node: &SyntaxNode) -> Modifiers {
        let kinds = support::child_kinds(node).filter(|&kind| kind != DECORATOR);
        let modifiers: Modifiers = kinds.map_while(Modifiers::from_keyword).collect();
        if node.kind() == VAR_STMT { modifiers - Modifiers::CONST } else { modifiers }
    }

    pub(crate) fn from_keyword(kind: SyntaxKind) -> Option<Modifiers> {
        Some(match kind {
            EXPORT_KW => Modifiers::EXPORT,
            DEFAULT_KW => Modifiers::DEFAULT,
            DECLARE_KW => Modifiers::DECLARE,
            ABSTRACT_KW => Modifiers::ABSTRACT,
            ASYNC_KW => Modifiers::ASYNC,
            CONST_KW => Modifiers::CONST,
            STATIC_KW => Modifiers::STATIC,
            READONLY_KW => Modifiers::READONLY,
            PUBLIC_KW => Modifiers::PUBLIC,
            PROTECTED_KW => Modifiers::PROTECTED,
            PRIVATE_KW => Modifiers::PRIVATE,
            OVERRIDE_KW => Modifiers::OVERRIDE,
            ACCESSOR_KW => Modifiers::ACCESSOR,
            IN_KW => Modifiers::IN,
            OUT_KW => Modifiers::OUT,
            _ => return None,
        })
    }
}

macro_rules! have_modifiers {
    ($($node:ident)*) => { $(impl HasModifiers for $node {})* };
}

have_modifiers! {
    Stmt VarStmt FunctionDecl ClassDecl InterfaceDecl TypeAliasDecl EnumDecl ModuleDecl ImportEqualsDecl
    ClassMember TypeMember Property Method Getter Setter Constructor IndexSignature Param TypeParam
    FunctionExpr ArrowFunction ClassExpr ConstructorType FunctionLike ClassLike
}
