//! Floating multiplication, and the addition of exponents, which follows its rules.

use super::add::{add, add_in_range};
use super::{FLAGGED, Float, Mode, Precision};
use crate::Indicator;
use crate::arithmetic::Outcome;

/// Infinity prevails over zero, and zero over the normal range. Between equals, `left` does.
#[inline]
fn exponent_sum(left: i32, right: i32) -> i32 {
    if left.abs() < FLAGGED && right.abs() < FLAGGED {
        left + right
    } else if left >= FLAGGED || (left <= -FLAGGED && right < FLAGGED) {
        left
    } else {
        right
    }
}

#[inline]
fn product(left: Float, right: Float) -> Float {
    Float {
        exponent: exponent_sum(left.exponent, right.exponent),
        fraction: u128::from(left.high_order()) * u128::from(right.high_order()),
        negative: left.negative != right.negative,
    }
}

/// A number that has underflowed is not normalized, lest its exponent wrap round.
#[inline(always)]
fn finished(
    number: Float,
    inherits_flag: bool,
    precision: Precision,
    mode: Mode,
) -> Outcome<Float> {
    if inherits_flag {
        return number.truncated(precision).propagated();
    }
    let mode = if number.exponent <= -FLAGGED {
        Mode::Unnormalized
    } else {
        mode
    };
    number.normalized(mode).truncated(precision).generated()
}

#[inline]
fn noting_zero(outcome: Outcome<Float>, mode: Mode) -> Outcome<Float> {
    let Float {
        exponent, fraction, ..
    } = outcome.value;
    outcome
        .and(Indicator::ZM.when(mode != Mode::Unnormalized && fraction == 0 && exponent > -FLAGGED))
}

/// Only the upper half of the accumulator takes part, in either precision.
#[inline(always)]
pub fn multiply(
    accumulator: Float,
    operand: Float,
    precision: Precision,
    mode: Mode,
) -> Outcome<Float> {
    let inherits_flag = accumulator.is_flagged() || operand.is_flagged();
    noting_zero(
        finished(
            product(accumulator, operand),
            inherits_flag,
            precision,
            mode,
        ),
        mode,
    )
}

pub fn multiply_and_add(
    accumulator: Float,
    factor: Float,
    operand: Float,
    mode: Mode,
) -> Outcome<Float> {
    let product = product(operand, factor);
    let sum = if accumulator.is_flagged() || factor.is_flagged() || operand.is_flagged() {
        add(accumulator, product, Precision::Double, mode)
    } else {
        add_in_range(accumulator, product, Precision::Double, mode)
    };
    noting_zero(sum, mode)
}

/// E+ and E+I.
pub fn add_to_exponent(accumulator: Float, amount: i32, mode: Mode) -> Outcome<Float> {
    let inherits_flag = accumulator.is_flagged() || amount.abs() >= FLAGGED;
    let scaled = Float {
        exponent: exponent_sum(accumulator.exponent, amount),
        ..accumulator
    };
    finished(scaled, inherits_flag, Precision::Double, mode)
}
