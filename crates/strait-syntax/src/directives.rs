//! Comments that instruct the compiler.

use rowan::TextRange;

use crate::ResolutionMode;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Directive {
    pub kind: DirectiveKind,
    /// For a reference, the attribute's value inside its quotes. For the others, the whole comment.
    pub range: TextRange,
}

/// References, `@ts-check`, `@ts-nocheck` and JSX pragmas count only above a file's first token.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum DirectiveKind {
    /// `/// <reference path="..." />`
    ReferencePath(Box<str>),
    /// `/// <reference types="..." resolution-mode="..." />`
    ReferenceTypes(Box<str>, Option<ResolutionMode>),
    /// `/// <reference lib="..." />`
    ReferenceLib(Box<str>),
    /// `/// <reference no-default-lib="true" />`
    NoDefaultLib,
    TsIgnore,
    TsExpectError,
    TsNoCheck,
    TsCheck,
    /// `@jsx h`
    JsxFactory(Box<str>),
    /// `@jsxFrag Fragment`
    JsxFragmentFactory(Box<str>),
    JsxImportSource(Box<str>),
    /// `@jsxRuntime classic` or `automatic`, as written.
    JsxRuntime(Box<str>),
    /// `// strait-ignore RULE, RULE -- reason`, with each rule's name and range.
    StraitIgnore(Vec<(Box<str>, TextRange)>),
}
