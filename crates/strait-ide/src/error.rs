//! Why a question got no answer, and the boundary that panics do not cross.

use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

/// Why a [`Snapshot`](crate::Snapshot) gave no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The host has changed since the snapshot was taken. Ask a new one.
    Cancelled,
    /// No loaded project has this file.
    UnknownFile(PathBuf),
    /// The analysis panicked, with this message. The host and its snapshots remain usable.
    Panicked(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Cancelled => f.write_str("cancelled by a change"),
            Error::UnknownFile(path) => write!(f, "{} is in no project", path.display()),
            Error::Panicked(message) => write!(f, "internal error: {message}"),
        }
    }
}

impl std::error::Error for Error {}

/// Why work unwound.
pub(crate) enum Unwind {
    Own(Error),
    /// It was waiting for a thread that panicked, and may well succeed on its own.
    Bystander,
}

/// salsa leaves a database consistent when a query unwinds, which is what makes the assertion true.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Unwind> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast_ref() {
        Some(salsa::Cancelled::PropagatedPanic) => Unwind::Bystander,
        Some(_) => Unwind::Own(Error::Cancelled),
        None => Unwind::Own(Error::Panicked(message_of(&*payload).to_owned())),
    })
}

impl From<Unwind> for Error {
    fn from(unwind: Unwind) -> Error {
        match unwind {
            Unwind::Own(error) => error,
            Unwind::Bystander => Error::Panicked("a query on another thread panicked".to_owned()),
        }
    }
}

fn message_of(payload: &(dyn Any + Send)) -> &str {
    let formatted = || payload.downcast_ref::<String>().map(String::as_str);
    payload.downcast_ref::<&str>().copied().or_else(formatted).unwrap_or("a panic with no message")
}
