//! The machine's arithmetic as pure functions. No host float takes part.

mod bytes;
pub mod connective;
pub mod decimal;
pub mod field;
pub mod floating;
pub mod integer;

use std::cmp::Ordering;

use crate::{Indicator, Word};

/// A result, and the indicators that it turns on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcome<T> {
    pub value: T,
    pub indicators: Word,
}

impl<T> Outcome<T> {
    #[inline]
    fn and(mut self, indicators: Word) -> Self {
        self.indicators |= indicators;
        self
    }
}

/// The four indicators that describe a result.
pub const RESULT_INDICATORS: Word =
    Indicator::RLZ.bit() | Indicator::RZ.bit() | Indicator::RGZ.bit() | Indicator::RN.bit();

#[inline]
fn result_indicators(is_zero: bool, negative: bool) -> Word {
    let relation = match (is_zero, negative) {
        (true, _) => Indicator::RZ,
        (false, true) => Indicator::RLZ,
        (false, false) => Indicator::RGZ,
    };
    relation.bit() | Indicator::RN.when(negative)
}

/// The rightmost `length` bits, or all 128.
#[inline]
const fn wide_ones(length: u32) -> u128 {
    !u128::MAX.unbounded_shl(length)
}

/// The order of two signed numbers, given that of their magnitudes. Minus zero is below zero.
#[inline]
fn signed_order(magnitudes: Ordering, left_negative: bool, right_negative: bool) -> Ordering {
    match (left_negative, right_negative) {
        (false, false) => magnitudes,
        (true, true) => magnitudes.reverse(),
        (false, true) => Ordering::Greater,
        (true, false) => Ordering::Less,
    }
}
