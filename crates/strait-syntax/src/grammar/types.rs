//! Types, and lists of type parameters and type arguments.

use super::*;
use crate::ReferenceKind;

pub(super) fn ty(p: &mut Parser) {
    p.nested(|p| {
        if at_function_type(p) {
            return function_type(p);
        }
        let m = p.start();
        union(p);
        if p.at_on_same_line(EXTENDS_KW) && !p.context.contains(Context::NO_CONDITIONAL_TYPE) {
            extends_type(p);
            p.expect(QUESTION);
            ty(p);
            if p.expect(COLON) {
                p.chained(ty);
            }
            p.finish(m, CONDITIONAL_TYPE);
        }
    });
}

/// `extends` and its type, in a conditional type or after `infer T`.
fn extends_type(p: &mut Parser) {
    p.bump();
    p.within(p.context | Context::NO_CONDITIONAL_TYPE, |p| {
        p.read_once(|p| {
            let (m, start) = (p.start(), p.token().start);
            ty(p);
            (p.token().start != start).then_some(m)
        })
    });
}

pub(super) fn annotation(p: &mut Parser) {
    if p.eat(COLON) {
        p.bracketed(ty);
    }
}

pub(super) fn return_type(p: &mut Parser) {
    let is_predicate = p.token().is_identifier() && at_before_is(p);
    p.within(p.context - Context::NO_CONDITIONAL_TYPE, if is_predicate { predicate } else { ty });
}

pub(super) fn starts(token: Token) -> bool {
    match token.kind {
        STRING | NUMBER | BIGINT | TEMPLATE | TEMPLATE_HEAD | L_BRACE | L_BRACKET | L_PAREN | LT | PIPE | AMP
        | MINUS | STAR | QUESTION | BANG | DOT3 | VOID_KW | NULL_KW | THIS_KW | TYPEOF_KW | NEW_KW | TRUE_KW
        | FALSE_KW | IMPORT_KW | FUNCTION_KW => true,
        _ => token.is_identifier(),
    }
}

pub(super) fn parameters(p: &mut Parser) {
    const PARAMETERS: List = List {
        close: GT,
        starts_element: |p| p.token().is_identifier() || matches!(p.kind(), CONST_KW | IN_KW),
        otherwise: Problem::TypeParameterExpected,
    };
    if !p.at(LT) {
        return;
    }
    let m = p.start();
    PARAMETERS.read(p, |p| {
        let m = p.start();
        while members::at_modifier(p) && p.peek().kind != EXTENDS_KW {
            p.bump();
        }
        names::binding(p);
        if p.eat(EXTENDS_KW) {
            ty(p);
        }
        if p.eat(EQ) {
            ty(p);
        }
        p.finish(m, TYPE_PARAM);
    });
    p.finish(m, TYPE_PARAM_LIST);
}

/// Type arguments, from the current `<` or `<<` on.
pub(super) fn arguments(p: &mut Parser) {
    const ARGUMENTS: List = List { close: GT, starts_element: |p| starts(p.token()), otherwise: Problem::TypeExpected };
    let (m, start) = (p.start(), p.range().start());
    p.split(LT);
    ARGUMENTS.read(p, |p| if p.in_doc_comment() { doc_types::doc_type(p) } else { ty(p) });
    p.finish(m, TYPE_ARG_LIST);
    // Once `a < b < c < d` has failed as types at its first `<`, it need not be tried at the others.
    if p.is_strict() && (p.is_halted() || !operands::can_follow_type_arguments(p)) {
        p.rule_out(Guess::TypeArguments, start);
    }
}

fn optional_arguments(p: &mut Parser) {
    // JSDoc writes `Array.<T>`.
    if p.at(DOT) && p.peek().kind == LT {
        p.bump();
    }
    if p.at_on_same_line(LT) || p.at_on_same_line(LT2) {
        arguments(p);
    }
}

fn at_function_type(p: &mut Parser) -> bool {
    match p.kind() {
        LT | NEW_KW => true,
        ABSTRACT_KW => p.peek().kind == NEW_KW,
        L_PAREN => at_parameters(p),
        _ => false,
    }
}

/// Tells the parameters of a function type from a type in parentheses.
fn at_parameters(p: &mut Parser) -> bool {
    let continues_as_parameter = |p: &Parser, next: Token| match next.kind {
        COLON | COMMA | EQ => true,
        QUESTION => matches!(p.after(next).kind, COLON | COMMA | EQ) || !p.in_doc_comment(),
        R_PAREN => p.after(next).kind == FAT_ARROW,
        _ => false,
    };
    let first = p.peek();
    match first.kind {
        R_PAREN | DOT3 => true,
        L_BRACE | L_BRACKET => p.look_ahead(|p| {
            p.bump();
            patterns::pattern(p);
            continues_as_parameter(p, p.token())
        }),
        PUBLIC_KW | PROTECTED_KW | PRIVATE_KW if p.after(first).is_identifier() => true,
        _ => (first.is_identifier() || first.kind == THIS_KW) && continues_as_parameter(p, p.after(first)),
    }
}

fn function_type(p: &mut Parser) {
    let m = p.start();
    p.eat(ABSTRACT_KW);
    let kind = if p.eat(NEW_KW) { CONSTRUCTOR_TYPE } else { FUNCTION_TYPE };
    parameters(p);
    functions::param_list(p);
    if p.expect(FAT_ARROW) || p.eat(COLON) {
        return_type(p);
    }
    p.finish(m, kind);
}

fn union(p: &mut Parser) {
    joined(p, PIPE, UNION_TYPE, |p| joined(p, AMP, INTERSECTION_TYPE, operator_or_higher));
}

#[inline]
fn joined(p: &mut Parser, operator: SyntaxKind, kind: SyntaxKind, member: impl Fn(&mut Parser)) {
    let m = p.start();
    if !p.at(operator) {
        member(p);
        if !p.at(operator) {
            return;
        }
    }
    while p.eat(operator) {
        if at_function_type(p) { p.nested(function_type) } else { member(p) }
    }
    p.finish(m, kind);
}

pub(super) fn operator_or_higher(p: &mut Parser) {
    let m = p.start();
    match p.kind() {
        KEYOF_KW | UNIQUE_KW | READONLY_KW => {
            p.bump();
            p.nested(operator_or_higher);
            p.finish(m, TYPE_OPERATOR);
        }
        INFER_KW => infer_type(p),
        _ => postfix(p),
    }
}

fn infer_type(p: &mut Parser) {
    let m = p.start();
    p.bump();
    names::binding(p);
    if p.at(EXTENDS_KW) && p.context.contains(Context::NO_CONDITIONAL_TYPE) {
        extends_type(p);
    } else if p.at(EXTENDS_KW) {
        // In `[infer T extends U ? X : Y]` the `extends` is a conditional type's.
        p.guess(Guess::InferConstraint, |p| {
            extends_type(p);
            !p.at(QUESTION) || matches!(p.peek().kind, COMMA | R_BRACKET)
        });
    }
    p.finish(m, INFER_TYPE);
}

pub(super) fn postfix(p: &mut Parser) {
    let (m, start) = (p.start(), p.token().start);
    primary(p);
    while !p.token().on_new_line && p.token().start != start {
        let kind = match p.kind() {
            L_BRACKET => {
                p.bump();
                let has_index = starts(p.token());
                if has_index {
                    p.bracketed(ty);
                }
                p.expect(R_BRACKET);
                if has_index { INDEXED_ACCESS_TYPE } else { ARRAY_TYPE }
            }
            _ => match doc_types::suffix(p) {
                Some(kind) => kind,
                None => return,
            },
        };
        p.finish(m, kind);
    }
}

fn primary(p: &mut Parser) {
    let m = p.start();
    match p.kind() {
        IDENT => type_ref(p, m),
        ANY_KW | UNKNOWN_KW | NEVER_KW | UNDEFINED_KW | BOOLEAN_KW | NUMBER_KW | BIGINT_KW | STRING_KW | SYMBOL_KW
        | OBJECT_KW
            if p.peek().kind != DOT =>
        {
            p.bump_leaf(KEYWORD_TYPE, p.kind());
        }
        VOID_KW | NULL_KW => _ = p.bump_leaf(KEYWORD_TYPE, p.kind()),
        STRING | NUMBER | BIGINT | TEMPLATE | TRUE_KW | FALSE_KW => _ = p.bump_leaf(LITERAL_TYPE, p.kind()),
        MINUS if matches!(p.peek().kind, NUMBER | BIGINT) => {
            p.bump();
            p.bump();
            p.finish(m, LITERAL_TYPE);
        }
        TEMPLATE_HEAD => {
            template_pieces(p, ty);
            p.finish(m, TEMPLATE_TYPE);
        }
        THIS_KW if at_before_is(p) => predicate(p),
        THIS_KW => _ = p.bump_leaf(THIS_TYPE, THIS_KW),
        ASSERTS_KW if p.peek().is_identifier_on_same_line() || p.peek().kind == THIS_KW => {
            p.bump();
            predicate_rest(p, m);
        }
        TYPEOF_KW if p.peek().kind != IMPORT_KW => {
            p.bump();
            names::entity(p);
            optional_arguments(p);
            p.finish(m, TYPE_QUERY);
        }
        TYPEOF_KW | IMPORT_KW => import_type(p),
        L_BRACE => object_types::object_or_mapped_type(p),
        L_BRACKET => object_types::tuple_type(p),
        L_PAREN => {
            p.bump();
            p.bracketed(ty);
            p.expect(R_PAREN);
            p.finish(m, PAREN_TYPE);
        }
        _ if doc_types::primary(p) => {}
        _ if p.token().is_word() && !at_stray_statement(p) => type_ref(p, m),
        _ => p.error(Problem::TypeExpected),
    }
}

pub(super) fn type_ref(p: &mut Parser, m: Marker) {
    names::entity(p);
    optional_arguments(p);
    p.finish(m, TYPE_REF);
}

fn at_before_is(p: &Parser) -> bool {
    let next = p.peek();
    next.kind == IS_KW && !next.on_new_line
}

fn predicate(p: &mut Parser) {
    let m = p.start();
    predicate_rest(p, m);
}

/// A predicate, after any `asserts`.
fn predicate_rest(p: &mut Parser, m: Marker) {
    if !p.eat(THIS_KW) {
        names::word(p);
    }
    if p.at_on_same_line(IS_KW) {
        p.bump();
        ty(p);
    }
    p.finish(m, TYPE_PREDICATE);
}

fn import_type(p: &mut Parser) {
    let m = p.start();
    p.eat(TYPEOF_KW);
    p.bump();
    if p.expect(L_PAREN) {
        let reference = modules::module_specifier(p, ReferenceKind::ImportType);
        if p.eat(COMMA) && p.at(L_BRACE) {
            modules::note_mode_attribute(p, reference);
            operands::object_expr(p);
            p.eat(COMMA);
        }
        p.expect(R_PAREN);
    }
    while p.at(DOT) && p.peek().kind != LT {
        p.bump();
        names::after_dot(p);
    }
    optional_arguments(p);
    p.finish(m, IMPORT_TYPE);
}
