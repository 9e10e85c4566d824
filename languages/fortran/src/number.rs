//! Numbers on their way between decimal text and a machine's words. No host float takes part.

use std::cmp::Ordering;
use std::ops::Neg;

use num_bigint::BigUint;
use simrun_language::decimal::Decimal;

/// So many more than any machine keeps that rounding these is rounding the decimal itself.
const DECIMAL_BITS: u32 = 120;

/// `±mantissa × 2^exponent`. Zero has a sign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Number {
    pub negative: bool,
    pub mantissa: u128,
    pub exponent: i32,
}

impl Number {
    pub const ZERO: Self = Self::new(false, 0, 0);

    pub const fn new(negative: bool, mantissa: u128, exponent: i32) -> Self {
        Self {
            negative,
            mantissa,
            exponent,
        }
    }

    /// From digits with at most one point among them.
    pub fn from_decimal(digits: &str, power_of_ten: i32) -> Option<Self> {
        let normalized = Decimal::new(digits, power_of_ten)?.truncated(DECIMAL_BITS);
        Some(normalized.map_or(Self::ZERO, |value| {
            Self::new(false, value.fraction, value.exponent - DECIMAL_BITS as i32)
        }))
    }

    pub const fn is_zero(self) -> bool {
        self.mantissa == 0
    }

    pub const fn with_sign(self, negative: bool) -> Self {
        Self { negative, ..self }
    }

    /// Times a power of two.
    pub const fn scaled(self, power: i32) -> Self {
        Self::new(self.negative, self.mantissa, self.exponent + power)
    }

    /// The power of two that makes the magnitude a fraction from a half up to one.
    pub const fn order(self) -> i32 {
        self.exponent + (u128::BITS - self.mantissa.leading_zeros()) as i32
    }

    /// With a mantissa of exactly so many bits, unless it is zero. The rest is cut off.
    pub fn truncated(self, bits: u32) -> Self {
        if self.is_zero() {
            return Self::ZERO.with_sign(self.negative);
        }
        let exponent = self.order() - bits as i32;
        let mantissa = match exponent - self.exponent {
            excess @ 0.. => self.mantissa >> excess,
            shortfall => self.mantissa << -shortfall,
        };
        Self::new(self.negative, mantissa, exponent)
    }

    /// The same, but halves go away from zero.
    pub fn rounded(self, bits: u32) -> Self {
        let longer = self.truncated(bits + 1);
        let mantissa = longer.mantissa.div_ceil(2);
        Self::new(self.negative, mantissa, longer.exponent + 1).truncated(bits)
    }

    /// Without its fraction.
    pub fn whole(self) -> Self {
        if self.exponent >= 0 {
            return self;
        }
        let mantissa = self.mantissa.checked_shr(self.exponent.unsigned_abs());
        Self::new(self.negative, mantissa.unwrap_or(0), 0)
    }

    /// The whole part, if it fits.
    pub fn to_integer(self) -> Option<i64> {
        let whole = self.whole();
        if whole.is_zero() {
            return Some(0);
        }
        let fits = whole.order() < i64::BITS as i32;
        let magnitude = fits.then(|| (whole.mantissa << whole.exponent) as i64)?;
        Some(if self.negative { -magnitude } else { magnitude })
    }

    pub(crate) fn compare_magnitudes(self, other: Self) -> Ordering {
        let key = |number: Self| {
            let mantissa = number.truncated(u128::BITS).mantissa;
            (mantissa != 0).then_some((number.order(), mantissa))
        };
        key(self).cmp(&key(other))
    }

    /// The digits of the magnitude times a power of ten, to the nearest whole number.
    pub(crate) fn rounded_digits(self, power_of_ten: i32) -> String {
        ((self.scaled(1).times_ten_to(power_of_ten) + 1_u8) >> 1_u8).to_string()
    }

    /// The power of ten that makes the magnitude a fraction from a tenth up to one.
    pub(crate) fn decimal_order(self) -> i32 {
        // 0.30103 is the logarithm of two. Starting low leaves a whole part whose digits count.
        let low = (self.order() * 30_103).div_euclid(100_000) - 2;
        low + self.times_ten_to(-low).to_string().len() as i32
    }

    pub(crate) fn times_ten_to(self, power: i32) -> BigUint {
        let ten_to = |power: i32| BigUint::from(10_u8).pow(power.max(0).unsigned_abs());
        let numerator = (ten_to(power) * self.mantissa) << self.exponent.max(0);
        (numerator / ten_to(-power)) >> (-self.exponent).max(0)
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self::new(value < 0, value.unsigned_abs().into(), 0)
    }
}

impl Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        self.with_sign(!self.negative)
    }
}
