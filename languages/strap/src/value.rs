//! What a symbol or an address expression stands for.

use std::fmt;

use simrun_ibm7030::binary::Base;
use simrun_ibm7030::word::WORD_BITS;

/// The use mode of a data description.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Normalized,
    Unnormalized,
    Binary,
    BinaryUnsigned,
    Decimal,
    DecimalUnsigned,
}

const MODES: [(&str, Mode); 6] = [
    ("N", Mode::Normalized),
    ("U", Mode::Unnormalized),
    ("B", Mode::Binary),
    ("BU", Mode::BinaryUnsigned),
    ("D", Mode::Decimal),
    ("DU", Mode::DecimalUnsigned),
];

impl Mode {
    pub fn named(name: &str) -> Option<Self> {
        MODES.iter().find(|row| row.0 == name).map(|row| row.1)
    }

    pub fn is_floating(self) -> bool {
        matches!(self, Self::Normalized | Self::Unnormalized)
    }

    pub fn is_decimal(self) -> bool {
        matches!(self, Self::Decimal | Self::DecimalUnsigned)
    }

    pub fn is_signed(self) -> bool {
        !matches!(self, Self::BinaryUnsigned | Self::DecimalUnsigned)
    }

    pub fn standard_byte_size(self) -> u32 {
        match self {
            Self::Binary => 1,
            Self::BinaryUnsigned => 8,
            _ => 4,
        }
    }
}

/// A data description, or dds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Description {
    pub mode: Mode,
    /// A null length is 64, or in an immediate address 24.
    pub length: Option<u32>,
    pub byte_size: u32,
}

impl Description {
    pub fn of_mode(mode: Mode) -> Self {
        Self {
            mode,
            length: None,
            byte_size: mode.standard_byte_size(),
        }
    }

    pub fn unsigned(length: u32) -> Self {
        Self {
            length: Some(length),
            ..Self::of_mode(Mode::BinaryUnsigned)
        }
    }

    pub fn field_length(self) -> u32 {
        self.length
            .filter(|_| !self.mode.is_floating())
            .unwrap_or(WORD_BITS)
    }
}

impl fmt::Display for Description {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mode = MODES
            .iter()
            .find(|row| row.1 == self.mode)
            .map_or("", |row| row.0);
        if self.mode.is_floating() {
            return write!(formatter, "({mode})");
        }
        let length = self.length.map(|length| length.to_string());
        write!(
            formatter,
            "({mode},{},{})",
            length.unwrap_or_default(),
            self.byte_size
        )
    }
}

/// A bit address and an integer are kept apart until a field says what the integer counts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Value {
    /// `None` if no term is a bit address.
    pub bits: Option<i64>,
    pub integer: i64,
    /// A base that the loader adds, and how many times the expression has it.
    pub base: Option<(Base, i64)>,
    pub index: Option<u64>,
    pub description: Option<Description>,
    pub dimensions: Vec<i64>,
}

impl Value {
    pub fn integer(integer: i64) -> Self {
        Self {
            integer,
            ..Self::default()
        }
    }

    pub fn address(bits: i64) -> Self {
        Self {
            bits: Some(bits),
            ..Self::default()
        }
    }

    pub fn word(word: i64) -> Self {
        Self::address(word.saturating_mul(WORD_BITS.into()))
    }

    pub fn described(self, description: Description) -> Self {
        Self {
            description: Some(description),
            ..self
        }
    }

    /// In bits, where the integer counts units of this many.
    pub fn in_bits(&self, unit: u32) -> i64 {
        self.bits
            .unwrap_or(0)
            .saturating_add(self.integer.saturating_mul(unit.into()))
    }

    /// Where a bit address has no meaning, it is a number of bits.
    pub fn number(&self) -> i64 {
        self.in_bits(1)
    }

    /// In whole words, as a count or the number of an index is written.
    pub fn words(&self) -> i64 {
        self.in_bits(WORD_BITS) / i64::from(WORD_BITS)
    }

    pub fn negated(self) -> Self {
        Self {
            bits: self.bits.map(i64::saturating_neg),
            integer: self.integer.saturating_neg(),
            base: self.base.map(|(base, times)| (base, -times)),
            ..self
        }
    }

    /// The last description and index prevail. `None` if the terms have different bases.
    pub fn plus(self, other: Self) -> Option<Self> {
        let base = match (self.base, other.base) {
            (Some((one, times)), Some((another, more))) if one == another => {
                Some((one, times + more))
            }
            (Some(_), Some(_)) => return None,
            (one, another) => one.or(another),
        };
        let bits = [self.bits, other.bits]
            .into_iter()
            .flatten()
            .reduce(i64::saturating_add);
        Some(Self {
            bits,
            integer: self.integer.saturating_add(other.integer),
            base: base.filter(|&(_, times)| times != 0),
            index: other.index.or(self.index),
            description: other.description.or(self.description),
            dimensions: if other.dimensions.is_empty() {
                self.dimensions
            } else {
                other.dimensions
            },
        })
    }
}
