//! LN and EXP, in single precision.
//!
//! Recorded runs depend on the last digit of these two, so they are not rounded correctly: they
//! evaluate the approximations that Burroughs chose, with Burroughs' coefficients.

use simrun_b5500::Word;

use super::mathematics::DomainError;
use crate::number::Real;

const fn octal(bits: u64) -> Real {
    Real(Word::new(bits))
}

const HALF: Real = octal(0o1154_0000_0000_0000);
const TWO: Real = octal(0o1142_0000_0000_0000);
const LN_8_LESS_2: Real = octal(0o1165_0531_0771_6726);
const LOG2_E: Real = octal(0o1141_3425_2166_2454);

/// e^(-1/4), e^(1/4), e^(3/4), e^(5/4) and e^(7/4).
const BOUNDS: [Real; 5] = [
    octal(0o1156_1657_5747_5261),
    octal(0o1141_2213_2743_6077),
    octal(0o1142_0737_1666_4320),
    octal(0o1143_3730_3435_5542),
    octal(0o1145_6022_6644_0557),
];

/// e^(-k/2), for k from 0 to 4: what brings a number beyond `BOUNDS[k]` back near 1.
const REDUCERS: [Real; 5] = [
    Real::ONE,
    octal(0o1154_6642_6277_0676),
    octal(0o1152_7426_5306_6132),
    octal(0o1151_6217_4167_1113),
    octal(0o1151_0522_5252_1677),
];

/// ln((1 + z) / (1 - z)) / z, in powers of z², the highest first.
const LN_RATIO: [Real; 6] = [
    octal(0o1151_4066_5772_7033),
    octal(0o1151_6155_4210_7107),
    octal(0o1152_2222_2436_6610),
    octal(0o1153_1463_1462_5377),
    octal(0o1155_2525_2525_2530),
    TWO,
];

/// 2^f is (even + odd) / (even - odd), for f from 0 to 1. Both are in powers of f², and the odd
/// part is then multiplied by f.
const EVEN_PART: [Real; 3] = [
    octal(0o1135_3267_3717_5655),
    octal(0o1102_3606_3350_0106),
    octal(0o1075_6217_1746_6364),
];
const ODD_PART: [Real; 3] = [
    Real::ONE,
    octal(0o1111_5543_2413_1444),
    octal(0o1072_0024_1124_7315),
];

fn polynomial(coefficients: &[Real], x: Real) -> Real {
    let rest = coefficients[1..].iter();
    rest.fold(coefficients[0], |sum, &coefficient| sum * x + coefficient)
}

/// For a number between the first two bounds.
fn ln_near_one(x: Real) -> Real {
    let excess = x - Real::ONE;
    let z = excess / (excess + TWO);
    polynomial(&LN_RATIO, z * z) * z
}

pub fn ln(x: Real) -> Result<Real, DomainError> {
    if x.is_zero() {
        return Err(DomainError::ZeroLn);
    }
    if x.is_negative() {
        return Err(DomainError::NegativeLn);
    }
    let (mantissa, exponent) = x.normalized();
    if BOUNDS[0] < x && x < BOUNDS[1] {
        return Ok(ln_near_one(Real(Word::from_parts(
            false, exponent, mantissa,
        ))));
    }
    // x = fraction × 8^eights, with the fraction from 1 to 8.
    let fraction = Real(Word::from_parts(false, -12, mantissa));
    let eights = Real::of((exponent + 12).into());
    let halves = BOUNDS[1..].partition_point(|&bound| bound <= fraction);
    let exact_part = eights + eights + Real::of(halves as i64) * HALF;
    Ok(ln_near_one(fraction * REDUCERS[halves]) + exact_part + eights * LN_8_LESS_2)
}

pub fn exp(x: Real) -> Result<Real, DomainError> {
    if x > Real::of(158) {
        return Err(DomainError::LargeExp);
    }
    if x < Real::of(-106) {
        return Ok(Real::ZERO);
    }
    let power = x * LOG2_E;
    let twos = (power - HALF).to_integer()?;
    let f = power - Real::of(twos);
    let (even, odd) = (
        polynomial(&EVEN_PART, f * f),
        polynomial(&ODD_PART, f * f) * f,
    );
    let (mantissa, exponent) = ((even + odd) / (even - odd)).normalized();
    let eights = Real(Word::from_parts(
        false,
        exponent + (twos / 3) as i32,
        mantissa,
    ));
    let rest = Real::of(1 << (twos % 3).abs());
    Ok(if twos < 0 {
        eights / rest
    } else {
        eights * rest
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::tests::{host, samples};

    #[test]
    fn both_agree_with_the_host_to_eleven_digits() {
        for x in samples().chain([Real::ten_to(68), Real::ONE.scaled(-46)]) {
            let expected = host(x).ln();
            assert!((host(ln(x).unwrap()) - expected).abs() < 2e-11 * expected.abs().max(1.0));
        }
        for x in samples()
            .filter(|&x| x < Real::of(105))
            .flat_map(|x| [x, -x])
        {
            let error = host(exp(x).unwrap()) / host(x).exp() - 1.0;
            // Rounding x / ln 2 costs a digit for each digit before the point.
            assert!(error.abs() < 3e-11 * host(x).abs().max(1.0), "{}", host(x));
        }
    }

    #[test]
    fn the_exact_values_are_exact() {
        assert_eq!(ln(Real::ONE), Ok(Real::ZERO));
        assert_eq!(exp(Real::ZERO), Ok(Real::ONE));
        assert_eq!(exp(Real::of(-200)), Ok(Real::ZERO));
    }

    #[test]
    fn arguments_outside_the_domain_are_errors() {
        assert_eq!(ln(Real::ZERO), Err(DomainError::ZeroLn));
        assert_eq!(ln(Real::of(-1)), Err(DomainError::NegativeLn));
        assert_eq!(exp(Real::of(159)), Err(DomainError::LargeExp));
        assert!(host(exp(Real::of(158)).unwrap()) > 4e68);
    }
}
