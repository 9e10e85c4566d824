//! Bringing the processor to the start of an instruction, past whatever executes none.

use simrun_peripherals::Time;

use super::{Processor, Stop};
use crate::BitAddress;

impl Processor {
    /// `None` when the next thing is an instruction. Otherwise it runs as far as that holds.
    pub fn poise(&mut self, until: Time) -> Option<Stop> {
        let stop = self.run(self.instructions, until);
        if stop != Stop::Bound || self.now() >= until {
            return Some(stop);
        }
        if self.pending() == 0 || self.free_instruction().is_some() {
            return None;
        }
        _ = self.interrupt();
        Some(self.stop.take().unwrap_or(Stop::Bound))
    }

    /// Where the next instruction stands, which is in the interrupt table if one is due.
    pub fn next_address(&self) -> BitAddress {
        self.free_instruction().unwrap_or(self.counter)
    }

    fn free_instruction(&self) -> Option<BitAddress> {
        let (entry, has_table) = (self.pending() != 0).then(|| self.interrupt_entry())?;
        let is_free = has_table && !(self.supervised && self.storage.word(entry) == 0);
        is_free.then(|| BitAddress::of_word(entry))
    }
}
