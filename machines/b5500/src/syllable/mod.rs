//! Twelve-bit syllables: building, packing and reading them.
//!
//! An operator without a field is a constant (`Syllable::ADD`); one with a field is built from
//! its table entry (`Operator::Trb.with(6)`, `CharacterOperator::Trs.with(8)`).

mod table;

use std::fmt;

pub use table::{CharacterOperator, Definition, Operator};

use crate::Word;

/// A quarter of a program word.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Syllable(u16);

/// How the processor reads its syllables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Word,
    Character,
}

/// A relative address as a subroutine reads it. Outside any subroutine, and after XRT, all ten
/// bits count from R.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relative {
    /// A PRT cell: up to 511, or up to 1023 after XRT.
    R(u16),
    /// A local: up to 255.
    FPlus(u16),
    /// A constant in the code: up to 127 words after the word that holds the syllable.
    CPlus(u16),
    /// A parameter: up to 127.
    FMinus(u16),
}

impl Relative {
    /// The ten bits of an OPDC or DESC, or of the literal that a store takes as its address.
    pub const fn bits(self) -> u16 {
        match self {
            Relative::R(offset) => offset & 0o1777,
            Relative::FPlus(offset) => 0o1000 | offset & 0o377,
            Relative::CPlus(offset) => 0o1400 | offset & 0o177,
            Relative::FMinus(offset) => 0o1600 | offset & 0o177,
        }
    }

    pub const fn from_bits(bits: u16) -> Relative {
        match bits & 0o1777 {
            0..0o1000 => Relative::R(bits & 0o777),
            0o1000..0o1400 => Relative::FPlus(bits & 0o377),
            0o1400..0o1600 => Relative::CPlus(bits & 0o177),
            _ => Relative::FMinus(bits & 0o177),
        }
    }
}

impl fmt::Display for Relative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Relative::R(offset) => write!(f, "R+@{offset:o}"),
            Relative::FPlus(offset) => write!(f, "F+@{offset:o}"),
            Relative::CPlus(offset) => write!(f, "C+@{offset:o}"),
            Relative::FMinus(offset) => write!(f, "F-@{offset:o}"),
        }
    }
}

impl Syllable {
    /// The syllable made of the low 12 of `bits`.
    pub const fn new(bits: u16) -> Syllable {
        Syllable(bits & 0o7777)
    }

    pub const fn bits(self) -> u16 {
        self.0
    }

    /// LITC: pushes `value`, from 0 to 1023.
    pub const fn literal(value: u16) -> Syllable {
        Syllable::new(value << 2)
    }

    /// OPDC.
    pub const fn operand_call(address: Relative) -> Syllable {
        Syllable(address.bits() << 2 | 2)
    }

    /// DESC.
    pub const fn descriptor_call(address: Relative) -> Syllable {
        Syllable(address.bits() << 2 | 3)
    }

    /// DIA for `bit`, from 1 to 47. Bit 0 cannot be dialled: its syllable is NOP.
    pub const fn dial_a(bit: u8) -> Syllable {
        Operator::Dia.with(((bit / 6) << 3) | (bit % 6))
    }

    /// DIB for `bit`, from 1 to 47. Bit 0 cannot be dialled: its syllable is XRT.
    pub const fn dial_b(bit: u8) -> Syllable {
        Operator::Dib.with(((bit / 6) << 3) | (bit % 6))
    }

    /// The ISO that follows `dial_a(start)` to isolate `[start:length]`. `None` when the field is
    /// longer than a mantissa or touches all eight characters, which ISO cannot express.
    pub const fn isolate(start: u8, length: u8) -> Option<Syllable> {
        if length == 0 || length > 39 {
            return None;
        }
        let span = start % 6 + length;
        match span.div_ceil(6) {
            characters @ ..8 => Some(Operator::Iso.with(characters << 3 | (characters * 6 - span))),
            _ => None,
        }
    }

    /// Syllable `index` of a program word, from 0 on the left to 3.
    pub const fn of(word: Word, index: usize) -> Syllable {
        Syllable(word.field(12 * index as u32, 12) as u16)
    }
}

impl fmt::Debug for Syllable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "@{:04o}", self.0)
    }
}

/// Program words, four syllables to each; NOPs fill the last.
pub fn pack(syllables: &[Syllable]) -> Vec<Word> {
    let pack_word = |group: &[Syllable]| {
        let filled = group.iter().chain(&[Syllable::NOP; 3]).take(4);
        Word::new(filled.fold(0, |bits, syllable| bits << 12 | u64::from(syllable.0)))
    };
    syllables.chunks(4).map(pack_word).collect()
}

/// The mnemonic and its field. Addresses are octal and are read as a subroutine would read them.
pub fn disassemble(syllable: Syllable, mode: Mode) -> String {
    let operand = syllable.0 >> 2;
    let definition = match (mode, syllable.0 & 3) {
        (Mode::Word, 0) => return format!("LITC {operand}"),
        (Mode::Word, 2) => return format!("OPDC {}", Relative::from_bits(operand)),
        (Mode::Word, 3) => return format!("DESC {}", Relative::from_bits(operand)),
        (Mode::Word, _) => Operator::decode(syllable).map(Operator::definition),
        (Mode::Character, _) => {
            CharacterOperator::decode(syllable).map(CharacterOperator::definition)
        }
    };
    let Some(definition) = definition else {
        return format!("{syllable:?}");
    };
    let (mnemonic, field) = (definition.mnemonic, definition.field_of(syllable));
    match mnemonic {
        _ if definition.field_mask == 0 => mnemonic.to_owned(),
        "DIA" | "DIB" => format!("{mnemonic} {}", field / 8 * 6 + field % 8),
        "ISO" => format!("{mnemonic} {},{}", field / 8, field % 8),
        _ => format!("{mnemonic} {field}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_operator_decodes_to_itself() {
        for &operator in Operator::ALL {
            assert_eq!(Operator::decode(operator.with(5)), Some(operator));
        }
        for &operator in CharacterOperator::ALL {
            assert_eq!(CharacterOperator::decode(operator.with(5)), Some(operator));
        }
    }

    #[test]
    fn disassembly_names_bases_and_bits() {
        let text = |bits| disassemble(Syllable::new(bits), Mode::Word);
        assert_eq!(text(0o0050), "LITC 10");
        assert_eq!(text(0o7006), "OPDC F-@1");
        assert_eq!(text(0o4013), "DESC F+@2");
        assert_eq!(text(0o5355), "DIA 33");
        assert_eq!(text(0o0051), "DEL");
        assert_eq!(text(0o1651), "CFD 3");
        assert_eq!(disassemble(Syllable::new(0o1077), Mode::Character), "TRS 8");
    }

    #[test]
    fn packing_fills_the_last_word_with_no_operations() {
        let words = pack(&[Syllable::literal(1), Syllable::ADD]);
        assert_eq!(words, [Word::new(0o0004_0101_0055_0055)]);
    }
}
