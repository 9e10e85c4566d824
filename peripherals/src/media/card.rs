//! The 80-column card.

use std::sync::Arc;

pub const COLUMNS: usize = 80;

/// The twelve punch positions of one column. Row 12 is the highest bit, then 11, 0, 1 … 9.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Holes(u16);

impl Holes {
    pub const NONE: Self = Self(0);

    /// Takes the low twelve bits.
    pub const fn from_bits(bits: u16) -> Self {
        Self(bits & 0o7777)
    }

    /// As manuals write it: `Holes::rows(&[12, 8, 3])`.
    ///
    /// # Panics
    /// If a row is not 12, 11 or 0 to 9; in a constant table that is a compile error.
    pub const fn rows(mut rows: &[u8]) -> Self {
        let mut bits = 0;
        while let [row, rest @ ..] = rows {
            bits |= match *row {
                12 => 0o4000,
                11 => 0o2000,
                digit @ 0..=9 => 0o1000 >> digit,
                _ => panic!("a card has rows 12, 11 and 0 to 9"),
            };
            rows = rest;
        }
        Self(bits)
    }

    /// From the six upper rows (12 to 3) and the six lower (4 to 9), as in column binary.
    pub const fn from_halves(upper: u8, lower: u8) -> Self {
        Self(((upper & 0o77) as u16) << 6 | (lower & 0o77) as u16)
    }

    pub const fn bits(self) -> u16 {
        self.0
    }

    /// The inverse of [`Self::from_halves`].
    pub const fn halves(self) -> [u8; 2] {
        [(self.0 >> 6) as u8, (self.0 & 0o77) as u8]
    }
}

/// Where a card came from, so that a diagnostic can point at it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    pub file: Arc<str>,
    /// Counted from 1. In a text deck it is the line number.
    pub card: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Card {
    pub columns: [Holes; COLUMNS],
    /// `None` for a card punched during the run.
    pub origin: Option<Origin>,
}

impl Card {
    pub const fn new(columns: [Holes; COLUMNS]) -> Self {
        Self {
            columns,
            origin: None,
        }
    }

    pub fn is_blank(&self) -> bool {
        self.columns == [Holes::NONE; COLUMNS]
    }
}

/// One thing in a reader's hopper. A punched end card is a card like any other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Feed {
    Card(Card),
    /// The reader's End of File key was pressed at this point. There is no card.
    EndOfFile,
}

impl Feed {
    pub fn card(&self) -> Option<&Card> {
        match self {
            Self::Card(card) => Some(card),
            Self::EndOfFile => None,
        }
    }
}
