//! The last digit of a printed REAL. IBM's library scales in single precision and rounds in fixed
//! point, so one eighth digit in ten is not the exact one. These steps give the digits that it
//! prints; they were inferred from its output.

use simrun_fortran::{Number, Target, Type};
use simrun_ibm7090::Word;
use simrun_ibm7090::arithmetic::float::{self, FRACTION_BITS, FRACTION_MASK, Form};

use crate::Ibm7090;

/// With more decimals, or a whole part longer than a fraction, IBM's library prints wrong digits.
const MOST_DECIMALS: usize = 8;
/// The fixed-point fraction fills a word.
const FIXED_BITS: u32 = 35;
const EXTRA_BITS: u32 = FIXED_BITS - FRACTION_BITS;

fn word(value: Number) -> Option<Word> {
    Some(Word::new(Ibm7090.encode(Type::Real, value)?[0]))
}

fn fraction(value: Number) -> Option<Word> {
    word(value.scaled(-value.order()).with_sign(false))
}

/// In units of the last of so many bits after the point, with the rest cut off.
fn fixed(value: Number, bits: u32) -> Option<u128> {
    Some(
        value
            .scaled(bits as i32)
            .to_integer()?
            .unsigned_abs()
            .into(),
    )
}

/// The magnitude times a power of ten, plus a half in the last decimal.
pub fn scale(value: Number, power: i32, decimals: usize) -> Option<Number> {
    if decimals > MOST_DECIMALS {
        return None;
    }
    let ten_to = Number::from_decimal("1", power.abs())?.rounded(FRACTION_BITS);
    let scaled = match power {
        0 => fixed(value, FRACTION_BITS)? << EXTRA_BITS,
        1.. => product(value, ten_to)?,
        _ => quotient(value, ten_to)?,
    };
    let half = (1_u128 << FIXED_BITS)
        .div_euclid(10_u128.pow(decimals as u32))
        .div_ceil(2);
    (scaled >> FIXED_BITS >> FRACTION_BITS == 0)
        .then(|| Number::new(false, scaled + half, -(FIXED_BITS as i32)))
}

/// Below one, the low half of the product counts too.
fn product(value: Number, factor: Number) -> Option<u128> {
    let pair = float::multiply(fraction(value)?, fraction(factor)?, Form::Normalized).pair;
    let product = Ibm7090.decode(Type::Double, pair.words().map(Word::bits));
    let product = product.scaled(value.order() + factor.order());
    let kept = if product.order() <= 0 {
        product
    } else {
        product.truncated(FRACTION_BITS)
    };
    fixed(kept, FIXED_BITS)
}

/// Below one, the remainder is taken for the quotient's next bits.
fn quotient(value: Number, divisor: Number) -> Option<u128> {
    let pair = float::divide(fraction(value)?.into(), fraction(divisor)?)
        .ok()?
        .pair;
    let quotient = Ibm7090.decode(Type::Real, [pair.mq.bits(), 0]);
    let quotient = quotient.scaled(value.order() - divisor.order());
    let remainder = if quotient.order() <= 0 {
        pair.ac.magnitude & FRACTION_MASK
    } else {
        0
    };
    let low = remainder >> (FRACTION_BITS - EXTRA_BITS);
    fixed(quotient, FRACTION_BITS).map(|high| (high << EXTRA_BITS) + u128::from(low))
}
