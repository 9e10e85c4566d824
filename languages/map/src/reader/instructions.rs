//! Statements that make one word from an address, a tag and a decrement.

use std::rc::Rc;

use simrun_ibm7090::Word;
use simrun_ibm7090::instruction::Field as Need;
use simrun_language::assembler::{Field, Place, Problem, Statement};

use super::{Outcome, Reader};
use crate::constant;
use crate::glossary::complaint;
use crate::program::{NodeId, Part, Pattern, Role, Rule};
use crate::template::{ADDRESS_BITS, HALF_WORD_BITS, Shape, TAG_BITS, Template};

const OPERAND_NAMES: [&str; 3] = ["an address", "a tag", "a decrement"];

/// Address, tag and decrement.
pub type Operands = [Option<NodeId>; 3];

fn pattern(template: &Template, operands: Operands) -> Pattern {
    let address_bits = if template.shape == Shape::Mask {
        HALF_WORD_BITS
    } else {
        ADDRESS_BITS
    };
    let role = if template.either_half {
        Role::EitherHalf
    } else {
        Role::Operand
    };
    let layout = [
        (address_bits, 0),
        (TAG_BITS, ADDRESS_BITS),
        (template.decrement_bits, HALF_WORD_BITS),
    ];
    let part = |(node, (width, shift)): (Option<NodeId>, _)| {
        Some(Part {
            node: node?,
            width,
            shift,
            role,
        })
    };
    Pattern {
        word: template.word,
        shape: template.shape,
        parts: operands.into_iter().zip(layout).filter_map(part).collect(),
    }
}

impl Reader<'_> {
    pub(super) fn instruction(
        &mut self,
        statement: &Statement,
        template: &Template,
        indirect: bool,
    ) -> Outcome {
        let operands = self.operands(statement, template);
        if template.only_7094 && !self.options.for_7094 {
            return self.instead_of_7094(statement, template, operands, indirect);
        }
        self.one_word(statement, template, operands, indirect)
    }

    pub(super) fn one_word(
        &mut self,
        statement: &Statement,
        template: &Template,
        operands: Operands,
        indirect: bool,
    ) -> Outcome {
        let mut pattern = pattern(template, operands);
        match template.indirect {
            Some(bits) if indirect => pattern.word = pattern.word | bits,
            None if indirect => {
                let message = complaint!(INSTRUCTION_CANNOT_INDIRECT);
                self.messages.warn(statement.operation.problem(message));
            }
            _ => {}
        }
        Ok(self.words(vec![pattern]))
    }

    /// Adds a word of a built-in expansion, whatever the program has done to the dictionary.
    pub(super) fn generate(&mut self, mnemonic: &str, operands: Operands, place: Place) {
        let item = self.item(Rc::new([]), self.printing.extra_words(), place);
        let stem = mnemonic.trim_end_matches('*');
        let flag = if stem == mnemonic {
            Word::ZERO
        } else {
            Word::INDIRECT
        };
        let template = Template::lookup(stem).map(|template| Template {
            word: template.word | flag,
            ..template
        });
        let patterns = template.map(|template| pattern(&template, operands));
        self.program.items[item].body = self.words(patterns.into_iter().collect());
    }

    /// An expression or a literal.
    pub(super) fn address(&mut self, field: &Field) -> Result<NodeId, Problem> {
        match field.strip_prefix("=") {
            Some(text) => self.literal(&text),
            None => Ok(self.expression(field)),
        }
    }

    fn operands(&mut self, statement: &Statement, template: &Template) -> Operands {
        let subfields = statement
            .variable
            .subfields_around(constant::hollerith_length);
        if let Some(extra) = subfields.get(OPERAND_NAMES.len()) {
            self.messages
                .error(extra.problem(complaint!(INSTRUCTION_MOST_THREE)));
        }
        std::array::from_fn(|index| {
            let result = self.operand(statement, template, index, subfields.get(index));
            self.messages.check(result).flatten()
        })
    }

    /// As in IBM's assembler, a stray decrement is assembled and any other stray operand is not.
    fn operand(
        &mut self,
        statement: &Statement,
        template: &Template,
        index: usize,
        field: Option<&Field>,
    ) -> Result<Option<NodeId>, Problem> {
        let (operation, name) = (&statement.operation, OPERAND_NAMES[index]);
        let Some(field) = field else {
            if template.needs[index] == Need::Required {
                let place = statement.variable.place_of(statement.variable.len());
                let hint = if index == 0 {
                    ", starting no later than column 16"
                } else {
                    ""
                };
                self.messages.warn(place.problem(complaint!(
                    NEEDS_ZERO_USED,
                    operation.text(),
                    name,
                    hint
                )));
            }
            return Ok(None);
        };
        if field.is_empty() {
            return Ok(None);
        }
        if template.needs[index] == Need::Forbidden {
            if !field.is("0") {
                self.messages.warn(field.problem(complaint!(
                    DOES_NOT_TAKE,
                    operation.text(),
                    name
                )));
            }
            if index < 2 {
                return Ok(None);
            }
        }
        Ok(Some(match index {
            0 if template.shape == Shape::Mask => {
                let rule = Rule::Boolean {
                    field: field.clone(),
                    bits: HALF_WORD_BITS,
                    left_half: false,
                };
                self.node(rule, field.place())
            }
            1 => self.expression(field),
            _ => self.address(field)?,
        }))
    }
}
