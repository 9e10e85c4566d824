//! Numbers as text, in both directions. Every digit is exact, and halves round up.

use crate::Number;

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

pub fn fixed(value: Number, decimals: usize, scale: i32) -> String {
    if value.is_zero() {
        return zero(value, decimals);
    }
    with_point(
        value,
        &value.rounded_digits(decimals as i32 + scale),
        decimals,
    )
}

/// The power of ten of the value once it is rounded to so many significant digits.
fn rounded_order(value: Number, significant: i32) -> i32 {
    let order = value.decimal_order();
    let length = value.rounded_digits(significant - order).len() as i32;
    order + i32::from(significant > 0 && length > significant)
}

pub fn exponential(value: Number, decimals: usize, scale: i32, letter: char) -> String {
    if value.is_zero() {
        return zero(value, decimals + EXPONENT_WIDTH);
    }
    let significant = decimals as i32 + scale;
    let order = rounded_order(value, significant);
    let digits = value.rounded_digits(significant - order);
    let mantissa = with_point(value, if significant > 0 { &digits } else { "" }, decimals);
    let (is_negative, size) = (order < scale, order.abs_diff(scale));
    match (size, is_negative) {
        (..100, true) => format!("{mantissa}{letter}-{size:02}"),
        (..100, false) => format!("{mantissa}{letter} {size:02}"),
        (_, true) => format!("{mantissa}-{size}"),
        (_, false) => format!("{mantissa}+{size}"),
    }
}

/// As F if all the significant digits can be shown that way, and otherwise as E.
pub fn general(value: Number, significant: usize, scale: i32) -> String {
    let order = (!value.is_zero()).then(|| rounded_order(value, significant as i32));
    let order = order.and_then(|order| usize::try_from(order).ok());
    match order.and_then(|order| significant.checked_sub(order)) {
        Some(decimals) => fixed(value, decimals, 0) + &" ".repeat(EXPONENT_WIDTH),
        None => exponential(value, significant, scale, 'E'),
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
