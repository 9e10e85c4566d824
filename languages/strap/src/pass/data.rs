//! The statements that define data and symbols: DD, DDI, DR, DRZ and SYN.

use simrun_ibm7030::binary::Gap;
use simrun_ibm7030::word::WORD_BITS;
use simrun_ibm7030::{BitAddress, BitString};
use simrun_language::assembler::{Field, Statement};

use super::Pass;
use crate::Result;
use crate::constant::Constant;
use crate::deck::Item;
use crate::glossary::{complaint, operation};
use crate::head::{Alphabet, Entry, Head, fields};
use crate::listing::Shown;
use crate::value::{Description, Mode, Value};

impl Pass<'_> {
    pub(super) fn define_data(&mut self, statement: &Statement, head: &Head) -> Result<()> {
        let mut description = self.required_description(head)?;
        if description.mode.is_floating() {
            self.align(WORD_BITS)?;
        }
        if let Entry::Text(alphabet, terminator) = head.entry {
            description.byte_size = alphabet.byte_size(description.byte_size);
            if description.mode == Mode::DecimalUnsigned {
                description.length.get_or_insert(description.byte_size);
            }
            self.name_here(statement, description);
            let bits = message(
                &statement.variable,
                alphabet,
                terminator,
                description.byte_size,
            )?;
            return self.emit(bits, None, Shown::location(self.scope.counter));
        }
        self.name_here(statement, description);
        let mut entries = statement.variable.subfields();
        if entries.is_empty() {
            entries.push(statement.variable.clone());
        }
        for entry in entries {
            let field = self
                .convert(&entry, head.entry, description)
                .unwrap_or_else(|problem| {
                    self.scope.problems.push(problem);
                    0
                });
            self.emit_field(field, description)?;
        }
        Ok(())
    }

    fn convert(&mut self, entry: &Field, mode: Entry, description: Description) -> Result<u64> {
        let (constant, insertions) = Constant::parse(entry, mode)?;
        if self.scope.evaluate(&insertions)? != Value::default() {
            return Err(insertions.problem(complaint!(ENTRY_SUCH_23)));
        }
        let length = description.field_length();
        Ok(constant.convert(description)? | self.scope.insert(0, length)? >> (WORD_BITS - length))
    }

    pub(super) fn emit_field(&mut self, field: u64, description: Description) -> Result<()> {
        let bits = BitString::from_fields([field], description.field_length());
        self.emit(
            bits,
            None,
            Shown::data(self.scope.counter, field, description),
        )
    }

    pub(super) fn define_immediate(&mut self, statement: &Statement, head: &Head) -> Result<()> {
        let value = self.immediate_value(statement, head);
        self.equate(statement, value)
    }

    fn immediate_value(&mut self, statement: &Statement, head: &Head) -> Result<Value> {
        let description = self.required_description(head)?;
        if description.mode.is_floating() {
            return Err(self.place.problem(complaint!(IMMEDIATE_OPERAND_CANNOT)));
        }
        let (magnitude, negative) = if let Entry::Text(alphabet, terminator) = head.entry {
            let bits = message(
                &statement.variable,
                alphabet,
                terminator,
                alphabet.byte_size(description.byte_size),
            )?;
            (
                if bits.len() > BitAddress::BITS {
                    u64::MAX
                } else {
                    bits.field(0, bits.len())
                },
                false,
            )
        } else {
            let [entry] = fields(&statement.variable)?;
            let (constant, rest) = Constant::parse(&entry, head.entry)?;
            fields::<0>(&rest)?;
            let negative =
                constant.number(description.mode)?.negative && description.mode.is_signed();
            let mode = if description.mode.is_decimal() {
                Mode::DecimalUnsigned
            } else {
                Mode::BinaryUnsigned
            };
            (
                constant.convert(Description {
                    mode,
                    length: None,
                    ..description
                })?,
                negative,
            )
        };
        if magnitude >> BitAddress::BITS != 0 {
            return Err(statement
                .variable
                .problem(complaint!(IMMEDIATE_OPERAND_MOST)));
        }
        let value = Value::integer(magnitude as i64).described(description);
        Ok(if negative { value.negated() } else { value })
    }

    pub(super) fn synonym(&mut self, statement: &Statement, head: &Head) -> Result<()> {
        let value = self.synonym_value(statement, head);
        self.equate(statement, value)
    }

    fn synonym_value(&mut self, statement: &Statement, head: &Head) -> Result<Value> {
        let [field] = fields(&statement.variable)?;
        let description = self.written_description(head)?;
        let value = self.scope.evaluate(&field)?;
        Ok(Value {
            description: description.or(value.description),
            ..value
        })
    }

    /// A name whose value rests on anything in error has no value.
    fn equate(&mut self, statement: &Statement, value: Result<Value>) -> Result<()> {
        let sound = value
            .clone()
            .ok()
            .filter(|_| self.scope.problems.is_empty());
        self.record.shown.extend(sound.as_ref().map(Shown::value));
        self.name(statement, sound);
        if statement.name.is_empty() {
            return Err(self.place.problem(complaint!(STATEMENT_NEEDS_NAME)));
        }
        value.map(drop)
    }

    pub(super) fn reserve(&mut self, statement: &Statement, head: &Head) -> Result<()> {
        let description = self
            .written_description(head)?
            .unwrap_or(Description::of_mode(Mode::Normalized));
        if description.mode.is_floating() {
            self.align(WORD_BITS)?;
        }
        let dimensions = self.dimensions(&statement.variable)?;
        let length = u64::from(description.field_length());
        let bits = dimensions.iter().fold(length, |bits, &dimension| {
            bits.saturating_mul(dimension as u64)
        });
        self.name(
            statement,
            Some(Value {
                dimensions,
                ..self.scope.here().described(description)
            }),
        );
        self.record
            .shown
            .push(Shown::reservation(self.scope.counter, bits as u32));
        let gap = Gap {
            bits: bits as u32,
            zeroed: head.mnemonic.is(operation!(DRZ)),
            after: true,
        };
        self.occupy(
            bits,
            Item::Gap {
                at: self.scope.counter,
                base: self.scope.base,
                gap,
            },
        )
    }

    /// A count, or several in parentheses. A count written with a point is of whole fields too.
    fn dimensions(&mut self, variable: &Field) -> Result<Vec<i64>> {
        let [count] = fields(variable)?;
        let counts = match count.parenthesized() {
            Some((inside, rest)) if rest.is_empty() => inside.subfields(),
            _ => vec![count],
        };
        let dimension = |field: &Field| match self.scope.evaluate(field)?.words() {
            ..0 => Err(field.problem(complaint!(NEGATIVE_NUMBER_FIELDS))),
            count => Ok(count),
        };
        counts.iter().map(dimension).collect()
    }

    fn written_description(&mut self, head: &Head) -> Result<Option<Description>> {
        head.without_secondary()?;
        head.description
            .as_ref()
            .map(|written| self.scope.description(written))
            .transpose()
    }

    fn required_description(&mut self, head: &Head) -> Result<Description> {
        let written = self.written_description(head)?;
        written.ok_or_else(|| head.mnemonic.problem(complaint!(DATA_NEED_DESCRIPTION)))
    }
}

fn message(
    variable: &Field,
    alphabet: Alphabet,
    terminator: char,
    byte_size: u32,
) -> Result<BitString> {
    let Some((text, rest)) = variable.split_once(terminator) else {
        return Err(variable.problem(complaint!(MESSAGE_DOES_NOT, terminator)));
    };
    if !rest.is_empty() {
        return Err(rest.problem(complaint!(MESSAGE_ENDED_BEFORE, terminator)));
    }
    let mut bits = BitString::default();
    for (position, glyph) in text.chars().enumerate() {
        let missing = || {
            text.place_of(position)
                .problem(complaint!(ENTRY_MODE_NO, glyph))
        };
        bits.push(alphabet.code(glyph).ok_or_else(missing)?, byte_size);
    }
    Ok(bits)
}
