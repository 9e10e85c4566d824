//! Single precision. Integer operands give integer sums and products while those fit.

use std::cmp::Ordering;

use super::{Fault, MANTISSA_BITS, Number, Outcome};
use crate::Word;

const MAX: u64 = Word::MAX_INTEGER;

#[inline]
fn both_integers(left: Word, right: Word) -> bool {
    Word::new(left.bits() | right.bits()).field(3, 6) == 0
}

/// ADD.
#[inline]
pub fn add(left: Word, right: Word) -> Outcome {
    if both_integers(left, right) {
        let sum = left.signed_mantissa() + right.signed_mantissa();
        if sum.unsigned_abs() <= MAX {
            return Outcome::of(Word::from_integer(sum));
        }
    }
    add_aligning(left, right)
}

/// SUB.
#[inline]
pub fn subtract(left: Word, right: Word) -> Outcome {
    add(left, right.with_bit(1, !right.is_negative()))
}

/// The operand with the larger exponent moves left as far as it can, and only then does the other
/// move right. So a result is normalized only as far as alignment required.
fn add_aligning(left: Word, right: Word) -> Outcome {
    let (first, second) = (Number::of(left), Number::of(right));
    match (first.mantissa, second.mantissa) {
        (0, 0) => return Outcome::of(Word::ZERO),
        (_, 0) => return Outcome::of(left.with_bit(0, false)),
        (0, _) => return second.pack(),
        _ => {}
    }
    let (large, small) = if first.exponent >= second.exponent {
        (first, second)
    } else {
        (second, first)
    };
    let large = large.shifted_left(large.spare_digits().min(large.exponent - small.exponent));
    let shift = 3 * (large.exponent - small.exponent) as u32;
    // Scaling gives up, without rounding, once nothing but zeros is left to shift.
    if shift > MANTISSA_BITS || (small.mantissa << 3) >> shift == 0 {
        return large.pack();
    }

    // Both magnitudes with two more digits, which is all that rounding looks at.
    let extended = small.mantissa << 6;
    let (augend, addend) = (large.mantissa << 6, extended >> shift);
    let rounded = |value: u64, bits: u32| (value + (1 << (bits - 1))) >> bits;
    let result = if large.negative == small.negative {
        match rounded(augend + addend, 6) {
            mantissa @ ..=MAX => Number { mantissa, ..large },
            _ => Number {
                mantissa: rounded(augend + addend, 9),
                exponent: large.exponent + 1,
                ..large
            },
        }
    } else if small.mantissa.trailing_zeros() >= shift {
        if augend == addend {
            return Outcome::of(Word::ZERO);
        }
        let negative = large.negative != (addend > augend);
        Number {
            negative,
            mantissa: augend.abs_diff(addend) >> 6,
            ..large
        }
    } else {
        let borrow = u64::from(extended.trailing_zeros() < shift);
        let difference = augend - addend - borrow;
        // The lost leading digit makes room for one more, unless rounding brings it back.
        if rounded(difference, 3) <= MAX {
            Number {
                mantissa: rounded(difference, 3),
                exponent: large.exponent - 1,
                ..large
            }
        } else {
            Number {
                mantissa: rounded(difference, 6),
                ..large
            }
        }
    };
    result.pack()
}

/// Rounds 14 digits to 13. A mantissa of all sevens is left alone, since it has no room to carry.
#[inline]
fn round_off_digit(digits: u64) -> u64 {
    ((digits + 4) >> 3).min(MAX)
}

/// MUL.
#[inline]
pub fn multiply(left: Word, right: Word) -> Outcome {
    let product = u128::from(left.mantissa()) * u128::from(right.mantissa());
    let negative = left.is_negative() != right.is_negative();
    if product == 0 {
        return Outcome::of(Word::ZERO);
    }
    if both_integers(left, right) && product <= u128::from(MAX) {
        return Outcome::of(Word::from_parts(negative, 0, product as u64));
    }
    let excess = (product.ilog2() / 3) as i32 - 12;
    let digits = if excess > 0 {
        (product >> (3 * (excess - 1))) as u64
    } else {
        (product as u64) << (3 * (1 - excess))
    };
    let exponent = left.exponent() + right.exponent() + excess;
    Number {
        negative,
        exponent,
        mantissa: round_off_digit(digits),
    }
    .pack()
}

/// The normalized dividend and divisor, or the outcome when either is zero.
#[inline]
fn division_operands(left: Word, right: Word) -> Result<(Number, Number), Outcome> {
    match (left.mantissa(), right.mantissa()) {
        (_, 0) => Err(Outcome::faulted(left, Fault::DivideByZero)),
        (0, _) => Err(Outcome::of(Word::ZERO)),
        _ => Ok((
            Number::of(left).normalized(),
            Number::of(right).normalized(),
        )),
    }
}

/// The quotient of two normalized mantissas to `places` octal places, and the remainder.
#[inline]
fn long_division(dividend: Number, divisor: Number, places: i32) -> (u64, u64) {
    let scaled = u128::from(dividend.mantissa) << (3 * places);
    let quotient = (scaled / u128::from(divisor.mantissa)) as u64;
    (
        quotient,
        (scaled as u64).wrapping_sub(quotient.wrapping_mul(divisor.mantissa)),
    )
}

/// The places at which a quotient has all 13 digits.
#[inline]
fn full_places(dividend: Number, divisor: Number) -> i32 {
    12 + i32::from(dividend.mantissa < divisor.mantissa)
}

/// DIV: the quotient is normalized and rounded. Division by zero leaves the dividend.
pub fn divide(left: Word, right: Word) -> Outcome {
    let (dividend, divisor) = match division_operands(left, right) {
        Ok(operands) => operands,
        Err(outcome) => return outcome,
    };
    let places = full_places(dividend, divisor);
    Number {
        negative: dividend.negative != divisor.negative,
        exponent: dividend.exponent - divisor.exponent - places,
        mantissa: round_off_digit(long_division(dividend, divisor, places + 1).0),
    }
    .pack()
}

/// IDV: the quotient is cut towards zero. One of more than 13 digits is an integer overflow.
pub fn integer_divide(left: Word, right: Word) -> Outcome {
    let (dividend, divisor) = match division_operands(left, right) {
        Ok(operands) => operands,
        Err(outcome) => return outcome,
    };
    let wanted = dividend.exponent - divisor.exponent;
    if wanted < 0 {
        return Outcome::of(Word::ZERO);
    }
    let places = wanted.min(full_places(dividend, divisor));
    let (quotient, _) = long_division(dividend, divisor, places);
    Outcome {
        value: Word::from_parts(
            dividend.negative != divisor.negative,
            wanted - places,
            quotient,
        ),
        fault: (wanted > places).then_some(Fault::IntegerOverflow),
    }
}

/// RDV: what IDV leaves over, with the dividend's sign and the normalized divisor's exponent. So
/// the remainder of two integers is a whole number, but seldom has an exponent of zero.
pub fn remainder(left: Word, right: Word) -> Outcome {
    let (dividend, divisor) = match division_operands(left, right) {
        Ok(operands) => operands,
        Err(outcome) => return outcome,
    };
    let places = dividend.exponent - divisor.exponent;
    if places < 0 {
        return Outcome::of(left.with_bit(0, false));
    }
    if places > full_places(dividend, divisor) {
        return Outcome::faulted(Word::ZERO, Fault::IntegerOverflow);
    }
    match long_division(dividend, divisor, places) {
        (_, 0) => Outcome::of(Word::ZERO),
        (_, mantissa) => Number {
            mantissa,
            exponent: divisor.exponent,
            ..dividend
        }
        .pack(),
    }
}

/// The order of two values, however each is written. The flag bits are ignored.
#[inline]
pub fn compare(left: Word, right: Word) -> Ordering {
    if left.field(2, 7) == right.field(2, 7) {
        return left.signed_mantissa().cmp(&right.signed_mantissa());
    }
    sort_key(left).cmp(&sort_key(right))
}

fn sort_key(word: Word) -> i64 {
    if word.mantissa() == 0 {
        return 0;
    }
    let number = Number::of(word).normalized();
    let magnitude = i64::from(number.exponent + 128) << MANTISSA_BITS | number.mantissa as i64;
    if number.negative {
        -magnitude
    } else {
        magnitude
    }
}

/// What an integer store does to a value. It looks at the first lost digit alone, and rounds a
/// positive value up from 4 and a negative one away from zero from 5. An overflow leaves the word.
#[inline]
pub fn integerize(word: Word) -> Outcome {
    let number = Number::of(word);
    let magnitude = match number.exponent {
        0 => return Outcome::of(word),
        _ if number.mantissa == 0 => 0,
        ..-13 => 0,
        exponent @ ..0 => {
            let with_lost_digit = number.mantissa >> (3 * (-exponent - 1));
            (with_lost_digit + 4 - u64::from(number.negative)) >> 3
        }
        exponent if exponent <= number.spare_digits() => number.shifted_left(exponent).mantissa,
        _ => return Outcome::faulted(word, Fault::IntegerOverflow),
    };
    Outcome::of(Word::from_parts(
        number.negative && magnitude != 0,
        0,
        magnitude,
    ))
}
