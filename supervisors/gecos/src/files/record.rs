//! Standard system format: blocks of up to 320 words, each a control word and logical records.

use simrun_ge635::units::{self, ESCAPE, Slew};
use simrun_ge635::{Word, character};
use simrun_peripherals::Card;

use super::mass::BLOCK_WORDS;

pub const FILE_MARK: u8 = 0o17;
/// The record control word that ends a file on disc or drum.
pub const END_OF_FILE: Word = Word::new(0o17_0000);
/// What fits in a block behind the two control words.
pub const LONGEST_RECORD: usize = BLOCK_WORDS - 2;
/// A binary card's checksum covers this many words, itself apart.
pub const CHECKED_WORDS: usize = 24;

pub mod media {
    pub const BINARY_CARD: u8 = 1;
    pub const DECIMAL_CARD: u8 = 2;
    pub const PRINT_LINE: u8 = 3;
}

pub mod report {
    pub const FORTRAN: u8 = 0o06;
    pub const LISTING: u8 = 0o74;
    pub const COMPRESSED_DECK: u8 = 0o75;
    pub const OBJECT_DECK: u8 = 0o76;
    pub const ALTERS: u8 = 0o77;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    pub media: u8,
    pub report: u8,
    pub words: Vec<Word>,
}

/// What reading a file meets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    Record(Record),
    /// A block that is not in standard system format.
    Foreign(Vec<Word>),
    EndOfFile,
}

impl Record {
    pub fn new(control: Word, words: &[Word]) -> Self {
        Self {
            media: control.field(26, 4) as u8,
            report: control.field(30, 6) as u8,
            words: words.to_vec(),
        }
    }

    pub fn of_card(card: &Card, report: u8) -> Self {
        // A card for the Load button is binary without saying so in column 1.
        let is_text = card
            .columns
            .iter()
            .all(|&holes| character::from_holes(holes).is_some());
        let (media, words) = match is_text {
            true => (media::DECIMAL_CARD, character::decimal_words(card)),
            false => (media::BINARY_CARD, character::binary_words(card)),
        };
        Self {
            media,
            report,
            words,
        }
    }

    /// A line for the printer's edited mode.
    pub fn of_line(text: &str, slew: Slew, report: u8) -> Self {
        let mut codes = Vec::new();
        for glyph in text.chars().take(units::PRINT_POSITIONS) {
            let code = character::code(glyph).unwrap_or(character::IGNORE);
            if matches!(code, ESCAPE | character::IGNORE) {
                codes.extend([ESCAPE, ESCAPE]);
            }
            codes.push(code);
        }
        codes.push(ESCAPE);
        codes.push(match slew {
            Slew::Lines(lines) => lines as u8,
            Slew::Channel(channel) => 0o17 + channel,
        });
        let words = character::pack(&codes, character::IGNORE);
        Self {
            media: media::PRINT_LINE,
            report,
            words,
        }
    }

    pub fn control_word(&self) -> Word {
        Word::from_halves(self.words.len() as u32, 0)
            .with_field(26, 4, self.media.into())
            .with_field(30, 6, self.report.into())
    }

    pub fn card(&self) -> Option<Card> {
        match self.media {
            media::BINARY_CARD => Some(character::binary_card(&self.words)),
            media::DECIMAL_CARD => Some(character::decimal_card(&self.words)),
            _ => None,
        }
    }

    /// As it would be printed.
    pub fn line(&self) -> (String, Slew) {
        match self.media {
            media::PRINT_LINE => units::edit(&character::unpack(&self.words)),
            _ => {
                let text = character::text(&self.words);
                (
                    text.chars().take(units::PRINT_POSITIONS).collect(),
                    Slew::Lines(1),
                )
            }
        }
    }
}

/// The records of a block. One that was never written ends the file.
pub fn unblock(block: Vec<Word>) -> Vec<Item> {
    if block
        .iter()
        .all(|&word| word.is_zero() || word == END_OF_FILE)
    {
        return vec![Item::EndOfFile];
    }
    standard_items(&block).unwrap_or_else(|| vec![Item::Foreign(block)])
}

fn standard_items(block: &[Word]) -> Option<Vec<Item>> {
    let (control, body) = block.split_first()?;
    let mut rest = body
        .get(..control.lower() as usize)
        .filter(|_| control.upper() > 0)?;
    let mut items = Vec::new();
    while let Some((&control, following)) = rest.split_first() {
        if control.upper() == 0 {
            (control.field(20, 4) == FILE_MARK.into()).then(|| items.push(Item::EndOfFile))?;
            break;
        }
        let words;
        (words, rest) = following.split_at_checked(control.upper() as usize)?;
        items.push(Item::Record(Record::new(control, words)));
    }
    (!items.is_empty()).then_some(items)
}

/// Adds words with end-around carry, and leaves the last carry above bit 0.
pub fn checksum<'a>(words: impl IntoIterator<Item = &'a Word>) -> u64 {
    words
        .into_iter()
        .fold(0, |sum, word| wrap_carry(sum) + word.bits())
}

fn wrap_carry(sum: u64) -> u64 {
    Word::new(sum).bits() + (sum >> 36)
}

pub fn card_checksum(words: &[Word]) -> u64 {
    checksum(words[..1].iter().chain(&words[2..CHECKED_WORDS]))
}

/// Object cards add the last carry in, and compressed decks drop it.
pub fn checksum_holds(card: &Card) -> bool {
    let words = character::binary_words(card);
    let sum = card_checksum(&words);
    [Word::new(sum), Word::new(wrap_carry(sum))].contains(&words[1])
}
