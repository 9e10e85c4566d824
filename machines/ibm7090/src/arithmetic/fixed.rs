//! Fixed point, in sign and magnitude.

use std::cmp::Ordering;

use super::{Accumulator, DivideCheck, Pair};
use crate::Word;

/// The count of a full-length multiplication or division.
pub const FULL_LENGTH: u32 = 35;

/// ADD: the sum, and whether a carry went into P. A zero sum keeps the accumulator's sign.
#[inline]
pub fn add(ac: Accumulator, addend: Word) -> (Accumulator, bool) {
    let magnitude = addend.magnitude();
    if ac.negative == addend.is_negative() {
        let sum = ac.magnitude + magnitude;
        let overflow = (sum ^ ac.magnitude) & Accumulator::P != 0;
        (Accumulator::new(ac.negative, sum), overflow)
    } else {
        let negative = ac.negative != (magnitude > ac.magnitude);
        (
            Accumulator::new(negative, ac.magnitude.abs_diff(magnitude)),
            false,
        )
    }
}

/// ACL: 36 bits with end-around carry, the sum that checks a binary card.
#[inline]
pub fn add_logical(augend: Word, addend: Word) -> Word {
    let sum = augend.bits() + addend.bits();
    Word::new(sum + (sum >> 36))
}

/// CAS: algebraic order, with plus zero above minus zero.
#[inline]
pub fn compare(ac: Accumulator, word: Word) -> Ordering {
    match (ac.negative, word.is_negative()) {
        (false, false) => ac.magnitude.cmp(&word.magnitude()),
        (true, true) => word.magnitude().cmp(&ac.magnitude),
        (false, true) => Ordering::Greater,
        (true, false) => Ordering::Less,
    }
}

/// MPY: 70 bits, the low 35 in the MQ.
#[inline]
pub fn multiply(multiplier: Word, multiplicand: Word) -> Pair {
    multiply_steps(0, multiplier, multiplicand, FULL_LENGTH)
}

/// VLM: uses the low `count` bits of the multiplier. The partial product starts from `carried`,
/// which is zero but for the 7040's VMA.
#[inline]
pub fn multiply_steps(carried: u64, multiplier: Word, multiplicand: Word, mut count: u32) -> Pair {
    let negative = multiplier.is_negative() != multiplicand.is_negative();
    if multiplicand.magnitude() == 0 && carried == 0 {
        return Pair::signed(negative, 0, 0);
    }
    let (mut high, mut low) = (carried, multiplier.magnitude());
    while count > 0 {
        let steps = count.min(FULL_LENGTH);
        let used = (1 << steps) - 1;
        let product =
            u128::from(low & used) * u128::from(multiplicand.magnitude()) + u128::from(high);
        high = (product >> steps) as u64;
        low = (product as u64 & used) << (FULL_LENGTH - steps) | low >> steps;
        count -= steps;
    }
    Pair::signed(negative, high, low)
}

/// DVP: the quotient in the MQ and the remainder, with the dividend's sign, in the accumulator.
#[inline]
pub fn divide(dividend: Pair, divisor: Word) -> Result<Pair, DivideCheck> {
    divide_steps(dividend, divisor, FULL_LENGTH)
}

/// VDP: develops `count` bits of quotient at the low end of the MQ.
#[inline]
pub fn divide_steps(dividend: Pair, divisor: Word, mut count: u32) -> Result<Pair, DivideCheck> {
    let (mut high, mut low) = (dividend.ac.magnitude, dividend.mq.magnitude());
    if high >= divisor.magnitude() {
        return Err(DivideCheck);
    }
    while count > 0 {
        let steps = count.min(FULL_LENGTH);
        let part = u128::from(high) << steps | u128::from(low >> (FULL_LENGTH - steps));
        let quotient = (part / u128::from(divisor.magnitude())) as u64;
        high = (part as u64).wrapping_sub(quotient.wrapping_mul(divisor.magnitude()));
        low = (low << steps | quotient) & Word::MAX_MAGNITUDE;
        count -= steps;
    }
    let negative = dividend.ac.negative;
    Ok(Pair {
        ac: Accumulator::new(negative, high),
        mq: Word::signed(negative != divisor.is_negative(), low),
    })
}
