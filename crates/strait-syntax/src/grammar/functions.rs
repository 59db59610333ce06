//! Functions, and the parts that methods and signatures share with them.

use super::*;

/// From `async` or `function` on. `kind` tells a declaration from an expression.
pub(super) fn function(p: &mut Parser, kind: SyntaxKind) -> SyntaxKind {
    let is_async = p.eat(ASYNC_KW);
    p.bump();
    let is_generator = p.eat(STAR);
    if p.token().is_identifier() {
        names::word(p);
    }
    if kind == FUNCTION_DECL && p.defer(Ending::Semicolon) {
        return kind;
    }
    p.within(context(p, is_async, is_generator), |p| {
        signature(p);
        if kind == FUNCTION_EXPR { statements::block(p) } else { body_or_semicolon(p) }
    });
    kind
}

/// The context for a function's parameters and body.
pub(super) fn context(p: &Parser, is_async: bool, is_generator: bool) -> Context {
    let mut context = p.context & Context::CLASS | Context::FUNCTION;
    context.set(Context::AWAIT, is_async);
    context.set(Context::YIELD, is_generator);
    context
}

pub(super) fn signature(p: &mut Parser) {
    types::parameters(p);
    param_list(p);
    if p.eat(COLON) {
        types::return_type(p);
    }
}

pub(super) fn body_or_semicolon(p: &mut Parser) {
    if p.at(L_BRACE) {
        statements::block(p);
    } else if !p.eat(SEMICOLON) && !at_statement_end(p) {
        p.error(Problem::BodyExpected);
    }
}

pub(super) fn param_list(p: &mut Parser) {
    const PARAMS: List = List { close: R_PAREN, starts_element: at_param, otherwise: Problem::ParameterExpected };
    if !p.at(L_PAREN) {
        return p.expected(L_PAREN);
    }
    let m = p.start();
    PARAMS.read(p, param);
    p.finish(m, PARAM_LIST);
}

pub(super) fn at_param(p: &Parser) -> bool {
    patterns::starts(p.token()) || matches!(p.kind(), DOT3 | THIS_KW | AT) || members::at_modifier(p)
}

pub(super) fn param(p: &mut Parser) {
    let m = p.start_documented();
    members::modifiers(p);
    p.eat(DOT3);
    if !p.eat(THIS_KW) {
        patterns::pattern(p);
    }
    p.eat(QUESTION);
    types::annotation(p);
    expressions::initializer(p);
    p.finish(m, PARAM);
}
