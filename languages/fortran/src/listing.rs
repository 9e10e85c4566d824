//! The source listing, with each message beneath its card.

use simrun_language::pages::{Pages, printable_words};

use crate::{Diagnostic, Position, Severity};

const LINE_WIDTH: usize = 118;
/// The card's number stands before its text.
const MARGIN: usize = 8;

/// The diagnostics are in the order of their cards.
pub fn source(cards: &[String], diagnostics: &[Diagnostic], deck_name: &str, pages: &mut Pages) {
    pages.section(format!("  LINE  {deck_name:6}  SOURCE STATEMENT"));
    let mut diagnostics = diagnostics.iter().peekable();
    for (index, card) in cards.iter().enumerate() {
        pages.line(format!("{:6}  {card}", index + 1));
        while let Some(diagnostic) = diagnostics.next_if(|next| next.at.card == index) {
            let width = MARGIN + diagnostic.at.column;
            pages.line(format!("{:>width$}", '$'));
            message(diagnostic, pages);
        }
    }
}

pub fn message(diagnostic: &Diagnostic, pages: &mut Pages) {
    let title = match diagnostic.severity {
        Severity::Warning => "WARNING, LEVEL 1",
        Severity::Error => "ERROR, LEVEL 2",
    };
    let Position { card, column } = diagnostic.at;
    let head = format!("** {title}, LINE {}, COLUMN {column}  ", card + 1);
    let words = printable_words(&diagnostic.message);
    pages.wrapped(&head, &words, " ", LINE_WIDTH);
}
