//! Words as they lie on tape, on cards and on a printed line.

use simrun_peripherals::{COLUMNS, Card, Holes, Parity, Record};

use crate::Word;
use crate::character::{self, BLANK};

/// Columns 1 to 80 and four blanks make the fourteen words of a BCD card image.
const CARD_IMAGE_CHARACTERS: usize = 84;
/// Rows 7 and 9 of column 1 mark a column binary card.
const BINARY_MARK: Holes = Holes::rows(&[7, 9]);

/// Even parity is BCD mode, in which the characters are translated.
pub fn to_tape(words: &[Word], parity: Parity) -> Record {
    let codes = words.iter().flat_map(|word| word.characters());
    let frames: Vec<u8> = match parity {
        Parity::Odd => codes.collect(),
        Parity::Even => codes.map(character::to_tape).collect(),
    };
    Record::new(&frames, parity)
}

/// A last word that is not complete is filled with zeros.
pub fn from_tape(record: &Record, parity: Parity) -> Vec<Word> {
    let mut codes = record.characters();
    if parity == Parity::Even {
        codes
            .iter_mut()
            .for_each(|code| *code = character::from_tape(*code));
    }
    character::pack(&codes, 0)
}

pub fn is_column_binary(card: &Card) -> bool {
    card.columns[0].bits() & BINARY_MARK.bits() == BINARY_MARK.bits()
}

/// Fourteen words. Holes that are no character are read as a blank.
pub fn bcd_image(card: &Card) -> Vec<Word> {
    let mut codes = [BLANK; CARD_IMAGE_CHARACTERS];
    for (code, &holes) in codes.iter_mut().zip(&card.columns) {
        *code = character::from_holes(holes).unwrap_or(BLANK);
    }
    character::pack(&codes, BLANK)
}

/// The first 80 characters.
pub fn from_bcd_image(words: &[Word]) -> Card {
    let mut codes = words.iter().flat_map(|word| word.characters());
    Card::new([(); COLUMNS].map(|()| codes.next().map_or(Holes::NONE, character::holes)))
}

/// Twenty-eight words, three columns to a word.
pub fn column_binary_image(card: &Card) -> Vec<Word> {
    let mut halves: Vec<u8> = card
        .columns
        .iter()
        .flat_map(|holes| holes.halves())
        .collect();
    halves.resize(2 * CARD_IMAGE_CHARACTERS, 0);
    character::pack(&halves, 0)
}

/// The first 80 columns.
pub fn from_column_binary_image(words: &[Word]) -> Card {
    let mut halves = words.iter().flat_map(|word| word.characters());
    let mut half = || halves.next().unwrap_or(0);
    Card::new([(); COLUMNS].map(|()| Holes::from_halves(half(), half())))
}

/// The 72 columns that a 716 prints for a row binary image. Holes that are no character print `*`.
pub fn printed_line(row_image: &[Word]) -> String {
    let card = character::from_row_binary(row_image);
    let glyph = |&holes: &Holes| character::from_holes(holes).map_or('*', character::glyph);
    card.columns[..72].iter().map(glyph).collect()
}
