//! Sums, products and quotients near a power of eight, where a rounding carry changes the exponent.

use simrun_b5500::Word;
use simrun_b5500::arithmetic::{self, Double};

fn value(word: Word) -> f64 {
    word.signed_mantissa() as f64 * 8_f64.powi(word.exponent())
}

/// Mantissas just beside 8^12 and 8^13, at every distance in size that alignment can tell apart.
fn edges() -> Vec<Word> {
    let (low, high) = (1 << 36, Word::MAX_INTEGER);
    let mantissas = [
        low,
        low + 1,
        low + 0o433,
        0o4330013300012,
        4 * low,
        high - 4,
        high,
    ];
    let exponents = (-28..=-12).flat_map(|exponent| [(false, exponent), (true, exponent)]);
    let words = exponents.flat_map(|(negative, exponent)| {
        mantissas.map(|mantissa| Word::from_parts(negative, exponent, mantissa))
    });
    words.collect()
}

#[test]
fn no_carry_is_lost() {
    let edges = edges();
    for (&left, &right) in edges
        .iter()
        .flat_map(|left| edges.iter().map(move |right| (left, right)))
    {
        let (x, y) = (value(left), value(right));
        let (long_left, long_right) = (Double::from(left), Double::from(right));
        let cases = [
            (
                arithmetic::add(left, right).value,
                long_left.add(long_right).value,
                x + y,
                x.abs().max(y.abs()),
            ),
            (
                arithmetic::multiply(left, right).value,
                long_left.multiply(long_right).value,
                x * y,
                (x * y).abs(),
            ),
            (
                arithmetic::divide(left, right).value,
                long_left.divide(long_right).value,
                x / y,
                (x / y).abs(),
            ),
        ];
        for (single, double, exact, size) in cases {
            for result in [single, double.high] {
                let units = (value(result) - exact).abs() / (size * 8_f64.powi(-12));
                assert!(units <= 2.0, "{left} and {right} gave {result}");
            }
        }
    }
}
