//! Formatted input.
//!
//! I, F and E fields are positional, as they were: the point is where the phrase says, whatever is
//! punched there, and any character counts as its numeric bits. R and U fields are scanned.

use simrun_b5500::Word;
use simrun_b5500::character::{BLANK, decode, glyph};
use simrun_b5500::object::{Editing, Phrase};

use super::cursor::{Cursor, Field, Next};
use super::{Line, Step};
use crate::number::Real;

#[derive(Clone, Debug)]
pub struct FormattedInput {
    cursor: Cursor,
}

impl FormattedInput {
    pub(super) fn new(cursor: Cursor) -> Self {
        Self { cursor }
    }

    pub(super) fn step(&mut self, line: &mut Line, item: Option<Word>) -> Step {
        let step = match self.cursor.next(line, item) {
            Next::Step(step) => return step,
            Next::Text(index, text) => return read_over(line, index, text.len()),
            Next::Filler => line.take(8).map_or(Step::Finish, |_| Step::Continue),
            Next::Field(field, _) if field.editing == Editing::U => separated(line, field.width),
            Next::Field(field, _) => read(line, field),
        };
        if step != Step::NextRecord {
            self.cursor.field_done();
        }
        step
    }
}

/// A string in an input format is replaced by what the record has there.
fn read_over(line: &mut Line, index: usize, length: usize) -> Step {
    line.take(length).map_or(Step::Finish, |text| {
        let phrase = Phrase::Text {
            length: length as u8,
            characters: Word::from_characters(text).bits(),
        };
        Step::Rewrite(index, phrase.to_word())
    })
}

fn read(line: &mut Line, field: Field) -> Step {
    let start = line.column;
    let Some(text) = line.take(field.width) else {
        return Step::Finish;
    };
    let last = |count: usize| &text[text.len().saturating_sub(count)..];
    let mut columns = Columns {
        text,
        misread: None,
    };
    let value = match field.editing {
        Editing::O => Some(Word::from_characters(text)),
        Editing::A => Some(Word::from_characters(last(6))),
        Editing::L => {
            let word = decode(last(5));
            let truth =
                "TRUE ".starts_with(&word) || (word.len() > 1 && " TRUE".starts_with(&word));
            Some(Word::new(truth.into()))
        }
        Editing::I => Some(columns.signed(text.len()).0),
        Editing::F => columns.fixed(field.places),
        Editing::E => columns.floating(field.places),
        _ => match general(&decode(text), field) {
            Some(value) => Some(value.0),
            None => return Step::BadData(start),
        },
    };
    let misread = columns.misread.map(|column| start + column);
    line.misread = line.misread.or(misread);
    value.map_or(Step::BadFormat, Step::Store)
}

/// A positional field.
struct Columns<'a> {
    text: &'a [u8],
    misread: Option<usize>,
}

impl Columns<'_> {
    fn expect(&mut self, column: usize, allowed: &str) -> char {
        let found = glyph(self.text[column]);
        if found != ' ' && !allowed.contains(found) {
            self.misread = Some(self.misread.map_or(column, |first| first.min(column)));
        }
        found
    }

    /// The digits of some columns, after those of `leading`.
    fn digits(&mut self, leading: Real, columns: std::ops::Range<usize>) -> Real {
        columns.fold(leading, |value, column| {
            self.expect(column, "0123456789");
            value * Real::of(10) + Real::of((self.text[column] & 0o17).into())
        })
    }

    /// The sign and magnitude in the first `end` columns.
    fn sign_and_digits(&mut self, end: usize) -> (bool, Real) {
        let first = self.text[..end].iter().position(|&code| code != BLANK);
        match first {
            None => (false, Real::ZERO),
            Some(first) if self.text[first] <= 9 => (false, self.digits(Real::ZERO, first..end)),
            Some(first) => {
                let negative = self.expect(first, "+-&") == '-';
                (negative, self.digits(Real::ZERO, first + 1..end))
            }
        }
    }

    fn signed(&mut self, end: usize) -> Real {
        let (negative, value) = self.sign_and_digits(end);
        with_sign(negative, value)
    }

    fn fixed(&mut self, places: usize) -> Option<Word> {
        let point = self.text.len().checked_sub(places + 1)?;
        let (negative, whole) = self.sign_and_digits(point);
        self.expect(point, ".");
        let value = self.digits(whole, point + 1..self.text.len());
        Some(with_sign(negative, value / Real::ten_to(places)).0)
    }

    fn floating(&mut self, places: usize) -> Option<Word> {
        let end = self.text.len();
        let first = end.checked_sub(places + 6)?;
        let negative = first > 0 && self.expect(first - 1, "+-&") == '-';
        let whole = self.digits(Real::ZERO, first..first + 1);
        self.expect(first + 1, ".");
        let mantissa = self.digits(whole, first + 2..end - 4);
        self.expect(end - 4, "@E");
        let small = self.expect(end - 3, "+-&") == '-';
        let power = with_sign(small, self.digits(Real::ZERO, end - 2..end));
        let power = power.0.signed_mantissa() - places as i64;
        Some(with_sign(negative, mantissa).scaled(power).0)
    }
}

fn with_sign(negative: bool, value: Real) -> Real {
    if negative { -value } else { value }
}

/// A number as people write it: `-12.5@-3`, with `E` for `@` and `&` for `+` allowed.
pub(super) struct Numeral {
    /// The digits as one number, signed.
    pub digits: Real,
    /// How many follow the point, if there is one.
    pub places: Option<i64>,
    pub exponent: i64,
}

fn split_sign(text: &str) -> (bool, &str) {
    let rest = text.strip_prefix(['+', '&', '-']).unwrap_or(text);
    (text.starts_with('-'), rest)
}

fn decimal(digits: &str) -> Option<Real> {
    digits.chars().try_fold(Real::ZERO, |value, digit| {
        Some(value * Real::of(10) + Real::of(digit.to_digit(10)?.into()))
    })
}

impl Numeral {
    pub fn parse(text: &str) -> Option<Self> {
        let (negative, text) = split_sign(text);
        let (mantissa, exponent) = match text.split_once(['@', 'E']) {
            Some((mantissa, exponent)) => {
                let (small, power) = split_sign(exponent);
                let power = i64::from(power.parse::<u8>().ok()?);
                let mantissa = if mantissa.is_empty() { "1" } else { mantissa };
                (mantissa, if small { -power } else { power })
            }
            None => (text, 0),
        };
        let digits = mantissa.replacen('.', "", 1);
        let fraction = mantissa.split_once('.').map(|(_, fraction)| fraction);
        (!digits.is_empty()).then_some(Self {
            digits: with_sign(negative, decimal(&digits)?),
            places: fraction.map(|fraction| fraction.len() as i64),
            exponent,
        })
    }

    /// The value, which is an integer if no digit had to move.
    pub fn value(&self) -> Real {
        match self.exponent - self.places.unwrap_or(0) {
            0 => self.digits,
            power => self.digits.scaled(power),
        }
    }
}

/// `Rw.d`. Without a point, the last d columns are the fraction; a blank field is minus zero.
fn general(text: &str, field: Field) -> Option<Real> {
    let packed = text.replace(' ', "");
    if packed.is_empty() {
        return Some(-Real::ZERO);
    }
    let numeral = Numeral::parse(&packed)?;
    let mantissa = text.split(['@', 'E']).next().unwrap_or_default().trim_end();
    let implied = field.places as i64 - (text.len() - mantissa.len()) as i64;
    let has_digits = mantissa.contains(|c: char| c.is_ascii_digit());
    let places = numeral
        .places
        .unwrap_or(if has_digits { implied } else { 0 });
    Some(
        numeral
            .digits
            .scaled(numeral.exponent + field.scale - places),
    )
}

/// A U field: the next number or word of up to `width` columns, ended by a blank or comma.
fn separated(line: &mut Line, width: usize) -> Step {
    let rest = decode(&line.characters[line.column..]);
    let Some(start) = rest.chars().position(|c| c != ' ') else {
        return Step::NextRecord;
    };
    let most = if width == 0 { usize::MAX } else { width };
    let rest: Vec<char> = rest.chars().skip(start).take(most).collect();
    let first = line.column + start;
    let quoted = rest[0] == '"';
    let ends = |&c: &char| if quoted { c == '"' } else { " ,*".contains(c) };
    let from = usize::from(quoted);
    let to = rest[from..]
        .iter()
        .position(ends)
        .map_or(rest.len(), |at| from + at);
    let after = (to + from).min(rest.len());
    let blanks = rest[after..].iter().take_while(|&&c| c == ' ').count();
    let comma = rest.get(after + blanks) == Some(&',');
    line.column = first + after + if comma { blanks + 1 } else { 0 };
    let text: String = rest[from..to].iter().collect();
    match Numeral::parse(&text).filter(|_| !quoted) {
        Some(numeral) => Step::Store(numeral.value().0),
        None if rest[0] == '*' => Step::Finish,
        None if text.is_empty() => Step::Used,
        None if to - from > 6 => Step::BadData(first),
        None => Step::Store(Word::from_characters(
            &line.characters[first + from..first + to],
        )),
    }
}
