//! Two's-complement arithmetic on half words, words and pairs.

use crate::word::{WORD_BITS, Word, join_pair, split_pair};

pub const PAIR_BITS: u32 = 2 * WORD_BITS;
const PAIR_MASK: u128 = (1 << PAIR_BITS) - 1;
const FRACTION_BITS: u32 = WORD_BITS - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sum<T> {
    pub value: T,
    /// Out of bit 0. After a subtraction it means that nothing was borrowed.
    pub carry: bool,
    pub overflow: bool,
}

#[inline]
pub fn add(left: Word, right: Word, carry: bool) -> Sum<Word> {
    let total = left.bits() + right.bits() + u64::from(carry);
    let value = Word::new(total);
    Sum {
        value,
        carry: total >> WORD_BITS != 0,
        overflow: ((left ^ value) & (right ^ value)).is_negative(),
    }
}

#[inline]
pub fn subtract(left: Word, right: Word) -> Sum<Word> {
    add(left, !right, true)
}

#[inline]
pub fn add_pair(left: [Word; 2], right: [Word; 2], carry: bool) -> Sum<[Word; 2]> {
    let low = add(left[1], right[1], carry);
    let high = add(left[0], right[0], low.carry);
    Sum {
        value: [high.value, low.value],
        carry: high.carry,
        overflow: high.overflow,
    }
}

#[inline]
pub fn subtract_pair(left: [Word; 2], right: [Word; 2]) -> Sum<[Word; 2]> {
    add_pair(left, right.map(|word| !word), true)
}

/// MPY: the product of two integers.
#[inline]
pub fn multiply(left: Word, right: Word) -> [Word; 2] {
    split_pair(i128::from(left.signed()) * i128::from(right.signed()))
}

/// MPF: the product of two fractions, and whether it overflowed, as only -1 times -1 does.
#[inline]
pub fn multiply_fraction(left: Word, right: Word) -> ([Word; 2], bool) {
    let product = split_pair(join_pair(multiply(left, right)) << 1);
    (product, left == Word::SIGN && right == Word::SIGN)
}

/// The remainder has the sign of the dividend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Division {
    pub quotient: Word,
    pub remainder: Word,
}

/// DIV. `None` is a divide check.
#[inline]
pub fn divide(dividend: Word, divisor: Word) -> Option<Division> {
    if divisor.is_zero() || (dividend == Word::SIGN && divisor == Word::ONES) {
        return None;
    }
    Some(Division {
        quotient: Word::from_signed(dividend.signed() / divisor.signed()),
        remainder: Word::from_signed(dividend.signed() % divisor.signed()),
    })
}

/// DVF, in which bit 71 takes no part. `None` is a divide check.
pub fn divide_fraction(dividend: [Word; 2], divisor: Word) -> Option<Division> {
    let (dividend, divisor) = (join_pair(dividend) >> 1, i128::from(divisor.signed()));
    (dividend.abs() < divisor.abs() << FRACTION_BITS).then(|| Division {
        quotient: Word::from_signed((dividend / divisor) as i64),
        remainder: Word::from_signed((dividend % divisor) as i64),
    })
}

/// BCD: the four-bit digit and the remainder when eight times a magnitude is divided.
pub fn decimal_digit(number: Word, divisor: Word) -> Division {
    let (dividend, divisor) = (number.signed().abs() * 8, divisor.signed().abs());
    let digit = dividend.checked_div(divisor).unwrap_or(0) & 0b1111;
    Division {
        quotient: Word::from_signed(digit),
        remainder: Word::from_signed(dividend - digit * divisor),
    }
}

/// GTB: each bit becomes the exclusive or of itself and all the bits to its left.
pub fn gray_to_binary(gray: Word) -> Word {
    let distances = [1, 2, 4, 8, 16, 32].into_iter();
    Word::new(distances.fold(gray.bits(), |bits, distance| bits ^ bits >> distance))
}

/// The shifted word, and whether bit 0 changed at any step.
#[inline]
pub fn shift_left(word: Word, count: u32) -> (Word, bool) {
    let count = count.min(WORD_BITS);
    let shifted = Word::new(word.bits() << count);
    (shifted, shifted.signed() >> count != word.signed())
}

#[inline]
pub fn shift_right(word: Word, count: u32) -> Word {
    Word::from_signed(word.signed() >> count.min(WORD_BITS))
}

#[inline]
pub fn shift_right_logical(word: Word, count: u32) -> Word {
    Word::new(word.bits() >> count.min(WORD_BITS))
}

#[inline]
pub fn rotate(word: Word, count: u32) -> Word {
    let count = count % WORD_BITS;
    Word::new(word.bits() << count | word.bits() >> (WORD_BITS - count))
}

pub fn shift_pair_left(pair: [Word; 2], count: u32) -> ([Word; 2], bool) {
    let count = count.min(PAIR_BITS);
    let shifted = split_pair(join_pair(pair) << count);
    (shifted, join_pair(shifted) >> count != join_pair(pair))
}

pub fn shift_pair_right(pair: [Word; 2], count: u32) -> [Word; 2] {
    split_pair(join_pair(pair) >> count.min(PAIR_BITS))
}

pub fn shift_pair_right_logical(pair: [Word; 2], count: u32) -> [Word; 2] {
    split_pair((unsigned(pair) >> count.min(PAIR_BITS)) as i128)
}

pub fn rotate_pair(pair: [Word; 2], count: u32) -> [Word; 2] {
    let (bits, count) = (unsigned(pair), count % PAIR_BITS);
    split_pair((bits << count | bits >> (PAIR_BITS - count)) as i128)
}

fn unsigned(pair: [Word; 2]) -> u128 {
    join_pair(pair) as u128 & PAIR_MASK
}
