//! Primaries: constants, variables, function calls and parentheses.

use simrun_b5500::Word;
use simrun_b5500::character::encode;

use super::Level;
use crate::code::Mark;
use crate::compiler::{Compiler, Failed, Parsed};
use crate::glossary::complaint;
use crate::scan::{Kind, Relation};
use crate::storage::JUNK;
use crate::symbols::{Class, Meaning};

impl Compiler<'_> {
    /// A primary, with any concatenations that follow it.
    pub(super) fn primary(&mut self) -> Parsed<Class> {
        let start = self.code.mark();
        let class = match self.token.kind {
            Kind::Number(word) => self.constant(word, Class::Arithmetic)?,
            Kind::String => self.constant(self.string_value(), Class::Arithmetic)?,
            Kind::True => self.constant(Word::new(1), Class::Boolean)?,
            Kind::False => self.constant(Word::ZERO, Class::Boolean)?,
            Kind::LeftParenthesis => {
                self.advance();
                let class = self.expression()?;
                self.close_parenthesis(104)?;
                self.partial_word(class)?
            }
            Kind::Real | Kind::Integer | Kind::Boolean => {
                let class = self.transfer_function()?;
                self.partial_word(class)?
            }
            Kind::Relation(Relation::Less) => self.bit_pattern()?,
            Kind::Identifier => self.named_primary()?,
            _ => return Err(self.not_a_primary()),
        };
        self.concatenations(start, class)
    }

    /// `<17>`: a Boolean word in octal, as some installations' compilers allowed.
    fn bit_pattern(&mut self) -> Parsed<Class> {
        let rest = self.source.rest_of_line();
        let digits = rest.split_once('>').map_or("", |(digits, _)| digits);
        let is_octal = digits.len() <= 16 && digits.bytes().all(|digit| digit.is_ascii_digit());
        let bits = u64::from_str_radix(digits, 8).ok();
        let Some(bits) = bits.filter(|_| is_octal && self.peeked.is_none()) else {
            return Err(self.not_a_primary());
        };
        self.source.take_while(|character| character != '>');
        self.source.eat('>');
        self.constant(Word::new(bits), Class::Boolean)
    }

    fn not_a_primary(&mut self) -> Failed {
        let found = &self.token;
        match found.kind {
            Kind::Plus | Kind::Minus | Kind::If | Kind::Not => {
                let message = complaint!(AFTER_OPERATOR_WHAT, found);
                self.fail(103, &message)
            }
            kind if kind.is_declarator() => self.expected(106, "an operand"),
            _ => self.expected(103, "an operand"),
        }
    }

    /// The last eight characters of the current string token.
    pub fn string_value(&self) -> Word {
        Word::from_characters(&encode(&self.token.text))
    }

    /// Steps over the current token, whose value is `word`.
    fn constant(&mut self, word: Word, class: Class) -> Parsed<Class> {
        if self.at(Kind::String) && self.token.text.chars().count() > 8 {
            return Err(self.fail(141, complaint!(STRING_EXPRESSION_MOST)));
        }
        if word.flag() {
            let message = complaint!(WOULD_SET_FLAG, self.token);
            return Err(self.fail(254, &message));
        }
        self.advance();
        self.code.constant(word);
        Ok(class)
    }

    fn named_primary(&mut self) -> Parsed<Class> {
        if self.current_meaning().is_none()
            && let Some(class) = self.standard_function()?
        {
            return self.partial_word(class);
        }
        if self.at_variable() {
            let variable = self.variable()?;
            return self.variable_primary(variable);
        }
        let meaning = self.meaning()?;
        match meaning {
            Meaning::Procedure(_) | Meaning::FormalProcedure(..) | Meaning::Stream(_) => {
                let class = self.function_call(&meaning)?;
                self.partial_word(class)
            }
            Meaning::Label(_)
            | Meaning::FormalLabel(_)
            | Meaning::Switch(_)
            | Meaning::FormalSwitch(_) => self.label_primary(&meaning),
            _ if self.at_attribute() => {
                let class = self.attribute_value()?;
                self.partial_word(class)
            }
            _ => Err(self.expected_identifier(103, "an operand")),
        }
    }

    /// Pushes the address of a variable, or of `JUNK` with the value of any other expression in it.
    pub fn address_of_expression(&mut self) -> Parsed<Class> {
        let start = self.code.mark();
        let class = if self.at_variable() {
            let variable = self.variable()?;
            if self.at_end_of_item() {
                self.push_address(variable);
                return Ok(variable.value_type.class());
            }
            self.expression_from(start, variable)?
        } else {
            self.expression()?
        };
        self.leave_in_junk();
        Ok(class)
    }

    pub(super) fn leave_in_junk(&mut self) {
        self.code.store(JUNK);
        self.code.descriptor_call(JUNK);
    }

    pub(super) fn at_end_of_item(&self) -> bool {
        matches!(
            self.token.kind,
            Kind::Comma | Kind::RightParenthesis | Kind::RightBracket
        )
    }

    /// The rest of an expression that begins with `variable`, whose subscripts are from `start` on.
    pub fn expression_from(&mut self, start: Mark, variable: super::Variable) -> Parsed<Class> {
        let class = self.variable_primary(variable)?;
        let class = self.concatenations(start, class)?;
        self.operators(start, class, Level::Equivalence)
    }
}
