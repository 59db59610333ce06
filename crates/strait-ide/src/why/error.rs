//! Why a trace has no answer.

use std::fmt;
use std::path::{Path, PathBuf};

use strait_trace::{MAX_TRACE_SIZE, Unplaced, Unreadable};

use crate::Error;

/// Why [`Host::why`](crate::Host::why) gave no answer. A `frame` is as the trace spells it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line names its fields")]
pub enum WhyError {
    /// The text is longer than [`MAX_TRACE_SIZE`].
    TooLarge,
    /// The text has no frame.
    NoFrame,
    /// This error is not one that an absent value causes.
    OtherError(String),
    /// All frames are in libraries or in native code.
    NoOwnFrame,
    /// No file has the path of the `frame`.
    NoSuchFile { frame: String },
    /// The `frame` fits all these `files` equally well.
    Ambiguous { frame: String, files: Vec<PathBuf> },
    /// The `frame` is in minified code, and has no source map on disk.
    Minified { frame: String },
    /// A source map cannot be read, for this reason.
    BrokenMap(String),
    /// That `line` of the file at `path` is not the one that the source map was made from.
    Outdated { path: PathBuf, line: u32 },
    /// Nothing on that `line` of the file at `path` can throw the `message`.
    Mismatch { path: PathBuf, line: u32, message: Option<String> },
    /// The file is in no loaded project, or the analysis failed.
    Analysis(Error),
}

impl WhyError {
    /// What it displays, with paths spelled by `spell`.
    pub fn describe(&self, spell: impl Fn(&Path) -> String) -> String {
        const OTHER_COMMIT: &str = "is the checkout at the commit that crashed?";
        match self {
            WhyError::TooLarge => format!("the trace is longer than the limit of {} MiB", MAX_TRACE_SIZE >> 20),
            WhyError::NoFrame => "the text has no stack frame, such as `at total (src/cart.js:41:9)`".to_owned(),
            WhyError::OtherError(error) => format!("`{error}` is not an error that an absent value causes"),
            WhyError::NoOwnFrame => "every frame of the trace is in a library or in native code".to_owned(),
            WhyError::NoSuchFile { frame } => {
                format!("{frame}: no file here has this name, and no source map is for it")
            }
            WhyError::Ambiguous { frame, files } => {
                let mut shown = Vec::from_iter(files.iter().take(5).map(|file| spell(file))).join(", ");
                shown.extend((files.len() > 5).then_some(", …"));
                format!("{frame} fits {} files: {shown}; ask in the folder of the one that is meant", files.len())
            }
            WhyError::Minified { frame } => format!("{frame} is in minified code, and has no source map on disk"),
            WhyError::BrokenMap(reason) => format!("cannot read the source map {reason}"),
            WhyError::Outdated { path, line } => {
                format!("{}:{line}: the source does not fit the source map; {OTHER_COMMIT}", spell(path))
            }
            WhyError::Mismatch { path, line, message: Some(message) } => {
                format!("{}:{line}: the source here does not fit \"{message}\"; {OTHER_COMMIT}", spell(path))
            }
            WhyError::Mismatch { path, line, message: None } => {
                format!("{}:{line}: nothing here uses a value that could be absent", spell(path))
            }
            WhyError::Analysis(error) => error.to_string(),
        }
    }
}

impl fmt::Display for WhyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(|path| path.display().to_string()))
    }
}

impl std::error::Error for WhyError {}

impl From<Error> for WhyError {
    fn from(error: Error) -> WhyError {
        WhyError::Analysis(error)
    }
}

impl WhyError {
    pub(super) fn of_text(unreadable: Unreadable) -> WhyError {
        match unreadable {
            Unreadable::TooLarge => WhyError::TooLarge,
            Unreadable::NoFrame => WhyError::NoFrame,
            Unreadable::OtherError(error) => WhyError::OtherError(error),
        }
    }

    pub(super) fn of_frame(unplaced: &Unplaced) -> WhyError {
        match unplaced {
            Unplaced::NoSuchFile(frame) => WhyError::NoSuchFile { frame: frame.to_string() },
            Unplaced::Ambiguous(frame, files) => WhyError::Ambiguous { frame: frame.to_string(), files: files.clone() },
            Unplaced::Minified(frame) => WhyError::Minified { frame: frame.to_string() },
            Unplaced::BrokenMap(reason) => WhyError::BrokenMap(reason.clone()),
            Unplaced::Outdated(place) => WhyError::Outdated { path: place.path.clone(), line: place.line },
        }
    }
}
