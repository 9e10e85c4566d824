//! The library beside the host's, which serves only as an independent calculation.

use simrun_fortran::library::{Fault, Function, evaluate};
use simrun_fortran::{Number, Target, Type, Words};
use simrun_fortran7090::Ibm7090;

fn words(kind: Type, value: f64) -> Words {
    let number = Number::from_decimal(&format!("{:.80}", value.abs()), 0).unwrap();
    Ibm7090.encode(kind, number.with_sign(value < 0.0)).unwrap()
}

fn host(kind: Type, words: Words) -> f64 {
    let number = Ibm7090.decode(kind, words);
    let magnitude = number.mantissa as f64 * 2_f64.powi(number.exponent);
    if number.negative {
        -magnitude
    } else {
        magnitude
    }
}

fn call(name: &str, argument: f64) -> (f64, f64, Option<Fault>) {
    let function = Function::named(name).unwrap();
    let kind = function.result();
    let argument = words(kind, argument);
    let (result, fault) = evaluate(function, &Ibm7090, &[argument]);
    (host(kind, argument), host(kind, result), fault)
}

type Host = fn(f64) -> f64;

#[test]
fn functions_agree_to_their_precision() {
    let cases: [(&str, Host, f64); 18] = [
        ("SQRT", f64::sqrt, 1e30),
        ("EXP", f64::exp, -80.0),
        ("ALOG", f64::ln, 1e-30),
        ("ALOG10", f64::log10, 3.0),
        ("SIN", f64::sin, 1e6),
        ("COS", f64::cos, -7.0),
        ("TAN", f64::tan, 7.0),
        ("ARSIN", f64::asin, -1.0),
        ("ARCOS", f64::acos, -1.0),
        ("SINH", f64::sinh, -3.0),
        ("COSH", f64::cosh, 80.0),
        ("TANH", f64::tanh, 30.0),
        ("DSQRT", f64::sqrt, 9.0),
        ("DEXP", f64::exp, 60.0),
        ("DLOG", f64::ln, 3.0),
        ("DSIN", f64::sin, -50.0),
        ("DCOS", f64::cos, 7.0),
        ("DATAN", f64::atan, -4.0),
    ];
    for (name, expected, limit) in cases {
        let tolerance = if name.starts_with('D') { 9e-16 } else { 7.5e-9 };
        for step in 1..=100 {
            let (argument, result, fault) = call(name, limit * f64::from(step) / 100.0);
            let error = (result - expected(argument)).abs();
            assert!(
                error <= tolerance * result.abs() && fault.is_none(),
                "{name}({argument}) gave {result}"
            );
        }
    }
}

#[test]
fn tabulated_values() {
    // Abramowitz and Stegun, tables 6.1 and 7.1.
    for (name, argument, expected) in [
        ("GAMMA", 1.5, 0.886_226_925_5),
        ("GAMMA", 11.0, 3_628_800.0),
        ("ERF", 1.0, 0.842_700_792_9),
    ] {
        assert_eq!(
            call(name, argument).1,
            host(Type::Real, words(Type::Real, expected))
        );
    }
}

#[test]
fn bad_arguments_give_ibms_results() {
    let largest = host(Type::Real, [0o377777777777, 0]);
    for (name, argument, result, fault) in [
        ("SQRT", -4.0, 2.0, Fault::Negative),
        ("ALOG", 0.0, -largest, Fault::LogarithmOfZero),
        ("EXP", 1e20, largest, Fault::Overflow),
        ("SIN", 1e9, 0.0, Fault::AngleTooLarge),
        ("ARSIN", 2.0, 0.0, Fault::Undefined),
    ] {
        let (_, found, reported) = call(name, argument);
        assert_eq!((found, reported), (result, Some(fault)), "{name}");
    }
}
