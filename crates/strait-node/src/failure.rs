//! Why a call has no answer.

use std::any::Any;
use std::fmt;

use strait_ide::{Error, WhyError};

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    InvalidArgument(String),
    UnknownFile(String),
    UnusableTrace(String),
    Stale,
    Disposed,
    Internal(String),
}

impl Failure {
    pub(crate) fn of_panic(payload: &(dyn Any + Send)) -> Failure {
        let formatted = || payload.downcast_ref::<String>().map(String::as_str);
        let message = payload.downcast_ref::<&str>().copied().or_else(formatted).unwrap_or("a panic with no message");
        Error::Panicked(message.to_owned()).into()
    }

    /// The `code` of the exception.
    pub(crate) fn code(&self) -> &'static str {
        match self {
            Failure::InvalidArgument(_) => "invalid-argument",
            Failure::UnknownFile(_) => "unknown-file",
            Failure::UnusableTrace(_) => "unusable-trace",
            Failure::Stale => "stale-handle",
            Failure::Disposed => "disposed",
            Failure::Internal(_) => "internal",
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        match error {
            Error::Cancelled => Failure::Stale,
            Error::UnknownFile(_) => Failure::UnknownFile(error.to_string()),
            _ => Failure::Internal(error.to_string()),
        }
    }
}

impl From<WhyError> for Failure {
    fn from(error: WhyError) -> Failure {
        match error {
            WhyError::Analysis(error) => error.into(),
            _ => Failure::UnusableTrace(error.to_string()),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Failure::InvalidArgument(message)
            | Failure::UnknownFile(message)
            | Failure::UnusableTrace(message)
            | Failure::Internal(message) => message,
            Failure::Stale => "this handle is from before a change to its host",
            Failure::Disposed => "the host is disposed",
        })
    }
}
