//! The mathematical library. It computes in the machine's own double precision, and a REAL result
//! is then rounded. Complex products, quotients and whole powers use the precision of their type.

mod complex;
mod constants;
mod elementary;
mod float;
mod function;
mod special;

pub use function::{Elementary, Function};

use self::complex::Complex;
use self::float::Float;
use crate::{Number, Target, Type, Words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Multiply,
    Divide,
}

/// The machine's arithmetic unit.
pub trait Arithmetic: Target {
    /// The bits in the fraction of a DOUBLE PRECISION number.
    fn double_bits(&self) -> u32;

    /// The largest REAL.
    fn largest(&self) -> Number;

    /// Does what the machine's instruction for the type does. No floating operand is zero, and all
    /// are scaled so that nothing overflows or underflows. INTEGERs are only multiplied.
    fn operate(&self, operation: Operation, kind: Type, operands: [Words; 2]) -> Words;
}

/// An argument that a function cannot take. The run goes on with the result that is described.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("the argument is negative; its magnitude is used")]
    Negative,
    #[error("the argument is zero; the result is the most negative number")]
    LogarithmOfZero,
    #[error("the result is too large; the largest number is used")]
    Overflow,
    #[error("the angle is too large to have a meaning; the result is zero")]
    AngleTooLarge,
    #[error("the function has no value here; the result is zero")]
    Undefined,
}

pub type Outcome<T> = (T, Option<Fault>);

/// There must be an argument for each of [`Function::parameters`].
pub fn evaluate(
    function: Function,
    machine: &dyn Arithmetic,
    arguments: &[Words],
) -> Outcome<Words> {
    let call = Call {
        machine,
        function,
        arguments,
    };
    match function.result() {
        Type::Complex => {
            let (value, fault) = call.complex_result();
            let [real, imaginary] =
                [value.real, value.imaginary].map(|part| call.encode(Type::Real, part));
            (
                [real.0[0], imaginary.0[0]],
                fault.or(real.1).or(imaginary.1),
            )
        }
        kind => {
            let (value, fault) = call.real_result();
            let (words, overflow) = call.encode(kind, value);
            (words, fault.or(overflow))
        }
    }
}

struct Call<'a> {
    machine: &'a dyn Arithmetic,
    function: Function,
    arguments: &'a [Words],
}

impl<'a> Call<'a> {
    fn float(&self, kind: Type, words: Words) -> Float<'a> {
        Float::new(self.machine, kind, self.machine.decode(kind, words))
    }

    /// In the precision of its own type.
    fn argument(&self, index: usize) -> Float<'a> {
        self.float(self.function.parameters()[index], self.arguments[index])
    }

    fn complex(&self, index: usize) -> Complex<'a> {
        let [real, imaginary] = self.arguments[index].map(|part| self.float(Type::Real, [part, 0]));
        Complex { real, imaginary }
    }

    fn exponent(&self) -> i64 {
        self.argument(1).value.to_integer().unwrap_or_default()
    }

    fn encode(&self, kind: Type, result: Float) -> Outcome<Words> {
        if let Some(words) = self.machine.encode(kind, result.value) {
            return (words, None);
        }
        let largest = self.machine.largest().with_sign(result.value.negative);
        (
            self.machine.encode(kind, largest).unwrap_or_default(),
            Some(Fault::Overflow),
        )
    }

    fn real_result(&self) -> Outcome<Float<'a>> {
        match self.function {
            Function::WholePower(_) => {
                return elementary::whole_power(self.argument(0), self.exponent());
            }
            Function::ComplexMagnitude => return (self.complex(0).doubled().magnitude(), None),
            _ => {}
        }
        let x = self.argument(0).doubled();
        let y = || self.argument(1).doubled();
        match self.function {
            Function::Elementary(which, _) => which.of(x),
            Function::Power(_) => elementary::power(x, y()),
            Function::Angle(_) => elementary::angle(x, y()),
            Function::DoubleRemainder if y().is_zero() => (y(), Some(Fault::Undefined)),
            Function::DoubleRemainder => (x - (x / y()).whole() * y(), None),
            Function::DoubleSign => (x.with_sign(y().value.negative), None),
            Function::Extreme(is_largest) => (if (x > y()) == is_largest { x } else { y() }, None),
            Function::NearestInteger => (
                (x + x.constant(1).half().with_sign(x.value.negative)).whole(),
                None,
            ),
            _ => (x.whole(), None),
        }
    }

    fn complex_result(&self) -> Outcome<Complex<'a>> {
        let z = self.complex(0);
        match self.function {
            Function::ComplexProduct => (z * self.complex(1), None),
            Function::ComplexQuotient => z.divided_by(self.complex(1)),
            Function::Elementary(which, _) => z.doubled().elementary(which),
            Function::Power(_) => z.doubled().power(self.complex(1).doubled()),
            _ => z.whole_power(self.exponent()),
        }
    }
}
