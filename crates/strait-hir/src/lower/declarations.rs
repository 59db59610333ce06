//! Named declarations: units of their own at the top level, and lowered in place elsewhere.

use strait_syntax::{AstNode, SyntaxKind, SyntaxNode, ast};

use super::cuts::Shape;
use super::modules::lists_exports;
use super::syntax::{has_child, modifiers_of, name_of, string_of};
use super::{Level, Lowerer, next_id};
use crate::*;

/// Queries recurse through the units around a unit, so a namespace deeper than this is lowered as a plain block.
pub const MAX_NAMESPACE_DEPTH: u32 = 64;

impl Lowerer<'_> {
    pub(super) fn function_decl(&mut self, node: &ast::FunctionDecl, level: Level) -> StmtKind {
        let name = node.name().map(|name| name_of(&name));
        let kind = match level {
            Level::Top => self.item(UnitKind::Function, name, node.syntax()),
            Level::Nested => {
                name.map(|name| self.bind(name, Decl::Function(next_id(&self.unit.functions))));
                StmtKind::Function(self.function(node.syntax(), None))
            }
        };
        self.allow_expandos(name);
        kind
    }

    pub(super) fn class_decl(&mut self, node: &ast::ClassDecl, level: Level) -> StmtKind {
        let name = node.name().map(|name| name_of(&name));
        let kind = match level {
            Level::Top => self.item(UnitKind::Class, name, node.syntax()),
            Level::Nested => StmtKind::Class(self.class(&node.clone().into(), None, level)),
        };
        self.allow_expandos(name.filter(|_| self.context.is_javascript));
        kind
    }

    pub(super) fn interface_decl(&mut self, node: &ast::InterfaceDecl, level: Level) -> StmtKind {
        match level {
            Level::Top => self.item(UnitKind::Interface, node.name().map(|name| name_of(&name)), node.syntax()),
            Level::Nested => StmtKind::TypeDeclaration(self.interface(node, level).into()),
        }
    }

    pub(super) fn type_alias_decl(&mut self, node: &ast::TypeAliasDecl, level: Level) -> StmtKind {
        match level {
            Level::Top => self.item(UnitKind::TypeAlias, node.name().map(|name| name_of(&name)), node.syntax()),
            Level::Nested => StmtKind::TypeDeclaration(self.type_alias(node, level).into()),
        }
    }

    pub(super) fn enum_decl(&mut self, node: &ast::EnumDecl, level: Level) -> StmtKind {
        match level {
            Level::Top => self.item(UnitKind::Enum, node.name().map(|name| name_of(&name)), node.syntax()),
            Level::Nested => StmtKind::Enum(self.enumeration(node, level)),
        }
    }

    fn item(&mut self, kind: UnitKind, name: Option<Name>, node: &SyntaxNode) -> StmtKind {
        let modifiers = ast::Modifiers::of(node);
        let is_default = modifiers.contains(ast::Modifiers::DEFAULT);
        let unit_name = name.or(is_default.then(|| *DEFAULT_EXPORT)).unwrap_or_default();
        let child = self.cut(kind, unit_name, node, Shape::Whole, None);
        match name {
            Some(name) if is_default => {
                self.bind_item(name, child, false);
                self.export_import(*DEFAULT_EXPORT, Import::Entity([name].into()));
                // Those of several blocks for one module are overloads of each other.
                if kind == UnitKind::Function && self.context.is_ambient {
                    self.export(*DEFAULT_EXPORT, Decl::Item(child));
                }
            }
            Some(name) => self.bind_item(name, child, self.is_exported(modifiers)),
            None if is_default => {
                self.export(*DEFAULT_EXPORT, Decl::Item(child));
                self.set_declares(child, Declares::DefaultExport);
            }
            None => {}
        }
        StmtKind::Item(child)
    }

    pub(super) fn bind_item(&mut self, name: Name, child: UnitId, is_exported: bool) {
        let binding = self.bind(name, Decl::Item(child));
        self.set_declares(child, Declares::Binding(binding));
        if is_exported {
            self.export(name, Decl::Item(child));
        }
    }

    fn is_exported(&self, modifiers: ast::Modifiers) -> bool {
        self.exports_everything || modifiers.contains(ast::Modifiers::EXPORT)
    }

    fn allow_expandos(&mut self, name: Option<Name>) {
        self.expandable.extend(name.and_then(|name| self.unit[self.scope].names.get(&name)));
    }

    /// The name of a declaration and, unless it is the root of this unit, its binding.
    fn bind_declared(&mut self, name: Option<&ast::Name>, decl: Decl, level: Level) -> (Name, Option<BindingId>) {
        let name = name.map(name_of).unwrap_or_default();
        (name, (level == Level::Nested).then(|| self.bind(name, decl)))
    }

    pub(super) fn modifiers(&self, node: &SyntaxNode) -> Modifiers {
        modifiers_of(node) | if self.context.is_ambient { Modifiers::AMBIENT } else { Modifiers::empty() }
    }

    pub(super) fn interface(&mut self, node: &ast::InterfaceDecl, level: Level) -> InterfaceId {
        let name_node = node.name();
        let id = next_id(&self.unit.interfaces);
        let (name, binding) = self.bind_declared(name_node.as_ref(), Decl::Interface(id), level);
        let head = Interface { name, binding, type_params: [].into(), extends: [].into(), members: [].into() };
        self.unit.interfaces.alloc(head);
        self.unit.interfaces[id] = self.scoped(|this| Interface {
            name,
            binding,
            type_params: this.type_params(node.type_param_list()),
            extends: node.bases().map(|base| this.ty(Some(base.into()))).collect(),
            members: node.body().map(|body| this.type_members(&body)).unwrap_or_default(),
        });
        self.set_span(id, self.named_span(node, name_node.as_ref()))
    }

    pub(super) fn type_alias(&mut self, node: &ast::TypeAliasDecl, level: Level) -> AliasId {
        let name_node = node.name();
        let (name, binding) =
            self.bind_declared(name_node.as_ref(), Decl::TypeAlias(next_id(&self.unit.aliases)), level);
        let id = self.add_alias(name, binding, |this| (this.type_params(node.type_param_list()), this.ty(node.ty())));
        self.set_span(id, self.named_span(node, name_node.as_ref()))
    }

    /// Allocates an alias before its parameters and type are lowered.
    pub(super) fn add_alias(
        &mut self,
        name: Name,
        binding: Option<BindingId>,
        lower: impl FnOnce(&mut Self) -> (Box<[TypeParamId]>, TypeRefId),
    ) -> AliasId {
        let id =
            self.unit.aliases.alloc(TypeAlias { name, binding, type_params: [].into(), ty: next_id(&self.unit.types) });
        let (type_params, ty) = self.scoped(lower);
        self.unit.aliases[id] = TypeAlias { name, binding, type_params, ty };
        id
    }

    pub(super) fn enumeration(&mut self, node: &ast::EnumDecl, level: Level) -> EnumId {
        let name_node = node.name();
        let id = next_id(&self.unit.enums);
        let (name, binding) = self.bind_declared(name_node.as_ref(), Decl::Enum(id), level);
        self.in_new_scope(|this| {
            let modifiers = this.modifiers(node.syntax());
            this.unit.enums.alloc(Enum { name, binding, modifiers, members: [].into(), scope: this.scope });
            this.unit.enums[id].members = node.members().map(|member| this.enum_member(&member)).collect();
        });
        self.set_span(id, self.named_span(node, name_node.as_ref()))
    }

    fn enum_member(&mut self, node: &ast::EnumMember) -> MemberId {
        let name = node.name();
        let key = match &name {
            Some(ast::PropertyName::ComputedName(computed)) => {
                computed.expr().as_ref().and_then(super::syntax::constant_string).map(Key::Name)
            }
            _ => None,
        };
        let key = key.unwrap_or_else(|| self.key(name.as_ref()));
        let kind = MemberKind::Property { ty: None, init: self.optional_expr(node.initializer()) };
        let id = self.add_member(key, kind, Modifiers::empty(), self.named_span(node, name.as_ref()));
        key.name().map(|name| self.bind(name, Decl::EnumMember(id)));
        id
    }

    pub(super) fn module_decl(&mut self, node: &ast::ModuleDecl, level: Level) -> StmtKind {
        let is_exported = level == Level::Top && self.is_exported(ast::Modifiers::of(node.syntax()));
        self.namespace(node, 0, is_exported)
    }

    fn namespace(&mut self, node: &ast::ModuleDecl, segment: usize, is_exported: bool) -> StmtKind {
        if self.context.depth >= MAX_NAMESPACE_DEPTH {
            let body = node.body().map(|body| self.in_new_scope(|this| this.statements(body.syntax(), Level::Nested)));
            return StmtKind::Block(body.unwrap_or_default());
        }
        let cut = |this: &mut Self, name| {
            this.cut(UnitKind::Namespace, name, node.syntax(), Shape::NamespaceSegment(segment), None)
        };
        if let Some(name) = node.names().nth(segment).map(|name| name_of(&name)) {
            let child = cut(self, name);
            self.bind_item(name, child, is_exported);
            return StmtKind::Item(child);
        }
        let (name, declares) = match string_of(node.specifier()) {
            Some(specifier) if node.body().is_some() => (specifier, Declares::Module),
            Some(specifier) => (specifier, Declares::UntypedModule),
            None if node.global_token().is_some() => (Name::from("global"), Declares::Globals),
            None => (Name::default(), Declares::Nothing),
        };
        let child = cut(self, name);
        self.set_declares(child, declares);
        StmtKind::Item(child)
    }

    pub(super) fn namespace_body(&mut self, node: &ast::ModuleDecl, segment: usize) -> Root {
        if let Some(inner) = node.names().nth(segment + 1) {
            let kind = self.namespace(node, segment + 1, true);
            let mut span = self.named_span(node, Some(&inner));
            span.whole = text_size::TextRange::new(span.name.start(), span.whole.end());
            return Root::Statements { scope: self.scope, body: [self.add_stmt(kind, 0, span)].into() };
        }
        let body = node.body();
        let body = body.as_ref().map(AstNode::syntax);
        self.exports_everything = has_child(node.syntax(), SyntaxKind::GLOBAL_KW)
            || (self.context.is_ambient && !body.is_some_and(lists_exports));
        self.top_level(body)
    }
}
