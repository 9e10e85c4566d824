//! The memory side of a channel's work.

use simrun_peripherals::Time;

use super::IoDescriptor;
use super::descriptor::status;
use crate::character::GROUP_MARK;
use crate::{Interrupt, Memory, Word};

/// One I/O operation. Its unit does the work at once, and what the program may see of it is held
/// here until `finishes`.
#[derive(Clone, Debug)]
pub(crate) struct Transfer {
    pub descriptor: IoDescriptor,
    pub finishes: Time,
    /// An interrupt that the unit will raise after it has let the channel go.
    pub follow_up: Option<(Time, Interrupt)>,
    pub(super) result: Word,
    /// Input on its way to memory, with each word's address.
    arriving: Vec<(u16, Word)>,
}

impl Transfer {
    pub(super) fn new(descriptor: IoDescriptor, finishes: Time) -> Transfer {
        Transfer {
            descriptor,
            finishes,
            follow_up: None,
            result: descriptor.plain_result(),
            arriving: Vec::new(),
        }
    }

    /// For a descriptor that lies outside memory.
    pub fn unreadable(now: Time) -> Transfer {
        let mut transfer = Transfer::new(IoDescriptor(Word::ZERO), now);
        transfer.report(status::ADDRESS_ERROR);
        transfer.report(status::DESCRIPTOR_ERROR);
        transfer
    }

    pub(super) fn report(&mut self, bit: u32) {
        self.result = self.result.with_bit(bit, true);
    }

    /// The next address, moving on by `step`; `None` after running out of memory.
    fn advance(&mut self, memory: &Memory, step: i16) -> Option<u16> {
        let address = self.result.c_field();
        if address >= memory.size() || self.result.bit(status::ADDRESS_ERROR) {
            self.report(status::ADDRESS_ERROR);
            return None;
        }
        self.result = self.result.with_c_field(address.wrapping_add_signed(step));
        Some(address)
    }

    /// The characters of the next `words` words.
    pub(super) fn fetch(&mut self, memory: &Memory, words: usize) -> Vec<u8> {
        let mut codes = Vec::with_capacity(8 * words);
        for _ in 0..words {
            let Some(address) = self.advance(memory, 1) else {
                break;
            };
            codes.extend(memory[address].characters());
        }
        codes
    }

    /// The characters before the next group mark, from at most `words` words.
    pub(super) fn fetch_to_group_mark(&mut self, memory: &Memory, words: usize) -> Vec<u8> {
        let mut codes = Vec::new();
        for _ in 0..words {
            let Some(address) = self.advance(memory, 1) else {
                break;
            };
            for code in memory[address].characters() {
                if code == GROUP_MARK {
                    return codes;
                }
                codes.push(code);
            }
        }
        codes
    }

    /// Sends characters to memory. Zeros fill out the last word.
    pub(super) fn deliver(&mut self, memory: &Memory, codes: &[u8]) {
        for group in codes.chunks(8) {
            let Some(address) = self.advance(memory, 1) else {
                break;
            };
            let word = Word::new(Word::from_characters(group).bits() << (6 * (8 - group.len())));
            self.arriving.push((address, word));
        }
    }

    /// Sends characters to falling addresses, the last first. `filler` fills out the lowest word.
    pub(super) fn deliver_backward(&mut self, memory: &Memory, codes: &[u8], filler: u8) {
        for group in codes.rchunks(8) {
            let Some(address) = self.advance(memory, -1) else {
                break;
            };
            let mut characters = [filler; 8];
            characters[8 - group.len()..].copy_from_slice(group);
            self.arriving
                .push((address, Word::from_characters(&characters)));
        }
    }

    /// Lets the input reach memory, and gives the result descriptor.
    pub fn complete(self, memory: &mut Memory) -> Word {
        for (address, word) in self.arriving {
            memory[address] = word;
        }
        self.result
    }
}
