//! The arithmetic unit as pure functions. The processors, the translators and the run-time
//! routines all compute with these, so a constant folded at compile time has the bits that it would
//! have had at run time.

pub mod double;
pub mod fixed;
pub mod float;

use crate::Word;

/// A sign, two overflow positions Q and P, and positions 1 to 35.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Accumulator {
    pub negative: bool,
    /// Q, P and 1 to 35.
    pub magnitude: u64,
}

impl Accumulator {
    pub const Q: u64 = 1 << 36;
    pub const P: u64 = 1 << 35;
    pub const MAX_MAGNITUDE: u64 = (1 << 37) - 1;

    /// Takes the low 37 bits of the magnitude.
    #[inline]
    pub const fn new(negative: bool, magnitude: u64) -> Self {
        Self {
            negative,
            magnitude: magnitude & Self::MAX_MAGNITUDE,
        }
    }

    /// As CLA loads it: the word's sign goes to the sign.
    #[inline]
    pub const fn from_word(word: Word) -> Self {
        Self::new(word.is_negative(), word.magnitude())
    }

    /// As CAL loads it: the word's sign goes to P.
    #[inline]
    pub const fn from_logical(word: Word) -> Self {
        Self::new(false, word.bits())
    }

    /// As STO stores it: S and 1 to 35.
    #[inline]
    pub const fn word(self) -> Word {
        Word::signed(self.negative, self.magnitude)
    }

    /// As SLW stores it: P and 1 to 35.
    #[inline]
    pub const fn logical(self) -> Word {
        Word::new(self.magnitude)
    }
}

impl From<Word> for Accumulator {
    fn from(word: Word) -> Self {
        Self::from_word(word)
    }
}

/// The accumulator and the multiplier-quotient register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pair {
    pub ac: Accumulator,
    pub mq: Word,
}

impl Pair {
    /// As DLD loads it.
    pub const fn from_words([high, low]: [Word; 2]) -> Self {
        Self {
            ac: Accumulator::from_word(high),
            mq: low,
        }
    }

    /// As DST stores it.
    pub const fn words(self) -> [Word; 2] {
        [self.ac.word(), self.mq]
    }

    #[inline]
    const fn signed(negative: bool, high: u64, low: u64) -> Self {
        Self {
            ac: Accumulator::new(negative, high),
            mq: Word::signed(negative, low),
        }
    }
}

/// The quotient would not fit, so no division took place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DivideCheck;
