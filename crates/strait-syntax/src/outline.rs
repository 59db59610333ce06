//! Reading a library's declarations without their bodies.
//!
//! A program uses few of the interfaces and classes that its libraries declare. In an *outline*, the body of each
//! one at the top level of the file or of a namespace is a single token, found by counting braces:
//!
//! ```text
//! InterfaceDecl("interface" " " Name " " DEFERRED_BODY)
//! ```
//!
//! [`Subtree::syntax`] parses that token when the declaration is first needed. Its errors are not reported.

use rowan::GreenNode;

use crate::{
    Dialect, Subtree,
    SyntaxKind::{self, *},
    grammar, lexer,
    parser::{Context, Parser, Source},
};

/// The parser's state while it makes an outline.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    /// The nesting of the statements whose bodies are deferred.
    pub(crate) depth: u32,
    /// How far braces have been counted. No text is counted twice, which keeps broken code linear.
    pub(crate) scanned_to: usize,
}

impl Outline {
    pub(crate) const START: Outline = Outline { depth: 1, scanned_to: 0 };
    /// Namespaces that are nested deeper are read in full.
    pub(crate) const MAX_DEPTH: u32 = 8;

    /// Where the body that opens at `start` ends. `None` if only the parser can tell, or if the body may name a
    /// module, which the loader has to know of.
    pub(crate) fn end_of_body(&mut self, text: &str, start: usize) -> Option<usize> {
        if start < self.scanned_to {
            return None;
        }
        let (mut at, mut open) = (start, 0_usize);
        let end = loop {
            let Some(byte) = text.as_bytes().get(at) else { break None };
            match byte {
                b'{' => open += 1,
                b'}' if open == 1 => break Some(at + 1),
                b'}' => open -= 1,
                b'/' | b'"' | b'\'' | b'`' => {
                    let lexeme = lexer::lex(text, at);
                    if lexeme.problem.is_some() || !is_opaque(lexeme.kind) {
                        break None;
                    }
                    at += lexeme.len as usize - 1;
                }
                b'i' if text.as_bytes()[at..].starts_with(b"import") && lexer::lex(text, at).kind == IMPORT_KW => {
                    break None;
                }
                _ => {}
            }
            at += 1;
        };
        self.scanned_to = at;
        end
    }
}

fn is_opaque(kind: SyntaxKind) -> bool {
    matches!(kind, COMMENT | DOC_COMMENT | STRING | TEMPLATE)
}

/// A declaration with its deferred body parsed, if it has one.
pub(crate) fn complete(declaration: &GreenNode) -> Option<Subtree> {
    let body = declaration.children().next_back()?.into_token().filter(|it| it.kind() == DEFERRED_BODY.into())?;
    let mut p = Parser::new(body.text(), body.text().len(), Source::File(Dialect::Dts), Context::empty());
    grammar::deferred_body(&mut p, declaration.kind().into());
    let parsed = Subtree::from(p.take_root(ERROR));
    let last = declaration.children().len() - 1;
    Some(declaration.splice_children(last..=last, parsed.green().children().map(|child| child.to_owned())).into())
}
