//! Shifts. A one that enters P from position 1 turns on the overflow indicator.

use super::Processor;
use crate::Word;
use crate::arithmetic::Accumulator;

const WORD_BITS: u32 = 36;
const MAGNITUDE_BITS: u32 = 35;
/// The table's two cycles cover this many places, and each further cycle twelve.
const FREE_PLACES: u32 = 16;
const PLACES_PER_CYCLE: u32 = 12;

impl Processor {
    /// The count is the effective address modulo 256.
    #[inline]
    fn places(&mut self, word: Word) -> u32 {
        let places = u32::from(self.indexed(word) & 0o377);
        self.cycles += u64::from(
            places
                .saturating_sub(FREE_PLACES)
                .div_ceil(PLACES_PER_CYCLE),
        );
        places
    }

    /// Shifts the accumulator and the `width` bits to its right, and returns those.
    #[inline]
    fn shift_left(&mut self, low: u64, width: u32, places: u32) -> u64 {
        let joined = u128::from(self.ac.magnitude) << width | u128::from(low);
        let below_p = joined & ((1 << (MAGNITUDE_BITS + width)) - 1);
        if below_p >> (MAGNITUDE_BITS + width).saturating_sub(places) != 0 {
            self.ac_overflow = true;
        }
        let shifted = joined.unbounded_shl(places);
        self.ac.magnitude = (shifted >> width) as u64 & Accumulator::MAX_MAGNITUDE;
        shifted as u64
    }

    #[inline]
    fn shift_right(&mut self, low: u64, width: u32, places: u32) -> u64 {
        let joined = u128::from(self.ac.magnitude) << width | u128::from(low);
        self.ac.magnitude = self.ac.magnitude.unbounded_shr(places);
        joined.unbounded_shr(places) as u64
    }

    #[inline]
    pub(super) fn accumulator_left(&mut self, word: Word) {
        let places = self.places(word);
        self.shift_left(0, 0, places);
    }

    #[inline]
    pub(super) fn accumulator_right(&mut self, word: Word) {
        let places = self.places(word);
        self.shift_right(0, 0, places);
    }

    /// The accumulator takes the MQ's sign.
    #[inline]
    pub(super) fn long_left(&mut self, word: Word) {
        let places = self.places(word);
        let low = self.shift_left(self.mq.magnitude(), MAGNITUDE_BITS, places);
        self.ac.negative = self.mq.is_negative();
        self.mq = Word::signed(self.ac.negative, low);
    }

    /// The MQ takes the accumulator's sign.
    #[inline]
    pub(super) fn long_right(&mut self, word: Word) {
        let places = self.places(word);
        let low = self.shift_right(self.mq.magnitude(), MAGNITUDE_BITS, places);
        self.mq = Word::signed(self.ac.negative, low);
    }

    #[inline]
    pub(super) fn logical_left(&mut self, word: Word) {
        let places = self.places(word);
        self.mq = Word::new(self.shift_left(self.mq.bits(), WORD_BITS, places));
    }

    #[inline]
    pub(super) fn logical_right(&mut self, word: Word) {
        let places = self.places(word);
        self.mq = Word::new(self.shift_right(self.mq.bits(), WORD_BITS, places));
    }

    #[inline]
    pub(super) fn rotate_mq(&mut self, word: Word) {
        let places = self.places(word) % WORD_BITS;
        self.mq = rotated(self.mq, places);
    }
}

#[inline]
pub(super) fn rotated(word: Word, places: u32) -> Word {
    Word::new(word.bits() << places | word.bits() >> (WORD_BITS - places))
}
