//! Operators, from the comma down to the unary ones.
//!
//! A function returns the marker of the expression that it read, or `None` after reporting that there is none.

use super::{operands::Suffixes, *};
use crate::{MentionKind, ast::BinaryOp};

pub(super) fn expression(p: &mut Parser) -> Option<Marker> {
    let m = assignment(p)?;
    while p.eat(COMMA) {
        assignment(p);
        p.finish(m, BINARY_EXPR);
    }
    Some(m)
}

pub(super) fn initializer(p: &mut Parser) {
    if p.eat(EQ) {
        assignment(p);
    }
}

pub(super) fn starts(token: Token) -> bool {
    match token.kind {
        NUMBER | BIGINT | STRING | TEMPLATE | TEMPLATE_HEAD | PRIVATE_IDENT | SLASH | SLASH_EQ | L_PAREN
        | L_BRACKET | L_BRACE | LT | AT | PLUS | MINUS | TILDE | BANG | PLUS2 | MINUS2 | THIS_KW | SUPER_KW
        | NULL_KW | TRUE_KW | FALSE_KW | FUNCTION_KW | CLASS_KW | NEW_KW | IMPORT_KW | DELETE_KW | TYPEOF_KW
        | VOID_KW => true,
        _ => token.is_identifier(),
    }
}

/// An expression without a comma at its top.
pub(super) fn assignment(p: &mut Parser) -> Option<Marker> {
    if !starts(p.token()) {
        p.error(Problem::ExpressionExpected);
        return None;
    }
    p.nested(|p| p.read_once(assignment_or_higher))
}

fn assignment_or_higher(p: &mut Parser) -> Option<Marker> {
    if p.at(YIELD_KW) && (p.context.contains(Context::YIELD) || precedes_operand(p)) {
        return Some(yield_expr(p));
    }
    if let Some(arrow) = arrows::arrow_function(p) {
        return Some(arrow);
    }
    let m = binary(p, 0)?;
    if (p.at(EQ) || BinaryOp::from_compound_assignment(p.kind()).is_some()) && is_operand(p.kind_at(m)) {
        p.mention(MentionKind::Write, m, p.range());
        p.bump();
        assignment(p);
        p.finish(m, ASSIGN_EXPR);
    } else if p.eat(QUESTION) {
        p.within((p.context - Context::UNBRACKETED) | Context::TRUE_BRANCH, assignment);
        if p.expect(COLON) {
            p.chained(assignment);
        }
        p.finish(m, CONDITIONAL_EXPR);
    }
    Some(m)
}

fn is_operand(kind: SyntaxKind) -> bool {
    !matches!(kind, BINARY_EXPR | PREFIX_EXPR | POSTFIX_EXPR | AWAIT_EXPR | AS_EXPR | SATISFIES_EXPR | TYPE_ASSERTION)
}

/// Outside their functions `await` and `yield` are names, unless what follows could not follow a name.
fn precedes_operand(p: &Parser) -> bool {
    let next = p.peek();
    let is_operator = matches!(next.kind, IN_KW | INSTANCEOF_KW | OF_KW | AS_KW | SATISFIES_KW);
    !next.on_new_line && !is_operator && (next.is_word() || matches!(next.kind, NUMBER | BIGINT | STRING))
}

fn yield_expr(p: &mut Parser) -> Marker {
    let m = p.start();
    p.bump();
    if !p.token().on_new_line && (p.eat(STAR) || starts(p.token())) {
        assignment(p);
    }
    p.finish(m, YIELD_EXPR)
}

/// Operands joined by the operators that bind more tightly than `outer`.
fn binary(p: &mut Parser, outer: u8) -> Option<Marker> {
    let m = unary(p)?;
    loop {
        if p.at(GT) {
            p.rescan(rescan::greater_than);
        }
        let operator = p.kind();
        let Some(power) = binding_power(p).filter(|&power| power > outer) else { return Some(m) };
        p.bump();
        let kind = match operator {
            AS_KW => {
                asserted_type(p);
                AS_EXPR
            }
            SATISFIES_KW => {
                p.bracketed(types::ty);
                SATISFIES_EXPR
            }
            STAR2 => {
                p.nested(|p| binary(p, power - 1));
                BINARY_EXPR
            }
            _ => {
                binary(p, power);
                BINARY_EXPR
            }
        };
        p.finish(m, kind);
    }
}

/// How tightly the current token binds, if it is a binary operator.
pub(super) fn binding_power(p: &Parser) -> Option<u8> {
    Some(match p.kind() {
        QUESTION2 | PIPE2 => 1,
        AMP2 => 2,
        PIPE => 3,
        CARET => 4,
        AMP => 5,
        EQ2 | BANG_EQ | EQ3 | BANG_EQ2 => 6,
        IN_KW if p.context.contains(Context::NO_IN) => return None,
        AS_KW | SATISFIES_KW if p.token().on_new_line => return None,
        LT | GT | LT_EQ | GT_EQ | INSTANCEOF_KW | IN_KW | AS_KW | SATISFIES_KW => 7,
        LT2 | GT2 | GT3 => 8,
        PLUS | MINUS => 9,
        STAR | SLASH | PERCENT => 10,
        STAR2 => 11,
        _ => return None,
    })
}

fn asserted_type(p: &mut Parser) {
    if !p.eat(CONST_KW) {
        p.bracketed(types::ty);
    }
}

fn unary(p: &mut Parser) -> Option<Marker> {
    let m = p.start();
    let kind = match p.kind() {
        PLUS | MINUS | TILDE | BANG | PLUS2 | MINUS2 | TYPEOF_KW | VOID_KW | DELETE_KW => PREFIX_EXPR,
        AWAIT_KW if p.context.contains(Context::AWAIT) || precedes_operand(p) => AWAIT_EXPR,
        LT if p.has_jsx() => return Some(jsx::expression(p)),
        LT => TYPE_ASSERTION,
        _ => return postfix(p),
    };
    let operator = p.token();
    p.bump();
    if kind == TYPE_ASSERTION {
        asserted_type(p);
        p.expect(GT);
    }
    if let Some(operand) = p.nested(unary).filter(|_| matches!(operator.kind, PLUS2 | MINUS2 | DELETE_KW)) {
        p.mention(MentionKind::Write, operand, operator.range());
    }
    Some(p.finish(m, kind))
}

fn postfix(p: &mut Parser) -> Option<Marker> {
    let m = operands::operand(p, Suffixes::All)?;
    if p.at_on_same_line(PLUS2) || p.at_on_same_line(MINUS2) {
        p.mention(MentionKind::Write, m, p.range());
        p.bump();
        p.finish(m, POSTFIX_EXPR);
    }
    Some(m)
}
