//! As much of HTML as it takes to find a component's scripts and attributes. Any text is read, in one pass.

use std::ops::Range;

use super::{code, dialect_named};
use crate::Dialect;

/// How code is written between tags.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Braces {
    /// `{{ code }}`, and only in text.
    Double,
    /// `{code}`, also in tags.
    Single,
    /// The same, where the code may hold markup. The braces in text are left to the caller.
    InTagsOnly,
}

pub(super) struct Markup<'t> {
    text: &'t str,
    at: usize,
    braces: Braces,
}

pub(super) enum Piece<'t> {
    Open(Tag<'t>),
    Close(&'t str),
    Code(&'t str),
    Text(&'t str),
}

pub(super) struct Tag<'t> {
    pub(super) name: &'t str,
    pub(super) attributes: Vec<Attribute<'t>>,
    pub(super) closes_itself: bool,
}

#[derive(Default)]
pub(super) struct Attribute<'t> {
    /// Empty for `{name}` and `{...rest}`.
    pub(super) name: &'t str,
    /// Without its quotes.
    pub(super) value: &'t str,
    /// What its value has in single braces.
    pub(super) code: Vec<&'t str>,
}

impl<'t> Tag<'t> {
    pub(super) fn get(&self, name: &str) -> Option<&'t str> {
        self.attributes.iter().find(|attribute| attribute.name == name).map(|attribute| attribute.value)
    }

    /// The language of a `<script>`.
    pub(super) fn dialect(&self) -> Option<Dialect> {
        dialect_named(self.get("lang").or(self.get("type")).unwrap_or_default())
    }
}

impl<'t> Markup<'t> {
    pub(super) fn new(text: &'t str, at: usize, braces: Braces) -> Self {
        Markup { text, at, braces }
    }

    pub(super) fn next_piece(&mut self) -> Option<Piece<'t>> {
        while self.eat("<!--") {
            self.take_through("-->");
        }
        Some(match (self.rest().as_bytes(), self.braces) {
            ([], _) => return None,
            ([b'<', b'/', ..], _) => Piece::Close(self.take_through(">")[2..].trim()),
            ([b'<', first, ..], _) if first.is_ascii_alphabetic() => Piece::Open(self.tag()),
            ([b'{', b'{', ..], Braces::Double) => Piece::Code(&self.take_through("}}")[2..]),
            // `{/if}` would start a regular expression.
            ([b'{', b'/', first, ..], Braces::Single) if first.is_ascii_alphabetic() => {
                Piece::Code(&self.take_through("}")[1..])
            }
            ([b'{', ..], Braces::Single) => Piece::Code(self.code()),
            (rest, _) => {
                Piece::Text(self.take(memchr::memchr2(b'<', b'{', &rest[1..]).map_or(rest.len(), |it| it + 1)))
            }
        })
    }

    /// The content of the element that has just been opened, in which nothing is markup.
    pub(super) fn raw_content(&mut self, tag: &Tag<'_>) -> Range<usize> {
        let start = self.at;
        let closes = |&(at, _): &(usize, &str)| {
            let after = self.rest()[at + 2..].split_at_checked(tag.name.len());
            after.is_some_and(|(name, rest)| name.eq_ignore_ascii_case(tag.name) && rest.trim_start().starts_with('>'))
        };
        if !tag.closes_itself {
            self.at += self.rest().match_indices("</").find(closes).map_or(self.rest().len(), |(at, _)| at);
        }
        start..self.at
    }

    fn tag(&mut self) -> Tag<'t> {
        self.at += 1;
        let name = self.take_until(|c| c.is_whitespace() || matches!(c, '/' | '>'));
        let mut tag = Tag { name, attributes: Vec::new(), closes_itself: false };
        loop {
            self.take_until(|c| !c.is_whitespace());
            tag.closes_itself = self.eat("/>");
            if tag.closes_itself || self.eat(">") || self.rest().is_empty() {
                return tag;
            }
            if !self.eat("/") {
                tag.attributes.push(self.attribute());
            }
        }
    }

    pub(super) fn attribute(&mut self) -> Attribute<'t> {
        if self.is_at_code() {
            return Attribute { code: vec![self.code()], ..Attribute::default() };
        }
        let name = self.take_until(|c| c.is_whitespace() || matches!(c, '=' | '/' | '>'));
        let mut attribute = Attribute { name, ..Attribute::default() };
        self.take_until(|c| !c.is_whitespace());
        if !self.eat("=") {
            return attribute;
        }
        self.take_until(|c| !c.is_whitespace());
        let quote = ["\"", "'", "`"].into_iter().find(|quote| self.eat(quote));
        let start = self.at;
        while let Some(next) = self.rest().chars().next() {
            match quote {
                Some(quote) if self.rest().starts_with(quote) => break,
                None if next.is_whitespace() || next == '>' || self.rest().starts_with("/>") => break,
                // Astro takes a brace in quotes as it is.
                _ if self.is_at_code() && (quote.is_none() || self.braces == Braces::Single) => {
                    attribute.code.push(self.code())
                }
                _ => self.at += next.len_utf8(),
            }
        }
        attribute.value = &self.text[start..self.at];
        quote.into_iter().for_each(|quote| _ = self.eat(quote));
        attribute
    }

    fn is_at_code(&self) -> bool {
        self.braces != Braces::Double && self.rest().starts_with('{')
    }

    fn code(&mut self) -> &'t str {
        self.at += 1;
        let code = self.take(code::length_to_closing_brace(self.rest()));
        self.eat("}");
        code
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let is_there = self.rest().starts_with(prefix);
        self.at += if is_there { prefix.len() } else { 0 };
        is_there
    }

    fn take(&mut self, length: usize) -> &'t str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    fn take_until(&mut self, stops: impl Fn(char) -> bool) -> &'t str {
        self.take(self.rest().find(stops).unwrap_or(self.rest().len()))
    }

    /// Gives what comes before `end`, and goes on after it.
    fn take_through(&mut self, end: &str) -> &'t str {
        let before = self.take(self.rest().find(end).unwrap_or(self.rest().len()));
        self.eat(end);
        before
    }
}
