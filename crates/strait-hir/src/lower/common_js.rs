//! `require`, `exports` and `module.exports` in JavaScript.

use strait_syntax::ast;

use super::Lowerer;
use super::docs::Doc;
use super::syntax::{constant_string, name_of};
use crate::*;

impl Lowerer<'_> {
    /// The specifier of `require("...")`.
    pub(super) fn required_module(&mut self, call: &ast::CallExpr) -> Option<Name> {
        let ast::Expr::NameRef(callee) = call.callee()? else { return None };
        if callee.text() != "require" || self.is_bound(name_of(&callee)) {
            return None;
        }
        let mut args = call.arg_list()?.args();
        let specifier = constant_string(&args.next()?).filter(|_| args.next().is_none())?;
        self.unit.links.is_common_js |= self.may_be_common_js;
        Some(specifier)
    }

    /// Binds the names of a declarator as imports, if all that it does is import them.
    pub(super) fn import_by_require(&mut self, declarator: &ast::VarDeclarator, doc: Option<&Doc>) -> bool {
        let has_type = doc.is_some_and(|doc| doc.type_in::<ast::TypeTag>().is_some());
        let Some(imports) = self.required_names(declarator).filter(|_| !has_type) else { return false };
        for (local, import) in imports {
            self.bind_import(local, import);
        }
        true
    }

    fn required_names(&mut self, declarator: &ast::VarDeclarator) -> Option<Vec<(Name, Import)>> {
        match (declarator.pattern()?, declarator.initializer()?) {
            (ast::Pattern::Name(local), ast::Expr::CallExpr(call)) => {
                Some(vec![(name_of(&local), Import::Module { specifier: self.required_module(&call)? })])
            }
            (ast::Pattern::Name(local), ast::Expr::MemberExpr(member)) => {
                let ast::Expr::CallExpr(call) = member.object()? else { return None };
                let import =
                    Import::Required { specifier: self.required_module(&call)?, name: name_of(&member.name()?) };
                Some(vec![(name_of(&local), import)])
            }
            (ast::Pattern::ObjectPattern(pattern), ast::Expr::CallExpr(call)) => {
                let specifier = self.required_module(&call)?;
                let import = |element: ast::BindingElement| {
                    let ast::Pattern::Name(local) = element.pattern()? else { return None };
                    let name = element.key().map_or(Some(name_of(&local)), |key| Some(Name::from(&*key.text()?)))?;
                    let is_plain = element.initializer().is_none() && element.dot3_token().is_none();
                    is_plain.then(|| (name_of(&local), Import::Required { specifier, name }))
                };
                pattern.elements().map(import).collect()
            }
            _ => None,
        }
    }

    /// The export that an assignment to `target` declares.
    pub(super) fn assigned_export(&self, target: ExprId) -> Option<Name> {
        if !self.may_be_common_js {
            return None;
        }
        if self.is_module_exports(target) {
            return Some(*EXPORT_ASSIGNMENT);
        }
        let (object, name) = self.named_access(target)?;
        self.is_exports(object).then_some(name)
    }

    pub(super) fn export_value(&mut self, name: Name, value: ExprId) {
        self.unit.links.is_common_js = true;
        let mut source = value;
        while let Expr::Assign { op: AssignOp::Plain, value, .. } = self.unit[source] {
            source = value;
        }
        let is_whole_module = name == *EXPORT_ASSIGNMENT;
        match self.unit[source] {
            // Compilers write `exports.a = void 0` before the real assignment.
            Expr::Unary { op: UnaryOp::Void, .. } if !is_whole_module => {
                self.export_entry(name);
                return;
            }
            Expr::Object(ref members) if is_whole_module && members.is_empty() => return,
            _ if is_whole_module && self.is_exports(source) => return,
            Expr::Class(class) => return self.export(name, Decl::Class(class)),
            Expr::Object(ref members) if is_whole_module => self.export_members(&members.clone()),
            Expr::Ident(_) if is_whole_module => self.exported_name = Some(source),
            _ => {}
        }
        self.export_alias(name, source);
        self.export(name, Decl::Expr(value));
    }

    /// Declares the export of `Object.defineProperty(exports, "name", { value })`.
    pub(super) fn export_defined_property(&mut self, object: ExprId, key: ExprId, descriptor: ExprId) {
        if !self.may_be_common_js || !self.is_exports(object) {
            return;
        }
        let (&Expr::Literal(Literal::String(name)), Expr::Object(members)) = (&self.unit[key], &self.unit[descriptor])
        else {
            return;
        };
        let value = members.iter().find_map(|&member| match self.unit[member] {
            Member { key: Key::Name(key), kind: MemberKind::Property { init, .. }, .. } if key == "value" => init,
            _ => None,
        });
        self.unit.links.is_common_js = true;
        self.export_entry(name).extend(value.map(Decl::Expr));
    }

    /// `var library = module.exports = value`, after which the exports are added to through the variable.
    pub(super) fn export_held_value(&mut self, value: ExprId) {
        self.unit.links.is_common_js = true;
        self.export(*EXPORT_ASSIGNMENT, Decl::Expr(value));
    }

    /// After `var library = exports`, `library.name = value` is an export too.
    pub(super) fn note_exports_alias(&mut self, pat: PatId, init: ExprId) {
        if let Pat::Name { name, .. } = self.unit[pat]
            && self.may_be_common_js
            && self.unit[self.scope].parent.is_none()
            && self.is_exports(init)
        {
            self.exports_alias = Some(name);
        }
    }

    fn export_members(&mut self, members: &[MemberId]) {
        for &member in members {
            let Some(name) = self.unit[member].key.name() else { continue };
            self.export_entry(name);
            let MemberKind::Property { ty: None, init: Some(value) } = self.unit[member].kind else { continue };
            match self.unit[value] {
                Expr::Class(class) => self.export(name, Decl::Class(class)),
                _ => self.export_alias(name, value),
            }
        }
    }

    fn export_alias(&mut self, name: Name, value: ExprId) {
        // An alias is looked up from the top level, where a name from an inner scope would mean something else.
        let is_at_top_level = self.unit[self.scope].parent.is_none();
        let import = match self.unit[value] {
            Expr::Require(specifier) => Some(Import::Module { specifier }),
            Expr::Property { object, name, .. } if let Expr::Require(specifier) = self.unit[object] => {
                Some(Import::Required { specifier, name })
            }
            _ => self.entity_path(value).filter(|_| is_at_top_level).map(Import::Entity),
        };
        if let Some(import) = import {
            self.export_import(name, import);
        }
    }

    fn is_exports(&self, expr: ExprId) -> bool {
        self.is_free(expr, "exports")
            || self.is_module_exports(expr)
            || matches!(self.unit[expr], Expr::Ident(ident) if self.exports_alias == Some(ident.name))
    }

    fn is_module_exports(&self, expr: ExprId) -> bool {
        self.named_access(expr).is_some_and(|(object, name)| name == "exports" && self.is_free(object, "module"))
    }

    pub(super) fn is_free(&self, expr: ExprId, name: &str) -> bool {
        matches!(self.unit[expr], Expr::Ident(ident) if ident.name == name && !self.is_bound(ident.name))
    }
}
