//! Boolean operations, comparisons and shifts.

use std::cmp::Ordering;

use super::modify::Operand;
use super::moves::Register;
use super::{Outcome, Processor};
use crate::arithmetic::fixed;
use crate::word::{Word, join_pair};

#[derive(Clone, Copy)]
pub(super) enum Gate {
    And,
    Or,
    Exclusive,
    /// The register and not the operand.
    AndNot,
}

impl Gate {
    #[inline(always)]
    fn apply(self, register: Word, operand: Word) -> Word {
        match self {
            Self::And => register & operand,
            Self::Or => register | operand,
            Self::Exclusive => register ^ operand,
            Self::AndNot => register & !operand,
        }
    }
}

/// Bits 11 to 17 of the effective address.
#[inline(always)]
fn shift_count(operand: Operand) -> Outcome<u32> {
    Ok(operand.address()? & 0o177)
}

impl Processor {
    #[inline(always)]
    pub(super) fn combine(&mut self, gate: Gate, register: Register, operand: Operand) -> Outcome {
        let word = gate.apply(self.get(register), self.read(operand)?);
        self.set(register, word)
    }

    #[inline(always)]
    pub(super) fn combine_stored(
        &mut self,
        gate: Gate,
        register: Register,
        operand: Operand,
    ) -> Outcome {
        let left = self.get(register);
        let cell = self.cell(operand)?;
        let word = register.part_of(gate.apply(left, *cell));
        *cell = register.put_into(*cell, word);
        self.tested(word);
        Ok(())
    }

    pub(super) fn combine_pair(&mut self, gate: Gate, operand: Operand) -> Outcome {
        let pair = self.gated_pair(gate, operand)?;
        self.set_pair(pair)
    }

    /// CANA and CNAA: only the indicators change.
    #[inline(always)]
    pub(super) fn test(&mut self, gate: Gate, register: Register, operand: Operand) -> Outcome {
        let word = gate.apply(self.get(register), self.read(operand)?);
        self.tested(word);
        Ok(())
    }

    pub(super) fn test_pair(&mut self, gate: Gate, operand: Operand) -> Outcome {
        let pair = self.gated_pair(gate, operand)?;
        self.tested_pair(pair);
        Ok(())
    }

    fn gated_pair(&mut self, gate: Gate, operand: Operand) -> Outcome<[Word; 2]> {
        let [even, odd] = self.read_pair(operand)?;
        Ok([
            gate.apply(self.registers.a, even),
            gate.apply(self.registers.q, odd),
        ])
    }

    /// SZN.
    #[inline(always)]
    pub(super) fn test_storage(&mut self, operand: Operand) -> Outcome {
        let word = self.read(operand)?;
        self.tested(word);
        Ok(())
    }

    /// Negative is the signed comparison, and carry the unsigned one.
    #[inline(always)]
    pub(super) fn compare(&mut self, register: Register, operand: Operand) -> Outcome {
        let (left, right) = (self.get(register), self.read_for(register, operand)?);
        self.registers.indicators.carry = left >= right;
        self.note_order(left.signed().cmp(&right.signed()))
    }

    pub(super) fn compare_pair(&mut self, operand: Operand) -> Outcome {
        let (left, right) = (self.registers.aq(), self.read_pair(operand)?);
        self.registers.indicators.carry = left >= right;
        self.note_order(join_pair(left).cmp(&join_pair(right)))
    }

    pub(super) fn compare_magnitude(&mut self, operand: Operand) -> Outcome {
        let right = self.read(operand)?.signed().abs();
        self.note_order(self.registers.a.signed().abs().cmp(&right))
    }

    /// CMK: the bits of A where Q has zeros.
    pub(super) fn compare_masked(&mut self, operand: Operand) -> Outcome {
        let differences = self.read(operand)? ^ self.registers.a;
        self.tested(differences & !self.registers.q);
        Ok(())
    }

    /// CWL: negative and carry are set as by CMPQ.
    pub(super) fn compare_with_limits(&mut self, operand: Operand) -> Outcome {
        self.compare(Register::Q, operand)?;
        let [a, q] = self.registers.aq().map(Word::signed);
        let value = self.read(operand)?.signed();
        self.registers.indicators.zero = (a.min(q)..=a.max(q)).contains(&value);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn note_order(&mut self, order: Ordering) -> Outcome {
        self.registers.indicators.zero = order.is_eq();
        self.registers.indicators.negative = order.is_lt();
        Ok(())
    }

    #[inline(always)]
    pub(super) fn shift(
        &mut self,
        shifter: impl Fn(Word, u32) -> Word,
        register: Register,
        operand: Operand,
    ) -> Outcome {
        self.set(register, shifter(self.get(register), shift_count(operand)?))
    }

    pub(super) fn shift_pair(
        &mut self,
        shifter: impl Fn([Word; 2], u32) -> [Word; 2],
        operand: Operand,
    ) -> Outcome {
        self.set_pair(shifter(self.registers.aq(), shift_count(operand)?))
    }

    #[inline(always)]
    pub(super) fn shift_left(&mut self, register: Register, operand: Operand) -> Outcome {
        let (word, sign_changed) = fixed::shift_left(self.get(register), shift_count(operand)?);
        self.registers.indicators.carry = sign_changed;
        self.set(register, word)
    }

    pub(super) fn shift_pair_left(&mut self, operand: Operand) -> Outcome {
        let (pair, sign_changed) =
            fixed::shift_pair_left(self.registers.aq(), shift_count(operand)?);
        self.registers.indicators.carry = sign_changed;
        self.set_pair(pair)
    }
}
