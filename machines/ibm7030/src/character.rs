//! Card code, the six-bit tape code and the typewriter's code (Master Control Program manual,
//! appendix F). A8 is the six-bit code in an eight-bit byte.

use simrun_peripherals::keypunch::IBM_026;
use simrun_peripherals::{COLUMNS, Card, CardCode, Holes};

use crate::word::WORD_BITS;
use crate::{BitString, Word};

pub const BCD_BLANK: u8 = 0o20;
pub const COLUMN_BITS: u32 = 12;
pub const FRAME_BITS: u32 = 6;
pub const CARD_WORDS: usize = 15;

/// By code. Those outside the printer's 48 let any card of characters be written as text.
#[rustfmt::skip]
const BCD: [char; 64] = [
    ' ', '1', '2', '3', '4', '5', '6', '7', '8', '9', '0', '=', '\'', ':', '>', '"',
    ' ', '/', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z', '‡', ',', '(', '`', '\\', '{',
    '-', 'J', 'K', 'L', 'M', 'N', 'O', 'P', 'Q', 'R', ';', '$', '*', ']', '!', '_',
    '+', 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', '?', '.', ')', '[', '<', '|',
];

/// Every code but 0, which is a second blank.
const PUNCHES: [(char, Holes); 63] = {
    let mut punches = [(' ', Holes::NONE); 63];
    let mut code = 1;
    while code < BCD.len() {
        punches[code - 1] = (BCD[code], bcd_holes(code as u8));
        code += 1;
    }
    punches
};

/// The 026 keypunch with the FORTRAN keys, and STRAP's semicolon at 11-0. The commercial keys
/// for the same holes are accepted.
pub const CARD_CODE: CardCode = CardCode {
    name: "7030",
    punches: &PUNCHES,
    stand_ins: &[('‡', '}')],
    aliases: IBM_026.aliases,
    binary_line: None,
};

pub const fn bcd_holes(code: u8) -> Holes {
    let (zone, digit) = (code >> 4 & 0b11, code & 0o17);
    let zone_holes = match zone {
        1 if digit != 0 => Holes::rows(&[0]),
        2 => Holes::rows(&[11]),
        3 => Holes::rows(&[12]),
        _ => Holes::NONE,
    };
    let digit_holes = match digit {
        0 => Holes::NONE,
        1..=9 => Holes::rows(&[digit]),
        10 if zone != 1 => Holes::rows(&[0]),
        _ => Holes::rows(&[8, digit - 8]),
    };
    Holes::from_bits(zone_holes.bits() | digit_holes.bits())
}

/// Takes the low six bits.
pub const fn bcd_glyph(code: u8) -> char {
    BCD[code as usize % BCD.len()]
}

/// The code of a character in any spelling that [`CARD_CODE`] accepts.
pub fn bcd_code(typed: char) -> Option<u8> {
    let wanted = CARD_CODE.spell(typed)?;
    (1..BCD.len() as u8).find(|&code| bcd_glyph(code) == wanted)
}

/// Eight A8 characters for each word.
pub fn a8_text(words: &[Word]) -> String {
    bytes(words).map(bcd_glyph).collect()
}

/// Filled out with blanks, which also stand for what has no code.
pub fn a8_words(text: &str) -> Vec<Word> {
    pack(
        text.chars()
            .map(|typed| bcd_code(typed).unwrap_or(BCD_BLANK)),
        BCD_BLANK,
    )
}

/// The typewriter's code, IQS: the last bit of a letter makes it a capital.
pub mod iqs {
    use crate::Word;

    pub const BLANK: u8 = 0;
    pub const ERASE: u8 = 0xF7;
    pub const TAB: u8 = 0xFB;
    pub const BACKSPACE: u8 = 0xFC;
    pub const RETURN: u8 = 0xFD;
    pub const END: u8 = 0xFE;

    const FIRST_GLYPH: u8 = 0o40;
    const GLYPHS: &[u8] = b"&+$=*(/),;'\"aAbBcCdDeEfFgGhHiIjJkKlLmMnNoOpPqQrRsStTuUvVwWxXyYzZ\
        00112233445566778899.:-?";

    pub fn glyph(code: u8) -> Option<char> {
        if code == BLANK {
            return Some(' ');
        }
        let glyph = GLYPHS.get(usize::from(code.checked_sub(FIRST_GLYPH)?))?;
        Some(char::from(*glyph))
    }

    pub fn code(wanted: char) -> Option<u8> {
        (0..=u8::MAX).find(|&code| glyph(code) == Some(wanted))
    }

    /// Codes that type nothing are left out.
    pub fn text(words: &[Word]) -> String {
        super::bytes(words).filter_map(glyph).collect()
    }

    /// Filled out with blanks, which also stand for what has no code.
    pub fn words(text: &str) -> Vec<Word> {
        super::pack(
            text.chars().map(|typed| code(typed).unwrap_or(BLANK)),
            BLANK,
        )
    }
}

pub fn bytes(words: &[Word]) -> impl Iterator<Item = u8> {
    words.iter().flat_map(|word| word.to_be_bytes())
}

/// Eight bytes to a word, the last word filled out.
pub fn pack(bytes: impl IntoIterator<Item = u8>, filler: u8) -> Vec<Word> {
    let mut bytes: Vec<u8> = bytes.into_iter().collect();
    bytes.resize(bytes.len().next_multiple_of(size_of::<Word>()), filler);
    let (words, _) = bytes.as_chunks();
    words.iter().copied().map(Word::from_be_bytes).collect()
}

/// The card in column binary: column 1 first, row 12 first.
pub fn card_bits(card: &Card) -> BitString {
    BitString::from_fields(card.columns.map(|holes| holes.bits().into()), COLUMN_BITS)
}

/// The inverse of [`card_bits`]. Missing columns are blank.
pub fn card_of_bits(bits: &BitString) -> Card {
    let column = |index| bits.field(index as u32 * COLUMN_BITS, COLUMN_BITS) as u16;
    Card::new(std::array::from_fn::<_, COLUMNS, _>(|index| {
        Holes::from_bits(column(index))
    }))
}

pub fn card_words(card: &Card) -> Vec<Word> {
    card_bits(card).fields(WORD_BITS).collect()
}

pub fn card_of_words(words: &[Word]) -> Card {
    card_of_bits(&BitString::from_fields(words.iter().copied(), WORD_BITS))
}

/// Words as tape frames, 10⅔ to a word. The last frame is filled out with zeros.
pub fn frames(words: &[Word]) -> Vec<u8> {
    let bits = BitString::from_fields(words.iter().copied(), WORD_BITS);
    bits.fields(FRAME_BITS).map(|frame| frame as u8).collect()
}

/// The inverse of [`frames`]. Less than a byte left over makes no word.
pub fn words_of_frames(frames: &[u8]) -> Vec<Word> {
    let bits = BitString::from_fields(frames.iter().map(|&frame| frame.into()), FRAME_BITS);
    let whole_bytes = bits.len() - bits.len() % u8::BITS;
    bits.slice(0, whole_bytes).fields(WORD_BITS).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_codes_are_those_of_appendix_f() {
        let rows: [(char, u8, u8, &[u8]); 8] = [
            ('A', 0o55, 0o61, &[12, 1]),
            ('Z', 0o137, 0o31, &[0, 9]),
            ('0', 0o140, 0o12, &[0]),
            (' ', 0, 0o20, &[]),
            ('$', 0o42, 0o53, &[11, 3, 8]),
            (';', 0o51, 0o52, &[11, 0]),
            ('\'', 0o52, 0o14, &[4, 8]),
            ('-', 0o166, 0o40, &[11]),
        ];
        for (glyph, typewriter, tape, holes) in rows {
            assert_eq!(iqs::code(glyph), Some(typewriter));
            assert_eq!(bcd_code(glyph), Some(tape));
            assert_eq!(CARD_CODE.holes(glyph), Some(Holes::rows(holes)));
        }
    }

    #[test]
    fn a_record_of_any_length_comes_back_from_tape() {
        for length in 1..=4 {
            let words = vec![0xFEDC_BA98_7654_3211; length];
            assert_eq!(words_of_frames(&frames(&words)), words);
        }
    }
}
