//! Why simrun could not start or save.

use std::fmt::Display;
use std::io;
use std::path::Path;

use simrun_peripherals::Origin;
use simrun_supervisor::{Diagnostic, Severity};

/// A run could not be started or saved. A job that fails is no error: it is in the report.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{text}")]
pub struct Error {
    text: String,
    /// The same, with its place apart from its message.
    placed: Option<Box<Diagnostic>>,
}

impl Error {
    pub(crate) fn new(message: impl Display) -> Self {
        Self {
            text: message.to_string(),
            placed: None,
        }
    }

    pub(crate) fn in_file(path: &Path, message: impl Display) -> Self {
        Self::new(format!("{}: {message}", path.display()))
    }

    pub(crate) fn on_card(file: &str, card: usize, column: usize, message: impl Display) -> Self {
        let text = format!("{file}: card {card}, column {column}: {message}");
        Self::new(text).at(file, card, column, message)
    }

    /// As in "cannot *read* deck.cards: No such file or directory".
    pub(crate) fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        let text = error.to_string();
        let reason = text.split(" (os error").next().unwrap_or_default();
        Self::new(format!("cannot {verb} {}: {reason}", path.display()))
    }

    /// Gives the error a place, and the message to show there. A text file's lines are its cards.
    pub(crate) fn at(
        mut self,
        file: &str,
        card: usize,
        column: usize,
        message: impl Display,
    ) -> Self {
        let file = file.into();
        let mut diagnostic = Diagnostic::new(Severity::Error, message.to_string());
        diagnostic.origin = Some(Origin { file, card });
        self.placed = Some(Box::new(diagnostic.at_column(column, 1)));
        self
    }

    pub(crate) fn adding(mut self, advice: Option<String>) -> Self {
        let advice = advice
            .map(|advice| format!("; {advice}"))
            .unwrap_or_default();
        self.text += &advice;
        if let Some(diagnostic) = &mut self.placed {
            diagnostic.message += &advice;
        }
        self
    }

    /// The error with its file, card and column apart from its message, where it has them.
    pub(crate) fn diagnostic(&self) -> Diagnostic {
        let placed = self.placed.as_deref().cloned();
        placed.unwrap_or_else(|| Diagnostic::new(Severity::Error, &self.text))
    }
}
