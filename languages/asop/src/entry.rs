//! One line of the coding form (section 7, "Coding procedures").

use std::ops::Range;

use simrun_b500::character::{self, INVALID};
use simrun_language::assembler::{Field, Place, Problem};

use crate::glossary::complaint;
use crate::operand::Operand;

pub const COLUMNS: usize = 80;
pub const SEQUENCE: Range<usize> = 0..6;
pub const LABEL: Range<usize> = 6..12;
pub const OPERATION: Range<usize> = 12..16;
pub const VARIANT: Range<usize> = 16..20;
pub const ADDRESSES: [Range<usize>; 3] = [20..32, 32..44, 44..56];
/// The address fields and the remarks, which a constant fills.
pub const TEXT: Range<usize> = 20..COLUMNS;

#[derive(Clone, Debug)]
pub struct Entry {
    /// All 80 columns.
    pub columns: Field,
    /// Program points are local to this: 0 for the program, and a new number for each macro call.
    pub scope: usize,
    /// For an address that came as a macro's parameter, the line on which it was written.
    pub origins: [Option<usize>; 3],
}

impl Entry {
    pub fn punched(text: &str, card: usize) -> Self {
        Self::new(
            Field::punched(&card_image(text), Place { card, column: 1 }),
            0,
        )
    }

    pub fn generated(text: &str, place: Place, scope: usize) -> Self {
        Self::new(Field::generated(&format!("{text:COLUMNS$}"), place), scope)
    }

    fn new(columns: Field, scope: usize) -> Self {
        Self {
            columns,
            scope,
            origins: [None; 3],
        }
    }

    pub fn sequence(&self) -> Field {
        self.columns.slice(SEQUENCE)
    }

    pub fn label(&self) -> Field {
        self.columns.slice(LABEL).trim_end()
    }

    pub fn operation(&self) -> Field {
        self.columns.slice(OPERATION).trim_end()
    }

    pub fn variant(&self) -> Field {
        self.columns.slice(VARIANT)
    }

    /// The A, B and C fields of an entry that is line `line` of the assembly.
    pub fn operands(&self, line: usize) -> [Operand; 3] {
        std::array::from_fn(|index| Operand {
            text: self.columns.slice(ADDRESSES[index].clone()),
            origin: self.origins[index].unwrap_or(line),
        })
    }

    /// Whether it can be a further card of a macro call.
    pub fn is_continuation(&self) -> bool {
        is_blank(&self.columns.slice(LABEL.start..VARIANT.end))
    }

    /// Puts text of the same length in place of some columns.
    pub fn replace(&mut self, start: usize, text: &Field) {
        let (before, after) = (
            self.columns.slice(0..start),
            self.columns.skip(start + text.len()),
        );
        self.columns = Field::join([&before, text, &after], self.columns.place());
    }
}

/// Exactly 80 of the machine's glyphs, with `?` for any that it lacks.
pub fn card_image(text: &str) -> String {
    let mut codes = character::encode(text);
    codes.resize(COLUMNS, character::BLANK);
    character::decode(&codes)
}

/// The first character on a card that no source card may hold.
pub fn check_characters(text: &str, card: usize) -> Result<(), Problem> {
    let codes = character::encode(text.trim_end());
    let (index, message) = match codes.iter().position(|&code| code == INVALID) {
        Some(index) => (index, complaint!(NOT_VALID_CHARACTER)),
        None if codes.len() > COLUMNS => (COLUMNS, complaint!(CARD_80_COLUMNS)),
        None => return Ok(()),
    };
    Err(Place {
        card,
        column: index + 1,
    }
    .problem(message))
}

/// Whether this is the last card of a program.
pub fn is_end_card(text: &str) -> bool {
    let operation = text.chars().skip(OPERATION.start).take(OPERATION.len());
    operation
        .collect::<String>()
        .trim_end()
        .eq_ignore_ascii_case("END")
}

pub fn is_blank(field: &Field) -> bool {
    field.chars().all(|glyph| glyph == ' ')
}

/// An unsigned number anywhere in its field.
pub fn number(field: &Field) -> Option<usize> {
    let text = field.text();
    let digits = text.trim();
    digits.parse().ok().filter(|_| !digits.starts_with('+'))
}

/// A number within bounds. `what` names it in the complaint.
pub fn number_within(
    field: &Field,
    least: usize,
    most: usize,
    what: &str,
) -> Result<usize, Problem> {
    number(field)
        .filter(|value| (least..=most).contains(value))
        .ok_or_else(|| field.problem(complaint!(NUMBER_FROM, what, least, most)))
}

/// The glyph in a one-column field, which must be one of `choices`.
pub fn choice(field: &Field, choices: &str, what: &str) -> Result<char, Problem> {
    field
        .get(0)
        .filter(|&glyph| choices.contains(glyph))
        .ok_or_else(|| {
            let spell = |glyph| {
                if glyph == ' ' {
                    "blank".to_owned()
                } else {
                    String::from(glyph)
                }
            };
            let choices: Vec<String> = choices.chars().map(spell).collect();
            field.problem(complaint!(MUST_BE_ONE, what, choices.join(", ")))
        })
}

/// Text as the machine would order it.
pub fn collating_key(text: &str) -> Vec<u8> {
    character::encode(text)
        .into_iter()
        .map(character::collating_rank)
        .collect()
}
