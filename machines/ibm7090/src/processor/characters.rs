//! The 7040's character instructions. Positions 15 to 17 choose a character, 0 being the leftmost;
//! 6 and 7 turn the instruction into one that tests or sets the sign.

use super::Processor;
use crate::Word;

pub(super) const CHARACTER_MASK: u64 = 0o77;
const MINUS: usize = 6;
const PLUS: usize = 7;

fn position(word: Word) -> usize {
    usize::from(word.decrement() & 7)
}

impl Processor {
    /// PCS.
    #[inline(never)]
    pub(super) fn place_character(&mut self, word: Word) {
        if let Some(&character) = self.operand(word).characters().get(position(word)) {
            self.ac.magnitude = self.ac.magnitude & !CHARACTER_MASK | u64::from(character);
        }
    }

    /// SAC, MSM and MSP.
    #[inline(never)]
    pub(super) fn store_character(&mut self, word: Word) {
        let character = (self.ac.magnitude & CHARACTER_MASK) as u8;
        self.store(word, |old| match position(word) {
            MINUS => old.with_sign(true),
            PLUS => old.with_sign(false),
            position => {
                let mut characters = old.characters();
                characters[position] = character;
                Word::from_characters(characters)
            }
        });
    }

    /// CCS, MIT and PLT.
    #[inline(never)]
    pub(super) fn compare_character(&mut self, word: Word, next: u16) -> u16 {
        match position(word) {
            MINUS => self.test(word, next, |_, operand| operand.is_negative()),
            PLUS => self.test(word, next, |_, operand| !operand.is_negative()),
            position => self.compare(word, next, |ac, operand| {
                (ac.magnitude & CHARACTER_MASK).cmp(&operand.characters()[position].into())
            }),
        }
    }
}
