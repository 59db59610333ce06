//! Variable declarations and binding patterns.

use strait_syntax::{AstNode, SyntaxKind, SyntaxNode, ast, ensure_stack};

use super::cuts::Shape;
use super::docs::Doc;
use super::syntax::{modifiers_of, name_of, skip_parens};
use super::{Level, Lowerer, Place, next_id};
use crate::source_map::Span;
use crate::*;

/// Where the names of a pattern go.
#[derive(Clone, Copy)]
pub(super) struct Destination {
    scope: ScopeId,
    is_exported: bool,
}

impl Lowerer<'_> {
    pub(super) fn variables(&mut self, stmt: &ast::VarStmt, level: Level) -> StmtKind {
        let kind = declarator_kind(stmt);
        let modifiers = self.modifiers(stmt.syntax()) - Modifiers::CONST;
        let mut doc = self.doc_of(stmt.syntax());
        let mut declarators = Vec::new();
        for declarator in stmt.declarators() {
            // The statement's comment is about its first variable.
            let doc = self.doc_of(declarator.syntax()).or(doc.take());
            let may_import =
                level == Level::Top && self.context.is_javascript && !modifiers.contains(Modifiers::EXPORT);
            if !(may_import && self.import_by_require(&declarator, doc.as_ref())) {
                declarators.push(self.variable(&declarator, kind, modifiers, doc.as_ref(), level));
            }
        }
        if declarators.is_empty() { StmtKind::Empty } else { StmtKind::Variables(declarators.into()) }
    }

    pub(super) fn loop_variable(&mut self, stmt: &ast::VarStmt) -> Option<DeclaratorId> {
        let declarator = stmt.declarators().next()?;
        let doc = self.doc_of(declarator.syntax()).or_else(|| self.doc_of(stmt.syntax()));
        Some(self.variable(&declarator, declarator_kind(stmt), Modifiers::empty(), doc.as_ref(), Level::Nested))
    }

    pub(super) fn catch_variable(&mut self, declarator: &ast::VarDeclarator) -> DeclaratorId {
        let doc = self.doc_of(declarator.syntax());
        self.variable(declarator, DeclaratorKind::Catch, Modifiers::empty(), doc.as_ref(), Level::Nested)
    }

    fn variable(
        &mut self,
        node: &ast::VarDeclarator,
        kind: DeclaratorKind,
        modifiers: Modifiers,
        doc: Option<&Doc>,
        level: Level,
    ) -> DeclaratorId {
        let first_expr = self.expr_count();
        let scope = if kind == DeclaratorKind::Var { self.scopes.var_scope(self.scope) } else { self.scope };
        let is_exported = level == Level::Top && (self.exports_everything || modifiers.contains(Modifiers::EXPORT));
        let pattern = node.pattern();
        let pat = self.pattern(pattern.as_ref(), Destination { scope, is_exported });
        let named = if let Pat::Name { name, binding } = self.unit[pat] { Some((name, binding)) } else { None };
        let unit_name = (level == Level::Top).then(|| named.map(|(name, _)| name).unwrap_or_default());

        let ty = match node.ty() {
            Some(ty) => Some(self.annotation(Some(ty), unit_name)),
            None => doc.and_then(|doc| {
                let ty = doc.type_in::<ast::TypeTag>()?;
                Some(self.in_doc(doc, |this| this.annotation(ty.ty(), unit_name)))
            }),
        };
        let value = node.initializer();
        if let (Some((_, binding)), Some(value)) = (named, &value)
            && self.takes_expandos(kind, value)
        {
            self.expandable.insert(binding);
        }
        let init = (value.is_some() || node.eq_token().is_some()).then(|| {
            let value = self.expr_in(value, Place { unit_name, doc });
            self.doc_satisfies(value, doc)
        });
        let modifiers = modifiers | modifiers_of(node.syntax());
        let exprs = first_expr..self.expr_count();
        init.into_iter().for_each(|init| self.note_exports_alias(pat, init));
        let declarator = Declarator { kind, pat, ty, init, modifiers, decorators: Box::default(), exprs };
        self.add_declarator(declarator, self.named_span(node, pattern.as_ref()))
    }

    pub(super) fn add_declarator(&mut self, declarator: Declarator, span: Span) -> DeclaratorId {
        let id = self.unit.declarators.alloc(declarator);
        self.set_span(id, span)
    }

    fn takes_expandos(&self, kind: DeclaratorKind, value: &ast::Expr) -> bool {
        let is_javascript = self.context.is_javascript;
        match skip_parens(value.clone()) {
            Some(ast::Expr::FunctionExpr(_) | ast::Expr::ArrowFunction(_)) => {
                is_javascript || kind == DeclaratorKind::Const
            }
            Some(ast::Expr::ClassExpr(_)) => is_javascript,
            Some(ast::Expr::CallExpr(call)) if is_javascript => matches!(
                call.callee().and_then(skip_parens),
                Some(ast::Expr::FunctionExpr(_) | ast::Expr::ArrowFunction(_))
            ),
            Some(ast::Expr::ObjectExpr(object)) => is_javascript && object.members().next().is_none(),
            _ => false,
        }
    }

    fn annotation(&mut self, ty: Option<ast::Type>, unit_name: Option<Name>) -> TypeRefId {
        match (ty, unit_name) {
            (Some(ty), Some(name)) if is_worth_a_unit(ty.syntax()) => {
                let child = self.cut(UnitKind::Annotation, name, ty.syntax(), Shape::Whole, None);
                let id = self.add_type(TypeRef::Unit(child), self.span(&ty));
                self.hold(child, id.into());
                id
            }
            (ty, _) => self.ty(ty),
        }
    }

    pub(super) fn here(&self) -> Destination {
        Destination { scope: self.scope, is_exported: false }
    }

    pub(super) fn pattern(&mut self, pattern: Option<&ast::Pattern>, destination: Destination) -> PatId {
        let Some(pattern) = pattern else { return self.add_pat(Pat::Missing, self.missing_span()) };
        let pat = match pattern {
            ast::Pattern::Name(name) => return self.name_pattern(name_of(name), destination, self.span(name)),
            ast::Pattern::ObjectPattern(object) => Pat::Object(ensure_stack(|| {
                object.elements().map(|element| self.object_element(&element, destination)).collect()
            })),
            ast::Pattern::ArrayPattern(array) => Pat::Array(ensure_stack(|| {
                array.elements().map(|element| self.array_element(&element, destination)).collect()
            })),
        };
        self.add_pat(pat, self.span(pattern))
    }

    pub(super) fn name_pattern(&mut self, name: Name, destination: Destination, span: Span) -> PatId {
        let decl = Decl::Variable(next_id(&self.unit.pats));
        let binding = self.bind_in(destination.scope, name, decl);
        if destination.is_exported {
            self.export(name, decl);
        }
        self.add_pat(Pat::Name { name, binding }, span)
    }

    fn object_element(&mut self, node: &ast::BindingElement, destination: Destination) -> PatElement {
        let key = self.key(node.key().as_ref());
        let element = self.binding_element(node, destination);
        let key = match (key, &self.unit[element.pat]) {
            _ if element.is_rest => key,
            (Key::None, &Pat::Name { name, .. }) => Key::Name(name),
            _ => key,
        };
        PatElement { key, ..element }
    }

    fn array_element(&mut self, node: &ast::ArrayPatternElement, destination: Destination) -> PatElement {
        match node {
            ast::ArrayPatternElement::BindingElement(element) => self.binding_element(element, destination),
            ast::ArrayPatternElement::Hole(hole) => {
                let pat = self.add_pat(Pat::Missing, self.span(hole));
                PatElement { key: Key::None, pat, default: None, is_rest: false }
            }
        }
    }

    fn binding_element(&mut self, node: &ast::BindingElement, destination: Destination) -> PatElement {
        PatElement {
            key: Key::None,
            pat: self.pattern(node.pattern().as_ref(), destination),
            default: self.optional_expr(node.initializer()),
            is_rest: node.dot3_token().is_some(),
        }
    }

    fn add_pat(&mut self, pat: Pat, span: Span) -> PatId {
        let id = self.unit.pats.alloc(pat);
        self.set_span(id, span)
    }
}

fn declarator_kind(stmt: &ast::VarStmt) -> DeclaratorKind {
    match stmt.kind() {
        ast::VarKind::Var => DeclaratorKind::Var,
        ast::VarKind::Let => DeclaratorKind::Let,
        ast::VarKind::Const | ast::VarKind::Using | ast::VarKind::AwaitUsing => DeclaratorKind::Const,
    }
}

/// Whether a type holds an object, function, mapped or conditional type.
fn is_worth_a_unit(ty: &SyntaxNode) -> bool {
    use SyntaxKind::*;
    let green = ty.green();
    let mut pending: smallvec::SmallVec<[_; 8]> = smallvec::smallvec![&*green];
    while let Some(node) = pending.pop() {
        let kind = SyntaxKind::from(node.kind());
        if matches!(
            kind,
            OBJECT_TYPE | FUNCTION_TYPE | CONSTRUCTOR_TYPE | DOC_FUNCTION_TYPE | MAPPED_TYPE | CONDITIONAL_TYPE
        ) {
            return true;
        }
        pending.extend(node.children().filter_map(|child| child.into_node()));
    }
    false
}
