//! The one error type.

use super::name::{shown, shown_output};
use std::fmt::{self, Display};
use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::sync::Arc;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A scene, file or argument is wrong. The program exits with status 2.
    Input,
    /// A file could not be written. The program exits with status 1.
    Output,
    /// There is no GPU, or it failed. The program exits with status 1.
    Device,
    /// The caller stopped the work through its [`Progress`](crate::Progress).
    Cancelled,
}

/// A cause is only ever read, so a panic cannot leave it half changed.
type Cause = AssertUnwindSafe<Box<dyn std::error::Error + Send + Sync>>;

/// A failure, with a message that names its cause and, where there is one, the remedy.
///
/// The message is complete by itself. Where the failure began in the system or in another crate,
/// [`source`](std::error::Error::source) gives that error too.
///
/// ```
/// use std::error::Error as _;
/// use std::io;
///
/// let error = wavetrain::read_record("no such file.sgy").unwrap_err();
/// assert_eq!(error.kind(), wavetrain::ErrorKind::Input);
/// let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>());
/// assert_eq!(cause.map(io::Error::kind), Some(io::ErrorKind::NotFound));
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    cause: Option<Arc<Cause>>,
}

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Whose fault this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), cause: None }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn output(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Output, message)
    }

    pub(crate) fn device(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Device, message)
    }

    pub(crate) fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "the work was cancelled")
    }

    pub(crate) fn reading(path: &Path, cause: std::io::Error) -> Self {
        Self::input(format!("cannot read {}: {cause}", shown(path))).caused_by(cause)
    }

    pub(crate) fn writing(path: &Path, cause: std::io::Error) -> Self {
        Self::output(format!("cannot write {}: {cause}", shown_output(path))).caused_by(cause)
    }

    /// Whether writing failed because a pipe's reader had gone away.
    pub(crate) fn is_closed_pipe(&self) -> bool {
        let cause = std::error::Error::source(self).and_then(|cause| cause.downcast_ref());
        cause.map(std::io::Error::kind) == Some(std::io::ErrorKind::BrokenPipe)
    }

    /// Keeps the error that led to this one. The message does not change.
    pub(crate) fn caused_by(self, cause: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self { cause: Some(Arc::new(AssertUnwindSafe(Box::new(cause)))), ..self }
    }

    /// Puts the place of the fault, such as a file and line, before the message.
    pub(crate) fn at(self, place: impl Display) -> Self {
        if self.kind == ErrorKind::Cancelled {
            return self;
        }
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

impl Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        let AssertUnwindSafe(cause) = self.cause.as_deref()?;
        Some(cause.as_ref())
    }
}

impl From<std::io::Error> for Error {
    fn from(cause: std::io::Error) -> Self {
        Self::output(cause.to_string()).caused_by(cause)
    }
}

/// A message without its remedy, which follows the first semicolon.
pub fn cause_of(message: &str) -> &str {
    message.split_once("; ").map_or(message, |(cause, _)| cause)
}

/// Returns early with an input error, formatted as by `format!`.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::base::error::Error::input(format!($($message)*)))
    };
}
pub(crate) use refuse;
