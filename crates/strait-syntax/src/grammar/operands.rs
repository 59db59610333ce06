//! Primary expressions, and the member accesses and calls that follow them.

use super::{expressions::assignment, *};
use crate::{ReferenceKind, ast::Modifiers};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Suffixes {
    All,
    /// After a class's `extends`: the last type arguments are the clause's.
    OfBase,
    /// After `new`: the first arguments, with their type arguments, are the construction's.
    OfConstructor,
}

pub(super) fn operand(p: &mut Parser, suffixes: Suffixes) -> Option<Marker> {
    let m = primary(p)?;
    while let Some(kind) = suffix(p, suffixes) {
        p.finish(m, kind);
    }
    Some(m)
}

fn suffix(p: &mut Parser, suffixes: Suffixes) -> Option<SyntaxKind> {
    let is_optional = p.eat(QUESTION_DOT);
    let has_type_arguments = matches!(p.kind(), LT | LT2) && type_arguments(p);
    Some(match p.kind() {
        L_PAREN if suffixes != Suffixes::OfConstructor || is_optional => {
            arg_list(p);
            CALL_EXPR
        }
        TEMPLATE | TEMPLATE_HEAD => {
            template(p);
            TAGGED_TEMPLATE_EXPR
        }
        _ if has_type_arguments && is_optional => {
            p.expected(L_PAREN);
            CALL_EXPR
        }
        _ if has_type_arguments => return (suffixes == Suffixes::All).then_some(INSTANTIATION_EXPR),
        L_BRACKET if is_optional || !p.context.contains(Context::DECORATOR) => index(p),
        _ if is_optional || p.eat(DOT) => {
            names::after_dot(p);
            MEMBER_EXPR
        }
        BANG if !p.token().on_new_line => {
            p.bump();
            NON_NULL_EXPR
        }
        _ => return None,
    })
}

fn index(p: &mut Parser) -> SyntaxKind {
    p.bump();
    if p.at(R_BRACKET) {
        p.error(Problem::IndexExpected);
    } else {
        p.bracketed(expressions::expression);
    }
    p.expect(R_BRACKET);
    INDEX_EXPR
}

/// Reads type arguments, if the `<` is not a comparison.
fn type_arguments(p: &mut Parser) -> bool {
    !p.is_javascript()
        && p.guess(Guess::TypeArguments, |p| {
            types::arguments(p);
            can_follow_type_arguments(p)
        })
}

/// Whether the current token rules out that the `>` before it is, or starts, an operator.
pub(super) fn can_follow_type_arguments(p: &Parser) -> bool {
    match p.kind() {
        L_PAREN | TEMPLATE | TEMPLATE_HEAD => true,
        PLUS | MINUS | LT | GT => false,
        EQ | EQ2 | EQ3 | FAT_ARROW if p.range().start() == p.previous_end() => false,
        _ => p.token().on_new_line || expressions::binding_power(p).is_some() || !expressions::starts(p.token()),
    }
}

fn arg_list(p: &mut Parser) {
    const ARGUMENTS: List = List {
        close: R_PAREN,
        starts_element: |p| p.at(DOT3) || expressions::starts(p.token()),
        otherwise: Problem::ArgumentExpected,
    };
    let m = p.start();
    ARGUMENTS.read(p, element);
    p.finish(m, ARG_LIST);
}

fn element(p: &mut Parser) {
    match p.kind() {
        COMMA => _ = p.bump_leaf(HOLE, COMMA),
        DOT3 => {
            let m = p.start();
            p.bump();
            assignment(p);
            p.finish(m, SPREAD);
        }
        _ => _ = assignment(p),
    }
}

fn primary(p: &mut Parser) -> Option<Marker> {
    Some(match p.kind() {
        IDENT => p.bump_leaf(NAME_REF, IDENT),
        NUMBER | BIGINT | STRING | TRUE_KW | FALSE_KW | NULL_KW => names::literal(p),
        SLASH | SLASH_EQ => {
            p.rescan(rescan::regex);
            names::literal(p)
        }
        THIS_KW => p.bump_leaf(THIS_EXPR, THIS_KW),
        SUPER_KW => super_expr(p),
        PRIVATE_IDENT => p.bump_leaf(PRIVATE_NAME, PRIVATE_IDENT),
        TEMPLATE | TEMPLATE_HEAD => template(p),
        L_PAREN => paren_expr(p),
        L_BRACKET => array_expr(p),
        L_BRACE => object_expr(p),
        NEW_KW => new_expr(p),
        IMPORT_KW if matches!(p.peek().kind, L_PAREN | DOT | LT) => import_expr(p),
        CLASS_KW | AT => class_expr(p),
        FUNCTION_KW => function_expr(p),
        ASYNC_KW if p.peek().kind == FUNCTION_KW && !p.peek().on_new_line => function_expr(p),
        kind if kind.is_contextual_keyword() => keyword_as_name(p),
        _ => {
            p.error(Problem::ExpressionExpected);
            return None;
        }
    })
}

fn keyword_as_name(p: &mut Parser) -> Marker {
    let keyword = p.kind();
    let m = p.bump_leaf(NAME_REF, IDENT);
    match keyword {
        REQUIRE_KW if p.at(L_PAREN) && p.is_javascript() => modules::note_call(p, ReferenceKind::Require),
        AWAIT_KW if !p.context.contains(Context::FUNCTION) => p.saw_top_level_await_name = true,
        _ => {}
    }
    m
}

fn super_expr(p: &mut Parser) -> Marker {
    let m = p.bump_leaf(SUPER_EXPR, SUPER_KW);
    if !matches!(p.kind(), L_PAREN | DOT | L_BRACKET | LT) {
        p.error(Problem::SuperAlone);
    }
    m
}

fn template(p: &mut Parser) -> Marker {
    let m = p.start();
    template_pieces(p, |p| _ = expressions::expression(p));
    p.finish(m, TEMPLATE_EXPR)
}

fn paren_expr(p: &mut Parser) -> Marker {
    let m = p.start_documented();
    p.bump();
    p.bracketed(expressions::expression);
    p.expect(R_PAREN);
    p.finish(m, PAREN_EXPR)
}

fn function_expr(p: &mut Parser) -> Marker {
    let m = p.start_documented();
    functions::function(p, FUNCTION_EXPR);
    p.finish(m, FUNCTION_EXPR)
}

fn class_expr(p: &mut Parser) -> Marker {
    let m = p.start_documented();
    members::modifiers(p);
    if !p.at(CLASS_KW) {
        p.error(Problem::ExpressionExpected);
        return p.finish(m, ERROR);
    }
    p.nested(|p| classes::class(p, CLASS_EXPR));
    p.finish(m, CLASS_EXPR)
}

fn new_expr(p: &mut Parser) -> Marker {
    let m = p.start();
    p.bump();
    if p.eat(DOT) {
        names::word(p);
        return p.finish(m, META_PROPERTY);
    }
    p.nested(|p| operand(p, Suffixes::OfConstructor));
    if p.at(L_PAREN) {
        arg_list(p);
    }
    p.finish(m, NEW_EXPR)
}

fn import_expr(p: &mut Parser) -> Marker {
    let (m, keyword) = (p.start(), p.range());
    p.bump();
    if p.eat(DOT) {
        let is_deferred = p.at(DEFER_KW);
        names::word(p);
        if !(is_deferred && p.at(L_PAREN)) {
            p.remarks.module_syntax.push(keyword);
            return p.finish(m, META_PROPERTY);
        }
    }
    if p.at(LT) {
        types::arguments(p);
    }
    if p.at(L_PAREN) {
        modules::note_call(p, ReferenceKind::DynamicImport);
        arg_list(p);
    } else {
        p.expected(L_PAREN);
    }
    p.finish(m, IMPORT_CALL)
}

fn array_expr(p: &mut Parser) -> Marker {
    const ELEMENTS: List = List {
        close: R_BRACKET,
        starts_element: |p| matches!(p.kind(), COMMA | DOT3) || expressions::starts(p.token()),
        otherwise: Problem::ElementExpected,
    };
    let m = p.start();
    ELEMENTS.read(p, element);
    p.finish(m, ARRAY_EXPR)
}

pub(super) fn object_expr(p: &mut Parser) -> Marker {
    const MEMBERS: List = List {
        close: R_BRACE,
        starts_element: |p| {
            matches!(p.kind(), DOT3 | STAR | AT) || names::starts_property(p.token()) && !at_stray_statement(p)
        },
        otherwise: Problem::PropertyExpected,
    };
    let m = p.start();
    MEMBERS.read(p, |p| {
        let m = p.start_documented();
        let kind = object_member(p);
        p.finish(m, kind);
    });
    p.finish(m, OBJECT_EXPR)
}

fn object_member(p: &mut Parser) -> SyntaxKind {
    if p.eat(DOT3) {
        assignment(p);
        return SPREAD;
    }
    let is_async = members::modifiers(p).contains(Modifiers::ASYNC);
    let accessor = members::accessor_keyword(p);
    let is_generator = accessor.is_none() && p.eat(STAR);
    let is_function = is_generator || accessor.is_some();
    if !is_function && at_shorthand(p) {
        p.bump_leaf(NAME_REF, IDENT);
        _ = p.eat(QUESTION) || p.eat(BANG);
        expressions::initializer(p);
        return SHORTHAND_PROPERTY;
    }
    names::property(p);
    _ = p.eat(QUESTION) || p.eat(BANG);
    if is_function || members::at_signature(p) {
        p.within(functions::context(p, is_async, is_generator), |p| {
            functions::signature(p);
            functions::body_or_semicolon(p);
        });
        return accessor.unwrap_or(METHOD);
    }
    p.expect(COLON);
    assignment(p);
    PROPERTY_ASSIGNMENT
}

fn at_shorthand(p: &Parser) -> bool {
    if !p.token().is_identifier() {
        return false;
    }
    let next = p.peek();
    let next = if matches!(next.kind, QUESTION | BANG) { p.after(next) } else { next };
    !matches!(next.kind, COLON | L_PAREN | LT)
}
