//! Variable-field-length instructions: integer arithmetic, conversion and the connectives.

use super::field::Field;
use super::registers::Comparison;
use super::{Processor, Step, timing};
use crate::arithmetic::Outcome;
use crate::arithmetic::connective::{Connected, Connective};
use crate::arithmetic::field::{Format, Operand};
use crate::arithmetic::integer::{self as unit, Number, Radix};
use crate::instruction::format::field as modifier;
use crate::instruction::{Connect, Integer};
use crate::storage::{location, register};
use crate::{Indicator, Word};

/// An integer instruction after indexing.
#[derive(Clone, Copy)]
struct Arithmetic {
    field: Field,
    format: Format,
    offset: u32,
    /// The sign of the operand that is not replaced is inverted.
    negative: bool,
}

/// What the first two bits of the left zeros count tell the routine that a transit enters.
#[derive(Clone, Copy)]
enum Transit {
    Multiply,
    Divide,
    MultiplyAndAdd,
    Set,
}

impl Processor {
    pub(super) fn integer(&mut self, which: Integer, instruction: Word) -> Step {
        self.with_field(instruction, |processor, field| {
            // Most are binary with no offset, and get a copy of the code that shifts nothing.
            match (modifier::DECIMAL.is_set(instruction), field.offset) {
                (false, 0) => processor.integer_as(Radix::Binary, 0, which, instruction, field),
                (is_decimal, offset) => {
                    let radix = if is_decimal {
                        Radix::Decimal
                    } else {
                        Radix::Binary
                    };
                    processor.integer_as(radix, radix.align(offset), which, instruction, field)
                }
            }
        })
    }

    #[inline(always)]
    fn integer_as(
        &mut self,
        radix: Radix,
        offset: u32,
        which: Integer,
        instruction: Word,
        field: Field,
    ) -> Step {
        let order = Arithmetic {
            field,
            format: Format {
                length: field.length,
                byte_size: field.byte_size,
                signed: !modifier::UNSIGNED.is_set(instruction),
                radix,
            },
            offset,
            negative: modifier::NEGATIVE.is_set(instruction),
        };
        match which {
            _ if which.changes_storage() => self.integer_to_memory(which, order),
            Integer::Convert => self.convert(order, false),
            Integer::ConvertDouble => self.convert(order, true),
            _ => self.integer_from_memory(which, order),
        }
    }

    #[inline(always)]
    fn integer_from_memory(&mut self, which: Integer, order: Arithmetic) -> Step {
        let Arithmetic {
            field,
            format,
            offset,
            ..
        } = order;
        let mut operand = format.read(self.fetch_field(field)?);
        operand.number.negative ^= order.negative;
        self.set_data_flags(operand.flags.into());
        let accumulator = self.number();
        let whole = || accumulator.left_of(offset);
        let part = || whole().cut(format.width()).0.with_sign(false);
        match which {
            Integer::Load => self.load_number(unit::load_field(operand, offset, format.radix), 0),
            Integer::LoadWithFlag => self.load_number(
                unit::load_field(operand, offset, format.radix),
                operand.flags,
            ),
            Integer::Add => self.set_number(unit::add(accumulator, operand, offset, format.radix)),
            Integer::AddToMagnitude => self.set_number(unit::add_to_magnitude(
                accumulator,
                operand,
                offset,
                format.radix,
            )),
            Integer::Compare => {
                self.set_comparison(Comparison::First, unit::compare(whole(), operand))
            }
            Integer::CompareIfEqual => {
                self.set_comparison(Comparison::IfEqual, unit::compare(whole(), operand))
            }
            Integer::CompareForRange => {
                self.set_comparison(Comparison::ForRange, unit::compare(whole(), operand))
            }
            Integer::CompareField => {
                self.set_comparison(Comparison::First, unit::compare(part(), operand))
            }
            Integer::CompareFieldIfEqual => {
                self.set_comparison(Comparison::IfEqual, unit::compare(part(), operand))
            }
            Integer::CompareFieldForRange => {
                self.set_comparison(Comparison::ForRange, unit::compare(part(), operand))
            }
            Integer::LoadFactor => {
                self.load_register(location::FACTOR, unit::load_register(operand))
            }
            Integer::LoadTransitAndSet => self.enter_transit(Transit::Set, operand, order),
            _ => self.use_parallel_unit(which, operand, order),
        }
        Ok(())
    }

    /// Multiplication, division and the conversion of a field.
    fn use_parallel_unit(&mut self, which: Integer, operand: Operand, order: Arithmetic) {
        let Arithmetic {
            field,
            format,
            offset,
            ..
        } = order;
        let accumulator = self.number();
        self.spend(timing::PARALLEL_UNIT);
        match (which, format.radix) {
            (Integer::LoadConverted, _) => {
                self.load_number(unit::load_converted(operand, format, field.offset), 0)
            }
            (Integer::LoadTransitConverted, _) => {
                self.load_register(
                    location::TRANSIT,
                    unit::load_transit_converted(operand, format),
                );
            }
            (Integer::Multiply, Radix::Binary) => {
                self.set_number(unit::multiply(accumulator, operand.number, offset))
            }
            (Integer::Multiply, Radix::Decimal) => {
                self.enter_transit(Transit::Multiply, operand, order)
            }
            (Integer::Divide, Radix::Binary) => self.divide(operand.number, offset),
            (Integer::Divide, Radix::Decimal) => {
                self.enter_transit(Transit::Divide, operand, order)
            }
            (_, Radix::Binary) => {
                let factor = Format::REGISTER
                    .read(self.storage.word(location::FACTOR))
                    .number;
                self.set_number(unit::multiply_and_add(
                    accumulator,
                    factor,
                    operand.number,
                    offset,
                ));
            }
            (_, Radix::Decimal) => self.enter_transit(Transit::MultiplyAndAdd, operand, order),
        }
    }

    #[inline(always)]
    fn integer_to_memory(&mut self, which: Integer, order: Arithmetic) -> Step {
        let Arithmetic {
            field,
            format,
            offset,
            negative,
        } = order;
        let original = self.claim_field(field)?;
        let accumulator = self.number();
        let accumulator = accumulator.with_sign(accumulator.negative != negative);
        if let Integer::Store | Integer::StoreRounded = which {
            let result = match which {
                Integer::Store => unit::store(accumulator, offset, format),
                _ => unit::store_rounded(accumulator, offset, format),
            };
            let sign_byte = self.sign_byte(register::SIGN_BYTE) as u8;
            self.replace_field(
                field,
                format.write(result.value, sign_byte),
                result.indicators,
            );
            return Ok(());
        }
        let stored = format.read(original);
        let addend = accumulator.left_of(offset);
        let sum = match which {
            Integer::AddToMemory => unit::add_to_memory(stored.number, addend, format),
            Integer::AddOneToMemory => unit::add_to_memory(
                stored.number,
                Number {
                    magnitude: 1,
                    negative,
                },
                format,
            ),
            _ => unit::add_magnitude_to_memory(stored.number, addend.with_sign(negative), format),
        };
        if !field.covers_indicators() {
            self.set_data_flags(stored.flags.into());
        }
        self.replace_field(field, format.rewrite(original, sum.value), sum.indicators);
        Ok(())
    }

    fn convert(&mut self, order: Arithmetic, double: bool) -> Step {
        self.spend(timing::PARALLEL_UNIT);
        let number = self.number();
        let number = number.with_sign((number.negative && order.format.signed) != order.negative);
        self.set_number(unit::convert(
            number,
            order.format.radix,
            order.offset,
            double,
        ));
        Ok(())
    }

    fn divide(&mut self, divisor: Number, offset: u32) {
        let Some((quotient, remainder)) = unit::divide(self.number(), divisor, offset) else {
            return self.set_indicators(Indicator::MOP.bit(), Indicator::ZD.bit());
        };
        self.set_number(quotient);
        self.storage
            .set_word(location::REMAINDER, Format::REGISTER.write(remainder, 0));
    }

    /// Leaves the operand and the offset for a routine that an interrupt will enter.
    fn enter_transit(&mut self, cause: Transit, operand: Operand, order: Arithmetic) {
        const CAUSE_BITS: u32 = 2;
        self.load_register(location::TRANSIT, unit::load_register(operand));
        let cause = (cause as u32) << (register::LEFT_ZEROS_COUNT.length - CAUSE_BITS);
        self.set_counts(cause, order.field.offset);
        self.raise(match order.format.radix {
            Radix::Binary => Indicator::BTR,
            Radix::Decimal => Indicator::DTR,
        });
    }

    pub(super) fn connect(&mut self, which: Connect, instruction: Word) -> Step {
        self.with_field(instruction, |processor, field| {
            let Field {
                length,
                byte_size,
                offset,
                ..
            } = field;
            let table = modifier::CONNECTIVE.get(instruction) as u8;
            let connective = Connective {
                table,
                length,
                byte_size,
                offset,
            };
            let (left_zeros, all_ones) = if which == Connect::ToMemory {
                let result =
                    connective.to_memory(processor.claim_field(field)?, processor.accumulator());
                let Connected {
                    bits,
                    left_zeros,
                    all_ones,
                } = result.value;
                processor.replace_field(field, bits, result.indicators);
                (left_zeros, all_ones)
            } else {
                let result = connective
                    .to_accumulator(processor.fetch_field(field)?, processor.accumulator());
                let Connected {
                    bits,
                    left_zeros,
                    all_ones,
                } = result.value;
                if which == Connect::ToAccumulator {
                    processor.set_accumulator(bits);
                }
                processor.set_result(result.indicators);
                (left_zeros, all_ones)
            };
            processor.set_counts(left_zeros, all_ones);
            Ok(())
        })
    }

    #[inline]
    fn set_counts(&mut self, left_zeros: u32, all_ones: u32) {
        let counts = register::LEFT_ZEROS_COUNT.place(left_zeros.into())
            | register::ALL_ONES_COUNT.place(all_ones.into());
        self.storage.set_word(location::COUNTS, counts);
    }

    /// The whole accumulator.
    #[inline]
    fn number(&self) -> Number {
        Number {
            magnitude: self.accumulator(),
            negative: self.accumulator_is_negative(),
        }
    }

    #[inline]
    fn set_number(&mut self, result: Outcome<Number>) {
        self.set_accumulator(result.value.magnitude);
        self.set_register(
            location::SIGN_BYTE,
            register::SIGN,
            result.value.negative.into(),
        );
        self.set_result(result.indicators);
    }

    #[inline]
    fn load_number(&mut self, result: Outcome<Number>, flags: u8) {
        self.set_number(result);
        self.set_register(location::SIGN_BYTE, register::DATA_FLAGS, flags.into());
    }

    fn load_register(&mut self, location: u32, result: Outcome<Number>) {
        self.storage
            .set_word(location, Format::REGISTER.write(result.value, 0));
        self.set_result(result.indicators);
    }
}
