//! Declarations. The caller has started the node, and finishes it as the kind that is returned.

use super::*;
use crate::{AmbientModule, literal};

pub(super) fn declaration(p: &mut Parser) -> SyntaxKind {
    if let Some(kind) = modifiers(p) {
        return kind;
    }
    match p.kind() {
        VAR_KW | LET_KW | CONST_KW | USING_KW | AWAIT_KW => {
            variables(p);
            semicolon(p);
            VAR_STMT
        }
        FUNCTION_KW | ASYNC_KW => functions::function(p, FUNCTION_DECL),
        CLASS_KW => classes::class(p, CLASS_DECL),
        INTERFACE_KW => interface_decl(p),
        TYPE_KW => type_alias_decl(p),
        ENUM_KW => enum_decl(p),
        MODULE_KW | NAMESPACE_KW | GLOBAL_KW => module_decl(p),
        IMPORT_KW => modules::import(p),
        _ => {
            p.error_after_last_token(Problem::DeclarationExpected);
            ERROR
        }
    }
}

/// Reads decorators and modifiers. If an `export` turns out to be a statement of its own, reads that too.
fn modifiers(p: &mut Parser) -> Option<SyntaxKind> {
    loop {
        match p.kind() {
            AT => classes::decorators(p),
            EXPORT_KW => {
                if let Some(kind) = modules::export(p) {
                    return Some(kind);
                }
            }
            CONST_KW if p.peek().kind == ENUM_KW => p.bump(),
            ASYNC_KW if p.peek().kind == FUNCTION_KW => return None,
            kind if is_modifier(kind) => p.bump(),
            _ => return None,
        }
    }
}

fn is_modifier(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        DECLARE_KW
            | ABSTRACT_KW
            | ASYNC_KW
            | ACCESSOR_KW
            | PUBLIC_KW
            | PROTECTED_KW
            | PRIVATE_KW
            | STATIC_KW
            | READONLY_KW
    )
}

/// Whether the statement at the current token is a declaration. Most of their keywords are also names.
pub(super) fn at_start(p: &Parser) -> bool {
    // No declaration has more, and without a bound a long row of them would take quadratic time.
    const MAX_MODIFIERS: usize = 8;
    let mut token = p.token();
    for _ in 0..MAX_MODIFIERS {
        if !is_modifier(token.kind) {
            break;
        }
        token = p.after(token);
        if token.on_new_line {
            return false;
        }
    }
    let next = || p.after(token);
    match token.kind {
        VAR_KW | CONST_KW | FUNCTION_KW | CLASS_KW | ENUM_KW | EXPORT_KW | AT => true,
        LET_KW => patterns::starts(next()),
        USING_KW | AWAIT_KW => starts_using(p, token),
        INTERFACE_KW | TYPE_KW => next().is_identifier_on_same_line(),
        MODULE_KW | NAMESPACE_KW => {
            let name = next();
            !name.on_new_line && (name.is_identifier() || name.kind == STRING)
        }
        GLOBAL_KW => next().kind == L_BRACE || token.start != p.token().start,
        IMPORT_KW => !matches!(next().kind, L_PAREN | DOT | LT),
        _ => false,
    }
}

/// Whether `using x` or `await using x` starts at `token`.
pub(super) fn starts_using(p: &Parser, token: Token) -> bool {
    let using = if token.kind == AWAIT_KW { p.after(token) } else { token };
    using.kind == USING_KW && {
        let name = p.after(using);
        !name.on_new_line && (name.is_identifier() || name.kind == L_BRACE)
    }
}

/// The keyword and the declarators, without a semicolon.
pub(super) fn variables(p: &mut Parser) {
    p.eat(AWAIT_KW);
    p.bump();
    // `for (const of xs)` has no variable.
    if p.at(OF_KW) && p.peek().is_identifier() && p.after(p.peek()).kind == R_PAREN {
        return;
    }
    loop {
        if !patterns::starts(p.token()) {
            if !at_statement_end(p) && !p.at(IN_KW) {
                p.error(Problem::VariableExpected);
            }
            return;
        }
        declarator(p);
        if p.eat(COMMA) {
            continue;
        }
        if at_statement_end(p) || matches!(p.kind(), IN_KW | OF_KW | R_PAREN) {
            return;
        }
        p.expected(COMMA);
        if !p.token().is_identifier() {
            return;
        }
    }
}

pub(super) fn declarator(p: &mut Parser) {
    let m = p.start_documented();
    patterns::pattern(p);
    if p.at_on_same_line(BANG) {
        p.bump();
    }
    if p.eat(COLON) && !defer_object_type(p) {
        p.bracketed(types::ty);
    }
    expressions::initializer(p);
    p.finish(m, VAR_DECLARATOR);
}

fn defer_object_type(p: &mut Parser) -> bool {
    let m = p.start();
    let is_deferred = p.at(L_BRACE) && !p.context.contains(Context::NO_IN) && p.defer(Ending::LastBrace);
    if is_deferred {
        p.finish(m, OBJECT_TYPE);
    }
    is_deferred
}

fn interface_decl(p: &mut Parser) -> SyntaxKind {
    p.bump();
    names::binding(p);
    if p.defer(Ending::Body) {
        return INTERFACE_DECL;
    }
    types::parameters(p);
    while matches!(p.kind(), EXTENDS_KW | IMPLEMENTS_KW) {
        p.bump();
        classes::base_types(p);
    }
    object_types::object_type(p);
    INTERFACE_DECL
}

fn type_alias_decl(p: &mut Parser) -> SyntaxKind {
    p.bump();
    names::binding(p);
    if p.defer(Ending::Semicolon) {
        return TYPE_ALIAS_DECL;
    }
    types::parameters(p);
    p.expect(EQ);
    if p.at(INTRINSIC_KW) && p.peek().kind != DOT {
        p.bump_leaf(KEYWORD_TYPE, INTRINSIC_KW);
    } else {
        types::ty(p);
    }
    semicolon(p);
    TYPE_ALIAS_DECL
}

fn enum_decl(p: &mut Parser) -> SyntaxKind {
    const MEMBERS: List = List {
        close: R_BRACE,
        starts_element: |p| names::starts_property(p.token()),
        otherwise: Problem::EnumMemberExpected,
    };
    p.bump();
    names::binding(p);
    if !p.at(L_BRACE) {
        p.expected(L_BRACE);
        return ENUM_DECL;
    }
    MEMBERS.read(p, |p| {
        let m = p.start_documented();
        names::property(p);
        expressions::initializer(p);
        p.finish(m, ENUM_MEMBER);
    });
    ENUM_DECL
}

fn module_decl(p: &mut Parser) -> SyntaxKind {
    let is_global = p.at(GLOBAL_KW);
    p.bump();
    let needs_body = !is_global && !p.at(STRING);
    if needs_body {
        names::binding(p);
        while p.eat(DOT) {
            names::word(p);
        }
    } else if !is_global {
        if p.in_top_level_statement() {
            let name = literal::string(p.text(p.range())).into();
            p.remarks.ambient_modules.push(AmbientModule { name, range: p.range() });
        }
        names::literal(p);
    }
    if needs_body || p.at(L_BRACE) {
        p.in_namespace(statements::block)
    } else {
        semicolon(p)
    }
    MODULE_DECL
}
