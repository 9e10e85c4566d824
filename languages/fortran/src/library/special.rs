//! The error function and the gamma function, good to single precision.

use super::constants::{LOG_ROOT_TWO_PI, TWO_OVER_ROOT_PI};
use super::elementary::{exponential, logarithm, series};
use super::float::Float;

/// From here on the error function is one to sixteen digits.
const ERROR_LIMIT: i64 = 6;
/// From here on Stirling's series, with these divisors, is good to sixteen digits.
const STIRLING_START: i64 = 20;
const STIRLING_DIVISORS: [i64; 5] = [12, -360, 1260, -1680, 1188];

/// Abramowitz and Stegun, 7.1.6, whose terms all have one sign.
pub fn error_function(x: Float) -> Float {
    if x.magnitude() >= x.constant(ERROR_LIMIT) {
        return x.constant(1).with_sign(x.value.negative);
    }
    let square = x * x;
    let sum = series(x, |term, n| term * square.scaled(1) / x.constant(2 * n + 1));
    x.constant(TWO_OVER_ROOT_PI) * exponential(-square) * sum
}

/// Of a positive number.
pub fn logarithm_of_gamma(mut x: Float) -> Float {
    let one = x.constant(1);
    if x == one || x == x.constant(2) {
        return x.constant(0);
    }
    let mut skipped = one;
    while x < x.constant(STIRLING_START) {
        skipped = skipped * x;
        x = x + one;
    }
    let step = |sum, &divisor| sum / (x * x) + one / x.constant(divisor);
    let correction = STIRLING_DIVISORS.iter().rfold(x.constant(0), step) / x;
    let leading = (x - one.half()) * logarithm(x) - x + x.constant(LOG_ROOT_TWO_PI);
    leading + correction - logarithm(skipped)
}
