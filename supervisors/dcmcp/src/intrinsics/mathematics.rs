//! The mathematical functions, as series in the machine's double precision, rounded once.

use simrun_b5500::Word;
use simrun_b5500::arithmetic::{self, Double, Fault};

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

const LN_2: Long = constant(-13, 0o5427102775750, 0o7173632571171);
const HALF_PI: Long = constant(-12, 0o1444176652104, 0o1321410646114);

/// The mantissa shifted left until its first octal digit is not zero, and its exponent.
fn normalized(x: Real) -> (u64, i32) {
    let digits = (x.0.mantissa().leading_zeros() - 25) / 3;
    (
        x.0.mantissa() << (3 * digits),
        x.0.exponent() - digits as i32,
    )
}

/// `2^power`, for a power whose third is an exponent.
fn two_to(power: i64) -> Long {
    let (eights, twos) = (power.div_euclid(3) as i32, power.rem_euclid(3));
    Real(Word::from_parts(false, eights, 1 << twos)).into()
}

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

/// `x + x × square / 3 + x × square² / 5 + …`: artanh, or arctan if `square` is `-x²`.
fn odd_series(x: Long, square: Long) -> Long {
    series(x, |n| square * Long::of(2 * n - 1) / Long::of(2 * n + 1))
}

pub fn sqrt(x: Real) -> Result<Real, DomainError> {
    if x.is_negative() {
        return Err(DomainError::NegativeSqrt);
    }
    if x.is_zero() {
        return Ok(Real::ZERO);
    }
    // A radicand of 25 or 26 digits with an even exponent has a root of 13.
    let (mantissa, exponent) = normalized(x);
    let digits = 12 + exponent.rem_euclid(2);
    let twice_root = (u128::from(mantissa) << (3 * digits + 2)).isqrt();
    let root = (twice_root.div_ceil(2) as u64).min(Word::MAX_INTEGER);
    Ok(Real(Word::from_parts(false, (exponent - digits) / 2, root)))
}

fn long_ln(x: Real) -> Result<Long, DomainError> {
    if x.is_zero() {
        return Err(DomainError::ZeroLn);
    }
    if x.is_negative() {
        return Err(DomainError::NegativeLn);
    }
    // x = fraction × 2^twos, with the fraction between 3/4 and 3/2.
    let (mantissa, exponent) = normalized(x);
    let bits = i64::from((mantissa + mantissa / 3).ilog2());
    let fraction = Long::of(mantissa as i64) * two_to(-bits);
    let twos = 3 * i64::from(exponent) + bits;
    let z = (fraction - Long::of(1)) / (fraction + Long::of(1));
    Ok(Long::of(2) * odd_series(z, z * z) + Long::of(twos) * LN_2)
}

pub fn ln(x: Real) -> Result<Real, DomainError> {
    long_ln(x).map(Long::rounded)
}

fn long_exp(x: Long) -> Result<Real, DomainError> {
    if x.high() > Real::of(158) {
        return Err(DomainError::LargeExp);
    }
    if x.high() < Real::of(-110) {
        return Ok(Real::ZERO);
    }
    let twos = (x / LN_2).high().to_integer()?;
    let rest = x - Long::of(twos) * LN_2;
    let power = series(Long::of(1), |n| rest / Long::of(n));
    Ok((power * two_to(twos / 2) * two_to(twos - twos / 2)).rounded())
}

pub fn exp(x: Real) -> Result<Real, DomainError> {
    long_exp(x.into())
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
    let small = |z: Long| odd_series(z, -(z * z));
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
        None => long_exp(long_ln(base)? * exponent.into()),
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

    fn host(x: Real) -> f64 {
        x.0.signed_mantissa() as f64 * 8_f64.powi(x.0.exponent())
    }

    /// Within half a unit of the last of 13 octal digits, with a little room for the host.
    fn assert_rounded(value: Real, expected: f64) {
        let unit = 8_f64.powi(expected.abs().log(8.0).floor() as i32 - 12);
        let error = (host(value) - expected).abs();
        assert!(error <= 0.52 * unit, "{} is not {expected}", host(value));
    }

    fn samples() -> impl Iterator<Item = Real> {
        (1..400).map(|n| Real::of(n * n * 37 + 11).scaled(n % 9 - 11))
    }

    #[test]
    fn each_function_agrees_with_the_hosts() {
        for x in samples().flat_map(|x| [x, -x]) {
            assert_rounded(sin(x).unwrap(), host(x).sin());
            assert_rounded(cos(x).unwrap(), host(x).cos());
            assert_rounded(arctan(x), host(x).atan());
            assert_rounded(sqrt(x.abs()).unwrap(), host(x).abs().sqrt());
            assert_rounded(ln(x.abs()).unwrap(), host(x).abs().ln());
            if x.abs() < Real::of(100) {
                assert_rounded(exp(x).unwrap(), host(x).exp());
            }
        }
    }

    #[test]
    fn the_ends_of_the_range_have_values() {
        let huge = Real::ten_to(68);
        assert_rounded(ln(huge).unwrap(), host(huge).ln());
        assert_rounded(sqrt(huge).unwrap(), host(huge).sqrt());
        assert_rounded(arctan(huge), std::f64::consts::FRAC_PI_2);
        assert_rounded(exp(Real::of(158)).unwrap(), 158_f64.exp());
        assert_eq!(exp(Real::of(-200)), Ok(Real::ZERO));
        assert_eq!(ln(Real::ONE), Ok(Real::ZERO));
        assert_eq!(sin(Real::ZERO), Ok(Real::ZERO));
    }

    #[test]
    fn arguments_outside_the_domain_are_errors() {
        assert_eq!(sqrt(Real::of(-1)), Err(DomainError::NegativeSqrt));
        assert_eq!(ln(Real::ZERO), Err(DomainError::ZeroLn));
        assert_eq!(exp(Real::of(159)), Err(DomainError::LargeExp));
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
