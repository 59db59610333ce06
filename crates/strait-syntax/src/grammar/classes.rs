//! Classes and decorators.

use super::{operands::Suffixes, *};
use crate::ast::Modifiers;

/// From `class` on. `kind` tells a declaration from an expression.
pub(super) fn class(p: &mut Parser, kind: SyntaxKind) -> SyntaxKind {
    p.bump();
    if p.token().is_identifier() && !(p.at(IMPLEMENTS_KW) && p.peek().is_word()) {
        names::word(p);
    }
    if kind == CLASS_DECL && p.defer(Ending::Body) {
        return kind;
    }
    types::parameters(p);
    p.bracketed(|p| {
        while matches!(p.kind(), EXTENDS_KW | IMPLEMENTS_KW) {
            heritage_clause(p);
        }
        body(p);
    });
    kind
}

fn heritage_clause(p: &mut Parser) {
    let m = p.start();
    if p.eat(IMPLEMENTS_KW) {
        base_types(p);
        p.finish(m, IMPLEMENTS_CLAUSE);
    } else {
        p.bump();
        bases(p, base_expression);
        p.finish(m, EXTENDS_CLAUSE);
    }
}

/// The list after a class's `implements` or an interface's `extends`.
pub(super) fn base_types(p: &mut Parser) {
    bases(p, |p| {
        let m = p.start_documented();
        if at_plain_type_name(p) {
            types::type_ref(p, m);
        } else {
            base_expression(p);
            p.finish(m, ERROR);
        }
    });
}

/// tsc reads any expression in such a list, and complains only later of one that names no type.
fn at_plain_type_name(p: &Parser) -> bool {
    let mut token = p.token();
    while token.is_identifier() {
        token = p.after(token);
        if token.kind != DOT {
            return !matches!(token.kind, L_PAREN | L_BRACKET | QUESTION_DOT | BANG);
        }
        token = p.after(token);
    }
    token.is_word() && token.start != p.token().start
}

fn bases(p: &mut Parser, base: fn(&mut Parser)) {
    while at_base(p) {
        base(p);
        if !p.eat(COMMA) {
            break;
        }
    }
}

fn at_base(p: &Parser) -> bool {
    match p.kind() {
        // `extends {} {}` has an object as its base.
        L_BRACE => p.peek().kind == R_BRACE && matches!(p.after(p.peek()).kind, L_BRACE | COMMA | IMPLEMENTS_KW),
        IMPLEMENTS_KW => !p.peek().is_word(),
        _ => expressions::starts(p.token()),
    }
}

fn base_expression(p: &mut Parser) {
    let first = p.range();
    if let Some(base) = p.nested(|p| operands::operand(p, Suffixes::OfBase)) {
        p.mention(crate::MentionKind::Base, base, first);
    }
    if p.at(LT) {
        types::arguments(p);
    }
}

pub(super) fn decorators(p: &mut Parser) {
    while p.at(AT) {
        let m = p.start();
        p.bump();
        p.within(p.context | Context::DECORATOR, |p| p.nested(|p| operands::operand(p, Suffixes::All)));
        p.finish(m, DECORATOR);
    }
}

pub(super) fn body(p: &mut Parser) {
    p.island(IslandKind::ClassBody, |p| p.within(p.context | Context::CLASS, members));
}

fn members(p: &mut Parser) {
    while !matches!(p.kind(), R_BRACE | EOF) {
        if p.eat(SEMICOLON) {
            continue;
        }
        if at_stray_statement(p) && !p.at(CONST_KW) {
            return p.error(Problem::ClassMemberExpected);
        }
        if names::starts_property(p.token()) || matches!(p.kind(), AT | STAR) {
            let m = p.start_documented();
            let kind = p.item(member);
            p.finish(m, kind);
        } else if statements::at_start(p) {
            return p.error(Problem::ClassMemberExpected);
        } else {
            p.skip(Problem::ClassMemberExpected);
        }
    }
}

fn member(p: &mut Parser) -> SyntaxKind {
    let modifiers = members::modifiers(p);
    if modifiers.contains(Modifiers::STATIC) && p.at(L_BRACE) {
        p.within(functions::context(p, true, false), statements::block);
        return STATIC_BLOCK;
    }
    if members::at_index_signature(p) {
        members::index_signature(p);
        members::separator(p);
        return INDEX_SIGNATURE;
    }
    let mut is_generator = false;
    let kind = if let Some(accessor) = members::accessor_keyword(p) {
        let (name, first) = (p.start(), p.range());
        names::property(p);
        if accessor == GETTER {
            p.mention(crate::MentionKind::Getter, name, first);
        }
        accessor
    } else if at_constructor(p) {
        p.bump();
        CONSTRUCTOR
    } else {
        is_generator = p.eat(STAR);
        names::property(p);
        p.eat(QUESTION);
        if !is_generator && !members::at_signature(p) {
            return property(p);
        }
        METHOD
    };
    p.within(functions::context(p, modifiers.contains(Modifiers::ASYNC), is_generator), |p| {
        functions::signature(p);
        functions::body_or_semicolon(p);
    });
    kind
}

fn at_constructor(p: &Parser) -> bool {
    let is_named_so =
        p.at(CONSTRUCTOR_KW) || p.at(STRING) && crate::literal::unquote(p.text(p.range())) == "constructor";
    is_named_so && matches!(p.peek().kind, L_PAREN | LT)
}

/// A property, after its name.
fn property(p: &mut Parser) -> SyntaxKind {
    if p.at_on_same_line(BANG) {
        p.bump();
    }
    types::annotation(p);
    p.within(functions::context(p, false, false), expressions::initializer);
    semicolon(p);
    PROPERTY
}
