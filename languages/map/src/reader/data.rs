//! `DEC`, `OCT`, `BCI` and `VFD`.

use simrun_ibm7090::{Word, character};
use simrun_language::assembler::{Field, Place, Problem, Statement};

use super::{Outcome, Reader, required};
use crate::constant::{self, CHARACTER_BITS, WORD_BITS};
use crate::glossary::complaint;
use crate::program::{NodeId, Part, Pattern, Role, Rule};
use crate::value::Value;

/// What `BCI` gives without a count: the rest of the card.
const FULL_CARD_WORDS: i64 = 10;
const MOST_TEXT_WORDS: i64 = 100;
const WIDEST_FIELD: i64 = 864;

/// Part of a `VFD`, no wider than a word.
struct Piece {
    width: u32,
    content: Content,
}

enum Content {
    Bits(i64),
    Decimal(Field),
    Octal(Field),
}

/// Zeros in pieces no wider than a word.
fn padding(width: u32) -> impl Iterator<Item = Piece> {
    let widths = (0..width)
        .step_by(WORD_BITS as usize)
        .map(move |done| (width - done).min(WORD_BITS));
    widths.map(|width| Piece {
        width,
        content: Content::Bits(0),
    })
}

/// Text stands at the right of its field, behind blanks, and loses its left end if it must.
fn text_pieces(text: &Field, width: u32) -> Vec<Piece> {
    let codes = text
        .chars()
        .rev()
        .map(|glyph| character::code(glyph).unwrap_or(character::BLANK));
    let widths = (0..width)
        .step_by(CHARACTER_BITS as usize)
        .map(|done| (width - done).min(CHARACTER_BITS));
    let filled = widths.zip(codes.chain(std::iter::repeat(character::BLANK)));
    let mut pieces: Vec<_> = filled
        .map(|(width, code)| Piece {
            width,
            content: Content::Bits(code.into()),
        })
        .collect();
    pieces.reverse();
    pieces
}

/// A minus sign before an octal number sets the field's leftmost bit.
fn octal_content(text: Field, width: u32) -> Result<Content, Problem> {
    match text
        .strip_prefix("-")
        .filter(|digits| constant::is_number(digits) && width > 0)
    {
        Some(digits) => Ok(Content::Bits(
            constant::integer(&digits, 8)? | 1 << (width - 1),
        )),
        None => Ok(Content::Octal(text)),
    }
}

impl Reader<'_> {
    pub(super) fn dec(&mut self, statement: &Statement) -> Outcome {
        self.each_constant(statement, constant::decimal)
    }

    pub(super) fn oct(&mut self, statement: &Statement) -> Outcome {
        self.each_constant(statement, |field| Ok(vec![constant::octal(field)?]))
    }

    fn each_constant(
        &mut self,
        statement: &Statement,
        convert: fn(&Field) -> Result<Vec<Word>, Problem>,
    ) -> Outcome {
        let mut words = Vec::new();
        for subfield in statement.variable.subfields() {
            words.extend(
                self.messages
                    .check(convert(&subfield))
                    .unwrap_or(vec![Word::ZERO]),
            );
        }
        if words.is_empty() {
            let message = complaint!(NO_CONSTANT_STARTS);
            self.messages.warn(statement.variable.problem(message));
            words.push(Word::ZERO);
        }
        Ok(self.constants(words))
    }

    pub(super) fn bci(&mut self, statement: &Statement) -> Outcome {
        let variable = required(statement)?;
        let (count, text) = variable
            .split_once(',')
            .ok_or_else(|| variable.problem(complaint!(BCI_NEEDS_COUNT)))?;
        let words = if count.is_empty() {
            FULL_CARD_WORDS
        } else {
            self.count(&count, MOST_TEXT_WORDS)?
        };
        Ok(self.constants(constant::text(&text, words as usize)))
    }

    pub(super) fn vfd(&mut self, statement: &Statement) -> Outcome {
        let mut patterns: Vec<Pattern> = Vec::new();
        let mut free = 0;
        for Piece { width, content } in self.pieces(required(statement)?) {
            let mut left = width;
            let node = self.content(content, statement.variable.place());
            while left > 0 {
                if free == 0 {
                    patterns.push(Pattern::data(Word::ZERO));
                    free = WORD_BITS;
                }
                let taken = left.min(free);
                (left, free) = (left - taken, free - taken);
                let role = if taken == width {
                    Role::Field
                } else {
                    Role::Straddling { dropped: left }
                };
                let last = patterns.len() - 1;
                patterns[last].parts.push(Part {
                    node,
                    width: taken,
                    shift: free,
                    role,
                });
            }
        }
        Ok(self.words(patterns))
    }

    /// One word of fields whose values are known now, for `OPVFD`.
    pub(super) fn constant_fields(&mut self, variable: &Field) -> Result<Word, Problem> {
        let (mut bits, mut free) = (0, WORD_BITS);
        for Piece { width, content } in self.pieces(variable) {
            free = free
                .checked_sub(width)
                .ok_or_else(|| variable.problem(complaint!(FIELDS_COME_MORE)))?;
            let value = match content {
                Content::Bits(bits) => bits,
                Content::Decimal(field) => self.set_value(&field)?,
                Content::Octal(field) => constant::integer(&field, 8)?,
            };
            bits |= (value.cast_unsigned() & ((1 << width) - 1)) << free;
        }
        Ok(Word::new(bits))
    }

    pub(super) fn number(&mut self, value: i64, place: Place) -> NodeId {
        self.node(Rule::Constant(Value::absolute(value)), place)
    }

    fn content(&mut self, content: Content, place: Place) -> NodeId {
        match content {
            Content::Bits(bits) => self.number(bits, place),
            Content::Decimal(field) => self.expression(&field),
            Content::Octal(field) => {
                let place = field.place();
                self.node(
                    Rule::Boolean {
                        field,
                        bits: WORD_BITS,
                        left_half: false,
                    },
                    place,
                )
            }
        }
    }

    fn pieces(&mut self, variable: &Field) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for subfield in variable
            .subfields()
            .iter()
            .filter(|subfield| !subfield.is_empty())
        {
            let result = self.subfield_pieces(subfield);
            pieces.extend(self.messages.check(result).unwrap_or_default());
        }
        pieces
    }

    fn subfield_pieces(&mut self, subfield: &Field) -> Result<Vec<Piece>, Problem> {
        let (head, text) = subfield
            .split_once('/')
            .ok_or_else(|| subfield.problem(complaint!(VFD_FIELD_COUNT)))?;
        let kind = head
            .get(0)
            .filter(|glyph| "OH".contains(*glyph) && constant::is_number(&head.skip(1)));
        let width = self.count(&head.skip(usize::from(kind.is_some())), WIDEST_FIELD)? as u32;
        let own = width.min(WORD_BITS);
        let content = match kind {
            Some('H') => return Ok(text_pieces(&text, width)),
            Some(_) => octal_content(text, own)?,
            None => Content::Decimal(text),
        };
        Ok(padding(width - own)
            .chain([Piece {
                width: own,
                content,
            }])
            .collect())
    }
}
