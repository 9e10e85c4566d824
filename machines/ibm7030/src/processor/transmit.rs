//! Moving and clearing whole words (the manual, pages 30 and 31).

use super::{Processor, Step, timing};
use crate::instruction::format::transmit;
use crate::storage::MOST_WORDS;
use crate::word::HALF_WORD_BITS;
use crate::{Indicator, Word};

/// Each further run of this many words counts as an instruction, so that a limit on
/// instructions is a limit on work.
const LONGEST_IMMEDIATE_COUNT: u32 = 16;

impl Processor {
    /// T and SWAP. Words moved before an alarm stay moved.
    pub(super) fn transmit(&mut self, swap: bool, instruction: Word) -> Step {
        let from = self.bit_address(instruction).word();
        let to = self.half_word_address(instruction << HALF_WORD_BITS).word();
        let backward = transmit::BACKWARD.is_set(instruction);
        for moved in 0..self.transmit_count(instruction) {
            self.spend(timing::TRANSMITTED_WORD);
            self.instructions += u64::from(moved > 0 && moved % LONGEST_IMMEDIATE_COUNT == 0);
            let distance = if backward { MOST_WORDS - moved } else { moved };
            let [from, to] = [from, to].map(|start| (start + distance) % MOST_WORDS);
            if swap {
                self.swap(from, to)?;
            } else {
                let word = self.fetch_word(from)?;
                self.store_word(to, word)?;
            }
        }
        Ok(())
    }

    pub(super) fn store_zero(&mut self, instruction: Word) -> Step {
        self.spend(timing::INDEX);
        self.store_word(self.half_word_address(instruction).word(), 0)
    }

    fn transmit_count(&self, instruction: Word) -> u32 {
        let field = transmit::COUNT.get(instruction);
        let (count, most) = if transmit::IMMEDIATE.is_set(instruction) {
            (field as u32, LONGEST_IMMEDIATE_COUNT)
        } else {
            (self.index(field).count(), MOST_WORDS)
        };
        if count == 0 { most } else { count }
    }

    fn swap(&mut self, one: u32, other: u32) -> Step {
        for word in [one, other] {
            // A protected word gives both alarms.
            let fetch = self.monitor(word, Indicator::DF);
            self.monitor_store(word).and(fetch)?;
        }
        let (first, second) = (self.storage.word(one), self.storage.word(other));
        self.write_word(one, second);
        self.write_word(other, first);
        Ok(())
    }
}
