//! What names and literals stand for, with their escapes decoded.

use std::borrow::Cow;

use super::{support, *};
use crate::{SyntaxKind::*, literal};

#[derive(Debug, Clone, PartialEq)]
pub enum LiteralValue<'a> {
    String(Cow<'a, str>),
    Number(f64),
    /// In decimal, without the `n`. In a type it may start with `-`.
    BigInt(String),
    Boolean(bool),
    Null,
    Regex,
}

impl Literal {
    pub fn value(&self) -> LiteralValue<'_> {
        let (kind, text) = support::child_tokens(self.syntax()).next().unwrap_or((NULL_KW, ""));
        token_value(kind, text)
    }

    pub fn string_value(&self) -> Option<Cow<'_, str>> {
        if let LiteralValue::String(value) = self.value() { Some(value) } else { None }
    }
}

impl LiteralType {
    pub fn value(&self) -> LiteralValue<'_> {
        let (kind, text) = support::child_tokens(self.syntax()).last().unwrap_or((NULL_KW, ""));
        match token_value(kind, text) {
            LiteralValue::Number(value) if self.minus_token().is_some() => LiteralValue::Number(-value),
            LiteralValue::BigInt(digits) if self.minus_token().is_some() && digits != "0" => {
                LiteralValue::BigInt(format!("-{digits}"))
            }
            value => value,
        }
    }
}

fn token_value(kind: SyntaxKind, text: &str) -> LiteralValue<'_> {
    match kind {
        STRING => LiteralValue::String(literal::string(text)),
        TEMPLATE => LiteralValue::String(literal::template_chunk(text)),
        NUMBER => LiteralValue::Number(literal::number(text)),
        BIGINT => LiteralValue::BigInt(literal::bigint(text)),
        TRUE_KW | FALSE_KW => LiteralValue::Boolean(kind == TRUE_KW),
        REGEX => LiteralValue::Regex,
        _ => LiteralValue::Null,
    }
}

impl TemplateExpr {
    /// The texts around the substitutions: one more than those, unless the template is broken.
    pub fn chunks(&self) -> impl Iterator<Item = Cow<'_, str>> {
        template_chunks(self.syntax())
    }
}

impl TemplateType {
    /// The texts around the types: one more than those, unless the template is broken.
    pub fn chunks(&self) -> impl Iterator<Item = Cow<'_, str>> {
        template_chunks(self.syntax())
    }
}

fn template_chunks(node: &SyntaxNode) -> impl Iterator<Item = Cow<'_, str>> {
    support::child_tokens(node).map(|(_, text)| literal::template_chunk(text))
}

impl Name {
    pub fn text(&self) -> Cow<'_, str> {
        literal::identifier(token_text(self.syntax()))
    }
}

impl NameRef {
    pub fn text(&self) -> Cow<'_, str> {
        literal::identifier(token_text(self.syntax()))
    }
}

impl PrivateName {
    /// The name with its `#`.
    pub fn text(&self) -> Cow<'_, str> {
        literal::identifier(token_text(self.syntax()))
    }
}

impl MemberName {
    pub fn text(&self) -> Cow<'_, str> {
        literal::identifier(token_text(self.syntax()))
    }
}

impl ModuleName {
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            ModuleName::Name(name) => name.text(),
            ModuleName::Literal(string) => string.string_value().unwrap_or_default(),
        }
    }
}

impl PropertyName {
    /// The key as a string, so `0x10` is `"16"`. A computed name has none.
    pub fn text(&self) -> Option<Cow<'_, str>> {
        match self {
            PropertyName::Name(name) => Some(name.text()),
            PropertyName::PrivateName(name) => Some(name.text()),
            PropertyName::Literal(key) => match key.value() {
                LiteralValue::String(text) => Some(text),
                LiteralValue::Number(value) => Some(literal::number_to_string(value).into()),
                LiteralValue::BigInt(digits) => Some(digits.into()),
                _ => None,
            },
            PropertyName::ComputedName(_) => None,
        }
    }
}

impl JsxName {
    /// The whole name, as in `aria-label` or `xlink:href`.
    pub fn text(&self) -> String {
        support::child_tokens(self.syntax()).map(|(_, text)| text).collect()
    }
}

impl JsxString {
    /// The text between the quotes. JSX strings have no escapes.
    pub fn value(&self) -> &str {
        literal::unquote(token_text(self.syntax()))
    }
}

impl JsxText {
    /// Whether this is only the white space between lines, which is no child of the element.
    pub fn is_layout(&self) -> bool {
        let text = token_text(self.syntax());
        text.trim().is_empty() && text.contains(['\n', '\r', '\u{2028}', '\u{2029}'])
    }
}

fn token_text(node: &SyntaxNode) -> &str {
    support::child_tokens(node).next().map_or("", |(_, text)| text)
}
