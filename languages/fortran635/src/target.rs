//! The GE-635's numbers and characters.

use simrun_fortran::library::{Arithmetic, Operation};
use simrun_fortran::{Number, Target, Type, Words};
use simrun_ge635::Word;
use simrun_ge635::arithmetic::Float;
use simrun_ge635::character::{self, WORD_CHARACTERS};
use simrun_ge635::word::{HALF_MASK, WORD_BITS};

/// Of a fraction, beside its sign.
const SINGLE_BITS: u32 = 27;
const DOUBLE_BITS: u32 = 63;

#[derive(Clone, Copy, Debug)]
pub struct Ge635;

/// The largest number that EAQ holds, with either sign.
pub fn largest(is_negative: bool) -> Float {
    let fraction = (1 << Float::POINT) - 1;
    Float {
        exponent: i8::MAX.into(),
        fraction: if is_negative { -fraction } else { fraction },
    }
}

fn encode_floating(value: Number, bits: u32) -> Option<Float> {
    let value = value.rounded(bits);
    let magnitude = value.truncated(Float::POINT).mantissa as i128;
    let number = Float {
        exponent: value.order(),
        fraction: if value.negative {
            -magnitude
        } else {
            magnitude
        },
    };
    match number.normalized() {
        number if number.underflows() => Some(Float::ZERO),
        number => (!number.overflows()).then_some(number),
    }
}

fn float_of(kind: Type, words: Words) -> Float {
    match kind {
        Type::Double => Float::from_double(words.map(Word::new)),
        _ => Float::from_single(Word::new(words[0])),
    }
}

fn words_of(kind: Type, number: Float) -> Words {
    match kind {
        Type::Double => number.to_double().map(Word::bits),
        _ => [number.to_single().bits(), 0],
    }
}

impl Target for Ge635 {
    fn word_bits(&self) -> u32 {
        WORD_BITS
    }

    fn characters_per_word(&self) -> usize {
        WORD_CHARACTERS
    }

    fn significant_digits(&self, kind: Type) -> usize {
        if kind == Type::Double { 18 } else { 8 }
    }

    fn largest_area(&self) -> usize {
        HALF_MASK as usize
    }

    fn encode(&self, kind: Type, value: Number) -> Option<Words> {
        let bits = match kind {
            Type::Integer => {
                let integer = value.to_integer()?;
                let word = Word::from_signed(integer);
                return (word.signed() == integer).then_some([word.bits(), 0]);
            }
            Type::Double => DOUBLE_BITS,
            _ => SINGLE_BITS,
        };
        Some(words_of(kind, encode_floating(value, bits)?))
    }

    fn decode(&self, kind: Type, words: Words) -> Number {
        if kind == Type::Integer {
            return Word::new(words[0]).signed().into();
        }
        let Float { exponent, fraction } = float_of(kind, words);
        Number::new(
            fraction < 0,
            fraction.unsigned_abs(),
            exponent - Float::POINT as i32,
        )
    }

    fn pack(&self, characters: &[char]) -> u64 {
        character::words(&format!(
            "{:WORD_CHARACTERS$}",
            String::from_iter(characters)
        ))[0]
            .bits()
    }

    fn unpack(&self, word: u64) -> Vec<char> {
        character::text(&[Word::new(word)]).chars().collect()
    }
}

impl Arithmetic for Ge635 {
    fn double_bits(&self) -> u32 {
        DOUBLE_BITS
    }

    fn largest(&self) -> Number {
        self.decode(Type::Real, words_of(Type::Real, largest(false)))
    }

    fn operate(&self, operation: Operation, kind: Type, operands: [Words; 2]) -> Words {
        if kind == Type::Integer {
            let [left, right] = operands.map(|words| Word::new(words[0]).signed());
            return [Word::from_signed(left.wrapping_mul(right)).bits(), 0];
        }
        let [left, right] = operands.map(|words| float_of(kind, words));
        let result = match operation {
            Operation::Add => Some(left.sum(right).0),
            Operation::Multiply => Some(left.product(right)),
            Operation::Divide if kind == Type::Double => left.double_quotient(right),
            Operation::Divide => left.single_quotient(right),
        };
        words_of(kind, result.map_or(Float::ZERO, Float::normalized))
    }
}
