//! What JavaScript may ask, by whom it asks.

mod code;
pub(crate) mod file;
pub(crate) mod host;
pub(crate) mod lints;
mod types;

use serde_json::Value;
use strait_ide::bindings::Handle;

use crate::failure::Failure;
use crate::read;
use crate::session::Session;

pub(crate) fn of_handle(session: &Session, view: u32, id: u32, question: &str) -> Result<Value, Failure> {
    session.ask(view, |file, encoder| {
        Ok(match encoder.key(id)?.handle(file) {
            Handle::Expression(it) => code::of_expression(it, read(question)?, encoder),
            Handle::Statement(it) => code::of_statement(it, read(question)?, encoder),
            Handle::Function(it) => code::of_function(it, read(question)?, encoder),
            Handle::Type(it) => types::of_type(it, read(question)?, encoder, session)?,
            Handle::Signature(it) => types::of_signature(it, read(question)?, encoder),
            Handle::Declaration(it) => types::of_declaration(it, read(question)?, encoder),
        })
    })
}
