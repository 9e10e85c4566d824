//! The card reader's input: control cards, which become jobs, and the data decks between them.

mod control;
mod decks;
mod loader;
mod pseudo;
mod scanner;
mod statement;

use simrun_b5500::character::{self, INVALID};
use simrun_peripherals::{COLUMNS, Card, Feed, Holes};
use simrun_supervisor::Diagnostic;

pub use control::{ControlCards, Request};
pub use decks::{DeckId, Decks};
pub use loader::{CONTROL_DECK, LOADER, Loader};
pub use pseudo::{PSEUDO_READERS, PseudoReaders, deck_number};

use crate::glossary::card;

/// Where control statements come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Reader,
    Pseudo(usize),
    Keyboard,
    Zip,
}

impl std::fmt::Display for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Reader => f.write_str("CRA"),
            Self::Pseudo(reader) => write!(f, "CD{}", char::from(b'A' + reader as u8)),
            Self::Keyboard | Self::Zip => f.write_str("SPO"),
        }
    }
}

/// A card's columns in internal code.
pub fn image(card: &Card) -> [u8; COLUMNS] {
    card.columns
        .map(|holes| character::from_punches(holes.bits()).unwrap_or(INVALID))
}

/// A card with these characters, or the first 80 of them.
pub fn punched(codes: &[u8]) -> Card {
    let holes = |&code| Holes::from_bits(character::punches(code));
    Card::new(std::array::from_fn(|column| {
        codes.get(column).map_or(Holes::NONE, holes)
    }))
}

/// Columns 1 to 72.
pub fn statement_text(card: &Card) -> String {
    character::decode(&image(card)[..72]).trim_end().to_owned()
}

/// A control card has an invalid punch, written `?`, in column 1.
fn is_control(card: &Card) -> bool {
    character::from_punches(card.columns[0].bits()).is_none()
}

/// The words of a control card's last statement, if that is END.
fn end_statement(card: &Card) -> Option<Vec<scanner::Token>> {
    let (tokens, _) = is_control(card).then(|| scanner::scan(&statement_text(card), 0))?;
    let last = tokens.rsplit(|token| token.is(";")).next()?;
    last.first()?.is(card!(END)).then(|| last.to_vec())
}

fn is_end_card(card: &Card) -> bool {
    end_statement(card).is_some()
}

/// `?END CONTROL`, the one control card that is not data to LDCNTRL/DISK.
fn ends_control_deck(card: &Card) -> bool {
    end_statement(card).is_some_and(|words| words.get(1).is_some_and(|word| word.is("CONTROL")))
}

/// The diagnostic, pointed at a card.
pub fn point_at(diagnostic: Diagnostic, card: &Card) -> Diagnostic {
    diagnostic.on_card(card.origin.clone(), character::decode(&image(card)))
}

/// Whether the first card that is not blank is a control card.
pub fn recognises(cards: &[Feed]) -> bool {
    let mut punched = cards
        .iter()
        .filter_map(Feed::card)
        .filter(|card| !card.is_blank());
    punched
        .next()
        .is_some_and(|card| card.columns[0].bits() == character::punches(INVALID))
}
