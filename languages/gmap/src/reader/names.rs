//! The operations that define symbols and operations, and that name things for the loader.

use std::rc::Rc;

use simrun_ge635::Word;
use simrun_ge635::instruction::Form;
use simrun_ge635::word::WORD_BITS;
use simrun_language::assembler::{Field, Statement, token};

use super::instructions::Machine;
use super::operations::Operation;
use super::{Outcome, Reader, required};
use crate::glossary::complaint;
use crate::object::{External, MOST_NAMES};
use crate::program::{Body, Export, Source};
use crate::value::{Base, Heading, Symbol, Value};

const MOST_HEADINGS: usize = 7;

impl Reader<'_> {
    pub(super) fn value(&mut self, field: &Field) -> Outcome<Value> {
        self.evaluate(field, |scope, field| scope.value(field))
    }

    pub(super) fn define(&mut self, label: &Field, value: Value) -> Outcome<()> {
        let symbol = Symbol {
            value,
            is_variable: false,
            card: label.place().card,
        };
        for name in self.heading.definitions(label)? {
            self.program.symbols.define(&name, symbol, label.place())?;
        }
        Ok(())
    }

    /// A symbol whose value is in error is still defined, so that its uses raise no more errors.
    fn define_as(&mut self, statement: &Statement, value: Outcome<Value>) -> Outcome {
        let value = self.messages.check(value).unwrap_or_default();
        self.define(&statement.name, value)?;
        Ok(Body::Value(value))
    }

    pub(super) fn equate(&mut self, statement: &Statement) -> Outcome {
        let value = required(&statement.variable, "a value").and_then(|field| self.value(field));
        self.define_as(statement, value)
    }

    pub(super) fn equate_boolean(&mut self, statement: &Statement) -> Outcome {
        let value = self.evaluate(&statement.variable, |scope, field| scope.boolean(field));
        self.define_as(statement, value)
    }

    /// `MIN` and `MAX`.
    pub(super) fn extreme(
        &mut self,
        statement: &Statement,
        choose: fn(i64, i64) -> i64,
    ) -> Outcome {
        let fields = required(&statement.variable, "a value")?.subfields();
        let mut best = self.value(&fields[0])?;
        for field in &fields[1..] {
            let value = self.value(field)?;
            if value.term != best.term {
                return Err(field.problem(complaint!(THESE_ALL_NUMBERS)));
            }
            best.constant = choose(best.constant, value.constant);
        }
        self.define_as(statement, Ok(best))
    }

    pub(super) fn set(&mut self, statement: &Statement) -> Outcome {
        let (value, place) = (self.value(&statement.variable)?, statement.name.place());
        let names = self.heading.definitions(&statement.name)?;
        for name in &names {
            match self.program.symbols.get_mut(name) {
                Some(symbol) if symbol.is_variable => symbol.value = value,
                _ => self.program.symbols.define(
                    name,
                    Symbol {
                        value,
                        is_variable: true,
                        card: place.card,
                    },
                    place,
                )?,
            }
        }
        Ok(Body::Set(names, value))
    }

    pub(super) fn head(&mut self, statement: &Statement) -> Outcome {
        let character = |(index, field): (usize, &Field)| match field.get(0) {
            _ if index == MOST_HEADINGS => Err(field.problem(complaint!(HEAD_TAKES_MOST))),
            None => Ok('0'),
            Some(glyph) if field.len() == 1 && glyph.is_ascii_alphanumeric() => Ok(glyph),
            Some(_) => Err(field.problem(complaint!(HEADING_LETTER_DIGIT))),
        };
        let heads = statement
            .variable
            .subfields()
            .iter()
            .enumerate()
            .map(character)
            .collect::<Outcome<_>>()?;
        self.heading = Rc::new(Heading(heads));
        Ok(Body::Nothing)
    }

    /// `SYMDEF`. A minus sign makes a name secondary.
    pub(super) fn export(&mut self, statement: &Statement) -> Outcome {
        for field in required(&statement.variable, "a symbol")?.subfields() {
            let secondary = field.strip_prefix("-");
            self.program.exports.push(Export {
                is_primary: secondary.is_none(),
                name: secondary.unwrap_or(field),
                heading: self.heading.clone(),
            });
        }
        Ok(Body::Nothing)
    }

    /// `SYMREF`.
    pub(super) fn import(&mut self, statement: &Statement) -> Outcome {
        self.require_relocatable(statement)?;
        for name in required(&statement.variable, "a symbol")?.subfields() {
            let imported = self.import_name(&name);
            self.messages.check(imported);
        }
        Ok(Body::Nothing)
    }

    pub(super) fn import_name(&mut self, name: &Field) -> Outcome<()> {
        let is_known = |external: &External| name.is(&external.name) && external.size.is_none();
        if self.program.externals.iter().any(is_known) {
            return Ok(());
        }
        let value = Value::of(self.add_external(name, None)?);
        let symbol = Symbol {
            value,
            is_variable: false,
            card: name.place().card,
        };
        self.program
            .symbols
            .define(&name.text(), symbol, name.place())
    }

    pub(super) fn add_external(&mut self, field: &Field, size: Option<u32>) -> Outcome<Base> {
        let index = self.program.externals.len();
        if index == MOST_NAMES {
            return Err(field.problem(complaint!(DECK_MOST_SYMREFS, MOST_NAMES)));
        }
        self.program.externals.push(External {
            name: token::symbol(field)?,
            size,
        });
        Ok(Base::External(index))
    }

    /// `OPD`: fields as for `VFD`, which give the lower half of the new instruction.
    pub(super) fn define_operation(&mut self, statement: &Statement) -> Outcome {
        let name = token::symbol(&statement.name)?;
        let (mut template, mut position) = (Word::ZERO, 0);
        for part in self.fields(&statement.variable)? {
            let bits = match &part.source {
                _ if position + part.width > WORD_BITS => {
                    return Err(statement.variable.problem(complaint!(THESE_FIELDS_LONGER)));
                }
                Source::Boolean(field) => {
                    self.evaluate(field, |scope, field| scope.boolean(field))?
                        .constant as u64
                }
                Source::Expression(field, range) => self.number(field, range.clone())? as u64,
                _ => {
                    return Err(statement.variable.problem(complaint!(OPD_TAKES_DECIMAL)));
                }
            };
            template = template.with_field(position, part.width, bits);
            position += part.width;
        }
        if template.upper() != 0 {
            return Err(statement.variable.problem(complaint!(FIRST_18_BITS)));
        }
        let machine = Machine {
            template,
            form: Form::Word,
            takes_register: false,
        };
        self.dictionary
            .defined
            .insert(name, Operation::Machine(machine));
        Ok(Body::Nothing)
    }

    pub(super) fn define_synonym(&mut self, statement: &Statement) -> Outcome {
        let operation = self
            .dictionary
            .find(required(&statement.variable, "an operation")?)?;
        self.dictionary
            .defined
            .insert(token::symbol(&statement.name)?, operation);
        Ok(Body::Nothing)
    }

    /// `LBL`: the deck's identification, and a remark for its `$ OBJECT` card.
    pub(super) fn label_deck(&mut self, statement: &Statement) -> Outcome {
        const LONGEST: usize = 8;
        let (label, rest) = statement
            .variable
            .span(|glyph| glyph != ',' && glyph != ' ');
        if label.len() > LONGEST {
            return Err(label.problem(complaint!(DECK_LABEL_MOST)));
        }
        self.program.identification = label.text();
        self.program.remark = rest.strip_prefix(",").unwrap_or_default().text();
        Ok(Body::Nothing)
    }
}
