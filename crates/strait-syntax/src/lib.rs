//! Internal to strait, with no stable API: lexer, parser and syntax tree.
//!
//! [`parse`] turns any text into a tree that reproduces it byte for byte. [`ast`] is a typed view
//! of that tree, whose shape `typescript.ungram` describes.
//!
//! ```
//! use strait_syntax::{Dialect, ast, parse};
//!
//! let parse = parse("import { a } from './a';\na.", Dialect::from_path("main.ts"));
//! assert_eq!(&*parse.module_references()[0].specifier, "./a");
//! assert_eq!(parse.errors()[0].code, 1003);
//! assert!(matches!(parse.tree().statements().last(), Some(ast::Stmt::ExprStmt(_))));
//! ```

pub mod ast;
mod component;
mod dialect;
mod directives;
mod error;
mod grammar;
pub mod jsdoc;
mod lexer;
pub mod literal;
mod mentions;
mod module_references;
mod outline;
mod parse;
mod parser;
mod remarks;
mod reparse;
mod subtree;
mod survey;
mod tree;

#[rustfmt::skip]
mod generated {
    pub(crate) mod kinds;
    pub(crate) mod nodes;
}

pub use rowan::{GreenNode, GreenNodeData, NodeOrToken, TextRange, TextSize, WalkEvent};

pub use crate::{
    ast::AstNode,
    component::{Framework, Sections, TemplateNames, parse_component},
    dialect::Dialect,
    directives::{Directive, DirectiveKind},
    error::{MAX_FILE_SIZE, MAX_NESTING, Refusal, SyntaxError},
    generated::kinds::SyntaxKind,
    mentions::{Mention, MentionKind},
    module_references::{AmbientModule, ModuleReference, ReferenceKind, ResolutionMode},
    outline::Excerpt,
    parse::{Parse, parse, parse_outline},
    subtree::Subtree,
    survey::Survey,
    tree::{
        SyntaxElement, SyntaxNode, SyntaxNodePtr, SyntaxToken, TypeScript, doc_comments, ensure_stack, reaches_outside,
        trimmed_range,
    },
};
