//! What is known of a file without its tree.

use crate::{
    AmbientModule, Dialect, Directive, Mention, ModuleReference, Refusal, Sections, Subtree, SyntaxError,
    reaches_outside, remarks::Remarks,
};

/// What the parser noted on its way through a file. It is small, and may outlive the tree.
#[derive(Debug, PartialEq, Eq)]
pub struct Survey {
    dialect: Dialect,
    pub(crate) remarks: Remarks,
    errors: Vec<SyntaxError>,
    refusal: Option<Refusal>,
    reaches_outside: bool,
    sections: Option<Box<Sections>>,
}

impl Survey {
    pub(crate) fn new(
        root: &Subtree,
        dialect: Dialect,
        remarks: Remarks,
        refusal: Option<Refusal>,
        sections: Option<Box<Sections>>,
    ) -> Survey {
        let errors = remarks.errors_to_report();
        Survey { dialect, remarks, errors, refusal, reaches_outside: reaches_outside(root.green()), sections }
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Set for a component.
    pub fn sections(&self) -> Option<&Sections> {
        self.sections.as_deref()
    }

    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// The limit that kept this file from being parsed. It is not among [`Survey::errors`].
    pub fn refusal(&self) -> Option<Refusal> {
        self.refusal
    }

    pub fn directives(&self) -> &[Directive] {
        &self.remarks.directives
    }

    pub fn module_references(&self) -> &[ModuleReference] {
        &self.remarks.module_references
    }

    pub fn ambient_modules(&self) -> &[AmbientModule] {
        &self.remarks.ambient_modules
    }

    pub fn mentions(&self) -> &[Mention] {
        &self.remarks.mentions
    }

    /// Whether the file has a top-level `import` or `export`, or `import.meta` anywhere, or is a component.
    pub fn has_module_syntax(&self) -> bool {
        !self.remarks.module_syntax.is_empty() || self.sections.is_some()
    }

    /// See [`reaches_outside`].
    pub fn reaches_outside(&self) -> bool {
        self.reaches_outside
    }

    /// Whether it has module syntax, and does not reach outside itself.
    pub fn is_self_contained(&self) -> bool {
        self.has_module_syntax() && !self.reaches_outside
    }

    /// Whether the file has a JSX element, and so may import a JSX runtime implicitly.
    pub fn has_jsx(&self) -> bool {
        !self.remarks.jsx.is_empty()
    }
}
