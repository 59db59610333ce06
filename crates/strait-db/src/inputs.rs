//! The inputs that every query starts from. A database holds one program at a time, and may have files
//! beyond it.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Options, Scratch};

#[salsa::db]
pub trait Db: salsa::Database {}

/// A source or declaration file.
#[salsa::input(debug)]
pub struct File {
    pub path: PathBuf,
    pub text: Arc<str>,
    #[returns(copy)]
    pub role: FileRole,
    #[returns(copy)]
    pub format: ModuleFormat,
    /// The file that each of this file's module specifiers leads to. Unresolved ones are absent.
    pub resolutions: FxHashMap<Box<str>, File>,
    /// Whether it is known to be a module that declares nothing outside itself. This follows from the text, but is
    /// more durable: a query over all files that looks at it first is not put in doubt by each keystroke.
    #[default]
    #[returns(copy)]
    pub is_self_contained: bool,
    /// Whether it is a library's, whose declarations are parsed only when they are needed.
    #[default]
    #[returns(copy)]
    pub is_outlined: bool,
    /// Where the file's tree is kept. It is never set, so it invalidates nothing.
    #[default]
    pub scratch: Scratch,
    /// The same for what was lowered from the tree.
    #[default]
    pub lowerings: Scratch,
}

/// Why a file is in the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FileRole {
    /// The user's own code.
    Source,
    /// Part of an installed package or of a referenced project.
    Dependency,
    /// One of the ECMAScript or host libraries.
    StandardLibrary,
}

/// How Node would load a file, where the options make that matter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ModuleFormat {
    #[default]
    Unspecified,
    EcmaScript,
    CommonJs,
}

#[salsa::input(singleton)]
pub struct Program {
    pub options: Options,
    /// Every file, in the order in which global declarations merge: standard libraries first.
    pub files: Vec<File>,
    /// Those that are not [self-contained](File::is_self_contained). Names and types rest on these and not on
    /// `files`, so they stand when a project with the same globals takes this one's place.
    pub global_files: Vec<File>,
    #[returns(copy)]
    pub standard_library: StandardLibrary,
    /// No text will be set again, so what only an edit would need is not kept.
    #[default]
    #[returns(copy)]
    pub is_frozen: bool,
    /// Nor will any other input, so no answer has to be checked again.
    #[default]
    #[returns(copy)]
    pub is_final: bool,
}

/// Where the standard declarations came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StandardLibrary {
    Installed,
    /// Our compact set: a global or member that it lacks may well exist.
    Embedded,
}
