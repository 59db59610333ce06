//! The files that the client has open.

use std::sync::Arc;

use gen_lsp_types::{self as lsp, TextDocumentContentChangeEvent as ContentChange};
use serde_json::Value;
use strait_ide::{Encoding, Source};

use crate::convert;

pub(crate) struct Document {
    /// As the client spells it.
    pub(crate) uri: lsp::Uri,
    pub(crate) version: i32,
    pub(crate) source: Source,
    /// The diagnostics that the client has for this version, pushed or pulled.
    pub(crate) reported: Option<Value>,
}

impl Document {
    /// Each change is to the text that the one before it left. Gives the last text, if there was any change.
    pub(crate) fn edit(&mut self, version: i32, changes: Vec<ContentChange>, encoding: Encoding) -> Option<Arc<str>> {
        let mut last = None;
        for change in changes {
            let text = match change {
                ContentChange::TextDocumentContentChangeWholeDocument(whole) => whole.text,
                ContentChange::TextDocumentContentChangePartial(part) => {
                    let (old, span) = (self.source.text(), convert::span(&self.source, part.range, encoding));
                    [&old[..span.start], &part.text, &old[span.end..]].concat()
                }
            };
            self.source = Source::new(self.source.path(), last.insert(Arc::<str>::from(text)).clone());
        }
        self.version = version;
        self.reported = None;
        last
    }
}
