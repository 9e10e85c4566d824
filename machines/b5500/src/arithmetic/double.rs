//! Double precision: 26 digits of mantissa in two words. Results are always normalized.

use super::{Fault, MANTISSA_BITS, Number, Outcome};
use crate::Word;

/// A double-precision number. On the stack the high word lies above the low one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Double {
    /// An ordinary number: the sign, the exponent and the first 13 digits.
    pub high: Word,
    /// Thirteen more digits, to the right of the point, in the mantissa field.
    pub low: Word,
}

impl From<Word> for Double {
    fn from(high: Word) -> Double {
        Double {
            high,
            low: Word::ZERO,
        }
    }
}

const DIGITS: i32 = 26;

/// A double out of its words: mantissa × 8^(exponent - 13).
#[derive(Clone, Copy)]
struct Long {
    negative: bool,
    exponent: i32,
    mantissa: u128,
}

impl Long {
    fn of(double: Double) -> Long {
        Long {
            negative: double.high.is_negative(),
            exponent: double.high.exponent(),
            mantissa: u128::from(double.high.mantissa()) << MANTISSA_BITS
                | u128::from(double.low.mantissa()),
        }
    }

    fn halves(self) -> (u128, u128) {
        (
            self.mantissa >> MANTISSA_BITS,
            self.mantissa & u128::from(Word::MAX_INTEGER),
        )
    }

    /// Leading zero digits; negative when the mantissa has outgrown its 26.
    fn spare_digits(self) -> i32 {
        DIGITS
            - self
                .mantissa
                .checked_ilog2()
                .map_or(0, |bit| bit as i32 / 3 + 1)
    }

    /// A negative count shifts right, and the digits that fall off are lost.
    fn shifted_left(self, digits: i32) -> Long {
        let bits = 3 * digits.unsigned_abs();
        let mantissa = if digits < 0 {
            self.mantissa.unbounded_shr(bits)
        } else {
            self.mantissa.unbounded_shl(bits)
        };
        Long {
            mantissa,
            exponent: self.exponent - digits,
            ..self
        }
    }

    fn normalized(self) -> Long {
        self.shifted_left(self.spare_digits())
    }

    /// Brings this number and one with no larger an exponent to the same exponent. Says whether
    /// the last digit that the other lost was 4 or more.
    fn align(&mut self, other: &mut Long) -> bool {
        let gap = self.exponent - other.exponent;
        *self = self.shifted_left(if self.mantissa == 0 {
            gap
        } else {
            gap.min(self.spare_digits())
        });
        // Scaling stops as soon as both halves are empty.
        let digits = (DIGITS - other.spare_digits()).max(14);
        let with_lost_digit = other
            .shifted_left(1 - digits.min(self.exponent - other.exponent))
            .mantissa;
        *other = Long {
            mantissa: with_lost_digit >> 3,
            exponent: self.exponent,
            ..*other
        };
        with_lost_digit & 4 != 0
    }

    fn pack(self) -> Outcome<Double> {
        if self.mantissa == 0 {
            return Outcome::of(Double::default());
        }
        let normal = self.normalized();
        let (high, low) = normal.halves();
        let Outcome { value, fault } = Number {
            negative: normal.negative,
            exponent: normal.exponent,
            mantissa: high as u64,
        }
        .pack();
        Outcome {
            value: Double {
                high: value,
                low: Word::new(low as u64),
            },
            fault,
        }
    }

    /// The product of two normalized numbers. The hardware leaves out the product of the low
    /// halves and keeps one extra digit of the cross products, for normalizing.
    fn times(self, other: Long) -> Long {
        let ((high, low), (other_high, other_low)) = (self.halves(), other.halves());
        let cross = high * other_low + low * other_high;
        Long {
            negative: self.negative != other.negative,
            exponent: self.exponent + other.exponent + 12,
            mantissa: ((high * other_high) << 3) + (cross >> (MANTISSA_BITS - 3)),
        }
    }
}

impl Double {
    /// DLA. The last digit that scaling drops becomes a carry into the right operand, whichever
    /// operand it came from. So a difference can be off by more than a unit in its 26th digit.
    #[expect(clippy::should_implement_trait, reason = "the sum comes with a fault")]
    pub fn add(self, right: Double) -> Outcome<Double> {
        let (mut left, mut right) = (Long::of(self), Long::of(right));
        let carry = if left.exponent >= right.exponent {
            left.align(&mut right)
        } else {
            right.align(&mut left)
        };
        let addend = right.mantissa + u128::from(carry);
        if left.negative == right.negative {
            return Long {
                mantissa: left.mantissa + addend,
                ..left
            }
            .pack();
        }
        let negative = left.negative != (addend > left.mantissa);
        Long {
            negative,
            mantissa: left.mantissa.abs_diff(addend),
            ..left
        }
        .pack()
    }

    /// DLS.
    pub fn subtract(self, right: Double) -> Outcome<Double> {
        self.add(Double {
            high: right.high.with_bit(1, !right.high.is_negative()),
            ..right
        })
    }

    /// DLM. The product is cut, not rounded.
    pub fn multiply(self, right: Double) -> Outcome<Double> {
        Long::of(self)
            .normalized()
            .times(Long::of(right).normalized())
            .pack()
    }

    /// DLD. The hardware divides by the divisor's high half H alone, and then allows for its low
    /// half L by multiplying by 1 - L/H. Division by zero leaves the dividend.
    pub fn divide(self, right: Double) -> Outcome<Double> {
        let (dividend, divisor) = (Long::of(self).normalized(), Long::of(right).normalized());
        let (high, low) = divisor.halves();
        if high == 0 {
            return Outcome::faulted(self, Fault::DivideByZero);
        }
        let quotient = Long {
            negative: dividend.negative != divisor.negative,
            exponent: dividend.exponent - divisor.exponent - 13,
            mantissa: (dividend.mantissa << MANTISSA_BITS) / high,
        }
        .normalized();
        let uncorrected = quotient.pack();
        let ratio = (low << (MANTISSA_BITS - 3)) / high;
        if ratio == 0 || uncorrected.fault.is_some() {
            return uncorrected;
        }
        let one = 1 << (3 * (DIGITS - 1));
        let correction = Long {
            negative: false,
            exponent: -12,
            mantissa: one - ratio,
        };
        quotient.times(correction.normalized()).pack()
    }
}
