//! IBM's two keypunches. They agree on letters, digits and `$ * , - . /`.

use crate::{CardCode, Holes};

/// With the FORTRAN keys. The commercial keys for the same holes are accepted.
pub const IBM_026: CardCode = CardCode {
    name: "026",
    punches: &with_common_keys::<48>(&[
        ('+', Holes::rows(&[12])),
        ('=', Holes::rows(&[8, 3])),
        ('\'', Holes::rows(&[8, 4])),
        (')', Holes::rows(&[12, 8, 4])),
        ('(', Holes::rows(&[0, 8, 4])),
    ]),
    stand_ins: &[],
    aliases: &[('#', '='), ('@', '\''), ('&', '+'), ('%', '('), ('¤', ')')],
    binary_line: None,
};

pub const IBM_029: CardCode = CardCode {
    name: "029",
    punches: &with_common_keys::<63>(&[
        ('&', Holes::rows(&[12])),
        (':', Holes::rows(&[8, 2])),
        ('#', Holes::rows(&[8, 3])),
        ('@', Holes::rows(&[8, 4])),
        ('\'', Holes::rows(&[8, 5])),
        ('=', Holes::rows(&[8, 6])),
        ('"', Holes::rows(&[8, 7])),
        ('¢', Holes::rows(&[12, 8, 2])),
        ('<', Holes::rows(&[12, 8, 4])),
        ('(', Holes::rows(&[12, 8, 5])),
        ('+', Holes::rows(&[12, 8, 6])),
        ('|', Holes::rows(&[12, 8, 7])),
        ('!', Holes::rows(&[11, 8, 2])),
        (')', Holes::rows(&[11, 8, 5])),
        (';', Holes::rows(&[11, 8, 6])),
        ('¬', Holes::rows(&[11, 8, 7])),
        ('%', Holes::rows(&[0, 8, 4])),
        ('_', Holes::rows(&[0, 8, 5])),
        ('>', Holes::rows(&[0, 8, 6])),
        ('?', Holes::rows(&[0, 8, 7])),
    ]),
    stand_ins: &[],
    aliases: &[],
    binary_line: None,
};

const COMMON_SIGNS: [(char, Holes); 7] = [
    (' ', Holes::NONE),
    ('-', Holes::rows(&[11])),
    ('/', Holes::rows(&[0, 1])),
    ('.', Holes::rows(&[12, 8, 3])),
    ('$', Holes::rows(&[11, 8, 3])),
    ('*', Holes::rows(&[11, 8, 4])),
    (',', Holes::rows(&[0, 8, 3])),
];
const DIGITS_AND_LETTERS: &[u8; 36] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

const fn with_common_keys<const KEYS: usize>(own: &[(char, Holes)]) -> [(char, Holes); KEYS] {
    let first_own = DIGITS_AND_LETTERS.len() + COMMON_SIGNS.len();
    assert!(first_own + own.len() == KEYS);
    let mut keys = [(' ', Holes::NONE); KEYS];
    let mut index = 0;
    while index < KEYS {
        keys[index] = if index < DIGITS_AND_LETTERS.len() {
            digit_or_letter(DIGITS_AND_LETTERS[index])
        } else if index < first_own {
            COMMON_SIGNS[index - DIGITS_AND_LETTERS.len()]
        } else {
            own[index - first_own]
        };
        index += 1;
    }
    keys
}

const fn digit_or_letter(key: u8) -> (char, Holes) {
    let holes = match key {
        b'0'..=b'9' => Holes::rows(&[key - b'0']),
        b'A'..=b'I' => Holes::rows(&[12, key - b'A' + 1]),
        b'J'..=b'R' => Holes::rows(&[11, key - b'J' + 1]),
        _ => Holes::rows(&[0, key - b'S' + 2]),
    };
    (key as char, holes)
}
