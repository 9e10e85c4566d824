//! Any bytes as cards. What cannot be punched is left out, so that every input gets past the reader.

use simrun_peripherals::formats::cards;
use simrun_peripherals::{COLUMNS, Card, CardCode, Feed, Holes};

const COLUMNS_PER_WORD: usize = 3;
const COLUMN_BITS: u32 = 12;
const WORD_BITS: u32 = 36;
const WORD_MASK: u64 = (1 << WORD_BITS) - 1;
/// The words in columns 1 to 72.
const CARD_WORDS: usize = 24;

pub fn deck(text: &str, code: &CardCode) -> Vec<Card> {
    let mut ascii = [None; 128];
    let mut holes = |typed: char| match ascii.get_mut(typed as usize) {
        Some(known) => *known.get_or_insert_with(|| code.holes(typed)),
        None => code.holes(typed),
    };
    let card = |line: &str| {
        raw_card(line, code).unwrap_or_else(|| {
            let mut punches = line.chars().filter_map(&mut holes);
            Card::new([(); COLUMNS].map(|()| punches.next().unwrap_or(Holes::NONE)))
        })
    };
    text.lines().map(card).collect()
}

fn raw_card(line: &str, code: &CardCode) -> Option<Card> {
    line.strip_prefix("~raw")?;
    let feeds = cards::read("fuzz", line.as_bytes(), code).ok()?;
    feeds.first().and_then(Feed::card).cloned()
}

/// Makes the check sum of an object card right, so that a mutation reaches the loader behind it.
pub fn mend_check_sum(card: &mut Card, machine: &str) {
    let binary_mark = Holes::rows(&[7, 9]).bits();
    if card.columns[0].bits() & binary_mark != binary_mark {
        return;
    }
    match machine {
        // A blank sum is not checked.
        "ibm7030" => card.columns[3] = Holes::NONE,
        "ibm7090" => sum_into_second_word(card, 2 + usize::from(card.columns[1].bits())),
        "ge635" => sum_into_second_word(card, CARD_WORDS),
        _ => {}
    }
}

fn sum_into_second_word(card: &mut Card, words: usize) {
    let second_word = COLUMNS_PER_WORD..2 * COLUMNS_PER_WORD;
    card.columns[second_word.clone()].fill(Holes::NONE);
    let mut sum = 0;
    for columns in card
        .columns
        .chunks(COLUMNS_PER_WORD)
        .take(words.min(CARD_WORDS))
    {
        let append = |word, holes: &Holes| word << COLUMN_BITS | u64::from(holes.bits());
        sum += columns.iter().fold(0, append);
        sum = (sum & WORD_MASK) + (sum >> WORD_BITS);
    }
    for column in card.columns[second_word].iter_mut().rev() {
        *column = Holes::from_bits(sum as u16);
        sum >>= COLUMN_BITS;
    }
}
