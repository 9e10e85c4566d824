//! The 7030's numbers and characters (the manual, chapter 10). An INTEGER is an unnormalized
//! floating-point number with the exponent 38, and DOUBLE PRECISION is the two halves of the
//! accumulator, as ST and SLO store them.

use simrun_fortran::library::{Arithmetic, Operation};
use simrun_fortran::{Number, Target, Type, Words};
use simrun_ibm7030::Word;
use simrun_ibm7030::arithmetic::floating::Mode::{Normalized, Unnormalized};
use simrun_ibm7030::arithmetic::floating::Precision::{Double, Single};
use simrun_ibm7030::arithmetic::floating::{
    self, DOUBLE_BITS, FLAGGED, FRACTION, FRACTION_BITS, Float,
};
use simrun_ibm7030::character::{a8_text, a8_words};
use simrun_ibm7030::storage::MOST_WORDS;

pub const INTEGER_BITS: u32 = 38;
const WORD_CHARACTERS: usize = 8;

/// With its flagged exponent it is less than every number, and spoils no sum.
pub const ZERO: Float = Float {
    exponent: -FLAGGED,
    fraction: 0,
    negative: false,
};
pub const LARGEST: Float = Float {
    exponent: FLAGGED - 1,
    fraction: (1 << DOUBLE_BITS) - 1,
    negative: false,
};

#[derive(Clone, Copy, Debug)]
pub struct Ibm7030;

/// As ST and SLO store it.
pub fn words_of(number: Float) -> Words {
    [
        number.to_word(),
        floating::low_order(number, Unnormalized).value.to_word(),
    ]
}

/// As DL and D+ load it.
pub fn double_of(words: Words) -> Float {
    let [high, low] = words.map(Float::from_word);
    floating::add(high, low, Double, Normalized).value
}

fn encode_integer(value: Number) -> Option<Word> {
    let magnitude = value.to_integer()?.unsigned_abs();
    let number = Float {
        exponent: INTEGER_BITS as i32,
        fraction: u128::from(magnitude) << (DOUBLE_BITS - INTEGER_BITS),
        negative: value.negative && magnitude != 0,
    };
    (magnitude >> INTEGER_BITS == 0).then_some(number.to_word())
}

fn encode_floating(value: Number, bits: u32) -> Option<Float> {
    let value = value.rounded(bits);
    let exponent = value.order();
    if value.is_zero() || exponent <= -FLAGGED {
        return Some(ZERO);
    }
    (exponent < FLAGGED).then_some(Float {
        exponent,
        fraction: value.truncated(DOUBLE_BITS).mantissa,
        negative: value.negative,
    })
}

fn number_of(number: Float) -> Number {
    if number.fraction == 0 || number.exponent <= -FLAGGED {
        return Number::ZERO;
    }
    Number::new(
        number.negative,
        number.fraction,
        number.exponent - DOUBLE_BITS as i32,
    )
}

impl Target for Ibm7030 {
    fn word_bits(&self) -> u32 {
        Word::BITS
    }

    fn characters_per_word(&self) -> usize {
        WORD_CHARACTERS
    }

    fn significant_digits(&self, kind: Type) -> usize {
        if kind == Type::Double { 28 } else { 14 }
    }

    fn largest_area(&self) -> usize {
        MOST_WORDS as usize - 1
    }

    fn encode(&self, kind: Type, value: Number) -> Option<Words> {
        match kind {
            Type::Integer => Some([encode_integer(value)?, 0]),
            Type::Double => encode_floating(value, DOUBLE_BITS).map(words_of),
            _ => Some([encode_floating(value, FRACTION_BITS)?.to_word(), 0]),
        }
    }

    fn decode(&self, kind: Type, words: Words) -> Number {
        number_of(match kind {
            Type::Double => double_of(words),
            _ => Float::from_word(words[0]),
        })
    }

    fn pack(&self, characters: &[char]) -> u64 {
        a8_words(&format!(
            "{:WORD_CHARACTERS$}",
            String::from_iter(characters)
        ))[0]
    }

    fn unpack(&self, word: u64) -> Vec<char> {
        a8_text(&[word]).chars().collect()
    }

    /// Bit 59.
    fn truth(&self, value: bool) -> Words {
        [FRACTION.place(value.into()), 0]
    }
}

impl Arithmetic for Ibm7030 {
    fn double_bits(&self) -> u32 {
        DOUBLE_BITS
    }

    fn largest(&self) -> Number {
        self.decode(Type::Real, [LARGEST.to_word(), 0])
    }

    fn operate(&self, operation: Operation, kind: Type, [left, right]: [Words; 2]) -> Words {
        let [first, second] = [left[0], right[0]].map(Float::from_word);
        let result = match (kind, operation) {
            (Type::Double, _) => return words_of(operate_double(operation, left, right)),
            (Type::Integer, _) => multiply_integers(first, second),
            (_, Operation::Add) => floating::add(first, second, Single, Normalized).value,
            (_, Operation::Multiply) => floating::multiply(first, second, Single, Normalized).value,
            (_, Operation::Divide) => divide(first, second),
        };
        [result.to_word(), 0]
    }
}

fn multiply_integers(left: Float, right: Float) -> Float {
    let product = floating::multiply(left, right, Double, Unnormalized).value;
    let shifted = floating::shift_fraction(product, INTEGER_BITS as i32).value;
    floating::add_to_exponent(shifted, -(INTEGER_BITS as i32), Unnormalized).value
}

fn divide(dividend: Float, divisor: Float) -> Float {
    floating::divide(dividend, divisor, Single, Normalized)
        .map_or(ZERO, |division| division.quotient.value)
}

/// The sequences that compiled code has in line.
fn operate_double(operation: Operation, left: Words, right: Words) -> Float {
    let add = |sum, addend| floating::add(sum, addend, Double, Normalized).value;
    let add_product =
        |sum, factor, other| floating::multiply_and_add(sum, factor, other, Normalized).value;
    let ([first, rest], [high, low]) = (left.map(Float::from_word), right.map(Float::from_word));
    match operation {
        Operation::Add => add(add(double_of(left), high), low),
        Operation::Multiply => {
            let least = floating::multiply(first, low, Double, Normalized).value;
            add_product(add_product(least, rest, high), first, high)
        }
        Operation::Divide => {
            let Some(division) = floating::divide(double_of(left), high, Double, Normalized) else {
                return ZERO;
            };
            let quotient = Float::from_word(division.quotient.value.to_word());
            let excess = add_product(
                division.remainder,
                quotient.with_sign(!quotient.negative),
                low,
            );
            add(divide(excess, high), quotient)
        }
    }
}
