//! Words and fields as the user reads and writes them.

use simrun_supervisor::inspect::{Address, Bits, Datum, Form, Kind, Notation, Readings, Register};

use crate::Error;

/// What a watched place held, and what it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    pub old: Bits,
    pub new: Bits,
    /// The instruction before, unless that was another job's.
    pub after: Option<Address>,
}

/// How some bits are to be read and written.
#[derive(Clone, Copy)]
pub struct Shape {
    pub notation: &'static dyn Notation,
    pub width: u32,
    pub kind: Kind,
}

impl Shape {
    /// In the machine's notation, and then as whatever it could mean.
    pub fn show(self, bits: Bits) -> String {
        let own = self.notation.show_bits(bits, self.width);
        format!("{own}  {}", self.meaning(bits))
            .trim_end()
            .to_owned()
    }

    fn meaning(self, bits: Bits) -> String {
        let Readings {
            integer,
            real,
            text,
            special,
        } = self.notation.read(bits, self.width);
        let integer = integer.map(|value| value.to_string());
        let declared = match self.kind {
            Kind::Integer => integer.clone().or(real.clone()),
            Kind::Real => real.clone(),
            Kind::Untyped | Kind::Code => None,
        };
        if let Some(value) = declared.filter(|_| special.is_none()) {
            return format!("= {value}");
        }
        let real = real.filter(|real| Some(real) != integer.as_ref());
        let readings = [
            special,
            integer.map(|value| format!("integer {value}")),
            real.map(|value| format!("real {value}")),
            text.map(|text| format!("text '{text}'")),
        ];
        Vec::from_iter(readings.into_iter().flatten()).join("  ")
    }

    /// The bits, and how many there are: where a field may have any length, and this one has no
    /// length of its own, text is stored at the length that it has.
    pub fn parse(self, text: &str, may_shrink: bool) -> Result<(Bits, u32), Error> {
        let text = text.to_uppercase();
        let quoted = between_quotes(&text);
        let own = self.notation.parse_bits(quoted.unwrap_or(&text));
        let bits = match (quoted, self.number(&text), own) {
            (_, None, Some((bits, Some(width)))) if may_shrink => return Ok((bits, width)),
            (Some(text), ..) => self.notation.encode(Datum::Text(text), self.width),
            (_, Some(Datum::Integer(value)), _) if self.kind == Kind::Integer => {
                self.notation.encode_integer_variable(value)
            }
            (_, Some(number), _) => self.notation.encode(number, self.width),
            (.., Some((bits, None))) => Some(bits).filter(|bits| bits >> self.width == 0),
            (.., Some((_, Some(_)))) => match text.parse() {
                Ok(number) => self.notation.encode(Datum::Integer(number), self.width),
                Err(_) => self.notation.encode(Datum::Text(&text), self.width),
            },
            (None, None, None) => {
                return Err(Error::new(format!(
                    "{text} is not a value; write it as the machine shows it, or as +12, -1.5 or 'TEXT'"
                )));
            }
        };
        let too_large = || {
            Error::new(format!(
                "{text} cannot be held in these {} bits",
                self.width
            ))
        };
        Ok((bits.ok_or_else(too_large)?, self.width))
    }

    /// A number is decimal if it has a sign or a point, or is for a variable that holds numbers.
    fn number(self, text: &str) -> Option<Datum<'static>> {
        let is_typed = matches!(self.kind, Kind::Integer | Kind::Real);
        let is_decimal = is_typed || text.starts_with(['+', '-']) || text.contains('.');
        let real = text.parse().ok().filter(|real: &f64| real.is_finite());
        match (text.parse(), self.kind) {
            _ if !is_decimal => None,
            (Err(_), _) | (_, Kind::Real) => real.map(Datum::Real),
            (Ok(integer), _) => Some(Datum::Integer(integer)),
        }
    }
}

/// `None` unless the text stands between a pair of quotes.
pub fn between_quotes(text: &str) -> Option<&str> {
    let inside = |mark| text.strip_prefix(mark)?.strip_suffix(mark);
    ['\'', '"'].into_iter().find_map(inside)
}

pub fn show_register(register: &Register, notation: &dyn Notation) -> String {
    match register.form {
        Form::Address => notation.show_address(register.value as u32),
        Form::Word => notation.show_bits(register.value, notation.word_bits()),
        Form::Bits(width) => notation.show_bits(register.value, width),
    }
}
