//! `.vue` files: top-level blocks, of which `<template>` holds markup and the others raw text.

use super::code::{camel_case, capitalized};
use super::markup::{Attribute, Braces, Markup, Piece};
use super::{Role, Scanned, Script, TemplateNames};

const BUILT_IN_DIRECTIVES: [&str; 14] =
    ["bind", "on", "model", "slot", "if", "else-if", "else", "for", "show", "html", "text", "once", "memo", "cloak"];

pub(super) fn scan(text: &str) -> Scanned {
    let mut scanned = Scanned::default();
    let mut markup = Markup::new(text, 0, Braces::Double);
    while let Some(piece) = markup.next_piece() {
        let Piece::Open(tag) = piece else { continue };
        if tag.name == "template" && !tag.closes_itself && matches!(tag.get("lang"), None | Some("" | "html")) {
            template(&mut markup, &mut scanned.template);
            continue;
        }
        let content = markup.raw_content(&tag);
        match (tag.name, tag.dialect()) {
            ("script", Some(dialect)) if !content.is_empty() => {
                let role = if tag.get("setup").is_some() { Role::Instance } else { Role::Module };
                scanned.scripts.push(Script { content, dialect, role });
            }
            ("template", _) => foreign_template(&text[content], &mut scanned.template),
            ("style", _) => style(&text[content], &mut scanned.template),
            _ => {}
        }
    }
    scanned
}

fn template(markup: &mut Markup<'_>, names: &mut TemplateNames) {
    let mut depth = 1;
    while depth > 0
        && let Some(piece) = markup.next_piece()
    {
        match piece {
            Piece::Open(tag) => {
                names.read_tag_name(tag.name);
                tag.attributes.iter().for_each(|it| attribute(it, names));
                depth += usize::from(tag.name == "template" && !tag.closes_itself);
                if matches!(tag.name, "script" | "style") {
                    markup.raw_content(&tag);
                }
            }
            Piece::Close("template") => depth -= 1,
            Piece::Code(code) => names.read(code),
            Piece::Close(_) | Piece::Text(_) => {}
        }
    }
}

/// Pug and its like write attributes and interpolations as HTML does, and only the tags otherwise.
fn foreign_template(text: &str, names: &mut TemplateNames) {
    let is_separator = |c: char| c.is_whitespace() || matches!(c, '(' | ',');
    for line in text.lines() {
        let mut rest = line;
        while let Some(equals) = rest.find('=') {
            let start = rest[..equals].trim_end().trim_end_matches(|c| !is_separator(c)).len();
            let found = Markup::new(rest, start, Braces::Double).attribute();
            attribute(&found, names);
            rest = &rest[rest.floor_char_boundary(equals + 1 + found.value.len())..];
        }
        names.read_tag_name(line.trim_start().split(|c| is_separator(c) || c == '.').next().unwrap_or_default());
    }
    text.split("{{").skip(1).filter_map(|after| after.split_once("}}")).for_each(|(code, _)| names.read(code));
}

fn style(text: &str, names: &mut TemplateNames) {
    let bound = text.split("v-bind(").skip(1).filter_map(|after| after.split_once(')'));
    bound.for_each(|(code, _)| names.read(code.trim().trim_matches(['"', '\''])));
}

fn attribute(&Attribute { name, value, .. }: &Attribute<'_>, names: &mut TemplateNames) {
    let (directive, argument) = match name.as_bytes() {
        b"ref" => return names.element_refs.extend([value.trim().into()]),
        [b':' | b'.', ..] => ("bind", &name[1..]),
        [b'@', ..] => ("on", &name[1..]),
        [b'#', ..] => ("slot", &name[1..]),
        [b'v', b'-', ..] => name[2..].split_once([':', '.']).unwrap_or((&name[2..], "")),
        _ => return,
    };
    let value = &value.replace("&amp;", "&").replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"");
    let mut modifiers = argument.split('.');
    let argument = modifiers.next().unwrap_or_default();
    if argument.starts_with('[') {
        names.read(argument);
    }
    if !BUILT_IN_DIRECTIVES.contains(&directive) {
        names.read(&format!("v{}", capitalized(&camel_case(directive))));
    }
    match directive {
        "model" => names.bind(value),
        "bind" if modifiers.any(|it| it == "sync") => names.bind(value),
        "bind" if argument == "ref" && !value.contains(['(', '>', '`', '\'']) => {
            // It is either a ref or a function that takes the element.
            names.bind_element(value);
            names.read(value);
        }
        "bind" if value.is_empty() => names.read(&camel_case(argument)),
        _ => names.read(value),
    }
}
