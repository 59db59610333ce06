//! Functions and signatures.

use strait_syntax::{AstNode, SyntaxKind, SyntaxNode, ast};

use super::cuts::Shape;
use super::doc_types::DocFields;
use super::docs::Doc;
use super::syntax::{has_child, modifiers_of, name_of};
use super::{Lowerer, Place};
use crate::source_map::Span;
use crate::*;

/// What is collected while inside a function, or inside a class field, which has a `this` of its own.
#[derive(Default)]
pub(super) struct Frame {
    pub(super) returns: Vec<StmtId>,
    pub(super) yields: Vec<ExprId>,
    pub(super) this_assignments: Vec<AssignedProperty>,
    pub(super) uses_this: bool,
    pub(super) uses_arguments: bool,
}

/// The children of anything that is lowered to a function, found in one scan.
#[derive(Default)]
struct Parts {
    name: Option<ast::PropertyName>,
    type_params: Option<ast::TypeParamList>,
    params: Option<ast::ParamList>,
    returns: Option<ast::Type>,
    block: Option<ast::Block>,
    value: Option<ast::Expr>,
}

impl Lowerer<'_> {
    pub(super) fn function_expr(&mut self, node: &SyntaxNode, place: Place) -> ExprId {
        self.note_leading_docs(node);
        let function = self.noted_callback(node).unwrap_or_else(|| self.function_in(node, place));
        let name =
            (node.kind() == SyntaxKind::FUNCTION_EXPR).then(|| node.children().find_map(ast::Name::cast)).flatten();
        let id = self.add_expr(Expr::Function(function), self.headed_span(node, name.as_ref().map(AstNode::syntax)));
        if let FunctionRef::Unit(child) = function {
            self.hold(child, id.into());
        }
        id
    }

    pub(super) fn function_in(&mut self, node: &SyntaxNode, place: Place) -> FunctionRef {
        // A unit takes only one comment with it.
        match place.unit_name.filter(|_| !place.doc.is_some_and(Doc::has_overloads)) {
            Some(name) => FunctionRef::Unit(self.cut(UnitKind::Function, name, node, Shape::Whole, place.doc)),
            None => FunctionRef::Inline(self.function(node, place.doc)),
        }
    }

    /// `holder_doc` is the comment of whatever the function is the value of.
    pub(super) fn function(&mut self, node: &SyntaxNode, holder_doc: Option<&Doc>) -> FunctionId {
        let parts = Parts::of(node);
        let kind = function_kind(node.kind());
        let own_doc = self.doc_of(node);
        let doc = own_doc.as_ref().or(holder_doc);
        let span = self.headed_span(node, parts.name.as_ref().map(AstNode::syntax));

        self.add_function(kind, span, |this, id, function| {
            function.name = parts.name.as_ref().and_then(|name| Some(Name::from(&*name.text()?)));
            function.modifiers = this.modifiers(node);
            if let (FunctionKind::Expression, Some(name)) = (kind, function.name) {
                this.enter_scope();
                this.bind(name, Decl::Function(id));
            }
            function.type_params = match doc.filter(|doc| !doc.declares_types()) {
                Some(doc) if parts.type_params.is_none() => this.doc_type_params(doc),
                _ => this.type_params(parts.type_params),
            };
            this.enter_function_scope();
            this.params(parts.params, doc, function);
            function.returns = match parts.returns {
                Some(ty) => Some(this.ty(Some(ty))),
                None => this.doc_type_in::<ast::ReturnsTag>(doc),
            };
            if this.context.is_javascript {
                this.apply_own_docs(own_doc.as_ref(), function);
                this.apply_overloads(node, holder_doc, function);
            }
            this.start_function_body();
            function.body = match parts.block {
                Some(block) => Body::Block(this.open_block(&block)),
                None if kind == FunctionKind::Arrow => Body::Expr(this.expr(parts.value)),
                None => Body::None,
            };
        })
    }

    /// Allocates a function, and has `lower` fill it in. Scopes that `lower` enters end with it.
    pub(super) fn add_function(
        &mut self,
        kind: FunctionKind,
        span: Span,
        lower: impl FnOnce(&mut Self, FunctionId, &mut Function),
    ) -> FunctionId {
        let mut function = empty_function(kind, self.expr_count());
        let id = self.unit.functions.alloc(function.clone());
        self.frames.push(Frame::default());
        self.scoped(|this| lower(this, id, &mut function));
        let mut frame = self.frames.pop().unwrap_or_default();

        if let Some(outer) = self.frames.last_mut().filter(|_| kind == FunctionKind::Arrow) {
            outer.uses_this |= frame.uses_this;
            outer.uses_arguments |= frame.uses_arguments;
            outer.this_assignments.append(&mut frame.this_assignments);
        }
        self.unit.functions[id] = Function {
            return_stmts: frame.returns.into(),
            yields: frame.yields.into(),
            this_assignments: frame.this_assignments.into(),
            uses_this: frame.uses_this,
            uses_arguments: frame.uses_arguments,
            exprs: function.exprs.start..self.expr_count(),
            ..function
        };
        self.set_span(id, span)
    }

    fn params(&mut self, list: Option<ast::ParamList>, doc: Option<&Doc>, function: &mut Function) {
        let fields = doc.map(|doc| DocFields::of(doc, doc.syntax()));
        function.this = self.doc_type_in::<ast::ThisTag>(doc);
        let mut params = Vec::new();
        for param in list.iter().flat_map(ast::ParamList::params) {
            if !has_child(param.syntax(), SyntaxKind::THIS_KW) {
                params.push(self.param(&param, params.len(), fields.as_ref()));
            } else if function.this.is_none() {
                function.this = param.ty().map(|ty| self.ty(Some(ty)));
            }
        }
        function.params = params.into();
    }

    fn param(&mut self, node: &ast::Param, position: usize, fields: Option<&DocFields>) -> DeclaratorId {
        let first_expr = self.expr_count();
        let decorators = self.decorators(node.syntax());
        let pattern = node.pattern();
        let pat = self.pattern(pattern.as_ref(), self.here());
        let mut modifiers = modifiers_of(node.syntax());
        let ty = match node.ty() {
            Some(ty) => Some(self.ty(Some(ty))),
            None if self.context.is_javascript => {
                let name = if let Some(ast::Pattern::Name(name)) = &pattern { Some(name_of(name)) } else { None };
                self.doc_param_type(node, name, position, fields, &mut modifiers)
            }
            None => None,
        };
        let init = self.optional_expr(node.initializer());
        let exprs = first_expr..self.expr_count();
        let declarator = Declarator { kind: DeclaratorKind::Parameter, pat, ty, init, modifiers, decorators, exprs };
        self.add_declarator(declarator, self.named_span(node, pattern.as_ref()))
    }

    pub(super) fn decorators(&mut self, node: &SyntaxNode) -> Box<[ExprId]> {
        if !has_child(node, SyntaxKind::DECORATOR) {
            return Box::default();
        }
        node.children().filter_map(ast::Decorator::cast).map(|decorator| self.expr(decorator.expr())).collect()
    }
}

impl Parts {
    fn of(node: &SyntaxNode) -> Parts {
        let mut parts = Parts::default();
        let is_arrow = node.kind() == SyntaxKind::ARROW_FUNCTION;
        for child in node.children() {
            match child.kind() {
                SyntaxKind::TYPE_PARAM_LIST => parts.type_params = AstNode::cast(child),
                SyntaxKind::PARAM_LIST => parts.params = AstNode::cast(child),
                SyntaxKind::BLOCK => parts.block = AstNode::cast(child),
                kind if ast::Type::can_cast(kind) => parts.returns = AstNode::cast(child),
                kind if is_arrow && ast::Expr::can_cast(kind) => parts.value = AstNode::cast(child),
                kind if ast::PropertyName::can_cast(kind) => parts.name = AstNode::cast(child),
                _ => {}
            }
        }
        parts
    }
}

pub(super) fn function_kind(kind: SyntaxKind) -> FunctionKind {
    match kind {
        SyntaxKind::FUNCTION_DECL => FunctionKind::Declaration,
        SyntaxKind::FUNCTION_EXPR => FunctionKind::Expression,
        SyntaxKind::ARROW_FUNCTION => FunctionKind::Arrow,
        SyntaxKind::METHOD => FunctionKind::Method,
        SyntaxKind::GETTER => FunctionKind::Getter,
        SyntaxKind::SETTER => FunctionKind::Setter,
        SyntaxKind::CONSTRUCTOR => FunctionKind::Constructor,
        SyntaxKind::STATIC_BLOCK => FunctionKind::StaticBlock,
        SyntaxKind::CONSTRUCT_SIGNATURE | SyntaxKind::CONSTRUCTOR_TYPE => FunctionKind::ConstructSignature,
        _ => FunctionKind::CallSignature,
    }
}

fn empty_function(kind: FunctionKind, first_expr: u32) -> Function {
    Function {
        kind,
        name: None,
        modifiers: Modifiers::empty(),
        type_params: [].into(),
        this: None,
        params: [].into(),
        returns: None,
        declared_as: None,
        overloads: [].into(),
        body: Body::None,
        return_stmts: [].into(),
        yields: [].into(),
        this_assignments: [].into(),
        uses_this: false,
        uses_arguments: false,
        exprs: first_expr..first_expr,
    }
}
