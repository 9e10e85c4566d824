//! The 64 characters of the Burroughs machines: internal code (BIC), glyphs, tape code (BCL), card
//! punches and collating order. The source is the B5500 handbook's table "Collating sequence".
//!
//! Functions that take a code use its low six bits.

use crate::{CardCode, Holes};

pub const BLANK: u8 = 0o60;
/// `?`, which stands for every invalid punch.
pub const INVALID: u8 = 0o14;
/// `←`, which ends an alphanumeric transfer.
pub const GROUP_MARK: u8 = 0o37;

#[rustfmt::skip]
const GLYPHS: [char; 64] = [
    '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '#', '@', '?', ':', '>', '≥',
    '+', 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', '.', '[', '&', '(', '<', '←',
    '×', 'J', 'K', 'L', 'M', 'N', 'O', 'P', 'Q', 'R', '$', '*', '-', ')', ';', '≤',
    ' ', '/', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z', ',', '%', '≠', '=', ']', '"',
];

/// Each glyph that ASCII lacks, with the stand-in that preserved source files use.
pub const STAND_INS: [(char, char); 5] =
    [('←', '~'), ('×', '|'), ('≤', '{'), ('≥', '}'), ('≠', '!')];

/// The keypunch, for reading and writing decks as text. A line of 160 characters is a binary card.
pub const CARD_CODE: CardCode = CardCode {
    name: "B5500",
    punches: &{
        let mut table = [(' ', Holes::NONE); 64];
        let mut code = 0;
        while code < 64 {
            table[code as usize] = (glyph(code), Holes::from_bits(punches(code)));
            code += 1;
        }
        table
    },
    stand_ins: &STAND_INS,
    aliases: &[('_', '←')],
    binary_line: Some(&GLYPHS),
};

const COLLATING_ORDER: &[u8; 64] =
    b" .[(<~&$*);{-/,%=]\"#@:>}+ABCDEFGHI|JKLMNOPQR!STUVWXYZ0123456789?";

const NO_CODE: u8 = 0xFF;

const CODE_OF_ASCII: [u8; 128] = {
    let mut codes = [NO_CODE; 128];
    let mut code = 0;
    while code < 64 {
        codes[ascii(code) as usize] = code;
        codes[ascii(code).to_ascii_lowercase() as usize] = code;
        code += 1;
    }
    codes[b'_' as usize] = GROUP_MARK;
    codes
};

const RANKS: [u8; 64] = {
    let mut ranks = [0; 64];
    let mut rank = 0;
    while rank < 64 {
        ranks[CODE_OF_ASCII[COLLATING_ORDER[rank] as usize] as usize] = rank as u8;
        rank += 1;
    }
    ranks
};

const CODE_OF_BCL: [u8; 64] = {
    let mut codes = [0; 64];
    let mut code = 0;
    while code < 64 {
        codes[to_bcl(code) as usize] = code;
        code += 1;
    }
    codes
};

const CODE_OF_PUNCHES: [u8; 4096] = {
    let mut codes = [NO_CODE; 4096];
    let mut code = 0;
    while code < 64 {
        if code != INVALID {
            codes[punches(code) as usize] = code;
        }
        code += 1;
    }
    codes
};

pub const fn glyph(code: u8) -> char {
    GLYPHS[(code & 0o77) as usize]
}

/// The glyph, or its ASCII stand-in.
pub const fn ascii(code: u8) -> char {
    let mut index = 0;
    while index < STAND_INS.len() {
        if STAND_INS[index].0 == glyph(code) {
            return STAND_INS[index].1;
        }
        index += 1;
    }
    glyph(code)
}

/// The code of a glyph, a stand-in (`_` is also `←`) or a lower-case letter.
pub fn from_glyph(glyph: char) -> Option<u8> {
    let ascii = if glyph.is_ascii() {
        glyph
    } else {
        STAND_INS.iter().find(|(real, _)| *real == glyph)?.1
    };
    Some(CODE_OF_ASCII[ascii as usize]).filter(|&code| code != NO_CODE)
}

/// The codes of `text`, with `?` for whatever the machine lacks.
pub fn encode(text: &str) -> Vec<u8> {
    text.chars()
        .map(|glyph| from_glyph(glyph).unwrap_or(INVALID))
        .collect()
}

pub fn decode(codes: &[u8]) -> String {
    codes.iter().map(|&code| glyph(code)).collect()
}

/// The place in the collating order, from 0 for the blank to 63 for `?`.
#[inline]
pub const fn collating_rank(code: u8) -> u8 {
    RANKS[(code & 0o77) as usize]
}

/// The code that alphanumeric tape and disk transfers write.
pub const fn to_bcl(code: u8) -> u8 {
    let zone = match code & 0o60 {
        0o20 => 0o60,
        0o60 => 0o20,
        zone => zone,
    };
    let numeric = match code & 0o17 {
        0 => 0o12,
        0o12 => 0o13,
        0o13 => 0o14,
        0o14 => 0,
        numeric => numeric,
    };
    match code & 0o77 {
        // The blank and ≠ trade places, so that BCL 20 is the blank.
        BLANK => 0o20,
        0o74 => 0o32,
        _ => zone | numeric,
    }
}

pub const fn from_bcl(bcl: u8) -> u8 {
    CODE_OF_BCL[(bcl & 0o77) as usize]
}

/// The holes of a card column: row 12 is bit 11, row 11 bit 10, row 0 bit 9 and row 9 bit 0.
/// `?` gives 8-2, which reads back as an invalid character.
pub const fn punches(code: u8) -> u16 {
    const fn row(digit: u8) -> u16 {
        1 << (9 - digit)
    }
    let bcl = to_bcl(code);
    let zone = [0, row(0), 1 << 10, 1 << 11][(bcl >> 4) as usize];
    match (bcl, bcl & 0o17) {
        (0o00, _) => row(8) | row(2),
        (0o20, _) => 0,
        (0o32, _) => zone | row(8) | row(2),
        (_, 0) => zone,
        (_, 10) => zone | row(0),
        (_, digit @ 1..=9) => zone | row(digit),
        (_, digit) => zone | row(8) | row(digit - 8),
    }
}

/// The character that a column holds, or `None` for an invalid punch.
pub const fn from_punches(holes: u16) -> Option<u8> {
    match CODE_OF_PUNCHES[(holes & 0o7777) as usize] {
        NO_CODE => None,
        code => Some(code),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_match_the_handbook_table() {
        // Glyph, internal code, BCL code, holes.
        for (glyph, code, bcl, holes) in [
            (' ', 0o60, 0o20, 0),
            ('.', 0o32, 0o73, 0o4102),
            ('←', 0o37, 0o77, 0o4006),
            ('&', 0o34, 0o60, 0o4000),
            ('-', 0o54, 0o40, 0o2000),
            ('%', 0o73, 0o34, 0o1042),
            ('#', 0o12, 0o13, 0o0102),
            ('+', 0o20, 0o72, 0o5000),
            ('×', 0o40, 0o52, 0o3000),
            ('≠', 0o74, 0o32, 0o1202),
            ('S', 0o62, 0o22, 0o1200),
            ('0', 0o00, 0o12, 0o1000),
        ] {
            assert_eq!(from_glyph(glyph), Some(code), "{glyph}");
            assert_eq!((to_bcl(code), punches(code)), (bcl, holes), "{glyph}");
        }
    }

    #[test]
    fn every_code_survives_each_translation() {
        for code in 0..64 {
            assert_eq!(from_glyph(glyph(code)), Some(code));
            assert_eq!(from_glyph(ascii(code)), Some(code));
            assert_eq!(from_bcl(to_bcl(code)), code);
            assert_eq!(
                from_punches(punches(code)),
                (code != INVALID).then_some(code)
            );
        }
    }

    #[test]
    fn blanks_collate_below_letters_and_letters_below_digits() {
        let ranks: Vec<u8> = encode(" .AZ09?").into_iter().map(collating_rank).collect();
        assert_eq!(ranks, [0, 1, 25, 52, 53, 62, 63]);
    }
}
