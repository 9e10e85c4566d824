//! The entries of DD and DDI: exact arithmetic, and conversion to the machine's formats (the
//! manual, pages 27 to 30).

use simrun_ibm7030::Word;
use simrun_ibm7030::arithmetic::decimal;
use simrun_ibm7030::arithmetic::field::{Format, SIGN};
use simrun_ibm7030::arithmetic::floating::{self, FLAGGED, FRACTION_BITS};
use simrun_ibm7030::arithmetic::integer::{Number, Radix};
use simrun_ibm7030::word::ones;
use simrun_language::assembler::{Field, Place};
use simrun_language::decimal::Decimal;

use crate::Result;
use crate::glossary::complaint;
use crate::head::Entry;
use crate::value::{Description, Mode};

const NAMED: [(&str, &str); 4] = [
    ("PI", "3.14159265358979323846264338327950288"),
    ("E", "2.71828182845904523536028747135266250"),
    ("M", "0.43429448190325182765112891891660508"),
    ("N", "0.69314718055994530941723212145817657"),
];
/// The bits that an exact value may grow to.
const LARGEST_SIZE: u64 = 30_000;
const LARGEST_EXPONENT: i32 = 2 * FLAGGED - 1;

/// One entry, worked out but not yet converted.
pub struct Constant {
    magnitude: Decimal,
    negative: bool,
    /// No point was written.
    is_integer: bool,
    places: Option<i32>,
    /// The suffixes S and X.
    sign_byte: u8,
    exponent: Option<i32>,
    place: Place,
}

impl Constant {
    /// The entry, and any parenthetical integer entries that follow it.
    pub fn parse(field: &Field, statement_entry: Entry) -> Result<(Self, Field)> {
        let mut parser = Parser {
            rest: field.clone(),
            entry: statement_entry,
            is_integer: true,
            exponent: None,
        };
        let (magnitude, negative) = parser.sum()?;
        let mut sign_byte = 0;
        loop {
            if parser.take("S") {
                sign_byte = parser.suffix(8, u8::MAX.into())? as u8;
            } else if parser.take("X") {
                parser.exponent = Some(parser.suffix(10, LARGEST_EXPONENT)?);
            } else {
                break;
            }
        }
        if let Some(glyph) = parser.rest.get(0).filter(|&glyph| glyph != '(') {
            return Err(parser.rest.problem(complaint!(CANNOT_STAND_COMMENT, glyph)));
        }
        let places = if let Entry::Places(places) = parser.entry {
            Some(places)
        } else {
            None
        };
        let Parser {
            is_integer,
            exponent,
            rest,
            ..
        } = parser;
        Ok((
            Self {
                magnitude,
                negative,
                is_integer,
                places,
                sign_byte,
                exponent,
                place: field.place(),
            },
            rest,
        ))
    }

    /// The field, at the right of a word.
    pub fn convert(&self, description: Description) -> Result<u64> {
        if description.mode.is_floating() {
            return self.floating(description.mode);
        }
        let radix = if description.mode.is_decimal() {
            Radix::Decimal
        } else {
            Radix::Binary
        };
        let (signed, byte_size) = (
            description.mode.is_signed(),
            description.byte_size.min(u8::BITS),
        );
        let format = Format {
            length: description.field_length(),
            byte_size,
            signed,
            radix,
        };
        let number = self.number(description.mode)?;
        if number.cut(format.width()).1 {
            return Err(self.place.problem(complaint!(NUMBER_DOES_NOT, description)));
        }
        let sign_byte = if signed {
            u64::from(self.sign_byte) & ones(byte_size.min(format.length))
        } else {
            0
        };
        Ok(format.write(number, 0) | sign_byte)
    }

    /// In binary, or in four-bit digits.
    pub fn number(&self, mode: Mode) -> Result<Number> {
        let places = self.places.filter(|_| !mode.is_decimal());
        if places.is_none() && !self.magnitude.is_whole() {
            let remedy = if mode.is_decimal() {
                complaint!(DECIMAL_FIELD_HOLDS)
            } else {
                complaint!(FRACTION_NEEDS_BINARY)
            };
            return Err(self.place.problem(remedy));
        }
        if self.exponent.is_some() {
            return Err(self
                .place
                .problem(complaint!(FLOATING_POINT_NUMBER_EXPONENT)));
        }
        let whole = self.scaled(places.unwrap_or(0), u64::BITS)?;
        let magnitude = if mode.is_decimal() {
            decimal::from_binary(whole)
        } else {
            whole
        };
        Ok(Number {
            magnitude,
            negative: self.negative,
        })
    }

    fn scaled(&self, places: i32, bits: u32) -> Result<u128> {
        let scaled = self
            .magnitude
            .scaled(places)
            .filter(|scaled| scaled >> bits == 0);
        scaled.ok_or_else(|| self.place.problem(complaint!(NUMBER_NEEDS_MORE, bits)))
    }

    fn floating(&self, mode: Mode) -> Result<Word> {
        let is_plain_integer =
            self.is_integer && self.magnitude.is_whole() && self.scaled(0, FRACTION_BITS).is_ok();
        let places = self
            .places
            .or(is_plain_integer.then_some(0))
            .filter(|_| mode == Mode::Unnormalized);
        let (fraction, exponent) = match (places, self.magnitude.rounded(FRACTION_BITS)) {
            (Some(places), _) => (
                self.scaled(places, FRACTION_BITS)?,
                FRACTION_BITS as i32 - places,
            ),
            (None, Some(number)) => (number.fraction, number.exponent),
            // A true zero has the flagged exponent (*Programming Examples*, A5.6).
            (None, None) => (0, -FLAGGED),
        };
        if self.exponent.is_none() && fraction != 0 && exponent.abs() >= FLAGGED {
            return Err(self.place.problem(complaint!(FLOATING_POINT_NUMBER)));
        }
        Ok(
            floating::EXPONENT.place(floating::exponent_bits(self.exponent.unwrap_or(exponent)))
                | floating::FRACTION.place(fraction as u64)
                | floating::SIGN.place(self.negative.into())
                | u64::from(self.sign_byte & (2 * SIGN - 1)),
        )
    }
}

/// A magnitude, and whether it is negative.
type Signed = (Decimal, bool);

struct Parser {
    rest: Field,
    entry: Entry,
    is_integer: bool,
    exponent: Option<i32>,
}

impl Parser {
    fn take(&mut self, text: &str) -> bool {
        self.rest
            .strip_prefix(text)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> Field {
        let (taken, rest) = self.rest.span(test);
        self.rest = rest;
        taken
    }

    fn take_entry_mode(&mut self) -> Result<()> {
        if let Some((mode, rest)) = self
            .rest
            .parenthesized()
            .filter(|(mode, _)| !mode.text().contains('.'))
        {
            self.entry = Entry::parse(&mode)?;
            if let Entry::Text(..) = self.entry {
                return Err(mode.problem(complaint!(ENTRY_MODE_MESSAGE)));
            }
            self.rest = rest;
        }
        Ok(())
    }

    fn suffix(&mut self, radix: u32, largest: i32) -> Result<i32> {
        let negative = !self.take("+") && self.take("-");
        let digits = self.take_while(|glyph| glyph.is_ascii_digit());
        let number = i32::from_str_radix(&digits.text(), radix)
            .ok()
            .filter(|&number| number <= largest);
        let number =
            number.ok_or_else(|| digits.problem(complaint!(NUMBER_MOST_RADIX, largest, radix)))?;
        Ok(if negative { -number } else { number })
    }

    fn bounded(&self, magnitude: Decimal) -> Result<Decimal> {
        if magnitude.size() > LARGEST_SIZE {
            return Err(self.rest.problem(complaint!(ARITHMETIC_GOES_FAR)));
        }
        Ok(magnitude)
    }

    fn sum(&mut self) -> Result<Signed> {
        self.take_entry_mode()?;
        if matches!(self.rest.get(0), None | Some('(')) {
            return Ok((Decimal::whole(0), false));
        }
        let (mut total, mut negative) = self.product()?;
        while matches!(self.rest.get(0), Some('+' | '-')) {
            let (term, term_negative) = self.product()?;
            let (sum, reverses) = if term_negative == negative {
                (total.plus(&term), false)
            } else {
                total.minus(&term)
            };
            total = self.bounded(sum)?;
            negative ^= reverses;
        }
        Ok((total, negative))
    }

    fn product(&mut self) -> Result<Signed> {
        let negative = !self.take("+") && self.take("-");
        let mut product = self.power()?;
        loop {
            let factor = if self.take("*") {
                self.power()?
            } else if self.take("/") {
                let divisor = self.power()?;
                self.reciprocal(&divisor)?
            } else {
                return Ok((product, negative));
            };
            product = self.bounded(product.times(&factor))?;
        }
    }

    fn reciprocal(&self, divisor: &Decimal) -> Result<Decimal> {
        divisor
            .reciprocal()
            .ok_or_else(|| self.rest.problem(complaint!(DIVISION_ZERO)))
    }

    fn power(&mut self) -> Result<Decimal> {
        let base = self.number()?;
        if !self.take("**") {
            return Ok(base);
        }
        let exponent = self.suffix(10, LARGEST_EXPONENT)?;
        let power = (0..exponent.abs()).try_fold(Decimal::whole(1), |power, _| {
            self.bounded(power.times(&base))
        })?;
        if exponent < 0 {
            self.reciprocal(&power)
        } else {
            Ok(power)
        }
    }

    fn number(&mut self) -> Result<Decimal> {
        self.take_entry_mode()?;
        if self.take("$") {
            return self.named();
        }
        let radix = self.entry.radix();
        let digits = self.take_while(|glyph| glyph.is_digit(radix.max(10)) || glyph == '.');
        self.is_integer &= !digits.text().contains('.');
        let number = if radix == 10 {
            let power = if !digits.is_empty() && self.take("E") {
                self.suffix(10, LARGEST_EXPONENT)?
            } else {
                0
            };
            Decimal::new(&digits.text(), power)
        } else {
            u128::from_str_radix(&digits.text(), radix)
                .ok()
                .map(Decimal::whole)
        };
        number.ok_or_else(|| digits.problem(complaint!(NUMBER_RADIX_GOES, radix)))
    }

    fn named(&mut self) -> Result<Decimal> {
        let name = self.take_while(char::is_alphabetic);
        self.is_integer = false;
        if name.is("INF") {
            self.exponent = Some(LARGEST_EXPONENT);
            return Ok(Decimal::whole(1));
        }
        let digits = NAMED.iter().find(|row| name.is(row.0));
        let number = digits.and_then(|row| Decimal::new(row.1, 0));
        number.ok_or_else(|| name.problem(complaint!(NAMED_CONSTANTS_PI)))
    }
}
