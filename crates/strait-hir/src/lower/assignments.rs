//! Assignments, some of which also declare a property or an export.

use strait_syntax::{AstNode, ast};

use super::docs::Doc;
use super::expressions::{Operator, operator};
use super::{Level, Lowerer, Place};
use crate::*;

/// An `owner.name = value`, which declares a property if `owner` turns out to be bound to something that takes them.
pub(super) struct PendingExpando {
    owner: Owner,
    scope: ScopeId,
    expando: Expando,
}

enum Owner {
    Ident(ExprId),
    /// Whatever `module.exports` was set to.
    Exports,
}

impl Lowerer<'_> {
    pub(super) fn expr_stmt(&mut self, stmt: &ast::ExprStmt, level: Level) -> ExprId {
        let doc = self.doc_of(stmt.syntax());
        self.note_callback(stmt);
        match stmt.expr() {
            Some(ast::Expr::AssignExpr(assign)) => self.assignment(&assign, doc.as_ref(), level),
            expr => {
                let expr = self.expr(expr);
                if let Some((object, name)) = self.named_access(expr)
                    && self.unit[object] == Expr::This
                    && let Some(ty) = self.doc_type_tag(doc.as_ref())
                {
                    self.unit.assigned_types.insert(expr, ty);
                    self.assign_to_this(AssignedProperty { name, expr, ty: Some(ty) });
                }
                expr
            }
        }
    }

    /// `doc` and `level` are those of the statement, if the assignment is all of one.
    pub(super) fn assignment(&mut self, node: &ast::AssignExpr, doc: Option<&Doc>, level: Level) -> ExprId {
        let op = node.op().map_or(AssignOp::Plain, |op| match operator(op) {
            Operator::Binary(op) => AssignOp::Compound(op),
            Operator::Logical(op) => AssignOp::Logical(op),
        });
        let target = self.expr(node.lhs());
        let is_plain = op == AssignOp::Plain;
        let access = self.named_access(target).filter(|_| is_plain);
        let export = access.and_then(|_| self.assigned_export(target));

        let unit_name = (level == Level::Top && is_plain).then(|| match self.unit[target] {
            Expr::Ident(ident) => ident.name,
            _ => access.map(|(_, name)| name).unwrap_or_default(),
        });
        let mut value = self.expr_in(node.rhs(), Place { unit_name, doc });
        let mut ty = None;
        if let Some(name) = export {
            value = self.doc_cast(value, doc);
            if name == *EXPORT_ASSIGNMENT
                && node.syntax().parent().is_some_and(|parent| ast::VarDeclarator::can_cast(parent.kind()))
            {
                self.export_held_value(value);
            } else {
                self.export_value(name, value);
            }
        } else if access.is_some() {
            value = self.doc_satisfies(value, doc);
            ty = self.doc_type_tag(doc);
        }
        let expr = self.add_expr(Expr::Assign { op, target, value }, self.span(node));
        self.unit.assigned_types.extend(ty.map(|ty| (expr, ty)));

        if let Some((object, name)) = access.filter(|_| export != Some(*EXPORT_ASSIGNMENT)) {
            let property = AssignedProperty { name, expr, ty };
            match self.unit[object] {
                _ if export.is_some() => self.add_expando(Owner::Exports, Expando::Own(property)),
                Expr::Ident(_) if name == "prototype" && !self.context.is_javascript => {}
                Expr::Ident(_) => self.add_expando(Owner::Ident(object), Expando::Own(property)),
                Expr::This => self.assign_to_this(property),
                Expr::Property { object: class, name, .. } if name == "prototype" && self.context.is_javascript => {
                    self.add_expando(Owner::Ident(class), Expando::Inherited(property))
                }
                _ => {}
            }
        } else if let Expr::Element { object, .. } = self.unit[target]
            && is_plain
        {
            self.add_expando(Owner::Ident(object), Expando::Unnamed);
        }
        expr
    }

    /// Notes an `Object.defineProperty(owner, key, descriptor)` in JavaScript.
    pub(super) fn note_defined_property(&mut self, call: &Call) {
        if let [object, key, descriptor] = *call.args
            && self.context.is_javascript
            && self
                .named_access(call.callee)
                .is_some_and(|(owner, method)| method == "defineProperty" && self.is_free(owner, "Object"))
        {
            self.export_defined_property(object, key, descriptor);
            self.add_expando(Owner::Ident(object), Expando::Unnamed);
        }
    }

    fn add_expando(&mut self, owner: Owner, expando: Expando) {
        self.expandos.push(PendingExpando { owner, scope: self.scope, expando });
    }

    /// The two sides of `object.name` or `object["name"]`.
    pub(super) fn named_access(&self, expr: ExprId) -> Option<(ExprId, Name)> {
        match self.unit[expr] {
            Expr::Property { object, name, .. } => Some((object, name)),
            Expr::Element { object, index, .. } => match self.unit[index] {
                Expr::Literal(Literal::String(name)) => Some((object, name)),
                _ => None,
            },
            _ => None,
        }
    }

    fn assign_to_this(&mut self, property: AssignedProperty) {
        if let Some(frame) = self.frames.last_mut().filter(|_| self.context.is_javascript) {
            frame.this_assignments.push(property);
        }
    }

    /// To be called once uses are bound.
    pub(super) fn attach_expandos(&mut self) {
        for PendingExpando { owner, scope, expando } in std::mem::take(&mut self.expandos) {
            let owner = match owner {
                Owner::Ident(ident) => Some(ident),
                Owner::Exports => self.exported_name,
            };
            if let Some(&Expr::Ident(Ident { binding: Some(binding), .. })) = owner.map(|owner| &self.unit[owner])
                && self.expandable.contains(&binding)
                && self.scopes.var_scope(scope) == self.scopes.var_scope(self.unit[binding].scope)
            {
                self.unit.bindings[binding].expandos.push(expando);
            }
        }
    }
}
