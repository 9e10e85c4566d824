//! Addresses as word and syllable, and words as numbers, text or descriptors.

use simrun_machine::inspect::{
    Address, Bits, Datum, Notation, Readings, pack_text, parse_octal, show_real, split_real,
};

use crate::{Memory, Word, character};

/// In a word.
pub const SYLLABLES: Address = 4;
const MANTISSA_BITS: u32 = 39;
const MANTISSA_DIGITS: i32 = 13;
const DECIMAL_DIGITS: usize = 11;
const LARGEST_EXPONENT: i32 = 63;
/// By the mode and argument bits of a program descriptor.
const ENTRIES: [&str; 4] = ["accidental entry", "procedure", "label", "stream procedure"];

pub fn address_of(word: u16) -> Address {
    Address::from(word) * SYLLABLES
}

pub fn word_at(address: Address) -> u16 {
    (address / SYLLABLES) as u16
}

pub struct Octal;

impl Notation for Octal {
    fn word_bits(&self) -> u32 {
        48
    }

    fn word_length(&self) -> Address {
        SYLLABLES
    }

    fn address_form(&self) -> &'static str {
        "a word in octal, or word:syllable, as in 04012:3"
    }

    fn show_address(&self, address: Address) -> String {
        format!("{:05o}:{}", address / SYLLABLES, address % SYLLABLES)
    }

    fn show_data_address(&self, address: Address) -> String {
        format!("{:05o}", address / SYLLABLES)
    }

    fn parse_address(&self, text: &str) -> Option<Address> {
        let (word, syllable) = text.split_once(':').unwrap_or((text, "0"));
        let word: u16 = parse_octal(word.strip_prefix('@').unwrap_or(word))?;
        let syllable: Address = parse_octal(syllable)?;
        let exists = usize::from(word) < Memory::MAX_WORDS && syllable < SYLLABLES;
        exists.then(|| address_of(word) + syllable)
    }

    fn read(&self, bits: Bits, _width: u32) -> Readings {
        let word = Word::new(bits as u64);
        let is_operand = !word.flag();
        Readings {
            integer: (is_operand && word.exponent() == 0).then(|| word.signed_mantissa().into()),
            real: is_operand.then(|| show_real(value_of(word), DECIMAL_DIGITS)),
            text: Some(character::decode(&word.characters())),
            special: word.flag().then(|| describe(word)),
        }
    }

    fn address_in(&self, word: Bits) -> Address {
        address_of(Word::new(word as u64).c_field())
    }

    fn encode(&self, datum: Datum, _width: u32) -> Option<Bits> {
        let word = match datum {
            Datum::Text(text) => return pack_text(text, (8, 6), character::from_glyph),
            Datum::Integer(value) => {
                (value.unsigned_abs() <= Word::MAX_INTEGER).then(|| Word::from_integer(value))?
            }
            Datum::Real(0.0) => Word::ZERO,
            Datum::Real(value) => {
                let (exponent, mantissa) = split_real(value.abs(), MANTISSA_BITS, 3)?;
                let exponent = exponent - MANTISSA_DIGITS;
                let fits = exponent.abs() <= LARGEST_EXPONENT;
                fits.then(|| Word::from_parts(value < 0.0, exponent, mantissa))?
            }
        };
        Some(word.bits().into())
    }
}

fn value_of(word: Word) -> f64 {
    word.signed_mantissa() as f64 * 8_f64.powi(word.exponent())
}

/// What the processor would take a word for.
pub fn describe(word: Word) -> String {
    let place = match word.is_present() {
        true => format!("at {:05o}", word.c_field()),
        false => "absent".to_owned(),
    };
    if !word.flag() {
        show_real(value_of(word), DECIMAL_DIGITS)
    } else if word.is_control_word() {
        format!("control word, F={:05o}", word.f_field())
    } else if word.is_program_descriptor() {
        let entry = ENTRIES[word.field(4, 2) as usize];
        format!("program descriptor: {entry}, {place}")
    } else if word.size() == 0 {
        format!("data descriptor: one word, {place}")
    } else {
        format!("data descriptor: {} words, {place}", word.size())
    }
}
