//! The result of parsing a file.

use std::sync::Arc;

use rowan::{GreenNode, GreenToken};

use crate::{
    AmbientModule, AstNode, Dialect, Directive, ModuleReference, Refusal, Subtree, SyntaxError, SyntaxKind, SyntaxNode,
    ast,
};

pub fn parse(text: &str, dialect: Dialect) -> Parse {
    let token = GreenToken::new(SyntaxKind::UNKNOWN.into(), text);
    let root = GreenNode::new(SyntaxKind::SOURCE_FILE.into(), [token.into()]).into();
    Parse(Arc::new(ParseData { root, dialect, findings: Findings::default(), refusal: None }))
}

/// A file's tree, and what was noted on the way. Cloning is cheap.
///
/// Keep it alive longer than the nodes taken from it, for the reason that [`Subtree`] gives.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Parse(pub(crate) Arc<ParseData>);

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct ParseData {
    pub(crate) root: Subtree,
    pub(crate) dialect: Dialect,
    pub(crate) findings: Findings,
    pub(crate) refusal: Option<Refusal>,
}

/// Each list is in the order of the text.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Findings {
    pub(crate) errors: Vec<SyntaxError>,
    pub(crate) directives: Vec<Directive>,
    pub(crate) module_references: Vec<ModuleReference>,
    pub(crate) ambient_modules: Vec<AmbientModule>,
    pub(crate) has_module_syntax: bool,
    pub(crate) has_jsx: bool,
}

impl Parse {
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
        &self.0.findings.errors
    }

    /// The limit that kept this file from being parsed. It is not among [`Parse::errors`].
    pub fn refusal(&self) -> Option<Refusal> {
        self.0.refusal
    }

    pub fn directives(&self) -> &[Directive] {
        &self.0.findings.directives
    }

    pub fn module_references(&self) -> &[ModuleReference] {
        &self.0.findings.module_references
    }

    pub fn ambient_modules(&self) -> &[AmbientModule] {
        &self.0.findings.ambient_modules
    }

    /// Whether the file has a top-level `import` or `export`, or `import.meta` anywhere.
    pub fn has_module_syntax(&self) -> bool {
        self.0.findings.has_module_syntax
    }

    /// Whether the file has a JSX element, and so may import a JSX runtime implicitly.
    pub fn has_jsx(&self) -> bool {
        self.0.findings.has_jsx
    }

    /// The parse of `new_text`, given that `self` is that of `old_text`.
    pub fn reparse(&self, _old_text: &str, new_text: &str) -> Parse {
        parse(new_text, self.dialect())
    }
}
