//! The card reader's input: control cards, which become jobs, and the data decks between them.

mod control;
mod decks;
mod scanner;
mod statement;

use simrun_b5500::character::{self, INVALID};
use simrun_peripherals::{COLUMNS, Card, Feed, Holes};
use simrun_supervisor::Diagnostic;

pub use control::{ControlCards, Request};
pub use decks::{DeckId, Decks};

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
