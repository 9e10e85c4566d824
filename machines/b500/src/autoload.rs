//! Auto-load cards, the object format, with their relocation flags (MCP II manual, "Auto-load").

use std::ops::Range;

use crate::character::{self, BLANK, NUMERIC, ZONE};
use crate::{Address, WORD};

pub const WORDS_PER_CARD: usize = 5;
pub const CHARACTERS_PER_CARD: usize = WORDS_PER_CARD * WORD;

const ADDRESS: Range<usize> = 60..63;
const COUNT: Range<usize> = 63..65;
const FLAGS: Range<usize> = 66..71;
const IDENT: Range<usize> = 71..76;
const NUMBER: Range<usize> = 76..80;
const TRAILER_MARK: &str = "***";

/// Which of a word's four three-character fields hold addresses that move with the program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Relocation(u8);

impl Relocation {
    /// Flags the field that begins `offset` characters into the word.
    pub fn flag(&mut self, offset: usize) {
        self.0 |= 1 << (offset % WORD / 3);
    }

    /// `None` unless both zone bits are on.
    pub fn from_character(code: u8) -> Option<Self> {
        (code & ZONE == ZONE).then_some(Self(code & NUMERIC))
    }

    pub fn character(self) -> u8 {
        ZONE | self.0
    }

    /// Moves the flagged addresses of a word up by some characters.
    pub fn apply(self, word: &mut [u8], characters: usize) {
        let (fields, _) = word.as_chunks_mut::<3>();
        for (index, field) in fields.iter_mut().take(WORD / 3).enumerate() {
            if self.0 & (1 << index) != 0 {
                *field = Address::advance(*field, characters);
            }
        }
    }
}

/// Up to five words and where they go.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Words {
    pub address: Address,
    pub characters: Vec<u8>,
    pub flags: [Relocation; WORDS_PER_CARD],
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AutoLoadCard {
    Words(Words),
    /// Ends a segment: 0 for the main program, and from 1 for its overlays.
    Trailer {
        overlay: usize,
    },
}

/// One card of a deck, or its image on tape or disk.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    pub content: AutoLoadCard,
    /// Five characters, without trailing blanks.
    pub ident: String,
    /// From 1.
    pub number: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct AutoLoadError {
    pub column: usize,
    pub message: &'static str,
}

impl Image {
    pub fn parse(text: &str) -> Result<Self, AutoLoadError> {
        let mut card = character::encode(text);
        card.resize(NUMBER.end, BLANK);
        let content = if character::decode(&card[ADDRESS]) == TRAILER_MARK {
            let overlay = number(&card, COUNT, "the overlay number is not a number")?;
            AutoLoadCard::Trailer { overlay }
        } else {
            AutoLoadCard::Words(Words::parse(&card)?)
        };
        Ok(Self {
            content,
            ident: character::decode(&card[IDENT]).trim_end().to_owned(),
            number: number(&card, NUMBER, "the card number is not a number")?,
        })
    }

    /// All 80 columns.
    pub fn text(&self) -> String {
        let body = match &self.content {
            AutoLoadCard::Words(words) => words.text(),
            AutoLoadCard::Trailer { overlay } => {
                format!("{:CHARACTERS_PER_CARD$}{TRAILER_MARK}{overlay:02}", "")
            }
        };
        let (width, number) = (IDENT.start, format!("{:03}", self.number));
        format!("{body:width$}{:5.5}{number:>4}", self.ident)
    }
}

impl Words {
    fn parse(card: &[u8]) -> Result<Self, AutoLoadError> {
        let address = Address::parse(&character::decode(&card[ADDRESS]))
            .ok_or_else(|| error(ADDRESS.start, "this is not a storage address"))?;
        let [words, characters] = [card[COUNT.start], card[COUNT.start + 1]].map(usize::from);
        let length = words * WORD + characters;
        if characters >= WORD || length > CHARACTERS_PER_CARD {
            let message = "the word and character counts are not those of five words or less";
            return Err(error(COUNT.start, message));
        }
        let mut flags = [Relocation::default(); WORDS_PER_CARD];
        for (flag, index) in flags.iter_mut().zip(FLAGS) {
            *flag = Relocation::from_character(card[index])
                .ok_or_else(|| error(index, "this is not a relative address code"))?;
        }
        Ok(Self {
            address,
            characters: card[..length].to_vec(),
            flags,
        })
    }

    fn text(&self) -> String {
        let length = self.characters.len();
        format!(
            "{:CHARACTERS_PER_CARD$}{}{} {}",
            character::decode(&self.characters),
            self.address,
            character::decode(&[(length / WORD) as u8, (length % WORD) as u8]),
            character::decode(&self.flags.map(Relocation::character)),
        )
    }
}

fn number(
    card: &[u8],
    columns: Range<usize>,
    message: &'static str,
) -> Result<usize, AutoLoadError> {
    let text = character::decode(&card[columns.clone()]);
    text.trim()
        .parse()
        .map_err(|_| error(columns.start, message))
}

fn error(index: usize, message: &'static str) -> AutoLoadError {
    let column = index + 1;
    AutoLoadError { column, message }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::BLOCK;

    /// Card 9 of OP3T1, from the manual's program add listing.
    const OPEN: &str =
        "703A56OPN019702A6608 2707K3A80330363B10866C1    ←           A5050 SSST OP3T1 009";

    #[test]
    fn cards_survive_reading_and_writing() {
        let trailer = format!("{:60}***01      OP3T1 015", "");
        for text in [OPEN, &trailer] {
            assert_eq!(Image::parse(text).unwrap().text(), text);
        }
    }

    #[test]
    fn only_flagged_fields_move() {
        let AutoLoadCard::Words(mut words) = Image::parse(OPEN).unwrap().content else {
            panic!("not a trailer");
        };
        for (word, flag) in words.characters.chunks_mut(WORD).zip(words.flags) {
            flag.apply(word, 6 * BLOCK);
        }
        let moved = "703V56OPN019702V6608 2707K3V80330363W10S66C1    ←";
        assert_eq!(character::decode(&words.characters).trim_end(), moved);
    }

    #[test]
    fn a_spoiled_card_names_its_column() {
        for (good, bad, column) in [
            ("A5050", "A#050", 61),
            ("A5050", "A5060", 64),
            ("SSST", "S1ST", 68),
            (" 009", " 0X9", 77),
        ] {
            let error = Image::parse(&OPEN.replace(good, bad)).unwrap_err();
            assert_eq!(error.column, column, "{bad}");
        }
    }
}
