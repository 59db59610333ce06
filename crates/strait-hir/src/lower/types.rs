//! Types and type parameters.

use strait_syntax::{AstNode, SyntaxKind, ast, ensure_stack};

use super::syntax::{has_child, last_name, literal_of, modifiers_of, name_of, split_entity, string_of, template_texts};
use super::{Lowerer, next_id};
use crate::source_map::Span;
use crate::*;

impl Lowerer<'_> {
    pub(super) fn ty(&mut self, node: Option<ast::Type>) -> TypeRefId {
        match node {
            Some(node) => ensure_stack(|| self.written_type(&node)),
            None => self.add_type(TypeRef::Missing, self.missing_span()),
        }
    }

    pub(super) fn optional_type(&mut self, node: Option<ast::Type>) -> Option<TypeRefId> {
        node.map(|node| self.ty(Some(node)))
    }

    pub(super) fn type_args(&mut self, list: Option<ast::TypeArgList>) -> Box<[TypeRefId]> {
        list.map(|list| self.types(list.args())).unwrap_or_default()
    }

    fn types(&mut self, nodes: impl Iterator<Item = ast::Type>) -> Box<[TypeRefId]> {
        nodes.map(|node| self.ty(Some(node))).collect()
    }

    fn written_type(&mut self, node: &ast::Type) -> TypeRefId {
        use ast::Type as T;
        let ty = match node {
            T::TypeRef(it) => return self.type_reference(it),
            T::ParenType(it) => return self.ty(it.ty()),
            T::DocNonNullableType(it) => return self.ty(it.ty()),
            T::InferType(it) => return self.infer_type(it),
            T::KeywordType(it) => keyword_type(it.keyword()),
            T::ThisType(_) => TypeRef::This,
            T::LiteralType(it) => literal_of(it.value()).map_or(TypeRef::Missing, TypeRef::Literal),
            T::TemplateType(it) => {
                let types = self.types(it.types());
                TypeRef::Template { texts: template_texts(it.chunks(), types.len()), types }
            }
            T::TypeQuery(it) => {
                TypeRef::Query { value: self.queried_value(it.name()), args: self.type_args(it.type_arg_list()) }
            }
            T::ImportType(it) => TypeRef::Import {
                specifier: string_of(it.specifier()).unwrap_or_default(),
                path: it.qualifiers().map(|name| name_of(&name)).collect(),
                args: self.type_args(it.type_arg_list()),
                is_typeof: it.typeof_token().is_some(),
            },
            T::ObjectType(it) => TypeRef::Object(self.type_members(it)),
            T::MappedType(it) => self.mapped_type(it),
            T::ArrayType(it) => TypeRef::Array(self.ty(it.element())),
            T::TupleType(it) => TypeRef::Tuple(it.elements().map(|element| self.tuple_element(&element)).collect()),
            T::IndexedAccessType(it) => TypeRef::Indexed { object: self.ty(it.object()), index: self.ty(it.index()) },
            T::UnionType(it) => match self.types(it.types()) {
                types if types.len() == 1 => return types[0],
                types => TypeRef::Union(types),
            },
            T::IntersectionType(it) => match self.types(it.types()) {
                types if types.len() == 1 => return types[0],
                types => TypeRef::Intersection(types),
            },
            T::FunctionType(_) | T::ConstructorType(_) => TypeRef::Function(self.function(node.syntax(), None)),
            T::ConditionalType(it) => self.conditional_type(it),
            T::TypeOperator(it) if it.unique_token().is_some() => TypeRef::Keyword(Keyword::UniqueSymbol),
            T::TypeOperator(it) if it.keyof_token().is_some() => TypeRef::Keyof(self.ty(it.ty())),
            T::TypeOperator(it) => TypeRef::Readonly(self.ty(it.ty())),
            T::TypePredicate(it) => TypeRef::Predicate {
                asserts: it.asserts_token().is_some(),
                subject: it.param().map(|name| name_of(&name)),
                ty: it.is_token().map(|_| self.ty(it.ty())),
            },
            T::DocAnyType(_) => TypeRef::Keyword(Keyword::Any),
            T::DocNullableType(it) => self.union_with(it.ty(), TypeRef::Literal(Literal::Null), self.span(it)),
            T::DocOptionalType(it) => self.union_with(it.ty(), TypeRef::Keyword(Keyword::Undefined), self.span(it)),
            T::DocVariadicType(it) => TypeRef::Array(self.ty(it.ty())),
            T::DocFunctionType(it) => TypeRef::Function(self.doc_function_type(it)),
        };
        self.add_type(ty, self.span(node))
    }

    fn union_with(&mut self, node: Option<ast::Type>, other: TypeRef, span: Span) -> TypeRef {
        TypeRef::Union([self.ty(node), self.add_type(other, span)].into())
    }

    fn type_reference(&mut self, node: &ast::TypeRef) -> TypeRefId {
        let entity = node.name();
        let span = self.named_span(node, entity.as_ref());
        let Some((head, links)) = entity.and_then(split_entity) else { return self.add_type(TypeRef::Missing, span) };
        let name = name_of(&head);
        if self.context.is_javascript
            && links.is_empty()
            && let Some(ty) = self.doc_type_name(name, node, span)
        {
            return ty;
        }
        let args = self.type_args(node.type_arg_list());
        self.add_named_type(name, links.iter().map(last_name).collect(), args, span)
    }

    fn queried_value(&mut self, entity: Option<ast::EntityName>) -> ExprId {
        let Some((head, links)) = entity.and_then(split_entity) else { return self.expr(None) };
        let head = if head.text() == "this" {
            let this = self.this();
            self.add_expr(this, self.span(&head))
        } else {
            self.name_ref(&head)
        };
        links.iter().fold(head, |object, link| {
            let access = Expr::Property { object, name: last_name(link), chain: Chain::None };
            self.add_expr(access, self.named_span(link, link.name().as_ref()))
        })
    }

    fn tuple_element(&mut self, node: &ast::TupleElement) -> TupleElement {
        let kind = if has_child(node.syntax(), SyntaxKind::DOT3) {
            TupleElementKind::Rest
        } else if has_child(node.syntax(), SyntaxKind::QUESTION) {
            TupleElementKind::Optional
        } else {
            TupleElementKind::Required
        };
        TupleElement { label: node.name().map(|name| name_of(&name)), ty: self.ty(node.ty()), kind }
    }

    fn mapped_type(&mut self, node: &ast::MappedType) -> TypeRef {
        let modifier = |written| match written {
            None => MappedModifier::Keep,
            Some(ast::MappedModifier::Add) => MappedModifier::Add,
            Some(ast::MappedModifier::Remove) => MappedModifier::Remove,
        };
        let constraint = self.ty(node.constraint());
        self.in_new_scope(|this| {
            let name = node.name();
            let span = name.as_ref().map_or(this.missing_span(), |name| this.span(name));
            let param = this.add_type_param(this.scope, name.as_ref().map(name_of).unwrap_or_default(), span);
            this.unit.type_params[param].constraint = Some(constraint);
            TypeRef::Mapped(Box::new(MappedType {
                param,
                name: this.optional_type(node.name_type()),
                value: this.optional_type(node.ty()),
                readonly: modifier(node.readonly_modifier()),
                optional: modifier(node.optional_modifier()),
            }))
        })
    }

    fn conditional_type(&mut self, node: &ast::ConditionalType) -> TypeRef {
        let check = self.ty(node.check_type());
        let scope = self.new_scope();
        self.inferring.push((scope, Vec::new()));
        let extends = self.ty(node.extends_type());
        let inferred = self.inferring.pop().map(|(_, params)| params.into()).unwrap_or_default();
        let then = self.scoped(|this| {
            this.scope = scope;
            this.ty(node.when_true())
        });
        let otherwise = self.ty(node.when_false());
        TypeRef::Conditional(Box::new(ConditionalType { check, extends, then, otherwise, inferred }))
    }

    fn infer_type(&mut self, node: &ast::InferType) -> TypeRefId {
        let name_node = node.name();
        let span = self.named_span(node, name_node.as_ref());
        let (Some(name), Some(&(scope, _))) = (name_node.as_ref().map(name_of), self.inferring.last()) else {
            return self.add_type(TypeRef::Missing, span);
        };
        let earlier = self.unit[scope].names.get(&name).and_then(|&binding| match self.unit[binding].decls[0] {
            Decl::TypeParam(param) => Some(param),
            _ => None,
        });
        let param = earlier.unwrap_or_else(|| self.add_type_param(scope, name, span));
        if let Some((_, inferred)) = self.inferring.last_mut().filter(|_| earlier.is_none()) {
            inferred.push(param);
        }
        if self.unit[param].constraint.is_none() {
            self.unit.type_params[param].constraint = self.in_new_scope(|this| {
                let constraint = node.constraint()?;
                // A constraint sees its own parameter, but not the other inferred ones.
                let binding = this.unit[param].binding;
                this.unit.scopes[this.scope].names.insert(name, binding);
                Some(this.ty(Some(constraint)))
            });
        }
        let id = self.add_type(TypeRef::Infer(param), span);
        self.unit.repeated_infers.extend(earlier.map(|_| id));
        id
    }

    /// Enters a scope for the parameters, if there are any.
    pub(super) fn type_params(&mut self, list: Option<ast::TypeParamList>) -> Box<[TypeParamId]> {
        let Some(list) = list else { return Box::default() };
        self.enter_scope();
        list.params().map(|param| self.type_param(&param, param.constraint())).collect()
    }

    pub(super) fn type_param(&mut self, node: &ast::TypeParam, constraint: Option<ast::Type>) -> TypeParamId {
        let name = node.name();
        let span = self.named_span(node, name.as_ref());
        let id = self.add_type_param(self.scope, name.as_ref().map(name_of).unwrap_or_default(), span);
        let (constraint, default) = (self.optional_type(constraint), self.optional_type(node.default()));
        let param = &mut self.unit.type_params[id];
        (param.constraint, param.default, param.modifiers) = (constraint, default, modifiers_of(node.syntax()));
        id
    }

    fn add_type_param(&mut self, scope: ScopeId, name: Name, span: Span) -> TypeParamId {
        let binding = self.bind_in(scope, name, Decl::TypeParam(next_id(&self.unit.type_params)));
        let param = TypeParam { name, binding, constraint: None, default: None, modifiers: Modifiers::empty() };
        let id = self.unit.type_params.alloc(param);
        self.set_span(id, span)
    }
}

fn keyword_type(keyword: SyntaxKind) -> TypeRef {
    TypeRef::Keyword(match keyword {
        SyntaxKind::NULL_KW => return TypeRef::Literal(Literal::Null),
        SyntaxKind::ANY_KW => Keyword::Any,
        SyntaxKind::UNKNOWN_KW => Keyword::Unknown,
        SyntaxKind::NEVER_KW => Keyword::Never,
        SyntaxKind::VOID_KW => Keyword::Void,
        SyntaxKind::UNDEFINED_KW => Keyword::Undefined,
        SyntaxKind::BOOLEAN_KW => Keyword::Boolean,
        SyntaxKind::NUMBER_KW => Keyword::Number,
        SyntaxKind::BIGINT_KW => Keyword::BigInt,
        SyntaxKind::STRING_KW => Keyword::String,
        SyntaxKind::SYMBOL_KW => Keyword::Symbol,
        SyntaxKind::OBJECT_KW => Keyword::Object,
        SyntaxKind::INTRINSIC_KW => Keyword::Intrinsic,
        _ => return TypeRef::Missing,
    })
}
