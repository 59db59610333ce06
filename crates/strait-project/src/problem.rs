//! What can go wrong while finding and loading a project.

use std::fmt;
use std::path::{Path, PathBuf};

use strait_db::{ReadError, ReadFailure};

use crate::lookups::Lookups;
use crate::paths::{has_miscased_extension, is_path_specifier};
use crate::resolve::{awaits_installation, split_package_name};

/// A fault in a project's files or set-up, as opposed to one in its code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub path: PathBuf,
    pub position: Option<Position>,
    pub cause: Cause,
    pub impact: Impact,
}

/// A place in a configuration file. Both numbers start at 1, and the column counts UTF-16 units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Impact {
    /// Worth saying, and no reason to fail.
    Notice,
    /// The other files are still checked, but the result is not clean.
    Partial,
    /// The project cannot be checked at all.
    Fatal,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    Read(ReadFailure),
    ConfigSyntax {
        message: String,
    },
    InvalidSetting {
        name: String,
        expected: String,
    },
    UnknownKey {
        name: String,
        nearest: &'static str,
    },
    MissingBaseConfig {
        specifier: String,
    },
    /// The chain of `extends`, whose last file is also an earlier one.
    CircularConfig {
        chain: Vec<PathBuf>,
    },
    ExtendsTooDeep {
        limit: usize,
    },
    NoInputFiles,
    UnsupportedFileType,
    MiscasedExtension,
    MissingTypes {
        name: String,
        awaits_installation: bool,
    },
    MissingLibrary {
        name: String,
    },
    MissingReferencedFile {
        reference: String,
    },
    EmbeddedLibrary,
    /// Something that is missing, and that the lint rules can do without.
    Dispensable(Box<Cause>),
}

impl Problem {
    pub(crate) fn new(impact: Impact, path: &Path, cause: Cause) -> Problem {
        Problem { path: path.to_owned(), position: None, cause, impact }
    }

    pub(crate) fn from_read(impact: Impact, error: ReadError) -> Problem {
        Problem { path: error.path, position: None, cause: Cause::Read(error.cause), impact }
    }

    /// The notice about the built-in library is worth one mention, however many projects it applies to.
    pub fn says_the_same_as(&self, other: &Problem) -> bool {
        self.cause == other.cause
            && (self.cause == Cause::EmbeddedLibrary || (self.path == other.path && self.position == other.position))
    }

    pub(crate) fn is_missing_base(&self) -> bool {
        matches!(self.cause, Cause::MissingBaseConfig { .. })
    }

    pub(crate) fn with_impact(self, impact: Impact) -> Problem {
        Problem { impact, ..self }
    }
}

impl Cause {
    pub(crate) fn unknown_extension(path: &Path) -> Cause {
        if has_miscased_extension(path) { Cause::MiscasedExtension } else { Cause::UnsupportedFileType }
    }

    pub(crate) fn missing_types(lookups: &Lookups<'_>, directory: &Path, name: &str) -> Cause {
        Cause::MissingTypes {
            name: name.to_owned(),
            awaits_installation: awaits_installation(lookups, directory, name),
        }
    }
}

/// What would bring a missing thing about.
fn remedy(missing: &Cause) -> String {
    let package = match missing {
        Cause::MissingBaseConfig { specifier } if !is_path_specifier(specifier) => Some(specifier.as_str()),
        Cause::MissingBaseConfig { specifier } => specifier.rsplit_once("node_modules/").map(|(_, inside)| inside),
        Cause::MissingTypes { .. } => return "install the package that has them".to_owned(),
        Cause::MissingLibrary { .. } => return "install a later `typescript`".to_owned(),
        _ => None,
    };
    match package {
        Some(specifier) => format!("install `{}`", split_package_name(specifier).0),
        None => "install the dependencies and run the step that generates it".to_owned(),
    }
}

impl Position {
    pub(crate) fn of_offset(text: &str, offset: usize) -> Position {
        let before = text[..text.floor_char_boundary(offset)].replace("\r\n", "\n");
        let line_start = before.rfind(['\n', '\r']).map_or(0, |line_break| line_break + 1);
        let line = before.matches(['\n', '\r']).count() + 1;
        Position { line: line as u32, column: before[line_start..].encode_utf16().count() as u32 + 1 }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.path.display())?;
        if let Some(Position { line, column }) = self.position {
            write!(f, ":{line}:{column}")?;
        }
        write!(f, ": {}", self.cause)
    }
}

impl std::error::Error for Problem {}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cause::Read(failure) => failure.fmt(f),
            Cause::ConfigSyntax { message } => write!(f, "invalid JSON: {message}"),
            Cause::InvalidSetting { name, expected } => write!(f, "`{name}` must be {expected}"),
            Cause::UnknownKey { name, nearest } => write!(f, "there is no key `{name}`; did you mean `{nearest}`?"),
            Cause::MissingBaseConfig { specifier } => write!(f, "cannot find `{specifier}`, which this file extends"),
            Cause::CircularConfig { chain } => {
                let chain: Vec<_> = chain.iter().map(|path| path.display().to_string()).collect();
                write!(f, "`extends` is circular: {}", chain.join(" -> "))
            }
            Cause::ExtendsTooDeep { limit } => write!(f, "`extends` goes more than {limit} files deep"),
            Cause::NoInputFiles => f.write_str("no input files were found"),
            Cause::UnsupportedFileType => f.write_str("not a TypeScript or JavaScript file"),
            Cause::MiscasedExtension => f.write_str("the extension must be in lower case"),
            Cause::MissingTypes { name, awaits_installation } => {
                let hint = if *awaits_installation { "; are the dependencies installed?" } else { "" };
                write!(f, "cannot find the type declarations `{name}`{hint}")
            }
            Cause::MissingLibrary { name } => write!(f, "the installed `typescript` has no library `{name}`"),
            Cause::MissingReferencedFile { reference } => write!(f, "cannot find the referenced file `{reference}`"),
            Cause::Dispensable(missing) => {
                match &**missing {
                    Cause::Read(_) => f.write_str("cannot find this file, which the project refers to")?,
                    Cause::MissingTypes { name, .. } => write!(f, "cannot find the type declarations `{name}`")?,
                    other => other.fmt(f)?,
                }
                write!(f, "; linting goes on, and knows more if you {}", remedy(missing))
            }
            Cause::EmbeddedLibrary => f.write_str(
                "no `typescript` package is installed, so a compact built-in set of ECMAScript declarations is used, \
                 without the DOM; install `typescript` for the full libraries",
            ),
        }
    }
}
