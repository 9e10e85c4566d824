//! The 7090's numbers and characters.

use simrun_fortran::library::{Arithmetic, Operation};
use simrun_fortran::{Chain, Extension, Link, Number, Shape, Target, Type, Words};
use simrun_ibm7090::arithmetic::float::{
    self, BIAS, FRACTION_BITS, FRACTION_MASK, Form, MAX_CHARACTERISTIC,
};
use simrun_ibm7090::arithmetic::{Pair, double, fixed};
use simrun_ibm7090::character::{self, BLANK};
use simrun_ibm7090::{CORE_WORDS, Word};

use crate::printing;

const DOUBLE_BITS: u32 = 2 * FRACTION_BITS;

#[derive(Clone, Copy, Debug)]
pub struct Ibm7090;

fn floating_word(negative: bool, characteristic: i32, fraction: u128) -> u64 {
    let magnitude = (characteristic as u64) << FRACTION_BITS | fraction as u64 & FRACTION_MASK;
    Word::signed(negative, magnitude).bits()
}

fn encode_floating(kind: Type, value: Number) -> Option<Words> {
    let is_double = kind == Type::Double;
    let value = value.rounded(if is_double {
        DOUBLE_BITS
    } else {
        FRACTION_BITS
    });
    let Number {
        negative, mantissa, ..
    } = value.truncated(DOUBLE_BITS);
    let characteristic = value.order() + BIAS;
    if value.is_zero() || characteristic < 0 {
        return Some([floating_word(negative, 0, 0), 0]);
    }
    if characteristic > MAX_CHARACTERISTIC {
        return None;
    }
    let low = match characteristic - FRACTION_BITS as i32 {
        low @ 0.. if is_double => floating_word(negative, low, mantissa),
        _ => 0,
    };
    Some([
        floating_word(negative, characteristic, mantissa >> FRACTION_BITS),
        low,
    ])
}

impl Target for Ibm7090 {
    fn word_bits(&self) -> u32 {
        36
    }

    fn characters_per_word(&self) -> usize {
        6
    }

    fn significant_digits(&self, kind: Type) -> usize {
        if kind == Type::Double { 16 } else { 8 }
    }

    fn largest_area(&self) -> usize {
        CORE_WORDS - 1
    }

    fn encode(&self, kind: Type, value: Number) -> Option<Words> {
        if kind != Type::Integer {
            return encode_floating(kind, value);
        }
        let magnitude = value.to_integer()?.unsigned_abs();
        let word = Word::signed(value.negative, magnitude);
        (magnitude <= Word::MAX_MAGNITUDE).then_some([word.bits(), 0])
    }

    fn decode(&self, kind: Type, [high, low]: Words) -> Number {
        let word = Word::new(high);
        if kind == Type::Integer {
            return Number::new(word.is_negative(), word.magnitude().into(), 0);
        }
        let low = if kind == Type::Double {
            low & FRACTION_MASK
        } else {
            0
        };
        let fraction = (high & FRACTION_MASK) << FRACTION_BITS | low;
        let exponent = (word.magnitude() >> FRACTION_BITS) as i32 - BIAS - DOUBLE_BITS as i32;
        Number::new(word.is_negative(), fraction.into(), exponent)
    }

    fn pack(&self, characters: &[char]) -> u64 {
        let code = |index| characters.get(index).copied().and_then(character::code);
        Word::from_characters(std::array::from_fn(|index| code(index).unwrap_or(BLANK))).bits()
    }

    fn unpack(&self, word: u64) -> Vec<char> {
        Word::new(word).characters().map(character::glyph).into()
    }

    fn refused_by(&self, extension: Extension) -> Option<&'static str> {
        (extension != Extension::DataInCommon).then_some("IBM's compiler")
    }

    fn scale_for_output(
        &self,
        kind: Type,
        value: Number,
        power: i32,
        decimals: usize,
    ) -> Option<Number> {
        (kind == Type::Real).then(|| printing::scale(value, power, decimals))?
    }

    /// As IBM's compiler orders them, which its object listings show.
    fn order(&self, chain: Chain, links: &[Link]) -> Vec<usize> {
        match chain {
            Chain::Sum => sum_order(links),
            Chain::Product => product_order(links),
        }
    }
}

/// The first product, or else the last term that has to be computed, changes places with the
/// first term, so that it need not be stored.
fn sum_order(links: &[Link]) -> Vec<usize> {
    let product = links.iter().position(|link| link.shape == Shape::Product);
    let computed = links.iter().rposition(|link| link.shape == Shape::Computed);
    let mut order: Vec<usize> = (0..links.len()).collect();
    order.swap(0, product.or(computed).unwrap_or(0));
    order
}

/// Multiplications and divisions take turns, since each leaves its result where the other starts.
fn product_order(links: &[Link]) -> Vec<usize> {
    let leading = links.get(1).is_some_and(|link| link.inverse);
    let (first, second): (Vec<usize>, Vec<usize>) =
        (1..links.len()).partition(|&index| links[index].inverse == leading);
    let turns = (0..links.len()).flat_map(|turn| [first.get(turn), second.get(turn)]);
    std::iter::once(0).chain(turns.flatten().copied()).collect()
}

impl Arithmetic for Ibm7090 {
    fn double_bits(&self) -> u32 {
        DOUBLE_BITS
    }

    fn largest(&self) -> Number {
        self.decode(Type::Real, [Word::MAX_MAGNITUDE, 0])
    }

    fn operate(&self, operation: Operation, kind: Type, operands: [Words; 2]) -> Words {
        let [left, right] = operands.map(|words| words.map(Word::new));
        let words = match kind {
            Type::Integer => [fixed::multiply(left[0], right[0]).mq, Word::ZERO],
            Type::Double => operate_double(operation, Pair::from_words(left), right),
            _ => [operate_single(operation, left[0], right[0]), Word::ZERO],
        };
        words.map(Word::bits)
    }
}

fn operate_single(operation: Operation, left: Word, right: Word) -> Word {
    match operation {
        Operation::Add => float::add(left.into(), right, Form::Normalized)
            .pair
            .ac
            .word(),
        Operation::Multiply => float::multiply(left, right, Form::Normalized)
            .pair
            .ac
            .word(),
        Operation::Divide => {
            float::divide(left.into(), right).map_or(Word::ZERO, |result| result.pair.mq)
        }
    }
}

fn operate_double(operation: Operation, left: Pair, right: [Word; 2]) -> [Word; 2] {
    let result = match operation {
        Operation::Add => Ok(double::add(left, right, Form::Normalized)),
        Operation::Multiply => Ok(double::multiply(left, right, Form::Normalized)),
        Operation::Divide => double::divide(left, right),
    };
    result.map_or([Word::ZERO; 2], |result| result.pair.words())
}
