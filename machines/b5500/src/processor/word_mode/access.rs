//! Relative addresses, operand and descriptor calls, indexing, loads and stores.

use super::subroutine::{Call, MARK_CELL};
use crate::arithmetic::{Outcome, integerize};
use crate::memory::{after, before};
use crate::processor::Processor;
use crate::syllable::Relative;
use crate::{Interrupt, Memory, Word};

/// A data descriptor's bit that makes CID and CIN store integers.
const INTEGER_BIT: u32 = 19;

/// A store cannot reach the code: for it, C-relative addresses count from R.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Fetch,
    Store,
}

impl Processor {
    /// Handbook, "Dump decoding aids".
    #[inline(always)]
    fn absolute(&mut self, memory: &Memory, relative: u16, purpose: Purpose) -> u16 {
        if !self.in_subroutine {
            self.in_subroutine = std::mem::take(&mut self.variant);
            return after(self.r, relative & 0o1777);
        }
        match Relative::from_bits(relative) {
            Relative::R(offset) => after(self.r, offset),
            Relative::FPlus(offset) => after(self.frame(memory), offset),
            Relative::FMinus(offset) => before(self.frame(memory), offset),
            Relative::CPlus(offset) if purpose == Purpose::Fetch => {
                after(self.current_word(), offset)
            }
            Relative::CPlus(offset) => after(self.r, offset),
        }
    }

    /// The running subroutine's F. While arguments are being stacked F points at their mark, and
    /// MKS has left the earlier value at R+7.
    #[inline(always)]
    fn frame(&mut self, memory: &Memory) -> u16 {
        if self.marked {
            self.read(memory, after(self.r, MARK_CELL)).f_field()
        } else {
            self.f
        }
    }

    /// The address that an operand (relative) or a descriptor names; `None` if it is absent.
    #[inline(always)]
    pub(super) fn address_in(
        &mut self,
        memory: &Memory,
        word: Word,
        purpose: Purpose,
    ) -> Option<u16> {
        if word.flag() {
            self.require_presence(word).then_some(word.c_field())
        } else {
            Some(self.absolute(memory, word.bits() as u16, purpose))
        }
    }

    /// OPDC and DESC.
    #[inline(always)]
    pub(super) fn call(&mut self, memory: &mut Memory, relative: u16, call: Call) {
        self.make_room(memory);
        let address = self.absolute(memory, relative, Purpose::Fetch);
        self.a = self.read(memory, address);
        self.evaluate(memory, address, call);
    }

    /// COC and CDC: a call on the word beneath the top one, which is its index.
    #[inline(always)]
    pub(super) fn construct_call(&mut self, memory: &mut Memory, call: Call) {
        self.exchange(memory);
        self.a = self.a.with_bit(0, true);
        self.evaluate(memory, 0, call);
    }

    /// Finishes a call on the word in A, which came from `address`.
    #[inline(always)]
    pub(super) fn evaluate(&mut self, memory: &mut Memory, address: u16, call: Call) {
        let word = self.a;
        if !word.flag() || word.is_control_word() {
            if call == Call::Descriptor {
                self.a = Word::data_descriptor(address, 0);
            }
        } else if !word.is_present() {
            self.fault_at(Interrupt::PresenceBit, address);
        } else if word.is_data_descriptor() {
            self.follow_data_descriptor(memory, address, call);
        } else {
            self.enter(memory, call);
        }
    }

    #[inline(always)]
    fn follow_data_descriptor(&mut self, memory: &Memory, address: u16, call: Call) {
        let descriptor = self.a;
        let mut element = descriptor.c_field();
        if descriptor.size() != 0 {
            let (index, _) = self.top_two(memory);
            match checked_index(index, descriptor.size()) {
                Ok(offset) => element = after(element, offset),
                Err(interrupt) => return self.fault_at(interrupt, address),
            }
            self.held = 1;
        }
        if call == Call::Descriptor {
            self.a = descriptor.with_size(0).with_c_field(element);
            return;
        }
        self.a = self.read(memory, element);
        if self.a.flag() {
            self.fault_at(Interrupt::FlagBit, element);
        }
    }

    /// Interrupts with `address` in M, where the MCP looks for the word at fault.
    #[inline(always)]
    fn fault_at(&mut self, interrupt: Interrupt, address: u16) {
        if self.in_normal_state() {
            self.m = address;
            self.raise(interrupt);
        }
    }

    /// LOD.
    #[inline(always)]
    pub(super) fn load(&mut self, memory: &Memory) {
        let word = self.top(memory);
        if let Some(address) = self.address_in(memory, word, Purpose::Fetch) {
            self.a = self.read(memory, address);
        }
    }

    /// STD, and SND if the value is to be kept.
    #[inline(always)]
    pub(super) fn store(&mut self, memory: &mut Memory, keep: bool) {
        let (value, target) = self.top_two(memory);
        if let Some(address) = self.address_in(memory, target, Purpose::Store) {
            self.finish_store(memory, address, value, keep);
        }
    }

    /// ISD and ISN.
    #[inline(always)]
    pub(super) fn store_integer(&mut self, memory: &mut Memory, keep: bool) {
        let (value, target) = self.top_two(memory);
        if let Some(address) = self.address_in(memory, target, Purpose::Store) {
            match integerize(value) {
                Outcome { value, fault: None } => self.finish_store(memory, address, value, keep),
                _ => self.fault(Interrupt::IntegerOverflow),
            }
        }
    }

    /// CID and CIN.
    pub(super) fn store_conditional_integer(&mut self, memory: &mut Memory, keep: bool) {
        let (_, target) = self.top_two(memory);
        if target.flag() && !target.bit(INTEGER_BIT) {
            self.store(memory, keep);
        } else {
            self.store_integer(memory, keep);
        }
    }

    #[inline(always)]
    fn finish_store(&mut self, memory: &mut Memory, address: u16, value: Word, keep: bool) {
        self.write(memory, address, value);
        self.a = value;
        self.held = keep.into();
    }
}

/// Rounds an index and tests its low ten bits, which are all that the hardware uses.
#[inline(always)]
fn checked_index(index: Word, size: u16) -> Result<u16, Interrupt> {
    let Outcome {
        value: magnitude,
        fault: None,
    } = integerize(index.with_bit(1, false))
    else {
        return Err(Interrupt::IntegerOverflow);
    };
    let offset = magnitude.field(38, 10) as u16;
    if offset >= size || (index.is_negative() && magnitude.mantissa() != 0) {
        return Err(Interrupt::InvalidIndex);
    }
    Ok(offset)
}
