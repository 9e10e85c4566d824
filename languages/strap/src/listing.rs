//! The output listing (the manual, pages 18 to 21).

use simrun_ibm7030::arithmetic::floating::{self, FLAGGED, Float};
use simrun_ibm7030::word::{HALF_WORD_BITS, WORD_BITS, octal_hex};
use simrun_ibm7030::{BitAddress, Bits, IndexWord, Word};
use simrun_language::pages::Pages;

use crate::Options;
use crate::pass::{Assembled, Record};
use crate::source::Line;
use crate::value::{Description, Value};
use crate::words::Code;

const LOCATION_WIDTH: usize = 10;
const OUTPUT_WIDTH: usize = 29;
const TITLE_WIDTH: usize = 100;
const PAGE_WIDTH: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    SingleSpace,
    DoubleSpace,
    Off,
    NewPage,
    NoUnusedSymbols,
    AllSymbols,
}

/// The left half of a line. It is put into words only for the last pass.
#[derive(Clone, Debug)]
pub struct Shown {
    location: Option<u32>,
    output: Output,
}

#[derive(Clone, Debug)]
enum Output {
    Nothing,
    Code(Code),
    Data(u64, Description),
    Bits(u32),
    Value(Value),
}

impl Shown {
    pub fn location(at: u32) -> Self {
        Self {
            location: Some(at),
            output: Output::Nothing,
        }
    }

    pub fn code(at: u32, code: &Code) -> Self {
        Self {
            location: Some(at),
            output: Output::Code(*code),
        }
    }

    pub fn data(at: u32, field: u64, description: Description) -> Self {
        Self {
            location: Some(at),
            output: Output::Data(field, description),
        }
    }

    /// With a number of bits, written as an address.
    pub fn reservation(at: u32, bits: u32) -> Self {
        Self {
            location: Some(at),
            output: Output::Bits(bits),
        }
    }

    pub fn value(value: &Value) -> Self {
        Self {
            location: None,
            output: Output::Value(value.clone()),
        }
    }

    fn text(&self) -> String {
        let location = self
            .location
            .map(|at| BitAddress::new(at).to_string())
            .unwrap_or_default();
        let output = match &self.output {
            Output::Nothing => String::new(),
            Output::Code(code) => code_text(code),
            &Output::Data(field, description) => data_text(field, description),
            &Output::Bits(bits) => BitAddress::new(bits).to_string(),
            Output::Value(value) => value_text(value),
        };
        format!("{location:LOCATION_WIDTH$} {output}")
    }
}

fn code_text(code: &Code) -> String {
    let word = code.word;
    let left = octal_hex((word >> HALF_WORD_BITS) as u32);
    let value = format!(
        "{}{}",
        BitAddress::new(IndexWord::MAGNITUDE.get(word) as u32),
        sign(IndexWord::SIGN.is_set(word))
    );
    let index = IndexWord(word);
    match (code.is_index_word, code.length() == WORD_BITS) {
        (true, true) => format!(
            "{value} {:03b} {:06o} {:06o}",
            IndexWord::FLAGS.get(word),
            index.count(),
            index.refill()
        ),
        (true, false) => value,
        (false, true) => format!("{left} {}", octal_hex(word as u32)),
        (false, false) => left,
    }
}

fn sign(negative: bool) -> char {
    if negative { '-' } else { '+' }
}

/// A decimal field of four-bit bytes reads as its digits, and any other is in octal.
fn data_text(field: u64, description: Description) -> String {
    let length = description.field_length() as usize;
    match description.mode {
        mode if mode.is_floating() => floating_text(field),
        mode if mode.is_decimal() && description.byte_size == 4 => {
            format!("{field:0digits$X}", digits = length.div_ceil(4))
        }
        _ => format!("{field:0digits$o}", digits = length.div_ceil(3)),
    }
}

fn floating_text(word: Word) -> String {
    let number = Float::from_word(word);
    let flag = |(name, bit)| {
        if Bits::one(bit).is_set(word) {
            name
        } else {
            '0'
        }
    };
    let flags: String = ['T', 'U', 'V']
        .into_iter()
        .zip(floating::DATA_FLAGS.first..)
        .map(flag)
        .collect();
    let exponent = format!(
        "{:04o}{}",
        number.exponent.abs() % (2 * FLAGGED),
        sign(number.exponent < 0)
    );
    format!(
        "{exponent} {:016o} {}{flags}",
        floating::FRACTION.get(word),
        sign(number.negative)
    )
}

/// In octal: the bit address if there is one, and the integer if there is one.
pub fn value_text(value: &Value) -> String {
    let address = value.bits.map(|bits| {
        let minus = if bits < 0 { "-" } else { "" };
        format!("{minus}{}", BitAddress::new(bits.unsigned_abs() as u32))
    });
    let integer = format!(
        "{}{:08o}",
        sign(value.integer < 0),
        value.integer.unsigned_abs()
    );
    match address {
        Some(address) if value.integer == 0 => address,
        address => address.unwrap_or_default() + &integer,
    }
}

struct Listing {
    pages: Pages,
    number: usize,
    is_on: bool,
    is_double: bool,
}

pub fn write(
    lines: &[Line],
    assembled: &Assembled,
    errors: usize,
    options: Options,
) -> Vec<String> {
    let mut listing = Listing {
        pages: Pages::default(),
        number: 0,
        is_on: true,
        is_double: true,
    };
    listing.begin(assembled);
    for (line, record) in lines.iter().zip(&assembled.lines) {
        listing.line(line, record);
    }
    listing.symbols(assembled);
    if options.name_references {
        listing.references(assembled);
    }
    if errors > 0 {
        listing.pages.space();
        listing.pages.line(format!(
            "{errors} ERROR{} IN THIS ASSEMBLY",
            if errors == 1 { "" } else { "S" }
        ));
    }
    listing.pages.into_lines()
}

impl Listing {
    /// The first PRNID heads every page, and any others are listed as an index.
    fn begin(&mut self, assembled: &Assembled) {
        let title = assembled.titles.first().map_or("", String::as_str);
        self.pages.heading = format!("STRAP II   {title:TITLE_WIDTH$.TITLE_WIDTH$} ");
        self.pages.subheading = format!(
            " LINE  {:LOCATION_WIDTH$} {:OUTPUT_WIDTH$} NAME    STATEMENT",
            "LOCATION", "BINARY OUTPUT"
        );
        for title in assembled.titles.iter().skip(1) {
            self.pages.line(format!("       {title:.TITLE_WIDTH$}"));
        }
        if let Some(limits) = &assembled.limits {
            for (word, bound) in [(limits.start, "LOWER"), (limits.end, "UPPER")] {
                self.pages.line(format!(
                    "       {}  {bound} MEMORY BOUND",
                    BitAddress::of_word(word)
                ));
            }
            self.pages.space();
        }
    }

    /// A line in error is listed even after NOPRNT, with a second asterisk.
    fn line(&mut self, line: &Line, record: &Record) {
        record
            .controls
            .iter()
            .for_each(|&control| self.obey(control));
        let is_marked = !record.problems.is_empty() || !record.warnings.is_empty();
        if !self.is_on && !is_marked {
            return;
        }
        for row in 0..line.text.len().max(record.shown.len()) {
            self.number += 1;
            let left = record.shown.get(row).map(Shown::text).unwrap_or_default();
            let right = line.text.get(row).map_or("", String::as_str);
            let mark = if is_marked { '*' } else { ' ' };
            let width = LOCATION_WIDTH + 1 + OUTPUT_WIDTH;
            let text = format!("{:5}*{mark}{left:width$}{right}", self.number);
            self.pages.line(format!("{text:.PAGE_WIDTH$}"));
            if self.is_double {
                self.pages.space();
            }
        }
        for problem in &record.problems {
            let message = problem.message.to_uppercase();
            self.pages.line(format!(
                "  **** COLUMN {}: {message:.TITLE_WIDTH$}",
                problem.place.column
            ));
        }
        for warning in &record.warnings {
            self.pages.line(format!(
                "  **** WARNING {}: {}",
                warning.number, warning.text
            ));
        }
    }

    fn obey(&mut self, control: Control) {
        match control {
            Control::SingleSpace | Control::DoubleSpace => {
                self.is_on = true;
                self.is_double = control == Control::DoubleSpace;
            }
            Control::Off => self.is_on = false,
            Control::NewPage => self.pages.eject(),
            Control::NoUnusedSymbols | Control::AllSymbols => {}
        }
    }

    fn references(&mut self, assembled: &Assembled) {
        self.pages.section("NAME REFERENCES".into());
        for (name, symbol) in assembled.symbols.iter() {
            let (value, places) = (symbol.value.as_ref(), assembled.references.uses(name));
            let head = format!(
                "       {name:16.16} {:12}",
                value.map(value_text).unwrap_or_default()
            );
            let places: Vec<String> = places
                .iter()
                .map(|&at| BitAddress::new(at).to_string())
                .collect();
            self.pages.wrapped(&head, &places, "  ", PAGE_WIDTH);
        }
    }

    fn symbols(&mut self, assembled: &Assembled) {
        let asks = |control| {
            assembled
                .lines
                .iter()
                .any(|line| line.controls.contains(&control))
        };
        let names = assembled.symbols.iter().map(|(name, _)| name);
        let unused: Vec<String> = names
            .filter(|name| assembled.references.uses(name).is_empty())
            .map(String::from)
            .collect();
        if !unused.is_empty() && !asks(Control::NoUnusedSymbols) {
            self.pages.section("SYMBOLS NOT USED".into());
            self.pages.wrapped("       ", &unused, " ", PAGE_WIDTH);
        }
        if asks(Control::AllSymbols) {
            self.pages.section("ALL SYMBOLS".into());
            for (name, value) in assembled
                .symbols
                .iter()
                .filter_map(|(name, symbol)| Some((name, symbol.value.as_ref()?)))
            {
                let description = value.description.map(|description| description.to_string());
                self.pages.line(format!(
                    "       {:20}{:12}{name}",
                    value_text(value),
                    description.unwrap_or_default()
                ));
            }
        }
    }
}
