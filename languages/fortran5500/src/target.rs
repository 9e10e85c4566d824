//! The B5500's numbers and characters.

use simrun_b5500::Word;
use simrun_b5500::arithmetic::{self, Double};
use simrun_b5500::character::{self, BLANK, INVALID};
use simrun_fortran::library::{Arithmetic, Operation};
use simrun_fortran::{Number, Target, Type, Words};

/// The octal digits of a mantissa, and their bits.
const DIGITS: i32 = 13;
const MANTISSA_BITS: i32 = 3 * DIGITS;
const LARGEST_EXPONENT: i32 = 63;
/// Text lies in the low 36 bits, where it is an integer and cannot set the flag bit.
const CHARACTERS: usize = 6;
/// Half of the PRT's cells, each with a full row.
const LARGEST_AREA: usize = 1 << 18;

#[derive(Clone, Copy, Debug)]
pub struct B5500;

fn integer(value: Number) -> Option<Word> {
    let magnitude = value.to_integer()?.unsigned_abs();
    (magnitude <= Word::MAX_INTEGER).then(|| Word::from_parts(value.negative, 0, magnitude))
}

/// Normalized, and rounded to so many words of mantissa.
fn floating(value: Number, words: usize) -> Option<Words> {
    let more_digits = DIGITS * (words as i32 - 1);
    let exponent_of = |value: Number| (value.order() + 2).div_euclid(3) - DIGITS;
    let kept_bits = value.order() - 3 * (exponent_of(value) - more_digits);
    let value = value.rounded(kept_bits as u32);
    let exponent = exponent_of(value);
    if value.is_zero() || exponent < -LARGEST_EXPONENT {
        return Some([0, 0]);
    }
    let both = value.scaled(MANTISSA_BITS - 3 * exponent).whole();
    let both = both.mantissa << both.exponent;
    let high = Word::from_parts(value.negative, exponent, (both >> MANTISSA_BITS) as u64);
    (exponent <= LARGEST_EXPONENT).then_some([high.bits(), both as u64 & Word::MAX_INTEGER])
}

impl Target for B5500 {
    /// The flag bit is not a program's to set.
    fn word_bits(&self) -> u32 {
        47
    }

    fn characters_per_word(&self) -> usize {
        CHARACTERS
    }

    fn significant_digits(&self, kind: Type) -> usize {
        if kind == Type::Double { 23 } else { 11 }
    }

    fn largest_area(&self) -> usize {
        LARGEST_AREA
    }

    /// A whole REAL is written as an integer, which the machine takes for the same number.
    fn encode(&self, kind: Type, value: Number) -> Option<Words> {
        let is_whole = value.whole().truncated(u128::BITS) == value.truncated(u128::BITS);
        match (kind, integer(value)) {
            (Type::Integer, word) => Some([word?.bits(), 0]),
            (Type::Real, Some(word)) if is_whole => Some([word.bits(), 0]),
            _ => floating(value, kind.words()),
        }
    }

    fn decode(&self, kind: Type, [high, low]: Words) -> Number {
        let (word, exponent) = (Word::new(high), 3 * Word::new(high).exponent());
        let mut number = Number::new(word.is_negative(), word.mantissa().into(), exponent);
        if kind == Type::Double {
            number.mantissa =
                number.mantissa << MANTISSA_BITS | u128::from(low & Word::MAX_INTEGER);
            number.exponent -= MANTISSA_BITS;
        }
        if number.is_zero() {
            Number::ZERO
        } else {
            number
        }
    }

    fn pack(&self, characters: &[char]) -> u64 {
        let code = |&glyph: &char| character::from_glyph(glyph).unwrap_or(INVALID);
        let codes: [u8; CHARACTERS] =
            std::array::from_fn(|index| characters.get(index).map_or(BLANK, code));
        Word::from_characters(&codes).bits()
    }

    fn unpack(&self, word: u64) -> Vec<char> {
        let codes = Word::new(word).characters();
        let codes = &codes[codes.len() - CHARACTERS..];
        codes.iter().copied().map(character::glyph).collect()
    }
}

impl Arithmetic for B5500 {
    fn double_bits(&self) -> u32 {
        2 * MANTISSA_BITS as u32
    }

    fn largest(&self) -> Number {
        Number::new(false, Word::MAX_INTEGER.into(), 3 * LARGEST_EXPONENT)
    }

    fn operate(&self, operation: Operation, kind: Type, operands: [Words; 2]) -> Words {
        let [left, right] = operands.map(|[high, low]| Double {
            high: Word::new(high),
            low: Word::new(low),
        });
        let result = match (operation, kind == Type::Double) {
            (Operation::Add, true) => left.add(right).value,
            (Operation::Multiply, true) => left.multiply(right).value,
            (Operation::Divide, true) => left.divide(right).value,
            (Operation::Add, false) => arithmetic::add(left.high, right.high).value.into(),
            (Operation::Multiply, false) => {
                arithmetic::multiply(left.high, right.high).value.into()
            }
            (Operation::Divide, false) => arithmetic::divide(left.high, right.high).value.into(),
        };
        [result.high.bits(), result.low.bits()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn encoded(kind: Type, digits: &str, power: i32) -> Option<Words> {
        B5500.encode(kind, Number::from_decimal(digits, power)?)
    }

    /// A tenth is 0.0631463146… in octal.
    #[test]
    fn a_constant_is_rounded_in_its_last_octal_digit() {
        let high = |mantissa| Word::from_parts(false, -14, mantissa).bits();
        assert_eq!(
            encoded(Type::Real, "1", -1),
            Some([high(0o6_3146_3146_3146), 0])
        );
        let double = [high(0o6_3146_3146_3146), 0o3_1463_1463_1463];
        assert_eq!(encoded(Type::Double, "1", -1), Some(double));
    }

    #[test]
    fn rounding_may_carry_into_the_exponent() {
        let one = Word::from_parts(false, -12, 1 << 36).bits();
        for kind in [Type::Real, Type::Double] {
            assert_eq!(encoded(kind, &"9".repeat(30), -30), Some([one, 0]));
        }
    }

    #[test]
    fn the_range_ends_where_the_exponent_does() {
        assert!(encoded(Type::Real, "4.3", 68).is_some());
        assert_eq!(encoded(Type::Real, "4.4", 68), None);
        assert_ne!(encoded(Type::Real, "8.8", -47), Some([0, 0]));
        assert_eq!(encoded(Type::Real, "8.7", -47), Some([0, 0]));
    }
}
