//! The convert instructions. Each step looks a character up in a table, and the entry that it finds
//! gives the address of the table for the next step.

use super::Processor;
use super::characters::CHARACTER_MASK;
use super::shift::rotated;
use crate::Word;
use crate::arithmetic::Accumulator;

const CHARACTER_BITS: u32 = 6;
const FIRST_CHARACTER_SHIFT: u32 = 30;

impl Processor {
    /// With a tag of 1, the last table address is left in index register 1.
    #[inline(never)]
    pub(super) fn convert(&mut self, word: Word, step: impl Fn(&mut Self, u16) -> Word) {
        let count = word.decrement() & 0o377;
        let mut table = word.address();
        for _ in 0..count {
            table = step(self, table).address();
        }
        self.index.set(word.tag() & 1, table);
        self.cycles += u64::from(count);
    }

    fn look_up(&self, table: u16, character: u64) -> Word {
        self.core[self.after(table, (character & CHARACTER_MASK) as u16)]
    }

    /// A step of CVR, which works from the right.
    pub(super) fn replace_from_ac(&mut self, table: u16) -> Word {
        let entry = self.look_up(table, self.ac.magnitude);
        let replacement = entry.bits() & CHARACTER_MASK << FIRST_CHARACTER_SHIFT;
        self.ac.magnitude = self.ac.magnitude >> CHARACTER_BITS | replacement;
        entry
    }

    /// A step of CRQ, which works from the left.
    pub(super) fn replace_from_mq(&mut self, table: u16) -> Word {
        let entry = self.look_up(table, self.mq.bits() >> FIRST_CHARACTER_SHIFT);
        let replacement = entry.bits() >> FIRST_CHARACTER_SHIFT;
        self.mq = Word::new(self.mq.bits() << CHARACTER_BITS | replacement);
        entry
    }

    /// A step of CAQ. The sum never turns on the overflow indicator.
    pub(super) fn add_from_mq(&mut self, table: u16) -> Word {
        let entry = self.look_up(table, self.mq.bits() >> FIRST_CHARACTER_SHIFT);
        self.mq = rotated(self.mq, CHARACTER_BITS);
        self.ac = Accumulator::new(self.ac.negative, self.ac.magnitude + entry.bits());
        entry
    }
}
