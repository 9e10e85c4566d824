//! Symbols and integers as the assemblers of the 36-bit machines write them.

use super::{Field, Problem};
use crate::glossary::complaint;

pub const LONGEST_SYMBOL: usize = 6;
const WORD_BITS: u32 = 36;
/// Beyond this a scale is out of range however long the digits are.
const LARGEST_SCALE: i64 = 9_999;

pub fn in_symbol(glyph: char) -> bool {
    glyph.is_ascii_alphanumeric() || glyph == '.'
}

pub fn is_number(field: &Field) -> bool {
    !field.is_empty() && field.chars().all(|glyph| glyph.is_ascii_digit())
}

/// One to six letters, digits and periods that are not all digits.
pub fn symbol(field: &Field) -> Result<String, Problem> {
    let text = field.text();
    let (_, rest) = field.span(in_symbol);
    if let Some(glyph) = rest.get(0) {
        Err(rest.problem(complaint!(CANNOT_PART_SYMBOL, glyph)))
    } else if field.is_empty() {
        Err(field.problem(complaint!(SYMBOL_MISSING)))
    } else if field.len() > LONGEST_SYMBOL {
        Err(field.problem(complaint!(SYMBOL_MORE_SIX, text)))
    } else if is_number(field) {
        Err(field.problem(complaint!(ALL_DIGITS_CANNOT, text)))
    } else {
        Ok(text)
    }
}

/// Digits that fit a word of 36 bits. An empty field is zero.
pub fn integer(field: &Field, radix: u32) -> Result<i64, Problem> {
    let mut value = 0;
    for (index, glyph) in field.chars().enumerate() {
        let Some(digit) = glyph.to_digit(radix) else {
            let kind = if radix == 8 { "an octal" } else { "a decimal" };
            return Err(field
                .place_of(index)
                .problem(complaint!(NOT_DIGIT, glyph, kind)));
        };
        value = value * i64::from(radix) + i64::from(digit);
        if value >> WORD_BITS != 0 {
            return Err(field.problem(complaint!(DOES_NOT_FIT, field.text())));
        }
    }
    Ok(value)
}

/// The signed integer after the E or B of a decimal constant, and what follows it.
pub fn scale(field: &Field) -> Result<(i32, Field), Problem> {
    let (negative, unsigned) = sign(field);
    let (digits, following) = unsigned.span(|digit| digit.is_ascii_digit());
    let magnitude = integer(&digits, 10)?.min(LARGEST_SCALE) as i32;
    Ok((if negative { -magnitude } else { magnitude }, following))
}

/// Whether there is a minus sign, and what follows any sign.
pub fn sign(field: &Field) -> (bool, Field) {
    match field.get(0) {
        Some(glyph @ ('+' | '-')) => (glyph == '-', field.skip(1)),
        _ => (false, field.clone()),
    }
}
