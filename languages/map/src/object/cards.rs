//! A whole deck of cards, from `$IBLDR` to `$DKEND`.

use simrun_ibm7090::Word;
use simrun_ibm7090::character::CARD_CODE;
use simrun_language::assembler::{Place, Problem};
use simrun_peripherals::{COLUMNS, Card, Holes};

use super::{ObjectDeck, binary, dictionary, text};
use crate::glossary::complaint;

const IDENTIFICATION: usize = 72;
/// Columns 16 to 72.
const VARIABLE_WIDTH: usize = 57;

fn text_card(text: &str) -> Card {
    let mut holes = text.chars().map(|glyph| CARD_CODE.holes(glyph));
    Card::new(std::array::from_fn(|_| {
        holes.next().flatten().unwrap_or(Holes::NONE)
    }))
}

impl ObjectDeck {
    /// Each card has the first four characters of the deck's label or name and a serial number in
    /// columns 73 to 80.
    pub fn punch(&self) -> Vec<Card> {
        let control = |operation: &str, field: &str| {
            text_card(&format!("{operation:<7}{:<8}{field}", self.name))
        };
        let mut cards = vec![control("$IBLDR", "")];
        for file in &self.files {
            let field: Vec<_> = format!("'{}',{}", file.name, file.options)
                .chars()
                .collect();
            let mut pieces = field.chunks(VARIABLE_WIDTH).map(String::from_iter);
            cards.extend(pieces.next().map(|piece| control("$FILE", &piece)));
            cards.extend(pieces.map(|piece| control("$ETC", &piece)));
        }
        cards.push(control("$TEXT", ""));
        cards.extend(binary::punch(&text::encode(&self.text)));
        cards.push(control("$CDICT", ""));
        cards.extend(binary::punch(&dictionary::encode(self)));
        cards.push(control("$DKEND", ""));
        let stem = if self.card_label.is_empty() {
            &self.name
        } else {
            &self.card_label
        };
        for (serial, card) in cards.iter_mut().enumerate() {
            let label = text_card(&format!("{stem:<4.4}{:04}", serial % 10_000));
            card.columns[IDENTIFICATION..]
                .copy_from_slice(&label.columns[..COLUMNS - IDENTIFICATION]);
        }
        cards
    }

    /// Reads the cards from `$TEXT` to `$DKEND`. The name and the files are on the control
    /// cards before those, which are the caller's business.
    pub fn read(cards: &[Card]) -> Result<Self, Problem> {
        let mut reader = Reader { cards, next: 0 };
        let (text_place, text_words) = reader.part("$TEXT")?;
        let (dictionary_place, dictionary_words) = reader.part("$CDICT")?;
        reader.part("$DKEND")?;
        let text = text::decode(&text_words)
            .ok_or_else(|| text_place.problem(complaint!(BINARY_CARDS_AFTER)))?;
        dictionary::decode(&dictionary_words, text)
            .ok_or_else(|| dictionary_place.problem(complaint!(BINARY_CARDS_AFTER_CDICT)))
    }
}

struct Reader<'a> {
    cards: &'a [Card],
    next: usize,
}

impl Reader<'_> {
    fn place(&self) -> Place {
        Place {
            card: self.next.min(self.cards.len().saturating_sub(1)),
            column: 1,
        }
    }

    /// A control card and the words of the binary cards behind it.
    fn part(&mut self, control: &str) -> Result<(Place, Vec<Word>), Problem> {
        let place = self.place();
        let text = self.cards.get(self.next).map(|card| CARD_CODE.text(card));
        if !text.is_some_and(|text| text.starts_with(control)) {
            return Err(place.problem(complaint!(OBJECT_DECK_SHOULD, control)));
        }
        self.next += 1;
        let mut words = Vec::new();
        let binary_cards = self.cards[self.next..]
            .iter()
            .take_while(|card| binary::is_binary(card));
        for (sequence, card) in binary_cards.enumerate() {
            words.extend(
                binary::read(card, sequence).map_err(|message| self.place().problem(message))?,
            );
            self.next += 1;
        }
        Ok((place, words))
    }
}
