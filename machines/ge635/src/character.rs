//! GE's six-bit code and its punches (GECOS-III manual, appendix F), and words on cards.

use simrun_peripherals::{COLUMNS, Card, CardCode, Holes};

use crate::Word;

pub const CHARACTER_BITS: u32 = 6;
pub const WORD_CHARACTERS: usize = 6;
pub const BLANK: u8 = 0o20;
pub const BLANKS: Word = Word::new(0o2020_2020_2020);
/// What a pattern of holes that is no character reads as.
pub const IGNORE: u8 = 0o17;

#[rustfmt::skip]
const GLYPHS: [char; 64] = [
    '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '[', '#', '@', ':', '>', '?',
    ' ', 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', '&', '.', ']', '(', '<', '\\',
    '↑', 'J', 'K', 'L', 'M', 'N', 'O', 'P', 'Q', 'R', '-', '$', '*', ')', ';', '\'',
    '+', '/', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z', '←', ',', '%', '=', '"', '!',
];

const PUNCHES: [(char, Holes); 64] = {
    let mut punches = [(' ', Holes::NONE); 64];
    let mut code = 0;
    while code < GLYPHS.len() {
        punches[code] = (GLYPHS[code], holes(code as u8));
        code += 1;
    }
    punches
};

pub const CARD_CODE: CardCode = CardCode {
    name: "GE",
    punches: &PUNCHES,
    stand_ins: &[('↑', '^'), ('←', '_')],
    aliases: &[],
    binary_line: None,
};

pub const fn holes(code: u8) -> Holes {
    let (zone, digit) = (code >> 4 & 0b11, code & 0o17);
    let zone_holes = match zone {
        0 => Holes::NONE,
        1 => Holes::rows(&[12]),
        2 => Holes::rows(&[11]),
        _ => Holes::rows(&[0]),
    };
    let digit_holes = match (zone, digit) {
        (1, 0) => return Holes::NONE,
        (3, 0) => return Holes::rows(&[12, 0]),
        (1 | 2, 10) => Holes::NONE,
        (_, 0..=9) => Holes::rows(&[digit]),
        _ => Holes::rows(&[digit - 8, 8]),
    };
    Holes::from_bits(zone_holes.bits() | digit_holes.bits())
}

pub fn from_holes(wanted: Holes) -> Option<u8> {
    let code = PUNCHES.iter().position(|&(_, holes)| holes == wanted)?;
    Some(code as u8)
}

pub fn glyph(code: u8) -> char {
    GLYPHS[usize::from(code) % GLYPHS.len()]
}

/// The code of a character in any spelling that a deck may use.
pub fn code(typed: char) -> Option<u8> {
    let position = |wanted| GLYPHS.iter().position(|&glyph| glyph == wanted);
    let code = position(typed).or_else(|| position(CARD_CODE.spell(typed)?))?;
    Some(code as u8)
}

/// Six characters to a word, the last word filled with `fill`.
pub fn pack(codes: &[u8], fill: u8) -> Vec<Word> {
    let word = |chunk: &[u8]| {
        let codes = (0..WORD_CHARACTERS).map(|index| *chunk.get(index).unwrap_or(&fill));
        Word::new(codes.fold(0, |bits, code| {
            bits << CHARACTER_BITS | u64::from(code & 0o77)
        }))
    };
    codes.chunks(WORD_CHARACTERS).map(word).collect()
}

pub fn unpack(words: &[Word]) -> Vec<u8> {
    let codes = |&word: &Word| {
        (0..WORD_CHARACTERS as u32)
            .map(move |index| word.field(index * CHARACTER_BITS, CHARACTER_BITS) as u8)
    };
    words.iter().flat_map(codes).collect()
}

/// Text filled out with blanks. A character that the code lacks becomes a question mark.
pub fn words(text: &str) -> Vec<Word> {
    let codes: Vec<u8> = text
        .chars()
        .map(|typed| code(typed).unwrap_or(IGNORE))
        .collect();
    pack(&codes, BLANK)
}

pub fn text(words: &[Word]) -> String {
    unpack(words).into_iter().map(glyph).collect()
}

/// Whether column 1 has the 7 and 9 punches that mark a binary card.
pub fn is_binary(card: &Card) -> bool {
    let mark = Holes::rows(&[7, 9]).bits();
    card.columns[0].bits() & mark == mark
}

/// A card read in binary: three columns to a word, 27 words.
pub fn binary_words(card: &Card) -> Vec<Word> {
    let halves: Vec<u8> = card
        .columns
        .iter()
        .flat_map(|holes| holes.halves())
        .collect();
    pack(&halves, 0)
}

pub fn binary_card(words: &[Word]) -> Card {
    let mut columns = [Holes::NONE; COLUMNS];
    for (column, halves) in columns.iter_mut().zip(unpack(words).chunks(2)) {
        *column = Holes::from_halves(halves[0], halves[1]);
    }
    Card::new(columns)
}

/// A card read in decimal: 14 words, the last filled with blanks.
pub fn decimal_words(card: &Card) -> Vec<Word> {
    let codes = card
        .columns
        .map(|holes| from_holes(holes).unwrap_or(IGNORE));
    pack(&codes, BLANK)
}

pub fn decimal_card(words: &[Word]) -> Card {
    let mut columns = [Holes::NONE; COLUMNS];
    for (column, code) in columns.iter_mut().zip(unpack(words)) {
        *column = holes(code);
    }
    Card::new(columns)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_has_its_own_punch() {
        for code in 0..64 {
            assert_eq!(from_holes(holes(code)), Some(code));
        }
    }

    #[test]
    fn the_irregular_punches_are_those_of_appendix_f() {
        let punches: [(char, &[u8]); 8] = [
            ('0', &[0]),
            ('&', &[12]),
            ('-', &[11]),
            ('+', &[12, 0]),
            ('^', &[11, 0]),
            ('_', &[0, 2, 8]),
            ('=', &[0, 5, 8]),
            ('$', &[11, 3, 8]),
        ];
        for (typed, rows) in punches {
            assert_eq!(CARD_CODE.holes(typed), Some(Holes::rows(rows)), "{typed}");
        }
    }

    #[test]
    fn words_go_onto_cards_and_back() {
        let name = words("L1 ok");
        assert_eq!(name, [Word::new(0o4301_2046_4220)]);
        assert_eq!(
            binary_words(&binary_card(&name))[..2],
            [name[0], Word::ZERO]
        );
        assert_eq!(decimal_words(&decimal_card(&name))[..2], [name[0], BLANKS]);
    }
}
