//! How a variable-field-length instruction finds its field: directly, in its own address, or by
//! progressive indexing (the manual, pages 21 and 56).

use super::access::last_word;
use super::index::Counting;
use super::{Processor, Step, timing};
use crate::instruction::format::{self, field};
use crate::storage::location;
use crate::word::{HALF_WORD_BITS, WORD_BITS, ones};
use crate::{BitAddress, Bits, Indicator, Word};

/// Of a progressive addressing code: whether it subtracts, and how it counts.
const SUBTRACTS: u64 = 0b100;
const COUNTINGS: [Counting; 4] = [
    Counting::None,
    Counting::None,
    Counting::Count,
    Counting::CountAndRefill,
];
/// The bits of an index value that meet the length, byte size and offset.
const SHAPE_VALUE_BITS: u32 = 21;

/// A field after indexing.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub address: BitAddress,
    pub is_immediate: bool,
    pub length: u32,
    pub byte_size: u32,
    pub offset: u32,
}

impl Field {
    /// What is stored in the indicators overrides what the operation would do to them.
    #[inline]
    pub fn covers_indicators(self) -> bool {
        (self.address.word()..=last_word(self.address, self.length)).contains(&location::INDICATORS)
    }
}

#[inline]
fn is_progressive(instruction: Word) -> bool {
    !matches!(
        field::ADDRESSING.get(instruction),
        field::DIRECT | field::IMMEDIATE
    )
}

impl Processor {
    #[inline(always)]
    pub(crate) fn field_of(&self, instruction: Word) -> Field {
        let shape = self.shape(instruction);
        let size = |bits: Bits| (bits.get(shape).wrapping_sub(1) & ones(bits.length)) as u32 + 1;
        let address = if is_progressive(instruction) {
            let index = self.index(format::I.get(instruction));
            BitAddress::new(index.value().unsigned_abs())
        } else {
            self.bit_address(instruction)
        };
        Field {
            address,
            is_immediate: field::ADDRESSING.get(instruction) == field::IMMEDIATE,
            length: size(field::LENGTH),
            byte_size: size(field::BYTE_SIZE),
            offset: field::OFFSET.get(shape) as u32,
        }
    }

    /// Carries out an operation on an instruction's field, and then any progressive indexing.
    #[inline(always)]
    pub(super) fn with_field(
        &mut self,
        instruction: Word,
        operation: impl FnOnce(&mut Self, Field) -> Step,
    ) -> Step {
        let addressing = field::ADDRESSING.get(instruction);
        let number = format::I.get(instruction);
        let field = self.field_of(instruction);
        self.spend(timing::FIELD + timing::BYTE * u64::from(field.length.div_ceil(u8::BITS)));
        if is_progressive(instruction) && number == 0 {
            return self.suppress(Indicator::OP);
        }
        operation(self, field)?;
        if !is_progressive(instruction) {
            return Ok(());
        }
        let amount = format::BIT_ADDRESS.get(instruction) as i32;
        let amount = if addressing & SUBTRACTS == 0 {
            amount
        } else {
            -amount
        };
        self.add_to_value(
            number,
            amount,
            COUNTINGS[(addressing & !SUBTRACTS) as usize],
        )
    }

    /// The instruction after its second index, whose half-words count bits of offset.
    #[inline]
    fn shape(&self, instruction: Word) -> Word {
        let number = format::I.in_right_half().get(instruction);
        if number == 0 {
            return instruction;
        }
        let value = self.index(number).value() % (1 << SHAPE_VALUE_BITS);
        let sum = field::SHAPE.get(instruction) as i32 * HALF_WORD_BITS as i32 + value;
        field::SHAPE.place((sum.unsigned_abs() / HALF_WORD_BITS).into())
    }

    #[inline(always)]
    pub(super) fn fetch_field(&mut self, field: Field) -> Step<u64> {
        if field.is_immediate {
            return Ok(format::BIT_ADDRESS.place(field.address.bits().into())
                >> (WORD_BITS - field.length));
        }
        self.monitor_field(field.address, field.length, Indicator::DF)?;
        Ok(self.storage.field(field.address, field.length))
    }

    /// Answers with the field as it is, once it is certain that it may be changed.
    #[inline(always)]
    pub(super) fn claim_field(&mut self, field: Field) -> Step<u64> {
        if field.is_immediate {
            return self.suppress(Indicator::OP);
        }
        self.monitor_field(field.address, field.length, Indicator::DS)?;
        Ok(self.storage.field(field.address, field.length))
    }

    /// Into a field that has been claimed.
    #[inline(always)]
    pub(super) fn replace_field(&mut self, field: Field, bits: u64, indicators: Word) {
        self.write_field(field.address, field.length, bits);
        if !field.covers_indicators() {
            self.set_result(indicators | Indicator::MOP.bit());
        }
    }
}
