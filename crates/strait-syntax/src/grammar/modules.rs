//! Imports and exports, and the module specifiers that they hold.

use rowan::TextRange;

use super::*;
use crate::{ModuleReference, ReferenceKind, ResolutionMode, literal};

pub(super) fn import(p: &mut Parser) -> SyntaxKind {
    let keyword = p.range();
    p.bump();
    if at_phase(p) {
        p.bump();
    }
    if p.token().is_identifier() && p.peek().kind == EQ {
        return import_equals(p, keyword);
    }
    note_module_syntax(p, keyword);
    import_clause(p);
    semicolon(p);
    IMPORT_DECL
}

/// Whether `type` or `defer` qualifies the import, rather than naming a default import.
fn at_phase(p: &Parser) -> bool {
    if !matches!(p.kind(), TYPE_KW | DEFER_KW) {
        return false;
    }
    let next = p.peek();
    match next.kind {
        STAR | L_BRACE => true,
        FROM_KW => p.after(next).kind != STRING,
        _ => next.is_identifier(),
    }
}

/// What is imported and from where.
pub(super) fn import_clause(p: &mut Parser) {
    if p.at(STRING) {
        return source(p, ReferenceKind::SideEffectImport);
    }
    let has_default = p.token().is_identifier();
    if has_default {
        names::word(p);
    }
    if !has_default || p.eat(COMMA) {
        let m = p.start();
        if p.eat(STAR) {
            p.expect(AS_KW);
            names::binding(p);
            p.finish(m, NAMESPACE_IMPORT);
        } else if p.at(L_BRACE) {
            SPECIFIERS.read(p, |p| specifier(p, IMPORT_SPECIFIER));
            p.finish(m, NAMED_IMPORTS);
        } else {
            p.expected(L_BRACE);
        }
    }
    p.expect(FROM_KW);
    source(p, ReferenceKind::Import);
}

fn import_equals(p: &mut Parser, keyword: TextRange) -> SyntaxKind {
    names::word(p);
    p.bump();
    if p.at(REQUIRE_KW) && p.peek().kind == L_PAREN {
        note_module_syntax(p, keyword);
        p.bump();
        p.bump();
        module_specifier(p, ReferenceKind::ImportEquals);
        p.expect(R_PAREN);
    } else {
        names::entity(p);
    }
    semicolon(p);
    IMPORT_EQUALS_DECL
}

/// Reads a whole statement, or only `export` and `default` if they are the modifiers of a declaration.
pub(super) fn export(p: &mut Parser) -> Option<SyntaxKind> {
    let keyword = p.range();
    p.bump();
    if p.eat(AS_KW) {
        p.expect(NAMESPACE_KW);
        names::binding(p);
        semicolon(p);
        return Some(NAMESPACE_EXPORT_DECL);
    }
    note_module_syntax(p, keyword);
    match p.kind() {
        STAR | L_BRACE => Some(export_decl(p)),
        TYPE_KW if matches!(p.peek().kind, STAR | L_BRACE) => Some(export_decl(p)),
        DEFAULT_KW | EQ => {
            let is_default = p.at(DEFAULT_KW);
            p.bump();
            if is_default && at_default_declaration(p) {
                return None;
            }
            expressions::assignment(p);
            semicolon(p);
            Some(EXPORT_ASSIGNMENT)
        }
        _ => None,
    }
}

fn at_default_declaration(p: &Parser) -> bool {
    matches!(p.kind(), CLASS_KW | FUNCTION_KW | AT | INTERFACE_KW | ABSTRACT_KW | ASYNC_KW) && declarations::at_start(p)
}

fn export_decl(p: &mut Parser) -> SyntaxKind {
    p.eat(TYPE_KW);
    let has_source = if p.eat(STAR) {
        if p.eat(AS_KW) {
            names::module_name(p);
        }
        true
    } else {
        let m = p.start();
        SPECIFIERS.read(p, |p| specifier(p, EXPORT_SPECIFIER));
        p.finish(m, NAMED_EXPORTS);
        p.at(FROM_KW) || p.at_on_same_line(STRING)
    };
    if has_source {
        p.expect(FROM_KW);
        source(p, ReferenceKind::Export);
    }
    semicolon(p);
    EXPORT_DECL
}

const SPECIFIERS: List = List {
    close: R_BRACE,
    // In `import { a, from "x"` the brace is missing.
    starts_element: |p| names::starts_module_name(p.token()) && !(p.at(FROM_KW) && p.peek().kind == STRING),
    otherwise: Problem::NameExpected,
};

fn specifier(p: &mut Parser, kind: SyntaxKind) {
    let m = p.start_documented();
    if p.at(TYPE_KW) && at_type_modifier(p) {
        p.bump();
    }
    names::module_name(p);
    if p.eat(AS_KW) {
        names::module_name(p);
    }
    p.finish(m, kind);
}

/// `type` and `as` are names too, so the number of words decides: `type as` and `type as as x` have the
/// modifier, while `type as x` renames `type`.
fn at_type_modifier(p: &Parser) -> bool {
    let following = std::iter::successors(Some(p.peek()), |&token| Some(p.after(token)));
    following.take(3).take_while(|&token| names::starts_module_name(token)).count() % 2 == 1
}

/// A module specifier and its attributes.
fn source(p: &mut Parser, kind: ReferenceKind) {
    let reference = module_specifier(p, kind);
    if p.at_on_same_line(ASSERT_KW) || p.at(WITH_KW) && (!p.token().on_new_line || p.peek().kind == L_BRACE) {
        note_mode_attribute(p, reference);
        attributes(p);
    }
}

/// Returns the index of the reference that it notes.
pub(super) fn module_specifier(p: &mut Parser, kind: ReferenceKind) -> Option<usize> {
    if p.at(STRING) {
        let reference = note_reference(p, p.token(), kind);
        names::literal(p);
        return Some(reference);
    }
    p.error(Problem::StringExpected);
    if !p.token().on_new_line && expressions::starts(p.token()) {
        let m = p.start();
        expressions::assignment(p);
        p.finish(m, ERROR);
    }
    None
}

fn attributes(p: &mut Parser) {
    const ATTRIBUTES: List = List {
        close: R_BRACE,
        starts_element: |p| names::starts_module_name(p.token()),
        otherwise: Problem::NameExpected,
    };
    let m = p.start();
    p.bump();
    if p.at(L_BRACE) {
        ATTRIBUTES.read(p, |p| {
            let m = p.start();
            names::module_name(p);
            p.expect(COLON);
            expressions::assignment(p);
            p.finish(m, IMPORT_ATTRIBUTE);
        });
    } else {
        p.expected(L_BRACE);
    }
    p.finish(m, IMPORT_ATTRIBUTES);
}

/// At the `(` of `import(` or `require(`, notes the first argument if it is a plain string.
pub(super) fn note_call(p: &mut Parser, kind: ReferenceKind) {
    let argument = p.peek();
    if matches!(argument.kind, STRING | TEMPLATE) && matches!(p.after(argument).kind, R_PAREN | COMMA) {
        note_reference(p, argument, kind);
    }
}

/// Looks for `"resolution-mode": "..."` in the attributes that start at the current token.
pub(super) fn note_mode_attribute(p: &mut Parser, reference: Option<usize>) {
    // The attribute must stand alone, so it is within the few tokens of `{ with: {`.
    let tokens = std::iter::successors(Some(p.token()), |&token| Some(p.after(token)));
    let value = |token: Token| literal::string(p.text(token.range()));
    let key = tokens.take(5).find(|token| token.kind == STRING).filter(|&key| value(key) == "resolution-mode");
    let mode = key.and_then(|key| ResolutionMode::from_name(&value(p.after(p.after(key)))));
    if let Some(index) = reference {
        p.remarks.module_references[index].mode_attribute = mode;
    }
}

fn note_reference(p: &mut Parser, string: Token, kind: ReferenceKind) -> usize {
    let specifier = literal::string(p.text(string.range())).into();
    p.remarks.module_references.push(ModuleReference { specifier, range: string.range(), kind, mode_attribute: None });
    p.remarks.module_references.len() - 1
}

fn note_module_syntax(p: &mut Parser, keyword: TextRange) {
    if p.in_top_level_statement() {
        p.remarks.module_syntax.push(keyword);
    }
}
