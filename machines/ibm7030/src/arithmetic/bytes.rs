//! Changing the size of bytes, as the serial unit does between storage and the accumulator.

use crate::word::{WORD_BITS, ones};

/// For each byte size, a one at the right of every byte of a word.
const UNITS: [u64; 9] = {
    let mut units = [0; 9];
    let mut size = 1;
    while size < units.len() {
        let mut place = 0;
        while place < WORD_BITS as usize {
            units[size] |= 1 << place;
            place += size;
        }
        size += 1;
    }
    units
};

/// The same byte all the way across a word.
#[inline]
pub fn repeated(byte: u64, size: u32) -> u64 {
    UNITS[size as usize].wrapping_mul(byte)
}

/// Bytes of a field as bytes of the accumulator, which are `HELD` bits long. Those that the
/// accumulator has no room for are lost.
#[inline]
pub fn into_accumulator<const HELD: u32>(field: u64, size: u32) -> u128 {
    let half = |field: u64| regroup(field, size, HELD);
    let upper = field.unbounded_shr(WORD_BITS / HELD * size);
    u128::from(half(upper)) << WORD_BITS | u128::from(half(field))
}

/// The inverse of [`into_accumulator`].
#[inline]
pub fn into_field<const HELD: u32>(accumulator: u128, size: u32) -> u64 {
    let half = |bits: u128| regroup(bits as u64, HELD, size);
    half(accumulator >> WORD_BITS).unbounded_shl(WORD_BITS / HELD * size) | half(accumulator)
}

/// Each byte keeps as many of its low bits as fit.
#[inline]
fn regroup(mut bytes: u64, from: u32, to: u32) -> u64 {
    let kept = ones(from.min(to));
    let (mut result, mut place) = (0, 0);
    while bytes != 0 && place < WORD_BITS {
        result |= (bytes & kept) << place;
        bytes >>= from;
        place += to;
    }
    result
}
