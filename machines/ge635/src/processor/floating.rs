//! Floating-point instructions, which work in the register EAQ.

use std::mem;

use super::modify::Operand;
use super::registers::exponent_of;
use super::{Outcome, Processor};
use crate::arithmetic::Float;
use crate::arithmetic::fixed::PAIR_BITS;
use crate::word::split_pair;

#[derive(Clone, Copy)]
pub(super) enum Precision {
    Single,
    Double,
}

#[derive(Clone, Copy)]
pub(super) enum Finish {
    Normalized,
    Unnormalized,
}

impl Processor {
    #[inline(always)]
    pub(super) fn eaq(&self) -> Float {
        Float::from_registers(self.registers.e, self.registers.aq())
    }

    #[inline(always)]
    fn read_float(&mut self, precision: Precision, operand: Operand) -> Outcome<Float> {
        Ok(match precision {
            Precision::Single => Float::from_single(self.read(operand)?),
            Precision::Double => Float::from_double(self.read_pair(operand)?),
        })
    }

    #[inline(always)]
    pub(super) fn set_float(&mut self, finish: Finish, value: Float) -> Outcome {
        let value = match finish {
            Finish::Normalized => value.normalized(),
            Finish::Unnormalized => value,
        };
        self.registers.e = value.exponent as i8;
        self.set_pair(split_pair(value.fraction))?;
        self.check_exponent(value)
    }

    #[inline(always)]
    fn check_exponent(&mut self, value: Float) -> Outcome {
        if i8::try_from(value.exponent).is_ok() {
            return Ok(());
        }
        self.registers.indicators.exponent_overflow |= value.overflows();
        self.registers.indicators.exponent_underflow |= value.underflows();
        self.overflow_fault()
    }

    #[inline(always)]
    pub(super) fn float_load(&mut self, precision: Precision, operand: Operand) -> Outcome {
        let value = self.read_float(precision, operand)?;
        self.set_float(Finish::Unnormalized, value)
    }

    /// FSTR leaves EAQ as it was.
    pub(super) fn float_store_rounded(&mut self, operand: Operand) -> Outcome {
        let value = self.eaq().rounded();
        *self.cell(operand)? = value.to_single();
        self.note_order(value.fraction.cmp(&0))?;
        self.check_exponent(value)
    }

    #[inline(always)]
    pub(super) fn float_add(
        &mut self,
        precision: Precision,
        finish: Finish,
        operand: Operand,
    ) -> Outcome {
        let addend = self.read_float(precision, operand)?;
        self.accumulate(finish, addend)
    }

    #[inline(always)]
    pub(super) fn float_subtract(
        &mut self,
        precision: Precision,
        finish: Finish,
        operand: Operand,
    ) -> Outcome {
        let subtrahend = self.read_float(precision, operand)?;
        if subtrahend.fraction != 0 {
            return self.accumulate(finish, subtrahend.negated());
        }
        // A zero keeps its exponent, which aligns EAQ, and nothing is borrowed from it.
        let outcome = self.accumulate(finish, subtrahend);
        self.registers.indicators.carry = true;
        outcome
    }

    #[inline(always)]
    fn accumulate(&mut self, finish: Finish, addend: Float) -> Outcome {
        let (sum, carry) = self.eaq().sum(addend);
        self.registers.indicators.carry = carry;
        self.set_float(finish, sum)
    }

    #[inline(always)]
    pub(super) fn float_multiply(
        &mut self,
        precision: Precision,
        finish: Finish,
        operand: Operand,
    ) -> Outcome {
        let multiplier = self.read_float(precision, operand)?;
        self.set_float(finish, self.eaq().product(multiplier))
    }

    pub(super) fn float_divide(&mut self, precision: Precision, operand: Operand) -> Outcome {
        let divisor = self.read_float(precision, operand)?;
        self.set_quotient(precision, self.eaq(), divisor)
    }

    pub(super) fn float_divide_inverted(
        &mut self,
        precision: Precision,
        operand: Operand,
    ) -> Outcome {
        let dividend = self.read_float(precision, operand)?;
        self.set_quotient(precision, dividend, self.eaq())
    }

    fn set_quotient(&mut self, precision: Precision, dividend: Float, divisor: Float) -> Outcome {
        let quotient = match precision {
            Precision::Single => dividend.single_quotient(divisor),
            Precision::Double => dividend.double_quotient(divisor),
        };
        let Some(quotient) = quotient else {
            self.set_pair(split_pair(dividend.fraction.abs()))?;
            return self.divide_check(dividend.fraction < 0, true);
        };
        self.set_float(Finish::Unnormalized, quotient)
    }

    /// FNO. After a fixed-point overflow it first brings the lost sign back.
    pub(super) fn float_normalize(&mut self) -> Outcome {
        let mut value = self.eaq();
        if mem::take(&mut self.registers.indicators.overflow) {
            let lost: i128 = if value.fraction < 0 { 1 } else { -1 };
            value = Float::fitted(value.exponent, value.fraction + (lost << PAIR_BITS));
        }
        self.set_float(Finish::Normalized, value)
    }

    /// LDE and ADE, which turn zero and negative off.
    pub(super) fn add_exponent(&mut self, start: i8, operand: Operand) -> Outcome {
        let exponent = i32::from(start) + i32::from(exponent_of(self.read(operand)?));
        self.registers.e = exponent as i8;
        self.registers.indicators.zero = false;
        self.registers.indicators.negative = false;
        self.check_exponent(Float {
            exponent,
            ..Float::ZERO
        })
    }

    #[inline(always)]
    pub(super) fn float_compare(&mut self, precision: Precision, operand: Operand) -> Outcome {
        let right = self.read_float(precision, operand)?;
        self.note_order(self.eaq_as_stored(precision).compare(right))
    }

    pub(super) fn float_compare_magnitude(
        &mut self,
        precision: Precision,
        operand: Operand,
    ) -> Outcome {
        let right = self.read_float(precision, operand)?.magnitude();
        self.note_order(self.eaq_as_stored(precision).magnitude().compare(right))
    }

    /// FSZN.
    pub(super) fn float_test(&mut self, operand: Operand) -> Outcome {
        let value = self.read_float(Precision::Single, operand)?;
        self.note_order(value.fraction.cmp(&0))
    }

    #[inline(always)]
    fn eaq_as_stored(&self, precision: Precision) -> Float {
        match precision {
            Precision::Single => self.eaq().truncated_to_single(),
            Precision::Double => self.eaq().truncated_to_double(),
        }
    }
}
