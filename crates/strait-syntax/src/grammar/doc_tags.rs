//! The tags of a doc comment. The prose between their parts becomes `DOC_TEXT`.

use super::*;
use crate::{
    jsdoc::{TagKind, TagSpan},
    lexer::Lexeme,
};

pub(crate) fn comment<'t>(p: &mut Parser<'t>, text: &'t str, spans: &[TagSpan]) {
    let mut tags = Tags { text, rest: spans };
    while let Some(span) = tags.rest.first() {
        tags.tag(p, span.kind);
    }
    p.bump_raw(DOC_TEXT, text.len() as u32, text);
}

struct Tags<'t, 's> {
    text: &'t str,
    rest: &'s [TagSpan],
}

impl<'t> Tags<'t, '_> {
    /// Reads the next tag, and those that belong to it.
    fn tag(&mut self, p: &mut Parser<'t>, kind: TagKind) {
        let span = self.rest[0];
        self.rest = &self.rest[1..];
        // The parser sees no further than this tag, so a broken one cannot swallow the next.
        let visible = &self.text[..span.end as usize];
        p.bump_raw(DOC_TEXT, span.name.start().into(), visible);
        let m = p.start();
        p.bump_raw(TAG_NAME, span.name.end().into(), visible);
        let node = match kind {
            TagKind::Param => parameter(p, visible, PARAM_TAG),
            TagKind::Property => parameter(p, visible, PROPERTY_TAG),
            TagKind::Braced(node) => {
                braced_type(p, visible);
                node
            }
            TagKind::Bare(node) => {
                if !braced_type(p, visible) {
                    bare_type(p);
                }
                node
            }
            TagKind::Typedef => self.typedef(p, visible),
            TagKind::Callback => {
                dotted_name(p);
                self.signature(p);
                CALLBACK_TAG
            }
            TagKind::Overload => {
                self.signature(p);
                OVERLOAD_TAG
            }
            TagKind::Template => template(p, visible),
            TagKind::Import => import(p),
            TagKind::Marker => MARKER_TAG,
        };
        p.finish(m, node);
    }

    fn next_kind(&self) -> Option<TagKind> {
        self.rest.first().map(|span| span.kind)
    }

    fn typedef(&mut self, p: &mut Parser<'t>, visible: &'t str) -> SyntaxKind {
        let is_object = p.at(L_BRACE) && matches!(p.text(p.peek().range()), "object" | "Object");
        // A `@type` after any other type belongs to the declaration below the comment.
        let mut has_type = braced_type(p, visible) && !is_object;
        dotted_name(p);
        loop {
            match self.next_kind() {
                Some(kind @ TagKind::Property) => self.tag(p, kind),
                Some(kind @ TagKind::Bare(TYPE_TAG)) if !has_type => {
                    has_type = true;
                    self.tag(p, kind);
                }
                _ => return TYPEDEF_TAG,
            }
        }
    }

    fn signature(&mut self, p: &mut Parser<'t>) {
        while let Some(kind @ (TagKind::Param | TagKind::Bare(THIS_TAG))) = self.next_kind() {
            self.tag(p, kind);
        }
        if let Some(kind @ TagKind::Braced(RETURNS_TAG)) = self.next_kind() {
            self.tag(p, kind);
        }
    }
}

/// Reads `{type}`, and returns whether it is there. A malformed one is kept as text.
fn braced_type<'t>(p: &mut Parser<'t>, visible: &'t str) -> bool {
    // `{@link x}` is prose.
    if !p.at(L_BRACE) || p.peek().kind == AT {
        return false;
    }
    let m = p.start();
    let is_well_formed = p.guess(Guess::DocFragment, |p| {
        p.bump();
        doc_types::doc_type(p);
        p.eat(R_BRACE)
    });
    if !is_well_formed && !p.is_halted() {
        let end = balanced_end(visible, p.token().start as usize, [b'{', b'}']);
        p.bump();
        p.bump_raw(DOC_TEXT, end, visible);
    }
    p.finish(m, DOC_TYPE);
    true
}

fn bare_type(p: &mut Parser) {
    let m = p.start();
    if !p.token().on_new_line {
        p.guess(Guess::DocFragment, |p| {
            doc_types::doc_type(p);
            true
        });
    }
    p.finish(m, DOC_TYPE);
}

/// The offset after the bracket that closes the one at `start`, or else the end of the text.
fn balanced_end(text: &str, start: usize, [open, close]: [u8; 2]) -> u32 {
    let mut depth = 0;
    let length = text.as_bytes()[start..].iter().position(|&byte| {
        depth += i32::from(byte == open) - i32::from(byte == close);
        depth == 0
    });
    length.map_or(text.len(), |length| start + length + 1) as u32
}

fn parameter<'t>(p: &mut Parser<'t>, visible: &'t str, node: SyntaxKind) -> SyntaxKind {
    let has_type = braced_type(p, visible);
    if p.at(L_BRACKET) {
        let end = balanced_end(visible, p.token().start as usize, [b'[', b']']);
        p.bump();
        dotted_name(p);
        let has_default =
            p.eat(EQ) && p.guess(Guess::DocFragment, |p| expressions::assignment(p).is_some() && p.at(R_BRACKET));
        if has_default || p.at(R_BRACKET) {
            p.bump();
        } else {
            p.bump_raw(DOC_TEXT, end.max(p.previous_end().into()), visible);
        }
    } else {
        dotted_name(p);
    }
    if !has_type && !p.token().on_new_line {
        braced_type(p, visible);
    }
    node
}

/// `a`, `a.b` or `a[].b`, with no spaces.
fn dotted_name(p: &mut Parser) {
    let touches = |p: &Parser, kind| p.at(kind) && p.range().start() == p.previous_end();
    while p.token().is_word() {
        p.rescan(rescan::jsx_identifier);
        names::word(p);
        if touches(p, L_BRACKET) && p.peek().kind == R_BRACKET {
            // Not as brackets, which would mark the name as optional.
            p.rescan(|text| Lexeme::new(DOC_TEXT, text.find(']').map_or(1, |close| close + 1)));
            p.bump();
        }
        if !touches(p, DOT) || p.peek().start != p.token().end {
            return;
        }
        p.bump();
    }
}

fn template<'t>(p: &mut Parser<'t>, visible: &'t str) -> SyntaxKind {
    braced_type(p, visible);
    while p.guess(Guess::DocFragment, type_param) && p.eat(COMMA) {}
    TEMPLATE_TAG
}

fn type_param(p: &mut Parser) -> bool {
    // The brackets stay outside the node, which starts with its modifiers.
    let has_default = p.eat(L_BRACKET);
    let m = p.start();
    while matches!(p.kind(), CONST_KW | IN_KW | OUT_KW) && members::at_modifier(p) {
        p.bump();
    }
    names::binding(p);
    if has_default && p.eat(EQ) {
        types::ty(p);
    }
    p.finish(m, TYPE_PARAM);
    !has_default || p.eat(R_BRACKET)
}

fn import(p: &mut Parser) -> SyntaxKind {
    let m = p.start();
    p.guess(Guess::DocFragment, |p| {
        modules::import_clause(p);
        true
    });
    p.finish(m, IMPORT_DECL);
    IMPORT_TAG
}
