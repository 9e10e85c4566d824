//! Free-field input: values that each end with a comma, on as many records as it takes.
//!
//! Blanks count only in strings. `%` starts an octal value, `/` drops the rest of the record, and
//! `*` ends the statement. An empty field, or one of other text, leaves its variable as it was.

use simrun_b5500::Word;
use simrun_b5500::character::glyph;

use super::input::Numeral;
use super::{Line, Step};

/// Longer than any number that a word can tell from its neighbours.
const LONGEST_FIELD: usize = 64;

#[derive(Clone, Debug, Default)]
pub enum FreeInput {
    #[default]
    Between,
    /// The text of a field so far.
    Field(String),
    /// Characters of a string that are not yet stored, and whether any came before them.
    Text { characters: Vec<u8>, begun: bool },
    /// A string has been stored, and its comma is still to come.
    AfterText,
}

impl FreeInput {
    pub(super) fn step(&mut self, line: &mut Line) -> Step {
        while let Some(&mut [code]) = line.take(1) {
            let step = self.accept(code);
            if step != Step::Continue {
                return step;
            }
        }
        Step::NextRecord
    }

    fn accept(&mut self, code: u8) -> Step {
        match (&mut *self, glyph(code)) {
            // A string's first character is text even if it is a quotation mark.
            (Self::Text { characters, begun }, '"') if *begun => {
                let rest = Some(characters).filter(|rest| !rest.is_empty());
                let step = rest.map_or(Step::Continue, stored);
                *self = Self::AfterText;
                return step;
            }
            (Self::Text { characters, begun }, _) => {
                *begun = true;
                characters.push(code);
                if characters.len() == 6 {
                    return stored(characters);
                }
            }
            (_, ' ') => {}
            (Self::AfterText, ',') => *self = Self::Between,
            (Self::AfterText, _) => {}
            (Self::Between, ',') => return Step::Used,
            (Self::Between, '*') => return Step::Finish,
            (Self::Between, '/') => return Step::NextRecord,
            (Self::Between, '"') => {
                *self = Self::Text {
                    characters: Vec::new(),
                    begun: false,
                }
            }
            (Self::Between, first) => *self = Self::Field(first.into()),
            (Self::Field(text), ',') => {
                let step = value(text).map_or(Step::Used, Step::Store);
                *self = Self::Between;
                return step;
            }
            (Self::Field(text), next) if text.len() < LONGEST_FIELD => text.push(next),
            (Self::Field(_), _) => {}
        }
        Step::Continue
    }
}

fn stored(characters: &mut Vec<u8>) -> Step {
    Step::Store(Word::from_characters(&std::mem::take(characters)))
}

/// The number with which a field starts. What follows it is a comment.
fn value(text: &str) -> Option<Word> {
    if let Some(octal) = text.strip_prefix('%') {
        let digits = octal.chars().map_while(|digit| digit.to_digit(8));
        let bits = digits.fold(0, |bits, digit| bits << 3 | u64::from(digit));
        return Some(Word::new(bits).with_bit(0, false));
    }
    let end = text.find(|c: char| !c.is_ascii_digit() && !"+-&.@".contains(c));
    let number = &text[..end.unwrap_or(text.len())];
    let mut prefixes = (1..=number.len()).rev().map(|length| &number[..length]);
    prefixes
        .find_map(Numeral::parse)
        .map(|numeral| numeral.value().0)
}
