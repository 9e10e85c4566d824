//! Floating-point instructions: their operands, sign modifiers and destinations.

use super::registers::Comparison;
use super::{Processor, Step, timing};
use crate::arithmetic::Outcome;
use crate::arithmetic::floating::Precision::{self, Double, Single};
use crate::arithmetic::floating::{
    self as unit, DATA_FLAGS, EXPONENT, FLAGGED, FRACTION, Float, Mode, SIGN,
};
use crate::instruction::Floating;
use crate::instruction::format::{self, floating as modifier};
use crate::storage::{location, register};
use crate::{Bits, Indicator, Word};

/// The accumulator's fraction ends this far from its right end.
const FRACTION_OFFSET: u32 = 20;
/// What a single-precision number occupies of the left half of the accumulator.
const UNSIGNED: Word = EXPONENT.mask() | FRACTION.mask();
/// The sign and flags, in a word and in the sign byte register.
const STORED_SIGN_BYTE: Bits = Bits::span(60, 63);
const HELD_SIGN_BYTE: Bits = Bits::span(4, 7);

#[derive(Clone, Copy, PartialEq)]
struct Modifiers {
    mode: Mode,
    absolute: bool,
    negative: bool,
}

impl Modifiers {
    const NONE: Self = Self {
        mode: Mode::Normalized,
        absolute: false,
        negative: false,
    };

    #[inline]
    fn apply(self, number: Float) -> Float {
        number.with_sign((number.negative && !self.absolute) != self.negative)
    }

    /// To a shift or an exponent.
    fn apply_to_amount(self, amount: i32) -> i32 {
        let amount = if self.absolute { amount.abs() } else { amount };
        if self.negative { -amount } else { amount }
    }

    /// Only a plain copy keeps an exponent of minus zero.
    #[inline]
    fn copies(self) -> bool {
        self.mode == Mode::Unnormalized && !self.absolute && !self.negative
    }
}

impl Processor {
    #[inline]
    pub(super) fn floating(&mut self, which: Floating, instruction: Word) -> Step {
        self.spend(timing::FLOATING_ADD);
        let address = self
            .effective(instruction, format::WORD_ADDRESS, format::I)
            .word();
        // Most have no modifier, and get a copy of the code in which none is tested.
        match self.modifiers(instruction) {
            Modifiers::NONE => self.floating_as(Modifiers::NONE, which, address),
            modifiers => self.floating_as(modifiers, which, address),
        }
    }

    #[inline(always)]
    fn floating_as(&mut self, modifiers: Modifiers, which: Floating, address: u32) -> Step {
        match which {
            Floating::Load => self.floating_load(address, modifiers, Single, false),
            Floating::LoadWithFlag => self.floating_load(address, modifiers, Single, true),
            Floating::LoadDouble => self.floating_load(address, modifiers, Double, false),
            Floating::LoadDoubleWithFlag => self.floating_load(address, modifiers, Double, true),
            Floating::LoadFactor => self.floating_load_factor(address, modifiers),
            Floating::Add => self.combine(address, modifiers, Single, unit::add),
            Floating::AddDouble => self.combine(address, modifiers, Double, unit::add),
            Floating::AddToMagnitude => {
                self.combine(address, modifiers, Single, unit::add_to_magnitude)
            }
            Floating::AddDoubleToMagnitude => {
                self.combine(address, modifiers, Double, unit::add_to_magnitude)
            }
            Floating::AddToFraction => self.combine(
                address,
                modifiers,
                Double,
                |accumulator, operand, _, mode| unit::add_to_fraction(accumulator, operand, mode),
            ),
            Floating::Multiply => self.floating_multiply(address, modifiers, Single),
            Floating::MultiplyDouble => self.floating_multiply(address, modifiers, Double),
            Floating::MultiplyAndAdd => self.floating_multiply_and_add(address, modifiers),
            Floating::Divide => self.floating_divide(address, modifiers, Single, false),
            Floating::ReciprocalDivide => self.floating_divide(address, modifiers, Single, true),
            Floating::DivideDouble => self.floating_divide(address, modifiers, Double, false),
            Floating::Compare => {
                self.floating_compare(address, modifiers, Comparison::First, false)
            }
            Floating::CompareMagnitude => {
                self.floating_compare(address, modifiers, Comparison::First, true)
            }
            Floating::CompareForRange => {
                self.floating_compare(address, modifiers, Comparison::ForRange, false)
            }
            Floating::CompareMagnitudeForRange => {
                self.floating_compare(address, modifiers, Comparison::ForRange, true)
            }
            Floating::AddToMemory => self.floating_add_to_memory(address, modifiers, false),
            Floating::AddMagnitudeToMemory => self.floating_add_to_memory(address, modifiers, true),
            Floating::Store => self.floating_store(address, modifiers),
            Floating::StoreRounded => self.store_from_double(address, modifiers, unit::round),
            Floating::StoreLowOrder => self.store_from_double(address, modifiers, unit::low_order),
            Floating::StoreRoot => self.store_root(address, modifiers),
            Floating::ShiftFraction => self.shift_fraction(amount(address), modifiers),
            Floating::AddImmediateToExponent => self.add_to_exponent(amount(address), modifiers),
            Floating::AddToExponent => {
                let operand = Float::from_word(self.fetch_float(address)?);
                self.add_to_exponent(operand.exponent, modifiers)
            }
        }
    }

    #[inline]
    fn modifiers(&self, instruction: Word) -> Modifiers {
        let mode = if modifier::UNNORMALIZED.is_set(instruction) {
            Mode::Unnormalized
        } else if self.is_on(Indicator::NM) {
            Mode::Noisy
        } else {
            Mode::Normalized
        };
        Modifiers {
            mode,
            absolute: modifier::ABSOLUTE.is_set(instruction),
            negative: modifier::NEGATIVE.is_set(instruction),
        }
    }

    #[inline(always)]
    fn floating_load(
        &mut self,
        address: u32,
        modifiers: Modifiers,
        precision: Precision,
        with_flags: bool,
    ) -> Step {
        let word = self.fetch_float(address)?;
        self.set_float(
            unit::load(
                modifiers.apply(Float::from_word(word)),
                precision,
                modifiers.mode,
            ),
            precision,
        );
        if modifiers.copies() {
            self.set_register(location::LEFT_ACCUMULATOR, EXPONENT, EXPONENT.get(word));
        }
        let flags = if with_flags { DATA_FLAGS.get(word) } else { 0 };
        self.set_register(location::SIGN_BYTE, register::DATA_FLAGS, flags);
        Ok(())
    }

    fn floating_load_factor(&mut self, address: u32, modifiers: Modifiers) -> Step {
        let factor = unit::load(self.operand(address, modifiers)?, Single, modifiers.mode);
        self.set_floating_result(factor.indicators);
        self.storage
            .set_word(location::FACTOR, factor.value.to_word());
        Ok(())
    }

    /// An operation on the accumulator and an operand, with its result in the accumulator.
    #[inline(always)]
    fn combine(
        &mut self,
        address: u32,
        modifiers: Modifiers,
        precision: Precision,
        operation: fn(Float, Float, Precision, Mode) -> Outcome<Float>,
    ) -> Step {
        let operand = self.operand(address, modifiers)?;
        self.set_float(
            operation(self.float(precision), operand, precision, modifiers.mode),
            precision,
        );
        Ok(())
    }

    #[inline(always)]
    fn floating_multiply(
        &mut self,
        address: u32,
        modifiers: Modifiers,
        precision: Precision,
    ) -> Step {
        self.spend(timing::FLOATING_MULTIPLY - timing::FLOATING_ADD);
        self.combine(address, modifiers, precision, unit::multiply)
    }

    fn floating_multiply_and_add(&mut self, address: u32, modifiers: Modifiers) -> Step {
        self.spend(timing::FLOATING_MULTIPLY);
        let factor = Float::from_word(self.storage.word(location::FACTOR));
        let operand = self.operand(address, modifiers)?;
        let sum = unit::multiply_and_add(self.float(Double), factor, operand, modifiers.mode);
        self.set_float(sum, Double);
        Ok(())
    }

    fn floating_divide(
        &mut self,
        address: u32,
        modifiers: Modifiers,
        precision: Precision,
        reciprocal: bool,
    ) -> Step {
        self.spend(timing::FLOATING_DIVIDE - timing::FLOATING_ADD);
        let (accumulator, operand) = (self.float(precision), self.operand(address, modifiers)?);
        let (dividend, divisor) = if reciprocal {
            (operand, accumulator)
        } else {
            (accumulator, operand)
        };
        let Some(division) = unit::divide(dividend, divisor, precision, modifiers.mode) else {
            self.set_indicators(Indicator::MOP.bit(), Indicator::ZD.bit());
            return Ok(());
        };
        self.set_float(division.quotient, precision);
        self.set_register(
            location::COUNTS,
            register::LEFT_ZEROS_COUNT,
            division.left_zeros.into(),
        );
        if precision == Double {
            self.storage
                .set_word(location::REMAINDER, division.remainder.to_word());
        }
        Ok(())
    }

    fn floating_compare(
        &mut self,
        address: u32,
        modifiers: Modifiers,
        kind: Comparison,
        magnitude: bool,
    ) -> Step {
        let operand = self.operand(address, modifiers)?;
        let accumulator = self.float(Single);
        let accumulator = accumulator.with_sign(accumulator.negative && !magnitude);
        let order = unit::compare(accumulator, operand, modifiers.mode);
        self.set_indicators(0, order.indicators);
        self.set_comparison(kind, order.value);
        Ok(())
    }

    /// The absolute modifier goes to the word in storage, and the negative to the accumulator.
    fn floating_add_to_memory(
        &mut self,
        address: u32,
        modifiers: Modifiers,
        magnitude: bool,
    ) -> Step {
        self.spend(timing::FLOATING_ADD);
        self.monitor_store(address)?;
        let word = self.float_word(address);
        let stored = Float::from_word(word);
        let accumulator = Modifiers {
            absolute: magnitude,
            ..modifiers
        }
        .apply(self.float(Single));
        let sum = if magnitude {
            unit::add_magnitude_to_memory(accumulator, stored, modifiers.absolute, modifiers.mode)
        } else {
            let stored = Modifiers {
                negative: false,
                ..modifiers
            }
            .apply(stored);
            unit::add(accumulator, stored, Single, modifiers.mode)
        };
        self.set_data_flags(DATA_FLAGS.get(word));
        self.write_float(
            address,
            sum.value.to_word() | word & DATA_FLAGS.mask(),
            sum.indicators,
        );
        Ok(())
    }

    #[inline(always)]
    fn floating_store(&mut self, address: u32, modifiers: Modifiers) -> Step {
        let number = unit::load(modifiers.apply(self.float(Single)), Single, modifiers.mode);
        if modifiers.copies() {
            return self.store_float(
                address,
                self.float_word(location::LEFT_ACCUMULATOR),
                number.indicators,
            );
        }
        self.store_float(address, number.value.to_word(), number.indicators)
    }

    fn store_from_double(
        &mut self,
        address: u32,
        modifiers: Modifiers,
        part: fn(Float, Mode) -> Outcome<Float>,
    ) -> Step {
        let number = part(modifiers.apply(self.float(Double)), modifiers.mode);
        self.store_float(address, number.value.to_word(), number.indicators)
    }

    fn store_root(&mut self, address: u32, modifiers: Modifiers) -> Step {
        self.spend(timing::SQUARE_ROOT);
        let radicand = Modifiers {
            negative: false,
            ..modifiers
        }
        .apply(self.float(Single));
        let root = unit::square_root(radicand, modifiers.negative, modifiers.mode);
        self.store_float(address, root.value.to_word(), root.indicators)
    }

    fn shift_fraction(&mut self, amount: i32, modifiers: Modifiers) -> Step {
        self.set_float(
            unit::shift_fraction(self.float(Double), modifiers.apply_to_amount(amount)),
            Double,
        );
        Ok(())
    }

    fn add_to_exponent(&mut self, amount: i32, modifiers: Modifiers) -> Step {
        let accumulator = self.float(Double);
        let is_flagged = accumulator.is_flagged() || amount.abs() >= FLAGGED;
        let amount = if is_flagged {
            amount
        } else {
            modifiers.apply_to_amount(amount)
        };
        self.set_float(
            unit::add_to_exponent(accumulator, amount, modifiers.mode),
            Double,
        );
        Ok(())
    }

    /// Address 8 gives the accumulator with its sign byte.
    #[inline]
    fn float_word(&self, address: u32) -> Word {
        let word = self.storage.word(address);
        if address != location::LEFT_ACCUMULATOR {
            return word;
        }
        STORED_SIGN_BYTE.put(word, self.sign_byte(HELD_SIGN_BYTE))
    }

    #[inline(always)]
    fn fetch_float(&mut self, address: u32) -> Step<Word> {
        self.monitor(address, Indicator::DF)?;
        let word = self.float_word(address);
        self.set_data_flags(DATA_FLAGS.get(word));
        Ok(word)
    }

    #[inline(always)]
    fn operand(&mut self, address: u32, modifiers: Modifiers) -> Step<Float> {
        Ok(modifiers.apply(Float::from_word(self.fetch_float(address)?)))
    }

    /// With the accumulator's flags.
    #[inline(always)]
    fn store_float(&mut self, address: u32, word: Word, indicators: Word) -> Step {
        self.monitor_store(address)?;
        self.write_float(
            address,
            DATA_FLAGS.put(word, self.sign_byte(register::DATA_FLAGS)),
            indicators,
        );
        Ok(())
    }

    #[inline(always)]
    fn write_float(&mut self, address: u32, word: Word, indicators: Word) {
        self.set_floating_result(indicators | Indicator::MOP.bit());
        if address != location::LEFT_ACCUMULATOR {
            return self.write_word(address, word);
        }
        self.storage.set_word(
            address,
            self.storage.word(address) & !UNSIGNED | word & UNSIGNED,
        );
        self.set_register(
            location::SIGN_BYTE,
            HELD_SIGN_BYTE,
            STORED_SIGN_BYTE.get(word),
        );
    }

    /// The number in the accumulator.
    #[inline]
    fn float(&self, precision: Precision) -> Float {
        let left = self.storage.word(location::LEFT_ACCUMULATOR);
        let single = Float::from_word(left).with_sign(self.accumulator_is_negative());
        match precision {
            Single => single,
            Double => Float {
                fraction: self.accumulator() << EXPONENT.length
                    >> (EXPONENT.length + FRACTION_OFFSET),
                ..single
            },
        }
    }

    #[inline(always)]
    fn set_float(&mut self, result: Outcome<Float>, precision: Precision) {
        let word = result.value.to_word();
        if precision == Double {
            let unused = self.accumulator() % (1 << FRACTION_OFFSET);
            self.set_accumulator(result.value.fraction << FRACTION_OFFSET | unused);
        }
        let left = self.storage.word(location::LEFT_ACCUMULATOR);
        self.storage.set_word(
            location::LEFT_ACCUMULATOR,
            left & !UNSIGNED | word & UNSIGNED,
        );
        self.set_register(location::SIGN_BYTE, register::SIGN, SIGN.get(word));
        self.set_floating_result(result.indicators);
    }

    #[inline]
    fn set_floating_result(&mut self, indicators: Word) {
        self.set_indicators(Indicator::ZM.bit(), 0);
        self.set_result(indicators);
    }
}

/// The signed number in the first twelve bits of an effective address.
fn amount(address: u32) -> i32 {
    unit::exponent_of(modifier::AMOUNT.get(format::WORD_ADDRESS.place(address.into())))
}
