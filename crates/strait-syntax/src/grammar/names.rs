//! Names of variables, members and modules.

use super::*;

/// The name of a declaration.
pub(super) fn binding(p: &mut Parser) {
    if p.token().is_identifier() { word(p) } else { p.error(Problem::NameExpected) }
}

/// A name that may be a reserved word.
pub(super) fn word(p: &mut Parser) {
    if p.token().is_word() {
        p.bump_leaf(NAME, IDENT);
    } else {
        p.error(Problem::NameExpected);
    }
}

pub(super) fn literal(p: &mut Parser) -> Marker {
    p.bump_leaf(LITERAL, p.kind())
}

pub(super) fn after_dot(p: &mut Parser) {
    // When `a.` is half typed, the keyword that starts the next line is not its member.
    if p.token().on_new_line && p.token().is_word() && starts_other_statement(p) {
        p.error_after_last_token(Problem::NameExpected);
    } else if p.at(PRIVATE_IDENT) {
        p.bump_leaf(PRIVATE_NAME, PRIVATE_IDENT);
    } else {
        word(p);
    }
}

fn starts_other_statement(p: &Parser) -> bool {
    let next = p.peek();
    let continues = matches!(next.kind, IN_KW | INSTANCEOF_KW | AS_KW | SATISFIES_KW | EXTENDS_KW | IMPLEMENTS_KW);
    next.is_word() && !next.on_new_line && !continues
}

/// `A` or `A.B.C`.
pub(super) fn entity(p: &mut Parser) {
    if !p.token().is_word() {
        return p.error(Problem::NameExpected);
    }
    let m = p.bump_leaf(NAME_REF, IDENT);
    while p.at(DOT) && p.peek().kind != LT {
        p.bump();
        after_dot(p);
        p.finish(m, QUALIFIED_NAME);
    }
}

pub(super) fn starts_property(token: Token) -> bool {
    token.is_word() || matches!(token.kind, STRING | NUMBER | BIGINT | PRIVATE_IDENT | L_BRACKET)
}

pub(super) fn property(p: &mut Parser) {
    match p.kind() {
        STRING | NUMBER | BIGINT => _ = literal(p),
        PRIVATE_IDENT => _ = p.bump_leaf(PRIVATE_NAME, PRIVATE_IDENT),
        L_BRACKET => {
            let m = p.start();
            p.bump();
            p.bracketed(expressions::expression);
            p.expect(R_BRACKET);
            p.finish(m, COMPUTED_NAME);
        }
        _ => word(p),
    }
}

pub(super) fn starts_module_name(token: Token) -> bool {
    token.is_word() || token.kind == STRING
}

pub(super) fn module_name(p: &mut Parser) {
    if p.at(STRING) { _ = literal(p) } else { word(p) }
}
