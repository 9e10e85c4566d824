//! Complex arithmetic and functions.

use std::ops::Mul;

use super::elementary::{
    angle, exponential, hyperbolic_cosine, hyperbolic_sine, is_meaningless, logarithm,
    repeated_product, sine, square_root,
};
use super::float::Float;
use super::{Elementary, Fault, Outcome};

#[derive(Clone, Copy)]
pub struct Complex<'a> {
    pub real: Float<'a>,
    pub imaginary: Float<'a>,
}

impl Mul for Complex<'_> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(
            self.real * other.real - self.imaginary * other.imaginary,
            self.real * other.imaginary + self.imaginary * other.real,
        )
    }
}

impl<'a> Complex<'a> {
    fn new(real: Float<'a>, imaginary: Float<'a>) -> Self {
        Self { real, imaginary }
    }

    fn constant(self, real: i64) -> Self {
        Self::new(self.real.constant(real), self.real.constant(0))
    }

    fn is_zero(self) -> bool {
        self.real.is_zero() && self.imaginary.is_zero()
    }

    pub fn doubled(self) -> Self {
        Self::new(self.real.doubled(), self.imaginary.doubled())
    }

    fn norm(self) -> Float<'a> {
        self.real * self.real + self.imaginary * self.imaginary
    }

    pub fn magnitude(self) -> Float<'a> {
        square_root(self.norm())
    }

    /// By the ratio of the divisor's smaller part to its larger.
    pub fn divided_by(self, divisor: Self) -> Outcome<Self> {
        let ((a, b), (c, d)) = (
            (self.real, self.imaginary),
            (divisor.real, divisor.imaginary),
        );
        let quotient = if c.magnitude() >= d.magnitude() {
            let ratio = d / c;
            let scale = c + d * ratio;
            Self::new((a + b * ratio) / scale, (b - a * ratio) / scale)
        } else {
            let ratio = c / d;
            let scale = d + c * ratio;
            Self::new((b + a * ratio) / scale, (b * ratio - a) / scale)
        };
        (quotient, divisor.is_zero().then_some(Fault::Undefined))
    }

    pub fn whole_power(self, exponent: i64) -> Outcome<Self> {
        if self.is_zero() {
            return (self, (exponent <= 0).then_some(Fault::Undefined));
        }
        let value = repeated_product(self.constant(1), self, exponent.unsigned_abs());
        if exponent < 0 {
            return self.constant(1).divided_by(value);
        }
        (value, None)
    }

    pub fn power(self, exponent: Self) -> Outcome<Self> {
        if self.is_zero() {
            return (
                self,
                (exponent.real <= self.real).then_some(Fault::Undefined),
            );
        }
        (exponent * self.logarithm()).elementary(Elementary::Exponential)
    }

    pub fn elementary(self, which: Elementary) -> Outcome<Self> {
        let Self {
            real: x,
            imaginary: y,
        } = self;
        let value = match which {
            Elementary::SquareRoot => self.square_root(),
            Elementary::Logarithm if self.is_zero() => {
                return (Self::new(-x.huge(), y), Some(Fault::LogarithmOfZero));
            }
            Elementary::Logarithm => self.logarithm(),
            _ if is_meaningless(if which == Elementary::Exponential {
                y
            } else {
                x
            }) =>
            {
                return (self.constant(0), Some(Fault::AngleTooLarge));
            }
            Elementary::Exponential => {
                Self::new(exponential(x) * sine(y, 1), exponential(x) * sine(y, 0))
            }
            Elementary::Sine => Self::new(
                sine(x, 0) * hyperbolic_cosine(y),
                sine(x, 1) * hyperbolic_sine(y),
            ),
            _ => Self::new(
                sine(x, 1) * hyperbolic_cosine(y),
                -(sine(x, 0) * hyperbolic_sine(y)),
            ),
        };
        (value, None)
    }

    fn logarithm(self) -> Self {
        Self::new(
            logarithm(self.norm()).half(),
            angle(self.imaginary, self.real).0,
        )
    }

    /// The larger part comes from a sum, and the smaller from it, so that nothing cancels.
    fn square_root(self) -> Self {
        let larger = square_root((self.magnitude() + self.real.magnitude()).half());
        let smaller = (self.imaginary.magnitude() / larger).half();
        let (real, imaginary) = if self.real.is_below_zero() {
            (smaller, larger)
        } else {
            (larger, smaller)
        };
        Self::new(real, imaginary.with_sign(self.imaginary.is_below_zero()))
    }
}
