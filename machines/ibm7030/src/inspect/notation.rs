//! Addresses as word and bit, and fields of any length as numbers or text.

use simrun_machine::inspect::{
    Address, Bits, Datum, Notation, Readings, pack_text, parse_octal, show_real, split_real,
};

use crate::arithmetic::floating::{DOUBLE_BITS, FLAGGED, FRACTION_BITS, Float};
use crate::character::{bcd_code, bcd_glyph};
use crate::storage::MOST_WORDS;
use crate::word::{HALF_WORD_BITS, WORD_BITS};
use crate::{BitAddress, IndexWord, Word};

/// FORTRAN keeps an integer as an unnormalized number with this exponent.
const INTEGER_EXPONENT: i32 = 38;
const DECIMAL_DIGITS: usize = 14;
/// An A8 character has six bits in a byte of eight.
const LAST_CHARACTER: u8 = 0o77;

pub struct Octal;

impl Notation for Octal {
    fn word_bits(&self) -> u32 {
        WORD_BITS
    }

    fn word_length(&self) -> Address {
        WORD_BITS
    }

    fn instruction_unit(&self) -> Address {
        HALF_WORD_BITS
    }

    fn field_unit(&self) -> Option<u32> {
        Some(1)
    }

    fn address_form(&self) -> &'static str {
        "a word, or word.bit, both in octal, as in 41.40"
    }

    fn show_address(&self, address: Address) -> String {
        BitAddress::new(address).to_string()
    }

    fn parse_address(&self, text: &str) -> Option<Address> {
        let (word, bit) = text.split_once('.').unwrap_or((text, ""));
        let word: u32 = parse_octal(word)?;
        let bit: u32 = if bit.is_empty() { 0 } else { parse_octal(bit)? };
        (word < MOST_WORDS && bit < WORD_BITS).then(|| word * WORD_BITS + bit)
    }

    fn read(&self, bits: Bits, width: u32) -> Readings {
        let bytes = &(bits as Word).to_be_bytes()[((WORD_BITS - width) / u8::BITS) as usize..];
        let is_text =
            width.is_multiple_of(u8::BITS) && bytes.iter().all(|&byte| byte <= LAST_CHARACTER);
        Readings {
            integer: Some(integer_variable(bits as Word).unwrap_or(bits as i128)),
            real: (width == WORD_BITS).then(|| show_float(bits as Word)),
            text: is_text.then(|| bytes.iter().map(|&byte| bcd_glyph(byte)).collect()),
            special: None,
        }
    }

    fn encode_integer_variable(&self, value: i64) -> Option<Bits> {
        let magnitude = Some(value.unsigned_abs()).filter(|it| it >> INTEGER_EXPONENT == 0)?;
        let number = Float {
            exponent: INTEGER_EXPONENT,
            fraction: u128::from(magnitude) << (DOUBLE_BITS - INTEGER_EXPONENT as u32),
            negative: value < 0,
        };
        Some(number.to_word().into())
    }

    fn address_in(&self, word: Bits) -> Address {
        IndexWord(word as Word).value().unsigned_abs()
    }

    fn encode(&self, datum: Datum, width: u32) -> Option<Bits> {
        match datum {
            Datum::Text(text) => pack_text(text, ((width / u8::BITS) as usize, u8::BITS), bcd_code),
            Datum::Integer(value) => Bits::try_from(value).ok().filter(|bits| bits >> width == 0),
            Datum::Real(_) if width < WORD_BITS => None,
            Datum::Real(value) => {
                let (exponent, fraction) = split_real(value.abs(), FRACTION_BITS, 1)?;
                let exponent = if value == 0.0 { -FLAGGED } else { exponent };
                let number = Float {
                    exponent,
                    fraction: u128::from(fraction) << (DOUBLE_BITS - FRACTION_BITS),
                    negative: value < 0.0,
                };
                (exponent < FLAGGED).then(|| number.to_word().into())
            }
        }
    }
}

fn integer_variable(word: Word) -> Option<i128> {
    let number = Some(Float::from_word(word)).filter(|it| it.exponent == INTEGER_EXPONENT)?;
    let magnitude = (number.fraction >> (DOUBLE_BITS - INTEGER_EXPONENT as u32)) as i128;
    Some(if number.negative {
        -magnitude
    } else {
        magnitude
    })
}

fn show_float(word: Word) -> String {
    let number = Float::from_word(word);
    let fraction = number.fraction as f64 / 2_f64.powi(DOUBLE_BITS as i32);
    let magnitude = match number.exponent {
        FLAGGED.. => f64::INFINITY,
        exponent if exponent <= -FLAGGED => 0.0,
        exponent => fraction * 2_f64.powi(exponent),
    };
    let sign = if number.negative { -1.0 } else { 1.0 };
    show_real(sign * magnitude, DECIMAL_DIGITS)
}
