//! The arithmetic unit, as pure functions of words.
//!
//! A number is a sign, an exponent from -63 to 63 and a mantissa of 13 octal digits; its value is
//! mantissa × 8^exponent. An integer is a number whose exponent is zero. In each function `left`
//! is the word in the B register and `right` the word in A, on top of the stack.

mod double;
mod single;

pub use double::Double;
pub use single::{add, compare, divide, integer_divide, integerize, multiply, remainder, subtract};

use crate::Word;

/// Bits in a mantissa.
const MANTISSA_BITS: u32 = 39;
const MAX_EXPONENT: i32 = 63;

/// A condition that interrupts a program in normal state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    ExponentUnderflow,
    ExponentOverflow,
    IntegerOverflow,
    DivideByZero,
}

/// What the hardware leaves on the stack, and the fault that it raises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Outcome<T = Word> {
    pub value: T,
    pub fault: Option<Fault>,
}

impl<T> Outcome<T> {
    const fn of(value: T) -> Self {
        Outcome { value, fault: None }
    }

    const fn faulted(value: T, fault: Fault) -> Self {
        Outcome {
            value,
            fault: Some(fault),
        }
    }
}

impl<T: Default> Outcome<T> {
    /// The result as a program under the MCP sees it: an underflow gives zero, and any other fault
    /// is an error.
    pub fn checked(self) -> Result<T, Fault> {
        match self.fault {
            None => Ok(self.value),
            Some(Fault::ExponentUnderflow) => Ok(T::default()),
            Some(fault) => Err(fault),
        }
    }
}

/// A number out of its word, where the exponent has room to leave its range.
#[derive(Clone, Copy)]
struct Number {
    negative: bool,
    exponent: i32,
    mantissa: u64,
}

impl Number {
    #[inline]
    fn of(word: Word) -> Number {
        Number {
            negative: word.is_negative(),
            exponent: word.exponent(),
            mantissa: word.mantissa(),
        }
    }

    /// How many of the 13 digits are leading zeros.
    #[inline]
    fn spare_digits(self) -> i32 {
        ((self.mantissa.leading_zeros() - (u64::BITS - MANTISSA_BITS)) / 3) as i32
    }

    #[inline]
    fn shifted_left(self, digits: i32) -> Number {
        Number {
            mantissa: self.mantissa << (3 * digits),
            exponent: self.exponent - digits,
            ..self
        }
    }

    #[inline]
    fn normalized(self) -> Number {
        self.shifted_left(self.spare_digits())
    }

    /// An exponent out of range is kept modulo 64.
    #[inline]
    fn pack(self) -> Outcome {
        let word = Word::from_parts(self.negative, self.exponent, self.mantissa);
        match self.exponent {
            exponent if exponent.abs() <= MAX_EXPONENT => Outcome::of(word),
            ..0 => Outcome::faulted(word, Fault::ExponentUnderflow),
            _ => Outcome::faulted(word, Fault::ExponentOverflow),
        }
    }
}
