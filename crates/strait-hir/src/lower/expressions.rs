//! Expressions.

use strait_syntax::{AstNode, SyntaxKind, SyntaxNode, ast, ensure_stack, trimmed_range};

use super::syntax::{constant_string, has_child, literal_of, name_of, template_texts};
use super::{Level, Lowerer, Place};
use crate::*;

impl Lowerer<'_> {
    pub(super) fn expr(&mut self, node: Option<ast::Expr>) -> ExprId {
        self.expr_in(node, Place::default())
    }

    pub(super) fn optional_expr(&mut self, node: Option<ast::Expr>) -> Option<ExprId> {
        node.map(|node| self.expr(Some(node)))
    }

    pub(super) fn expr_in(&mut self, node: Option<ast::Expr>, place: Place) -> ExprId {
        match node {
            Some(ast::Expr::NameRef(name)) => self.name_ref(&name),
            Some(node) => ensure_stack(|| self.compound_expr(&node, place)),
            None => self.add_expr(Expr::Missing, self.missing_span()),
        }
    }

    pub(super) fn name_ref(&mut self, node: &ast::NameRef) -> ExprId {
        let name = name_of(node);
        if let Some(frame) = self.frames.last_mut() {
            frame.uses_arguments |= name == "arguments";
        }
        self.add_ident(name, self.span(node))
    }

    fn compound_expr(&mut self, node: &ast::Expr, place: Place) -> ExprId {
        use ast::Expr as E;
        let expr = match node {
            E::NameRef(it) => return self.name_ref(it),
            E::ParenExpr(it) => return self.parenthesized(it, place),
            E::MemberExpr(it) => return self.property_access(it),
            E::CallExpr(it) => return self.call(it),
            E::AssignExpr(it) => return self.assignment(it, None, Level::Nested),
            E::JsxElement(it) => return self.jsx_element(it),
            E::FunctionExpr(_) | E::ArrowFunction(_) => return self.function_expr(node.syntax(), place),
            E::YieldExpr(it) => return self.yield_expr(it),
            E::ClassExpr(it) => {
                self.note_leading_docs(it.syntax());
                Expr::Class(self.in_new_scope(|this| this.class(&it.clone().into(), place.doc, Level::Nested)))
            }
            E::PrivateName(it) => Expr::PrivateName(name_of(it)),
            E::Literal(it) => {
                let regex = || Expr::Regex(it.syntax().text().to_string().as_str().into());
                literal_of(it.value()).map_or_else(regex, Expr::Literal)
            }
            E::ThisExpr(_) => self.this(),
            E::SuperExpr(_) => Expr::Super,
            E::Hole(_) => Expr::Omitted,
            E::TemplateExpr(it) => self.template(it),
            E::TaggedTemplateExpr(it) => self.tagged_template(it),
            E::ArrayExpr(it) => {
                let place = Place { doc: None, ..place };
                Expr::Array(it.elements().map(|element| self.expr_in(Some(element), place)).collect())
            }
            E::ObjectExpr(it) => Expr::Object(it.members().map(|member| self.object_member(&member, place)).collect()),
            E::Spread(it) => Expr::Spread(self.expr(it.expr())),
            E::IndexExpr(it) => {
                let (object, chain) = self.chain_operand(it.object(), it.syntax());
                let expr = Expr::Element { object, index: self.expr(it.index()), chain };
                return self.add_link(expr, chain, self.span(it));
            }
            E::NonNullExpr(it) => {
                let value = self.expr(it.expr());
                let chain = if self.open_chain == Some(value) { Chain::Continue } else { Chain::None };
                return self.add_link(Expr::NonNull { value, chain: Chain::None }, chain, self.span(it));
            }
            E::NewExpr(it) => Expr::Call(Box::new(Call {
                kind: CallKind::New,
                callee: self.expr(it.callee()),
                type_args: self.type_args(it.type_arg_list()),
                args: self.args(it.arg_list()),
                chain: Chain::None,
            })),
            E::ImportCall(it) => {
                let specifier = it.arg_list().and_then(|list| constant_string(&list.args().next()?));
                Expr::Import { specifier, args: self.args(it.arg_list()) }
            }
            E::MetaProperty(it) if it.new_token().is_some() => Expr::NewTarget,
            E::MetaProperty(_) => Expr::ImportMeta,
            E::InstantiationExpr(it) => {
                Expr::Instantiate { value: self.expr(it.expr()), type_args: self.type_args(it.type_arg_list()) }
            }
            E::PrefixExpr(it) => self.prefix(it),
            E::PostfixExpr(it) => {
                let op =
                    if it.op() == Some(ast::UnaryOp::Decrement) { UpdateOp::Decrement } else { UpdateOp::Increment };
                Expr::Update(self.expr(it.operand()), op)
            }
            E::AwaitExpr(it) => Expr::Await(self.expr(it.expr())),
            E::BinaryExpr(it) => {
                let (left, right) = (self.expr(it.lhs()), self.expr(it.rhs()));
                match operator(it.op().unwrap_or(ast::BinaryOp::Comma)) {
                    Operator::Binary(op) => Expr::Binary { op, left, right },
                    Operator::Logical(op) => Expr::Logical { op, left, right },
                }
            }
            E::ConditionalExpr(it) => Expr::Conditional {
                test: self.expr(it.condition()),
                then: self.expr(it.when_true()),
                otherwise: self.expr(it.when_false()),
            },
            E::AsExpr(it) => self.cast(it.syntax(), it.expr(), it.ty(), place),
            E::TypeAssertion(it) => self.cast(it.syntax(), it.expr(), it.ty(), place),
            E::SatisfiesExpr(it) => Expr::Satisfies { value: self.expr_in(it.expr(), place), ty: self.ty(it.ty()) },
        };
        let span = match expr {
            Expr::Class(class) => self.spans.nodes.get(class.into()).copied().unwrap_or_default(),
            _ => self.span(node),
        };
        self.add_expr(expr, span)
    }

    pub(super) fn this(&mut self) -> Expr {
        if let Some(frame) = self.frames.last_mut() {
            frame.uses_this = true;
        }
        Expr::This
    }

    fn parenthesized(&mut self, node: &ast::ParenExpr, place: Place) -> ExprId {
        self.note_leading_docs(node.syntax());
        let doc = self.doc_of(node.syntax());
        let value = self.expr_in(node.expr(), Place { doc: doc.as_ref().or(place.doc), ..place });
        self.open_chain = None;
        let cast = self.doc_cast(value, doc.as_ref());
        // The parentheses are part of a JSDoc cast.
        if cast == value { value } else { self.set_span(cast, self.span(node)) }
    }

    pub(super) fn note_leading_docs(&mut self, node: &SyntaxNode) {
        let (start, after_docs) = (node.text_range().start(), trimmed_range(node).start());
        if start != after_docs {
            self.starts_after_docs.insert(start + self.tree_offset, after_docs + self.tree_offset);
        }
    }

    fn cast(&mut self, node: &SyntaxNode, value: Option<ast::Expr>, ty: Option<ast::Type>, place: Place) -> Expr {
        let value = self.expr_in(value, place);
        if has_child(node, SyntaxKind::CONST_KW) { Expr::AsConst(value) } else { Expr::Cast { value, ty: self.ty(ty) } }
    }

    fn property_access(&mut self, node: &ast::MemberExpr) -> ExprId {
        let (object, chain) = self.chain_operand(node.object(), node.syntax());
        let name = node.name();
        let span = self.named_span(node, name.as_ref());
        let name = name.as_ref().map(name_of).unwrap_or_default();
        self.add_link(Expr::Property { object, name, chain }, chain, span)
    }

    fn call(&mut self, node: &ast::CallExpr) -> ExprId {
        if self.context.is_javascript
            && let Some(specifier) = self.required_module(node)
        {
            return self.add_expr(Expr::Require(specifier), self.span(node));
        }
        let (callee, chain) = self.chain_operand(node.callee(), node.syntax());
        let type_args = self.type_args(node.type_arg_list());
        let call = Call { kind: CallKind::Plain, callee, type_args, args: self.args(node.arg_list()), chain };
        self.note_defined_property(&call);
        self.add_link(Expr::Call(Box::new(call)), chain, self.span(node))
    }

    fn args(&mut self, list: Option<ast::ArgList>) -> Box<[ExprId]> {
        list.iter().flat_map(ast::ArgList::args).map(|arg| self.expr(Some(arg))).collect()
    }

    /// Lowers what `link` applies to, and finds the link's place in an optional chain.
    fn chain_operand(&mut self, operand: Option<ast::Expr>, link: &SyntaxNode) -> (ExprId, Chain) {
        let operand = self.expr(operand);
        let continues = self.open_chain == Some(operand);
        let mut inner = operand;
        while continues && let Expr::NonNull { value, chain } = &mut self.unit.exprs[inner] {
            *chain = Chain::Continue;
            inner = *value;
        }
        let chain = match has_child(link, SyntaxKind::QUESTION_DOT) {
            true => Chain::Optional,
            false if continues => Chain::Continue,
            false => Chain::None,
        };
        (operand, chain)
    }

    fn add_link(&mut self, expr: Expr, chain: Chain, span: crate::source_map::Span) -> ExprId {
        let id = self.add_expr(expr, span);
        self.open_chain = (chain != Chain::None).then_some(id);
        id
    }

    fn template(&mut self, node: &ast::TemplateExpr) -> Expr {
        let values: Box<[ExprId]> = node.substitutions().map(|value| self.expr(Some(value))).collect();
        let texts = template_texts(node.chunks(), values.len());
        if values.is_empty() { Expr::Literal(Literal::String(texts[0])) } else { Expr::Template { texts, values } }
    }

    fn tagged_template(&mut self, node: &ast::TaggedTemplateExpr) -> Expr {
        let callee = self.expr(node.tag());
        let type_args = self.type_args(node.type_arg_list());
        let template = node.template();
        let span = template.as_ref().map_or(self.missing_span(), |template| self.span(template));
        let mut args = vec![self.add_expr(Expr::TemplateStrings, span)];
        args.extend(template.iter().flat_map(ast::TemplateExpr::substitutions).map(|value| self.expr(Some(value))));
        Expr::Call(Box::new(Call { kind: CallKind::Tagged, callee, type_args, args: args.into(), chain: Chain::None }))
    }

    fn prefix(&mut self, node: &ast::PrefixExpr) -> Expr {
        let operand = node.operand();
        let op = match node.op() {
            Some(ast::UnaryOp::Increment) => return Expr::Update(self.expr(operand), UpdateOp::Increment),
            Some(ast::UnaryOp::Decrement) => return Expr::Update(self.expr(operand), UpdateOp::Decrement),
            Some(ast::UnaryOp::Minus) => match operand.as_ref().and_then(negated) {
                Some(literal) => return Expr::Literal(literal),
                None => UnaryOp::Minus,
            },
            Some(ast::UnaryOp::Plus) => UnaryOp::Plus,
            Some(ast::UnaryOp::BitNot) => UnaryOp::BitNot,
            Some(ast::UnaryOp::Not) => UnaryOp::Not,
            Some(ast::UnaryOp::Typeof) => UnaryOp::Typeof,
            Some(ast::UnaryOp::Void) => UnaryOp::Void,
            Some(ast::UnaryOp::Delete) => UnaryOp::Delete,
            None => return Expr::Missing,
        };
        Expr::Unary { op, operand: self.expr(operand) }
    }

    fn yield_expr(&mut self, node: &ast::YieldExpr) -> ExprId {
        let expr = Expr::Yield { value: self.optional_expr(node.expr()), delegates: node.star_token().is_some() };
        let id = self.add_expr(expr, self.span(node));
        if let Some(frame) = self.frames.last_mut() {
            frame.yields.push(id);
        }
        id
    }

    fn object_member(&mut self, node: &ast::ObjectMember, object: Place) -> MemberId {
        let level = if object.unit_name.is_some() { Level::Top } else { Level::Nested };
        let (key, kind, span) = match node {
            ast::ObjectMember::PropertyAssignment(it) => {
                let (name, doc) = (it.name(), self.doc_of(it.syntax()));
                let key = self.key(name.as_ref());
                let ty = self.doc_type_tag(doc.as_ref());
                let unit_name = object.unit_name.map(|_| key.name().unwrap_or_default());
                let value = self.expr_in(it.value(), Place { unit_name, doc: doc.as_ref() });
                let init = Some(self.doc_satisfies(value, doc.as_ref()));
                (key, MemberKind::Property { ty, init }, self.named_span(it, name.as_ref()))
            }
            ast::ObjectMember::ShorthandProperty(it) => {
                let name = it.name();
                let ty = self.doc_type_tag(self.doc_of(it.syntax()).as_ref());
                let mut init = self.expr(name.clone().map(Into::into));
                if let Some(value) = self.optional_expr(it.initializer()) {
                    init = self.add_expr(Expr::Assign { op: AssignOp::Plain, target: init, value }, self.span(it));
                }
                let key = name.as_ref().map_or(Key::None, |name| Key::Name(name_of(name)));
                (key, MemberKind::Property { ty, init: Some(init) }, self.named_span(it, name.as_ref()))
            }
            ast::ObjectMember::Spread(it) => (Key::None, MemberKind::Spread(self.expr(it.expr())), self.span(it)),
            ast::ObjectMember::Method(_) | ast::ObjectMember::Getter(_) | ast::ObjectMember::Setter(_) => {
                return self.function_member(node.syntax(), level);
            }
        };
        self.add_member(key, kind, Modifiers::empty(), span)
    }

    pub(super) fn key(&mut self, name: Option<&ast::PropertyName>) -> Key {
        match name {
            None => Key::None,
            Some(ast::PropertyName::ComputedName(computed)) => Key::Computed(self.expr(computed.expr())),
            Some(name) => {
                let text = Name::from(&*name.text().unwrap_or_default());
                let is_number = matches!(name, ast::PropertyName::Literal(literal) if literal.string_value().is_none());
                if is_number { Key::Number(text) } else { Key::Name(text) }
            }
        }
    }
}

fn negated(operand: &ast::Expr) -> Option<Literal> {
    let ast::Expr::Literal(literal) = operand else { return None };
    literal_of(match literal.value() {
        ast::LiteralValue::Number(value) => ast::LiteralValue::Number(-value),
        ast::LiteralValue::BigInt(digits) if digits == "0" => ast::LiteralValue::BigInt(digits),
        ast::LiteralValue::BigInt(digits) => ast::LiteralValue::BigInt(format!("-{digits}")),
        _ => return None,
    })
}

pub(super) enum Operator {
    Binary(BinaryOp),
    Logical(LogicalOp),
}

pub(super) fn operator(op: ast::BinaryOp) -> Operator {
    use ast::BinaryOp as Op;
    Operator::Binary(match op {
        Op::And => return Operator::Logical(LogicalOp::And),
        Op::Or => return Operator::Logical(LogicalOp::Or),
        Op::Coalesce => return Operator::Logical(LogicalOp::Coalesce),
        Op::Add => BinaryOp::Add,
        Op::Sub => BinaryOp::Subtract,
        Op::Mul => BinaryOp::Multiply,
        Op::Div => BinaryOp::Divide,
        Op::Rem => BinaryOp::Remainder,
        Op::Exp => BinaryOp::Power,
        Op::Shl => BinaryOp::ShiftLeft,
        Op::Shr => BinaryOp::ShiftRight,
        Op::UnsignedShr => BinaryOp::ShiftRightUnsigned,
        Op::BitAnd => BinaryOp::BitAnd,
        Op::BitOr => BinaryOp::BitOr,
        Op::BitXor => BinaryOp::BitXor,
        Op::Lt => BinaryOp::Less,
        Op::Gt => BinaryOp::Greater,
        Op::LtEq => BinaryOp::LessOrEqual,
        Op::GtEq => BinaryOp::GreaterOrEqual,
        Op::LooseEq => BinaryOp::LooseEqual,
        Op::LooseNotEq => BinaryOp::LooseNotEqual,
        Op::StrictEq => BinaryOp::StrictEqual,
        Op::StrictNotEq => BinaryOp::StrictNotEqual,
        Op::In => BinaryOp::In,
        Op::Instanceof => BinaryOp::Instanceof,
        Op::Comma => BinaryOp::Comma,
    })
}
