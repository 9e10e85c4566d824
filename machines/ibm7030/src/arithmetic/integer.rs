//! Variable-field-length arithmetic and radix conversion (the manual, pages 55 to 74).
//!
//! An offset counts bits from the right end of the accumulator; in decimal it is a multiple of 4.

use std::cmp::Ordering;

use super::decimal::{self, DIGIT_BITS};
use super::field::{Format, Operand};
use super::{Outcome, result_indicators, signed_order, wide_ones};
use crate::{Indicator, Word};

/// The longest multiplier, multiplicand or divisor, and the longest product or dividend.
const FACTOR_BITS: u32 = 48;
const PRODUCT_BITS: u32 = 96;
/// Where a product, and the binary side of CV and DCV, lie: on the floating-point fractions.
const DOUBLE_OFFSET: u32 = 20;
const SINGLE_OFFSET: u32 = 68;
const MOST_CONVERTED_DIGITS: u32 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Radix {
    Binary,
    Decimal,
}

/// Sign and magnitude. A decimal magnitude has four bits to a digit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Number {
    pub magnitude: u128,
    pub negative: bool,
}

impl Radix {
    #[inline]
    fn add(self, left: u128, right: u128) -> (u128, bool) {
        match self {
            Self::Binary => left.overflowing_add(right),
            Self::Decimal => decimal::add(left, right),
        }
    }

    #[inline]
    fn subtract(self, left: u128, right: u128) -> u128 {
        match self {
            Self::Binary => left.wrapping_sub(right),
            Self::Decimal => decimal::subtract(left, right),
        }
    }

    /// Into the other radix.
    fn convert(self, magnitude: u128) -> u128 {
        match self {
            Self::Binary => decimal::from_binary(magnitude),
            Self::Decimal => decimal::to_binary(magnitude),
        }
    }

    /// The offset as this radix takes it.
    #[inline]
    pub fn align(self, offset: u32) -> u32 {
        match self {
            Self::Binary => offset,
            Self::Decimal => offset - offset % DIGIT_BITS,
        }
    }

    fn other(self) -> Self {
        match self {
            Self::Binary => Self::Decimal,
            Self::Decimal => Self::Binary,
        }
    }
}

impl Number {
    #[inline]
    pub fn with_sign(self, negative: bool) -> Self {
        Self { negative, ..self }
    }

    #[inline]
    pub fn with_magnitude(self, magnitude: u128) -> Self {
        Self { magnitude, ..self }
    }

    /// Without the bits to the right of an offset.
    #[inline]
    pub fn left_of(self, offset: u32) -> Self {
        self.with_magnitude(self.magnitude >> offset)
    }

    /// The low bits, and whether any others were significant.
    #[inline]
    pub fn cut(self, width: u32) -> (Self, bool) {
        let kept = self.magnitude & wide_ones(width);
        (self.with_magnitude(kept), kept != self.magnitude)
    }

    /// Moved left to an offset, and whether significant bits fell off the accumulator.
    #[inline]
    fn at(self, offset: u32) -> (Self, bool) {
        let moved = self.magnitude << offset;
        (
            self.with_magnitude(moved),
            moved >> offset != self.magnitude,
        )
    }

    #[inline]
    fn described(self) -> Outcome<Self> {
        Outcome {
            value: self,
            indicators: result_indicators(self.magnitude == 0, self.negative),
        }
    }
}

impl From<Number> for Operand {
    fn from(number: Number) -> Self {
        Self {
            number,
            flags: 0,
            overlong: false,
        }
    }
}

#[inline]
fn partial(condition: bool) -> Word {
    Indicator::PF.when(condition)
}

/// A zero sum has the sign of `left`. `right_is_longer` says that `right` has lost high bits.
#[inline]
fn sum(left: Number, right: Number, right_is_longer: bool, radix: Radix) -> (Number, bool) {
    if left.negative == right.negative {
        let (magnitude, carry) = radix.add(left.magnitude, right.magnitude);
        return (left.with_magnitude(magnitude), carry);
    }
    let right_is_larger = right_is_longer || right.magnitude > left.magnitude;
    let (larger, smaller) = if right_is_larger {
        (right, left)
    } else {
        (left, right)
    };
    (
        larger.with_magnitude(radix.subtract(larger.magnitude, smaller.magnitude)),
        false,
    )
}

#[inline]
fn load(operand: Operand, offset: u32) -> Outcome<Number> {
    let (number, lost) = operand.number.at(offset);
    number.described().and(partial(lost || operand.overlong))
}

/// L and LWF. A decimal field is added to zero, so a digit above nine carries (*Programming
/// Examples*, problem 2.3).
#[inline]
pub fn load_field(mut operand: Operand, offset: u32, radix: Radix) -> Outcome<Number> {
    operand.number.magnitude = radix.add(0, operand.number.magnitude).0;
    load(operand, offset)
}

/// Into the factor or transit register.
pub fn load_register(operand: Operand) -> Outcome<Number> {
    let (number, lost) = operand.number.cut(Format::REGISTER.width());
    number.described().and(partial(lost || operand.overlong))
}

#[inline(always)]
pub fn add(accumulator: Number, operand: Operand, offset: u32, radix: Radix) -> Outcome<Number> {
    let (addend, lost) = operand.number.at(offset);
    let lost = lost || operand.overlong;
    let (number, carry) = sum(accumulator, addend, lost, radix);
    number
        .described()
        .and(partial(lost) | Indicator::LC.when(carry))
}

pub fn add_to_magnitude(
    accumulator: Number,
    operand: Operand,
    offset: u32,
    radix: Radix,
) -> Outcome<Number> {
    let total = add(accumulator.with_sign(false), operand, offset, radix);
    without_sign_change(total, false, accumulator.negative)
}

/// A total whose sign is not `expected` becomes zero. The result has the sign `negative`.
fn without_sign_change(total: Outcome<Number>, expected: bool, negative: bool) -> Outcome<Number> {
    let magnitude = if total.value.negative == expected {
        total.value.magnitude
    } else {
        0
    };
    let exceptions = total.indicators & (Indicator::PF.bit() | Indicator::LC.bit());
    Number {
        magnitude,
        negative,
    }
    .described()
    .and(exceptions)
}

/// `addend` is the part of the accumulator left of the offset.
#[inline(always)]
fn sum_in_field(stored: Number, addend: Number, format: Format) -> Outcome<Number> {
    let (addend, lost) = addend.cut(format.width());
    let (total, carry) = sum(stored, addend, false, format.radix);
    let (total, beyond) = total.cut(format.width());
    total
        .described()
        .and(partial(lost) | Indicator::LC.when(carry || beyond))
}

#[inline]
pub fn add_to_memory(stored: Number, addend: Number, format: Format) -> Outcome<Number> {
    let total = sum_in_field(stored, addend, format);
    total.and(Indicator::LC.when(total.value.negative && !format.signed))
}

pub fn add_magnitude_to_memory(stored: Number, addend: Number, format: Format) -> Outcome<Number> {
    without_sign_change(
        sum_in_field(stored, addend, format),
        stored.negative,
        stored.negative,
    )
}

/// The part of the accumulator that a field takes.
#[inline(always)]
pub fn store(accumulator: Number, offset: u32, format: Format) -> Outcome<Number> {
    let (number, lost) = accumulator.left_of(offset).cut(format.width());
    number.described().and(partial(lost))
}

pub fn store_rounded(accumulator: Number, offset: u32, format: Format) -> Outcome<Number> {
    let (place_bits, half) = match format.radix {
        Radix::Binary => (1, 1),
        Radix::Decimal => (DIGIT_BITS, 5),
    };
    let dropped = offset
        .checked_sub(place_bits)
        .map(|place| accumulator.left_of(place).cut(place_bits).0);
    let rounding =
        accumulator.with_magnitude(dropped.is_some_and(|digit| digit.magnitude >= half).into());
    let (kept, lost) = accumulator.left_of(offset).cut(format.width());
    let (total, carry) = sum(kept, rounding, false, format.radix);
    let (total, beyond) = total.cut(format.width());
    total
        .described()
        .and(partial(lost) | Indicator::LC.when(carry || beyond))
}

/// Zeros are equal, whatever their signs.
#[inline]
pub fn compare(left: Number, right: Operand) -> Ordering {
    let magnitudes = if right.overlong {
        Ordering::Less
    } else {
        left.magnitude.cmp(&right.number.magnitude)
    };
    if magnitudes.is_eq() && left.magnitude == 0 {
        return Ordering::Equal;
    }
    signed_order(magnitudes, left.negative, right.number.negative)
}

#[inline]
fn product(left: Number, right: Number) -> (Number, bool) {
    let ((left, left_lost), (right, right_lost)) = (left.cut(FACTOR_BITS), right.cut(FACTOR_BITS));
    let product = Number {
        magnitude: left.magnitude * right.magnitude,
        negative: left.negative != right.negative,
    };
    (product, left_lost || right_lost)
}

/// Binary only. The product is left at offset 20.
pub fn multiply(accumulator: Number, operand: Number, offset: u32) -> Outcome<Number> {
    let (product, lost) = product(accumulator.left_of(offset), operand);
    load(product.into(), DOUBLE_OFFSET).and(partial(lost))
}

/// Binary only.
pub fn multiply_and_add(
    accumulator: Number,
    factor: Number,
    operand: Number,
    offset: u32,
) -> Outcome<Number> {
    let (product, lost) = product(factor, operand);
    add(accumulator, product.into(), offset, Radix::Binary).and(partial(lost))
}

/// Binary only. The quotient at the offset, and the remainder; `None` for a zero divisor.
pub fn divide(
    accumulator: Number,
    divisor: Number,
    offset: u32,
) -> Option<(Outcome<Number>, Number)> {
    let (dividend, dividend_lost) = accumulator.left_of(offset).cut(PRODUCT_BITS);
    let (divisor, divisor_lost) = divisor.cut(FACTOR_BITS);
    let quotient = Number {
        magnitude: dividend.magnitude.checked_div(divisor.magnitude)?,
        negative: dividend.negative != divisor.negative,
    };
    let remainder = dividend.with_magnitude(dividend.magnitude % divisor.magnitude);
    Some((
        load(quotient.into(), offset).and(partial(dividend_lost || divisor_lost)),
        remainder,
    ))
}

/// A field in the other radix, and whether it had too many digits to convert.
fn converted(operand: Operand, format: Format) -> (Number, bool) {
    let too_long = format.width() > MOST_CONVERTED_DIGITS * DIGIT_BITS;
    (
        operand
            .number
            .with_magnitude(format.radix.convert(operand.number.magnitude)),
        too_long,
    )
}

pub fn load_converted(operand: Operand, format: Format, offset: u32) -> Outcome<Number> {
    let (number, too_long) = converted(operand, format);
    load(number.into(), format.radix.other().align(offset)).and(partial(too_long))
}

pub fn load_transit_converted(operand: Operand, format: Format) -> Outcome<Number> {
    let (number, too_long) = converted(operand, format);
    let (number, lost) = number.cut(match format.radix {
        Radix::Binary => Format::REGISTER.width(),
        Radix::Decimal => FACTOR_BITS,
    });
    number.described().and(partial(too_long || lost))
}

/// CV or DCV. `from` is the radix of the accumulator, and the offset is of the decimal side.
pub fn convert(accumulator: Number, from: Radix, offset: u32, double: bool) -> Outcome<Number> {
    let decimal_offset = Radix::Decimal.align(offset);
    let (binary_offset, binary_bits) = if double {
        (DOUBLE_OFFSET, PRODUCT_BITS)
    } else {
        (SINGLE_OFFSET, FACTOR_BITS)
    };
    let (source, result_bits, result_offset) = match from {
        Radix::Binary => (
            accumulator.left_of(binary_offset).cut(binary_bits).0,
            PRODUCT_BITS,
            decimal_offset,
        ),
        Radix::Decimal => (
            accumulator.left_of(decimal_offset),
            binary_bits,
            binary_offset,
        ),
    };
    let (number, lost) = source
        .with_magnitude(from.convert(source.magnitude))
        .cut(result_bits);
    load(number.into(), result_offset).and(partial(lost))
}
