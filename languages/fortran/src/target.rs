//! All that the front end and the format editor ask about a machine.

use std::fmt;

use crate::{Extension, Number};

/// One value as it stands in storage. A type of one word leaves the second zero.
pub type Words = [u64; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Type {
    Integer,
    Real,
    Double,
    Complex,
    Logical,
}

impl Type {
    /// The standard fixes these, since COMMON and EQUIVALENCE depend on them.
    pub const fn words(self) -> usize {
        match self {
            Self::Double | Self::Complex => 2,
            _ => 1,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Integer => "INTEGER",
            Self::Real => "REAL",
            Self::Double => "DOUBLE PRECISION",
            Self::Complex => "COMPLEX",
            Self::Logical => "LOGICAL",
        })
    }
}

/// A run of operators of one precedence, with no parentheses to fix their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chain {
    Sum,
    Product,
}

/// One operand of a [`Chain`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// Subtracted, or divided by.
    pub inverse: bool,
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A constant, a variable or an array element.
    Stored,
    Product,
    /// A function, a power, or anything in parentheses.
    Computed,
}

pub trait Target {
    fn word_bits(&self) -> u32;

    fn characters_per_word(&self) -> usize;

    /// The decimal digits that REAL or DOUBLE PRECISION is good for.
    fn significant_digits(&self, kind: Type) -> usize;

    /// The most words that an array or a COMMON block may take.
    fn largest_area(&self) -> usize;

    /// Rounds to an INTEGER, REAL or DOUBLE PRECISION value. `None` if it is too large; a value
    /// that is too small becomes zero.
    fn encode(&self, kind: Type, value: Number) -> Option<Words>;

    /// The exact value of the words, taken as INTEGER, REAL or DOUBLE PRECISION.
    fn decode(&self, kind: Type, words: Words) -> Number;

    /// Up to a word of characters, from the left and filled with blanks.
    fn pack(&self, characters: &[char]) -> u64;

    fn unpack(&self, word: u64) -> Vec<char>;

    /// The word for `.TRUE.` or `.FALSE.`. Taken as an INTEGER, only the latter is zero.
    fn truth(&self, value: bool) -> Words {
        let number = Number::from(i64::from(value));
        self.encode(Type::Integer, number).unwrap_or_default()
    }

    /// The name of the machine's own compiler, if that is known to have refused the extension.
    fn refused_by(&self, _extension: Extension) -> Option<&'static str> {
        None
    }

    /// The order in which to combine operands of one type, as indexes. The standard leaves it
    /// open, and it decides the last digit. A product must keep its first operand first.
    fn order(&self, _chain: Chain, links: &[Link]) -> Vec<usize> {
        (0..links.len()).collect()
    }

    /// The magnitude times a power of ten, plus a half in the last of so many decimals, as the
    /// machine's own library computes it for printing. `None` has it done exactly.
    fn scale_for_output(
        &self,
        _kind: Type,
        _value: Number,
        _power: i32,
        _decimals: usize,
    ) -> Option<Number> {
        None
    }
}

impl dyn Target + '_ {
    pub fn integer(&self, value: i64) -> u64 {
        self.encode(Type::Integer, value.into()).unwrap_or_default()[0]
    }

    pub(crate) fn is_true(&self, words: Words) -> bool {
        !self.decode(Type::Integer, words).is_zero()
    }

    /// Text in whole words, filled with blanks.
    pub fn text(&self, text: &str) -> Vec<u64> {
        let characters: Vec<char> = text.chars().collect();
        let words = characters.chunks(self.characters_per_word());
        words.map(|word| self.pack(word)).collect()
    }

    /// As much of the characters as a value of the type holds, filled with blanks.
    pub(crate) fn text_value(&self, kind: Type, characters: &[char]) -> Words {
        let mut chunks = characters.chunks(self.characters_per_word());
        let mut words = Words::default();
        for word in &mut words[..kind.words()] {
            *word = self.pack(chunks.next().unwrap_or_default());
        }
        words
    }

    /// A pattern of bits, if it fits a word. The sign is the machine's own.
    pub(crate) fn octal(&self, negative: bool, bits: u128) -> Option<Words> {
        if negative {
            return self.encode(Type::Integer, Number::new(true, bits, 0));
        }
        (bits >> self.word_bits() == 0).then_some([bits as u64, 0])
    }
}
