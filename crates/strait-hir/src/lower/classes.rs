//! Classes, and the members that they share with object types and literals.

use strait_syntax::{AstNode, SyntaxKind, SyntaxNode, ast};

use super::docs::Doc;
use super::functions::{Frame, function_kind};
use super::syntax::{has_child, modifiers_of, name_of};
use super::{Level, Lowerer, Place, next_id};
use crate::*;

impl Lowerer<'_> {
    /// At `Level::Top` the class is this unit's root, and its methods are units of their own.
    pub(super) fn class(&mut self, node: &ast::ClassLike, holder_doc: Option<&Doc>, level: Level) -> ClassId {
        let name_node = node.name();
        let name = name_node.as_ref().map(name_of);
        let id = next_id(&self.unit.classes);
        let mut class = Class {
            name,
            binding: name.filter(|_| level == Level::Nested).map(|name| self.bind(name, Decl::Class(id))),
            modifiers: self.modifiers(node.syntax()),
            decorators: [].into(),
            type_params: [].into(),
            extends: None,
            extends_args: [].into(),
            implements: [].into(),
            members: [].into(),
        };
        self.unit.classes.alloc(class.clone());
        class.decorators = self.decorators(node.syntax());

        let own_doc = self.doc_of(node.syntax());
        let doc = own_doc.as_ref().or(holder_doc);
        self.scoped(|this| {
            class.type_params = match doc.filter(|doc| !doc.declares_types()) {
                Some(doc) => this.doc_type_params(doc),
                None => this.type_params(node.type_param_list()),
            };
            this.heritage(node, doc, &mut class);
            class.members = node.body().map(|body| this.members(body.syntax(), level)).unwrap_or_default();
        });
        self.unit.classes[id] = class;
        self.set_span(id, self.headed_span(node.syntax(), name_node.as_ref().map(AstNode::syntax)))
    }

    fn heritage(&mut self, node: &ast::ClassLike, doc: Option<&Doc>, class: &mut Class) {
        if let Some(clause) = node.extends_clause() {
            class.extends = Some(self.expr(clause.expr()));
            class.extends_args = match doc {
                Some(doc) => self.doc_extends_args(doc),
                None => self.type_args(clause.type_arg_list()),
            };
        }
        class.implements = match (node.implements_clause(), doc) {
            (Some(clause), _) => clause.types().map(|ty| self.ty(Some(ty.into()))).collect(),
            (None, Some(doc)) => self.doc_implements(doc),
            (None, None) => [].into(),
        };
    }

    pub(super) fn type_members(&mut self, node: &ast::ObjectType) -> Box<[MemberId]> {
        self.members(node.syntax(), Level::Nested)
    }

    fn members(&mut self, body: &SyntaxNode, level: Level) -> Box<[MemberId]> {
        use SyntaxKind::*;
        let mut members = Vec::new();
        for node in body.children() {
            let id = match node.kind() {
                PROPERTY => ast::Property::cast(node.clone()).map(|it| self.property(&it, level)),
                INDEX_SIGNATURE => ast::IndexSignature::cast(node.clone()).map(|it| self.index_signature(&it)),
                METHOD | GETTER | SETTER | CONSTRUCTOR | STATIC_BLOCK | CALL_SIGNATURE | CONSTRUCT_SIGNATURE => {
                    Some(self.function_member(&node, level))
                }
                _ => None,
            };
            members.extend(id);
            if let Some(MemberKind::Constructor(constructor)) = id.map(|id| self.unit[id].kind) {
                self.parameter_properties(&node, constructor, &mut members);
            }
        }
        members.into()
    }

    fn property(&mut self, node: &ast::Property, level: Level) -> MemberId {
        let doc = self.doc_of(node.syntax());
        let decorators = self.decorators(node.syntax());
        let name = node.name();
        let key = self.key(name.as_ref());
        let ty = match node.ty() {
            Some(ty) => Some(self.ty(Some(ty))),
            None => self.doc_type_tag(doc.as_ref()),
        };
        let init = has_child(node.syntax(), SyntaxKind::EQ).then(|| {
            let unit_name = (level == Level::Top).then(|| key.name().unwrap_or_default());
            self.frames.push(Frame::default());
            let value = self.expr_in(node.initializer(), Place { unit_name, doc: doc.as_ref() });
            self.frames.pop();
            self.doc_satisfies(value, doc.as_ref())
        });
        let mut modifiers = self.modifiers(node.syntax()) | doc.as_ref().map(Doc::modifiers).unwrap_or_default();
        let first_token = name.as_ref().and_then(|name| name.syntax().first_token());
        modifiers.set(Modifiers::QUOTED, first_token.is_some_and(|token| token.text().starts_with(['"', '\''])));
        let id =
            self.add_member(key, MemberKind::Property { ty, init }, modifiers, self.named_span(node, name.as_ref()));
        self.unit.members[id].decorators = decorators;
        id
    }

    /// A method, accessor, constructor, static block or signature.
    pub(super) fn function_member(&mut self, node: &SyntaxNode, level: Level) -> MemberId {
        let decorators = self.decorators(node);
        let name =
            node.children().take_while(|it| it.kind() != SyntaxKind::PARAM_LIST).find_map(ast::PropertyName::cast);
        let key = self.key(name.as_ref());
        let kind = function_kind(node.kind());
        let unit_name = (level == Level::Top && has_child(node, SyntaxKind::BLOCK)).then(|| match kind {
            FunctionKind::Constructor => Name::from("constructor"),
            _ => key.name().unwrap_or_default(),
        });
        let function = self.function_in(node, Place { unit_name, doc: None });
        let kind = match (kind, function) {
            (FunctionKind::Getter, _) => MemberKind::Getter(function),
            (FunctionKind::Setter, _) => MemberKind::Setter(function),
            (FunctionKind::Constructor, _) => MemberKind::Constructor(function),
            (FunctionKind::StaticBlock, _) => MemberKind::StaticBlock(function),
            (FunctionKind::CallSignature, FunctionRef::Inline(id)) => MemberKind::CallSignature(id),
            (FunctionKind::ConstructSignature, FunctionRef::Inline(id)) => MemberKind::ConstructSignature(id),
            _ => MemberKind::Method(function),
        };
        let modifiers = self.modifiers(node) | self.doc_modifiers(node);
        let id = self.add_member(key, kind, modifiers, self.headed_span(node, name.as_ref().map(AstNode::syntax)));
        self.unit.members[id].decorators = decorators;
        if let FunctionRef::Unit(child) = function {
            self.hold(child, id.into());
        }
        id
    }

    fn parameter_properties(&mut self, node: &SyntaxNode, constructor: FunctionRef, members: &mut Vec<MemberId>) {
        let Some(list) = node.children().find_map(ast::ParamList::cast) else { return };
        let params = list.params().filter(|param| !has_child(param.syntax(), SyntaxKind::THIS_KW));
        for (index, param) in (0..).zip(params) {
            if let Some(ast::Pattern::Name(name)) = param.pattern()
                && !ast::Modifiers::of(param.syntax()).is_empty()
            {
                let kind = MemberKind::ParameterProperty { constructor, index };
                let span = self.named_span(&param, Some(&name));
                members.push(self.add_member(Key::Name(name_of(&name)), kind, modifiers_of(param.syntax()), span));
            }
        }
    }

    fn index_signature(&mut self, node: &ast::IndexSignature) -> MemberId {
        let key = self.ty(node.param().and_then(|param| param.ty()));
        let kind = MemberKind::Index { key, value: self.ty(node.ty()) };
        self.add_member(Key::None, kind, self.modifiers(node.syntax()), self.span(node))
    }
}
