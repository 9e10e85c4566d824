//! Floating addition, and comparison, which is a subtraction.

use std::cmp::Ordering;

use super::{DOUBLE_BITS, FRACTION_BITS, Float, Mode, Precision, load};
use crate::Indicator;
use crate::arithmetic::{Outcome, signed_order};

/// Where exponents are equal the accumulator takes the noise, and gives a zero its sign.
#[inline(always)]
pub fn add(accumulator: Float, operand: Float, precision: Precision, mode: Mode) -> Outcome<Float> {
    let accumulator = accumulator.truncated(precision);
    if accumulator.is_flagged() || operand.is_flagged() {
        return add_flagged(accumulator, operand, precision, mode);
    }
    add_in_range(accumulator, operand, precision, mode)
}

#[cold]
fn add_flagged(
    accumulator: Float,
    operand: Float,
    precision: Precision,
    mode: Mode,
) -> Outcome<Float> {
    let (larger, _) = by_exponent(accumulator, operand);
    load(larger, precision, mode).and(Indicator::PSH.when(!larger.is_flagged()))
}

#[inline]
fn by_exponent(accumulator: Float, operand: Float) -> (Float, Float) {
    if operand.exponent > accumulator.exponent {
        (operand, accumulator)
    } else {
        (accumulator, operand)
    }
}

#[inline(always)]
pub(super) fn add_in_range(
    accumulator: Float,
    operand: Float,
    precision: Precision,
    mode: Mode,
) -> Outcome<Float> {
    let (larger, smaller) = by_exponent(accumulator, operand);
    let distance = larger.exponent.abs_diff(smaller.exponent);
    let aligned = smaller.fraction.unbounded_shr(distance);
    let extended = larger.extended(precision, mode);
    let sum = if larger.negative == smaller.negative {
        larger.with_fraction(extended.fraction + aligned)
    } else {
        let difference = larger.with_fraction(extended.fraction.abs_diff(aligned));
        difference.with_sign(larger.negative != (aligned > extended.fraction))
    };
    let mut outcome = if sum.truncated(precision).fraction == 0 {
        let had_significance = larger.fraction | smaller.fraction != 0;
        larger
            .with_fraction(0)
            .generated()
            .and(Indicator::LS.when(had_significance))
    } else if sum.fraction >> DOUBLE_BITS != 0 {
        sum.after_carry(mode)
    } else {
        sum.normalized(mode).generated()
    };
    outcome.value = outcome.value.truncated(precision);
    outcome.and(Indicator::PSH.when(distance > FRACTION_BITS))
}

pub fn add_to_magnitude(
    accumulator: Float,
    operand: Float,
    precision: Precision,
    mode: Mode,
) -> Outcome<Float> {
    let sum = add(accumulator.with_sign(false), operand, precision, mode);
    without_sign_change(sum, false, accumulator)
}

/// `stored` keeps its own sign, even if `absolute` has it taken as positive.
pub fn add_magnitude_to_memory(
    accumulator: Float,
    stored: Float,
    absolute: bool,
    mode: Mode,
) -> Outcome<Float> {
    let operand = stored.with_sign(stored.negative && !absolute);
    let sum = add(accumulator, operand, Precision::Single, mode);
    without_sign_change(sum, operand.negative, stored)
}

/// A sum whose sign is not `expected` becomes a forced zero, with the exponent of `original`.
fn without_sign_change(sum: Outcome<Float>, expected: bool, original: Float) -> Outcome<Float> {
    if sum.value.negative != expected {
        return original
            .with_fraction(0)
            .unchanged()
            .and(sum.indicators & Indicator::PSH.bit());
    }
    let others = sum.indicators & !crate::arithmetic::RESULT_INDICATORS;
    sum.value
        .with_sign(original.negative)
        .described()
        .and(others)
}

/// F+: the operand's exponent is taken to be the accumulator's.
pub fn add_to_fraction(accumulator: Float, operand: Float, mode: Mode) -> Outcome<Float> {
    let operand = Float {
        exponent: accumulator.exponent,
        ..operand
    };
    add(accumulator, operand, Precision::Double, mode)
}

/// How the accumulator stands to the operand.
#[inline]
pub fn compare(accumulator: Float, operand: Float, mode: Mode) -> Outcome<Ordering> {
    if accumulator.is_flagged() || operand.is_flagged() {
        let ranges = accumulator.range().cmp(&operand.range());
        let value = signed_order(ranges, accumulator.negative, operand.negative);
        let zero_against_normal = accumulator.range() + operand.range() == -1;
        return Outcome {
            value,
            indicators: Indicator::PSH.when(zero_against_normal),
        };
    }
    let subtrahend = operand.with_sign(!operand.negative);
    let difference = add(accumulator, subtrahend, Precision::Single, mode);
    let too_far = difference.indicators & Indicator::PSH.bit();
    let order = |number: Float| {
        if number.negative {
            Ordering::Less
        } else {
            Ordering::Greater
        }
    };
    let value = if too_far != 0 {
        order(by_exponent(accumulator, subtrahend).0)
    } else if difference.indicators & Indicator::RZ.bit() != 0 {
        Ordering::Equal
    } else {
        order(difference.value)
    };
    Outcome {
        value,
        indicators: too_far,
    }
}
