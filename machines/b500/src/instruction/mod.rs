//! The instruction word and its decoding: operation, M, N, and the addresses A, B and C.

mod definition;
mod operation;
mod table;

use std::fmt;

pub use definition::{Definition, Evidence, MVariant, NVariant, Role};
pub use operation::Operation;
pub use table::INSTRUCTIONS;

use crate::character::{self, CODES, NUMERIC};
use crate::{Address, WORD};

/// What a transfer of no words and no characters moves.
pub const FULL_TRANSFER: usize = 120;
/// What a disk order of no segments moves.
pub const MOST_SEGMENTS: usize = 10;

/// The operation for each operation code and M variant.
static DECODER: [[Option<Operation>; CODES]; CODES] = {
    let mut decoder = [[None; CODES]; CODES];
    let mut rest = INSTRUCTIONS.as_slice();
    while let [row, others @ ..] = rest {
        let variants = &mut decoder[character::code(row.code) as usize];
        let mut m = 0;
        while m < CODES {
            if row.m.admits(m as u8) {
                assert!(variants[m].is_none(), "two instructions share a code");
                variants[m] = Some(row.operation);
            }
            m += 1;
        }
        rest = others;
    }
    decoder
};

/// One of the three address fields, by its offset in the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    A = 3,
    B = 6,
    C = 9,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction([u8; WORD]);

impl Instruction {
    pub const fn new(word: [u8; WORD]) -> Self {
        Self(word)
    }

    /// `None` if the word is no instruction.
    #[inline]
    pub fn operation(self) -> Option<Operation> {
        DECODER[usize::from(self.0[0]) % CODES][usize::from(self.m()) % CODES]
    }

    pub fn definition(self) -> Option<&'static Definition> {
        let code = character::glyph(self.0[0]);
        INSTRUCTIONS
            .iter()
            .find(|row| row.code == code && row.m.admits(self.m()))
    }

    #[inline]
    pub fn m(self) -> u8 {
        self.0[1]
    }

    #[inline]
    pub fn n(self) -> u8 {
        self.0[2]
    }

    #[inline]
    pub fn address(self, field: Field) -> Address {
        Address::decode(self.characters(field))
    }

    /// Where a branch by this field goes.
    #[inline]
    pub fn target(self, field: Field) -> Address {
        Address::decode_branch(self.characters(field))
    }

    /// M and N as the lengths of two fields.
    #[inline]
    pub fn lengths(self) -> (usize, usize) {
        (length(self.m()), length(self.n()))
    }

    /// M and N as the words and characters of a transfer.
    #[inline]
    pub fn count(self) -> usize {
        match usize::from(self.m() & NUMERIC) * WORD + usize::from(self.n() & NUMERIC) {
            0 => FULL_TRANSFER,
            count => count,
        }
    }

    /// N as a number: a unit, a switch, a channel or a style.
    pub fn number(self) -> u8 {
        self.n() & NUMERIC
    }

    #[inline]
    fn characters(self, field: Field) -> [u8; 3] {
        let start = field as usize;
        [self.0[start], self.0[start + 1], self.0[start + 2]]
    }
}

#[inline]
fn length(variant: u8) -> usize {
    match usize::from(variant & NUMERIC) {
        length @ 1..WORD => length,
        _ => WORD,
    }
}

/// The mnemonic, then the word with its fields set apart.
impl fmt::Display for Instruction {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mnemonic = self.definition().map_or("???", |row| row.mnemonic);
        let fields: Vec<String> = self.0.chunks(3).map(character::decode).collect();
        write!(formatter, "{mnemonic} {}", fields.join(" "))
    }
}
