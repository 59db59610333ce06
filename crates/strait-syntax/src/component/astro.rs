//! `.astro` files: front matter that runs on the server, and markup with scripts for the browser.

use std::ops::Range;

use super::markup::{Braces, Markup, Piece};
use super::{Role, Scanned, Script, code};
use crate::Dialect;

const FENCE: &str = "---";

pub(super) fn scan(text: &str) -> Scanned {
    let mut scanned = Scanned::default();
    let front_matter = front_matter(text);
    let start = front_matter.as_ref().map_or(0, |content| content.end);
    scanned.scripts.extend(front_matter.map(|content| Script { content, dialect: Dialect::Ts, role: Role::Instance }));
    let mut markup = Markup::new(text, start, Braces::InTagsOnly);
    // Code and markup nest in each other, so all text inside braces is taken for code.
    let mut depth = 0_usize;
    while let Some(piece) = markup.next_piece() {
        match piece {
            Piece::Open(tag) => {
                scanned.template.read_tag_name(tag.name);
                tag.attributes.iter().flat_map(|it| &it.code).for_each(|code| scanned.template.read(code));
                if !matches!(tag.name, "script" | "style") && tag.get("is:raw").is_none() {
                    continue;
                }
                let content = markup.raw_content(&tag);
                if tag.name == "script" && tag.dialect().is_some() && !content.is_empty() {
                    scanned.scripts.push(Script { content, dialect: Dialect::Ts, role: Role::Client });
                }
            }
            Piece::Text(text) => {
                depth += usize::from(text.starts_with('{'));
                for part in text.split_inclusive('}') {
                    if depth > 0 {
                        scanned.template.read(part);
                        depth -= usize::from(part.ends_with('}'));
                    }
                }
            }
            Piece::Close(_) | Piece::Code(_) => {}
        }
    }
    scanned
}

fn front_matter(text: &str) -> Option<Range<usize>> {
    let mut rest = text.trim_start_matches('\u{feff}').trim_start();
    while rest.starts_with("<!--") {
        rest = rest.split_once("-->")?.1.trim_start();
    }
    let rest = rest.strip_prefix(FENCE)?;
    let start = text.len() - rest.len();
    let starts_line = |at: usize| rest[..at].trim_end_matches([' ', '\t']).ends_with(['\n', '\r']);
    let is_fence = |at: usize| rest[at..].starts_with(FENCE) && starts_line(at);
    // A comment or a template literal may hold a line of dashes, as Markdown does.
    let end = code::token_starts(rest).find(|&at| is_fence(at));
    let end = end.or_else(|| rest.match_indices(FENCE).map(|(at, _)| at).find(|&at| starts_line(at)));
    Some(start..start + end.or_else(|| rest.find(FENCE)).unwrap_or(rest.len()))
}
