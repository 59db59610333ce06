//! The type syntax that JSDoc adds. Like tsc, we read it in code too, though a guess never relies on it.

use super::*;

/// A type that may be variadic, optional or a predicate, as at the top of a tag.
pub(super) fn doc_type(p: &mut Parser) {
    let m = p.start();
    let is_variadic = p.eat(DOT3);
    types::return_type(p);
    if is_variadic {
        p.finish(m, DOC_VARIADIC_TYPE);
    }
    if p.eat(EQ) {
        p.finish(m, DOC_OPTIONAL_TYPE);
    }
}

/// Reads a type that starts in a way only JSDoc's do, and returns whether there is one.
pub(super) fn primary(p: &mut Parser) -> bool {
    if !is_allowed(p) {
        return false;
    }
    let m = p.start();
    let kind = match p.kind() {
        STAR | STAR_EQ => {
            p.split(STAR);
            p.bump();
            DOC_ANY_TYPE
        }
        QUESTION | QUESTION2 => {
            p.split(QUESTION);
            p.bump();
            if types::starts(p.token()) && !p.at(PIPE) {
                types::ty(p);
                DOC_NULLABLE_TYPE
            } else {
                DOC_ANY_TYPE
            }
        }
        BANG => {
            p.bump();
            p.nested(types::postfix);
            DOC_NON_NULLABLE_TYPE
        }
        FUNCTION_KW if p.peek().kind == L_PAREN => function_type(p),
        _ => return false,
    };
    p.finish(m, kind);
    true
}

/// Reads the `?` of `T?` or the `!` of `T!`, and returns the kind of that type.
pub(super) fn suffix(p: &mut Parser) -> Option<SyntaxKind> {
    let kind = match p.kind() {
        QUESTION if !p.context.contains(Context::TUPLE) => DOC_NULLABLE_TYPE,
        BANG => DOC_NON_NULLABLE_TYPE,
        _ => return None,
    };
    let ends_type = match p.peek().kind {
        R_PAREN | R_BRACE | R_BRACKET | GT | COMMA | SEMICOLON | EQ | EOF => true,
        L_BRACE => kind == DOC_NON_NULLABLE_TYPE,
        // A conditional type's branch may start with `|`.
        PIPE => p.in_doc_comment() && !p.context.contains(Context::NO_CONDITIONAL_TYPE),
        _ => false,
    };
    (ends_type && is_allowed(p)).then(|| {
        p.bump();
        kind
    })
}

fn is_allowed(p: &Parser) -> bool {
    p.in_doc_comment() || !p.is_strict()
}

fn function_type(p: &mut Parser) -> SyntaxKind {
    const PARAMS: List = List {
        close: R_PAREN,
        starts_element: |p| types::starts(p.token()) || p.at(STAR_EQ),
        otherwise: Problem::ParameterExpected,
    };
    p.bump();
    PARAMS.read(p, |p| {
        let m = p.start();
        if p.token().is_word() && p.peek().kind == COLON {
            if !p.eat(THIS_KW) && !p.eat(NEW_KW) {
                names::word(p);
            }
            p.bump();
        }
        doc_type(p);
        p.finish(m, DOC_FUNCTION_PARAM);
    });
    if p.eat(COLON) {
        types::return_type(p);
    }
    DOC_FUNCTION_TYPE
}
