//! The operations that make words of data.

use simrun_ge635::Word;
use simrun_ge635::channel::Action;
use simrun_ge635::character::{self, BLANK, CHARACTER_BITS, WORD_CHARACTERS};
use simrun_ge635::instruction::Form;
use simrun_ge635::word::WORD_BITS;
use simrun_language::assembler::Field;

use super::instructions::TAG_BITS;
use super::{Outcome, Reader, required, subfields};
use crate::constant;
use crate::glossary::complaint;
use crate::program::{Body, Part, Source};

const COUNT_BITS: u32 = 12;
/// A whole print line. What the card has no room for is blank.
const LONGEST_TEXT: i64 = 22;

fn items(variable: &Field) -> Vec<Field> {
    if variable.is_empty() {
        vec![variable.clone()]
    } else {
        variable.subfields()
    }
}

pub fn octal(variable: &Field) -> Outcome {
    let word = |item: &Field| constant::octal(item).map(Part::word);
    items(variable)
        .iter()
        .map(word)
        .collect::<Outcome<_>>()
        .map(Body::Data)
}

/// If the first item has two words the statement lies at an even address, and so does each such
/// item after it.
pub fn decimal(variable: &Field) -> Outcome {
    let items = items(variable);
    let mut parts = Vec::new();
    for item in &items {
        let words = constant::decimal(item)?.words;
        if words.len() == 2 && !(constant::is_double(&items[0]) && parts.len().is_multiple_of(2)) {
            return Err(item.problem(complaint!(NUMBER_NEEDS_EVEN)));
        }
        parts.extend(words.into_iter().map(Part::word));
    }
    Ok(Body::Data(parts))
}

/// The operands are a count where there is one, then a device and a channel for the bare machine.
pub fn device_command(word: Word, is_counted: bool, variable: &Field) -> Outcome {
    let [count, device, channel] = if is_counted {
        subfields(variable)?
    } else {
        subfields(variable).map(|[device, channel]| [Field::default(), device, channel])?
    };
    let count = if count.is_empty() {
        Part::bits(6, word.field(30, 6))
    } else {
        Part::number(6, count, 64)
    };
    Ok(Body::Data(vec![
        Part::bits(6, word.field(0, 6)),
        Part::number(6, device, 63),
        Part::number(4, channel, 15),
        Part::bits(14, word.field(16, 14)),
        count,
    ]))
}

pub fn character_position(field: Field) -> Vec<Part> {
    vec![Part::number(TAG_BITS, field, 5)]
}

pub fn byte_position(field: Field) -> Vec<Part> {
    vec![Part::bits(1, 1), Part::number(TAG_BITS - 1, field, 3)]
}

pub fn step(field: Field) -> Part {
    Part::number(TAG_BITS, field, 63)
}

pub fn delta(field: Field) -> Vec<Part> {
    vec![step(field)]
}

pub fn continuation(field: Field) -> Vec<Part> {
    vec![Part::new(TAG_BITS, Source::Modifier(field, Form::Word))]
}

impl Reader<'_> {
    /// `BCI`: a count of words, a comma, and six characters for each.
    pub(super) fn characters(&mut self, variable: &Field) -> Outcome {
        let (count, text) = variable
            .split_once(',')
            .ok_or_else(|| variable.problem(complaint!(BCI_NEEDS_COUNT)))?;
        let length = self.number(&count, 1..=LONGEST_TEXT)? as usize * WORD_CHARACTERS;
        let mut codes = constant::codes(&text.slice(0..length))?;
        codes.resize(length, BLANK);
        Ok(Body::Data(
            character::pack(&codes, BLANK)
                .into_iter()
                .map(Part::word)
                .collect(),
        ))
    }

    /// `VFD`.
    pub(super) fn fields(&mut self, variable: &Field) -> Outcome<Vec<Part>> {
        let mut fields = required(variable, "a field such as 18/Y")?.subfields();
        fields.pop_if(|last| last.is_empty());
        fields.iter().map(|field| self.field(field)).collect()
    }

    fn field(&mut self, field: &Field) -> Outcome<Part> {
        let (head, value) = field
            .split_once('/')
            .ok_or_else(|| field.problem(complaint!(FIELD_WIDTH_SLASH)))?;
        let kind = head.get(0).filter(|letter| matches!(letter, 'O' | 'H'));
        let width = self.number(
            &head.skip(usize::from(kind.is_some())),
            1..=WORD_BITS.into(),
        )? as u32;
        let source = match kind {
            None => Source::Expression(value, i64::MIN..=i64::MAX),
            Some('O') => Source::Boolean(value),
            Some(_) => {
                let codes = constant::codes(&value)?.into_iter();
                Source::Bits(
                    Word::new(codes.fold(0, |bits, code| bits << CHARACTER_BITS | u64::from(code)))
                        .bits(),
                )
            }
        };
        Ok(Part::new(width, source))
    }

    /// `ZERO`.
    pub(super) fn halves(&mut self, variable: &Field) -> Outcome {
        let [upper, lower] = subfields(variable)?;
        Ok(Body::Data(vec![self.address(upper)?, self.address(lower)?]))
    }

    pub(super) fn tally(&mut self, variable: &Field, tag: fn(Field) -> Vec<Part>) -> Outcome {
        let [address, count, last] = subfields(variable)?;
        let parts = vec![self.address(address)?, Part::count(COUNT_BITS, count)];
        Ok(Body::Instruction([parts, tag(last)].concat()))
    }

    pub(super) fn data_control(&mut self, variable: &Field, action: Action) -> Outcome {
        let [address, count] = subfields(variable)?;
        Ok(Body::Data(vec![
            self.address(address)?,
            Part::bits(6, action as u64),
            Part::count(COUNT_BITS, count),
        ]))
    }
}
