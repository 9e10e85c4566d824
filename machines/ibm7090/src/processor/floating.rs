//! Floating-point instructions and their trap.

use super::Processor;
use super::transfer::TRAP_CELL;
use crate::Word;
use crate::arithmetic::float::{self, Floating, Form, Spill};
use crate::arithmetic::{DivideCheck, Pair, double};
use crate::instruction::Operation;

const FLOATING_TRAP_ENTRY: u16 = 0o10;
/// Position 12 of cell 0: a double-precision operand began at an odd address.
const ODD_ADDRESS: u16 = 0o40;

impl Processor {
    #[inline(always)]
    pub(super) fn floating_add(
        &mut self,
        word: Word,
        signed: impl FnOnce(Word) -> Word,
        form: Form,
        next: u16,
    ) -> u16 {
        let addend = signed(self.operand(word));
        self.deliver(float::add(self.ac, addend, form), next)
    }

    #[inline(always)]
    pub(super) fn floating_multiply(&mut self, word: Word, form: Form, next: u16) -> u16 {
        let multiplicand = self.operand(word);
        self.deliver(float::multiply(self.mq, multiplicand, form), next)
    }

    #[inline]
    pub(super) fn floating_divide(&mut self, operation: Operation, word: Word, next: u16) -> u16 {
        let divisor = self.operand(word);
        match float::divide(self.ac, divisor) {
            Ok(result) => self.deliver(result, next),
            Err(DivideCheck) => {
                self.mq = Word::signed(self.ac.negative != divisor.is_negative(), 0);
                self.fail_division(operation, next)
            }
        }
    }

    pub(super) fn floating_round(&mut self, next: u16) -> u16 {
        self.deliver(float::round(self.pair()), next)
    }

    /// The registers are loaded even if the address is odd.
    pub(super) fn double_load(&mut self, word: Word, next: u16) -> u16 {
        let (operand, traps) = self.double_operand(word);
        self.set_pair(Pair::from_words(operand));
        if traps {
            self.floating_trap(ODD_ADDRESS, next)
        } else {
            next
        }
    }

    pub(super) fn double_store(&mut self, word: Word) {
        let address = self.effective(word);
        self.core.load(address, &self.pair().words());
    }

    #[inline(never)]
    pub(super) fn double_add(
        &mut self,
        word: Word,
        signed: fn(Word) -> Word,
        form: Form,
        next: u16,
    ) -> u16 {
        match self.double_operand(word) {
            (_, true) => self.floating_trap(ODD_ADDRESS, next),
            ([high, low], _) => {
                self.deliver(double::add(self.pair(), [signed(high), low], form), next)
            }
        }
    }

    #[inline(never)]
    pub(super) fn double_multiply(&mut self, word: Word, form: Form, next: u16) -> u16 {
        match self.double_operand(word) {
            (_, true) => self.floating_trap(ODD_ADDRESS, next),
            (operand, _) => self.deliver(double::multiply(self.pair(), operand, form), next),
        }
    }

    #[inline(never)]
    pub(super) fn double_divide(&mut self, operation: Operation, word: Word, next: u16) -> u16 {
        let (divisor, traps) = self.double_operand(word);
        if traps {
            return self.floating_trap(ODD_ADDRESS, next);
        }
        match double::divide(self.pair(), divisor) {
            Ok(result) => self.deliver(result, next),
            Err(DivideCheck) => self.fail_division(operation, next),
        }
    }

    /// Storage delivers an even word and its odd neighbour together, so an odd address gives the
    /// same word twice. The flag says that this is to be trapped.
    fn double_operand(&mut self, word: Word) -> ([Word; 2], bool) {
        let address = self.effective(word);
        let traps = address % 2 == 1 && self.floating_trap_mode;
        ([self.core[address], self.core[address | 1]], traps)
    }

    #[inline]
    fn deliver(&mut self, result: Floating, next: u16) -> u16 {
        self.set_pair(result.pair);
        if result.spill == Spill::NONE {
            next
        } else {
            self.spill(result.spill, next)
        }
    }

    /// Outside floating trap mode a spill turns on the overflow indicators, as on the 704, which
    /// took no notice of a remainder's.
    #[cold]
    fn spill(&mut self, spill: Spill, next: u16) -> u16 {
        if self.floating_trap_mode {
            return self.floating_trap(spill.code(), next);
        }
        self.ac_overflow |= spill.in_ac() && !spill.in_divide();
        self.mq_overflow |= spill.in_mq();
        next
    }

    #[cold]
    fn floating_trap(&mut self, cause: u16, next: u16) -> u16 {
        self.core[TRAP_CELL] = self.core[TRAP_CELL]
            .with_address(next)
            .with_decrement(cause);
        self.cycles += 1;
        FLOATING_TRAP_ENTRY
    }
}
