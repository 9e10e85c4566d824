//! Column-binary cards: a stream of words, 22 to a card, numbered and check-summed.

use simrun_ibm7090::Word;
use simrun_peripherals::{COLUMNS, Card, Holes};

use crate::glossary::complaint;

const WORDS_PER_CARD: usize = 22;
const COLUMNS_PER_WORD: usize = 3;
const COLUMN_BITS: usize = 12;
const BINARY_PUNCH: Holes = Holes::rows(&[7, 9]);

pub fn is_binary(card: &Card) -> bool {
    card.columns[0] == BINARY_PUNCH
}

fn column(number: usize) -> Holes {
    Holes::from_bits(number as u16)
}

fn columns_of(word: Word) -> [Holes; COLUMNS_PER_WORD] {
    [2, 1, 0].map(|index| Holes::from_bits((word.bits() >> (index * COLUMN_BITS)) as u16))
}

fn word_of(columns: &[Holes]) -> Word {
    let append = |bits, holes: &Holes| bits << COLUMN_BITS | u64::from(holes.bits());
    Word::new(columns.iter().fold(0, append))
}

/// The sum with end-around carry, as `ACL` forms it.
fn check_sum(heading: Word, words: &[Word]) -> Word {
    words.iter().fold(heading, |sum, word| {
        let total = sum.bits() + word.bits();
        Word::new(total + u64::from(total > Word::ONES.bits()))
    })
}

pub fn punch(words: &[Word]) -> Vec<Card> {
    let card = |(sequence, words): (usize, &[Word])| {
        let heading = word_of(&[BINARY_PUNCH, column(words.len()), column(sequence)]);
        let all = [&[heading, check_sum(heading, words)], words].concat();
        let mut holes = all.into_iter().flat_map(columns_of);
        Card::new(std::array::from_fn::<_, COLUMNS, _>(|_| {
            holes.next().unwrap_or(Holes::NONE)
        }))
    };
    words.chunks(WORDS_PER_CARD).enumerate().map(card).collect()
}

/// The words of a card that should be number `sequence` of its stream, counted from 0.
pub fn read(card: &Card, sequence: usize) -> Result<Vec<Word>, &'static str> {
    let count = usize::from(card.columns[1].bits()).min(WORDS_PER_CARD);
    let mut words = card.columns.chunks(COLUMNS_PER_WORD).map(word_of);
    let (heading, sum) = (words.next().unwrap_or(Word::ZERO), words.next());
    let words: Vec<_> = words.take(count).collect();
    if sum != Some(check_sum(heading, &words)) {
        Err(complaint!(CHECK_SUM_BINARY))
    } else if card.columns[2] != column(sequence) {
        Err(complaint!(BINARY_CARD_OUT))
    } else {
        Ok(words)
    }
}
