//! Floating point: an exponent of 8 bits and a fraction of 72, both in two's complement.

use std::cmp::Ordering;

use super::fixed::PAIR_BITS;
use crate::word::{WORD_BITS, Word, join_pair, split_pair};

const EXPONENT_BITS: u32 = 8;
const SINGLE_BITS: u32 = WORD_BITS - EXPONENT_BITS;
const DOUBLE_BITS: u32 = PAIR_BITS - EXPONENT_BITS;
/// The bits of an `i128` that a fraction does not use.
const SPARE_BITS: u32 = i128::BITS - PAIR_BITS;

/// `fraction × 2^(exponent − 71)`, as the register EAQ holds it.
///
/// The exponent of a result may be out of range: see [`Self::overflows`] and [`Self::underflows`].
/// Storing keeps its low eight bits. No operation rounds but [`Self::rounded`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Float {
    pub exponent: i32,
    /// Signed, within 72 bits.
    pub fraction: i128,
}

impl Float {
    pub const ZERO: Self = Self {
        exponent: i8::MIN as i32,
        fraction: 0,
    };
    /// The bits of the fraction that follow the binary point.
    pub const POINT: u32 = PAIR_BITS - 1;

    #[inline]
    pub fn from_single(word: Word) -> Self {
        Self::from_double([word, Word::ZERO])
    }

    #[inline]
    pub fn from_double([high, low]: [Word; 2]) -> Self {
        let leading = Word::new(high.bits() << EXPONENT_BITS).signed() >> EXPONENT_BITS;
        let fraction = leading << WORD_BITS | low.bits() as i64;
        Self {
            exponent: (high.signed() >> SINGLE_BITS) as i32,
            fraction: i128::from(fraction) << EXPONENT_BITS,
        }
    }

    pub fn from_integer(value: i64) -> Self {
        let whole = Self {
            exponent: Self::POINT as i32,
            fraction: value.into(),
        };
        whole.normalized()
    }

    /// Drops the bits that do not fit, as FST does.
    #[inline]
    pub fn to_single(self) -> Word {
        self.to_double()[0]
    }

    #[inline]
    pub fn to_double(self) -> [Word; 2] {
        let [high, low] = split_pair(self.fraction >> EXPONENT_BITS);
        [high.with_field(0, EXPONENT_BITS, self.exponent as u64), low]
    }

    pub fn overflows(self) -> bool {
        self.exponent > i8::MAX.into()
    }

    pub fn underflows(self) -> bool {
        self.exponent < i8::MIN.into()
    }

    /// With bit 0 of the fraction unlike bit 1.
    #[inline]
    pub fn normalized(self) -> Self {
        let leading_bits = self.fraction >> (Self::POINT - 1);
        if matches!(leading_bits as i8, 1 | -2) {
            return self;
        }
        if self.fraction == 0 {
            return Self::ZERO;
        }
        let signs = self.fraction ^ self.fraction >> Self::POINT;
        let distance = signs.leading_zeros() - SPARE_BITS - 1;
        Self {
            exponent: self.exponent - distance as i32,
            fraction: self.fraction << distance,
        }
    }

    /// Not normalized.
    #[inline]
    pub fn negated(self) -> Self {
        Self::fitted(self.exponent, -self.fraction)
    }

    pub fn magnitude(self) -> Self {
        Self::fitted(self.exponent, self.fraction.abs())
    }

    /// UFA: the sum, not normalized, and the carry out of bit 0.
    #[inline]
    pub fn sum(self, other: Self) -> (Self, bool) {
        let (exponent, left, right) = self.aligned(other);
        let total = left + right;
        let carry = (left & right | (left | right) & !total) < 0;
        (Self::fitted(exponent, total), carry)
    }

    /// UFM: the product, not normalized. Only the first 64 bits of `other` take part.
    #[inline]
    pub fn product(self, other: Self) -> Self {
        let multiplier = i128::from((other.fraction >> EXPONENT_BITS) as i64);
        // The whole product has 136 bits, so it is formed in two parts.
        let [high, low] = split_pair(self.fraction);
        let low_part = (i128::from(low.bits()) * multiplier) >> WORD_BITS;
        let product = i128::from(high.signed()) * multiplier + low_part;
        Self::fitted(self.exponent + other.exponent, product >> (SINGLE_BITS - 1))
    }

    /// FDV: a quotient of 36 bits. `None` is a divide check.
    #[inline]
    pub fn single_quotient(self, divisor: Self) -> Option<Self> {
        self.quotient(divisor, WORD_BITS)
    }

    /// DFDV: a quotient of 64 bits. `None` is a divide check.
    pub fn double_quotient(self, divisor: Self) -> Option<Self> {
        self.quotient(divisor, DOUBLE_BITS)
    }

    /// To single precision, halves away from zero, as FSTR does.
    pub fn rounded(self) -> Self {
        let half = 1 << (PAIR_BITS - SINGLE_BITS - 1);
        let raised = self.fraction + half - i128::from(self.fraction < 0);
        Self::fitted(self.exponent, raised)
            .truncated_to_single()
            .normalized()
    }

    pub fn truncated_to_single(self) -> Self {
        self.truncated(SINGLE_BITS)
    }

    pub fn truncated_to_double(self) -> Self {
        self.truncated(DOUBLE_BITS)
    }

    #[inline]
    pub fn compare(self, other: Self) -> Ordering {
        let (_, left, right) = self.aligned(other);
        left.cmp(&right)
    }

    /// From E and AQ.
    #[inline]
    pub(crate) fn from_registers(exponent: i8, pair: [Word; 2]) -> Self {
        Self {
            exponent: exponent.into(),
            fraction: join_pair(pair),
        }
    }

    /// From a fraction that may have grown to 73 bits.
    #[inline]
    pub(crate) fn fitted(exponent: i32, fraction: i128) -> Self {
        let has_grown = !matches!((fraction >> Self::POINT) as i8, 0 | -1);
        match fraction {
            0 => Self::ZERO,
            _ if has_grown => Self {
                exponent: exponent + 1,
                fraction: fraction >> 1,
            },
            _ => Self { exponent, fraction },
        }
    }

    fn truncated(self, bits: u32) -> Self {
        let fraction = self.fraction >> (PAIR_BITS - bits) << (PAIR_BITS - bits);
        Self { fraction, ..self }
    }

    /// The larger exponent, and both fractions scaled to it.
    #[inline]
    fn aligned(self, other: Self) -> (i32, i128, i128) {
        let distance = self.exponent.abs_diff(other.exponent);
        let scaled = |fraction: i128| {
            if distance < PAIR_BITS {
                fraction >> distance
            } else {
                0
            }
        };
        if self.exponent < other.exponent {
            (other.exponent, scaled(self.fraction), other.fraction)
        } else {
            (self.exponent, self.fraction, scaled(other.fraction))
        }
    }

    /// Divides the magnitudes, once the dividend has been shifted to be the smaller.
    #[inline(always)]
    fn quotient(self, by: Self, bits: u32) -> Option<Self> {
        let (mut dividend, divisor) = (self.fraction.unsigned_abs(), by.fraction.unsigned_abs());
        let mut exponent = self.exponent - by.exponent;
        if divisor == 0 {
            return None;
        }
        while dividend >= divisor {
            dividend >>= 1;
            exponent += 1;
        }
        let first = dividend << (WORD_BITS - 1);
        let mut quotient = first / divisor;
        if let more @ 1.. = bits - WORD_BITS {
            quotient = (quotient << more) + ((first - quotient * divisor) << more) / divisor;
        }
        let magnitude = (quotient << (PAIR_BITS - bits)) as i128;
        let is_negative = (self.fraction < 0) != (by.fraction < 0);
        Some(Self::fitted(
            exponent,
            if is_negative { -magnitude } else { magnitude },
        ))
    }
}
