//! Fixed-point instructions.

use super::Processor;
use crate::Word;
use crate::arithmetic::{Accumulator, DivideCheck, Pair, fixed};
use crate::instruction::Operation;

impl Processor {
    #[inline]
    pub(super) fn pair(&self) -> Pair {
        Pair {
            ac: self.ac,
            mq: self.mq,
        }
    }

    #[inline]
    pub(super) fn set_pair(&mut self, pair: Pair) {
        (self.ac, self.mq) = (pair.ac, pair.mq);
    }

    #[inline]
    pub(super) fn add(&mut self, word: Word, signed: impl FnOnce(Word) -> Word) {
        let addend = signed(self.operand(word));
        self.accumulate(addend);
    }

    #[inline]
    fn accumulate(&mut self, addend: Word) {
        let (sum, overflow) = fixed::add(self.ac, addend);
        self.ac = sum;
        if overflow {
            self.ac_overflow = true;
        }
    }

    /// ACL leaves the sign and Q alone.
    #[inline]
    pub(super) fn add_logical(&mut self, word: Word) {
        let sum = fixed::add_logical(self.ac.logical(), self.operand(word));
        self.ac.magnitude = self.ac.magnitude & Accumulator::Q | sum.bits();
    }

    /// RND: adds one to the magnitude if position 1 of the MQ has a one.
    pub(super) fn round(&mut self) {
        if self.mq.contains(Word::position(1)) {
            self.accumulate(Word::signed(self.ac.negative, 1));
        }
    }

    #[inline]
    pub(super) fn multiply(&mut self, word: Word, carried: u64, count: u32) {
        let multiplicand = self.operand(word);
        if count > 0 {
            self.set_pair(fixed::multiply_steps(carried, self.mq, multiplicand, count));
        }
    }

    pub(super) fn multiply_and_round(&mut self, word: Word) {
        self.multiply(word, 0, fixed::FULL_LENGTH);
        self.round();
    }

    #[inline]
    pub(super) fn divide(
        &mut self,
        operation: Operation,
        word: Word,
        count: u32,
        next: u16,
    ) -> u16 {
        let divisor = self.operand(word);
        if count > 0 {
            match fixed::divide_steps(self.pair(), divisor, count) {
                Ok(pair) => self.set_pair(pair),
                Err(DivideCheck) => return self.fail_division(operation, next),
            }
        }
        next
    }

    #[cold]
    pub(super) fn fail_division(&mut self, operation: Operation, next: u16) -> u16 {
        use Operation::{Dfdh, Dvh, Fdh, Vdh};
        self.divide_check = true;
        match operation {
            Dvh | Vdh | Fdh | Dfdh => self.halt(operation, next, next),
            _ => next,
        }
    }
}
