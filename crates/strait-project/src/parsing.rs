//! From a file's text to its tree, which is kept beside the database so that it can be let go.

use std::path::Path;
use std::sync::Arc;

use strait_db::{Db, File};
use strait_syntax::{Dialect, Framework, Parse, Survey};

/// A file's errors, directives and module references.
///
/// They hold offsets, so nearly every edit changes them, and comparing would be wasted.
#[salsa::tracked(no_eq, returns(deref))]
pub fn survey(db: &dyn Db, file: File) -> Arc<Survey> {
    parse(db, file).survey().clone()
}

/// Frees a file's tree. It is made again if it is asked for after all.
pub fn forget_tree(db: &dyn Db, file: File) {
    // The survey is taken from the tree, and is needed for longer.
    survey(db, file);
    file.scratch(db).clear();
}

/// The syntax tree of a file. A query that asks for it depends on the file's text.
pub fn parse(db: &dyn Db, file: File) -> Parse {
    let scratch = file.scratch(db);
    let previous = scratch.get::<Parsed>();
    let detail = if file.is_outlined(db) { Detail::Outline } else { Detail::Full };
    let parsed = Parsed::new(file.path(db), file.text(db).clone(), detail, previous);
    scratch.set(parsed.clone());
    parsed.parse.clone()
}

/// A text with its tree. The last one of each file is kept in the file's scratch slot, which is how [`parse`]
/// finds the tree that the loader made, or an earlier one to reparse.
pub(crate) struct Parsed {
    pub(crate) text: Arc<str>,
    pub(crate) parse: Parse,
    pub(crate) detail: Detail,
}

/// How much of a declaration file is parsed at once. Both give the same declarations.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Detail {
    Full,
    /// For a library, whose syntax errors are not reported.
    Outline,
}

impl Parsed {
    pub(crate) fn new(path: &Path, text: Arc<str>, detail: Detail, previous: Option<Arc<Parsed>>) -> Arc<Parsed> {
        let dialect = Dialect::from_path(path);
        let previous = match previous.filter(|it| it.detail == detail) {
            Some(previous) if is_same_text(&previous.text, &text) => return previous,
            other => other,
        };
        let _span = tracing::debug_span!("parse", path = %path.display()).entered();
        let parse = match previous {
            _ if let Some(framework) = Framework::of(path) => strait_syntax::parse_component(&text, framework),
            _ if detail == Detail::Outline && dialect.is_declaration() => strait_syntax::parse_outline(&text),
            Some(previous) => previous.parse.reparse(&previous.text, &text),
            None => strait_syntax::parse(&text, dialect),
        };
        Arc::new(Parsed { text, parse, detail })
    }
}

pub(crate) fn is_same_text(a: &Arc<str>, b: &Arc<str>) -> bool {
    Arc::ptr_eq(a, b) || a == b
}
