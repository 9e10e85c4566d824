//! Why simrun could not start or save.

use std::fmt::Display;
use std::io;
use std::path::Path;

/// A run could not be started or saved. A job that fails is no error: it is in the report.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    pub(crate) fn new(message: impl Display) -> Self {
        Self(message.to_string())
    }

    pub(crate) fn in_file(path: &Path, message: impl Display) -> Self {
        Self(format!("{}: {message}", path.display()))
    }

    /// As in "cannot *read* deck.cards: No such file or directory".
    pub(crate) fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        let text = error.to_string();
        let reason = text.split(" (os error").next().unwrap_or_default();
        Self(format!("cannot {verb} {}: {reason}", path.display()))
    }
}
