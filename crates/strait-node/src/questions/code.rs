//! Questions about expressions, statements and functions.

use serde::Deserialize;
use serde_json::Value;
use strait_ide::{Expression, Function, Statement};

use crate::encode::{Encoder, name_of};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum OfExpression {
    Shape,
    Location,
    NameLocation,
    Arguments,
    Children,
    Parent,
    Statement,
    Function,
    AsFunction,
    IsCondition,
    ContinuesOptionalChain,
    IsAssignedTo,
    AssignedValues,
    IsParameter,
    SameReads,
    IsDefinitelyNonNull,
    IsNarrowedTo(String),
    MayBe(String),
    IsDefinitelyTruthy,
    IsDefinitelyFalsy,
    HasMember(String),
    IsAmbient,
    HasKnownType,
    HasReliableType,
    IsDefinitelyNonEmpty,
    MinLength,
    IsUnreachable,
    AssignmentState,
    NarrowedType,
    Explain,
    Type,
    ExpectedType,
    CastTarget,
    ResolvedSignature,
}

pub(super) fn of_expression(it: Expression<'_>, question: OfExpression, encoder: &Encoder<'_>) -> Value {
    use OfExpression as Ask;
    match question {
        Ask::Shape => encoder.encode(&it.kind()),
        Ask::Location => encoder.encode(&it.location()),
        Ask::NameLocation => encoder.encode(&it.name_location()),
        Ask::Arguments => encoder.encode(&it.arguments()),
        Ask::Children => encoder.encode(&it.children()),
        Ask::Parent => encoder.encode(&it.parent()),
        Ask::Statement => encoder.encode(&it.statement()),
        Ask::Function => encoder.encode(&it.function()),
        Ask::AsFunction => encoder.encode(&it.as_function()),
        Ask::IsCondition => it.is_condition().into(),
        Ask::ContinuesOptionalChain => it.continues_optional_chain().into(),
        Ask::IsAssignedTo => it.is_assigned_to().into(),
        Ask::AssignedValues => encoder.encode(&it.assigned_values()),
        Ask::IsParameter => it.is_parameter().into(),
        Ask::SameReads => encoder.encode(&it.same_reads()),
        Ask::IsDefinitelyNonNull => encoder.encode(&it.is_definitely_non_null()),
        Ask::IsNarrowedTo(sort) => encoder.encode(&it.is_narrowed_to(&sort)),
        Ask::MayBe(sort) => encoder.encode(&it.may_be(&sort)),
        Ask::IsDefinitelyTruthy => encoder.encode(&it.is_definitely_truthy()),
        Ask::IsDefinitelyFalsy => encoder.encode(&it.is_definitely_falsy()),
        Ask::HasMember(name) => encoder.encode(&it.has_member(&name)),
        Ask::IsAmbient => it.is_ambient().into(),
        Ask::HasKnownType => it.has_known_type().into(),
        Ask::HasReliableType => it.has_reliable_type().into(),
        Ask::IsDefinitelyNonEmpty => encoder.encode(&it.is_definitely_non_empty()),
        Ask::MinLength => it.min_length().into(),
        Ask::IsUnreachable => it.is_unreachable().into(),
        Ask::AssignmentState => it.assignment_state().map(name_of).into(),
        Ask::NarrowedType => encoder.encode(&it.narrowed_type()),
        Ask::Explain => encoder.encode(&it.explain()),
        Ask::Type => encoder.encode(&it.type_handle()),
        Ask::ExpectedType => encoder.encode(&it.expected_type()),
        Ask::CastTarget => encoder.encode(&it.cast_target()),
        Ask::ResolvedSignature => encoder.encode(&it.resolved_signature()),
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum OfStatement {
    Shape,
    Location,
    Parent,
    Function,
    IsUnreachable,
}

pub(super) fn of_statement(it: Statement<'_>, question: OfStatement, encoder: &Encoder<'_>) -> Value {
    match question {
        OfStatement::Shape => encoder.encode(&it.kind()),
        OfStatement::Location => encoder.encode(&it.location()),
        OfStatement::Parent => encoder.encode(&it.parent()),
        OfStatement::Function => encoder.encode(&it.function()),
        OfStatement::IsUnreachable => it.is_unreachable().into(),
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum OfFunction {
    Name,
    Location,
    IsAsync,
    IsGenerator,
    Block,
    ReturnedValues,
    Signature,
    MayReachEnd,
}

pub(super) fn of_function(it: Function<'_>, question: OfFunction, encoder: &Encoder<'_>) -> Value {
    match question {
        OfFunction::Name => it.name().into(),
        OfFunction::Location => encoder.encode(&it.location()),
        OfFunction::IsAsync => it.is_async().into(),
        OfFunction::IsGenerator => it.is_generator().into(),
        OfFunction::Block => encoder.encode(&it.block()),
        OfFunction::ReturnedValues => encoder.encode(&it.returned_values()),
        OfFunction::Signature => encoder.encode(&it.signature()),
        OfFunction::MayReachEnd => encoder.encode(&it.may_reach_end()),
    }
}
