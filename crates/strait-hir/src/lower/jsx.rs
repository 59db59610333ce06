//! JSX elements, whose attributes and children become one object.

use strait_syntax::{AstNode, ast, ensure_stack};

use super::Lowerer;
use crate::*;

impl Lowerer<'_> {
    pub(super) fn jsx_element(&mut self, node: &ast::JsxElement) -> ExprId {
        let Some(opening) = node.opening() else { return self.expr(None) };
        let name = opening.name();
        let tag = match &name {
            None => JsxTag::Fragment,
            Some(ast::JsxTagName::JsxName(name)) => JsxTag::Intrinsic(Name::from(&name.text())),
            Some(name) => JsxTag::Component(self.expr(ast::Expr::cast(name.syntax().clone()))),
        };
        let type_args = self.type_args(opening.type_arg_list());
        let mut members: Vec<MemberId> = opening.attributes().map(|attribute| self.jsx_attribute(&attribute)).collect();
        members.extend(ensure_stack(|| self.jsx_children(node)));

        let head = name.as_ref().map_or(opening.syntax(), AstNode::syntax);
        let span = self.span(node).with_name(Some(self.range(head)));
        let attributes = self.add_expr(Expr::Object(members.into()), self.span(&opening).with_name(Some(span.name)));
        self.add_expr(Expr::Jsx(Box::new(Jsx { tag, type_args, attributes })), span)
    }

    fn jsx_attribute(&mut self, node: &ast::JsxAttributeLike) -> MemberId {
        let attribute = match node {
            ast::JsxAttributeLike::JsxAttribute(attribute) => attribute,
            ast::JsxAttributeLike::JsxSpreadAttribute(spread) => {
                let kind = MemberKind::Spread(self.expr(spread.expr()));
                return self.add_member(Key::None, kind, Modifiers::empty(), self.span(spread));
            }
        };
        let name = attribute.name();
        let span = self.named_span(attribute, name.as_ref());
        let value = match attribute.value() {
            Some(ast::JsxAttributeValue::JsxString(text)) => {
                self.add_expr(Expr::Literal(Literal::String(Name::from(text.value()))), self.span(&text))
            }
            Some(ast::JsxAttributeValue::JsxExpr(container)) => self.expr(container.expr()),
            Some(ast::JsxAttributeValue::JsxElement(element)) => self.expr(Some(element.into())),
            None if attribute.eq_token().is_some() => self.expr(None),
            None => self.add_expr(Expr::Literal(Literal::Boolean(true)), span),
        };
        let key = name.map_or(Key::None, |name| Key::Name(Name::from(&name.text())));
        self.add_member(key, MemberKind::Property { ty: None, init: Some(value) }, Modifiers::empty(), span)
    }

    fn jsx_children(&mut self, element: &ast::JsxElement) -> Option<MemberId> {
        let mut children = Vec::new();
        let mut extent = None;
        for child in element.children() {
            let Some(expr) = self.jsx_child(&child) else { continue };
            children.push(expr);
            let range = self.range(child.syntax());
            extent = Some(range.cover(extent.unwrap_or(range)));
        }
        let span = extent?.into();
        let value = match children[..] {
            [only] if !matches!(self.unit[only], Expr::Spread(_)) => only,
            _ => self.add_expr(Expr::Array(children.into()), span),
        };
        let kind = MemberKind::Property { ty: None, init: Some(value) };
        Some(self.add_member(Key::Name(Name::from("children")), kind, Modifiers::JSX_CHILDREN, span))
    }

    fn jsx_child(&mut self, child: &ast::JsxChild) -> Option<ExprId> {
        match child {
            ast::JsxChild::JsxText(text) => (!text.is_layout()).then(|| self.add_expr(Expr::JsxText, self.span(text))),
            ast::JsxChild::JsxElement(element) => Some(self.jsx_element(element)),
            ast::JsxChild::JsxExpr(container) => {
                let value = self.optional_expr(container.expr())?;
                let is_spread = container.dot3_token().is_some();
                Some(if is_spread { self.add_expr(Expr::Spread(value), self.span(container)) } else { value })
            }
        }
    }
}
