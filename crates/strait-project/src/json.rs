//! JSON with comments, keeping the order of keys and the offsets of values.

use jsonc_parser::common::Ranged;
use jsonc_parser::{CollectOptions, ParseOptions, ast};

#[derive(Clone, Debug)]
pub(crate) struct Json {
    pub(crate) offset: usize,
    pub(crate) value: Value,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Null,
    Number,
    Boolean(bool),
    String(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

pub(crate) struct SyntaxError {
    pub(crate) offset: usize,
    pub(crate) message: String,
}

impl Json {
    /// A text with nothing but comments in it is an empty object.
    pub(crate) fn parse(text: &str) -> Result<Json, SyntaxError> {
        let options = ParseOptions {
            allow_loose_object_property_names: false,
            allow_missing_commas: false,
            allow_single_quoted_strings: false,
            ..ParseOptions::default()
        };
        match jsonc_parser::parse_to_ast(text, &CollectOptions::default(), &options) {
            Ok(parsed) => Ok(parsed.value.map_or(Json { offset: 0, value: Value::Object(Vec::new()) }, Json::from_ast)),
            Err(error) => Err(SyntaxError { offset: error.range().start, message: error.kind().to_string() }),
        }
    }

    fn from_ast(node: ast::Value<'_>) -> Json {
        let offset = node.start();
        let value = match node {
            ast::Value::NullKeyword(_) => Value::Null,
            ast::Value::NumberLit(_) => Value::Number,
            ast::Value::BooleanLit(literal) => Value::Boolean(literal.value),
            ast::Value::StringLit(literal) => Value::String(literal.value.into_owned()),
            ast::Value::Array(array) => Value::Array(array.elements.into_iter().map(Json::from_ast).collect()),
            ast::Value::Object(object) => Value::Object(
                object.properties.into_iter().map(|it| (it.name.into_string(), Json::from_ast(it.value))).collect(),
            ),
        };
        Json { offset, value }
    }

    /// Of duplicate keys the last counts, as in `JSON.parse`.
    pub(crate) fn get(&self, key: &str) -> Option<&Json> {
        self.as_object()?.iter().rfind(|(name, _)| name == key).map(|(_, value)| value)
    }

    pub(crate) fn is_null(&self) -> bool {
        matches!(self.value, Value::Null)
    }

    pub(crate) fn as_bool(&self) -> Option<bool> {
        if let Value::Boolean(value) = self.value { Some(value) } else { None }
    }

    pub(crate) fn as_str(&self) -> Option<&str> {
        if let Value::String(text) = &self.value { Some(text) } else { None }
    }

    pub(crate) fn as_array(&self) -> Option<&[Json]> {
        if let Value::Array(elements) = &self.value { Some(elements) } else { None }
    }

    pub(crate) fn as_object(&self) -> Option<&[(String, Json)]> {
        if let Value::Object(entries) = &self.value { Some(entries) } else { None }
    }
}
