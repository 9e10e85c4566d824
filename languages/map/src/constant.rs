//! Numbers, names, text and literals as they are written on a card.

use simrun_ibm7090::arithmetic::float::{BIAS, FRACTION_BITS};
use simrun_ibm7090::{Word, character};
pub use simrun_language::assembler::token::{in_symbol, integer, is_number, symbol};
use simrun_language::assembler::token::{scale, sign};
use simrun_language::assembler::{Field, Problem};
use simrun_language::decimal::{Decimal, Normalized};

use crate::glossary::complaint;

pub const WORD_BITS: u32 = 36;
pub const CHARACTER_BITS: u32 = 6;
pub const WORD_CHARACTERS: usize = 6;
const MAGNITUDE_BITS: i32 = 35;
const HOLLERITH_PREFIX: &str = "=H";

pub fn octal(field: &Field) -> Result<Word, Problem> {
    let (negative, digits) = sign(field);
    let word = Word::new(integer(&digits, 8)?.unsigned_abs());
    Ok(if negative { word | Word::SIGN } else { word })
}

/// What follows the digits of a decimal item.
#[derive(Default)]
struct Suffixes {
    power_of_ten: Option<i32>,
    double: bool,
    binary_point: Option<i32>,
}

impl Suffixes {
    fn parse(mut rest: Field) -> Result<Self, Problem> {
        let mut suffixes = Self::default();
        while let Some(glyph) = rest.get(0) {
            let (letters, after) = rest.span(|letter| letter == glyph);
            let slot = match letters.text().as_str() {
                "E" | "EE" if suffixes.power_of_ten.is_none() => &mut suffixes.power_of_ten,
                "B" | "BB" if suffixes.binary_point.is_none() => &mut suffixes.binary_point,
                _ => {
                    return Err(rest.problem(complaint!(CANNOT_STAND_DECIMAL, glyph)));
                }
            };
            let (value, following) = scale(&after)?;
            *slot = Some(value);
            suffixes.double |= letters.len() == 2;
            rest = following;
        }
        Ok(suffixes)
    }
}

/// An integer, a fixed-point number (`1.5B17`) or a floating-point one (`1.5`, `1E2`). A doubled
/// letter gives two words.
pub fn decimal(field: &Field) -> Result<Vec<Word>, Problem> {
    if field.is_empty() {
        return Ok(vec![Word::ZERO]);
    }
    let (negative, unsigned) = sign(field);
    let (digits, rest) = unsigned.span(|glyph| glyph.is_ascii_digit() || glyph == '.');
    let digits = digits.text();
    let not_a_number = || field.problem(complaint!(NOT_DECIMAL_NUMBER, field.text()));
    if digits.is_empty() {
        return Err(not_a_number());
    }
    let suffixes = Suffixes::parse(rest)?;
    let number =
        Decimal::new(&digits, suffixes.power_of_ten.unwrap_or(0)).ok_or_else(not_a_number)?;
    let length = 1 + u32::from(suffixes.double);
    let magnitudes = match suffixes.binary_point {
        None if digits.contains('.') || suffixes.power_of_ten.is_some() => {
            floating(&number, length)
        }
        point => fixed(&number, point.unwrap_or(MAGNITUDE_BITS), length),
    };
    let magnitudes =
        magnitudes.ok_or_else(|| field.problem(complaint!(OUT_RANGE_WORD, field.text())))?;
    Ok(magnitudes
        .into_iter()
        .map(|magnitude| Word::signed(negative, magnitude))
        .collect())
}

/// The `length` groups of `bits` bits in a value, leftmost first.
fn groups(value: u128, bits: u32, length: u32) -> impl Iterator<Item = u64> {
    (0..length)
        .rev()
        .map(move |index| (value >> (index * bits)) as u64 & ((1 << bits) - 1))
}

fn fixed(number: &Decimal, point: i32, length: u32) -> Option<Vec<u64>> {
    let bits = MAGNITUDE_BITS * length as i32;
    let value = number
        .scaled(bits - point)
        .filter(|value| value >> bits == 0)?;
    Some(groups(value, MAGNITUDE_BITS.unsigned_abs(), length).collect())
}

/// The second word of a pair has a characteristic 27 less than the first's.
fn floating(number: &Decimal, length: u32) -> Option<Vec<u64>> {
    let Some(Normalized { fraction, exponent }) = number.rounded(FRACTION_BITS * length) else {
        return Some(vec![0; length as usize]);
    };
    let high = u8::try_from(exponent + BIAS).ok()?;
    let characteristics = [Some(high), high.checked_sub(FRACTION_BITS as u8)];
    let word = |(fraction, characteristic): (u64, Option<u8>)| {
        characteristic.map_or(0, |bits| u64::from(bits) << FRACTION_BITS | fraction)
    };
    Some(
        groups(fraction, FRACTION_BITS, length)
            .zip(characteristics)
            .map(word)
            .collect(),
    )
}

/// Exactly `count` words of the text, filled with blanks.
pub fn text(field: &Field, count: usize) -> Vec<Word> {
    let mut words = character::words(&field.slice(0..count * WORD_CHARACTERS).text());
    words.resize(count, character::BLANKS);
    words
}

/// A literal without its equals sign.
pub fn literal(field: &Field) -> Result<Vec<Word>, Problem> {
    if let Some(characters) = field.strip_prefix("H") {
        let excess = characters.skip(WORD_CHARACTERS);
        if !excess.is_empty() {
            return Err(excess.problem(complaint!(H_LITERAL_EXACTLY)));
        }
        Ok(text(&characters, 1))
    } else if let Some(digits) = field.strip_prefix("O") {
        Ok(vec![octal(&digits)?])
    } else if field.is_empty() {
        Err(field.problem(complaint!(CONSTANT_MISSING_AFTER)))
    } else {
        decimal(field)
    }
}

/// How many characters at the head of a field are a literal in which blanks and commas are text.
pub fn hollerith_length(field: &Field) -> usize {
    let length = HOLLERITH_PREFIX.len() + WORD_CHARACTERS;
    field.strip_prefix(HOLLERITH_PREFIX).map_or(0, |_| length)
}
