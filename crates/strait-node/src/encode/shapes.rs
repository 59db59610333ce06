//! The answers that hold handles. `js/strait/src/shapes.ts` declares the same.

use serde_json::Value;
use strait_ide::{Case, CastTarget, ExpressionKind, Parameter, Property, StatementKind};

use super::{Encode, Encoder, name_of, object};

impl Encode for ExpressionKind<'_> {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        macro_rules! shape {
            ($kind:literal $(, $name:literal: $value:expr)*) => {
                object!(encoder, { "kind": $kind $(, $name: $value)* })
            };
        }
        use ExpressionKind as Kind;
        match *self {
            Kind::Identifier(name) => shape!("identifier", "name": name),
            Kind::This => shape!("this"),
            Kind::Literal(value) => shape!("literal", "value": value),
            Kind::RegularExpression => shape!("regularExpression"),
            Kind::Template => shape!("template"),
            Kind::Array => shape!("array"),
            Kind::Object => shape!("object"),
            Kind::Function => shape!("function"),
            Kind::Class => shape!("class"),
            Kind::Jsx => shape!("jsx"),
            Kind::Spread(value) => shape!("spread", "value": value),
            Kind::Property { object, name, is_optional } => {
                shape!("property", "object": object, "name": name, "isOptional": is_optional)
            }
            Kind::Element { object, index, is_optional } => {
                shape!("element", "object": object, "index": index, "isOptional": is_optional)
            }
            Kind::Call { callee, is_optional } => shape!("call", "callee": callee, "isOptional": is_optional),
            Kind::New(callee) => shape!("new", "callee": callee),
            Kind::TaggedTemplate(tag) => shape!("taggedTemplate", "tag": tag),
            Kind::Unary { operator, operand } => shape!("unary", "operator": operator.to_string(), "operand": operand),
            Kind::Update(operand) => shape!("update", "operand": operand),
            Kind::Binary { operator, left, right } => {
                shape!("binary", "operator": operator.to_string(), "left": left, "right": right)
            }
            Kind::Assignment { operator, target, value } => {
                let operator = operator.map(|it| it.to_string());
                shape!("assignment", "operator": operator, "target": target, "value": value)
            }
            Kind::Conditional { test, then, otherwise } => {
                shape!("conditional", "test": test, "consequent": then, "alternate": otherwise)
            }
            Kind::Await(value) => shape!("await", "value": value),
            Kind::Yield(value) => shape!("yield", "value": value),
            Kind::Cast(value) => shape!("cast", "value": value),
            Kind::Satisfies(value) => shape!("satisfies", "value": value),
            Kind::NonNull(value) => shape!("nonNull", "value": value),
            _ => shape!("other"),
        }
    }
}

impl Encode for StatementKind<'_> {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        macro_rules! shape {
            ($kind:literal $(, $name:literal: $value:expr)*) => {
                object!(encoder, { "kind": $kind $(, $name: *$value)* })
            };
        }
        use StatementKind as Kind;
        match self {
            Kind::Expression(value) => shape!("expression", "value": value),
            Kind::Variables(values) => shape!("variables", "values": values),
            Kind::Block(body) => shape!("block", "body": body),
            Kind::If { test, then, otherwise } => {
                shape!("if", "test": test, "consequent": then, "alternate": otherwise)
            }
            Kind::While { test, body } => shape!("while", "test": test, "body": body),
            Kind::DoWhile { body, test } => shape!("doWhile", "test": test, "body": body),
            Kind::For { init, test, update, body } => {
                shape!("for", "init": init, "test": test, "update": update, "body": body)
            }
            Kind::ForIn { source, body } => shape!("forIn", "source": source, "body": body),
            Kind::ForOf { source, body, is_await } => {
                shape!("forOf", "source": source, "body": body, "isAwait": is_await)
            }
            Kind::Switch { subject, cases } => shape!("switch", "subject": subject, "cases": cases),
            Kind::Try { body, catch, finally } => shape!("try", "body": body, "catch": catch, "finally": finally),
            Kind::Return(value) => shape!("return", "value": value),
            Kind::Throw(value) => shape!("throw", "value": value),
            Kind::Break(label) => shape!("break", "label": label),
            Kind::Continue(label) => shape!("continue", "label": label),
            Kind::Labeled { label, body } => shape!("labeled", "label": label, "body": body),
            Kind::Declaration => shape!("declaration"),
            _ => shape!("other"),
        }
    }
}

impl Encode for Case<'_> {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        object!(encoder, { "test": self.test, "body": self.body })
    }
}

impl Encode for CastTarget<'_> {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        match self {
            CastTarget::Const => "const".into(),
            CastTarget::Type(ty) => ty.encode(encoder),
        }
    }
}

impl Encode for Property<'_> {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        let Property { name, ty, is_optional, is_readonly, .. } = *self;
        object!(encoder, { "name": name, "type": ty, "isOptional": is_optional, "isReadonly": is_readonly })
    }
}

impl Encode for Parameter<'_> {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        object!(encoder, { "name": self.name, "type": self.ty, "kind": name_of(self.kind) })
    }
}
