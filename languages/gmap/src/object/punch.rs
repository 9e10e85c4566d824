//! Punching an object deck.

use simrun_ge635::character::{self, BLANKS};
use simrun_ge635::word::HALF_MASK;
use simrun_peripherals::Card;

use super::*;

const IDENTIFICATION_COLUMN: usize = 73;
const IDENTIFICATION_LENGTH: usize = 8;
const FEWEST_INDEX_BITS: u32 = 5;

type CardWords = [Word; CARD_WORDS];

impl ObjectDeck {
    /// From `$ OBJECT` to `$ DKEND`.
    pub fn punch(&self) -> Vec<Card> {
        let needed_bits = usize::BITS - self.externals.len().leading_zeros();
        let format = SpecialFormat {
            index_bits: needed_bits.max(FEWEST_INDEX_BITS),
        };
        let mut binary = self.preface(format);
        let mut rest = self.text.as_slice();
        while !rest.is_empty() {
            let (words, count) = text_card(rest, format);
            binary.push(words);
            rest = &rest[count..];
        }
        binary.extend(self.start.map(transfer_card));
        let object = format!("$      OBJECT  {:<42.42}{:9}{}", self.remark, "", self.date);
        let mut cards = vec![control_card(&object)];
        for mut words in binary {
            words[CHECKSUM] = checksum(&words);
            cards.push(character::binary_card(&words));
        }
        cards.push(control_card("$      DKEND"));
        self.numbered(cards)
    }

    /// The text alone from its lowest address on, 24 words to a card, for the Load button.
    pub fn punch_full_binary(&self) -> Vec<Card> {
        let lowest = self.text.iter().map(|text| text.address).min().unwrap_or(0);
        let mut image = Vec::new();
        for text in &self.text {
            let offset = (text.address - lowest) as usize;
            image.resize(image.len().max(offset + 1), Word::ZERO);
            image[offset] = text.content.word;
        }
        self.numbered(
            image
                .chunks(CARD_WORDS)
                .map(character::binary_card)
                .collect(),
        )
    }

    fn preface(&self, format: SpecialFormat) -> Vec<CardWords> {
        let entry = |name: &str, value: u32, kind: u64| {
            let name = character::words(name).first().copied().unwrap_or(BLANKS);
            [name, Word::from_halves(value, kind as u32)]
        };
        let defined = self
            .definitions
            .iter()
            .map(|definition| entry(&definition.name, definition.value, definition.kind as u64));
        let external = self.externals.iter().map(|external| match external.size {
            Some(size) => entry(&external.name, size, LABELLED_COMMON),
            None => entry(&external.name, 0, SYMREF),
        });
        let entries: Vec<[Word; 2]> = defined.chain(external).collect();
        let summary = Word::from_halves(self.blank_common, 2 * entries.len() as u32).with_field(
            18,
            1,
            self.needs_multiple_of_eight.into(),
        );
        let card = |entries: &[[Word; 2]]| {
            let control = Control {
                kind: PREFACE_CARD,
                index: format.index_bits.into(),
                count: 2 * entries.len(),
                address: self.length,
            };
            filled(
                &[
                    &[control.word(), Word::ZERO, summary],
                    entries.as_flattened(),
                ]
                .concat(),
            )
        };
        if entries.is_empty() {
            return vec![card(&[])];
        }
        entries
            .chunks((CARD_WORDS - FIRST_PREFACE_ENTRY) / 2)
            .map(card)
            .collect()
    }

    fn numbered(&self, mut cards: Vec<Card>) -> Vec<Card> {
        let label = format!(
            "{:0<IDENTIFICATION_LENGTH$.IDENTIFICATION_LENGTH$}",
            self.identification
        );
        let stem = label.trim_end_matches(|glyph: char| glyph.is_ascii_digit());
        let digits = label.len() - stem.len();
        let first: usize = label[stem.len()..].parse().unwrap_or(0);
        for (number, card) in (first..).zip(&mut cards) {
            let serial = format!("{stem}{:0digits$}", number % 10_usize.pow(digits as u32));
            let columns = &mut card.columns[IDENTIFICATION_COLUMN - 1..];
            columns.copy_from_slice(&control_card(&serial).columns[..IDENTIFICATION_LENGTH]);
        }
        cards
    }
}

fn control_card(text: &str) -> Card {
    character::decimal_card(&character::words(text))
}

fn filled(words: &[Word]) -> CardWords {
    let mut card = [Word::ZERO; CARD_WORDS];
    card[..words.len()].copy_from_slice(words);
    card
}

fn transfer_card((area, address): (Area, u32)) -> CardWords {
    let index = u64::from(area == Area::Program);
    filled(&[Control {
        kind: TRANSFER_CARD,
        index,
        count: 0,
        address,
    }
    .word()])
}

/// A card of as many consecutive words as fit, and how many that is.
fn text_card(text: &[Text], format: SpecialFormat) -> (CardWords, usize) {
    let Text { area, address, .. } = text[0];
    let (kind, symbol, first) = match area {
        Area::Absolute => (ABSOLUTE_CARD, 0, FIRST_ABSOLUTE_WORD),
        Area::Program => (RELOCATABLE_CARD, 0, FIRST_RELOCATABLE_WORD),
        Area::Common(index) => (RELOCATABLE_CARD, index as u64 + 1, FIRST_RELOCATABLE_WORD),
    };
    let mut words = vec![Word::ZERO; first];
    let mut count = 0;
    for (expected, next) in (address..).zip(text) {
        let (word, addends) = encode(next.content, format);
        let length = words.len() + 1 + usize::from(addends.is_some());
        if (next.area, next.address) != (area, expected) || length > CARD_WORDS {
            break;
        }
        words.push(word);
        words.extend(addends);
        if area != Area::Absolute {
            mark_relocation(&mut words, count, next.content.relocation);
        }
        count += 1;
    }
    let (kind, index) = (
        kind + symbol / INDEXES_IN_A_TYPE,
        symbol % INDEXES_IN_A_TYPE,
    );
    words[0] = Control {
        kind,
        index,
        count,
        address,
    }
    .word();
    (filled(&words), count)
}

fn mark_relocation(words: &mut [Word], nth: usize, relocations: [Relocation; 2]) {
    for (half, relocation) in relocations.into_iter().enumerate() {
        let (index, first) = relocation_field(nth, half);
        words[index] = words[index].with_field(first, 2, relocation.code());
    }
}

/// The word as it is punched, and a word of addends if either is too long for its half.
fn encode(content: Relocatable, format: SpecialFormat) -> (Word, Option<Word>) {
    let [upper, lower] = content.halves().map(|(bits, relocation)| {
        let Relocation::External(index) = relocation else {
            return (bits, None);
        };
        let sign = bits & SpecialFormat::SIGN;
        let magnitude = if sign == 0 {
            bits
        } else {
            bits.wrapping_neg() & HALF_MASK
        };
        let half =
            sign | (index as u32 + 1) << format.addend_bits() | magnitude.min(format.escape());
        (half, (magnitude >= format.escape()).then_some(magnitude))
    });
    let addends = Word::from_halves(upper.1.unwrap_or(0), lower.1.unwrap_or(0));
    (
        Word::from_halves(upper.0, lower.0),
        upper.1.or(lower.1).map(|_| addends),
    )
}
