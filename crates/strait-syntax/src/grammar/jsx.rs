//! JSX.

use rowan::TextRange;

use super::*;

/// An element where an expression is expected.
pub(super) fn expression(p: &mut Parser) -> Marker {
    let (m, open) = (p.start(), p.range());
    p.remarks.jsx.push(open);
    element(p, Position::InCode);
    while p.at(LT) && (p.peek().is_word() || p.peek().kind == GT) {
        p.error_at(Problem::AdjacentElements, open);
        element(p, Position::InCode);
        p.finish(m, ERROR);
    }
    m
}

/// Where an element or a `{...}` stands, which decides how the text after it is read.
#[derive(Clone, Copy)]
enum Position<'t> {
    InCode,
    /// Among the children of the element with this name.
    ChildOf(&'t str),
}

fn element<'t>(p: &mut Parser<'t>, position: Position<'t>) {
    let m = p.start();
    p.nested(|p| {
        if let Some(name) = opening_tag(p, position) {
            children(p, p.text(name));
            closing_tag(p, name, position);
        }
    });
    p.finish(m, JSX_ELEMENT);
}

/// Returns the range of the name if children follow. That of a fragment is empty.
fn opening_tag(p: &mut Parser, position: Position) -> Option<TextRange> {
    let m = p.start();
    p.bump();
    let name = tag_name(p);
    if p.at(LT) && !p.is_javascript() && p.peek().kind != SLASH {
        types::arguments(p);
    }
    attributes(p);
    let has_children = p.at(GT);
    if has_children {
        p.bump_into_jsx_children();
    } else {
        p.expect(SLASH);
        close(p, GT, position);
    }
    p.finish(m, JSX_OPENING_TAG);
    has_children.then_some(name)
}

fn closing_tag(p: &mut Parser, opened: TextRange, position: Position) {
    let name = p.text(opened);
    let closes = |name: &str| {
        let start = p.after(p.peek());
        name.split(['.', '-', ':']).next() == Some(if start.is_word() { p.text(start.range()) } else { "" })
    };
    if p.at(EOF) || matches!(position, Position::ChildOf(parent) if !closes(name) && closes(parent)) {
        return p.error_at(if name.is_empty() { Problem::UnclosedFragment } else { Problem::UnclosedElement }, opened);
    }
    let m = p.start();
    p.bump();
    p.bump();
    let closed = tag_name(p);
    let significant = |name: &'_ str| name.replace(char::is_whitespace, "");
    if p.text(closed) != name && significant(p.text(closed)) != significant(name) {
        p.error_at(Problem::MismatchedClosingTag, closed);
    }
    close(p, GT, position);
    p.finish(m, JSX_CLOSING_TAG);
}

/// Consumes the last token of a tag or a `{...}`.
fn close(p: &mut Parser, token: SyntaxKind, position: Position) {
    match position {
        Position::ChildOf(_) if p.at(token) => p.bump_into_jsx_children(),
        Position::ChildOf(_) => {
            p.expected(token);
            p.rescan(rescan::jsx_child);
        }
        Position::InCode => _ = p.expect(token),
    }
}

fn children<'t>(p: &mut Parser<'t>, name: &'t str) {
    loop {
        match p.kind() {
            JSX_CHARS => {
                let m = p.start();
                p.bump_into_jsx_children();
                p.finish(m, JSX_TEXT);
            }
            L_BRACE => embedded_expression(p, Position::ChildOf(name)),
            LT if p.peek().kind != SLASH => element(p, Position::ChildOf(name)),
            _ => return,
        }
    }
}

fn tag_name(p: &mut Parser) -> TextRange {
    let (start, is_this) = (p.range().start(), p.at(THIS_KW));
    if !p.token().is_word() {
        if !p.at(GT) {
            p.error(Problem::NameExpected);
        }
        return TextRange::empty(start);
    }
    p.rescan(rescan::jsx_identifier);
    let (first, next) = (p.text(p.range()), p.peek().kind);
    let is_this = is_this && first == "this";
    let is_intrinsic = first.starts_with(|c: char| c.is_ascii_lowercase()) && !is_this || first.contains('-');
    if next == COLON || is_intrinsic && next != DOT {
        jsx_name(p);
    } else {
        let m = if is_this { p.bump_leaf(THIS_EXPR, THIS_KW) } else { p.bump_leaf(NAME_REF, IDENT) };
        while p.eat(DOT) {
            names::word(p);
            p.finish(m, MEMBER_EXPR);
        }
    }
    TextRange::new(start, p.previous_end().max(start))
}

fn jsx_name(p: &mut Parser) {
    let m = p.start();
    p.rescan(rescan::jsx_identifier);
    p.bump();
    if p.eat(COLON) {
        if p.token().is_word() {
            p.rescan(rescan::jsx_identifier);
            p.bump();
        } else {
            p.error(Problem::NameExpected);
        }
    }
    p.finish(m, JSX_NAME);
}

fn attributes(p: &mut Parser) {
    loop {
        match p.kind() {
            GT | SLASH | EOF => return,
            L_BRACE => {
                let m = p.start();
                p.bump();
                p.expect(DOT3);
                p.bracketed(expressions::expression);
                p.expect(R_BRACE);
                p.finish(m, JSX_SPREAD_ATTRIBUTE);
            }
            _ if p.token().is_word() => attribute(p),
            _ if belongs_outside(p) => return p.error(Problem::NameExpected),
            _ => p.skip(Problem::NameExpected),
        }
    }
}

fn attribute(p: &mut Parser) {
    let m = p.start();
    jsx_name(p);
    if p.eat(EQ) {
        match p.kind() {
            STRING => {
                p.rescan(rescan::jsx_string);
                p.bump_leaf(JSX_STRING, JSX_QUOTED);
            }
            L_BRACE => embedded_expression(p, Position::InCode),
            LT => element(p, Position::InCode),
            _ => p.error(Problem::JsxValueExpected),
        }
    }
    p.finish(m, JSX_ATTRIBUTE);
}

fn embedded_expression(p: &mut Parser, position: Position) {
    let m = p.start();
    p.bump();
    if !p.at(R_BRACE) {
        p.eat(DOT3);
        p.bracketed(expressions::expression);
    }
    close(p, R_BRACE, position);
    p.finish(m, JSX_EXPR);
}
