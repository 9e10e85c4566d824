//! The registers as instructions imply them.

use std::cmp::Ordering;

use super::Processor;
use crate::arithmetic::RESULT_INDICATORS;
use crate::instruction::format;
use crate::storage::{location, register};
use crate::{BitAddress, Bits, IndexWord, Indicator, Word};

const DATA_FLAG_INDICATORS: Bits =
    Bits::span(Indicator::TF.number() as u32, Indicator::VF.number() as u32);
const COMPARISON_INDICATORS: Word = Indicator::AL.bit() | Indicator::AE.bit() | Indicator::AH.bit();

/// Whether a comparison stands alone or goes on from the one before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Comparison {
    First,
    IfEqual,
    ForRange,
}

impl Processor {
    #[inline]
    pub fn indicators(&self) -> Word {
        self.storage.word(location::INDICATORS)
    }

    #[inline]
    pub fn is_on(&self, indicator: Indicator) -> bool {
        self.indicators() & indicator.bit() != 0
    }

    pub fn raise(&mut self, indicator: Indicator) {
        self.set_indicators(0, indicator.bit());
    }

    #[inline]
    pub(super) fn set_indicators(&mut self, off: Word, on: Word) {
        self.storage
            .set_word(location::INDICATORS, self.indicators() & !off | on);
    }

    /// The result of arithmetic replaces the one before, and with it MOP.
    #[inline]
    pub(super) fn set_result(&mut self, indicators: Word) {
        self.set_indicators(RESULT_INDICATORS | Indicator::MOP.bit(), indicators);
    }

    /// From a fetched operand's T, U and V.
    #[inline]
    pub(super) fn set_data_flags(&mut self, flags: u64) {
        self.set_register(location::INDICATORS, DATA_FLAG_INDICATORS, flags);
    }

    #[inline]
    pub(super) fn set_comparison(&mut self, kind: Comparison, order: Ordering) {
        let indicator = match order {
            Ordering::Less => Indicator::AL,
            Ordering::Equal => Indicator::AE,
            Ordering::Greater => Indicator::AH,
        };
        self.set_indicators(Indicator::MOP.bit(), 0);
        match kind {
            Comparison::IfEqual if !self.is_on(Indicator::AE) => {}
            Comparison::First | Comparison::IfEqual => {
                self.set_indicators(COMPARISON_INDICATORS, indicator.bit())
            }
            Comparison::ForRange if self.is_on(Indicator::AH) && order.is_lt() => {
                self.set_indicators(Indicator::AH.bit(), Indicator::AE.bit());
            }
            Comparison::ForRange => {}
        }
    }

    #[inline]
    pub(super) fn set_register(&mut self, location: u32, bits: Bits, value: u64) {
        self.storage
            .set_word(location, bits.put(self.storage.word(location), value));
    }

    #[inline]
    pub(super) fn sign_byte(&self, bits: Bits) -> u64 {
        bits.get(self.storage.word(location::SIGN_BYTE))
    }

    #[inline]
    pub(super) fn accumulator_is_negative(&self) -> bool {
        self.sign_byte(register::SIGN) != 0
    }

    #[inline]
    pub(super) fn accumulator(&self) -> u128 {
        let left = self.storage.word(location::LEFT_ACCUMULATOR);
        u128::from(left) << Word::BITS | u128::from(self.storage.word(location::RIGHT_ACCUMULATOR))
    }

    #[inline]
    pub(super) fn set_accumulator(&mut self, bits: u128) {
        self.storage
            .set_word(location::LEFT_ACCUMULATOR, (bits >> Word::BITS) as Word);
        self.storage
            .set_word(location::RIGHT_ACCUMULATOR, bits as Word);
    }

    #[inline]
    pub(super) fn index(&self, number: u64) -> IndexWord {
        IndexWord(self.storage.word(location::INDEX + number as u32))
    }

    #[inline]
    pub(super) fn set_index(&mut self, number: u64, index: IndexWord) {
        self.storage
            .set_word(location::INDEX + number as u32, index.0);
    }

    /// An address field plus the value of the index that another field names.
    #[inline]
    pub(super) fn signed_address(&self, instruction: Word, address: Bits, index: Bits) -> i32 {
        let address = format::BIT_ADDRESS.get(instruction & address.mask()) as i32;
        match index.get(instruction) {
            0 => address,
            number => address + self.index(number).value(),
        }
    }

    /// The sign of an effective address is ignored, and its carry lost.
    #[inline]
    pub(super) fn effective(&self, instruction: Word, address: Bits, index: Bits) -> BitAddress {
        BitAddress::new(
            self.signed_address(instruction, address, index)
                .unsigned_abs(),
        )
    }

    /// Of the usual half-length format.
    #[inline]
    pub(super) fn half_word_address(&self, instruction: Word) -> BitAddress {
        self.effective(instruction, format::HALF_WORD_ADDRESS, format::I)
            .half_word()
    }

    /// Of the first half of a full-length instruction.
    #[inline]
    pub(super) fn bit_address(&self, instruction: Word) -> BitAddress {
        self.effective(instruction, format::BIT_ADDRESS, format::I)
    }
}
