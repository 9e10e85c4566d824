//! Roots, powers and the circular functions, which are series in the machine's double precision,
//! rounded once.

use simrun_b5500::Word;
use simrun_b5500::arithmetic::{self, Double, Fault};

use super::logarithm::{exp, ln};
use crate::number::{Long, Real};

/// Why a function has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DomainError {
    NegativeSqrt,
    NegativeLn,
    ZeroLn,
    LargeExp,
    Arithmetic(Fault),
}

impl From<Fault> for DomainError {
    fn from(fault: Fault) -> Self {
        Self::Arithmetic(fault)
    }
}

const fn constant(exponent: i32, high: u64, low: u64) -> Long {
    Long(Double {
        high: Word::from_parts(false, exponent, high),
        low: Word::new(low),
    })
}

const HALF_PI: Long = constant(-12, 0o1444176652104, 0o1321410646114);

/// `first + first × ratio(1) + first × ratio(1) × ratio(2) + …`, to 15 octal digits.
fn series(first: Long, ratio: impl Fn(i64) -> Long) -> Long {
    // The product is normalized, so exponents tell sizes.
    let first = first * Long::of(1);
    let (mut sum, mut term) = (first, first);
    for n in 1..40 {
        term = term * ratio(n);
        if term.high().is_zero() || sum.0.high.exponent() - term.0.high.exponent() > 15 {
            break;
        }
        sum = sum + term;
    }
    sum
}

pub fn sqrt(x: Real) -> Result<Real, DomainError> {
    if x.is_negative() {
        return Err(DomainError::NegativeSqrt);
    }
    if x.is_zero() {
        return Ok(Real::ZERO);
    }
    // A radicand of 25 or 26 digits with an even exponent has a root of 13.
    let (mantissa, exponent) = x.normalized();
    let digits = 12 + exponent.rem_euclid(2);
    let twice_root = (u128::from(mantissa) << (3 * digits + 2)).isqrt();
    let root = (twice_root.div_ceil(2) as u64).min(Word::MAX_INTEGER);
    Ok(Real(Word::from_parts(false, (exponent - digits) / 2, root)))
}

/// The sine of `x` and some quarter turns.
fn sine(x: Real, quarters: i64) -> Result<Real, DomainError> {
    let turned = (Long::from(x) / HALF_PI).high().to_integer()?;
    let rest = Long::from(x) - Long::of(turned) * HALF_PI;
    let square = -(rest * rest);
    let quadrant = (turned + quarters).rem_euclid(4);
    let value = match quadrant % 2 {
        0 => series(rest, |n| square / Long::of(2 * n * (2 * n + 1))),
        _ => series(Long::of(1), |n| square / Long::of(2 * n * (2 * n - 1))),
    };
    Ok(if quadrant < 2 { value } else { -value }.rounded())
}

pub fn sin(x: Real) -> Result<Real, DomainError> {
    sine(x, 0)
}

pub fn cos(x: Real) -> Result<Real, DomainError> {
    sine(x, 1)
}

pub fn arctan(x: Real) -> Real {
    let (size, one) = (Long::from(x.abs()), Long::of(1));
    let small = |z: Long| series(z, |n| -(z * z) * Long::of(2 * n - 1) / Long::of(2 * n + 1));
    // The bounds, near tan(π/8) and tan(3π/8), keep the series' argument below 0.43.
    let angle = if x.abs() < Real::of(41).scaled(-2) {
        small(size * one)
    } else if x.abs() < Real::of(24).scaled(-1) {
        HALF_PI / Long::of(2) + small((size - one) / (size + one))
    } else {
        HALF_PI - small(one / size)
    };
    if x.is_negative() { -angle } else { angle }.rounded()
}

/// `base * exponent`. An integer exponent multiplies, so that an integer power stays an integer.
pub fn power(base: Real, exponent: Real) -> Result<Real, DomainError> {
    if exponent.is_zero() {
        return Ok(Real::ONE);
    }
    if base.is_zero() {
        return Ok(base);
    }
    let whole = exponent.to_integer().ok();
    match whole.filter(|&n| Real::of(n) == exponent && n.abs() < 1024) {
        Some(n) => Ok(integer_power(base.0, n)?),
        None => exp(ln(base)? * exponent),
    }
}

fn integer_power(base: Word, exponent: i64) -> Result<Real, Fault> {
    let multiply = |left, right| arithmetic::multiply(left, right).checked();
    let (mut square, mut rest) = (base, exponent.unsigned_abs());
    let mut factors = Vec::new();
    while rest > 1 {
        if rest % 2 == 1 {
            factors.push(square);
        }
        square = multiply(square, square)?;
        rest /= 2;
    }
    let product = factors.into_iter().rev().try_fold(square, multiply)?;
    match exponent < 0 {
        true => arithmetic::divide(Real::ONE.0, product).checked().map(Real),
        false => Ok(Real(product)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::tests::{host, samples};

    /// Within half a unit of the last of 13 octal digits, with a little room for the host.
    fn assert_rounded(value: Real, expected: f64) {
        let unit = 8_f64.powi(expected.abs().log(8.0).floor() as i32 - 12);
        let error = (host(value) - expected).abs();
        assert!(error <= 0.52 * unit, "{} is not {expected}", host(value));
    }

    #[test]
    fn each_function_agrees_with_the_hosts() {
        for x in samples().flat_map(|x| [x, -x]) {
            assert_rounded(sin(x).unwrap(), host(x).sin());
            assert_rounded(cos(x).unwrap(), host(x).cos());
            assert_rounded(arctan(x), host(x).atan());
            assert_rounded(sqrt(x.abs()).unwrap(), host(x).abs().sqrt());
        }
    }

    #[test]
    fn the_ends_of_the_range_have_values() {
        let huge = Real::ten_to(68);
        assert_rounded(sqrt(huge).unwrap(), host(huge).sqrt());
        assert_rounded(arctan(huge), std::f64::consts::FRAC_PI_2);
        assert_eq!(sin(Real::ZERO), Ok(Real::ZERO));
    }

    #[test]
    fn arguments_outside_the_domain_are_errors() {
        assert_eq!(sqrt(Real::of(-1)), Err(DomainError::NegativeSqrt));
        let half = Real::of(5).scaled(-1);
        assert_eq!(power(Real::of(-4), half), Err(DomainError::NegativeLn));
    }

    #[test]
    fn whole_powers_are_exact() {
        let cubed = power(Real::of(-7), Real::of(3)).unwrap();
        assert_eq!(cubed.0, Word::from_integer(-343));
        assert_eq!(
            host(power(Real::of(2), Real::of(-10)).unwrap()),
            1.0 / 1024.0
        );
    }
}
