//! Floating-point arithmetic against exact values in unbounded integers.

use num_bigint::{BigInt, Sign};
use proptest::prelude::*;
use simrun_ibm7030::Indicator;
use simrun_ibm7030::arithmetic::floating::Mode::{Noisy, Normalized, Unnormalized};
use simrun_ibm7030::arithmetic::floating::Precision::{Double, Single};
use simrun_ibm7030::arithmetic::floating::{self, Float};

/// Exact values are counted in units of two to the minus this, so that all are whole.
const SCALE: i32 = 1000;

fn exact(number: Float) -> BigInt {
    let magnitude = BigInt::from(number.fraction) << (number.exponent - 96 + SCALE);
    if number.negative {
        -magnitude
    } else {
        magnitude
    }
}

/// Towards zero, to a multiple of two to the `place`.
fn cut_at(value: &BigInt, place: u64) -> BigInt {
    BigInt::from_biguint(value.sign(), value.magnitude() >> place << place)
}

/// To its leading bits.
fn cut(value: &BigInt, bits: u64) -> BigInt {
    cut_at(value, value.bits().saturating_sub(bits))
}

fn is_normalized(number: Float) -> bool {
    number.fraction >> 95 == 1
}

/// With a fraction of `bits`, which is often all ones or nearly all zeros.
fn number(bits: u32, leading_zeros: std::ops::Range<u32>) -> impl Strategy<Value = Float> {
    let fraction = prop_oneof![
        any::<u128>(),
        Just(u128::MAX),
        (0..4_u128).prop_map(move |low| low << (128 - bits))
    ];
    let exponent = prop_oneof![-2..3, -110..110];
    (fraction, leading_zeros, exponent, any::<bool>()).prop_map(
        move |(fraction, zeros, exponent, negative)| Float {
            fraction: (fraction | 1 << 127) >> (128 - bits + zeros) << (96 - bits),
            exponent,
            negative,
        },
    )
}

fn single() -> impl Strategy<Value = Float> {
    prop_oneof![number(48, 0..1), number(48, 0..48)]
}

fn double() -> impl Strategy<Value = Float> {
    prop_oneof![number(96, 0..1), number(96, 0..96)]
}

/// The place of a fraction's last bit, under the larger of two exponents.
fn last_place(left: Float, right: Float, bits: i32) -> u64 {
    (left.exponent.max(right.exponent) - bits + SCALE) as u64
}

/// Each operand is cut to the 96 bits of the adder before they meet.
fn intermediate_sum(left: Float, right: Float) -> BigInt {
    [left, right]
        .iter()
        .map(|&number| cut_at(&exact(number), last_place(left, right, 96)))
        .sum()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn single_sums(left in single(), right in single()) {
        let sum = intermediate_sum(left, right);
        let high_order = cut_at(&sum, last_place(left, right, 48));
        let result = floating::add(left, right, Single, Normalized);
        let is_lost = high_order == BigInt::ZERO;
        prop_assert_eq!(exact(result.value), if is_lost { BigInt::ZERO } else { cut(&sum, 48) });
        prop_assert!(is_lost || is_normalized(result.value));
        prop_assert_eq!(result.indicators & Indicator::LS.bit() != 0, is_lost);
        prop_assert_eq!(result.indicators & Indicator::PSH.bit() != 0, (left.exponent - right.exponent).abs() > 48);

        let result = floating::add(left, right, Single, Unnormalized);
        let limit = BigInt::from(1) << last_place(left, right, 0);
        prop_assert_eq!(exact(result.value), &high_order % &limit);
        prop_assert_eq!(result.indicators & Indicator::LC.bit() != 0, sum.magnitude() >= limit.magnitude());
    }

    #[test]
    fn double_sums(left in double(), right in single()) {
        prop_assert_eq!(exact(floating::add(left, right, Double, Normalized).value), cut(&intermediate_sum(left, right), 96));
    }

    /// Noise is all but one unit in the last place of the operand with the larger exponent.
    #[test]
    fn noisy_sums(left in single(), right in single()) {
        let noisy = |number: Float| Float { fraction: number.fraction | ((1 << 48) - 1), ..number };
        let sum = if right.exponent > left.exponent { intermediate_sum(left, noisy(right)) } else { intermediate_sum(noisy(left), right) };
        let is_lost = cut_at(&sum, last_place(left, right, 48)) == BigInt::ZERO;
        prop_assert_eq!(exact(floating::add(left, right, Single, Noisy).value), if is_lost { BigInt::ZERO } else { cut(&sum, 48) });
    }

    #[test]
    fn products(left in single(), right in single()) {
        let product = (exact(left) * exact(right)) >> SCALE;
        prop_assert_eq!(exact(floating::multiply(left, right, Single, Normalized).value), cut(&product, 48));
        prop_assert_eq!(&exact(floating::multiply(left, right, Double, Normalized).value), &product);
        prop_assert_eq!(exact(floating::multiply(left, right, Double, Unnormalized).value), product);
    }

    #[test]
    fn cumulative_products(total in double(), left in single(), right in single()) {
        let product = floating::multiply(left, right, Double, Unnormalized).value;
        let result = floating::multiply_and_add(total, left, right, Normalized).value;
        prop_assert_eq!(exact(result), cut(&intermediate_sum(total, product), 96));
    }

    #[test]
    fn single_quotients(left in single(), right in single()) {
        let quotient = floating::divide(left, right, Single, Normalized).unwrap().quotient.value;
        prop_assert_eq!(exact(quotient), cut(&((exact(left) << SCALE) / exact(right)), 48));
        prop_assert!(is_normalized(quotient));
    }

    #[test]
    fn double_quotients_and_remainders(left in double(), right in single()) {
        let division = floating::divide(left, right, Double, Normalized).unwrap();
        let quotient = (exact(left) << SCALE) / exact(right);
        let remainder = exact(left) - ((cut(&quotient, 48) * exact(right)) >> SCALE);
        prop_assert_eq!(exact(division.quotient.value), cut(&quotient, 49));
        prop_assert_eq!(exact(division.remainder), cut(&remainder, 48));
    }

    #[test]
    fn roots(number in number(48, 0..1)) {
        let root = floating::square_root(number, false, Normalized);
        let radicand = BigInt::from_biguint(Sign::Plus, exact(number).magnitude() << SCALE);
        prop_assert_eq!(exact(root.value), cut(&radicand.sqrt(), 48));
        prop_assert_eq!(root.indicators & Indicator::IR.bit() != 0, number.negative);
    }

    #[test]
    fn rounding_and_the_low_order_half(number in double()) {
        let place = last_place(number, number, 48);
        let half = BigInt::from_biguint(exact(number).sign(), (BigInt::from(1) << (place - 1)).magnitude().clone());
        let stored = |number: Float| exact(Float::from_word(number.to_word()));
        prop_assert_eq!(stored(floating::round(number, Normalized).value), cut_at(&(exact(number) + half), place));
        prop_assert_eq!(stored(number) + stored(floating::low_order(number, Normalized).value), exact(number));
    }

    /// Numbers that differ only below the larger one's last place are equal.
    #[test]
    fn comparisons(left in number(48, 0..1), right in number(48, 0..1)) {
        let difference = cut_at(&(exact(left) - exact(right)), last_place(left, right, 48));
        prop_assert_eq!(floating::compare(left, right, Normalized).value, difference.cmp(&BigInt::ZERO));
    }
}

#[test]
fn the_exponent_of_a_product_turns_on_its_range() {
    let half = |exponent| Float {
        exponent,
        fraction: 1 << 95,
        negative: false,
    };
    let ranges = [
        Indicator::XPFP,
        Indicator::XPO,
        Indicator::XPH,
        Indicator::XPL,
        Indicator::XPU,
    ];
    let cases = [
        (32, 32, None),
        (32, 33, Some(Indicator::XPL)),
        (500, 13, Some(Indicator::XPH)),
        (1000, 24, Some(Indicator::XPH)),
        (1000, 25, Some(Indicator::XPO)),
        (1024, -5, Some(Indicator::XPFP)),
        (-1000, -22, None),
        (-1000, -23, Some(Indicator::XPU)),
        (-1024, 5, None),
    ];
    for (left, right, range) in cases {
        let indicators = floating::multiply(half(left), half(right), Single, Normalized).indicators;
        assert_eq!(
            ranges
                .into_iter()
                .find(|range| indicators & range.bit() != 0),
            range,
            "{left} and {right}"
        );
    }
}
