//! The characters, which are the B5500's: six bits named B, A, 8, 4, 2 and 1.

use simrun_peripherals::CardCode;
use simrun_peripherals::burroughs;
pub use simrun_peripherals::burroughs::{
    BLANK, GROUP_MARK, INVALID, collating_rank, decode, encode, from_bcl, from_glyph, from_punches,
    glyph, punches, to_bcl,
};

/// `≥`. Alone before a group mark, it is written as a tape mark.
pub const TAPE_MARK: u8 = 0o17;

pub const A_BIT: u8 = 0o20;
pub const B_BIT: u8 = 0o40;
pub const ZONE: u8 = A_BIT | B_BIT;
pub const NUMERIC: u8 = 0o17;
/// How many characters there are.
pub const CODES: usize = 64;

pub const CARD_CODE: CardCode = CardCode {
    name: "B500",
    ..burroughs::CARD_CODE
};

/// The code of a glyph written in the source of this crate or of a supervisor.
///
/// # Panics
/// If the machine has no such glyph; in a constant that is a compile error.
pub const fn code(wanted: char) -> u8 {
    let mut code = 0;
    while glyph(code) != wanted {
        code += 1;
        assert!((code as usize) < CODES, "not a B500 character");
    }
    code
}
