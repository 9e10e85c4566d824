//! Expected values are worked by hand or with the host's integers.

use simrun_ibm7090::Word;
use simrun_ibm7090::arithmetic::float::{Floating, Form::*, Spill};
use simrun_ibm7090::arithmetic::{Accumulator, DivideCheck, Pair, double, fixed, float};

use crate::random_programs::Random;
use crate::support::octal;

const ONE: Word = Word::new(0o201400000000);
const THREE: Word = Word::new(0o202600000000);
const LARGEST: Word = Word::new(0o377777777777);

fn shown(result: Floating) -> String {
    format!("{} {}", result.pair.ac.word(), result.pair.mq)
}

#[test]
fn a_zero_sum_keeps_the_accumulators_sign() {
    let (five, minus_five) = (Word::from_integer(5), Word::from_integer(-5));
    assert_eq!(fixed::add(minus_five.into(), five).0.word(), Word::SIGN);
    assert_eq!(fixed::add(five.into(), minus_five).0.word(), Word::ZERO);
    assert!(fixed::compare(Word::ZERO.into(), Word::SIGN).is_gt());
}

#[test]
fn a_carry_goes_into_p_and_overflows() {
    let expected = (Accumulator::new(false, Accumulator::P), true);
    assert_eq!(fixed::add(LARGEST.into(), Word::new(1)), expected);
    assert_eq!(fixed::add_logical(Word::ONES, Word::new(2)), Word::new(2));
}

#[test]
fn products_and_quotients_agree_with_the_hosts_integers() {
    let mut random = Random::new(7090);
    for _ in 0..10_000 {
        let (left, right) = (random.word(), random.word() | Word::new(1));
        let product = fixed::multiply(left, right);
        let expected = i128::from(left.to_integer()) * i128::from(right.to_integer());
        let [high, low] = product.words().map(|word| i128::from(word.to_integer()));
        assert_eq!((high << 35) + low, expected);
        let quotient = fixed::divide(product, right).unwrap();
        assert_eq!((quotient.ac.magnitude, quotient.mq), (0, left));
    }
}

#[test]
fn a_remainder_has_the_dividends_sign() {
    let minus_seven = Pair::from_words([Word::SIGN, Word::new(7)]);
    let result = fixed::divide(minus_seven, Word::new(2)).unwrap();
    assert_eq!(result.words().map(Word::to_integer), [-1, -3]);
    assert_eq!(fixed::divide(minus_seven, Word::ZERO), Err(DivideCheck));
}

#[test]
fn floating_results_leave_their_low_part_27_places_down() {
    assert_eq!(
        shown(float::add(ONE.into(), THREE, Normalized)),
        "203400000000 150000000000"
    );
    assert_eq!(
        shown(float::multiply(THREE, THREE.negated(), Normalized)),
        "604440000000 551000000000"
    );
    let tiny = octal("145400000000");
    assert_eq!(
        shown(float::add(ONE.into(), tiny, Normalized)),
        "201400000000 146200000000"
    );
}

#[test]
fn floating_division_truncates() {
    let third = float::divide(ONE.into(), THREE).unwrap();
    assert_eq!(third.pair.mq, octal("177525252525"));
    assert_eq!(float::divide(ONE.into(), Word::ZERO), Err(DivideCheck));
}

#[test]
fn an_unnormalized_add_fixes_a_number() {
    let result = float::add(THREE.into(), octal("233000000000"), Unnormalized);
    assert_eq!(result.pair.ac.word(), octal("233000000003"));
}

#[test]
fn spills_have_the_codes_that_the_trap_stores() {
    let smallest = octal("000400000000");
    assert_eq!(
        float::add(LARGEST.into(), LARGEST, Normalized).spill.code(),
        0o06
    );
    assert_eq!(
        float::multiply(LARGEST, LARGEST, Normalized).spill.code(),
        0o07
    );
    assert_eq!(
        float::multiply(smallest, smallest, Normalized).spill.code(),
        0o03
    );
    assert_eq!(
        float::multiply(octal("020400000000"), ONE, Normalized)
            .spill
            .code(),
        0o01
    );
    assert_eq!(
        float::divide(LARGEST.into(), smallest)
            .unwrap()
            .spill
            .code(),
        0o15
    );
    assert_eq!(
        float::divide(smallest.into(), LARGEST)
            .unwrap()
            .spill
            .code(),
        0o13
    );
    assert_eq!(
        float::add(ONE.into(), ONE.negated(), Normalized).spill,
        Spill::NONE
    );
}

#[test]
fn rounding_can_carry_into_the_characteristic() {
    let nearly_one = Pair::from_words([octal("200777777777"), octal("145400000000")]);
    assert_eq!(float::round(nearly_one).pair.ac.word(), ONE);
}

#[test]
fn double_precision_carries_54_bits() {
    let (one, three) = ([ONE, Word::ZERO], [THREE, Word::ZERO]);
    let third = double::divide(Pair::from_words(one), three).unwrap();
    assert_eq!(shown(third), "177525252525 144252525252");
    let two_thirds = double::add(third.pair, third.pair.words(), Normalized);
    assert_eq!(shown(two_thirds), "200525252525 145252525252");
    let product = double::multiply(third.pair, three, Normalized);
    assert_eq!(shown(product), "200777777777 145777777776");
}

#[test]
fn double_products_and_quotients_are_right_but_for_their_last_bits() {
    let fraction = |[high, low]: [Word; 2]| {
        u128::from(high.bits() & float::FRACTION_MASK) << 27
            | u128::from(low.bits() & float::FRACTION_MASK)
    };
    let normal = |fraction: u128| (fraction << fraction.leading_zeros()) >> (128 - 54);
    let mut random = Random::new(7094);
    let mut number = || {
        [
            ONE | random.word() & Word::new(float::FRACTION_MASK),
            random.word(),
        ]
    };
    for _ in 0..10_000 {
        let (left, right) = (number(), number());
        let product = double::multiply(Pair::from_words(left), right, Normalized)
            .pair
            .words();
        assert!(fraction(product).abs_diff(normal(fraction(left) * fraction(right))) < 8);
        let quotient = double::divide(Pair::from_words(left), right)
            .unwrap()
            .pair
            .words();
        assert!(fraction(quotient).abs_diff(normal((fraction(left) << 60) / fraction(right))) < 16);
    }
}
