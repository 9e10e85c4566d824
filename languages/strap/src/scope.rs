//! What a statement's fields are evaluated against: the symbols, the tails and the counter.

use simrun_ibm7030::binary::Base;
use simrun_ibm7030::word::WORD_BITS;
use simrun_language::assembler::{CrossReference, Field, Place, Problem, SymbolTable};

use crate::Result;
use crate::glossary::complaint;
use crate::head::fields;
use crate::value::{Description, Mode, Value};

const LONGEST_SYMBOL: usize = 128;
pub const TAIL_LEVELS: usize = 10;
/// Bytes of a card's twelve rows may be defined, though no instruction takes more than eight.
const LARGEST_BYTE: i64 = 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// `None` if the definition could not be worked out.
    pub value: Option<Value>,
    pub place: Place,
}

pub type Symbols = SymbolTable<Symbol>;
/// The locations of the statements that use each symbol.
pub type References = CrossReference<u32>;

/// Something doubtful that does not stop the program, under STRAP's number for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Warning {
    pub number: u32,
    pub text: &'static str,
}

impl Warning {
    pub const NO_MODE: Self = Self {
        number: 92,
        text: complaint!(NO_MODE_BU_64),
    };
    pub const TRUNCATED: Self = Self {
        number: 116,
        text: complaint!(ADDRESS_FIELD_BEEN_TRUNCATED),
    };
    pub const INTEGER_ORIGIN: Self = Self {
        number: 119,
        text: complaint!(SLC_INTEGER_WHICH_COUNTS),
    };
    pub const LONG_IMMEDIATE: Self = Self {
        number: 130,
        text: complaint!(FIELD_LENGTH_MORE_24),
    };
    pub const DEFINED_AGAIN: Self = Self {
        number: 131,
        text: complaint!(QUEST_MULT_DEFINED_SYM),
    };
}

/// A parenthetical integer entry: a number to be ORed in, ending at a bit.
#[derive(Clone, Copy, Debug)]
pub struct Insertion {
    pub place: Place,
    pub last_bit: u32,
    pub number: i64,
}

#[derive(Debug, Default)]
pub struct Scope {
    /// The symbols of the pass before, which serve until this pass defines them.
    pub earlier: Symbols,
    pub symbols: Symbols,
    pub references: References,
    pub tails: [String; TAIL_LEVELS],
    /// The location counter, in bits, and what the loader will add to it.
    pub counter: u32,
    pub base: Option<Base>,

    /// These belong to the statement in hand.
    pub radix: u32,
    pub insertions: Vec<Insertion>,
    pub problems: Vec<Problem>,
    pub warnings: Vec<Warning>,
}

impl Scope {
    /// What `$` stands for.
    pub fn here(&self) -> Value {
        Value {
            base: self.base.map(|base| (base, 1)),
            ..Value::address(self.counter.into())
        }
    }

    /// A name with the tails in force, unless it names its own after a dollar sign.
    pub fn full_name(&self, written: &Field) -> String {
        let name = written.text();
        if name.contains('$') {
            return name.trim_end_matches('$').into();
        }
        let tails = self.tails.iter().filter(|tail| !tail.is_empty());
        tails.fold(name, |name, tail| format!("{name}${tail}"))
    }

    /// A symbol that has no value is reported and taken as zero, so that the statement keeps
    /// its length and its other faults are found.
    pub fn look_up(&mut self, written: &Field) -> Value {
        let name = self.full_name(written);
        let known = |symbols: &Symbols| symbols.get(&name).map(|symbol| symbol.value.clone());
        let value = match known(&self.symbols).or_else(|| known(&self.earlier)) {
            Some(Some(value)) => Ok(value),
            Some(None) => Err(complaint!(CONTAG_DEFINED_CIRCLE, name)),
            None if had_blanks(written) => Err(complaint!(UNDEF_NOT_DEFINED, name)),
            None => Err(complaint!(UNDEF_NOT_DEFINED_2, name)),
        };
        self.references.note(name, self.counter);
        value.unwrap_or_else(|message| {
            self.problems.push(written.problem(message));
            Value::address(0)
        })
    }

    /// The first definition stands.
    pub fn define(&mut self, written: &Field, value: Option<Value>) {
        if written.is_empty() {
            return;
        }
        if let Err(problem) = check_name(written) {
            return self.problems.push(problem);
        }
        let name = self.full_name(written);
        let position = |value: &Option<Value>| {
            value
                .as_ref()
                .map(|value| (value.bits, value.integer, value.base))
        };
        match self.symbols.get(&name) {
            Some(first) if position(&first.value) == position(&value) => {
                self.warnings.push(Warning::DEFINED_AGAIN)
            }
            Some(_) => self
                .problems
                .push(written.problem(complaint!(MULTI_ALREADY_DEFINED, name))),
            None => {
                let place = written.place();
                self.problems.extend(
                    self.symbols
                        .define(&name, Symbol { value, place }, place)
                        .err(),
                );
            }
        }
    }

    /// From what stands between the parentheses.
    pub fn description(&mut self, written: &Field) -> Result<Description> {
        let [mode, length, byte_size] = fields(written)?;
        let Some(mode) = Mode::named(&mode.text()) else {
            let borrowed = self.evaluate(&length)?.description;
            return borrowed.ok_or_else(|| length.problem(complaint!(P_MODE_NEEDS)));
        };
        if mode.is_floating() && !(length.is_empty() && byte_size.is_empty()) {
            return Err(length.problem(complaint!(FLOATING_POINT_DESCRIPTION)));
        }
        Ok(Description {
            mode,
            length: self.size(&length, WORD_BITS.into(), "a field length")?,
            byte_size: self
                .size(&byte_size, LARGEST_BYTE, "a byte size")?
                .unwrap_or(mode.standard_byte_size()),
        })
    }

    /// Zero is the largest size, as it is to the machine.
    fn size(&mut self, written: &Field, largest: i64, what: &str) -> Result<Option<u32>> {
        if written.is_empty() {
            return Ok(None);
        }
        match self.evaluate_in_decimal(written)?.number() {
            0 if largest == LARGEST_BYTE => Ok(Some(u8::BITS)),
            0 => Ok(Some(WORD_BITS)),
            size if (1..=largest).contains(&size) => Ok(Some(size as u32)),
            size => Err(written.problem(complaint!(NOT_POSSIBLE, what, size))),
        }
    }
}

/// Whether a symbol was punched wider than it is.
fn had_blanks(symbol: &Field) -> bool {
    symbol.place_of(symbol.len()).column > symbol.place().column + symbol.len()
}

pub fn check_name(name: &Field) -> Result<()> {
    let (_, rest) = name.span(|glyph| glyph.is_ascii_alphanumeric());
    if !rest.is_empty() {
        return Err(rest.problem(complaint!(NAME_LETTERS_DIGITS)));
    }
    if !name.get(0).is_some_and(|glyph| glyph.is_ascii_alphabetic()) {
        return Err(name.problem(complaint!(NAME_BEGIN_LETTER)));
    }
    if name.len() > LONGEST_SYMBOL {
        return Err(name.problem(complaint!(NAME_MOST_CHARACTERS, LONGEST_SYMBOL)));
    }
    Ok(())
}
