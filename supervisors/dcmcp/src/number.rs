//! The machine's arithmetic with Rust's operators, for the run-time routines.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::LazyLock;

use simrun_b5500::Word;
use simrun_b5500::arithmetic::{self, Double, Fault, Outcome};

/// A single-precision number. An underflow gives zero and any other fault the largest number, so
/// a caller that cares checks its operands first.
#[derive(Clone, Copy, Debug)]
pub struct Real(pub Word);

/// A double-precision number, with faults treated as for [`Real`].
#[derive(Clone, Copy, Debug)]
pub struct Long(pub Double);

const LARGEST: Word = Word::from_parts(false, 63, Word::MAX_INTEGER);

fn saturated<T: Default + From<Word>>(outcome: Outcome<T>) -> T {
    outcome.checked().unwrap_or_else(|_| LARGEST.into())
}

macro_rules! operator {
    ($trait:ident, $method:ident, $operation:ident) => {
        impl $trait for Real {
            type Output = Real;
            fn $method(self, right: Real) -> Real {
                Real(saturated(arithmetic::$operation(self.0, right.0)))
            }
        }

        impl $trait for Long {
            type Output = Long;
            fn $method(self, right: Long) -> Long {
                Long(saturated(self.0.$operation(right.0)))
            }
        }
    };
}

operator!(Add, add, add);
operator!(Sub, sub, subtract);
operator!(Mul, mul, multiply);
operator!(Div, div, divide);

impl Neg for Real {
    type Output = Real;
    fn neg(self) -> Real {
        Real(self.0.with_bit(1, !self.0.is_negative()))
    }
}

impl Neg for Long {
    type Output = Long;
    fn neg(self) -> Long {
        let high = (-Real(self.0.high)).0;
        Long(Double { high, ..self.0 })
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Real) -> bool {
        arithmetic::compare(self.0, other.0).is_eq()
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Real) -> Option<Ordering> {
        Some(arithmetic::compare(self.0, other.0))
    }
}

/// The highest power of ten that a word holds.
const MAX_POWER: usize = 68;

static POWERS_OF_TEN: LazyLock<Vec<Real>> = LazyLock::new(|| {
    let (one, ten) = (Long::of(1), Long::of(10));
    std::iter::successors(Some(one * one), |&power| Some(power * ten))
        .take(MAX_POWER + 1)
        .map(Long::rounded)
        .collect()
});

impl Real {
    pub const ZERO: Real = Real::of(0);
    pub const ONE: Real = Real::of(1);
    pub const MAX_INTEGER: Real = Real::of(Word::MAX_INTEGER as i64);

    pub const fn of(integer: i64) -> Real {
        Real(Word::from_integer(integer))
    }

    /// `10^power`, rounded; the largest number for a power beyond the machine.
    pub fn ten_to(power: usize) -> Real {
        POWERS_OF_TEN.get(power).copied().unwrap_or(Real(LARGEST))
    }

    /// Multiplies or divides by a power of ten.
    pub fn scaled(self, power: i64) -> Real {
        let step = power.clamp(-(MAX_POWER as i64), MAX_POWER as i64);
        let factor = Real::ten_to(step.unsigned_abs() as usize);
        let scaled = if step < 0 {
            self / factor
        } else {
            self * factor
        };
        match power - step {
            0 => scaled,
            rest => scaled.scaled(rest.clamp(-(MAX_POWER as i64), MAX_POWER as i64)),
        }
    }

    pub fn abs(self) -> Real {
        Real(self.0.with_bit(1, false))
    }

    pub fn is_zero(self) -> bool {
        self.0.mantissa() == 0
    }

    /// False for minus zero.
    pub fn is_negative(self) -> bool {
        self.0.is_negative() && !self.is_zero()
    }

    /// Rounded as an integer store rounds.
    pub fn to_integer(self) -> Result<i64, Fault> {
        let integer = arithmetic::integerize(self.0.with_bit(0, false)).checked()?;
        Ok(integer.signed_mantissa())
    }

    /// The mantissa shifted left until its first octal digit is not zero, and the exponent then.
    pub fn normalized(self) -> (u64, i32) {
        let digits = (self.0.mantissa().leading_zeros() - 25) / 3;
        (
            self.0.mantissa() << (3 * digits),
            self.0.exponent() - digits as i32,
        )
    }

    /// The power of ten of the first digit; 0 for zero.
    pub fn decimal_exponent(self) -> i64 {
        if self.is_zero() {
            return 0;
        }
        // No number reaches 8^(exponent + 13), and log10(8) is just over 0.903.
        let mut power = (i64::from(self.0.exponent()) + 13) * 903 / 1000 + 1;
        while power > MAX_POWER as i64 || self.abs() < Real::ONE.scaled(power) {
            power -= 1;
        }
        power
    }
}

impl Long {
    pub fn of(integer: i64) -> Long {
        Real::of(integer).into()
    }

    /// The nearest single-precision number.
    pub fn rounded(self) -> Real {
        let Double { high, low } = self.0;
        if low.mantissa() >> 38 == 0 {
            return Real(high);
        }
        Real(high) + Real(Word::from_parts(high.is_negative(), high.exponent(), 1))
    }

    pub fn high(self) -> Real {
        Real(self.0.high)
    }
}

impl From<Real> for Long {
    fn from(real: Real) -> Long {
        Long(real.0.into())
    }
}

/// The integer that a word rounds to, or the bound on its side.
pub fn integer(word: Word) -> i64 {
    let bound = Word::MAX_INTEGER as i64;
    let overflowed = if word.is_negative() { -bound } else { bound };
    Real(word).to_integer().unwrap_or(overflowed)
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub fn host(x: Real) -> f64 {
        x.0.signed_mantissa() as f64 * 8_f64.powi(x.0.exponent())
    }

    /// Numbers from about 10^-9 to 10^4.
    pub fn samples() -> impl Iterator<Item = Real> {
        (1..400).map(|n| Real::of(n * n * 37 + 11).scaled(n % 9 - 11))
    }

    /// The expected words are exact powers, rounded to 13 octal digits with big integers.
    #[test]
    fn powers_of_ten_are_correctly_rounded() {
        assert_eq!(Real::ten_to(0).0.bits(), 0o1141_0000_0000_0000);
        assert_eq!(Real::ten_to(17).0.bits(), 0o0065_4321_2741_3543);
        assert_eq!(Real::ten_to(22).0.bits(), 0o0142_0741_4740_6234);
    }

    #[test]
    fn the_decimal_exponent_holds_at_both_ends_of_the_range() {
        assert_eq!(Real::of(999).decimal_exponent(), 2);
        assert_eq!(Real::of(-1000).decimal_exponent(), 3);
        assert_eq!(Real(LARGEST).decimal_exponent(), 68);
        let smallest = Word::from_parts(false, -63, 1 << 36);
        assert_eq!(Real(smallest).decimal_exponent(), -47);
    }
}
