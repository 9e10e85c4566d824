//! The 36-bit word. Its positions are named S, 1, 2 … 35 from the left.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitXor, Not};

pub const CORE_WORDS: usize = 1 << 15;
/// Addresses, decrements and index registers have 15 bits.
pub const ADDRESS_MASK: u16 = 0o77777;

const ALL_BITS: u64 = (1 << 36) - 1;
const SIGN_BIT: u64 = 1 << 35;
const TAG_SHIFT: u32 = 15;
const DECREMENT_SHIFT: u32 = 18;
const OPCODE_SHIFT: u32 = 24;
const PREFIX_SHIFT: u32 = 33;

/// A sign and 35 bits of magnitude, so that there are two zeros; or 36 bits with no meaning.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word(u64);

impl Word {
    pub const ZERO: Self = Self(0);
    pub const ONES: Self = Self(ALL_BITS);
    pub const SIGN: Self = Self(SIGN_BIT);
    /// Positions 12 and 13, which together ask for indirect addressing.
    pub const INDIRECT: Self = Self(0o60 << DECREMENT_SHIFT);
    pub const MAX_MAGNITUDE: u64 = SIGN_BIT - 1;

    /// Takes the low 36 bits.
    #[inline]
    pub const fn new(bits: u64) -> Self {
        Self(bits & ALL_BITS)
    }

    /// Takes the low 35 bits of the magnitude.
    #[inline]
    pub const fn signed(negative: bool, magnitude: u64) -> Self {
        Self((negative as u64) << 35 | magnitude & Self::MAX_MAGNITUDE)
    }

    pub const fn from_integer(value: i64) -> Self {
        Self::signed(value < 0, value.unsigned_abs())
    }

    /// In the order in which an assembler takes them: `PZE address,tag,decrement`.
    pub const fn from_fields(prefix: u8, address: u16, tag: u8, decrement: u16) -> Self {
        Self::ZERO
            .with_prefix(prefix)
            .with_address(address)
            .with_tag(tag)
            .with_decrement(decrement)
    }

    pub fn from_characters(characters: [u8; 6]) -> Self {
        let append = |bits, character: u8| bits << 6 | u64::from(character & 0o77);
        Self(characters.into_iter().fold(0, append))
    }

    /// A word with a one in this position alone; S is position 0.
    pub const fn position(position: u32) -> Self {
        Self(SIGN_BIT >> position)
    }

    #[inline]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub const fn is_negative(self) -> bool {
        self.0 & SIGN_BIT != 0
    }

    #[inline]
    pub const fn magnitude(self) -> u64 {
        self.0 & Self::MAX_MAGNITUDE
    }

    /// Both zeros give 0.
    pub const fn to_integer(self) -> i64 {
        let magnitude = self.magnitude() as i64;
        if self.is_negative() {
            -magnitude
        } else {
            magnitude
        }
    }

    #[inline]
    pub const fn negated(self) -> Self {
        Self(self.0 ^ SIGN_BIT)
    }

    #[inline]
    pub const fn with_sign(self, negative: bool) -> Self {
        Self::signed(negative, self.0)
    }

    /// Whether every one of `mask` is a one here.
    #[inline]
    pub const fn contains(self, mask: Self) -> bool {
        self.0 & mask.0 == mask.0
    }

    /// Positions S, 1 and 2.
    #[inline]
    pub const fn prefix(self) -> u8 {
        (self.0 >> PREFIX_SHIFT) as u8 & 7
    }

    /// Positions S and 1 to 11: the manuals' -0500 is `0o4500`.
    #[inline]
    pub const fn opcode(self) -> u16 {
        (self.0 >> OPCODE_SHIFT) as u16 & 0o7777
    }

    /// Positions 3 to 17.
    #[inline]
    pub const fn decrement(self) -> u16 {
        (self.0 >> DECREMENT_SHIFT) as u16 & ADDRESS_MASK
    }

    /// Positions 18 to 20.
    #[inline]
    pub const fn tag(self) -> u8 {
        (self.0 >> TAG_SHIFT) as u8 & 7
    }

    /// Positions 21 to 35.
    #[inline]
    pub const fn address(self) -> u16 {
        self.0 as u16 & ADDRESS_MASK
    }

    #[inline]
    pub const fn with_prefix(self, prefix: u8) -> Self {
        self.with_field(PREFIX_SHIFT, 7, prefix as u16)
    }

    #[inline]
    pub const fn with_decrement(self, decrement: u16) -> Self {
        self.with_field(DECREMENT_SHIFT, ADDRESS_MASK, decrement)
    }

    #[inline]
    pub const fn with_tag(self, tag: u8) -> Self {
        self.with_field(TAG_SHIFT, 7, tag as u16)
    }

    #[inline]
    pub const fn with_address(self, address: u16) -> Self {
        self.with_field(0, ADDRESS_MASK, address)
    }

    /// The six characters, leftmost first.
    pub fn characters(self) -> [u8; 6] {
        [30, 24, 18, 12, 6, 0].map(|shift| (self.0 >> shift) as u8 & 0o77)
    }

    #[inline]
    const fn with_field(self, shift: u32, mask: u16, value: u16) -> Self {
        Self(self.0 & !((mask as u64) << shift) | ((value & mask) as u64) << shift)
    }
}

/// Twelve octal digits.
impl fmt::Display for Word {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:012o}", self.0)
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl BitAnd for Word {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Word {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitXor for Word {
    type Output = Self;

    #[inline]
    fn bitxor(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }
}

impl Not for Word {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ ALL_BITS)
    }
}
