//! Fixed-point arithmetic.

use super::modify::Operand;
use super::moves::Register;
use super::{Fault, Outcome, Processor};
use crate::arithmetic::fixed::{self, Sum};
use crate::character::CHARACTER_BITS;
use crate::word::{Word, join_pair, split_pair};

#[derive(Clone, Copy)]
pub(super) enum Adder {
    Add,
    Subtract,
    /// The logical operations leave the overflow indicator alone.
    AddLogical,
    SubtractLogical,
    AddWithCarry,
    SubtractWithCarry,
}

impl Adder {
    /// The adder only adds. To subtract, it complements the operand and takes a carry in.
    #[inline(always)]
    fn input(self, word: Word) -> Word {
        match self {
            Self::Add | Self::AddLogical | Self::AddWithCarry => word,
            _ => !word,
        }
    }

    #[inline(always)]
    fn carry_in(self, indicator: bool) -> bool {
        match self {
            Self::Add | Self::AddLogical => false,
            Self::Subtract | Self::SubtractLogical => true,
            Self::AddWithCarry | Self::SubtractWithCarry => indicator,
        }
    }
}

impl Processor {
    #[inline(always)]
    pub(super) fn add(&mut self, adder: Adder, register: Register, operand: Operand) -> Outcome {
        let input = adder.input(self.read_for(register, operand)?);
        let carry = adder.carry_in(self.registers.indicators.carry);
        let sum = fixed::add(self.get(register), input, carry);
        self.set(register, sum.value)?;
        self.note_sum(adder, sum)
    }

    /// ASA and SSA: the register plus or minus the word goes to storage.
    #[inline(always)]
    pub(super) fn add_stored(
        &mut self,
        adder: Adder,
        register: Register,
        operand: Operand,
    ) -> Outcome {
        let left = self.get(register);
        let cell = self.cell(operand)?;
        let input = adder.input(register.part_of(*cell));
        let sum = fixed::add(left, input, adder.carry_in(false));
        *cell = register.put_into(*cell, sum.value);
        self.tested(sum.value);
        self.note_sum(adder, sum)
    }

    #[inline(always)]
    pub(super) fn add_one_to_storage(&mut self, operand: Operand) -> Outcome {
        let cell = self.cell(operand)?;
        let sum = fixed::add(*cell, Word::ZERO, true);
        *cell = sum.value;
        self.tested(sum.value);
        self.note_sum(Adder::Add, sum)
    }

    pub(super) fn add_pair(&mut self, adder: Adder, operand: Operand) -> Outcome {
        let pair = self.read_pair(operand)?;
        self.add_to_aq(adder, pair)
    }

    /// ADL: a word with its sign extended.
    pub(super) fn add_low(&mut self, operand: Operand) -> Outcome {
        let pair = split_pair(self.read(operand)?.signed().into());
        self.add_to_aq(Adder::Add, pair)
    }

    fn add_to_aq(&mut self, adder: Adder, pair: [Word; 2]) -> Outcome {
        let input = pair.map(|word| adder.input(word));
        let sum = fixed::add_pair(self.registers.aq(), input, adder.carry_in(false));
        self.set_pair(sum.value)?;
        self.note_sum(adder, sum)
    }

    #[inline(always)]
    pub(super) fn load_complement(&mut self, register: Register, operand: Operand) -> Outcome {
        let word = self.read_for(register, operand)?;
        self.set_complement(register, word)
    }

    pub(super) fn load_complement_pair(&mut self, operand: Operand) -> Outcome {
        let pair = self.read_pair(operand)?;
        self.set_complement_pair(pair)
    }

    #[inline(always)]
    pub(super) fn set_complement(&mut self, register: Register, word: Word) -> Outcome {
        let difference = fixed::subtract(Word::ZERO, word);
        self.set(register, difference.value)?;
        self.note_overflow(difference.overflow)
    }

    pub(super) fn set_complement_pair(&mut self, pair: [Word; 2]) -> Outcome {
        let difference = fixed::subtract_pair([Word::ZERO; 2], pair);
        self.set_pair(difference.value)?;
        self.note_overflow(difference.overflow)
    }

    #[inline(always)]
    pub(super) fn multiply(&mut self, operand: Operand) -> Outcome {
        let multiplier = self.read(operand)?;
        self.set_pair(fixed::multiply(self.registers.q, multiplier))
    }

    pub(super) fn multiply_fraction(&mut self, operand: Operand) -> Outcome {
        let (product, overflow) = fixed::multiply_fraction(self.registers.a, self.read(operand)?);
        self.set_pair(product)?;
        self.note_overflow(overflow)
    }

    pub(super) fn divide(&mut self, operand: Operand) -> Outcome {
        let (dividend, divisor) = (self.registers.q, self.read(operand)?);
        let Some(division) = fixed::divide(dividend, divisor) else {
            self.registers.q = Word::from_signed(dividend.signed().abs());
            return self.divide_check(dividend.is_negative(), divisor.is_zero());
        };
        self.registers.a = division.remainder;
        self.set(Register::Q, division.quotient)
    }

    pub(super) fn divide_fraction(&mut self, operand: Operand) -> Outcome {
        let (dividend, divisor) = (self.registers.aq(), self.read(operand)?);
        let Some(division) = fixed::divide_fraction(dividend, divisor) else {
            self.set_pair(split_pair(join_pair(dividend).abs()))?;
            return self.divide_check(dividend[0].is_negative(), divisor.is_zero());
        };
        self.registers.q = division.remainder;
        self.set(Register::A, division.quotient)
    }

    pub(super) fn divide_check(
        &mut self,
        dividend_is_negative: bool,
        divisor_is_zero: bool,
    ) -> Outcome {
        self.registers.indicators.negative = dividend_is_negative;
        self.registers.indicators.zero = divisor_is_zero;
        Err(Fault::DivideCheck.into())
    }

    /// BCD: one step of the conversion to decimal characters.
    pub(super) fn convert_digit(&mut self, operand: Operand) -> Outcome {
        let number = self.registers.a;
        let step = fixed::decimal_digit(number, self.read(operand)?);
        self.registers.q = Word::new(self.registers.q.bits() << CHARACTER_BITS) | step.quotient;
        self.set(Register::A, step.remainder)?;
        self.registers.indicators.negative = number.is_negative();
        Ok(())
    }

    #[inline(always)]
    fn note_sum<T>(&mut self, adder: Adder, sum: Sum<T>) -> Outcome {
        self.registers.indicators.carry = sum.carry;
        let is_logical = matches!(adder, Adder::AddLogical | Adder::SubtractLogical);
        self.note_overflow(sum.overflow && !is_logical)
    }

    #[inline(always)]
    fn note_overflow(&mut self, overflow: bool) -> Outcome {
        if !overflow {
            return Ok(());
        }
        self.registers.indicators.overflow = true;
        self.overflow_fault()
    }

    /// The instruction has been completed by now.
    #[cold]
    pub(super) fn overflow_fault(&self) -> Outcome {
        if self.registers.indicators.overflow_mask {
            return Ok(());
        }
        Err(Fault::Overflow.into())
    }
}
