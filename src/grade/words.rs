//! A printed line as words, marks and numbers, so that spacing and notation do not matter.

use std::sync::LazyLock;

use regex_lite::{Captures, Regex};
use serde::Deserialize;

/// Lets a number that lies just on the limit pass, although binary fractions are inexact.
const SLACK: f64 = 1.0 + 1e-9;

/// FORTRAN prints a blank for an exponent's plus, and ALGOL has `@` for E.
static WORD: LazyLock<Regex> = LazyLock::new(|| {
    let number =
        r"(?<sign>[-+]?)(?<digits>\d+\.?\d*|\.\d+)(?:[ED@](?<exponent>[-+]?\d{1,4}| \d\d\b))?";
    Regex::new(&format!(r"{number}|[A-Z]+|\S")).expect("the pattern is sound")
});

/// FORTRAN drops the E before an exponent of three digits, as in `0.15-103`.
static LARGE_EXPONENT: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(\b\d\.\d+)([-+][1-3]\d\d(?: |$))").expect("the pattern is sound")
});

/// A number passes if it is within either of the two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(
    default,
    deny_unknown_fields,
    expecting = "{ absolute = X, relative = Y }"
)]
pub struct Tolerance {
    absolute: Margin,
    relative: Margin,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(try_from = "f64")]
struct Margin(f64);

impl TryFrom<f64> for Margin {
    type Error = &'static str;

    fn try_from(margin: f64) -> Result<Self, Self::Error> {
        let is_sound = margin.is_finite() && margin >= 0.0;
        is_sound
            .then_some(Self(margin))
            .ok_or("a tolerance is a number from 0 up")
    }
}

impl Tolerance {
    /// How far a number may lie from `expected`.
    fn around(self, expected: f64) -> f64 {
        self.absolute.0.max(self.relative.0 * expected.abs())
    }

    /// As it follows an expected line in a reason; nothing if numbers must be exact.
    pub fn describe(self) -> String {
        match (self.absolute.0, self.relative.0) {
            (0.0, 0.0) => String::new(),
            (absolute, 0.0) => format!(" (within {absolute:e})"),
            (0.0, relative) => format!(" (within {relative:e}, relative)"),
            (absolute, relative) => format!(" (within {absolute:e}, or {relative:e} relative)"),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Word {
    Text(String),
    Number(Number),
}

/// Exact, since the machines print more digits than the host's floating point holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Number {
    is_negative: bool,
    /// With no zero at either end, and none at all for zero.
    digits: String,
    /// The power of ten that multiplies them.
    power: i64,
}

impl Number {
    fn new(parts: &Captures) -> Option<Self> {
        let written = parts.name("digits")?.as_str();
        let (whole, fraction) = written.split_once('.').unwrap_or((written, ""));
        let exponent = parts
            .name("exponent")
            .map_or("0", |text| text.as_str().trim());
        let all = format!("{whole}{fraction}");
        let significant = all.trim_end_matches('0');
        let zeros = all.len() - significant.len();
        let number = Self {
            is_negative: &parts["sign"] == "-",
            digits: significant.trim_start_matches('0').to_owned(),
            power: exponent.parse::<i64>().ok()? + zeros as i64 - fraction.len() as i64,
        };
        Some(if number.digits.is_empty() {
            Self::default()
        } else {
            number
        })
    }

    fn value(&self) -> f64 {
        let sign = if self.is_negative { "-" } else { "" };
        format!("{sign}0{}e{}", self.digits, self.power)
            .parse()
            .unwrap_or(f64::NAN)
    }
}

impl Word {
    pub fn admits(&self, printed: &Self, tolerance: Tolerance) -> bool {
        match (self, printed) {
            _ if self == printed => true,
            (Self::Number(expected), Self::Number(printed))
                if tolerance != Tolerance::default() =>
            {
                let (expected, printed) = (expected.value(), printed.value());
                expected.is_finite()
                    && (printed - expected).abs() <= tolerance.around(expected) * SLACK
            }
            _ => false,
        }
    }
}

/// `line` is in capitals.
pub fn words(line: &str) -> Vec<Word> {
    let word = |parts: Captures| match Number::new(&parts) {
        Some(number) => Word::Number(number),
        None => Word::Text(parts[0].to_owned()),
    };
    let line = LARGE_EXPONENT.replace_all(line, "${1}E$2");
    WORD.captures_iter(&line).map(word).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn admits(expected: &str, printed: &str, absolute: f64, relative: f64) -> bool {
        let tolerance = Tolerance {
            absolute: Margin(absolute),
            relative: Margin(relative),
        };
        words(expected)[0].admits(&words(printed)[0], tolerance)
    }

    #[test]
    fn every_machine_s_notation_gives_the_same_number() {
        for printed in [
            "1.5@+02",
            "1.5@ 02",
            "0.15E 03",
            ".15D+03",
            "15000E-02",
            "+00150",
            "150.",
        ] {
            assert_eq!(words(printed), words("150"), "{printed}");
        }
        assert_eq!(words("-0.000"), words("0"));
        assert_eq!(words("0.15-103 0.15+103"), words("1.5E-104 1.5E102"));
    }

    #[test]
    fn spacing_does_not_matter_but_fields_stay_apart() {
        assert_eq!(words("X1=  1.50-2.50"), words("X1 = 1.5 -2.5"));
        assert_ne!(words("1 2"), words("12"));
        assert_eq!(words("SUM1000"), words("SUM 1000"));
    }

    #[test]
    fn long_numbers_are_compared_to_the_last_digit() {
        assert!(!admits(
            "123456789012345678901",
            "123456789012345678902",
            0.0,
            0.0
        ));
    }

    #[test]
    fn either_tolerance_suffices() {
        assert!(admits("1.1", "1.2", 0.1, 0.0) && !admits("1.1", "1.21", 0.1, 0.0));
        assert!(admits("-200", "-0.202E 03", 0.1, 0.01) && !admits("-200", "200", 0.1, 0.01));
        assert!(!admits("0", "1E-30", 0.0, 0.5) && !admits("1E999", "1", 0.0, 0.5));
    }
}
