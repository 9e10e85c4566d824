//! Formatted output.
//!
//! A number is scaled by a power of ten and rounded to an integer in the machine's own arithmetic,
//! as Burroughs' routine did it, so the twelfth digit is not always the nearest one.

use simrun_b5500::Word;
use simrun_b5500::character::encode;
use simrun_b5500::object::Editing;

use super::cursor::{Cursor, Field, Next};
use super::{Line, Step};
use crate::number::Real;

/// The digits after the first that a mantissa can hold.
const MAX_PLACES: i64 = 11;

#[derive(Clone, Debug)]
pub struct FormattedOutput {
    cursor: Cursor,
    /// What follows each U field.
    separator: &'static str,
    /// For free-field output, the most values in a record (0 for any), and how many it has.
    per_record: usize,
    in_record: usize,
}

impl FormattedOutput {
    pub(super) fn new(cursor: Cursor) -> Self {
        Self {
            cursor,
            separator: " ",
            per_record: 0,
            in_record: 0,
        }
    }

    pub(super) fn free(per_record: usize, width: usize, commas: bool) -> Self {
        Self {
            separator: if commas { ", " } else { "  " },
            per_record,
            ..Self::new(Cursor::free(width))
        }
    }

    pub(super) fn step(&mut self, line: &mut Line, item: Option<Word>) -> Step {
        let (characters, step) = match self.cursor.next(line, item) {
            Next::Step(step) => return step,
            Next::Text(_, text) => return put(line, &text, Step::Continue),
            Next::Filler => (vec![0; 8], Step::Continue),
            Next::Field(field, item) if field.editing == Editing::U => {
                let text = encode(&(shortest(Real(item), field) + self.separator));
                let full = self.per_record != 0 && self.in_record == self.per_record;
                if line.column > 0 && (full || line.column + text.len() > line.characters.len()) {
                    self.in_record = 0;
                    return Step::NextRecord;
                }
                self.in_record += 1;
                (text, Step::Used)
            }
            Next::Field(field, _) if field.width > line.characters.len() => return Step::Finish,
            Next::Field(field, item) => (edit(field, item), Step::Used),
        };
        self.cursor.field_done();
        put(line, &characters, step)
    }
}

/// A field that does not fit in the record ends the statement.
fn put(line: &mut Line, characters: &[u8], step: Step) -> Step {
    line.take(characters.len()).map_or(Step::Finish, |field| {
        field.copy_from_slice(characters);
        step
    })
}

/// The field's characters: asterisks, if the value does not fit.
fn edit(field: Field, item: Word) -> Vec<u8> {
    let Field { width, places, .. } = field;
    let value = Real(item);
    let text = match field.editing {
        Editing::O => return item.characters().to_vec(),
        Editing::A => {
            let shown = width.min(6);
            let mut text = encode(&" ".repeat(width - shown));
            text.extend(&item.characters()[8 - shown..]);
            return text;
        }
        Editing::L => Some(if item.bit(47) { "TRUE " } else { "FALSE" }[..width.min(5)].to_owned()),
        Editing::I => nearest(value).map(|value| value.to_string()),
        Editing::F => fixed(value, width, places),
        Editing::E if width < places + 7 => None,
        Editing::E => Some(floating(value, places)),
        _ => general(value.scaled(field.scale), width, places),
    };
    encode(&match text.filter(|text| text.len() <= width) {
        Some(text) => format!("{text:>width$}"),
        None => "*".repeat(width),
    })
}

/// An integer store takes -2.6 to -2, since it sees only the first lost octal digit. Print does not.
fn nearest(value: Real) -> Option<i64> {
    let stored = value.to_integer().ok()?;
    let excess = Real::of(stored) - value;
    Some(stored - i64::from(excess + excess > Real::ONE))
}

/// The digits of `value × 10^places`, rounded. Places beyond the mantissa's reach are zeros.
fn digits(value: Real, places: i64, exponent: i64) -> Option<String> {
    let mut exact = places.min(MAX_PLACES - exponent);
    while exact > 0 && value.scaled(exact).abs() > Real::MAX_INTEGER {
        exact -= 1;
    }
    let exact = exact.max(0);
    let rounded = nearest(value.scaled(exact))?.unsigned_abs();
    Some(rounded.to_string() + &"0".repeat((places - exact) as usize))
}

/// `Fw.d`. The zero before the point is left out if there is no room for it.
fn fixed(value: Real, width: usize, places: usize) -> Option<String> {
    let digits = digits(value, places as i64, value.decimal_exponent())?;
    let negative = value.is_negative() && digits.bytes().any(|digit| digit != b'0');
    let sign = if negative { "-" } else { "" };
    let digits = format!("{digits:0>least$}", least = places + 1);
    let (mut whole, fraction) = digits.split_at(digits.len() - places);
    if whole == "0" && sign.len() + 2 + places > width {
        whole = "";
    }
    Some(format!("{sign}{whole}.{fraction}"))
}

/// The first digit and `places` more, and the first one's power of ten.
fn significant(value: Real, places: usize) -> (String, i64) {
    let (places, exponent) = (places as i64, value.decimal_exponent());
    let digits = match places < MAX_PLACES {
        true => digits(value.scaled(places - exponent), 0, 0),
        false => digits(value.scaled(-exponent), places, 0),
    };
    let length = places as usize + 1;
    let mut digits = format!("{:0>length$}", digits.unwrap_or_default());
    let carried = digits.len() > length;
    digits.truncate(length);
    (digits, exponent + i64::from(carried))
}

fn sign(value: Real) -> &'static str {
    if value.is_negative() { "-" } else { "" }
}

/// `Ew.d`: `-1.25@+03`.
fn floating(value: Real, places: usize) -> String {
    let (digits, exponent) = significant(value, places);
    let (first, rest) = digits.split_at(1);
    format!("{}{first}.{rest}@{exponent:+03}", sign(value))
}

/// `Rw.d`: as F where that fits and shows a digit, and otherwise as E.
fn general(value: Real, width: usize, places: usize) -> Option<String> {
    let exponent = value.decimal_exponent();
    let fits = |length: i64| length + places as i64 + sign(value).len() as i64 <= width as i64;
    let as_fixed = match exponent {
        0.. => fits(exponent + 2) && value.abs() <= Real::MAX_INTEGER,
        _ => -exponent <= places as i64 || !fits(6),
    };
    match as_fixed {
        true => fixed(value, width, places),
        false => Some(floating(value, places)),
    }
}

/// `Uw.m`: the shortest form with all of the value's digits, in at most w and at least m columns.
fn shortest(value: Real, field: Field) -> String {
    let most = if field.width == 0 { 63 } else { field.width };
    let is_integer = value.0.exponent() == 0 || value.is_zero();
    let whole = is_integer.then(|| value.0.signed_mantissa().to_string());
    let rounded = (0..MAX_PLACES as usize).rev().flat_map(|places| {
        let (digits, exponent) = significant(value, places);
        forms(digits.trim_end_matches('0'), exponent).map(|form| sign(value).to_owned() + &form)
    });
    let text = whole
        .into_iter()
        .chain(rounded)
        .find(|text| text.len() <= most);
    let text = text.unwrap_or_else(|| "*".repeat(most.min(63)));
    format!("{text:>least$}", least = field.places)
}

/// A number with a point and with an exponent, the more readable first.
fn forms(digits: &str, exponent: i64) -> [String; 2] {
    let (first, rest) = digits.split_at(digits.len().min(1));
    let point = if rest.is_empty() { "" } else { "." };
    let floating = format!("{first}{point}{rest}@{exponent}");
    let fixed = match usize::try_from(exponent) {
        Ok(power) => {
            let padded = format!("{digits:0<least$}", least = power + 2);
            format!("{}.{}", &padded[..=power], &padded[power + 1..])
        }
        Err(_) => format!("0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
    };
    match exponent.abs() < 4 || fixed.len() <= floating.len() {
        true => [fixed, floating],
        false => [floating, fixed],
    }
}
