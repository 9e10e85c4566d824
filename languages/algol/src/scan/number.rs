//! Decimal constants, converted by the steps that Burroughs' compiler took and in the machine's
//! arithmetic, because the last digit of a constant depends on both.

use std::sync::LazyLock;

use simrun_b5500::Word;
use simrun_b5500::arithmetic::{Double, Outcome, add, divide, multiply};

/// 10^0 to 10^68, normalized and correctly rounded.
static POWERS_OF_TEN: LazyLock<Vec<Word>> = LazyLock::new(|| {
    // The exact power in octal, lowest digit first.
    let mut digits = vec![1_u64];
    let mut next_power = || {
        let leading = digits.iter().rev().chain(&[0; 13]).take(14);
        let fourteen_digits = leading.fold(0, |value, digit| value << 3 | digit);
        let power = Word::from_parts(false, digits.len() as i32 - 13, (fourteen_digits + 4) >> 3);
        let mut carry = 0;
        for digit in &mut digits {
            carry += *digit * 10;
            (*digit, carry) = (carry % 8, carry / 8);
        }
        while carry > 0 {
            digits.push(carry % 8);
            carry /= 8;
        }
        power
    };
    (0..=68).map(|_| next_power()).collect()
});

fn ten_to(power: usize) -> Option<Word> {
    POWERS_OF_TEN.get(power).copied()
}

fn faultless<T>(outcome: Outcome<T>) -> Option<T> {
    outcome.fault.is_none().then_some(outcome.value)
}

const GROUP_BASE: Word = Word::from_integer(100_000_000);

/// The digits in groups of eight, the most that one conversion operator takes.
fn groups(digits: &str) -> impl Iterator<Item = Word> {
    let value = |group: &[u8]| {
        group
            .iter()
            .fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'))
    };
    let groups = digits.as_bytes().rchunks(8).rev();
    groups.map(move |group| Word::from_integer(value(group)))
}

fn whole_number(digits: &str) -> Option<Word> {
    groups(digits).try_fold(Word::ZERO, |sum, group| {
        faultless(add(faultless(multiply(sum, GROUP_BASE))?, group))
    })
}

fn double_whole_number(digits: &str) -> Option<Double> {
    groups(digits).try_fold(Double::default(), |sum, group| {
        faultless(faultless(sum.multiply(GROUP_BASE.into()))?.add(group.into()))
    })
}

/// `value` times 10^`power`, in steps whose factors are exact.
fn double_scaled(value: Double, power: i32) -> Option<Double> {
    let size = power.unsigned_abs() as usize;
    let steps = std::iter::once(size % 12).chain(std::iter::repeat_n(12, size / 12));
    steps.into_iter().try_fold(value, |value, step| {
        let factor = Double::from(ten_to(step)?);
        faultless(match power {
            ..0 => value.divide(factor),
            _ => value.multiply(factor),
        })
    })
}

/// The parts of an unsigned number such as `12.5@-3`.
pub struct Numeral<'a> {
    whole: &'a str,
    fraction: Option<&'a str>,
    exponent: Option<&'a str>,
}

impl<'a> Numeral<'a> {
    pub fn new(text: &'a str) -> Self {
        let split = |text: &'a str, mark| match text.split_once(mark) {
            Some((before, after)) => (before, Some(after)),
            None => (text, None),
        };
        let (mantissa, exponent) = split(text, '@');
        let (whole, fraction) = split(mantissa, '.');
        Numeral {
            whole: if mantissa.is_empty() { "1" } else { whole },
            fraction,
            exponent,
        }
    }

    fn power(&self) -> Option<i32> {
        let power = self.exponent.map_or(Some(0), |text| text.parse().ok());
        power.filter(|power| (-46..=69).contains(power))
    }

    /// `None` when the number is out of range.
    pub fn single(&self) -> Option<Word> {
        let mut value = whole_number(self.whole)?;
        if self.fraction.is_none() && self.exponent.is_none() {
            return Some(value);
        }
        let fraction = self.fraction.unwrap_or_default();
        value = faultless(multiply(ten_to(0)?, value))?;
        if !fraction.is_empty() {
            let shifted = faultless(multiply(value, ten_to(fraction.len())?))?;
            value = faultless(add(whole_number(fraction)?, shifted))?;
        }
        let power = self.power()? - fraction.len() as i32;
        let factor = ten_to(power.unsigned_abs() as usize)?;
        faultless(match power {
            ..0 => divide(value, factor),
            _ => multiply(value, factor),
        })
    }

    /// The value to 26 octal digits, for the DOUBLE statement.
    pub fn double(&self) -> Option<Double> {
        let mut value = double_whole_number(self.whole)?;
        if let Some(digits) = self.fraction {
            let fraction = double_scaled(double_whole_number(digits)?, -(digits.len() as i32))?;
            value = faultless(fraction.add(value))?;
        }
        double_scaled(value, self.power()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn octal(text: &str) -> Option<String> {
        Numeral::new(text).single().map(|word| word.to_string())
    }

    #[test]
    fn constants_are_the_nearest_words() {
        // Worked out in exact fractions.
        for (text, word) in [
            ("1023", "0000000000001777"),
            ("549755813887", "0007777777777777"),
            ("1.0", "1141000000000000"),
            (".5", "1154000000000000"),
            ("0.1", "1166314631463146"),
            ("@3", "1111750000000000"),
            ("2.5@-1", "1152000000000000"),
            ("1@68", "0771665435043073"),
        ] {
            assert_eq!(octal(text).as_deref(), Some(word), "{text}");
        }
    }

    #[test]
    fn numbers_beyond_the_exponent_range_are_refused() {
        for text in ["9@68", "1@70", "1@-47", "1@99999999999"] {
            assert_eq!(octal(text), None, "{text}");
        }
    }
}
