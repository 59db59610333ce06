//! The patterns that declare variables and parameters.

use super::*;

pub(super) fn pattern(p: &mut Parser) {
    const PROPERTIES: List = List {
        close: R_BRACE,
        starts_element: |p| p.at(DOT3) || names::starts_property(p.token()),
        otherwise: Problem::PropertyPatternExpected,
    };
    const ELEMENTS: List = List {
        close: R_BRACKET,
        starts_element: |p| matches!(p.kind(), COMMA | DOT3) || starts(p.token()),
        otherwise: Problem::ElementPatternExpected,
    };
    let m = p.start();
    match p.kind() {
        L_BRACE => {
            p.nested(|p| PROPERTIES.read(p, property));
            p.finish(m, OBJECT_PATTERN);
        }
        L_BRACKET => {
            p.nested(|p| ELEMENTS.read(p, element));
            p.finish(m, ARRAY_PATTERN);
        }
        PRIVATE_IDENT => _ = p.bump_leaf(NAME, IDENT),
        _ => names::binding(p),
    }
}

pub(super) fn starts(token: Token) -> bool {
    token.is_identifier() || matches!(token.kind, L_BRACE | L_BRACKET | PRIVATE_IDENT)
}

fn property(p: &mut Parser) {
    let m = p.start_documented();
    p.eat(DOT3);
    let can_be_shorthand = p.token().is_identifier();
    names::property(p);
    if p.at(COLON) || !can_be_shorthand {
        p.expect(COLON);
        pattern(p);
    }
    expressions::initializer(p);
    p.finish(m, BINDING_ELEMENT);
}

fn element(p: &mut Parser) {
    if p.at(COMMA) {
        p.bump_leaf(HOLE, COMMA);
        return;
    }
    let m = p.start_documented();
    p.eat(DOT3);
    pattern(p);
    expressions::initializer(p);
    p.finish(m, BINDING_ELEMENT);
}
