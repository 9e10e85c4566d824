//! The source listing, with each message beneath its card.

use simrun_language::pages::Pages;
use simrun_map::{Message, Severity, printable_words};

const LINE_WIDTH: usize = 118;
/// The card's number stands before its text.
const MARGIN: usize = 8;

pub fn source(cards: &[String], messages: &[Message], deck_name: &str, pages: &mut Pages) {
    pages.section(format!("  LINE  {deck_name:6}  SOURCE STATEMENT"));
    let mut messages = messages.iter().peekable();
    for (index, card) in cards.iter().enumerate() {
        pages.line(format!("{:6}  {card}", index + 1));
        while let Some(message) = messages.next_if(|message| message.problem.place.card == index) {
            pages.line(format!(
                "{:>width$}",
                '$',
                width = MARGIN + message.problem.place.column
            ));
            print(message, pages);
        }
    }
}

pub fn messages(messages: &[Message], pages: &mut Pages) {
    messages.iter().for_each(|message| print(message, pages));
}

fn print(Message { severity, problem }: &Message, pages: &mut Pages) {
    let title = if *severity == Severity::Warning {
        "WARNING"
    } else {
        "ERROR"
    };
    let (level, line, column) = (
        *severity as u8,
        problem.place.card + 1,
        problem.place.column,
    );
    let head = format!("** {title}, LEVEL {level}, LINE {line}, COLUMN {column}  ");
    pages.wrapped(&head, &printable_words(&problem.message), " ", LINE_WIDTH);
}
