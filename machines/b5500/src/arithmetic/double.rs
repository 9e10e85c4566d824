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
            self.mantissa << bits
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
    /// DLA. The operand that is scaled to line up with the other is rounded before it is added.
    #[expect(clippy::should_implement_trait, reason = "the sum comes with a fault")]
    pub fn add(self, right: Double) -> Outcome<Double> {
        let (first, second) = (Long::of(self), Long::of(right));
        let (large, small) = if first.exponent >= second.exponent {
            (first, second)
        } else {
            (second, first)
        };
        if large.mantissa == 0 {
            return small.pack();
        }
        let large = large.shifted_left(large.spare_digits().min(large.exponent - small.exponent));
        let addend = (small
            .shifted_left(small.exponent - large.exponent + 1)
            .mantissa
            + 4)
            >> 3;
        if large.negative == small.negative {
            return Long {
                mantissa: large.mantissa + addend,
                ..large
            }
            .pack();
        }
        let negative = large.negative != (addend > large.mantissa);
        Long {
            negative,
            mantissa: large.mantissa.abs_diff(addend),
            ..large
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
