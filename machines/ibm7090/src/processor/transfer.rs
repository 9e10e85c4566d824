//! Transfers, skips and the traps that go with them.

use std::cmp::Ordering;
use std::mem::take;

use super::Processor;
use crate::arithmetic::Accumulator;
use crate::instruction::Operation;
use crate::{ADDRESS_MASK, Word};

/// Where the transfer, STR and floating-point traps leave the location counter.
pub(super) const TRAP_CELL: u16 = 0;
const TRANSFER_TRAP_ENTRY: u16 = 1;
const STR_ENTRY: u16 = 2;

impl Processor {
    /// The address of the instruction being executed.
    #[inline]
    pub(super) fn before(&self, next: u16) -> u16 {
        next.wrapping_sub(1) & self.address_mask
    }

    pub(super) fn store_location(&mut self, cell: u16, location: u16) {
        self.core[cell] = self.core[cell].with_address(location);
    }

    /// In trapping mode every transfer leaves its own address, and one that is taken traps.
    #[inline]
    pub(super) fn transfer_to(&mut self, taken: bool, address: u16, next: u16) -> u16 {
        if self.transfer_trap_mode {
            std::hint::cold_path();
            self.store_location(TRAP_CELL, self.before(next));
            return if taken { TRANSFER_TRAP_ENTRY } else { next };
        }
        if taken {
            address & self.address_mask
        } else {
            // Keeps this a branch, which the host predicts, rather than a move that it waits for.
            std::hint::cold_path();
            next
        }
    }

    #[inline]
    pub(super) fn transfer_if(&mut self, taken: bool, word: Word, next: u16) -> u16 {
        let address = self.effective(word);
        self.transfer_to(taken, address, next)
    }

    /// TOV and TNO, which both turn the indicator off.
    #[inline]
    pub(super) fn transfer_on_overflow(&mut self, wanted: bool, word: Word, next: u16) -> u16 {
        let overflow = take(&mut self.ac_overflow);
        self.transfer_if(overflow == wanted, word, next)
    }

    /// TQO belongs to the 704's way of finding spills, and does nothing in floating trap mode.
    pub(super) fn transfer_on_mq_overflow(&mut self, word: Word, next: u16) -> u16 {
        if self.floating_trap_mode {
            return next;
        }
        let overflow = take(&mut self.mq_overflow);
        self.transfer_if(overflow, word, next)
    }

    pub(super) fn halt_and_transfer(&mut self, word: Word, next: u16) -> u16 {
        let address = self.effective(word);
        self.halt(Operation::Htr, next, address)
    }

    pub(super) fn store_location_and_trap(&mut self, next: u16) -> u16 {
        self.store_location(TRAP_CELL, next);
        STR_ENTRY
    }

    pub(super) fn transfer_and_store_location(&mut self, word: Word, next: u16) -> u16 {
        let address = self.effective(word);
        self.store_location(address, next);
        self.after(address, 1)
    }

    /// ESNT.
    pub(super) fn nullify_storage(&mut self, word: Word) -> u16 {
        let address = self.effective(word);
        self.address_mask = ADDRESS_MASK >> 1;
        address & self.address_mask
    }

    #[inline]
    pub(super) fn skip_if(&self, condition: bool, next: u16) -> u16 {
        if condition { self.after(next, 1) } else { next }
    }

    /// Skips if the operand passes.
    #[inline]
    pub(super) fn test(
        &mut self,
        word: Word,
        next: u16,
        passes: impl FnOnce(&Self, Word) -> bool,
    ) -> u16 {
        let operand = self.operand(word);
        self.skip_if(passes(self, operand), next)
    }

    /// Skips one instruction if the accumulator equals the operand, and two if it is less.
    #[inline]
    pub(super) fn compare(
        &mut self,
        word: Word,
        next: u16,
        order: impl FnOnce(Accumulator, Word) -> Ordering,
    ) -> u16 {
        let operand = self.operand(word);
        match order(self.ac, operand) {
            Ordering::Greater => next,
            Ordering::Equal => self.after(next, 1),
            Ordering::Less => self.after(next, 2),
        }
    }
}
