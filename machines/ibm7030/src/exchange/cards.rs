//! The 7503 card reader and the 7553 card punch, which take cards in column binary.

use simrun_peripherals::{CardPunch, CardReader, Feed, Time};

use super::control;
use super::unit::{Condition, Ending, with_check_bits, without_check_bits};
use crate::Word;
use crate::character::{CARD_WORDS, card_bits, card_of_bits, card_of_words, card_words};

const READ_PER_MINUTE: u64 = 1000;
const PUNCHED_PER_MINUTE: u64 = 250;
const CHECKED_CARD_WORDS: usize = 13;
const RUN_OUT_CYCLES: u64 = 2;

#[derive(Clone, Debug)]
pub struct Reader {
    pub drive: CardReader,
    pub ecc: bool,
}

impl Default for Reader {
    fn default() -> Self {
        Self {
            drive: CardReader::new(READ_PER_MINUTE),
            ecc: false,
        }
    }
}

impl Reader {
    pub(super) fn is_ready(&self) -> bool {
        self.drive
            .waiting()
            .iter()
            .any(|feed| feed.card().is_some())
    }

    /// The last card of the hopper, or of a file in it, comes with an end exception.
    pub(super) fn read(&mut self, now: Time) -> (Vec<Word>, Ending) {
        while let Some((feed, at)) = self.drive.read(now) {
            let Feed::Card(card) = feed else { continue };
            let words = if self.ecc {
                without_check_bits(&card_bits(&card), CHECKED_CARD_WORDS as u32)
            } else {
                card_words(&card)
            };
            let is_last = self.drive.waiting().first().and_then(Feed::card).is_none();
            return (words, Ending::excepted_if(is_last, at));
        }
        (Vec::new(), Ending::prompt(now, Condition::EndException))
    }

    pub(super) fn control(&mut self, now: Time, code: u8) -> Ending {
        set_mode(&mut self.ecc, now, code)
    }
}

#[derive(Clone, Debug)]
pub struct Punch {
    pub drive: CardPunch,
    pub ecc: bool,
}

impl Default for Punch {
    fn default() -> Self {
        Self {
            drive: CardPunch::new(PUNCHED_PER_MINUTE),
            ecc: false,
        }
    }
}

impl Punch {
    pub(super) fn is_full(&self, block: &[Word]) -> bool {
        block.len()
            == if self.ecc {
                CHECKED_CARD_WORDS
            } else {
                CARD_WORDS
            }
    }

    pub(super) fn write(&mut self, now: Time, block: &[Word]) -> Ending {
        let card = if self.ecc {
            card_of_bits(&with_check_bits(block))
        } else {
            card_of_words(block)
        };
        Ending::normal(self.drive.punch(now, card))
    }

    pub(super) fn control(&mut self, now: Time, code: u8) -> Ending {
        if code == control::CARD_RUN_OUT {
            return Ending::normal(now + Time::per_minute(PUNCHED_PER_MINUTE) * RUN_OUT_CYCLES);
        }
        set_mode(&mut self.ecc, now, code)
    }
}

fn set_mode(ecc: &mut bool, now: Time, code: u8) -> Ending {
    if ![control::ECC, control::NO_ECC].contains(&code) {
        return Ending::of_light(now, code);
    }
    *ecc = code == control::ECC;
    Ending::prompt(now, Condition::Normal)
}
