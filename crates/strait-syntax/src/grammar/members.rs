//! What the members of classes, object types and object literals have in common.

use super::*;
use crate::ast::Modifiers;

/// Reads decorators and modifiers, and returns the modifiers.
pub(super) fn modifiers(p: &mut Parser) -> Modifiers {
    let mut found = Modifiers::empty();
    loop {
        if p.at(AT) {
            classes::decorators(p);
        } else if at_modifier(p) && !(p.at(STATIC_KW) && found.contains(Modifiers::STATIC)) {
            found.extend(Modifiers::from_keyword(p.kind()));
            p.bump();
        } else {
            return found;
        }
    }
}

/// A modifier's keyword is a name, unless a name follows it.
pub(super) fn at_modifier(p: &Parser) -> bool {
    if Modifiers::from_keyword(p.kind()).is_none() {
        return false;
    }
    let next = p.peek();
    let precedes_name = names::starts_property(next) || matches!(next.kind, STAR | DOT3 | L_BRACE | AT);
    precedes_name && (!next.on_new_line || p.at(STATIC_KW))
}

/// Reads `get` or `set` if it starts an accessor, and returns the accessor's kind.
pub(super) fn accessor_keyword(p: &mut Parser) -> Option<SyntaxKind> {
    let kind = match p.kind() {
        GET_KW => GETTER,
        SET_KW => SETTER,
        _ => return None,
    };
    names::starts_property(p.peek()).then(|| {
        p.bump();
        kind
    })
}

pub(super) fn at_signature(p: &Parser) -> bool {
    matches!(p.kind(), L_PAREN | LT)
}

/// Tells `[key: string]` from the computed name `[key]`.
pub(super) fn at_index_signature(p: &Parser) -> bool {
    if !p.at(L_BRACKET) {
        return false;
    }
    let first = p.peek();
    if !first.is_identifier() {
        return matches!(first.kind, DOT3 | R_BRACKET);
    }
    let second = p.after(first);
    match second.kind {
        COLON | COMMA => true,
        QUESTION => matches!(p.after(second).kind, COLON | COMMA | R_BRACKET),
        _ => second.is_identifier() && Modifiers::from_keyword(first.kind).is_some(),
    }
}

pub(super) fn index_signature(p: &mut Parser) -> SyntaxKind {
    const KEYS: List =
        List { close: R_BRACKET, starts_element: functions::at_param, otherwise: Problem::ParameterExpected };
    KEYS.read(p, functions::param);
    types::annotation(p);
    INDEX_SIGNATURE
}

/// The separator after a member of an object type, or after an index signature.
pub(super) fn separator(p: &mut Parser) {
    if !p.eat(COMMA) {
        semicolon(p);
    }
}
