//! The functions of the library, their names and their types.

use crate::Type::{self, Complex, Double, Integer, Real};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elementary {
    SquareRoot,
    Exponential,
    Logarithm,
    CommonLogarithm,
    Sine,
    Cosine,
    Tangent,
    Cotangent,
    Arcsine,
    Arccosine,
    Arctangent,
    HyperbolicSine,
    HyperbolicCosine,
    HyperbolicTangent,
    Error,
    Gamma,
    LogarithmOfGamma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// Of one argument, with a result of the same type.
    Elementary(Elementary, Type),
    Angle(Type),
    ComplexMagnitude,
    DoubleRemainder,
    DoubleSign,
    NearestInteger,
    /// The rest have no FORTRAN name: the compiler calls them for operators and conversions.
    DoubleToInteger,
    /// The larger, if true, of two DOUBLE PRECISION numbers.
    Extreme(bool),
    /// A base of this type to an INTEGER power.
    WholePower(Type),
    Power(Type),
    ComplexProduct,
    ComplexQuotient,
}

const fn of(which: Elementary, kind: Type) -> Function {
    Function::Elementary(which, kind)
}

/// The basic external functions of the 1966 standard, and DSIGN.
const STANDARD: &[(&str, Function)] = &[
    ("SQRT", of(Elementary::SquareRoot, Real)),
    ("DSQRT", of(Elementary::SquareRoot, Double)),
    ("CSQRT", of(Elementary::SquareRoot, Complex)),
    ("EXP", of(Elementary::Exponential, Real)),
    ("DEXP", of(Elementary::Exponential, Double)),
    ("CEXP", of(Elementary::Exponential, Complex)),
    ("ALOG", of(Elementary::Logarithm, Real)),
    ("DLOG", of(Elementary::Logarithm, Double)),
    ("CLOG", of(Elementary::Logarithm, Complex)),
    ("ALOG10", of(Elementary::CommonLogarithm, Real)),
    ("DLOG10", of(Elementary::CommonLogarithm, Double)),
    ("SIN", of(Elementary::Sine, Real)),
    ("DSIN", of(Elementary::Sine, Double)),
    ("CSIN", of(Elementary::Sine, Complex)),
    ("COS", of(Elementary::Cosine, Real)),
    ("DCOS", of(Elementary::Cosine, Double)),
    ("CCOS", of(Elementary::Cosine, Complex)),
    ("TANH", of(Elementary::HyperbolicTangent, Real)),
    ("ATAN", of(Elementary::Arctangent, Real)),
    ("DATAN", of(Elementary::Arctangent, Double)),
    ("ATAN2", Function::Angle(Real)),
    ("DATAN2", Function::Angle(Double)),
    ("CABS", Function::ComplexMagnitude),
    ("DMOD", Function::DoubleRemainder),
    ("DSIGN", Function::DoubleSign),
];

/// A program that gives one of these other arguments is taken to have its own.
const FURTHER: &[(&str, Function)] = &[
    ("TAN", of(Elementary::Tangent, Real)),
    ("COTAN", of(Elementary::Cotangent, Real)),
    ("ARSIN", of(Elementary::Arcsine, Real)),
    ("ASIN", of(Elementary::Arcsine, Real)),
    ("ARCOS", of(Elementary::Arccosine, Real)),
    ("ACOS", of(Elementary::Arccosine, Real)),
    ("SINH", of(Elementary::HyperbolicSine, Real)),
    ("COSH", of(Elementary::HyperbolicCosine, Real)),
    ("ERF", of(Elementary::Error, Real)),
    ("GAMMA", of(Elementary::Gamma, Real)),
    ("ALGAMA", of(Elementary::LogarithmOfGamma, Real)),
    ("NINT", Function::NearestInteger),
];

impl Function {
    /// Every function that a program can name. Link to these by their names.
    pub fn names() -> impl Iterator<Item = (&'static str, Self)> {
        STANDARD.iter().chain(FURTHER).copied()
    }

    pub fn named(wanted: &str) -> Option<Self> {
        Self::names().find_map(|(name, function)| (name == wanted).then_some(function))
    }

    /// What a message calls it.
    pub fn description(self) -> &'static str {
        match self {
            Self::Power(_) | Self::WholePower(_) => "a power",
            Self::ComplexProduct | Self::ComplexQuotient => "complex arithmetic",
            _ => Self::names()
                .find(|&(_, function)| function == self)
                .map_or("a conversion", |(name, _)| name),
        }
    }

    pub(crate) fn is_standard(wanted: &str) -> bool {
        STANDARD.iter().any(|&(name, _)| name == wanted)
    }

    pub fn parameters(self) -> Vec<Type> {
        match self {
            Self::Elementary(_, kind) => vec![kind],
            Self::Angle(kind) | Self::Power(kind) => vec![kind; 2],
            Self::WholePower(kind) => vec![kind, Integer],
            Self::ComplexMagnitude => vec![Complex],
            Self::NearestInteger => vec![Real],
            Self::DoubleToInteger => vec![Double],
            Self::DoubleRemainder | Self::DoubleSign | Self::Extreme(_) => vec![Double; 2],
            Self::ComplexProduct | Self::ComplexQuotient => vec![Complex; 2],
        }
    }

    pub fn result(self) -> Type {
        match self {
            Self::ComplexMagnitude => Real,
            Self::NearestInteger | Self::DoubleToInteger => Integer,
            _ => self.parameters()[0],
        }
    }
}
