//! RPT, RPD and RPL. X0 controls the loop: a tally in bits 0-7, then A, B, C and the conditions.

use std::mem;

use super::modify::{INDIRECT_NANOSECONDS, Operand};
use super::{Fault, Indicators, Outcome, Processor};
use crate::Word;
use crate::instruction::{Decoded, decode, tag, tag_of};
use crate::word::HALF_MASK;

/// Only an instruction that changes X0 can make a loop go on for longer.
const MOST_REPETITIONS: u32 = 256;
const ONE_TALLY: u32 = 1 << 10;
/// Bits A and B: whether RPD steps the register of its first and its second instruction.
const STEPS: [u32; 2] = [1 << 9, 1 << 8];
/// Bit C: X0 is loaded from the repeat instruction.
const LOADS_CONTROL: u32 = 1 << 7;
const HEEDS_OVERFLOW: u32 = 1;
/// A repeated instruction is not fetched again.
const SAVED_NANOSECONDS: u32 = 500;

/// An instruction under a repeat.
#[derive(Clone, Copy)]
struct Repeated {
    instruction: Word,
    decoded: Decoded,
    register: usize,
    is_indirect: bool,
}

/// Bits 11 to 16 of X0, for each condition that now holds.
fn conditions(indicators: Indicators) -> u32 {
    let states = [indicators.zero, indicators.negative, indicators.carry];
    let on_or_off = |bits: u32, is_on| bits << 2 | if is_on { 0b10 } else { 0b01 };
    states.into_iter().fold(0, on_or_off) << 1
}

fn overflows(indicators: &mut Indicators) -> [&mut bool; 3] {
    [
        &mut indicators.overflow,
        &mut indicators.exponent_overflow,
        &mut indicators.exponent_underflow,
    ]
}

impl Processor {
    #[inline(never)]
    pub(super) fn repeat_single(&mut self, repeat: Word) -> Outcome {
        self.load_control(repeat);
        let repeated = self.take_repeated()?;
        self.index_first_operand(repeated);
        for _ in 0..MOST_REPETITIONS {
            let overflowed = self.execute_repeated(repeated, Operand::Storage)?;
            self.step_index(repeated, repeat);
            if self.count_repetition(overflowed, false) {
                return Ok(());
            }
        }
        Err(Fault::Lockup.into())
    }

    /// RPD lies at an odd address, so that the instructions after it are a pair.
    #[inline(never)]
    pub(super) fn repeat_double(&mut self, repeat: Word) -> Outcome {
        if !self.registers.ic.is_multiple_of(2) {
            return Err(Fault::IllegalOperation.into());
        }
        self.load_control(repeat);
        let pair = [self.take_repeated()?, self.take_repeated()?];
        for repetition in 0..MOST_REPETITIONS {
            let mut overflowed = false;
            for (repeated, steps) in pair.into_iter().zip(STEPS) {
                if repetition == 0 {
                    self.index_first_operand(repeated);
                }
                overflowed |= self.execute_repeated(repeated, Operand::Storage)?;
                if self.registers.x[0] & steps != 0 {
                    self.step_index(repeated, repeat);
                }
            }
            if self.count_repetition(overflowed, false) {
                return Ok(());
            }
        }
        Err(Fault::Lockup.into())
    }

    /// RPL leaves its register at the last entry of the list that it used.
    #[inline(never)]
    pub(super) fn repeat_link(&mut self, repeat: Word) -> Outcome {
        self.load_control(repeat);
        let repeated = self.take_repeated()?;
        if repeated.is_indirect {
            return Err(Fault::IllegalOperation.into());
        }
        self.index_first_operand(repeated);
        for _ in 0..MOST_REPETITIONS {
            let link = self
                .memory
                .read(self.registers.x[repeated.register])?
                .upper();
            let overflowed = self.execute_repeated(repeated, Operand::Link)?;
            if self.count_repetition(overflowed, link == 0) {
                return Ok(());
            }
            self.registers.x[repeated.register] = link;
        }
        Err(Fault::Lockup.into())
    }

    fn load_control(&mut self, repeat: Word) {
        if repeat.upper() & LOADS_CONTROL != 0 {
            self.registers.x[0] = repeat.upper();
        }
    }

    fn take_repeated(&mut self) -> Outcome<Repeated> {
        let location = self.registers.ic;
        self.registers.ic = (location + 1) & HALF_MASK;
        let instruction = self.memory.read(location)?;
        let (decoded, tag) = (decode(instruction), tag_of(instruction));
        let (kind, designator) = (tag & tag::KIND, tag & tag::DESIGNATOR);
        let is_indirect = kind == tag::REGISTER_THEN_INDIRECT;
        let is_indexed = designator > tag::X0 && (is_indirect || kind == tag::REGISTER);
        if !is_indexed || !decoded.form.can_be_repeated() {
            return Err(Fault::IllegalOperation.into());
        }
        Ok(Repeated {
            instruction,
            decoded,
            register: usize::from(designator - tag::X0),
            is_indirect,
        })
    }

    fn index_first_operand(&mut self, repeated: Repeated) {
        let index = &mut self.registers.x[repeated.register];
        *index = (*index + repeated.instruction.upper()) & HALF_MASK;
    }

    fn step_index(&mut self, repeated: Repeated, repeat: Word) {
        let index = &mut self.registers.x[repeated.register];
        *index = (*index + u32::from(tag_of(repeat))) & HALF_MASK;
    }

    /// Says whether there was an overflow that ends the loop. One that is not heeded neither
    /// faults nor sets its indicator.
    #[inline(always)]
    fn execute_repeated(
        &mut self,
        repeated: Repeated,
        operand: fn(u32) -> Operand,
    ) -> Outcome<bool> {
        let mut address = self.registers.x[repeated.register];
        if repeated.is_indirect {
            self.spend(INDIRECT_NANOSECONDS);
            address = self.memory.read(address)?.upper();
        }
        self.instructions += 1;
        self.spend(repeated.decoded.nanoseconds - SAVED_NANOSECONDS);
        let is_heeded = self.registers.x[0] & HEEDS_OVERFLOW != 0;
        let before = overflows(&mut self.registers.indicators).map(mem::take);
        let outcome = self.execute_out_of_line(
            repeated.decoded.operation,
            repeated.instruction,
            operand(address),
        );
        let mut overflowed = false;
        for (indicator, was_on) in overflows(&mut self.registers.indicators)
            .into_iter()
            .zip(before)
        {
            overflowed |= *indicator && is_heeded;
            *indicator = *indicator && is_heeded || was_on;
        }
        if is_heeded || outcome != Err(Fault::Overflow.into()) {
            outcome?;
        }
        Ok(overflowed)
    }

    /// Says whether the loop is over. Tally runout tells an end by count from one by condition.
    fn count_repetition(&mut self, overflowed: bool, list_has_ended: bool) -> bool {
        let control = self.registers.x[0].wrapping_sub(ONE_TALLY) & HALF_MASK;
        self.registers.x[0] = control;
        let is_met = overflowed || control & conditions(self.registers.indicators) != 0;
        let has_run_out = list_has_ended || control < ONE_TALLY;
        self.registers.indicators.tally_runout = has_run_out && !is_met;
        is_met || has_run_out
    }
}
