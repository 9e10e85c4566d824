//! An address field: tag, entry increment or forced last character, and character increment.

use std::ops::Range;

use simrun_b500::{Address, WORD, character};
use simrun_language::assembler::{Field, Problem};

use crate::entry::{choice, is_blank, number, number_within};
use crate::glossary::complaint;

pub const TAG: Range<usize> = 0..6;
const SIGN: Range<usize> = 6..7;
pub const FORCED: Range<usize> = 7..9;
pub const INCREMENT: Range<usize> = 9..12;
/// The most that an increment or a `#` literal can say.
pub const LARGEST_STEP: usize = 1199;

#[derive(Clone, Debug)]
pub struct Operand {
    /// Twelve columns.
    pub text: Field,
    /// The line from which `*` and program points are reckoned.
    pub origin: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tag {
    Name(String),
    /// `+A`
    NextPoint(char),
    /// `-A`
    LastPoint(char),
    /// `*`
    Here,
    /// `@xyz`
    Absolute([u8; 3]),
    /// `#n`
    Literal(usize),
}

/// What the columns after the tag ask for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Adjustment {
    pub entries: isize,
    pub characters: isize,
    pub forced: Option<u8>,
}

impl Operand {
    pub fn is_blank(&self) -> bool {
        is_blank(&self.text)
    }

    pub fn tag_field(&self) -> Field {
        self.text.slice(TAG).trim_end()
    }

    pub fn tag(&self) -> Result<Tag, Problem> {
        let tag = self.tag_field();
        let glyphs: Vec<char> = tag.chars().collect();
        match glyphs[..] {
            ['*'] => Ok(Tag::Here),
            ['+', letter @ 'A'..='Z'] => Ok(Tag::NextPoint(letter)),
            ['-', letter @ 'A'..='Z'] => Ok(Tag::LastPoint(letter)),
            ['@', ..] if glyphs.len() <= 4 => {
                let code = |index| {
                    self.text
                        .get(index)
                        .map_or(character::BLANK, character::code)
                };
                Ok(Tag::Absolute([1, 2, 3].map(code)))
            }
            ['@', ..] => Err(tag.skip(4).problem(complaint!(THREE_CHARACTERS_FOLLOW))),
            ['#', ..] => {
                number_within(&tag.skip(1), 0, LARGEST_STEP, "a literal").map(Tag::Literal)
            }
            [first, ..] if begins_name(first) => Ok(Tag::Name(tag.text())),
            [] | [' ', ..] => Err(tag.problem(complaint!(ADDRESS_BEGIN_COLUMN))),
            _ => Err(tag.problem(complaint!(NOT_NAME_PROGRAM, tag.text()))),
        }
    }

    /// The sign belongs to the entry increment if there is one, and else to the character increment.
    pub fn adjustment(&self) -> Result<Adjustment, Problem> {
        let sign = choice(
            &self.text.slice(SIGN),
            " +-",
            "the column after a six-character tag",
        )?;
        let sign = if sign == '-' { -1 } else { 1 };
        let characters = increment(&self.text.slice(INCREMENT))? as isize;
        let middle = self.text.slice(FORCED);
        if let Some(entries) = number(&middle) {
            return Ok(Adjustment {
                entries: sign * entries as isize,
                characters,
                forced: None,
            });
        }
        let forced = match middle.get(0) {
            Some('@') => middle.get(1).map(character::code),
            _ if is_blank(&middle) => None,
            _ => return Err(middle.problem(complaint!(THESE_TWO_COLUMNS))),
        };
        Ok(Adjustment {
            entries: 0,
            characters: sign * characters,
            forced,
        })
    }
}

/// `×` begins the names that the macros define.
pub fn begins_name(glyph: char) -> bool {
    glyph.is_ascii_alphanumeric() || glyph == '×'
}

/// The characters that an increment of two digits of words and one position stands for.
pub fn increment(field: &Field) -> Result<usize, Problem> {
    let words = field.slice(0..2);
    let words = if is_blank(&words) {
        0
    } else {
        number_within(&words, 0, 99, "the words of an increment")?
    };
    let position = match field.get(2).unwrap_or(' ') {
        ' ' if words > 0 => {
            return Err(field.skip(2).problem(complaint!(INCREMENT_END_COLUMN)));
        }
        ' ' => 0,
        digit @ '0'..='9' => digit as usize - '0' as usize,
        'M' => 1,
        'N' => 2,
        'A' => 3,
        'B' => 6,
        'C' => 9,
        '#' | 'T' => 10,
        '@' | 'E' => 11,
        _ => {
            return Err(field.skip(2).problem(complaint!(INCREMENT_ENDS_DIGIT)));
        }
    };
    Ok(words * WORD + position)
}

/// The three columns that say so many characters, up to [`LARGEST_STEP`].
pub fn increment_text(characters: usize) -> String {
    let text = Address::new(characters).to_string();
    format!("{:>3}", text.trim_start_matches('0'))
}
