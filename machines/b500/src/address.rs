//! The three-character address: section, word and character.
//!
//! The digits reach 1,200 characters. The zone of the first character multiplies that by four,
//! and the zone of the second by four again. The code is worked out from the MXTB listing in the
//! MCP II manual, "Operator functions".

use std::fmt;
use std::ops::Add;

use crate::character::{self, A_BIT, B_BIT, CODES, NUMERIC, ZONE};

/// Characters in a word, which holds one instruction.
pub const WORD: usize = 12;
/// Characters in a block, the unit in which MCP II deals out core.
pub const BLOCK: usize = 480;
pub const SMALL_CORE: usize = 9_600;
pub const LARGE_CORE: usize = 19_200;

const SECTION: usize = 10 * WORD;
const FIELD: usize = 10 * SECTION;
const BANK: usize = 4 * FIELD;
/// In the word character the B bit weighs less than the A bit; in the section character, more.
const BANK_ZONES: [u8; 4] = [0, B_BIT, A_BIT, ZONE];
const ZONE_SHIFT: u32 = A_BIT.trailing_zeros();

/// What each character is worth in the first and in the second place of an address.
static WEIGHTS: [[u16; CODES]; 2] = {
    let mut weights = [[0; CODES]; 2];
    let mut code = 0;
    while code < CODES {
        let (zone, digit) = (code >> ZONE_SHIFT, code & NUMERIC as usize);
        let bank = (BANK_ZONES[zone] >> ZONE_SHIFT) as usize;
        weights[0][code] = (zone * FIELD + digit * SECTION) as u16;
        weights[1][code] = (bank * BANK + digit * WORD) as u16;
        code += 1;
    }
    weights
};

/// The position of a character in core.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(u16);

impl Address {
    pub const ZERO: Self = Self(0);

    /// Wraps at the top of the larger core, as the three characters do.
    #[inline]
    pub const fn new(position: usize) -> Self {
        Self((position % LARGE_CORE) as u16)
    }

    /// An address as the manual writes it, for constants.
    ///
    /// # Panics
    /// Unless the text is three ASCII characters of the machine.
    pub const fn of(text: &str) -> Self {
        let &[section, word, position] = text.as_bytes() else {
            panic!("an address has three characters");
        };
        Self::decode([
            character::code(section as char),
            character::code(word as char),
            character::code(position as char),
        ])
    }

    /// Any three characters are an address. A digit above 9 counts at its binary value, and the
    /// zone of the last character is ignored.
    #[inline]
    pub const fn decode([section, word, position]: [u8; 3]) -> Self {
        let section = WEIGHTS[0][section as usize % CODES];
        let word = WEIGHTS[1][word as usize % CODES];
        Self(section + word + (position & NUMERIC) as u16)
    }

    /// Where a branch to these characters goes: the third is ignored.
    #[inline]
    pub const fn decode_branch([section, word, _]: [u8; 3]) -> Self {
        Self::decode([section, word, 0])
    }

    /// `None` unless the text is an address exactly as [`Self::encode`] would write it.
    pub fn parse(text: &str) -> Option<Self> {
        let codes: [u8; 3] = character::encode(text).try_into().ok()?;
        let address = Self::decode(codes);
        (address.encode() == codes).then_some(address)
    }

    #[inline]
    pub const fn encode(self) -> [u8; 3] {
        let position = self.position() % LARGE_CORE;
        let field = (position % BANK / FIELD) as u8;
        [
            field << ZONE_SHIFT | (position % FIELD / SECTION) as u8,
            BANK_ZONES[position / BANK] | (position % SECTION / WORD) as u8,
            (position % WORD) as u8,
        ]
    }

    #[inline]
    pub const fn position(self) -> usize {
        self.0 as usize
    }

    /// The first character of the word that this address lies in.
    pub const fn word(self) -> Self {
        Self(self.0 - self.0 % WORD as u16)
    }

    /// What ADM and the relocating loader do to an address in core. A step of whole words leaves
    /// the third character alone, so that a switch kept there survives.
    #[inline]
    pub fn advance(stored: [u8; 3], characters: usize) -> [u8; 3] {
        if characters.is_multiple_of(WORD) {
            let [section, word, _] = (Self::decode_branch(stored) + characters).encode();
            [section, word, stored[2]]
        } else {
            (Self::decode(stored) + characters).encode()
        }
    }
}

impl Add<usize> for Address {
    type Output = Self;

    #[inline]
    fn add(self, characters: usize) -> Self {
        Self::new(self.position() + characters)
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&character::decode(&self.encode()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mix_listing_of_the_manual_adds_up() {
        let mut address = Address::of("800");
        for (blocks, end) in [(6, "S00"), (7, "××0"), (8, "B+0"), (17, "000")] {
            address = address + blocks * BLOCK;
            assert_eq!(address.to_string(), end);
        }
    }

    #[test]
    fn characters_count_in_twelves() {
        assert_eq!((Address::of("356") + 7).to_string(), "361");
        assert_eq!(Address::new(79).to_string(), "067");
        assert_eq!(Address::of("39@").position(), BLOCK - 1);
    }

    #[test]
    fn every_position_has_one_spelling() {
        for address in (0..LARGE_CORE).map(Address::new) {
            assert_eq!(Address::parse(&address.to_string()), Some(address));
        }
        assert_eq!(Address::parse("8#0"), None);
        assert_eq!(Address::parse("80"), None);
    }
}
