//! The query from a file's text to its tree.

use std::path::Path;
use std::sync::Arc;

use strait_db::{Db, File};
use strait_syntax::{Dialect, Parse};

/// The syntax tree of a file.
///
/// Trees are lossless, so a new text always gives a new tree, and comparing the two would be wasted.
#[salsa::tracked(no_eq)]
pub fn parse(db: &dyn Db, file: File) -> Parse {
    let scratch = file.scratch(db);
    let parsed = Parsed::new(file.path(db), file.text(db).clone(), scratch.get());
    scratch.set(parsed.clone());
    parsed.parse.clone()
}

/// A text with its tree. The last one of each file is kept in the file's scratch slot, which is how the query
/// finds the tree that the loader made, or an earlier one to reparse.
pub(crate) struct Parsed {
    pub(crate) text: Arc<str>,
    pub(crate) parse: Parse,
}

impl Parsed {
    pub(crate) fn new(path: &Path, text: Arc<str>, previous: Option<Arc<Parsed>>) -> Arc<Parsed> {
        let dialect = Dialect::from_path(path);
        let previous = match previous.filter(|previous| previous.parse.dialect() == dialect) {
            Some(previous) if is_same_text(&previous.text, &text) => return previous,
            other => other,
        };
        let _span = tracing::debug_span!("parse", path = %path.display()).entered();
        let parse = match previous {
            Some(previous) => previous.parse.reparse(&previous.text, &text),
            None => strait_syntax::parse(&text, dialect),
        };
        Arc::new(Parsed { text, parse })
    }
}

pub(crate) fn is_same_text(a: &Arc<str>, b: &Arc<str>) -> bool {
    Arc::ptr_eq(a, b) || a == b
}
