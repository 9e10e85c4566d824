//! The functions that the compiler knows: those compiled in line, and those in the library.

use super::Analyser;
use super::call::library_call;
use crate::Type::{self, Complex, Double, Integer, Real};
use crate::diagnostic::{Checked, Position};
use crate::ir::{Binary, Expression, Unary};
use crate::library::Function;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Rule {
    Convert,
    Unary(Unary),
    Binary(Binary),
    /// Of two or more arguments.
    Extreme(Binary),
    Remainder,
    Difference,
    Conjugate,
    /// On the bits of a word of any type.
    Bits(Option<Binary>),
    Library(Function),
}

#[derive(Clone, Copy, Debug)]
pub struct Builtin {
    rule: Rule,
    argument: Type,
    pub result: Type,
}

/// The name, the rule, and the types of the arguments and of the result.
#[rustfmt::skip]
const IN_LINE: &[(&str, Rule, Type, Type)] = &[
    ("FLOAT", Rule::Convert, Integer, Real),
    ("IFIX", Rule::Convert, Real, Integer),
    ("INT", Rule::Convert, Real, Integer),
    ("IDINT", Rule::Convert, Double, Integer),
    ("SNGL", Rule::Convert, Double, Real),
    ("DBLE", Rule::Convert, Real, Double),
    ("REAL", Rule::Convert, Complex, Real),
    ("AIMAG", Rule::Unary(Unary::ImaginaryPart), Complex, Real),
    ("CMPLX", Rule::Binary(Binary::Pair), Real, Complex),
    ("CONJG", Rule::Conjugate, Complex, Complex),
    ("ABS", Rule::Unary(Unary::Absolute), Real, Real),
    ("IABS", Rule::Unary(Unary::Absolute), Integer, Integer),
    ("DABS", Rule::Unary(Unary::Absolute), Double, Double),
    ("AINT", Rule::Unary(Unary::Truncate), Real, Real),
    ("MOD", Rule::Binary(Binary::Remainder), Integer, Integer),
    ("AMOD", Rule::Remainder, Real, Real),
    ("SIGN", Rule::Binary(Binary::TransferSign), Real, Real),
    ("ISIGN", Rule::Binary(Binary::TransferSign), Integer, Integer),
    ("DIM", Rule::Difference, Real, Real),
    ("IDIM", Rule::Difference, Integer, Integer),
    ("MAX0", Rule::Extreme(Binary::Maximum), Integer, Integer),
    ("MAX1", Rule::Extreme(Binary::Maximum), Real, Integer),
    ("AMAX0", Rule::Extreme(Binary::Maximum), Integer, Real),
    ("AMAX1", Rule::Extreme(Binary::Maximum), Real, Real),
    ("DMAX1", Rule::Extreme(Binary::Maximum), Double, Double),
    ("MIN0", Rule::Extreme(Binary::Minimum), Integer, Integer),
    ("MIN1", Rule::Extreme(Binary::Minimum), Real, Integer),
    ("AMIN0", Rule::Extreme(Binary::Minimum), Integer, Real),
    ("AMIN1", Rule::Extreme(Binary::Minimum), Real, Real),
    ("DMIN1", Rule::Extreme(Binary::Minimum), Double, Double),
    ("AND", Rule::Bits(Some(Binary::BitAnd)), Real, Real),
    ("OR", Rule::Bits(Some(Binary::BitOr)), Real, Real),
    ("COMPL", Rule::Bits(None), Real, Real),
    ("BOOL", Rule::Convert, Real, Real),
];

/// Later FORTRANs let the first name stand for whichever of the family suits the argument.
const FAMILIES: &[&[&str]] = &[
    &["ABS", "IABS", "DABS", "CABS"],
    &["MOD", "AMOD", "DMOD"],
    &["SIGN", "ISIGN", "DSIGN"],
    &["DIM", "IDIM"],
    &["MAX", "MAX0", "AMAX1", "DMAX1"],
    &["MIN", "MIN0", "AMIN1", "DMIN1"],
    &["INT", "IDINT"],
    &["REAL", "FLOAT", "SNGL"],
    &["SQRT", "DSQRT", "CSQRT"],
    &["EXP", "DEXP", "CEXP"],
    &["LOG", "ALOG", "DLOG", "CLOG"],
    &["LOG10", "ALOG10", "DLOG10"],
    &["SIN", "DSIN", "CSIN"],
    &["COS", "DCOS", "CCOS"],
    &["ATAN", "DATAN"],
    &["ATAN2", "DATAN2"],
];

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        let in_line = IN_LINE.iter().find(|entry| entry.0 == name);
        let Some(&(_, rule, argument, result)) = in_line else {
            let function = Function::named(name)?;
            let (rule, argument) = (Rule::Library(function), function.parameters()[0]);
            return Some(Self {
                rule,
                argument,
                result: function.result(),
            });
        };
        Some(Self {
            rule,
            argument,
            result,
        })
    }

    pub fn is_family(name: &str) -> bool {
        FAMILIES.iter().any(|family| family[0] == name)
    }

    /// The member of the name's family that takes these arguments.
    pub fn relative(name: &str, arguments: &[Expression]) -> Option<(&'static str, Self)> {
        let family = FAMILIES.iter().find(|family| family[0] == name)?;
        let mut members = family
            .iter()
            .filter_map(|&name| Some((name, Self::named(name)?)));
        members.find(|(_, member)| member.check(arguments).is_ok())
    }

    pub fn is_in_library(self) -> bool {
        matches!(self.rule, Rule::Library(_))
    }

    /// Says what the function wants, if it is not this.
    pub fn check(self, arguments: &[Expression]) -> Result<(), String> {
        let (counts, wanted) = match self.rule {
            Rule::Extreme(_) | Rule::Bits(Some(_)) => (2..=usize::MAX, "two or more arguments"),
            Rule::Binary(_) | Rule::Remainder | Rule::Difference => (2..=2, "two arguments"),
            Rule::Library(function) if function.parameters().len() == 2 => (2..=2, "two arguments"),
            _ => (1..=1, "one argument"),
        };
        let is_suitable = |argument: &Expression| match self.rule {
            Rule::Bits(_) => argument.kind.words() == 1,
            Rule::Convert if self.argument == self.result => argument.kind.words() == 1,
            _ => argument.kind == self.argument,
        };
        if counts.contains(&arguments.len()) && arguments.iter().all(is_suitable) {
            return Ok(());
        }
        Err(format!("{wanted} of type {}", self.argument))
    }
}

impl Analyser<'_, '_> {
    /// The arguments have passed [`Builtin::check`].
    pub fn builtin(
        &mut self,
        builtin: Builtin,
        mut arguments: Vec<Expression>,
        at: Position,
    ) -> Checked<Expression> {
        let Builtin {
            rule,
            argument: kind,
            result,
        } = builtin;
        if let Rule::Library(function) = rule {
            return Ok(library_call(function, arguments));
        }
        let retyped = |value: Expression| value.unary(Unary::Retype, Real);
        let first = arguments.remove(0);
        let rest = arguments.into_iter();
        let value = match rule {
            Rule::Convert if kind == result => retyped(first),
            Rule::Unary(operator) => first.unary(operator, result),
            Rule::Extreme(operator) if kind == Double => {
                let function = Function::Extreme(operator == Binary::Maximum);
                rest.fold(first, |left, right| {
                    library_call(function, vec![left, right])
                })
            }
            Rule::Binary(operator) | Rule::Extreme(operator) => {
                rest.fold(first, |left, right| left.binary(operator, right))
            }
            Rule::Bits(None) => retyped(first).unary(Unary::Complement, Real),
            Rule::Bits(Some(operator)) => rest.fold(retyped(first), |left, right| {
                left.binary(operator, retyped(right))
            }),
            Rule::Remainder => rest.fold(first, |left, right| self.remainder(left, right)),
            Rule::Difference => {
                let zero = self.number(kind, 0.into(), at)?;
                let difference =
                    rest.fold(first, |left, right| left.binary(Binary::Subtract, right));
                difference.binary(Binary::Maximum, zero)
            }
            Rule::Conjugate => self.with_copies([first], |[value]| {
                let imaginary = value.clone().unary(Unary::ImaginaryPart, Real);
                let real = value.unary(Unary::RealPart, Real);
                real.binary(Binary::Pair, imaginary.unary(Unary::Negate, Real))
            }),
            Rule::Convert | Rule::Library(_) => first,
        };
        Ok(self.convert(value, result))
    }

    fn remainder(&mut self, dividend: Expression, divisor: Expression) -> Expression {
        self.with_copies([dividend, divisor], |[dividend, divisor]| {
            let quotient = dividend.clone().binary(Binary::Divide, divisor.clone());
            let multiple = quotient
                .unary(Unary::Truncate, Real)
                .binary(Binary::Multiply, divisor);
            dividend.binary(Binary::Subtract, multiple)
        })
    }
}
