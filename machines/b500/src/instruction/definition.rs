//! What the instruction table says about one mnemonic.

use super::{INSTRUCTIONS, Operation};
use crate::character::{self, ZONE};

#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub mnemonic: &'static str,
    pub operation: Operation,
    /// The operation code, as a glyph.
    pub code: char,
    pub m: MVariant,
    pub n: NVariant,
    /// The A, B and C fields.
    pub fields: [Role; 3],
    pub evidence: Evidence,
    pub effect: &'static str,
}

/// How far the code of an instruction can be trusted to be the real machine's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// Stated in the MCP II manual, or decoded from the object code that it prints.
    Documented,
    /// Decoded from print that can be read in more than one way.
    Probable,
    /// No source gives the whole of it.
    Chosen,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MVariant {
    /// Part of the operation code: any of these characters, the first being usual.
    Is(&'static str),
    Any,
    /// Of field A: 1 to 11, or 0 for 12.
    Length,
    /// The whole words of a transfer, under a zone that is part of the operation code.
    Words(u8),
    /// Lines to space. The A bit prints 132 columns, and the B bit chooses printer 2.
    Spacing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NVariant {
    Unused,
    /// 1 to 11, or 0 for 12.
    Length,
    /// The characters of a transfer beyond its whole words.
    Characters,
    /// A unit or a switch, from 1 to this.
    Unit(u8),
    /// 1 to 9, or 0 for 10.
    Segments,
    Bits,
    /// Of the carriage tape, or 0 to space.
    Channel,
    /// Of editing.
    Style,
}

/// What an address field is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Ignored, so that a program may keep a constant there.
    Unused,
    Data,
    /// A count, written as an address.
    Literal,
    Branch,
    /// A branch that a programmer may leave out, to mean the next instruction.
    Exit,
}

impl Definition {
    pub fn named(mnemonic: &str) -> Option<&'static Self> {
        INSTRUCTIONS.iter().find(|row| row.mnemonic == mnemonic)
    }
}

impl MVariant {
    /// Whether an instruction with this M character is the one defined.
    pub(super) const fn admits(self, m: u8) -> bool {
        match self {
            Self::Is(glyphs) => {
                let mut rest = glyphs.as_bytes();
                while let [first, others @ ..] = rest {
                    if *first as char == character::glyph(m) {
                        return true;
                    }
                    rest = others;
                }
                false
            }
            Self::Words(zone) => m & ZONE == zone,
            Self::Any | Self::Length | Self::Spacing => true,
        }
    }
}
