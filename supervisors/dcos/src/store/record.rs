//! A logical record, and the cards and tape records that it stands for.

use simrun_ibm7090::{Word, character, record};
use simrun_peripherals::{self as peripherals, Card, Parity};

const BCD_CARD_WORDS: usize = 14;
const BINARY_CARD_WORDS: usize = 28;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Bcd,
    Binary,
}

impl Mode {
    fn parity(self) -> Parity {
        match self {
            Self::Bcd => Parity::Even,
            Self::Binary => Parity::Odd,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    pub words: Vec<Word>,
    pub mode: Mode,
    /// It could not be read cleanly when it was blocked.
    pub redundant: bool,
}

/// One thing in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    Record(Record),
    Mark,
}

impl Record {
    pub fn new(words: Vec<Word>, mode: Mode) -> Self {
        Self {
            words,
            mode,
            redundant: false,
        }
    }

    pub fn of_text(text: &str) -> Self {
        Self::new(character::words(text), Mode::Bcd)
    }

    /// Fourteen words of BCD; or 28 of column binary, if the card is not all characters.
    pub fn of_card(card: &Card) -> Self {
        let mut codes = card
            .columns
            .iter()
            .map(|&holes| character::from_holes(holes));
        match record::is_column_binary(card) || codes.any(|code| code.is_none()) {
            true => Self::new(record::column_binary_image(card), Mode::Binary),
            false => Self::new(record::bcd_image(card), Mode::Bcd),
        }
    }

    /// The inverse of [`Self::of_card`]. What does not fit on the card is left out.
    pub fn card(&self) -> Card {
        match self.mode {
            Mode::Bcd => record::from_bcd_image(&self.words),
            Mode::Binary => record::from_column_binary_image(&self.words),
        }
    }

    pub fn fits_on_a_card(&self) -> bool {
        self.words.len()
            <= match self.mode {
                Mode::Bcd => BCD_CARD_WORDS,
                Mode::Binary => BINARY_CARD_WORDS,
            }
    }

    /// A tape's record, in the mode that its parity shows.
    pub fn of_tape(read: &peripherals::Record) -> Self {
        let is_bcd = read.has_parity(Parity::Even) && !read.has_parity(Parity::Odd);
        let mode = if is_bcd { Mode::Bcd } else { Mode::Binary };
        Self {
            redundant: !read.has_parity(mode.parity()),
            ..Self::new(record::from_tape(read, mode.parity()), mode)
        }
    }

    pub fn on_tape(&self) -> peripherals::Record {
        record::to_tape(&self.words, self.mode.parity())
    }

    /// The lines of a print record, which record marks part as on the 720A.
    pub fn lines(&self) -> Vec<String> {
        let text = character::text(&self.words);
        let lines = text.split(character::glyph(character::RECORD_MARK));
        let mut lines: Vec<_> = lines.map(|line| line.trim_end().to_owned()).collect();
        if lines.len() > 1 {
            lines.pop_if(|last| last.is_empty());
        }
        lines
    }

    pub fn characters(&self) -> Vec<u8> {
        let words = self.words.iter();
        words.flat_map(|word| word.characters()).collect()
    }
}

impl From<Record> for Entry {
    fn from(record: Record) -> Self {
        Self::Record(record)
    }
}
