//! Numbers and text as they are written on a card.

use simrun_ge635::arithmetic::Float;
use simrun_ge635::word::{WORD_BITS, split_pair};
use simrun_ge635::{Word, character};
use simrun_language::assembler::token::{self, integer, sign};
use simrun_language::assembler::{Field, Problem};
use simrun_language::decimal::Decimal;

use crate::glossary::complaint;

const EXPONENT_BITS: u32 = 8;

/// A minus sign only turns bit 0 on.
pub fn octal(field: &Field) -> Result<Word, Problem> {
    let (negative, digits) = sign(field);
    let word = Word::from_signed(integer(&digits, 8)?);
    Ok(if negative { word | Word::SIGN } else { word })
}

/// A decimal item, such as `5`, `1.5B17`, `1E2` or `1.5D0`.
pub struct Number {
    pub words: Vec<Word>,
    pub is_floating: bool,
}

/// The signed integer after a letter, if the field begins with one of the letters.
fn scale(rest: &mut Field, letters: &str) -> Result<Option<i32>, Problem> {
    if !rest.get(0).is_some_and(|letter| letters.contains(letter)) {
        return Ok(None);
    }
    let (value, following) = token::scale(&rest.skip(1))?;
    *rest = following;
    Ok(Some(value))
}

pub fn is_double(field: &Field) -> bool {
    field.chars().any(|glyph| glyph == 'D')
}

pub fn decimal(field: &Field) -> Result<Number, Problem> {
    let (negative, unsigned) = sign(field);
    let (digits, mut rest) = unsigned.span(|glyph| glyph.is_ascii_digit() || glyph == '.');
    let early_point = scale(&mut rest, "B")?;
    let power = scale(&mut rest, "ED")?;
    let point = match early_point {
        None => scale(&mut rest, "B")?,
        point => point,
    };
    let digits = if field.is_empty() {
        "0".to_owned()
    } else {
        digits.text()
    };
    let culprit = if rest.is_empty() { field } else { &rest };
    let number =
        Decimal::new(&digits, power.unwrap_or(0)).filter(|_| rest.is_empty() && !digits.is_empty());
    let number =
        number.ok_or_else(|| culprit.problem(complaint!(NOT_DECIMAL_NUMBER, field.text())))?;
    let length = 1 + u32::from(is_double(field));
    let is_floating = point.is_none() && (power.is_some() || digits.contains('.'));
    let pair = if is_floating {
        floating(&number, negative, length)
    } else {
        fixed(
            &number,
            negative,
            length,
            point.unwrap_or(WORD_BITS as i32 - 1),
        )
    };
    let pair = pair.ok_or_else(|| field.problem(complaint!(OUT_RANGE_WORD, field.text())))?;
    Ok(Number {
        words: pair[..length as usize].to_vec(),
        is_floating,
    })
}

/// The binary point follows bit `point`.
fn fixed(number: &Decimal, negative: bool, length: u32, point: i32) -> Option<[Word; 2]> {
    let bits = WORD_BITS * length - 1;
    let largest = (1 << bits) - u128::from(!negative);
    let magnitude = number
        .scaled(bits as i32 - point)
        .filter(|&magnitude| magnitude <= largest)? as i128;
    let value = if negative { -magnitude } else { magnitude };
    Some(split_pair(value << (Float::POINT - bits)))
}

fn floating(number: &Decimal, negative: bool, length: u32) -> Option<[Word; 2]> {
    let bits = WORD_BITS * length - EXPONENT_BITS - 1;
    let magnitude = number.rounded(bits).map_or(Float::ZERO, |rounded| Float {
        exponent: rounded.exponent,
        fraction: (rounded.fraction << (Float::POINT - bits)) as i128,
    });
    let value = if negative {
        magnitude.negated().normalized()
    } else {
        magnitude
    };
    (!value.overflows() && !value.underflows()).then(|| value.to_double())
}

pub fn codes(field: &Field) -> Result<Vec<u8>, Problem> {
    let code = |(index, glyph)| {
        let problem = || field.place_of(index).problem(complaint!(GE_CODE_NO, glyph));
        character::code(glyph).ok_or_else(problem)
    };
    field.chars().enumerate().map(code).collect()
}

/// The count and what follows the H, if the field begins as `3HABC` does.
pub fn hollerith(field: &Field) -> Option<(usize, Field)> {
    let (digits, rest) = field.span(|digit| digit.is_ascii_digit());
    let text = rest.strip_prefix("H")?;
    let count = if digits.is_empty() {
        character::WORD_CHARACTERS
    } else {
        digits.text().parse::<u8>().ok()?.into()
    };
    Some((count, text))
}

/// How many characters at the head of a field are a literal in which blanks and commas are text.
pub fn literal_length(field: &Field) -> usize {
    let Some(literal) = field.strip_prefix("=") else {
        return 0;
    };
    if let Some(instruction) = literal.strip_prefix("M") {
        let (_, after_operation) = instruction.span(|glyph| glyph != ' ');
        let (operand, rest) = after_operation.skip(1).span(|glyph| glyph != ' ');
        return field.len()
            - if operand.is_empty() {
                after_operation.len()
            } else {
                rest.len()
            };
    }
    hollerith(&literal).map_or(0, |(count, text)| field.len() - text.len() + count)
}
