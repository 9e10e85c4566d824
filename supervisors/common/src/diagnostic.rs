//! What a supervisor has to tell the user, and the card that it concerns.

use simrun_peripherals::{Card, CardCode, Origin};

use crate::inspect::SourceCard;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// A plain explanation for the user, which may point into a card.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub origin: Option<Origin>,
    /// The card's text, to show above the caret.
    pub text: Option<String>,
    /// The first column at fault, from 1; `None` for the card as a whole.
    pub column: Option<usize>,
    /// How many columns are at fault.
    pub width: usize,
}

impl Diagnostic {
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self {
            severity,
            message: message.into(),
            origin: None,
            text: None,
            column: None,
            width: 1,
        }
    }

    #[must_use]
    pub fn on_card(self, origin: Option<Origin>, text: impl Into<String>) -> Self {
        Self {
            origin,
            text: Some(text.into()),
            ..self
        }
    }

    #[must_use]
    pub fn on_source(self, card: &SourceCard) -> Self {
        self.on_card(card.origin.clone(), &card.text)
    }

    #[must_use]
    pub fn on_punched(self, card: &Card, code: &CardCode) -> Self {
        self.on_source(&SourceCard::read(card, code))
    }

    #[must_use]
    pub fn at_column(self, column: usize, width: usize) -> Self {
        Self {
            column: Some(column),
            width,
            ..self
        }
    }
}
