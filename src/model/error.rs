//! The one error type.

use serde::{Deserialize, Serialize};

/// Why there is no result. The message names the cause and is fit to show to a user.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input or an option is malformed or past a limit.
    #[error("{0}")]
    Input(String),
    /// No schedule of this workflow on these processors reaches the target.
    #[error("{0}")]
    Unreachable(String),
}

impl Error {
    /// Says where the fault lies, such as a file or a line.
    pub(crate) fn at(self, place: impl std::fmt::Display) -> Self {
        Self::Input(format!("{place}: {self}"))
    }
}

pub type Result<T> = std::result::Result<T, Error>;

/// [`Error::at`], for a result.
pub(crate) trait At: Sized {
    fn at(self, place: impl std::fmt::Display) -> Self;

    fn at_line(self, line: usize) -> Self {
        self.at(format_args!("line {line}"))
    }
}

impl<T> At for Result<T> {
    fn at(self, place: impl std::fmt::Display) -> Self {
        self.map_err(|error| error.at(place))
    }
}

/// An [`Error::Input`] from a format string.
macro_rules! bad_input {
    ($($argument:tt)*) => { $crate::model::error::Error::Input(format!($($argument)*)) };
}

/// Returns an [`Error::Input`] from a format string.
macro_rules! refuse {
    ($($argument:tt)*) => { return Err($crate::model::error::bad_input!($($argument)*)) };
}

pub(crate) use {bad_input, refuse};
