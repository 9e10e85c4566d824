//! Numbers of 32 four-bit digits, as the accumulator holds them.

pub const DIGIT_BITS: u32 = 4;
const DIGITS: u32 = u128::BITS / DIGIT_BITS;
const DIGIT: u128 = 0xF;
/// A one in every digit.
const UNITS: u128 = u128::MAX / DIGIT;
/// What a four-bit byte holds beyond ten.
const EXCESS: u128 = 6;

/// The sum, and whether it carried out of the leftmost digit.
pub fn add(left: u128, right: u128) -> (u128, bool) {
    // With six in each digit a decimal carry is a binary one. Digits that made none give it back.
    let (biased, early_carry) = left.overflowing_add(UNITS * EXCESS);
    let (sum, late_carry) = biased.overflowing_add(right);
    let carry = early_carry || late_carry;
    let carried = digits_that_carried(biased ^ right ^ sum, carry);
    (sum.wrapping_sub((carried ^ UNITS) * EXCESS), carry)
}

/// The difference, modulo ten to the 32nd.
pub fn subtract(left: u128, right: u128) -> u128 {
    let (difference, borrow) = left.overflowing_sub(right);
    let borrowed = digits_that_carried(left ^ right ^ difference, borrow);
    difference.wrapping_sub(borrowed * EXCESS)
}

/// A one in each digit that passed a carry to its left, given the carries into every bit.
fn digits_that_carried(carries: u128, out_of_leftmost: bool) -> u128 {
    (carries & UNITS) >> DIGIT_BITS | u128::from(out_of_leftmost) << (u128::BITS - DIGIT_BITS)
}

pub fn to_binary(digits: u128) -> u128 {
    let places = (0..DIGITS - digits.leading_zeros() / DIGIT_BITS).rev();
    places.fold(0, |value, place| {
        value * 10 + (digits >> (place * DIGIT_BITS) & DIGIT)
    })
}

/// The low 32 digits.
pub fn from_binary(mut value: u128) -> u128 {
    let mut digits = 0;
    for place in 0..DIGITS {
        if value == 0 {
            break;
        }
        digits |= (value % 10) << (place * DIGIT_BITS);
        value /= 10;
    }
    digits
}
