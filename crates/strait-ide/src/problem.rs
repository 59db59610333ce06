//! Faults in a project's set-up, as opposed to those in its code.

use std::fmt;
use std::path::PathBuf;

use crate::Position;

/// A missing path, a broken config, an unreadable file or the like.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The file or folder at fault.
    pub path: PathBuf,
    /// The place in a config, with a UTF-16 column.
    pub position: Option<Position>,
    /// The cause, without the path.
    pub message: String,
    /// How much goes unchecked.
    pub impact: Impact,
    is_general: bool,
}

/// How much a [`Problem`] keeps from being checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Impact {
    /// Worth saying, and no reason to fail.
    Notice,
    /// The other files are checked, but the result is not clean.
    Partial,
    /// A project cannot be checked at all.
    Fatal,
}

/// An import that leads to no file and matches no `declare module`. What it imports is unresolved.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct UnresolvedImport {
    /// The importing file.
    pub path: PathBuf,
    /// The module's name, as written.
    pub specifier: String,
    /// Whether a `package.json` asks for its package, or for that package's `@types`, and it is not installed.
    pub awaits_installation: bool,
}

impl Problem {
    /// A problem with a whole file or folder.
    pub fn new(path: impl Into<PathBuf>, message: impl Into<String>, impact: Impact) -> Problem {
        Problem { path: path.into(), position: None, message: message.into(), impact, is_general: false }
    }

    /// Whether it holds for many projects, of which the path names only one.
    pub fn is_general(&self) -> bool {
        self.is_general
    }

    pub(crate) fn of(problem: &strait_project::Problem) -> Problem {
        Problem {
            path: problem.path.clone(),
            position: problem.position.map(|it| Position { line: it.line - 1, column: it.column - 1 }),
            message: problem.cause.to_string(),
            is_general: problem.cause == strait_project::Cause::EmbeddedLibrary,
            impact: match problem.impact {
                strait_project::Impact::Notice => Impact::Notice,
                strait_project::Impact::Partial => Impact::Partial,
                strait_project::Impact::Fatal => Impact::Fatal,
            },
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.path.display())?;
        if let Some(Position { line, column }) = self.position {
            write!(f, ":{}:{}", line + 1, column + 1)?;
        }
        write!(f, ": {}", self.message)
    }
}

impl std::error::Error for Problem {}
