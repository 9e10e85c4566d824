//! The arithmetic against a plain model in integers of unlimited width.

use num_bigint::BigInt;
use proptest::prelude::*;
use simrun_ge635::Word;
use simrun_ge635::arithmetic::{Float, fixed};
use simrun_ge635::word::join_pair;

/// Every value in the model is scaled by this power of two, so that all are whole.
const SCALE: i32 = 800;

fn word() -> impl Strategy<Value = Word> {
    let short = (any::<i64>(), 28..64).prop_map(|(bits, shift)| Word::from_signed(bits >> shift));
    let power =
        (0..36, -1..=1_i64).prop_map(|(bit, near)| Word::from_signed((-1_i64 << bit) + near));
    prop_oneof![any::<u64>().prop_map(Word::new), short, power]
}

fn pair() -> impl Strategy<Value = [Word; 2]> {
    [word(), word()]
}

fn float() -> impl Strategy<Value = Float> {
    let exponent = prop_oneof![-128..128, -3..3];
    (exponent, pair()).prop_map(|(exponent, pair)| Float {
        exponent,
        fraction: join_pair(pair),
    })
}

fn wrapped(value: i128, bits: u32) -> i128 {
    (value + (1 << (bits - 1))).rem_euclid(1 << bits) - (1 << (bits - 1))
}

fn signed(word: Word) -> i128 {
    word.signed().into()
}

fn exact(value: Float) -> BigInt {
    BigInt::from(value.fraction) << (SCALE + value.exponent - 71)
}

/// The worth of the last of so many bits of a fraction.
fn unit(exponent: i32, bits: i32) -> BigInt {
    BigInt::from(1) << (SCALE + exponent + 1 - bits)
}

fn is_normal(value: Float) -> bool {
    value == Float::ZERO
        || !(-(1 << 70)..1 << 70).contains(&value.fraction)
            && wrapped(value.fraction, 72) == value.fraction
}

#[test]
fn known_words() {
    let words = [
        (1, 0o002_400_000_000),
        (-1, 0o001_000_000_000),
        (10, 0o010_500_000_000),
        (0, 0o400_000_000_000),
    ];
    for (integer, bits) in words {
        assert_eq!(Float::from_integer(integer).to_single(), Word::new(bits));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn sums(left in word(), right in word(), carry: bool) {
        let total = signed(left) + signed(right) + i128::from(carry);
        let sum = fixed::add(left, right, carry);
        prop_assert_eq!((signed(sum.value), sum.overflow), (wrapped(total, 36), wrapped(total, 36) != total));
        let total = signed(left) - signed(right);
        let difference = fixed::subtract(left, right);
        prop_assert_eq!(signed(difference.value), wrapped(total, 36));
        prop_assert_eq!((difference.overflow, difference.carry), (wrapped(total, 36) != total, left >= right));
    }

    #[test]
    fn sums_of_pairs(left in pair(), right in pair()) {
        let total = join_pair(left) - join_pair(right);
        let difference = fixed::subtract_pair(left, right);
        prop_assert_eq!(join_pair(difference.value), wrapped(total, 72));
        prop_assert_eq!((difference.overflow, difference.carry), (wrapped(total, 72) != total, left >= right));
    }

    #[test]
    fn products_and_quotients(left in word(), right in word()) {
        let product = signed(left) * signed(right);
        prop_assert_eq!(join_pair(fixed::multiply(left, right)), product);
        let (fraction, overflow) = fixed::multiply_fraction(left, right);
        prop_assert_eq!((join_pair(fraction), overflow), (wrapped(2 * product, 72), product == 1 << 70));
        let quotient = signed(left).checked_div(signed(right)).filter(|&quotient| quotient < 1 << 35);
        let division = fixed::divide(left, right).map(|division| (signed(division.quotient), signed(division.remainder)));
        prop_assert_eq!(division, quotient.map(|quotient| (quotient, signed(left) - quotient * signed(right))));
    }

    #[test]
    fn fractional_quotients(dividend in pair(), divisor in word()) {
        let whole = join_pair(dividend).div_euclid(2);
        let quotient = whole.checked_div(signed(divisor)).filter(|quotient| quotient.abs() < 1 << 35);
        let division = fixed::divide_fraction(dividend, divisor).map(|division| (signed(division.quotient), signed(division.remainder)));
        prop_assert_eq!(division, quotient.map(|quotient| (quotient, whole - quotient * signed(divisor))));
    }

    #[test]
    fn shifts_are_so_many_single_steps(start in pair(), count in 0..128_u32) {
        let (mut single, mut double) = ((signed(start[0]), false), (join_pair(start), false));
        let (mut halved, mut rotated) = (join_pair(start), join_pair(start));
        for _ in 0..count {
            for ((value, changed), bits) in [(&mut single, 36), (&mut double, 72)] {
                *changed |= wrapped(2 * *value, bits) != 2 * *value;
                *value = wrapped(2 * *value, bits);
            }
            halved = halved.div_euclid(2);
            rotated = wrapped(2 * rotated, 72) + i128::from(rotated < 0);
        }
        let (word, changed) = fixed::shift_left(start[0], count);
        prop_assert_eq!((signed(word), changed), single);
        let (pair, changed) = fixed::shift_pair_left(start, count);
        prop_assert_eq!((join_pair(pair), changed), double);
        prop_assert_eq!(join_pair(fixed::shift_pair_right(start, count)), halved);
        prop_assert_eq!(join_pair(fixed::rotate_pair(start, count)), rotated);
    }

    #[test]
    fn normalizing_and_negating_are_exact(value in float()) {
        prop_assert!(is_normal(value.normalized()));
        prop_assert_eq!(exact(value.normalized()), exact(value));
        prop_assert_eq!(exact(value.negated()), -exact(value));
    }

    #[test]
    fn storing_drops_low_bits(value in float()) {
        for (stored, bits) in [(Float::from_single(value.to_single()), 28), (Float::from_double(value.to_double()), 64)] {
            prop_assert!((BigInt::ZERO..unit(value.exponent, bits)).contains(&(exact(value) - exact(stored))));
        }
    }

    #[test]
    fn rounding_is_to_the_nearest_and_symmetric(value in float()) {
        let error = exact(value.rounded()) - exact(value);
        prop_assert!(error.magnitude() <= unit(value.exponent, 29).magnitude());
        if value.fraction != -1 << 71 {
            prop_assert_eq!(exact(value.negated().rounded()), -exact(value.rounded()));
        }
    }

    #[test]
    fn floating_sums_are_the_floor_of_the_truth(left in float(), right in float(), distance in -71..72) {
        let right = Float { exponent: left.exponent + distance, ..right };
        let sum = left.sum(right).0;
        let exponent = sum.exponent.max(left.exponent).max(right.exponent);
        prop_assert!((BigInt::ZERO..unit(exponent, 72)).contains(&(exact(left) + exact(right) - exact(sum))));
        prop_assert_eq!(wrapped(sum.fraction, 72), sum.fraction);
    }

    #[test]
    fn floating_products_are_the_floor_of_the_truth(left in float(), right in pair()) {
        let right = Float::from_double(right);
        let error = ((exact(left) * exact(right)) >> SCALE) - exact(left.product(right));
        prop_assert!((BigInt::ZERO..unit(left.exponent + right.exponent, 72)).contains(&error));
    }

    #[test]
    fn floating_quotients_are_cut_towards_zero(left in pair(), right in pair()) {
        let [left, right] = [left, right].map(|pair| Float::from_double(pair).normalized());
        for (quotient, bits) in [(left.single_quotient(right), 36), (left.double_quotient(right), 64)] {
            prop_assert_eq!(quotient.is_none(), right.fraction == 0);
            if let Some(quotient) = quotient {
                let truth = (exact(left) << SCALE) / exact(right);
                let size = unit(quotient.exponent, bits);
                prop_assert_eq!(exact(quotient), truth / &size * size);
            }
        }
    }

    #[test]
    fn normal_numbers_compare_by_value(left in pair(), right in pair()) {
        let [left, right] = [left, right].map(|pair| Float::from_double(pair).normalized());
        prop_assume!(!left.underflows() && !right.underflows());
        prop_assert_eq!(left.compare(right), exact(left).cmp(&exact(right)));
    }
}
