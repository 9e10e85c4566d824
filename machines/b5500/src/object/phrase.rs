//! The words of a compiled format.

use super::linkage::numbered;
use crate::Word;

numbered! {
    /// The letter of an editing phrase.
    Editing {
        /// Eight characters skipped, or written as zeros.
        D = 0,
        /// Move to a column.
        T = 1,
        X = 2,
        A = 4,
        I = 6,
        F = 8,
        E = 10,
        /// The shortest form that shows the value.
        U = 11,
        /// A whole word.
        O = 12,
        /// The letter comes from the list.
        V = 13,
        L = 14,
        R = 15,
    }
}

/// A number in a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    Fixed(u16),
    /// Written `*`: the next list item gives it.
    FromList,
}

/// One word of a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phrase {
    /// The repeat is at most 1023. The width is at most 63, or 1023 for X and T; it is 8 for D and
    /// O, and 0 for a bare U. The places are at most 16, or 63 for U.
    Edit {
        editing: Editing,
        repeat: Count,
        width: Count,
        places: Count,
    },
    /// Up to six characters, right-justified.
    Text { length: u8, characters: u64 },
    /// A left bracket, `span` words before its `Close`. A repeat of 0 stands for none.
    Open { repeat: Count, span: u16 },
    /// A right bracket, `span` words after its `Open`.
    Close { span: u16 },
    /// A new record. The implied slash before a `Close` also ends the statement once the list is
    /// used up.
    Slash { implied: bool },
    /// The scale factor of R phrases.
    Scale { negative: bool, power: Count },
}

const CLOSE: u64 = 0;
const TEXT: u64 = 2;
const OPEN: u64 = 4;
const SLASH: u64 = 6;
const SCALE: u64 = 8;

impl Count {
    fn value(self) -> u64 {
        match self {
            Self::Fixed(value) => value.into(),
            Self::FromList => 0,
        }
    }

    fn star(self) -> u64 {
        (self == Self::FromList).into()
    }

    fn read(star: u64, value: u64) -> Self {
        match star {
            0 => Self::Fixed(value as u16),
            _ => Self::FromList,
        }
    }
}

impl Phrase {
    pub fn to_word(self) -> Word {
        let other = |code| Word::ZERO.with_field(1, 1, 1).with_field(2, 4, code);
        let repeated = |word: Word, repeat: Count| {
            word.with_field(12, 1, repeat.star())
                .with_field(38, 10, repeat.value())
        };
        match self {
            Self::Edit {
                editing,
                repeat,
                width,
                places,
            } => repeated(Word::ZERO, repeat)
                .with_field(2, 4, editing.number().into())
                .with_field(6, 6, width.value() % 64)
                .with_field(13, 1, width.star())
                .with_field(14, 1, places.star())
                .with_field(18, 6, places.value())
                .with_field(28, 4, width.value() / 64),
            Self::Text { length, characters } => other(TEXT)
                .with_field(6, 6, length.into())
                .with_field(12, 36, characters),
            Self::Open { repeat, span } => {
                repeated(other(OPEN), repeat).with_field(28, 10, span.into())
            }
            Self::Close { span } => other(CLOSE).with_field(38, 10, span.into()),
            Self::Slash { implied } => other(SLASH).with_field(47, 1, implied.into()),
            Self::Scale { negative, power } => {
                repeated(other(SCALE), power).with_field(11, 1, negative.into())
            }
        }
    }

    /// `None` for a word that no compiler writes.
    pub fn from_word(word: Word) -> Option<Self> {
        let repeat = Count::read(word.field(12, 1), word.field(38, 10));
        let code = word.field(2, 4);
        if word.field(1, 1) == 0 {
            return Some(Self::Edit {
                editing: Editing::from_number(code)?,
                repeat,
                width: Count::read(word.field(13, 1), word.field(28, 4) * 64 + word.field(6, 6)),
                places: Count::read(word.field(14, 1), word.field(18, 6)),
            });
        }
        Some(match code {
            TEXT if word.field(6, 6) <= 6 => Self::Text {
                length: word.field(6, 6) as u8,
                characters: word.field(12, 36),
            },
            OPEN => Self::Open {
                repeat,
                span: word.field(28, 10) as u16,
            },
            CLOSE => Self::Close {
                span: word.field(38, 10) as u16,
            },
            SLASH => Self::Slash {
                implied: word.field(47, 1) == 1,
            },
            SCALE => Self::Scale {
                negative: word.field(11, 1) == 1,
                power: repeat,
            },
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_phrase_survives_its_word() {
        let phrases = [
            Phrase::Edit {
                editing: Editing::X,
                repeat: Count::FromList,
                width: Count::Fixed(119),
                places: Count::Fixed(0),
            },
            Phrase::Edit {
                editing: Editing::E,
                repeat: Count::Fixed(1023),
                width: Count::FromList,
                places: Count::Fixed(16),
            },
            Phrase::Text {
                length: 6,
                characters: 0o77_21_22_23_24_25,
            },
            Phrase::Open {
                repeat: Count::Fixed(3),
                span: 700,
            },
            Phrase::Close { span: 700 },
            Phrase::Slash { implied: true },
            Phrase::Scale {
                negative: true,
                power: Count::Fixed(2),
            },
        ];
        for phrase in phrases {
            assert_eq!(Phrase::from_word(phrase.to_word()), Some(phrase));
        }
    }
}
