//! Types that JSDoc spells in its own way, or across several tags.

use smallvec::SmallVec;
use strait_syntax::{AstNode, SyntaxKind, SyntaxNode, ast, ensure_stack};

use super::Lowerer;
use super::docs::{Doc, type_of_tag};
use super::syntax::name_of;
use crate::source_map::Span;
use crate::*;

/// A run of `@param` or `@property` tags. Those for `a.b` follow the one for `a`, and spell out its type.
pub(super) struct DocFields<'a> {
    doc: &'a Doc,
    fields: Vec<Field>,
}

struct Field {
    tag: SyntaxNode,
    path: SmallVec<[Name; 2]>,
    last_name: Option<ast::Name>,
    braces: Option<ast::DocType>,
}

impl<'a> DocFields<'a> {
    pub(super) fn of(doc: &'a Doc, parent: &SyntaxNode) -> Self {
        let wanted =
            if parent.kind() == SyntaxKind::TYPEDEF_TAG { SyntaxKind::PROPERTY_TAG } else { SyntaxKind::PARAM_TAG };
        let field = |tag: SyntaxNode| {
            let names = || tag.children().filter_map(ast::Name::cast);
            let path = names().map(|name| name_of(&name)).collect();
            Field { path, last_name: names().last(), braces: type_of_tag(&tag), tag }
        };
        DocFields { doc, fields: parent.children().filter(|tag| tag.kind() == wanted).map(field).collect() }
    }
}

/// The fields whose path has `depth` names, each with the deeper ones that follow it.
fn groups(fields: &[Field], depth: usize) -> impl Iterator<Item = (&Field, &[Field])> {
    let groups = fields.chunk_by(move |_, next| next.path.len() > depth).filter_map(<[Field]>::split_first);
    groups.filter(move |(field, _)| field.path.len() == depth)
}

impl Lowerer<'_> {
    /// The type of a parameter, from its own comment or from its function's. `name` is `None` for a pattern.
    pub(super) fn doc_param_type(
        &mut self,
        node: &ast::Param,
        name: Option<Name>,
        position: usize,
        fields: Option<&DocFields>,
        modifiers: &mut Modifiers,
    ) -> Option<TypeRefId> {
        let written = *modifiers;
        if let Some(doc) = self.doc_of(node.syntax())
            && let Some(braces) = doc.type_in::<ast::TypeTag>()
        {
            return Some(self.in_doc(&doc, |this| this.marked_type(braces.ty(), &[], 1, modifiers, Some(written))));
        }
        let DocFields { doc, fields } = fields?;
        let (field, inner) = match name {
            Some(name) => groups(fields, 1).find(|(field, _)| field.path[0] == name)?,
            None => groups(fields, 1).nth(position)?,
        };
        self.in_doc(doc, |this| this.field_type(field, inner, modifiers, Some(written)))
    }

    fn field_type(
        &mut self,
        field: &Field,
        inner: &[Field],
        modifiers: &mut Modifiers,
        written: Option<Modifiers>,
    ) -> Option<TypeRefId> {
        if is_bracketed(&field.tag) {
            *modifiers |= Modifiers::OPTIONAL;
        }
        let ty = field.braces.as_ref()?.ty();
        Some(self.marked_type(ty, inner, field.path.len(), modifiers, written))
    }

    /// Lowers a type whose outer `=` or `...` says something about its parameter or property.
    /// `written` has the modifiers of the parameter in the code, if there is one.
    fn marked_type(
        &mut self,
        ty: Option<ast::Type>,
        inner: &[Field],
        depth: usize,
        modifiers: &mut Modifiers,
        written: Option<Modifiers>,
    ) -> TypeRefId {
        match ty {
            Some(ast::Type::DocOptionalType(optional)) => {
                *modifiers |= Modifiers::OPTIONAL;
                self.spelled_out_type(optional.ty(), inner, depth)
            }
            Some(ast::Type::DocVariadicType(variadic)) => {
                let element = self.spelled_out_type(variadic.ty(), inner, depth);
                if written.is_some_and(|written| !written.contains(Modifiers::REST)) {
                    *modifiers |= Modifiers::OPTIONAL;
                    return element;
                }
                *modifiers |= Modifiers::REST;
                self.add_type(TypeRef::Array(element), self.span(&variadic))
            }
            ty => self.spelled_out_type(ty, inner, depth),
        }
    }

    /// `Object` or `Object[]` with the properties that `inner` lists, or any other type as it is.
    fn spelled_out_type(&mut self, ty: Option<ast::Type>, inner: &[Field], depth: usize) -> TypeRefId {
        match ty {
            Some(ast::Type::ArrayType(array))
                if !inner.is_empty() && array.element().is_some_and(|it| is_object(&it)) =>
            {
                let element = self.doc_object(inner, depth + 1, self.span(&array));
                self.add_type(TypeRef::Array(element), self.span(&array))
            }
            Some(ty) if !inner.is_empty() && is_object(&ty) => self.doc_object(inner, depth + 1, self.span(&ty)),
            ty => self.ty(ty),
        }
    }

    fn doc_object(&mut self, fields: &[Field], depth: usize, span: Span) -> TypeRefId {
        let member = |(field, inner): (&Field, &[Field])| {
            let mut modifiers = Modifiers::empty();
            let ty = ensure_stack(|| self.field_type(field, inner, &mut modifiers, None));
            let kind = MemberKind::Property { ty, init: None };
            self.add_member(Key::Name(field.path[depth - 1]), kind, modifiers - Modifiers::REST, self.field_span(field))
        };
        let members = groups(fields, depth).map(member).collect();
        self.add_type(TypeRef::Object(members), span)
    }

    fn field_span(&self, field: &Field) -> Span {
        self.headed_span(&field.tag, field.last_name.as_ref().map(AstNode::syntax))
    }

    pub(super) fn doc_typedef(&mut self, doc: &Doc, tag: &ast::TypedefTag) -> TypeRefId {
        let mut fields = DocFields::of(doc, tag.syntax()).fields;
        // Properties may be written as `Typedef.name`, unless one of them has the typedef's name.
        let own_name = tag.syntax().children().find_map(ast::Name::cast).map(|name| name_of(&name));
        if let Some(own_name) = own_name.filter(|&name| fields.iter().all(|field| field.path[..] != [name])) {
            for field in fields.iter_mut().filter(|field| field.path.first() == Some(&own_name)) {
                field.path.remove(0);
            }
        }
        let late_type = tag.type_tag().and_then(|it| type_of_tag(it.syntax()));
        match type_of_tag(tag.syntax()).or(late_type) {
            Some(braces) => self.spelled_out_type(braces.ty(), &fields, 0),
            None if fields.is_empty() => self.add_type(TypeRef::Keyword(Keyword::Any), self.span(tag)),
            None => self.doc_object(&fields, 1, self.span(tag)),
        }
    }

    pub(super) fn doc_callback(&mut self, doc: &Doc, tag: &ast::CallbackTag) -> TypeRefId {
        let function = self.add_function(FunctionKind::CallSignature, self.span(tag), |this, _, function| {
            this.doc_signature(doc, tag.syntax(), function);
        });
        self.add_type(TypeRef::Function(function), self.span(tag))
    }

    pub(super) fn doc_overload(&mut self, doc: &Doc, tag: &ast::OverloadTag, implementation: &Function) -> FunctionId {
        self.in_doc(doc, |this| {
            this.add_function(implementation.kind, this.headed_span(tag.syntax(), None), |this, _, function| {
                function.name = implementation.name;
                function.type_params = this.doc_type_params(doc);
                this.doc_signature(doc, tag.syntax(), function);
            })
        })
    }

    /// Fills in a signature from the tags inside `tag`.
    fn doc_signature(&mut self, doc: &Doc, tag: &SyntaxNode, function: &mut Function) {
        let type_in = |this: &mut Self, kind| {
            let braces = type_of_tag(&tag.children().find(|child| child.kind() == kind)?)?;
            Some(this.ty(braces.ty()))
        };
        self.enter_function_scope();
        function.this = type_in(self, SyntaxKind::THIS_TAG);
        let param = |(field, inner): (&Field, &[Field])| {
            self.doc_param(field.path[0], self.field_span(field), |this, modifiers| {
                this.field_type(field, inner, modifiers, None)
            })
        };
        let fields = DocFields::of(doc, tag).fields;
        let names_this = fields.first().is_some_and(|field| matches!(field.path[..], [name] if name == "this"));
        let mut params: Vec<DeclaratorId> = groups(&fields, 1).map(param).collect();
        if names_this && !params.is_empty() {
            function.this = self.unit[params.remove(0)].ty;
        }
        function.params = params.into();
        function.returns = type_in(self, SyntaxKind::RETURNS_TAG);
    }

    /// `function(this: T, string, number=): R`.
    pub(super) fn doc_function_type(&mut self, node: &ast::DocFunctionType) -> FunctionId {
        let constructs = node.params().any(|param| param.new_token().is_some());
        let kind = if constructs { FunctionKind::ConstructSignature } else { FunctionKind::CallSignature };
        self.add_function(kind, self.span(node), |this, _, function| {
            this.enter_function_scope();
            let mut params = Vec::new();
            for (position, param) in node.params().enumerate() {
                if param.new_token().is_some() && function.returns.is_none() {
                    function.returns = Some(this.ty(param.ty()));
                } else if param.this_token().is_some() && function.this.is_none() {
                    function.this = Some(this.ty(param.ty()));
                } else {
                    params.push(this.doc_param(
                        Name::from(&format!("arg{position}")),
                        this.span(&param),
                        |this, marks| Some(this.marked_type(param.ty(), &[], 1, marks, None)),
                    ));
                }
            }
            function.params = params.into();
            function.returns = function.returns.or_else(|| this.optional_type(node.return_type()));
        })
    }

    fn doc_param(
        &mut self,
        name: Name,
        span: Span,
        lower_type: impl FnOnce(&mut Self, &mut Modifiers) -> Option<TypeRefId>,
    ) -> DeclaratorId {
        let first_expr = self.expr_count();
        let pat = self.name_pattern(name, self.here(), span.name.into());
        let mut modifiers = Modifiers::empty();
        let ty = lower_type(self, &mut modifiers);
        let (kind, exprs) = (DeclaratorKind::Parameter, first_expr..self.expr_count());
        self.add_declarator(Declarator { kind, pat, ty, init: None, modifiers, decorators: [].into(), exprs }, span)
    }

    /// The names that mean something else in JSDoc than in TypeScript.
    pub(super) fn doc_type_name(&mut self, name: Name, node: &ast::TypeRef, span: Span) -> Option<TypeRefId> {
        let is_loose = self.context.has_loose_doc_names;
        let any = TypeRef::Keyword(Keyword::Any);
        let ty = match (name.as_str(), node.type_arg_list()) {
            ("String", None) => TypeRef::Keyword(Keyword::String),
            ("Number", None) => TypeRef::Keyword(Keyword::Number),
            ("BigInt", None) => TypeRef::Keyword(Keyword::BigInt),
            ("Boolean", None) => TypeRef::Keyword(Keyword::Boolean),
            ("Void", None) => TypeRef::Keyword(Keyword::Void),
            ("Undefined", None) => TypeRef::Keyword(Keyword::Undefined),
            ("Null", None) => TypeRef::Literal(Literal::Null),
            ("function", None) => return Some(self.add_named_type(Name::from("Function"), [].into(), [].into(), span)),
            ("Object", None) if is_loose => any,
            ("Object", Some(args)) => self.doc_record(&args, span).unwrap_or(any),
            ("array" | "promise", None) if !is_loose => any,
            ("Array" | "array", None) => TypeRef::Array(self.add_type(any, span)),
            ("Promise" | "promise", None) => {
                let args = [self.add_type(any, span)].into();
                return Some(self.add_named_type(Name::from("Promise"), [].into(), args, span));
            }
            _ => return None,
        };
        Some(self.add_type(ty, span))
    }

    /// `Object<K, V>`, which has an index signature if `K` is `string` or `number`.
    fn doc_record(&mut self, list: &ast::TypeArgList, span: Span) -> Option<TypeRef> {
        let [key, value] = <[ast::Type; 2]>::try_from(list.args().collect::<Vec<_>>()).ok()?;
        let ast::Type::KeywordType(keyword) = &key else { return None };
        matches!(keyword.keyword(), SyntaxKind::STRING_KW | SyntaxKind::NUMBER_KW).then(|| {
            let kind = MemberKind::Index { key: self.ty(Some(key)), value: self.ty(Some(value)) };
            TypeRef::Object([self.add_member(Key::None, kind, Modifiers::empty(), span)].into())
        })
    }
}

fn is_object(ty: &ast::Type) -> bool {
    match ty {
        ast::Type::KeywordType(keyword) => keyword.keyword() == SyntaxKind::OBJECT_KW,
        ast::Type::TypeRef(name) => name.syntax().text() == "Object",
        _ => false,
    }
}

/// Tells `[a]` from `a[].b`.
fn is_bracketed(tag: &SyntaxNode) -> bool {
    let green = tag.green();
    let mut kinds = green.children().map(|child| SyntaxKind::from(child.kind()));
    kinds.find(|kind| matches!(kind, SyntaxKind::L_BRACKET | SyntaxKind::NAME)) == Some(SyntaxKind::L_BRACKET)
}
