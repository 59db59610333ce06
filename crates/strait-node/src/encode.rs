//! Answers as JSON. `null` becomes `undefined`, and an object with a `$` is a handle, or a value that JSON lacks.

mod data;
mod shapes;

use std::cell::RefCell;
use std::fmt::Debug;
use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use strait_ide::bindings::{Handle, Key};
use strait_ide::{Answer, Declaration, Expression, Function, Literal, Signature, Source, Statement, TypeHandle};

use crate::failure::Failure;
use crate::marks::Marks;
use crate::offsets::Offsets;
use crate::view::{Keys, Work};
pub(crate) use data::level_of;

/// An object of fields that are each encoded.
macro_rules! object {
    ($encoder:expr, { $($name:literal: $value:expr),* $(,)? }) => {
        serde_json::Value::from_iter([$(($name, $encoder.encode(&$value))),*])
    };
}
pub(crate) use object;

pub(crate) struct Encoder<'a> {
    pub(crate) keys: &'a Keys,
    pub(crate) marks: &'a Marks,
    pub(crate) work: &'a Work,
}

/// The offsets of each file that an answer has pointed into.
pub(crate) struct Texts {
    counts_marks: bool,
    offsets: RefCell<FxHashMap<PathBuf, Rc<Offsets>>>,
}

impl Texts {
    pub(crate) fn new(counts_marks: bool) -> Texts {
        Texts { counts_marks, offsets: RefCell::default() }
    }
}

impl Encoder<'_> {
    pub(crate) fn encode(&self, value: &impl Encode) -> Value {
        value.encode(self)
    }

    pub(crate) fn key(&self, id: u32) -> Result<Key, Failure> {
        self.keys.borrow().get_index(id as usize).copied().ok_or(Failure::Stale)
    }

    pub(crate) fn offsets(&self, source: &Source) -> Rc<Offsets> {
        let (Texts { counts_marks, offsets }, path) = (&self.work.texts, source.path());
        if let Some(known) = offsets.borrow().get(path) {
            return known.clone();
        }
        let made = Rc::new(Offsets::new(source.text(), *counts_marks && self.marks.has_mark(path)));
        offsets.borrow_mut().insert(path.to_owned(), made.clone());
        made
    }
}

pub(crate) trait Encode {
    fn encode(&self, encoder: &Encoder<'_>) -> Value;
}

/// A variant without fields, by its name in camel case.
pub(crate) fn name_of(variant: impl Debug) -> Value {
    let mut name = format!("{variant:?}");
    name[..1].make_ascii_lowercase();
    name.into()
}

macro_rules! encode_as_is {
    ($($plain:ty),*) => {$(
        impl Encode for $plain {
            fn encode(&self, _: &Encoder<'_>) -> Value {
                json!(self)
            }
        }
    )*};
}
encode_as_is!(bool, u32, usize, &str, String, Value);

macro_rules! encode_as_handle {
    ($($handle:ident $variant:ident $tag:literal),*) => {
        $(impl Encode for $handle<'_> {
            fn encode(&self, encoder: &Encoder<'_>) -> Value {
                Handle::$variant(*self).encode(encoder)
            }
        })*

        impl Encode for Handle<'_> {
            fn encode(&self, encoder: &Encoder<'_>) -> Value {
                let tag = match self {
                    $(Handle::$variant(_) => $tag,)*
                };
                json!({ "$": tag, "id": encoder.keys.borrow_mut().insert_full(self.key()).0 })
            }
        }
    };
}
encode_as_handle!(
    Expression Expression "expression", Statement Statement "statement", Function Function "function",
    TypeHandle Type "type", Signature Signature "signature", Declaration Declaration "declaration"
);

impl<T: Encode> Encode for Option<T> {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        self.as_ref().map_or(Value::Null, |value| value.encode(encoder))
    }
}

impl<T: Encode> Encode for Vec<T> {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        self.iter().map(|value| value.encode(encoder)).collect()
    }
}

impl Encode for PathBuf {
    fn encode(&self, _: &Encoder<'_>) -> Value {
        self.to_string_lossy().into()
    }
}

impl Encode for Answer {
    fn encode(&self, _: &Encoder<'_>) -> Value {
        (*self != Answer::Unknown).then(|| self.is_yes()).into()
    }
}

impl Encode for Literal<'_> {
    fn encode(&self, _: &Encoder<'_>) -> Value {
        match *self {
            Literal::Null => json!({ "$": "null" }),
            Literal::Boolean(value) => value.into(),
            Literal::Number(value) => json!({ "$": "number", "text": value.to_string().replace("inf", "Infinity") }),
            Literal::BigInt(digits) => json!({ "$": "bigint", "text": digits }),
            Literal::String(text) => text.into(),
            _ => Value::Null,
        }
    }
}
