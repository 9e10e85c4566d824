//! Partial words. DIA has chosen a bit of A with G and H, and DIB a bit of B with K and V.

use std::cmp::Ordering;

use super::truth;
use crate::processor::Processor;
use crate::{Memory, Word};

#[inline(always)]
fn bit_number(character: u8, bit: u8) -> u32 {
    u32::from(character) * 6 + u32::from(bit)
}

impl Processor {
    /// Up to 48 bits from G and H on, going round from the end of the word to its start.
    #[inline(always)]
    pub(super) fn dialled_field(&self, word: Word, length: u32) -> u64 {
        let start = bit_number(self.g, self.h) % 48;
        Word::new(word.bits() << start | word.bits() >> (48 - start)).field(0, length)
    }

    /// ISO: takes `characters` characters from G and H on, less `surplus` bits at the right.
    #[inline(always)]
    pub(super) fn isolate(&mut self, memory: &Memory, characters: u8, surplus: u8) {
        let word = self.top(memory);
        if characters != 0 {
            let length = (characters * 6).saturating_sub(surplus + self.h);
            self.a = Word::new(self.dialled_field(word, length.into()) & Word::MAX_INTEGER);
            (self.g, self.h) = ((self.g + characters - 1) & 7, 0);
        }
    }

    /// Where the fields start in B and in A, and their length, which ends with either word.
    #[inline(always)]
    fn dialled_fields(&mut self, length: u8) -> (u32, u32, u32) {
        let (in_b, in_a) = (
            bit_number(self.k, self.v).min(48),
            bit_number(self.g, self.h).min(48),
        );
        let length = u32::from(length).min(48 - in_b.max(in_a));
        self.clock += u64::from(length);
        (in_b, in_a, length)
    }

    /// TRB.
    #[inline(always)]
    pub(super) fn transfer_bits(&mut self, memory: &Memory, length: u8) {
        let (in_b, in_a, length) = self.dialled_fields(length);
        self.binary(memory, |b, a| {
            b.with_field(in_b, length, a.field(in_a, length))
        });
    }

    /// FCL and FCE: the answer replaces A, and B stays. Empty fields satisfy both.
    #[inline(always)]
    pub(super) fn compare_fields(&mut self, memory: &Memory, length: u8, wanted: Ordering) {
        let (in_b, in_a, length) = self.dialled_fields(length);
        let (b, a) = self.top_two(memory);
        self.a = truth(length == 0 || b.field(in_b, length).cmp(&a.field(in_a, length)) == wanted);
    }
}
