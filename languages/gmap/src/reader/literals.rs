//! Literals, and the pool in which they wait for `LIT` or `END`.

use std::collections::BTreeMap;
use std::mem;
use std::rc::Rc;

use simrun_ge635::character;
use simrun_ge635::word::HALF_BITS;
use simrun_language::assembler::{Field, Place, Statement};

use super::operations::Operation;
use super::storage::Alignment;
use super::{Outcome, Reader, required, subfields};
use crate::constant;
use crate::glossary::complaint;
use crate::program::{Body, Part, Source, words_in};
use crate::value::{Heading, Value};

#[derive(Default)]
pub struct Pool {
    waiting: Vec<Waiting>,
    /// The waiting constants, so that each is pooled once.
    constants: BTreeMap<Vec<(u32, u64)>, usize>,
    /// Whether the operand of an `=M` literal is being read.
    is_in_instruction: bool,
}

struct Waiting {
    number: usize,
    parts: Vec<Part>,
    heading: Rc<Heading>,
}

struct Literal {
    parts: Vec<Part>,
    /// Whether DU and DL take the upper half of its word.
    is_upper: bool,
}

/// An address and its modifier. The commas of an `=V` literal are its own.
pub fn split_modifier(operand: &Field) -> Outcome<(Field, Field)> {
    if operand.strip_prefix("=V").is_none() {
        return subfields(operand).map(|[address, modifier]| (address, modifier));
    }
    let last = operand.subfields().pop().unwrap_or_default();
    if last.len() == operand.len() || last.split_once('/').is_some() {
        return Ok((operand.clone(), operand.skip(operand.len())));
    }
    Ok((operand.slice(0..operand.len() - last.len() - 1), last))
}

fn constant_bits(parts: &[Part]) -> Option<Vec<(u32, u64)>> {
    let bits = |part: &Part| match part.source {
        Source::Bits(bits) => Some((part.width, bits)),
        _ => None,
    };
    parts.iter().map(bits).collect()
}

impl Reader<'_> {
    /// An expression, or a literal that is to be pooled.
    pub(super) fn address(&mut self, field: Field) -> Outcome<Part> {
        let Some(text) = field.strip_prefix("=") else {
            return Ok(Part::address(field));
        };
        let parts = self.literal(&text)?.parts;
        let fresh = self.program.literals.len();
        let number = match constant_bits(&parts) {
            Some(bits) => *self.pool.constants.entry(bits).or_insert(fresh),
            None => fresh,
        };
        if number == fresh {
            self.program.literals.push(Value::default());
            self.pool.waiting.push(Waiting {
                number,
                parts,
                heading: self.heading.clone(),
            });
        }
        Ok(Part::new(HALF_BITS, Source::Literal(number)))
    }

    /// With DU or DL, half of the literal is the address itself.
    pub(super) fn direct_literal(&mut self, text: &Field) -> Outcome<Source> {
        let Literal { parts, is_upper } = self.literal(text)?;
        Ok(Source::Half { parts, is_upper })
    }

    fn literal(&mut self, text: &Field) -> Outcome<Literal> {
        required(text, "a constant")?;
        let (words, is_upper) = if let Some((count, characters)) = constant::hollerith(text) {
            if count == 0 || characters.len() != count {
                return Err(text.problem(complaint!(NUMBER_BEFORE_H)));
            }
            (
                character::pack(&constant::codes(&characters)?, character::BLANK),
                true,
            )
        } else if let Some(digits) = text.strip_prefix("O") {
            (
                vec![constant::octal(required(&digits, "an octal number")?)?],
                false,
            )
        } else if let Some(fields) = text.strip_prefix("V") {
            let parts = self.fields(&fields)?;
            let is_upper = parts.iter().map(|part| part.width).sum::<u32>() <= HALF_BITS;
            return Ok(Literal { parts, is_upper });
        } else if let Some(instruction) = text.strip_prefix("M") {
            return self.instruction_literal(&instruction);
        } else {
            let number = constant::decimal(text)?;
            (number.words, number.is_floating)
        };
        Ok(Literal {
            parts: words.into_iter().map(Part::word).collect(),
            is_upper,
        })
    }

    /// As in `=MLDA 5,DU`.
    fn instruction_literal(&mut self, text: &Field) -> Outcome<Literal> {
        let (name, rest) = text.span(|glyph| glyph != ' ');
        let Operation::Machine(machine) = self.dictionary.find(&name)? else {
            return Err(name.problem(complaint!(M_LITERAL_HOLDS)));
        };
        if mem::replace(&mut self.pool.is_in_instruction, true) {
            return Err(text.problem(complaint!(M_LITERAL_CANNOT)));
        }
        let parts = self.instruction(&machine, &rest.skip(1));
        self.pool.is_in_instruction = false;
        Ok(Literal {
            parts: parts?,
            is_upper: true,
        })
    }

    pub(super) fn literal_pool(&mut self, statement: &Statement) -> Outcome {
        self.pool_literals(statement.operation.place());
        Ok(Body::Location)
    }

    /// Those of two words come first, as even-odd pairs.
    pub(super) fn pool_literals(&mut self, place: Place) {
        self.pool.constants.clear();
        let mut waiting = mem::take(&mut self.pool.waiting);
        waiting.sort_by_key(|literal| words_in(&literal.parts) != 2);
        let heading = self.heading.clone();
        for literal in waiting {
            if words_in(&literal.parts) == 2 {
                self.align(Alignment::Even, place);
            }
            self.program.literals[literal.number] = self.counters.here();
            self.heading = literal.heading;
            self.add_words(Body::Data(literal.parts), place);
        }
        self.heading = heading;
    }
}
