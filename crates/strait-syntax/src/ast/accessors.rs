//! Accessors that cannot be generated from the grammar.

use super::{support, *};
use crate::SyntaxKind::*;

impl ForStmt {
    pub fn condition(&self) -> Option<Expr> {
        support::child_after_nth(self.syntax(), SEMICOLON, 1)
    }

    pub fn update(&self) -> Option<Expr> {
        support::child_after_nth(self.syntax(), SEMICOLON, 2)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum VarKind {
    Var,
    Let,
    Const,
    Using,
    AwaitUsing,
}

impl VarStmt {
    pub fn kind(&self) -> VarKind {
        let keyword = support::child_kinds(self.syntax()).find_map(|kind| match kind {
            LET_KW => Some(VarKind::Let),
            CONST_KW => Some(VarKind::Const),
            USING_KW => Some(VarKind::Using),
            AWAIT_KW => Some(VarKind::AwaitUsing),
            _ => None,
        });
        keyword.unwrap_or(VarKind::Var)
    }
}

impl BindingElement {
    /// The `a` of `{ a: b }`. The shorthand `{ a }` has a pattern alone.
    pub fn key(&self) -> Option<PropertyName> {
        self.colon_token().and_then(|_| support::child_before(self.syntax(), COLON))
    }

    pub fn pattern(&self) -> Option<Pattern> {
        match self.colon_token() {
            Some(_) => support::child_after(self.syntax(), COLON),
            None => support::child(self.syntax()),
        }
    }
}

impl ImportSpecifier {
    /// The name that the import binds.
    pub fn local(&self) -> Option<ModuleName> {
        self.alias().or_else(|| self.imported())
    }
}

impl ExportSpecifier {
    /// The name that other modules see.
    pub fn exported(&self) -> Option<ModuleName> {
        self.alias().or_else(|| self.local())
    }
}

impl MemberExpr {
    pub fn object(&self) -> Option<Expr> {
        support::child(self.syntax())
    }

    pub fn name(&self) -> Option<MemberName> {
        support::child_after(self.syntax(), DOT).or_else(|| support::child_after(self.syntax(), QUESTION_DOT))
    }
}

impl TaggedTemplateExpr {
    pub fn tag(&self) -> Option<Expr> {
        support::child(self.syntax())
    }

    pub fn template(&self) -> Option<TemplateExpr> {
        self.syntax().last_child().and_then(TemplateExpr::cast)
    }
}

impl KeywordType {
    pub fn keyword(&self) -> SyntaxKind {
        support::child_kinds(self.syntax()).next().unwrap_or(ANY_KW)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum MappedModifier {
    Add,
    Remove,
}

impl MappedType {
    pub fn readonly_modifier(&self) -> Option<MappedModifier> {
        self.modifier(READONLY_KW)
    }

    pub fn optional_modifier(&self) -> Option<MappedModifier> {
        self.modifier(QUESTION)
    }

    fn modifier(&self, token: SyntaxKind) -> Option<MappedModifier> {
        let kinds = || support::child_kinds(self.syntax());
        let (sign, _) = kinds().zip(kinds().skip(1)).find(|&(_, kind)| kind == token)?;
        Some(if sign == MINUS { MappedModifier::Remove } else { MappedModifier::Add })
    }
}

impl ParamTag {
    /// Whether it is written `[name]`, or has a type `T=`.
    pub fn is_optional(&self) -> bool {
        is_optional_tag(self.syntax())
    }
}

impl PropertyTag {
    /// Whether it is written `[name]`, or has a type `T=`.
    pub fn is_optional(&self) -> bool {
        is_optional_tag(self.syntax())
    }
}

fn is_optional_tag(tag: &SyntaxNode) -> bool {
    let ty = || support::child::<DocType>(tag)?.ty();
    support::token(tag, L_BRACKET).is_some() || matches!(ty(), Some(Type::DocOptionalType(_)))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Marker {
    Readonly,
    Public,
    Protected,
    Private,
    Override,
    Deprecated,
    /// `@constructor` or `@class`.
    Constructor,
}

impl Marker {
    pub(crate) fn from_tag_name(name: &str) -> Option<Marker> {
        Some(match name {
            "@readonly" => Marker::Readonly,
            "@public" => Marker::Public,
            "@protected" => Marker::Protected,
            "@private" => Marker::Private,
            "@override" => Marker::Override,
            "@deprecated" => Marker::Deprecated,
            "@constructor" | "@class" => Marker::Constructor,
            _ => return None,
        })
    }
}

impl MarkerTag {
    pub fn marker(&self) -> Option<Marker> {
        Marker::from_tag_name(self.tag_name_token()?.text())
    }
}
