//! Numbers as text, in both directions. Unless the target has a way of its own, every digit is
//! exact and halves round up.

use crate::{Number, Target, Type, Words};

/// The columns of `E 05`.
pub const EXPONENT_WIDTH: usize = 4;

fn sign(value: Number) -> &'static str {
    if value.negative { "-" } else { "" }
}

pub fn integer(value: Number) -> String {
    format!("{}{}", sign(value), value.whole().rounded_digits(0))
}

/// Zero is only `0.`, with its point where any other number would have it.
fn zero(value: Number, blanks: usize) -> String {
    format!("{}0.{:blanks$}", sign(value), "")
}

fn with_point(value: Number, digits: &str, decimals: usize) -> String {
    let digits = format!("{digits:0>width$}", width = decimals + 1);
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    format!("{}{whole}.{fraction}", sign(value))
}

/// A REAL or DOUBLE PRECISION value on its way to text.
#[derive(Clone, Copy)]
pub struct Real<'a> {
    target: &'a dyn Target,
    kind: Type,
    value: Number,
}

impl<'a> Real<'a> {
    pub fn new(target: &'a dyn Target, kind: Type, words: Words) -> Self {
        let value = target.decode(kind, words);
        Self {
            target,
            kind,
            value,
        }
    }

    /// Of the magnitude times a power of ten, rounded to so many decimals, with no point.
    fn digits(self, power: i32, decimals: usize) -> String {
        let own = self
            .target
            .scale_for_output(self.kind, self.value, power, decimals);
        match own {
            Some(scaled) => scaled.times_ten_to(decimals as i32).to_string(),
            None => self.value.rounded_digits(power + decimals as i32),
        }
    }

    pub fn fixed(self, decimals: usize, scale: i32) -> String {
        if self.value.is_zero() {
            return zero(self.value, decimals);
        }
        with_point(self.value, &self.digits(scale, decimals), decimals)
    }

    /// A library that scales in the machine's arithmetic takes the number nearest to a power of
    /// ten for that power, even if it is a little less.
    fn order(self, decimals: usize) -> i32 {
        let Self {
            target,
            kind,
            value,
        } = self;
        let order = value.decimal_order();
        let power = Number::from_decimal("1", order).and_then(|power| target.encode(kind, power));
        let is_power = power == target.encode(kind, value.with_sign(false));
        order
            + i32::from(
                is_power
                    && target
                        .scale_for_output(kind, value, -order, decimals)
                        .is_some(),
            )
    }

    /// The digits of an E field, and the power of ten of the value that they stand for.
    fn mantissa(self, decimals: usize, scale: i32) -> (String, i32) {
        let order = self.order(decimals);
        let mut digits = self.digits(scale - order, decimals);
        match usize::try_from(decimals as i32 + scale) {
            Ok(significant @ 1..) if digits.len() > significant => {
                digits.pop();
                (digits, order + 1)
            }
            Ok(1..) => (digits, order),
            _ => (String::new(), order),
        }
    }

    pub fn exponential(self, decimals: usize, scale: i32, letter: char) -> String {
        if self.value.is_zero() {
            return zero(self.value, decimals + EXPONENT_WIDTH);
        }
        let (digits, order) = self.mantissa(decimals, scale);
        let mantissa = with_point(self.value, &digits, decimals);
        match (order.abs_diff(scale), order < scale) {
            (size @ ..100, true) => format!("{mantissa}{letter}-{size:02}"),
            (size @ ..100, false) => format!("{mantissa}{letter} {size:02}"),
            (size, true) => format!("{mantissa}-{size}"),
            (size, false) => format!("{mantissa}+{size}"),
        }
    }

    /// As F if all the significant digits can be shown that way, and otherwise as E.
    pub fn general(self, significant: usize, scale: i32) -> String {
        let order = (!self.value.is_zero()).then(|| self.mantissa(significant, 0).1);
        let order = order.and_then(|order| usize::try_from(order).ok());
        match order.and_then(|order| significant.checked_sub(order)) {
            Some(decimals) => self.fixed(decimals, 0) + &" ".repeat(EXPONENT_WIDTH),
            None => self.exponential(significant, scale, 'E'),
        }
    }
}

/// Removes a leading sign, and says whether it was a minus.
pub fn split_sign(text: &str) -> (bool, &str) {
    let rest = text.strip_prefix(['+', '-']).unwrap_or(text);
    (text.starts_with('-'), rest)
}

pub fn parse_integer(text: &str) -> Option<Number> {
    let (negative, digits) = split_sign(text);
    let is_whole = digits.bytes().all(|digit| digit.is_ascii_digit());
    let value = Number::from_decimal(digits, 0).filter(|_| is_whole)?;
    Some(value.with_sign(negative))
}

/// `decimals` places the point if there is none, and `scale` applies if there is no exponent.
pub fn parse_real(text: &str, decimals: usize, scale: i32) -> Option<Number> {
    let (negative, text) = split_sign(text);
    let end = text.find(['E', 'D', '+', '-']).unwrap_or(text.len());
    let (digits, exponent) = text.split_at(end);
    let mut power = match exponent.strip_prefix(['E', 'D']).unwrap_or(exponent) {
        _ if exponent.is_empty() => -scale,
        "" => 0,
        exponent => {
            let power = parse_integer(exponent)?;
            let size = power
                .to_integer()
                .and_then(|power| i16::try_from(power.abs()).ok());
            i32::from(size.unwrap_or(i16::MAX)) * if power.negative { -1 } else { 1 }
        }
    };
    if !digits.contains('.') {
        power -= decimals as i32;
    }
    let digits = if digits == "." { "0" } else { digits };
    Some(Number::from_decimal(digits, power)?.with_sign(negative))
}
