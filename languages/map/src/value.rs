//! The value of an expression: a constant, plus multiples of what only the loader knows.

use simrun_ibm7090::CORE_WORDS;
use simrun_language::assembler::expression::Operator;

use crate::glossary::complaint;
use crate::object::{Area, Base, Location};

/// While a value is worked out the whole deck counts as one base.
pub const DECK: Base = Base::Deck { anchor: 0 };

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Value {
    pub constant: i64,
    /// No multiplier is zero.
    pub terms: Vec<(Base, i64)>,
    /// The word of the deck that this value moves with when control sections are merged.
    /// `TABLE+100` follows `TABLE`, wherever the hundredth word after it goes.
    pub anchor: i64,
    /// Whether this is a mask for the left half of the sense indicators.
    pub left_half: bool,
}

impl Value {
    pub fn absolute(constant: i64) -> Self {
        Self {
            constant,
            ..Self::default()
        }
    }

    pub fn of(base: Base) -> Self {
        Self {
            terms: vec![(base, 1)],
            ..Self::default()
        }
    }

    pub fn is_absolute(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn plus(mut self, offset: i64) -> Self {
        self.constant = self.constant.wrapping_add(offset);
        self
    }

    /// The word that the value stands for, or the end of storage.
    pub fn location(&self) -> Option<Location> {
        let area = match self.terms[..] {
            [] => Area::Absolute,
            [(DECK, 1)] => Area::Deck,
            [(Base::Common, 1)] => Area::Common,
            _ => return None,
        };
        let address = u16::try_from(self.constant).ok()?;
        (usize::from(address) <= CORE_WORDS).then_some(Location { area, address })
    }

    /// Division by zero leaves the dividend, as it does in IBM's assembler.
    pub fn arithmetic(self, operator: Operator, right: Self) -> Result<Self, &'static str> {
        let both_absolute = self.is_absolute() && right.is_absolute();
        match operator {
            Operator::Plus => Ok(self.add(right)),
            Operator::Minus => Ok(self.add(right.times(-1))),
            Operator::Star if right.is_absolute() => Ok(self.times(right.constant)),
            Operator::Star if self.is_absolute() => Ok(right.times(self.constant)),
            Operator::Star => Err(complaint!(TWO_RELOCATABLE_VALUES)),
            Operator::Slash if both_absolute => {
                let quotient = self.constant.checked_div(right.constant);
                Ok(Self::absolute(quotient.unwrap_or(self.constant)))
            }
            Operator::Slash => Err(complaint!(RELOCATABLE_UNDEFINED_VALUE)),
        }
    }

    /// `+` is or, `-` exclusive or, `*` and, and `/` with nothing before it the complement.
    pub fn boolean(
        left: Option<Self>,
        operator: Operator,
        right: Self,
        mask: i64,
    ) -> Result<Self, &'static str> {
        let is_unary = left.is_none();
        let left = left.unwrap_or_default();
        if !(left.is_absolute() && right.is_absolute()) {
            return Err(complaint!(BOOLEAN_EXPRESSION_CANNOT));
        }
        let bits = match operator {
            Operator::Plus => left.constant | right.constant,
            Operator::Minus => left.constant ^ right.constant,
            Operator::Star => left.constant & right.constant,
            Operator::Slash if is_unary => !right.constant,
            Operator::Slash => {
                return Err(complaint!(COMPLEMENTS_WHAT_FOLLOWS));
            }
        };
        Ok(Self {
            left_half: left.left_half || right.left_half,
            ..Self::absolute(bits & mask)
        })
    }

    fn add(mut self, other: Self) -> Self {
        if !self.terms.iter().any(|&(base, _)| base == DECK) {
            self.anchor = other.anchor;
        }
        for (base, multiplier) in other.terms {
            match self.terms.iter_mut().find(|(known, _)| *known == base) {
                Some((_, sum)) => *sum = sum.wrapping_add(multiplier),
                None => self.terms.push((base, multiplier)),
            }
        }
        self.terms.retain(|&(_, multiplier)| multiplier != 0);
        self.plus(other.constant)
    }

    fn times(mut self, factor: i64) -> Self {
        self.constant = self.constant.wrapping_mul(factor);
        for (_, multiplier) in &mut self.terms {
            *multiplier = multiplier.wrapping_mul(factor);
        }
        self.terms.retain(|&(_, multiplier)| multiplier != 0);
        self
    }
}
