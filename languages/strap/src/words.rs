//! Filling the fields of a word, and the statements that make index and control words.

use simrun_ibm7030::binary::Relocation;
use simrun_ibm7030::exchange::chain::ControlWord;
use simrun_ibm7030::instruction::format::{self, BIT_ADDRESS, WORD_ADDRESS};
use simrun_ibm7030::word::{HALF_WORD_BITS, WORD_BITS};
use simrun_ibm7030::{BitAddress, Bits, IndexWord, Word};
use simrun_language::assembler::{Field, Place};

use crate::Result;
use crate::glossary::{complaint, operation};
use crate::head::{Head, fields};
use crate::scope::{Scope, Warning};
use crate::value::{Description, Mode, Value};

/// Chain, multiple and skip, by the secondary operation of CW.
const CONTROL_FLAGS: [(&str, u64); 8] = [
    ("CR", 0b000),
    ("CCR", 0b100),
    ("CD", 0b010),
    ("CDSC", 0b110),
    ("SCR", 0b001),
    ("SCCR", 0b101),
    ("SCD", 0b011),
    ("SCDSC", 0b111),
];

/// Up to 64 bits, at the left of a word, whose addresses the loader can relocate.
#[derive(Clone, Copy, Debug)]
pub struct Code {
    pub word: Word,
    pub description: Description,
    pub relocations: [Option<Relocation>; 2],
    /// It is listed as an index word is, and not as instructions are.
    pub is_index_word: bool,
}

impl Code {
    pub fn new(word: Word, length: u32) -> Self {
        Self {
            word,
            description: Description::unsigned(length),
            relocations: [None; 2],
            is_index_word: false,
        }
    }

    pub fn length(&self) -> u32 {
        self.description.field_length()
    }

    pub fn put(&mut self, bits: Bits, value: u64) {
        self.word |= bits.place(value);
    }
}

/// An address field of an instruction.
#[derive(Clone, Copy)]
pub struct Slot {
    pub bits: Bits,
    /// The bits that an integer counts.
    pub unit: u32,
    pub index: Option<Bits>,
}

impl Slot {
    pub const BIT: Self = Self {
        bits: BIT_ADDRESS,
        unit: 1,
        index: Some(format::I),
    };
    pub const HALF_WORD: Self = Self {
        bits: format::HALF_WORD_ADDRESS,
        unit: HALF_WORD_BITS,
        ..Self::BIT
    };
    pub const WORD: Self = Self {
        bits: WORD_ADDRESS,
        unit: WORD_BITS,
        ..Self::BIT
    };

    pub fn counting(self, unit: u32) -> Self {
        Self { unit, ..self }
    }

    pub fn indexed(self, index: Option<Bits>) -> Self {
        Self { index, ..self }
    }

    pub fn in_right_half(self) -> Self {
        Self {
            bits: self.bits.in_right_half(),
            index: self.index.map(Bits::in_right_half),
            ..self
        }
    }

    fn of_words(bits: Bits) -> Self {
        Self {
            bits,
            unit: WORD_BITS,
            index: None,
        }
    }
}

/// The boundary that a statement's code starts on, if it is one of those made here.
pub fn alignment(mnemonic: &str) -> Option<u32> {
    match mnemonic {
        operation!(XW) | operation!(CW) | operation!(INDMK) => Some(WORD_BITS),
        operation!(VF) | operation!(CF) | operation!(RF) => Some(HALF_WORD_BITS),
        _ => None,
    }
}

impl Scope {
    pub fn fill(&mut self, code: &mut Code, slot: Slot, field: &Field) -> Result<()> {
        let value = self.evaluate(field)?;
        self.fill_with(code, slot, &value, field.place())
    }

    /// A negative address is complemented.
    pub fn fill_with(
        &mut self,
        code: &mut Code,
        slot: Slot,
        value: &Value,
        place: Place,
    ) -> Result<()> {
        let bits = value.in_bits(slot.unit);
        if bits.unsigned_abs() > 1 << BitAddress::BITS {
            return Err(place.problem(complaint!(TOO_LARGE_ADDRESS)));
        }
        let dropped = BitAddress::BITS - slot.bits.length;
        if bits % (1 << dropped) != 0 {
            self.warnings.push(Warning::TRUNCATED);
        }
        code.put(slot.bits, (bits >> dropped) as u64);
        put_index(code, slot.index, value, place)?;
        relocate(code, slot.bits, value, place)
    }

    /// One of the statements that [`alignment`] knows.
    pub fn word(&mut self, head: &Head, variable: &Field) -> Result<Code> {
        let mnemonic = head.mnemonic.text();
        let mut code = Code {
            is_index_word: true,
            ..Code::new(0, WORD_BITS)
        };
        if mnemonic == operation!(CW) {
            head.without_description()?;
            let [address, count, refill] = fields(variable)?;
            code.put(
                IndexWord::FLAGS,
                head.secondary(&CONTROL_FLAGS)?.unwrap_or(0),
            );
            self.fill(&mut code, Slot::of_words(ControlWord::ADDRESS), &address)?;
            return self.count_and_refill(code, &count, &refill);
        }
        head.plain()?;
        match mnemonic.as_str() {
            operation!(XW) => {
                let [value, count, refill, flags] = fields(variable)?;
                self.value_field(&mut code, &value)?;
                code.put(IndexWord::FLAGS, self.evaluate(&flags)?.number() as u64);
                self.count_and_refill(code, &count, &refill)
            }
            operation!(VF) => {
                let [value] = fields(variable)?;
                code.description = Description {
                    length: Some(IndexWord::VALUE.length),
                    ..Description::of_mode(Mode::Binary)
                };
                self.value_field(&mut code, &value).map(|()| code)
            }
            operation!(INDMK) => self.indicator_mask(variable),
            _ => {
                let [value] = fields(variable)?;
                let mut code = Code::new(0, WORD_ADDRESS.length);
                self.fill(&mut code, Slot::of_words(WORD_ADDRESS), &value)
                    .map(|()| code)
            }
        }
    }

    /// The one field that is signed, and not complemented.
    fn value_field(&mut self, code: &mut Code, field: &Field) -> Result<()> {
        let value = self.evaluate(field)?;
        let is_negative = value.number() < 0;
        code.put(IndexWord::SIGN, is_negative.into());
        let magnitude = if is_negative { value.negated() } else { value };
        self.fill_with(code, Slot::BIT.indexed(None), &magnitude, field.place())
    }

    fn count_and_refill(&mut self, mut code: Code, count: &Field, refill: &Field) -> Result<Code> {
        self.fill(&mut code, Slot::of_words(IndexWord::COUNT), count)?;
        self.fill(&mut code, Slot::of_words(IndexWord::REFILL), refill)?;
        Ok(code)
    }

    fn indicator_mask(&mut self, variable: &Field) -> Result<Code> {
        let mut code = Code::new(0, WORD_BITS);
        for field in variable.subfields() {
            let bit = self.evaluate(&field)?.number().rem_euclid(WORD_BITS.into());
            code.put(Bits::one(bit as u32), 1);
        }
        Ok(code)
    }

    /// ORs the parenthetical entries read so far into `length` bits at the left of a word.
    pub fn insert(&mut self, mut word: Word, length: u32) -> Result<Word> {
        for entry in self.insertions.drain(..) {
            if entry.last_bit >= length {
                return Err(entry.place.problem(complaint!(ENTRY_ENDS_BEYOND, length)));
            }
            word |= Bits::span(0, entry.last_bit).place(entry.number as u64);
        }
        Ok(word)
    }
}

pub fn put_index(code: &mut Code, field: Option<Bits>, value: &Value, place: Place) -> Result<()> {
    match (value.index.unwrap_or(0), field) {
        (0, _) => {}
        (index, Some(field)) if index >> field.length == 0 => code.put(field, index),
        (_, Some(_)) => {
            return Err(place.problem(complaint!(N_1_CAN)));
        }
        (_, None) => return Err(place.problem(complaint!(FIELD_CANNOT_INDEXED))),
    }
    Ok(())
}

/// The loader relocates the 18 bits at either end of a half-word.
fn relocate(code: &mut Code, bits: Bits, value: &Value, place: Place) -> Result<()> {
    let Some((base, times)) = value.base else {
        return Ok(());
    };
    let right = bits == IndexWord::REFILL;
    if times != 1 || !(right || bits.first.is_multiple_of(HALF_WORD_BITS)) {
        return Err(place.problem(complaint!(LOADER_CANNOT_RELOCATE)));
    }
    code.relocations[(bits.first / HALF_WORD_BITS) as usize] = Some(Relocation { right, base });
    Ok(())
}
