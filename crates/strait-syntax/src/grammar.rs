//! The grammar, by recursive descent: a function for each construct, named after its node.
//!
//! It accepts more than the language does. What tsc rejects only after parsing, such as a modifier in
//! the wrong place, is read without an error.
//!
//! To recover, a missing token or child is reported and left out. A list skips a token that it cannot
//! use, unless the token may belong to the syntax around it: then the list ends.

mod arrows;
mod classes;
mod declarations;
pub(crate) mod doc_tags;
mod doc_types;
mod expressions;
mod functions;
mod jsx;
mod members;
mod modules;
mod names;
mod object_types;
mod operands;
mod patterns;
mod statements;
mod types;

use crate::{
    SyntaxKind::{self, *},
    error::Problem,
    lexer::rescan,
    outline::Ending,
    parser::{Context, Guess, Marker, Parser, Token},
    reparse::IslandKind,
};

pub(crate) fn source_file(p: &mut Parser) {
    p.advance_from(0);
    statements::top_level(p);
}

pub(crate) fn island(p: &mut Parser, kind: IslandKind) {
    match kind {
        IslandKind::Block => statements::block(p),
        IslandKind::ClassBody => classes::body(p),
    }
}

/// Reads in full what an outline has a stub of.
pub(crate) fn stub(p: &mut Parser, kind: SyntaxKind) {
    p.advance_from(0);
    if kind == OBJECT_TYPE { types::ty(p) } else { statements::statement(p) }
}

/// A list of elements between brackets, with commas between them and perhaps one at the end.
struct List {
    close: SyntaxKind,
    starts_element: fn(&Parser) -> bool,
    /// The error for a token that starts no element.
    otherwise: Problem,
}

impl List {
    /// Reads the opening bracket, which is the current token, the elements and the closing bracket.
    fn read(&self, p: &mut Parser, element: impl FnMut(&mut Parser)) {
        p.bump();
        p.bracketed(|p| self.elements(p, element));
        p.expect(self.close);
    }

    fn elements(&self, p: &mut Parser, mut element: impl FnMut(&mut Parser)) {
        while !p.at(self.close) && !p.at(EOF) {
            let start = p.token().start;
            let is_hole = p.at(COMMA);
            if (self.starts_element)(p) {
                element(p);
            }
            if p.token().start == start {
                if belongs_outside(p) {
                    return p.error(self.otherwise);
                }
                p.skip(self.otherwise);
            } else if !is_hole && !p.eat(COMMA) && !p.at(self.close) {
                if at_stray_statement(p) || matches!(p.kind(), R_PAREN | R_BRACKET | R_BRACE | EOF) {
                    return;
                }
                p.expected(COMMA);
                // `{ a: 1; b: 2 }` is a slip of the finger.
                if self.close == R_BRACE && p.at(SEMICOLON) && matches!(p.after(p.peek()).kind, COLON | COMMA) {
                    p.skip(self.otherwise);
                }
            }
        }
    }
}

fn belongs_outside(p: &Parser) -> bool {
    matches!(p.kind(), R_PAREN | R_BRACKET | R_BRACE) || statements::at_start(p)
}

/// Whether a line opens with a statement that can be nothing else, so an open list lacks its bracket.
fn at_stray_statement(p: &Parser) -> bool {
    if !p.token().on_new_line {
        return false;
    }
    match p.kind() {
        VAR_KW | LET_KW | CONST_KW | FUNCTION_KW | CLASS_KW | INTERFACE_KW | ENUM_KW | IMPORT_KW | RETURN_KW => {
            p.peek().is_identifier_on_same_line()
        }
        EXPORT_KW => {
            let next = p.peek();
            !next.on_new_line && next.kind != IDENT && next.is_word()
        }
        _ => false,
    }
}

/// Whether a statement may end here, with a semicolon or by the rules for inserting one.
fn at_statement_end(p: &Parser) -> bool {
    matches!(p.kind(), SEMICOLON | R_BRACE | EOF) || p.token().on_new_line
}

fn semicolon(p: &mut Parser) {
    if !p.eat(SEMICOLON) && !at_statement_end(p) {
        p.expected(SEMICOLON);
    }
}

/// The pieces of a template from its head on, with `substitution` between them.
fn template_pieces(p: &mut Parser, substitution: fn(&mut Parser)) {
    while matches!(p.kind(), TEMPLATE_HEAD | TEMPLATE_MIDDLE) {
        p.bump();
        p.bracketed(substitution);
        if !p.at(R_BRACE) {
            return p.expected(R_BRACE);
        }
        p.rescan(rescan::template);
    }
    p.bump();
}
