//! Statements, other than declarations.

use super::{expressions::expression, *};

pub(super) fn top_level(p: &mut Parser) {
    list_of(p, |_| false, |p| p.top_level_statement(statement));
}

/// Statements up to the end of the text, or to a token for which `ends` holds.
fn list(p: &mut Parser, ends: fn(&Parser) -> bool) {
    list_of(p, ends, |p| p.item(statement));
}

fn list_of(p: &mut Parser, ends: fn(&Parser) -> bool, item: impl Fn(&mut Parser)) {
    while !p.at(EOF) && !ends(p) {
        let start = p.token().start;
        if at_start(p) {
            item(p);
        }
        if p.token().start == start {
            p.skip(Problem::StatementExpected);
        }
    }
}

pub(super) fn block(p: &mut Parser) {
    p.island(IslandKind::Block, |p| list(p, at_block_end));
}

fn at_block_end(p: &Parser) -> bool {
    p.at(R_BRACE) || at_stray_member(p)
}

/// Whether the next member of the class starts here, so a method lacks its closing brace.
fn at_stray_member(p: &Parser) -> bool {
    matches!(p.kind(), PUBLIC_KW | PRIVATE_KW | PROTECTED_KW | STATIC_KW)
        && p.context.contains(Context::CLASS)
        && p.peek().is_identifier_on_same_line()
        && !declarations::at_start(p)
}

pub(super) fn at_start(p: &Parser) -> bool {
    match p.kind() {
        SEMICOLON | VAR_KW | CONST_KW | ENUM_KW | EXPORT_KW | IF_KW | DO_KW | WHILE_KW | FOR_KW | CONTINUE_KW
        | BREAK_KW | RETURN_KW | WITH_KW | SWITCH_KW | THROW_KW | TRY_KW | CATCH_KW | FINALLY_KW | DEBUGGER_KW => true,
        _ => expressions::starts(p.token()),
    }
}

pub(super) fn statement(p: &mut Parser) {
    p.nested(|p| {
        let m = match p.kind() {
            L_BRACE => return block(p),
            L_PAREN => p.start_before_cast(),
            _ => p.start_documented(),
        };
        let kind = match p.kind() {
            SEMICOLON => {
                p.bump();
                EMPTY_STMT
            }
            IF_KW => if_stmt(p),
            DO_KW => do_while_stmt(p),
            WHILE_KW => headed_stmt(p, WHILE_STMT),
            WITH_KW => headed_stmt(p, WITH_STMT),
            FOR_KW => for_stmt(p),
            CONTINUE_KW => jump_stmt(p, CONTINUE_STMT),
            BREAK_KW => jump_stmt(p, BREAK_STMT),
            RETURN_KW => return_stmt(p),
            THROW_KW => throw_stmt(p),
            SWITCH_KW => switch_stmt(p),
            TRY_KW | CATCH_KW | FINALLY_KW => try_stmt(p),
            DEBUGGER_KW => {
                p.bump();
                semicolon(p);
                DEBUGGER_STMT
            }
            _ if declarations::at_start(p) => declarations::declaration(p),
            _ if p.token().is_identifier() && p.peek().kind == COLON => labeled_stmt(p),
            _ => expr_stmt(p),
        };
        p.finish(m, kind);
    });
}

fn expr_stmt(p: &mut Parser) -> SyntaxKind {
    let first = p.token();
    expression(p);
    let is_lone_word = first.is_identifier() && p.previous_end() == first.range().end();
    if is_lone_word && !at_statement_end(p) && p.token().is_word() {
        // tsc lets a stray `declare` pass.
        if first.kind != DECLARE_KW {
            p.error_at(Problem::UnexpectedWord, first.range());
        }
    } else {
        semicolon(p);
    }
    EXPR_STMT
}

fn labeled_stmt(p: &mut Parser) -> SyntaxKind {
    names::word(p);
    p.bump();
    statement(p);
    LABELED_STMT
}

fn condition(p: &mut Parser) {
    p.expect(L_PAREN);
    expression(p);
    p.expect(R_PAREN);
}

fn if_stmt(p: &mut Parser) -> SyntaxKind {
    p.bump();
    condition(p);
    statement(p);
    if p.eat(ELSE_KW) {
        if p.at(IF_KW) { p.chained(statement) } else { statement(p) }
    }
    IF_STMT
}

fn do_while_stmt(p: &mut Parser) -> SyntaxKind {
    p.bump();
    statement(p);
    p.expect(WHILE_KW);
    condition(p);
    p.eat(SEMICOLON);
    DO_WHILE_STMT
}

fn headed_stmt(p: &mut Parser, kind: SyntaxKind) -> SyntaxKind {
    p.bump();
    condition(p);
    statement(p);
    kind
}

fn for_stmt(p: &mut Parser) -> SyntaxKind {
    p.bump();
    p.eat(AWAIT_KW);
    p.expect(L_PAREN);
    let target = p.within(p.context | Context::NO_IN, for_initializer);
    if let Some(target) = target.filter(|_| matches!(p.kind(), OF_KW | IN_KW)) {
        p.mention(crate::MentionKind::Write, target, p.range());
    }
    let kind = if p.eat(OF_KW) {
        expressions::assignment(p);
        FOR_OF_STMT
    } else if p.eat(IN_KW) {
        expression(p);
        FOR_IN_STMT
    } else {
        p.expect(SEMICOLON);
        if !matches!(p.kind(), SEMICOLON | R_PAREN) {
            expression(p);
        }
        p.expect(SEMICOLON);
        if !p.at(R_PAREN) {
            expression(p);
        }
        FOR_STMT
    };
    p.expect(R_PAREN);
    statement(p);
    kind
}

/// Gives the expression, if it is no declaration.
fn for_initializer(p: &mut Parser) -> Option<Marker> {
    let declares = match p.kind() {
        SEMICOLON => return None,
        VAR_KW | LET_KW | CONST_KW => true,
        // `for (using of xs)` assigns to a variable named `using`.
        USING_KW if p.peek().kind == OF_KW => matches!(p.after(p.peek()).kind, EQ | COLON | SEMICOLON),
        _ => declarations::starts_using(p, p.token()),
    };
    if declares {
        let m = p.start_documented();
        declarations::variables(p);
        p.finish(m, VAR_STMT);
        None
    } else {
        expression(p)
    }
}

fn jump_stmt(p: &mut Parser, kind: SyntaxKind) -> SyntaxKind {
    p.bump();
    if !at_statement_end(p) {
        names::binding(p);
    }
    semicolon(p);
    kind
}

fn return_stmt(p: &mut Parser) -> SyntaxKind {
    p.bump();
    if !at_statement_end(p) {
        expression(p);
    }
    semicolon(p);
    RETURN_STMT
}

fn throw_stmt(p: &mut Parser) -> SyntaxKind {
    p.bump();
    if p.token().on_new_line {
        p.error_after_last_token(Problem::LineBreakAfterThrow);
    } else {
        expression(p);
    }
    semicolon(p);
    THROW_STMT
}

fn switch_stmt(p: &mut Parser) -> SyntaxKind {
    p.bump();
    condition(p);
    p.expect(L_BRACE);
    while !p.at(EOF) && !p.at(R_BRACE) {
        match p.kind() {
            CASE_KW | DEFAULT_KW => switch_clause(p),
            _ if at_start(p) => {
                p.error(Problem::ClauseExpected);
                break;
            }
            _ => p.skip(Problem::ClauseExpected),
        }
    }
    p.expect(R_BRACE);
    SWITCH_STMT
}

fn switch_clause(p: &mut Parser) {
    let m = p.start();
    if p.eat(CASE_KW) {
        expression(p);
    } else {
        p.bump();
    }
    p.expect(COLON);
    list(p, |p| matches!(p.kind(), CASE_KW | DEFAULT_KW) || at_block_end(p));
    p.finish(m, SWITCH_CLAUSE);
}

fn try_stmt(p: &mut Parser) -> SyntaxKind {
    if p.expect(TRY_KW) {
        block(p);
    }
    if p.at(CATCH_KW) {
        catch_clause(p);
    } else if !p.at(FINALLY_KW) {
        p.error(Problem::HandlerExpected);
    }
    if p.eat(FINALLY_KW) {
        block(p);
    }
    TRY_STMT
}

fn catch_clause(p: &mut Parser) {
    let m = p.start();
    p.bump();
    if p.eat(L_PAREN) {
        declarations::declarator(p);
        p.expect(R_PAREN);
    }
    block(p);
    p.finish(m, CATCH_CLAUSE);
}
