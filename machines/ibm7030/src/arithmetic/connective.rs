//! The sixteen connectives, and the two counts of their result (the manual, pages 74 to 77).

use super::{Outcome, bytes, result_indicators, wide_ones};
use crate::Indicator;
use crate::word::ones;

/// The accumulator takes part in bytes of eight bits, whatever their size in storage.
const BYTE: u32 = u8::BITS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Connective {
    /// From the left, the results for storage and accumulator bits of 00, 01, 10 and 11.
    pub table: u8,
    pub length: u32,
    pub byte_size: u32,
    pub offset: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Connected<T> {
    /// The whole accumulator, or the field of storage.
    pub bits: T,
    pub left_zeros: u32,
    pub all_ones: u32,
}

impl Connective {
    /// C and CT.
    #[inline]
    pub fn to_accumulator(self, field: u64, accumulator: u128) -> Outcome<Connected<u128>> {
        let (widened, wanted) = self.widen(field);
        let width = wanted.min(u128::BITS - self.offset);
        let result = self.apply(widened, accumulator >> self.offset) & wide_ones(width);
        let bits = accumulator & !(wide_ones(width) << self.offset) | result << self.offset;
        counted(bits, result, width).and(Indicator::PF.when(width < wanted))
    }

    /// CM.
    #[inline]
    pub fn to_memory(self, field: u64, accumulator: u128) -> Outcome<Connected<u64>> {
        let narrowed = self.narrow(accumulator >> self.offset);
        let result = self.apply(field.into(), narrowed.into()) as u64 & ones(self.length);
        counted(result, result.into(), self.length)
    }

    #[inline]
    fn apply(self, storage: u128, accumulator: u128) -> u128 {
        let term = |entry: u8, bits: u128| if self.table & entry == 0 { 0 } else { bits };
        term(0b1000, !storage & !accumulator)
            | term(0b0100, !storage & accumulator)
            | term(0b0010, storage & !accumulator)
            | term(0b0001, storage & accumulator)
    }

    /// The field in eight-bit bytes, and its length then. A short leftmost byte stays short.
    #[inline]
    fn widen(self, field: u64) -> (u128, u32) {
        if self.byte_size == BYTE {
            return (field.into(), self.length);
        }
        let width = self.length / self.byte_size * BYTE + self.length % self.byte_size;
        (
            bytes::into_accumulator::<BYTE>(field, self.byte_size),
            width,
        )
    }

    #[inline]
    fn narrow(self, held: u128) -> u64 {
        if self.byte_size == BYTE {
            held as u64
        } else {
            bytes::into_field::<BYTE>(held, self.byte_size)
        }
    }
}

#[inline]
fn counted<T>(bits: T, result: u128, width: u32) -> Outcome<Connected<T>> {
    let left_zeros = result.leading_zeros() - (u128::BITS - width);
    Outcome {
        value: Connected {
            bits,
            left_zeros,
            all_ones: result.count_ones(),
        },
        indicators: result_indicators(result == 0, false),
    }
}
