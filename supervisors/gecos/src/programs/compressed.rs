//! COMDK: a source deck on binary cards, with its runs of blanks squeezed out.
//!
//! A field is its whole length, the length of its text, and the text. The blanks come first.

use simrun_ge635::Word;
use simrun_ge635::character::{self, BLANK};
use simrun_peripherals::{COLUMNS, Card};

use crate::files::record::{CHECKED_WORDS, card_checksum};
use crate::reason::{Failure, abort};

/// The punches of column 1.
const KIND: u64 = 0o5005;
const CARD_CHARACTERS: usize = 132;
const LONGEST_FIELD: usize = 55;
const END_OF_SOURCE_CARD: u8 = 0o77;
const END_OF_DECK: u8 = 0o76;
const END_OF_THIS_CARD: u8 = 0;
/// A field's two counts take as much room as this many blanks.
const BLANKS_WORTH_A_FIELD: usize = 3;

pub fn compress(source: &[Card]) -> Vec<Card> {
    let fields = source.iter().flat_map(fields_of).chain([vec![END_OF_DECK]]);
    let mut contents = vec![Vec::new()];
    for field in fields {
        match contents.last_mut() {
            Some(last) if last.len() + field.len() <= CARD_CHARACTERS => last.extend(field),
            _ => contents.push(field),
        }
    }
    (1..)
        .zip(contents)
        .map(|(sequence, codes)| punch(sequence, codes))
        .collect()
}

fn fields_of(card: &Card) -> Vec<Vec<u8>> {
    let codes = character::unpack(&character::decimal_words(card));
    let length = codes
        .iter()
        .rposition(|&code| code != BLANK)
        .map_or(0, |last| last + 1);
    let (mut rest, mut fields) = (&codes[..length], Vec::new());
    while !rest.is_empty() {
        let room = &rest[..rest.len().min(LONGEST_FIELD)];
        let blanks = room.iter().take_while(|&&code| code == BLANK).count();
        let text = &room[blanks..];
        let gap = text
            .windows(BLANKS_WORTH_A_FIELD)
            .position(|run| run.iter().all(|&code| code == BLANK));
        let text = &text[..gap.unwrap_or(text.len())];
        fields.push([&[(blanks + text.len()) as u8, text.len() as u8], text].concat());
        rest = &rest[blanks + text.len()..];
    }
    fields.push(vec![END_OF_SOURCE_CARD]);
    fields
}

fn punch(sequence: u64, mut codes: Vec<u8>) -> Card {
    codes.resize(CARD_CHARACTERS, END_OF_THIS_CARD);
    let mut words = vec![Word::new(sequence).with_field(0, 12, KIND), Word::ZERO];
    words.extend(character::pack(&codes, END_OF_THIS_CARD));
    words[1] = Word::new(card_checksum(&words));
    character::binary_card(&words)
}

/// The source, with any compressed deck in it made whole.
pub fn expand(cards: &[Card]) -> Result<Vec<Card>, Failure> {
    let (mut source, mut line, mut expected) = (Vec::new(), Vec::new(), 1);
    for card in cards {
        if u64::from(card.columns[0].bits()) != KIND {
            source.push(card.clone());
            continue;
        }
        let words = character::binary_words(card);
        if words[0].field(12, 24) != expected {
            return Err(damaged(
                card,
                &format!("card {expected} of the compressed deck belongs here"),
            ));
        }
        let is_last = expand_card(
            card,
            &character::unpack(&words[2..CHECKED_WORDS]),
            &mut line,
            &mut source,
        )?;
        expected = if is_last { 1 } else { expected + 1 };
    }
    match cards.last().filter(|_| expected != 1) {
        Some(last) => Err(damaged(last, "the end of the compressed deck is missing")),
        None => Ok(source),
    }
}

/// Says whether the deck ends on this card.
fn expand_card(
    card: &Card,
    mut codes: &[u8],
    line: &mut Vec<u8>,
    source: &mut Vec<Card>,
) -> Result<bool, Failure> {
    loop {
        codes = match codes {
            [] | [END_OF_THIS_CARD, ..] => return Ok(false),
            [END_OF_DECK, ..] => return Ok(true),
            [END_OF_SOURCE_CARD, rest @ ..] => {
                line.resize(COLUMNS, BLANK);
                let whole = character::decimal_card(&character::pack(&std::mem::take(line), BLANK));
                source.push(Card {
                    origin: card.origin.clone(),
                    ..whole
                });
                rest
            }
            [whole, length, rest @ ..] if length <= whole && usize::from(*length) <= rest.len() => {
                let (text, rest) = rest.split_at((*length).into());
                line.resize(line.len() + usize::from(whole - length), BLANK);
                line.extend(text);
                rest
            }
            _ => return Err(damaged(card, "a field of this compressed card is damaged")),
        };
    }
}

fn damaged(card: &Card, explanation: &str) -> Failure {
    let mut failure = abort::MEDIA_CODE.because(explanation);
    *failure.diagnostic = failure.diagnostic.on_card(card.origin.clone(), "");
    failure
}
