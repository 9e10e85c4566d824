//! Card decks: text, SIMH's binary and column binary (CBN).

mod binary;
mod lines;

use std::sync::Arc;

pub use self::lines::{Ambiguity, Reading, line_for};
use crate::{COLUMNS, Card, CardCode, Feed, Holes, Origin};

/// Five hundred boxes.
pub const MOST_CARDS: usize = 1_000_000;
const CARD_BYTES: usize = 2 * COLUMNS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeckFormat {
    Text,
    Binary,
    Cbn,
}

/// A deck as read from a file.
#[derive(Clone, Debug)]
pub struct DeckImage {
    pub feeds: Vec<Feed>,
    pub format: DeckFormat,
    /// How many of the first cards were blank lines. A card written as `~raw0000` is not one.
    pub leading_blank_lines: usize,
    pub trailing_blank_lines: usize,
    /// Whether the first card that has holes was a line of characters.
    pub starts_with_text: bool,
    /// Each thing that could be read another way, with the card and column where it first stands.
    pub ambiguities: Vec<(Ambiguity, usize, usize)>,
}

impl DeckImage {
    fn new(feeds: Vec<Feed>, format: DeckFormat) -> Self {
        Self {
            feeds,
            format,
            leading_blank_lines: 0,
            trailing_blank_lines: 0,
            starts_with_text: false,
            ambiguities: Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}: card {}, column {column}: {fault}", origin.file, origin.card)]
pub struct DeckError {
    pub origin: Origin,
    pub column: usize,
    pub fault: CardFault,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CardFault {
    #[error("text runs past column 80")]
    TooLong,
    #[error("{typed:?} (U+{:04X}) has no punch in the {code} card code", u32::from(*typed))]
    NoPunch { typed: char, code: &'static str },
    #[error("byte {0:#04x} is not text, and the file is not a binary or CBN deck either")]
    NotADeck(u32),
    #[error("~raw takes four octal digits for each of 1 to 80 columns")]
    BadRawCard,
    #[error("a deck may have at most {MOST_CARDS} cards")]
    TooMany,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the deck has an end-of-file signal, which this format cannot hold and CBN can")]
pub struct NoEndOfFile;

/// Reads a deck in any of the formats. `file` is the name that its cards carry as their origin.
pub fn read(file: &str, bytes: &[u8], code: &CardCode) -> Result<Vec<Feed>, DeckError> {
    read_as(file, bytes, code, &Reading::default()).map(|deck| deck.feeds)
}

/// As [`read`], with a choice of how text is to be punched.
pub fn read_as(
    file: &str,
    bytes: &[u8],
    code: &CardCode,
    reading: &Reading,
) -> Result<DeckImage, DeckError> {
    let file: Arc<str> = file.into();
    let origin = |card| Origin {
        file: file.clone(),
        card,
    };
    let error = |(card, column, fault)| DeckError {
        origin: origin(card),
        column,
        fault,
    };
    let mut deck = if let Some(feeds) = binary::read_cbn(bytes) {
        DeckImage::new(feeds, DeckFormat::Cbn)
    } else if let Some(feeds) = binary::read_simh(bytes) {
        DeckImage::new(feeds, DeckFormat::Binary)
    } else {
        lines::read(bytes, code, reading).map_err(error)?
    };
    if deck.feeds.len() > MOST_CARDS {
        return Err(error((MOST_CARDS + 1, 1, CardFault::TooMany)));
    }
    for (number, feed) in (1..).zip(&mut deck.feeds) {
        if let Feed::Card(card) = feed {
            card.origin = Some(origin(number));
        }
    }
    Ok(deck)
}

/// Writes a text deck that [`read`] turns back into the same holes.
pub fn write_text(cards: &[Card], code: &CardCode) -> String {
    cards
        .iter()
        .map(|card| line_for(card, code) + "\n")
        .collect()
}

/// Writes a deck that [`read`] turns back into the same holes and signals.
pub fn write(feeds: &[Feed], format: DeckFormat, code: &CardCode) -> Result<Vec<u8>, NoEndOfFile> {
    let mut bytes = Vec::new();
    for feed in feeds {
        bytes.extend(match format {
            DeckFormat::Text => lines::write(feed, code)?.into_bytes(),
            DeckFormat::Binary => binary::write_simh(feed.card().ok_or(NoEndOfFile)?),
            DeckFormat::Cbn => binary::write_cbn(feed),
        });
    }
    Ok(bytes)
}

/// A card from its leading columns; `None` if there are more than 80.
fn punched(holes: impl IntoIterator<Item = Holes>) -> Option<Feed> {
    let mut columns = [Holes::NONE; COLUMNS];
    for (index, holes) in holes.into_iter().enumerate() {
        *columns.get_mut(index)? = holes;
    }
    Some(Feed::Card(Card::new(columns)))
}

/// A card from column binary: two six-bit characters to a column, the upper rows first.
pub fn from_halves(halves: &[u8]) -> Option<Feed> {
    let (columns, []) = halves.as_chunks() else {
        return None;
    };
    punched(
        columns
            .iter()
            .map(|&[upper, lower]| Holes::from_halves(upper, lower)),
    )
}
