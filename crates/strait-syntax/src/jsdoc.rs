//! JSDoc comments, parsed on demand into a tree of their own.
//!
//! ```
//! use strait_syntax::{AstNode, ast, jsdoc};
//!
//! let doc = jsdoc::parse("/** @param {?string} [name] who to greet */");
//! let Some(ast::Tag::ParamTag(param)) = doc.tags().next() else { panic!() };
//! assert!(param.is_optional());
//! assert_eq!(param.doc_type().unwrap().ty().unwrap().syntax().to_string(), "?string");
//! ```

use rowan::{GreenNode, GreenNodeData, GreenToken, NodeOrToken, TextRange, TextSize};

use crate::{
    AstNode, MAX_FILE_SIZE, ModuleReference, Subtree,
    SyntaxKind::{self, *},
    SyntaxNode,
    ast::{self, Marker},
    grammar,
    parser::{Context, Parser, Source},
};

/// How deep a comment's tree may be. A deeper comment is read as having no tags.
///
/// The bound lets the tree be dropped like any other value, without a [`Subtree`] around it.
pub const MAX_DEPTH: usize = 256;

/// Parses a whole comment, from `/**` to `*/`. Ranges in the tree are relative to its start.
///
/// There are no errors: what is malformed is kept as text.
pub fn parse(comment: &str) -> ast::JsDoc {
    let tree = read(comment).map(|mut p| Subtree::from(p.take_root(JS_DOC)));
    let root = match tree.filter(|tree| is_shallow(tree.green())) {
        Some(tree) => tree.green().clone(),
        None => GreenNode::new(JS_DOC.into(), [GreenToken::new(DOC_TEXT.into(), comment).into()]),
    };
    ast::JsDoc::cast(SyntaxNode::new_root(root)).expect("the root is a doc comment")
}

/// The imports of the comment that starts at `offset` in its file.
pub(crate) fn module_references(comment: &str, offset: TextSize) -> Vec<ModuleReference> {
    let parser = comment.contains("import").then(|| read(comment)).flatten();
    let mut references = parser.map(|mut p| std::mem::take(&mut p.remarks.module_references)).unwrap_or_default();
    references.iter_mut().for_each(|reference| reference.range += offset);
    references
}

/// The parser after reading the comment, if it has tags.
fn read(comment: &str) -> Option<Parser<'_>> {
    let spans = if comment.len() <= MAX_FILE_SIZE { tag_spans(comment) } else { Vec::new() };
    if spans.is_empty() {
        return None;
    }
    let mut p = Parser::new(comment, 0, Source::DocComment, Context::empty());
    grammar::doc_tags::comment(&mut p, comment, &spans);
    p.refusal.is_none().then_some(p)
}

fn is_shallow(root: &GreenNodeData) -> bool {
    let mut level = vec![root];
    (0..MAX_DEPTH).any(|_| {
        level = level.iter().flat_map(|node| node.children().filter_map(NodeOrToken::into_node)).collect();
        level.is_empty()
    })
}

/// Whether the character at `offset` is the `*` that opens a line of the comment.
pub(crate) fn is_margin(text: &str, offset: usize) -> bool {
    text[offset..].starts_with('*') && text[..offset].trim_end_matches([' ', '\t']).ends_with(['\n', '\r'])
}

/// A tag that we know, with its text up to the next tag of any name.
#[derive(Clone, Copy)]
pub(crate) struct TagSpan {
    pub(crate) kind: TagKind,
    /// With the `@`.
    pub(crate) name: TextRange,
    pub(crate) end: u32,
}

/// What follows a tag's name.
#[derive(Clone, Copy)]
pub(crate) enum TagKind {
    Param,
    Property,
    /// A type in braces, in a node of this kind.
    Braced(SyntaxKind),
    /// A type whose braces may be left out, in a node of this kind.
    Bare(SyntaxKind),
    Typedef,
    Callback,
    Overload,
    Template,
    Import,
    Marker,
}

impl TagKind {
    fn from_name(name: &str) -> Option<TagKind> {
        Some(match name {
            "@param" | "@arg" | "@argument" => TagKind::Param,
            "@property" | "@prop" => TagKind::Property,
            "@returns" | "@return" => TagKind::Braced(RETURNS_TAG),
            "@satisfies" => TagKind::Braced(SATISFIES_TAG),
            "@type" => TagKind::Bare(TYPE_TAG),
            "@this" => TagKind::Bare(THIS_TAG),
            "@enum" => TagKind::Bare(ENUM_TAG),
            "@extends" | "@augments" => TagKind::Bare(EXTENDS_TAG),
            "@implements" => TagKind::Bare(IMPLEMENTS_TAG),
            "@typedef" => TagKind::Typedef,
            "@callback" => TagKind::Callback,
            "@overload" => TagKind::Overload,
            "@template" => TagKind::Template,
            "@import" => TagKind::Import,
            _ => return Marker::from_tag_name(name).map(|_| TagKind::Marker),
        })
    }
}

/// A tag starts at an `@` that opens a word, outside any backticks on its line.
fn tag_spans(comment: &str) -> Vec<TagSpan> {
    let body = comment.strip_suffix("*/").unwrap_or(comment);
    let mut spans: Vec<TagSpan> = Vec::new();
    let mut in_backticks = false;
    for at in memchr::memchr3_iter(b'@', b'`', b'\n', body.as_bytes()) {
        match body.as_bytes()[at] {
            b'\n' => in_backticks = false,
            b'`' => in_backticks = !in_backticks,
            _ if !in_backticks && body[..at].ends_with(|c: char| c.is_whitespace() || c == '*') => {
                let length = body[at + 1..].bytes().take_while(|&c| c.is_ascii_alphanumeric() || c == b'-').count();
                let name = TextRange::at(TextSize::new(at as u32), TextSize::new(1 + length as u32));
                if let Some(last) = spans.last_mut().filter(|_| length > 0) {
                    last.end = last.end.min(at as u32);
                }
                spans.extend(TagKind::from_name(&body[name]).map(|kind| TagSpan {
                    kind,
                    name,
                    end: body.len() as u32,
                }));
            }
            _ => {}
        }
    }
    spans
}
