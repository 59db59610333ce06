//! `.svelte` files: markup, with up to two scripts at its top level.

use super::markup::{Attribute, Braces, Markup, Piece};
use super::{Role, Scanned, Script, TemplateNames};

pub(super) fn scan(text: &str) -> Scanned {
    let mut scanned = Scanned::default();
    let mut markup = Markup::new(text, 0, Braces::Single);
    // Other elements need no end tag, so only these tell that a script is the page's and not the component's.
    let mut depth = 0_usize;
    let nests = |name: &str| matches!(name, "svelte:head" | "div");
    while let Some(piece) = markup.next_piece() {
        match piece {
            Piece::Open(tag) if matches!(tag.name, "script" | "style") => {
                let content = markup.raw_content(&tag);
                let is_module = tag.get("module").is_some() || tag.get("context") == Some("module");
                let role = if is_module { Role::Module } else { Role::Instance };
                let is_own = tag.name == "script" && depth == 0 && !content.is_empty();
                if is_own && scanned.scripts.iter().all(|script| script.role != role) {
                    scanned.scripts.extend(tag.dialect().map(|dialect| Script { content, dialect, role }));
                }
            }
            Piece::Open(tag) => {
                depth += usize::from(nests(tag.name) && !tag.closes_itself);
                scanned.template.read_tag_name(tag.name);
                tag.attributes.iter().for_each(|it| attribute(it, &mut scanned.template));
            }
            Piece::Close(name) => depth = depth.saturating_sub(usize::from(nests(name))),
            Piece::Code(code) if code.starts_with('/') && !code.starts_with("/*") && !code.starts_with("//") => {
                depth = depth.saturating_sub(1)
            }
            Piece::Code(code) => {
                depth += usize::from(code.starts_with('#'));
                // A block's keyword is no name, and what `@const` declares is none of the script's.
                let is_tag = code.starts_with(['#', ':', '@']);
                let keyword = code.split(char::is_whitespace).next().filter(|_| is_tag).unwrap_or_default();
                let declared = code.find('=').filter(|_| keyword == "@const").map(|equals| equals + 1);
                scanned.template.read(&code[declared.unwrap_or(keyword.len())..]);
            }
            Piece::Text(_) => {}
        }
    }
    let stores = scanned.template.mentioned.iter().filter_map(|name| name.strip_prefix('$'));
    let stores: Vec<_> = stores.filter(|name| !name.is_empty() && !name.starts_with('$')).map(Box::from).collect();
    scanned.template.mentioned.extend(stores);
    scanned
}

fn attribute(Attribute { name, code, .. }: &Attribute<'_>, names: &mut TemplateNames) {
    let (directive, argument) = name.split('|').next().and_then(|it| it.split_once(':')).unwrap_or_default();
    match (directive, &code[..]) {
        ("bind", [target]) if argument == "this" => names.bind_element(target),
        ("bind", [target]) => names.bind(target),
        ("bind", []) => names.bind(argument),
        ("use" | "transition" | "in" | "out" | "animate", _) | ("class" | "style", []) => {
            code.iter().chain([&argument]).for_each(|code| names.read(code))
        }
        _ => code.iter().for_each(|code| names.read(code)),
    }
}
