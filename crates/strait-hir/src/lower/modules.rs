//! `import` and `export` statements.

use strait_syntax::{AstNode, SyntaxKind, SyntaxNode, ast};

use super::syntax::{last_name, name_of, split_entity, string_of};
use super::{Level, Lowerer, Place};
use crate::*;

/// Whether a list of statements says what it exports. An ambient one that does not exports everything.
pub(super) fn lists_exports(statements: &SyntaxNode) -> bool {
    let is_list = |kind| matches!(kind, SyntaxKind::EXPORT_DECL | SyntaxKind::EXPORT_ASSIGNMENT);
    statements.green().children().any(|child| is_list(child.kind().into()))
}

impl Lowerer<'_> {
    pub(super) fn import_decl(&mut self, node: &ast::ImportDecl) -> StmtKind {
        let specifier = string_of(node.specifier()).unwrap_or_default();
        let first = self.unit.links.imports.len();
        if let Some(local) = node.default_name() {
            self.bind_import(name_of(&local), Import::Named { specifier, name: *DEFAULT_EXPORT });
        }
        if let Some(local) = node.namespace_import().and_then(|it| it.name()) {
            self.bind_import(name_of(&local), Import::Module { specifier });
        }
        for element in node.named_imports().iter().flat_map(ast::NamedImports::specifiers) {
            let Some(name) = module_name(element.imported()) else { continue };
            self.bind_import(module_name(element.alias()).unwrap_or(name), Import::Named { specifier, name });
            if element.type_token().is_some() {
                self.mark_type_only(self.unit.links.imports.len() - 1);
            }
        }
        if node.type_token().is_some() {
            self.mark_type_only(first);
        }
        StmtKind::Empty
    }

    pub(super) fn import_equals(&mut self, node: &ast::ImportEqualsDecl, level: Level) -> StmtKind {
        let Some(local) = node.name().map(|name| name_of(&name)) else { return StmtKind::Empty };
        let import = match node.entity().and_then(split_entity) {
            Some((head, links)) => {
                Import::Entity([name_of(&head)].into_iter().chain(links.iter().map(last_name)).collect())
            }
            None => Import::Module { specifier: string_of(node.specifier()).unwrap_or_default() },
        };
        let decl = self.bind_import(local, import);
        if level == Level::Top && ast::Modifiers::of(node.syntax()).contains(ast::Modifiers::EXPORT) {
            self.export(local, decl);
        }
        StmtKind::Empty
    }

    pub(super) fn export_decl(&mut self, node: &ast::ExportDecl) -> StmtKind {
        let specifier = string_of(node.specifier());
        let first = self.unit.links.imports.len();
        match (node.named_exports(), specifier) {
            (Some(list), _) => {
                for element in list.specifiers() {
                    let Some(name) = module_name(element.local()) else { continue };
                    let import = match specifier {
                        Some(specifier) => Import::Named { specifier, name },
                        None => Import::Entity([name].into()),
                    };
                    self.export_import(module_name(element.alias()).unwrap_or(name), import);
                    if element.type_token().is_some() {
                        self.mark_type_only(self.unit.links.imports.len() - 1);
                    }
                }
            }
            (None, Some(specifier)) => match module_name(node.namespace()) {
                Some(name) => self.export_import(name, Import::Module { specifier }),
                None => self.unit.links.star_exports.push(specifier),
            },
            (None, None) => {}
        }
        if node.type_token().is_some() {
            self.mark_type_only(first);
        }
        StmtKind::Empty
    }

    /// Marks the imports from `first` on.
    fn mark_type_only(&mut self, first: usize) {
        let Links { imports, type_only, .. } = &mut self.unit.links;
        type_only.retain(|&index| (index as usize) < first);
        type_only.extend(first as u32..imports.len() as u32);
    }

    pub(super) fn export_assignment(&mut self, node: &ast::ExportAssignment, level: Level) -> StmtKind {
        let name = if node.eq_token().is_some() { *EXPORT_ASSIGNMENT } else { *DEFAULT_EXPORT };
        let doc = self.doc_of(node.syntax());
        let place = Place { unit_name: (level == Level::Top).then_some(name), doc: doc.as_ref() };
        let value = self.expr_in(node.expr(), place);
        let value = self.doc_cast(value, doc.as_ref());
        if level == Level::Top {
            if let Some(path) = self.entity_path(value) {
                self.export_import(name, Import::Entity(path));
            }
            self.export(name, Decl::Expr(value));
        }
        StmtKind::Export(value)
    }

    /// The names of `a.b.c`.
    pub(super) fn entity_path(&self, mut expr: ExprId) -> Option<Box<[Name]>> {
        let mut path = Vec::new();
        while let Expr::Property { object, name, chain: Chain::None } = self.unit[expr] {
            path.push(name);
            expr = object;
        }
        let Expr::Ident(head) = self.unit[expr] else { return None };
        path.push(head.name);
        path.reverse();
        Some(path.into())
    }

    pub(super) fn bind_import(&mut self, local: Name, import: Import) -> Decl {
        let decl = self.add_import(import);
        self.bind(local, decl);
        decl
    }

    pub(super) fn export_import(&mut self, name: Name, import: Import) {
        let decl = self.add_import(import);
        self.export(name, decl);
    }

    pub(super) fn export(&mut self, name: Name, decl: Decl) {
        self.export_entry(name).push(decl);
    }

    pub(super) fn export_entry(&mut self, name: Name) -> &mut smallvec::SmallVec<[Decl; 1]> {
        let Links { exports, export_order, .. } = &mut self.unit.links;
        exports.entry(name).or_insert_with(|| {
            export_order.push(name);
            Default::default()
        })
    }

    fn add_import(&mut self, import: Import) -> Decl {
        self.unit.links.imports.push(import);
        Decl::Import(self.unit.links.imports.len() as u32 - 1)
    }
}

fn module_name(name: Option<ast::ModuleName>) -> Option<Name> {
    Some(Name::from(&*name?.text()))
}
