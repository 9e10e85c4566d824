//! Decimal arithmetic on fields of up to twelve digits, and address arithmetic.
//!
//! A field is negative if its last digit has the B bit alone. Other zones are ignored, so a blank
//! is a zero. A result has no other zones, loses what does not fit, and is never minus zero.

use std::cmp::Ordering;

use super::{B500, Cause, Executed};
use crate::character::{B_BIT, NUMERIC, ZONE};
use crate::instruction::Field;
use crate::{Address, Instruction, OutsideCore, WORD};

/// The longest product that is sure to fit 64 bits.
const SHORT_PRODUCT: usize = 18;
const WORD_OF_DIGITS: u128 = 10u128.pow(WORD as u32);

static FOUR_DIGITS: [[u8; 4]; 10_000] = {
    let mut table = [[0; 4]; 10_000];
    let mut number = 0;
    while number < table.len() {
        let (high, low) = ((number / 100) as u8, (number % 100) as u8);
        table[number] = [high / 10, high % 10, low / 10, low % 10];
        number += 1;
    }
    table
};

impl B500 {
    /// ADD, or SUB if `sign` is -1.
    #[inline(always)]
    pub(super) fn add(&mut self, instruction: Instruction, sign: i64) -> Executed {
        let (m, n) = instruction.lengths();
        let (augend, addend) = self.operands(instruction)?;
        self.store_result(instruction, m.max(n), augend + sign * addend)?;
        self.spend(m + n + m.max(n));
        Ok(())
    }

    pub(super) fn multiply(&mut self, instruction: Instruction) -> Executed {
        let (m, n) = instruction.lengths();
        let (multiplicand, multiplier) = self.operands(instruction)?;
        if m + n <= SHORT_PRODUCT {
            self.store_result(instruction, m + n, multiplicand * multiplier)?;
        } else {
            let product = i128::from(multiplicand) * i128::from(multiplier);
            let field = self
                .memory
                .field_mut(instruction.address(Field::C), m + n)?;
            self.indicator = write_long(field, product);
        }
        self.spend(repeated_addition_cycles(m, n));
        Ok(())
    }

    /// The remainder, which replaces the dividend, has the dividend's sign.
    pub(super) fn divide(&mut self, instruction: Instruction) -> Executed {
        let (m, n) = instruction.lengths();
        let (dividend, divisor) = self.operands(instruction)?;
        if m <= n {
            return Err(Cause::ShortDividend.into());
        }
        let quotient = dividend.checked_div(divisor).ok_or(Cause::DivisionByZero)?;
        self.memory.field(instruction.address(Field::C), m - n)?;
        let field = self.memory.field_mut(instruction.address(Field::A), m)?;
        write(field, dividend % divisor);
        self.store_result(instruction, m - n, quotient)?;
        self.spend(repeated_addition_cycles(n, m - n));
        Ok(())
    }

    #[inline]
    pub(super) fn modify_address(&mut self, instruction: Instruction) -> Executed {
        let step = instruction.address(Field::A).position();
        let at = instruction.address(Field::B);
        let advanced = Address::advance(self.memory.read(at)?, step);
        self.memory.store(at, &advanced)?;
        self.spend(2 * advanced.len());
        Ok(())
    }

    #[inline(always)]
    fn operands(&self, instruction: Instruction) -> Result<(i64, i64), OutsideCore> {
        let (m, n) = instruction.lengths();
        let a = self.memory.field(instruction.address(Field::A), m)?;
        let b = self.memory.field(instruction.address(Field::B), n)?;
        Ok((value(a), value(b)))
    }

    #[inline(always)]
    fn store_result(&mut self, instruction: Instruction, length: usize, result: i64) -> Executed {
        let field = self
            .memory
            .field_mut(instruction.address(Field::C), length)?;
        self.indicator = write(field, result);
        Ok(())
    }
}

/// Five additions, on average, for each digit of the multiplier or the quotient.
fn repeated_addition_cycles(length: usize, digits: usize) -> usize {
    const MEAN_DIGIT: usize = 5;
    MEAN_DIGIT * digits * (length + 1)
}

#[inline]
pub(super) fn is_negative(field: &[u8]) -> bool {
    field.last().is_some_and(|last| last & ZONE == B_BIT)
}

#[inline(always)]
fn value(field: &[u8]) -> i64 {
    let digit = |code: &u8| i64::from(code & NUMERIC);
    let (first, fours) = field.as_rchunks();
    let first = first.iter().fold(0, |value, code| value * 10 + digit(code));
    let magnitude = fours
        .iter()
        .fold(first, |value, &four| value * 10_000 + four_digits(four));
    if is_negative(field) {
        -magnitude
    } else {
        magnitude
    }
}

/// Two at a time, in one word of the host. No digit is above 15, so no pair overflows its byte.
#[inline]
fn four_digits(codes: [u8; 4]) -> i64 {
    let digits = u32::from_le_bytes(codes) & u32::from_le_bytes([NUMERIC; 4]);
    let [high, _, low, _] = (digits * 10 + (digits >> 8)).to_le_bytes();
    i64::from(high) * 100 + i64::from(low)
}

/// Stores the low digits of a number, and says how they compare with zero.
#[inline(always)]
fn write(field: &mut [u8], number: i64) -> Ordering {
    let is_zero = write_digits(field, number.unsigned_abs());
    sign(field, is_zero, number < 0)
}

fn write_long(field: &mut [u8], number: i128) -> Ordering {
    let magnitude = number.unsigned_abs();
    let (high, low) = field.split_at_mut(field.len() - WORD);
    let high_is_zero = write_digits(high, (magnitude / WORD_OF_DIGITS) as u64);
    let low_is_zero = write_digits(low, (magnitude % WORD_OF_DIGITS) as u64);
    sign(field, high_is_zero && low_is_zero, number < 0)
}

/// Says whether all the digits stored are zero.
#[inline]
fn write_digits(field: &mut [u8], mut magnitude: u64) -> bool {
    let mut any_bits = 0;
    let (first, fours) = field.as_rchunks_mut();
    for four in fours.iter_mut().rev() {
        *four = FOUR_DIGITS[(magnitude % 10_000) as usize];
        any_bits |= u32::from_le_bytes(*four);
        magnitude /= 10_000;
    }
    for digit in first.iter_mut().rev() {
        *digit = (magnitude % 10) as u8;
        any_bits |= u32::from(*digit);
        magnitude /= 10;
    }
    any_bits == 0
}

#[inline]
fn sign(field: &mut [u8], is_zero: bool, is_negative: bool) -> Ordering {
    match field.last_mut() {
        _ if is_zero => Ordering::Equal,
        Some(last) if is_negative => {
            *last |= B_BIT;
            Ordering::Less
        }
        _ => Ordering::Greater,
    }
}
