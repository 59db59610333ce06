//! Questions about types, signatures and declarations.

use serde::Deserialize;
use serde_json::Value;
use strait_ide::bindings::Handle;
use strait_ide::{Declaration, Signature, TypeHandle};

use crate::encode::{Encoder, name_of};
use crate::failure::Failure;
use crate::session::Session;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum OfType {
    Kind,
    Text,
    Describe,
    IsResolved,
    Members,
    Parts,
    Literal,
    Declaration,
    TypeArguments,
    Bases,
    IsStandard(String),
    Constraint,
    Properties,
    Property(String),
    CallSignatures,
    ConstructSignatures,
    Awaited,
    IsAssignableTo(OtherType),
    Equals(OtherType),
}

/// A type that may have been reached through another file.
#[derive(Deserialize)]
pub(super) struct OtherType {
    view: u32,
    id: u32,
}

impl OtherType {
    fn ask(self, session: &Session, question: impl FnOnce(TypeHandle<'_>) -> Value) -> Result<Value, Failure> {
        session.ask(self.view, |file, encoder| match encoder.key(self.id)?.handle(file) {
            Handle::Type(other) => Ok(question(other)),
            _ => Err(Failure::InvalidArgument("the other handle is not a type".to_owned())),
        })
    }
}

pub(super) fn of_type(
    it: TypeHandle<'_>,
    question: OfType,
    encoder: &Encoder<'_>,
    session: &Session,
) -> Result<Value, Failure> {
    Ok(match question {
        OfType::Kind => name_of(it.kind()),
        OfType::Text => it.to_string().into(),
        OfType::Describe => encoder.encode(&it.to_type()),
        OfType::IsResolved => it.is_resolved().into(),
        OfType::Members => encoder.encode(&it.members()),
        OfType::Parts => encoder.encode(&it.parts()),
        OfType::Literal => encoder.encode(&it.literal()),
        OfType::Declaration => encoder.encode(&it.declaration()),
        OfType::TypeArguments => encoder.encode(&it.type_arguments()),
        OfType::Bases => encoder.encode(&it.bases()),
        OfType::IsStandard(name) => encoder.encode(&it.is_standard(&name)),
        OfType::Constraint => encoder.encode(&it.constraint()),
        OfType::Properties => encoder.encode(&it.properties()),
        OfType::Property(name) => encoder.encode(&it.property(&name)),
        OfType::CallSignatures => encoder.encode(&it.call_signatures()),
        OfType::ConstructSignatures => encoder.encode(&it.construct_signatures()),
        OfType::Awaited => encoder.encode(&it.awaited()),
        OfType::IsAssignableTo(other) => other.ask(session, |other| encoder.encode(&it.is_assignable_to(other)))?,
        OfType::Equals(other) => other.ask(session, |other| (it == other).into())?,
    })
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum OfSignature {
    Text,
    Parameters,
    ReturnType,
    TypeParameters,
}

pub(super) fn of_signature(it: Signature<'_>, question: OfSignature, encoder: &Encoder<'_>) -> Value {
    match question {
        OfSignature::Text => it.to_string().into(),
        OfSignature::Parameters => encoder.encode(&it.parameters()),
        OfSignature::ReturnType => encoder.encode(&it.return_type()),
        OfSignature::TypeParameters => encoder.encode(&it.type_parameters()),
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum OfDeclaration {
    Name,
    IsStandard,
    Locations,
}

pub(super) fn of_declaration(it: Declaration<'_>, question: OfDeclaration, encoder: &Encoder<'_>) -> Value {
    match question {
        OfDeclaration::Name => it.name().into(),
        OfDeclaration::IsStandard => it.is_standard().into(),
        OfDeclaration::Locations => encoder.encode(&it.locations()),
    }
}
