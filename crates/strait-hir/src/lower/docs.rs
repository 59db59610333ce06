//! Finding a node's JSDoc comment, and the tags that annotate code.

use strait_syntax::{AstNode, Subtree, SyntaxKind, SyntaxNode, SyntaxToken, ast, doc_comments, jsdoc};
use text_size::TextSize;

use super::Lowerer;
use super::syntax::has_child;
use crate::*;

/// A parsed doc comment.
pub(super) struct Doc {
    tree: ast::JsDoc,
    /// Relative to the unit.
    pub(super) start: TextSize,
    /// The comments at the same place that have an `@overload`, this one included.
    overloads: Vec<SyntaxToken>,
}

impl Doc {
    /// The comment that a unit starts with.
    pub(super) fn at_start(green: &Subtree) -> Option<Doc> {
        Some(Doc { tree: ast::JsDoc::cast(green.syntax())?, start: TextSize::default(), overloads: Vec::new() })
    }

    pub(super) fn subtree(&self) -> Subtree {
        Subtree::new(self.syntax())
    }

    pub(super) fn syntax(&self) -> &SyntaxNode {
        self.tree.syntax()
    }

    pub(super) fn tags<T: AstNode>(&self) -> impl Iterator<Item = T> + use<T> {
        self.syntax().children().filter_map(T::cast)
    }

    /// The braces of the first `T` that has any.
    pub(super) fn type_in<T: AstNode>(&self) -> Option<ast::DocType> {
        self.tags::<T>().find_map(|tag| type_of_tag(tag.syntax()))
    }

    /// If so, its `@template` tags belong to those types, and not to the code below.
    pub(super) fn declares_types(&self) -> bool {
        has_child(self.syntax(), SyntaxKind::TYPEDEF_TAG) || has_child(self.syntax(), SyntaxKind::CALLBACK_TAG)
    }

    pub(super) fn has_overloads(&self) -> bool {
        !self.overloads.is_empty()
    }

    pub(super) fn modifiers(&self) -> Modifiers {
        let modifier = |tag: ast::MarkerTag| match tag.marker() {
            Some(ast::Marker::Readonly) => Modifiers::READONLY,
            Some(ast::Marker::Private) => Modifiers::PRIVATE,
            Some(ast::Marker::Protected) => Modifiers::PROTECTED,
            _ => Modifiers::empty(),
        };
        self.tags().map(modifier).collect()
    }
}

pub(super) fn type_of_tag(tag: &SyntaxNode) -> Option<ast::DocType> {
    tag.children().find_map(ast::DocType::cast)
}

impl Lowerer<'_> {
    /// The comment that documents `node`, if this is JavaScript and it has tags.
    #[inline]
    pub(super) fn doc_of(&self, node: &SyntaxNode) -> Option<Doc> {
        let doc = self.doc_comment_of(node).and_then(|comment| self.parse_doc(&comment))?;
        Some(Doc { overloads: overload_comments(node).collect(), ..doc })
    }

    #[inline]
    fn doc_comment_of(&self, node: &SyntaxNode) -> Option<SyntaxToken> {
        let opens_with_trivia =
            || node.green().children().next().is_some_and(|it| SyntaxKind::from(it.kind()).is_trivia());
        (self.context.is_javascript && opens_with_trivia()).then(|| doc_comments(node).last())?
    }

    pub(super) fn parse_doc(&self, comment: &SyntaxToken) -> Option<Doc> {
        let tree = comment.text().contains('@').then(|| jsdoc::parse(comment.text()))?;
        Some(Doc { tree, start: comment.text_range().start() + self.tree_offset, overloads: Vec::new() })
    }

    /// Runs `lower` on nodes of the comment's own tree.
    pub(super) fn in_doc<T>(&mut self, doc: &Doc, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.tree_offset, doc.start);
        let result = lower(self);
        self.tree_offset = outer;
        result
    }

    /// The modifiers that a member's comment gives it. Most give none, and are not parsed.
    pub(super) fn doc_modifiers(&self, node: &SyntaxNode) -> Modifiers {
        let may_have_some =
            |it: &SyntaxToken| ["@readonly", "@private", "@protected"].iter().any(|tag| it.text().contains(tag));
        let doc = self.doc_comment_of(node).filter(may_have_some).and_then(|comment| self.parse_doc(&comment));
        doc.as_ref().map(Doc::modifiers).unwrap_or_default()
    }

    pub(super) fn doc_type_tag(&mut self, doc: Option<&Doc>) -> Option<TypeRefId> {
        self.doc_type_in::<ast::TypeTag>(doc)
    }

    pub(super) fn doc_type_in<T: AstNode>(&mut self, doc: Option<&Doc>) -> Option<TypeRefId> {
        let ty = doc?.type_in::<T>()?;
        Some(self.in_doc(doc?, |this| this.ty(ty.ty())))
    }

    /// Wraps `value` in what a comment's `@satisfies` and `@type` stand for.
    pub(super) fn doc_cast(&mut self, value: ExprId, doc: Option<&Doc>) -> ExprId {
        let value = self.doc_satisfies(value, doc);
        let Some((doc, ty)) = doc.and_then(|doc| Some((doc, doc.type_in::<ast::TypeTag>()?))) else { return value };
        let cast = match is_const(&ty) {
            true => Expr::AsConst(value),
            false => Expr::Cast { value, ty: self.in_doc(doc, |this| this.ty(ty.ty())) },
        };
        self.wrap(cast, value)
    }

    pub(super) fn doc_satisfies(&mut self, value: ExprId, doc: Option<&Doc>) -> ExprId {
        match self.doc_type_in::<ast::SatisfiesTag>(doc) {
            Some(ty) => self.wrap(Expr::Satisfies { value, ty }, value),
            None => value,
        }
    }

    fn wrap(&mut self, wrapper: Expr, value: ExprId) -> ExprId {
        let span = self.spans.nodes.get(value.into()).copied().unwrap_or_default();
        self.add_expr(wrapper, span.whole.into())
    }

    /// Enters a scope for the comment's `@template` parameters, if there are any.
    pub(super) fn doc_type_params(&mut self, doc: &Doc) -> Box<[TypeParamId]> {
        if !has_child(doc.syntax(), SyntaxKind::TEMPLATE_TAG) {
            return Box::default();
        }
        self.enter_scope();
        let mut params = Vec::new();
        self.in_doc(doc, |this| {
            for tag in doc.tags::<ast::TemplateTag>() {
                let mut constraint = tag.constraint().and_then(|braces| braces.ty());
                params.extend(tag.params().map(|param| this.type_param(&param, constraint.take())));
            }
        });
        params.into()
    }

    pub(super) fn doc_extends_args(&mut self, doc: &Doc) -> Box<[TypeRefId]> {
        let args = match doc.type_in::<ast::ExtendsTag>().and_then(|braces| braces.ty()) {
            Some(ast::Type::TypeRef(base)) => base.type_arg_list(),
            _ => None,
        };
        self.in_doc(doc, |this| this.type_args(args))
    }

    pub(super) fn doc_implements(&mut self, doc: &Doc) -> Box<[TypeRefId]> {
        let types = doc.tags::<ast::ImplementsTag>().filter_map(|tag| type_of_tag(tag.syntax()));
        self.in_doc(doc, |this| types.map(|braces| this.ty(braces.ty())).collect())
    }

    /// Applies the `@type` that counts only on a function itself.
    pub(super) fn apply_own_docs(&mut self, doc: Option<&Doc>, function: &mut Function) {
        match (function.kind, function.params.first()) {
            (FunctionKind::Getter, _) if function.returns.is_none() => function.returns = self.doc_type_tag(doc),
            (FunctionKind::Setter, Some(&value)) if self.unit[value].ty.is_none() => {
                self.unit.declarators[value].ty = self.doc_type_tag(doc);
            }
            (FunctionKind::Getter | FunctionKind::Setter, _) => {}
            _ => function.declared_as = self.doc_type_tag(doc),
        }
    }

    pub(super) fn apply_overloads(&mut self, node: &SyntaxNode, holder_doc: Option<&Doc>, function: &mut Function) {
        let mut overloads = Vec::new();
        for comment in overload_comments(node).chain(holder_doc.into_iter().flat_map(|doc| doc.overloads.clone())) {
            let Some(doc) = self.parse_doc(&comment) else { continue };
            for tag in doc.tags::<ast::OverloadTag>() {
                overloads.push(self.doc_overload(&doc, &tag, function));
            }
        }
        function.overloads = overloads.into();
    }
}

fn overload_comments(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    doc_comments(node).filter(|comment| comment.text().contains("@overload"))
}

fn is_const(braces: &ast::DocType) -> bool {
    has_child(braces.syntax(), SyntaxKind::CONST_KW) || braces.ty().is_some_and(|ty| ty.syntax().text() == "const")
}
