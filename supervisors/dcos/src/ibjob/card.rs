//! The fields of an IBJOB control card.

use simrun_language::assembler::{Field, Place};

use crate::glossary::card;

const LAST_COLUMN: usize = 72;
const VARIABLE_COLUMN: usize = 16;
/// The cards that have a name in columns 8 to 13.
const NAMED: [&str; 6] = [
    card!(IBJOB),
    card!(IBMAP),
    card!(IBFTC),
    card!(IBLDR),
    card!(FILE),
    card!(ETC),
];

pub struct ControlCard {
    /// With its dollar sign.
    pub operation: Field,
    pub deck_name: Field,
    pub variable: Field,
}

fn after_blanks(field: &Field) -> Field {
    field.span(|glyph| glyph == ' ').1
}

/// Up to the first blank that is not in a quoted file name.
fn first_word(field: &Field) -> (Field, Field) {
    let mut quoted = false;
    let in_word = |&glyph: &char| {
        quoted ^= glyph == '\'';
        quoted || glyph != ' '
    };
    let length = field.chars().take_while(in_word).count();
    (field.slice(0..length), after_blanks(&field.skip(length)))
}

impl ControlCard {
    /// `None` unless there is a dollar sign in column 1.
    pub fn parse(text: &str, card: usize) -> Option<Self> {
        text.strip_prefix('$')?;
        let whole = Field::punched(text, Place { card, column: 1 }).slice(0..LAST_COLUMN);
        let (operation, rest) = first_word(&whole);
        let (word, following) = first_word(&rest);
        let is_name = NAMED.iter().any(|named| operation.is(named))
            && word.place().column < VARIABLE_COLUMN
            && !word.chars().any(|glyph| ",'".contains(glyph));
        let (deck_name, variable) = if is_name {
            (word, first_word(&following).0)
        } else {
            (word.slice(0..0), word)
        };
        Some(Self {
            operation,
            deck_name,
            variable,
        })
    }

    pub fn place(&self) -> Place {
        self.operation.place()
    }

    /// Adds the variable field of a `$ETC` card.
    pub fn continue_with(&mut self, more: &Self) {
        self.variable = Field::join([&self.variable, &more.variable], self.variable.place());
    }

    /// The subfields that are not empty.
    pub fn options(&self) -> Vec<Field> {
        let mut options = self.variable.subfields();
        options.retain(|option| !option.is_empty());
        options
    }
}
