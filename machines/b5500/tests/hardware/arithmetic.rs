//! Expected words are worked out in octal from the number format.

use std::cmp::Ordering;

use simrun_b5500::Word;
use simrun_b5500::arithmetic::*;

use crate::job::int;

const ALL_SEVENS: u64 = Word::MAX_INTEGER;

fn number(mantissa: i64, exponent: i32) -> Word {
    Word::from_parts(mantissa < 0, exponent, mantissa.unsigned_abs())
}

fn double(high: i64, low: u64, exponent: i32) -> Double {
    Double {
        high: number(high, exponent),
        low: Word::new(low),
    }
}

#[test]
fn integers_stay_integers_while_they_fit() {
    for left in [-700_001, -9, 1, 8, 511, 654_321] {
        for right in [-700_001, -8, 3, 64, 123_457] {
            let (b, a) = (int(left), int(right));
            assert_eq!(add(b, a).checked(), Ok(int(left + right)));
            assert_eq!(subtract(b, a).checked(), Ok(int(left - right)));
            assert_eq!(multiply(b, a).checked(), Ok(int(left * right)));
            assert_eq!(integer_divide(b, a).value.signed_mantissa(), left / right);
            assert_eq!(integerize(remainder(b, a).value).value, int(left % right));
            assert_eq!(compare(b, a), left.cmp(&right));
        }
    }
}

#[test]
fn a_sum_that_outgrows_the_mantissa_is_scaled_and_rounded() {
    let largest = Word::new(ALL_SEVENS);
    assert_eq!(add(largest, int(4)).value, number(0o1_0000_0000_0000, 1));
    assert_eq!(add(largest, int(5)).value, number(0o1_0000_0000_0001, 1));
}

#[test]
fn alignment_moves_the_larger_exponent_first() {
    assert_eq!(add(int(3), number(4, -1)).value, number(0o34, -1));
    assert_eq!(subtract(number(1, 2), int(64)).value, Word::ZERO);
}

#[test]
fn a_difference_that_loses_its_first_digit_takes_back_a_scaled_one() {
    let difference = subtract(number(0o1_0000_0000_0000, 0), number(0o134, -2));
    // 1000000000000 - 1.34 is 777777777776.44.
    assert_eq!(difference.value, number(0o7_7777_7777_7765, -1));
}

#[test]
fn quotients_and_long_products_are_normalized_and_rounded() {
    assert_eq!(
        divide(int(1), int(3)).value,
        number(0o2_5252_5252_5253, -13)
    );
    assert_eq!(
        divide(int(-6), int(3)).value,
        number(-0o2_0000_0000_0000, -12)
    );
    // (8^7 + 2)^2 is 100000040000004 in octal.
    assert_eq!(
        multiply(int(0o1000_0002), int(0o1000_0002)).value,
        number(0o1_0000_0040_0000, 2)
    );
    assert_eq!(
        multiply(Word::new(ALL_SEVENS), int(2)).value,
        number(0o2_0000_0000_0000, 1)
    );
}

#[test]
fn faults_leave_the_documented_words() {
    let outcome = |value, fault| Outcome {
        value,
        fault: Some(fault),
    };
    assert_eq!(divide(int(7), int(0)), outcome(int(7), Fault::DivideByZero));
    assert_eq!(
        remainder(number(1, 13), int(1)),
        outcome(Word::ZERO, Fault::IntegerOverflow)
    );
    assert_eq!(
        integer_divide(number(1, 13), int(1)).fault,
        Some(Fault::IntegerOverflow)
    );
    assert_eq!(
        integer_divide(number(1, 12), int(1)).checked(),
        Ok(int(1 << 36))
    );
    assert_eq!(
        multiply(number(1, 40), number(1, 40)),
        outcome(number(0o1_0000_0000_0000, 68 - 64), Fault::ExponentOverflow)
    );
    let tiny = multiply(number(1, -40), number(1, -40));
    assert_eq!(
        (tiny.fault, tiny.checked()),
        (Some(Fault::ExponentUnderflow), Ok(Word::ZERO))
    );
}

#[test]
fn comparison_is_by_value() {
    assert_eq!(compare(number(0o100, -2), int(1)), Ordering::Equal);
    assert_eq!(
        compare(number(0, 9).with_bit(1, true), int(0)),
        Ordering::Equal
    );
    assert_eq!(compare(number(-1, 20), int(-5)), Ordering::Less);
    assert_eq!(compare(number(1, -63), int(0)), Ordering::Greater);
}

#[test]
fn integer_stores_round_halves_upward() {
    for (eighths, expected) in [(0o23, 2), (0o24, 3), (-0o24, -2), (-0o25, -3), (-0o3, 0)] {
        assert_eq!(integerize(number(eighths, -1)).checked(), Ok(int(expected)));
    }
    assert_eq!(integerize(number(7, 12)).checked(), Ok(int(7 << 36)));
    assert_eq!(
        integerize(number(1, 13)).checked(),
        Err(Fault::IntegerOverflow)
    );
}

#[test]
fn double_precision_keeps_26_digits() {
    let [one, three, largest] = [int(1), int(3), Word::new(ALL_SEVENS)].map(Double::from);
    let third = double(0o2_5252_5252_5252, 0o5_2525_2525_2525, -13);
    assert_eq!(one.divide(three).checked(), Ok(third));
    assert_eq!(
        third.multiply(three).checked(),
        Ok(double(ALL_SEVENS as i64, ALL_SEVENS, -13))
    );
    assert_eq!(
        largest.multiply(largest).checked(),
        Ok(double(ALL_SEVENS as i64 - 1, 1, 13))
    );

    let small = Double::from(number(1, -20));
    let sum = one.add(small).value;
    assert_eq!(sum, double(0o1_0000_0000_0000, 0o10_0000, -12));
    assert_eq!(sum.subtract(one).value, double(0o1_0000_0000_0000, 0, -32));
    assert_eq!(
        one.divide(Double::default()).fault,
        Some(Fault::DivideByZero)
    );
}

#[test]
fn double_division_allows_for_the_low_half_of_the_divisor() {
    // 1 / (1 + 8^-20) is 1 - 8^-20, to 26 digits.
    let divisor = double(0o1_0000_0000_0000, 0o10_0000, -12);
    let quotient = Double::from(int(1)).divide(divisor).value;
    assert_eq!(quotient, double(ALL_SEVENS as i64, 0o7_7777_7700_0000, -13));
}
