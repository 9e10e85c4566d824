//! A number that computes with the machine's instructions. Its exponent is kept apart, so no
//! step of a function can overflow or underflow before its result does.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Arithmetic, Operation};
use crate::{Number, Type};

/// Far outside every machine's range, and far inside that of the exponent here.
const LARGEST_ORDER: i32 = 1 << 20;

#[derive(Clone, Copy)]
pub struct Float<'a> {
    machine: &'a dyn Arithmetic,
    kind: Type,
    pub value: Number,
}

impl<'a> Float<'a> {
    pub fn new(machine: &'a dyn Arithmetic, kind: Type, value: Number) -> Self {
        Self {
            machine,
            kind,
            value,
        }
    }

    pub fn doubled(self) -> Self {
        Self {
            kind: Type::Double,
            ..self
        }
    }

    pub fn is_integer(self) -> bool {
        self.kind == Type::Integer
    }

    pub fn bits(self) -> u32 {
        self.machine.double_bits()
    }

    /// Another number for the same machine and precision.
    pub fn constant(self, value: impl Into<Number>) -> Self {
        Self {
            value: value.into(),
            ..self
        }
    }

    /// Too large for any machine.
    pub fn huge(self) -> Self {
        self.constant(1).scaled(LARGEST_ORDER)
    }

    pub fn is_zero(self) -> bool {
        self.value.is_zero()
    }

    pub fn is_below_zero(self) -> bool {
        self.value.negative && !self.is_zero()
    }

    pub fn with_sign(self, negative: bool) -> Self {
        self.constant(self.value.with_sign(negative))
    }

    pub fn magnitude(self) -> Self {
        self.with_sign(false)
    }

    /// Times a power of two.
    pub fn scaled(self, power: i32) -> Self {
        let mut value = self.value.scaled(power);
        value.exponent = value.exponent.clamp(-LARGEST_ORDER, LARGEST_ORDER);
        self.constant(value)
    }

    pub fn half(self) -> Self {
        self.scaled(-1)
    }

    pub fn whole(self) -> Self {
        self.constant(self.value.whole())
    }

    /// Whether adding this to `sum` would change nothing.
    pub fn is_lost_in(self, sum: Self) -> bool {
        self.is_zero()
            || !sum.is_zero() && sum.value.order() - self.value.order() > self.bits() as i32 + 1
    }

    fn operate(self, operation: Operation, operands: [Number; 2]) -> Self {
        let words =
            operands.map(|operand| self.machine.encode(self.kind, operand).unwrap_or_default());
        let result = self.machine.operate(operation, self.kind, words);
        self.constant(self.machine.decode(self.kind, result))
    }

    /// A zero on either side gives zero.
    fn multiply_or_divide(self, operation: Operation, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return self
                .constant(0)
                .with_sign(self.value.negative != other.value.negative);
        }
        if self.is_integer() {
            return self.operate(operation, [self.value, other.value]);
        }
        let (left, right) = (self.value.order(), other.value.order());
        let fractions = [self.value.scaled(-left), other.value.scaled(-right)];
        let power = if operation == Operation::Divide {
            left - right
        } else {
            left + right
        };
        self.operate(operation, fractions).scaled(power)
    }
}

impl Add for Float<'_> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        if other.is_lost_in(self) {
            return self;
        }
        if self.is_lost_in(other) {
            return self.constant(other.value);
        }
        let order = self.value.order().max(other.value.order());
        let operands = [self.value, other.value].map(|operand| operand.scaled(-order));
        self.operate(Operation::Add, operands).scaled(order)
    }
}

impl Neg for Float<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.constant(-self.value)
    }
}

impl Sub for Float<'_> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Float<'_> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        self.multiply_or_divide(Operation::Multiply, other)
    }
}

impl Div for Float<'_> {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        self.multiply_or_divide(Operation::Divide, other)
    }
}

impl PartialEq for Float<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Float<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let by_size = self.value.compare_magnitudes(other.value);
        Some(match (self.is_below_zero(), other.is_below_zero()) {
            (false, false) => by_size,
            (true, true) => by_size.reverse(),
            (true, false) => Ordering::Less,
            (false, true) => Ordering::Greater,
        })
    }
}
