//! Comments that instruct the compiler.

use rowan::{TextRange, TextSize};

use crate::ResolutionMode;

/// Notes the directives that count anywhere in a file.
pub(crate) fn in_comment(comment: &str, range: TextRange, found: &mut Vec<Directive>) {
    // Of a block comment, only the last line is next to the code that it is about.
    let last_line = memchr::memrchr2(b'\n', b'\r', comment.as_bytes()).map_or(comment, |end| &comment[end + 1..]);
    let words = last_line.trim_start().trim_start_matches(['/', '*']).trim_start();
    let kind = if words.starts_with("@ts-ignore") {
        DirectiveKind::TsIgnore
    } else if words.starts_with("@ts-expect-error") {
        DirectiveKind::TsExpectError
    } else if let Some(rest) = after_word(words, "strait-ignore") {
        let rest = rest.strip_suffix("*/").unwrap_or(rest);
        let names =
            rest.split([',', ' ', '\t']).filter(|name| !name.is_empty()).take_while(|name| !name.starts_with("--"));
        DirectiveKind::StraitIgnore(names.map(|name| (name.into(), range_of(name, comment, range))).collect())
    } else if let Some(names) = declared_globals(comment) {
        DirectiveKind::Globals(names)
    } else {
        return;
    };
    found.push(Directive { kind, range });
}

/// Notes the directives that count only above a file's first token.
pub(crate) fn in_header_comment(comment: &str, range: TextRange, found: &mut Vec<Directive>) {
    if comment.starts_with("/*") {
        let pragmas = comment.match_indices('@').filter_map(|(at, _)| jsx_pragma(&comment[at + 1..]));
        found.extend(pragmas.map(|kind| Directive { kind, range }));
        return;
    }
    let words = comment.trim_start_matches('/').trim_start();
    if after_word(words, "@ts-nocheck").is_some() {
        found.push(Directive { kind: DirectiveKind::TsNoCheck, range });
    } else if after_word(words, "@ts-check").is_some() {
        found.push(Directive { kind: DirectiveKind::TsCheck, range });
    } else if comment.starts_with("///")
        && let Some((kind, value)) = after_word(words, "<reference").and_then(reference)
    {
        found.push(Directive { kind, range: range_of(value, comment, range) });
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Directive {
    pub kind: DirectiveKind,
    /// For a reference, the attribute's value inside its quotes. For the others, the whole comment.
    pub range: TextRange,
}

/// References, `@ts-check`, `@ts-nocheck` and JSX pragmas count only above a file's first token.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum DirectiveKind {
    /// `/// <reference path="..." />`
    ReferencePath(Box<str>),
    /// `/// <reference types="..." resolution-mode="..." />`
    ReferenceTypes(Box<str>, Option<ResolutionMode>),
    /// `/// <reference lib="..." />`
    ReferenceLib(Box<str>),
    /// `/// <reference no-default-lib="true" />`
    NoDefaultLib,
    TsIgnore,
    TsExpectError,
    TsNoCheck,
    TsCheck,
    /// `@jsx h`
    JsxFactory(Box<str>),
    /// `@jsxFrag Fragment`
    JsxFragmentFactory(Box<str>),
    JsxImportSource(Box<str>),
    /// `@jsxRuntime classic` or `automatic`, as written.
    JsxRuntime(Box<str>),
    /// `// strait-ignore RULE, RULE -- reason`, with each rule's name and range.
    StraitIgnore(Vec<(Box<str>, TextRange)>),
    /// The linters' `/* global NAME, NAME */`.
    Globals(Vec<Box<str>>),
}

fn declared_globals(comment: &str) -> Option<Vec<Box<str>>> {
    let words = comment.strip_prefix("/*")?.trim_start();
    let names = after_word(words, "global").or_else(|| after_word(words, "globals"))?;
    let is_separator = |c: char| !c.is_alphanumeric() && !matches!(c, '_' | '$');
    Some(names.split(is_separator).filter(|name| !name.is_empty()).map(Box::from).collect())
}

/// The pragma in the text that follows an `@`.
fn jsx_pragma(text: &str) -> Option<DirectiveKind> {
    type Pragma = (&'static str, fn(Box<str>) -> DirectiveKind);
    let pragmas: [Pragma; 4] = [
        ("jsx", DirectiveKind::JsxFactory),
        ("jsxFrag", DirectiveKind::JsxFragmentFactory),
        ("jsxImportSource", DirectiveKind::JsxImportSource),
        ("jsxRuntime", DirectiveKind::JsxRuntime),
    ];
    let (rest, kind) = pragmas.into_iter().find_map(|(name, kind)| Some((after_word(text, name)?, kind)))?;
    let value = rest.trim_start_matches([' ', '\t']).split(|c: char| c.is_whitespace() || c == '*').next()?;
    (!value.is_empty()).then(|| kind(value.into()))
}

/// The reference that these attributes make, and the value that names its target.
fn reference(attributes: &str) -> Option<(DirectiveKind, &str)> {
    let get = |name| attribute(attributes, name);
    if !attributes.contains("/>") {
        None
    } else if let Some(value @ "true") = get("no-default-lib") {
        Some((DirectiveKind::NoDefaultLib, value))
    } else if let Some(value) = get("types") {
        let mode = get("resolution-mode").and_then(ResolutionMode::from_name);
        Some((DirectiveKind::ReferenceTypes(value.into(), mode), value))
    } else if let Some(value) = get("lib") {
        Some((DirectiveKind::ReferenceLib(value.into()), value))
    } else {
        get("path").map(|value| (DirectiveKind::ReferencePath(value.into()), value))
    }
}

fn attribute<'a>(mut attributes: &'a str, wanted: &str) -> Option<&'a str> {
    loop {
        let (name, rest) = attributes.split_once('=')?;
        let rest = rest.trim_start();
        let quote = rest.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
        let (value, rest) = rest[1..].split_once(quote)?;
        if name.trim().eq_ignore_ascii_case(wanted) {
            return Some(value);
        }
        attributes = rest;
    }
}

/// What follows `word`, if `text` starts with it as a whole word, in any letter case.
fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    let is_whole = !rest.starts_with(|c: char| c.is_alphanumeric() || c == '-');
    (start.eq_ignore_ascii_case(word) && is_whole).then_some(rest)
}

/// The range of `part`, a slice of the comment at `range`.
fn range_of(part: &str, comment: &str, range: TextRange) -> TextRange {
    let offset = part.as_ptr().addr() - comment.as_ptr().addr();
    TextRange::at(range.start() + TextSize::new(offset as u32), TextSize::of(part))
}
