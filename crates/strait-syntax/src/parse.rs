//! The result of parsing a file.

use std::sync::Arc;

use rowan::{GreenNode, GreenToken};

use crate::{
    AmbientModule, AstNode, Dialect, Directive, MAX_FILE_SIZE, ModuleReference, Refusal, Subtree, SyntaxError,
    SyntaxKind, SyntaxNode, ast, grammar,
    outline::Outline,
    parser::{Context, Parser, Source},
    reaches_outside,
    remarks::Remarks,
    reparse::{self, Island},
};

pub fn parse(text: &str, dialect: Dialect) -> Parse {
    parse_with(text, dialect, None)
}

/// Parses a declaration file, but leaves the bodies of its interfaces and classes to [`Subtree::syntax`].
pub fn parse_outline(text: &str) -> Parse {
    parse_with(text, Dialect::Dts, Some(Outline::START))
}

fn parse_with(text: &str, dialect: Dialect, outline: Option<Outline>) -> Parse {
    if text.len() > MAX_FILE_SIZE {
        return refuse("", dialect, Refusal::TooLarge);
    }
    let read = |context| {
        let mut p = Parser::new(text, text.len(), Source::File(dialect), context);
        p.outline = outline;
        grammar::source_file(&mut p);
        p
    };
    let mut p = read(Context::empty());
    // `await (x)` is a call in a script, and only the end of the file tells whether it is one.
    if p.saw_top_level_await_name && !p.remarks.module_syntax.is_empty() {
        p = read(Context::AWAIT);
    }
    if let Some(refusal) = p.refusal {
        return refuse(text, dialect, refusal);
    }
    let root = p.take_root(SyntaxKind::SOURCE_FILE);
    let (mut remarks, islands) = (std::mem::take(&mut p.remarks), std::mem::take(&mut p.islands));
    remarks.sort();
    Parse::new(root, dialect, remarks, islands)
}

fn refuse(text: &str, dialect: Dialect, refusal: Refusal) -> Parse {
    let token = (!text.is_empty()).then(|| GreenToken::new(SyntaxKind::UNKNOWN.into(), text).into());
    let root = GreenNode::new(SyntaxKind::SOURCE_FILE.into(), token).into();
    let (remarks, errors, islands) = Default::default();
    Parse(Arc::new(ParseData { root, dialect, remarks, errors, islands, refusal: Some(refusal) }))
}

/// A file's tree, and what was noted on the way. Cloning is cheap.
///
/// Keep it alive longer than the nodes taken from it, for the reason that [`Subtree`] gives.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Parse(pub(crate) Arc<ParseData>);

#[derive(Debug)]
pub(crate) struct ParseData {
    pub(crate) root: Subtree,
    pub(crate) dialect: Dialect,
    pub(crate) remarks: Remarks,
    errors: Vec<SyntaxError>,
    pub(crate) islands: Vec<Island>,
    refusal: Option<Refusal>,
}

/// The islands only make the next parse faster, so they are not compared.
impl PartialEq for ParseData {
    fn eq(&self, other: &ParseData) -> bool {
        (&self.root, self.dialect, &self.remarks, self.refusal)
            == (&other.root, other.dialect, &other.remarks, other.refusal)
    }
}

impl Eq for ParseData {}

impl Parse {
    pub(crate) fn new(root: GreenNode, dialect: Dialect, remarks: Remarks, islands: Vec<Island>) -> Parse {
        let errors = remarks.errors_to_report();
        Parse(Arc::new(ParseData { root: root.into(), dialect, remarks, errors, islands, refusal: None }))
    }

    pub fn green(&self) -> &GreenNode {
        self.0.root.green()
    }

    pub fn syntax(&self) -> SyntaxNode {
        self.0.root.syntax()
    }

    pub fn tree(&self) -> ast::SourceFile {
        ast::SourceFile::cast(self.syntax()).expect("the root is a source file")
    }

    pub fn dialect(&self) -> Dialect {
        self.0.dialect
    }

    pub fn errors(&self) -> &[SyntaxError] {
        &self.0.errors
    }

    /// The limit that kept this file from being parsed. It is not among [`Parse::errors`].
    pub fn refusal(&self) -> Option<Refusal> {
        self.0.refusal
    }

    pub fn directives(&self) -> &[Directive] {
        &self.0.remarks.directives
    }

    pub fn module_references(&self) -> &[ModuleReference] {
        &self.0.remarks.module_references
    }

    pub fn ambient_modules(&self) -> &[AmbientModule] {
        &self.0.remarks.ambient_modules
    }

    /// Whether the file has a top-level `import` or `export`, or `import.meta` anywhere.
    pub fn has_module_syntax(&self) -> bool {
        !self.0.remarks.module_syntax.is_empty()
    }

    /// Whether it has module syntax, and does not [reach outside](reaches_outside) itself.
    pub fn is_self_contained(&self) -> bool {
        self.has_module_syntax() && !reaches_outside(self.green())
    }

    /// Whether the file has a JSX element, and so may import a JSX runtime implicitly.
    pub fn has_jsx(&self) -> bool {
        !self.0.remarks.jsx.is_empty()
    }

    /// The parse of `new_text`, given that `self` is that of `old_text`.
    ///
    /// It equals a fresh parse. After an edit inside a block, it shares all nodes outside that block.
    pub fn reparse(&self, old_text: &str, new_text: &str) -> Parse {
        reparse::reparse(self, old_text, new_text).unwrap_or_else(|| parse(new_text, self.dialect()))
    }
}
