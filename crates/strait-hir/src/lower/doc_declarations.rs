//! The JSDoc tags that declare names: `@typedef`, `@callback`, `@enum` and `@import`.

use strait_syntax::{AstNode, NodeOrToken, SyntaxKind, SyntaxNode, SyntaxToken, ast};
use text_size::TextRange;

use super::cuts::Shape;
use super::docs::{Doc, type_of_tag};
use super::syntax::name_of;
use super::{Level, Lowerer, next_id};
use crate::source_map::Span;
use crate::*;

impl Lowerer<'_> {
    /// The comments that may declare names in a list of statements: all inside it, but for those of inner lists.
    pub(super) fn declaring_comments(&self, list: &SyntaxNode) -> Vec<SyntaxToken> {
        let mut comments = Vec::new();
        if !self.context.is_javascript {
            return comments;
        }
        let green = list.green();
        let mut offset = list.text_range().start();
        let mut open = vec![green.children()];
        while let Some(children) = open.last_mut() {
            match children.next() {
                None => _ = open.pop(),
                Some(NodeOrToken::Node(node)) if !is_statement_list(node.kind().into()) => open.push(node.children()),
                Some(child) => {
                    let range = TextRange::at(offset, child.text_len());
                    offset = range.end();
                    let comment = child.into_token().filter(|token| token.kind() == SyntaxKind::DOC_COMMENT.into());
                    if comment.is_some_and(|comment| may_declare(comment.text())) {
                        comments.extend(list.covering_element(range).into_token());
                    }
                }
            }
        }
        comments
    }

    pub(super) fn doc_declarations(&mut self, comment: &SyntaxToken, level: Level, body: &mut Vec<StmtId>) {
        let Some(doc) = self.parse_doc(comment) else { return };
        for (index, tag) in doc.tags::<ast::Tag>().enumerate() {
            let name = match &tag {
                ast::Tag::TypedefTag(_) | ast::Tag::CallbackTag(_) => own_name(&tag).map(|name| name_of(&name)),
                ast::Tag::EnumTag(_) => documented_variable(comment),
                ast::Tag::ImportTag(import) => {
                    import.import_decl().map(|import| self.import_decl(&import));
                    None
                }
                _ => None,
            };
            let Some(name) = name else { continue };
            let first_expr = self.expr_count();
            let kind = if level == Level::Top {
                let child = self
                    .in_doc(&doc, |this| this.cut(UnitKind::TypeAlias, name, doc.syntax(), Shape::DocTag(index), None));
                self.bind_item(name, child, true);
                StmtKind::Item(child)
            } else {
                let binding = self.bind(name, Decl::TypeAlias(next_id(&self.unit.aliases)));
                StmtKind::TypeDeclaration(self.doc_alias(&doc, &tag, name, Some(binding)).into())
            };
            let span = self.tag_span(&doc, &tag);
            body.push(self.add_stmt(kind, first_expr, span));
        }
    }

    pub(super) fn doc_alias(&mut self, doc: &Doc, tag: &ast::Tag, name: Name, binding: Option<BindingId>) -> AliasId {
        let id = self.add_alias(name, binding, |this| {
            let type_params = this.doc_type_params(doc);
            let ty = this.in_doc(doc, |this| match tag {
                ast::Tag::TypedefTag(typedef) => this.doc_typedef(doc, typedef),
                ast::Tag::CallbackTag(callback) => this.doc_callback(doc, callback),
                _ => this.ty(type_of_tag(tag.syntax()).and_then(|braces| braces.ty())),
            });
            (type_params, ty)
        });
        let span = self.tag_span(doc, tag);
        self.set_span(id, span)
    }

    fn tag_span(&mut self, doc: &Doc, tag: &ast::Tag) -> Span {
        self.in_doc(doc, |this| this.headed_span(tag.syntax(), own_name(tag).as_ref().map(AstNode::syntax)))
    }
}

fn is_statement_list(kind: SyntaxKind) -> bool {
    matches!(kind, SyntaxKind::BLOCK | SyntaxKind::SWITCH_CLAUSE)
}

fn may_declare(comment: &str) -> bool {
    let declares =
        |after_at: &str| ["typedef", "callback", "enum", "import"].iter().any(|tag| after_at.starts_with(tag));
    comment.split('@').skip(1).any(declares)
}

/// `None` for a dotted name, which declares nothing that a plain name could refer to.
fn own_name(tag: &ast::Tag) -> Option<ast::Name> {
    let mut names = tag.syntax().children().filter_map(ast::Name::cast);
    names.next().filter(|_| names.next().is_none())
}

fn documented_variable(comment: &SyntaxToken) -> Option<Name> {
    match ast::VarStmt::cast(comment.parent()?)?.declarators().next()?.pattern()? {
        ast::Pattern::Name(name) => Some(name_of(&name)),
        _ => None,
    }
}
