//! Roots, powers, logarithms and angles: the argument is reduced, and a series is summed.

use std::ops::Mul;

use super::constants::{COMMON_LOG_E, HALF_PI, LOG_TWO, ROOT_HALF};
use super::float::Float;
use super::{Elementary, Fault, Outcome, special};
use crate::Number;

/// Beyond two to this power, e to the x is outside every machine's range.
const LARGEST_EXPONENT_ORDER: i32 = 16;

impl Elementary {
    pub(super) fn of(self, x: Float) -> Outcome<Float> {
        let one = x.constant(1);
        let negative = x.is_below_zero().then_some(Fault::Negative);
        match self {
            Self::SquareRoot => (square_root(x.magnitude()), negative),
            Self::Exponential => (exponential(x), None),
            Self::Logarithm | Self::CommonLogarithm if x.is_zero() => {
                (-x.huge(), Some(Fault::LogarithmOfZero))
            }
            Self::Logarithm => (logarithm(x.magnitude()), negative),
            Self::CommonLogarithm => (
                logarithm(x.magnitude()) * x.constant(COMMON_LOG_E),
                negative,
            ),
            Self::Sine | Self::Cosine | Self::Tangent | Self::Cotangent if is_meaningless(x) => {
                (x.constant(0), Some(Fault::AngleTooLarge))
            }
            Self::Sine => (sine(x, 0), None),
            Self::Cosine => (sine(x, 1), None),
            Self::Tangent => (sine(x, 0) / sine(x, 1), None),
            Self::Cotangent if x.is_zero() => (x.huge(), None),
            Self::Cotangent => (sine(x, 1) / sine(x, 0), None),
            Self::Arcsine | Self::Arccosine if x.magnitude() > one => {
                (x.constant(0), Some(Fault::Undefined))
            }
            Self::Arcsine => angle(x, square_root((one - x) * (one + x))),
            Self::Arccosine => angle(square_root((one - x) * (one + x)), x),
            Self::Arctangent => (arctangent(x), None),
            Self::HyperbolicSine => (hyperbolic_sine(x), None),
            Self::HyperbolicCosine => (hyperbolic_cosine(x), None),
            Self::HyperbolicTangent => (hyperbolic_sine(x) / hyperbolic_cosine(x), None),
            Self::Error => (special::error_function(x), None),
            Self::Gamma | Self::LogarithmOfGamma if x <= x.constant(0) => {
                (x.constant(0), Some(Fault::Undefined))
            }
            Self::Gamma => (exponential(special::logarithm_of_gamma(x)), None),
            Self::LogarithmOfGamma => (special::logarithm_of_gamma(x), None),
        }
    }
}

/// Whether a REAL of this size has no digits left for the part of a turn.
pub fn is_meaningless(angle: Float) -> bool {
    !angle.is_zero() && angle.value.order() > angle.bits() as i32 / 2 - 2
}

/// Sums `first` and the terms that `next` makes from the one before and its number, from 1.
/// The smallest are added first, since the machine may truncate each sum.
pub fn series<'a>(
    first: Float<'a>,
    mut next: impl FnMut(Float<'a>, i64) -> Float<'a>,
) -> Float<'a> {
    let (mut terms, mut term) = (Vec::new(), first);
    while !term.is_lost_in(first) {
        terms.push(term);
        term = next(term, terms.len() as i64);
    }
    terms
        .into_iter()
        .rfold(first.constant(0), |sum, term| sum + term)
}

/// `x + x·ratio/3 + x·ratio²/5 + …`
fn odd_series<'a>(x: Float<'a>, ratio: Float<'a>) -> Float<'a> {
    let mut power = x;
    series(x, |_, n| {
        power = power * ratio;
        power / x.constant(2 * n + 1)
    })
}

/// `x + x·square/3! + x·square²/5! + …`
fn sine_series<'a>(x: Float<'a>, square: Float<'a>) -> Float<'a> {
    series(x, |term, n| term * square / x.constant(2 * n * (2 * n + 1)))
}

/// The nearest multiple of `unit`, and what is left over. The unit is taken in pieces short enough
/// for their multiples to be exact.
fn reduce(x: Float, unit: Number) -> (i64, Float) {
    let quotient = x / x.constant(unit);
    let count = (quotient + x.constant(1).half().with_sign(x.value.negative)).whole();
    let (mut rest, mut left_over) = (unit, x);
    for _ in 0..4 {
        let piece = rest.truncated(x.bits() / 2);
        left_over = left_over - count * x.constant(piece);
        let shift = (piece.exponent - rest.exponent).max(0);
        rest.mantissa &= (1 << shift) - 1;
    }
    (count.value.to_integer().unwrap_or_default(), left_over)
}

/// One step of Newton's method from an integer root.
pub fn square_root(x: Float) -> Float {
    const SEED_BITS: u32 = 120;
    if x.is_zero() {
        return x;
    }
    let even = x
        .value
        .truncated(SEED_BITS + x.value.order().rem_euclid(2) as u32);
    let seed = x.constant(Number::new(false, even.mantissa.isqrt(), even.exponent / 2));
    seed + (x - seed * seed) / seed.scaled(1)
}

pub fn exponential(x: Float) -> Float {
    if !x.is_zero() && x.value.order() > LARGEST_EXPONENT_ORDER {
        return if x.value.negative {
            x.constant(0)
        } else {
            x.huge()
        };
    }
    let (twos, rest) = reduce(x, LOG_TWO);
    series(x.constant(1), |term, n| term * rest / x.constant(n)).scaled(twos as i32)
}

/// Of a positive number.
pub fn logarithm(x: Float) -> Float {
    let mut twos = x.value.order();
    if x.scaled(-twos) < x.constant(ROOT_HALF) {
        twos -= 1;
    }
    let (fraction, one) = (x.scaled(-twos), x.constant(1));
    let ratio = (fraction - one) / (fraction + one);
    odd_series(ratio, ratio * ratio).scaled(1) + x.constant(i64::from(twos)) * x.constant(LOG_TWO)
}

/// Of `x` and so many quarter turns more.
pub fn sine(x: Float, quarter_turns: i64) -> Float {
    let (turns, rest) = reduce(x, HALF_PI);
    let (quadrant, square) = ((turns + quarter_turns).rem_euclid(4), -(rest * rest));
    let value = match quadrant % 2 {
        0 => sine_series(rest, square),
        _ => series(x.constant(1), |term, n| {
            term * square / x.constant(2 * n * (2 * n - 1))
        }),
    };
    if quadrant < 2 { value } else { -value }
}

fn arctangent(x: Float) -> Float {
    let (size, one, right_angle) = (x.magnitude(), x.constant(1), x.constant(HALF_PI));
    let small = |x: Float<'_>| odd_series(x, -(x * x)).value;
    let angle = if size <= one.half() {
        x.constant(small(size))
    } else if size < x.constant(2) {
        right_angle.half() + x.constant(small((size - one) / (size + one)))
    } else {
        right_angle - x.constant(small(one / size))
    };
    angle.with_sign(x.value.negative)
}

/// Of the point (x, y), from -π to π.
pub fn angle<'a>(y: Float<'a>, x: Float<'a>) -> Outcome<Float<'a>> {
    let right_angle = x.constant(HALF_PI).with_sign(y.is_below_zero());
    match (x.is_zero(), y.is_zero()) {
        (true, true) => (x.constant(0), Some(Fault::Undefined)),
        (true, false) => (right_angle, None),
        _ if x.value.negative => (right_angle.scaled(1) + arctangent(y / x), None),
        _ => (arctangent(y / x), None),
    }
}

pub fn hyperbolic_sine(x: Float) -> Float {
    if x.magnitude() < x.constant(1) {
        return sine_series(x, x * x);
    }
    (exponential(x) - exponential(-x)).half()
}

pub fn hyperbolic_cosine(x: Float) -> Float {
    (exponential(x) + exponential(-x)).half()
}

pub fn power<'a>(base: Float<'a>, exponent: Float<'a>) -> Outcome<Float<'a>> {
    if base.is_zero() {
        let is_defined = exponent > base;
        return (base.magnitude(), (!is_defined).then_some(Fault::Undefined));
    }
    let value = exponential(exponent * logarithm(base.magnitude()));
    (value, base.is_below_zero().then_some(Fault::Negative))
}

pub fn whole_power(base: Float, exponent: i64) -> Outcome<Float> {
    let one = base.constant(1);
    if base.is_zero() {
        return (
            base.magnitude(),
            (exponent <= 0).then_some(Fault::Undefined),
        );
    }
    let value = repeated_product(one, base, exponent.unsigned_abs());
    match exponent {
        0.. => (value, None),
        _ if !base.is_integer() => (one / value, None),
        _ if base.magnitude() == one => (value, None),
        _ => (base.constant(0), None),
    }
}

/// By squaring.
pub fn repeated_product<T: Copy + Mul<Output = T>>(one: T, mut base: T, mut count: u64) -> T {
    let mut product = one;
    while count > 0 {
        if count % 2 == 1 {
            product = product * base;
        }
        base = base * base;
        count /= 2;
    }
    product
}
