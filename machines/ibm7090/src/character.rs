//! The six-bit BCD code as it stands in core, on tape and on cards.

use simrun_peripherals::keypunch::IBM_026;
use simrun_peripherals::{COLUMNS, Card, CardCode, Holes};

use crate::Word;

pub const BLANK: u8 = 0o60;
pub const RECORD_MARK: u8 = 0o72;
pub const BLANKS: Word = Word::new(0o606060606060);
/// In column 1 this punch makes an end-of-file card. A text deck spells it `~78` on a line of its
/// own, or `"`, the glyph with those holes on a later keypunch.
pub const END_OF_FILE_PUNCH: Holes = Holes::rows(&[7, 8]);
/// The 711 reader, 721 punch and 716 printer take a card as twelve rows of two words.
pub const ROW_BINARY_WORDS: usize = 24;

const TAPE_ZERO: u8 = 0o12;
const ZONE_A: u8 = 0o20;
const ZONE_B: u8 = 0o40;
const WORD_COLUMNS: usize = 36;

/// By code. The FORTRAN print chain had 48 of them; the rest let any code be written as text.
#[rustfmt::skip]
const GLYPHS: [char; 64] = [
    '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '^', '=', '\'', ':', '>', '"',
    '+', 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', '?', '.', ')', '[', '<', '|',
    '-', 'J', 'K', 'L', 'M', 'N', 'O', 'P', 'Q', 'R', '!', '$', '*', ']', ';', '_',
    ' ', '/', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z', '‡', ',', '(', '`', '\\', '{',
];

const PUNCHES: [(char, Holes); 64] = {
    let mut punches = [(' ', Holes::NONE); 64];
    let mut code = 0;
    while code < punches.len() {
        punches[code] = (GLYPHS[code], holes(code as u8));
        code += 1;
    }
    punches
};

/// The 026 keypunch with the FORTRAN keys. The commercial keys for the same holes are accepted.
pub const CARD_CODE: CardCode = CardCode {
    name: "026",
    punches: &PUNCHES,
    stand_ins: &[('‡', '}')],
    aliases: IBM_026.aliases,
    binary_line: None,
};

pub const fn glyph(code: u8) -> char {
    GLYPHS[(code & 0o77) as usize]
}

/// The code of a character in any spelling that [`CARD_CODE`] accepts.
pub fn code(typed: char) -> Option<u8> {
    static BY_ASCII: [Option<u8>; 128] = {
        let mut codes = [None; 128];
        let mut code = 0;
        while code < 64 {
            if glyph(code).is_ascii() {
                codes[glyph(code) as usize] = Some(code);
            }
            code += 1;
        }
        codes
    };
    BY_ASCII.get(typed as usize).copied().flatten().or_else(|| {
        let wanted = CARD_CODE.spell(typed)?;
        (0..64).find(|&code| glyph(code) == wanted)
    })
}

/// Six characters for each word.
pub fn text(words: &[Word]) -> String {
    let codes = words.iter().flat_map(|word| word.characters());
    codes.map(glyph).collect()
}

/// The text in whole words, filled with blanks. A character with no code becomes a blank.
pub fn words(text: &str) -> Vec<Word> {
    let codes: Vec<u8> = text.chars().map(|c| code(c).unwrap_or(BLANK)).collect();
    pack(&codes, BLANK)
}

/// The first six characters of the text, filled with blanks.
pub fn word(text: &str) -> Word {
    words(text).first().copied().unwrap_or(BLANKS)
}

/// Six codes to a word; `filler` completes the last.
pub fn pack(codes: &[u8], filler: u8) -> Vec<Word> {
    let word = |chunk: &[u8]| {
        let mut characters = [filler; 6];
        characters[..chunk.len()].copy_from_slice(chunk);
        Word::from_characters(characters)
    };
    codes.chunks(6).map(word).collect()
}

/// What a channel writes for a code in BCD mode. An all-zero frame cannot be recorded with even
/// parity, so zero has another code; and two of the zones change places.
pub const fn to_tape(code: u8) -> u8 {
    if code == 0 {
        TAPE_ZERO
    } else {
        exchange_zones(code)
    }
}

/// The inverse of [`to_tape`].
pub const fn from_tape(frame: u8) -> u8 {
    if frame == TAPE_ZERO {
        0
    } else {
        exchange_zones(frame)
    }
}

const fn exchange_zones(code: u8) -> u8 {
    if code & ZONE_A == 0 {
        code
    } else {
        code ^ ZONE_B
    }
}

/// The Hollerith punches of a code.
pub const fn holes(code: u8) -> Holes {
    let digit = code & 0o17;
    let zone = match code & 0o60 {
        0 => Holes::NONE,
        ZONE_A => Holes::rows(&[12]),
        ZONE_B => Holes::rows(&[11]),
        _ => Holes::rows(&[0]),
    };
    let digits = match (code, digit) {
        (BLANK, _) => return Holes::NONE,
        (0 | 0o32 | 0o52, _) => Holes::rows(&[0]),
        (_, 0) => Holes::NONE,
        (_, 1..=9) => Holes::rows(&[digit]),
        _ => Holes::rows(&[8, digit - 8]),
    };
    Holes::from_bits(zone.bits() | digits.bits())
}

/// The code that a column holds, if its holes are a character.
pub fn from_holes(wanted: Holes) -> Option<u8> {
    static BY_HOLES: [Option<u8>; 1 << 12] = {
        let mut codes = [None; 1 << 12];
        let mut code = 0;
        while code < 64 {
            codes[holes(code).bits() as usize] = Some(code);
            code += 1;
        }
        codes
    };
    BY_HOLES[usize::from(wanted.bits())]
}

/// Columns 1 to 72 as the 711 reads them: 9 left, 9 right, 8 left … 12 right.
pub fn row_binary(card: &Card) -> [Word; ROW_BINARY_WORDS] {
    std::array::from_fn(|index| {
        let (row, half) = (index / 2, index % 2);
        let columns = &card.columns[half * WORD_COLUMNS..][..WORD_COLUMNS];
        let append = |bits, holes: &Holes| bits << 1 | u64::from(holes.bits() >> row & 1);
        Word::new(columns.iter().fold(0, append))
    })
}

/// The inverse of [`row_binary`]. Rows for which there are no words stay blank.
pub fn from_row_binary(words: &[Word]) -> Card {
    let mut columns = [0; COLUMNS];
    for (index, word) in words.iter().take(ROW_BINARY_WORDS).enumerate() {
        let (row, half) = (index / 2, index % 2);
        let half = &mut columns[half * WORD_COLUMNS..][..WORD_COLUMNS];
        for (position, column) in (0..).zip(half) {
            *column |= u16::from(word.contains(Word::position(position))) << row;
        }
    }
    Card::new(columns.map(Holes::from_bits))
}
