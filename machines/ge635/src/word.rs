//! The 36-bit two's-complement word. Bit 0 is the leftmost, and the sign.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitXor, Not};

pub const WORD_BITS: u32 = 36;
pub const HALF_BITS: u32 = 18;
/// A half word is also an address, an index register and the instruction counter.
pub const HALF_MASK: u32 = (1 << HALF_BITS) - 1;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word(u64);

impl Word {
    pub const ZERO: Self = Self(0);
    pub const ONES: Self = Self((1 << WORD_BITS) - 1);
    pub const SIGN: Self = Self(1 << (WORD_BITS - 1));

    /// Takes the low 36 bits.
    pub const fn new(bits: u64) -> Self {
        Self(bits & Self::ONES.0)
    }

    pub const fn from_signed(value: i64) -> Self {
        Self::new(value as u64)
    }

    /// Takes the low 18 bits of each.
    pub const fn from_halves(upper: u32, lower: u32) -> Self {
        Self::new((upper as u64) << HALF_BITS | (lower & HALF_MASK) as u64)
    }

    pub const fn bits(self) -> u64 {
        self.0
    }

    pub const fn signed(self) -> i64 {
        const SPARE: u32 = u64::BITS - WORD_BITS;
        (self.0 << SPARE) as i64 >> SPARE
    }

    pub const fn is_zero(self) -> bool {
        self.0 == 0
    }

    pub const fn is_negative(self) -> bool {
        self.bit(0)
    }

    /// Bits 0 to 17.
    pub const fn upper(self) -> u32 {
        (self.0 >> HALF_BITS) as u32
    }

    /// Bits 18 to 35.
    pub const fn lower(self) -> u32 {
        self.0 as u32 & HALF_MASK
    }

    pub const fn with_upper(self, upper: u32) -> Self {
        Self::from_halves(upper, self.lower())
    }

    pub const fn with_lower(self, lower: u32) -> Self {
        Self::from_halves(self.upper(), lower)
    }

    pub const fn bit(self, number: u32) -> bool {
        self.field(number, 1) == 1
    }

    /// `width` bits from bit `first` on, right-justified.
    pub const fn field(self, first: u32, width: u32) -> u64 {
        self.0 >> (WORD_BITS - first - width) & ((1 << width) - 1)
    }

    /// With a field replaced by the low bits of `value`.
    pub const fn with_field(self, first: u32, width: u32, value: u64) -> Self {
        let shift = WORD_BITS - first - width;
        let mask = ((1 << width) - 1) << shift;
        Self(self.0 & !mask | value << shift & mask)
    }
}

impl BitAnd for Word {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Word {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitXor for Word {
    type Output = Self;

    fn bitxor(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }
}

impl Not for Word {
    type Output = Self;

    fn not(self) -> Self {
        Self::new(!self.0)
    }
}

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

/// AQ, or an even word and the odd one after it, as a signed number of 72 bits.
pub const fn join_pair([high, low]: [Word; 2]) -> i128 {
    (high.signed() as i128) << WORD_BITS | low.0 as i128
}

/// The low 72 bits as a pair of words.
pub const fn split_pair(value: i128) -> [Word; 2] {
    [
        Word::new((value >> WORD_BITS) as u64),
        Word::new(value as u64),
    ]
}
