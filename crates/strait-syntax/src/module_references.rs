//! The modules that a file mentions.

use rowan::TextRange;

/// A module specifier, wherever it stands.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct ModuleReference {
    pub specifier: Box<str>,
    /// The string, with its quotes.
    pub range: TextRange,
    pub kind: ReferenceKind,
    /// The value of a `resolution-mode` attribute.
    pub mode_attribute: Option<ResolutionMode>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ReferenceKind {
    /// `import ... from "x"`, or JSDoc's `@import`.
    Import,
    /// `import "x"`
    SideEffectImport,
    /// `export ... from "x"`
    Export,
    /// `import("x")` as an expression.
    DynamicImport,
    /// `import("x")` as a type, in JSDoc too.
    ImportType,
    /// `import x = require("x")`
    ImportEquals,
    /// `require("x")` in JavaScript.
    Require,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ResolutionMode {
    Import,
    Require,
}

impl ResolutionMode {
    pub(crate) fn from_name(name: &str) -> Option<ResolutionMode> {
        match name {
            "import" => Some(ResolutionMode::Import),
            "require" => Some(ResolutionMode::Require),
            _ => None,
        }
    }
}

impl ModuleReference {
    /// The mode that the syntax itself demands. With `None`, the file's module format decides.
    pub fn mode(&self) -> Option<ResolutionMode> {
        self.mode_attribute.or(match self.kind {
            ReferenceKind::ImportEquals | ReferenceKind::Require => Some(ResolutionMode::Require),
            ReferenceKind::DynamicImport => Some(ResolutionMode::Import),
            _ => None,
        })
    }
}

/// A top-level `declare module "x"`: an augmentation in a module, a declaration in a script.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct AmbientModule {
    pub name: Box<str>,
    /// The string, with its quotes.
    pub range: TextRange,
}
