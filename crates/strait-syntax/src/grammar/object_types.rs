//! Object, mapped and tuple types.

use super::*;

pub(super) fn object_or_mapped_type(p: &mut Parser) {
    if at_mapped_type(p) { p.bracketed(mapped_type) } else { object_type(p) }
}

pub(super) fn object_type(p: &mut Parser) {
    let m = p.start();
    if p.expect(L_BRACE) {
        p.bracketed(members);
        p.expect(R_BRACE);
        p.finish(m, OBJECT_TYPE);
    }
}

fn members(p: &mut Parser) {
    while !matches!(p.kind(), R_BRACE | EOF) {
        if at_member(p) {
            let m = p.start_documented();
            let kind = member(p);
            p.finish(m, kind);
        } else if belongs_outside(p) && !p.at(SEMICOLON) {
            return p.error(Problem::TypeMemberExpected);
        } else {
            p.skip(Problem::TypeMemberExpected);
        }
    }
}

fn at_member(p: &Parser) -> bool {
    members::at_signature(p) || names::starts_property(p.token()) && !at_stray_statement(p)
}

fn member(p: &mut Parser) -> SyntaxKind {
    members::modifiers(p);
    let kind = if members::at_signature(p) {
        CALL_SIGNATURE
    } else if p.at(NEW_KW) && matches!(p.peek().kind, L_PAREN | LT) {
        p.bump();
        CONSTRUCT_SIGNATURE
    } else if members::at_index_signature(p) {
        members::index_signature(p)
    } else {
        let accessor = members::accessor_keyword(p);
        names::property(p);
        p.eat(QUESTION);
        accessor.unwrap_or(if members::at_signature(p) { METHOD } else { PROPERTY })
    };
    match kind {
        INDEX_SIGNATURE => {}
        PROPERTY => {
            types::annotation(p);
            expressions::initializer(p);
        }
        _ => functions::signature(p),
    }
    if matches!(kind, GETTER | SETTER) && p.at(L_BRACE) {
        p.within(functions::context(p, false, false), statements::block);
    } else {
        members::separator(p);
    }
    kind
}

fn at_mapped_type(p: &Parser) -> bool {
    let mut token = p.peek();
    if matches!(token.kind, PLUS | MINUS) {
        return p.after(token).kind == READONLY_KW;
    }
    if token.kind == READONLY_KW {
        token = p.after(token);
    }
    token.kind == L_BRACKET && {
        let name = p.after(token);
        name.is_identifier() && p.after(name).kind == IN_KW
    }
}

fn mapped_type(p: &mut Parser) {
    let m = p.start();
    p.bump();
    mapped_modifier(p, READONLY_KW);
    p.expect(L_BRACKET);
    names::word(p);
    p.expect(IN_KW);
    types::ty(p);
    if p.eat(AS_KW) {
        types::ty(p);
    }
    p.expect(R_BRACKET);
    mapped_modifier(p, QUESTION);
    types::annotation(p);
    members::separator(p);
    members(p);
    p.expect(R_BRACE);
    p.finish(m, MAPPED_TYPE);
}

fn mapped_modifier(p: &mut Parser, modifier: SyntaxKind) {
    if p.eat(PLUS) || p.eat(MINUS) {
        p.expect(modifier);
    } else {
        p.eat(modifier);
    }
}

pub(super) fn tuple_type(p: &mut Parser) {
    const ELEMENTS: List = List {
        close: R_BRACKET,
        starts_element: |p| types::starts(p.token()) || at_label(p),
        otherwise: Problem::TypeExpected,
    };
    let m = p.start();
    ELEMENTS.read(p, |p| {
        let m = p.start_documented();
        p.eat(DOT3);
        if at_label(p) {
            names::word(p);
            p.eat(QUESTION);
            p.bump();
            p.eat(DOT3);
        }
        p.within(p.context | Context::TUPLE, types::ty);
        p.eat(QUESTION);
        p.finish(m, TUPLE_ELEMENT);
    });
    p.finish(m, TUPLE_TYPE);
}

fn at_label(p: &Parser) -> bool {
    p.token().is_word() && {
        let next = p.peek();
        next.kind == COLON || next.kind == QUESTION && p.after(next).kind == COLON
    }
}
