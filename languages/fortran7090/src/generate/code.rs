//! MAP source, a line at a time.

use std::fmt::{self, Display};

use simrun_fortran::ir::VariableId;
use simrun_fortran::source_map::Spellings;
use simrun_ibm7090::{CORE_WORDS, Word};

/// The operand of an instruction.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Address {
    pub symbol: String,
    pub offset: i64,
    pub tag: u8,
    /// The second word of a pair is then reached through the next indirect word.
    pub is_indirect: bool,
    /// What index register 4 must first be loaded from.
    pub subscript: Option<VariableId>,
}

impl Address {
    pub fn of(symbol: impl Into<String>) -> Self {
        Self {
            symbol: symbol.into(),
            ..Self::default()
        }
    }

    pub fn integer(value: i64) -> Self {
        Self::of(format!("={value}"))
    }

    pub fn octal(bits: u64) -> Self {
        Self::of(format!("=O{}", Word::new(bits)))
    }

    pub fn plus(&self, words: i64) -> Self {
        Self {
            offset: self.offset.wrapping_add(words),
            ..self.clone()
        }
    }

    pub fn tagged(self, tag: u8) -> Self {
        Self { tag, ..self }
    }

    pub fn indirect(self) -> Self {
        Self {
            is_indirect: true,
            ..self
        }
    }
}

/// As address arithmetic sees a number.
pub fn wrapped(value: i64) -> i64 {
    value.rem_euclid(CORE_WORDS as i64)
}

impl Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.symbol)?;
        match self.offset % CORE_WORDS as i64 {
            0 => {}
            offset => write!(formatter, "{offset:+}")?,
        }
        match self.tag {
            0 => Ok(()),
            tag => write!(formatter, ",{tag}"),
        }
    }
}

#[derive(Default)]
pub struct Code {
    pub lines: Vec<String>,
    /// The FORTRAN card behind each line.
    pub cards: Vec<usize>,
    pub spellings: Spellings,
    pub(super) card: usize,
    label: Option<String>,
    /// A word that the accumulator is known to equal.
    pub(super) held: Option<Address>,
}

impl Code {
    pub(super) fn new(card: usize) -> Self {
        Self {
            card,
            ..Self::default()
        }
    }

    /// Names the next line.
    pub(super) fn label(&mut self, name: &str) {
        if self.label.is_some() {
            self.add("NULL", "");
        }
        (self.label, self.held) = (Some(name.to_owned()), None);
    }

    pub(super) fn add(&mut self, operation: &str, operand: impl Display) {
        let label = self.label.take().unwrap_or_default();
        self.push(format!("{label:6} {operation:7} {operand}"));
        self.held = None;
    }

    pub(super) fn define(&mut self, name: &str, operation: &str, operand: impl Display) {
        self.label(name);
        self.add(operation, operand);
    }

    pub(super) fn comment(&mut self, text: &str) {
        self.push(format!("*{text:.71}"));
    }

    pub(super) fn append(&mut self, mut other: Self) {
        if self.label.is_some() {
            self.add("NULL", "");
        }
        self.lines.append(&mut other.lines);
        self.cards.append(&mut other.cards);
    }

    fn push(&mut self, line: String) {
        self.lines.push(line);
        self.cards.push(self.card);
    }
}
