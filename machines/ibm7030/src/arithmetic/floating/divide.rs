//! Floating division, with its normalization beforehand and its remainder.

use super::{FLAGGED, FRACTION_BITS, Float, Mode, Precision};
use crate::arithmetic::Outcome;
use crate::{Indicator, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Division {
    /// Of 48 bits, or in double precision 49.
    pub quotient: Outcome<Float>,
    /// Only D/ keeps it.
    pub remainder: Float,
    /// How far the quotient has been shifted right to keep its high-order bits.
    pub left_zeros: u32,
}

/// `None` if the divisor's fraction is zero.
pub fn divide(
    dividend: Float,
    divisor: Float,
    precision: Precision,
    mode: Mode,
) -> Option<Division> {
    let (dividend, divisor) = (
        dividend.truncated(precision),
        divisor.truncated(Precision::Single),
    );
    if divisor.fraction == 0 {
        return None;
    }
    let inherits_flag = dividend.is_flagged() || divisor.is_flagged();
    let shifting = if inherits_flag {
        Mode::Unnormalized
    } else {
        mode
    };
    let divisor_shift = divisor.leading_zeros();
    let bottom = divisor
        .extended(Precision::Single, shifting)
        .shifted_left(divisor_shift, shifting);
    let (mut top, dividend_shift) = prepared(dividend, divisor_shift, precision, shifting);

    // A quotient of one or more is halved, which lengthens the remainder by a bit.
    let overflow = u32::from(top.high_order() >= bottom.high_order());
    top.exponent += overflow as i32;
    let by = u128::from(bottom.high_order()) << overflow;
    let (whole, rest) = (top.fraction / by, top.fraction % by);
    let rounding_bit = u128::from(precision == Precision::Double && 2 * rest >= by);
    let mut quotient = Float {
        exponent: exponent_difference(top.exponent, bottom.exponent),
        fraction: (2 * whole + rounding_bit) << (FRACTION_BITS - 1),
        negative: dividend.negative != divisor.negative,
    };
    let mut remainder = Float {
        exponent: top.exponent - FRACTION_BITS as i32,
        fraction: rest << (FRACTION_BITS - overflow),
        negative: dividend.negative,
    };
    if inherits_flag {
        quotient.exponent = inherited_exponent(dividend, divisor);
        remainder.exponent = dividend.exponent;
    } else if mode != Mode::Unnormalized {
        remainder = remainder.normalized(Mode::Normalized);
    }

    let left_zeros = divisor_shift.saturating_sub(dividend_shift) + overflow;
    let mut quotient = if inherits_flag {
        quotient.propagated()
    } else {
        quotient.generated()
    };
    quotient.indicators |= Indicator::PF.when(mode == Mode::Unnormalized && left_zeros > 0);
    if precision == Precision::Double {
        quotient.indicators |= remainder_indicators(remainder, inherits_flag, mode);
    }
    Some(Division {
        quotient,
        remainder: remainder.truncated(Precision::Single),
        left_zeros,
    })
}

/// The dividend shifted left, and by how much: unnormalized, no further than the divisor was.
fn prepared(dividend: Float, divisor_shift: u32, precision: Precision, mode: Mode) -> (Float, u32) {
    if dividend.fraction == 0 {
        return (
            dividend.shifted_left(divisor_shift, Mode::Unnormalized),
            divisor_shift,
        );
    }
    let shift = match mode {
        Mode::Unnormalized => dividend.leading_zeros().min(divisor_shift),
        _ => dividend.leading_zeros(),
    };
    (
        dividend.extended(precision, mode).shifted_left(shift, mode),
        shift,
    )
}

/// An operand that normalization has made underflow could carry the exponent round twice.
fn exponent_difference(dividend: i32, divisor: i32) -> i32 {
    if divisor <= -FLAGGED && dividend >= 0 {
        -divisor
    } else if dividend <= -FLAGGED && divisor >= 0 {
        dividend
    } else {
        dividend - divisor
    }
}

fn inherited_exponent(dividend: Float, divisor: Float) -> i32 {
    match (dividend.range(), divisor.range()) {
        (_, 0) | (1, 1) => dividend.exponent,
        _ => -divisor.exponent,
    }
}

fn remainder_indicators(remainder: Float, inherits_flag: bool, mode: Mode) -> Word {
    let loses_a_bit = remainder != remainder.truncated(Precision::Single);
    Indicator::LC.when(mode == Mode::Unnormalized && loses_a_bit)
        | Indicator::RU.when(!inherits_flag && remainder.exponent <= -FLAGGED)
}
