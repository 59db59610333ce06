//! Reading no more of a library than its names.
//!
//! A program uses few of the declarations in its libraries. In an *outline*, one at the top level of the file or of a
//! namespace is a *stub*: it stops after its name, and its end is found by skimming. Blanks take the place of the rest
//! and of the comments, so the tree has the right offsets but does not hold the text a second time.
//!
//! ```text
//! interface Node extends EventTarget { … }      InterfaceDecl("interface" " " Name " " blanks DEFERRED_BODY)
//! ```
//!
//! [`Excerpt::complete`] parses the declaration when it is first needed. Its errors are not reported.

mod skim;

use std::sync::{Arc, OnceLock};

use rowan::{GreenToken, NodeOrToken, TextRange};

pub(crate) use self::skim::{Ending, Skimmer};
use crate::{
    Dialect, Subtree,
    SyntaxKind::*,
    grammar,
    parser::{Context, Parser, Source},
};

/// The parser's state while it makes an outline.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    /// The nesting of the statements that become stubs.
    pub(crate) depth: u32,
    /// No text is skimmed twice, which keeps broken code linear.
    pub(crate) skimmed_to: usize,
}

impl Outline {
    pub(crate) const START: Outline = Outline { depth: 1, skimmed_to: 0 };
    /// Namespaces that are nested deeper are read in full.
    pub(crate) const MAX_DEPTH: u32 = 8;
}

/// The text that a node of an outline stands for. Two are equal if they read the same.
#[derive(Debug, Clone)]
pub struct Excerpt {
    file: Arc<str>,
    range: TextRange,
}

impl Excerpt {
    pub fn whole(file: Arc<str>) -> Excerpt {
        Excerpt { range: TextRange::up_to(rowan::TextSize::of(&*file)), file }
    }

    /// The part at `range`, which counts from the start of this one.
    pub fn part(&self, range: TextRange) -> Excerpt {
        Excerpt { file: self.file.clone(), range: range + self.range.start() }
    }

    /// The full tree of `node`, which stands for this text, if it is a stub.
    pub fn complete(&self, node: &Subtree) -> Option<Subtree> {
        if !is_stub(node) {
            return None;
        }
        let mut p = Parser::new(self.text(), self.text().len(), Source::File(Dialect::Dts), Context::empty());
        grammar::stub(&mut p, node.green().kind().into());
        let parsed = Subtree::from(p.take_root(ERROR));
        parsed.green().children().find_map(NodeOrToken::into_node).map(|node| node.to_owned().into())
    }

    /// Whether `node`, which stands for this text, is a stub whose name is followed by its body or its bases.
    pub fn is_stub_without_type_params(&self, node: &Subtree) -> bool {
        let mut at = 0;
        for child in node.green().children().filter(|_| is_stub(node)) {
            at += usize::from(child.text_len());
            if child.kind() == NAME.into() {
                return self.text()[at..]
                    .trim_ascii_start()
                    .starts_with(|next: char| next == '{' || next.is_ascii_alphabetic());
            }
        }
        false
    }

    fn text(&self) -> &str {
        &self.file[self.range]
    }
}

fn is_stub(node: &Subtree) -> bool {
    node.green().children().next_back().is_some_and(|last| last.kind() == DEFERRED_BODY.into())
}

impl PartialEq for Excerpt {
    fn eq(&self, other: &Excerpt) -> bool {
        self.text() == other.text()
    }
}

impl Eq for Excerpt {}

/// Whitespace of some length, out of a few tokens that all outlines share: about one for each octal digit.
pub(crate) fn blanks(mut length: usize) -> impl Iterator<Item = GreenToken> {
    const PLACES: usize = 5;
    static TOKENS: [[OnceLock<GreenToken>; 8]; PLACES] = [const { [const { OnceLock::new() }; 8] }; PLACES];
    std::iter::from_fn(move || {
        let place = (length.checked_ilog2()? as usize / 3).min(PLACES - 1);
        let digit = (length >> (3 * place)).min(7);
        let width = digit << (3 * place);
        length -= width;
        Some(TOKENS[place][digit].get_or_init(|| GreenToken::new(WHITESPACE.into(), &" ".repeat(width))).clone())
    })
}
