//! The 7094's double precision: two words whose fractions make 54 bits. The second word's sign and
//! characteristic are ignored in an operand, and follow from the first in a result.

use super::float::{BIAS, FRACTION_BITS, Floating, Form, LONG_BITS, Long};
use super::{DivideCheck, Pair};
use crate::Word;

fn unpack(pair: Pair, [high, low]: [Word; 2]) -> (Long, Long) {
    (Long::new(pair.ac, pair.mq), Long::new(high.into(), low))
}

/// DFAD and DUFA.
pub fn add(augend: Pair, addend: [Word; 2], form: Form) -> Floating {
    let (augend, addend) = unpack(augend, addend);
    augend.sum(addend, form)
}

/// DFMP and DUFM. The product of the two low halves is never formed, and the cross products are
/// truncated, so the last bits fall short of the true product's.
pub fn multiply(multiplier: Pair, multiplicand: [Word; 2], form: Form) -> Floating {
    let (left, right) = unpack(Pair::from_words(multiplier.words()), multiplicand);
    let negative = left.negative != right.negative;
    let is_zero = |number: Long| number.characteristic == 0 && number.fraction == 0;
    if is_zero(left) || is_zero(right) {
        return Floating::exact(Pair::signed(negative, 0, 0));
    }
    let cross = |one: Long, other: Long| (one.high() * other.low()) >> FRACTION_BITS;
    let product = Long {
        negative,
        characteristic: left.characteristic + right.characteristic - BIAS,
        fraction: left.high() * right.high() + cross(left, right) + cross(right, left),
    };
    match form {
        Form::Normalized => product.normalized(1).packed(),
        Form::Unnormalized => product.packed(),
    }
}

/// DFDP. The machine divides by the divisor's high half, and corrects that quotient for the low
/// half with a second division. There is no remainder.
pub fn divide(dividend: Pair, divisor: [Word; 2]) -> Result<Floating, DivideCheck> {
    let (mut dividend, divisor) = unpack(dividend, divisor);
    if dividend.high() >= 2 * divisor.high() {
        return Err(DivideCheck);
    }
    if dividend.high() >= divisor.high() {
        dividend.fraction >>= 1;
        dividend.characteristic += 1;
    }
    let first = dividend.fraction / divisor.high();
    let remainder = dividend.fraction % divisor.high();
    let excess = (first * divisor.low()) >> FRACTION_BITS;
    let correction = second_quotient(remainder.abs_diff(excess), divisor.high())?;
    let fraction = if remainder < excess {
        (first << FRACTION_BITS).saturating_sub(correction)
    } else {
        (first << FRACTION_BITS) + correction
    };
    let quotient = Long {
        negative: dividend.negative != divisor.negative,
        characteristic: dividend.characteristic - divisor.characteristic + BIAS,
        fraction,
    };
    Ok(quotient.carried().normalized(LONG_BITS).packed())
}

/// Only 27 bits are developed, so a quotient of one or more loses its last.
fn second_quotient(dividend: u64, divisor: u64) -> Result<u64, DivideCheck> {
    if dividend >= 2 * divisor {
        return Err(DivideCheck);
    }
    let lost = u32::from(dividend >= divisor);
    Ok(((dividend << (FRACTION_BITS - lost)) / divisor) << lost)
}
