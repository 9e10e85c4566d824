//! Moving bits, characters and words to the destination.

use super::decimal::is_minus;
use crate::Memory;
use crate::character::BLANK;
use crate::memory::after;
use crate::processor::Processor;

const CLOCKS_PER_CHARACTER: u64 = 2;
/// The numeric bits of all eight characters.
const NUMERIC_BITS: u64 = 0o1717_1717_1717_1717;

impl Processor {
    /// How many of `count` characters come before either string reaches the end of a word.
    #[inline(always)]
    pub(super) fn run_length(&self, count: u8) -> u8 {
        count.min(8 - (self.g & 7).max(self.k & 7))
    }

    /// Replaces `count` destination characters with `merge(source, destination)`, a run of them at
    /// a time. Returns the last source character.
    #[inline(always)]
    fn transfer(
        &mut self,
        memory: &mut Memory,
        mut count: u8,
        merge: impl Fn(u64, u64) -> u64,
    ) -> u8 {
        self.align_source();
        self.align_destination(memory);
        self.clock += CLOCKS_PER_CHARACTER * u64::from(count);
        let mut run = 0;
        while count > 0 {
            let length = self.run_length(count);
            let (from, to, bits) = (
                6 * u32::from(self.g),
                6 * u32::from(self.k),
                6 * u32::from(length),
            );
            let target = self.destination_word(memory);
            run = self.source_word(memory).field(from, bits);
            self.destination =
                Some(target.with_field(to, bits, merge(run, target.field(to, bits))));
            self.pass_destination(memory, length);
            self.pass_source(length);
            count -= length;
        }
        run as u8 & 0o77
    }

    /// TRS. Scanners move one character at a time, which needs no masks worked out.
    #[inline(always)]
    pub(super) fn transfer_characters(&mut self, memory: &mut Memory, count: u8) {
        if count == 1 {
            self.transfer(memory, 1, |source, _| source);
        } else {
            self.transfer(memory, count, |source, _| source);
        }
    }

    /// TRN: the zones are cleared, and the toggle says whether the last one was a minus sign.
    pub(super) fn transfer_numerics(&mut self, memory: &mut Memory, count: u8) {
        self.marked = is_minus(self.transfer(memory, count, |source, _| source & NUMERIC_BITS));
    }

    /// TRZ.
    pub(super) fn transfer_zones(&mut self, memory: &mut Memory, count: u8) {
        self.transfer(memory, count, |source, destination| {
            source & !NUMERIC_BITS | destination & NUMERIC_BITS
        });
    }

    /// TRW.
    pub(super) fn transfer_words(&mut self, memory: &mut Memory, count: u8) {
        self.align_destination_to_word(memory);
        self.align_source_to_word();
        for _ in 0..count {
            let word = self
                .source
                .take()
                .unwrap_or_else(|| self.read(memory, self.m));
            self.write(memory, self.s, word);
            (self.m, self.s) = (after(self.m, 1), after(self.s, 1));
        }
        self.source = None;
    }

    /// TRP: the characters follow in the code. An odd count skips the first half of a syllable.
    pub(super) fn transfer_program_characters(&mut self, memory: &mut Memory, count: u8) {
        self.align_destination(memory);
        self.clock += u64::from(count);
        for index in 0..count.div_ceil(2) {
            let pair = self.fetch(memory).bits();
            if index > 0 || count.is_multiple_of(2) {
                self.put_character(memory, (pair >> 6) as u8);
            }
            self.put_character(memory, pair as u8);
        }
    }

    /// TBN: blanks the destination up to its first digit from 1 to 9. True if there is none.
    pub(super) fn blank_non_numerics(&mut self, memory: &mut Memory, count: u8) {
        self.align_destination(memory);
        self.marked = true;
        for _ in 0..count {
            self.clock += CLOCKS_PER_CHARACTER;
            if (1..=9).contains(&self.destination_character(memory)) {
                self.marked = false;
                return;
            }
            self.put_character(memory, BLANK);
        }
    }

    /// BIS and BIR.
    pub(super) fn fill_bits(&mut self, memory: &mut Memory, mut count: u8, on: bool) {
        let pattern = if on { u64::MAX } else { 0 };
        self.clock += u64::from(count);
        // DIB may have left V beyond the last bit of a character.
        self.skip_destination_bits(memory, 0);
        while count > 0 {
            let start = self.k * 6 + self.v;
            let length = count.min(48 - start);
            let word = self.destination_word(memory);
            self.destination = Some(word.with_field(start.into(), length.into(), pattern));
            self.skip_destination_bits(memory, length);
            count -= length;
        }
    }
}
