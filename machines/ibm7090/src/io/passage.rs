//! One record on its way through a unit: when each word is due, and which way it goes.

use simrun_peripherals::Time;

use super::printer;
use crate::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Read,
    Write,
}

/// When a unit offers or wants its words. They come in pairs, as the halves of a card's row do.
#[derive(Clone, Copy, Debug)]
pub struct Rhythm {
    /// From the start to the first word: the time that a program has for its RCH.
    pub lead: Time,
    pub pair: Time,
    /// From the first word of a pair to the second.
    pub second: Time,
    /// From the start to the end, if that does not depend on the record.
    pub cycle: Time,
}

/// What the unit does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Offers(Word),
    Wants,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    In,
    /// Up to this many words.
    Out(usize),
    /// Out to the printer, with its echoes coming back in between.
    Echo,
}

#[derive(Clone, Debug)]
pub struct Passage {
    pub flow: Flow,
    pub start: Time,
    /// All that is to be read, or as much as has been written.
    pub words: Vec<Word>,
    pub is_end_of_file: bool,
    pub has_redundancy: bool,
    /// The record lasts at least until then.
    pub end: Time,
    rhythm: Rhythm,
    slots_passed: usize,
    is_closed: bool,
}

impl Passage {
    pub fn new(flow: Flow, start: Time, rhythm: Rhythm) -> Self {
        Self {
            flow,
            start,
            words: Vec::new(),
            is_end_of_file: false,
            has_redundancy: false,
            end: start + rhythm.cycle,
            rhythm,
            slots_passed: 0,
            is_closed: false,
        }
    }

    pub fn slot(&self) -> Slot {
        match self.flow {
            _ if self.is_closed => Slot::End,
            Flow::In => self
                .words
                .get(self.slots_passed)
                .map_or(Slot::End, |&word| Slot::Offers(word)),
            Flow::Out(most) if self.slots_passed < most => Slot::Wants,
            Flow::Out(_) => Slot::End,
            Flow::Echo => printer::echo_slot(self.slots_passed, &self.words),
        }
    }

    /// When [`Self::slot`] comes.
    pub fn due(&self) -> Time {
        let Rhythm {
            lead, pair, second, ..
        } = self.rhythm;
        let slots = self.slots_passed as u64;
        let due = self.start + lead + pair * (slots / 2) + second * (slots % 2);
        if self.slot() == Slot::End {
            due.max(self.end)
        } else {
            due
        }
    }

    /// Goes on to the next slot, with the word if one was wanted.
    pub fn pass(&mut self, written: Option<Word>) {
        self.words.extend(written);
        self.slots_passed += 1;
    }

    /// No more words are to move.
    pub fn close(&mut self) {
        self.is_closed = true;
    }
}
