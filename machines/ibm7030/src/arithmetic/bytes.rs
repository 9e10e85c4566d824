//! Changing the size of bytes, as the serial unit does between storage and the accumulator.

use crate::word::{WORD_BITS, ones};

/// Bytes are moved in pairs, then fours, eights and sixteens, which is as many as a word has of
/// the accumulator's.
const STAGES: usize = 4;
const SIZES: usize = 9;

/// By the wider and the narrower size: at each stage, the bits of the right half of each group.
static RIGHT_HALVES: [[[u64; STAGES]; SIZES]; SIZES] = {
    let mut masks = [[[0; STAGES]; SIZES]; SIZES];
    let mut entry = SIZES * STAGES;
    while entry < SIZES * SIZES * STAGES {
        let (wide, narrow, stage) = (
            entry / STAGES / SIZES,
            entry / STAGES % SIZES,
            entry % STAGES,
        );
        masks[wide][narrow][stage] = across(ones((narrow << stage) as u32), (2 * wide) << stage);
        entry += 1;
    }
    masks
};

/// A pattern, again and again from the right of a word.
const fn across(mut pattern: u64, mut period: usize) -> u64 {
    while period < WORD_BITS as usize {
        pattern |= pattern << period;
        period *= 2;
    }
    pattern
}

/// The same byte all the way across a word.
#[inline]
pub fn repeated(byte: u64, size: u32) -> u64 {
    across(byte, size as usize)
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
fn regroup(bytes: u64, from: u32, to: u32) -> u64 {
    if bytes == 0 {
        return 0;
    }
    let (wide, narrow) = (from.max(to), from.min(to));
    let stages = RIGHT_HALVES[wide as usize][narrow as usize]
        .iter()
        .enumerate();
    let left_halves = |right: u64, stage: usize| right.unbounded_shl(wide << stage);
    let distance = |stage: usize| (wide - narrow) << stage;
    if from > to {
        stages.fold(bytes, |bytes, (stage, &right)| {
            bytes & right | (bytes & left_halves(right, stage)) >> distance(stage)
        })
    } else {
        stages.rfold(bytes, |bytes, (stage, &right)| {
            bytes & right | bytes << distance(stage) & left_halves(right, stage)
        })
    }
}
