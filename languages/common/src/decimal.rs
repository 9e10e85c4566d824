//! Exact conversion of decimal constants to binary. No host float takes part.

use num_bigint::BigUint;

/// Far outside every machine's range, and small enough to raise ten to.
const LARGEST_POWER: i32 = 2_000;

/// A magnitude: digits times a power of ten.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    numerator: BigUint,
    denominator: BigUint,
}

/// `fraction × 2^(exponent − bits)`, with the top one of the fraction's bits set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Normalized {
    pub fraction: u128,
    pub exponent: i32,
}

impl Decimal {
    /// From digits with at most one point among them. `None` if the text is anything else.
    pub fn new(digits: &str, power_of_ten: i32) -> Option<Self> {
        let (whole, places) = digits.split_once('.').unwrap_or((digits, ""));
        let digits = [whole, places].concat();
        if !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let power = power_of_ten.saturating_sub(i32::try_from(places.len()).ok()?);
        let power = power.clamp(-LARGEST_POWER, LARGEST_POWER);
        let ten_to = |power: i32| BigUint::from(10_u8).pow(power.max(0).unsigned_abs());
        Some(Self {
            numerator: digits.parse::<BigUint>().ok()? * ten_to(power),
            denominator: ten_to(-power),
        })
    }

    /// The whole part of the value times `2^shift`, if that fits.
    pub fn scaled(&self, shift: i32) -> Option<u128> {
        let numerator = &self.numerator << shift.max(0);
        let denominator = &self.denominator << (-shift).max(0);
        (numerator / denominator).try_into().ok()
    }

    /// Rounded to a fraction of up to 120 bits, halves upwards. `None` for zero.
    pub fn rounded(&self, bits: u32) -> Option<Normalized> {
        let Normalized { fraction, exponent } = self.truncated(bits + 1)?;
        let fraction = fraction.div_ceil(2);
        let carry = fraction >> bits;
        Some(Normalized {
            fraction: fraction >> carry,
            exponent: exponent + carry as i32,
        })
    }

    /// Cut off to a fraction of up to 120 bits. `None` for zero.
    pub fn truncated(&self, bits: u32) -> Option<Normalized> {
        // The lengths give the exponent or one less.
        let estimate = self.numerator.bits() as i32 - self.denominator.bits() as i32;
        let fraction = self
            .scaled(bits as i32 - estimate)
            .filter(|&fraction| fraction != 0)?;
        let excess = fraction >> bits;
        Some(Normalized {
            fraction: fraction >> excess,
            exponent: estimate + excess as i32,
        })
    }
}

/// Exact arithmetic, for assemblers that work out constants.
impl Decimal {
    pub fn whole(value: u128) -> Self {
        Self {
            numerator: value.into(),
            denominator: 1_u8.into(),
        }
    }

    /// The bits that the exact value takes, by which a caller can bound its work.
    pub fn size(&self) -> u64 {
        self.numerator.bits() + self.denominator.bits()
    }

    pub fn is_whole(&self) -> bool {
        &self.numerator % &self.denominator == BigUint::ZERO
    }

    pub fn times(&self, other: &Self) -> Self {
        Self {
            numerator: &self.numerator * &other.numerator,
            denominator: &self.denominator * &other.denominator,
        }
    }

    /// `None` for zero.
    pub fn reciprocal(&self) -> Option<Self> {
        (self.numerator != BigUint::ZERO).then(|| Self {
            numerator: self.denominator.clone(),
            denominator: self.numerator.clone(),
        })
    }

    pub fn plus(&self, other: &Self) -> Self {
        let (left, right, denominator) = self.in_common(other);
        Self {
            numerator: left + right,
            denominator,
        }
    }

    /// The size of the difference, and whether `other` is the larger.
    pub fn minus(&self, other: &Self) -> (Self, bool) {
        let (left, right, denominator) = self.in_common(other);
        let is_negative = right > left;
        let numerator = if is_negative {
            right - left
        } else {
            left - right
        };
        (
            Self {
                numerator,
                denominator,
            },
            is_negative,
        )
    }

    fn in_common(&self, other: &Self) -> (BigUint, BigUint, BigUint) {
        (
            &self.numerator * &other.denominator,
            &other.numerator * &self.denominator,
            &self.denominator * &other.denominator,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rounded(digits: &str, power: i32, bits: u32) -> Option<(u128, i32)> {
        let value = Decimal::new(digits, power).unwrap().rounded(bits)?;
        Some((value.fraction, value.exponent))
    }

    #[test]
    fn fifty_three_bits_agree_with_ieee_754() {
        for (digits, power) in [
            ("0.1", 0),
            ("123456789.987654321", 20),
            ("7", -300),
            ("1", 0),
        ] {
            let bits = format!("{digits}e{power}")
                .parse::<f64>()
                .unwrap()
                .to_bits();
            let fraction = u128::from(bits & ((1 << 52) - 1) | 1 << 52);
            assert_eq!(
                rounded(digits, power, 53),
                Some((fraction, (bits >> 52) as i32 - 1022))
            );
        }
    }

    #[test]
    fn rounding_can_carry_into_the_exponent() {
        assert_eq!(rounded(".9999", 0, 4), Some((0b1000, 1)));
        assert_eq!(rounded("0.", 5, 4), None);
    }

    #[test]
    fn scaling_truncates() {
        assert_eq!(Decimal::new("1.9", 0).unwrap().scaled(1), Some(3));
        assert_eq!(Decimal::new("1.2.3", 0), None);
        assert_eq!(Decimal::new(".", 0), None);
    }
}
